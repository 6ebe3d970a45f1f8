sources += files(
  'complements.c',
  'meataxe.c',
  'refine.c',
  'tower.c',
  'vectors.c',
)
