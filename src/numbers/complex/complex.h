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

/* From and to the parts times 2^point, which are rounded towards 0. */
void gal_complex_set_fixed(gal_complex *out, const fmpz_t re, const fmpz_t im, slong point);
void gal_complex_get_fixed(fmpz_t re, fmpz_t im, const gal_complex *a, slong point);

/* ---- Approximate roots (weierstrass.c). No bound for their errors is proved. ---- */

/* Sets height[j], j <= deg(f), to the least concave function above the log2 |f_j|. Its slopes are
   about minus the log2 of the absolute values of the roots. */
void gal_newton_polygon(double *height, const fmpz_poly_t f);

typedef struct
{
    const fmpz_poly_struct *f; /* squarefree; borrowed */
    slong n;
    gal_complex *root;
    bool ordered;    /* no cluster may start again, as that would reorder it */
    bool started;    /* the iteration has run at this precision */
    slong precision; /* of those numbers */
    slong accuracy;  /* an error is 2^-accuracy times the distance to 0 and to the other roots */
} gal_approximation;

/* Starts near the absolute values of the roots, which is fastest. */
void gal_approximation_init(gal_approximation *roots, const fmpz_poly_t f);

/* Starts on one circle around the roots of a monic f. That fixes the order in which they are shown.
 */
void gal_approximation_init_circle(gal_approximation *roots, const fmpz_poly_t f);
void gal_approximation_clear(gal_approximation *roots);

/* Raises the accuracy to at least bits. Returns false if the work is stopped, or if the iteration
   does not converge. */
bool gal_approximation_refine(gal_approximation *roots, slong bits, gal_ctx *ctx);

/* f' at root i, from its distances to the others. Overwrites two numbers of room. */
void gal_approximation_slope(gal_complex *out, const gal_approximation *roots, slong i,
                             gal_complex *room);

/* Sets the number of the complex conjugate of each root. */
void gal_approximation_conjugates(slong *conjugate, const gal_approximation *roots);

/* ---- Discs with proved radii (ball.c) ---- */

/* The disc around re + i im, all in units of 2^-point. Zero bytes are the number 0. */
typedef struct
{
    fmpz re, im, radius;
} gal_ball;

void gal_ball_clear(gal_ball *a);
void gal_balls_free(gal_ball *balls, slong count);
void gal_ball_set(gal_ball *out, const gal_ball *a);
void gal_ball_set_fmpz(gal_ball *out, const fmpz_t value, slong point);

/* Results contain all sums or products of members of the operands. */
void gal_ball_add(gal_ball *out, const gal_ball *a, const gal_ball *b);
void gal_ball_sub(gal_ball *out, const gal_ball *a, const gal_ball *b);
void gal_ball_mul(gal_ball *out, const gal_ball *a, const gal_ball *b, slong point);

/* These return false if the divisor may be 0. */
bool gal_ball_inverse(gal_ball *out, const gal_ball *a, slong point);
bool gal_ball_divide(gal_ball *out, const gal_ball *a, const gal_ball *b, slong point);

/* The length of the longer part of the centre. */
slong gal_ball_bits(const gal_ball *a);

/* Given the value and the slope of a polynomial at the centre of z, sets the radius to the degree
   times their quotient, so that z holds a root. Returns false if the slope may be 0. */
bool gal_ball_enclose_root(gal_ball *z, const gal_ball *value, const gal_ball *slope, slong degree,
                           slong point);

/* False only if the discs are disjoint. */
bool gal_balls_overlap(const gal_ball *a, const gal_ball *b);

/* Disjoint discs, each with one root of a monic squarefree polynomial. */
typedef struct
{
    const fmpz_poly_struct *f;
    int n;
    slong point;
    gal_ball *root; /* NULL at first */
    bool any_order; /* the first discs need not come in the order of the start on one circle */
} gal_discs;

/* Raises the point to at least bits, and keeps the order of the roots. Returns false if the work is
   stopped. */
bool gal_discs_refine(gal_discs *discs, slong bits, gal_ctx *ctx);

/* out = f^(order)(z), for order 0 or 1. */
void gal_discs_evaluate(gal_ball *out, gal_discs *discs, const gal_ball *z, int order);

/* ---- Single roots of a polynomial of high degree (one-root.c) ---- */

typedef struct
{
    slong degree, point;
    gal_ball *coefficient;
} gal_ball_poly;

/* p(2^scale y) / 2^(scale degree), for p of at most that degree. */
void gal_ball_poly_init(gal_ball_poly *out, const fmpz_poly_t p, slong scale, slong degree,
                        slong point);
void gal_ball_poly_clear(gal_ball_poly *p);

/* The Taylor coefficients up to an order at z, which is in units of 2^-places. */
void gal_ball_poly_taylor(gal_ball *out, int order, const gal_ball_poly *p, const gal_ball *z,
                          slong places);

/* Adds to out[j] the value at z of list[j]. All have one degree and one point. */
void gal_ball_poly_values(gal_ball *out, const gal_ball_poly *list, int count, const gal_ball *z,
                          gal_ctx *ctx);

/* Moves z to a disc that is proved to hold a root, or returns false. The disc is small if the
   iteration converges and the point suffices. */
bool gal_ball_poly_root(gal_ball *z, const gal_ball_poly *p, gal_ctx *ctx);

#endif
