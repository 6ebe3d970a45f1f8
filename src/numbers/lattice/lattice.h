/* lattice.h: lattice reduction that feeds a few bits at a time. Floating point only chooses the row
   operations: the lattices are exact, and a vector is dropped only with a proof. */
#ifndef GAL_LATTICE_H
#define GAL_LATTICE_H

#include "base/base.h"
#include <flint/fmpz_mat.h>

/* ---- Matrices of doubles (gram-schmidt.c) ---- */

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

/* Makes room for at least so many rows and columns. New entries are zero. */
void gal_rows_grow(gal_rows *rows, int count, int width);

/* The first `count` rows become those of the identity. */
void gal_rows_identity(gal_rows *rows, int count);

/* The greatest absolute value of an entry. */
double gal_row_size(const double *row, int width);

/* out = a b, for the first `count` rows of a and `inner` rows of b. */
void gal_rows_mul(gal_rows *out, const gal_rows *a, const gal_rows *b, int count, int inner);

/* The part of a matrix below and to the right of one entry. */
typedef struct
{
    double *const *row;
    int column;
} gal_part;

static inline gal_part gal_at(const gal_rows *rows, int row, int column)
{
    return (gal_part){rows->row + row, column};
}

enum
{
    GAL_SUBTRACT = 1,   /* from out */
    GAL_TRANSPOSED = 2, /* b is given by its columns */
    GAL_TRIANGULAR = 4  /* b is lower triangular */
};

/* out = a b, with `count` rows and `width` columns. It may be b, unless that is transposed. */
void gal_part_mul(gal_part out, gal_part a, gal_part b, int count, int inner, int width, int how);

/* Sets the lower triangular coordinates of the first `count` rows of basis in their Gram-Schmidt
   frame, and replaces those rows by the frame. */
void gal_orthogonalise(gal_rows *triangle, gal_rows *basis, int count, int width);

/* Updates the triangle for one more column in the basis. */
void gal_add_column(gal_rows *triangle, const double *column, int count);

/* Inverts the rows and columns from <= i < to of a lower triangle. Four divides `from`. */
void gal_invert_triangle(gal_rows *inverse, const gal_rows *triangle, int from, int to);

/* ---- Reduction in a low rank (lll.c) ---- */

/* LLL on the rows from <= i < to of the triangle, with the same operations on the integer rows of
   `tracked`. False if those may no longer be exact, or if rounding prevents the reduction. */
bool gal_lll(gal_rows *triangle, gal_rows *tracked, int width, int from, int to);

typedef struct
{
    double delta; /* of Lovasz's condition */
    int depth;    /* a row may pass this many others at once */
    double eta; /* until the last pass, a row is left alone while its coefficients are below this */
} gal_strength;

bool gal_deep_lll(gal_rows *triangle, gal_rows *tracked, int width, int from, int to,
                  gal_strength strength);

/* ---- Integer matrices (exact.c) ---- */

__extension__ typedef __int128 gal_int128;

#define GAL_LIMB_BITS 20

/* An entry is one double, or once its column has grown, two: low + 2^GAL_LIMB_BITS high. */
typedef struct
{
    gal_rows rows;
    int width, first_width;
    int narrow; /* the columns before this have one double */
} gal_exact;

/* Fills with zeros. */
void gal_exact_init(gal_exact *matrix, int count, int width);
void gal_exact_clear(gal_exact *matrix);

/* Makes room for so many rows and columns, and sets the width. New entries are zero. */
void gal_exact_grow(gal_exact *matrix, int count, int width);

static inline int gal_exact_place(const gal_exact *matrix, int j)
{
    return j < matrix->narrow ? j : 2 * j - matrix->narrow;
}

static inline gal_int128 gal_exact_get(const gal_exact *matrix, int i, int j)
{
    const double *entry = matrix->rows.row[i] + gal_exact_place(matrix, j);
    if (j < matrix->narrow)
        return (int64_t)entry[0];
    return (int64_t)entry[0] + (gal_int128)(int64_t)entry[1] * (1 << GAL_LIMB_BITS);
}

/* False if the value is too large. */
bool gal_exact_set(gal_exact *matrix, int i, int j, gal_int128 value);

/* Rounds the first `count` rows to the nearest doubles. */
void gal_exact_round(gal_rows *out, const gal_exact *matrix, int count);

/* Sets size[i] to the greatest double of row i, for `count` rows from `from` on. */
void gal_exact_measure(double *size, const gal_exact *matrix, int from, int count);

/* Sets the `count` rows from `out` on to the integer matrix a times the `inner` rows from `in` on,
   or subtracts that. Keeps the measured sizes up to date. False, with no value changed, if the
   entries would be too large. */
bool gal_exact_mul(gal_exact *matrix, double *size, int out, gal_part a, int in, int count,
                   int inner, int how);

/* ---- Reduction in a high rank (segments.c) ---- */

typedef struct
{
    int size; /* a multiple of 8 */
    gal_strength strength;
    double slope; /* the fall of the Gram-Schmidt lengths that is to be reached, in bits a row */
    bool shifted; /* by half a window */
    int idle;     /* the last sweeps that moved nothing */
    int sweeps;   /* since they last sufficed */
    bool stuck;
    gal_rows square[4], tall[2], flat; /* room for a window, its columns and its rows */
} gal_windows;

void gal_windows_init(gal_windows *windows, int rank);

/* Also takes a zeroed struct. */
void gal_windows_clear(gal_windows *windows);

/* Reduces each window of the first `count` rows of the triangle, with the same operations on
   `tracked`, and shifts the windows for the next sweep. Overwrites `room`, which is as large as the
   triangle. The triangle loses precision, and is to be computed anew after a few sweeps. */
void gal_sweep(gal_rows *triangle, gal_exact *tracked, gal_rows *room, int count,
               gal_windows *windows);

/* Moves each row of `tracked` before those whose Gram-Schmidt vectors are far longer than it.
   Returns whether one moved; the triangle is then void. */
bool gal_promote_short_rows(gal_rows *triangle, gal_exact *tracked, int count);

/* Whether the lengths fall gently enough for more bits to be fed, or more sweeps would not help.
   Sets `stuck` if that is because the sweeps do not end. */
bool gal_sweeps_suffice(gal_windows *windows, const gal_rows *triangle, int count);

/* ---- Removal (removal.c) ---- */

/* The least r for which it is proved that each row i >= r has a squared Gram-Schmidt length above
   limit[i]. The entries may have a relative error of 2^-52, unless they are `exact`. If all limits
   are one bound, the first r rows span every lattice vector within that bound. */
int gal_rows_to_keep(const gal_rows *basis, int count, int width, const double *limit, bool exact);

/* ---- Subset sums (knapsack.c) ---- */

/* A lattice that contains every 0-1 vector that is a solution for each column fed. */
typedef struct
{
    int unknowns, columns, rank;
    gal_exact basis; /* the unknowns, then a scaled sum for each column */
    gal_rows scaled, triangle;
    int step;            /* in bits */
    gal_windows windows; /* of size 0 for plain LLL */
    int sweeps;          /* since the triangle was computed from the basis */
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

/* Estimates the nanoseconds that all columns take, when the solutions are few. */
double gal_knapsack_cost(double unknowns);

/* Beyond this, a knapsack may need more than machine precision, and then fails. */
#define GAL_KNAPSACK_MAX_UNKNOWNS 480

/* Numbers the classes of unknowns that are equal in every vector, and returns their number. */
int gal_knapsack_classes(int *class_of, const gal_knapsack *knapsack);

/* ---- Congruences (kernel.c) ---- */

/* A lattice of integer vectors that contains every short solution of the congruences imposed.
   Short means that the sum of the (x_j / 2^weight[j])^2 is at most the bound. With an infinite
   bound it keeps its full rank, and must not be reduced exactly. */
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
