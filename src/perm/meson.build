sources += files('permutation.c', 'blocks.c', 'chain.c', 'cosets.c', 'normal.c', 'nauty.c')
sources += files('intersection.c', 'set-systems.c')
sources += files('vectors.c', 'meataxe.c', 'tuples.c', 'tower.c', 'refine.c', 'complements.c')
sources += files('affine.c', 'multisets.c', 'conjugate.c')
