/* knapsack.c: subset sums modulo 1 by lattice reduction, as in van Hoeij's factoring of
   polynomials. Each column is fed in a few steps, and long vectors are dropped after each. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lattice.h"

/* A column is the integer sum of the leading bits of the fractions, and counts 2^-GUARD_BITS times
   in the norm, so that rounding hardly lengthens a solution. */
#define GUARD_BITS 10

/* The bits of one step. The reduction's entries swell more in a higher rank, and must stay exact.
 */
static int step_bits(const gal_knapsack *knapsack)
{
    return knapsack->unknowns <= 48 ? 23 : knapsack->unknowns <= 96 ? 19 : 14;
}

void gal_knapsack_init(gal_knapsack *knapsack, int unknowns)
{
    *knapsack = (gal_knapsack){.unknowns = unknowns, .rank = unknowns};
    gal_rows_init(&knapsack->basis, unknowns + 4, unknowns + 4);
    gal_rows_init(&knapsack->scaled, unknowns + 4, unknowns + 4);
    gal_rows_init(&knapsack->triangle, unknowns + 4, unknowns + 4);
    gal_rows_identity(&knapsack->basis, unknowns);
}

void gal_knapsack_clear(gal_knapsack *knapsack)
{
    gal_rows_clear(&knapsack->basis);
    gal_rows_clear(&knapsack->scaled);
    gal_rows_clear(&knapsack->triangle);
}

/* Makes room for one more column. The rank never exceeds the width. */
static void widen(gal_knapsack *knapsack)
{
    int width = knapsack->unknowns + knapsack->columns;
    if (width < knapsack->basis.count)
        return;
    gal_knapsack wide;
    gal_knapsack_init(&wide, width + 4);
    for (int i = 0; i < width + 4; i++)
        wide.basis.row[i][i] = 0;
    for (int i = 0; i < knapsack->rank; i++)
        memcpy(wide.basis.row[i], knapsack->basis.row[i], (size_t)width * sizeof(double));
    gal_knapsack_clear(knapsack);
    knapsack->basis = wide.basis;
    knapsack->scaled = wide.scaled;
    knapsack->triangle = wide.triangle;
}

/* `count` bits of a fraction, after its first `skipped`. */
static uint64_t digit(const mp_limb_t *fraction, int skipped, int count)
{
    uint64_t top = fraction[1];
    if (skipped >= 64)
        top = fraction[0] << (skipped - 64);
    else if (skipped > 0)
        top = top << skipped | fraction[0] >> (64 - skipped);
    return top >> (64 - count);
}

/* Extends the last column by the bits of a step. Returns its greatest entry, or infinity if that is
   too large to be exact. */
static double extend_column(gal_knapsack *knapsack, const mp_limb_t *fractions, int step)
{
    int unknowns = knapsack->unknowns;
    int skipped = step == 0 ? 0 : GUARD_BITS + step * step_bits(knapsack);
    int count = step == 0 ? GUARD_BITS + step_bits(knapsack) : step_bits(knapsack);
    uint64_t digits[unknowns];
    for (int j = 0; j < unknowns; j++)
        digits[j] = digit(fractions + j * GAL_KNAPSACK_LIMBS, skipped, count);
    double greatest = 0;
    for (int i = 0; i < knapsack->rank; i++)
    {
        double *row = knapsack->basis.row[i];
        double *entry = row + unknowns + knapsack->columns - 1;
        if (ldexp(fabs(*entry) + unknowns * gal_row_size(row, unknowns), step_bits(knapsack)) >=
            GAL_EXACT_LIMIT)
            return HUGE_VAL;
        uint64_t sum = (uint64_t)(int64_t)*entry << count;
        for (int j = 0; j < unknowns; j++)
            sum += (uint64_t)(int64_t)row[j] * digits[j];
        if (step == 0)
            *entry = ldexp((double)(int64_t)(sum << (64 - count)), count - 64);
        else
            *entry = (double)(int64_t)sum;
        greatest = fmax(greatest, fabs(*entry));
    }
    return greatest;
}

/* Puts first the vector that stands for the integer 1 in the last column. */
static void insert_modulus(gal_knapsack *knapsack)
{
    double **rows = knapsack->basis.row;
    double *row = rows[knapsack->rank];
    memmove(rows + 1, rows, (size_t)knapsack->rank++ * sizeof *rows);
    rows[0] = row;
    memset(row, 0, (size_t)knapsack->basis.stride * sizeof *row);
    row[knapsack->unknowns + knapsack->columns - 1] = ldexp(1, GUARD_BITS + step_bits(knapsack));
}

static void scale(gal_knapsack *knapsack)
{
    for (int i = 0; i < knapsack->rank; i++)
    {
        double *row = knapsack->scaled.row[i];
        memcpy(row, knapsack->basis.row[i], (size_t)knapsack->basis.stride * sizeof *row);
        for (int j = 0; j < knapsack->columns; j++)
            row[knapsack->unknowns + j] /= 1 << GUARD_BITS;
    }
}

static bool reduce(gal_knapsack *knapsack)
{
    int rank = knapsack->rank;
    int width = knapsack->unknowns + knapsack->columns;
    scale(knapsack);
    gal_orthogonalise(&knapsack->triangle, &knapsack->scaled, rank, width);
    if (!gal_lll(&knapsack->triangle, &knapsack->basis, width, 0, rank))
        return false;

    /* In each column, a solution loses less than 1 for each fraction that is rounded. */
    double rounding = ldexp(knapsack->unknowns + 2, -GUARD_BITS);
    double bound = knapsack->unknowns + knapsack->columns * rounding * rounding;
    double last = knapsack->triangle.row[rank - 1][rank - 1];
    if (rank > 0 && last * last > bound)
    {
        double limit[rank];
        for (int i = 0; i < rank; i++)
            limit[i] = bound;
        scale(knapsack);
        knapsack->rank = gal_rows_to_keep(&knapsack->scaled, rank, width, limit);
    }
    return knapsack->rank > 0;
}

gal_knapsack_result gal_knapsack_feed(gal_knapsack *knapsack, const mp_limb_t *fractions,
                                      gal_ctx *ctx)
{
    widen(knapsack);
    knapsack->columns++;
    gal_knapsack_result result = GAL_KNAPSACK_STILL;
    for (int step = 0; GUARD_BITS + (step + 1) * step_bits(knapsack) < 128; step++)
    {
        double greatest = extend_column(knapsack, fractions, step);
        if (step == 0)
            insert_modulus(knapsack);
        bool moved = greatest > 16.0 * knapsack->unknowns;
        if (isinf(greatest) || gal_stopped(ctx) || ((moved || step == 0) && !reduce(knapsack)))
            return GAL_KNAPSACK_FAILED;
        result = moved ? GAL_KNAPSACK_MOVED : GAL_KNAPSACK_STILL;
    }
    return result;
}

int gal_knapsack_classes(int *class_of, const gal_knapsack *knapsack)
{
    int first[knapsack->unknowns];
    int classes = 0;
    for (int j = 0; j < knapsack->unknowns; j++)
    {
        first[classes] = j;
        int c = 0;
        for (int i = 0; i < knapsack->rank && c < classes;)
        {
            const double *row = knapsack->basis.row[i];
            bool same = row[j] == row[first[c]];
            i = same ? i + 1 : 0;
            c += !same;
        }
        class_of[j] = c;
        classes += c == classes;
    }
    return classes;
}
