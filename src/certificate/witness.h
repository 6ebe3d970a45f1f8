/* witness.h: the parts of a certificate. Private to this folder. */
#ifndef GAL_WITNESS_H
#define GAL_WITNESS_H

#include "certificate/certificate.h"

/* The checker visits every coset of an invariant's subgroup, so no index is larger. */
#define GAL_MOST_WITNESS_INDEX 100000

/* ---- Single witnesses (witness.c) ---- */

/* Takes the orbit over, and finds nodes for it. */
void gal_add_family(gal_certificate *certificate, gal_set_orbit *orbit, gal_ctx *ctx);
void gal_family_witness_clear(gal_family_witness *family);

/* What the values of an invariant must show. */
typedef enum
{
    GAL_SHOW_SIMPLE,    /* that at the first coset differs from all others */
    GAL_SHOW_IRRATIONAL /* none that Frobenius fixes is a small integer */
} gal_value_claim;

/* Adds a transform of the link's invariant, whose stabiliser is the subgroup. */
void gal_add_invariant(gal_invariant_witnesses *list, const gal_link *link,
                       const gal_group *subgroup, gal_value_claim claim, gal_splitting *s,
                       gal_ctx *ctx);
void gal_invariant_witnesses_clear(gal_invariant_witnesses *list);

/* Adds a copy, unless the certificate has one already. */
void gal_add_type(gal_certificate *certificate, const gal_type_witness *type);

/* ---- The two halves ---- */

/* That the Galois group lies in the group: sets the overgroup, families and descents. */
void gal_certify_upper_bound(gal_certificate *certificate, gal_ctx *ctx);

/* That it lies in no maximal subgroup: sets the squares, exclusions and types. */
void gal_certify_lower_bound(gal_certificate *certificate, gal_ctx *ctx);

#endif
