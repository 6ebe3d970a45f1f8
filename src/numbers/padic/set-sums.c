/* set-sums.c: the nodes and the factors from which an auxiliary field is rounded. */
#include "numbers/padic/padic.h"

void gal_set_sum_map(fmpz_poly_t map, int attempt, int n)
{
    uint64_t state = (uint64_t)attempt;
    int degree = FLINT_MIN(attempt + 1, n);
    fmpz_poly_zero(map);
    fmpz_poly_set_coeff_ui(map, degree, 1);
    for (int i = 1; i < degree; i++)
        fmpz_poly_set_coeff_si(map, i, gal_random_below(&state, 2 * attempt + 1) - attempt);
}

mp_limb_t *gal_ring_set_sums(const gal_set_sums *task, const mp_limb_t *roots, const gal_ring *ring)
{
    slong size = ring->size;
    mp_limb_t *values = GAL_NEW(mp_limb_t, task->n * size);
    mp_limb_t *sums = GAL_NEW(mp_limb_t, task->m * size);
    for (slong x = 0; x < task->n; x++)
        gal_ring_evaluate(values + x * size, task->map, roots + x * size, ring);
    for (slong j = 0; j < task->m; j++)
    {
        mp_limb_t *sum = sums + j * size;
        gal_ring_set_fmpz(sum, task->shift, ring);
        for (int i = 0; i < task->k; i++)
            gal_ring_add(sum, sum, values + task->sets[j * task->k + i] * size, ring);
    }
    flint_free(values);
    return sums;
}

/* Frobenius keeps valuations, so the least value of each of its orbits stands for all. */
gal_spacing gal_ring_spacing(const mp_limb_t *values, const int *frobenius, int count,
                             const gal_ring *ring, gal_ctx *ctx)
{
    slong size = ring->size;
    mp_limb_t *product = GAL_NEW(mp_limb_t, 2 * size);
    mp_limb_t *difference = product + size;
    gal_spacing result = GAL_APART;
    for (int i = 0; i < count && result != GAL_EQUAL; i++)
    {
        int j = frobenius[i];
        while (j > i)
            j = frobenius[j];
        if (j < i || gal_stopped(ctx))
            continue;
        gal_ring_set_si(product, 1, ring);
        for (j = 0; j < count && result != GAL_EQUAL; j++)
        {
            gal_ring_sub(difference, values + i * size, values + j * size, ring);
            if (!mpn_zero_p(difference, size))
                gal_ring_mul(product, product, difference, ring);
            else if (j != i)
                result = GAL_EQUAL;
        }
        if (result == GAL_APART && mpn_zero_p(product, size))
            result = GAL_CLOSE;
    }
    flint_free(product);
    return result;
}

void gal_ring_expand(mp_limb_t *out, const mp_limb_t *roots, const gal_pt *set, int count,
                     const gal_ring *ring, gal_ctx *ctx)
{
    slong size = ring->size;
    mp_limb_t *term = GAL_NEW(mp_limb_t, size);
    mpn_zero(out, (count + 1) * size);
    gal_ring_set_si(out, 1, ring);
    for (int i = 0; i < count && !gal_stopped(ctx); i++)
        for (slong j = i; j >= 0; j--)
        {
            gal_ring_mul(term, out + j * size, roots + set[i] * size, ring);
            gal_ring_sub(out + (j + 1) * size, out + (j + 1) * size, term, ring);
        }
    flint_free(term);
}
