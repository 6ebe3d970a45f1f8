sources += files(
  'exact.c',
  'gram-schmidt.c',
  'kernel.c',
  'knapsack.c',
  'lll.c',
  'removal.c',
  'segments.c',
)
