/* separating-multiset.c: a small multiset whose orbit is short and tells a group from a larger one.
   Orbits are measured with a stabiliser chain, not listed, so they may have millions of members. */
#include <math.h>

#include "groups/perm/perm.h"

#define SAMPLES 150
#define MOST_SAMPLES 1500

/* A multiset with more partial images than this is passed over. */
#define MOST_STEPS 20000

typedef struct
{
    gal_group chain; /* the multiset's points come first */
    int points;
    const gal_pt *weight; /* by point: its multiplicity */
    int steps;
} candidate;

/* The number of ways in which the group maps the multiset to the target, among the elements that
   agree with g before the position. */
static int count_maps(candidate *c, const gal_pt *target, const gal_pt *g, int position)
{
    if (position == c->points)
        return 1;
    const gal_level *level = c->chain.at[position];
    gal_pt point = c->chain.sequence[position];
    if (!level)
        return target[g[point]] == c->weight[point] ? count_maps(c, target, g, position + 1) : 0;
    gal_pt product[c->chain.n + 1];
    int count = 0;
    for (int i = 0; i < level->length && c->steps < MOST_STEPS; i++)
        if (target[g[level->orbit[i]]] == c->weight[point])
        {
            c->steps++;
            gal_perm_mul(product, gal_perms_at(&level->forward, i), g, c->chain.n);
            count += count_maps(c, target, product, position + 1);
        }
    return count;
}

/* The length of the orbit if that is below limit and a mover takes the multiset out of it; else 0.
 */
static double separating_length(const gal_pt *weight, const gal_group *group,
                                const gal_perms *movers, double limit)
{
    int n = group->n;
    gal_pt sequence[n + 1];
    gal_pt identity[n + 1];
    gal_pt target[n + 1];
    candidate c = {.weight = weight};
    for (int x = 0, last = n; x < n; x++)
        sequence[weight[x] ? c.points++ : --last] = (gal_pt)x;
    gal_perm_identity(identity, n);
    gal_group_rebase(&c.chain, group, sequence);
    double length = 1.0 / FLINT_MAX(count_maps(&c, weight, identity, 0), 1);
    for (int position = 0; position < c.points; position++)
        length *= c.chain.at[position] ? c.chain.at[position]->length : 1;
    bool moved = false;
    for (int i = 0; i < movers->count && length < limit && !moved; i++)
    {
        for (int x = 0; x < n; x++)
            target[gal_perms_at(movers, i)[x]] = weight[x];
        moved = count_maps(&c, target, identity, 0) == 0;
    }
    gal_group_clear(&c.chain);
    return moved && c.steps < MOST_STEPS ? round(length) : 0;
}

/* The first base points, and a few points of one orbit of their stabiliser: so points on a line
   are as likely as points in general position. */
static void draw_from_base(gal_pt *weight, const gal_group *group, uint64_t *state)
{
    int depth = 1 + gal_random_below(state, FLINT_MIN(group->levels, 6));
    for (int i = 0; i < depth; i++)
        weight[group->level[i]->point] = (gal_pt)(1 + (gal_random_below(state, 4) == 0));
    gal_perms gens = gal_perms_empty(group->n);
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] > group->level[depth - 1]->position)
            gal_perms_push(&gens, gal_perms_at(&group->gens, i));
    gal_pt orbit[group->n + 1];
    gal_pt order[group->n + 1];
    int orbits = gal_orbits(orbit, &gens);
    int chosen = gal_random_below(state, orbits);
    gal_perm_random(order, group->n, state);
    for (int i = 0, left = 1 + gal_random_below(state, 3); i < group->n && left > 0; i++)
        if (!weight[order[i]] && (orbit[order[i]] == chosen || orbits > group->n / 2))
        {
            weight[order[i]] = 1;
            left--;
        }
    gal_perms_clear(&gens);
}

/* A few cycles of an element of small order, which then lies in the stabiliser. */
static void draw_from_cycles(gal_pt *weight, const gal_group *group, uint64_t *state)
{
    int n = group->n;
    gal_pt g[n + 1];
    gal_pt lengths[n + 1];
    gal_group_random(g, group, state);
    int longest = lengths[gal_perm_cycle_type(lengths, g, n) - 1];
    int period = 2 + gal_random_below(state, GAL_SMALL_MULTISET / 2);
    while (longest % period != 0)
        period--;
    gal_perm_power(g, g, (ulong)(longest / period), n);
    for (int cycles = 1 + gal_random_below(state, 3); cycles > 0; cycles--)
        for (int x = gal_random_below(state, n); !weight[x]; x = g[x])
            weight[x] = 1;
}

double gal_separating_multiset(gal_multiset *tuple, int *length, const gal_group *group,
                               const gal_perms *movers)
{
    gal_pt weight[group->n + 1];
    uint64_t state = 1;
    double best = 0;
    double cost = INFINITY;
    for (int i = 0; group->levels > 0 && i < (best > 0 ? SAMPLES : MOST_SAMPLES); i++)
    {
        memset(weight, 0, sizeof weight);
        (i % 2 ? draw_from_cycles : draw_from_base)(weight, group, &state);
        int size = 0;
        for (int x = 0; x < group->n; x++)
            size += weight[x];
        double orbit =
            size > GAL_SMALL_MULTISET ? 0 : separating_length(weight, group, movers, cost / size);
        if (orbit == 0)
            continue;
        best = orbit;
        cost = orbit * size;
        *length = 0;
        for (int x = 0; x < group->n; x++)
            for (int copy = 0; copy < weight[x]; copy++)
                tuple[(*length)++] = (gal_pt)x;
    }
    return best;
}
