sources += files(
  'arithmetic.c',
  'bases.c',
  'constants.c',
  'grammar.c',
  'patterns.c',
  'plain.c',
  'read-line.c',
  'rings.c',
  'tokens.c',
  'wrappers.c',
)
