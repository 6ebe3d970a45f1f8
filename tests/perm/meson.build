unit_tests += [['chain', files('t-chain.c'), 'quick']]
unit_tests += [['intersection', files('t-intersection.c'), 'quick']]
