sources += files('cycles.c', 'library.c')
sources += files('primitive.c', 'primitive-match.c', 'simple.c', 'layer.c', 'maximal.c', 'describe.c')
sources += files('fingerprint.c', 'form.c', 'form-lift.c', 'form-local.c', 'form-search.c')
sources += files('labels.c', 'names.c', 'name-families.c', 'name-structure.c', 'name-text.c')
