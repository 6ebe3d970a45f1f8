# Each entry NAME: FILES becomes the array gal_data_NAME of the library (see embed.sh).
embedded = {}
embedded += {'primitive': files('primitive.bin'), 'simple': files('simple.txt')}

label_tables = []
foreach degree : range(4, 48)
  if degree != 32
    label_tables += files('labels/@0@.bin'.format(degree))
  endif
endforeach
embedded += {'labels': label_tables, 'names': files('names.bin'), 'steps': files('steps.bin')}

embed = find_program('embed.sh')
foreach name, inputs : embedded
  sources += custom_target('embed-' + name,
    input: inputs,
    output: name + '.c',
    command: [embed, '@OUTPUT@', name, '@INPUT@'])
endforeach
