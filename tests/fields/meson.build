unit_tests += [['maps', files('t-maps.c'), 'quick']]

test('fields-commands', find_program('python3'), args: [files('test_fields.py'), galois], suite: 'quick', timeout: 300)
test('fields-pari', find_program('pari.sh'),
  args: [galois, files('samples.txt')],
  suite: 'standard',
  timeout: 900)

subgroups_test = executable('t-subgroups', 't-subgroups.c', dependencies: core_dep, build_by_default: false)
test('subgroups', subgroups_test, suite: 'quick')
foreach tier : [['standard', '[6, 8, 9]', '6'], ['extreme', '[2 .. 16]', '40']]
  test('subgroups-gap-' + tier[2], find_program('subgroups-gap.sh'),
    args: [subgroups_test, tier[1], tier[2]],
    suite: tier[0],
    timeout: 7200)
endforeach
