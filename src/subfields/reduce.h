/* reduce.h: the tools for small defining polynomials. They only suggest an element, whose
   polynomial is then computed exactly. */
#ifndef GAL_REDUCE_H
#define GAL_REDUCE_H

#include "subfields/search.h"

/* An order of Q[x] / (g). Its basis is the rows of the lower triangular basis / denominator
 * (order.c). */
typedef struct
{
    const fmpz_poly_struct *g;
    int m;
    fmpz_mat_t basis, inverse; /* row t of inverse is x^t in that basis */
    fmpz_t denominator, discriminant;
} gal_order;

/* The order is maximal, unless the square of a large prime hides in the discriminant. */
void gal_order_init(gal_order *order, const fmpz_poly_t g, gal_ctx *ctx);
void gal_order_clear(gal_order *order);

/* Column j holds the real plus the imaginary parts of the powers of the j-th complex root of g,
   times 2^bits. So a polynomial's row has the squared length of the sum of its squared absolute
   values at the roots (complex.c). */
void gal_power_embeddings(fmpz_mat_t out, const fmpz_poly_t g, slong bits, gal_ctx *ctx);

#endif
