unit_tests += [['formula-proofs', files('t-formula-proofs.c'), 'quick']]
foreach entry : [
  ['radicals', ['Formulas', 'Output'], 'standard'],
  ['radicals-sage', ['Sage'], ['extreme', 'release']],
]
  test(entry[0], find_program('python3'),
    args: ['-B', files('test_radicals.py'), entry[1]],
    env: {
      'GALOIS_BUILD': meson.project_build_root(),
      'GALOIS_SANITIZE': get_option('b_sanitize'),
      'PYTHONPATH': meson.project_source_root() / 'tests/cli',
    },
    depends: galois,
    suite: entry[2],
    timeout: 900)
endforeach
