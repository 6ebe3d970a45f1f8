sources += files('driver.c', 'abelian.c', 'local.c', 'structures.c', 'memo.c')
sources += files('links.c', 'orbits.c', 'answer.c', 'oracle.c', 'seeded.c', 'validate.c')
sources += files('galois.c', 'integers.c', 'values.c', 'knapsack.c', 'proof.c', 'resolvent.c', 'kummer.c')
