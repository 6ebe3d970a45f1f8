/* upper-bound.c: the evidence that the Galois group lies in G.

   Families of sets cut the product of the symmetric groups of the factors down to an overgroup, at
   a cost that does not depend on the index. Descents of small index lead from there to G. */
#include <math.h>

#include "certificate/witness.h"

/* Each round allows the checker more work: heavier families, and descents of larger index. */
static const struct
{
    double weight; /* see gal_set_orbit_weight */
    int index;
} ROUNDS[] = {{0, 32}, {5e5, 256}, {5e7, 4096}, {2e9, GAL_MOST_WITNESS_INDEX}};

/* Pruning so many families takes the square of that many intersections. */
#define MOST_PRUNED 8

typedef struct
{
    gal_certificate *certificate;
    const gal_group *group;
    gal_partition *orbits;
    fmpz_t order; /* of the overgroup */
    fmpz_t least; /* of the group */
    gal_ctx *ctx;
} climb;

/* The roots of each factor have consecutive numbers. */
static void symmetric_product(gal_perms *gens, fmpz_t order, const gal_normal *normal)
{
    int n = (int)fmpz_poly_degree(normal->product);
    *gens = gal_perms_empty(n);
    fmpz_one(order);
    for (int i = 0, first = 0; i < normal->count; i++)
    {
        int degree = (int)fmpz_poly_degree(normal->factor + i);
        for (int length = 2; length <= degree; length++)
        {
            fmpz_mul_ui(order, order, (ulong)length);
            if (length != 2 && length != degree)
                continue;
            gal_pt *cycle = gal_perms_push(gens, NULL);
            gal_perm_identity(cycle, n);
            for (int x = 0; x < length; x++)
                cycle[first + x] = (gal_pt)(first + (x + 1) % length);
        }
        first += degree;
    }
}

/* Returns whether a family below that weight made the overgroup smaller. */
static bool add_family(climb *c, double weight)
{
    gal_set_orbit orbit;
    gal_perms *overgroup = &c->certificate->overgroup;
    if (fmpz_equal(c->order, c->least) || gal_stopped(c->ctx) ||
        !gal_short_set_orbit(&orbit, c->group, overgroup, c->orbits, weight, c->ctx))
        return false;
    gal_set_orbit_stabiliser(overgroup, c->order, &orbit, c->ctx);
    gal_add_family(c->certificate, &orbit, c->ctx);
    return true;
}

/* Drops each family that later ones have made needless. */
static void prune_families(climb *c)
{
    gal_certificate *certificate = c->certificate;
    fmpz_t order;
    fmpz_init(order);
    for (int i = certificate->families - 2; i >= 0 && !gal_stopped(c->ctx); i--)
    {
        gal_family_witness *family = certificate->family;
        gal_perms gens;
        symmetric_product(&gens, order, certificate->splitting.normal);
        for (int j = 0; j < certificate->families; j++)
            if (j != i)
                gal_set_orbit_stabiliser(&gens, order, &family[j].orbit, c->ctx);
        gal_perms_clear(&gens);
        if (!fmpz_equal(order, c->order))
            continue;
        gal_family_witness_clear(family + i);
        memmove(family + i, family + i + 1, (size_t)(--certificate->families - i) * sizeof *family);
    }
    fmpz_clear(order);
}

/* The chain lists the cosets of each link, and so gives the index of its stabiliser. */
static void add_links(climb *c, const gal_chain *chain, gal_group *above)
{
    for (int i = 0; i < chain->count && !gal_stopped(c->ctx); i++)
    {
        int index = chain->link[i].cosets.count;
        gal_link link = {chain->link[i].invariant, gal_perms_empty(above->n)};
        if (gal_link_descend(&link, above, above, &(gal_fixture){NULL, index}, index, c->ctx))
            gal_add_invariant(&c->certificate->descents, &link, above, GAL_SHOW_SIMPLE,
                              &c->certificate->splitting, c->ctx);
        else
            gal_fail(c->ctx, GAL_EINTERNAL, "internal error: an invariant has another stabiliser");
        gal_perms_clear(&link.cosets);
    }
}

/* Returns false, having changed nothing, if a descent would have a larger index. */
static bool add_descents(climb *c, int index)
{
    gal_group above;
    gal_group_generate(&above, &c->certificate->overgroup, NULL, c->order);
    gal_chain chain;
    bool fits = gal_fixing_invariants(&chain, &above, c->group, index, c->ctx) != GAL_ELIMIT;
    if (fits)
    {
        gal_perms_clear(&c->certificate->overgroup);
        gal_group_few_generators(&c->certificate->overgroup, &above);
        add_links(c, &chain, &above);
    }
    else
        c->ctx->status = GAL_OK;
    gal_chain_clear(&chain);
    gal_group_clear(&above);
    return fits;
}

void gal_certify_upper_bound(gal_certificate *certificate, gal_ctx *ctx)
{
    const gal_group *group = &certificate->splitting.group;
    gal_pt orbits[group->n + 1];
    gal_orbits(orbits, &group->gens);
    climb c = {.certificate = certificate, .group = group, .orbits = orbits, .ctx = ctx};
    gal_group_order(c.least, group);
    symmetric_product(&certificate->overgroup, c.order, certificate->splitting.normal);

    /* The orbits on pairs are always worth their proofs. */
    double pairs = 2 * gal_set_orbit_weight(group->n, group->n, true);
    while (add_family(&c, pairs))
        ;
    bool done = false;
    for (size_t i = 0; i < sizeof ROUNDS / sizeof *ROUNDS && !done && !gal_stopped(ctx); i++)
    {
        while (ROUNDS[i].weight > pairs && !done && add_family(&c, ROUNDS[i].weight))
            done = !gal_stopped(ctx) && add_descents(&c, ROUNDS[0].index);
        done = done || gal_stopped(ctx) || add_descents(&c, ROUNDS[i].index);
    }
    if (!done)
        gal_fail(ctx, GAL_ELIMIT,
                 "no certificate: the group has no short orbit on sets, and an index above %d",
                 GAL_MOST_WITNESS_INDEX);
    if (certificate->families <= MOST_PRUNED)
        prune_families(&c);
    fmpz_clear(c.order);
    fmpz_clear(c.least);
}
