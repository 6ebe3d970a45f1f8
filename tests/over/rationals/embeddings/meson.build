unit_tests += [['maps', files('t-maps.c'), 'quick']]
