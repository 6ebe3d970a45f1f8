sources += files('permutation.c', 'blocks.c', 'chain.c', 'cosets.c', 'normal.c', 'nauty.c')
sources += files('intersection.c', 'set-systems.c')
