/* lehmer.c: lattice reduction on the leading bits of long entries, as Lehmer's gcd does it.

   The rows are kept reduced, in doubles, for a form that is at first the identity. Each step adds
   to it the true form, scaled to be a few bits larger, and reduces again; in the end the true form
   prevails. The row operations gather in a matrix of doubles, and reach the long integers only when
   that is full. Very long rows get the operations of many such matrices at once, from a copy of
   their leading part. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "numbers/multiply/multiply.h"
#include "numbers/reduce/steps.h"
#include <flint/fmpz_vec.h>

/* A step reads this many bits of the entries, below a bound for the current rows. The gathered
   operations spoil the last 60. */
#define WINDOW_BITS 126
#define SOUND_BITS 64
/* A step that fails is tried with fewer bits, down to these. */
#define FEWEST_STEP_BITS 6
/* Babai's rounding trusts this many bits of a multiplier. */
#define MULTIPLIER_BITS 48
/* A leading part has so many bits, and is taken of rows that have so many times more. */
#define PART_BITS 3000
#define PARTS_IN_LONG_ROWS 4

__extension__ typedef unsigned __int128 window;
__extension__ typedef __int128 signed_window;

typedef struct
{
    fmpz_mat_struct *rows, *companion;
    const slong *shift;
    int width;
    int count;          /* the rows at work; those after them are longer */
    slong *column_bits; /* of the long integers, shifted */
    gal_rows triangle;  /* of the form so far */
    gal_rows leading;   /* the columns that matter, each as a row, over 2^top */
    int columns;
    slong top;
    bool partial, spent; /* the rows are a leading part; its sound bits are used up */
    slong spoilt;        /* the bits of that part that the operations have made unsound */
    gal_rows step, gathered, room;
} lehmer;

static slong shift_of(const slong *shift, slong j)
{
    return shift ? shift[j] : 0;
}

slong gal_shifted_bits(const fmpz_mat_t rows, slong i, const slong *shift)
{
    slong bits = WORD_MIN / 2;
    for (slong j = 0; j < fmpz_mat_ncols(rows); j++)
        if (!fmpz_is_zero(fmpz_mat_entry(rows, i, j)))
            bits =
                FLINT_MAX(bits, (slong)fmpz_bits(fmpz_mat_entry(rows, i, j)) + shift_of(shift, j));
    return bits;
}

static slong bits_in_column(const fmpz_mat_t rows, int count, slong j)
{
    flint_bitcnt_t bits = 0;
    for (int i = 0; i < count; i++)
        bits = FLINT_MAX(bits, fmpz_bits(fmpz_mat_entry(rows, i, j)));
    return (slong)bits;
}

static double greatest_entry(const gal_rows *rows, int count, int width)
{
    double size = 0;
    for (int i = 0; i < count; i++)
        size = fmax(size, gal_row_size(rows->row[i], width));
    return size;
}

/* ---- The long integers ---- */

/* Writes a row as one integer in two's complement, with entry j at the limb start[j]. */
static void pack(mp_limb_t *out, const fmpz *row, const slong *start, slong width)
{
    mp_limb_t borrow = 0;
    for (slong j = 0; j < width; j++)
    {
        slong size = start[j + 1] - start[j];
        mp_limb_t *field = out + start[j];
        fmpz_get_signed_ui_array(field, size, row + j);
        mpn_sub_1(field, field, size, borrow);
        borrow = field[size - 1] >> (FLINT_BITS - 1);
    }
}

static void unpack(fmpz *row, mp_limb_t *packed, const slong *start, slong width)
{
    mp_limb_t borrow = 0;
    for (slong j = 0; j < width; j++)
    {
        slong size = start[j + 1] - start[j];
        mp_limb_t *field = packed + start[j], next = field[size - 1] >> (FLINT_BITS - 1);
        mpn_add_1(field, field, size, borrow);
        fmpz_set_signed_ui_array(row + j, field, size);
        borrow = next;
    }
}

static void transform(fmpz_mat_t rows, const gal_rows *operations, int count)
{
    slong width = fmpz_mat_ncols(rows), *start = GAL_NEW(slong, width + 1);
    slong growth = ilogb(greatest_entry(operations, count, count) * count) + 3;
    for (slong j = 0; j < width; j++)
        start[j + 1] = start[j] + (bits_in_column(rows, count, j) + growth) / FLINT_BITS + 1;
    slong size = start[width];
    mp_limb_t *packed = GAL_NEW(mp_limb_t, (count + 1) * size), *sum = packed + count * size;
    for (int i = 0; i < count; i++)
        pack(packed + i * size, fmpz_mat_entry(rows, i, 0), start, width);
    for (int i = 0; i < count; i++)
    {
        mpn_zero(sum, size);
        for (int k = 0; k < count; k++)
        {
            double factor = operations->row[i][k];
            if (factor > 0)
                mpn_addmul_1(sum, packed + k * size, size, (mp_limb_t)factor);
            else if (factor < 0)
                mpn_submul_1(sum, packed + k * size, size, (mp_limb_t)-factor);
        }
        unpack(fmpz_mat_entry(rows, i, 0), sum, start, width);
    }
    flint_free(packed);
    flint_free(start);
}

static void start_gathering(lehmer *r)
{
    gal_rows_identity(&r->gathered, r->count);
    for (int j = 0; j < r->width; j++)
        r->column_bits[j] = bits_in_column(r->rows, r->count, j) + shift_of(r->shift, j);
}

static void apply_gathered(lehmer *r)
{
    transform(r->rows, &r->gathered, r->count);
    if (r->companion)
        transform(r->companion, &r->gathered, r->count);
    if (r->partial)
        r->spoilt = FLINT_ABS(fmpz_mat_max_bits(r->companion));
    start_gathering(r);
}

/* a / 2^low, rounded towards 0, modulo 2^128. */
static window window_of(const fmpz_t a, slong low)
{
    mp_limb_t small = (mp_limb_t)FLINT_ABS(*a);
    const mp_limb_t *limb = COEFF_IS_MPZ(*a) ? COEFF_TO_PTR(*a)->_mp_d : &small;
    slong size = (slong)fmpz_size(a);
    window bits = 0;
    for (slong i = FLINT_MAX(low, 0) / FLINT_BITS; i < size && i * FLINT_BITS - low < 128; i++)
    {
        slong place = i * FLINT_BITS - low;
        bits |= place < 0 ? limb[i] >> -place : (window)limb[i] << place;
    }
    return fmpz_sgn(a) < 0 ? -bits : bits;
}

/* Sets the leading columns of the current rows over 2^bound, which exceeds them. The higher bits
   cancel, so they are not computed. */
static void read_window(lehmer *r, slong bound)
{
    int count = r->count;
    slong growth = ilogb(greatest_entry(&r->gathered, count, count) * count) + 1;
    window column[count];
    r->columns = 0;
    for (int j = 0; j < r->width; j++)
    {
        if (r->column_bits[j] + growth < bound - SOUND_BITS)
            continue;
        for (int k = 0; k < count; k++)
            column[k] = window_of(fmpz_mat_entry(r->rows, k, j),
                                  bound - WINDOW_BITS - shift_of(r->shift, j));
        double *out = r->leading.row[r->columns++];
        for (int i = 0; i < count; i++)
        {
            window sum = 0;
            for (int k = 0; k < count; k++)
                sum += (window)(signed_window)(int64_t)r->gathered.row[i][k] * column[k];
            out[i] = (double)(int64_t)(sum >> 64) * 0x1p-62;
        }
    }
}

/* Returns false if the rows are 0. */
static bool read_leading(lehmer *r, slong bound)
{
    slong least = 0;
    for (int j = 0; j < r->width; j++)
        least = FLINT_MIN(least, shift_of(r->shift, j));
    for (; bound >= least; bound = r->top + 1)
    {
        read_window(r, bound);
        int lost = -ilogb(fmax(greatest_entry(&r->leading, r->columns, r->count), 0x1p-56)) - 1;
        r->top = bound - lost;
        if (lost > 28 - 16 * (r->columns > 1))
            continue;
        double scale = ldexp(1, lost);
        for (int j = 0; j < r->columns; j++)
            for (int i = 0; i < r->count; i++)
                r->leading.row[j][i] *= scale;
        return true;
    }
    return false;
}

/* ---- Steps ---- */

/* Scales the greatest diagonal entry to about 1, and raises those that lag far behind, as they
   would need large multipliers. Any form serves, since the true one prevails in the end. */
static void level_triangle(lehmer *r)
{
    double **l = r->triangle.row, level = 0, least = ldexp(1, -5 - r->count / 10);
    for (int i = 0; i < r->count; i++)
        level = fmax(level, l[i][i]);
    double scale = ldexp(1, -ilogb(level));
    for (int i = 0; i < r->count; i++)
    {
        for (int j = 0; j <= i; j++)
            l[i][j] *= scale;
        l[i][i] = fmax(l[i][i], least);
    }
}

/* Sets out to the triangle with the leading columns times 2^bits rotated into it. */
static void add_columns(gal_rows *out, const lehmer *r, int bits)
{
    int count = r->count;
    double column[count], scale = ldexp(1, bits);
    for (int i = 0; i < count; i++)
        memcpy(out->row[i], r->triangle.row[i], (size_t)out->stride * sizeof(double));
    for (int j = 0; j < r->columns; j++)
    {
        for (int i = 0; i < count; i++)
            column[i] = scale * r->leading.row[j][i];
        gal_add_column(out, column, count);
    }
}

static void swap_rows(gal_rows *a, gal_rows *b)
{
    gal_rows old = *a;
    *a = *b;
    *b = old;
}

static bool take_step(lehmer *r, int bits)
{
    add_columns(&r->room, r, bits);
    gal_rows_identity(&r->step, r->count);
    if (!gal_lll(&r->room, &r->step, r->count, 0, r->count))
        return false;
    swap_rows(&r->room, &r->triangle);
    double size = greatest_entry(&r->gathered, r->count, r->count);
    if (size * greatest_entry(&r->step, r->count, r->count) * r->count > GAL_EXACT_LIMIT)
        apply_gathered(r);
    gal_rows_mul(&r->room, &r->step, &r->gathered, r->count, r->count);
    swap_rows(&r->room, &r->gathered);
    return true;
}

/* Takes steps until they no longer shorten the longest row. */
static bool descend(lehmer *r, gal_ctx *ctx)
{
    int count = r->count, bits = FLINT_MAX(24 - count / 16, 10);
    start_gathering(r);
    gal_rows_identity(&r->triangle, count);
    slong bound = WORD_MIN;
    for (int j = 0; j < r->width; j++)
        bound = FLINT_MAX(bound, r->column_bits[j]);
    bool going = read_leading(r, bound);
    /* With one short direction, a step takes only bits / count off the others. */
    int patience = 3 + count / 4;
    for (slong least = r->top, idle = 0; going && idle < patience;)
    {
        level_triangle(r);
        while (bits >= FEWEST_STEP_BITS && !take_step(r, bits))
            bits -= 2;
        slong top = r->top;
        bound = top - bits + ilogb(greatest_entry(&r->triangle, count, count) * sqrt(count)) + 3;
        going = bits >= FEWEST_STEP_BITS && !gal_stopped(ctx) && read_leading(r, bound);
        idle = r->top < least ? 0 : idle + 1;
        least = FLINT_MIN(least, r->top);
        if (top - r->top + ilogb(greatest_entry(&r->step, count, count)) <= bits / 3)
            break;
        if ((r->spent = r->partial && r->top < r->spoilt + 2 * (slong)WINDOW_BITS))
            break;
    }
    apply_gathered(r);
    return going;
}

/* Multiplies the first rows by a square matrix. */
static void transform_long(fmpz_mat_t rows, const fmpz_mat_t operations)
{
    slong count = fmpz_mat_nrows(operations), width = fmpz_mat_ncols(rows);
    fmpz *left = _fmpz_vec_init(count * (count + 2)), *column = left + count * count;
    fmpz *image = column + count;
    for (slong i = 0; i < count; i++)
        _fmpz_vec_set(left + i * count, fmpz_mat_entry(operations, i, 0), count);
    for (slong j = 0; j < width; j++)
    {
        for (slong i = 0; i < count; i++)
            fmpz_swap(column + i, fmpz_mat_entry(rows, i, j));
        gal_fmpz_dots(image, column, 1, left, count, count);
        for (slong i = 0; i < count; i++)
            fmpz_swap(image + i, fmpz_mat_entry(rows, i, j));
    }
    _fmpz_vec_clear(left, count * (count + 2));
}

/* Descends on a leading part, if the rows are much longer. Returns whether the part
   was used up, so that another is likely to shorten the rows too. */
static bool descend_on_part(lehmer *r, gal_ctx *ctx)
{
    slong top = WORD_MIN, longest = 0;
    for (int j = 0; j < r->width; j++)
    {
        slong bits = bits_in_column(r->rows, r->count, j);
        longest = FLINT_MAX(longest, bits);
        top = bits > 0 ? FLINT_MAX(top, bits + shift_of(r->shift, j)) : top;
    }
    if (longest < (slong)PARTS_IN_LONG_ROWS * PART_BITS)
        return false;
    fmpz_mat_t part, operations;
    fmpz_mat_init(part, r->count, r->width);
    fmpz_mat_init(operations, r->count, r->count);
    fmpz_mat_one(operations);
    for (int j = 0; j < r->width; j++)
    {
        slong low = top - PART_BITS - shift_of(r->shift, j);
        for (int i = 0; i < r->count; i++)
            (low < 0 ? fmpz_mul_2exp : fmpz_tdiv_q_2exp)(
                fmpz_mat_entry(part, i, j), fmpz_mat_entry(r->rows, i, j), (ulong)FLINT_ABS(low));
    }
    lehmer whole = *r;
    r->rows = part;
    r->companion = operations;
    r->shift = NULL;
    r->partial = true;
    r->spoilt = 0;
    bool spent = descend(r, ctx) && r->spent;
    r->rows = whole.rows;
    r->companion = whole.companion;
    r->shift = whole.shift;
    r->partial = r->spent = false;
    transform_long(r->rows, operations);
    if (r->companion)
        transform_long(r->companion, operations);
    fmpz_mat_clear(part);
    fmpz_mat_clear(operations);
    return spent;
}

/* ---- Rows of very different lengths ---- */

/* Sorts the first rows by their bits, which are written. */
static void sort_rows(lehmer *r, slong *bits, int count)
{
    for (int i = 0; i < count; i++)
    {
        slong own = gal_shifted_bits(r->rows, i, r->shift);
        int k = i;
        for (; k > 0 && bits[k - 1] > own; k--)
        {
            bits[k] = bits[k - 1];
            fmpz_mat_swap_rows(r->rows, NULL, k, k - 1);
            if (r->companion)
                fmpz_mat_swap_rows(r->companion, NULL, k, k - 1);
        }
        bits[k] = own;
    }
}

/* Reduces the first rows, leaving the longest behind whenever they stand still. */
static bool reduce_first(lehmer *r, slong *bits, int count, gal_ctx *ctx)
{
    for (r->count = count; r->count > 1;)
    {
        for (bool spent = true; spent;)
            spent = descend_on_part(r, ctx);
        if (!descend(r, ctx))
            return false;
        sort_rows(r, bits, r->count);
        for (slong top = bits[r->count - 1]; r->count > 0 && bits[r->count - 1] > top - 6;)
            r->count--;
    }
    return true;
}

/* Sets the triangle for the rows over 2^bits, and returns the first row that lies close to the span
   of those before it, or else count. */
static int first_dependent(lehmer *r, const slong *bits, int count)
{
    /* A dependent row may have left NaN in the padding. */
    gal_rows_identity(&r->room, count);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < r->width; j++)
        {
            slong exponent;
            double mantissa = fmpz_get_d_2exp(&exponent, fmpz_mat_entry(r->rows, i, j));
            exponent += shift_of(r->shift, j) - bits[i];
            r->room.row[i][j] =
                exponent < -200 || mantissa == 0 ? 0 : ldexp(mantissa, (int)exponent);
        }
    gal_orthogonalise(&r->triangle, &r->room, count, r->width);
    int i = 0;
    while (i < count && r->triangle.row[i][i] > ldexp(1, -8 - count / 8))
        i++;
    return i;
}

static void subtract_row(fmpz_mat_t rows, int i, const fmpz_t factor, int j)
{
    if (rows)
        _fmpz_vec_scalar_submul_fmpz(fmpz_mat_entry(rows, i, 0), fmpz_mat_entry(rows, j, 0),
                                     fmpz_mat_ncols(rows), factor);
}

/* Babai's rounding of row i against those before it, with multipliers of any size. */
static void round_row(lehmer *r, const slong *bits, int i)
{
    double **l = r->triangle.row;
    fmpz_t factor;
    fmpz_init(factor);
    for (int j = i - 1; j >= 0; j--)
    {
        int scale = (int)FLINT_MIN(bits[i] - bits[j], MULTIPLIER_BITS);
        double multiplier = rint(ldexp(l[i][j] / l[j][j], scale));
        if (multiplier == 0 || !isfinite(multiplier))
            continue;
        for (int k = 0; k <= j; k++)
            l[i][k] -= ldexp(multiplier, -scale) * l[j][k];
        fmpz_set_d(factor, multiplier);
        fmpz_mul_2exp(factor, factor, (ulong)(bits[i] - bits[j] - scale));
        subtract_row(r->rows, i, factor, j);
        subtract_row(r->companion, i, factor, j);
    }
    fmpz_clear(factor);
}

/* A row that was left behind may still be nearly a long multiple of the shorter ones. */
static bool reduce_all(lehmer *r, int count, gal_ctx *ctx)
{
    slong *bits = GAL_NEW(slong, count), best = WORD_MAX;
    bool going = reduce_first(r, bits, count, ctx);
    for (int idle = 0; going;)
    {
        sort_rows(r, bits, count);
        int dependent = first_dependent(r, bits, count);
        if (dependent == count)
            break;
        slong sum = 0;
        for (int i = 0; i < count; i++)
            sum += FLINT_MAX(bits[i], WORD_MIN / 4 / count);
        idle = sum < best ? 0 : idle + 1;
        best = FLINT_MIN(best, sum);
        going = dependent > 0 && idle < 8 && !gal_stopped(ctx);
        if (!going)
            break;
        round_row(r, bits, dependent);
        if (gal_shifted_bits(r->rows, dependent, r->shift) > bits[dependent - 1] + 8)
            continue;
        for (int i = dependent - 1; i > 0; i--)
            round_row(r, bits, i);
        going = reduce_first(r, bits, dependent + 1, ctx);
    }
    flint_free(bits);
    return going;
}

bool gal_lehmer_reduce(fmpz_mat_t rows, const slong *shift, fmpz_mat_t companion, gal_ctx *ctx)
{
    int n = (int)fmpz_mat_nrows(rows);
    lehmer r = {.rows = rows, .companion = companion, .shift = shift, .width = n};
    r.column_bits = GAL_NEW(slong, n);
    gal_rows *all[] = {&r.triangle, &r.leading, &r.step, &r.gathered, &r.room};
    for (int i = 0; i < 5; i++)
        gal_rows_init(all[i], n, n);
    bool reduced = !gal_stopped(ctx) && reduce_all(&r, n, ctx);
    for (int i = 0; i < 5; i++)
        gal_rows_clear(all[i]);
    flint_free(r.column_bits);
    return reduced;
}
