sources += files(
  'complex-numbering.c',
  'complex-pairs.c',
  'complex-sets.c',
  'decimal.c',
  'fixed-field.c',
  'splitting-ideal.c',
  'splitting-roots.c',
)
