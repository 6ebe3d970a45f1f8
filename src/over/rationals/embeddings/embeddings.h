/* embeddings.h: automorphisms and embeddings of number fields. */
#ifndef GAL_EMBEDDINGS_H
#define GAL_EMBEDDINGS_H

#include "base/base.h"
#include <flint/fmpq_poly.h>

/* Elements of Q[x] / (f), of degree below that of f. A zeroed struct is empty. */
typedef struct
{
    int count;
    fmpq_poly_struct *image;
    bool isomorphic; /* they are roots of an irreducible polynomial of the degree of f */
} gal_embeddings;

void gal_embeddings_clear(gal_embeddings *list);

/* Initialises the list of all roots of g in Q[x] / (f), with x first if it is one. It is proved
   complete, and each root is proved exactly. Both have degree at least 1 and need not be monic; f
   must be irreducible. With f itself as g, these are the automorphisms. */
gal_status gal_find_embeddings(gal_embeddings *list, const fmpz_poly_t g, const fmpz_poly_t f,
                               gal_ctx *ctx);

#endif
