/* removal.c: rigorous lower bounds for Gram-Schmidt lengths, in floating point. */
#include <float.h>
#include <math.h>

#include "numbers/lattice/lattice.h"

/* A reduced basis of more rows may be too skew for its Gram matrix to be of use. */
#define MAX_DIRECT 110

/* The bits of the rows and of their multipliers in fixed point, so that 2^12 products fit a sum. */
#define ROW_BITS 60
#define MULTIPLIER_BITS 54
#define MAX_ROWS 4096

/* Let A be the Gram matrix and D its diagonal. Computed in floating point, the Cholesky factor L of
   A - c D satisfies L L^T = A - c D + E with |E_ij| <= (count + width + 4) eps sqrt(D_i D_j) (the
   backward errors of dot products and of Cholesky's method). So for c above count times that
   factor, A - L L^T is positive definite, and a vector whose last nonzero coefficient is at i has a
   squared length of at least L_ii^2.

   `error` bounds the Frobenius norm of the errors of the rows, each relative to its row's length.
   They shorten the combination x of length a by at most b = error sqrt(x D x), and
   (a - b)^2 >= (1 - t) (a^2 - b^2 / t) for 0 < t < 1 and a >= b. So c rises by error^2 / t. */
static int keep_by_cholesky(const gal_rows *basis, int count, int width, const double *limit,
                            double error)
{
    if (!(error < 0.5))
        return count;
    long double t = fmax(error, 0x1p-10);
    long double shift =
        2 * (long double)count * (count + width + 4) * fmaxl(LDBL_EPSILON, 0x1p-63L) +
        error * error / t;
    long double *factor = GAL_NEW(long double, count *count);
    int keep = 0;
    for (int i = 0; i < count && keep < count; i++)
    {
        long double *row = factor + i * count;
        for (int j = 0; j <= i; j++)
        {
            long double sum = 0;
            for (int k = 0; k < width; k++)
                sum += (long double)basis->row[i][k] * basis->row[j][k];
            if (j == i)
                sum -= shift * sum;
            for (int k = 0; k < j; k++)
                sum -= row[k] * factor[j * count + k];
            if (j < i)
                row[j] = sum / factor[j * count + j];
            else if (sum > 0)
            {
                row[i] = sqrtl(sum);
                keep = sum * (1 - t - 0x1p-10L) > limit[i] ? keep : i + 1;
            }
            else
                keep = count;
        }
    }
    flint_free(factor);
    return keep;
}

/* The power of 2 that takes the entries to just below 2^bits, or 0 if they are not all finite. */
static double scale_to(int bits, const double *row, int width)
{
    int exponent;
    double size = gal_row_size(row, width);
    frexp(size, &exponent);
    return size > 0x1p-400 && size < 0x1p400 ? ldexp(1, bits - exponent) : 0;
}

typedef struct
{
    int count, width;
    int64_t *column; /* the rows in fixed point, transposed */
    double *error;   /* bounds the length of the error of each */
    double *limit;   /* on their scale */
    gal_rows rows;   /* first those, then their combinations */
} straightening;

static bool to_fixed_point(straightening *s, const gal_rows *basis, const double *limit, bool exact)
{
    for (int i = 0; i < s->count; i++)
    {
        double scale = scale_to(ROW_BITS, basis->row[i], s->width);
        if (scale == 0)
            return false;
        double squares = 0;
        for (int j = 0; j < s->width; j++)
        {
            double entry = basis->row[i][j] * scale;
            int64_t fixed = (int64_t)entry;
            double error = fabs(entry - (double)fixed) + (exact ? 0 : 0x1p-52 * fabs(entry));
            squares += error * error;
            s->column[j * s->count + i] = fixed;
            s->rows.row[i][j] = entry;
        }
        s->error[i] = sqrt(squares);
        s->limit[i] = limit[i] * scale * scale;
    }
    return true;
}

/* Sets row i to a combination of the rows up to i, which only multiplies its Gram-Schmidt length by
   the last multiplier. Returns its relative error. */
static double combine(straightening *s, int i, const double *multipliers)
{
    double scale = scale_to(MULTIPLIER_BITS, multipliers, i + 1);
    if (scale == 0 || fabs(multipliers[i]) * scale < 1)
        return HUGE_VAL;
    int64_t fixed[i + 1];
    double error = 0;
    for (int k = 0; k <= i; k++)
    {
        fixed[k] = (int64_t)(multipliers[k] * scale);
        error += fabs((double)fixed[k]) * s->error[k];
    }
    s->limit[i] *= (double)fixed[i] * (double)fixed[i];
    double squares = 0;
    for (int j = 0; j < s->width; j++)
    {
        const int64_t *column = s->column + j * s->count;
        gal_int128 sum = 0;
        for (int k = 0; k <= i; k++)
            sum += (gal_int128)fixed[k] * column[k];
        s->rows.row[i][j] = (double)sum;
        squares += s->rows.row[i][j] * s->rows.row[i][j];
    }
    return error / sqrt(squares) + 0x1p-52;
}

/* An approximate inverse of the triangle makes the rows nearly orthogonal. It is applied exactly,
   so its own errors do no harm. */
static int keep_by_straightening(const gal_rows *basis, int count, int width, const double *limit,
                                 bool exact)
{
    straightening s = {.count = count, .width = width};
    s.column = GAL_NEW(int64_t, count * width);
    s.error = GAL_NEW(double, 2 * count);
    s.limit = s.error + count;
    gal_rows triangle, inverse;
    gal_rows_init(&s.rows, count, width);
    gal_rows_init(&triangle, count, count);
    gal_rows_init(&inverse, count, count);
    int keep = count;
    if (to_fixed_point(&s, basis, limit, exact))
    {
        gal_orthogonalise(&triangle, &s.rows, count, width);
        gal_invert_triangle(&inverse, &triangle, 0, count);
        double squares = 0;
        for (int i = 0; i < count && squares < 1; i++)
        {
            double error = combine(&s, i, inverse.row[i]);
            squares += error * error;
        }
        keep = keep_by_cholesky(&s.rows, count, width, s.limit, 1.01 * sqrt(squares));
    }
    gal_rows_clear(&inverse);
    gal_rows_clear(&triangle);
    gal_rows_clear(&s.rows);
    flint_free(s.error);
    flint_free(s.column);
    return keep;
}

int gal_rows_to_keep(const gal_rows *basis, int count, int width, const double *limit, bool exact)
{
    if (count > MAX_DIRECT && count <= MAX_ROWS)
        return keep_by_straightening(basis, count, width, limit, exact);
    return keep_by_cholesky(basis, count, width, limit, exact ? 0 : count * 0x1p-51);
}
