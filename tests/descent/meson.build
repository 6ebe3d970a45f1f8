stored_table = executable('t-stored-table', 't-stored-table.c',
  dependencies: core_dep,
  build_by_default: false)
test('stored-table', stored_table, suite: 'standard', timeout: 900)
test('stored-gap', find_program('stored-gap.sh'), args: [stored_table], suite: 'standard', timeout: 900)
test('steps-current', make_steps,
  args: ['check', meson.project_source_root() / 'groupdata/steps.bin'],
  suite: 'extreme',
  timeout: 3600)
