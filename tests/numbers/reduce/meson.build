unit_tests += [['reduce', files('t-reduce.c'), 'quick']]
