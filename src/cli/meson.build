command_sources = files('batch.c', 'call.c', 'columns.c', 'commands.c', 'inputs.c', 'lines.c',
  'main.c', 'output.c', 'progress.c', 'rows.c', 'tally.c', 'worker.c')

# Anonymous shared memory, and the set of usable cores.
command_args = ['-D_GNU_SOURCE', '-D_DARWIN_C_SOURCE']
if get_option('b_sanitize') != 'none'
  command_args += '-DGAL_SANITIZE'
endif
