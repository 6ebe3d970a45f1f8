t_lattice = executable('t-lattice', 't-lattice.c', dependencies: core_dep, build_by_default: false)
test('lattice', t_lattice, suite: 'quick', timeout: 900)
test('lattice-large', t_lattice, args: ['large'], suite: ['standard', 'release'], timeout: 900)
