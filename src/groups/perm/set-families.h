/* set-families.h: orbits on sets that tell how a group lies in a larger one, and their renumbered
   copies. */
#ifndef GAL_SET_FAMILIES_H
#define GAL_SET_FAMILIES_H

#include "groups/perm/perm.h"

/* For an overgroup with the same orbits on pairs, these look for a short orbit of the group on sets
   whose stabiliser has a large index in the overgroup. They initialise the family only if they find
   one. The first looks in the primitive components, the second on all points (telling-sets.c). */
bool gal_component_sets(gal_multisets *family, const gal_group *group, const gal_group *over,
                        gal_ctx *ctx);
bool gal_linking_sets(gal_multisets *family, const gal_group *group, const gal_group *over,
                      gal_ctx *ctx);

/* Recognises the image of a family of distinct sets of n points under an unknown permutation
   (match-sets.c). */
typedef struct
{
    const gal_multisets *family; /* borrowed */
    int n;
    int cells;               /* the classes of points that lie in the same sets */
    gal_group automorphisms; /* of the family */
    gal_group on_sets;       /* their action on its sets */
} gal_set_matcher;

void gal_set_matcher_init(gal_set_matcher *matcher, const gal_multisets *family, int n);
void gal_set_matcher_clear(gal_set_matcher *matcher);

typedef enum
{
    GAL_MATCH_FOUND, /* only one image has these members, and the map takes the family to it */
    GAL_MATCH_OPEN,  /* more members are needed, or the work is stopped */
    GAL_MATCH_NONE   /* no image has these members */
} gal_set_match;

gal_set_match gal_match_sets(gal_perm *map, const gal_set_matcher *matcher,
                             const gal_multisets *known, gal_ctx *ctx);

#endif
