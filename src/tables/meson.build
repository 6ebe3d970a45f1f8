sources += files('cycles.c', 'library.c')
