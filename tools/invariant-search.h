/* invariant-search.h: a short relative invariant for a maximal subgroup of a small group. */
#ifndef GAL_TOOLS_INVARIANT_SEARCH_H
#define GAL_TOOLS_INVARIANT_SEARCH_H

#include "invariants/invariants.h"

/* Initialises a polynomial that appears to be fixed by the transitive subgroup, and that differs
   under its right cosets, of which the first is the subgroup. Returns its price, by which
   invariants of any subgroups compare. */
double search_invariant(gal_circuit *invariant, const gal_perms *subgroup, const gal_perms *cosets);

/* log2 of the bound for its values at typical roots. */
double typical_bits(const gal_circuit *invariant, int n);

#endif
