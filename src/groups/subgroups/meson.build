sources += files(
  'aschbacher-scott.c',
  'describe-label.c',
  'low-index.c',
  'maximal.c',
  'primitive-match.c',
  'primitive.c',
  'simple.c',
)
