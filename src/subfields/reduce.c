/* reduce.c: small defining polynomials. */
#include "subfields/search.h"

void gal_reduce_polynomial(fmpz_poly_t g, fmpq_poly_t root, gal_ctx *ctx)
{
    (void)g;
    (void)root;
    gal_fail(ctx, GAL_ELIMIT, "reduced polynomials are not implemented");
}
