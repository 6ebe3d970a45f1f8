unit_tests += [
  ['subfield-lattice', files('t-lattice.c'), 'quick'],
  ['subfield-list', files('t-list.c', 'fields.c'), 'standard'],
  ['subfield-examples', files('t-examples.c', 'fields.c'), 'standard'],
]
t_subfield_groups = executable('t-subfield-groups', 't-groups.c',
  dependencies: core_dep,
  build_by_default: false)
test('subfield-groups', t_subfield_groups, suite: 'standard', timeout: 900)
test('subfield-groups-all', t_subfield_groups, args: ['3000'], suite: 'extreme', timeout: 3600)
