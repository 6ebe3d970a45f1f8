/* oracle.h: the descent with a hidden group in place of roots, and validation by it. */
#ifndef GAL_ORACLE_H
#define GAL_ORACLE_H

#include "descent/descent.h"

/* Runs the descent with a hidden permutation group in place of the Galois group of a polynomial.
   Every step builds and checks its real invariant, and the hidden group then answers in place of
   the roots. Each orbit is a run of consecutive points. answer->normal stays empty. */
gal_status gal_oracle_descent(gal_answer *answer, const gal_group *hidden, gal_ctx *ctx);

/* The same for the stored descent and a transitive group. Returns whether that has answered. */
bool gal_oracle_stored_descent(gal_answer *answer, const gal_group *hidden, gal_ctx *ctx);

/* ---- Validation against the transitive groups library, and against seeded groups ---- */

#define GAL_MOST_SEEDED_DEGREE 100

/* Initialises a random transitive group, or a random subdirect product of several, for n >= 2. */
void gal_seeded_group(gal_group *group, int n, bool transitive, uint64_t *state, gal_ctx *ctx);

/* The label nTk, for k = number. With S or I for T, the kth seeded group of degree n that is
   transitive, or intransitive. */
typedef struct
{
    int n, number;
    char letter;
} gal_label_id;

typedef struct
{
    int first_degree, last_degree;
    int sample; /* groups of each degree; 0 for all of the library, or a few seeded ones */
    uint64_t seed;
    int shard, shards; /* of the chosen labels, those at place shard modulo shards >= 1, from 0 */
    bool intransitive; /* only such groups; otherwise seeded ones where the library has none */
} gal_validation_plan;

/* Initialises the rising list of the plan's labels, for flint_free, and returns their number. */
int gal_validation_labels(gal_label_id **labels, const gal_validation_plan *plan);

/* The checks hide a random conjugate of the library's group, chosen by ctx->seed, behind random
   generators. A mismatch fails with GAL_EINTERNAL and is described in ctx->message. Threads may run
   them at once, each with its own reader and context. */

/* The conjugate gets the label, and the order and properties that the library stores. */
gal_status gal_validate_label(gal_library *library, gal_label_id label, gal_ctx *ctx);

/* The oracle descent ends at exactly the conjugate, and so does the stored one where it applies.
   Sets proved as in gal_answer. */
gal_status gal_validate_descent(bool *proved, gal_library *library, gal_label_id label,
                                gal_ctx *ctx);

/* It ends at exactly the group, whose orbits are as for gal_oracle_descent. Where it leaves a step
   open, it may end at a larger one. */
gal_status gal_validate_group(bool *proved, const gal_group *group, gal_ctx *ctx);

/* The same for the seeded group that the label and ctx->seed name. */
gal_status gal_validate_seeded(bool *proved, gal_label_id label, gal_ctx *ctx);

#endif
