/* complex.c: approximate complex roots, by the iteration of Weierstrass, Durand and Kerner in fixed
   point. */
#include <math.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>

/* A number is two fmpz, the real and imaginary part times 2^point. */
typedef struct
{
    const fmpz_poly_struct *g;
    slong m;
    ulong point;
    fmpz *root;
    fmpz *room; /* four numbers */
} iteration;

static void multiply(fmpz *a, const fmpz *b, const iteration *it)
{
    fmpz *product = it->room;
    fmpz_fmms(product, a, b, a + 1, b + 1);
    fmpz_fmma(product + 1, a, b + 1, a + 1, b);
    _fmpz_vec_scalar_fdiv_q_2exp(a, product, 2, it->point);
}

static void set_one(fmpz *a, const iteration *it)
{
    fmpz_one(a);
    fmpz_mul_2exp(a, a, it->point);
    fmpz_zero(a + 1);
}

/* Subtracts g(z) / (the product of the z - w over the other roots w) from the root z. Returns the
   bits of that correction before the point. */
static slong correct(iteration *it, slong i)
{
    fmpz *z = it->root + 2 * i;
    fmpz *value = it->room + 2;
    fmpz *product = it->room + 4;
    fmpz *term = it->room + 6;
    set_one(value, it);
    set_one(product, it);
    for (slong t = it->m - 1; t >= 0; t--)
    {
        multiply(value, z, it);
        fmpz_mul_2exp(term, it->g->coeffs + t, it->point);
        fmpz_add(value, value, term);
        _fmpz_vec_sub(term, z, it->root + 2 * t, 2);
        if (t != i)
            multiply(product, term, it);
    }
    fmpz_fmma(term, product, product, product + 1, product + 1);
    fmpz_add_ui(term, term, 1);
    fmpz_fmma(it->room, value, product, value + 1, product + 1);
    fmpz_fmms(it->room + 1, value + 1, product, value, product + 1);
    _fmpz_vec_scalar_mul_2exp(value, it->room, 2, it->point);
    _fmpz_vec_scalar_tdiv_q_fmpz(value, value, 2, term);
    _fmpz_vec_sub(z, z, value, 2);
    return FLINT_ABS(_fmpz_vec_max_bits(value, 2)) - (slong)it->point;
}

/* Until the corrections are in the last half of the places, or too many sweeps have passed. */
static bool converge(iteration *it, slong sweeps, gal_ctx *ctx)
{
    slong worst = 0;
    for (; sweeps > 0 && -2 * worst < (slong)it->point && !gal_stopped(ctx); sweeps--)
    {
        worst = -(slong)it->point;
        for (slong i = 0; i < it->m; i++)
        {
            slong bits = correct(it, i);
            worst = FLINT_MAX(worst, bits);
        }
    }
    return -2 * worst >= (slong)it->point;
}

static void find_roots(iteration *it, slong bits, gal_ctx *ctx)
{
    slong radius = (slong)gal_root_bits(it->g);
    it->point = 128 + 2 * (ulong)FLINT_ABS(fmpz_poly_max_bits(it->g));
    for (slong i = 0; i < it->m; i++)
    {
        double angle = 0.4 + 6.28 * (double)i / (double)it->m;
        fmpz_set_d(it->root + 2 * i, ldexp(cos(angle), 30));
        fmpz_set_d(it->root + 2 * i + 1, ldexp(sin(angle), 30));
    }
    _fmpz_vec_scalar_mul_2exp(it->root, it->root, 2 * it->m, it->point + (ulong)radius - 30);
    for (int failures = 0; failures < 3;)
    {
        bool converged = converge(it, 100 + 2 * it->m * (radius + 2), ctx);
        if (converged && (slong)it->point >= 2 * bits)
            break;
        failures += !converged;
        _fmpz_vec_scalar_mul_2exp(it->root, it->root, 2 * it->m, it->point);
        it->point *= 2;
    }
}

void gal_approximate_roots(fmpz *out, const fmpz_poly_t g, slong bits, gal_ctx *ctx)
{
    slong m = fmpz_poly_degree(g);
    iteration it = {.g = g, .m = m, .root = _fmpz_vec_init(2 * m + 8)};
    it.room = it.root + 2 * m;
    find_roots(&it, bits, ctx);
    _fmpz_vec_scalar_mul_2exp(out, it.root, 2 * m, (ulong)bits);
    _fmpz_vec_scalar_fdiv_q_2exp(out, out, 2 * m, it.point);
    _fmpz_vec_clear(it.root, 2 * m + 8);
}
