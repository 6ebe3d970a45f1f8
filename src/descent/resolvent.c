/* resolvent.c: exact resolvents, and the orbits of the Galois group from their factors. */
#include "descent/integers.h"
#include <flint/fmpz_poly_factor.h>

static bool outputs_differ(gal_evaluation *e)
{
    if (!gal_evaluation_lift(e, GAL_LOW_BITS))
        return true;
    const mp_limb_t *value = gal_evaluate(e, NULL);
    gal_rowset seen = gal_rowset_empty(4);
    for (int i = 0; i < e->circuit->outputs; i++)
    {
        uint64_t hash = 0;
        for (slong j = 0; j < e->lift->ring.size; j++)
            hash = gal_mix(hash + *value++);
        gal_hash_add(&seen, hash);
    }
    bool differ = seen.rows.count == e->circuit->outputs;
    gal_rowset_clear(&seen);
    return differ;
}

void gal_resolvent(fmpz_poly_t resolvent, gal_evaluation *e, gal_integers *z,
                   const gal_circuit *circuit)
{
    const gal_tower *tower = &z->descent.tower;
    gal_ctx *ctx = z->descent.ctx;
    for (int attempt = 0;; attempt++)
    {
        gal_evaluation_init(e, z, circuit, NULL, attempt);
        if (outputs_differ(e))
            break;
        gal_evaluation_clear(e);
    }
    int *frobenius = GAL_NEW(int, circuit->outputs);
    if (!gal_permute_outputs(frobenius, circuit, NULL, tower->passengers.data, tower->n))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: Frobenius does not permute a resolvent");
    else if (gal_evaluation_lift(e, gal_resolvent_bits(circuit->outputs, e->bits)))
        gal_ring_product(resolvent, gal_evaluate(e, NULL), frobenius, circuit->outputs,
                         &e->lift->ring, ctx);
    flint_free(frobenius);
}

/* Each value is a root of exactly one factor. Returns false if the precision leaves a choice. */
static bool assign_factors(int *colour, gal_evaluation *e, const fmpz_poly_factor_t factors)
{
    const gal_ring *ring = &e->lift->ring;
    const mp_limb_t *values = gal_evaluate(e, NULL);
    mp_limb_t *image = GAL_NEW(mp_limb_t, ring->size);
    fmpz_poly_t reduced;
    fmpz_poly_init(reduced);
    slong largest = 0;
    for (slong j = 1; j < factors->num; j++)
        if (factors->p[j].length > factors->p[largest].length)
            largest = j;
    for (int i = 0; i < e->circuit->outputs; i++)
        colour[i] = (int)largest;
    bool clear = true;
    for (slong j = 0; j < factors->num && clear; j++)
    {
        if (j == largest)
            continue;
        slong roots = 0;
        fmpz_poly_scalar_mod_fmpz(reduced, factors->p + j, ring->pk);
        for (int i = 0; i < e->circuit->outputs; i++)
        {
            gal_ring_evaluate(image, reduced, values + i * ring->size, ring);
            if (mpn_zero_p(image, ring->size))
            {
                colour[i] = (int)j;
                roots++;
            }
        }
        clear = roots == fmpz_poly_degree(factors->p + j);
    }
    fmpz_poly_clear(reduced);
    flint_free(image);
    return clear;
}

int gal_integers_split_orbit(void *self, int *colour, const gal_rowset *sets)
{
    gal_integers *z = self;
    gal_ctx *ctx = z->descent.ctx;
    int n = z->descent.tower.n;
    gal_program program = {0};
    int variable[n + 1];
    for (int x = 0; x < n; x++)
        variable[x] = gal_program_variable(&program, x);
    int *node = GAL_NEW(int, sets->rows.count);
    for (int i = 0; i < sets->rows.count; i++)
        node[i] = gal_program_fold(&program, GAL_OP_ADD, variable, gal_perms_at(&sets->rows, i),
                                   sets->rows.n);
    gal_circuit sums;
    gal_circuit_init(&sums, &program, node, sets->rows.count);

    fmpz_poly_t resolvent;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(resolvent);
    fmpz_poly_factor_init(factors);
    gal_evaluation e;
    gal_resolvent(resolvent, &e, z, &sums);
    if (ctx->progress && sums.outputs > 1000)
        ctx->progress(ctx->user, "factoring a resolvent");
    if (!gal_stopped(ctx))
        fmpz_poly_factor(factors, resolvent);
    int orbits = (int)factors->num;
    for (slong bits = 100; orbits > 1 && gal_evaluation_lift(&e, (double)bits); bits *= 2)
        if (assign_factors(colour, &e, factors))
            break;
    gal_explain(ctx, "  it has %d irreducible factors over Z", orbits);

    gal_evaluation_clear(&e);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(resolvent);
    gal_circuit_clear(&sums);
    flint_free(node);
    gal_program_clear(&program);
    return orbits;
}
