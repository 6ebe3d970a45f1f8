sources += files(
  'complement.c',
  'evaluate.c',
  'formulas.c',
  'program.c',
  'sections.c',
  'stabiliser.c',
  'subgroup-chain.c',
  'trellis.c',
  'words.c',
)
