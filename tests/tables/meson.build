unit_tests += []
unit_tests += [['primitive', files('t-primitive.c'), 'quick']]
foreach tier : [['standard', '40'], ['extreme', '255']]
  test('primitive-current-' + tier[1], find_program('primitive-current.sh'),
    args: [meson.project_source_root(), make_primitive, tier[1]],
    suite: tier[0],
    timeout: 3600)
endforeach
