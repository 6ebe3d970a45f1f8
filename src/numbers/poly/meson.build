sources += files(
  'cycle-criteria.c',
  'cycle-types.c',
  'factor-mod-p.c',
  'factors-over.c',
  'irreducible.c',
  'large-factors.c',
  'monic-factors.c',
  'parity.c',
  'prime-inspection.c',
  'quotient.c',
  'root-bound.c',
  'scale.c',
)
