sources += files('bound.c', 'criteria.c', 'cycles.c', 'inspect.c')
sources += files('irreducible.c', 'modular.c', 'normal.c', 'scale.c')
