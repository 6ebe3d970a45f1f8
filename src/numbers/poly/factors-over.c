/* factors-over.c: the exact check that a polynomial factors over another field. */
#include "numbers/poly/poly.h"

fmpz_poly_struct *gal_polys_new(int count)
{
    fmpz_poly_struct *polys = GAL_NEW(fmpz_poly_struct, count);
    for (int i = 0; i < count; i++)
        fmpz_poly_init(polys + i);
    return polys;
}

void gal_polys_free(fmpz_poly_struct *polys, int count)
{
    for (int i = 0; i < count; i++)
        fmpz_poly_clear(polys + i);
    flint_free(polys);
}

static flint_bitcnt_t length_of(const fmpz_poly_t f)
{
    return (flint_bitcnt_t)FLINT_ABS(fmpz_poly_max_bits(f));
}

/* The value of a modulus at 2^bits. */
typedef struct
{
    flint_bitcnt_t bits; /* 0 before the first use */
    gal_divisor value;
} packed_modulus;

/* By one division of integers, the values at 2^bits. A polynomial with coefficients below half of
   that is known from its value, so a quotient that is small enough is that of the polynomials. */
static bool is_multiple(const fmpz_poly_t a, const fmpz_poly_t modulus, packed_modulus *packed)
{
    flint_bitcnt_t terms = FLINT_BIT_COUNT(modulus->length);
    flint_bitcnt_t bits = FLINT_MAX(length_of(a), length_of(modulus)) + 2 * terms + FLINT_BITS;
    fmpz *value = _fmpz_vec_init(2);
    if (packed->bits < bits)
    {
        packed->bits = bits + FLINT_BITS;
        fmpz_poly_bit_pack(value, modulus, packed->bits);
        fmpz_abs(value, value);
        gal_divisor_clear(&packed->value);
        gal_divisor_init(&packed->value, value, modulus->length * (slong)packed->bits / 64 + 1);
    }
    bits = packed->bits;
    fmpz_poly_bit_pack(value, a, bits);
    gal_fmpz_divide(value, value + 1, value, &packed->value);
    bool multiple = fmpz_is_zero(value + 1);
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    fmpz_poly_bit_unpack(quotient, value, bits);
    if (multiple && length_of(quotient) + length_of(modulus) + terms + 1 >= bits)
        multiple = fmpz_poly_divides(quotient, a, modulus);
    fmpz_poly_clear(quotient);
    _fmpz_vec_clear(value, 2);
    return multiple;
}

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
    packed_modulus packed = {0};
    bool holds = modulus->length > 1;
    for (fmpz x = -n / 2; x <= n - n / 2 && holds; x++)
    {
        evaluate_at(left, first, degree, x);
        evaluate_at(right, second, n - degree, x);
        gal_poly_mul(left, left, right);
        fmpz_poly_evaluate_fmpz(value, f, &x);
        fmpz_mul(value, value, fmpz_poly_lead(f));
        fmpz_poly_scalar_submul_fmpz(left, square, value);
        holds = !gal_stopped(ctx) && is_multiple(left, modulus, &packed);
    }
    gal_divisor_clear(&packed.value);
    fmpz_clear(value);
    gal_polys_free(square, 3);
    return holds;
}
