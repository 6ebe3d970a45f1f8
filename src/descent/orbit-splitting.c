/* orbit-splitting.c: descents to the stabiliser of the Galois group's orbits on small sets. */
#include "descent/driver.h"

int gal_commonest_colour(const int *colour, int count, int colours)
{
    int *members = GAL_NEW(int, colours);
    int commonest = 0;
    for (int i = 0; i < count; i++)
        if (++members[colour[i]] > members[commonest])
            commonest = colour[i];
    flint_free(members);
    return commonest;
}

/* Intersects the group with the automorphisms of the Galois group's orbits on the sets. The longest
   follows from the others, as the group permutes all sets. */
static void restrict_to_colours(gal_descent *descent, const gal_unique_multisets *sets, int *colour,
                                int orbits)
{
    gal_tower *tower = &descent->tower;
    gal_pt place[tower->n + 1];
    gal_pt points[tower->n + 1];
    memset(place, 0, sizeof place);
    for (int i = 0; i < sets->rows.count * sets->rows.n; i++)
        place[sets->rows.data[i]] = 1;
    int count = 0;
    for (int position = 0; position < tower->n; position++)
        if (place[tower->sequence[position]])
            points[count++] = tower->sequence[position];
    for (int i = 0; i < count; i++)
        place[points[i]] = (gal_pt)i;
    gal_multisets local = gal_multisets_empty(sets->rows.n);
    int longest = gal_commonest_colour(colour, sets->rows.count, orbits);
    for (int i = 0; i < sets->rows.count; i++)
        if (colour[i] != longest)
        {
            colour[local.count] = colour[i];
            gal_perm_mul(gal_multisets_push(&local, NULL), gal_multisets_at(&sets->rows, i), place,
                         local.n);
        }
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    (gal_are_arcs(&sets->rows) ? gal_digraph_automorphisms
                               : gal_set_system_automorphisms)(&gens, order, count, &local, colour);
    gal_tower_restrict(tower, points, &gens, order, descent->ctx);
    fmpz_clear(order);
    gal_perms_clear(&gens);
    gal_multisets_clear(&local);
}

int gal_descent_split(gal_descent *descent, const gal_unique_multisets *sets)
{
    if (descent->restart)
        return 0;
    gal_detail(descent->ctx, "step: the resolvent of degree %d on sets of %d points",
               sets->rows.count, sets->rows.n);
    int *colour = GAL_NEW(int, sets->rows.count);
    int orbits = gal_descent_orbits(colour, descent, sets);
    if (orbits > 1 && descent->ctx->status == GAL_OK)
    {
        restrict_to_colours(descent, sets, colour, orbits);
        gal_descent_shrank(descent);
    }
    flint_free(colour);
    return orbits;
}
