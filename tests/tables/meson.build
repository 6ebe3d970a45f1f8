unit_tests += []
unit_tests += [['primitive', files('t-primitive.c'), 'quick']]
foreach tier : [['standard', '40'], ['extreme', '255']]
  test('primitive-current-' + tier[1], find_program('primitive-current.sh'),
    args: [meson.project_source_root(), make_primitive, tier[1]],
    suite: tier[0],
    timeout: 3600)
endforeach

maximal_test = executable('t-maximal', 't-maximal.c', dependencies: core_dep, build_by_default: false)
test('maximal', maximal_test, suite: 'quick')
foreach tier : [['standard', '[8, 10, 12, 15, 18]', '6'], ['extreme', '[2 .. 22]', '200']]
  test('maximal-gap-' + tier[2], find_program('maximal-gap.sh'),
    args: [maximal_test, tier[1], tier[2]],
    suite: tier[0],
    timeout: 7200)
endforeach
foreach tier : [['standard', '168'], ['extreme', '9999']]
  test('simple-current-' + tier[1], find_program('simple-current.sh'),
    args: [meson.project_source_root(), tier[1]],
    suite: tier[0],
    timeout: 3600)
endforeach
unit_tests += [['describe', files('t-describe.c'), 'quick']]

unit_tests += [
  ['library', files('t-library.c'), 'quick'],
  ['names', files('t-names.c'), 'quick'],
  ['damage', files('t-damage.c'), 'quick'],
]
t_labels = executable('t-labels', 't-labels.c', dependencies: core_dep, build_by_default: false)
list_names = executable('list-names', 'list-names.c',
  dependencies: core_dep,
  build_by_default: false)
names_true = find_program('names-true.sh')
groupdata = meson.project_source_root() / 'groupdata'
foreach entry : [
  ['labels', t_labels, ['110'], 'standard'],
  ['labels-all', t_labels, ['1000000'], 'extreme'],
  ['labels-current', make_labels, ['check', groupdata / 'labels', '4', '23'], 'standard'],
  ['labels-current-all', make_labels, ['check', groupdata / 'labels', '24', '47'], 'extreme'],
  ['names-current', make_names, ['check', groupdata / 'names.bin'], 'extreme'],
  ['names-true', names_true, [list_names, '1', '8', '1'], 'standard'],
  ['names-true-to-15', names_true, [list_names, '9', '15', '1'], 'extreme'],
  ['names-true-sample', names_true, [list_names, '16', '47', '997'], 'extreme'],
]
  test(entry[0], entry[1], args: entry[2], suite: entry[3], timeout: 3600)
endforeach
