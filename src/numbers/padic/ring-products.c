/* ring-products.c: sums and products in the ring. A product is accumulated in double length, folded
   by the modulus, and only then reduced (Montgomery, Modular multiplication without trial
   division). The headroom keeps every accumulator below p^k R. */
#include <math.h>

#include "numbers/padic/ring.h"

enum
{
    PAIRWISE_LIMBS = 10,
    TRANSFORM_SIZE = 40 /* no product of shorter elements gains from the transform */
};

/* The low halves of t and q p^k cancel. So the sum from the limb below the high half on is the
   result times 2^64, less at most 2. */
static void redc_transformed(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring)
{
    slong limbs = ring->limbs;
    gal_scratch scratch;
    mp_limb_t *q = gal_scratch_init(&scratch, limbs + 1);
    gal_multiplier_mul(q, 0, limbs, t, limbs, &ring->transforms->by_inverse);
    gal_multiplier_mul(q, limbs - 1, limbs + 1, q, limbs, &ring->transforms->by_modulus);
    mpn_add_n(q, q, t + limbs - 1, limbs + 1);
    mpn_add_1(out, q + 1, limbs, q[0] != 0);
    gal_scratch_clear(&scratch);
}

void gal_ring_redc(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring)
{
    slong limbs = ring->limbs;
    if (gal_fixed_redc(out, t, ring))
        return;
    if (limbs < GAL_RING_LONG && !ring->transforms)
    {
        for (slong i = 0; i < limbs; i++)
            t[i] = mpn_addmul_1(t + i, ring->n, limbs, t[i] * ring->inverse[0]);
        mpn_add_n(out, t, t + limbs, limbs);
    }
    else if (mpn_zero_p(t, limbs))
        mpn_copyi(out, t + limbs, limbs);
    else if (ring->transforms)
        redc_transformed(out, t, ring);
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

static void coefficient_product(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong limbs)
{
    if (limbs >= GAL_TRANSFORM_LIMBS)
        gal_limbs_mul(out, a, limbs, b, limbs);
    else if (a == b)
        mpn_sqr(out, a, limbs);
    else
        mpn_mul_n(out, a, b, limbs);
}

/* sum += a b for coefficients, with twice their limbs of room in `product`. */
static void accumulate(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b, slong limbs,
                       mp_limb_t *product)
{
    if (mpn_zero_p(a, limbs) || mpn_zero_p(b, limbs))
        return;
    coefficient_product(product, a, b, limbs);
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

/* Karatsuba's identity on every pair of terms: d (d + 1) / 2 products. The headroom holds a sum of
   two coefficients. `room` has 2 (d + 2) times their limbs. */
static void pairwise(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b, slong d, slong limbs,
                     mp_limb_t *room)
{
    slong wide = 2 * limbs;
    mp_limb_t *diagonal = room + 2 * wide;
    for (slong i = 0; i < d; i++)
    {
        coefficient_product(diagonal + i * wide, a + i * limbs, b + i * limbs, limbs);
        mpn_copyi(sum + 2 * i * wide, diagonal + i * wide, wide);
    }
    for (slong i = 0; i < d; i++)
        for (slong j = i + 1; j < d; j++)
        {
            mp_limb_t *target = sum + (i + j) * wide;
            mpn_add_n(room, a + i * limbs, a + j * limbs, limbs);
            mpn_add_n(room + limbs, b + i * limbs, b + j * limbs, limbs);
            accumulate(target, room, room + limbs, limbs, room + wide);
            mpn_sub_n(target, target, diagonal + i * wide, wide);
            mpn_sub_n(target, target, diagonal + j * wide, wide);
        }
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
    coefficient_product(sum, packed, a == b ? packed : packed + length, length);
}

static slong nonzero_terms(const mp_limb_t *a, const gal_ring *ring)
{
    slong count = 0;
    for (slong i = 0; i < ring->size; i += ring->limbs)
        count += !mpn_zero_p(a + i, ring->limbs);
    return count;
}

/* The cost of the one long product, in products of coefficients, is about d times this. */
static slong kronecker_cost(slong limbs)
{
    return limbs >= 2000             ? 3
           : limbs >= 300            ? 5
           : limbs >= 40             ? 8
           : limbs >= PAIRWISE_LIMBS ? 12
                                     : 18;
}

static gal_operands shape_of(slong d, slong limbs)
{
    return (gal_operands){{64 * limbs, 64 * limbs}, {d, d}, 1};
}

/* Multiplies by one transform of each element, if that beats so many products of coefficients. */
static bool transformed(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b, slong products,
                        const gal_ring *ring)
{
    if (ring->size < TRANSFORM_SIZE)
        return false;
    slong limbs = ring->limbs;
    gal_operands shape = shape_of(ring->d, limbs);
    gal_transform plan;
    double each = gal_product_nanoseconds(64 * limbs, 64 * limbs) + 2 * (double)limbs;
    double rival =
        fmin((double)products * each, gal_gmp_nanoseconds(2 * ring->size, 2 * ring->size));
    if (ring->d == 1 || !gal_transform_if_faster(&plan, &shape, 1, rival))
        return false;
    gal_transform_product(sum, 2 * limbs, (const mp_limb_t *[]){a, b}, &shape, &plan);
    return true;
}

/* The 2 d - 1 double coefficients of a b. As much room again, and one more, follows them. */
static void unreduced_product(mp_limb_t *sum, const mp_limb_t *a, const mp_limb_t *b,
                              const gal_ring *ring)
{
    slong d = ring->d;
    slong length = (2 * d - 1) * 2 * ring->limbs;
    slong plain = nonzero_terms(a, ring) * nonzero_terms(b, ring);
    slong paired = ring->limbs >= PAIRWISE_LIMBS || a == b ? d * (d + 1) / 2 : plain;
    if (transformed(sum, a, b, FLINT_MIN(plain, paired), ring))
        return;
    mpn_zero(sum, length);
    if (FLINT_MIN(plain, paired) > d * kronecker_cost(ring->limbs))
        kronecker(sum, a, b, d, ring->limbs, sum + length);
    else if (paired < plain && a != b)
        pairwise(sum, a, b, d, ring->limbs, sum + length);
    else
        schoolbook(sum, a, b, d, ring->limbs, sum + length);
}

double gal_ring_nanoseconds(int d, slong bits)
{
    slong limbs = bits / 64 + 1;
    double size = (double)limbs;
    gal_operands shape = shape_of(d, limbs);
    double each = gal_product_nanoseconds(64 * limbs, 64 * limbs);
    double product = limbs < PAIRWISE_LIMBS ? 0.5 * d * d * size * (size + 1)
                                            : 0.5 * d * (d + 1) * (each + 2 * size);
    double reduction = fmin(0.6 * size * size, 1.25 * each + 100);
    return fmin(product, gal_transform_nanoseconds(&shape)) + d * (reduction + 3 * size - 2);
}

/* Reduces 2 d - 1 coefficients of `wide` limbs by the modulus. */
static void fold(mp_limb_t *sum, slong wide, const gal_ring *ring)
{
    for (slong i = ring->d - 2; i >= 0; i--)
        for (slong j = 0; j < ring->tail_length; j++)
            if (ring->tail[j] != 0)
                mpn_addmul_1(sum + (i + j) * wide, sum + (i + ring->d) * wide, wide, ring->tail[j]);
}

static bool is_one(const mp_limb_t *a, const gal_ring *ring)
{
    return mpn_cmp(a, ring->one, ring->limbs) == 0 && nonzero_terms(a, ring) == 1;
}

static void mul_general(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b,
                        const gal_ring *ring)
{
    if (is_one(a, ring) || is_one(b, ring))
    {
        mpn_copyi(out, is_one(a, ring) ? b : a, ring->size);
        return;
    }
    slong d = ring->d;
    slong wide = 2 * ring->limbs;
    gal_scratch scratch;
    mp_limb_t *sum = gal_scratch_init(&scratch, (4 * d - 1) * wide);
    unreduced_product(sum, a, b, ring);
    fold(sum, wide, ring);
    for (slong i = 0; i < d; i++)
        if (mpn_zero_p(sum + i * wide, wide))
            mpn_zero(out + i * ring->limbs, ring->limbs);
        else
            gal_ring_redc(out + i * ring->limbs, sum + i * wide, ring);
    gal_scratch_clear(&scratch);
}

void gal_ring_choose_mul(gal_ring *ring)
{
    ring->mul = mul_general;
    gal_fixed_choose_mul(ring);
}

void gal_ring_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    ring->mul(out, a, b, ring);
}

/* ---- Quotients of polynomials ---- */

/* The element that a transformed sum of products stands for. The headroom holds just one product,
   so the sum has another limb, and its high half is reduced first. */
static void read_sum(mp_limb_t *out, gal_point *x, const gal_transform *plan, const gal_ring *ring)
{
    slong limbs = ring->limbs;
    slong wide = 2 * limbs + 1;
    mp_limb_t *sum = GAL_NEW(mp_limb_t, (2 * ring->d - 1) * wide);
    gal_transform_get_limbs(sum, wide, 2 * ring->d - 1, x, plan);
    fold(sum, wide, ring);
    for (slong i = 0; i < ring->d; i++)
    {
        mp_limb_t quotient[2];
        mp_limb_t *high = sum + i * wide + limbs;
        mpn_tdiv_qr(quotient, high, 0, high, limbs + 1, ring->n, limbs);
        gal_ring_redc(out + i * limbs, sum + i * wide, ring);
    }
    flint_free(sum);
}

static void keep_element(gal_point *out, const mp_limb_t *a, gal_point *room,
                         const gal_transform *plan, const gal_ring *ring)
{
    gal_transform_limbs(room, a, ring->limbs, ring->d, 0, plan);
    gal_transform_keep(out, room, plan);
}

/* Transforms each coefficient once. Returns false if that does not pay. */
static bool divide_transformed(mp_limb_t *out, slong length, const mp_limb_t *g, slong degree,
                               const gal_ring *ring, gal_ctx *ctx)
{
    gal_operands shape = shape_of(ring->d, ring->limbs);
    shape.summands = degree = FLINT_MIN(degree, length - 1);
    gal_transform plan;
    if (ring->size < TRANSFORM_SIZE || degree < 2 ||
        !gal_transform_if_faster(&plan, &shape, 2 + GAL_DOT_SHARE * (double)degree,
                                 0.5 * (double)degree *
                                     gal_ring_nanoseconds(ring->d, 64 * ring->limbs)) ||
        (length + degree) * plan.points > GAL_KEPT_POINTS)
        return false;
    slong size = ring->size;
    gal_point *x = gal_points_new(plan.size + (length + degree) * plan.points);
    gal_point *middle = x + plan.size + degree * plan.points; /* g lies before it, reversed */
    mp_limb_t *sum = GAL_NEW(mp_limb_t, size);
    for (slong j = 1; j < length && !gal_stopped(ctx); j++)
    {
        slong count = FLINT_MIN(j, degree);
        if (j <= degree)
            keep_element(middle - j * plan.points, g + j * size, x, &plan, ring);
        keep_element(middle + (j - 1) * plan.points, out + (j - 1) * size, x, &plan, ring);
        gal_transform_dot(x, middle - count * plan.points, middle + (j - count) * plan.points,
                          count, &plan);
        read_sum(sum, x, &plan, ring);
        gal_ring_sub(out + j * size, out + j * size, sum, ring);
    }
    flint_free(sum);
    gal_points_free(x);
    return true;
}

void gal_ring_divide(mp_limb_t *out, const fmpz_poly_t f, const mp_limb_t *g, slong degree,
                     const gal_ring *ring, gal_ctx *ctx)
{
    slong size = ring->size;
    slong length = f->length - degree;
    for (slong j = 0; j < length; j++)
        gal_ring_set_fmpz(out + j * size, f->coeffs + f->length - 1 - j, ring);
    if (divide_transformed(out, length, g, degree, ring, ctx))
        return;
    mp_limb_t *term = GAL_NEW(mp_limb_t, size);
    for (slong j = 1; j < length && !gal_stopped(ctx); j++)
        for (slong i = 1; i <= FLINT_MIN(j, degree); i++)
        {
            gal_ring_mul(term, g + i * size, out + (j - i) * size, ring);
            gal_ring_sub(out + j * size, out + j * size, term, ring);
        }
    flint_free(term);
}

/* ---- Substitution and sums ---- */

void gal_ring_substitute(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *image,
                         const gal_ring *ring)
{
    if (gal_fixed_substitute(out, a, image, ring))
        return;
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

void gal_ring_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    if (gal_fixed_add(out, a, b, ring))
        return;
    mpn_add_n(out, a, b, ring->size);
    for (slong i = 0; i < ring->size; i += ring->limbs)
        if (mpn_cmp(out + i, ring->n, ring->limbs) >= 0)
            mpn_sub_n(out + i, out + i, ring->n, ring->limbs);
}

void gal_ring_sub(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    if (gal_fixed_sub(out, a, b, ring))
        return;
    for (slong i = 0; i < ring->size; i += ring->limbs)
        if (mpn_sub_n(out + i, a + i, b + i, ring->limbs))
            mpn_add_n(out + i, out + i, ring->n, ring->limbs);
}
