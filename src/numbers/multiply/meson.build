sources += files('avx2.c', 'avx512.c', 'kernels.c', 'prime-field.c')
