/* fields.h: the splitting field of a polynomial over Q: its subfields, and its complex roots. */
#ifndef GAL_FIELDS_H
#define GAL_FIELDS_H

#include "numbers/complex/complex.h"
#include "over/rationals/rationals.h"
#include <flint/fmpq_poly.h>

/* ---- The splitting field and its subfields ---- */

/* The largest degree of a field, unless the caller names another. */
#define GAL_DEFAULT_FIELD_DEGREE 2000

/* A Galois group on its numbered roots. Where every numbering serves, it is that of the starting
   group. */
typedef struct
{
    gal_group group;
    gal_roots roots;
    double root_bits;          /* see gal_root_bits */
    const gal_normal *normal;  /* borrowed from the answer */
    const gal_base_ring *base; /* NULL over Q */
    const gal_lift *lift; /* over another base: the last fixed field is a residue in this ring */
    double field_bits;    /* and its coefficients have so many bits */
} gal_splitting;

/* The answer is that of gal_galois_group for f. Clear the result only after a success. */
gal_status gal_splitting_init(gal_splitting *s, const gal_answer *answer, const fmpz_poly_t f,
                              gal_ctx *ctx);
void gal_splitting_clear(gal_splitting *s);

/* A monic polynomial that defines the fixed field of a subgroup, whose index fits an int. It is
   exact if the group is proved, and so is the next result. */
gal_status gal_fixed_field(fmpz_poly_t out, gal_splitting *s, const gal_group *subgroup,
                           gal_ctx *ctx);

/* Appends to each of n texts its member of the reduced triangular basis of the splitting ideal
   over Q, in x1, ..., xn for the roots of the input. The order of the group fits an int. */
gal_status gal_splitting_basis(gal_text *basis, gal_splitting *s, gal_ctx *ctx);

/* ---- Complex roots ---- */

/* Orders the discs so that some embedding of the splitting field takes each p-adic root into the
   disc with its number (complex-numbering.c). */
gal_status gal_discs_number(gal_discs *discs, gal_splitting *s, gal_ctx *ctx);

/* Sets a text for each distinct root of f to its decimal form, as in "-0.50+0.87*I", in an order on
   which the answer's generators act. Each part has at least so many places, more where roots are
   close, and errs by less than one unit of the last. */
gal_status gal_complex_roots(gal_text *roots, const gal_answer *answer, const fmpz_poly_t f,
                             int places, gal_ctx *ctx);

#endif
