make_primitive = executable('make-primitive', 'make-primitive.c', 'orbit-tree.c',
  dependencies: core_dep,
  build_by_default: false)
