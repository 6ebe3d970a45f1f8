sources += files('validate.c')
