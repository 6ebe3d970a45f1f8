/* few-limbs.c: the ring operations of ring-products.c for up to four limbs. Each inline function is
   specialised by a constant `limbs`. */
#include "numbers/padic/ring.h"

#define FIXED static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

/* Calls the function with the ring's limbs as a constant, and returns whether they are that few. */
#define DISPATCH(function, ...)                                                                    \
    if (ring->limbs == 1)                                                                          \
        function(__VA_ARGS__, 1);                                                                  \
    else if (ring->limbs == 2)                                                                     \
        function(__VA_ARGS__, 2);                                                                  \
    else if (ring->limbs == 3)                                                                     \
        function(__VA_ARGS__, 3);                                                                  \
    else if (ring->limbs == 4)                                                                     \
        function(__VA_ARGS__, 4);                                                                  \
    return ring->limbs <= FIXED_LIMBS

enum
{
    FIXED_LIMBS = 4,
    FIXED_DEGREE = 64,
    UNROLLED_DEGREE = 6
};

FIXED void fixed_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, mp_limb_t mask,
                     int limbs)
{
    mp_limb_t carry = 0;
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        mp_limb_t t = 0;
        mp_limb_t first = __builtin_add_overflow(a[i], b[i] & mask, &t);
        carry = first | __builtin_add_overflow(t, carry, out + i);
    }
}

FIXED mp_limb_t fixed_sub(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, int limbs)
{
    mp_limb_t borrow = 0;
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        mp_limb_t t = 0;
        mp_limb_t first = __builtin_sub_overflow(a[i], b[i], &t);
        borrow = first | __builtin_sub_overflow(t, borrow, out + i);
    }
    return borrow;
}

/* out = a - b, plus n if that is negative. */
FIXED void fixed_sub_mod(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const mp_limb_t *n,
                         int limbs)
{
    mp_limb_t difference[FIXED_LIMBS];
    mp_limb_t borrow = fixed_sub(difference, a, b, limbs);
    fixed_add(out, difference, n, -borrow, limbs);
}

FIXED mp_limb_t fixed_addmul(mp_limb_t *out, const mp_limb_t *a, mp_limb_t b, int limbs)
{
    mp_limb_t carry = 0;
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        gal_wide product = (gal_wide)a[i] * b;
        mp_limb_t low = (mp_limb_t)product + out[i];
        mp_limb_t high = (mp_limb_t)(product >> 64) + (low < out[i]);
        low += carry;
        carry = high + (low < carry);
        out[i] = low;
    }
    return carry;
}

FIXED void fixed_redc(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring, int limbs)
{
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        t[i] = fixed_addmul(t + i, ring->n, t[i] * ring->inverse[0], limbs);
    }
    fixed_add(t, t, t + limbs, UWORD_MAX, limbs);
    fixed_sub_mod(out, t, ring->n, ring->n, limbs);
}

/* The sum of the a[t] b[-t stride] for t < terms, column by column. */
FIXED void fixed_dot(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong terms,
                     slong stride, int limbs)
{
    gal_wide sum = 0;
    UNROLLED for (int column = 0; column < 2 * limbs - 1; column++)
    {
        mp_limb_t carry = 0;
        for (slong t = 0; t < terms; t++)
        {
            UNROLLED for (int i = 0; i < limbs; i++)
            {
                if (i > column || column - i >= limbs)
                    continue;
                gal_wide product = (gal_wide)a[t * limbs + i] * b[column - i - t * stride];
                carry += __builtin_add_overflow(sum, product, &sum);
            }
        }
        out[column] = (mp_limb_t)sum;
        sum = (sum >> 64) | ((gal_wide)carry << 64);
    }
    out[2 * limbs - 1] = (mp_limb_t)sum;
}

FIXED bool is_scalar(const mp_limb_t *a, slong d, int limbs)
{
    slong i = limbs;
    while (i < d * limbs && a[i] == 0)
        i++;
    return i == d * limbs;
}

/* Downwards, so that out may be the scalar. */
FIXED void fixed_scale(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *scalar,
                       const gal_ring *ring, slong d, int limbs)
{
    for (slong i = d - 1; i >= 0; i--)
    {
        mp_limb_t product[2 * FIXED_LIMBS];
        fixed_dot(product, a + i * limbs, scalar, 1, 0, limbs);
        fixed_redc(out + i * limbs, product, ring, limbs);
    }
}

FIXED void fixed_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring,
                     slong d, int limbs)
{
    if (d * limbs > 4 && (is_scalar(a, d, limbs) || is_scalar(b, d, limbs)))
    {
        bool first = is_scalar(a, d, limbs);
        fixed_scale(out, first ? b : a, first ? a : b, ring, d, limbs);
        return;
    }
    mp_limb_t sum[2 * FIXED_DEGREE][2 * FIXED_LIMBS];
    for (slong i = 0; i < d; i++)
        fixed_dot(sum[i], a, b + i * limbs, i + 1, limbs, limbs);
    for (slong i = 1; i < d; i++)
        fixed_dot(sum[d - 1 + i], a + i * limbs, b + (d - 1) * limbs, d - i, limbs, limbs);
    for (slong i = d - 2; i >= 0; i--)
        for (slong j = 0; j < d && j < ring->tail_length; j++)
            fixed_addmul(sum[i + j], sum[i + d], ring->tail[j], 2 * limbs);
    for (slong i = 0; i < d; i++)
        fixed_redc(out + i * limbs, sum[i], ring, limbs);
}

/* With one limb and a constant d up to UNROLLED_DEGREE, the sums stay in registers. */
FIXED void word_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring,
                    int d)
{
    gal_wide sum[2 * UNROLLED_DEGREE] = {0};
    UNROLLED for (int i = 0; i < d; i++)
    {
        UNROLLED for (int j = 0; j < d; j++)
        {
            sum[i + j] += (gal_wide)a[i] * b[j];
        }
    }
    UNROLLED for (int i = d - 2; i >= 0; i--)
    {
        sum[i] += sum[i + d] * ring->tail[0];
        if (ring->tail_length > 1)
            sum[i + 1] += sum[i + d] * ring->tail[1];
    }
    mp_limb_t n = ring->n[0];
    mp_limb_t inverse = -ring->inverse[0];
    UNROLLED for (int i = 0; i < d; i++)
    {
        mp_limb_t q = (mp_limb_t)sum[i] * inverse;
        mp_limb_t rest = (mp_limb_t)(sum[i] >> 64) - (mp_limb_t)(((gal_wide)q * n) >> 64);
        out[i] = FLINT_MIN(rest, rest + n);
    }
}

#define DEFINE_MUL(name, body, ...)                                                                \
    static void name(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring) \
    {                                                                                              \
        body(out, a, b, ring, __VA_ARGS__);                                                        \
    }
#define DEFINE_MULS(limbs)                                                                         \
    DEFINE_MUL(mul_linear_##limbs, fixed_mul, 1, limbs)                                            \
    DEFINE_MUL(mul_quadratic_##limbs, fixed_mul, 2, limbs)                                         \
    DEFINE_MUL(mul_any_##limbs, fixed_mul, ring->d, limbs)

DEFINE_MUL(mul_word_1, word_mul, 1)
DEFINE_MUL(mul_word_2, word_mul, 2)
DEFINE_MUL(mul_word_3, word_mul, 3)
DEFINE_MUL(mul_word_4, word_mul, 4)
DEFINE_MUL(mul_word_5, word_mul, 5)
DEFINE_MUL(mul_word_6, word_mul, 6)
DEFINE_MUL(mul_any_1, fixed_mul, ring->d, 1)
DEFINE_MULS(2)
DEFINE_MULS(3)
DEFINE_MULS(4)

/* The 128 bits of t that start `shift` bits below the top of its limb `top`. */
FIXED gal_wide leading_bits(const mp_limb_t *t, int top, int shift)
{
    gal_wide high = ((gal_wide)t[top] << 64 | t[top - 1]) << shift;
    return top > 1 ? high | t[top - 2] >> (64 - shift) : high;
}

FIXED void fixed_combine(mp_limb_t *out, const fmpz *c, slong count, const mp_limb_t *power,
                         const gal_ring *ring, int limbs)
{
    mp_limb_t n[FIXED_LIMBS + 1] = {0};
    fixed_add(n, n, ring->n, UWORD_MAX, limbs);
    int shift = __builtin_clzl(n[limbs - 1]);
    gal_wide divisor = leading_bits(n, limbs, shift) + 1;
    for (slong i = 0; i < ring->size; i += limbs)
    {
        mp_limb_t sum[FIXED_LIMBS + 1] = {0};
        for (slong j = 0; j < count; j++)
        {
            const mp_limb_t *a = power + j * ring->size + i;
            mp_limb_t negated[FIXED_LIMBS];
            fixed_sub_mod(negated, n, a, n, limbs);
            sum[limbs] += fixed_addmul(sum, c[j] < 0 ? negated : a, FLINT_ABS(c[j]), limbs);
        }
        /* The quotient is below 2^62, so this is it or one less. */
        mp_limb_t q = (mp_limb_t)(leading_bits(sum, limbs, shift) / divisor);
        mp_limb_t multiple[FIXED_LIMBS] = {0};
        fixed_addmul(multiple, n, q, limbs);
        fixed_sub(sum, sum, multiple, limbs);
        fixed_sub_mod(out + i, sum, n, n, limbs);
    }
}

bool gal_fixed_combine(mp_limb_t *out, const fmpz *c, slong count, const mp_limb_t *power,
                       const gal_ring *ring)
{
    ulong total = 0;
    for (slong j = 0; j < count; j++)
        if (COEFF_IS_MPZ(c[j]) || (total += FLINT_ABS(c[j])) >> 62)
            return false;
    DISPATCH(fixed_combine, out, c, count, power, ring);
}

void gal_fixed_choose_mul(gal_ring *ring)
{
    typedef void (*multiplier)(mp_limb_t *, const mp_limb_t *, const mp_limb_t *, const gal_ring *);
    static const multiplier word[UNROLLED_DEGREE] = {mul_word_1, mul_word_2, mul_word_3,
                                                     mul_word_4, mul_word_5, mul_word_6};
    static const multiplier fixed[FIXED_LIMBS - 1][3] = {
        {mul_linear_2, mul_quadratic_2, mul_any_2},
        {mul_linear_3, mul_quadratic_3, mul_any_3},
        {mul_linear_4, mul_quadratic_4, mul_any_4}};
    if (ring->limbs > FIXED_LIMBS || ring->d > FIXED_DEGREE)
        return;
    if (ring->limbs > 1)
        ring->mul = fixed[ring->limbs - 2][FLINT_MIN(ring->d, 3) - 1];
    else
        ring->mul =
            ring->d <= UNROLLED_DEGREE && ring->tail_length <= 2 ? word[ring->d - 1] : mul_any_1;
}

/* ---- Sums ---- */

FIXED void fixed_sum(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring,
                     bool subtract, int limbs)
{
    for (slong i = 0, size = ring->size; i < size; i += limbs)
    {
        mp_limb_t sum[FIXED_LIMBS];
        if (subtract)
            fixed_sub_mod(out + i, a + i, b + i, ring->n, limbs);
        else
        {
            fixed_add(sum, a + i, b + i, UWORD_MAX, limbs);
            fixed_sub_mod(out + i, sum, ring->n, ring->n, limbs);
        }
    }
}

bool gal_fixed_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    DISPATCH(fixed_sum, out, a, b, ring, false);
}

bool gal_fixed_sub(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    DISPATCH(fixed_sum, out, a, b, ring, true);
}

FIXED void fixed_substitute(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *image,
                            const gal_ring *ring, int limbs)
{
    for (slong i = 0; i < ring->size; i += limbs)
    {
        mp_limb_t sum[2 * FIXED_LIMBS];
        fixed_dot(sum, a, image + i, ring->d, -ring->size, limbs);
        fixed_redc(out + i, sum, ring, limbs);
    }
}

bool gal_fixed_substitute(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *image,
                          const gal_ring *ring)
{
    DISPATCH(fixed_substitute, out, a, image, ring);
}

bool gal_fixed_redc(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring)
{
    DISPATCH(fixed_redc, out, t, ring);
}
