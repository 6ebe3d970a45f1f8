sources += files(
  'auxiliary-field.c',
  'base-field.c',
  'block-systems.c',
  'embeddings.c',
  'factors.c',
  'group.c',
  'judge.c',
  'orbits.c',
  'polynomials.c',
  'rounding.c',
  'site.c',
)
