unit_tests += [['chain', files('t-chain.c'), 'quick']]
unit_tests += [['intersection', files('t-intersection.c'), 'quick']]
unit_tests += [['socle', files('t-socle.c'), 'quick']]
unit_tests += [['tower', files('t-tower.c'), 'quick']]
