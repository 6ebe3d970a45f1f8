sources += files(
  'aschbacher-scott.c',
  'chief-factor.c',
  'describe-label.c',
  'low-index.c',
  'maximal.c',
  'primitive-match.c',
  'primitive.c',
  'simple.c',
)
