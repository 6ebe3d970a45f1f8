unit_tests += [['prime-field', files('t-prime-field.c'), 'quick']]
unit_tests += [['products', files('t-products.c'), 'quick']]
