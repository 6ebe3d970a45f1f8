unit_tests += [['roots', files('roots.c'), 'quick']]
unit_tests += [['triangular', files('triangular.c'), 'quick']]
