sources += files('choose.c', 'element.c', 'lehmer.c', 'minkowski.c', 'montes.c', 'order.c',
  'reduce.c', 'residue.c', 'subresultant.c')
