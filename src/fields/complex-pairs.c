/* complex-pairs.c: carries an invariant colouring of the pairs of p-adic roots to the complex ones.
   The polynomial that interpolates the colours, times f' in each variable, has integer
   coefficients. */
#include <math.h>

#include "fields/splitting-roots.h"

#define MARGIN_BITS 24 /* of the precision above the bound, to expose a wrong group */

typedef struct
{
    slong n;
    const int *colour;         /* n by n */
    const mp_limb_t *quotient; /* by root b: the n coefficients of f / (y - b) */
} colouring;

/* The coefficients of the sum of the colour(a, b) f / (y - b), with one product for each colour. */
static void sum_quotients(mp_limb_t *out, int a, const gal_ring *ring, void *user)
{
    const colouring *c = user;
    slong n = c->n, size = ring->size;
    const int *colour = c->colour + a * n;
    mp_limb_t *sum = GAL_NEW(mp_limb_t, 2 * size), *weight = sum + size;
    mpn_zero(out, n * size);
    for (slong first = 0; first < n; first++)
    {
        slong earlier = 0;
        while (colour[earlier] != colour[first])
            earlier++;
        gal_ring_set_si(weight, colour[first], ring);
        for (slong j = 0; j < n && earlier == first; j++)
        {
            mpn_zero(sum, size);
            for (slong b = first; b < n; b++)
                if (colour[b] == colour[first])
                    gal_ring_add(sum, sum, c->quotient + (b * n + j) * size, ring);
            gal_ring_mul(sum, sum, weight, ring);
            gal_ring_add(out + j * size, out + j * size, sum, ring);
        }
    }
    flint_free(sum);
}

/* Sets out to f, then to the n coefficients in y of the sum over all (a, b) of their colour times
   f / (x - a) f / (y - b). */
static void interpolate(fmpz_poly_struct *out, const gal_multisets *pairs, const int *colour,
                        gal_splitting *s, slong bits, gal_ctx *ctx)
{
    const gal_lift *lift = gal_roots_lift(&s->roots, bits + MARGIN_BITS, ctx);
    if (!lift)
        return;
    const gal_ring *ring = &lift->ring;
    slong n = s->group.n, length = n * ring->size;
    int *table = GAL_NEW(int, n *(n + 1)), *frobenius = table + n * n;
    for (int i = 0; i < pairs->count; i++)
    {
        const gal_pt *pair = gal_multisets_at(pairs, i);
        table[pair[0] * n + pair[1]] = table[pair[1] * n + pair[0]] = colour[i];
    }
    mp_limb_t *quotient = GAL_NEW(mp_limb_t, n * length);
    for (slong i = 0; i < n && !gal_stopped(ctx); i++)
    {
        frobenius[i] = s->roots.frobenius[i];
        gal_root_quotient(quotient + i * length, s->normal->product, lift->root + i * ring->size,
                          ring);
    }
    colouring c = {n, table, quotient};
    gal_interpolation task = {lift->root, frobenius, (int)n, (int)n, sum_quotients, &c};
    if (ctx->status == GAL_OK)
        gal_ring_interpolate(out, &task, ring, ctx);
    for (slong i = 1; i <= n; i++)
        if (FLINT_ABS(fmpz_poly_max_bits(out + i)) > bits)
            gal_fail(ctx, GAL_EINTERNAL, "internal error: the colours are not invariant");
    flint_free(quotient);
    flint_free(table);
}

/* Entry (a, j) is z_j^a / f'(z_j). */
static bool set_powers(gal_ball *matrix, gal_discs *discs)
{
    gal_algebra a = gal_algebra_balls(&discs->point);
    int n = discs->n;
    bool known = true;
    for (int j = 0; j < n && known; j++)
    {
        gal_discs_evaluate(matrix + j, discs, discs->root + j, 1);
        known = gal_ball_inverse(matrix + j, matrix + j, discs->point);
    }
    for (int at = n; at < n * n && known; at++)
        a.apply(GAL_OP_MUL, matrix + at, matrix + at - n, discs->root + at % n, a.context);
    return known;
}

/* The sum of the a[i] b[i n], for i < n. */
static void dot(gal_ball *out, const gal_ball *a, const gal_ball *b, const gal_discs *discs)
{
    gal_ball term = {0};
    gal_ball_set(out, &term);
    for (slong i = 0; i < discs->n; i++)
    {
        gal_ball_mul(&term, a + i, b + i * discs->n, discs->point);
        gal_ball_add(out, out, &term);
    }
    gal_ball_clear(&term);
}

/* Sets the colour of each pair of discs. Returns false if the errors are too large. */
static bool evaluate_colours(int *colour, const fmpz_poly_struct *rows, const gal_multisets *pairs,
                             int colours, gal_discs *discs, gal_ctx *ctx)
{
    slong n = discs->n, size = n * n;
    gal_ball *matrix = GAL_NEW(gal_ball, 2 * size + n), *half = matrix + size, *row = half + size;
    bool known = set_powers(matrix, discs);
    for (slong i = 0; i < n && known && !gal_stopped(ctx); i++)
    {
        for (slong j = 0; j < n; j++)
            gal_ball_set_fmpz(row + j, j < rows[i].length ? rows[i].coeffs + j : &(fmpz){0},
                              discs->point);
        for (slong j = 0; j < n; j++)
            dot(half + j * n + i, row, matrix + j, discs);
    }
    for (int i = 0; i < pairs->count && known && !gal_stopped(ctx); i++)
    {
        const gal_pt *pair = gal_multisets_at(pairs, i);
        dot(row, half + pair[0] * n, matrix + pair[1], discs);
        known = (slong)fmpz_bits(&row->radius) < discs->point - 2;
        fmpz_add(&row->re, &row->re, &row->radius);
        fmpz_fdiv_q_2exp(&row->re, &row->re, (ulong)discs->point);
        colour[i] = (int)fmpz_fdiv_ui(&row->re, (ulong)colours);
    }
    gal_balls_free(matrix, 2 * size + n);
    return known;
}

gal_status gal_discs_colour_pairs(int *out, gal_discs *discs, const gal_multisets *pairs,
                                  const int *colour, int colours, gal_splitting *s, gal_ctx *ctx)
{
    slong n = discs->n;
    double each = (double)FLINT_ABS(fmpz_poly_max_bits(discs->f)) + 2 * log2((double)n + 1);
    slong bits = (slong)(2 * each + log2(colours)) + 1;
    fmpz_poly_struct *rows = gal_polys_new(discs->n + 1);
    interpolate(rows, pairs, colour, s, bits, ctx);
    for (bits += 60 + (slong)((double)n * s->root_bits);
         gal_discs_refine(discs, bits, ctx) &&
         !evaluate_colours(out, rows + 1, pairs, colours, discs, ctx);)
        bits = 2 * discs->point;
    gal_polys_free(rows, discs->n + 1);
    return ctx->status;
}
