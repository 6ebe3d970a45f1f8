unit_tests += [['groups', files('t-groups.c'), 'quick']]
unit_tests += [['guards', files('t-guards.c'), 'quick']]
unit_tests += [['proofs', files('t-proofs.c'), 'standard']]
unit_tests += [['auxiliary', files('t-auxiliary.c'), 'standard']]
