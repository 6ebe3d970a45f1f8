/* roots.h: p-adic roots as this folder needs them, and complex roots with proved errors. Private to
   this folder. */
#ifndef GAL_FIELDS_ROOTS_H
#define GAL_FIELDS_ROOTS_H

#include "fields/fields.h"

/* ---- p-adic (roots.c) ---- */

/* The n roots of the input, times normal->scale; for flint_free. */
mp_limb_t *gal_input_roots(const gal_normal *normal, const gal_lift *lift, int n);

/* The coefficients of f / (x - root), which are at most |f|_1 in size. */
void gal_root_quotient(mp_limb_t *out, const fmpz_poly_t f, const mp_limb_t *root,
                       const gal_ring *ring);

/* A bound for log2 of the absolute values of a circuit's one output, at the roots in any order. */
double gal_value_bits(const gal_circuit *circuit, const gal_splitting *s);

/* ---- Complex (ball.c) ---- */

/* The disc around re + i im, all in units of 2^-point. Zero bytes are the number 0. */
typedef struct
{
    fmpz re, im, radius;
} gal_ball;

void gal_balls_free(gal_ball *balls, slong count);
void gal_ball_set_fmpz(gal_ball *out, const fmpz_t value, slong point);

/* Results contain all sums or products of members of the operands. */
gal_algebra gal_algebra_balls(slong *point);

/* Returns false if a may be 0. */
bool gal_ball_inverse(gal_ball *out, const gal_ball *a, slong point);

/* False only if the discs are disjoint. */
bool gal_balls_overlap(const gal_ball *a, const gal_ball *b);

/* Disjoint discs, each with one root of a monic squarefree polynomial. */
typedef struct
{
    const fmpz_poly_struct *f;
    int n;
    slong point;
    gal_ball *root; /* NULL at first */
} gal_discs;

/* Raises the point to at least bits, and keeps the order of the roots. Returns false if the work is
   stopped. */
bool gal_discs_refine(gal_discs *discs, slong bits, gal_ctx *ctx);

/* out = f^(order)(z), for order 0 or 1. */
void gal_discs_evaluate(gal_ball *out, gal_discs *discs, const gal_ball *z, int order);

/* Orders the discs so that some embedding of the splitting field takes each p-adic root into the
   disc with its number (numbering.c). */
gal_status gal_discs_number(gal_discs *discs, gal_splitting *s, gal_ctx *ctx);

#endif
