sources += files(
  'abelian-step.c',
  'answer.c',
  'block-action.c',
  'deferred.c',
  'diagonals.c',
  'driver.c',
  'memo.c',
  'orbit-splitting.c',
  'primitive-invariants.c',
  'section-search.c',
  'state.c',
  'twisted-diagonals.c',
)
