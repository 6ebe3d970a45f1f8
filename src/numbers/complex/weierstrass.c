/* weierstrass.c: approximate complex roots, by the iteration of Weierstrass, Durand and Kerner. The
   precision rises when the values of the polynomial are lost in the rounding errors. */
#include <math.h>

#include "numbers/complex/complex.h"
#include "numbers/poly/poly.h"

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

/* Bini's start, with a circle for each side of the Newton polygon of these heights. */
static void place_on_circles(gal_complex *root, const double *height, slong n)
{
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
}

void gal_approximation_init(gal_approximation *roots, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    *roots = (gal_approximation){.f = f, .n = n, .precision = FIRST_PRECISION};
    roots->root = gal_complex_new(n, FIRST_PRECISION);
    double *height = GAL_NEW(double, n + 1);
    gal_newton_polygon(height, f);
    place_on_circles(roots->root, height, n);
    flint_free(height);
}

void gal_approximation_init_circle(gal_approximation *roots, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f), radius = (slong)gal_root_bits(f);
    *roots = (gal_approximation){.f = f, .n = n, .ordered = true};
    /* So many that rounding does not decide which root a point goes to. */
    roots->precision = 128 + 2 * FLINT_ABS(fmpz_poly_max_bits(f));
    roots->root = gal_complex_new(n, roots->precision);
    for (slong i = 0; i < n; i++)
    {
        double angle = 0.4 + 6.28 * (double)i / (double)n;
        mpf_set_d(roots->root[i].re, trunc(ldexp(cos(angle), 30)));
        mpf_set_d(roots->root[i].im, trunc(ldexp(sin(angle), 30)));
        gal_complex_mul_2exp(roots->root + i, roots->root + i, radius - 30);
    }
}

void gal_approximation_clear(gal_approximation *roots)
{
    gal_complex_free(roots->root, roots->n);
}

void gal_approximation_slope(gal_complex *out, const gal_approximation *roots, slong i,
                             gal_complex *room)
{
    gal_complex_set_fmpz(out, fmpz_poly_lead(roots->f));
    for (slong k = 0; k < roots->n; k++)
        if (k != i)
        {
            gal_complex_sub(room, roots->root + i, roots->root + k);
            gal_complex_mul(out, room, room + 1);
        }
}

/* ---- The iteration at one precision ---- */

typedef struct
{
    gal_approximation *roots;
    gal_complex *coefficient, *value, *product, *term, *room;
} iteration;

/* Sets the value at z, and returns the bits of its rounding error. */
static slong evaluate(iteration *it, const gal_complex *z)
{
    const gal_approximation *roots = it->roots;
    double parts[2];
    double size = (double)gal_complex_get_doubles(parts, z), greatest = -HUGE_VAL;
    size += log2(hypot(parts[0], parts[1]));
    gal_complex_set_fmpz(it->value, &(fmpz){0});
    for (slong j = roots->n; j >= 0; j--)
    {
        gal_complex_mul(it->value, z, it->room);
        mpf_add(it->value->re, it->value->re, it->coefficient[j].re);
        greatest += size;
        /* A constant term 0 counts as 1, so that the root 0 settles too. */
        if (j == 0 || !fmpz_is_zero(roots->f->coeffs + j))
            greatest = fmax(greatest, (double)fmpz_bits(roots->f->coeffs + j));
    }
    return (slong)greatest - roots->precision + (slong)FLINT_BIT_COUNT(roots->n) + 3;
}

/* Subtracts from root i its value over the slope that the other roots give it. Returns whether the
   value is lost in the error, whose bits are set. */
static bool correct(iteration *it, slong i, slong *noise)
{
    gal_complex *z = it->roots->root + i;
    *noise = evaluate(it, z);
    if (gal_complex_bits(it->value) <= *noise)
        return true;
    gal_approximation_slope(it->product, it->roots, i, it->term);
    gal_complex_inverse(it->term, it->product, it->room);
    gal_complex_mul(it->value, it->term, it->room);
    gal_complex_sub(z, z, it->value);
    return false;
}

/* Sets the bits of the error of root i, from those of its value, and returns its accuracy. */
static slong estimate_error(slong *error, iteration *it, slong i)
{
    const gal_approximation *roots = it->roots;
    double parts[2], slope = (double)fmpz_bits(fmpz_poly_lead(roots->f));
    slong distance = fmpz_is_zero(roots->f->coeffs) ? 0 : gal_complex_bits(roots->root + i);
    for (slong k = 0; k < roots->n; k++)
    {
        if (k == i)
            continue;
        gal_complex_sub(it->term, roots->root + i, roots->root + k);
        slong bits = gal_complex_get_doubles(parts, it->term);
        if (bits != GAL_COMPLEX_ZERO_BITS)
            slope += (double)bits + log2(hypot(parts[0], parts[1]));
        distance = FLINT_MIN(distance, bits);
    }
    *error += 4 - (slong)slope;
    return FLINT_MAX(distance - *error, 0);
}

/* Iterates until this precision can do no more, and sets the accuracy and the errors. Returns false
   if the roots do not settle. */
static bool settle(iteration *it, slong *error, gal_ctx *ctx)
{
    gal_approximation *roots = it->roots;
    slong n = roots->n, open = n, sweeps = 100 + 4 * n + 2 * roots->precision;
    bool *settled = GAL_NEW(bool, n);
    for (slong at = 0; open > 0 && at < sweeps * n; at++)
    {
        slong i = at % n;
        if (settled[i])
            continue;
        if (gal_stopped(ctx))
            break;
        settled[i] = correct(it, i, error + i);
        open -= settled[i];
    }
    flint_free(settled);
    roots->accuracy = open > 0 ? 0 : roots->precision;
    for (slong i = 0; i < n && open == 0; i++)
    {
        slong accuracy = estimate_error(error + i, it, i);
        roots->accuracy = FLINT_MIN(roots->accuracy, accuracy);
    }
    return open == 0;
}

/* ---- Clusters. The iteration nears one of m roots by only a bit in m sweeps. ---- */

static void add(gal_complex *a, const gal_complex *b)
{
    mpf_add(a->re, a->re, b->re);
    mpf_add(a->im, a->im, b->im);
}

/* Sets the coefficients of f(centre + x) up to x^m; the other n - m numbers are overwritten. */
static void expand_at(gal_complex *taylor, iteration *it, const gal_complex *centre, slong m)
{
    slong n = it->roots->n;
    for (slong j = 0; j <= n; j++)
        gal_complex_mul_2exp(taylor + j, it->coefficient + j, 0);
    for (slong i = 0; i <= m; i++)
        for (slong j = n - 1; j >= i; j--)
        {
            gal_complex_mul_2exp(it->term, taylor + j + 1, 0);
            gal_complex_mul(it->term, centre, it->room);
            add(taylor + j, it->term);
        }
}

/* Newton's iteration for the root of the (m - 1)-th derivative, which is simple. */
static void find_centre(gal_complex *centre, gal_complex *taylor, iteration *it, slong m,
                        gal_ctx *ctx)
{
    for (slong last = WORD_MAX; !gal_stopped(ctx);)
    {
        expand_at(taylor, it, centre, m);
        gal_complex_inverse(it->value, taylor + m, it->room);
        gal_complex_mul(it->value, taylor + m - 1, it->room);
        mpf_div_ui(it->value->re, it->value->re, (ulong)m);
        mpf_div_ui(it->value->im, it->value->im, (ulong)m);
        slong bits = gal_complex_bits(it->value);
        if (bits >= last - 1 || bits < gal_complex_bits(centre) - it->roots->precision)
            break;
        gal_complex_sub(centre, centre, it->value);
        last = bits;
    }
}

/* Starts the m members again on circles around their centre, if those are much smaller. */
static void restart(iteration *it, const slong *member, slong m, gal_ctx *ctx)
{
    gal_approximation *roots = it->roots;
    gal_complex *taylor = gal_complex_new(roots->n + 2, roots->precision);
    gal_complex *centre = taylor + roots->n + 1;
    slong spread = GAL_COMPLEX_ZERO_BITS;
    for (slong i = 0; i < m; i++)
    {
        add(centre, roots->root + member[i]);
        gal_complex_sub(it->term, roots->root + member[i], roots->root + member[0]);
        slong bits = gal_complex_bits(it->term);
        spread = FLINT_MAX(spread, bits);
    }
    mpf_div_ui(centre->re, centre->re, (ulong)m);
    mpf_div_ui(centre->im, centre->im, (ulong)m);
    find_centre(centre, taylor, it, m, ctx);

    double *height = GAL_NEW(double, m + 1), noise = (double)evaluate(it, centre);
    for (slong j = 0; j <= m; j++)
        height[j] = (double)gal_complex_bits(taylor + j);
    height[0] = fmax(height[0], noise + 2);
    bool smaller = ctx->status == GAL_OK;
    for (slong j = 0; j < m; j++)
        smaller &= height[j] - height[m] < (double)(m - j) * (double)(spread - 2);
    if (smaller)
        place_on_circles(taylor, height, m);
    for (slong i = 0; i < m && smaller; i++)
    {
        gal_complex_mul_2exp(roots->root + member[i], centre, 0);
        add(roots->root + member[i], taylor + i);
    }
    flint_free(height);
    gal_complex_free(taylor, roots->n + 2);
}

/* A cluster is a connected set of roots that their errors do not keep apart. */
static void restart_clusters(iteration *it, const slong *error, gal_ctx *ctx)
{
    slong n = it->roots->n, *member = GAL_NEW(slong, n);
    for (slong i = 0; i < n; i++)
        member[i] = i;
    for (slong first = 0, end = 1; first < n && !gal_stopped(ctx); first = end++)
    {
        for (slong at = first; at < end; at++)
            for (slong k = end; k < n; k++)
            {
                slong a = member[at], b = member[k];
                gal_complex_sub(it->term, it->roots->root + a, it->roots->root + b);
                if (gal_complex_bits(it->term) > FLINT_MIN(error[a], error[b]) + 2)
                    continue;
                member[k] = member[end];
                member[end++] = b;
            }
        if (end - first > 1)
            restart(it, member + first, end - first, ctx);
    }
    flint_free(member);
}

/* ---- Rising precision ---- */

/* Takes the errors from the last precision, if they are known, and returns whether the new are. */
static bool iterate(gal_approximation *roots, slong *error, bool known, gal_ctx *ctx)
{
    slong n = roots->n;
    gal_complex *room = gal_complex_new(n + 5, roots->precision);
    iteration it = {roots, room + 4, room, room + 1, room + 2, room + 3};
    for (slong j = 0; j <= n; j++)
        gal_complex_set_fmpz(it.coefficient + j, roots->f->coeffs + j);
    for (slong i = 0; i < n; i++)
    {
        mpf_set_prec(roots->root[i].re, (mp_bitcnt_t)roots->precision);
        mpf_set_prec(roots->root[i].im, (mp_bitcnt_t)roots->precision);
    }
    if (known && roots->accuracy == 0 && !roots->ordered)
        restart_clusters(&it, error, ctx);
    known = settle(&it, error, ctx);
    gal_complex_free(room, n + 5);
    return known;
}

bool gal_approximation_refine(gal_approximation *roots, slong bits, gal_ctx *ctx)
{
    /* By Mahler's bound, no roots are so close that they need more. */
    slong most = bits + 4 * roots->n * (FLINT_ABS(fmpz_poly_max_bits(roots->f)) + 64);
    slong *error = GAL_NEW(slong, roots->n);
    bool known = false;
    while (roots->accuracy < bits && roots->precision <= most && !gal_stopped(ctx))
    {
        if (roots->accuracy > 8)
            roots->precision += FLINT_MIN(roots->accuracy - 8, bits - roots->accuracy) + 4;
        else if (roots->started)
            roots->precision *= 2;
        roots->started = true;
        known = iterate(roots, error, known, ctx);
    }
    flint_free(error);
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
