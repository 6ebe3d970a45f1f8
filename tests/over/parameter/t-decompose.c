/* t-decompose.c: decompositions of random compositions, and of functions with many of them. */
#include "base/base.h"
#include "galois.h"
#include "tests/check.h"

static void random_function(gal_text *text, const char *x, int degree, bool fraction,
                            uint64_t *state)
{
    for (int part = 0; part <= fraction; part++)
    {
        gal_write(text, part ? "/(0" : "(0");
        for (int i = 0; i <= degree; i++)
            gal_text_printf(text, "+%d*(%s)^%d", 1 + gal_random_below(state, 1000000), x, i);
        gal_write(text, ")");
    }
}

static long count_of(galois_context *c, const char *f)
{
    CHECK(galois_decompose(c, f) == GALOIS_OK, "%s: %s", f, galois_error(c));
    long count = 0;
    for (const galois_value *v = galois_first(galois_get(galois_result(c), "decompositions")); v;
         v = galois_next(v))
        count++;
    return count;
}

/* A generic composition of k functions has k - 1 decompositions, and none once it is disturbed. */
static void check_random(galois_context *c)
{
    uint64_t state = 7;
    for (int round = 0; round < 24; round++)
    {
        gal_text f = {0};
        gal_write(&f, "x");
        int parts = 2 + round % 3 / 2;
        for (int i = 0; i < parts; i++)
        {
            gal_text next = {0};
            random_function(&next, f.data, 2 + gal_random_below(&state, 3),
                            gal_random_below(&state, 2), &state);
            gal_text_clear(&f);
            f = next;
        }
        CHECK(count_of(c, f.data) == parts - 1, "%s", f.data);
        gal_write(&f, "+1/(x-12345)^2");
        CHECK(count_of(c, f.data) == 0, "%s", f.data);
        gal_text_clear(&f);
    }
}

int main(void)
{
    static const struct
    {
        const char *f;
        long count;
    } rows[] = {{"x^720", 28},
                {"((x+3)/(2*x-5))^24", 6},
                /* x^k and x^k + 1/x^k for the divisors k of 12, and x^k - 1/x^k for those of 6. */
                {"x^12+1/x^12", 14},
                /* Decomposable modulo the first prime of the search, and of the lifting. */
                {"(x^4+134217757*x^3+1)/x^2", 0},
                {"x^4+x^2+2305843009213693967*x", 0},
                {"x^6+x^3+x", 0},
                /* The fibre through 2 is that of a function of x^2. */
                {"(x^2-4)*(x^2-9)/(x^3+x+1)", 0},
                /* The first fibres are ramified, or hold poles. */
                {"(x^2-4)^2/(x^2-9)", 1}};
    galois_context *c = galois_context_new();
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        CHECK(count_of(c, rows[i].f) == rows[i].count, "%s: %s", rows[i].f, galois_output(c));
    check_random(c);
    galois_context_free(c);
    galois_thread_cleanup();
    return 0;
}
