sources += files('ball.c', 'float.c', 'one-root.c', 'weierstrass.c')
