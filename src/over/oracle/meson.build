sources += files(
  'judge.c',
  'seeded-groups.c',
  'validate.c',
)
