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
    FIELD_PARTS = 4,           /* of a field's work space */

    WIDE_DIGIT = 48,   /* bits; a point of a product can then be a sum of 2^14 terms */
    NARROW_DIGIT = 46, /* and here of 2^30 */
    ROOTS = 256,       /* in a level of the table */
    ROOT_LEVELS = 3,
    MOST_DEPTH = 25,     /* a transform has at most 2^25 points, and half as many roots */
    CACHED_POINTS = 256, /* so many are transformed level by level */
    BATCH = 16
};

/* For one width of the digits. */
typedef struct
{
    gal_point place[4];        /* the powers of 2^width */
    gal_point cofactor[LANES]; /* the digits, of least size, of the product of the other primes */
} gal_digits;

/* All residues are of least size. */
typedef struct gal_tables
{
    gal_point p, inverse, half;
    gal_point scale[MOST_DEPTH + 1];    /* 1 / 2^depth, over the product of the other primes */
    gal_digits digits[2];               /* wide, then narrow */
    gal_point root[ROOT_LEVELS][ROOTS]; /* root(j ROOTS^level) */
} gal_tables;

/* Leaves the points of a product in their slots. */
void gal_transform_back(gal_point *x, const gal_transform *plan);

struct gal_kernels
{
    double slowness; /* the time of a transform, relative to AVX-512 */

    void (*mix)(double *a, double u, const double *b, double v, slong length,
                const gal_prime_field *field);
    void (*combine)(double *out, slong width, const double *a, slong count, const double *rows,
                    slong stride, const gal_prime_field *field);
    void (*convolve)(double *out, slong from, slong width, const double *a, slong a_length,
                     const double *b, slong b_length, const gal_prime_field *field);

    void (*load)(gal_point *x, slong count, const mp_limb_t *a, slong limbs, bool negative,
                 const gal_transform *plan);
    void (*forward)(gal_point *x, slong n, slong j, slong given, slong wanted,
                    const gal_tables *tables);
    void (*keep)(gal_point *out, const gal_point *a, const gal_transform *plan);
    void (*multiply)(gal_point *out, const gal_point *a, const gal_point *b,
                     const gal_transform *plan);
    void (*dot)(gal_point *out, const gal_point *a, const gal_point *b, slong count,
                const gal_transform *plan);
    void (*backward)(gal_point *x, slong n, slong j, slong count, const gal_tables *tables);
    /* The sum of the points at their places, in two's complement. */
    void (*store)(mp_limb_t *out, slong limbs, const gal_point *x, slong count,
                  const gal_transform *plan);
};

extern const gal_kernels gal_kernels_avx512, gal_kernels_avx2;

#endif
