/* section-search.h: the group A on the blocks of a bundle, and the descent to one of its subgroups.
 * Private to this folder. */
#ifndef GAL_SECTION_SEARCH_H
#define GAL_SECTION_SEARCH_H

#include "descent/driver.h"

typedef enum
{
    GAL_REFUSED,
    GAL_DESCENDED,
    GAL_UNDECIDED
} gal_outcome;

typedef struct
{
    gal_descent *descent;
    const gal_bundle *bundle;
    int size, blocks;
    bool giant;
    gal_perms ambient; /* generators of A, or of the symmetric group if A is a giant */
    int cycles;        /* of Frobenius on the blocks */
    int *length, *first;
    gal_perms frobenius; /* by cycle: its least power that fixes the first block, on that frame */
} gal_block_problem;

void gal_block_problem_init(gal_block_problem *task, gal_descent *descent,
                            const gal_bundle *bundle);
void gal_block_problem_clear(gal_block_problem *task);

/* Descends if the Galois group induces a subgroup of a conjugate of this one on each block. */
gal_outcome gal_try_primitive_subgroup(const gal_block_problem *task, const gal_group *subgroup);

#endif
