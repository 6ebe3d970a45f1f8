unit_tests += [['public', files('t-public.c'), ['quick', 'threads']]]
