test('fields-commands', find_program('python3'), args: [files('test_fields.py'), galois], suite: 'quick', timeout: 300)
test('fields-pari', find_program('pari.sh'),
  args: [galois, files('samples.txt')],
  suite: 'standard',
  timeout: 900)
foreach tier : ['standard', 'extreme']
  test('numbering-' + tier, find_program('numbering.sh'),
    args: [galois, files('numbering-' + tier + '.txt')],
    suite: [tier, 'release'],
    timeout: 1800)
endforeach
