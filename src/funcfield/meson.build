sources += files('tpoly.c', 'cover.c', 'modular.c', 'kronecker.c')
sources += files('series.c', 'witness.c', 'group.c', 'geometric.c')
sources += files('subfields.c', 'decompose.c', 'embed.c', 'fixed.c')
