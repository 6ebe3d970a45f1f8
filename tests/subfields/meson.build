unit_tests += [
  ['list', files('t-list.c', 'fields.c'), 'standard'],
  ['normal', files('t-normal.c', 'fields.c'), 'standard'],
  ['examples', files('t-examples.c', 'fields.c'), 'standard'],
  ['short-products', files('t-short-products.c'), 'quick'],
]
t_exclusions = executable('t-exclusions', 't-exclusions.c',
  dependencies: core_dep,
  build_by_default: false)
test('exclusions', t_exclusions, suite: 'standard', timeout: 900)
test('exclusions-all', t_exclusions, args: ['3000'], suite: 'extreme', timeout: 3600)
