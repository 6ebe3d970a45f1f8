/* divide.c: products by a fixed factor, and division by a fixed divisor (Barrett). */
#include "numbers/multiply/kernels.h"

enum
{
    NEWTON_BITS = 20000 /* GMP finds shorter reciprocals */
};

/* ---- A fixed factor ---- */

bool gal_multiplier_init(gal_multiplier *multiplier, const mp_limb_t *factor, slong limbs,
                         slong other_limbs, const gal_kernels *kernels)
{
    gal_operands shape = {{64 * other_limbs, 64 * limbs}, {1, 1}, 1};
    multiplier->transform = NULL;
    if (!gal_transform_init(&multiplier->plan, &shape, kernels))
        return false;
    multiplier->transform = gal_points_new(multiplier->plan.size);
    gal_transform_limbs(multiplier->transform, factor, limbs, 1, 1, &multiplier->plan);
    return true;
}

void gal_multiplier_clear(gal_multiplier *multiplier)
{
    gal_points_free(multiplier->transform);
}

void gal_multiplier_mul(mp_limb_t *out, slong from, slong count, const mp_limb_t *a, slong limbs,
                        const gal_multiplier *multiplier)
{
    const gal_transform *plan = &multiplier->plan;
    /* Eight chunks are whole limbs. The points that are left out add up to less than 2^256 times
       the place of the next. */
    slong groups = FLINT_MAX(from - 4, 0) / (plan->width / 2);
    slong extra = from - groups * (plan->width / 2);
    gal_point *x = gal_points_new(plan->size + (extra + count) / LANES + 1);
    mp_limb_t *product = (mp_limb_t *)(x + plan->size);
    gal_transform_limbs(x, a, limbs, 1, 0, plan);
    gal_transform_mul(x, x, multiplier->transform, plan);
    gal_transform_back(x, plan);
    plan->kernels->store(product, extra + count, x + 8 * groups, plan->slot - 8 * groups, plan);
    mpn_copyi(out, product + extra, count);
    gal_points_free(x);
}

/* ---- A fixed divisor ---- */

/* Near 2^(b + bits) / d, where d has b bits, by Newton's iteration. */
static void near_reciprocal(fmpz_t out, const fmpz_t d, flint_bitcnt_t bits)
{
    fmpz_t top;
    fmpz_t error;
    fmpz_init(top);
    fmpz_init(error);
    flint_bitcnt_t length = FLINT_MIN(fmpz_bits(d), bits + 32);
    fmpz_fdiv_q_2exp(top, d, fmpz_bits(d) - length);
    if (bits < NEWTON_BITS)
    {
        fmpz_setbit(error, length + bits);
        fmpz_fdiv_q(out, error, top);
    }
    else
    {
        flint_bitcnt_t half = bits / 2 + 16;
        near_reciprocal(out, top, half);
        fmpz_setbit(error, length + half);
        gal_fmpz_mul(top, top, out);
        fmpz_sub(error, error, top);
        flint_bitcnt_t dropped = length > half ? length - half : 0;
        fmpz_fdiv_q_2exp(error, error, dropped);
        gal_fmpz_mul(error, error, out);
        fmpz_fdiv_q_2exp(error, error, length + 2 * half - bits - dropped);
        fmpz_mul_2exp(out, out, bits - half);
        fmpz_add(out, out, error);
    }
    fmpz_clear(error);
    fmpz_clear(top);
}

/* 2^bits / d, rounded down. The last division has a short quotient, and makes the result exact. */
static void reciprocal(fmpz_t out, const fmpz_t d, flint_bitcnt_t bits)
{
    fmpz *rest = _fmpz_vec_init(2);
    near_reciprocal(out, d, bits - fmpz_bits(d));
    fmpz_setbit(rest, bits);
    gal_fmpz_mul(rest + 1, out, d);
    fmpz_sub(rest, rest, rest + 1);
    fmpz_fdiv_q(rest, rest, d);
    fmpz_add(out, out, rest);
    _fmpz_vec_clear(rest, 2);
}

void gal_divisor_init(gal_divisor *divisor, const fmpz_t d, slong quotient_limbs)
{
    slong n = (slong)fmpz_size(d);
    slong k = quotient_limbs;
    *divisor = (gal_divisor){.limbs = n, .limb = GAL_NEW(mp_limb_t, n)};
    fmpz_get_ui_array(divisor->limb, n, d);
    const gal_kernels *kernels = gal_kernels_ranked(0);
    if (!kernels || (double)FLINT_MIN(n, k) < GAL_DIVISOR_LIMBS * kernels->slowness)
        return;
    fmpz_t inverse;
    fmpz_init(inverse);
    reciprocal(inverse, d, (flint_bitcnt_t)(64 * (n + k)));
    mpz_srcptr value = COEFF_TO_PTR(*inverse);
    if (gal_multiplier_init(&divisor->by_inverse, mpz_limbs_read(value), (slong)mpz_size(value),
                            k + 1, kernels) &&
        gal_multiplier_init(&divisor->by_divisor, divisor->limb, n, k + 1, kernels))
        divisor->step = k;
    fmpz_clear(inverse);
}

void gal_divisor_clear(gal_divisor *divisor)
{
    gal_multiplier_clear(&divisor->by_inverse);
    gal_multiplier_clear(&divisor->by_divisor);
    flint_free(divisor->limb);
}

/* A step takes as long for a short quotient as for a full one. */
static bool step_pays(const gal_divisor *divisor, slong k)
{
    return k >= GAL_DIVISOR_LIMBS && k * k >= 32 * divisor->step;
}

/* Divides the n + k limbs of a, for 1 <= k <= step. Writes k + 1 limbs of the quotient, and leaves
   the remainder in the first n of a. The estimate is at most 3 too small (Menezes, van Oorschot
   and Vanstone, Fact 14.43, and 1 from the product), so n + 1 limbs hold what it leaves. */
static void divide_step(mp_limb_t *quotient, mp_limb_t *a, slong k, mp_limb_t *room,
                        const gal_divisor *divisor)
{
    slong n = divisor->limbs;
    gal_multiplier_mul(quotient, divisor->step + 1, k + 1, a + n - 1, k + 1, &divisor->by_inverse);
    gal_multiplier_mul(room, 0, n + 1, quotient, k + 1, &divisor->by_divisor);
    mpn_sub_n(a, a, room, n + 1);
    while (a[n] != 0 || mpn_cmp(a, divisor->limb, n) >= 0)
    {
        a[n] -= mpn_sub_n(a, a, divisor->limb, n);
        mpn_add_1(quotient, quotient, k + 1, 1);
    }
}

void gal_limbs_divide(mp_limb_t *quotient, mp_limb_t *remainder, const mp_limb_t *a, slong limbs,
                      const gal_divisor *divisor)
{
    slong n = divisor->limbs;
    slong step = divisor->step;
    if (step == 0 || !step_pays(divisor, limbs - n))
    {
        mpn_tdiv_qr(quotient, remainder, 0, a, limbs, divisor->limb, n);
        return;
    }
    mp_limb_t *rest = flint_malloc((size_t)(limbs + n + step + 2) * sizeof *rest);
    mp_limb_t *room = rest + limbs;
    mp_limb_t *part = room + n + 1;
    mpn_copyi(rest, a, limbs);
    for (slong top = limbs - n; top > 0;)
    {
        slong k = FLINT_MIN(top, step);
        if (step_pays(divisor, k))
            divide_step(part, rest + top - k, k, room, divisor);
        else
            mpn_tdiv_qr(part, rest + top - k, 0, rest + top - k, n + k, divisor->limb, n);
        /* After the first step, the highest limb of a part is 0. */
        mpn_copyi(quotient + top - k, part, k + (top == limbs - n));
        top -= k;
    }
    mpn_copyi(remainder, rest, n);
    flint_free(rest);
}

static void set_limbs(fmpz_t out, const mp_limb_t *a, slong limbs, bool negative)
{
    fmpz_set_ui_array(out, a, limbs);
    if (negative)
        fmpz_neg(out, out);
}

void gal_fmpz_divide(fmpz_t quotient, fmpz_t remainder, const fmpz_t a, const gal_divisor *divisor)
{
    slong n = divisor->limbs;
    slong limbs = 0;
    mp_limb_t word = 0;
    const mp_limb_t *magnitude = gal_magnitude(&limbs, &word, a);
    bool negative = fmpz_sgn(a) < 0;
    if (limbs < n)
    {
        fmpz_set(remainder, a);
        if (quotient)
            fmpz_zero(quotient);
        return;
    }
    mp_limb_t *room = flint_malloc((size_t)(limbs + 1) * sizeof *room);
    gal_limbs_divide(room + n, room, magnitude, limbs, divisor);
    set_limbs(remainder, room, n, negative);
    if (quotient)
        set_limbs(quotient, room + n, limbs - n + 1, negative);
    flint_free(room);
}

/* ---- Polynomials ---- */

static flint_bitcnt_t length_of(const fmpz_poly_t f)
{
    slong bits = fmpz_poly_max_bits(f);
    return (flint_bitcnt_t)FLINT_ABS(bits);
}

/* By one division of integers, the values at 2^bits. A polynomial with coefficients below half of
   that is known from its value, so a quotient that is small enough is that of the polynomials. */
bool gal_is_multiple(const fmpz_poly_t a, gal_multiples *of)
{
    const fmpz_poly_struct *modulus = of->modulus;
    flint_bitcnt_t terms = FLINT_BIT_COUNT(modulus->length), own = length_of(modulus);
    flint_bitcnt_t bits = FLINT_MAX(length_of(a), own) + 2 * terms + FLINT_BITS;
    fmpz *value = _fmpz_vec_init(2);
    if (of->bits < bits)
    {
        of->bits =
            FLINT_MAX(bits, (flint_bitcnt_t)of->expected + 2 * terms + FLINT_BITS) + FLINT_BITS;
        fmpz_poly_bit_pack(value, modulus, of->bits);
        fmpz_abs(value, value);
        gal_divisor_clear(&of->value);
        gal_divisor_init(&of->value, value, modulus->length * (slong)of->bits / 64 + 1);
    }
    bits = of->bits;
    fmpz_poly_bit_pack(value, a, bits);
    gal_fmpz_divide(value, value + 1, value, &of->value);
    bool multiple = fmpz_is_zero(value + 1);
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    fmpz_poly_bit_unpack(quotient, value, bits);
    if (multiple && length_of(quotient) + own + terms + 1 >= bits)
        multiple = fmpz_poly_divides(quotient, a, modulus);
    fmpz_poly_clear(quotient);
    _fmpz_vec_clear(value, 2);
    return multiple;
}

void gal_multiples_clear(gal_multiples *of)
{
    gal_divisor_clear(&of->value);
}
