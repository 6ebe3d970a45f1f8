/* tables.h: what the generated tables know about permutation groups. */
#ifndef GAL_TABLES_H
#define GAL_TABLES_H

#include "perm/perm.h"

/* ---- Labels and names ---- */

/* The number of transitive groups of degree n, or 0 where the library has none. */
int gal_label_count(int n);

/* Sets number to the k of the label nTk, or to 0 if the group is intransitive or its degree is not
   in the library. */
gal_status gal_label(int *number, const gal_group *group, gal_ctx *ctx);

/* Appends a readable name of any permutation group; number is the result of gal_label. */
void gal_name(gal_text *name, const gal_group *group, int number);

/* ---- Primitive groups ---- */

typedef struct
{
    int count;
    gal_group *group;
} gal_groups;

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
uint32_t gal_perm_shape(const gal_pt *a, int n);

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

#endif
