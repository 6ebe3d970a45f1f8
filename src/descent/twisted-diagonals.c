/* twisted-diagonals.c: links between simple factors that act on their blocks in different ways, as
   two copies of M12 do under its outer automorphism.

   If the factor T on one block is linked to that on another, the stabiliser of a point of the one
   fixes a design on the other. With the images of that design as new points, the link is a
   matching, which the orbits on pairs show. Chance finds the designs, and excludes nothing. */
#include <math.h>

#include "descent/driver.h"

/* Two random elements generate a given class of maximal subgroups of index m about once in m times.
   So many times m are tried. */
#define TRIES_AN_INDEX 16

#define MOST_DESIGN_POINTS 20000
#define MOST_CLASSES 4

typedef struct
{
    gal_descent *descent;
    const gal_step *matched; /* whose points are to be matched */
    const gal_step *carrier; /* on whose first block the designs lie */
    gal_group socle;         /* on that block */
    gal_groups found;        /* of the subgroups, one from each class */
} twist;

/* Whether a subgroup is conjugate to a known one of its order: then it fixes one of its cosets. */
static bool is_known(const twist *t, const gal_group *subgroup)
{
    int n = subgroup->n;
    gal_pt inverse[n + 1];
    gal_pt conjugate[n + 1];
    bool known = false;
    for (int k = 0; k < t->found.count && !known; k++)
    {
        gal_unique_perms cosets;
        gal_cosets(&cosets, &t->carrier->local.gens, t->found.group + k, INT_MAX);
        for (int i = 0; i < cosets.rows.count && !known; i++)
        {
            gal_perm_inverse(inverse, gal_perms_at(&cosets.rows, i), n);
            known = true;
            for (int j = 0; j < subgroup->gens.count && known; j++)
            {
                gal_perm_conjugate(conjugate, gal_perms_at(&subgroup->gens, j), inverse, n);
                known = gal_group_contains(t->found.group + k, conjugate);
            }
        }
        gal_unique_perms_clear(&cosets);
    }
    return known;
}

static bool fixes_a_point(const gal_perms *gens)
{
    for (int x = 0; x < gens->n; x++)
        if (gal_perms_at(gens, 0)[x] == x && gal_perms_at(gens, 1)[x] == x)
            return true;
    return false;
}

/* Tries each orbit of the tower's group on the pairs of a design and a matched point. */
static bool matching_splits(const twist *t, int design)
{
    gal_descent *descent = t->descent;
    const gal_tower *tower = &descent->tower;
    gal_unique_multisets seen = gal_unique_multisets_empty(2);
    bool split = false;
    for (int block = t->matched == t->carrier; block < t->matched->blocks && !split; block++)
    {
        gal_pt pair[] = {tower->sequence[t->matched->from + block * t->matched->size],
                         (gal_pt)design};
        int known = seen.rows.count;
        gal_tuple_orbit(&seen, &tower->gens, pair, INT_MAX);
        gal_unique_multisets pairs = gal_unique_multisets_empty(2);
        for (int i = known; i < seen.rows.count; i++)
            gal_unique_multisets_add(&pairs, gal_multisets_at(&seen.rows, i));
        split = pairs.rows.count > 0 && gal_descent_split(descent, &pairs) > 1;
        gal_unique_multisets_clear(&pairs);
    }
    gal_unique_multisets_clear(&seen);
    return split;
}

static bool design_splits(const twist *t, const gal_group *subgroup)
{
    gal_tower *tower = &t->descent->tower;
    gal_unique_multisets design;
    gal_separating_orbit(&design, subgroup, &t->socle.gens, t->descent->ctx);
    gal_multisets *rows = &design.rows;
    bool split = false;
    if (t->descent->ctx->status == GAL_OK && rows->count * rows->n <= MOST_DESIGN_POINTS)
    {
        gal_perm_mul(rows->data, rows->data, tower->sequence + t->carrier->from,
                     rows->count * rows->n);
        split = matching_splits(t, gal_tower_add_family(tower, GAL_OBJECT_DESIGN, rows));
    }
    gal_unique_multisets_clear(&design);
    return split;
}

/* The designs stand for the smaller block. The action that it has itself needs none. */
bool gal_twisted_pairs_split(gal_descent *descent, const gal_step *a, const gal_step *b)
{
    twist t = {descent, a->size <= b->size ? a : b, .carrier = a->size <= b->size ? b : a};
    int n = t.carrier->size;
    int index = t.matched->size;
    if (n > 6 && gal_group_is_giant(&t.carrier->local))
        return false;
    gal_perfect_residual(&t.socle, &t.carrier->local);
    gal_perms pair = gal_perms_empty(n);
    gal_perms_push(&pair, NULL);
    gal_perms_push(&pair, NULL);
    uint64_t state = 1;
    bool split = false;
    for (int tries = 0; tries < TRIES_AN_INDEX * index && t.found.count < MOST_CLASSES && !split &&
                        !descent->restart && !gal_stopped(descent->ctx);
         tries++)
    {
        gal_group_random(gal_perms_at(&pair, 0), &t.socle, &state);
        gal_group_random(gal_perms_at(&pair, 1), &t.socle, &state);
        if (fixes_a_point(&pair))
            continue;
        gal_group subgroup;
        gal_group_generate(&subgroup, &pair, NULL, NULL);
        if (fabs(t.socle.log_order - subgroup.log_order - log2(index)) < 1e-6 &&
            !is_known(&t, &subgroup))
        {
            *gal_groups_push(&t.found) = subgroup;
            split = design_splits(&t, &subgroup);
        }
        else
            gal_group_clear(&subgroup);
    }
    gal_perms_clear(&pair);
    gal_groups_clear(&t.found);
    gal_group_clear(&t.socle);
    return split;
}
