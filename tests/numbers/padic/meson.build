unit_tests += [['roots', files('t-roots.c'), 'quick']]
unit_tests += [['triangular', files('t-triangular.c'), 'quick']]
