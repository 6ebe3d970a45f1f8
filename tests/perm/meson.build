unit_tests += [['chain', files('t-chain.c'), 'quick']]
