sources += files(
  'account.c',
  'context.c',
  'text.c',
)
