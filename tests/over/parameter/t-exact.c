/* t-exact.c: the exact arithmetic over Z[t] that proofs rest on: discriminants, symmetries and
   isomorphisms, each also with false claims. */
#include "io/read/read.h"
#include "over/parameter/series.h"
#include "tests/check.h"

static gal_tpoly read_tpoly(const char *text, gal_ctx *ctx)
{
    gal_reading reading;
    gal_reading_init(&reading);
    CHECK(gal_read(&reading, text, false, ctx) == GAL_OK, "%s: %s", text, ctx->message);
    gal_tpoly f = {0};
    if (reading.parameter)
        gal_tpoly_from_rows(&f, reading.num_xt.coeff, reading.num_xt.length);
    else
        gal_tpoly_from_rows(&f, reading.num, 1);
    gal_reading_clear(&reading);
    return f;
}

/* Sparse, in a power of x, not monic, and with coefficients that t divides. */
static void random_tpoly(gal_tpoly *f, uint64_t *state)
{
    slong step = 1 + gal_random_below(state, 4);
    slong degree = 1 + gal_random_below(state, 7);
    gal_tpoly_reset(f, degree * step + 1);
    for (slong i = 0; i <= degree; i++)
        for (int terms = gal_random_below(state, 3) + (i == degree); terms > 0; terms--)
            fmpz_poly_set_coeff_si(f->coeff + i * step, gal_random_below(state, 6),
                                   2 * gal_random_below(state, 1000) - 999);
}

static void check_discriminants(gal_ctx *ctx)
{
    uint64_t state = 1;
    gal_tpoly f = {0};
    fmpz_poly_struct *poly = gal_polys_new(2);
    fmpz *value = _fmpz_vec_init(3);
    fmpz_setbit(value + 2, 300); /* one value there determines the whole */
    int checked = 0;
    for (int round = 0; round < 300; round++)
    {
        random_tpoly(&f, &state);
        gal_tpoly_at(poly, &f, value + 2);
        if (!fmpz_poly_is_squarefree(poly))
            continue;
        fmpz_poly_discriminant(value, poly);
        gal_tpoly_discriminant(poly + 1, &f, ctx);
        fmpz_poly_evaluate_fmpz(value + 1, poly + 1, value + 2);
        CHECK(fmpz_equal(value, value + 1), "round %d", round);
        checked++;
    }
    CHECK(checked > 150, "%d", checked);
    _fmpz_vec_clear(value, 3);
    gal_polys_free(poly, 2);
    gal_tpoly_clear(&f);
}

/* Sums of the largest products fill slots of one word and of two. */
static void check_series_products(void)
{
    nmod_t mod;
    nmod_init(&mod, 4294967291);
    for (slong length = 1; length < 3000; length = 3 * length + 1)
    {
        mp_limb_t *a = GAL_NEW(mp_limb_t, 2 * length);
        for (slong k = 0; k < length; k++)
            a[k] = mod.n - 1;
        gal_series_mul(a, 2 * length, a, length, a, length, mod);
        for (slong k = 0; k < 2 * length; k++)
            CHECK(a[k] == (ulong)FLINT_MIN(k + 1, 2 * length - 1 - k), "%ld of %ld", k, length);
        flint_free(a);
    }
}

static bool is_symmetry(const char *num, const char *den, const char *text, gal_ctx *ctx)
{
    gal_tpoly all[] = {read_tpoly(num, ctx), read_tpoly(den, ctx), read_tpoly(text, ctx)};
    bool holds = gal_is_symmetry(all, all + 2, ctx);
    for (int i = 0; i < 3; i++)
        gal_tpoly_clear(all + i);
    return holds;
}

static bool is_same_field(const char *first, const char *second, gal_ctx *ctx)
{
    gal_tpoly both[] = {read_tpoly(first, ctx), read_tpoly(second, ctx)};
    bool same = gal_same_function_field(both, both + 1, ctx);
    gal_tpoly_clear(both);
    gal_tpoly_clear(both + 1);
    return same;
}

/* The points of period 3 of x^2 + t. */
#define PERIOD_3 "x^6+x^5+(3*t+1)*x^4+(2*t+1)*x^3+(3*t^2+3*t+1)*x^2+(t+1)^2*x+t^3+2*t^2+t+1"

int main(void)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    check_discriminants(&ctx);
    check_series_products();

    CHECK(is_symmetry("x^2+t", "1", PERIOD_3, &ctx), "the map itself");
    CHECK(!is_symmetry("x^2+2*t-16", "1", PERIOD_3, &ctx), "the map only at t = 16");
    CHECK(!is_symmetry("x^2+t+134217757", "1", PERIOD_3, &ctx), "the map only modulo a prime");
    CHECK(is_symmetry("-1", "x+1", "(t+5)*(x^3-3*x-1)-t^2*(x^2+x)", &ctx), "a cyclic cubic");
    CHECK(!is_symmetry("1", "x+1", "(t+5)*(x^3-3*x-1)-t^2*(x^2+x)", &ctx), "another fraction");

    char text[100];
    CHECK(is_same_field("x^3-t^2*(t+1)^3", "x^3-t", &ctx), "one pure cubic field");
    CHECK(!is_same_field("x^3-2*t", "x^3-t", &ctx), "a twist");
    (void)snprintf(text, sizeof text, "x^3-t-(t-(%ld))^9", gal_specialisation(0));
    CHECK(!is_same_field(text, "x^3-t", &ctx), "the same field only at the first t");
    CHECK(ctx.status == GAL_OK, "%s", ctx.message);
    flint_cleanup();
    return 0;
}
