sources += files('ball.c', 'float.c', 'weierstrass.c')
