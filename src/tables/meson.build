sources += files('cycles.c', 'library.c')
sources += files('primitive.c', 'primitive-match.c')
