/* words.h: affine functions on an abelian step. Private to this folder.

   Points are their own positions. A section picks a point in each block of the step. A word is a
   row with a label in F_p for each point of the step, linear on each block, followed by a
   constant; its value at a section is the constant plus the labels. The first label that is not 0
   is 1. Words that differ only in the constant lie on one line. */
#ifndef GAL_INVARIANTS_WORDS_H
#define GAL_INVARIANTS_WORDS_H

#include "invariants/invariants.h"

typedef struct
{
    gal_unique_vectors words;
    gal_perms transversal; /* row i maps the first word to word i */
    bool twisted;          /* the orbit holds whole lines; otherwise one word of a line */
    int weight;            /* the number of blocks with labels */
} gal_word_orbit;

void gal_word_image(gal_pt *out, const gal_pt *word, const gal_perm *g, const gal_step *step);

/* Initialises a cheap orbit of words under a group whose domain ends with the step. The group's
   translations fix these words, and one of the vectors `outside` moves each. Returns false, with
   nothing to clear, if the context stops the search. */
bool gal_word_orbit_init(gal_word_orbit *orbit, const gal_group *group, const gal_step *step,
                         const gal_vectors *outside, gal_ctx *ctx);
void gal_word_orbit_clear(gal_word_orbit *orbit);

/* Whether each combination of the independent vectors `outside` moves some word. */
bool gal_words_are_faithful(const gal_word_orbit *orbit, const gal_step *step,
                            const gal_vectors *outside);

/* Initialises the vectors of the generators that translate in the step. */
void gal_step_translations(gal_vectors *vectors, const gal_group *group, const gal_step *step);

#endif
