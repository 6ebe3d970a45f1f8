/* compat.h: the differences between the releases of FLINT from 2.9 on.

   Two more are avoided, not bridged: the entries of a matrix are reached by fmpz_mat_entry, since
   3.3 has no ->rows; and a finite field is made by fq_nmod_ctx_init_modulus, since 3.1 changed
   fq_nmod_ctx_init. */
#ifndef GAL_COMPAT_H
#define GAL_COMPAT_H

/* FLINT 3's headers no longer include these for their users. GMP must come before FLINT, which
   otherwise leaves out the functions that take its types. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include <gmp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpz.h>
#include <flint/fmpz_factor.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_vec.h>
#include <flint/longlong.h>
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#if __FLINT_RELEASE < 20900
#error "galois needs FLINT 2.9 or later"
#endif

#if FLINT_BITS != 64 || ULONG_MAX >> 63 != 1
#error "galois needs a 64-bit system"
#endif

#if __FLINT_RELEASE < 30000
/* FLINT 2.9's own two can leave a small result, even zero, in the form of a large one, which then
   fails fmpz_is_zero and fmpz_equal. Its functions on vectors do not. */
#define fmpz_addmul_si(sum, a, factor) _fmpz_vec_scalar_addmul_si(sum, a, 1, factor)
#define fmpz_submul_si(sum, a, factor) _fmpz_vec_scalar_submul_si(sum, a, 1, factor)
#endif

#if __FLINT_RELEASE < 30200
#define flint_rand_init flint_randinit
#define flint_rand_clear flint_randclear
#endif

#endif
