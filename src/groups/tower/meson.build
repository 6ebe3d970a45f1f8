sources += files(
  'complements.c',
  'meataxe.c',
  'outer-objects.c',
  'refine.c',
  'step-module.c',
  'tower.c',
  'vectors.c',
)
