unit_tests += [['cycles', files('cycles.c'), 'quick']]
