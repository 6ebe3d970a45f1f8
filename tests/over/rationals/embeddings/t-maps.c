/* t-maps.c: each of the three ways to the roots of g in the field of f finds all of them, and a map
   that is no root is refused. */
#include "io/read/read.h"
#include "over/rationals/embeddings/maps.h"
#include "tests/check.h"

static const struct
{
    const char *g, *f;
    int count;
} CASES[] = {
    {"x^5-2", "x^5-2", 1},
    {"x^3-4", "x^3-2", 1},
    {"x^3-3", "x^3-2", 0},
    {"x^3-2", "x^6+108", 3},
    {"x^6+108", "x^6+108", 6},
    {"x^2-8*x+8", "x^4+8*x^3+24*x^2+32*x+32", 2},
    {"x^8-2", "x^8-2", 2},
    {"x^8-12*x^6+36*x^4-36*x^2+9", "x^8-12*x^6+36*x^4-36*x^2+9", 8},
    {"x^4-2", "x^8+28*x^4+2500", 4},
    /* Pairs of fields with the same cycle types at all primes. */
    {"x^7+14*x^4-42*x^2-21*x+9", "x^7-7*x+3", 0},
    {"x^8-48", "x^8-3", 0},
};

#define PRIME 1009

static void read_polynomial(fmpz_poly_t out, const char *text, gal_ctx *ctx)
{
    gal_reading reading;
    gal_reading_init(&reading);
    CHECK(gal_read(&reading, text, false, ctx) == GAL_OK, "%s", text);
    fmpz_poly_init(out);
    fmpz_poly_set(out, reading.num);
    gal_reading_clear(&reading);
}

/* Frobenius commutes with itself, but is an automorphism only if it is central. */
static void check_refusal(const fmpz_poly_t f, gal_ctx *ctx)
{
    gal_maps s;
    gal_maps_init(&s, f, f, ctx);
    CHECK(gal_maps_start(&s, 11) && s.roots.d == 5, "%s", "x^5-2 is irreducible modulo 11");
    CHECK(!gal_maps_offer(&s, s.roots.frobenius) && s.found.count == 1, "%s", "x^5-2");
    gal_maps_clear(&s);
}

int main(void)
{
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
    {
        const char *name = CASES[i].g;
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        fmpz_poly_t g, f;
        read_polynomial(g, name, &ctx);
        read_polynomial(f, CASES[i].f, &ctx);
        gal_maps s;
        gal_maps_init(&s, g, f, &ctx);
        if (i == 0)
            check_refusal(f, &ctx);
        CHECK(gal_maps_start(&s, PRIME), "%s", name);
        CHECK(gal_maps_by_search(&s, 1e7) && s.found.count == CASES[i].count, "search: %s", name);
        CHECK(gal_maps_by_group(&s) && s.found.count == CASES[i].count, "group: %s", name);
        CHECK(gal_maps_start(&s, PRIME) && gal_maps_by_norm(&s) && s.found.count == CASES[i].count,
              "norm: %s", name);
        CHECK(gal_maps_start(&s, PRIME) && !gal_maps_by_search(&s, 0), "no steps: %s", name);
        gal_maps_clear(&s);
        gal_embeddings list;
        CHECK(gal_find_embeddings(&list, g, f, &ctx) == GAL_OK && list.count == CASES[i].count,
              "%s", name);
        gal_embeddings_clear(&list);
        fmpz_poly_clear(g);
        fmpz_poly_clear(f);
    }
    flint_cleanup();
    return 0;
}
