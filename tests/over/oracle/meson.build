unit_tests += [['stored', files('t-stored.c'), 'quick']]
unit_tests += [['seeded', files('t-seeded.c'), 'quick']]
unit_tests += [['validate', files('t-validate.c'), 'standard']]

primitive_descent = executable('t-primitive-descent', 't-primitive-descent.c',
  dependencies: core_dep,
  build_by_default: false)
foreach tier : [['standard', '36'], ['extreme', '127']]
  test('primitive-descent-' + tier[1], find_program('primitive-gap.sh'),
    args: [primitive_descent, tier[1]],
    suite: tier[0],
    timeout: 7200)
endforeach
