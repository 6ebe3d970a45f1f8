/* witness.c: a transformation and a precision at which the values of a witness show what they must.
 */
#include <math.h>

#include "certificate/witness.h"

/* Values that are equal under so many transformations are taken for a fault. */
#define MOST_ATTEMPTS 200

/* ---- Families ---- */

/* Sets the precision if the nodes under the witness's map are apart there. */
static gal_spacing space_nodes(gal_family_witness *family, const int *frobenius,
                               const gal_lift *lift, int n, gal_ctx *ctx)
{
    const gal_set_orbit *orbit = &family->orbit;
    gal_set_sums task = {.n = n,
                         .k = orbit->label ? 1 : orbit->sets.n,
                         .m = orbit->sets.count,
                         .sets = orbit->label ? orbit->label : orbit->sets.data,
                         .map = family->map,
                         .shift = &(fmpz){0}};
    mp_limb_t *nodes = gal_ring_set_sums(&task, lift->root, &lift->ring);
    gal_spacing spacing = gal_ring_spacing(nodes, frobenius, task.m, &lift->ring, ctx);
    flint_free(nodes);
    family->precision = lift->ring.k;
    return spacing;
}

void gal_add_family(gal_certificate *certificate, gal_set_orbit *orbit, gal_ctx *ctx)
{
    gal_roots *roots = &certificate->splitting.roots;
    certificate->family =
        GAL_RESIZE(gal_family_witness, certificate->family, certificate->families + 1);
    gal_family_witness *family = certificate->family + certificate->families++;
    *family = (gal_family_witness){.orbit = *orbit};
    fmpz_poly_init(family->map);
    int *frobenius = GAL_NEW(int, orbit->sets.count);
    if (!gal_set_orbit_action(frobenius, orbit, roots->frobenius))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the group lacks the Frobenius element");
    slong bits = gal_low_bits(0);
    for (int attempt = 0; !gal_stopped(ctx);)
    {
        const gal_lift *lift = gal_roots_lift(roots, bits, ctx);
        if (!lift)
            break;
        gal_set_sum_map(family->map, attempt, roots->n);
        gal_spacing spacing = space_nodes(family, frobenius, lift, roots->n, ctx);
        if (spacing == GAL_APART)
            break;
        if (spacing == GAL_CLOSE)
            bits *= 2;
        else if (++attempt < MOST_ATTEMPTS)
            bits = FLINT_MAX(bits, gal_low_bits(attempt));
        else
            gal_fail(ctx, GAL_EINTERNAL, "internal error: no transformation separates the sets");
    }
    flint_free(frobenius);
}

void gal_family_witness_clear(gal_family_witness *family)
{
    gal_set_orbit_clear(&family->orbit);
    fmpz_poly_clear(family->map);
}

/* ---- Invariants ---- */

/* At least log2 of the format's B. Its R is a power of two, and Fujiwara's bound is one that meets
   Cauchy's condition. */
static double bound_bits(const gal_circuit *circuit, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    slong root_bits = 0;
    for (slong i = 1; i <= n; i++)
        root_bits = FLINT_MAX(root_bits, ((slong)fmpz_bits(f->coeffs + n - i) + i - 1) / i);
    double inputs[n + 1], bits = 0;
    for (slong x = 0; x < n; x++)
        inputs[x] = (double)root_bits + 1;
    gal_algebra algebra = gal_algebra_bits();
    gal_circuit_run(&bits, circuit, inputs, NULL, &algebra);
    return bits + 1;
}

/* Returns a precision at which the values at the cosets show the claim, or 0. */
static slong show_values(const gal_circuit *circuit, const gal_perms *cosets, gal_value_claim claim,
                         int attempt, gal_splitting *s, gal_ctx *ctx)
{
    double bound = claim == GAL_SHOW_SIMPLE ? 0 : bound_bits(circuit, s->normal->product);
    const gal_lift *lift = gal_roots_lift(&s->roots, (slong)bound + gal_low_bits(attempt), ctx);
    if (!lift)
        return 0;
    const gal_ring *ring = &lift->ring;
    gal_algebra algebra = gal_algebra_ring(ring);
    mp_limb_t *first = GAL_NEW(mp_limb_t, 2 * ring->size);
    bool shown = true;
    for (int i = 0; i < cosets->count && shown; i++)
    {
        mp_limb_t *value = i == 0 ? first : first + ring->size;
        gal_circuit_run(value, circuit, lift->root, gal_perms_at(cosets, i), &algebra);
        if (claim == GAL_SHOW_SIMPLE)
            shown = i == 0 || mpn_cmp(value, first, ring->size) != 0;
        else
            shown = !gal_is_small_integer(value, ring, bound);
        shown = shown && !gal_stopped(ctx);
    }
    flint_free(first);
    return shown ? ring->k : 0;
}

/* The cosets whose conjugates of the subgroup hold the element. */
static gal_perms short_cosets(const gal_perms *cosets, const gal_group *subgroup,
                              const gal_perm *element)
{
    int n = cosets->n;
    gal_perms kept = gal_perms_empty(n);
    gal_pt inverse[n + 1], conjugate[n + 1];
    for (int i = 0; i < cosets->count; i++)
    {
        gal_perm_inverse(inverse, gal_perms_at(cosets, i), n);
        gal_perm_conjugate(conjugate, element, inverse, n);
        if (gal_group_contains(subgroup, conjugate))
            gal_perms_push(&kept, gal_perms_at(cosets, i));
    }
    return kept;
}

static void write_program(gal_program *program, const gal_circuit *circuit, int n)
{
    int variable[n + 1], node = 0;
    for (int x = 0; x < n; x++)
        variable[x] = gal_program_variable(program, x);
    gal_algebra nodes = gal_algebra_nodes(program);
    gal_circuit_run(&node, circuit, variable, NULL, &nodes);
    /* The difference from a constant is a new node, with the same stabiliser. */
    for (int c = 0; node != program->count - 1; c++)
        node = gal_program_node(program, GAL_OP_SUB, node,
                                gal_program_node(program, GAL_OP_CONSTANT, c, 0));
}

void gal_add_invariant(gal_invariant_witnesses *list, const gal_link *link,
                       const gal_group *subgroup, gal_value_claim claim, gal_splitting *s,
                       gal_ctx *ctx)
{
    int n = subgroup->n;
    list->item = GAL_RESIZE(gal_invariant_witness, list->item, list->count + 1);
    gal_invariant_witness *witness = list->item + list->count++;
    *witness = (gal_invariant_witness){0};
    gal_group_few_generators(&witness->subgroup, subgroup);
    gal_perms cosets = claim == GAL_SHOW_SIMPLE
                           ? gal_perms_copy(&link->cosets)
                           : short_cosets(&link->cosets, subgroup, s->roots.frobenius);
    for (int attempt = 0; witness->precision == 0 && !gal_stopped(ctx); attempt++)
    {
        gal_program program = {0};
        gal_circuit circuit;
        int node = gal_transformed_invariant(&program, &link->invariant, n, attempt);
        gal_circuit_init(&circuit, &program, &node, 1);
        witness->precision = show_values(&circuit, &cosets, claim, attempt, s, ctx);
        if (witness->precision > 0)
            write_program(&witness->program, &circuit, n);
        else if (attempt == MOST_ATTEMPTS)
            gal_fail(ctx, GAL_EINTERNAL, "internal error: the roots contradict the proved group");
        gal_circuit_clear(&circuit);
        gal_program_clear(&program);
    }
    gal_perms_clear(&cosets);
}

void gal_invariant_witnesses_clear(gal_invariant_witnesses *list)
{
    for (int i = 0; i < list->count; i++)
    {
        gal_perms_clear(&list->item[i].subgroup);
        gal_program_clear(&list->item[i].program);
    }
    flint_free(list->item);
}

/* ---- Cycle types ---- */

void gal_add_type(gal_certificate *certificate, const gal_type_witness *type)
{
    for (int i = 0; i < certificate->types; i++)
    {
        const gal_type_witness *old = certificate->type + i;
        if (old->prime == type->prime && old->first == type->first && old->roots == type->roots &&
            fmpz_equal(&old->order, &type->order))
            return;
    }
    certificate->type = GAL_RESIZE(gal_type_witness, certificate->type, certificate->types + 1);
    gal_type_witness *copy = certificate->type + certificate->types++;
    *copy = *type;
    fmpz_init_set(&copy->order, &type->order);
}
