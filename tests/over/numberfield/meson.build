unit_tests += [['numberfield', files('t-numberfield.c'), 'quick']]
test('relative', find_program('python3'),
  args: ['-B', '-m', 'unittest', 'test_relative'],
  workdir: meson.current_source_dir(),
  env: {'GALOIS_BUILD': meson.project_build_root(), 'GALOIS_SANITIZE': get_option('b_sanitize'),
        'PYTHONPATH': meson.project_source_root() / 'tests/cli'},
  depends: [galois],
  suite: 'standard',
  timeout: 900)
