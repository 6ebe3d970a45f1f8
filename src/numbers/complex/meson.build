sources += files('aberth.c', 'float.c')
