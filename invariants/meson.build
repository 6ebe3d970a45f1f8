sources += files(
  'complement.c',
  'evaluate.c',
  'program.c',
  'sections.c',
  'stabiliser.c',
  'subgroup-chain.c',
  'words.c',
)
