sources += files(
  'embeddings.c',
  'frobenius-search.c',
  'group-or-norm.c',
  'maps.c',
)
