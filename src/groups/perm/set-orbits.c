/* set-orbits.c: how permutations act on an orbit of sets, and the subgroup that preserves it. */
#include "groups/perm/graph.h"

double gal_set_orbit_weight(double points, double sets, bool labelled)
{
    return points * sets * (points + sets) / (labelled ? 2 : 1);
}

void gal_set_orbit_clear(gal_set_orbit *orbit)
{
    gal_multisets_clear(&orbit->sets);
    flint_free(orbit->label);
    *orbit = (gal_set_orbit){0};
}

/* Writes the image of set j under g (NULL for none), followed by that of its label. */
static void member_image(gal_pt *out, const gal_set_orbit *orbit, int j, const gal_pt *g)
{
    int size = orbit->sets.n;
    gal_tuple_image(out, gal_multisets_at(&orbit->sets, j), g, size);
    out[size] = !orbit->label ? 0 : g ? g[orbit->label[j]] : orbit->label[j];
}

bool gal_set_orbit_action(int *image, const gal_set_orbit *orbit, const gal_perm *g)
{
    int count = orbit->sets.count;
    gal_pt member[orbit->sets.n + 1];
    gal_rowset members = gal_rowset_empty(orbit->sets.n + 1);
    for (int j = 0; j < count; j++)
    {
        member_image(member, orbit, j, NULL);
        gal_rowset_add(&members, member);
    }
    bool permutes = members.rows.count == count;
    for (int j = 0; j < count && permutes; j++)
    {
        member_image(member, orbit, j, g);
        permutes = (image[j] = gal_rowset_find(&members, member)) >= 0;
    }
    gal_rowset_clear(&members);
    return permutes;
}

/* The graph joins each set to its points, and through one more vertex to its label. Its first
   vertices are the given points, in their order. */
static void automorphisms(gal_perms *gens, fmpz_t order, const gal_set_orbit *orbit,
                          const gal_pt *points, int count, const gal_pt *domain, int n)
{
    int sets = orbit->sets.count;
    gal_pt place[n + 1];
    gal_graph graph;
    gal_graph_init(&graph, count + (orbit->label ? 2 : 1) * sets);
    for (int i = 0; i < count; i++)
    {
        place[points[i]] = (gal_pt)i;
        graph.colour[i] = -domain[points[i]];
    }
    for (int j = 0; j < sets; j++)
    {
        graph.colour[count + j] = 1;
        for (int i = 0; i < orbit->sets.n; i++)
            gal_graph_edge(&graph, place[gal_multisets_at(&orbit->sets, j)[i]], count + j);
        if (!orbit->label)
            continue;
        graph.colour[count + sets + j] = 2;
        gal_graph_edge(&graph, count + j, count + sets + j);
        gal_graph_edge(&graph, count + sets + j, place[orbit->label[j]]);
    }
    gal_graph_automorphisms(gens, order, &graph, count);
    gal_graph_clear(&graph);
}

void gal_set_orbit_stabiliser(gal_perms *gens, fmpz_t order, const gal_set_orbit *orbit,
                              gal_ctx *ctx)
{
    int n = gens->n;
    gal_pt domain[n + 1];
    gal_pt points[n + 1];
    bool met[n + 1];
    gal_orbits(domain, gens);
    memset(met, 0, sizeof met);
    for (int i = 0; i < orbit->sets.count * orbit->sets.n; i++)
        met[domain[orbit->sets.data[i]]] = true;
    for (int j = 0; orbit->label && j < orbit->sets.count; j++)
        met[domain[orbit->label[j]]] = true;
    int count = 0;
    for (int x = 0; x < n; x++)
        if (met[domain[x]])
            points[count++] = (gal_pt)x;
    gal_perms allowed;
    fmpz_t allowed_order;
    fmpz_init(allowed_order);
    automorphisms(&allowed, allowed_order, orbit, points, count, domain, n);
    gal_restrict_action(gens, order, points, &allowed, allowed_order, ctx);
    fmpz_clear(allowed_order);
    gal_perms_clear(&allowed);
}
