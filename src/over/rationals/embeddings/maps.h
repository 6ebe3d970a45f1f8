/* maps.h: the roots of g in the field of f, as maps from the roots of f to those of g that commute
   with the Galois group. Private to this folder. */
#ifndef GAL_FIELDS_MAPS_H
#define GAL_FIELDS_MAPS_H

#include "over/rationals/embeddings/embeddings.h"
#include "over/rationals/rationals.h"
#include "subfields/subfields.h"

typedef struct
{
    gal_ctx *ctx;
    const fmpz_poly_struct *f, *g; /* monic and irreducible */
    int n, m;                      /* their degrees; m divides n */
    bool same;                     /* f = g, so the maps form a group */
    int most;                      /* a proved bound for the number of maps */

    gal_roots roots; /* of f and then, unless it is f, of g */
    const gal_lift *lift;
    gal_pt *frobenius; /* on the roots of g */
    slong bits;        /* f' times a root of g has coefficients below 2^bits */
    int cycles;        /* of Frobenius on the roots of f */
    int *start;        /* by cycle: its first root; then n */

    /* If cycle c begins with the image j, it adds to f' h the product of row j of targets with the
       d rows of quotients from c d on. */
    fmpz_mat_t targets, quotients;
    gal_divider divider; /* zeroed until it is needed */

    gal_row_list maps;    /* the proved ones; rows of n roots of g */
    gal_row_list gens;    /* if same: those that generate the others */
    bool *taken;          /* by root of g: a proved map takes root 0 there */
    gal_embeddings found; /* the root of g that belongs to each map */
} gal_maps;

/* The bits beyond `bits` that the lift has, to tell the true maps from others. */
#define GAL_SPARE_BITS 52

void gal_maps_init(gal_maps *s, const fmpz_poly_t g, const fmpz_poly_t f, gal_ctx *ctx);
void gal_maps_clear(gal_maps *s);

/* Forgets the maps, and numbers the roots at a prime. Returns false if the work is stopped. */
bool gal_maps_start(gal_maps *s, ulong p);

/* Keeps a map, which commutes with Frobenius, if it is new and is proved to come from a root of g;
   for f = g, also its products with the known ones. Returns whether it was kept. */
bool gal_maps_offer(gal_maps *s, const gal_pt *map);

/* Three ways to all maps. Each returns whether the list is proved complete. */

/* Among the maps that commute with Frobenius, in at most so many steps (frobenius-search.c). */
bool gal_maps_by_search(gal_maps *s, double steps);

/* An estimate of those steps, from the cycle types of f and g at a prime; 0 if there is no map. */
double gal_maps_search_cost(const gal_cycle_type *f, const gal_cycle_type *g, int fibre);

/* From the Galois group of f g, at its own prime; and by factoring a norm (group-or-norm.c). */
bool gal_maps_by_group(gal_maps *s);
bool gal_maps_by_norm(gal_maps *s);

#endif
