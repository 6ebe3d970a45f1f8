/* ring.c: setting up the ring, conversions, inverses and values of polynomials. */
#include <math.h>

#include "numbers/padic/ring.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

double gal_ring_headroom(const fmpz_poly_t modulus)
{
    slong d = fmpz_poly_degree(modulus);
    double *terms = GAL_NEW(double, 2 * d);
    for (slong i = 0; i < 2 * d - 1; i++)
        terms[i] = (double)FLINT_MIN(i + 1, 2 * d - 1 - i);
    for (slong i = d - 2; i >= 0; i--)
        for (slong j = 0; j < d; j++)
            terms[i + j] -= terms[i + d] * fmpz_get_d(modulus->coeffs + j);
    double most = 2;
    for (slong i = 0; i < d; i++)
        most = fmax(most, terms[i]);
    flint_free(terms);
    return log2(most);
}

/* Newton's iteration v -> v (2 + n v) for -1 / n modulo powers of 2. */
static void set_inverse(gal_ring *ring)
{
    mp_limb_t *v = ring->inverse;
    v[0] = -ring->n[0];
    for (int bits = 3; bits < 64; bits *= 2)
        v[0] *= 2 + ring->n[0] * v[0];
    if (ring->limbs < GAL_RING_TRANSFORMED)
        return;
    mp_limb_t *error = GAL_NEW(mp_limb_t, 3 * ring->limbs);
    mp_limb_t *product = error + 2 * ring->limbs;
    for (slong have = 1; have < ring->limbs; have *= 2)
    {
        slong more = FLINT_MIN(have, ring->limbs - have);
        gal_limbs_mul(error, ring->n, have + more, v, have);
        mpn_add_1(error, error, have + more, 1);
        gal_limbs_mul(product, error + have, more, v, more);
        mpn_copyi(v + have, product, more);
    }
    flint_free(error);
}

/* One coefficient: out = t mod p^k, for t of at least `limbs` limbs. */
static void reduce(mp_limb_t *out, const mp_limb_t *t, slong length, const gal_ring *ring)
{
    if (ring->limbs == 1)
    {
        out[0] = length == 2 ? (mp_limb_t)((((gal_wide)t[1] << 64) | t[0]) % ring->n[0])
                             : mpn_mod_1(t, length, ring->n[0]);
        return;
    }
    gal_scratch scratch;
    mp_limb_t *quotient = gal_scratch_init(&scratch, length - ring->limbs + 1);
    if (ring->transforms)
        gal_limbs_divide(quotient, out, t, length, &ring->transforms->divisor);
    else
        mpn_tdiv_qr(quotient, out, 0, t, length, ring->n, ring->limbs);
    gal_scratch_clear(&scratch);
}

/* One coefficient: the stored form of a natural number. */
static void encode(mp_limb_t *out, const mp_limb_t *value, slong length, const gal_ring *ring)
{
    while (length > 0 && value[length - 1] == 0)
        length--;
    slong limbs = ring->limbs;
    if (length == 0)
    {
        mpn_zero(out, limbs);
        return;
    }
    gal_scratch scratch;
    mp_limb_t *t = gal_scratch_init(&scratch, limbs + length);
    mpn_zero(t, limbs);
    mpn_copyi(t + limbs, value, length);
    reduce(out, t, limbs + length, ring);
    gal_scratch_clear(&scratch);
}

/* One coefficient: the number in [0, p^k) that a stands for. */
static void decode(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring)
{
    gal_scratch scratch;
    mp_limb_t *t = gal_scratch_init(&scratch, 2 * ring->limbs);
    mpn_copyi(t, a, ring->limbs);
    mpn_zero(t + ring->limbs, ring->limbs);
    gal_ring_redc(out, t, ring);
    gal_scratch_clear(&scratch);
}

static void free_transforms(gal_ring *ring)
{
    gal_multiplier_clear(&ring->transforms->by_inverse);
    gal_multiplier_clear(&ring->transforms->by_modulus);
    gal_divisor_clear(&ring->transforms->divisor);
    flint_free(ring->transforms);
    ring->transforms = NULL;
}

static void set_transforms(gal_ring *ring)
{
    slong limbs = ring->limbs;
    const gal_kernels *kernels = gal_kernels_ranked(0);
    if (!kernels || (double)limbs < GAL_RING_TRANSFORMED * gal_kernels_slowness(kernels))
        return;
    struct gal_long_modulus *made = ring->transforms = GAL_NEW(struct gal_long_modulus, 1);
    gal_divisor_init(&made->divisor, ring->pk, limbs + 3);
    if (!gal_multiplier_init(&made->by_inverse, ring->inverse, limbs, limbs, kernels) ||
        !gal_multiplier_init(&made->by_modulus, ring->n, limbs, limbs, kernels))
        free_transforms(ring);
}

void gal_ring_init(gal_ring *ring, const fmpz_poly_t modulus, ulong p, slong k, slong limbs)
{
    int d = (int)fmpz_poly_degree(modulus);
    *ring = (gal_ring){.p = p, .k = k, .d = d, .size = d * limbs, .limbs = limbs};
    fmpz_init_set_ui(ring->pk, p);
    fmpz_pow_ui(ring->pk, ring->pk, (ulong)k);
    ring->n = GAL_NEW(mp_limb_t, 3 * limbs + d);
    ring->inverse = ring->n + limbs;
    ring->one = ring->inverse + limbs;
    ring->tail = ring->one + limbs;
    for (int j = 0; j < d; j++)
    {
        ring->tail[j] = (mp_limb_t)-fmpz_get_si(modulus->coeffs + j);
        if (ring->tail[j] != 0)
            ring->tail_length = j + 1;
    }
    fmpz_get_ui_array(ring->n, limbs, ring->pk);
    set_inverse(ring);
    set_transforms(ring);
    const mp_limb_t one = 1;
    encode(ring->one, &one, 1, ring);
    gal_ring_choose_mul(ring);
}

void gal_ring_clear(gal_ring *ring)
{
    if (ring->transforms)
        free_transforms(ring);
    fmpz_clear(ring->pk);
    flint_free(ring->n);
}

/* ---- Conversions ---- */

static void encode_fmpz(mp_limb_t *out, const fmpz_t value, const gal_ring *ring)
{
    slong length = 0;
    mp_limb_t word = 0;
    const mp_limb_t *limbs = gal_magnitude(&length, &word, value);
    encode(out, limbs, length, ring);
    if (fmpz_sgn(value) < 0 && !mpn_zero_p(out, ring->limbs))
        mpn_sub_n(out, ring->n, out, ring->limbs);
}

static void decode_fmpz(fmpz_t out, const mp_limb_t *a, const gal_ring *ring)
{
    gal_scratch scratch;
    mp_limb_t *t = gal_scratch_init(&scratch, ring->limbs);
    decode(t, a, ring);
    fmpz_set_ui_array(out, t, ring->limbs);
    gal_scratch_clear(&scratch);
}

void gal_ring_set_fmpz(mp_limb_t *out, const fmpz_t value, const gal_ring *ring)
{
    mpn_zero(out, ring->size);
    encode_fmpz(out, value, ring);
}

void gal_ring_set_si(mp_limb_t *out, slong value, const gal_ring *ring)
{
    mpn_zero(out, ring->size);
    if (value == 1)
        mpn_copyi(out, ring->one, ring->limbs);
    else if (value != 0)
    {
        fmpz_t integer;
        fmpz_init_set_si(integer, value);
        encode_fmpz(out, integer, ring);
        fmpz_clear(integer);
    }
}

void gal_ring_set_words(mp_limb_t *out, const mp_limb_t *words, const gal_ring *ring)
{
    for (slong i = 0; i < ring->d; i++)
        encode(out + i * ring->limbs, words + i, 1, ring);
}

void gal_ring_get_poly(fmpz_poly_t out, const mp_limb_t *a, const gal_ring *ring)
{
    fmpz_poly_fit_length(out, ring->d);
    for (slong i = 0; i < ring->d; i++)
        decode_fmpz(out->coeffs + i, a + i * ring->limbs, ring);
    _fmpz_poly_set_length(out, ring->d);
    _fmpz_poly_normalise(out);
}

void gal_ring_set_poly(mp_limb_t *out, const fmpz_poly_t a, const gal_ring *ring)
{
    fmpz_poly_t rest;
    fmpz_poly_init(rest);
    if (a->length > ring->d)
    {
        fmpz_poly_set(rest, a);
        for (slong i = a->length - 1; i >= ring->d; i--)
            for (slong j = 0; j < ring->tail_length; j++)
                fmpz_addmul_ui(rest->coeffs + i - ring->d + j, rest->coeffs + i, ring->tail[j]);
        a = rest;
    }
    mpn_zero(out, ring->size);
    for (slong i = 0; i < FLINT_MIN(a->length, ring->d); i++)
        encode_fmpz(out + i * ring->limbs, a->coeffs + i, ring);
    fmpz_poly_clear(rest);
}

static bool is_scalar(const mp_limb_t *a, const gal_ring *ring)
{
    return ring->d == 1 || mpn_zero_p(a + ring->limbs, ring->size - ring->limbs);
}

bool gal_ring_get_integer(fmpz_t out, const mp_limb_t *a, const gal_ring *ring)
{
    if (!is_scalar(a, ring))
        return false;
    slong limbs = ring->limbs;
    gal_scratch scratch;
    mp_limb_t *value = gal_scratch_init(&scratch, 2 * limbs);
    decode(value, a, ring);
    mpn_sub_n(value + limbs, ring->n, value, limbs);
    bool negative = mpn_cmp(value + limbs, value, limbs) < 0;
    fmpz_set_ui_array(out, negative ? value + limbs : value, limbs);
    if (negative)
        fmpz_neg(out, out);
    gal_scratch_clear(&scratch);
    return true;
}

void gal_ring_shorten(fmpz_poly_t f, const gal_ring *ring)
{
    for (slong i = 0; ring->transforms && i < f->length; i++)
        gal_fmpz_divide(NULL, f->coeffs + i, f->coeffs + i, &ring->transforms->divisor);
    fmpz_poly_scalar_smod_fmpz(f, f, ring->pk);
}

void gal_ring_convert(mp_limb_t *out, const gal_ring *to, const mp_limb_t *a, const gal_ring *from)
{
    gal_scratch scratch;
    mp_limb_t *value = gal_scratch_init(&scratch, from->limbs);
    for (slong i = 0; i < to->d; i++)
    {
        decode(value, a + i * from->limbs, from);
        encode(out + i * to->limbs, value, from->limbs, to);
    }
    gal_scratch_clear(&scratch);
}

/* ---- Inverses ---- */

bool gal_ring_inv_residue(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring)
{
    slong d = ring->d;
    nmod_t mod;
    nmod_init(&mod, ring->p);
    gal_scratch scratch;
    mp_limb_t *residue = gal_scratch_init(&scratch, 3 * d + 1);
    mp_limb_t *modulus = residue + d;
    mp_limb_t *inverse = modulus + d + 1;
    for (slong i = 0; i < d; i++)
    {
        residue[i] =
            ring->limbs == 1 ? a[i] % mod.n : mpn_mod_1(a + i * ring->limbs, ring->limbs, mod.n);
        modulus[i] = nmod_neg(ring->tail[i] % mod.n, mod);
    }
    modulus[d] = 1;
    nmod_poly_struct m = {.coeffs = modulus, .alloc = d + 1, .length = d + 1, .mod = mod};
    bool unit = gal_residue_inv(inverse, residue, &m);
    /* That inverts a R. */
    mp_limb_t r = mpn_mod_1(ring->one, ring->limbs, mod.n);
    for (slong i = 0; i < d; i++)
        inverse[i] = nmod_mul(inverse[i], r, mod);
    if (unit)
        gal_ring_set_words(out, inverse, ring);
    gal_scratch_clear(&scratch);
    return unit;
}

void gal_ring_refine_inverse(mp_limb_t *u, const mp_limb_t *a, const gal_ring *ring)
{
    gal_scratch scratch;
    mp_limb_t *t = gal_scratch_init(&scratch, ring->size);
    gal_ring_mul(t, u, u, ring);
    gal_ring_mul(t, t, a, ring);
    gal_ring_sub(t, u, t, ring);
    gal_ring_add(u, u, t, ring);
    gal_scratch_clear(&scratch);
}

bool gal_ring_inv(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring)
{
    gal_scratch scratch;
    mp_limb_t *u = gal_scratch_init(&scratch, ring->size);
    bool unit = gal_ring_inv_residue(u, a, ring);
    for (slong have = 1; unit && have < ring->k; have *= 2)
        gal_ring_refine_inverse(u, a, ring);
    if (unit)
        mpn_copyi(out, u, ring->size);
    gal_scratch_clear(&scratch);
    return unit;
}

/* ---- Values of polynomials ---- */

void gal_ring_combine(mp_limb_t *out, const fmpz *c, slong count, const mp_limb_t *power,
                      const gal_ring *ring)
{
    if (gal_fixed_combine(out, c, count, power, ring))
        return;
    slong limbs = ring->limbs;
    slong total = limbs + (slong)_fmpz_vec_max_limbs(c, count) + 2;
    gal_scratch scratch;
    mp_limb_t *sum = gal_scratch_init(&scratch, 2 * total);
    mp_limb_t *product = sum + total;
    for (slong i = 0; i < ring->size; i += limbs)
    {
        mpn_zero(sum, total);
        for (slong j = 0; j < count; j++)
        {
            const mp_limb_t *a = power + j * ring->size + i;
            if (fmpz_is_zero(c + j) || mpn_zero_p(a, limbs))
                continue;
            slong length = 0;
            mp_limb_t word = 0;
            const mp_limb_t *b = gal_magnitude(&length, &word, c + j);
            bool positive = fmpz_sgn(c + j) > 0;
            if (length == 1)
            {
                if (positive)
                    mpn_add_1(sum + limbs, sum + limbs, total - limbs,
                              mpn_addmul_1(sum, a, limbs, *b));
                else
                    mpn_sub_1(sum + limbs, sum + limbs, total - limbs,
                              mpn_submul_1(sum, a, limbs, *b));
                continue;
            }
            gal_limbs_mul(product, a, limbs, b, length);
            if (positive)
                mpn_add(sum, sum, total, product, limbs + length);
            else
                mpn_sub(sum, sum, total, product, limbs + length);
        }
        bool negative = sum[total - 1] >> 63;
        if (negative)
            mpn_neg(sum, sum, total);
        reduce(out + i, sum, total, ring);
        if (negative && !mpn_zero_p(out + i, limbs))
            mpn_sub_n(out + i, ring->n, out + i, limbs);
    }
    gal_scratch_clear(&scratch);
}

/* Paterson and Stockmeyer: about 2 sqrt(length) products in the ring. */
void gal_ring_evaluate(mp_limb_t *out, const fmpz_poly_t g, const mp_limb_t *a,
                       const gal_ring *ring)
{
    slong size = ring->size;
    slong step = (slong)n_sqrt((ulong)g->length) + 1;
    gal_scratch scratch;
    mp_limb_t *block = gal_scratch_init(&scratch, (step + 2) * size);
    mp_limb_t *power = block + size;
    gal_ring_set_si(power, 1, ring);
    mpn_copyi(power + size, a, size);
    for (slong j = 2; j <= step && j < g->length; j++)
        gal_ring_mul(power + j * size, power + j / 2 * size, power + (j - j / 2) * size, ring);
    /* The top block may reach up to power[step]. */
    slong start = FLINT_MAX(g->length - 2, 0) / step * step;
    gal_ring_combine(out, g->coeffs + start, g->length - start, power, ring);
    while ((start -= step) >= 0)
    {
        gal_ring_mul(out, out, power + step * size, ring);
        gal_ring_combine(block, g->coeffs + start, step, power, ring);
        gal_ring_add(out, out, block, ring);
    }
    gal_scratch_clear(&scratch);
}
