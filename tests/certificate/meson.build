# As [name, classes, suites]. Those in `release` hardly run the command, so sanitizers add nothing.
foreach entry : [
  ['certify', ['test_certify'], 'standard'],
  ['forgeries', ['test_forgeries'], ['standard', 'release']],
]
  test(entry[0], find_program('python3'),
    args: ['-B', '-m', 'unittest', entry[1]],
    workdir: meson.current_source_dir(),
    env: {
      'GALOIS_BUILD': meson.project_build_root(),
      'PYTHONPATH': meson.project_source_root() / 'tests/cli',
    },
    depends: galois,
    suite: entry[2],
    timeout: 900)
endforeach
