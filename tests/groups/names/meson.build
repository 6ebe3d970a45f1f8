unit_tests += [['names', files('t-names.c'), 'quick']]

list_names = executable('list-names', 'list-names.c',
  dependencies: core_dep,
  build_by_default: false)
names_true = find_program('names-true.sh')
name_table = meson.project_source_root() / 'groupdata/names.bin'
foreach entry : [
  ['names-current', make_names, ['check', name_table], 'extreme'],
  ['names-true', names_true, [list_names, '1', '8', '1'], 'standard'],
  ['names-true-to-15', names_true, [list_names, '9', '15', '1'], 'extreme'],
  ['names-true-sample', names_true, [list_names, '16', '47', '997'], 'extreme'],
]
  test(entry[0], entry[1], args: entry[2], suite: entry[3], timeout: 3600)
endforeach
