/* steps.h: the steps of a reduction. They only suggest an element; element.c decides. Private to
   this folder.

   Let a be a root of f = f_n x^n + ... + f_0. The Horner basis w_0 = f_n, w_1 = f_n a + f_(n-1),
   ... consists of algebraic integers, and its dual under the trace is a^(n-1) / f'(a), ...,
   1 / f'(a). */
#ifndef GAL_REDUCE_STEPS_H
#define GAL_REDUCE_STEPS_H

#include "numbers/reduce/reduce.h"
#include <flint/fmpz_mat.h>

/* ---- Word primes (element.c) ---- */

/* Primes that do not divide `avoided`, with a product above 2^bits; for flint_free. */
mp_limb_t *gal_word_primes(slong *count, double bits, const fmpz_t avoided);

/* Sets out[i], i < length, to the least integer with the residues residue[i count + k]. */
void gal_combine_residues(fmpz *out, slong length, const mp_limb_t *residue, const mp_limb_t *prime,
                          slong count, gal_ctx *ctx);

/* ---- The discriminant (subresultant.c) ---- */

/* Sets out[0] to the absolute value of the discriminant of f, and out[1] + out[2] x to the first
   subresultant of f and f', up to sign. */
void gal_subresultants(fmpz *out, const fmpz_poly_t f, gal_ctx *ctx);

/* ---- Integers at one modulus (montes.c) ---- */

/* The algebraic integers numerator[i](b) / q^exponent[i], for a root b of a monic polynomial. */
typedef struct
{
    slong count;
    fmpz_poly_struct *numerator; /* room for as many as the degree */
    slong *exponent;
} gal_local_integers;

typedef enum
{
    GAL_MONTES_DONE,
    GAL_MONTES_SPLIT,     /* a proper divisor of q was found */
    GAL_MONTES_IMPRECISE, /* more digits are needed */
    GAL_MONTES_FAILED     /* or stopped */
} gal_montes_result;

/* With Z[b], the integers span an order that is maximal at q, if q is squarefree. The monic f is
   known modulo q^digits, and q is a prime or has no prime factor up to the degree. */
gal_montes_result gal_montes(gal_local_integers *out, fmpz_t divisor, const fmpz_poly_t f,
                             const fmpz_t q, slong digits, gal_ctx *ctx);

/* ---- A large order (order.c) ---- */

/* In the Horner basis, the k-th basis element is row k of the lower triangular numerators, over
   denominator[k]. Its last coordinate is 1 / index[k]. */
typedef struct
{
    const fmpz_poly_struct *f;
    slong n;
    fmpz_mat_t numerators;
    fmpz *denominator, *index;
    fmpz_t discriminant; /* of f, without its sign */
} gal_order;

/* The order is maximal, unless the square of a large prime hides in the discriminant. Returns false
   if the work is stopped, or once the order's discriminant is seen to exceed 2^most_bits. Always
   initialises the order. */
bool gal_order_init(gal_order *order, const fmpz_poly_t f, gal_divisors hints, double most_bits,
                    gal_ctx *ctx);
void gal_order_clear(gal_order *order);

/* Each row becomes the coefficients of a polynomial N, and the N(a) / f'(a) are a basis of the dual
   of the order. */
void gal_order_dual(fmpz_mat_t rows, const gal_order *order, gal_ctx *ctx);

/* ---- Lattices with long entries (lehmer.c) ---- */

/* Makes the rows of a regular matrix nearly orthogonal and sorts them by length, where column j
   counts 2^shift[j] times. The companion undergoes the same row operations. Both shift and
   companion may be NULL. Returns false if the work is stopped, or if rounding prevents it. */
bool gal_lehmer_reduce(fmpz_mat_t rows, const slong *shift, fmpz_mat_t companion, gal_ctx *ctx);

/* The bits of the greatest entry of row i, with the same shifts. */
slong gal_shifted_bits(const fmpz_mat_t rows, slong i, const slong *shift);

/* ---- The complex embeddings (minkowski.c) ---- */

/* The image of an element has the real plus the imaginary part of each of its conjugates, times
   2^point. So its squared length is the sum of their squared absolute values. */
typedef struct
{
    slong n, point;
    fmpz_mat_t dual;   /* the numerators of a basis of the order's dual */
    fmpz_mat_t images; /* of the basis of the order that is dual to that */
    slong *conjugate;  /* the number of each root's complex conjugate */
} gal_minkowski;

/* Both bases are nearly orthogonal. Returns false on failure, but always initialises. */
bool gal_minkowski_init(gal_minkowski *space, const gal_order *order, gal_ctx *ctx);
void gal_minkowski_clear(gal_minkowski *space);

/* The numerator over f'(a) of the element of the order with this image. */
void gal_minkowski_numerator(fmpz_poly_t out, const fmpz *image, const gal_minkowski *space);

/* ---- The choice of an element (choose.c) ---- */

/* Sets the image of a short element of full degree, if one is found. */
bool gal_choose_generator(fmpz *image, const gal_minkowski *space, gal_ctx *ctx);

#endif
