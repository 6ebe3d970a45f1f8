sources += files('fixed.c', 'multiply.c', 'product.c', 'residue.c', 'ring.c', 'roots.c', 'triangular.c')
sources += files('match.c')
sources += files('traces.c')
