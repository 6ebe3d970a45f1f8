/* splitting-roots.h: p-adic roots as this folder needs them, and complex roots with proved errors.
   Private to this folder. */
#ifndef GAL_FIELDS_ROOTS_H
#define GAL_FIELDS_ROOTS_H

#include "fields/fields.h"
#include "numbers/complex/complex.h"

/* ---- p-adic (splitting-roots.c) ---- */

/* A bound for log2 of the absolute values of a circuit's one output, at the roots in any order. */
double gal_value_bits(const gal_circuit *circuit, const gal_splitting *s);

/* ---- Complex ---- */

/* The context is the point (splitting-roots.c). */
gal_algebra gal_algebra_balls(slong *point);

/* Orders the discs so that some embedding of the splitting field takes each p-adic root into the
   disc with its number (complex-numbering.c). */
gal_status gal_discs_number(gal_discs *discs, gal_splitting *s, gal_ctx *ctx);

#endif
