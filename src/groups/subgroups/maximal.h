/* maximal.h: simple groups and non-abelian chief factors, for the maximal subgroups of any group.
 */
#ifndef GAL_MAXIMAL_H
#define GAL_MAXIMAL_H

#include "groups/subgroups/primitive.h"

/* ---- Simple groups (simple.c) ---- */

/* A non-abelian simple group T within a standard copy of Aut(T), on points where the centraliser
   of T is trivial. */
typedef struct
{
    gal_group group;
    fmpz_t order;
    gal_perms outer;     /* represents the cosets of T in Aut(T); row 0 is the identity */
    const char *entry;   /* its lines in the table; NULL for a natural alternating group */
    gal_perms gens;      /* of T */
    gal_perms preimages; /* the elements of the given group that an isomorphism maps to gens */
} gal_simple;

/* Recognises the simple group of that order which gens generate, transitively. Fails with
   GAL_ELIMIT if it is in no table. Clear it in either case. */
gal_status gal_simple_init(gal_simple *simple, const gal_perms *gens, const fmpz_t order,
                           gal_ctx *ctx);
void gal_simple_clear(gal_simple *simple);

/* The row of simple->outer in the coset of an automorphism. */
int gal_outer_class(const gal_simple *simple, const gal_perm *a);

/* A subgroup of Aut(T), split along T. */
typedef struct
{
    unsigned classes; /* a bit for each coset of T that it meets */
    gal_perms member; /* by coset: an element in it, where the bit is set */
    gal_perms inner;  /* generators of the intersection with T */
} gal_split;

void gal_split_init(gal_split *split, const gal_simple *simple, const gal_perms *gens);
void gal_split_clear(gal_split *split);

/* For the union A of the given cosets of T, initialises the list of its maximal subgroups that do
   not contain T, up to conjugacy in A. */
gal_status gal_almost_simple_maximals(gal_groups *maximals, const gal_simple *simple,
                                      unsigned classes, gal_ctx *ctx);

/* Appends the permutation that acts as a on its a_size points, and as b on the points after. */
void gal_push_joined(gal_perms *list, const gal_pt *a, int a_size, const gal_pt *b);

/* ---- Non-abelian chief factors (aschbacher-scott.c) ---- */

/* Receives generators, on the tower's points, of a maximal subgroup of index 2^log_index. */
typedef void gal_maximal_sink(void *user, const gal_perms *gens, double log_index);

/* For the chief factor N/L of a step that is not abelian, gives one from each class of the maximal
   subgroups that contain L but not N. */
gal_status gal_chief_factor_maximals(const gal_tower *tower, const gal_step *step,
                                     gal_maximal_sink *sink, void *user, gal_ctx *ctx);

#endif
