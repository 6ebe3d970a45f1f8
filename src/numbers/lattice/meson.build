sources += files(
  'exact.c',
  'kernel.c',
  'knapsack.c',
  'lll.c',
  'removal.c',
  'rows.c',
  'segments.c',
)
