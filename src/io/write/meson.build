sources += files(
  'code.c',
  'formats.c',
  'value.c',
)
