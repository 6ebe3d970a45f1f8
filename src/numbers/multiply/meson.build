sources += files(
  'avx2.c',
  'avx512.c',
  'divide.c',
  'kernels.c',
  'prime-field.c',
  'products.c',
  'resultant.c',
  'transform.c',
)
