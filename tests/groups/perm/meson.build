unit_tests += [['chain', files('t-chain.c'), 'quick']]
unit_tests += [['intersection', files('t-intersection.c'), 'quick']]
unit_tests += [['turns', files('t-turns.c'), ['quick', 'threads']]]
unit_tests += [['match-sets', files('t-match-sets.c'), 'quick']]
