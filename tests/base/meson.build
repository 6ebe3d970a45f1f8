unit_tests += [['compat', files('t-compat.c'), 'quick']]
