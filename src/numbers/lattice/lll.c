/* lll.c: LLL in machine precision on a triangular factor, with Givens rotations for the swaps, and
   a rigorous lower bound for Gram-Schmidt lengths. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "numbers/lattice/lattice.h"

#define LANES 4
typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

/* Both versions give the same results, as nothing is contracted or reassociated. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define WIDE
#endif
#define INLINE static inline __attribute__((always_inline))

/* Until the last pass, a row is left alone while its coefficients stay below this. */
#define LAZY_ETA 2.0
#define ETA 0.51
/* An entry this much smaller than the row's diagonal is neither accurate nor harmful. */
#define NEGLIGIBLE 0x1p-6

void gal_rows_init(gal_rows *rows, int count, int width)
{
    rows->count = count;
    rows->stride = (width + LANES - 1) / LANES * LANES;
    rows->data = GAL_NEW(double, (size_t)count *(size_t)rows->stride + LANES);
    rows->row = GAL_NEW(double *, count);
    size_t skip = (size_t)(-(uintptr_t)rows->data % sizeof(lanes)) / sizeof(double);
    for (int i = 0; i < count; i++)
        rows->row[i] = rows->data + skip + (size_t)i * (size_t)rows->stride;
}

void gal_rows_clear(gal_rows *rows)
{
    flint_free(rows->data);
    flint_free(rows->row);
}

void gal_rows_identity(gal_rows *rows, int count)
{
    for (int i = 0; i < count; i++)
    {
        memset(rows->row[i], 0, (size_t)rows->stride * sizeof(double));
        rows->row[i][i] = 1;
    }
}

double gal_row_size(const double *row, int width)
{
    double size = 0;
    for (int j = 0; j < width; j++)
        size = fabs(row[j]) > size ? fabs(row[j]) : size;
    return size;
}

INLINE void subtract(double *row, double factor, const double *other, int width)
{
    for (int j = 0; j < width; j += LANES)
        *(lanes *)(row + j) -= factor * *(const lanes *)(other + j);
}

INLINE double dot(const double *a, const double *b, int width)
{
    lanes sum = {0};
    for (int j = 0; j < width; j += LANES)
        sum += *(const lanes *)(a + j) * *(const lanes *)(b + j);
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

WIDE static void multiply(gal_rows *out, const gal_rows *a, const gal_rows *b, int count, int inner)
{
    for (int i = 0; i < count; i++)
    {
        memset(out->row[i], 0, (size_t)out->stride * sizeof(double));
        for (int k = 0; k < inner; k++)
            if (a->row[i][k] != 0)
                subtract(out->row[i], -a->row[i][k], b->row[k], b->stride);
    }
}

void gal_rows_mul(gal_rows *out, const gal_rows *a, const gal_rows *b, int count, int inner)
{
    multiply(out, a, b, count, inner);
}

/* Modified Gram-Schmidt, whose triangular factor is as accurate as Householder's. */
WIDE static void gram_schmidt(gal_rows *triangle, gal_rows *basis, int count, int width)
{
    for (int k = 0; k < count; k++)
    {
        double *unit = basis->row[k];
        double length = sqrt(dot(unit, unit, width));
        double inverse = 1 / length;
        for (int j = 0; j < width; j++)
            unit[j] *= inverse;
        memset(triangle->row[k] + k, 0, (size_t)(triangle->stride - k) * sizeof(double));
        triangle->row[k][k] = length;
        for (int i = k + 1; i < count; i++)
            triangle->row[i][k] = dot(basis->row[i], unit, width);
        for (int i = k + 1; i < count; i++)
            subtract(basis->row[i], triangle->row[i][k], unit, width);
    }
}

void gal_orthogonalise(gal_rows *triangle, gal_rows *basis, int count, int width)
{
    gram_schmidt(triangle, basis, count, width);
}

/* ---- Reduction ---- */

typedef struct
{
    double **l, **x; /* the triangle and the tracked rows */
    double *size;    /* at least the entries of a tracked row */
    double *diagonal;
    int width, from, to;
    bool exact;
} reduction;

INLINE void reduce_entry(reduction *r, int k, int j)
{
    double factor = rint(r->l[k][j] / r->diagonal[j]);
    double size = r->size[k] + fabs(factor) * r->size[j];
    if (!(size < GAL_EXACT_LIMIT))
    {
        r->size[j] = gal_row_size(r->x[j], r->width);
        size = gal_row_size(r->x[k], r->width) + fabs(factor) * r->size[j];
        r->exact &= size < GAL_EXACT_LIMIT;
    }
    r->size[k] = size;
    subtract(r->l[k], factor, r->l[j], j + 1);
    subtract(r->x[k], factor, r->x[j], r->width);
}

INLINE bool exceeds(const reduction *r, int k, int j, double eta)
{
    double entry = fabs(r->l[k][j]);
    return entry > eta * r->diagonal[j] && entry > NEGLIGIBLE * r->diagonal[k];
}

INLINE void size_reduce(reduction *r, int k, double tolerated)
{
    int top = k - 1;
    while (top >= r->from && !exceeds(r, k, top, tolerated))
        top--;
    for (int j = top >= r->from ? k - 1 : -1; j >= r->from; j--)
        if (exceeds(r, k, j, ETA))
            reduce_entry(r, k, j);
}

INLINE void swap_rows(reduction *r, int k, double squared)
{
    double *row = r->l[k];
    r->l[k] = r->l[k - 1];
    r->l[k - 1] = row;
    double *tracked = r->x[k];
    r->x[k] = r->x[k - 1];
    r->x[k - 1] = tracked;
    double size = r->size[k];
    r->size[k] = r->size[k - 1];
    r->size[k - 1] = size;

    double length = sqrt(squared);
    double c = row[k - 1] / length;
    double s = row[k] / length;
    row[k - 1] = length;
    row[k] = 0;
    for (int i = k; i < r->to; i++)
    {
        double *pair = r->l[i] + k - 1;
        double a = pair[0];
        double b = pair[1];
        pair[0] = c * a + s * b;
        pair[1] = s * a - c * b;
    }
    r->diagonal[k - 1] = length;
    r->diagonal[k] = r->l[k][k];
}

WIDE static bool reduce(reduction *state)
{
    reduction r = *state;
    /* A stronger reduction keeps a high rank well enough conditioned for doubles. */
    double delta = r.to - r.from <= 64 ? 0.85 : 0.95;
    long swaps = 4000L * (r.to - r.from) * (r.to - r.from);
    for (int k = r.from + 1; k < r.to && r.exact;)
    {
        if (exceeds(&r, k, k - 1, ETA))
            reduce_entry(&r, k, k - 1);
        double squared = r.l[k][k - 1] * r.l[k][k - 1] + r.diagonal[k] * r.diagonal[k];
        if (squared < delta * r.diagonal[k - 1] * r.diagonal[k - 1])
        {
            swap_rows(&r, k, squared);
            r.exact &= --swaps > 0;
            k -= k > r.from + 1;
        }
        else
            size_reduce(&r, k++, LAZY_ETA);
    }
    for (int k = r.from + 1; k < r.to && r.exact; k++)
    {
        size_reduce(&r, k, ETA);
        r.exact &= isnormal(r.diagonal[k]) != 0;
    }
    return r.exact;
}

bool gal_lll(gal_rows *triangle, gal_rows *tracked, int width, int from, int to)
{
    double size[to + 1];
    double diagonal[to + 1];
    memset(diagonal, 0, sizeof diagonal);
    for (int i = from; i < to; i++)
    {
        size[i] = gal_row_size(tracked->row[i], width);
        diagonal[i] = triangle->row[i][i];
    }
    reduction r = {triangle->row, tracked->row, size, diagonal, width, from, to, true};
    return reduce(&r);
}

/* ---- Removal ----

   Let A be the Gram matrix and D its diagonal. Computed in floating point, the Cholesky factor L of
   A - c D satisfies L L^T = A - c D + E with |E_ij| <= (count + width + 4) eps sqrt(D_i D_j) (the
   backward errors of dot products and of Cholesky's method). So for c above count times that
   factor, A - L L^T is positive definite, and a vector whose last nonzero coefficient is at i has a
   squared length of at least L_ii^2. The error in the entries costs a relative 2^-10 of that, and
   far less than the spare half of c. */
int gal_rows_to_keep(const gal_rows *basis, int count, int width, const double *limit)
{
    long double shift =
        2 * (long double)count * (count + width + 4) * fmaxl(LDBL_EPSILON, 0x1p-63L);
    long double *factor = GAL_NEW(long double, count *count);
    int keep = 0;
    for (int i = 0; i < count && keep < count; i++)
    {
        long double *row = factor + i * count;
        for (int j = 0; j <= i; j++)
        {
            long double sum = 0;
            for (int t = 0; t < width; t++)
                sum += (long double)basis->row[i][t] * basis->row[j][t];
            if (j == i)
                sum -= shift * sum;
            for (int t = 0; t < j; t++)
                sum -= row[t] * factor[j * count + t];
            if (j < i)
                row[j] = sum / factor[j * count + j];
            else if (sum > 0)
            {
                row[i] = sqrtl(sum);
                keep = sum * (1 - 0x1p-9L) > limit[i] ? keep : i + 1;
            }
            else
                keep = count;
        }
    }
    flint_free(factor);
    return keep;
}
