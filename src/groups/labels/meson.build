sources += files(
  'canonical-form.c',
  'cycle-notation.c',
  'fingerprint.c',
  'form-lift.c',
  'form-local.c',
  'form-module.c',
  'form-search.c',
  'labels.c',
  'transgrp.c',
)
