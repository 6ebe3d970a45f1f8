/* ball.c: complex discs in fixed point, and discs that are proved to hold one root each. */
#include "numbers/complex/complex.h"
#include "numbers/poly/poly.h"

#define MOST_DOUBLINGS 12

void gal_ball_clear(gal_ball *a)
{
    fmpz_clear(&a->re);
    fmpz_clear(&a->im);
    fmpz_clear(&a->radius);
}

void gal_balls_free(gal_ball *balls, slong count)
{
    for (slong i = 0; balls && i < count; i++)
        gal_ball_clear(balls + i);
    flint_free(balls);
}

void gal_ball_set_fmpz(gal_ball *out, const fmpz_t value, slong point)
{
    fmpz_mul_2exp(&out->re, value, (ulong)point);
    fmpz_zero(&out->im);
    fmpz_zero(&out->radius);
}

void gal_ball_set(gal_ball *out, const gal_ball *a)
{
    fmpz_set(&out->re, &a->re);
    fmpz_set(&out->im, &a->im);
    fmpz_set(&out->radius, &a->radius);
}

/* |re| + |im| + radius bounds the members from above. */
static void upper_bound(fmpz_t out, const gal_ball *a)
{
    (fmpz_sgn(&a->re) == fmpz_sgn(&a->im) ? fmpz_add : fmpz_sub)(out, &a->re, &a->im);
    fmpz_abs(out, out);
    fmpz_add(out, out, &a->radius);
}

/* max(|re|, |im|) - radius bounds them from below. Returns whether that is positive. */
static bool lower_bound(fmpz_t out, const gal_ball *a)
{
    fmpz_abs(out, fmpz_cmpabs(&a->re, &a->im) > 0 ? &a->re : &a->im);
    fmpz_sub(out, out, &a->radius);
    return fmpz_sgn(out) > 0;
}

/* Rounding the centre moves it by less than 2 units. */
void gal_ball_mul(gal_ball *out, const gal_ball *a, const gal_ball *b, slong point)
{
    gal_ball c = {0};
    upper_bound(&c.re, a);
    upper_bound(&c.im, b);
    fmpz_fmma(&c.radius, &c.re, &b->radius, &c.im, &a->radius);
    fmpz_fmms(&c.re, &a->re, &b->re, &a->im, &b->im);
    fmpz_fmma(&c.im, &a->re, &b->im, &a->im, &b->re);
    fmpz_fdiv_q_2exp(&out->re, &c.re, (ulong)point);
    fmpz_fdiv_q_2exp(&out->im, &c.im, (ulong)point);
    fmpz_cdiv_q_2exp(&out->radius, &c.radius, (ulong)point);
    fmpz_add_ui(&out->radius, &out->radius, 2);
    gal_ball_clear(&c);
}

void gal_ball_add(gal_ball *out, const gal_ball *a, const gal_ball *b)
{
    fmpz_add(&out->re, &a->re, &b->re);
    fmpz_add(&out->im, &a->im, &b->im);
    fmpz_add(&out->radius, &a->radius, &b->radius);
}

void gal_ball_sub(gal_ball *out, const gal_ball *a, const gal_ball *b)
{
    fmpz_sub(&out->re, &a->re, &b->re);
    fmpz_sub(&out->im, &a->im, &b->im);
    fmpz_add(&out->radius, &a->radius, &b->radius);
}

/* |1/z - 1/w| = |z - w| / |z w|. */
bool gal_ball_inverse(gal_ball *out, const gal_ball *a, slong point)
{
    fmpz_t least, norm;
    fmpz_init(least);
    fmpz_init(norm);
    bool unit = lower_bound(least, a);
    if (unit)
    {
        fmpz_mul(least, least, least);
        fmpz_fmma(norm, &a->re, &a->re, &a->im, &a->im);
        fmpz_mul_2exp(&out->re, &a->re, 2 * (ulong)point);
        fmpz_mul_2exp(&out->im, &a->im, 2 * (ulong)point);
        fmpz_mul_2exp(&out->radius, &a->radius, 2 * (ulong)point);
        fmpz_tdiv_q(&out->re, &out->re, norm);
        fmpz_tdiv_q(&out->im, &out->im, norm);
        fmpz_neg(&out->im, &out->im);
        fmpz_cdiv_q(&out->radius, &out->radius, least);
        fmpz_add_ui(&out->radius, &out->radius, 2);
    }
    fmpz_clear(least);
    fmpz_clear(norm);
    return unit;
}

slong gal_ball_bits(const gal_ball *a)
{
    return (slong)FLINT_MAX(fmpz_bits(&a->re), fmpz_bits(&a->im));
}

/* The inverse is taken in units so small that it keeps the accuracy of the quotient. */
bool gal_ball_divide(gal_ball *out, const gal_ball *a, const gal_ball *b, slong point)
{
    slong half = (gal_ball_bits(a) + point) / 2 + 2;
    gal_ball inverse = {0};
    bool unit = gal_ball_inverse(&inverse, b, half);
    if (unit)
        gal_ball_mul(out, a, &inverse, 2 * half - point);
    gal_ball_clear(&inverse);
    return unit;
}

bool gal_balls_overlap(const gal_ball *a, const gal_ball *b)
{
    gal_ball difference = {0};
    gal_ball_sub(&difference, a, b);
    bool apart = lower_bound(&difference.re, &difference);
    gal_ball_clear(&difference);
    return !apart;
}

/* ---- Roots ---- */

void gal_discs_evaluate(gal_ball *out, gal_discs *discs, const gal_ball *z, int order)
{
    fmpz_t c;
    fmpz_init(c);
    gal_ball_set_fmpz(out, c, discs->point);
    for (int j = discs->n; j >= order; j--)
    {
        gal_ball_mul(out, out, z, discs->point);
        fmpz_mul_2exp(c, discs->f->coeffs + j, (ulong)discs->point);
        fmpz_addmul_ui(&out->re, c, order ? (ulong)j : 1);
    }
    fmpz_clear(c);
}

/* For f'/f is the sum of the 1 / (z - root). */
bool gal_ball_enclose_root(gal_ball *z, const gal_ball *value, const gal_ball *slope, slong degree,
                           slong point)
{
    fmpz_t least;
    fmpz_init(least);
    bool known = lower_bound(least, slope);
    upper_bound(&z->radius, value);
    fmpz_mul_ui(&z->radius, &z->radius, (ulong)degree);
    fmpz_mul_2exp(&z->radius, &z->radius, (ulong)point);
    if (known)
        fmpz_cdiv_q(&z->radius, &z->radius, least);
    fmpz_clear(least);
    return known;
}

/* If n discs hold a root each and are disjoint, each holds only one. */
static bool certify(gal_discs *discs, gal_ctx *ctx)
{
    gal_ball *value = GAL_NEW(gal_ball, 2), *slope = value + 1;
    bool disjoint = true;
    for (int i = 0; i < discs->n && disjoint; i++)
    {
        gal_ball *z = discs->root + i;
        gal_discs_evaluate(value, discs, z, 0);
        gal_discs_evaluate(slope, discs, z, 1);
        disjoint =
            gal_ball_enclose_root(z, value, slope, discs->n, discs->point) && !gal_stopped(ctx);
        for (int j = 0; j < i && disjoint; j++)
            disjoint = !gal_balls_overlap(z, discs->root + j);
    }
    gal_balls_free(value, 2);
    return disjoint;
}

/* Puts the finer discs in the order of the coarser, if each of those meets only one. */
static bool keep_order(gal_discs *fine, const gal_discs *coarse)
{
    gal_ball old = {0};
    ulong shift = (ulong)(fine->point - coarse->point);
    int meets = 1;
    for (int i = 0; coarse->root && i < fine->n && meets == 1; i++)
    {
        fmpz_mul_2exp(&old.re, &coarse->root[i].re, shift);
        fmpz_mul_2exp(&old.im, &coarse->root[i].im, shift);
        fmpz_mul_2exp(&old.radius, &coarse->root[i].radius, shift);
        meets = 0;
        for (int j = i; j < fine->n; j++)
            if (gal_balls_overlap(&old, fine->root + j) && meets++ == 0)
            {
                gal_ball other = fine->root[i];
                fine->root[i] = fine->root[j];
                fine->root[j] = other;
            }
    }
    gal_ball_clear(&old);
    return meets == 1;
}

static void start_at_centres(gal_approximation *roots, const gal_discs *discs)
{
    *roots = (gal_approximation){.f = discs->f, .n = discs->n, .precision = FLINT_BITS};
    for (int i = 0; i < discs->n; i++)
        roots->precision = FLINT_MAX(roots->precision, gal_ball_bits(discs->root + i) + FLINT_BITS);
    roots->root = gal_complex_new(discs->n, roots->precision);
    for (int i = 0; i < discs->n; i++)
        gal_complex_set_fixed(roots->root + i, &discs->root[i].re, &discs->root[i].im,
                              discs->point);
}

bool gal_discs_refine(gal_discs *discs, slong bits, gal_ctx *ctx)
{
    int n = discs->n;
    gal_approximation roots;
    if (discs->root)
        start_at_centres(&roots, discs);
    else if (discs->any_order)
    {
        /* Real roots cancel some bits each, and would look like a cluster with fewer. */
        gal_approximation_init(&roots, discs->f);
        roots.precision += 3 * (slong)n;
    }
    else
        gal_approximation_init_circle(&roots, discs->f);
    slong size = (slong)gal_root_bits(discs->f) + 2;
    bits = FLINT_MAX(bits, discs->point * 3 / 2 * (bits > discs->point));
    for (int tries = 0; discs->point < bits && !gal_stopped(ctx); tries++)
    {
        gal_discs fine = {discs->f, n, bits << tries, GAL_NEW(gal_ball, n), true};
        gal_approximation_refine(&roots, fine.point + size, ctx);
        for (slong i = 0; i < n; i++)
            gal_complex_get_fixed(&fine.root[i].re, &fine.root[i].im, roots.root + i, fine.point);
        bool proved = certify(&fine, ctx) && keep_order(&fine, discs);
        gal_balls_free(proved ? discs->root : fine.root, n);
        if (proved)
            *discs = fine;
        else if (tries == MOST_DOUBLINGS)
            gal_fail(ctx, GAL_ELIMIT, "the complex roots are too close to be told apart");
    }
    gal_approximation_clear(&roots);
    return ctx->status == GAL_OK;
}
