/* multiply.h: long products in vectors of doubles. All results are exact, so they do not depend on
   the processor. */
#ifndef GAL_MULTIPLY_H
#define GAL_MULTIPLY_H

#include "base/base.h"

/* ---- The inner loops, for one set of instructions ---- */

typedef struct gal_kernels gal_kernels;

/* Those that this processor can run, from the fastest at rank 0 on; then NULL. There are none
   without AVX2. */
const gal_kernels *gal_kernels_ranked(int rank);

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
