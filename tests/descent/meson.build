unit_tests += [
  ['descent-groups', files('t-groups.c'), 'quick'],
  ['descent-guards', files('t-guards.c'), 'quick'],
  ['descent-proofs', files('t-proofs.c'), 'standard'],
  ['seeded', files('t-seeded.c'), 'quick'],
  ['validate', files('t-validate.c'), 'standard'],
]
