# Each folder adds C programs to `unit_tests`, as [name, files, suite]. The suites are quick
# (seconds), standard (minutes) and extreme (on request).
unit_tests = []
foreach folder : ['base', 'poly', 'padic', 'perm', 'tables', 'numbers/complex', 'numbers/reduce', 'subfields', 'descent', 'fields', 'funcfield', 'cli', 'fuzz']
  subdir(folder)
endforeach

foreach entry : unit_tests
  program = executable('t-' + entry[0], entry[1], dependencies: core_dep, build_by_default: false)
  test(entry[0], program, suite: entry[2], timeout: 900)
endforeach
