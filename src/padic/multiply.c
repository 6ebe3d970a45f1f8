/* multiply.c: sums and products in the ring. A product is accumulated in double length, folded by
   the modulus, and only then reduced (Montgomery, Modular multiplication without trial division).
   The headroom keeps every accumulator below p^k R. */
#include "padic/ring.h"

#define FIXED static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 8")

enum
{
    FIXED_LIMBS = 4,
    FIXED_DEGREE = 64
};

/* ---- Up to FIXED_LIMBS limbs: each function is inlined with a constant `limbs` ---- */

FIXED mp_limb_t fixed_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, mp_limb_t mask,
                          int limbs)
{
    gal_wide sum = 0;
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        sum = (sum >> 64) + a[i] + (b[i] & mask);
        out[i] = (mp_limb_t)sum;
    }
    return (mp_limb_t)(sum >> 64);
}

/* out = a - b, plus n if that is negative. */
FIXED void fixed_sub_mod(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const mp_limb_t *n,
                         int limbs)
{
    mp_limb_t difference[FIXED_LIMBS];
    mp_limb_t borrow = 0;
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        gal_wide t = (gal_wide)a[i] - b[i] - borrow;
        difference[i] = (mp_limb_t)t;
        borrow = (mp_limb_t)(t >> 64) & 1;
    }
    fixed_add(out, difference, n, -borrow, limbs);
}

FIXED mp_limb_t fixed_addmul(mp_limb_t *out, const mp_limb_t *a, mp_limb_t b, int limbs)
{
    gal_wide sum = 0;
    UNROLLED for (int i = 0; i < limbs; i++)
    {
        sum = (gal_wide)a[i] * b + out[i] + (mp_limb_t)(sum >> 64);
        out[i] = (mp_limb_t)sum;
    }
    return (mp_limb_t)(sum >> 64);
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

/* The sum of the a[t] b[-t] for t < terms, column by column. */
FIXED void fixed_dot(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong terms, int limbs)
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
                gal_wide product = (gal_wide)a[t * limbs + i] * b[column - i - t * limbs];
                carry += __builtin_add_overflow(sum, product, &sum);
            }
        }
        out[column] = (mp_limb_t)sum;
        sum = (sum >> 64) | ((gal_wide)carry << 64);
    }
    out[2 * limbs - 1] = (mp_limb_t)sum;
}

FIXED void fixed_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring,
                     slong d, int limbs)
{
    mp_limb_t sum[2 * FIXED_DEGREE][2 * FIXED_LIMBS];
    for (slong i = 0; i < d; i++)
        fixed_dot(sum[i], a, b + i * limbs, i + 1, limbs);
    for (slong i = 1; i < d; i++)
        fixed_dot(sum[d - 1 + i], a + i * limbs, b + (d - 1) * limbs, d - i, limbs);
    for (slong i = d - 2; i >= 0; i--)
        for (slong j = 0; j < d && j < ring->tail_length; j++)
            fixed_addmul(sum[i + j], sum[i + d], ring->tail[j], 2 * limbs);
    for (slong i = 0; i < d; i++)
        fixed_redc(out + i * limbs, sum[i], ring, limbs);
}

#define DEFINE_MUL(name, degree, limbs)                                                            \
    static void name(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring) \
    {                                                                                              \
        fixed_mul(out, a, b, ring, degree, limbs);                                                 \
    }
#define DEFINE_MULS(limbs)                                                                         \
    DEFINE_MUL(mul_linear_##limbs, 1, limbs)                                                       \
    DEFINE_MUL(mul_quadratic_##limbs, 2, limbs)                                                    \
    DEFINE_MUL(mul_any_##limbs, ring->d, limbs)

DEFINE_MULS(1)
DEFINE_MULS(2)
DEFINE_MULS(3)
DEFINE_MULS(4)

/* ---- Any number of limbs ---- */

void gal_ring_redc(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring)
{
    slong limbs = ring->limbs;
    if (limbs == 1)
    {
        fixed_redc(out, t, ring, 1);
        return;
    }
    if (limbs < GAL_RING_LONG)
    {
        for (slong i = 0; i < limbs; i++)
            t[i] = mpn_addmul_1(t + i, ring->n, limbs, t[i] * ring->inverse[0]);
        mpn_add_n(out, t, t + limbs, limbs);
    }
    else if (mpn_zero_p(t, limbs))
        mpn_copyi(out, t + limbs, limbs);
    else
    {
        gal_scratch scratch;
        mp_limb_t *q = gal_scratch_init(&scratch, 3 * limbs);
        mpn_mul_n(q, t, ring->inverse, limbs);
        mpn_mul_n(q + limbs, q, ring->n, limbs);
        /* The low halves are not zero and cancel, so they carry 1. */
        mpn_add_n(out, t + limbs, q + 2 * limbs, limbs);
        mpn_add_1(out, out, limbs, 1);
        gal_scratch_clear(&scratch);
    }
    if (mpn_cmp(out, ring->n, limbs) >= 0)
        mpn_sub_n(out, out, ring->n, limbs);
}

/* sum += a b for coefficients, with twice their limbs of room in `product`. */
static void accumulate(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b, slong limbs,
                       mp_limb_t *product)
{
    if (mpn_zero_p(a, limbs) || mpn_zero_p(b, limbs))
        return;
    if (a == b)
        mpn_sqr(product, a, limbs);
    else
        mpn_mul_n(product, a, b, limbs);
    mpn_add_n(sum, sum, product, 2 * limbs);
}

static void schoolbook(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b, slong d, slong limbs,
                       mp_limb_t *product)
{
    slong wide = 2 * limbs;
    for (slong i = 0; i < d; i++)
        for (slong j = a == b ? i + 1 : 0; j < d; j++)
            accumulate(sum + (i + j) * wide, a + i * limbs, b + j * limbs, limbs, product);
    if (a != b)
        return;
    mpn_lshift(sum, sum, (2 * d - 1) * wide, 1);
    for (slong i = 0; i < d; i++)
        accumulate(sum + 2 * i * wide, a + i * limbs, a + i * limbs, limbs, product);
}

/* Kronecker substitution y = R^2. The room in `packed` is that of the sum, twice. */
static void kronecker(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b, slong d, slong limbs,
                      mp_limb_t *packed)
{
    slong length = (2 * d - 1) * limbs;
    mpn_zero(packed, 2 * length);
    for (slong i = 0; i < d; i++)
    {
        mpn_copyi(packed + 2 * i * limbs, a + i * limbs, limbs);
        mpn_copyi(packed + length + 2 * i * limbs, b + i * limbs, limbs);
    }
    if (a == b)
        mpn_sqr(sum, packed, length);
    else
        mpn_mul_n(sum, packed, packed + length, length);
}

static slong nonzero_terms(const mp_limb_t *a, const gal_ring *ring)
{
    slong count = 0;
    for (slong i = 0; i < ring->size; i += ring->limbs)
        count += !mpn_zero_p(a + i, ring->limbs);
    return count;
}

/* The cost of the one long product, in products of coefficients, grows as (2 d)^e, where e falls
   towards 1 as the coefficients get longer. */
static bool kronecker_pays(const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    slong limbs = ring->limbs;
    slong least = limbs >= 2000 ? 3 : limbs >= 300 ? 5 : limbs >= 40 ? 9 : 18;
    return ring->d >= least && nonzero_terms(a, ring) * nonzero_terms(b, ring) >= least * ring->d;
}

static void mul_general(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b,
                        const gal_ring *ring)
{
    slong d = ring->d;
    slong wide = 2 * ring->limbs;
    slong length = (2 * d - 1) * wide;
    gal_scratch scratch;
    mp_limb_t *sum = gal_scratch_init(&scratch, 2 * length);
    if (kronecker_pays(a, b, ring))
        kronecker(sum, a, b, d, ring->limbs, sum + length);
    else
    {
        mpn_zero(sum, length);
        schoolbook(sum, a, b, d, ring->limbs, sum + length);
    }
    for (slong i = d - 2; i >= 0; i--)
        for (slong j = 0; j < ring->tail_length; j++)
            if (ring->tail[j] != 0)
                mpn_addmul_1(sum + (i + j) * wide, sum + (i + d) * wide, wide, ring->tail[j]);
    for (slong i = 0; i < d; i++)
        if (mpn_zero_p(sum + i * wide, wide))
            mpn_zero(out + i * ring->limbs, ring->limbs);
        else
            gal_ring_redc(out + i * ring->limbs, sum + i * wide, ring);
    gal_scratch_clear(&scratch);
}

void gal_ring_choose_mul(gal_ring *ring)
{
    static void (*const fixed[FIXED_LIMBS][3])(mp_limb_t *, const mp_limb_t *, const mp_limb_t *,
                                               const gal_ring *) = {
        {mul_linear_1, mul_quadratic_1, mul_any_1},
        {mul_linear_2, mul_quadratic_2, mul_any_2},
        {mul_linear_3, mul_quadratic_3, mul_any_3},
        {mul_linear_4, mul_quadratic_4, mul_any_4}};
    if (ring->limbs <= FIXED_LIMBS && ring->d <= FIXED_DEGREE)
        ring->mul = fixed[ring->limbs - 1][FLINT_MIN(ring->d, 3) - 1];
    else
        ring->mul = mul_general;
}

void gal_ring_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    ring->mul(out, a, b, ring);
}

void gal_ring_substitute(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *image,
                         const gal_ring *ring)
{
    slong limbs = ring->limbs;
    gal_scratch scratch;
    mp_limb_t *sum = gal_scratch_init(&scratch, 4 * limbs);
    for (slong i = 0; i < ring->size; i += limbs)
    {
        mpn_zero(sum, 2 * limbs);
        for (slong j = 0; j < ring->d; j++)
            accumulate(sum, a + j * limbs, image + j * ring->size + i, limbs, sum + 2 * limbs);
        gal_ring_redc(out + i, sum, ring);
    }
    gal_scratch_clear(&scratch);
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

/* Returns false, having done nothing, if the coefficients are too long. */
FIXED bool short_sum(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring,
                     bool subtract)
{
    if (ring->limbs == 1)
        fixed_sum(out, a, b, ring, subtract, 1);
    else if (ring->limbs == 2)
        fixed_sum(out, a, b, ring, subtract, 2);
    else if (ring->limbs == 3)
        fixed_sum(out, a, b, ring, subtract, 3);
    else if (ring->limbs == 4)
        fixed_sum(out, a, b, ring, subtract, 4);
    return ring->limbs <= FIXED_LIMBS;
}

void gal_ring_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    if (short_sum(out, a, b, ring, false))
        return;
    mpn_add_n(out, a, b, ring->size);
    for (slong i = 0; i < ring->size; i += ring->limbs)
        if (mpn_cmp(out + i, ring->n, ring->limbs) >= 0)
            mpn_sub_n(out + i, out + i, ring->n, ring->limbs);
}

void gal_ring_sub(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    if (short_sum(out, a, b, ring, true))
        return;
    for (slong i = 0; i < ring->size; i += ring->limbs)
        if (mpn_sub_n(out + i, a + i, b + i, ring->limbs))
            mpn_add_n(out + i, out + i, ring->n, ring->limbs);
}
