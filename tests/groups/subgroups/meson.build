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

low_index_test = executable('t-low-index', 't-low-index.c', dependencies: core_dep, build_by_default: false)
test('low-index', low_index_test, suite: 'quick')
foreach tier : [['standard', '[6, 8, 9]', '6'], ['extreme', '[2 .. 16]', '40']]
  test('low-index-gap-' + tier[2], find_program('low-index-gap.sh'),
    args: [low_index_test, tier[1], tier[2]],
    suite: tier[0],
    timeout: 7200)
endforeach
