/* factors-over.c: the exact check that a polynomial factors over another field. */
#include "numbers/poly/poly.h"

/* The coefficients come from the highest on. */
static void evaluate_at(fmpz_poly_t out, const fmpz_poly_struct *coefficient, slong degree, slong x)
{
    fmpz_poly_zero(out);
    for (slong i = 0; i <= degree; i++)
    {
        fmpz_poly_scalar_mul_si(out, out, x);
        fmpz_poly_add(out, out, coefficient + i);
    }
}

/* Both sides have degree at most n in x, so they agree if they do at n + 1 integers. */
bool gal_factors_over(const fmpz_poly_t f, const fmpz_poly_t modulus, const fmpz_poly_struct *first,
                      int degree, const fmpz_poly_struct *second, gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    fmpz_poly_struct *square = gal_polys_new(3);
    fmpz_poly_struct *left = square + 1;
    fmpz_poly_struct *right = square + 2;
    fmpz_poly_derivative(square, modulus);
    gal_poly_mul(square, square, square);
    fmpz_t value;
    fmpz_init(value);
    gal_multiples multiples = {.modulus = modulus};
    bool holds = modulus->length > 1;
    for (fmpz x = -n / 2; x <= n - n / 2 && holds; x++)
    {
        evaluate_at(left, first, degree, x);
        evaluate_at(right, second, n - degree, x);
        gal_poly_mul(left, left, right);
        fmpz_poly_evaluate_fmpz(value, f, &x);
        fmpz_mul(value, value, fmpz_poly_lead(f));
        fmpz_neg(value, value);
        gal_poly_add_scaled(left, square, value);
        holds = !gal_stopped(ctx) && gal_is_multiple(left, &multiples);
    }
    gal_multiples_clear(&multiples);
    fmpz_clear(value);
    gal_polys_free(square, 3);
    return holds;
}
