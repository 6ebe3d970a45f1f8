/* gram-schmidt.c: matrices of doubles: products, Gram-Schmidt orthogonalisation and triangular
 * inverses. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lanes.h"

/* Up to this many rows, plain loops beat products of blocks. */
#define FEW_ROWS 72
/* The rows that are orthogonalised together. */
#define PANEL 32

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

void gal_rows_grow(gal_rows *rows, int count, int width)
{
    gal_rows old = *rows;
    if (count <= old.count && width <= old.stride)
        return;
    gal_rows_init(rows, FLINT_MAX(count + 4, old.count), FLINT_MAX(width + 4, old.stride));
    for (int i = 0; i < old.count; i++)
        memcpy(rows->row[i], old.row[i], (size_t)old.stride * sizeof(double));
    gal_rows_clear(&old);
}

void gal_rows_identity(gal_rows *rows, int count)
{
    for (int i = 0; i < count; i++)
    {
        memset(rows->row[i], 0, (size_t)rows->stride * sizeof(double));
        rows->row[i][i] = 1;
    }
}

/* Absolute values are ordered as their bit patterns are, and integer maxima can be vectorised. */
WIDE static double row_size(const double *row, int width)
{
    int64_t greatest = 0;
    for (int j = 0; j < width; j++)
    {
        int64_t bits;
        memcpy(&bits, row + j, sizeof bits);
        bits &= INT64_MAX;
        greatest = bits > greatest ? bits : greatest;
    }
    double size;
    memcpy(&size, &greatest, sizeof size);
    return size;
}

double gal_row_size(const double *row, int width)
{
    return row_size(row, width);
}

/* ---- Products ---- */

typedef struct
{
    gal_part out, a, b;
    int count, inner, width, how;
    double *strip; /* some columns of b, row after row */
} product;

INLINE int first_term(const product *p, int column)
{
    return p->how & GAL_TRIANGULAR ? column : 0;
}

INLINE void pack_strip(const product *p, int first, int columns, int full)
{
    if (columns < full)
        memset(p->strip, 0, (size_t)p->inner * (size_t)full * sizeof(double));
    if (p->how & GAL_TRANSPOSED)
        for (int j = 0; j < columns; j++)
            for (int k = 0; k < p->inner; k++)
                p->strip[k * full + j] = p->b.row[first + j][p->b.column + k];
    else
        for (int k = first_term(p, first); k < p->inner; k++)
            memcpy(p->strip + k * full, p->b.row[k] + p->b.column + first,
                   (size_t)columns * sizeof(double));
}

INLINE void store_sums(double *restrict out, const double *restrict sums, int columns, int how)
{
    if (how & GAL_SUBTRACT)
        for (int j = 0; j < columns; j++)
            out[j] -= sums[j];
    else
        memcpy(out, sums, (size_t)columns * sizeof(double));
}

/* Keeps the sums of 4 rows by VECTORS vectors of SIZE doubles in registers. Each entry is summed in
   the order of k, whatever the shape. */
#define DEFINE_PRODUCT(name, SIZE, VECTORS)                                                        \
    static void name(const product *p)                                                             \
    {                                                                                              \
        typedef double vector __attribute__((vector_size(8 * (SIZE)), aligned(8), may_alias));     \
        const int full = (SIZE) * (VECTORS);                                                       \
        for (int first = 0; first < p->width; first += full)                                       \
        {                                                                                          \
            int columns = FLINT_MIN(full, p->width - first);                                       \
            if (columns == full)                                                                   \
                pack_strip(p, first, full, full);                                                  \
            else                                                                                   \
                pack_strip(p, first, columns, full);                                               \
            for (int i = 0; i < p->count; i += 4)                                                  \
            {                                                                                      \
                const double *a[4];                                                                \
                for (int r = 0; r < 4; r++)                                                        \
                    a[r] = p->a.row[FLINT_MIN(i + r, p->count - 1)] + p->a.column;                 \
                vector sum[4][VECTORS] = {0};                                                      \
                int k = first_term(p, first);                                                      \
                const vector *b = (const vector *)p->strip + k * (VECTORS);                        \
                for (; k < p->inner; k++, b += (VECTORS))                                          \
                    for (int r = 0; r < 4; r++)                                                    \
                        for (int v = 0; v < (VECTORS); v++)                                        \
                            sum[r][v] += a[r][k] * b[v];                                           \
                vector done[4][VECTORS];                                                           \
                for (int r = 0; r < 4; r++)                                                        \
                    for (int v = 0; v < (VECTORS); v++)                                            \
                        done[r][v] = sum[r][v];                                                    \
                for (int r = 0; r < 4 && i + r < p->count; r++)                                    \
                {                                                                                  \
                    double *out = p->out.row[i + r] + p->out.column + first;                       \
                    if (columns == full)                                                           \
                        store_sums(out, (const double *)done[r], full, p->how);                    \
                    else                                                                           \
                        store_sums(out, (const double *)done[r], columns, p->how);                 \
                }                                                                                  \
            }                                                                                      \
        }                                                                                          \
    }

#define WIDEST_STRIP 32
DEFINE_PRODUCT(product_by_2, 2, 2)
#if HAS_WIDE
__attribute__((target("avx2"))) DEFINE_PRODUCT(product_by_4, 4, 2)
    __attribute__((target("avx512f"))) DEFINE_PRODUCT(product_by_8, 8, 4)
#endif

        void gal_part_mul(gal_part out, gal_part a, gal_part b, int count, int inner, int width,
                          int how)
{
    double *room = flint_malloc(((size_t)inner + 1) * WIDEST_STRIP * sizeof(double));
    product p = {out, a, b, count, inner, width, how, room + -(uintptr_t)room % 64 / sizeof *room};
    void (*multiply)(const product *) = product_by_2;
#if HAS_WIDE
    if (__builtin_cpu_supports("avx2"))
        multiply = __builtin_cpu_supports("avx512f") ? product_by_8 : product_by_4;
#endif
    multiply(&p);
    flint_free(room);
}

WIDE static void multiply_few(gal_rows *out, const gal_rows *a, const gal_rows *b, int count,
                              int inner)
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
    if (count < 24)
        multiply_few(out, a, b, count, inner);
    else
        gal_part_mul(gal_at(out, 0, 0), gal_at(a, 0, 0), gal_at(b, 0, 0), count, inner, b->stride,
                     0);
}

/* ---- Triangles ---- */

/* Modified Gram-Schmidt, whose triangular factor is as accurate as Householder's. */
WIDE static void gram_schmidt(gal_part triangle, double *const *basis, int count, int width)
{
    for (int k = 0; k < count; k++)
    {
        double *unit = basis[k];
        double length = sqrt(dot(unit, unit, width));
        double inverse = 1 / length;
        for (int j = 0; j < width; j++)
            unit[j] *= inverse;
        int column = triangle.column + k;
        triangle.row[k][column] = length;
        int first = k + 1;
        for (; first + 4 <= count; first += 4)
        {
            lanes sum[4] = {0};
            for (int j = 0; j < width; j += LANES)
                for (int r = 0; r < 4; r++)
                    sum[r] += *(const lanes *)(basis[first + r] + j) * *(const lanes *)(unit + j);
            for (int r = 0; r < 4; r++)
                triangle.row[first + r][column] = (sum[r][0] + sum[r][1]) + (sum[r][2] + sum[r][3]);
        }
        for (int i = first; i < count; i++)
            triangle.row[i][column] = dot(basis[i], unit, width);
        for (int i = k + 1; i < count; i++)
            subtract(basis[i], triangle.row[i][column], unit, width);
    }
}

/* A panel is projected out of the later rows all at once, which needs it orthogonal to the last
   place. So it is orthogonalised twice. */
void gal_orthogonalise(gal_rows *triangle, gal_rows *basis, int count, int width)
{
    for (int k = 0; k < count; k++)
        memset(triangle->row[k] + k, 0, (size_t)(triangle->stride - k) * sizeof(double));
    int from = 0;
    for (; count - from > (from == 0 ? FEW_ROWS : PANEL); from += PANEL)
    {
        double entries[PANEL][PANEL] = {0};
        double *again[PANEL];
        for (int i = 0; i < PANEL; i++)
            again[i] = entries[i];
        gal_part corner = gal_at(triangle, from, from);
        gram_schmidt(corner, basis->row + from, PANEL, width);
        gram_schmidt((gal_part){again, 0}, basis->row + from, PANEL, width);
        gal_part second = {again, 0};
        gal_part_mul(second, corner, second, PANEL, PANEL, PANEL, 0);
        for (int i = 0; i < PANEL; i++)
            memcpy(triangle->row[from + i] + from, again[i], sizeof entries[i]);

        int to = from + PANEL;
        gal_part panel = gal_at(basis, from, 0);
        gal_part rest = gal_at(basis, to, 0);
        gal_part below = gal_at(triangle, to, from);
        gal_part_mul(below, rest, panel, count - to, width, PANEL, GAL_TRANSPOSED);
        gal_part_mul(rest, below, panel, count - to, PANEL, width, GAL_SUBTRACT);
    }
    gram_schmidt(gal_at(triangle, from, from), basis->row + from, count - from, width);
}

/* Givens rotations turn the column into the triangle. */
void gal_add_column(gal_rows *triangle, const double *column, int count)
{
    double cosine[count];
    double sine[count];
    for (int i = 0; i < count; i++)
    {
        double *row = triangle->row[i];
        double rest = column[i];
        for (int j = 0; j < i; j++)
        {
            double entry = row[j];
            row[j] = cosine[j] * entry + sine[j] * rest;
            rest = cosine[j] * rest - sine[j] * entry;
        }
        double length = sqrt(row[i] * row[i] + rest * rest);
        cosine[i] = row[i] / length;
        sine[i] = rest / length;
        row[i] = length;
    }
}

WIDE static void invert(gal_rows *inverse, const gal_rows *triangle, int from, int to)
{
    for (int i = from; i < to; i++)
    {
        double *row = inverse->row[i];
        memset(row + from, 0, (size_t)(inverse->stride - from) * sizeof *row);
        row[i] = 1;
        for (int k = i; k >= from; k--)
        {
            double factor = row[k] / triangle->row[k][k];
            subtract(row + from, factor, triangle->row[k] + from, k - from);
            row[k] = factor;
        }
    }
}

void gal_invert_triangle(gal_rows *inverse, const gal_rows *triangle, int from, int to)
{
    invert(inverse, triangle, from, to);
}
