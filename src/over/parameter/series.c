/* series.c: the roots as power series over a finite field, by Newton's double iteration (Klueners,
   sections 3 and 6). */
#include "over/parameter/series.h"
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

/* The polynomial, or its derivative, at a series, by baby steps and giant steps (Paterson and
   Stockmeyer). */
static void evaluate(mp_limb_t *out, const mp_limb_t *a, bool derivative, slong length,
                     const gal_expansion *x)
{
    slong d = x->d;
    slong size = length * d;
    slong terms = x->n + !derivative;
    const nmod_poly_struct *coeff = derivative ? x->slope : x->coeff;
    slong baby = (slong)n_sqrt((ulong)terms);
    slong giant = (terms + baby - 1) / baby;
    mp_limb_t *power = GAL_NEW(mp_limb_t, (baby + 1 + giant) * size);
    mp_limb_t *part = power + (baby + 1) * size;
    power[0] = 1;
    for (slong i = 1; i <= baby; i++)
        gal_expansion_mul(power + i * size, power + (i - 1) * size, a, length, x);
    gal_series_view *rows = GAL_NEW(gal_series_view, (giant + d) * baby);
    gal_series_view *columns = rows + giant * baby;
    for (slong i = 0; i < terms; i++)
        rows[i] = (gal_series_view){coeff[i].coeffs, FLINT_MIN(coeff[i].length, length), 1};
    for (slong i = 0; i < d * baby; i++)
        columns[i] = (gal_series_view){power + i % baby * size + i / baby, length, d};
    gal_series_dots(part, length, rows, giant, columns, d, baby, x->mod);
    _nmod_vec_zero(out, size);
    for (slong i = giant - 1; i >= 0; i--)
    {
        gal_expansion_mul(out, out, power + baby * size, length, x);
        for (slong u = 0; u < d; u++)
            for (slong k = 0; k < length; k++)
                out[k * d + u] = nmod_add(out[k * d + u], part[(i * d + u) * length + k], x->mod);
    }
    flint_free(rows);
    flint_free(power);
}

static void shift_to(nmod_poly_t out, const fmpz_poly_t a, slong t0, nmod_t mod)
{
    nmod_poly_init_preinv(out, mod.n, mod.ninv);
    fmpz_poly_get_nmod_poly(out, a);
    nmod_poly_taylor_shift(out, out, (mp_limb_t)(t0 % (slong)mod.n + (slong)mod.n) % mod.n);
}

/* The primitive form has shorter coefficients than the monic one, and serves unless a root of it
   has a pole at t0 modulo p. A root of the monic form is (stretch r + shift) / scale, for a root r
   of normal. */
static void shift_polynomial(gal_expansion *x, const gal_cover *cover, slong t0,
                             const gal_normal *normal)
{
    nmod_t mod = x->mod;
    const gal_tpoly *f = &cover->primitive;
    shift_to(x->factor, cover->scale, t0, mod);
    x->primitive = nmod_poly_get_coeff_ui(x->factor, 0) != 0;
    if (!x->primitive)
    {
        f = &cover->monic;
        nmod_poly_one(x->factor);
    }
    mp_limb_t stretch = fmpz_fdiv_ui(normal->stretch, mod.n);
    nmod_poly_scalar_mul_nmod(x->factor, x->factor,
                              nmod_div(fmpz_fdiv_ui(normal->scale, mod.n), stretch, mod));
    x->shift = nmod_div(fmpz_fdiv_ui(normal->shift, mod.n), stretch, mod);
    x->coeff = GAL_NEW(nmod_poly_struct, 2 * x->n + 1);
    x->slope = x->coeff + x->n + 1;
    for (int i = 0; i <= x->n; i++)
        shift_to(x->coeff + i, f->coeff + i, t0, mod);
    for (int i = 1; i <= x->n; i++)
    {
        nmod_poly_init_preinv(x->slope + i - 1, mod.n, mod.ninv);
        nmod_poly_scalar_mul_nmod(x->slope + i - 1, x->coeff + i, (ulong)i);
    }
}

static bool starts_cycle(const gal_expansion *x, int i)
{
    return i == 0 || x->frobenius[i - 1] != i;
}

static void start_inverse(gal_expansion *x, int i)
{
    nmod_poly_t slope;
    nmod_poly_init2(slope, x->mod.n, x->d);
    evaluate(slope->coeffs, x->root[i], false, 1, x);
    bool root = _nmod_vec_is_zero(slope->coeffs, x->d);
    evaluate(slope->coeffs, x->root[i], true, 1, x);
    slope->length = x->d;
    _nmod_poly_normalise(slope);
    if (!root || slope->length == 0)
        gal_fail(x->ctx, GAL_EINTERNAL, "internal error: a series does not start at a simple root");
    else if (slope->length == 1)
        slope->coeffs[0] = nmod_inv(slope->coeffs[0], x->mod);
    else
        nmod_poly_invmod(slope, slope, x->modulus);
    x->inverse[i] = GAL_NEW(mp_limb_t, x->d);
    _nmod_vec_set(x->inverse[i], slope->coeffs, slope->length);
    nmod_poly_clear(slope);
}

void gal_expansion_init(gal_expansion *x, const gal_cover *cover, slong t0,
                        const gal_normal *normal, gal_roots *roots, gal_ctx *ctx)
{
    int n = cover->n;
    int d = roots->d;
    *x = (gal_expansion){.ctx = ctx, .n = n, .d = d, .frobenius = roots->frobenius, .known = 1};
    nmod_init(&x->mod, roots->p);
    nmod_poly_init(x->modulus, roots->p);
    fmpz_poly_get_nmod_poly(x->modulus, roots->modulus);
    x->conjugate = GAL_NEW(mp_limb_t, d * d);
    x->conjugate[0] = 1;
    if (d > 1)
        gal_modular_frobenius(x->conjugate, x->modulus);
    shift_polynomial(x, cover, t0, normal);

    x->root = GAL_NEW(mp_limb_t *, 2 * n);
    x->inverse = x->root + n;
    const gal_lift *lift = gal_roots_lift(roots, 1, ctx);
    fmpz_poly_t digits;
    fmpz_poly_init(digits);
    for (int i = 0; i < n; i++)
    {
        x->root[i] = GAL_NEW(mp_limb_t, d);
        if (lift)
            gal_ring_get_poly(digits, lift->root + i * lift->ring.size, &lift->ring);
        for (slong j = 0; j < digits->length; j++)
            x->root[i][j] = fmpz_fdiv_ui(digits->coeffs + j, roots->p);
        x->root[i][0] = nmod_add(x->root[i][0], x->shift, x->mod);
        _nmod_vec_scalar_mul_nmod(x->root[i], x->root[i], d, nmod_inv(x->factor->coeffs[0], x->mod),
                                  x->mod);
        if (starts_cycle(x, i))
            start_inverse(x, i);
    }
    fmpz_poly_clear(digits);
}

void gal_expansion_clear(gal_expansion *x)
{
    for (int i = 0; i < 2 * x->n; i++)
        flint_free(x->root[i]);
    for (int i = 0; i <= 2 * x->n; i++)
        nmod_poly_clear(x->coeff + i);
    nmod_poly_clear(x->factor);
    flint_free(x->root);
    flint_free(x->coeff);
    flint_free(x->conjugate);
    nmod_poly_clear(x->modulus);
}

static mp_limb_t *lengthen(mp_limb_t *a, slong from, slong to)
{
    a = GAL_RESIZE(mp_limb_t, a, to);
    _nmod_vec_zero(a + from, to - from);
    return a;
}

/* The inverse is right to half of the known length, which is at least half of the new one. */
static void newton_step(gal_expansion *x, int i, slong length)
{
    slong old = x->known * x->d;
    slong size = length * x->d;
    mp_limb_t *root = x->root[i];
    mp_limb_t *inverse = x->inverse[i] = lengthen(x->inverse[i], old, size);
    mp_limb_t *value = GAL_NEW(mp_limb_t, size);
    evaluate(value, root, true, x->known, x);
    gal_expansion_mul(value, value, inverse, x->known, x);
    _nmod_vec_neg(value, value, old, x->mod);
    value[0] = nmod_add(value[0], 2, x->mod);
    gal_expansion_mul(inverse, inverse, value, x->known, x);
    evaluate(value, root, false, length, x);
    gal_expansion_mul(root + old, value + old, inverse, length - x->known, x);
    _nmod_vec_neg(root + old, root + old, size - old, x->mod);
    flint_free(value);
}

static void lift_roots(gal_expansion *x, slong length)
{
    if (length <= x->known)
        return;
    lift_roots(x, (length + 1) / 2);
    int d = x->d;
    for (int i = 0; i < x->n; i++)
    {
        x->root[i] = lengthen(x->root[i], x->known * d, length * d);
        if (starts_cycle(x, i))
            newton_step(x, i, length);
        else
            gal_expansion_map(x->root[i] + x->known * d, x->root[i - 1] + x->known * d,
                              length - x->known, (gal_word_rows){x->conjugate, d, d}, x);
    }
    x->known = length;
}

/* The private roots. */
static mp_limb_t *own_roots(gal_expansion *x, slong length)
{
    if (length > x->known)
        lift_roots(x, FLINT_MAX(length, x->known + x->known / 2));
    slong size = length * x->d;
    mp_limb_t *roots = GAL_NEW(mp_limb_t, x->n * size);
    for (int i = 0; i < x->n; i++)
        _nmod_vec_set(roots + i * size, x->root[i], size);
    return roots;
}

mp_limb_t *gal_expansion_primitive_roots(gal_expansion *x, slong length)
{
    return x->primitive ? own_roots(x, length) : NULL;
}

mp_limb_t *gal_expansion_roots(gal_expansion *x, slong length)
{
    slong size = length * x->d;
    mp_limb_t *roots = own_roots(x, length);
    mp_limb_t *factor = GAL_NEW(mp_limb_t, size);
    slong terms = FLINT_MIN(length, x->factor->length);
    for (slong k = 0; k < terms; k++)
        factor[k * x->d] = x->factor->coeffs[k];
    for (int i = 0; i < x->n; i++)
    {
        gal_series_mul(roots + i * size, size, roots + i * size, size, factor, terms * x->d,
                       x->mod);
        roots[i * size] = nmod_sub(roots[i * size], x->shift, x->mod);
    }
    flint_free(factor);
    return roots;
}
