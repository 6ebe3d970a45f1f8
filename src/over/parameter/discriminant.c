/* discriminant.c: the discriminant of a polynomial over Z[t], from its values modulo many primes.
 */
#include <math.h>

#include "over/parameter/cover.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* ---- Montgomery's arithmetic, modulo a prime below 2^62: a stands for a / 2^64 ---- */

typedef struct
{
    nmod_t mod;
    mp_limb_t inverse; /* of p, modulo 2^64 */
    mp_limb_t one;
} field;

static field field_of(ulong p)
{
    field k = {.inverse = p, .one = -p % p};
    nmod_init(&k.mod, p);
    for (int step = 0; step < 5; step++)
        k.inverse *= 2 - p * k.inverse;
    return k;
}

/* For a sum of at most four products. */
static inline mp_limb_t reduce(gal_wide sum, const field *k)
{
    mp_limb_t high = (mp_limb_t)(sum >> 64);
    mp_limb_t excess = (mp_limb_t)(((gal_wide)((mp_limb_t)sum * k->inverse) * k->mod.n) >> 64);
    return high - excess + (high < excess ? k->mod.n : 0);
}

static inline mp_limb_t mul(mp_limb_t a, mp_limb_t b, const field *k)
{
    return reduce((gal_wide)a * b, k);
}

static mp_limb_t dot(const mp_limb_t *a, const mp_limb_t *b, slong length, const field *k)
{
    mp_limb_t out = 0;
    for (slong i = 0; i < length;)
    {
        gal_wide sum = 0;
        for (slong end = FLINT_MIN(i + 4, length); i < end; i++)
            sum += (gal_wide)a[i] * b[i];
        out = nmod_add(out, reduce(sum, k), k->mod);
    }
    return out;
}

static mp_limb_t power(mp_limb_t a, slong exponent, const field *k)
{
    mp_limb_t out = k->one;
    for (; exponent > 0; exponent /= 2, a = mul(a, a, k))
        if (exponent % 2)
            out = mul(out, a, k);
    return out;
}

/* Replaces a by its remainder modulo b, times a power of the leading coefficient of b, and returns
   the exponent. Two terms go at a time. */
static slong pseudo_remainder(mp_limb_t *a, slong top, const mp_limb_t *b, slong degree,
                              const field *own)
{
    const field k = *own;
    mp_limb_t lead = b[degree];
    slong exponent = 0;
    for (; top >= degree; top--)
    {
        slong shift = top - degree;
        if (a[top] == 0)
            continue;
        mp_limb_t first = k.mod.n - a[top];
        mp_limb_t second = 0;
        mp_limb_t scale = lead;
        if (shift > 0)
        {
            second =
                k.mod.n - reduce((gal_wide)a[top - 1] * lead + (gal_wide)first * b[degree - 1], &k);
            first = mul(first, lead, &k);
            scale = mul(lead, lead, &k);
            a[shift - 1] = reduce((gal_wide)a[shift - 1] * scale + (gal_wide)second * b[0], &k);
            exponent++;
            top--;
        }
        exponent++;
        for (slong i = 0; i < shift - 1; i++)
            a[i] = mul(a[i], scale, &k);
        for (slong i = shift; i < top; i++)
            a[i] = reduce((gal_wide)a[i] * scale + (gal_wide)first * b[i - shift] +
                              (gal_wide)second * b[i - shift + 1],
                          &k);
    }
    return exponent;
}

/* The discriminant of a, whose degree is n, over a divisor, as an ordinary residue. Euclid's
   algorithm, with one division at the end. Spoils a and the n limbs after it. */
static mp_limb_t discriminant_of(mp_limb_t *a, slong n, mp_limb_t divisor, const field *k)
{
    mp_limb_t *b = a + n + 1;
    for (slong i = 1; i <= n; i++)
        b[i - 1] = nmod_mul(a[i], (ulong)i, k->mod);
    bool negative = n % 4 > 1;
    mp_limb_t num = k->one;
    mp_limb_t den = mul(a[n], divisor, k);
    mp_limb_t scales = k->one; /* each enters den once for every degree that is left */
    slong top = n;
    for (slong degree = n - 1; degree > 0;)
    {
        scales = mul(scales, power(b[degree], pseudo_remainder(a, top, b, degree, k), k), k);
        slong rest = degree - 1;
        while (rest >= 0 && a[rest] == 0)
            rest--;
        if (rest < 0)
            return 0;
        negative ^= top & degree & 1;
        num = mul(num, power(b[degree], top - rest, k), k);
        den = mul(den, power(scales, degree - rest, k), k);
        mp_limb_t *remainder = a;
        a = b;
        b = remainder;
        top = degree;
        degree = rest;
    }
    num = nmod_div(mul(num, power(b[0], top, k), k), den, k->mod);
    return negative ? nmod_neg(num, k->mod) : num;
}

/* ---- Bounds ---- */

/* The degree of a polynomial that is not 0, or with `low` minus its order at t = 0. */
static double pole_order(const fmpz_poly_t a, bool low)
{
    slong order = 0;
    while (low && fmpz_is_zero(a->coeffs + order))
        order++;
    return (double)(low ? -order : a->length - 1);
}

/* Bounds that for the discriminant. Up to a power of the leading coefficient it is the square of
   the product of the differences of the roots, whose orders are the slopes of the Newton polygon.
 */
static slong pole_bound(const gal_tpoly *f, bool low)
{
    slong n = f->length - 1;
    double bound = (double)(2 * n - 2) * pole_order(f->coeff + n, low);
    for (slong from = n, to = 0; from > 1; from = to)
    {
        double slope = -INFINITY;
        for (slong i = 0; i < from; i++)
        {
            if (f->coeff[i].length == 0)
                continue;
            double own = (pole_order(f->coeff + i, low) - pole_order(f->coeff + from, low)) /
                         (double)(from - i);
            to = own > slope ? i : to;
            slope = fmax(own, slope);
        }
        bound += slope * (double)((from - to) * (from + to - 1));
    }
    return (slong)floor(bound + 0.5);
}

/* ---- Interpolation ---- */

/* The discriminant is t^order times a polynomial with at most `count` coefficients. */
typedef struct
{
    const gal_tpoly *f;
    slong order, count;
    gal_ctx *ctx;
} task;

/* An element of this order, which divides p - 1. */
static mp_limb_t root_of_unity(slong order, nmod_t mod)
{
    for (mp_limb_t base = 2;; base++)
    {
        mp_limb_t root = nmod_pow_ui(base, (mod.n - 1) / (ulong)order, mod);
        slong own = 1;
        for (mp_limb_t a = root; a != 1; a = nmod_mul(a, root, mod))
            own++;
        if (own == order)
            return root;
    }
}

/* The polynomial with the values at the start z^k, for a root of unity z of their number as its
   order. As i k = C(i + k, 2) - C(i, 2) - C(k, 2), that is one product (Bluestein). */
static void interpolate(nmod_poly_t out, const mp_limb_t *value, slong count, mp_limb_t start,
                        mp_limb_t z)
{
    nmod_t mod = out->mod;
    mp_limb_t *chirp = GAL_NEW(mp_limb_t, 6 * count);
    mp_limb_t *inverse = chirp + 2 * count;
    mp_limb_t *terms = inverse + count;
    mp_limb_t *product = terms + count;
    mp_limb_t back = nmod_inv(z, mod);
    chirp[0] = inverse[0] = 1;
    for (mp_limb_t i = 1, down = 1, up = 1; i < 2 * (ulong)count; i++)
    {
        chirp[i] = nmod_mul(chirp[i - 1], down, mod);
        if (i < (ulong)count)
            inverse[i] = nmod_mul(inverse[i - 1], up, mod);
        down = nmod_mul(down, back, mod);
        up = nmod_mul(up, z, mod);
    }
    for (slong k = 0; k < count; k++)
        terms[count - 1 - k] = nmod_mul(value[k], inverse[k], mod);
    _nmod_poly_mullow(product, chirp, 2 * count, terms, count, 2 * count, mod);
    mp_limb_t scale = nmod_inv((ulong)count, mod);
    back = nmod_inv(start, mod);
    for (slong i = 0; i < count; i++, scale = nmod_mul(scale, back, mod))
        nmod_poly_set_coeff_ui(
            out, i, nmod_mul(product[count - 1 + i], nmod_mul(inverse[i], scale, mod), mod));
    flint_free(chirp);
}

/* That polynomial modulo the prime of out, which is 1 modulo the count. Returns false if the
   leading coefficient of f vanishes at one of the points. */
static bool discriminant_modulo(nmod_poly_t out, const task *w)
{
    const gal_tpoly *f = w->f;
    slong n = f->length - 1;
    slong width = gal_tpoly_degree(f) + 1;
    field k = field_of(out->mod.n);
    mp_limb_t *coeff = GAL_NEW(mp_limb_t, (n + 1) * (width + 2) + w->count);
    mp_limb_t *work = coeff + (n + 1) * width;
    mp_limb_t *value = work + 2 * (n + 1);
    for (slong i = 0; i <= n; i++)
        for (slong j = 0; j < f->coeff[i].length; j++)
            coeff[i * width + j] =
                nmod_mul(fmpz_fdiv_ui(f->coeff[i].coeffs + j, k.mod.n), k.one, k.mod);
    mp_limb_t z = root_of_unity(w->count, k.mod);
    mp_limb_t start = 1 + gal_mix(k.mod.n) % (k.mod.n - 1);
    mp_limb_t *powers = GAL_NEW(mp_limb_t, width);
    bool serves = true;
    mp_limb_t t = nmod_mul(start, k.one, k.mod);
    for (slong at = 0; at < w->count && serves; at++, t = nmod_mul(t, z, k.mod))
    {
        for (slong j = 0; j < width; j++)
            powers[j] = j == 0 ? k.one : mul(powers[j - 1], t, &k);
        for (slong i = 0; i <= n; i++)
            work[i] = dot(coeff + i * width, powers, f->coeff[i].length, &k);
        serves = work[n] != 0 && (at % 16 > 0 || !gal_stopped(w->ctx));
        if (serves)
            value[at] = discriminant_of(work, n, power(t, w->order, &k), &k);
    }
    if (serves)
        interpolate(out, value, w->count, start, z);
    flint_free(powers);
    flint_free(coeff);
    return serves;
}

/* Where |t| = 1 it is at most n^n M^(2n - 2) (Mahler), and so are its coefficients (Cauchy). */
static void discriminant_by_values(fmpz_poly_t out, const gal_tpoly *f, gal_ctx *ctx)
{
    slong n = f->length - 1;
    double bits = (double)n * log2((double)n) + (double)(2 * n - 2) * gal_tpoly_bits(f) + 3;
    task w = {f, FLINT_MAX(-pole_bound(f, true), 0), .ctx = ctx};
    w.count = FLINT_MAX(pole_bound(f, false) - w.order, 0) + 1;
    ulong step = 2 * (ulong)w.count;
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    for (ulong p = (GAL_WORD_PRIME / step + 1) * step + 1;
         (double)fmpz_bits(modulus) < bits && !gal_stopped(ctx); p += step)
    {
        if (!n_is_prime(p))
            continue;
        nmod_poly_t image;
        nmod_poly_init(image, p);
        if (discriminant_modulo(image, &w))
        {
            gal_add_image(out, modulus, image);
        }
        nmod_poly_clear(image);
    }
    fmpz_poly_shift_left(out, out, w.order);
    fmpz_clear(modulus);
}

/* For f = g(x^k), where g has the degree m and the outer coefficients a and b, it is
   k^(m k) (a b)^(k - 1) times the k-th power of that of g, up to its sign. */
void gal_tpoly_discriminant(fmpz_poly_t out, const gal_tpoly *f, gal_ctx *ctx)
{
    ulong n = (ulong)f->length - 1;
    ulong k = 0;
    for (ulong i = 1; i <= n; i++)
        if (!fmpz_poly_is_zero(f->coeff + i))
            k = n_gcd(k, i);
    ulong m = n / FLINT_MAX(k, 1);
    gal_tpoly g = {0};
    gal_tpoly_reset(&g, (slong)m + 1);
    for (ulong i = 0; i <= m; i++)
        fmpz_poly_set(g.coeff + i, f->coeff + i * k);
    discriminant_by_values(out, &g, ctx);
    fmpz_poly_t factor;
    fmpz_t constant;
    fmpz_poly_init(factor);
    fmpz_init_set_ui(constant, k);
    fmpz_pow_ui(constant, constant, n);
    if ((n * (n - 1) / 2 + k * (m * (m - 1) / 2) + n * (k - 1)) % 2)
        fmpz_neg(constant, constant);
    fmpz_poly_mul(factor, g.coeff, g.coeff + m);
    fmpz_poly_pow(factor, factor, k - 1);
    fmpz_poly_scalar_mul_fmpz(factor, factor, constant);
    if (ctx->status != GAL_OK)
        fmpz_poly_zero(out);
    fmpz_poly_pow(out, out, k);
    fmpz_poly_mul(out, out, factor);
    fmpz_clear(constant);
    fmpz_poly_clear(factor);
    gal_tpoly_clear(&g);
}

const fmpz_poly_struct *gal_cover_discriminant(gal_cover *cover, gal_ctx *ctx)
{
    if (fmpz_poly_is_zero(cover->discriminant))
        gal_tpoly_discriminant(cover->discriminant, &cover->primitive, ctx);
    return cover->discriminant;
}
