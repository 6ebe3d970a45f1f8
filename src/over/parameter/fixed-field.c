/* fixed-field.c: the fixed field of a subgroup of the Galois group over Q(t) (Klueners, section 9).

   An invariant whose values at the cosets differ at one t is a primitive element. The product over
   those values lies in Z[t][x], so within its bounds it is known exactly. */
#include <math.h>

#include "over/parameter/kronecker.h"

typedef struct
{
    gal_unique_perms cosets;
    gal_program program;
    int node;
} element;

static mp_limb_t *conjugates(const element *e, int node, const gal_kronecker *k)
{
    const gal_perms *cosets = &e->cosets.rows;
    mp_limb_t *values = GAL_NEW(mp_limb_t, cosets->count * k->ring->size);
    gal_algebra algebra = gal_algebra_ring(k->ring);
    gal_circuit value;
    gal_circuit_init(&value, &e->program, &node, 1);
    for (int i = 0; i < cosets->count && !gal_stopped(k->fibre->ctx); i++)
        gal_circuit_run(values + i * k->ring->size, &value, k->root, gal_perms_at(cosets, i),
                        &algebra);
    gal_circuit_clear(&value);
    return values;
}

/* Adds a multiple of each link's invariant, transformed until the sum has all its conjugates. */
static void find_primitive(element *e, const gal_chain *chain, const gal_kronecker *trial)
{
    gal_program *program = &e->program;
    for (int i = 0, round = 0, degree = 1; i < chain->count && !gal_stopped(trial->fibre->ctx);)
    {
        int term = gal_transformed_invariant(program, &chain->link[i].invariant,
                                             trial->fibre->cover->n, i == 0 ? round : round / 4);
        if (i > 0)
            term = gal_program_node(
                program, GAL_OP_MUL, term,
                gal_program_node(program, GAL_OP_CONSTANT, round % 4 * (i + round) - 1, 0));
        int sum = gal_program_node(program, GAL_OP_ADD, e->node, term);
        mp_limb_t *values = conjugates(e, sum, trial);
        round++;
        if (gal_count_values(values, e->cosets.rows.count, trial->ring) ==
            degree * chain->link[i].cosets.count)
        {
            e->node = sum;
            degree *= chain->link[i++].cosets.count;
            round = 0;
        }
        flint_free(values);
    }
}

static gal_size resolvent_size(const element *e, const gal_cover *cover)
{
    int degree = e->cosets.rows.count;
    int ones[cover->n];
    double root_bits[cover->n];
    gal_size root = gal_root_size(cover);
    for (int x = 0; x < cover->n; x++)
    {
        ones[x] = 1;
        root_bits[x] = root.bits;
    }
    gal_circuit value;
    gal_circuit_init(&value, &e->program, &e->node, 1);
    int weight = 0;
    double bits = 0;
    gal_algebra algebra = gal_algebra_degrees();
    gal_circuit_run(&weight, &value, ones, NULL, &algebra);
    algebra = gal_algebra_bits();
    gal_circuit_run(&bits, &value, root_bits, NULL, &algebra);
    gal_circuit_clear(&value);
    return (gal_size){gal_cover_degree(cover, (slong)degree * weight),
                      degree * (bits + log2(1 + exp2(-bits))) + 1};
}

static void resolvent(gal_tpoly *out, const element *e, const gal_group *subgroup,
                      const gal_fibre *fibre)
{
    int degree = e->cosets.rows.count;
    gal_size size = resolvent_size(e, fibre->cover);
    gal_explain(fibre->ctx,
                "The values of an invariant of the subgroup are the roots of a resolvent of degree "
                "%d, with degree at most %ld in t and coefficients below 2^%ld.",
                degree, size.degree, (slong)ceil(size.bits));
    gal_kronecker k;
    if (gal_kronecker_init(&k, fibre, size))
    {
        mp_limb_t *values = conjugates(e, e->node, &k);
        int *frobenius = GAL_NEW(int, degree);
        gal_coset_action(frobenius, &e->cosets, subgroup, fibre->roots->frobenius);
        if (fibre->ctx->status == GAL_OK &&
            !gal_kronecker_product(out, values, frobenius, degree, &k))
            gal_fail(fibre->ctx, GAL_EINTERNAL,
                     "internal error: a resolvent does not lie over Z[t]");
        flint_free(frobenius);
        flint_free(values);
    }
    gal_kronecker_clear(&k);
}

static bool is_even_part(const gal_group *subgroup, const gal_cover_group *answer,
                         const gal_group *group)
{
    bool even = !answer->group.even && gal_same_order(group->log_order, subgroup->log_order + 1);
    for (int i = 0; i < subgroup->gens.count && even; i++)
        even = gal_perm_is_even(gal_perms_at(&subgroup->gens, i), subgroup->n);
    return even;
}

gal_status gal_cover_fixed_field(gal_tpoly *out, const gal_cover_group *answer,
                                 const gal_group *group, const gal_group *subgroup, gal_ctx *ctx)
{
    if (is_even_part(subgroup, answer, group))
    {
        gal_explain(ctx, "The subgroup is the even part, so the discriminant gives its field.");
        gal_tpoly_reset(out, 3);
        gal_tpoly_discriminant(out->coeff, &answer->cover->primitive, ctx);
        fmpz_poly_neg(out->coeff, out->coeff);
        fmpz_poly_one(out->coeff + 2);
        return ctx->status;
    }
    const gal_normal *normal = &answer->group.normal;
    ulong prime = answer->group.prime;
    if (prime == 0)
        prime = gal_cheap_prime(normal, &(fmpz){1}, GAL_SERIES_PRIME, ctx);
    if (ctx->status != GAL_OK)
        return ctx->status;
    gal_roots roots;
    gal_roots_init(&roots, normal->factor, normal->count, prime);
    gal_fibre fibre = {answer->cover, answer->t0, normal, &roots, ctx};
    element e = {.node = GAL_NO_NODE};
    gal_cosets(&e.cosets, &answer->group.gens, subgroup, INT32_MAX);
    gal_chain chain;
    gal_fixing_invariants(&chain, group, subgroup, e.cosets.rows.count, ctx);
    gal_kronecker trial;
    if (gal_kronecker_init(&trial, &fibre, (gal_size){0, 60}))
        find_primitive(&e, &chain, &trial);
    gal_kronecker_clear(&trial);
    gal_tpoly_reset(out, 2);
    fmpz_poly_one(out->coeff + 1);
    if (chain.count > 0 && ctx->status == GAL_OK)
        resolvent(out, &e, subgroup, &fibre);
    gal_chain_clear(&chain);
    gal_program_clear(&e.program);
    gal_unique_perms_clear(&e.cosets);
    gal_roots_clear(&roots);
    return ctx->status;
}
