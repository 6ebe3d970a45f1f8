unit_tests += [['seeded', files('t-seeded.c'), 'quick']]
unit_tests += [['validate', files('t-validate.c'), 'standard']]
