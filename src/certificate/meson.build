sources += files(
  'certificate.c',
  'lower-bound.c',
  'upper-bound.c',
  'witness.c',
)
