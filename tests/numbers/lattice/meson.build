unit_tests += [['lattice', files('t-lattice.c'), 'quick']]
