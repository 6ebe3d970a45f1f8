/* automorphisms.c: a first step for a large field with automorphisms, such as that of a dynatomic
   or a division polynomial. Their orbits are blocks, and the Galois group commutes with them. So
   its orbits on the arcs within blocks cut the group down at once, where the abelian steps would
   need the cocycles of a large module several times. */
#include <limits.h>

#include "descent/driver.h"
#include <flint/ulong_extras.h>

/* With fewer blocks the cocycles are cheap. */
#define MANY_BLOCKS 18

/* The number of automorphisms divides the number of points in cycles of any one length. */
static int likely_automorphisms(const gal_inspection *inspection)
{
    ulong common = (ulong)inspection->n;
    for (const gal_cycle_type *type = inspection->type; type < inspection->type + inspection->count;
         type++)
        for (int i = 0, points = 0; i < type->cycles; points += type->length[i++])
            if (i > 0 && type->length[i] != type->length[i - 1])
                common = n_gcd(common, (ulong)points);
    return (int)common;
}

/* An orbit with one arc from each root cannot split. */
static void split_arcs(gal_descent *descent, const gal_partition *system)
{
    bool done[descent->n + 1];
    memset(done, 0, sizeof done);
    for (gal_pt b = 1; b < descent->n && !descent->restart && !gal_stopped(descent->ctx); b++)
    {
        if (system[b] != 0 || done[b])
            continue;
        gal_unique_multisets arcs = gal_unique_multisets_empty(3);
        gal_tuple_orbit(&arcs, &descent->tower.gens, (gal_pt[]){0, 0, b}, INT_MAX);
        for (int i = 0; i < arcs.rows.count; i++)
        {
            const gal_multiset *arc = gal_multisets_at(&arcs.rows, i);
            done[gal_arc_head(arc)] |= gal_arc_tail(arc) == 0;
        }
        if (arcs.rows.count > descent->n)
            gal_descent_split(descent, &arcs);
        gal_unique_multisets_clear(&arcs);
    }
}

void gal_decide_automorphisms(gal_descent *descent)
{
    int n = descent->n;
    if (descent->orbits > 1 || n < 3 * MANY_BLOCKS)
        return;
    int size = likely_automorphisms(descent->judge->inspect(descent->self, -1, MANY_BLOCKS));
    if (size < 3 || n < size * MANY_BLOCKS)
        return;
    gal_partitions systems;
    gal_block_systems(&systems, &descent->tower.gens);
    int i = 0;
    while (i < systems.count &&
           gal_partition_classes(gal_partitions_at(&systems, i), n) != n / size)
        i++;
    if (i < systems.count)
        split_arcs(descent, gal_partitions_at(&systems, i));
    gal_partitions_clear(&systems);
}
