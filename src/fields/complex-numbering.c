/* complex-numbering.c: the order of the complex roots on which the Galois group G acts as on the
   p-adic ones.

   The order is right up to a group K that holds G. The orbits of G on pairs, and then some short
   orbits on larger sets, are carried to the complex roots, and K is their automorphism group. From
   there down to G, each step is Stauduhar's: an invariant has a known integer value, and the error
   bounds exclude that value at every coset but one. */
#include "fields/splitting-roots.h"

#define FEW_COSETS 2000 /* a step with more is first tried by an orbit on sets */
#define MOST_COSETS 100000
#define LONG_BITS 20000 /* of a polynomial whose roots are slow to find from one circle */

/* ---- Orbits on points and pairs ---- */

typedef struct
{
    int n;
    gal_multisets pairs; /* a point is a pair with itself */
    int *colour;         /* by pair: its orbit */
    int colours;
} colouring;

static void colouring_init(colouring *c, const gal_group *group)
{
    int n = group->n;
    *c = (colouring){.n = n, .colour = GAL_NEW(int, (size_t)n *(size_t)n)};
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    gal_unique_multisets pairs = gal_unique_multisets_empty(2);
    for (int a = 0, next = 0; a < n; a++)
        for (int b = a; b < n; b++)
        {
            gal_multiset pair[2] = {(gal_pt)a, (gal_pt)b};
            if (gal_unique_multisets_find(&pairs, pair) >= 0)
                continue;
            gal_tuple_orbit(&pairs, &gens, pair, n * n);
            while (next < pairs.rows.count)
                c->colour[next++] = c->colours;
            c->colours++;
        }
    c->pairs = gal_multisets_copy(&pairs.rows);
    gal_unique_multisets_clear(&pairs);
    gal_perms_clear(&gens);
}

static void colouring_clear(colouring *c)
{
    gal_multisets_clear(&c->pairs);
    flint_free(c->colour);
}

static bool is_uniform(const colouring *c)
{
    return c->colours == 2 && c->n > 2;
}

static void find_automorphisms(gal_group *group, const colouring *c)
{
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    if (is_uniform(c))
    {
        gal_giant_generators(&gens, c->n, false);
        fmpz_fac_ui(order, (ulong)c->n);
    }
    else
        gal_set_system_automorphisms(&gens, order, c->n, &c->pairs, c->colour);
    gal_group_generate(group, &gens, NULL, order);
    gal_perms_clear(&gens);
    fmpz_clear(order);
}

static void permute(gal_discs *discs, const gal_pt *g)
{
    gal_ball *root = GAL_NEW(gal_ball, discs->n);
    for (int x = 0; x < discs->n; x++)
        root[x] = discs->root[g[x]];
    flint_free(discs->root);
    discs->root = root;
}

/* Both colourings side by side are two connected graphs, which an automorphism exchanges. */
static void match_colourings(gal_discs *discs, const colouring *c, const int *colour, gal_ctx *ctx)
{
    int n = c->n, count = c->pairs.count;
    gal_multisets sets = gal_multisets_copy(&c->pairs);
    gal_multisets_append(&sets, &c->pairs);
    gal_perms gens;
    for (int at = count * sets.n; at < sets.count * sets.n; at++)
        sets.data[at] = (gal_pt)(sets.data[at] + n);
    fmpz_t order;
    fmpz_init(order);
    gal_set_system_automorphisms(&gens, order, 2 * n, &sets, colour);
    int i = 0;
    while (i < gens.count && gal_perms_at(&gens, i)[n] >= n)
        i++;
    gal_pt exchange[2 * n];
    if (i < gens.count)
    {
        gal_perm_inverse(exchange, gal_perms_at(&gens, i), 2 * n);
        for (int x = 0; x < n; x++)
            exchange[x] = (gal_pt)(exchange[x] - n);
        permute(discs, exchange);
    }
    else
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the complex roots have other orbits");
    fmpz_clear(order);
    gal_perms_clear(&gens);
    gal_multisets_clear(&sets);
}

static void follow_pairs(gal_discs *discs, const colouring *c, gal_splitting *s, gal_ctx *ctx)
{
    size_t count = (size_t)c->pairs.count;
    int *colour = GAL_NEW(int, 2 * count);
    memcpy(colour, c->colour, count * sizeof *colour);
    if (gal_discs_colour_pairs(colour + count, discs, &c->pairs, colour, c->colours, s, ctx) ==
        GAL_OK)
        match_colourings(discs, c, colour, ctx);
    flint_free(colour);
}

/* ---- Orbits on larger sets ---- */

/* Replaces K by the stabiliser of the family, and clears that. */
static void follow_family(gal_discs *discs, gal_group *over, gal_multisets *family,
                          gal_splitting *s, gal_ctx *ctx)
{
    gal_set_matcher matcher;
    gal_set_matcher_init(&matcher, family, over->n);
    gal_perm map[over->n], element[over->n];
    if (gal_discs_find_sets(map, discs, &matcher, over, s, ctx) == GAL_OK)
    {
        gal_group meet;
        if (gal_coset_intersection(&meet, element, over, &matcher.automorphisms, map, ctx))
            permute(discs, element);
        else
            gal_fail(ctx, GAL_EINTERNAL, "internal error: the complex sets contradict the pairs");
        gal_group_clear(over);
        *over = meet;
    }
    gal_set_matcher_clear(&matcher);
    gal_multisets_clear(family);
}

/* ---- Stauduhar's step ---- */

#define AMBIGUOUS (-1)
#define IMPRECISE (-2)

/* The only coset at which the invariant may take the value. */
static int find_coset(gal_discs *discs, const gal_circuit *invariant, const gal_perms *cosets,
                      const fmpz_t value, gal_ctx *ctx)
{
    gal_algebra algebra = gal_algebra_balls(&discs->point);
    gal_ball *exact = GAL_NEW(gal_ball, 2), *image = exact + 1;
    gal_ball_set_fmpz(exact, value, discs->point);
    int found = 0, count = 0;
    bool precise = true;
    for (int i = 0; i < cosets->count && count < 2 && !gal_stopped(ctx); i++)
    {
        gal_circuit_run(image, invariant, discs->root, gal_perms_at(cosets, i), &algebra);
        if (!gal_balls_overlap(image, exact))
            continue;
        precise &= (slong)fmpz_bits(&image->radius) < discs->point - 20;
        found = i;
        count++;
    }
    if (count == 0)
        gal_fail(ctx, GAL_EINTERNAL,
                 "internal error: no order of the complex roots fits the group");
    gal_balls_free(exact, 2);
    return count < 2 ? found : precise ? AMBIGUOUS : IMPRECISE;
}

static int try_invariant(gal_discs *discs, const gal_circuit *invariant, const gal_perms *cosets,
                         gal_splitting *s, gal_ctx *ctx)
{
    slong bits = (slong)gal_value_bits(invariant, s) + 3;
    const gal_lift *lift = gal_roots_lift(&s->roots, bits, ctx);
    if (!lift)
        return AMBIGUOUS;
    mp_limb_t *image = GAL_NEW(mp_limb_t, lift->ring.size);
    gal_algebra algebra = gal_algebra_ring(&lift->ring);
    gal_circuit_run(image, invariant, lift->root, NULL, &algebra);
    fmpz_t value;
    fmpz_init(value);
    if (!gal_ring_get_integer(value, image, &lift->ring))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: an invariant of the group is not rational");
    int found = IMPRECISE;
    for (bits += 60; found == IMPRECISE && gal_discs_refine(discs, bits, ctx);
         bits = 2 * discs->point)
        found = find_coset(discs, invariant, cosets, value, ctx);
    fmpz_clear(value);
    flint_free(image);
    return found;
}

static void follow_link(gal_discs *discs, const gal_link *link, gal_splitting *s, gal_ctx *ctx)
{
    int found = AMBIGUOUS;
    for (int attempt = 0; found < 0 && !gal_stopped(ctx); attempt++)
    {
        gal_program program = {0};
        int node = gal_transformed_invariant(&program, &link->invariant, discs->n, attempt);
        gal_circuit invariant;
        gal_circuit_init(&invariant, &program, &node, 1);
        found = try_invariant(discs, &invariant, &link->cosets, s, ctx);
        gal_circuit_clear(&invariant);
        gal_program_clear(&program);
    }
    if (found >= 0)
        permute(discs, gal_perms_at(&link->cosets, found));
}

/* Initialises the chain from K to G. Returns false, with no failure, if a link exceeds the limit.
 */
static bool find_chain(gal_chain *chain, const gal_group *over, const gal_group *group, int limit,
                       gal_ctx *ctx)
{
    if (ctx->status != GAL_OK ||
        gal_fixing_invariants(chain, over, group, limit, ctx) != GAL_ELIMIT)
        return true;
    ctx->status = GAL_OK;
    gal_chain_clear(chain);
    return false;
}

gal_status gal_discs_number(gal_discs *discs, gal_splitting *s, gal_ctx *ctx)
{
    colouring c;
    gal_group over;
    colouring_init(&c, &s->group);
    find_automorphisms(&over, &c);
    gal_detail(ctx, "complex roots: %d orbits on points and pairs", c.colours);
    gal_multisets family;
    bool more = gal_component_sets(&family, &s->group, &over, ctx);
    discs->any_order = more || discs->n * FLINT_ABS(fmpz_poly_max_bits(discs->f)) > LONG_BITS;
    if (!is_uniform(&c))
        follow_pairs(discs, &c, s, ctx);
    for (; more; more = gal_component_sets(&family, &s->group, &over, ctx))
        follow_family(discs, &over, &family, s, ctx);
    gal_chain chain = {0};
    bool found;
    while (!(found = find_chain(&chain, &over, &s->group, FEW_COSETS, ctx)) &&
           gal_linking_sets(&family, &s->group, &over, ctx))
        follow_family(discs, &over, &family, s, ctx);
    if (!found && !find_chain(&chain, &over, &s->group, MOST_COSETS, ctx))
        gal_fail(ctx, GAL_ELIMIT, "numbering the complex roots would take more than %d cosets",
                 MOST_COSETS);
    gal_detail(ctx, "complex roots: %d invariants", chain.count);
    for (int i = 0; i < chain.count && ctx->status == GAL_OK; i++)
        follow_link(discs, chain.link + i, s, ctx);
    gal_chain_clear(&chain);
    gal_group_clear(&over);
    colouring_clear(&c);
    return ctx->status;
}
