/* series-products.c: products of power series over a finite field, as products of integers
   (Kronecker's substitution). */
#include "over/parameter/series.h"
#include <flint/fmpz_vec.h>
#include <flint/nmod_vec.h>

/* Longer products poll the deadline. */
#define POLLED_LIMBS 1000

/* A product with a factor of at most so many terms is not packed. */
#define SHORT_FACTOR 8

/* ---- Over F_p ---- */

/* The number of coefficients up to the last that is not 0. */
static slong used_length(const mp_limb_t *a, slong length, int d)
{
    slong limbs = length * d;
    while (limbs > 0 && a[limbs - 1] == 0)
        limbs--;
    return (limbs + d - 1) / d;
}

/* The bits that hold a sum of so many products. */
static slong slot_bits(slong terms, nmod_t mod)
{
    gal_wide most = (gal_wide)(mod.n * mod.n) * (ulong)terms;
    return most >> 64 ? 64 + (slong)FLINT_BIT_COUNT((ulong)(most >> 64))
                      : (slong)FLINT_BIT_COUNT((ulong)most);
}

static slong packed_limbs(slong length, slong bits)
{
    return length * bits / 64 + 1;
}

/* out is zeroed. */
static void pack(mp_limb_t *out, gal_series_view a, slong bits)
{
    for (slong k = 0, at = 0; k < a.length; k++, at += bits)
    {
        mp_limb_t value = a.first[k * a.stride];
        out[at >> 6] |= value << (at & 63);
        if ((at & 63) + bits > 64)
            out[(at >> 6) + 1] |= value >> 1 >> (63 - (at & 63));
    }
}

/* The 64 bits from a place on. */
static mp_limb_t window(const mp_limb_t *a, slong limbs, slong at)
{
    slong i = at >> 6;
    return (i < limbs ? a[i] >> (at & 63) : 0) |
           (i + 1 < limbs ? a[i + 1] << 1 << (63 - (at & 63)) : 0);
}

/* A slot has at most 96 bits. */
static void unpack(mp_limb_t *out, slong length, const mp_limb_t *a, slong limbs, slong bits,
                   nmod_t mod)
{
    mp_limb_t low = bits < 64 ? (UWORD(1) << bits) - 1 : UWORD_MAX;
    mp_limb_t high = bits > 64 ? UWORD_MAX >> (128 - bits) : 0;
    mp_limb_t radix = gal_modular_reduce(-mod.n, mod);
    for (slong k = 0, at = 0; k < length; k++, at += bits)
    {
        out[k] = gal_modular_reduce(window(a, limbs, at) & low, mod);
        if (high)
            out[k] = gal_modular_reduce(out[k] + (window(a, limbs, at + 64) & high) * radix, mod);
    }
}

void gal_series_mul(mp_limb_t *out, slong length, const mp_limb_t *a, slong a_length,
                    const mp_limb_t *b, slong b_length, nmod_t mod)
{
    a_length = used_length(a, FLINT_MIN(a_length, length), 1);
    b_length = used_length(b, FLINT_MIN(b_length, length), 1);
    slong terms = FLINT_MIN(a_length, b_length);
    if (terms <= SHORT_FACTOR)
    {
        for (slong k = length - 1; k >= 0; k--)
        {
            gal_wide sum = 0;
            for (slong i = FLINT_MAX(0, k - b_length + 1); i <= k && i < a_length; i++)
                sum += (gal_wide)(a[i] * b[k - i]);
            out[k] = gal_modular_reduce(sum, mod);
        }
        return;
    }
    slong bits = slot_bits(terms, mod);
    slong first = packed_limbs(a_length, bits);
    slong second = packed_limbs(b_length, bits);
    mp_limb_t *left = GAL_NEW(mp_limb_t, 2 * (first + second));
    mp_limb_t *right = left + first;
    mp_limb_t *product = right + second;
    pack(left, (gal_series_view){a, a_length, 1}, bits);
    pack(right, (gal_series_view){b, b_length, 1}, bits);
    gal_limbs_mul(product, left, first, right, second);
    unpack(out, length, product, first + second, bits, mod);
    flint_free(left);
}

static slong longest(const gal_series_view *a, slong count)
{
    slong length = 1;
    for (slong i = 0; i < count; i++)
        length = FLINT_MAX(length, a[i].length);
    return length;
}

static fmpz *pack_each(const gal_series_view *a, slong count, slong bits)
{
    fmpz *out = _fmpz_vec_init(count);
    mp_limb_t *room = GAL_NEW(mp_limb_t, packed_limbs(longest(a, count), bits));
    for (slong i = 0; i < count; i++)
    {
        slong limbs = packed_limbs(a[i].length, bits);
        _nmod_vec_zero(room, limbs);
        pack(room, a[i], bits);
        fmpz_set_ui_array(out + i, room, limbs);
    }
    flint_free(room);
    return out;
}

void gal_series_dots(mp_limb_t *out, slong length, const gal_series_view *a, slong rows,
                     const gal_series_view *b, slong columns, slong inner, nmod_t mod)
{
    slong a_length = longest(a, rows * inner);
    slong b_length = longest(b, columns * inner);
    slong bits = slot_bits(inner * FLINT_MIN(a_length, b_length), mod);
    fmpz *left = pack_each(a, rows * inner, bits);
    fmpz *right = pack_each(b, columns * inner, bits);
    fmpz *product = _fmpz_vec_init(rows * columns);
    gal_fmpz_dots(product, left, rows, right, columns, inner);
    for (slong i = 0; i < rows * columns; i++)
    {
        slong limbs = 0;
        mp_limb_t word = 0;
        const mp_limb_t *value = gal_magnitude(&limbs, &word, product + i);
        unpack(out + i * length, length, value, limbs, bits, mod);
    }
    _fmpz_vec_clear(product, rows * columns);
    _fmpz_vec_clear(right, columns * inner);
    _fmpz_vec_clear(left, rows * inner);
}

/* ---- Over the residue field ---- */

/* Reduces 2d - 1 limbs to the first d. */
static void reduce(mp_limb_t *c, const gal_expansion *x)
{
    const mp_limb_t *modulus = x->modulus->coeffs;
    for (int i = 0, d = x->d; i < d - 1; i++)
        for (int j = 0, top = 2 * d - 2 - i; j < d; j++)
            if (modulus[j] != 0)
                c[top - d + j] =
                    gal_modular_reduce(c[top - d + j] + c[top] * (x->mod.n - modulus[j]), x->mod);
}

void gal_expansion_map(mp_limb_t *out, const mp_limb_t *a, slong length, gal_word_rows matrix,
                       const gal_expansion *x)
{
    int d = x->d;
    nmod_t mod = x->mod;
    if (d > SHORT_FACTOR)
        gal_words_product(out, (gal_word_rows){a, length, d}, matrix, d, mod);
    for (slong at = 0; d <= SHORT_FACTOR && at < length * d; at += d)
        for (int j = 0; j < d; j++)
        {
            gal_wide sum = 0;
            for (int i = 0; i < d; i++)
                sum += (gal_wide)(a[at + i] * matrix.first[i * matrix.stride + j]);
            out[at + j] = gal_modular_reduce(sum, mod);
        }
}

/* With s = y^(2d - 1). */
void gal_expansion_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong length,
                       const gal_expansion *x)
{
    int d = x->d;
    slong width = 2 * d - 1;
    slong first = used_length(a, length, d);
    slong second = used_length(b, length, d);
    if (first == 0 || second == 0 || (length * d > POLLED_LIMBS && gal_stopped(x->ctx)))
    {
        _nmod_vec_zero(out, length * d);
        return;
    }
    if (d == 1)
    {
        gal_series_mul(out, length, a, first, b, second, x->mod);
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
    gal_series_mul(product, kept * width, left, first * width, right, second * width, x->mod);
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
            gal_series_mul(term, length, out + 2 * length * (j - i), length,
                           sums + (i - 1) * length, length, x->mod);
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
    if (!gal_stopped(x->ctx))
        gal_series_mul(out, size, part[0], (2 * total[0] + 1) * length, part[1],
                       (2 * total[1] + 1) * length, x->mod);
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
