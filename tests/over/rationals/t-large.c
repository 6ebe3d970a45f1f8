/* t-large.c: groups with many small blocks, which need a trellis, the orbits on arcs, or a
   witness in a kernel. */
#include "tests/over/rationals/samples.h"
#include <flint/fmpz_vec.h>

/* The order is factor m! k^e. */
static void expect_order(const fmpz_poly_t f, ulong factor, ulong m, ulong k, ulong e)
{
    fmpz *order = _fmpz_vec_init(2);
    fmpz_set_ui(order + 1, k);
    fmpz_pow_ui(order + 1, order + 1, e);
    fmpz_fac_ui(order, m);
    fmpz_mul(order, order, order + 1);
    fmpz_mul_ui(order, order, factor);
    char *digits = fmpz_get_str(NULL, 10, order);
    gal_ctx ctx;
    gal_answer answer;
    gal_ctx_init(&ctx);
    expect_group(&answer, f, &(sample){0, digits, digits}, &ctx);
    gal_answer_clear(&answer);
    flint_free(digits);
    _fmpz_vec_clear(order, 2);
}

static void iterate(fmpz_poly_t f, const char *map, int times)
{
    fmpz_poly_t g;
    fmpz_poly_init(g);
    read_polynomial(g, map);
    read_polynomial(f, "x");
    for (int i = 0; i < times; i++)
        fmpz_poly_compose(f, g, f);
    fmpz_poly_clear(g);
}

/* The points of a period, without those whose period divides a smaller one. */
static void dynatomic(fmpz_poly_t f, const char *map, int period, int smaller)
{
    fmpz_poly_struct *g = gal_polys_new(2);
    read_polynomial(g, "x");
    iterate(f, map, period);
    iterate(g + 1, map, smaller);
    fmpz_poly_sub(f, f, g);
    fmpz_poly_sub(g + 1, g + 1, g);
    fmpz_poly_div(f, f, g + 1);
    gal_polys_free(g, 2);
}

int main(void)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);

    /* By Kummer theory. The roots of y^m - y - 1 have the group S_m, and one relation: their
       product is -1. That is a ninth power, but its fourth root is not in Q(i). */
    read_polynomial(f, "x^80-x^4-1");
    expect_order(f, 4, 20, 4, 19);
    read_polynomial(f, "x^108-x^9-1");
    expect_order(f, 6, 12, 9, 11);

    /* The wreath products of the period (Bousch). */
    dynatomic(f, "x^3+x+1", 4, 2);
    expect_order(f, 1, 18, 4, 18);
    dynatomic(f, "x^2+1", 7, 1);
    expect_order(f, 1, 18, 7, 18);

    /* In the iterated wreath product the signs of sibling blocks are independent. No witness may
       say so where a cube root of unity ties them together. */
    iterate(f, "x^3+x+1", 4);
    expect_order(f, 1, 1, 6, 40);
    iterate(f, "x^3+2", 4);
    expect_order(f, 2, 1, 3, 40);
    fmpz_poly_clear(f);
    flint_cleanup();
    return 0;
}
