/* segments.c: lattice reduction in a high rank (after Koy and Schnorr's segment LLL). LLL runs on
   windows of the triangle that fit the cache, and matrix products carry its operations to the rest.

   Ordinary size reduction lets the inverse of the triangle grow exponentially with the rank, which
   costs as much precision as the fall of the Gram-Schmidt lengths does. Seysen's keeps both the
   triangle and its inverse small. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lanes.h"

/* A window has taken up new bits if a Gram-Schmidt vector shrinks by this factor. */
#define SHRUNK 16
#define FAR_LONGER 256
/* The bits by which the lengths may fall beyond the slope. */
#define SLACK 3

/* The whole fall of the lengths must fit the precision of a double. So a higher rank takes a
   stronger reduction. */
void gal_windows_init(gal_windows *windows, int rank)
{
    if (rank <= 270)
        *windows = (gal_windows){.size = 64, .strength = {0.97, 1, 2}, .slope = 0.08};
    else if (rank <= 340)
        *windows = (gal_windows){.size = 64, .strength = {0.98, 3, 1.5}, .slope = 0.075};
    else if (rank <= 370)
        *windows = (gal_windows){.size = 64, .strength = {0.98, 6, 1}, .slope = 0.07};
    else if (rank <= 440)
        *windows = (gal_windows){.size = 80, .strength = {0.98, 10, 0.75}, .slope = 0.057};
    else
        *windows = (gal_windows){.size = 80, .strength = {0.99, 24, 0.75}, .slope = 0.05};
    for (int i = 0; i < 4; i++)
        gal_rows_init(windows->square + i, windows->size, windows->size);
}

void gal_windows_clear(gal_windows *windows)
{
    if (windows->size == 0)
        return;
    for (int i = 0; i < 4; i++)
        gal_rows_clear(windows->square + i);
    for (int i = 0; i < 2; i++)
        gal_rows_clear(windows->tall + i);
    gal_rows_clear(&windows->flat);
}

typedef struct
{
    gal_rows *triangle;
    gal_exact *tracked;
    int count;
    gal_windows *windows;
    gal_rows window, operations, frame, quotient; /* of one window */
    gal_rows inverse;
    double *size; /* of the tracked rows */
} sweep;

static void copy_block(gal_part out, gal_part in, int count, int width)
{
    for (int i = 0; i < count; i++)
        memcpy(out.row[i] + out.column, in.row[i] + in.column, (size_t)width * sizeof(double));
}

/* Moves the nearest integers out of the quotients. Returns whether any is not 0. */
WIDE static bool split_quotients(gal_part whole, gal_part quotients, int count, int width)
{
    bool any = false;
    for (int i = 0; i < count; i++)
    {
        double *restrict out = whole.row[i] + whole.column;
        double *restrict row = quotients.row[i] + quotients.column;
        for (int j = 0; j < width; j++)
        {
            out[j] = rint(row[j]);
            row[j] = out[j] - row[j];
        }
        any = any || gal_row_size(out, width) > 0;
    }
    return any;
}

static void subtract_rows(sweep *s, int first, int count, gal_part multipliers, int from, int to)
{
    int size = to - from;
    if (!gal_exact_mul(s->tracked, s->size, first, multipliers, from, count, size, GAL_SUBTRACT))
        return;
    gal_part_mul(gal_at(s->triangle, first, 0), multipliers, gal_at(s->triangle, from, 0), count,
                 size, to, GAL_SUBTRACT);
}

/* A window that takes up new bits leaves the later rows far too long. They are reduced by its new
   rows, but in terms of the old ones, in which the multipliers are small. */
static void reduce_later_rows(sweep *s, int from, int to)
{
    int size = to - from;
    int count = s->count - to;
    gal_part first = gal_at(s->windows->tall, 0, 0);
    gal_part second = gal_at(s->windows->tall + 1, 0, 0);
    gal_invert_triangle(&s->quotient, &s->window, 0, size);
    gal_part_mul(first, gal_at(s->triangle, to, from), gal_at(&s->frame, 0, 0), count, size, size,
                 GAL_TRANSPOSED);
    gal_part_mul(second, first, gal_at(&s->quotient, 0, 0), count, size, size, 0);
    split_quotients(first, second, count, size);
    gal_part_mul(second, first, gal_at(&s->operations, 0, 0), count, size, size, 0);
    subtract_rows(s, to, count, second, from, to);
}

/* Returns whether the Gram-Schmidt lengths moved. */
static bool reduce_window(sweep *s, int from, int to)
{
    int size = to - from;
    gal_part corner = gal_at(s->triangle, from, from);
    gal_part window = gal_at(&s->window, 0, 0);
    gal_part operations = gal_at(&s->operations, 0, 0);
    gal_part frame = gal_at(&s->frame, 0, 0);
    gal_rows_identity(&s->window, size);
    gal_rows_identity(&s->frame, size);
    gal_rows_identity(&s->operations, size);
    copy_block(window, corner, size, size);
    if (!gal_deep_lll(&s->window, &s->operations, size, 0, size, s->windows->strength))
        return false;
    bool moved = false;
    bool changed = false;
    bool shrunk = false;
    for (int i = 0; i < size; i++)
    {
        moved |= s->window.row[i][i] != corner.row[i][from + i];
        shrunk |= SHRUNK * s->window.row[i][i] < corner.row[i][from + i];
        changed |= gal_row_size(s->operations.row[i], i) > 0;
    }
    if (moved)
    {
        gal_part_mul(frame, operations, corner, size, size, size, 0);
        gal_orthogonalise(&s->window, &s->frame, size, size);
        if (shrunk)
            reduce_later_rows(s, from, to);
    }
    if (!(moved || changed) ||
        !gal_exact_mul(s->tracked, s->size, from, operations, from, size, size, 0))
        return false;
    gal_part left = gal_at(s->triangle, from, 0);
    gal_part_mul(left, operations, left, size, size, from, 0);
    copy_block(corner, window, size, size);
    if (moved)
    {
        gal_part below = gal_at(s->triangle, to, from);
        gal_part old = gal_at(s->windows->tall, 0, 0);
        copy_block(old, below, s->count - to, size);
        gal_part_mul(below, old, frame, s->count - to, size, size, GAL_TRANSPOSED);
    }
    return moved;
}

/* The rows from <= i < to have the inverted triangle A, and the `count` rows from `first` on have C
   below it. Reduces these so that C / A has entries of at most 1/2, and leaves - C / A in the place
   of C in the inverse. */
static void reduce_by_tree(sweep *s, int first, int count, int from, int to)
{
    int size = to - from;
    gal_part quotients = gal_at(&s->inverse, first, from);
    gal_part whole = gal_at(&s->windows->flat, 0, 0);
    gal_part_mul(quotients, gal_at(s->triangle, first, from), gal_at(&s->inverse, from, from),
                 count, size, size, GAL_TRIANGULAR);
    if (split_quotients(whole, quotients, count, size))
        subtract_rows(s, first, count, whole, from, to);
}

/* The first row of a window. */
static int start(const sweep *s, int index)
{
    int row = (2 * index - s->windows->shifted) * s->windows->size / 2;
    return FLINT_MAX(0, FLINT_MIN(row, s->count));
}

/* The windows are the leaves of binary trees, in which each right half is reduced by its left half.
   Going from window to window, only finished rows are subtracted; level by level, the multipliers
   would be squared each time. */
static void seysen(sweep *s, int index)
{
    int from = start(s, index);
    int to = start(s, index + 1);
    for (int end = index; end > 0; end &= end - 1)
        reduce_by_tree(s, from, to - from, start(s, end & (end - 1)), start(s, end));
    if (to == s->count)
        return;
    gal_invert_triangle(&s->inverse, s->triangle, from, to);
    for (int half = 1; index & half; half *= 2)
    {
        int first = start(s, index + 1 - 2 * half);
        int middle = start(s, index + 1 - half);
        gal_part corner = gal_at(&s->inverse, middle, first);
        gal_part_mul(corner, gal_at(&s->inverse, middle, middle), corner, to - middle, to - middle,
                     middle - first, 0);
    }
}

/* Windows that overlapped within one sweep would multiply their operations beyond the precision. */
void gal_sweep(gal_rows *triangle, gal_exact *tracked, gal_rows *room, int count,
               gal_windows *windows)
{
    double size[count];
    gal_exact_measure(size, tracked, 0, count);
    for (int i = 0; i < 2; i++)
        gal_rows_grow(windows->tall + i, count, windows->size);
    gal_rows_grow(&windows->flat, windows->size, count);
    const gal_rows *square = windows->square;
    sweep s = {triangle,  tracked,   count,     windows, square[0],
               square[1], square[2], square[3], *room,   size};
    bool moved = false;
    for (int index = 0; start(&s, index) < count; index++)
    {
        moved |= reduce_window(&s, start(&s, index), start(&s, index + 1));
        seysen(&s, index);
    }
    windows->shifted = !windows->shifted;
    windows->idle = moved ? 0 : windows->idle + 1;
    windows->sweeps++;
}

/* In the windows, the rows that it passes would be reduced by it, with huge multipliers. */
bool gal_promote_short_rows(gal_rows *triangle, gal_exact *tracked, int count)
{
    bool moved = false;
    double length[count];
    for (int i = 0; i < count; i++)
    {
        double *row = triangle->row[i];
        double norm = sqrt(dot(row, row, i + 1));
        int place = 0;
        while (place < i && length[place] <= FAR_LONGER * norm)
            place++;
        memmove(length + place + 1, length + place, (size_t)(i - place) * sizeof *length);
        length[place] = place < i ? norm : row[i];
        double **rows = tracked->rows.row;
        row = rows[i];
        memmove(rows + place + 1, rows + place, (size_t)(i - place) * sizeof *rows);
        rows[place] = row;
        moved |= place < i;
    }
    return moved;
}

/* The logarithm within 0.01, by arithmetic that every machine rounds alike. */
static double rough_log2(double x)
{
    int exponent;
    double t = 2 * frexp(x, &exponent) - 1;
    return exponent - 1 + t + 0.345 * t * (1 - t);
}

/* By how many bits the lengths fall, at most, beyond the slope. */
static double steepness(const gal_rows *triangle, int count, double slope)
{
    double highest = -HUGE_VAL;
    double fall = 0;
    for (int i = 0; i < count; i++)
    {
        double height = rough_log2(triangle->row[i][i]) + slope * i;
        highest = fmax(highest, height);
        fall = fmax(fall, highest - height);
    }
    return fall;
}

bool gal_sweeps_suffice(gal_windows *windows, const gal_rows *triangle, int count)
{
    windows->stuck = windows->sweeps > 50 + count / 4;
    if (!windows->stuck && windows->idle < 2 &&
        !(steepness(triangle, count, windows->slope) < SLACK))
        return false;
    windows->idle = windows->sweeps = 0;
    return true;
}
