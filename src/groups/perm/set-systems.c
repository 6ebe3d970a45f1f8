/* set-systems.c: automorphisms of coloured families of sets, and of arcs. */
#include "groups/perm/graph.h"

/* The graph joins each set to its points. The sets' colours are kept apart from the points' 0. */
void gal_set_system_automorphisms(gal_perms *gens, fmpz_t order, int n, const gal_multisets *sets,
                                  const int *colour)
{
    gal_graph graph;
    gal_graph_init(&graph, n + sets->count);
    int *last_set = GAL_NEW(int, n);
    for (int i = 0; i < sets->count; i++)
    {
        int given = colour ? colour[i] : 0;
        graph.colour[n + i] = given + (given >= 0);
        for (int k = 0; k < sets->n; k++)
        {
            int x = gal_multisets_at(sets, i)[k];
            if (last_set[x] != n + i)
                gal_graph_edge(&graph, x, n + i);
            last_set[x] = n + i;
        }
    }
    flint_free(last_set);
    gal_graph_automorphisms(gens, order, &graph, n);
    gal_graph_clear(&graph);
}

/* An arc is a path through two vertices of different colours. */
void gal_digraph_automorphisms(gal_perms *gens, fmpz_t order, int n, const gal_multisets *arcs,
                               const int *colour)
{
    gal_graph graph;
    gal_graph_init(&graph, n + 2 * arcs->count);
    for (int i = 0, inner = n; i < arcs->count; i++, inner += 2)
    {
        graph.colour[inner] = 2 * colour[i] + 1;
        graph.colour[inner + 1] = 2 * colour[i] + 2;
        gal_graph_edge(&graph, gal_arc_tail(gal_multisets_at(arcs, i)), inner);
        gal_graph_edge(&graph, inner, inner + 1);
        gal_graph_edge(&graph, inner + 1, gal_arc_head(gal_multisets_at(arcs, i)));
    }
    gal_graph_automorphisms(gens, order, &graph, n);
    gal_graph_clear(&graph);
}
