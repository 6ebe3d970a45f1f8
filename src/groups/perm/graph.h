/* graph.h: coloured graphs for nauty. Private to this folder. */
#ifndef GAL_PERM_GRAPH_H
#define GAL_PERM_GRAPH_H

#include "groups/perm/perm.h"

typedef struct
{
    int vertices;
    int *colour; /* by vertex; all 0 at first */
    int edges, capacity;
    int *ends;
} gal_graph;

void gal_graph_init(gal_graph *graph, int vertices);
void gal_graph_clear(gal_graph *graph);

/* Adds an undirected edge that is not there yet. */
void gal_graph_edge(gal_graph *graph, int a, int b);

/* Initialises generators of the automorphism group, restricted to the first n vertices, and gives
   its order. Those vertices have colours that no other has, and the group acts faithfully on
   them. */
void gal_graph_automorphisms(gal_perms *gens, fmpz_t order, const gal_graph *graph, int n);

#endif
