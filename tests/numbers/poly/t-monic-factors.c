/* t-monic-factors.c: normalising against FLINT's factorisation, and root bounds against known
 * roots. */
#include <math.h>
#include <string.h>

#include "numbers/poly/cycle-types.h"
#include "tests/check.h"
#include "tests/numbers/poly/sample.h"
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>

/* The primitive part of f((a x + b) / c). */
static void substitute(fmpz_poly_t out, const fmpz_poly_t f, const fmpz_t a, const fmpz_t b,
                       const fmpz_t c)
{
    fmpq_poly_t outer;
    fmpq_poly_t inner;
    fmpq_poly_init(outer);
    fmpq_poly_init(inner);
    fmpq_poly_set_fmpz_poly(outer, f);
    fmpq_poly_set_coeff_fmpz(inner, 1, a);
    fmpq_poly_set_coeff_fmpz(inner, 0, b);
    fmpq_poly_scalar_div_fmpz(inner, inner, c);
    fmpq_poly_compose(outer, outer, inner);
    fmpq_poly_get_numerator(out, outer);
    fmpz_poly_primitive_part(out, out);
    fmpq_poly_clear(outer);
    fmpq_poly_clear(inner);
}

static void check_factors(const gal_normal *normal, const fmpz_poly_t input, int round)
{
    fmpz_poly_factor_t expected;
    fmpz_poly_factor_init(expected);
    fmpz_poly_factor(expected, input);
    CHECK(normal->count == expected->num, "round %d", round);
    fmpz_poly_t product;
    fmpz_poly_t monic;
    fmpz_poly_init(product);
    fmpz_poly_init(monic);
    fmpz_poly_one(product);
    for (int i = 0; i < normal->count; i++)
    {
        int matches = 0;
        for (int j = 0; j < normal->count; j++)
            matches += fmpz_poly_equal(normal->original + j, expected->p + i);
        substitute(monic, normal->original + i, normal->stretch, normal->shift, normal->scale);
        CHECK(matches == 1 && fmpz_poly_equal(monic, normal->factor + i), "round %d", round);
        CHECK(i == 0 || monic->length >= normal->factor[i - 1].length, "round %d", round);
        fmpz_poly_mul(product, product, monic);
    }
    CHECK(fmpz_poly_equal(product, normal->product), "round %d", round);
    CHECK(fmpz_is_one(product->coeffs + product->length - 1), "round %d", round);
    fmpz_poly_clear(product);
    fmpz_poly_clear(monic);
    fmpz_poly_factor_clear(expected);
}

/* Replaces f by its monic form. */
static void check_normal(fmpz_poly_t f, int round)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_normal normal;
    CHECK(gal_normal_init(&normal, f, &ctx) == GAL_OK, "round %d", round);
    check_factors(&normal, f, round);
    fmpz_poly_set(f, normal.product);
    gal_inspection inspection;
    gal_normal_take_inspection(&inspection, &normal);
    CHECK(inspection.transitive == (normal.count == 1), "round %d", round);
    fmpz_t discriminant;
    fmpz_init_set_ui(discriminant, 1);
    if (f->length > 2)
        fmpz_poly_discriminant(discriminant, f);
    CHECK(gal_inspection_is_even(&inspection) == fmpz_is_square(discriminant), "round %d", round);
    fmpz_clear(discriminant);
    gal_inspection_clear(&inspection);
    gal_normal_clear(&normal);
}

/* Degree sets prove little about cyclotomic, Swinnerton-Dyer and even polynomials. */
static void random_factor(fmpz_poly_t g, uint64_t *state)
{
    int kind = gal_random_below(state, 5);
    sample_monic(g, 1 + gal_random_below(state, 6), 1 + gal_random_below(state, 12), state);
    if (kind == 0)
        fmpz_poly_cyclotomic(g, 1 + (ulong)gal_random_below(state, 40));
    else if (kind == 1)
        fmpz_poly_swinnerton_dyer(g, 1 + (ulong)gal_random_below(state, 4));
    else if (kind == 2)
        fmpz_poly_inflate(g, g, 2);
    else if (kind == 3)
        fmpz_set_si(g->coeffs + g->length - 1, -1 - gal_random_below(state, 100000));
}

static void check_random(int round, uint64_t *state)
{
    fmpz_poly_t f;
    random_factor(f, state);
    for (int more = round % 3; more > 0; more--)
    {
        fmpz_poly_t g;
        random_factor(g, state);
        fmpz_poly_pow(g, g, round % 7 == 0 ? 2 : 1);
        fmpz_poly_mul(f, f, g);
        fmpz_poly_clear(g);
    }
    fmpz c[3] = {0};
    for (int i = 0; i < 3; i++)
    {
        sample_integer(c + i, gal_random_below(state, round % 11 == 0 ? 70 : 10), state);
        fmpz_pow_ui(c + i, c + i, 1 + (ulong)gal_random_below(state, 2));
        if (i != 1 && fmpz_is_zero(c + i))
            fmpz_one(c + i);
    }
    if (round % 2)
        substitute(f, f, c, c + 1, c + 2);
    check_normal(f, round);
    for (int i = 0; i < 3; i++)
        fmpz_clear(c + i);
    fmpz_poly_clear(f);
}

/* The knapsack accepts polynomials that split at every prime, and no product of two of them. */
static void check_knapsack(void)
{
    fmpz_poly_t f, g;
    fmpz_poly_init(f);
    fmpz_poly_init(g);
    for (int round = 0; round < 6; round++)
    {
        if (round < 2)
            fmpz_poly_swinnerton_dyer(f, 6);
        else
            fmpz_poly_cyclotomic(f, round < 4 ? 231 : 240);
        fmpz_poly_cyclotomic(g, round < 4 ? 8 : 120);
        if (round % 2)
            fmpz_poly_mul(f, f, g);
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        gal_inspection inspection;
        gal_inspection_init(&inspection, f, false);
        gal_inspect(&inspection, 8, &ctx);
        CHECK(gal_knapsack_proves_irreducible(&inspection, &ctx) == (round % 2 == 0), "round %d",
              round);
        gal_inspection_clear(&inspection);
    }
    fmpz_poly_clear(f);
    fmpz_poly_clear(g);
}

static void check_form(const char *input, const char *expected)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_str(f, input);
    check_normal(f, -1);
    char *found = fmpz_poly_get_str(f);
    CHECK(strcmp(found, expected) == 0, "%s gives %s", input, found);
    flint_free(found);
    fmpz_poly_clear(f);
}

/* The group of g(x) g(x + s) acts alike on the two halves, so it is even. */
static void check_even(int degree, int bits, uint64_t *state)
{
    fmpz_poly_t f;
    fmpz_poly_t g;
    fmpz_poly_init(f);
    sample_monic(g, degree, bits, state);
    const fmpz shift = 1 + gal_random_below(state, 9);
    fmpz_poly_taylor_shift(f, g, &shift);
    fmpz_poly_mul(f, f, g);
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, false);
    CHECK(gal_inspection_is_even(&inspection), "degree %d, %d bits", degree, bits);
    gal_inspection_clear(&inspection);
    fmpz_poly_clear(f);
    fmpz_poly_clear(g);
}

/* g(h) for a quadratic h has a centre. A change by a multiple of the prime that screens for centres
   takes it away unseen. */
static void check_class(int degree, bool spoilt, uint64_t *state)
{
    fmpz_poly_t f, h;
    sample_monic(f, degree, 10, state);
    sample_monic(h, 2, 6, state);
    fmpz_set_ui(h->coeffs + 2, 1 + gal_random_below(state, 12));
    fmpz_poly_compose(f, f, h);
    fmpz_add_ui(f->coeffs + 1, f->coeffs + 1, spoilt ? 2147483647 : 0);
    fmpz_poly_primitive_part(f, f);
    fmpz *value = _fmpz_vec_init(2);
    fmpz_poly_discriminant(value, f);
    if (!fmpz_is_zero(value))
    {
        gal_discriminant_class(value + 1, f);
        CHECK(spoilt || degree < 9 || fmpz_bits(value + 1) < fmpz_bits(value) / 2, "degree %d",
              degree);
        fmpz_mul(value, value, value + 1);
        CHECK(fmpz_sgn(value) > 0 && fmpz_is_square(value), "degree %d", degree);
    }
    _fmpz_vec_clear(value, 2);
    fmpz_poly_clear(f);
    fmpz_poly_clear(h);
}

/* The roots are a +- b i. */
static void check_bound(int pairs, int bits, uint64_t *state)
{
    fmpz_poly_t f;
    fmpz_poly_t g;
    fmpz_poly_init(f);
    fmpz_poly_one(f);
    double most = 1;
    for (int i = 0; i < pairs; i++)
    {
        sample_monic(g, 2, bits, state);
        fmpz_mul(g->coeffs, g->coeffs, g->coeffs);
        fmpz_addmul(g->coeffs, g->coeffs + 1, g->coeffs + 1);
        fmpz_mul_si(g->coeffs + 1, g->coeffs + 1, -2);
        most = fmax(most, fmpz_get_d(g->coeffs));
        fmpz_poly_mul(f, f, g);
        fmpz_poly_clear(g);
    }
    double excess = gal_root_bits(f) - log2(most) / 2;
    CHECK(excess >= 0 && excess < (bits <= 20 ? 1 : 0.1 + log2(3.0 * pairs)),
          "%d pairs of %d bits: %f", pairs, bits, excess);
    fmpz_poly_clear(f);
}

static void check_failure(const char *input, gal_status before, gal_status expected)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    ctx.status = before;
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_str(f, input);
    gal_normal normal;
    CHECK(gal_normal_init(&normal, f, &ctx) == expected && normal.count == 0, "%s", input);
    gal_normal_clear(&normal);
    fmpz_poly_clear(f);
}

int main(void)
{
    check_knapsack();
    uint64_t state = 1;
    check_failure("1  7", GAL_OK, GAL_EINPUT);
    check_failure("3  1 2 1", GAL_ECANCELED, GAL_ECANCELED);
    check_form("3  -2 0 1000006000009", "3  -2 0 1");
    check_form("4  -54 0 0 1", "4  -2 0 0 1");
    check_form("4  1 1 0 8", "4  8 2 0 1");
    check_form("3  999998 -2000 1", "3  -2 0 1");
    check_form("4  0 0 0 -5", "2  0 1");
    for (int round = 0; round < 900; round++)
        check_random(round, &state);
    for (int degree = 1; degree <= 24; degree++)
        check_even(degree, degree % 3 == 0 && degree < 16 ? 600 : 20, &state);
    for (int round = 0; round < 200; round++)
        check_class(5 + round % 11, round % 3 == 0, &state);
    for (int round = 0; round < 2000; round++)
        check_bound(1 + round % 13, round % 10 == 0 ? round / 5 : round % 21, &state);
    flint_cleanup_master();
    return 0;
}
