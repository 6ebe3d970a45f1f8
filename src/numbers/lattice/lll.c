/* lll.c: LLL in machine precision on a triangular factor, with Givens rotations for the swaps. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lanes.h"

#define ETA 0.51
/* An entry this much smaller than the row's diagonal is neither accurate nor harmful. */
#define NEGLIGIBLE 0x1p-6

/* A row is not tried deeper once it has raised the potential by this factor. */
#define HOPELESS 4

typedef struct
{
    double **l, **x; /* the triangle and the tracked rows */
    double *size;    /* at least the entries of a tracked row */
    double *diagonal;
    int width, from, to;
    gal_strength strength;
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

/* The squared length of row k beside the rows before k - 1. */
INLINE double projected(const reduction *r, int k)
{
    return r->l[k][k - 1] * r->l[k][k - 1] + r->diagonal[k] * r->diagonal[k];
}

/* The place for row k that lowers the potential most (PotLLL, by Fontein, Schneider and Wagner). */
INLINE int deep_place(reduction *r, int k, double squared)
{
    int place = k;
    double best = r->strength.delta;
    double ratio = squared / (r->diagonal[k - 1] * r->diagonal[k - 1]);
    for (int j = k - 2; j >= r->from && j >= k - r->strength.depth && ratio < HOPELESS; j--)
    {
        if (exceeds(r, k, j, ETA))
            reduce_entry(r, k, j);
        squared += r->l[k][j] * r->l[k][j];
        ratio *= squared / (r->diagonal[j] * r->diagonal[j]);
        place = ratio < best ? j : place;
        best = ratio < best ? ratio : best;
    }
    return place;
}

WIDE static bool reduce(reduction *state)
{
    reduction r = *state;
    double delta = r.strength.delta;
    long swaps = 4000L * (r.to - r.from) * (r.to - r.from);
    for (int k = r.from + 1; k < r.to && r.exact;)
    {
        if (exceeds(&r, k, k - 1, ETA))
            reduce_entry(&r, k, k - 1);
        double squared = projected(&r, k);
        if (squared < delta * r.diagonal[k - 1] * r.diagonal[k - 1])
        {
            swap_rows(&r, k, squared);
            r.exact &= --swaps > 0;
            k -= k > r.from + 1;
        }
        else
        {
            int place = r.strength.depth > 1 ? deep_place(&r, k, squared) : k;
            if (place == k)
                size_reduce(&r, k++, r.strength.eta);
            else
            {
                for (; k > place; k--)
                    swap_rows(&r, k, projected(&r, k));
                r.exact &= --swaps > 0;
                k += k == r.from;
            }
        }
    }
    for (int k = r.from + 1; k < r.to && r.exact; k++)
    {
        size_reduce(&r, k, ETA);
        r.exact &= isnormal(r.diagonal[k]) != 0;
    }
    return r.exact;
}

bool gal_deep_lll(gal_rows *triangle, gal_rows *tracked, int width, int from, int to,
                  gal_strength strength)
{
    double size[to + 1];
    double diagonal[to + 1];
    memset(diagonal, 0, sizeof diagonal);
    for (int i = from; i < to; i++)
    {
        size[i] = gal_row_size(tracked->row[i], width);
        diagonal[i] = triangle->row[i][i];
    }
    reduction r = {triangle->row, tracked->row, size, diagonal, width, from, to, strength, true};
    return reduce(&r);
}

bool gal_lll(gal_rows *triangle, gal_rows *tracked, int width, int from, int to)
{
    /* A stronger reduction keeps a high rank well enough conditioned for doubles. */
    gal_strength strength = {to - from <= 64 ? 0.85 : 0.95, 1, 2};
    return gal_deep_lll(triangle, tracked, width, from, to, strength);
}
