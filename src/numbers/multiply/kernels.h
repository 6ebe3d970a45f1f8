/* kernels.h: the inner loops. They are written once, in rows.h and butterflies.h, for a type `vec`
   of eight doubles. Each of avx512.c and avx2.c defines that type and includes them. */
#ifndef GAL_KERNELS_H
#define GAL_KERNELS_H

#include "numbers/multiply/multiply.h"

#ifdef __FAST_MATH__
#error "rounding by ROUNDER needs IEEE arithmetic"
#endif

/* Adding and subtracting this rounds a number of at most 2^51 to an integer. */
#define ROUNDER 0x1.8p52

enum
{
    LANES = 8,
    WORDS = 16,                /* of 32 bits in a vector */
    ROW_BLOCK = GAL_ROW_SLACK, /* so many sums are formed at once */
    FIELD_PARTS = 4            /* of a field's work space */
};

struct gal_kernels
{
    double slowness; /* the time taken, relative to AVX-512 */

    void (*mix)(double *a, double u, const double *b, double v, slong length,
                const gal_prime_field *field);
    void (*combine)(double *out, slong width, const double *a, slong count, const double *rows,
                    slong stride, const gal_prime_field *field);
    void (*convolve)(double *out, slong from, slong width, const double *a, slong a_length,
                     const double *b, slong b_length, const gal_prime_field *field);
};

extern const gal_kernels gal_kernels_avx512, gal_kernels_avx2;

#endif
