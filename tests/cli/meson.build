unit_tests += [['read', files('read.c'), 'quick']]
