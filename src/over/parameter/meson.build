sources += files(
  'cover.c',
  'decompose.c',
  'embeddings.c',
  'fixed-field.c',
  'geometric-group.c',
  'group.c',
  'kronecker.c',
  'multimodular.c',
  'series-proofs.c',
  'series.c',
  'subfields.c',
  'tpoly.c',
)
