/* from-roots.c: the polynomial with given roots in the ring, as a polynomial over Z / p^k. */
#include "numbers/padic/ring.h"
#include <flint/fmpz_vec.h>

/* What the products over long orbits share. */
typedef struct
{
    gal_ring base;      /* Z / p^k; it borrows from the ring */
    fmpz *trace;        /* of 1, y, ..., y^(d-1) */
    mp_limb_t *divisor; /* -1 / j at place j, for j up to d */
} trace_data;

void gal_ring_average(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring)
{
    fmpz *trace = gal_ring_power_traces(ring->d, ring);
    fmpz_poly_t poly;
    fmpz_t sum;
    fmpz_poly_init(poly);
    fmpz_init(sum);
    gal_ring_get_poly(poly, a, ring);
    _fmpz_vec_dot(sum, trace, poly->coeffs, poly->length);
    fmpz_invmod(trace, trace, ring->pk);
    fmpz_mul(sum, sum, trace);
    gal_ring_set_fmpz(out, sum, ring);
    fmpz_clear(sum);
    fmpz_poly_clear(poly);
    _fmpz_vec_clear(trace, ring->d);
}

static void trace_data_init(trace_data *data, const gal_ring *ring)
{
    slong d = ring->d;
    data->base = *ring;
    data->base.d = 1;
    data->base.size = ring->limbs;
    gal_ring_choose_mul(&data->base);
    data->trace = gal_ring_power_traces(ring->d, ring);
    data->divisor = GAL_NEW(mp_limb_t, (d + 1) * ring->limbs);
    fmpz_t inverse;
    fmpz_init(inverse);
    for (slong j = 1; j <= d; j++)
    {
        fmpz_set_si(inverse, -j);
        fmpz_invmod(inverse, inverse, ring->pk);
        gal_ring_set_fmpz(data->divisor + j * ring->limbs, inverse, &data->base);
    }
    fmpz_clear(inverse);
}

/* For an orbit of length d < p, the power sums are traces of the powers of one value, and Newton's
   identities give the product. Returns false unless the first is the sum over the orbit. */
static bool orbit_by_traces(fmpz_poly_t out, const mp_limb_t *values, const int *frobenius,
                            int start, const trace_data *data, const gal_ring *ring)
{
    const gal_ring *base = &data->base;
    slong d = ring->d;
    slong limbs = ring->limbs;
    const mp_limb_t *value = values + start * ring->size;
    gal_scratch scratch;
    mp_limb_t *power = gal_scratch_init(&scratch, 3 * ring->size + 2 * limbs);
    mp_limb_t *sum = power + ring->size; /* the power sums, from the first */
    mp_limb_t *c = sum + ring->size;     /* the coefficients, from the one below the leading one */
    mp_limb_t *term = c + ring->size;
    fmpz_poly_set_coeff_ui(out, d, 1);
    mpn_copyi(power, value, ring->size);
    for (slong j = 0; j < d; j++)
    {
        if (j > 0)
            gal_ring_mul(power, power, value, ring);
        gal_ring_combine(sum + j * limbs, data->trace, d, power, base);
        mp_limb_t *next = c + j * limbs;
        mpn_copyi(next, sum + j * limbs, limbs);
        for (slong i = 0; i < j; i++)
        {
            gal_ring_mul(term, c + i * limbs, sum + (j - 1 - i) * limbs, base);
            gal_ring_add(next, next, term, base);
        }
        gal_ring_mul(next, next, data->divisor + (j + 1) * limbs, base);
        gal_ring_get_integer(out->coeffs + d - 1 - j, next, base);
    }
    mpn_zero(power, ring->size);
    mpn_copyi(power, sum, limbs);
    for (int i = start, done = 0; done < d; i = frobenius[i], done++)
        gal_ring_sub(power, power, values + i * ring->size, ring);
    bool agrees = mpn_zero_p(power, ring->size);
    gal_scratch_clear(&scratch);
    return agrees;
}

/* The product over the orbit of values[start]. Returns false unless it lies over Z / p^k. */
static bool orbit_product(fmpz_poly_t out, const mp_limb_t *values, const int *frobenius, int start,
                          slong degree, const gal_ring *ring)
{
    slong size = ring->size;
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
static void tree_product(fmpz_poly_struct *factor, int count, const gal_ring *ring, gal_ctx *ctx)
{
    for (int gap = 1; gap < count; gap *= 2)
        for (int i = 0; i + gap < count && !gal_stopped(ctx); i += 2 * gap)
        {
            gal_poly_mul(factor + i, factor + i, factor + i + gap);
            gal_ring_shorten(factor + i, ring);
            fmpz_poly_realloc(factor + i + gap, 0);
        }
}

gal_status gal_ring_product(fmpz_poly_t out, const mp_limb_t *values, const int *frobenius,
                            int count, const gal_ring *ring, gal_ctx *ctx)
{
    bool *seen = GAL_NEW(bool, count);
    fmpz_poly_struct *factor = GAL_NEW(fmpz_poly_struct, count);
    trace_data data = {0};
    bool by_traces =
        ring->d >= 5 && (ulong)ring->d < ring->p && count >= FLINT_MIN(2 * ring->d, 10);
    if (by_traces)
        trace_data_init(&data, ring);
    int orbits = 0;
    for (int i = 0; i < count; i++)
    {
        if (seen[i])
            continue;
        if (gal_stopped(ctx))
            break;
        slong degree = 0;
        for (int j = i; !seen[j]; j = frobenius[j], degree++)
            seen[j] = true;
        fmpz_poly_struct *next = factor + orbits++;
        fmpz_poly_init(next);
        if (by_traces && degree == ring->d
                ? !orbit_by_traces(next, values, frobenius, i, &data, ring)
                : !orbit_product(next, values, frobenius, i, degree, ring))
            gal_fail(ctx, GAL_EINTERNAL, "Frobenius does not permute the values of a resolvent");
    }
    if (by_traces)
    {
        _fmpz_vec_clear(data.trace, ring->d);
        flint_free(data.divisor);
    }
    tree_product(factor, orbits, ring, ctx);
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

void gal_root_quotient(mp_limb_t *out, const fmpz_poly_t f, const mp_limb_t *root,
                       const gal_ring *ring)
{
    slong size = ring->size;
    mp_limb_t *term = GAL_NEW(mp_limb_t, size);
    for (slong j = f->length - 2; j >= 0; j--)
    {
        gal_ring_set_fmpz(out + j * size, f->coeffs + j + 1, ring);
        gal_ring_add(out + j * size, out + j * size, term, ring);
        gal_ring_mul(term, out + j * size, root, ring);
    }
    flint_free(term);
}
