/* roots.c: a Galois group with its numbered p-adic roots. */
#include "fields/roots.h"

/* The stabiliser chain of a larger group would take too much memory. */
#define MOST_ORDER_BITS 2100

gal_status gal_splitting_init(gal_splitting *s, const gal_answer *answer, const fmpz_poly_t f,
                              gal_ctx *ctx)
{
    if (fmpz_bits(answer->order) > MOST_ORDER_BITS)
        return gal_fail(ctx, GAL_ELIMIT, "the order of the group exceeds 2^%d", MOST_ORDER_BITS);
    ulong prime = answer->prime;
    if (prime == 0)
    {
        gal_text *explain = ctx->explain;
        gal_answer start;
        gal_answer_init(&start);
        ctx->explain = NULL;
        gal_starting_group(&start, f, ctx);
        ctx->explain = explain;
        prime = start.prime;
        gal_answer_clear(&start);
    }
    if (ctx->status != GAL_OK)
        return ctx->status;
    s->normal = &answer->normal;
    s->root_bits = gal_root_bits(s->normal->product);
    gal_group_generate(&s->group, &answer->gens, NULL, answer->order);
    gal_roots_init(&s->roots, s->normal->factor, s->normal->count, prime);
    return GAL_OK;
}

void gal_splitting_clear(gal_splitting *s)
{
    gal_group_clear(&s->group);
    gal_roots_clear(&s->roots);
}

mp_limb_t *gal_input_roots(const gal_normal *normal, const gal_lift *lift, int n)
{
    slong size = lift->ring.size;
    mp_limb_t *roots = GAL_NEW(mp_limb_t, n * size);
    fmpz_poly_t line;
    fmpz_poly_init(line);
    fmpz_poly_set_fmpz(line, normal->shift);
    fmpz_poly_set_coeff_fmpz(line, 1, normal->stretch);
    for (slong i = 0; i < n; i++)
        gal_ring_evaluate(roots + i * size, line, lift->root + i * size, &lift->ring);
    fmpz_poly_clear(line);
    return roots;
}

mp_limb_t *gal_root_quotients(const fmpz_poly_t f, const gal_lift *lift, gal_ctx *ctx)
{
    const gal_ring *ring = &lift->ring;
    slong size = ring->size, n = fmpz_poly_degree(f);
    mp_limb_t *rows = GAL_NEW(mp_limb_t, (n * n + 1) * size);
    mp_limb_t *coefficient = rows + n * n * size;
    for (slong j = n - 1; j >= 0 && !gal_stopped(ctx); j--)
    {
        gal_ring_set_fmpz(coefficient, f->coeffs + j + 1, ring);
        for (slong i = 0; i < n; i++)
        {
            mp_limb_t *q = rows + (i * n + j) * size;
            if (j < n - 1)
                gal_ring_mul(q, q + size, lift->root + i * size, ring);
            gal_ring_add(q, q, coefficient, ring);
        }
    }
    return rows;
}

double gal_value_bits(const gal_circuit *circuit, const gal_splitting *s)
{
    double inputs[s->group.n], bits = 0;
    for (int x = 0; x < s->group.n; x++)
        inputs[x] = s->root_bits;
    gal_algebra algebra = gal_algebra_bits();
    gal_circuit_run(&bits, circuit, inputs, NULL, &algebra);
    return bits;
}
