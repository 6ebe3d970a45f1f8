/* names.h: readable names of permutation groups. */
#ifndef GAL_NAMES_H
#define GAL_NAMES_H

#include "groups/labels/labels.h"

/* Appends a readable name of any permutation group; number is the result of gal_label. */
void gal_name(gal_text *name, const gal_group *group, int number);

/* The same for nTk, with k = number and n at most 31. It needs no group. */
void gal_label_name(gal_text *name, int n, int number);

/* The same for S_n, or for A_n with n >= 3. It needs no chain. */
void gal_giant_name(gal_text *name, int n, bool alternating);

/* The same for a group that holds the derived subgroup of S_k wr S_m. Its kernel on the blocks is
   whole, or else even; it is known to split over that, or not. */
void gal_wreath_name(gal_text *name, int k, int m, bool whole, bool alternating, bool split);

/* Replaces a name, which may be empty, by that of the direct product with another group. */
void gal_name_times(gal_text *name, const gal_text *other);

#endif
