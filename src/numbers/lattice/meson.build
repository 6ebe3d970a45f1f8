sources += files(
  'kernel.c',
  'knapsack.c',
  'lll.c',
)
