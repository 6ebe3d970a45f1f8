sources += files(
  'arithmetic.c',
  'grammar.c',
  'patterns.c',
  'plain.c',
  'read-line.c',
  'rings.c',
  'tokens.c',
  'wrappers.c',
)
