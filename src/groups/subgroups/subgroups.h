/* subgroups.h: primitive subgroups, maximal subgroups, and subgroups of low index. */
#ifndef GAL_TABLES_H
#define GAL_TABLES_H

#include "groups/names/names.h"
#include "groups/tower/tower.h"

/* ---- Primitive groups ---- */

typedef struct
{
    int count;
    gal_group *group;
} gal_groups;

/* Appends a place, for the caller to initialise. A zeroed list is empty. */
gal_group *gal_groups_push(gal_groups *list);
void gal_groups_clear(gal_groups *list);

/* Initialises the list of the primitive groups of degree n that do not contain A_n and lie in no
   other such group, up to conjugacy in S_n. Returns false if the table lacks the degree. */
bool gal_primitive_tops(gal_groups *tops, int n, gal_ctx *ctx);

/* For a primitive group that is not solvable and does not contain A_n, initialises the list of its
   maximal subgroups that are primitive, up to conjugacy in the group. Returns false if the table
   lacks the group. */
bool gal_primitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx);

/* A hash of the cycle type with these cycle lengths, in any order and with the fixed points. */
uint32_t gal_shape(const gal_pt *length, int cycles);

/* The same for the cycle type of a permutation. */
uint32_t gal_perm_shape(const gal_perm *a, int n);

/* What is known about a group that is sought. */
typedef struct
{
    const fmpz *divisor; /* of its order; may be NULL */
    int shapes;
    const uint32_t *shape; /* cycle types that occur in it */
} gal_sieve;

/* The same two lists, without the groups whose stored order or cycle types show that they cannot
   contain the group sought. A discarded group costs no stabiliser chain. */
bool gal_primitive_tops_sieved(gal_groups *tops, int n, const gal_sieve *sieve, gal_ctx *ctx);
bool gal_primitive_maximals_sieved(gal_groups *maximals, const gal_group *group,
                                   const gal_sieve *sieve, gal_ctx *ctx);

/* Initialises the list of the maximal subgroups of A_n that are primitive, up to conjugacy in A_n,
   for n >= 5. The sieve may be NULL. Returns false if the table lacks the degree. */
bool gal_primitive_even_tops(gal_groups *tops, int n, const gal_sieve *sieve, gal_ctx *ctx);

/* ---- Maximal subgroups of any group ---- */

/* Initialises the list of the maximal subgroups of a transitive group that are transitive, up to
   conjugacy in the group. Fails with GAL_ELIMIT if a simple composition factor is in no table; that
   does not happen up to degree 47. */
gal_status gal_transitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx);

/* The same for any group, and the maximal subgroups with its orbits. In place of those of index 2
   it gives the kernels of a basis of the characters of order 2, whatever their orbits. */
gal_status gal_maximals_to_exclude(gal_groups *maximals, const gal_group *group, gal_ctx *ctx);

/* What is known about a label. */
typedef struct
{
    gal_library_entry entry; /* generators, order and properties */
    gal_text name;
    bool solvable;
    int maximals;
    int *maximal; /* rising: the k of nTk for each class of transitive maximal subgroups */
} gal_description;

/* Initialises the description of nTk, for k = number. After a failure there is nothing to clear. */
gal_status gal_describe(gal_description *description, gal_library *library, int n, int number,
                        gal_ctx *ctx);
void gal_description_clear(gal_description *description);

/* ---- Subgroups of low index ---- */

/* Initialises one subgroup of the given index from each conjugacy class. Fails with GAL_ELIMIT if
   there are too many subgroups to search. */
gal_status gal_low_index_subgroups(gal_groups *list, const gal_group *group, int index,
                                   gal_ctx *ctx);

#endif
