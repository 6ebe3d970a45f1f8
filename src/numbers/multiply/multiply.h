/* multiply.h: long products in vectors of doubles. All results are exact, so they do not depend on
   the processor. */
#ifndef GAL_MULTIPLY_H
#define GAL_MULTIPLY_H

#include "base/base.h"
#include <flint/fmpz_poly.h>

/* ---- Integers, polynomials and matrices. GMP and FLINT serve where they are faster. ---- */

/* No product with a shorter factor gains from the transform. */
#define GAL_TRANSFORM_LIMBS 32

/* The a_limbs + b_limbs limbs of a b. Neither factor is empty, and out overlaps neither. */
void gal_limbs_mul(mp_limb_t *out, const mp_limb_t *a, slong a_limbs, const mp_limb_t *b,
                   slong b_limbs);

/* In place of fmpz_mul and fmpz_poly_mul. */
void gal_fmpz_mul(fmpz_t out, const fmpz_t a, const fmpz_t b);
void gal_poly_mul(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_poly_t b);

/* In place of fmpz_poly_scalar_mul_fmpz and fmpz_poly_scalar_addmul_fmpz. */
void gal_poly_scale(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_t c);
void gal_poly_add_scaled(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_t c);

/* The resultant, for long coefficients. The first polynomial has at least the degree of the second,
   which is not 0. Unless `linear` is NULL, it is set to the first subresultant up to sign if the
   remainders of the degrees 2 and 1 exist, and else to 0. */
void gal_poly_resultant(fmpz_t out, fmpz_poly_t linear, const fmpz_poly_t first,
                        const fmpz_poly_t second);

/* Whether that is faster than FLINT for f and its derivative. */
bool gal_resultant_suits(const fmpz_poly_t f);

/* A matrix product: out[i columns + j] is the dot product of vector i of a and vector j of b. Each
   vector has `inner` entries, and no count is 0. */
void gal_fmpz_dots(fmpz *out, const fmpz *a, slong rows, const fmpz *b, slong columns, slong inner);

/* About the time of a product of integers. Like all the estimates here, it is fitted to one
   processor with AVX-512 and is the same on all, so that choices made by it are. */
double gal_product_nanoseconds(slong a_bits, slong b_bits);

/* The limbs of |value|, and their number. `word` is room for a small value. */
static inline const mp_limb_t *gal_magnitude(slong *length, mp_limb_t *word, const fmpz_t value)
{
    if (COEFF_IS_MPZ(*value))
    {
        *length = (slong)mpz_size(COEFF_TO_PTR(*value));
        return mpz_limbs_read(COEFF_TO_PTR(*value));
    }
    *length = 1;
    *word = (mp_limb_t)FLINT_ABS(*value);
    return word;
}

/* ---- The inner loops, for one set of instructions ---- */

typedef struct gal_kernels gal_kernels;

/* Those that this processor can run, from the fastest at rank 0 on; then NULL. There are none
   without AVX2. */
const gal_kernels *gal_kernels_ranked(int rank);

/* The time of a transform, relative to that with AVX-512. */
double gal_kernels_slowness(const gal_kernels *kernels);

/* ---- The number-theoretic transform, for factors that are used more than once ----

   A coefficient is cut into chunks of about three limbs. A point holds a chunk modulo eight primes,
   and each coefficient of a product has a slot of points. */

typedef struct
{
    _Alignas(64) double lane[8];
} gal_point;

/* Sums of products of a polynomial of side 0 and one of side 1. An integer has length 1. */
typedef struct
{
    slong bits[2], length[2]; /* at most; a length is positive */
    slong summands;
} gal_operands;

typedef struct
{
    slong size;   /* the room that a transform needs while it is made or undone */
    slong points; /* what it consists of */

    /* Private. */
    slong chunks[2], slot;
    int width; /* of a digit; a chunk has four */
    const gal_kernels *kernels;
    const struct gal_tables *tables;
} gal_transform;

/* Returns false if there are no kernels, or if the product is too long. A plan owns no memory. */
bool gal_transform_init(gal_transform *plan, const gal_operands *shape, const gal_kernels *kernels);

/* Makes a plan only if `share` products by it take less than `rival` nanoseconds. Transforming a
   factor is a share of 1/4, undoing one of 1/2, and a term of a dot product of GAL_DOT_SHARE. */
bool gal_transform_if_faster(gal_transform *plan, const gal_operands *shape, double share,
                             double rival);
#define GAL_DOT_SHARE 0.03

/* The times of one product: by the transform, by GMP and by FLINT. */
double gal_transform_nanoseconds(const gal_operands *shape);
double gal_gmp_nanoseconds(slong a_limbs, slong b_limbs);
double gal_flint_nanoseconds(const gal_operands *shape);

/* A matrix of transforms should not have many more points than this, which is 64 MB. */
#define GAL_KEPT_POINTS (1 << 20)

gal_point *gal_points_new(slong count);
void gal_points_free(gal_point *x);

/* Transforms a polynomial whose coefficients are natural numbers of so many limbs, or fmpz. */
void gal_transform_limbs(gal_point *x, const mp_limb_t *a, slong limbs, slong length, int side,
                         const gal_transform *plan);
void gal_transform_fmpz(gal_point *x, const fmpz *a, slong length, int side,
                        const gal_transform *plan);

/* out may be a or b. */
void gal_transform_mul(gal_point *out, const gal_point *a, const gal_point *b,
                       const gal_transform *plan);

/* The sum of `count` products. a and b are transforms side by side, each put there by `keep`. */
void gal_transform_keep(gal_point *out, const gal_point *x, const gal_transform *plan);
void gal_transform_dot(gal_point *out, const gal_point *a, const gal_point *b, slong count,
                       const gal_transform *plan);

/* The first coefficients of a product or a sum of products: their lowest limbs, or as fmpz.
   Destroys x. */
void gal_transform_get_limbs(mp_limb_t *out, slong limbs, slong length, gal_point *x,
                             const gal_transform *plan);
void gal_transform_get_fmpz(fmpz *out, slong length, gal_point *x, const gal_transform *plan);

/* All of these steps, for two polynomials whose coefficients have the fewest limbs for the shape.
 */
void gal_transform_product(mp_limb_t *out, slong out_limbs, const mp_limb_t *const factor[2],
                           const gal_operands *shape, const gal_transform *plan);

/* ---- A fixed factor ---- */

typedef struct
{
    gal_transform plan;
    gal_point *transform;
} gal_multiplier;

/* For other factors of up to other_limbs. Returns false where gal_transform_init does; clearing is
   safe even then. */
bool gal_multiplier_init(gal_multiplier *multiplier, const mp_limb_t *factor, slong limbs,
                         slong other_limbs, const gal_kernels *kernels);
void gal_multiplier_clear(gal_multiplier *multiplier);

/* The `count` lowest limbs of the product over 2^(64 from), rounded down; `from` lies within the
   product. Unless it is 0, a positive result may be 1 too small. out may overlap a. */
void gal_multiplier_mul(mp_limb_t *out, slong from, slong count, const mp_limb_t *a, slong limbs,
                        const gal_multiplier *multiplier);

/* ---- A fixed divisor ---- */

/* GMP divides faster if the divisor or the quotient is shorter than this. */
#define GAL_DIVISOR_LIMBS 64

typedef struct
{
    slong limbs;
    mp_limb_t *limb;
    slong step; /* the limbs of the quotient that one step finds; 0 if GMP divides */
    gal_multiplier by_inverse, by_divisor;
} gal_divisor;

/* Copies the positive d. Quotients of any length can be found, but best of about this one. */
void gal_divisor_init(gal_divisor *divisor, const fmpz_t d, slong quotient_limbs);
void gal_divisor_clear(gal_divisor *divisor);

/* As mpn_tdiv_qr: a has at least the divisor's limbs. */
void gal_limbs_divide(mp_limb_t *quotient, mp_limb_t *remainder, const mp_limb_t *a, slong limbs,
                      const gal_divisor *divisor);

/* As fmpz_tdiv_qr. The quotient may be NULL. */
void gal_fmpz_divide(fmpz_t quotient, fmpz_t remainder, const fmpz_t a, const gal_divisor *divisor);

/* Tests whether one polynomial divides others, over Z. Only the first two members are set at
   first. */
typedef struct
{
    const fmpz_poly_struct *modulus;
    slong expected;      /* the bits of the longest coefficient to come, or 0 */
    flint_bitcnt_t bits; /* 0 before the first use */
    gal_divisor value;   /* of the modulus at 2^bits */
} gal_multiples;

bool gal_is_multiple(const fmpz_poly_t a, gal_multiples *of);
void gal_multiples_clear(gal_multiples *of);

/* ---- Words in [0, p), for an odd prime below 2^32. out overlaps no input. ---- */

__extension__ typedef unsigned __int128 gal_wide;

/* The residue of a sum of products. Shifting mod.ninv gives floor(2^64 / p), for Barrett's method.
 */
static inline mp_limb_t gal_modular_reduce(gal_wide sum, nmod_t mod)
{
    if (sum >> 64)
        return (mp_limb_t)(sum % mod.n);
    mp_limb_t inverse = mod.ninv >> (64 - mod.norm) | UWORD(1) << mod.norm;
    mp_limb_t rest =
        (mp_limb_t)sum - (mp_limb_t)(((gal_wide)(mp_limb_t)sum * inverse) >> 64) * mod.n;
    return FLINT_MIN(rest, rest - mod.n);
}

typedef struct
{
    const mp_limb_t *first;
    slong count, stride; /* the rows may overlap */
} gal_word_rows;

/* A matrix product. The rows of a have b.count entries; those of b and of out have `width`. */
void gal_words_product(mp_limb_t *out, gal_word_rows a, gal_word_rows b, slong width, nmod_t mod);

/* The product of two polynomials of this length. */
void gal_words_convolve(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong length,
                        nmod_t mod);

/* ---- Vectors modulo an odd prime below 2^32; they need kernels ----

   A residue is a double that holds an integer of about the least absolute value. Only 0 has just
   one form. */

typedef struct
{
    nmod_t mod;
    double p, inverse;
    int digits;   /* a factor is cut into so many, to keep the sums of products exact */
    double radix; /* of the digits */
    slong span;   /* so many products have a sum of 32 bits; 0 if they are too few to be of use */
    slong room;   /* in each of the parts of `work` */
    double *work; /* so one thread at a time uses a field */
    const gal_kernels *kernels;
} gal_prime_field;

/* The rows of a matrix must be followed by so many readable residues. */
#define GAL_ROW_SLACK 32

/* No vector will have more than `longest` entries, which is below 2^17. */
void gal_prime_field_init(gal_prime_field *field, ulong p, slong longest,
                          const gal_kernels *kernels);
void gal_prime_field_clear(gal_prime_field *field);

/* From numbers in [0, p), and back. */
void gal_residues_set(double *out, const mp_limb_t *a, slong length, const gal_prime_field *field);
void gal_residues_get(mp_limb_t *out, const double *a, slong length, const gal_prime_field *field);

/* a = u a + v b. Either b is a, or they do not overlap. */
void gal_residues_mix(double *a, double u, const double *b, double v, slong length,
                      const gal_prime_field *field);

/* The sum of a[i] times the row at rows + i stride, for i < count. out may overlap the inputs. */
void gal_residues_combine(double *out, slong width, const double *a, slong count,
                          const double *rows, slong stride, const gal_prime_field *field);

/* `width` coefficients of the product of two polynomials, from that of x^from on; `from` may be
   negative. out may overlap the inputs. */
void gal_residues_convolve(double *out, slong from, slong width, const double *a, slong a_length,
                           const double *b, slong b_length, const gal_prime_field *field);

#endif
