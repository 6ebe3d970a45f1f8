/* splitting-roots.h: p-adic roots as this folder needs them, and complex roots with proved errors.
   Private to this folder. */
#ifndef GAL_FIELDS_ROOTS_H
#define GAL_FIELDS_ROOTS_H

#include "fields/fields.h"

/* ---- p-adic (splitting-roots.c) ---- */

/* A bound for log2 of the absolute values of a circuit's one output, at the roots in any order. */
double gal_value_bits(const gal_circuit *circuit, const gal_splitting *s);

/* ---- Complex ---- */

/* The context is the point (splitting-roots.c). */
gal_algebra gal_algebra_balls(slong *point);

/* Sets the colour of each pair of discs. The pairs are all rising rows of two points, which may be
   equal, and their p-adic colours are below `colours` and invariant (complex-pairs.c). */
gal_status gal_discs_colour_pairs(int *out, gal_discs *discs, const gal_multisets *pairs,
                                  const int *colour, int colours, gal_splitting *s, gal_ctx *ctx);

/* For an orbit of the group on sets, finds a permutation that takes it to the corresponding sets of
   discs. The order of the discs is right up to `over`, which has the group's orbits on pairs
   (complex-sets.c). */
gal_status gal_discs_find_sets(gal_perm *map, gal_discs *discs, const gal_set_matcher *matcher,
                               const gal_group *over, gal_splitting *s, gal_ctx *ctx);

#endif
