/* orbit-tree.h: the orbits of a permutation group on tuples of points, and two searches that rest
   on them. Nothing here depends on how stabiliser chains choose their elements. */
#ifndef GAL_ORBIT_TREE_H
#define GAL_ORBIT_TREE_H

#include "groups/subgroups/primitive.h"

/* A pointwise stabiliser. */
typedef struct tree_node
{
    gal_perms gens;
    fmpz_t order;
    gal_pt *least;            /* by point: the least point of its orbit */
    gal_pt **to_least;        /* by point, made on demand: an element that maps it there */
    int *edge;                /* by point: the generator that leads to it from nearer the least */
    struct tree_node **child; /* by least point, made on demand: its stabiliser */
} tree_node;

typedef struct
{
    int n;
    gal_rowset fixed; /* by node: its fixed points, which determine it */
    tree_node **node; /* node[0] is the group */
} orbit_tree;

void orbit_tree_init(orbit_tree *tree, const gal_perms *gens, const fmpz_t order);
void orbit_tree_clear(orbit_tree *tree);

/* Initialises the sorted list of the hashes of all cycle types and returns its length, or returns
   0 with a NULL list if there are too many to find. */
int orbit_tree_shapes(uint32_t **shape, orbit_tree *tree);

/* The order in which a search maps the points of a group, and the elements that it tests. */
typedef struct
{
    const gal_perms *gens;
    gal_pt *point;
    gal_perms pool;
    int *test;    /* by depth, a run of indices into pool */
    int *orbital; /* by ordered pair */
} search_plan;

void search_plan_init(search_plan *plan, const gal_perms *gens);
void search_plan_clear(search_plan *plan);

/* Initialises the list of all x that conjugate the plan's group into group, one from each left
   coset of group. The tree is that of group. */
void all_embeddings(gal_perms *found, const search_plan *plan, const gal_group *group,
                    orbit_tree *tree);

#endif
