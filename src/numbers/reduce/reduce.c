/* reduce.c: a short defining polynomial: that of a short element of a large order. */
#include <math.h>

#include "numbers/reduce/steps.h"
#include <flint/fmpz_vec.h>

/* The terms of the cost, for the degree n and coefficients of b bits: feeding n b bits to a lattice
   (n^3 b), products of long integers (n^2 b^2), and the work on short matrices (n^3). They were
   fitted, to within a factor of about 2, for degrees 14 to 120 and 30 to 10,000 bits. The
   products become about linear where the transform takes over. */
#define FEED_NS 3.3
#define LONG_PRODUCT_NS 0.024
#define LINEAR_ABOVE 3000
#define MATRIX_NS 650.0

static bool is_smaller(const fmpz_poly_t a, const fmpz_poly_t b)
{
    fmpz *norm = _fmpz_vec_init(2);
    _fmpz_vec_dot(norm, a->coeffs, a->coeffs, a->length);
    _fmpz_vec_dot(norm + 1, b->coeffs, b->coeffs, b->length);
    bool smaller = fmpz_cmp(norm, norm + 1) < 0;
    _fmpz_vec_clear(norm, 2);
    return smaller;
}

/* Sets the numerator of a short element, and a bound for its conjugates. */
static bool suggest(fmpz_poly_t numerator, double *root_bits, const gal_order *order, gal_ctx *ctx)
{
    slong n = order->n;
    gal_minkowski space;
    fmpz *image = _fmpz_vec_init(n);
    bool found = gal_minkowski_init(&space, order, ctx) && gal_choose_generator(image, &space, ctx);
    if (found)
    {
        gal_minkowski_numerator(numerator, image, &space);
        *root_bits = (double)(FLINT_ABS(_fmpz_vec_max_bits(image, n)) - space.point) + 0.5;
    }
    _fmpz_vec_clear(image, n);
    gal_minkowski_clear(&space);
    return found;
}

/* Of h and -h, takes the one for which the first coefficient that differs is negative. */
static void choose_sign(fmpz_poly_t g, fmpz_poly_t numerator)
{
    slong first = g->length - 2;
    while (first >= 0 && fmpz_is_zero(g->coeffs + first))
        first -= 2;
    if (first < 0 || fmpz_sgn(g->coeffs + first) < 0)
        return;
    for (slong i = first; i >= 0; i -= 2)
        fmpz_neg(g->coeffs + i, g->coeffs + i);
    fmpz_poly_neg(numerator, numerator);
}

bool gal_reduce_with_divisors(fmpz_poly_t g, fmpz_poly_t numerator, const fmpz_poly_t f,
                              gal_divisors hints, gal_reduce_mode mode, gal_ctx *ctx)
{
    if (fmpz_poly_degree(f) < 2)
        return false;
    /* The short elements of an order have norms near the square root of its discriminant. */
    double most_bits =
        mode == GAL_REDUCE_ALWAYS ? HUGE_VAL : 2 * (double)FLINT_ABS(fmpz_poly_max_bits(f));
    gal_order order;
    fmpz_poly_t small, element;
    fmpz_poly_init(small);
    fmpz_poly_init(element);
    double root_bits = 0;
    bool found = gal_order_init(&order, f, hints, most_bits, ctx) &&
                 suggest(element, &root_bits, &order, ctx) &&
                 gal_generator_polynomial(small, element, f, root_bits, ctx) &&
                 is_smaller(small, f);
    gal_order_clear(&order);
    if (found)
    {
        choose_sign(small, element);
        fmpz_poly_swap(g, small);
        fmpz_poly_swap(numerator, element);
    }
    fmpz_poly_clear(small);
    fmpz_poly_clear(element);
    return found;
}

bool gal_reduce_polynomial(fmpz_poly_t g, fmpz_poly_t numerator, const fmpz_poly_t f,
                           gal_reduce_mode mode, gal_ctx *ctx)
{
    return gal_reduce_with_divisors(g, numerator, f, (gal_divisors){0}, mode, ctx);
}

double gal_reduce_cost(const fmpz_poly_t f)
{
    double n = (double)fmpz_poly_degree(f), bits = (double)FLINT_ABS(fmpz_poly_max_bits(f));
    return n * n *
           (FEED_NS * n * bits + LONG_PRODUCT_NS * bits * fmin(bits, LINEAR_ABOVE) + MATRIX_NS * n);
}
