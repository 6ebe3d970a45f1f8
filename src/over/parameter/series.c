/* series.c: power series over a finite field, and the roots by Newton's double iteration (Klueners,
   sections 3 and 6). */
#include "over/parameter/series.h"
#include <flint/nmod_vec.h>

/* Longer products poll the deadline. */
#define POLLED_LIMBS 1000

/* The number of coefficients up to the last that is not 0. */
static slong used_length(const mp_limb_t *a, slong length, int d)
{
    slong limbs = length * d;
    while (limbs > 0 && a[limbs - 1] == 0)
        limbs--;
    return (limbs + d - 1) / d;
}

/* Reduces 2d - 1 limbs to the first d. */
static void reduce(mp_limb_t *c, const gal_expansion *x)
{
    const mp_limb_t *modulus = x->modulus->coeffs;
    for (int i = 0, d = x->d; i < d - 1; i++)
        for (int j = 0, top = 2 * d - 2 - i; j < d; j++)
            if (modulus[j] != 0)
                c[top - d + j] =
                    nmod_sub(c[top - d + j], nmod_mul(c[top], modulus[j], x->mod), x->mod);
}

/* By Kronecker's substitution s = y^(2d - 1). */
void gal_expansion_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong length,
                       const gal_expansion *x)
{
    int d = x->d;
    slong width = 2 * d - 1;
    slong first = used_length(a, length, d);
    slong second = used_length(b, length, d);
    if (first < second)
    {
        gal_expansion_mul(out, b, a, length, x);
        return;
    }
    if (second == 0 || (length * d > POLLED_LIMBS && gal_stopped(x->ctx)))
    {
        _nmod_vec_zero(out, length * d);
        return;
    }
    slong kept = FLINT_MIN(length, first + second - 1);
    mp_limb_t *left = GAL_NEW(mp_limb_t, (first + second + kept) * width);
    mp_limb_t *right = left + first * width;
    mp_limb_t *product = right + second * width;
    for (slong k = 0; k < first; k++)
        _nmod_vec_set(left + k * width, a + k * d, d);
    for (slong k = 0; k < second; k++)
        _nmod_vec_set(right + k * width, b + k * d, d);
    _nmod_poly_mullow(product, left, first * width - d + 1, right, second * width - d + 1,
                      kept * width, x->mod);
    for (slong k = 0; k < kept; k++)
    {
        reduce(product + k * width, x);
        _nmod_vec_set(out + k * d, product + k * width, d);
    }
    _nmod_vec_zero(out + kept * d, (length - kept) * d);
    flint_free(left);
}

/* ---- Polynomials over F_p[[s]], from the highest coefficient, each padded to twice its length
 * ---- */

/* The product of the X + conjugate over the `degree` conjugates of a series, from the traces of its
   powers by Newton's identities. */
static void conjugate_product(mp_limb_t *out, const mp_limb_t *value, int degree, slong length,
                              const gal_expansion *x)
{
    nmod_poly_t trace;
    nmod_poly_init(trace, x->mod.n);
    nmod_poly_power_sums(trace, x->modulus, x->d);
    nmod_poly_scalar_mul_nmod(trace, trace, nmod_div((ulong)degree, (ulong)x->d, x->mod));
    mp_limb_t *power = GAL_NEW(mp_limb_t, (x->d + degree + 1) * length);
    mp_limb_t *term = power + x->d * length;
    mp_limb_t *sums = term + length;
    power[0] = out[0] = 1;
    for (int j = 1; j <= degree; j++)
    {
        gal_expansion_mul(power, power, value, length, x);
        mp_limb_t *sum = sums + (j - 1) * length;
        for (slong k = 0; k < length; k++)
            for (slong i = 0; i < trace->length; i++)
                sum[k] = nmod_add(sum[k], nmod_mul(power[k * x->d + i], trace->coeffs[i], x->mod),
                                  x->mod);
        for (int i = 1; i <= j && !gal_stopped(x->ctx); i++)
        {
            _nmod_poly_mullow(term, out + 2 * length * (j - i), length, sums + (i - 1) * length,
                              length, length, x->mod);
            _nmod_vec_scalar_addmul_nmod(out + 2 * length * j, term, length,
                                         nmod_div(i % 2 ? 1 : x->mod.n - 1, (ulong)j, x->mod),
                                         x->mod);
        }
    }
    flint_free(power);
    nmod_poly_clear(trace);
}

mp_limb_t *gal_expansion_product(const mp_limb_t *values, const int *degree, int count,
                                 slong length, const gal_expansion *x)
{
    int half = count / 2;
    slong total[2] = {0, 0};
    for (int i = 0; i < count; i++)
        total[i >= half] += degree[i];
    slong size = 2 * length * (total[0] + total[1] + 1);
    mp_limb_t *out = GAL_NEW(mp_limb_t, size);
    if (count == 1)
    {
        conjugate_product(out, values, degree[0], length, x);
        return out;
    }
    mp_limb_t *part[2] = {gal_expansion_product(values, degree, half, length, x),
                          gal_expansion_product(values + half * length * x->d, degree + half,
                                                count - half, length, x)};
    int longer = total[1] > total[0];
    if (!gal_stopped(x->ctx))
        _nmod_poly_mul(out, part[longer], (2 * total[longer] + 1) * length, part[!longer],
                       (2 * total[!longer] + 1) * length, x->mod);
    for (slong at = length; at < size; at += 2 * length)
        _nmod_vec_zero(out + at, length);
    flint_free(part[0]);
    flint_free(part[1]);
    return out;
}

/* ---- Circuits ---- */

static void series_constant(void *out, int value, void *context)
{
    const gal_truncation *t = context;
    _nmod_vec_zero(out, t->length * t->x->d);
    slong p = (slong)t->x->mod.n;
    *(mp_limb_t *)out = (mp_limb_t)((value % p + p) % p);
}

static void series_apply(gal_op op, void *out, const void *a, const void *b, void *context)
{
    const gal_truncation *t = context;
    if (op == GAL_OP_MUL)
        gal_expansion_mul(out, a, b, t->length, t->x);
    else if (op == GAL_OP_ADD)
        _nmod_vec_add(out, a, b, t->length * t->x->d, t->x->mod);
    else
        _nmod_vec_sub(out, a, b, t->length * t->x->d, t->x->mod);
}

gal_algebra gal_algebra_series(const gal_truncation *truncation)
{
    return (gal_algebra){.bytes =
                             (size_t)(truncation->length * truncation->x->d) * sizeof(mp_limb_t),
                         .constant = series_constant,
                         .apply = series_apply,
                         .context = (void *)truncation};
}

/* ---- The roots ---- */

/* The polynomial, or its derivative, at a series. */
static void evaluate(mp_limb_t *out, const mp_limb_t *a, bool derivative, slong length,
                     const gal_expansion *x)
{
    _nmod_vec_zero(out, length * x->d);
    for (int i = x->n; i >= (int)derivative; i--)
    {
        gal_expansion_mul(out, out, a, length, x);
        for (slong k = 0; k < FLINT_MIN(length, x->coeff[i].length); k++)
            out[k * x->d] = nmod_add(
                out[k * x->d], nmod_mul(x->coeff[i].coeffs[k], derivative ? (ulong)i : 1, x->mod),
                x->mod);
    }
}

/* The monic form at t0 + s, for the variable r with x = (stretch r + shift) / scale. */
static void shift_polynomial(gal_expansion *x, const gal_cover *cover, slong t0,
                             const gal_normal *normal)
{
    nmod_t mod = x->mod;
    mp_limb_t stretch = fmpz_fdiv_ui(normal->stretch, mod.n);
    mp_limb_t factor = nmod_div(fmpz_fdiv_ui(normal->scale, mod.n), stretch, mod);
    mp_limb_t shift = nmod_div(fmpz_fdiv_ui(normal->shift, mod.n), stretch, mod);
    x->coeff = GAL_NEW(nmod_poly_struct, x->n + 1);
    mp_limb_t power = 1;
    for (int i = x->n; i >= 0; i--, power = nmod_mul(power, factor, mod))
    {
        nmod_poly_init(x->coeff + i, mod.n);
        fmpz_poly_get_nmod_poly(x->coeff + i, cover->monic.coeff + i);
        nmod_poly_taylor_shift(x->coeff + i, x->coeff + i,
                               (mp_limb_t)(t0 % (slong)mod.n + (slong)mod.n) % mod.n);
        nmod_poly_scalar_mul_nmod(x->coeff + i, x->coeff + i, power);
    }
    nmod_poly_t term;
    nmod_poly_init(term, mod.n);
    for (int i = 0; i < x->n && shift != 0; i++)
        for (int j = x->n - 1; j >= i; j--)
        {
            nmod_poly_scalar_mul_nmod(term, x->coeff + j + 1, shift);
            nmod_poly_add(x->coeff + j, x->coeff + j, term);
        }
    nmod_poly_clear(term);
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
        if (starts_cycle(x, i))
            start_inverse(x, i);
    }
    fmpz_poly_clear(digits);
}

void gal_expansion_clear(gal_expansion *x)
{
    for (int i = 0; i < 2 * x->n; i++)
        flint_free(x->root[i]);
    for (int i = 0; i <= x->n; i++)
        nmod_poly_clear(x->coeff + i);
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
        for (slong k = x->known; k < length && !starts_cycle(x, i); k++)
            gal_modular_apply(x->root[i] + k * d, x->root[i - 1] + k * d, x->conjugate, d, x->mod);
    }
    x->known = length;
}

mp_limb_t *gal_expansion_roots(gal_expansion *x, slong length)
{
    if (length > x->known)
        lift_roots(x, FLINT_MAX(length, x->known + x->known / 2));
    slong size = length * x->d;
    mp_limb_t *roots = GAL_NEW(mp_limb_t, x->n * size);
    for (int i = 0; i < x->n; i++)
        _nmod_vec_set(roots + i * size, x->root[i], size);
    return roots;
}
