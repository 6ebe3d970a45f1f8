sources += files('context.c', 'text.c')
