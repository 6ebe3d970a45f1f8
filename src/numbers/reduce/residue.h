/* residue.h: towers of residue rings over Z / q, treated as fields until a zero divisor splits one
   of them (dynamic evaluation). Private to this folder. */
#ifndef GAL_REDUCE_RESIDUE_H
#define GAL_REDUCE_RESIDUE_H

#include "base/base.h"

/* A polynomial over a ring of the tower. Each coefficient is ring->size integers. */
typedef struct
{
    fmpz *data;
    slong length, room;
} gal_residue_poly;

/* Z / q if nothing is below, else below[z] / (modulus). An element is its coefficients in turn. */
typedef struct gal_residue_ring
{
    const struct gal_residue_ring *below;
    const gal_residue_poly *modulus; /* monic and squarefree */
    slong size;
    struct gal_zero_divisor *found;
} gal_residue_ring;

/* Shared by a tower. A function below that returns false was stopped, or has found a proper
   factor: of the modulus of `ring`, or of q if that is the lowest ring. */
typedef struct gal_zero_divisor
{
    const fmpz *q;
    const gal_residue_ring *ring;
    gal_residue_poly factor; /* monic */
    fmpz *divisor;
    gal_ctx *ctx;
} gal_zero_divisor;

/* The coefficients are 0. */
gal_residue_poly gal_residue_poly_new(slong length, const gal_residue_ring *ring);
void gal_residue_poly_clear(gal_residue_poly *a);

/* The quotient by a monic b. */
gal_residue_poly gal_residue_quotient(const gal_residue_poly *a, const gal_residue_poly *b,
                                      const gal_residue_ring *ring);

/* a is not 0. */
bool gal_residue_inverse(fmpz *out, const fmpz *a, const gal_residue_ring *ring);

/* Multiplies a by a power of the ring's generator z. */
bool gal_residue_twist(fmpz *a, slong exponent, const gal_residue_ring *ring);

/* Sets part[m], for 1 <= m <= deg(a), to the monic product of the factors of multiplicity m. Where
   there is none, it is left as it was. q is a prime or has no prime factor up to deg(a). */
bool gal_residue_squarefree(gal_residue_poly *part, const gal_residue_poly *a,
                            const gal_residue_ring *ring);

#endif
