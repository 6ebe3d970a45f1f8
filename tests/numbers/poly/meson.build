unit_tests += [['cycle-types', files('t-cycle-types.c'), 'quick']]
unit_tests += [['monic-factors', files('t-monic-factors.c'), 'quick']]

test('inspection',
  executable('t-inspection', 't-inspection.c', dependencies: core_dep, build_by_default: false),
  args: files('types.txt'),
  suite: 'quick')
