/* one-root.c: a disc around some root of a polynomial of high degree, without the other roots.

   Among many roots, Newton's step follows their mean pull and is tiny. The quotient s_3 / s_4 of
   the sums s_r of the (z - root)^-r sees the nearest root instead, so Newton's method only
   finishes. */
#include "numbers/complex/complex.h"

#define ORDER 4
#define MOST_STEPS 100
#define SPARE_BITS 48
#define NEAR_BITS 6 /* a root is near if Newton's step errs by so much less than its length */

void gal_ball_poly_init(gal_ball_poly *out, const fmpz_poly_t p, slong scale, slong degree,
                        slong point)
{
    *out = (gal_ball_poly){degree, point, GAL_NEW(gal_ball, degree + 1)};
    for (slong i = 0; i < p->length; i++)
    {
        slong shift = point - scale * (degree - i);
        (shift < 0 ? fmpz_fdiv_q_2exp : fmpz_mul_2exp)(&out->coefficient[i].re, p->coeffs + i,
                                                       (ulong)FLINT_ABS(shift));
        fmpz_set_ui(&out->coefficient[i].radius, shift < 0);
    }
}

void gal_ball_poly_clear(gal_ball_poly *p)
{
    gal_balls_free(p->coefficient, p->degree + 1);
}

void gal_ball_poly_taylor(gal_ball *out, int order, const gal_ball_poly *p, const gal_ball *z,
                          slong places)
{
    for (int r = 0; r <= order; r++)
        gal_ball_set_fmpz(out + r, &(fmpz){0}, 0);
    for (slong i = p->degree; i >= 0; i--)
        for (int r = order; r >= 0; r--)
        {
            gal_ball_mul(out + r, out + r, z, places);
            gal_ball_add(out + r, out + r, r > 0 ? out + r - 1 : p->coefficient + i);
        }
}

void gal_ball_poly_values(gal_ball *out, const gal_ball_poly *list, int count, const gal_ball *z,
                          gal_ctx *ctx)
{
    gal_ball *power = GAL_NEW(gal_ball, 2), *term = power + 1;
    gal_ball_set_fmpz(power, &(fmpz){1}, list->point);
    for (slong i = 0; i <= list->degree && !gal_stopped(ctx); i++)
    {
        for (int j = 0; j < count; j++)
        {
            gal_ball_mul(term, power, list[j].coefficient + i, list->point);
            gal_ball_add(out + j, out + j, term);
        }
        gal_ball_mul(power, power, z, list->point);
    }
    gal_balls_free(power, 2);
}

/* Sets step to s_(order - 1) / s_order, or for order 1 to Newton's. The t_r / t_0 are the
   elementary symmetric functions of the 1 / (z - root), so Newton's identities give the s_r t_0^r.
 */
static void find_step(gal_ball *step, const gal_ball *taylor, int order, slong point)
{
    gal_ball *sum = GAL_NEW(gal_ball, 2 * order + 3), *symmetric = sum + order + 1;
    gal_ball *term = symmetric + order + 1;
    fmpz_one(&sum->re);
    for (int r = 1; r <= order; r++)
    {
        gal_ball_set(symmetric + r, taylor + r);
        for (int i = 1; i < r; i++)
            gal_ball_mul(symmetric + r, symmetric + r, taylor, 0);
        for (int i = 1; i <= r; i++)
        {
            gal_ball_mul(term, symmetric + i, i < r ? sum + r - i : &(gal_ball){r, 0, 0}, 0);
            (i % 2 ? gal_ball_add : gal_ball_sub)(sum + r, sum + r, term);
        }
    }
    gal_ball_mul(term, taylor, sum + order - 1, 0);
    fmpz_zero(&term->radius);
    fmpz_zero(&sum[order].radius);
    if (!gal_ball_divide(step, term, sum + order, point))
        gal_ball_set_fmpz(step, &(fmpz){0}, 0);
    gal_balls_free(sum, 2 * order + 3);
}

bool gal_ball_poly_root(gal_ball *z, const gal_ball_poly *p, gal_ctx *ctx)
{
    gal_ball *taylor = GAL_NEW(gal_ball, ORDER + 3), *step = taylor + ORDER + 1, *brief = step + 1;
    slong places = FLINT_MIN(SPARE_BITS, p->point);
    for (int steps = 0, order = ORDER;; steps++)
    {
        /* A short z makes the products cheap. */
        ulong cut = (ulong)(p->point - places);
        fmpz_fdiv_q_2exp(&brief->re, &z->re, cut);
        fmpz_fdiv_q_2exp(&brief->im, &z->im, cut);
        fmpz_mul_2exp(&z->re, &brief->re, cut);
        fmpz_mul_2exp(&z->im, &brief->im, cut);
        gal_ball_poly_taylor(taylor, order, p, brief, places);
        if (gal_balls_overlap(taylor, &(gal_ball){0}) || steps == MOST_STEPS || gal_stopped(ctx))
            break;
        if (order > 1 && gal_ball_bits(taylor) + gal_ball_bits(taylor + 2) + NEAR_BITS <
                             2 * gal_ball_bits(taylor + 1))
            order = 1;
        find_step(step, taylor, order, p->point);
        if (gal_ball_bits(step) < 4)
            break;
        gal_ball_sub(z, z, step);
        places = FLINT_MAX(places, 2 * (p->point - gal_ball_bits(step)) + SPARE_BITS);
        places = FLINT_MIN(places, p->point);
    }
    bool proved = gal_ball_enclose_root(z, taylor, taylor + 1, p->degree, p->point);
    gal_balls_free(taylor, ORDER + 3);
    return proved;
}
