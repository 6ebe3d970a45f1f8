/* exact.c: exact integer matrices in doubles, so that they can use the fast product. */
#include <limits.h>
#include <math.h>
#include <string.h>

#include "numbers/lattice/lanes.h"

#define LIMB ((double)(1 << GAL_LIMB_BITS))

void gal_exact_init(gal_exact *matrix, int count, int width)
{
    *matrix = (gal_exact){.width = width, .first_width = width, .narrow = INT_MAX};
    gal_rows_init(&matrix->rows, count + 4, width + 4);
}

void gal_exact_clear(gal_exact *matrix)
{
    gal_rows_clear(&matrix->rows);
}

static int doubles_in_row(const gal_exact *matrix)
{
    return gal_exact_place(matrix, matrix->width);
}

void gal_exact_grow(gal_exact *matrix, int count, int width)
{
    matrix->width = width;
    gal_rows_grow(&matrix->rows, count, doubles_in_row(matrix));
}

/* Makes the low limbs of some rows small. The high ones have room for that. */
WIDE static void carry(gal_exact *matrix, double *size, int from, int count)
{
    int end = doubles_in_row(matrix);
    for (int i = from; i < from + count; i++)
    {
        double *row = matrix->rows.row[i];
        for (int j = matrix->narrow; j < end; j += 2)
        {
            double high = rint(row[j] / LIMB);
            row[j] -= high * LIMB;
            row[j + 1] += high;
        }
        size[i] = gal_row_size(row, end);
    }
}

/* Gives a second limb to the added columns, or if they have it, to all. False if all have it. */
static bool add_limbs(gal_exact *matrix)
{
    if (matrix->narrow == 0)
        return false;
    gal_exact old = *matrix;
    matrix->narrow = old.narrow == INT_MAX ? old.first_width : 0;
    gal_rows_init(&matrix->rows, old.rows.count, doubles_in_row(matrix));
    for (int i = 0; i < old.rows.count; i++)
        for (int j = 0; j < old.width; j++)
            memcpy(matrix->rows.row[i] + gal_exact_place(matrix, j),
                   old.rows.row[i] + gal_exact_place(&old, j),
                   (j < old.narrow ? 1 : 2) * sizeof(double));
    gal_rows_clear(&old.rows);
    return true;
}

bool gal_exact_set(gal_exact *matrix, int i, int j, gal_int128 value)
{
    gal_int128 size = value < 0 ? -value : value;
    if (size >> GAL_LIMB_BITS >= (int64_t)GAL_EXACT_LIMIT)
        return false;
    while (j < matrix->narrow && size >= (int64_t)GAL_EXACT_LIMIT)
        add_limbs(matrix);
    double *entry = matrix->rows.row[i] + gal_exact_place(matrix, j);
    if (j >= matrix->narrow)
    {
        entry[1] = (double)(int64_t)(value / (1 << GAL_LIMB_BITS));
        value %= 1 << GAL_LIMB_BITS;
    }
    entry[0] = (double)(int64_t)value;
    return true;
}

void gal_exact_round(gal_rows *out, const gal_exact *matrix, int count)
{
    int width = matrix->width;
    int narrow = FLINT_MIN(matrix->narrow, width);
    for (int i = 0; i < count; i++)
    {
        const double *row = matrix->rows.row[i];
        memcpy(out->row[i], row, (size_t)narrow * sizeof *row);
        for (int j = narrow; j < width; j++)
            out->row[i][j] = row[2 * j - narrow] + LIMB * row[2 * j - narrow + 1];
        for (int j = width; j % LANES != 0; j++)
            out->row[i][j] = 0;
    }
}

void gal_exact_measure(double *size, const gal_exact *matrix, int from, int count)
{
    for (int i = from; i < from + count; i++)
        size[i] = gal_row_size(matrix->rows.row[i], doubles_in_row(matrix));
}

/* Whether every partial sum of the product is exact. */
WIDE static bool product_fits(const double *size, int out, gal_part a, int in, int count, int inner,
                              int how)
{
    for (int i = 0; i < count; i++)
    {
        double sum[LANES] = {how & GAL_SUBTRACT ? size[out + i] : 0};
        const double *row = a.row[i] + a.column;
        int k = 0;
        for (; k + LANES <= inner; k += LANES)
            for (int j = 0; j < LANES; j++)
                sum[j] += fabs(row[k + j]) * size[in + k + j];
        for (; k < inner; k++)
            sum[0] += fabs(row[k]) * size[in + k];
        if (!(sum[0] + sum[1] + sum[2] + sum[3] < GAL_EXACT_LIMIT))
            return false;
    }
    return true;
}

bool gal_exact_mul(gal_exact *matrix, double *size, int out, gal_part a, int in, int count,
                   int inner, int how)
{
    for (int tries = 0; !product_fits(size, out, a, in, count, inner, how); tries++)
    {
        if (tries > 0 && !add_limbs(matrix))
            return false;
        carry(matrix, size, in, inner);
        carry(matrix, size, out, count);
    }
    gal_part_mul(gal_at(&matrix->rows, out, 0), a, gal_at(&matrix->rows, in, 0), count, inner,
                 doubles_in_row(matrix), how);
    gal_exact_measure(size, matrix, out, count);
    return true;
}
