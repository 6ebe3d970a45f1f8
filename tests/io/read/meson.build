unit_tests += [['read', files('t-read.c'), 'quick']]
