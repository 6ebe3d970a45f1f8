/* wreath.h: what the proof of a large wreath product shares with its arithmetic. Private to this
   folder. */
#ifndef GAL_WREATH_H
#define GAL_WREATH_H

#include "over/rationals/rationals.h"

/* Irreducible input, whose roots fall into m blocks of k. */
typedef struct
{
    const gal_normal *normal;
    gal_roots *roots; /* NULL if the blocks come from a symmetry */
    gal_ctx *ctx;
    int k, m;
    gal_frames blocks;
    gal_normal subfield; /* has a root for each block */
    gal_inspection top;  /* of that */
    unsigned moving;     /* a bit for each character that is known not to be trivial */
} gal_wreath;

/* Each sets k, m and the subfield, and the first also the blocks. False if the work is stopped, or
   if the input is neither even nor reciprocal. */
bool gal_wreath_from_roots(gal_wreath *w, const gal_partition *system);
bool gal_wreath_from_symmetry(gal_wreath *w);

/* After the second: sets the blocks, and returns the prime that numbers their roots; or 0. */
ulong gal_wreath_number_pairs(gal_wreath *w);

/* The norm of the relative discriminant, up to a square factor. */
void gal_wreath_discriminant(fmpz_t square, const gal_wreath *w);

#endif
