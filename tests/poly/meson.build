unit_tests += [['cycles', files('cycles.c'), 'quick']]
unit_tests += [['normal', files('normal.c'), 'quick']]
