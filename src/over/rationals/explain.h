/* explain.h: the account of a Galois group over Q, beside that of the descent. Private to this
   folder. Each function does nothing unless the context asks for an account. */
#ifndef GAL_EXPLAIN_H
#define GAL_EXPLAIN_H

#include "over/rationals/rationals.h"

/* Introduces f, the product of the monic factors. If `special`, the input is a specialisation, and
   "the group" is one that contains its group. */
void gal_tell_polynomial(const gal_normal *normal, const fmpz_poly_t input, bool special,
                         gal_ctx *ctx);

void gal_tell_primes(const gal_inspection *inspection, gal_ctx *ctx);

/* Where that is cheap, says whether the group is even. Returns true if it has said that it is. */
bool gal_tell_discriminant(const gal_inspection *inspection, bool special, gal_ctx *ctx);

/* Why the group contains the alternating group, and which of the two it is. */
void gal_tell_giant(const gal_answer *answer, const gal_inspection *inspection, bool special,
                    gal_ctx *ctx);

/* The Galois-generating block systems of each factor. */
void gal_tell_subfields(const gal_partitions *systems, int factors, gal_ctx *ctx);

/* Reasons for a step: the invariant's image under g is proved to be an integer and a simple root;
   and a product of sign invariants has this square, up to a square factor unless it is `exact`. */
void gal_reason_value(gal_evaluation *e, const gal_perm *g, const mp_limb_t *value);
void gal_reason_square(gal_descent *descent, const fmpz_t square, bool exact);

/* Notes a sign invariant whose square is independent of the earlier ones. */
void gal_note_irrational(gal_descent *descent, const fmpz_t square);

#endif
