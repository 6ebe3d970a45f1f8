/* knapsack.c: subset sums modulo 1 by lattice reduction, as in van Hoeij's factoring of
   polynomials. Each column is fed in steps, and long vectors are dropped after each. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lattice.h"

/* A column is the integer sum of the leading bits of the fractions, and counts 2^-GUARD_BITS times
   in the norm, so that rounding hardly lengthens a solution. */
#define GUARD_BITS 10
#define COLUMN_BITS 127

/* With more unknowns the reduction works by segments. */
#define MAX_PLAIN 84

static bool is_plain(const gal_knapsack *knapsack)
{
    return knapsack->windows.size == 0;
}

double gal_knapsack_cost(double unknowns)
{
    double square = unknowns * unknowns;
    double fourth = square * square;
    return 2000 + 70 * square + fourth * (0.17 + 0.11 / (1 + fourth / 6e8) + fourth / 3.5e11);
}

/* A step costs about twice its bits in precision, and a higher rank has less to spare. */
static int step_bits(int unknowns)
{
    return unknowns <= 48 ? 23 : unknowns <= 270 ? 19 : unknowns <= 370 ? 16 : 14;
}

void gal_knapsack_init(gal_knapsack *knapsack, int unknowns)
{
    *knapsack = (gal_knapsack){.unknowns = unknowns, .rank = unknowns, .step = step_bits(unknowns)};
    if (unknowns > MAX_PLAIN)
        gal_windows_init(&knapsack->windows, unknowns);
    gal_exact_init(&knapsack->basis, unknowns, unknowns);
    gal_rows_init(&knapsack->scaled, unknowns + 4, unknowns + 4);
    gal_rows_init(&knapsack->triangle, unknowns + 4, unknowns + 4);
    gal_rows_identity(&knapsack->basis.rows, unknowns);
    if (!is_plain(knapsack))
        gal_rows_identity(&knapsack->triangle, unknowns);
}

void gal_knapsack_clear(gal_knapsack *knapsack)
{
    gal_windows_clear(&knapsack->windows);
    gal_exact_clear(&knapsack->basis);
    gal_rows_clear(&knapsack->scaled);
    gal_rows_clear(&knapsack->triangle);
}

/* ---- Columns ---- */

/* Adds a column of zeros, and room for one more row. The rank never exceeds the width. */
static void widen(gal_knapsack *knapsack)
{
    int width = knapsack->unknowns + ++knapsack->columns;
    gal_exact_grow(&knapsack->basis, knapsack->rank + 1, width);
    gal_rows_grow(&knapsack->scaled, knapsack->rank + 1, width);
    gal_rows_grow(&knapsack->triangle, knapsack->rank + 1, knapsack->rank + 1);
}

/* `count` bits of a fraction, after its first `skipped`. */
static int64_t digit(const mp_limb_t *fraction, int skipped, int count)
{
    uint64_t top = fraction[1];
    if (skipped >= 64)
        top = fraction[0] << (skipped - 64);
    else if (skipped > 0)
        top = top << skipped | fraction[0] >> (64 - skipped);
    return (int64_t)(top >> (64 - count));
}

/* Extends the last column by `count` bits, at most 62 at first and 32 later. Returns its greatest
   entry, or infinity if that is too large to be exact. */
static double extend_column(gal_knapsack *knapsack, const mp_limb_t *fractions, int skipped,
                            int count)
{
    gal_exact *basis = &knapsack->basis;
    int unknowns = knapsack->unknowns;
    int64_t digits[unknowns];
    for (int j = 0; j < unknowns; j++)
        digits[j] = digit(fractions + j * GAL_KNAPSACK_LIMBS, skipped, count);
    gal_int128 greatest = 0;
    for (int i = 0; i < knapsack->rank; i++)
    {
        gal_int128 sum = gal_exact_get(basis, i, basis->width - 1) * ((int64_t)1 << count);
        if (skipped == 0)
        {
            uint64_t low = 0;
            for (int j = 0; j < unknowns; j++)
                low += (uint64_t)gal_exact_get(basis, i, j) * (uint64_t)digits[j];
            sum = (int64_t)(low << (64 - count)) >> (64 - count);
        }
        else
            for (int j = 0; j < unknowns; j++)
                sum += gal_exact_get(basis, i, j) * digits[j];
        if (!gal_exact_set(basis, i, basis->width - 1, sum))
            return HUGE_VAL;
        greatest = FLINT_MAX(greatest, FLINT_ABS(sum));
    }
    return (double)greatest;
}

/* Puts first the vector that stands for the integer 1 in the last column. */
static void insert_modulus(gal_knapsack *knapsack, int bits)
{
    gal_exact *basis = &knapsack->basis;
    double **rows = basis->rows.row;
    double *row = rows[knapsack->rank];
    memmove(rows + 1, rows, (size_t)knapsack->rank++ * sizeof *rows);
    rows[0] = row;
    memset(row, 0, (size_t)basis->rows.stride * sizeof *row);
    gal_exact_set(basis, 0, basis->width - 1, (int64_t)1 << bits);
    if (is_plain(knapsack))
        return;
    rows = knapsack->triangle.row;
    for (int i = knapsack->rank - 1; i >= 0; i--)
    {
        memset(rows[i], 0, (size_t)knapsack->triangle.stride * sizeof *row);
        if (i > 0)
            memcpy(rows[i] + 1, rows[i - 1], (size_t)i * sizeof *row);
    }
}

/* ---- Reduction ---- */

static void scale(gal_knapsack *knapsack)
{
    gal_exact_round(&knapsack->scaled, &knapsack->basis, knapsack->rank);
    for (int i = 0; i < knapsack->rank; i++)
        for (int j = 0; j < knapsack->columns; j++)
            knapsack->scaled.row[i][knapsack->unknowns + j] /= 1 << GUARD_BITS;
}

static void orthogonalise(gal_knapsack *knapsack)
{
    scale(knapsack);
    gal_orthogonalise(&knapsack->triangle, &knapsack->scaled, knapsack->rank,
                      knapsack->basis.width);
    knapsack->sweeps = 0;
}

static double length(const gal_knapsack *knapsack, int i)
{
    return knapsack->triangle.row[i][i];
}

static double longest_length(const gal_knapsack *knapsack)
{
    double longest = 1;
    for (int i = 0; i < knapsack->rank; i++)
        longest = fmax(longest, length(knapsack, i));
    return fmin(longest, GAL_EXACT_LIMIT);
}

/* In a high rank the proof is dear. Unless eager, it waits for many long rows or a very long one.
 */
static void drop_long_rows(gal_knapsack *knapsack, bool eager)
{
    /* In each column, a solution loses less than 1 for each fraction that is rounded. */
    double rounding = ldexp(knapsack->unknowns + 2, -GUARD_BITS);
    double bound = knapsack->unknowns + knapsack->columns * rounding * rounding;
    int rank = knapsack->rank;
    int keep = rank;
    while (keep > 0 && length(knapsack, keep - 1) * length(knapsack, keep - 1) > bound)
        keep--;
    if (keep == rank || (!eager && 4 * (rank - keep) < rank && length(knapsack, rank - 1) < bound))
        return;
    double limit[rank];
    scale(knapsack);
    bool exact = true;
    for (int i = 0; i < rank; i++)
    {
        limit[i] = bound;
        exact = exact && (gal_row_size(knapsack->scaled.row[i], knapsack->basis.width) <
                          GAL_EXACT_LIMIT / (1 << GUARD_BITS));
    }
    knapsack->rank = gal_rows_to_keep(&knapsack->scaled, rank, knapsack->basis.width, limit, exact);
}

/* The sweeps that a triangle lasts. Its errors spread from the long vectors to the short ones. */
static int triangle_life(const gal_knapsack *knapsack)
{
    int bits = ilogb(longest_length(knapsack)) + knapsack->step;
    return bits < 32 ? 6 : bits < 38 ? 3 : bits < 44 ? 2 : 1;
}

/* The triangle still counts the column as it was, which is negligible beside what it is now. */
static bool reduce_by_segments(gal_knapsack *knapsack, gal_ctx *ctx)
{
    gal_rows *triangle = &knapsack->triangle;
    gal_exact *basis = &knapsack->basis;
    int rank = knapsack->rank;
    double *column = knapsack->scaled.row[0];
    for (int i = 0; i < rank; i++)
        column[i] = (double)gal_exact_get(basis, i, basis->width - 1) / (1 << GUARD_BITS);
    gal_add_column(triangle, column, rank);
    while (!gal_stopped(ctx))
    {
        gal_sweep(triangle, basis, &knapsack->scaled, rank, &knapsack->windows);
        bool promoted = gal_promote_short_rows(triangle, basis, rank);
        if (promoted || ++knapsack->sweeps >= triangle_life(knapsack))
            orthogonalise(knapsack);
        if (gal_sweeps_suffice(&knapsack->windows, triangle, rank))
            return !knapsack->windows.stuck;
    }
    return false;
}

static bool reduce(gal_knapsack *knapsack, gal_ctx *ctx)
{
    if (is_plain(knapsack))
    {
        orthogonalise(knapsack);
        if (knapsack->basis.narrow < knapsack->basis.width ||
            !gal_lll(&knapsack->triangle, &knapsack->basis.rows, knapsack->basis.width, 0,
                     knapsack->rank))
            return false;
    }
    else if (!reduce_by_segments(knapsack, ctx))
        return false;
    drop_long_rows(knapsack, is_plain(knapsack));
    return knapsack->rank > 0;
}

gal_knapsack_result gal_knapsack_feed(gal_knapsack *knapsack, const mp_limb_t *fractions,
                                      gal_ctx *ctx)
{
    /* The first bits change nothing while the modulus is shorter than the vectors after it. */
    int step = knapsack->step;
    int idle = is_plain(knapsack) ? 0 : ilogb(longest_length(knapsack));
    int count = FLINT_MIN(GUARD_BITS + idle + step, 62);
    widen(knapsack);
    gal_knapsack_result result = GAL_KNAPSACK_STILL;
    for (int fed = 0; count > 0;)
    {
        double greatest = extend_column(knapsack, fractions, fed, count);
        if (fed == 0)
            insert_modulus(knapsack, count);
        bool moved = greatest > 16.0 * knapsack->unknowns;
        if (isinf(greatest) || gal_stopped(ctx) || ((moved || fed == 0) && !reduce(knapsack, ctx)))
            return GAL_KNAPSACK_FAILED;
        result = moved ? GAL_KNAPSACK_MOVED : GAL_KNAPSACK_STILL;
        fed += count;
        int left = COLUMN_BITS - fed;
        count = is_plain(knapsack) ? (left < step ? 0 : step)
                                   : left / FLINT_MAX(1, (left + step / 2) / step);
    }
    if (!is_plain(knapsack))
        drop_long_rows(knapsack, true);
    return knapsack->rank > 0 ? result : GAL_KNAPSACK_FAILED;
}

int gal_knapsack_classes(int *class_of, const gal_knapsack *knapsack)
{
    const gal_exact *basis = &knapsack->basis;
    int first[knapsack->unknowns];
    int classes = 0;
    for (int j = 0; j < knapsack->unknowns; j++)
    {
        first[classes] = j;
        int c = 0;
        for (int i = 0; i < knapsack->rank && c < classes;)
        {
            bool same = gal_exact_get(basis, i, j) == gal_exact_get(basis, i, first[c]);
            i = same ? i + 1 : 0;
            c += !same;
        }
        class_of[j] = c;
        classes += c == classes;
    }
    return classes;
}
