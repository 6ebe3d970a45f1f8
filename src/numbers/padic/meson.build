sources += files(
  'few-limbs.c',
  'frobenius.c',
  'from-roots.c',
  'match-roots.c',
  'residue-field.c',
  'ring-products.c',
  'ring.c',
  'roots.c',
  'set-sums.c',
  'traces.c',
  'triangular-basis.c',
)
