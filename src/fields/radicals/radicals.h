/* radicals.h: the roots of a solvable polynomial over Q in radicals, and why others have none. */
#ifndef GAL_RADICALS_H
#define GAL_RADICALS_H

#include "fields/fields.h"

/* The largest number of distinct roots, unless the caller names another. */
#define GAL_DEFAULT_RADICAL_DEGREE 128

/* Formulas are texts of integers, + - * / ^ ( ) and the names r1, r2, ... of earlier radicals. */
typedef struct
{
    int index;        /* a prime, or 1 if the radical only abbreviates its radicand */
    gal_text formula; /* the radicand */
    gal_ball value;   /* in units of 2^-point */
    slong point;
} gal_radical;

/* A zeroed struct is empty. */
typedef struct
{
    int count, roots;
    gal_radical *radical;
    gal_text *root;
    slong precision; /* the bits with which the formulas were proved */
} gal_radicals;

void gal_radicals_clear(gal_radicals *list);

/* Appends a formula for each root of an irreducible polynomial, and the radicals that are not in
   the list yet. The answer is its group, proved and solvable. The formulas are proved. */
gal_status gal_solve_in_radicals(gal_radicals *list, const gal_answer *answer, gal_ctx *ctx);

/* As gal_galois_group, but a group that is solvable is proved whatever that costs. */
gal_status gal_group_for_radicals(gal_answer *answer, const fmpz_poly_t f, gal_ctx *ctx);

/* Appends the value of a radical, as in "1.500000000000000 - 2.500000000000000*I". */
void gal_radical_decimal(gal_text *out, const gal_radical *radical);

/* The m with -p < m <= p for which m pi / p is nearest to the argument of the radical. */
int gal_radical_sector(const gal_radical *radical, int p);

/* For a transitive group that is not solvable, the name and the order of a composition factor that
   is not abelian. */
gal_status gal_simple_factor(gal_text *name, fmpz_t order, const gal_answer *answer, gal_ctx *ctx);

#endif
