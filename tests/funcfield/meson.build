unit_tests += [['funcfield', files('t-funcfield.c'), 'quick']]

test('funcfield-pari', find_program('pari.sh'), args: [galois], suite: 'standard', timeout: 900)
