/* t-products.c: the transform and what is built on it, against GMP and FLINT. Factors of all ones
   give the largest sums, and the sizes include those at which the digits must become narrower. */
#include "numbers/multiply/multiply.h"
#include "tests/check.h"

enum
{
    RANDOM,
    ONES,
    RUNS, /* of zeros and ones, for long carries */
    KINDS
};

static mp_limb_t *sample_limbs(slong limbs, int kind, uint64_t *state)
{
    mp_limb_t *a = GAL_NEW(mp_limb_t, limbs);
    for (slong i = 0; i < limbs; i++)
    {
        a[i] = kind == ONES ? UWORD_MAX : gal_random(state);
        if (kind == RUNS && i > 0 && a[i] % 16 > 0)
            a[i] = a[i - 1] % 2 ? UWORD_MAX : 0;
    }
    return a;
}

/* The sign is that of `sign`, or random if that is 0. */
static void sample_vector(fmpz *out, slong length, slong bits, int kind, int sign, uint64_t *state)
{
    for (slong i = 0; i < length; i++)
    {
        mp_limb_t *a = sample_limbs(bits / 64 + 1, kind, state);
        fmpz_set_ui_array(out + i, a, bits / 64 + 1);
        slong kept = kind == RUNS ? gal_random_below(state, 2 * (int)bits) : bits;
        fmpz_fdiv_r_2exp(out + i, out + i,
                         (ulong)(kept % 5 == 0 && kind == RUNS ? 0 : FLINT_MIN(kept, bits)));
        if (sign < 0 || (sign == 0 && gal_random(state) % 2))
            fmpz_neg(out + i, out + i);
        flint_free(a);
    }
}

/* ---- Each set of kernels, whatever is fastest ---- */

static void check_multiplier(const mp_limb_t *a, slong m, const mp_limb_t *b, slong n,
                             const mp_limb_t *product, const gal_kernels *kernels, uint64_t *state)
{
    gal_multiplier multiplier;
    CHECK(gal_multiplier_init(&multiplier, b, n, m + m % 3, kernels), "%ld by %ld limbs", m, n);
    mp_limb_t *found = GAL_NEW(mp_limb_t, m + n);
    slong from = gal_random_below(state, (int)(m + n));
    gal_multiplier_mul(found, from, m + n - from, a, m, &multiplier);
    if (from > 0 && found[0] != product[from])
        CHECK(mpn_add_1(found, found, m + n - from, 1) == 0, "%ld by %ld from %ld", m, n, from);
    CHECK(mpn_cmp(found, product + from, m + n - from) == 0, "%ld by %ld from %ld", m, n, from);
    flint_free(found);
    gal_multiplier_clear(&multiplier);
}

static void check_limbs(slong m, slong n, int kind, uint64_t *state)
{
    mp_limb_t *a = sample_limbs(m, kind, state);
    mp_limb_t *b = m == n && m % 2 ? a : sample_limbs(n, kind, state);
    mp_limb_t *expected = GAL_NEW(mp_limb_t, 2 * (m + n));
    mp_limb_t *found = expected + m + n;
    mpn_mul(expected, a, m, b, n);
    gal_limbs_mul(found, b, n, a, m);
    CHECK(mpn_cmp(found, expected, m + n) == 0, "%ld by %ld limbs, kind %d", m, n, kind);
    gal_operands shape = {{64 * m, 64 * n}, {1, 1}, 1};
    gal_transform plan;
    for (int rank = 0; gal_transform_init(&plan, &shape, gal_kernels_ranked(rank)); rank++)
    {
        mpn_zero(found, m + n);
        gal_transform_product(found, m + n, (const mp_limb_t *[]){a, b}, &shape, &plan);
        CHECK(mpn_cmp(found, expected, m + n) == 0, "%ld by %ld limbs, kind %d, rank %d", m, n,
              kind, rank);
        check_multiplier(a, m, b, n, expected, gal_kernels_ranked(rank), state);
    }
    if (b != a)
        flint_free(b);
    flint_free(a);
    flint_free(expected);
}

/* The sum of as many copies of a b as the shape allows. */
static void check_sum(const fmpz_poly_t a, const fmpz_poly_t b, const fmpz_poly_t product,
                      const gal_operands *shape, const gal_transform *plan)
{
    slong count = shape->summands;
    gal_point *x = gal_points_new(plan->size + 2 * count * plan->points);
    gal_point *kept = x + plan->size;
    for (int side = 0; side < 2; side++)
    {
        gal_transform_fmpz(x, (side ? b : a)->coeffs, shape->length[side], side, plan);
        for (slong i = 0; i < count; i++)
            gal_transform_keep(kept + (side * count + i) * plan->points, x, plan);
    }
    gal_transform_dot(x, kept, kept + count * plan->points, count, plan);
    fmpz *found = _fmpz_vec_init(product->length);
    gal_transform_get_fmpz(found, product->length, x, plan);
    _fmpz_vec_scalar_submul_si(found, product->coeffs, product->length, count);
    CHECK(_fmpz_vec_is_zero(found, product->length), "lengths %ld, %ld; bits %ld, %ld; %ld terms",
          a->length, b->length, shape->bits[0], shape->bits[1], count);
    _fmpz_vec_clear(found, product->length);
    gal_points_free(x);
}

static void check_polys(gal_operands shape, int kind, int sign, uint64_t *state)
{
    fmpz_poly_t f[3];
    fmpz_poly_init(f[2]);
    for (int side = 0; side < 2; side++)
    {
        fmpz_poly_init2(f[side], shape.length[side]);
        sample_vector(f[side]->coeffs, shape.length[side], shape.bits[side], kind,
                      side ? sign * sign : sign, state);
        _fmpz_poly_set_length(f[side], shape.length[side]);
        _fmpz_poly_normalise(f[side]);
    }
    fmpz_poly_mul(f[2], f[0], f[1]);
    gal_transform plan;
    for (int rank = 0; gal_transform_init(&plan, &shape, gal_kernels_ranked(rank)); rank++)
        check_sum(f[0], f[1], f[2], &shape, &plan);
    gal_poly_mul(f[1], f[0], f[1]);
    CHECK(fmpz_poly_equal(f[1], f[2]), "length %ld, %ld bits", shape.length[0], shape.bits[0]);
    fmpz_poly_sqr(f[2], f[0]);
    gal_poly_mul(f[0], f[0], f[0]);
    CHECK(fmpz_poly_equal(f[0], f[2]), "length %ld, %ld bits", shape.length[0], shape.bits[0]);
    for (int i = 0; i < 3; i++)
        fmpz_poly_clear(f[i]);
}

/* ---- What chooses its own method ---- */

static void check_dots(slong rows, slong columns, slong inner, slong bits, int kind,
                       uint64_t *state)
{
    slong total = (rows + columns) * inner + rows * columns + 1;
    fmpz *a = _fmpz_vec_init(total);
    fmpz *b = a + rows * inner;
    fmpz *found = b + columns * inner;
    fmpz *expected = found + rows * columns;
    sample_vector(a, total, bits, kind, 0, state);
    gal_fmpz_dots(found, a, rows, b, columns, inner);
    for (slong i = 0; i < rows * columns; i++)
    {
        _fmpz_vec_dot(expected, a + i / columns * inner, b + i % columns * inner, inner);
        CHECK(fmpz_equal(found + i, expected), "%ld by %ld by %ld, %ld bits", rows, inner, columns,
              bits);
    }
    _fmpz_vec_clear(a, total);
}

/* The dividends are a multiple of the divisor, its two neighbours, and any number. */
static void check_division(slong bits, slong step, slong quotient_bits, int kind, uint64_t *state)
{
    fmpz *d = _fmpz_vec_init(6);
    fmpz *a = d + 1;
    fmpz *found = d + 2;
    fmpz *expected = d + 4;
    if (kind < KINDS)
        sample_vector(d, 1, bits, kind, 1, state);
    fmpz_setbit(d, (ulong)bits - 1);
    gal_divisor divisor;
    gal_divisor_init(&divisor, d, step);
    for (slong offset = -1; offset <= 2; offset++)
    {
        sample_vector(found, 1, quotient_bits, kind % KINDS, 0, state);
        fmpz_mul(a, found, d);
        gal_fmpz_mul(found, found, d);
        CHECK(fmpz_equal(found, a), "%ld by %ld bits", bits, quotient_bits);
        fmpz_add_si(a, a, offset);
        if (offset == 2)
            sample_vector(a, 1, (bits + quotient_bits) / 64 * 64 + 64, kind % KINDS, 0, state);
        fmpz_tdiv_qr(expected, expected + 1, a, d);
        gal_fmpz_divide(found, found + 1, a, &divisor);
        CHECK(_fmpz_vec_equal(found, expected, 2), "%ld bits, step %ld, quotient %ld, kind %d",
              bits, step, quotient_bits, kind);
    }
    gal_divisor_clear(&divisor);
    _fmpz_vec_clear(d, 6);
}

static void sample_poly(fmpz_poly_t out, slong length, slong bits, int kind, uint64_t *state)
{
    fmpz_poly_init2(out, length);
    sample_vector(out->coeffs, length, bits, kind, 0, state);
    _fmpz_poly_set_length(out, length);
    if (fmpz_is_zero(out->coeffs + length - 1))
        fmpz_set_si(out->coeffs + length - 1, -4);
}

/* Sparse polynomials skip degrees in their sequence, and a common factor ends it early. */
static void check_resultant(slong length, slong bits, int kind, uint64_t *state)
{
    fmpz_poly_t a, b, common;
    sample_poly(a, length + gal_random_below(state, 4), bits, kind, state);
    sample_poly(b, length, bits, kind, state);
    sample_poly(common, 1 + (gal_random_below(state, 8) == 0), 9, RANDOM, state);
    ulong spread = 1 + (gal_random_below(state, 4) == 0);
    for (int i = 0; i < 2; i++)
    {
        fmpz_poly_inflate(i ? b : a, i ? b : a, spread);
        fmpz_poly_mul(i ? b : a, i ? b : a, common);
    }
    fmpz *value = _fmpz_vec_init(2);
    gal_poly_resultant(value, NULL, a, b);
    fmpz_poly_resultant(value + 1, a, b);
    CHECK(fmpz_equal(value, value + 1), "lengths %ld and %ld, %ld bits", a->length, b->length,
          bits);
    _fmpz_vec_clear(value, 2);
    fmpz_poly_clear(a);
    fmpz_poly_clear(b);
    fmpz_poly_clear(common);
}

/* A multiple is accepted, and none of its neighbours. */
static void check_multiples(slong length, slong bits, int kind, uint64_t *state)
{
    fmpz_poly_t f, a, step;
    sample_poly(f, length + 1, bits, kind, state);
    sample_poly(a, length, bits, kind, state);
    sample_poly(step, 1, bits, kind, state);
    gal_poly_mul(a, a, f);
    gal_multiples of_f = {.modulus = f};
    for (int round = 0; round < 2; round++)
    {
        CHECK(gal_is_multiple(a, &of_f), "length %ld, %ld bits", length, bits);
        gal_poly_add_scaled(a, f, step->coeffs);
        gal_poly_scale(a, a, step->coeffs);
    }
    fmpz_poly_shift_left(step, step, gal_random_below(state, (int)length));
    fmpz_poly_add(a, a, step);
    CHECK(!gal_is_multiple(a, &of_f), "length %ld, %ld bits", length, bits);
    gal_multiples_clear(&of_f);
    fmpz_poly_clear(f);
    fmpz_poly_clear(a);
    fmpz_poly_clear(step);
}

/* Sizes are spread evenly on a logarithmic scale. */
static slong size_below(int log, uint64_t *state)
{
    return 1 + gal_random_below(state, 2 << gal_random_below(state, log));
}

static void check_random(int kind, uint64_t *state)
{
    slong n = size_below(12, state);
    check_limbs(n + size_below(13, state), n, kind, state);
    gal_operands shape = {{size_below(13, state), size_below(13, state)},
                          {size_below(7, state), size_below(7, state)},
                          size_below(4, state)};
    check_polys(shape, kind, gal_random_below(state, 3) - 1, state);
    check_dots(size_below(4, state), size_below(4, state), size_below(5, state),
               size_below(14, state), kind, state);
    slong bits =
        64 * size_below(11, state) + gal_random_below(state, 3) * (size_below(6, state) / 2);
    check_division(bits, size_below(11, state) + 60, size_below(18, state), kind, state);
    check_division(bits + 1, bits / 64, bits + size_below(17, state), kind + 1, state);
    check_resultant(size_below(3, state), size_below(13, state), kind, state);
    check_resultant(size_below(4, state), size_below(3, state), kind, state);
    check_multiples(size_below(4, state), size_below(13, state), kind, state);
}

/* A point of a product is a sum of at most 2^14 products of wide chunks, of 192 bits. */
static void check_limits(uint64_t *state)
{
    for (slong more = 0; more <= 1; more++)
    {
        check_limbs(3 * (16384 + more), 3 * (16384 + more), ONES, state);
        for (int sign = -1; sign <= 1; sign += 2)
        {
            check_polys((gal_operands){{192, 192}, {16384 + more, 16384 + more}, 1}, ONES, sign,
                        state);
            check_polys((gal_operands){{1536, 1536}, {16, 16}, 128 + more}, ONES, sign, state);
            check_polys((gal_operands){{192, 192}, {1, 1}, 16384 << 2 * more}, ONES, sign, state);
        }
    }
    check_limbs(250001, 250001, RANDOM, state); /* it reaches the last table of roots */
    check_polys((gal_operands){{9, 20}, {3000, 2000}, 1}, RANDOM, 0, state);
    check_polys((gal_operands){{20, 20}, {2047, 2047}, 1}, ONES, -1, state);
}

/* An argument multiplies the number of random cases. */
int main(int argc, char **argv)
{
    uint64_t state = 1;
    for (slong n = 1; n <= 400; n++)
        check_limbs(n + n % 4 / 3, n, (int)(n % KINDS), &state);
    check_limits(&state);
    for (long round = 300 * (argc > 1 ? strtol(argv[1], NULL, 10) : 1); round > 0; round--)
        check_random((int)(round % KINDS), &state);
    flint_cleanup_master();
    return 0;
}
