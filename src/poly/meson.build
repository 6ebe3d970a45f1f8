sources += files('bound.c', 'criteria.c', 'cycles.c', 'inspect.c', 'normal.c')
