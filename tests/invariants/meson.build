unit_tests += [['hashes', files('t-hashes.c'), 'quick']]
