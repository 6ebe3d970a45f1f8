/* fixed-field.c: the fixed field of a subgroup H of the Galois group.

   An invariant of H whose values at the cosets are distinct is a primitive element. Its minimal
   polynomial is the product over those values, known exactly once p^k exceeds twice its bound. */
#include <math.h>

#include "fields/splitting-roots.h"

#define TRIAL_BITS 60
#define GENERIC_MULTIPLIER 1234567891

/* A primitive element in the making. */
typedef struct
{
    gal_splitting *s;
    gal_ctx *ctx;
    gal_unique_perms cosets;
    gal_program program;
    int node;
    const gal_lift *trial;
    mp_limb_t *values; /* of node at the cosets, to the trial precision */
    int distinct;      /* the number of its conjugates */
} element;

static mp_limb_t *evaluate(const element *e, int node, const gal_lift *lift)
{
    slong size = lift->ring.size;
    mp_limb_t *values = GAL_NEW(mp_limb_t, e->cosets.rows.count * size);
    gal_circuit circuit;
    gal_circuit_init(&circuit, &e->program, &node, 1);
    gal_algebra ring = gal_algebra_ring(&lift->ring);
    for (int i = 0; i < e->cosets.rows.count && (i % 16 > 0 || !gal_stopped(e->ctx)); i++)
        gal_circuit_run(values + i * size, &circuit, lift->root, gal_perms_at(&e->cosets.rows, i),
                        &ring);
    gal_circuit_clear(&circuit);
    return values;
}

/* Sets sums to the values plus a multiple of the terms. Returns whether as many as wanted differ;
   no more can. */
static bool separates(mp_limb_t *sums, const element *e, const mp_limb_t *terms, int multiplier,
                      int wanted)
{
    const gal_ring *ring = &e->trial->ring;
    gal_rowset seen = gal_rowset_empty(4);
    mp_limb_t *factor = GAL_NEW(mp_limb_t, ring->size);
    gal_ring_set_si(factor, multiplier, ring);
    for (slong at = 0; at < e->cosets.rows.count * ring->size; at += ring->size)
    {
        gal_ring_mul(sums + at, terms + at, factor, ring);
        gal_ring_add(sums + at, sums + at, e->values + at, ring);
        uint64_t hash = 0;
        for (slong i = 0; i < ring->size; i++)
            hash = gal_mix(hash + sums[at + i]);
        gal_hash_add(&seen, hash);
    }
    if (seen.rows.count > wanted)
        gal_fail(e->ctx, GAL_EINTERNAL, "internal error: an invariant has too many values");
    bool all = seen.rows.count == wanted;
    flint_free(factor);
    gal_rowset_clear(&seen);
    return all;
}

/* Adds the least multiple of the term that leaves no coincidence, if any does. */
static bool add_term(element *e, int term, int wanted)
{
    mp_limb_t *terms = evaluate(e, term, e->trial);
    mp_limb_t *sums = GAL_NEW(mp_limb_t, e->cosets.rows.count * e->trial->ring.size);
    bool possible = !gal_stopped(e->ctx) && separates(sums, e, terms, GENERIC_MULTIPLIER, wanted);
    int multiplier = 1;
    while (possible && !separates(sums, e, terms, multiplier, wanted) && !gal_stopped(e->ctx))
        multiplier = multiplier > 0 ? -multiplier : 1 - multiplier;
    if (possible)
    {
        gal_program *program = &e->program;
        if (multiplier != 1)
            term = gal_program_node(program, GAL_OP_MUL, term,
                                    gal_program_node(program, GAL_OP_CONSTANT, multiplier, 0));
        e->node = gal_program_node(program, GAL_OP_ADD, e->node, term);
        e->distinct = wanted;
        mpn_copyi(e->values, sums, e->cosets.rows.count * e->trial->ring.size);
    }
    flint_free(terms);
    flint_free(sums);
    return possible;
}

/* An invariant of high degree may vanish to the trial precision by its many factors p. */
static void raise_trial(element *e)
{
    const gal_lift *lift =
        gal_roots_lift(&e->s->roots, 2 * (slong)fmpz_bits(e->trial->ring.pk), e->ctx);
    if (!lift)
        return;
    e->trial = lift;
    flint_free(e->values);
    e->values = e->node == GAL_NO_NODE ? GAL_NEW(mp_limb_t, e->cosets.rows.count * lift->ring.size)
                                       : evaluate(e, e->node, lift);
}

/* The coefficients are at most (1 + B)^degree, if B bounds the values. */
static void minimal_polynomial(fmpz_poly_t out, const element *e, const gal_group *subgroup)
{
    int degree = e->cosets.rows.count;
    gal_circuit circuit;
    gal_circuit_init(&circuit, &e->program, &e->node, 1);
    double bits = gal_value_bits(&circuit, e->s);
    gal_circuit_clear(&circuit);
    bits = degree * (bits + log2(1 + exp2(-bits))) + 3;
    gal_explain(e->ctx,
                "The values of an invariant of the subgroup are the roots of a resolvent of degree "
                "%d, which %ld bits determine.",
                degree, (slong)bits);
    const gal_base_ring *base = e->s->base;
    e->s->field_bits = bits;
    bits = base ? base->precision(base->self, bits + 2) + 1 : bits;
    const gal_lift *lift = e->s->lift = gal_roots_lift(&e->s->roots, (slong)bits, e->ctx);
    if (!lift)
        return;
    mp_limb_t *values = evaluate(e, e->node, lift);
    int *frobenius = GAL_NEW(int, degree);
    gal_coset_action(frobenius, &e->cosets, subgroup, e->s->roots.frobenius);
    if (e->ctx->status == GAL_OK)
        gal_ring_product(out, values, frobenius, degree, &lift->ring, e->ctx);
    flint_free(frobenius);
    flint_free(values);
}

/* ---- Signs ---- */

/* Independent signs of a group: on the roots of polynomials, with a row of values for each. */
typedef struct
{
    fmpz_poly_struct *polynomial;
    gal_vectors odd;
} signs;

static void add_sign(signs *known, const gal_perms *action, const fmpz_poly_t g)
{
    gal_pt relation[known->odd.count + 1];
    fmpz_poly_set(known->polynomial + known->odd.count, g);
    gal_pt *odd = gal_vectors_push(&known->odd, NULL);
    for (int i = 0; i < action->count; i++)
        odd[i] = !gal_perm_is_even(gal_perms_at(action, i), action->n);
    known->odd.count -= gal_dependency(relation, &known->odd);
}

/* The pairs of roots of an even or reciprocal f are blocks, so they are known if no others are. */
static void add_sign_on_pairs(signs *known, const gal_perms *action, const fmpz_poly_t f)
{
    int n = action->n, systems = 0, partner = 0;
    gal_pt pairs[n + 1];
    fmpz_poly_t g;
    fmpz_poly_init(g);
    bool halves = gal_halve_degree(g, f);
    for (int x = 1; x < n && halves && systems < 2; x++)
        if (2 * gal_block_closure(pairs, action, NULL, 0, x) == n)
        {
            systems++;
            partner = x;
        }
    if (systems == 1)
    {
        gal_perms on_pairs;
        gal_block_closure(pairs, action, NULL, 0, partner);
        gal_block_action(&on_pairs, action, pairs);
        add_sign(known, &on_pairs, g);
        gal_perms_clear(&on_pairs);
    }
    fmpz_poly_clear(g);
}

static void add_signs_of_factors(signs *known, const gal_splitting *s)
{
    const gal_perms *gens = &s->group.gens;
    for (int k = 0, first = 0; k < s->normal->count; k++)
    {
        const fmpz_poly_struct *f = s->normal->original + k;
        gal_perms action = gal_perms_empty((int)fmpz_poly_degree(f));
        for (int i = 0; i < gens->count; i++)
        {
            gal_perm *own = gal_perms_push(&action, NULL);
            for (int x = 0; x < action.n; x++)
                own[x] = (gal_pt)(gal_perms_at(gens, i)[first + x] - first);
        }
        add_sign(known, &action, f);
        add_sign_on_pairs(known, &action, f);
        first += action.n;
        gal_perms_clear(&action);
    }
}

/* If the subgroup is the kernel of a product of those signs, sets out to x^2 minus the product of
   their discriminants. */
static bool by_discriminants(fmpz_poly_t out, const gal_splitting *s, const gal_group *subgroup)
{
    if (s->base || !gal_same_order(s->group.log_order, subgroup->log_order + 1))
        return false;
    const gal_perms *gens = &s->group.gens;
    int most = 2 * s->normal->count;
    signs known = {gal_polys_new(most), gal_vectors_empty(gens->count)};
    add_signs_of_factors(&known, s);
    gal_pt relation[most + 1];
    gal_pt *outside = gal_vectors_push(&known.odd, NULL);
    for (int i = 0; i < gens->count; i++)
        outside[i] = !gal_group_contains(subgroup, gal_perms_at(gens, i));
    bool found = gal_dependency(relation, &known.odd);
    fmpz_t discriminant;
    fmpz_init(discriminant);
    fmpz_poly_set_si(out, -1);
    for (int k = 0; found && k < known.odd.count - 1; k++)
        if (relation[k])
        {
            gal_discriminant_class(discriminant, known.polynomial + k);
            fmpz_poly_scalar_mul_fmpz(out, out, discriminant);
        }
    fmpz_poly_set_coeff_ui(out, 2, 1);
    fmpz_clear(discriminant);
    gal_vectors_clear(&known.odd);
    gal_polys_free(known.polynomial, most);
    return found;
}

/* ---- The field ---- */

gal_status gal_fixed_field(fmpz_poly_t out, gal_splitting *s, const gal_group *subgroup,
                           gal_ctx *ctx)
{
    if (by_discriminants(out, s, subgroup))
    {
        gal_explain(ctx,
                    "The subgroup is the kernel of a sign, so a discriminant gives its field.");
        return ctx->status;
    }
    element e = {s, ctx, .node = GAL_NO_NODE, .distinct = 1};
    e.trial = gal_roots_lift(&s->roots, TRIAL_BITS, ctx);
    if (!e.trial)
        return ctx->status;
    gal_perms gens;
    gal_group_few_generators(&gens, &s->group);
    gal_cosets(&e.cosets, &gens, subgroup, INT32_MAX);
    e.values = GAL_NEW(mp_limb_t, e.cosets.rows.count * e.trial->ring.size);
    gal_chain chain;
    gal_fixing_invariants(&chain, &s->group, subgroup, e.cosets.rows.count, ctx);
    for (int i = 0, attempt = 0; i < chain.count && !gal_stopped(ctx);)
    {
        const gal_link *link = chain.link + i;
        int term = gal_transformed_invariant(&e.program, &link->invariant, s->group.n, attempt++);
        if (add_term(&e, term, e.distinct * link->cosets.count))
        {
            i++;
            attempt = 0;
        }
        else if (attempt % 8 == 0)
            raise_trial(&e);
    }
    fmpz_poly_zero(out);
    fmpz_poly_set_coeff_ui(out, 1, 1);
    if (chain.count > 0 && ctx->status == GAL_OK)
        minimal_polynomial(out, &e, subgroup);
    gal_chain_clear(&chain);
    flint_free(e.values);
    gal_program_clear(&e.program);
    gal_unique_perms_clear(&e.cosets);
    gal_perms_clear(&gens);
    return ctx->status;
}
