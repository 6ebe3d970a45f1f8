/* reduce.h: a short defining polynomial for the field of a given one. */
#ifndef GAL_REDUCE_H
#define GAL_REDUCE_H

#include "base/base.h"
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>

typedef enum
{
    GAL_REDUCE_IF_LONG, /* give up as soon as the discriminant promises nothing shorter */
    GAL_REDUCE_ALWAYS
} gal_reduce_mode;

/* For a primitive irreducible f, which need not be monic, finds a monic squarefree g of the same
   degree whose coefficients have a smaller sum of squares. It is proved that the roots of g are the
   numerator(a) / f'(a), for the roots a of f. The numerator has a lower degree than f, and about as
   long coefficients.

   Returns false, and leaves g and the numerator alone, if nothing shorter is found or the work is
   stopped. g may be f. The result depends on f alone. */
bool gal_reduce_polynomial(fmpz_poly_t g, fmpz_poly_t numerator, const fmpz_poly_t f,
                           gal_reduce_mode mode, gal_ctx *ctx);

/* Integers that divide the discriminant several times, which factoring might not find. */
typedef struct
{
    const fmpz *value;
    slong count;
} gal_divisors;

/* The same, with such hints. Wrong ones can only make g longer. */
bool gal_reduce_with_divisors(fmpz_poly_t g, fmpz_poly_t numerator, const fmpz_poly_t f,
                              gal_divisors hints, gal_reduce_mode mode, gal_ctx *ctx);

/* The nanoseconds that a successful reduction of f is expected to take. */
double gal_reduce_cost(const fmpz_poly_t f);

/* Sets g to the characteristic polynomial of h = numerator(a) / f'(a), by exact arithmetic. Returns
   true if it is integral and squarefree; but may return false if a conjugate of h exceeds
   2^root_bits. f is primitive and squarefree, of higher degree than the numerator (element.c). */
bool gal_generator_polynomial(fmpz_poly_t g, const fmpz_poly_t numerator, const fmpz_poly_t f,
                              double root_bits, gal_ctx *ctx);

/* The same h as a polynomial in a. Its coefficients can be deg(f) times as long. */
void gal_generator_expand(fmpq_poly_t h, const fmpz_poly_t numerator, const fmpz_poly_t f);

#endif
