# Each entry NAME: FILES becomes the array gal_data_NAME of the library (see embed.sh).
embedded = {}
embedded += {'primitive': files('primitive.bin')}

embed = find_program('embed.sh')
foreach name, inputs : embedded
  sources += custom_target('embed-' + name,
    input: inputs,
    output: name + '.c',
    command: [embed, '@OUTPUT@', name, '@INPUT@'])
endforeach
