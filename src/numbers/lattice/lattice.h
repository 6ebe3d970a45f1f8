/* lattice.h: lattice reduction that feeds a few bits at a time. Floating point only chooses the row
   operations: the lattices are exact, and a vector is dropped only with a proof. */
#ifndef GAL_LATTICE_H
#define GAL_LATTICE_H

#include "base/base.h"
#include <flint/fmpz_mat.h>

/* ---- Floating point (lll.c) ---- */

/* Integers below this are exact in a double, with room for one sum. */
#define GAL_EXACT_LIMIT 0x1p52

/* Rows of doubles, padded with zeros for vector instructions. Rows move by their pointers. */
typedef struct
{
    int count, stride;
    double **row;
    double *data;
} gal_rows;

/* Fills with zeros. */
void gal_rows_init(gal_rows *rows, int count, int width);
void gal_rows_clear(gal_rows *rows);

/* The first `count` rows become those of the identity. */
void gal_rows_identity(gal_rows *rows, int count);

/* The greatest absolute value of an entry. */
double gal_row_size(const double *row, int width);

/* out = a b, for the first `count` rows of a and `inner` rows of b. */
void gal_rows_mul(gal_rows *out, const gal_rows *a, const gal_rows *b, int count, int inner);

/* Sets the lower triangular coordinates of the first `count` rows of basis in their Gram-Schmidt
   frame. Overwrites those rows. */
void gal_orthogonalise(gal_rows *triangle, gal_rows *basis, int count, int width);

/* LLL on the rows from <= i < to of the triangle, with the same operations on the integer rows of
   `tracked`. False if those may no longer be exact, or if rounding prevents the reduction. */
bool gal_lll(gal_rows *triangle, gal_rows *tracked, int width, int from, int to);

/* The least r for which it is proved that each row i >= r has a squared Gram-Schmidt length above
   limit[i]. The entries may have a relative error of 2^-52. If all limits are one bound, the first
   r rows span every lattice vector within that bound. */
int gal_rows_to_keep(const gal_rows *basis, int count, int width, const double *limit);

/* ---- Subset sums (knapsack.c) ---- */

/* A lattice that contains every 0-1 vector that is a solution for each column fed. */
typedef struct
{
    int unknowns, columns, rank;
    gal_rows basis; /* exact: the unknowns, then a scaled sum for each column */
    gal_rows scaled, triangle;
} gal_knapsack;

#define GAL_KNAPSACK_LIMBS 2

void gal_knapsack_init(gal_knapsack *knapsack, int unknowns);
void gal_knapsack_clear(gal_knapsack *knapsack);

typedef enum
{
    GAL_KNAPSACK_FAILED, /* or stopped */
    GAL_KNAPSACK_MOVED,
    GAL_KNAPSACK_STILL /* the last bits of the column changed nothing */
} gal_knapsack_result;

/* Each unknown has a fraction of GAL_KNAPSACK_LIMBS limbs, rounded down. For a solution the
   unrounded fractions add up to an integer, within one last place. */
gal_knapsack_result gal_knapsack_feed(gal_knapsack *knapsack, const mp_limb_t *fractions,
                                      gal_ctx *ctx);

/* Numbers the classes of unknowns that are equal in every vector, and returns their number. */
int gal_knapsack_classes(int *class_of, const gal_knapsack *knapsack);

/* ---- Congruences (kernel.c) ---- */

/* A lattice of integer vectors that contains every short solution of the congruences imposed.
   Short means that the sum of the (x_j / 2^weight[j])^2 is at most the bound. */
typedef struct
{
    int width, rank;
    fmpz_mat_t basis; /* the first `rank` rows */
    slong *weight;
    double bound;
} gal_kernel;

void gal_kernel_init(gal_kernel *kernel, int width, const slong *weight, double bound);
void gal_kernel_clear(gal_kernel *kernel);

/* Imposes that the sum of the x_j c_j is 0 modulo p^to, as it already is modulo p^from. The prime
   has at most GAL_KERNEL_PRIME_BITS bits. */
void gal_kernel_impose(gal_kernel *kernel, const fmpz *c, ulong p, slong from, slong to,
                       gal_ctx *ctx);
#define GAL_KERNEL_PRIME_BITS 26

/* Reduces, and drops the long vectors, without relying on machine precision. This is slow. */
void gal_kernel_reduce_exactly(gal_kernel *kernel);

#endif
