/* kronecker.h: polynomials in t from their p-adic values at one huge integer T. Private to this
   folder.

   T is congruent to t0 modulo p, so the roots at T are the values of the power series at t0 and
   keep their numbering. A polynomial whose coefficients are below T / 2 is its digits in base T. */
#ifndef GAL_PARAMETER_KRONECKER_H
#define GAL_PARAMETER_KRONECKER_H

#include "over/parameter/cover.h"

/* A specialisation, with the numbered roots of the monic form's normal form there. */
typedef struct
{
    const gal_cover *cover;
    slong t0;
    const gal_normal *normal;
    gal_roots *roots;
    gal_ctx *ctx;
} gal_fibre;

/* Bounds for polynomials in t: the degree, and log2 of the absolute value where |t| = 1. The second
   also bounds the coefficients (Cauchy). */
typedef struct
{
    slong degree;
    double bits;
} gal_size;

typedef struct
{
    const gal_fibre *fibre;
    gal_size size;
    fmpz_t point; /* T */
    fmpz_t scale; /* of the cover, at T; the precision allows for n divisions by it */
    slong precision;
    const gal_ring *ring;
    fmpz_poly_t monic; /* the monic form at T */
    mp_limb_t *root;   /* a vector of its roots */
} gal_kronecker;

/* Enough for polynomials of this size. Returns false after a failure; clear k in either case. */
bool gal_kronecker_init(gal_kronecker *k, const gal_fibre *fibre, gal_size size);
void gal_kronecker_clear(gal_kronecker *k);

/* Replaces a vector of approximations, right modulo p, by the simple roots of f that they belong
   to. */
void gal_kronecker_lift(mp_limb_t *values, int count, const fmpz_poly_t f, const gal_kronecker *k);

/* The number of distinct values in a vector; by rare chance it is too low. */
int gal_count_values(const mp_limb_t *values, int count, const gal_ring *ring);

/* The next two return false if the result is no polynomial over Z[t] of the size. */

/* The product of the x - values[i], which Frobenius permutes as given. */
bool gal_kronecker_product(gal_tpoly *out, const mp_limb_t *values, const int *frobenius, int count,
                           const gal_kronecker *k);

/* For the primitive form f, the polynomial that is values[i] f' at each root i of f. */
bool gal_kronecker_interpolate(gal_tpoly *out, const mp_limb_t *values, const gal_kronecker *k);

/* The size of the roots of a monic polynomial, with the degree rounded down. */
gal_size gal_root_size(const gal_cover *cover);

/* The size of that interpolation, for values of the given size. */
gal_size gal_interpolation_size(const gal_cover *cover, gal_size values);

#endif
