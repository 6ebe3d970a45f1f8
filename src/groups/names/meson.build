sources += files(
  'name-families.c',
  'name-split.c',
  'name-structure.c',
  'name-text.c',
  'names.c',
)
