/* series.h: the roots as power series modulo p, and proofs that the geometric group fixes a value.
   Private to this folder. */
#ifndef GAL_PARAMETER_SERIES_H
#define GAL_PARAMETER_SERIES_H

#include "over/parameter/cover.h"
#include "over/rationals/rationals.h"

/* ---- Series over F_p ---- */

/* So many coefficients of a product. out may be a or b. */
void gal_series_mul(mp_limb_t *out, slong length, const mp_limb_t *a, slong a_length,
                    const mp_limb_t *b, slong b_length, nmod_t mod);

typedef struct
{
    const mp_limb_t *first;
    slong length, stride;
} gal_series_view;

/* A matrix product, laid out as for gal_fmpz_dots, with so many coefficients in each result. */
void gal_series_dots(mp_limb_t *out, slong length, const gal_series_view *a, slong rows,
                     const gal_series_view *b, slong columns, slong inner, nmod_t mod);

/* ---- Series in s = t - t0 over the residue field of the p-adic roots ----

   A series of some length is that many coefficients of d limbs each. */

typedef struct
{
    gal_ctx *ctx;
    int n, d;
    nmod_t mod;
    nmod_poly_t modulus;
    const gal_pt *frobenius;
    mp_limb_t *conjugate; /* the matrix of Frobenius */

    /* Private. A numbered root is factor times one of these, minus shift. */
    nmod_poly_struct *coeff, *slope; /* in s, of their polynomial and of its derivative */
    bool primitive;                  /* that polynomial is the primitive form */
    nmod_poly_t factor;
    mp_limb_t shift;
    slong known; /* their length */
    mp_limb_t **root;
    mp_limb_t **inverse; /* of the derivative at the first root of each Frobenius cycle */
} gal_expansion;

/* The roots whose constant terms are those of normal, which belongs to the monic form at t0. */
void gal_expansion_init(gal_expansion *x, const gal_cover *cover, slong t0,
                        const gal_normal *normal, gal_roots *roots, gal_ctx *ctx);
void gal_expansion_clear(gal_expansion *x);

/* The vector of the roots at this length, for flint_free. */
mp_limb_t *gal_expansion_roots(gal_expansion *x, slong length);

/* The same for the roots of the primitive form; NULL if one may have a pole at t0 modulo p. */
mp_limb_t *gal_expansion_primitive_roots(gal_expansion *x, slong length);

/* Applies a d by d matrix to each of so many coefficients. out is not a. */
void gal_expansion_map(mp_limb_t *out, const mp_limb_t *a, slong length, gal_word_rows matrix,
                       const gal_expansion *x);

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

/* ---- The judge for the geometric group N, which lies in the current group of a descent ---- */

typedef struct
{
    gal_judge judge; /* first, so that the descent leads to the whole */
    gal_integers *z;
    gal_cover *cover;
    gal_expansion roots;
    bool checked, bad_prime; /* whether the branch points stay apart modulo p */
} gal_series_judge;

/* Becomes the judge of the descent of z, at first with the integers' own answers. */
void gal_series_judge_init(gal_series_judge *w, gal_integers *z, gal_cover *cover, slong t0,
                           const gal_normal *normal);
void gal_series_judge_clear(gal_series_judge *w);

/* The judge, from the argument of its functions. */
static inline gal_series_judge *gal_series_judge_of(void *self)
{
    return (gal_series_judge *)((gal_integers *)self)->descent.judge;
}

/* Fails in the context, and sets bad_prime. */
void gal_reject_prime(gal_series_judge *w);

/* If the discriminant keeps its degree and its number of distinct roots modulo p, the geometric
   group does not shrink there (Grothendieck's specialisation theorem). */
bool gal_has_good_reduction(gal_series_judge *w);

/* ---- A circuit at the series, under one transformation (series-evaluation.c) ---- */

/* Values that agree under so many transformations do so because of the prime. */
#define GAL_MOST_ATTEMPTS 40

typedef struct
{
    gal_series_judge *w;
    gal_evaluation e;
    slong weight; /* bounds the degree of the outputs in the roots */
    gal_truncation truncation;
    mp_limb_t *values; /* by point of the tower */
    mp_limb_t *result;
} gal_probe;

void gal_probe_init(gal_probe *p, gal_series_judge *w, const gal_circuit *circuit, int attempt);
void gal_probe_clear(gal_probe *p);

/* The degree in t of a product of so many outputs. */
slong gal_probe_degree(const gal_probe *p, slong factors);

void gal_probe_lift(gal_probe *p, slong length);
mp_limb_t *gal_probe_run(gal_probe *p, const gal_pt *g);
bool gal_is_polynomial_in_t(const mp_limb_t *a, slong degree, slong length, int d);

/* Whether the value agrees with a polynomial within its degree bound, to this length. */
bool gal_probe_is_polynomial(gal_probe *p, const gal_pt *g, slong length);

/* In nanoseconds: of lifting the roots and running the circuit, and of `more` products that take
   `room` limbs for each term. It is infinite if the memory would be too much. */
double gal_probe_cost(const gal_probe *p, double length, double more, double room);

/* ---- Claims about N ---- */

/* In each of these a refusal is a proof. A bad prime fails in the context, and sets bad_prime. */

/* Whether the value looks fixed under one transformation. */
bool gal_geometric_tests(gal_series_judge *w, const gal_circuit *value, const gal_perm *g,
                         int attempt);

/* Whether N fixes the image of the invariant. */
gal_verdict gal_geometric_claim(gal_series_judge *w, const gal_claim *claim, gal_effort *effort);

/* Whether N preserves the sets that have this colour. It permutes all of them. */
gal_verdict gal_geometric_sets(gal_series_judge *w, const gal_multisets *sets, const int *colour,
                               int which, gal_effort *effort);

/* The cost of the proof by an auxiliary field that N permutes some sets, and that proof. Unlike the
   others it also refuses, without proof, where the cost is infinite. */
double gal_geometric_price(gal_series_judge *w, const gal_set_claim *claim);
gal_verdict gal_geometric_set_orbit(gal_series_judge *w, const gal_set_claim *claim);

/* Whether N preserves a block system on the roots of one factor, from this root on. */
gal_verdict gal_geometric_blocks(gal_series_judge *w, const gal_partition *system, int size,
                                 int first);

/* Whether N fixes the product of a sign invariant with the kept ones that relation marks. */
bool gal_geometric_signs(gal_series_judge *w, const gal_circuit *sign, const gal_vector *relation);

/* Writes quadratic characters of the square of a sign invariant, which vanish if N fixes it.
   Returns false if the points that belong to this count do not serve. */
bool gal_geometric_symbols(gal_vector *symbol, int count, gal_series_judge *w,
                           const gal_circuit *sign);

/* ---- Symmetries ---- */

/* Whether the primitive f divides the numerator of f(h[0] / h[1]). */
bool gal_is_symmetry(const gal_tpoly h[2], const gal_tpoly *f, gal_ctx *ctx);

/* Gives the descent an overgroup, if a fraction of low degree is found that permutes the roots. */
void gal_symmetry_overgroup(gal_series_judge *w, slong t0);

/* ---- The geometric group ---- */

#define GAL_GEOMETRIC_INTRODUCTION                                                                 \
    "The geometric group, that over C(t), is a normal subgroup of it."

/* Sets answer->geometric from answer->group, whose prime is not 0. Returns false, without a
   failure, if that prime is bad. */
bool gal_geometric_group(gal_cover_group *answer, gal_cover *cover, gal_ctx *ctx);

#endif
