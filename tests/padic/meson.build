unit_tests += [['roots', files('roots.c'), 'quick']]
