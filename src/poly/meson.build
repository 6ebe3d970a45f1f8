sources += files('bound.c', 'criteria.c', 'cycles.c', 'inspect.c')
sources += files('irreducible.c', 'modular.c', 'normal.c', 'parity.c', 'scale.c')
sources += files('read.c', 'read_plain.c', 'read_token.c', 'read_value.c')
sources += files('factors-over.c')
