sources += files(
  'arithmetic.c',
  'grammar.c',
  'patterns.c',
  'plain.c',
  'rings.c',
  'tokens.c',
  'wrappers.c',
)
