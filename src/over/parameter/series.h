/* series.h: the roots as power series modulo p, and proofs that the geometric group fixes a value.
   Private to this folder. */
#ifndef GAL_PARAMETER_SERIES_H
#define GAL_PARAMETER_SERIES_H

#include "over/parameter/cover.h"
#include "over/rationals/rationals.h"

/* ---- Series in s = t - t0 over the residue field of the p-adic roots ----

   A series of some length is that many coefficients of d limbs each. */

typedef struct
{
    gal_ctx *ctx;
    int n, d;
    nmod_t mod;
    nmod_poly_t modulus;
    const gal_pt *frobenius;
    mp_limb_t *conjugate;    /* the matrix of Frobenius */
    nmod_poly_struct *coeff; /* in s, of the polynomial that has these roots */
    slong known;             /* the length of the roots */
    mp_limb_t **root;
    mp_limb_t **inverse; /* of the derivative at the first root of each Frobenius cycle */
} gal_expansion;

/* The roots whose constant terms are those of normal, which belongs to the monic form at t0. */
void gal_expansion_init(gal_expansion *x, const gal_cover *cover, slong t0,
                        const gal_normal *normal, gal_roots *roots, gal_ctx *ctx);
void gal_expansion_clear(gal_expansion *x);

/* The vector of the roots at this length, for flint_free. */
mp_limb_t *gal_expansion_roots(gal_expansion *x, slong length);

/* out may be an input. */
void gal_expansion_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong length,
                       const gal_expansion *x);

/* The product of the X + conjugate over all conjugates of the values, of which value i has
   degree[i], for flint_free. Its coefficients lie over F_p; that of the jth highest power is at 2
   length j. */
mp_limb_t *gal_expansion_product(const mp_limb_t *values, const int *degree, int count,
                                 slong length, const gal_expansion *x);

typedef struct
{
    const gal_expansion *x;
    slong length;
} gal_truncation;

gal_algebra gal_algebra_series(const gal_truncation *truncation);

/* ---- The witness for the geometric group N, which lies in the current group of a descent ---- */

typedef struct
{
    gal_judge judge; /* first, so that the descent leads to its witness */
    gal_integers *z;
    gal_cover *cover;
    gal_expansion roots;
    bool checked, bad_prime; /* whether the branch points stay apart modulo p */
} gal_witness;

/* Becomes the judge of the descent of z, at first with the integers' own answers. */
void gal_witness_init(gal_witness *w, gal_integers *z, gal_cover *cover, slong t0,
                      const gal_normal *normal);
void gal_witness_clear(gal_witness *w);

/* The witness, from the argument of its judge's functions. */
static inline gal_witness *gal_witness_of(void *self)
{
    return (gal_witness *)((gal_integers *)self)->descent.judge;
}

/* In each of these a refusal is a proof. A bad prime fails in the context, and sets bad_prime. */

/* Whether the value looks fixed under one transformation. */
bool gal_witness_tests(gal_witness *w, const gal_circuit *value, const gal_perm *g, int attempt);

/* Whether N fixes the image of the invariant. */
gal_verdict gal_witness_claim(gal_witness *w, const gal_claim *claim, gal_effort *effort);

/* Whether N preserves the sets that have this colour. It permutes all of them. */
gal_verdict gal_witness_sets(gal_witness *w, const gal_multisets *sets, const int *colour,
                             int which, gal_effort *effort);

/* Whether N fixes the product of a sign invariant with the kept ones that relation marks. */
bool gal_witness_signs(gal_witness *w, const gal_circuit *sign, const gal_vector *relation);

/* Writes quadratic characters of the square of a sign invariant, which vanish if N fixes it.
   Returns false if the points that belong to this count do not serve. */
bool gal_witness_symbols(gal_vector *symbol, int count, gal_witness *w, const gal_circuit *sign);

/* ---- The geometric group ---- */

/* Sets answer->geometric from answer->group, whose prime is not 0. Returns false, without a
   failure, if that prime is bad. */
bool gal_geometric_group(gal_cover_group *answer, gal_cover *cover, gal_ctx *ctx);

#endif
