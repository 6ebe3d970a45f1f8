/* compat.h: the differences between FLINT 2.9 and FLINT 3. */
#ifndef GAL_COMPAT_H
#define GAL_COMPAT_H

#include <gmp.h>

#include <flint/flint.h>

#if __FLINT_RELEASE < 30200
#define flint_rand_init flint_randinit
#define flint_rand_clear flint_randclear
#endif

#endif
