unit_tests += [['parameter', files('t-parameter.c'), 'quick']]

test('parameter-pari', find_program('pari.sh'), args: [galois], suite: 'standard', timeout: 900)
unit_tests += [['series-auxiliary', files('t-series-auxiliary.c'), 'quick']]
unit_tests += [['parameter-exact', files('t-exact.c'), 'quick']]
unit_tests += [['decompose', files('t-decompose.c'), 'quick']]
