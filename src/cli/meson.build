reader_sources = files('cells.c', 'columns.c', 'downloads.c', 'drawings.c', 'lines.c', 'queue.c',
  'rows.c', 'statements.c', 'wraps.c')
command_sources = reader_sources + files('batch.c', 'call.c', 'commands.c', 'complain.c', 'guard.c', 'inputs.c',
  'keep.c', 'crew.c', 'jobs.c', 'results.c', 'main.c', 'output.c', 'progress.c', 'tally.c', 'worker.c')

# Anonymous shared memory, and the set of usable cores.
command_args = ['-D_GNU_SOURCE', '-D_DARWIN_C_SOURCE']
if get_option('b_sanitize') != 'none'
  command_args += '-DGAL_SANITIZE'
endif

install_data('completion.bash',
  rename: 'galois',
  install_dir: get_option('datadir') / 'bash-completion/completions')
