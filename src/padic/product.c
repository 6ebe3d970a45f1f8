/* product.c: the polynomial with given roots in the ring, as a polynomial over Z / p^k. */
#include "padic/ring.h"
#include <flint/fmpz_vec.h>

/* The product over the Frobenius orbit of values[start], which is marked as seen. */
static bool orbit_product(fmpz_poly_t out, const mp_limb_t *values, const int *frobenius, int start,
                          bool *seen, const gal_ring *ring)
{
    slong size = ring->size;
    slong degree = 0;
    for (int i = start; !seen[i]; i = frobenius[i], degree++)
        seen[i] = true;
    gal_scratch scratch;
    mp_limb_t *term = gal_scratch_init(&scratch, (degree + 1) * size);
    mpn_zero(term, (degree + 1) * size);
    /* term + j size is the coefficient j places below the leading one. */
    for (int i = start, done = 0; done < degree; i = frobenius[i], done++)
    {
        const mp_limb_t *value = values + i * size;
        for (slong j = done; j > 0; j--)
        {
            gal_ring_mul(term, term + j * size, value, ring);
            gal_ring_sub(term + (j + 1) * size, term + (j + 1) * size, term, ring);
        }
        gal_ring_sub(term + size, term + size, value, ring);
    }
    fmpz_poly_set_coeff_ui(out, degree, 1);
    bool rational = true;
    for (slong j = 1; j <= degree && rational; j++)
        rational = gal_ring_get_integer(out->coeffs + degree - j, term + j * size, ring);
    gal_scratch_clear(&scratch);
    return rational;
}

/* Multiplies the factors into the first, in a balanced tree. */
static void tree_product(fmpz_poly_struct *factor, int count, const fmpz_t pk, gal_ctx *ctx)
{
    for (int gap = 1; gap < count; gap *= 2)
        for (int i = 0; i + gap < count && !gal_stopped(ctx); i += 2 * gap)
        {
            fmpz_poly_mul(factor + i, factor + i, factor + i + gap);
            fmpz_poly_scalar_smod_fmpz(factor + i, factor + i, pk);
            fmpz_poly_realloc(factor + i + gap, 0);
        }
}

gal_status gal_ring_product(fmpz_poly_t out, const mp_limb_t *values, const int *frobenius,
                            int count, const gal_ring *ring, gal_ctx *ctx)
{
    bool *seen = GAL_NEW(bool, count);
    fmpz_poly_struct *factor = GAL_NEW(fmpz_poly_struct, count);
    int orbits = 0;
    for (int i = 0; i < count; i++)
    {
        if (seen[i])
            continue;
        if (gal_stopped(ctx))
            break;
        fmpz_poly_init(factor + orbits);
        if (!orbit_product(factor + orbits++, values, frobenius, i, seen, ring))
            gal_fail(ctx, GAL_EINTERNAL, "Frobenius does not permute the values of a resolvent");
    }
    tree_product(factor, orbits, ring->pk, ctx);
    if (orbits > 0)
        fmpz_poly_swap(out, factor);
    else
        fmpz_poly_one(out);
    for (int i = 0; i < orbits; i++)
        fmpz_poly_clear(factor + i);
    flint_free(factor);
    flint_free(seen);
    return ctx->status;
}
