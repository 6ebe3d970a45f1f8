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

/* The discriminant of a, whose degree is n, as an ordinary residue. Euclid's algorithm, with one
   division at the end. Spoils a and the n limbs after it. */
static mp_limb_t discriminant_of(mp_limb_t *a, slong n, const field *k)
{
    mp_limb_t *b = a + n + 1;
    for (slong i = 1; i <= n; i++)
        b[i - 1] = nmod_mul(a[i], (ulong)i, k->mod);
    bool negative = n % 4 > 1;
    mp_limb_t num = k->one;
    mp_limb_t den = a[n];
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
        MP_PTR_SWAP(a, b);
        top = degree;
        degree = rest;
    }
    num = nmod_div(mul(num, power(b[0], top, k), k), den, k->mod);
    return negative ? nmod_neg(num, k->mod) : num;
}

/* ---- Bounds ---- */

/* Up to a power of the leading coefficient it is the square of the product of the differences of
   the roots, whose degrees in t are the slopes of the Newton polygon at infinity. */
static slong degree_bound(const gal_tpoly *f)
{
    slong n = f->length - 1;
    double bound = (double)((2 * n - 2) * fmpz_poly_degree(f->coeff + n));
    for (slong from = n, to = 0; from > 1; from = to)
    {
        double slope = -INFINITY;
        for (slong i = 0; i < from; i++)
        {
            double own = (double)(f->coeff[i].length - f->coeff[from].length) / (double)(from - i);
            if (f->coeff[i].length > 0 && own > slope)
            {
                slope = own;
                to = i;
            }
        }
        bound += slope * (double)((from - to) * (from + to - 1));
    }
    return (slong)(bound + 0.5);
}

/* ---- Interpolation ---- */

/* The discriminant modulo the prime of out, from so many values. Returns false if that divides the
   leading coefficient. */
static bool discriminant_modulo(nmod_poly_t out, const gal_tpoly *f, slong count, gal_ctx *ctx)
{
    slong n = f->length - 1;
    slong width = gal_tpoly_degree(f) + 1;
    field k = field_of(out->mod.n);
    mp_limb_t *coeff = GAL_NEW(mp_limb_t, (n + 1) * (width + 2) + 2 * count);
    mp_limb_t *work = coeff + (n + 1) * width;
    mp_limb_t *point = work + 2 * (n + 1);
    mp_limb_t *value = point + count;
    for (slong i = 0; i <= n; i++)
        for (slong j = 0; j < f->coeff[i].length; j++)
            coeff[j * (n + 1) + i] =
                nmod_mul(fmpz_fdiv_ui(f->coeff[i].coeffs + j, k.mod.n), k.one, k.mod);
    slong found = 0;
    for (slong t = 0; found < count && t < count + width && (t % 16 > 0 || !gal_stopped(ctx)); t++)
    {
        mp_limb_t scaled = nmod_mul((ulong)t, k.one, k.mod);
        _nmod_vec_set(work, coeff + (width - 1) * (n + 1), n + 1);
        for (slong j = width - 2; j >= 0; j--)
            for (slong i = 0; i <= n; i++)
                work[i] = nmod_add(mul(work[i], scaled, &k), coeff[j * (n + 1) + i], k.mod);
        if (work[n] == 0)
            continue;
        point[found] = (ulong)t;
        value[found++] = discriminant_of(work, n, &k);
    }
    if (found == count)
        nmod_poly_interpolate_nmod_vec_fast(out, point, value, count);
    flint_free(coeff);
    return found == count;
}

/* Where |t| = 1 it is at most n^n M^(2n - 2) (Mahler), and so are its coefficients (Cauchy). */
static void discriminant_by_values(fmpz_poly_t out, const gal_tpoly *f, gal_ctx *ctx)
{
    slong n = f->length - 1;
    double bits = (double)n * log2((double)n) + (double)(2 * n - 2) * gal_tpoly_bits(f) + 3;
    slong count = degree_bound(f) + 1;
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    for (ulong p = GAL_WORD_PRIME; (double)fmpz_bits(modulus) < bits && !gal_stopped(ctx);)
    {
        p = n_nextprime(p, 0);
        nmod_poly_t image;
        nmod_poly_init(image, p);
        if (discriminant_modulo(image, f, count, ctx))
        {
            if (fmpz_is_one(modulus))
                fmpz_poly_set_nmod_poly(out, image);
            else
                fmpz_poly_CRT_ui(out, out, modulus, image, 1);
            fmpz_mul_ui(modulus, modulus, p);
        }
        nmod_poly_clear(image);
    }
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
    ulong m = n / k;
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
