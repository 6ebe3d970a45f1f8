sources += files(
  'auxiliary-field.c',
  'choose-prime.c',
  'evaluation.c',
  'explain.c',
  'group.c',
  'judge.c',
  'kummer.c',
  'meet-in-the-middle.c',
  'orbit-fields.c',
  'pair-columns.c',
  'proofs.c',
  'resolvent.c',
)
