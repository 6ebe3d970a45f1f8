sources += files(
  'cycle-criteria.c',
  'cycle-types.c',
  'factor-mod-p.c',
  'factors-over.c',
  'irreducible.c',
  'monic-factors.c',
  'parity.c',
  'prime-inspection.c',
  'root-bound.c',
  'scale.c',
)
