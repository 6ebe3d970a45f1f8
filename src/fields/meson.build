sources += files(
  'complex-numbering.c',
  'decimal.c',
  'fixed-field.c',
  'splitting-ideal.c',
  'splitting-roots.c',
)
