sources += files('code.c', 'context.c', 'describe.c', 'format.c', 'options.c', 'value.c')

# The commands.
sources += files('group.c', 'identify.c', 'lookup.c', 'start.c', 'subfields.c', 'validate.c')
sources += files('embeddings.c', 'splitting.c', 'parameter.c', 'decompose.c')
