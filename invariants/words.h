/* words.h: affine functions on an abelian step. Private to this folder.

   Points are their own positions. A section picks a point in each block of the step. A word is a
   row with a label in F_p for each point of the step, linear on each block, followed by a
   constant; its value at a section is the constant plus the labels. The first label that is not 0
   is 1. Words that differ only in the constant lie on one line. */
#ifndef GAL_INVARIANTS_WORDS_H
#define GAL_INVARIANTS_WORDS_H

#include "invariants/invariants.h"

/* In place of a word: the orbit of a section on its blocks, under a normal subgroup that holds the
   translations. */
typedef struct
{
    gal_multisets section;
    gal_circuit sum; /* of the monomials of that orbit, all with one positive coefficient */
    gal_perms shift; /* a translation that moves the word along its line */
} gal_trellis;

typedef struct
{
    gal_unique_vectors words; /* empty if there is a trellis */
    gal_trellis trellis;      /* zero if there are words */
    gal_perms transversal;    /* row i maps the first word to word i */
    bool twisted;             /* the orbit holds whole lines; otherwise no line is whole */
    int weight;               /* the number of blocks with labels */
} gal_word_orbit;

/* The group's domain ends with the step of that index, and its translations fix the words sought.
   One of the vectors `outside` moves each. */
typedef struct
{
    const gal_group *group;
    const gal_step *const *steps;
    int index;
    const gal_vectors *outside;
    bool prime_index; /* the vectors span only one more dimension; else there is no trellis */
    gal_ctx *ctx;
} gal_word_problem;

/* Initialises a cheap orbit. Returns false, with nothing to clear, if the context stops the search.
 */
bool gal_word_orbit_init(gal_word_orbit *orbit, const gal_word_problem *problem);
void gal_word_orbit_clear(gal_word_orbit *orbit);

/* The place in the orbit of the image under g of the first word, with so much added to its
   constant. */
int gal_word_place(const gal_word_orbit *orbit, int shifts, const gal_perm *g,
                   const gal_step *step);

/* Whether each combination of the independent vectors `outside` moves some word. */
bool gal_words_are_faithful(const gal_word_orbit *orbit, const gal_step *step,
                            const gal_vectors *outside);

/* Initialises the vectors of the generators that translate in the step. */
void gal_step_translations(gal_vectors *vectors, const gal_group *group, const gal_step *step);

/* ---- trellis.c ---- */

/* Initialises the orbit of the word of a vector, if its sums take at most so many products. gens
   generate the group up to its translations. Otherwise returns false, and zeroes the orbit. */
bool gal_trellis_orbit_init(gal_word_orbit *orbit, const gal_word_problem *problem,
                            const gal_vector *vector, const gal_perms *gens, int64_t budget);

/* As gal_word_place, or -1. */
int gal_trellis_place(const gal_word_orbit *orbit, int shifts, const gal_perm *g);

#endif
