make_primitive = executable('make-primitive', 'make-primitive.c', 'orbit-tree.c',
  dependencies: core_dep,
  build_by_default: false)
make_labels = executable('make-labels', 'make-labels.c', 'table-file.c',
  dependencies: core_dep,
  build_by_default: false)
make_names = executable('make-names', 'make-names.c', 'table-file.c',
  dependencies: core_dep,
  build_by_default: false)
executable('bench-labels', 'bench-labels.c', dependencies: core_dep, build_by_default: false)
executable('bench-knapsack', 'bench-knapsack.c', dependencies: core_dep, build_by_default: false)
