/* model.h: a better polynomial for the field of a cover. Private to this folder. */
#ifndef GAL_PARAMETER_MODEL_H
#define GAL_PARAMETER_MODEL_H

#include "over/parameter/cover.h"

typedef struct
{
    const gal_cover *original;
    gal_cover cover;
    gal_cover_embeddings maps; /* the roots of the original in the field of the cover */
} gal_model;

/* Whether one of its roots grows so much faster than the others that a model is worth a search. */
bool gal_cover_is_unbalanced(const gal_cover *cover);

/* Returns whether it finds a polynomial that is proved to define the same field, and whose roots
   have at most half of the degree in t. Always initialises the model. */
bool gal_model_init(gal_model *model, const gal_cover *cover, gal_ctx *ctx);
void gal_model_clear(gal_model *model);

/* Turns the answer for the model into that for the original, with the same t0 and prime. Returns
   false if those do not suit the original. */
bool gal_model_transfer(gal_cover_group *answer, const gal_model *model, gal_ctx *ctx);

#endif
