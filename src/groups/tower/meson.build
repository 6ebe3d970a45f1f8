sources += files(
  'complements.c',
  'meataxe.c',
  'refine.c',
  'step-module.c',
  'tower.c',
  'vectors.c',
)
