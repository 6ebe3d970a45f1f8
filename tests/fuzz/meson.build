# tools/fuzz builds these with libFuzzer. Elsewhere they are not linked, but can be compiled and linted.
foreach name : ['reader', 'engine']
  executable('fuzz-' + name, name + '.c', name == 'reader' ? reader_sources : [],
    c_args: command_args,
    link_args: '-fsanitize=fuzzer',
    dependencies: core_dep,
    build_by_default: false)
endforeach
