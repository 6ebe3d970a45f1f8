unit_tests += [['cycles', files('cycles.c'), 'quick']]
unit_tests += [['normal', files('normal.c'), 'quick']]

test('inspect',
  executable('t-inspect', 'inspect.c', dependencies: core_dep, build_by_default: false),
  args: files('types.txt'),
  suite: 'quick')
