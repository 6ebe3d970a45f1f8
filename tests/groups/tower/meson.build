unit_tests += [['socle', files('t-socle.c'), 'quick']]
unit_tests += [['tower', files('t-tower.c'), 'quick']]
