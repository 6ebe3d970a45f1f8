/* aberth.c: approximate complex roots, by the iteration of Ehrlich and Aberth. As in Bini's method,
   it starts on the circles that the Newton polygon gives, and raises the precision when the values
   of the polynomial are lost in the rounding errors. */
#include <math.h>

#include "numbers/complex/complex.h"

#define FIRST_PRECISION 64
#define FULL_TURN 6.283185307179586

/* The next vertex of the Newton polygon after i. A coefficient 0 has the height -HUGE_VAL. */
static slong next_vertex(const double *height, slong i, slong n)
{
    slong best = n;
    for (slong j = n - 1; j > i; j--)
        if ((height[j] - height[i]) * (double)(best - i) >
            (height[best] - height[i]) * (double)(j - i) + 1e-6)
            best = j;
    return best;
}

void gal_newton_polygon(double *height, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    for (slong j = 0; j <= n; j++)
    {
        slong exponent;
        double mantissa = fabs(fmpz_get_d_2exp(&exponent, f->coeffs + j));
        height[j] = mantissa == 0 ? -HUGE_VAL : (double)exponent + log2(mantissa);
    }
    for (slong i = isinf(height[0]) != 0, next; i < n; i = next)
    {
        next = next_vertex(height, i, n);
        for (slong j = i + 1; j < next; j++)
            height[j] =
                height[i] + (height[next] - height[i]) * (double)(j - i) / (double)(next - i);
    }
}

/* Spreads the roots of f on circles. A root 0 is exact. */
static void place_on_circles(gal_complex *root, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    double *height = GAL_NEW(double, n + 1);
    gal_newton_polygon(height, f);
    for (slong i = isinf(height[0]) != 0, next; i < n; i = next)
    {
        next = next_vertex(height, i, n);
        double bits = (height[i] - height[next]) / (double)(next - i);
        for (slong j = i; j < next; j++)
        {
            double angle = 0.7 + 2.4 * (double)i + FULL_TURN * (double)(j - i) / (double)(next - i);
            /* Few bits, so that the last places of the C library do not matter. */
            mpf_set_d(root[j].re, rint(exp2(20 + bits - floor(bits)) * cos(angle)));
            mpf_set_d(root[j].im, rint(exp2(20 + bits - floor(bits)) * sin(angle)));
            gal_complex_mul_2exp(root + j, root + j, (slong)floor(bits) - 20);
        }
    }
    flint_free(height);
}

void gal_approximation_init(gal_approximation *roots, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    *roots = (gal_approximation){.f = f, .n = n, .precision = FIRST_PRECISION};
    roots->root = gal_complex_new(n, FIRST_PRECISION);
    place_on_circles(roots->root, f);
}

void gal_approximation_clear(gal_approximation *roots)
{
    gal_complex_free(roots->root, roots->n);
}

/* ---- The iteration at one precision ---- */

typedef struct
{
    gal_approximation *roots;
    gal_complex *coefficient, *value, *slope, *term, *room;
} iteration;

/* Sets the value and the slope at z. Returns the bits of the value's rounding error. */
static slong evaluate(iteration *it, const gal_complex *z)
{
    double parts[2];
    double size = (double)gal_complex_get_doubles(parts, z), greatest = 0;
    size += log2(hypot(parts[0], parts[1]));
    gal_complex_set_fmpz(it->value, &(fmpz){0});
    gal_complex_set_fmpz(it->slope, &(fmpz){0});
    for (slong j = it->roots->n; j >= 0; j--)
    {
        gal_complex_mul(it->slope, z, it->room);
        mpf_add(it->slope->re, it->slope->re, it->value->re);
        mpf_add(it->slope->im, it->slope->im, it->value->im);
        gal_complex_mul(it->value, z, it->room);
        mpf_add(it->value->re, it->value->re, it->coefficient[j].re);
        double bits = (double)fmpz_bits(it->roots->f->coeffs + j);
        if (j == it->roots->n || (bits > 0 && bits > greatest + size))
            greatest = bits;
        else
            greatest += size;
    }
    return (slong)greatest - it->roots->precision + (slong)FLINT_BIT_COUNT(it->roots->n) + 3;
}

/* Sets pull to the sum of the step / (z - w) over the other roots w. Returns the bits of the least
   distance from z to one of them or to 0. */
static slong set_pull(double *pull, iteration *it, slong i, const gal_complex *step)
{
    const gal_complex *root = it->roots->root;
    double s[2], d[2];
    slong step_bits = gal_complex_get_doubles(s, step), least = gal_complex_bits(root + i);
    pull[0] = pull[1] = 0;
    for (slong k = 0; k < it->roots->n; k++)
    {
        if (k == i)
            continue;
        gal_complex_sub(it->room, root + i, root + k);
        slong bits = gal_complex_get_doubles(d, it->room);
        least = FLINT_MIN(least, bits);
        if (bits == GAL_COMPLEX_ZERO_BITS || step_bits - bits < -400)
            continue;
        double scale =
            ldexp(1, (int)FLINT_MIN(step_bits - bits, 400)) / (d[0] * d[0] + d[1] * d[1]);
        pull[0] += scale * (s[0] * d[0] + s[1] * d[1]);
        pull[1] += scale * (s[1] * d[0] - s[0] * d[1]);
    }
    return least;
}

/* Moves root i by Newton's step over 1 - pull. Returns whether this precision can do no more for
   it, and then sets its accuracy. */
static bool correct(iteration *it, slong i, slong *accuracy)
{
    gal_complex *z = it->roots->root + i;
    slong noise = evaluate(it, z), value_bits = gal_complex_bits(it->value);
    slong error = noise - gal_complex_bits(it->slope);
    gal_complex_inverse(it->term, it->slope, it->room);
    gal_complex_mul(it->value, it->term, it->room);
    double pull[2];
    slong distance = set_pull(pull, it, i, it->value);
    *accuracy = distance - error - 4;
    if (value_bits <= noise)
        return true;

    slong step_bits = gal_complex_bits(it->value);
    mpf_set_d(it->slope->re, -pull[0]);
    mpf_set_d(it->slope->im, -pull[1]);
    mpf_add_ui(it->slope->re, it->slope->re, 1);
    gal_complex_inverse(it->term, it->slope, it->room);
    gal_complex_mul(it->value, it->term, it->room);
    gal_complex_sub(z, z, it->value);
    /* Convergence is quadratic. */
    slong margin = (slong)FLINT_BIT_COUNT(it->roots->n) + 4;
    return step_bits < distance - 2 * margin && 2 * step_bits - distance + margin <= error;
}

/* Iterates until this precision can do no more, and sets the accuracy.
 */
static void settle(gal_approximation *roots, gal_ctx *ctx)
{
    slong n = roots->n, open = n;
    iteration it = {.roots = roots, .coefficient = gal_complex_new(n + 5, roots->precision)};
    it.value = it.coefficient + n + 1;
    it.slope = it.value + 1;
    it.term = it.value + 2;
    it.room = it.value + 3;
    for (slong j = 0; j <= n; j++)
        gal_complex_set_fmpz(it.coefficient + j, roots->f->coeffs + j);
    bool *settled = GAL_NEW(bool, n);
    settled[0] = fmpz_is_zero(roots->f->coeffs);
    open -= settled[0];
    roots->accuracy = roots->precision;
    for (slong sweeps = 100 + 2 * n + 2 * roots->precision; open > 0 && sweeps > 0; sweeps--)
        for (slong i = 0, accuracy; i < n && sweeps > 0; i++)
        {
            if (settled[i])
                continue;
            settled[i] = correct(&it, i, &accuracy);
            open -= settled[i];
            if (settled[i])
                roots->accuracy = FLINT_MIN(roots->accuracy, accuracy);
            if (gal_stopped(ctx))
                sweeps = 0;
        }
    roots->accuracy = open > 0 ? 0 : FLINT_MAX(roots->accuracy, 0);
    flint_free(settled);
    gal_complex_free(it.coefficient, n + 5);
}

bool gal_approximation_refine(gal_approximation *roots, slong bits, gal_ctx *ctx)
{
    /* By Mahler's bound, no roots are so close that they need more. */
    slong most = bits + 4 * roots->n * (FLINT_ABS(fmpz_poly_max_bits(roots->f)) + 64);
    while (roots->accuracy < bits && roots->precision <= most && !gal_stopped(ctx))
    {
        if (roots->accuracy > 8)
            roots->precision += FLINT_MIN(roots->accuracy - 8, bits - roots->accuracy) + 4;
        else if (roots->started)
            roots->precision *= 2;
        roots->started = true;
        for (slong i = 0; i < roots->n; i++)
        {
            mpf_set_prec(roots->root[i].re, (mp_bitcnt_t)roots->precision);
            mpf_set_prec(roots->root[i].im, (mp_bitcnt_t)roots->precision);
        }
        settle(roots, ctx);
    }
    return roots->accuracy >= bits && ctx->status == GAL_OK;
}

void gal_approximation_conjugates(slong *conjugate, const gal_approximation *roots)
{
    gal_complex *difference = gal_complex_new(1, roots->precision);
    for (slong i = 0; i < roots->n; i++)
        for (slong k = 0, least = WORD_MAX; k < roots->n; k++)
        {
            mpf_sub(difference->re, roots->root[i].re, roots->root[k].re);
            mpf_add(difference->im, roots->root[i].im, roots->root[k].im);
            slong bits = gal_complex_bits(difference);
            conjugate[i] = bits < least ? k : conjugate[i];
            least = FLINT_MIN(least, bits);
        }
    gal_complex_free(difference, 1);
}
