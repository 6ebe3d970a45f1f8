unit_tests += []
unit_tests += [['validate', files('t-validate.c'), 'standard']]
