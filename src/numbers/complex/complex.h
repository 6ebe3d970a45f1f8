/* complex.h: the complex roots of an integer polynomial. */
#ifndef GAL_COMPLEX_H
#define GAL_COMPLEX_H

#include "base/base.h"
#include <flint/fmpz_poly.h>

/* ---- Floating point (float.c). A result has the precision of its variable. ---- */

typedef struct
{
    mpf_t re, im;
} gal_complex;

/* Zeros with at least that many bits. */
gal_complex *gal_complex_new(slong count, slong precision);
void gal_complex_free(gal_complex *numbers, slong count);

void gal_complex_set_fmpz(gal_complex *out, const fmpz_t a);
void gal_complex_sub(gal_complex *out, const gal_complex *a, const gal_complex *b);
void gal_complex_mul_2exp(gal_complex *out, const gal_complex *a, slong exponent);

/* a = a b, for distinct a and b. Overwrites room. */
void gal_complex_mul(gal_complex *a, const gal_complex *b, gal_complex *room);

/* The inverse of 0 is taken to be 0. Overwrites room. */
void gal_complex_inverse(gal_complex *out, const gal_complex *a, gal_complex *room);

/* The least power of 2 above both parts, or GAL_COMPLEX_ZERO_BITS. */
slong gal_complex_bits(const gal_complex *a);
#define GAL_COMPLEX_ZERO_BITS (WORD_MIN / 8)

/* Sets two doubles to the parts over 2^bits, and returns those bits. */
slong gal_complex_get_doubles(double *parts, const gal_complex *a);

/* The parts times 2^point, rounded towards 0. */
void gal_complex_get_fixed(fmpz_t re, fmpz_t im, const gal_complex *a, slong point);

/* ---- Approximate roots (aberth.c). No bound for their errors is proved. ---- */

/* Sets height[j], j <= deg(f), to the least concave function above the log2 |f_j|. Its slopes are
   about minus the log2 of the absolute values of the roots. */
void gal_newton_polygon(double *height, const fmpz_poly_t f);

typedef struct
{
    const fmpz_poly_struct *f; /* squarefree; borrowed */
    slong n;
    gal_complex *root;
    bool started;
    slong precision; /* of those numbers */
    slong accuracy;  /* an error is 2^-accuracy times the distance to 0 and to the other roots */
} gal_approximation;

void gal_approximation_init(gal_approximation *roots, const fmpz_poly_t f);
void gal_approximation_clear(gal_approximation *roots);

/* Raises the accuracy to at least bits. Returns false if the work is stopped, or if the iteration
   does not converge. */
bool gal_approximation_refine(gal_approximation *roots, slong bits, gal_ctx *ctx);

/* Sets the number of the complex conjugate of each root. */
void gal_approximation_conjugates(slong *conjugate, const gal_approximation *roots);

#endif
