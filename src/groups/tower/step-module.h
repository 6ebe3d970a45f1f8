/* step-module.h: how the group acts on the vectors of an abelian step. Private to this folder. */
#ifndef GAL_STEP_MODULE_H
#define GAL_STEP_MODULE_H

#include "groups/tower/tower.h"

/* The point of a block that has these coordinates. */
int gal_step_block_code(const gal_pt *digits, const gal_step *step);

/* The vector of the conjugate by g of the translation by v. */
void gal_step_act(gal_pt *out, const gal_pt *v, const gal_pt *g, const gal_tower *tower,
                  const gal_step *step);

/* Adds the vectors of the step's kernel to a space. */
void gal_step_add_kernel(gal_space *space, const gal_tower *tower, const gal_step *step);

/* The matrix of g on the section of a space with rows first..first+size-1, or its transpose. */
void gal_step_section_matrix(gal_pt *matrix, const gal_space *space, int first, int size,
                             bool transposed, const gal_pt *g, const gal_tower *tower,
                             const gal_step *step);

#endif
