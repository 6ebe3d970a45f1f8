make_primitive = executable('make-primitive', 'make-primitive.c', 'orbit-tree.c',
  dependencies: core_dep,
  build_by_default: false)
make_labels = executable('make-labels', 'make-labels.c', 'table-file.c',
  dependencies: core_dep,
  build_by_default: false)
make_names = executable('make-names', 'make-names.c', 'table-file.c',
  dependencies: core_dep,
  build_by_default: false)
make_steps = executable('make-steps', 'make-steps.c', 'invariant-search.c', 'table-file.c',
  dependencies: core_dep,
  build_by_default: false)
executable('bench-labels', 'bench-labels.c', dependencies: core_dep, build_by_default: false)
executable('bench-knapsack', 'bench-knapsack.c', dependencies: core_dep, build_by_default: false)

# The checker finds its other files from its own place, so an installed tree can be moved.
install_data('verify', rename: 'galois-verify', install_dir: get_option('bindir'),
  install_mode: 'rwxr-xr-x')
install_data('checker/groups.g', 'checker/arithmetic.gp',
  install_dir: fs.parent(get_option('bindir')) / 'share/galois/checker')
