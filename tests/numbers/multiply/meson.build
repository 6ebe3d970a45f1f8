unit_tests += [['prime-field', files('t-prime-field.c'), 'quick']]
