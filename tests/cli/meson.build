# As [name, classes, suites]. The suite `threads` is for ThreadSanitizer, and `release` cannot run
# under a sanitizer, or would take minutes there.
python = find_program('python3')
foreach entry : [
  ['cli-files', ['test_files', 'test_printouts'], 'quick'],
  ['cli-commands', ['test_commands'], 'quick'],
  ['cli-explain', ['test_explain'], 'quick'],
  ['cli-batches', ['test_batch.Batches', 'test_batch.Faults'], 'standard'],
  ['cli-threads', ['test_batch.Threads'], ['standard', 'threads']],
  ['cli-systems', ['test_systems'], 'standard'],
  ['manual', ['test_manual'], 'quick'],
  ['docs', ['test_install.Docs'], ['standard', 'release']],
  ['install', ['test_install.Install'], ['standard', 'release']],
  ['dependencies', ['test_dependencies'], ['standard', 'release']],
  ['pip', ['test_install.Pip'], ['standard', 'release']],
  ['sage', ['test_sage'], ['extreme', 'release']],
  ['packages', ['test_install.Release'], ['extreme', 'release']],
]
  test(entry[0], python,
    args: ['-B', '-m', 'unittest', entry[1]],
    workdir: meson.current_source_dir(),
    env: {'GALOIS_BUILD': meson.project_build_root(), 'GALOIS_SANITIZE': get_option('b_sanitize')},
    depends: [galois, library],
    suite: entry[2],
    timeout: 900)
endforeach
