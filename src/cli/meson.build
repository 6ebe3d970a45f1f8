reader_sources = files('input/cells.c', 'input/columns.c', 'input/downloads.c', 'input/drawings.c',
  'input/lines.c', 'input/queue.c', 'input/rows.c', 'input/statements.c', 'input/wraps.c')
command_sources = reader_sources + files('batch/batch.c', 'batch/crew.c', 'batch/guard.c',
  'batch/heap.c', 'batch/jobs.c', 'batch/results.c', 'batch/worker.c')
command_sources += files('call.c', 'commands.c', 'complain.c', 'inputs.c', 'keep.c', 'main.c',
  'output.c', 'progress.c', 'tally.c')

# Anonymous shared memory, and the set of usable cores.
command_args = ['-D_GNU_SOURCE', '-D_DARWIN_C_SOURCE']
if get_option('b_sanitize') != 'none'
  command_args += '-DGAL_SANITIZE'
endif

install_data('completion.bash',
  rename: 'galois',
  install_dir: get_option('datadir') / 'bash-completion/completions')
