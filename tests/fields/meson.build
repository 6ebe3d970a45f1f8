test('fields-commands', find_program('python3'), args: [files('test_fields.py'), galois], suite: 'quick', timeout: 300)
test('fields-pari', find_program('pari.sh'),
  args: [galois, files('samples.txt')],
  suite: 'standard',
  timeout: 900)
