unit_tests += [['complex', files('t-complex.c'), 'quick']]
