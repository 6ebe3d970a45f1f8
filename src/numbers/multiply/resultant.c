/* resultant.c: the resultant of polynomials with long coefficients, by the subresultant sequence of
   Collins and Brown. Its divisions are exact, so they are products modulo a power of 2. A new
   coefficient is then one short dot product, of numbers no longer than itself. */
#include "numbers/multiply/multiply.h"
#include <flint/fmpz_vec.h>

/* FLINT is faster below so many bits in all. Above the degree, it is unless a coefficient has so
   many bits for each. */
#define LEAST_BITS 4000
#define ANY_UP_TO 64
#define BITS_A_DEGREE 30

/* Newton's iteration for the inverse of an odd number modulo 2^bits. */
static void invert_odd(fmpz_t out, const fmpz_t a, flint_bitcnt_t bits)
{
    if (bits == 1)
    {
        fmpz_one(out);
        return;
    }
    flint_bitcnt_t half = (bits + 1) / 2;
    invert_odd(out, a, half);
    fmpz_t error;
    fmpz_init(error);
    fmpz_fdiv_r_2exp(error, a, bits);
    gal_fmpz_mul(error, error, out);
    fmpz_fdiv_q_2exp(error, error, half);
    fmpz_fdiv_r_2exp(error, error, bits - half);
    gal_fmpz_mul(error, error, out);
    fmpz_mul_2exp(error, error, half);
    fmpz_sub(out, out, error);
    fmpz_fdiv_r_2exp(out, out, bits);
    fmpz_clear(error);
}

/* Replaces a by its residue in [-2^(bits - 1), 2^(bits - 1)). */
static void centre(fmpz_t a, flint_bitcnt_t bits)
{
    if (fmpz_tstbit(a, bits - 1))
        fmpz_cdiv_r_2exp(a, a, bits);
    else
        fmpz_fdiv_r_2exp(a, a, bits);
}

/* With d the difference of the degrees, sets factor[d + 1] to lc(b)^(d + 1), and the others to the
   negated pseudo-quotient. */
static void pseudo_quotient(fmpz *factor, const fmpz_poly_t a, const fmpz_poly_t b)
{
    slong d = a->length - b->length, last = b->length - 1;
    fmpz_t term;
    fmpz_init(term);
    fmpz_one(factor + d + 1);
    for (slong i = d; i >= 0; i--)
    {
        gal_fmpz_mul(factor + i, factor + d + 1, a->coeffs + last + i);
        for (slong j = i + 1; j <= FLINT_MIN(d, i + last); j++)
        {
            gal_fmpz_mul(term, factor + j, b->coeffs + last + i - j);
            fmpz_add(factor + i, factor + i, term);
        }
        fmpz_neg(factor + i, factor + i);
        for (slong j = i + 1; j <= d + 1; j++)
            gal_fmpz_mul(factor + j, factor + j, b->coeffs + last);
    }
    fmpz_clear(term);
}

/* Replaces a by its pseudo-remainder modulo b, over a number that divides that. */
static void next_remainder(fmpz_poly_t a, const fmpz_poly_t b, const fmpz_t divisor)
{
    slong terms = a->length - b->length + 2, length = b->length - 1;
    fmpz *factor = _fmpz_vec_init(terms + length + 2);
    fmpz *rest = factor + terms, *odd = rest + length, *inverse = odd + 1;
    pseudo_quotient(factor, a, b);
    fmpz *row = GAL_NEW(fmpz, length * terms); /* borrows its entries */
    slong longest = 0;
    for (slong t = 0; t < length; t++)
        for (slong j = 0; j < terms; j++)
        {
            fmpz *entry = row + t * terms + j;
            *entry = j == terms - 1 ? a->coeffs[t] : j <= t ? b->coeffs[t - j] : 0;
            longest = FLINT_MAX(longest, (slong)(fmpz_bits(entry) + fmpz_bits(factor + j)));
        }
    flint_bitcnt_t twos = fmpz_val2(divisor);
    fmpz_fdiv_q_2exp(odd, divisor, twos);
    slong needed = longest + (slong)FLINT_BIT_COUNT(terms) - (slong)fmpz_bits(odd) + 2;
    flint_bitcnt_t bits = (flint_bitcnt_t)FLINT_MAX(needed, 1);
    invert_odd(inverse, odd, bits);
    for (slong j = 0; j < terms; j++)
    {
        centre(factor + j, bits);
        gal_fmpz_mul(factor + j, factor + j, inverse);
        centre(factor + j, bits);
    }
    gal_fmpz_dots(rest, row, length, factor, 1, terms);
    for (slong t = 0; t < length; t++)
    {
        centre(rest + t, bits);
        fmpz_fdiv_q_2exp(a->coeffs + t, rest + t, twos);
    }
    _fmpz_poly_set_length(a, length);
    _fmpz_poly_normalise(a);
    flint_free(row);
    _fmpz_vec_clear(factor, terms + length + 2);
}

/* h = g^d / h^(d - 1). */
static void advance_scale(fmpz_t h, const fmpz_t g, ulong d)
{
    if (d == 0)
        return;
    fmpz_t power;
    fmpz_init(power);
    fmpz_pow_ui(power, g, d);
    fmpz_pow_ui(h, h, d - 1);
    fmpz_divexact(h, power, h);
    fmpz_clear(power);
}

bool gal_resultant_suits(const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f), bits = fmpz_poly_max_bits(f);
    bits = FLINT_ABS(bits);
    return n * bits >= LEAST_BITS && (n <= ANY_UP_TO || bits >= BITS_A_DEGREE * n);
}

void gal_poly_resultant(fmpz_t out, fmpz_poly_t linear, const fmpz_poly_t first,
                        const fmpz_poly_t second)
{
    fmpz_poly_t a, b;
    fmpz_poly_init(a);
    fmpz_poly_init(b);
    fmpz_poly_set(a, first);
    fmpz_poly_set(b, second);
    fmpz *g = _fmpz_vec_init(3), *h = g + 1, *divisor = g + 2;
    fmpz_one(g);
    fmpz_one(h);
    bool negative = false;
    if (linear)
        fmpz_poly_zero(linear);
    while (b->length > 1)
    {
        ulong d = (ulong)(a->length - b->length);
        negative ^= a->length % 2 == 0 && b->length % 2 == 0;
        fmpz_pow_ui(divisor, h, d);
        gal_fmpz_mul(divisor, divisor, g);
        next_remainder(a, b, divisor);
        fmpz_poly_swap(a, b);
        fmpz_set(g, fmpz_poly_lead(a));
        advance_scale(h, g, d);
        if (linear && a->length == 3 && b->length == 2)
            fmpz_poly_set(linear, b);
    }
    if (b->length == 1)
        advance_scale(h, b->coeffs, (ulong)a->length - 1);
    fmpz_mul_si(out, h, negative ? -b->length : b->length);
    _fmpz_vec_clear(g, 3);
    fmpz_poly_clear(a);
    fmpz_poly_clear(b);
}
