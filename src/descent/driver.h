/* driver.h: the decisions that the driver calls, and what they share. Private to this folder. */
#ifndef GAL_DESCENT_DRIVER_H
#define GAL_DESCENT_DRIVER_H

#include "descent/descent.h"

/* ---- Proofs, at once or at the end (deferred.c) ---- */

/* Asks the judge for a proof. If that is dear, takes the claim's invariant over and notes the step
   under its name. Unless the claim is false, the caller then shrinks the group. */
gal_verdict gal_descent_claim(gal_descent *descent, const gal_claim *claim,
                              gal_invariant *invariant, int *attempt, const char *name);

/* The same for the judge's split_orbit. */
int gal_descent_orbits(int *colour, gal_descent *descent, const gal_unique_multisets *sets);

/* Follows each change of the group. */
void gal_descent_shrank(gal_descent *descent);

void gal_deferred_clear(gal_descent *descent);

/* Tells the context the smallest group that is proved to contain the Galois group. */
void gal_descent_note_bound(const gal_descent *descent);

/* The decisions beside gal_decide_abelian: for a step that was just placed, and for a bundle. */
void gal_decide_links(gal_descent *descent, const gal_step *step);
bool gal_decide_local(gal_descent *descent, const gal_bundle *bundle);

/* Before any step, if cycle types suggest automorphisms with many orbits: descends to the group
   that keeps the Galois group's orbits on the arcs within those. */
void gal_decide_automorphisms(gal_descent *descent);

/* What the factors of one series share. It starts with only the dimension set. */
typedef struct
{
    int dimension; /* of the kernel, as the group is now */
    bool *reached; /* by row: Frobenius and the rows before span it; NULL until it is needed */
} gal_kernel_witness;

/* True only if the Galois group covers the chief factor that some rows of a basis of the kernel
   span, modulo those below (kernel-witness.c). The caller frees `reached`. */
bool gal_descent_covers(gal_descent *descent, const gal_step *step, gal_kernel_witness *witness,
                        const gal_vectors *basis, int below, int dimension);

/* For two steps with simple factors of one order: looks for a link between them that pairs of their
   own points do not show. Returns true if the group shrank. */
bool gal_twisted_pairs_split(gal_descent *descent, const gal_step *a, const gal_step *b);

/* For blocks with this almost simple group: whether a group that links the factors of two blocks is
   never transitive on the unordered pairs across them. */
bool gal_pairs_show_links(const gal_group *local);

/* Initialises a short orbit of a maximal subgroup on multisets that the ambient group moves. */
void gal_structure_monomials(gal_multisets *monomials, const gal_group *subgroup,
                             const gal_perms *ambient, gal_ctx *ctx);

/* Initialises such an orbit, followed by the rest of the ambient group's orbit, and returns the
   length of the first; 0 if all would be too long for a proof. giant tells whether the ambient
   group is symmetric. */
int gal_structure_sums(gal_multisets *sums, const gal_group *subgroup, const gal_perms *ambient,
                       bool giant, const gal_multisets *monomials, gal_ctx *ctx);

/* If the key is kept, initialises a copy of its rows and sets its number. memo may be NULL. */
bool gal_memo_find(gal_multisets *rows, int *number, const struct gal_memo *memo,
                   const gal_row_list *key);
void gal_memo_keep(struct gal_memo *memo, const gal_row_list *key, const gal_multisets *rows,
                   int number);

/* Finds the orbits of the Galois group on an orbit of sets, and returns their number; 0 if that is
   too dear. If there are several, descends to their stabiliser. */
int gal_descent_split(gal_descent *descent, const gal_unique_multisets *sets);

/* Whether the order of the group, divided by index, is a multiple of the known divisor. */
bool gal_descent_has_room(const gal_descent *descent, const fmpz_t index);

/* Initialises the action on the roots, which is faithful, of a group on the points of the tower. */
void gal_descent_on_roots(gal_group *group, const gal_descent *descent, const gal_perms *whole,
                          const fmpz_t order);

/* ---- The account (tell-steps.c, tell-end.c) ---- */

/* A line of the details with the current group; role may be empty. */
void gal_descent_detail_group(const gal_descent *descent, const char *role);

void gal_tell_starting_group(const gal_descent *descent, const gal_answer *answer);

/* Explains the text, with the subgroup in place of each @. */
void gal_tell_about(const gal_descent *descent, const char *text, const char *subgroup);

#endif
