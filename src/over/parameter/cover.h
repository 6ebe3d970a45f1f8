/* cover.h: arithmetic in Z[t][x], and specialisations. Private to this folder. */
#ifndef GAL_PARAMETER_COVER_H
#define GAL_PARAMETER_COVER_H

#include "over/parameter/parameter.h"

/* Two values of an invariant hardly ever agree by chance modulo a prime of this size. */
#define GAL_SERIES_PRIME (UWORD(1) << 27)

/* Exact results are put together from their images modulo primes above this. */
#define GAL_WORD_PRIME (UWORD(1) << 61)

/* Replaces f by this many zero coefficients. */
void gal_tpoly_reset(gal_tpoly *f, slong length);

/* Drops leading zero coefficients. */
void gal_tpoly_trim(gal_tpoly *f);
void gal_tpoly_set(gal_tpoly *out, const gal_tpoly *f);

/* out may be an input. */
void gal_tpoly_mul(gal_tpoly *out, const gal_tpoly *a, const gal_tpoly *b);

/* Adds factor times b to a. */
void gal_tpoly_addmul(gal_tpoly *a, const gal_tpoly *b, const fmpz_poly_t factor);

/* Replaces a by its remainder modulo f. Returns false unless the quotient lies in Z[t][x]. */
bool gal_tpoly_reduce(gal_tpoly *a, const gal_tpoly *f, gal_ctx *ctx);

/* f at t = t0. */
void gal_tpoly_at(fmpz_poly_t out, const gal_tpoly *f, const fmpz_t t0);

/* The degree in t, at least 0. */
slong gal_tpoly_degree(const gal_tpoly *f);

/* Bounds log2 of the Mahler measure of f, the product of max(1, |root|), wherever |t| = 1. */
double gal_tpoly_bits(const gal_tpoly *f);

/* The monic polynomial whose roots are those of f times scale, which makes them integral. */
void gal_tpoly_monic(gal_tpoly *out, const gal_tpoly *f, const fmpz_poly_t scale);

/* For a squarefree f of degree at least 1 in x. It is 0 after a failure. */
void gal_tpoly_discriminant(fmpz_poly_t out, const gal_tpoly *f, gal_ctx *ctx);

/* Divides h by a polynomial in t, or by 1 if that is NULL, and brings it to lowest terms. */
void gal_tquotient_divide(gal_tquotient *h, const fmpz_poly_t divisor);

/* A bound for the degree in t of a polynomial of this degree in the roots of the monic form. */
static inline slong gal_cover_degree(const gal_cover *cover, slong degree)
{
    return degree * cover->rise / cover->run;
}

/* Whether work may go on; fails unless the cover is irreducible. */
bool gal_cover_is_field(const gal_cover *cover, gal_ctx *ctx);

/* The values of t that are tried in turn. They grow, as Hilbert's exceptions thin out. */
slong gal_specialisation(int round);

/* Sets f0 to the monic form at t0, and returns whether its roots are distinct. */
bool gal_cover_at(fmpz_poly_t f0, const gal_cover *cover, slong t0);

/* The next t0, from this round on, at which the cover stays irreducible. Initialises normal for the
   monic form at t0, also after a failure. */
slong gal_cover_irreducible_at(gal_normal *normal, const gal_cover *cover, int *round,
                               gal_ctx *ctx);

/* A prime from least on with roots of small degree. It divides neither avoid nor the scalings. */
ulong gal_cheap_prime(const gal_normal *normal, const fmpz_t avoid, ulong least, gal_ctx *ctx);

/* The discriminant of the primitive form, which is that of the monic form up to a square factor.
   Meaningless after a failure. */
const fmpz_poly_struct *gal_cover_discriminant(gal_cover *cover, gal_ctx *ctx);

/* Finds h with h f' = numerator and g(h) = 0 modulo the primitive form f, for a monic g, and
   verifies the latter exactly. Returns false if there is none. */
bool gal_cover_root(gal_tquotient *h, const gal_tpoly *numerator, const gal_tpoly *g,
                    const gal_cover *cover, gal_ctx *ctx);

/* How a shorter polynomial for a field is sought, at one huge value of t. */
typedef struct
{
    slong point_bits; /* a little above twice those of the coefficients that can be found */
    int attempt;      /* chooses the value */
    bool thorough;    /* the discriminant over Z[t] is computed, and split */
    double budget;    /* for the reduction over Q, in modelled nanoseconds */
} gal_shortening;

/* May replace a monic irreducible polynomial by a shorter one, which is not proved to have the same
   field. Returns false if another attempt promises nothing more. */
bool gal_suggest_shorter(gal_tpoly *best, const gal_shortening *how, gal_ctx *ctx);

/* Whether an irreducible f and an irreducible g define isomorphic fields. */
bool gal_same_function_field(const gal_tpoly *f, const gal_tpoly *g, gal_ctx *ctx);

#endif
