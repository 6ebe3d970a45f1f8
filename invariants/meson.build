sources += files('program.c', 'evaluate.c', 'sections.c', 'words.c', 'complement.c')
