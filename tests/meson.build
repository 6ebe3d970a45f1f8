# The folders mirror those of src/. A test program is t-SUBJECT.c, or in Python test_SUBJECT.py.
# Each folder adds C programs to `unit_tests`, as [name, files, suite]. The suites are quick
# (seconds), standard (minutes) and extreme (on request).
unit_tests = []
foreach folder : [
  'base',
  'numbers/multiply',
  'numbers/lattice',
  'numbers/poly',
  'numbers/padic',
  'numbers/complex',
  'numbers/reduce',
  'groups/perm',
  'groups/tower',
  'groups/labels',
  'groups/names',
  'groups/subgroups',
  'invariants',
  'subfields',
  'descent',
  'over/oracle',
  'over/rationals',
  'over/rationals/embeddings',
  'over/parameter',
  'fields',
  'certificate',
  'fields/radicals',
  'over/numberfield',
  'io/read',
  'api',
  'cli',
  'tools',
  'fuzz',
]
  subdir(folder)
endforeach

foreach entry : unit_tests
  program = executable('t-' + entry[0], entry[1], dependencies: core_dep, build_by_default: false)
  test(entry[0], program, suite: entry[2], timeout: 900)
endforeach
