/* t-reduce.c: orders, lattices, short polynomials, and the proof of their roots. */
#include "io/read/read.h"
#include "numbers/poly/poly.h"
#include "numbers/reduce/steps.h"
#include "tests/check.h"
#include <flint/fmpz_vec.h>

static gal_ctx ctx;

static void parse(fmpz_poly_t f, const char *text)
{
    gal_reading reading;
    gal_reading_init(&reading);
    CHECK(gal_read(&reading, text, false, &ctx) == GAL_OK, "%s", text);
    fmpz_poly_primitive_part(f, reading.num);
    gal_reading_clear(&reading);
}

/* Whether g(h) = 0 modulo f, by rational arithmetic. */
static bool is_root(const fmpz_poly_t g, const fmpz_poly_t numerator, const fmpz_poly_t f)
{
    fmpq_poly_t h, value, modulus;
    fmpq_poly_init(h);
    fmpq_poly_init(value);
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz_poly(modulus, f);
    gal_generator_expand(h, numerator, f);
    for (slong j = g->length - 1; j >= 0; j--)
    {
        fmpq_poly_mul(value, value, h);
        fmpq_poly_rem(value, value, modulus);
        fmpq_poly_add_fmpz(value, value, g->coeffs + j);
    }
    bool zero = fmpq_poly_is_zero(value);
    fmpq_poly_clear(h);
    fmpq_poly_clear(value);
    fmpq_poly_clear(modulus);
    return zero;
}

/* The order has the field's discriminant, and the result has coefficients of at most these bits. */
static void check_field(const fmpz_poly_t f, const char *discriminant, slong bits, const char *name)
{
    fmpz_poly_t g, numerator;
    fmpz_poly_init(g);
    fmpz_poly_init(numerator);
    gal_order order;
    CHECK(gal_order_init(&order, f, (gal_divisors){0}, 1e9, &ctx), "%s", name);
    parse(g, discriminant);
    fmpz_neg(g->coeffs, g->coeffs);
    for (slong k = 2; k < 2 * order.n; k++)
        fmpz_mul(g->coeffs, g->coeffs, order.index + k / 2);
    CHECK(fmpz_equal(g->coeffs, order.discriminant), "%s", name);
    gal_order_clear(&order);

    CHECK(gal_reduce_polynomial(g, numerator, f, GAL_REDUCE_IF_LONG, &ctx), "%s", name);
    CHECK(g->length == f->length && fmpz_is_one(fmpz_poly_lead(g)) && fmpz_poly_is_squarefree(g) &&
              is_root(g, numerator, f),
          "%s", name);
    CHECK(FLINT_ABS(fmpz_poly_max_bits(g)) <= bits, "%s: %ld", name, fmpz_poly_max_bits(g));
    fmpz_poly_clear(g);
    fmpz_poly_clear(numerator);
}

/* The polynomial of a random element of Z[a], for a root a of the monic f. */
static void transform(fmpz_poly_t f, uint64_t *state, int bits)
{
    fmpz_poly_t h, derivative;
    fmpz_poly_init(h);
    fmpz_poly_init(derivative);
    for (slong j = 0; j + 1 < f->length; j++)
        fmpz_poly_set_coeff_ui(h, j, gal_random(state) >> (64 - bits));
    fmpz_poly_derivative(derivative, f);
    fmpz_poly_mul(h, h, derivative);
    fmpz_poly_rem(h, h, f);
    CHECK(gal_generator_polynomial(derivative, h, f, bits + 4 * (double)f->length, &ctx), "%d",
          bits);
    fmpz_poly_swap(f, derivative);
    fmpz_poly_clear(h);
    fmpz_poly_clear(derivative);
}

/* The discriminants are PARI's, written as x - |d|. */
static const struct
{
    const char *f, *discriminant;
    slong bits;
} fields[] = {
    {"x^2+1", "x-4", 1},
    {"x^3-x^2-2*x-8", "x-503", 4},
    {"x^5-x-1", "x-2869", 1},
    {"x^6+108", "x-34992", 4},
    {"x^8+1", "x-2^24", 1},
    {"x^8-40*x^6+352*x^4-960*x^2+576", "x-2^16*3^4*5^4", 6},
    {"x^9-54", "x-2^8*3^16", 6},
    {"x^12-2", "x-2^35*3^12", 2},
    {"x^16-7*x^12+48*x^8-7*x^4+1", "x-2^32*3^8*5^8", 6},
};

/* Substitutions that leave the field alone. The large numbers are primes. */
static const char *const disguises[] = {
    "2^40*x+1",
    "3^9*5^4*7*x-3^5*2^20",
    "(2^89-1)*x+12345",
    "(2^61-1)^2*(2^107-1)*x-1",
};

static void test_fields(void)
{
    fmpz_poly_t f, line;
    fmpz_poly_init(f);
    fmpz_poly_init(line);
    uint64_t state = 1;
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
    {
        for (size_t k = 0; k < 2 * (sizeof disguises / sizeof *disguises); k++)
        {
            parse(f, fields[i].f);
            parse(line, disguises[k / 2]);
            fmpz_poly_compose(f, f, line);
            if (k % 2)
                fmpz_poly_reverse(f, f, f->length);
            fmpz_poly_primitive_part(f, f);
            check_field(f, fields[i].discriminant, fields[i].bits, fields[i].f);
        }
        for (int bits = 10; bits <= 60; bits += 25)
        {
            parse(f, fields[i].f);
            transform(f, &state, bits);
            check_field(f, fields[i].discriminant, fields[i].bits, fields[i].f);
            fmpz_poly_reverse(f, f, f->length);
            check_field(f, fields[i].discriminant, fields[i].bits, fields[i].f);
        }
    }
    /* The Hilbert class polynomial of -47, and a unit with one huge and one tiny conjugate. */
    parse(f, "x^5+2257834125*x^4-9987963828125*x^3+5115161850595703125*x^2"
             "-14982472850828613281250*x+16042929600623870849609375");
    check_field(f, "x-47^2", 2, "class polynomial");
    parse(f, "x^2-792070839848372253127*x+1");
    check_field(f, "x-5", 1, "unit");
    fmpz_poly_clear(f);
    fmpz_poly_clear(line);
}

static void test_refusals(void)
{
    fmpz_poly_t f, g, numerator;
    fmpz_poly_init(f);
    fmpz_poly_init(g);
    fmpz_poly_init(numerator);
    const char *const shortest[] = {"3*x-7", "x^2+1", "x^7-x-1"};
    for (int i = 0; i < 6; i++)
    {
        parse(f, shortest[i / 2]);
        CHECK(!gal_reduce_polynomial(g, numerator, f, i % 2, &ctx) && g->length == 0, "%d", i);
    }
    parse(f, "(1000*x+1)^7-2");
    gal_ctx stopped = {.deadline = 1e-9};
    CHECK(!gal_reduce_polynomial(g, numerator, f, GAL_REDUCE_ALWAYS, &stopped) &&
              stopped.status == GAL_ETIMEOUT && g->length == 0,
          "stopped");
    fmpz_poly_clear(f);
    fmpz_poly_clear(g);
    fmpz_poly_clear(numerator);
}

static void test_proof(void)
{
    fmpz_poly_t f, g, numerator, expected;
    fmpz_poly_init(f);
    fmpz_poly_init(g);
    fmpz_poly_init(numerator);
    fmpz_poly_init(expected);
    /* Here f' = 324 x^3. The element 3 a has the numerator 972 a^4 = 24. */
    parse(f, "81*x^4-2");
    parse(expected, "x^4-2");
    fmpz_poly_set_ui(numerator, 24);
    CHECK(gal_generator_polynomial(g, numerator, f, 1, &ctx) && fmpz_poly_equal(g, expected), "3a");
    for (ulong wrong = 1; wrong < 24; wrong++)
    {
        fmpz_poly_set_ui(numerator, wrong);
        CHECK(!gal_generator_polynomial(g, numerator, f, 9, &ctx), "%lu is not integral", wrong);
    }
    fmpz_poly_zero(numerator);
    fmpz_poly_set_coeff_ui(numerator, 1, 72);
    CHECK(!gal_generator_polynomial(g, numerator, f, 9, &ctx), "9 a^2 lies in a subfield");
    /* With too low a bound the guessed powers are false. Their traces would still be integers. */
    parse(f, "x^2-2");
    parse(numerator, "2^201*x+4");
    CHECK(!gal_generator_polynomial(g, numerator, f, 1, &ctx), "false powers");
    parse(expected, "(x-2^200)^2-2");
    fmpz_poly_scalar_mul_ui(numerator, numerator, 4);
    CHECK(!gal_generator_polynomial(g, numerator, f, 150, &ctx), "a false square");
    CHECK(gal_generator_polynomial(g, numerator, f, 201, &ctx) && fmpz_poly_equal(g, expected),
          "true powers");
    fmpz_poly_clear(f);
    fmpz_poly_clear(g);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(expected);
}

/* Row operations with multipliers of these bits hide a diagonal lattice, whose entries are `gap`
   bits apart. */
static void test_lattice(int n, ulong gap, ulong bits)
{
    fmpz_mat_t rows, start, operations;
    fmpz_mat_init(rows, n, n);
    fmpz_mat_init(operations, n, n);
    fmpz_mat_one(operations);
    for (int i = 0; i < n; i++)
        fmpz_setbit(fmpz_mat_entry(rows, i, i), gap * (ulong)i);
    uint64_t state = gap + bits;
    fmpz_t factor;
    fmpz_init(factor);
    for (int round = 0; round < 5 * n; round++)
    {
        int i = round % n, j = (i + 1 + gal_random_below(&state, n - 1)) % n;
        fmpz_set_ui(factor, 3);
        fmpz_pow_ui(factor, factor, (ulong)gal_random_below(&state, (int)bits));
        _fmpz_vec_scalar_addmul_fmpz(fmpz_mat_entry(rows, i, 0), fmpz_mat_entry(rows, j, 0), n,
                                     factor);
    }
    fmpz_mat_init_set(start, rows);
    CHECK(gal_lehmer_reduce(rows, NULL, operations, &ctx), "%d %lu %lu", n, gap, bits);
    for (int i = 0; i < n; i++)
        CHECK(gal_shifted_bits(rows, i, NULL) <= (slong)gap * i + 12, "%d %lu %lu", n, gap, bits);
    fmpz_mat_mul(start, operations, start);
    fmpz_mat_det(factor, operations);
    CHECK(fmpz_mat_equal(start, rows) && fmpz_is_pm1(factor), "%d %lu %lu", n, gap, bits);
    fmpz_clear(factor);
    fmpz_mat_clear(rows);
    fmpz_mat_clear(start);
    fmpz_mat_clear(operations);
}

int main(void)
{
    gal_ctx_init(&ctx);
    test_proof();
    test_refusals();
    for (int n = 2; n <= 14; n += 3)
        for (ulong gap = 0; gap < 400; gap = 4 * gap + 5)
            for (ulong bits = 3; bits < 400; bits *= 5)
                test_lattice(n, gap, bits);
    test_lattice(2, 0, 9000);
    test_lattice(5, 0, 3000);
    test_lattice(6, 700, 3000);
    test_fields();
    flint_cleanup_master();
    return EXIT_SUCCESS;
}
