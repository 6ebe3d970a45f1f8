/* stored-table.h: the transitive groups of small degree, each with the steps to its maximal
   subgroups. groupdata/README.md has the format.

   The table holds one group for each label. A frame maps its points to the roots, and so lays it on
   them. */
#ifndef GAL_DESCENT_STORED_TABLE_H
#define GAL_DESCENT_STORED_TABLE_H

#include "descent/descent.h"

#define GAL_STEPS_HEADING "GALSTEP\1"

enum
{
    GAL_STORED_EVEN = 1,
    GAL_STORED_PRIMITIVE = 2,
    GAL_STORED_SOLVABLE = 4
};

typedef struct
{
    int n, label;
    uint64_t types; /* the bits of its cycle types */
    ulong order;
    int flags;
    int gens, steps;
    const unsigned char *gen, *step;
} gal_stored_group;

/* A class of transitive maximal subgroups. The subgroup's invariant is in its own points. Each
   coset maps those to the group's, and gives one conjugate. */
typedef struct
{
    gal_stored_group subgroup;
    int index;
    const unsigned char *body;
} gal_stored_step;

/* The place of a cycle type among those of degree n, from its rising lengths. */
int gal_stored_type(int n, const gal_pt *length, int cycles);

/* Returns false if the table lacks the group. */
bool gal_stored_find(gal_stored_group *group, int n, int label);

/* S_n for blocks of size n, and else the group that keeps the runs of so many consecutive points.
 */
bool gal_stored_top(gal_stored_group *group, int n, int block_size);

/* The steps come by rising cost. */
gal_stored_step gal_stored_step_of(const gal_stored_group *group, int i);

/* Each initialises its list, laid on a frame. */
void gal_stored_generators(gal_perms *gens, const gal_stored_group *group, const gal_frame *frame);
void gal_stored_cosets(gal_perms *cosets, const gal_stored_step *step, const gal_frame *frame);

/* Initialises the invariant without its certificate; the second adds that, if the step has one. */
void gal_stored_invariant(gal_invariant *invariant, const gal_stored_step *step);
void gal_stored_certificate(gal_invariant *invariant, const gal_stored_step *step);

#endif
