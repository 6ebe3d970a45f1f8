sources += files(
  'code.c',
  'formats.c',
  'latex.c',
  'radicals.c',
  'value.c',
)
