/* t-read.c: the parser, on spellings with known values, on bad text, and on random polynomials. */
#include <string.h>

#include "io/read/read.h"
#include "tests/check.h"

/* Each text, then its numerator and denominator as FLINT writes them: length, then coefficients. */
static const char *const GOOD[][3] = {
    {"3*x^2-2*x+1", "3  1 -2 3"},
    {"3x**2 - 2 x + 1", "3  1 -2 3"},
    {"3Z^2-2Z+1;", "3  1 -2 3"},
    {"3\u03b1\u00b2 \u2212 2\u00b7\u03b1\u00a0+ 1", "3  1 -2 3"},
    {"x\u00b9\u2070 - x^10 + x", "2  0 1"},
    {"$3\\theta^{2} - 2 \\cdot \\theta + 1$", "3  1 -2 3"},
    {"\\(\\frac{1}{2}x_{1}^2\\,+\\left(x_{1}-1\\right)\\)", "3  -2 2 1", "1  2"},
    {"3*$.1^2 - 2*$.1 + 1", "3  1 -2 3"},
    {"f := 3*y^2 - 2*y + 1;", "3  1 -2 3"},
    {"p(t) = 3t^2 - 2t + 1 = 0", "3  1 -2 3"},
    {"3x^2 = 2x - 1", "3  1 -2 3"},
    {"x = x^2 + 1", "3  -1 1 -1"},
    {"x(x-1)(x+1)", "4  0 -1 0 1"},
    {"2(x+1)^2", "3  2 4 2"},
    {"-x^2", "3  0 0 -1"},
    {"-2^2x", "2  0 -4"},
    {"x^2^3 - x^8 + 2^3^2", "1  512"},
    {"x^2x", "4  0 0 0 1"},
    {"x - -1", "2  1 1"},
    {"1/2x + 1/3", "2  2 3", "1  6"},
    {"0.25x^2 - .5", "3  -2 0 1", "1  4"},
    {"1.5e2x + 1e-1", "2  1 1500", "1  10"},
    {"1.08E+02,1", "2  108 1"},
    {"e^2+2e+1", "3  1 2 1"},
    {"(x^2-1)/(x-1)", "2  1 1"},
    {"x + x^-1", "3  1 0 1", "2  0 1"},
    {"1/(x-1) - 1/(x+1)", "1  2", "3  -1 0 1"},
    {"1,-2,3", "3  1 -2 3"},
    {"[1, -2, 3, 0]", "3  1 -2 3"},
    {"{1; -2; 3}", "3  1 -2 3"},
    {"(1,-2,3)", "3  1 -2 3"},
    {"1 -2 3", "3  1 -2 3"},
    {"[1\t-2]", "2  1 -2"},
    {"1,-2,3,,,", "3  1 -2 3"},
    {"f = [1/2, 2^3, 0.5]; # remark", "3  1 16 1", "1  2"},
    {"1/2 -1/3", "2  3 -2", "1  6"},
    {"100000000000000000000x-1", "2  -1 100000000000000000000"},
    {"x^2-x^2", "0"},
};

/* Each text, then a part of its message. */
static const char *const BAD[][2] = {
    {"x^2+", "column 5: expected a number"},
    {"x^2+*3", "column 5"},
    {"\u03b1\u00b2+?", "column 4"},
    {"(x+1", "expected ')'"},
    {"(x+1]", "expected ')'"},
    {"x+1)", "found ')'"},
    {"x^2 3", "found '3'"},
    {"x^2+y", "'y' is another variable"},
    {"X^2+x", "another variable"},
    {"x^2+t+s", "another variable"},
    {"x^0.5", "not an integer"},
    {"2^x", "not an integer"},
    {"x/0", "division by zero"},
    {"x/(x-x)", "division by zero"},
    {"x^3/2x+1", "unclear"},
    {"x2+1", "exponent or a part of the name"},
    {"1,000x^2+1", "only coefficients"},
    {"1,5;2,5", "commas and semicolons"},
    {"1;-1.200;1", "thousands"},
    {"1,,2", "column 3"},
    {"1 2 - 3", "must touch"},
    {"1 2-3", "a space or a comma"},
    {"[1,2", "closing bracket"},
    {"1.23457E+15,1", "rounded"},
    {"Quintics", "title"},
    {"Table 3: some fields", "title"},
    {"x\xb2+1", "0xB2"},
    {"", "the line ends"},
    {"x^2-i over a^2+1", "as a polynomial in a"},
    {"x^2-sqrt(3) over Q(sqrt(2))", "outside the base"},
    {"x^2-sqrt(1+sqrt(2))", "write f over K"},
    {"x^2-\\sqrt[3]{2}", "write f over K"},
    {"x^2-a over Q(a)", "write f over K"},
    {"x^2-a over i", "second unknown"},
    {"x^2-t*i", "no parameter"},
    {"x^2-Mod(a,a^2+1)-Mod(a,a^2+2)", "two bases"},
    {"x^2-Mod(1,3) over GF(5)", "two bases"},
    {"x^2+1 mod 5 over a^2+1", "two bases"},
    {"x^2+1 mod 6", "must be a prime"},
    {"x^2+1 over GF(5^2)", "must be a prime"},
    {"x^2+1 over F_{5^2}", "finite field"},
    {"x^2+1 mod p", "for a prime p"},
    {"x^2+1 over finite field of degree 2 and characteristic 5", "for a prime p"},
    {"x^2+1 over 5", "is a number"},
    {"x^2-i mod 5", "which residue"},
    {"x^2-a over a^2+t", "one variable"},
    {"x^2-a over a^257-2", "limit of 256"},
    {"x^2-zeta1009", "limit of 256"},
    {"x^2+1 mod 2^1279-1", "limit of 1024"},
    {"x^10001", "limit of 10000"},
    {"x^99999999999", "limit of 10000"},
    {"x^6000*x^6000", "limit of 10000"},
    {"(x+1)^1000000000", "limit of 10000"},
    {"9^9^9^9", "limit of 10000000"},
    {"(9^99999*x+1)^9999", "limit of 16 MB"},
    {"(x+t+1)^9999", "limit of 16 MB"},
    {"1e99999999999999999999x", "limit"},
};

static gal_status parse(gal_reading *reading, const char *text, bool descending, gal_ctx *ctx)
{
    gal_ctx_init(ctx);
    return gal_read(reading, text, descending, ctx);
}

static bool equals(const fmpz_poly_t f, const char *expected)
{
    char *text = fmpz_poly_get_str(f);
    bool same = strcmp(text, expected) == 0;
    flint_free(text);
    return same;
}

static void check_tables(gal_reading *r, gal_ctx *ctx)
{
    for (size_t i = 0; i < sizeof GOOD / sizeof *GOOD; i++)
    {
        CHECK(parse(r, GOOD[i][0], false, ctx) == GAL_OK, "%s: %s", GOOD[i][0], ctx->message);
        CHECK(!r->parameter && equals(r->num, GOOD[i][1]), "%s", GOOD[i][0]);
        CHECK(equals(r->den, GOOD[i][2] ? GOOD[i][2] : "1  1"), "%s", GOOD[i][0]);
    }
    for (size_t i = 0; i < sizeof BAD / sizeof *BAD; i++)
        CHECK(parse(r, BAD[i][0], false, ctx) != GAL_OK && strstr(ctx->message, BAD[i][1]),
              "%s: %s", BAD[i][0], ctx->message);
    CHECK(parse(r, "1,-2,3", true, ctx) == GAL_OK && equals(r->num, "3  3 -2 1"), "descending");
    CHECK(parse(r, "1 -2 3", true, ctx) == GAL_OK && equals(r->num, "3  3 -2 1"), "descending");
}

static void check_parameter(gal_reading *r, gal_ctx *ctx)
{
    static const char *const texts[] = {"y^2 - t*y/2 + 1", "1 - t y/2 + y^2", "[1, -t/2, 1]"};
    for (int i = 0; i < 3; i++)
    {
        CHECK(parse(r, texts[i], false, ctx) == GAL_OK && r->parameter, "%s", texts[i]);
        CHECK(r->num_xt.length == 2 && equals(r->num_xt.coeff, "3  2 0 2") &&
                  equals(r->num_xt.coeff + 1, "2  0 -1"),
              "%s", texts[i]);
        CHECK(r->den_xt.length == 1 && equals(r->den_xt.coeff, "1  2"), "%s", texts[i]);
    }
}

/* Two texts that must read as one polynomial over one base. */
static const char *const SAME[][2] = {
    {"x^2-i", "x^2-a over a^2+1"},
    {"x^2 - 2I", "y^2-2*b over b^2+1"},
    {"[-i, 0, 1]", "[-a,0,1] over [1,0,1]"},
    {"x^2-Mod(b, b^2+1)", "x^2-i over i^2+1"},
    {"[Mod(b,2*b^2+1), 1]", "x+a over a^2+1/2"},
    {"x^2-E(4)", "x^2-sqrt(-1) \\in \\mathbb{Q}(i)[x]"},
    {"x-\\sqrt{2}", "x-a over Q[a]/(a^2-2)"},
    {"x-sqrt(8) over sqrt(2)", "x-2*a over NumberField(a^2-2)"},
    {"x-\u221a2", "x-2*Sqrt[1/2]"},
    {"x-sqrt(6) over Q(sqrt(2), sqrt(3))", "x-(a^2-5)/2 over a^4-10*a^2+1"},
    {"x-sqrt(6) over sqrt(-2), sqrt(-3)", "x+(a^2+5)/2 over a^4+10*a^2+1"},
    {"x-sqrt(5) over CyclotomicField(5)", "x+2*a^3+2*a^2+1 over a^4+a^3+a^2+a+1"},
    {"x-i over zeta8", "x-a^2 over a^4+1"},
    {"x-sqrt(-3) over \\zeta_{3}", "x-2*a-1 over a^2+a+1"},
    {"t^2-zeta(3) over zeta_3", "x^2-a over a^2+a+1"},
    {"x^2-2 over x^2+1", "x^2-2 over QuadraticField(-1)"},
    {"x^2+Mod(2, 5)", "x^2+2 mod 5"},
    {"x^2+2 over GF(5)", "x^2+2 \\in \\mathbb{F}_5[x]"},
    {"x^2+2 over Z/5Z", "x^2+2 \\pmod{5}"},
};

static void check_bases(gal_reading *r, gal_ctx *ctx)
{
    gal_reading other;
    gal_reading_init(&other);
    for (size_t i = 0; i < sizeof SAME / sizeof *SAME; i++)
    {
        CHECK(parse(r, SAME[i][0], false, ctx) == GAL_OK &&
                  parse(&other, SAME[i][1], false, ctx) == GAL_OK,
              "%s: %s", SAME[i][0], ctx->message);
        bool same = r->base != GAL_BASE_RATIONAL && r->base == other.base && !r->parameter &&
                    fmpz_poly_equal(r->field, other.field) &&
                    (r->base != GAL_BASE_FINITE || fmpz_equal(r->prime, other.prime)) &&
                    r->num_xt.length == other.num_xt.length;
        for (slong j = 0; same && j < r->num_xt.length; j++)
            same = fmpz_poly_equal(r->num_xt.coeff + j, other.num_xt.coeff + j);
        CHECK(same, "%s", SAME[i][0]);
    }
    gal_reading_clear(&other);
    static const char *const rational[] = {"i^2+1", "(I^2+1)", "zeta5^2+1", "x^2+sqrt(4)/2"};
    for (size_t i = 0; i < sizeof rational / sizeof *rational; i++)
        CHECK(parse(r, rational[i], false, ctx) == GAL_OK && r->base == GAL_BASE_RATIONAL &&
                  equals(r->num, "3  1 0 1"),
              "%s", rational[i]);
}

static void repeat(gal_text *text, const char *part, int times)
{
    for (int i = 0; i < times; i++)
        gal_text_append(text, part, strlen(part));
}

static void check_long_lines(gal_reading *r, gal_ctx *ctx)
{
    gal_text text = {0};
    repeat(&text, "(", 1000000);
    CHECK(parse(r, text.data, false, ctx) == GAL_ELIMIT, "%s", ctx->message);
    text.length = 0;
    repeat(&text, "(", GAL_MAX_NESTING);
    repeat(&text, "1", 1);
    repeat(&text, ")*x", GAL_MAX_NESTING);
    CHECK(parse(r, text.data, false, ctx) == GAL_OK && r->num->length == GAL_MAX_NESTING + 1,
          "Horner's form: %s", ctx->message);
    text.length = 0;
    repeat(&text, "x^2+", 1000000);
    repeat(&text, "1", 1);
    CHECK(parse(r, text.data, false, ctx) == GAL_OK && equals(r->num, "3  1 0 1000000"), "sum");
    text.length = 0;
    repeat(&text, "1,", GAL_MAX_DEGREE + 1);
    repeat(&text, "1", 1);
    CHECK(parse(r, text.data, false, ctx) == GAL_ELIMIT, "list: %s", ctx->message);
    gal_text_clear(&text);
}

/* FLINT prints the polynomial; in brackets, the text misses the fast path. */
static void check_random(gal_reading *r, gal_ctx *ctx)
{
    flint_rand_t state;
    flint_rand_init(state);
    fmpz_poly_t f;
    fmpz_poly_init(f);
    gal_text text = {0};
    for (int i = 0; i < 2000; i++)
    {
        fmpz_poly_randtest(f, state, 1 + i % 30, 1 + i % 150);
        char *pretty = fmpz_poly_get_str_pretty(f, "x");
        text.length = 0;
        gal_text_printf(&text, i % 2 ? "(%s)" : "%s", pretty);
        CHECK(parse(r, text.data, false, ctx) == GAL_OK && fmpz_poly_equal(r->num, f) &&
                  fmpz_poly_is_one(r->den),
              "%s", text.data);
        flint_free(pretty);
    }
    gal_text_clear(&text);
    fmpz_poly_clear(f);
    flint_rand_clear(state);
}

int main(void)
{
    gal_ctx ctx;
    gal_reading reading;
    gal_reading_init(&reading);
    check_tables(&reading, &ctx);
    check_parameter(&reading, &ctx);
    check_bases(&reading, &ctx);
    check_long_lines(&reading, &ctx);
    check_random(&reading, &ctx);
    gal_reading_clear(&reading);
    flint_cleanup();
    return 0;
}
