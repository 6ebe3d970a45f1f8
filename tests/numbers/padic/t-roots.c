/* t-roots.c: the ring and the lifted roots, against arithmetic on integer polynomials. */
#include "numbers/padic/padic.h"
#include "tests/check.h"
#include "tests/numbers/poly/sample.h"

static void check_equal(const mp_limb_t *a, fmpz_poly_t expected, const gal_roots *roots,
                        const gal_ring *ring, const char *what)
{
    fmpz_poly_t found;
    fmpz_poly_init(found);
    fmpz_poly_rem(expected, expected, roots->modulus);
    fmpz_poly_scalar_mod_fmpz(expected, expected, ring->pk);
    gal_ring_get_poly(found, a, ring);
    mp_limb_t *again = GAL_NEW(mp_limb_t, ring->size);
    gal_ring_set_poly(again, expected, ring);
    CHECK(fmpz_poly_equal(found, expected) && mpn_cmp(a, again, ring->size) == 0,
          "%s, p %lu, k %ld, d %d", what, ring->p, ring->k, ring->d);
    flint_free(again);
    fmpz_poly_clear(found);
}

/* The element whose stored coefficients are all p^k - 1 needs all of the headroom. */
static void check_ring(const gal_roots *roots, const gal_ring *ring, bool extreme, uint64_t *state)
{
    fmpz_poly_t x;
    fmpz_poly_t y;
    fmpz_poly_t z;
    fmpz_poly_init(z);
    sample_monic(x, ring->d + 2, 64 * (int)ring->limbs + 9, state);
    sample_monic(y, gal_random_below(state, ring->d + 1), 64 * (int)ring->limbs, state);
    mp_limb_t *a = GAL_NEW(mp_limb_t, 3 * ring->size);
    mp_limb_t *b = a + ring->size;
    mp_limb_t *c = b + ring->size;
    gal_ring_set_poly(a, x, ring);
    gal_ring_set_poly(b, y, ring);
    if (extreme)
    {
        for (slong i = 0; i < 2 * ring->size; i += ring->limbs)
            mpn_sub_1(a + i, ring->n, ring->limbs, 1);
        gal_ring_get_poly(x, a, ring);
        gal_ring_get_poly(y, b, ring);
    }
    gal_ring_add(c, a, b, ring);
    fmpz_poly_add(z, x, y);
    check_equal(c, z, roots, ring, "sum");
    gal_ring_sub(c, a, b, ring);
    fmpz_poly_sub(z, x, y);
    check_equal(c, z, roots, ring, "difference");
    gal_ring_mul(b, a, b, ring);
    fmpz_poly_mul(z, x, y);
    check_equal(b, z, roots, ring, "product");
    gal_ring_mul(c, a, a, ring);
    fmpz_poly_sqr(z, x);
    check_equal(c, z, roots, ring, "square");
    if (gal_ring_inv(c, a, ring))
    {
        gal_ring_mul(c, c, a, ring);
        fmpz_poly_one(z);
        check_equal(c, z, roots, ring, "inverse");
    }
    gal_ring_set_si(c, -(slong)ring->p, ring);
    CHECK(!gal_ring_inv(c, c, ring), "%lu is no unit", ring->p);
    flint_free(a);
    fmpz_poly_clear(x);
    fmpz_poly_clear(y);
    fmpz_poly_clear(z);
}

/* The quotient of f by the product over half of its roots is the product over the others. */
static void check_quotient(const fmpz_poly_t f, const mp_limb_t *root, const gal_ring *ring,
                           gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    slong size = ring->size;
    mp_limb_t *term = GAL_NEW(mp_limb_t, (2 * n + 4) * size);
    mp_limb_t *half[2] = {term + size, term + (n / 2 + 2) * size};
    mp_limb_t *found = term + (n + 3) * size;
    for (slong side = 0; side < 2; side++)
    {
        gal_ring_set_si(half[side], 1, ring);
        for (slong i = 0; i < (n + side) / 2; i++, root += size)
            for (slong j = i; j >= 0; j--)
            {
                mp_limb_t *next = half[side] + (j + 1) * size;
                gal_ring_mul(term, next - size, root, ring);
                gal_ring_sub(next, next, term, ring);
            }
    }
    gal_ring_divide(found, f, half[0], n / 2, ring, ctx);
    CHECK(mpn_cmp(found, half[1], (n - n / 2 + 1) * size) == 0, "p %lu, d %d, k %ld", ring->p,
          ring->d, ring->k);
    flint_free(term);
}

/* Each factor vanishes at its roots, and is the product over them. */
static void check_factor(const fmpz_poly_t f, int first, const gal_roots *roots,
                         const gal_lift *lift, gal_ctx *ctx)
{
    const gal_ring *ring = &lift->ring;
    int n = (int)fmpz_poly_degree(f);
    int *frobenius = GAL_NEW(int, n);
    mp_limb_t *value = GAL_NEW(mp_limb_t, ring->size);
    for (int i = 0, start = 0, length = 0; i < n; i++)
    {
        frobenius[i] = roots->frobenius[first + i] - first;
        if (frobenius[i] != i + 1)
        {
            CHECK(frobenius[i] == start && i + 1 - start >= length, "the cycle of root %d", i);
            length = i + 1 - start;
            start = i + 1;
        }
        gal_ring_evaluate(value, f, lift->root + (first + i) * ring->size, ring);
        CHECK(mpn_zero_p(value, ring->size), "root %d, p %lu, d %d", i, ring->p, ring->d);
    }
    check_quotient(f, lift->root + first * ring->size, ring, ctx);
    fmpz_poly_t product;
    fmpz_poly_t expected;
    fmpz_poly_init(product);
    fmpz_poly_init(expected);
    gal_ring_product(product, lift->root + first * ring->size, frobenius, n, ring, ctx);
    fmpz_poly_scalar_smod_fmpz(expected, f, ring->pk);
    CHECK(fmpz_poly_equal(product, expected), "p %lu, d %d, k %ld", ring->p, ring->d, ring->k);
    fmpz_poly_clear(product);
    fmpz_poly_clear(expected);
    flint_free(value);
    flint_free(frobenius);
}

/* The product of the x - (a - b), over all pairs of roots, against its value at one point. Values
   that are not conjugate are noticed. */
static void check_differences(const gal_roots *roots, const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    int n = roots->n;
    int *frobenius = GAL_NEW(int, n *n);
    mp_limb_t *point = GAL_NEW(mp_limb_t, (n * n + 3) * ring->size);
    mp_limb_t *expected = point + ring->size;
    mp_limb_t *term = expected + ring->size;
    mp_limb_t *value = term + ring->size;
    gal_ring_set_si(point, 12345, ring);
    gal_ring_set_si(expected, 1, ring);
    for (int i = 0; i < n * n; i++)
    {
        frobenius[i] = roots->frobenius[i / n] * n + roots->frobenius[i % n];
        gal_ring_sub(value + i * ring->size, lift->root + i / n * ring->size,
                     lift->root + i % n * ring->size, ring);
        gal_ring_sub(term, point, value + i * ring->size, ring);
        gal_ring_mul(expected, expected, term, ring);
    }
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    fmpz_poly_t product;
    fmpz_poly_init(product);
    gal_ring_product(product, value, frobenius, n * n, ring, &ctx);
    gal_ring_evaluate(point, product, point, ring);
    CHECK(ctx.status == GAL_OK && mpn_cmp(point, expected, ring->size) == 0, "p %lu, d %d", ring->p,
          ring->d);
    if (ring->d > 1)
    {
        fmpz_poly_zero(product);
        fmpz_poly_set_coeff_ui(product, 1, 1);
        gal_ring_set_poly(term, product, ring);
        for (int i = 0; i < n * n; i++)
            if (frobenius[i] != i)
                gal_ring_add(value + i * ring->size, value + i * ring->size, term, ring);
        CHECK(gal_ring_product(product, value, frobenius, n * n, ring, &ctx) == GAL_EINTERNAL,
              "p %lu, d %d", ring->p, ring->d);
    }
    fmpz_poly_clear(product);
    flint_free(point);
    flint_free(frobenius);
}

/* The numbering is that of `low`, and Frobenius is the p-th power modulo p. */
static void check_numbering(const gal_roots *roots, const gal_lift *lift, const gal_lift *low)
{
    const gal_ring *ring = &low->ring;
    fmpz_poly_t root;
    fmpz_poly_init(root);
    mp_limb_t *power = GAL_NEW(mp_limb_t, ring->size);
    for (int i = 0; i < roots->n; i++)
    {
        const mp_limb_t *base = low->root + i * ring->size;
        gal_ring_get_poly(root, lift->root + i * lift->ring.size, &lift->ring);
        check_equal(base, root, roots, ring, "numbering");
        gal_ring_set_si(power, 1, ring);
        for (int bit = (int)FLINT_BIT_COUNT(roots->p) - 1; bit >= 0; bit--)
        {
            gal_ring_mul(power, power, power, ring);
            if (roots->p >> bit & 1)
                gal_ring_mul(power, power, base, ring);
        }
        gal_ring_sub(power, power, low->root + roots->frobenius[i] * ring->size, ring);
        CHECK(!gal_ring_inv(power, power, ring), "Frobenius at root %d, p %lu", i, roots->p);
    }
    flint_free(power);
    fmpz_poly_clear(root);
}

static void check_roots(const fmpz_poly_struct *factor, ulong p, int most_bits, uint64_t *state)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_roots roots;
    gal_roots_init(&roots, factor, 2, p);
    for (int round = 0; round < 3; round++)
    {
        int bits = gal_random_below(state, most_bits);
        const gal_lift *lift = gal_roots_lift(&roots, bits, &ctx);
        slong found = (slong)fmpz_bits(lift->ring.pk);
        CHECK(found > bits && found < bits + bits / 7 + 128, "%ld bits for %d", found, bits);
        check_ring(&roots, &lift->ring, round == 0, state);
        check_factor(factor, 0, &roots, lift, &ctx);
        check_factor(factor + 1, (int)fmpz_poly_degree(factor), &roots, lift, &ctx);
        if (round == 1 && lift->ring.size < 300)
            check_differences(&roots, lift);
        check_numbering(&roots, lift, gal_roots_lift(&roots, 0, &ctx));
    }
    gal_fail(&ctx, GAL_ECANCELED, "canceled");
    CHECK(!gal_roots_lift(&roots, 100 * (slong)most_bits + 1000, &ctx), "a stopped lift");
    gal_roots_clear(&roots);
}

static void check_random(int rounds, int most_degree, int most_d, int most_bits, uint64_t *state)
{
    static const ulong least[] = {3, 3, 11, 60, 1900, 70000, 4294960000};
    for (int round = 0; round < rounds;)
    {
        fmpz_poly_struct factor[3];
        for (int i = 0; i < 2; i++)
            sample_monic(factor + i, 1 + gal_random_below(state, i ? most_degree : 3),
                         round % 5 == 4 ? 300 : 10, state);
        fmpz_poly_init(factor + 2);
        fmpz_poly_mul(factor + 2, factor, factor + 1);
        ulong p = n_nextprime(least[round % 7] - 1 + (ulong)gal_random_below(state, 6), 1);
        int d = sample_residue_degree(factor + 2, p);
        if (d > 0 && d <= most_d)
        {
            check_roots(factor, p, most_bits, state);
            round++;
        }
        for (int i = 0; i < 3; i++)
            fmpz_poly_clear(factor + i);
    }
}

/* x^67 - 2 is irreducible modulo 269, and too long for the fixed-limb products. */
static void check_long_orbit(uint64_t *state)
{
    fmpz_poly_struct factor[2];
    sample_monic(factor, 1, 5, state);
    fmpz_poly_init(factor + 1);
    fmpz_poly_set_coeff_si(factor + 1, 67, 1);
    fmpz_poly_set_coeff_si(factor + 1, 0, -2);
    check_roots(factor, 269, 100, state);
    fmpz_poly_clear(factor);
    fmpz_poly_clear(factor + 1);
}

int main(void)
{
    uint64_t state = 1;
    check_random(300, 10, 12, 400, &state);
    check_random(14, 24, 70, 300, &state);
    check_random(21, 12, 24, 4000, &state);
    check_random(7, 6, 6, 30000, &state);
    check_random(7, 24, 40, 9000, &state);
    check_long_orbit(&state);
    check_random(2, 4, 4, 200000, &state);
    flint_cleanup_master();
    return 0;
}
