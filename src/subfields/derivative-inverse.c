/* derivative-inverse.c: division by f' modulo f. The least denominator of 1 / f' is often far
   shorter than the discriminant, which bounds it, so the inverse is lifted p-adically only until it
   can be recognised. */
#include "subfields/search.h"
#include <flint/fmpq.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* A matrix pays for more than a few rows, unless both the degree and the numbers are large. */
#define FEW_ROWS 8
#define LARGE_DEGREE 100
#define LONG_BITS 1000

#define CACHED_BITS 4000000

/* A fraction is believed if it leaves so many bits of the modulus unused. */
#define SPARE_BITS 24

/* out = a b modulo f, for reduced a and b, by Barrett's method. */
static void multiply_whole(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_poly_t b,
                           const gal_divider *divider)
{
    slong n = fmpz_poly_degree(divider->f);
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    gal_poly_mul(out, a, b);
    fmpz_poly_shift_right(quotient, out, n);
    gal_poly_mul(quotient, quotient, divider->reciprocal);
    fmpz_poly_shift_right(quotient, quotient, n - 2);
    gal_poly_mul(quotient, quotient, divider->f);
    fmpz_poly_sub(out, out, quotient);
    fmpz_poly_clear(quotient);
}

/* The same, with a cut into halves while it is long and b is short. The transforms then fit into
   the cache. */
static void multiply(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_poly_t b,
                     const gal_divider *divider)
{
    slong bits = fmpz_poly_max_bits(a), other = fmpz_poly_max_bits(b);
    bits = FLINT_ABS(bits);
    if (bits * a->length < CACHED_BITS || bits < 8 * FLINT_ABS(other) || gal_stopped(divider->ctx))
    {
        multiply_whole(out, a, b, divider);
        return;
    }
    ulong half = (ulong)bits / 2 / FLINT_BITS * FLINT_BITS;
    fmpz_poly_t high, low;
    fmpz_poly_init(high);
    fmpz_poly_init(low);
    fmpz_poly_scalar_tdiv_2exp(high, a, half);
    fmpz_poly_scalar_mul_2exp(low, high, half);
    fmpz_poly_sub(low, a, low);
    multiply(high, high, b, divider);
    multiply(low, low, b, divider);
    fmpz_poly_scalar_mul_2exp(high, high, half);
    fmpz_poly_add(out, high, low);
    fmpz_poly_clear(high);
    fmpz_poly_clear(low);
}

/* Sets the inverse modulo a prime, which is returned. */
static ulong invert_residue(fmpz_poly_t inverse, const fmpz_poly_t f)
{
    ulong p = UWORD(1) << 59;
    for (bool invertible = false; !invertible;)
    {
        p = n_nextprime(p, 1);
        nmod_poly_t residue, u;
        nmod_poly_init(residue, p);
        nmod_poly_init(u, p);
        fmpz_poly_get_nmod_poly(residue, f);
        nmod_poly_derivative(u, residue);
        invertible = nmod_poly_invmod(u, u, residue);
        fmpz_poly_set_nmod_poly_unsigned(inverse, u);
        nmod_poly_clear(residue);
        nmod_poly_clear(u);
    }
    return p;
}

/* The denominator grows one coefficient at a time. */
bool gal_guess_fraction(fmpz_poly_t numerator, fmpz_t denominator, const fmpz_poly_t residues,
                        const fmpz_t modulus)
{
    fmpz_t residue;
    fmpz_init(residue);
    fmpq_t fraction;
    fmpq_init(fraction);
    fmpz_one(denominator);
    fmpz_poly_zero(numerator);
    ulong most = fmpz_bits(modulus) - SPARE_BITS;
    bool found = true;
    for (slong t = residues->length - 1; t >= 0 && found; t--)
    {
        gal_fmpz_mul(residue, residues->coeffs + t, denominator);
        fmpz_smod(residue, residue, modulus);
        if (fmpz_bits(residue) > most)
        {
            fmpz_mod(residue, residue, modulus);
            found = fmpq_reconstruct_fmpz(fraction, residue, modulus) &&
                    fmpz_bits(fmpq_numref(fraction)) + fmpz_bits(fmpq_denref(fraction)) <= most;
            fmpz_mul(denominator, denominator, fmpq_denref(fraction));
            fmpz_poly_scalar_mul_fmpz(numerator, numerator, fmpq_denref(fraction));
            fmpz_set(residue, fmpq_numref(fraction));
        }
        fmpz_poly_set_coeff_fmpz(numerator, t, residue);
    }
    fmpq_clear(fraction);
    fmpz_clear(residue);
    return found;
}

/* Guesses the inverse, and checks it exactly. */
static bool recognise(gal_divider *divider, const fmpz_poly_t inverse, const fmpz_t modulus,
                      const fmpz_poly_t derivative)
{
    fmpz_poly_t product;
    fmpz_poly_init(product);
    if (gal_guess_fraction(divider->inverse, divider->denominator, inverse, modulus))
        multiply(product, divider->inverse, derivative, divider);
    bool found = product->length == 1 && fmpz_equal(product->coeffs, divider->denominator);
    fmpz_poly_clear(product);
    return found;
}

/* With u f' = 1 - P e exactly, e is short however long P is. Newton's step takes u to u + P u e,
   and P to its square. */
static void invert_derivative(gal_divider *divider)
{
    fmpz_poly_t derivative, inverse, error;
    fmpz_poly_init(derivative);
    fmpz_poly_init(inverse);
    fmpz_poly_init(error);
    fmpz_poly_derivative(derivative, divider->f);
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, invert_residue(inverse, divider->f));
    while (!recognise(divider, inverse, modulus, derivative) && !gal_stopped(divider->ctx))
    {
        multiply(error, inverse, derivative, divider);
        fmpz_poly_neg(error, error);
        if (error->length > 0)
            fmpz_add_ui(error->coeffs, error->coeffs, 1);
        fmpz_poly_scalar_divexact_fmpz(error, error, modulus);
        _fmpz_poly_normalise(error);
        fmpz_poly_scalar_smod_fmpz(error, error, modulus);
        multiply(error, inverse, error, divider);
        fmpz_poly_scalar_mod_fmpz(error, error, modulus);
        for (slong t = 0; t < error->length; t++)
            gal_fmpz_mul(error->coeffs + t, error->coeffs + t, modulus);
        fmpz_poly_add(inverse, inverse, error);
        fmpz_mul(modulus, modulus, modulus);
    }
    fmpz_clear(modulus);
    fmpz_poly_clear(derivative);
    fmpz_poly_clear(inverse);
    fmpz_poly_clear(error);
}

void gal_divider_init(gal_divider *divider, const fmpz_poly_t f, gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    *divider = (gal_divider){.f = f, .ctx = ctx};
    fmpz_poly_init(divider->reciprocal);
    fmpz_poly_init(divider->inverse);
    fmpz_init(divider->denominator);
    fmpz_poly_reverse(divider->inverse, f, n + 1);
    fmpz_poly_inv_series(divider->reciprocal, divider->inverse, n - 1);
    fmpz_poly_reverse(divider->reciprocal, divider->reciprocal, n - 1);
    invert_derivative(divider);
}

void gal_divider_clear(gal_divider *divider)
{
    slong n = fmpz_poly_degree(divider->f);
    if (divider->columns)
        _fmpz_vec_clear(divider->columns, n * n);
    gal_digits_clear(&divider->digits);
    fmpz_poly_clear(divider->reciprocal);
    fmpz_poly_clear(divider->inverse);
    fmpz_clear(divider->denominator);
}

/* Entry t of column j is the coefficient of x^j in x^t / f', times the denominator. */
static void set_columns(gal_divider *divider)
{
    slong n = fmpz_poly_degree(divider->f);
    fmpz *entry = divider->columns = _fmpz_vec_init(n * n);
    for (slong j = 0; j < divider->inverse->length; j++)
        fmpz_set(entry + j * n, divider->inverse->coeffs + j);
    for (slong t = 1; t < n && !gal_stopped(divider->ctx); t++)
        for (slong j = 0; j < n; j++)
        {
            if (j > 0)
                fmpz_set(entry + j * n + t, entry + (j - 1) * n + t - 1);
            fmpz_submul(entry + j * n + t, divider->f->coeffs + j, entry + (n - 1) * n + t - 1);
        }
    slong bits = _fmpz_vec_max_bits(entry, n * n);
    divider->column_bits = FLINT_ABS(bits);
}

void gal_divider_expect(gal_divider *divider, slong rows)
{
    if (!divider->columns && rows > FEW_ROWS &&
        (divider->f->length <= LARGE_DEGREE || fmpz_bits(divider->denominator) < LONG_BITS))
        set_columns(divider);
}

bool gal_divider_streams(const gal_divider *divider, slong bits)
{
    return !divider->columns || gal_digits_suit(bits, divider->column_bits);
}

static void multiply_by_matrix(fmpz *out, const fmpz_mat_t rows, gal_divider *divider)
{
    slong count = fmpz_mat_nrows(rows), n = fmpz_mat_ncols(rows);
    slong bits = fmpz_mat_max_bits(rows);
    if (!gal_divider_streams(divider, FLINT_ABS(bits)))
    {
        gal_fmpz_dots(out, rows->entries, count, divider->columns, n, n);
        return;
    }
    if (!divider->digits.digit)
        gal_digits_init(&divider->digits, divider->columns, n, n);
    for (slong i = 0; i < count; i++)
        gal_digits_product(out + i * n, fmpz_mat_entry(rows, i, 0), &divider->digits);
}

void gal_divide_rows(fmpq_poly_struct *out, const fmpz_mat_t rows, gal_divider *divider)
{
    slong count = fmpz_mat_nrows(rows), n = fmpz_mat_ncols(rows);
    if (gal_stopped(divider->ctx))
        return;
    gal_divider_expect(divider, count);
    fmpz *product = _fmpz_vec_init(count * n);
    if (divider->columns)
        multiply_by_matrix(product, rows, divider);
    fmpz_poly_t row;
    fmpz_poly_init(row);
    for (slong i = 0; i < count && !gal_stopped(divider->ctx); i++)
    {
        fmpq_poly_fit_length(out + i, n);
        if (!divider->columns)
        {
            fmpz_poly_zero(row);
            for (slong t = n - 1; t >= 0; t--)
                fmpz_poly_set_coeff_fmpz(row, t, fmpz_mat_entry(rows, i, t));
            multiply(row, divider->inverse, row, divider);
            _fmpz_vec_swap(product + i * n, row->coeffs, row->length);
        }
        _fmpz_vec_swap(out[i].coeffs, product + i * n, n);
        fmpz_set(out[i].den, divider->denominator);
        _fmpq_poly_set_length(out + i, n);
        fmpq_poly_canonicalise(out + i);
    }
    fmpz_poly_clear(row);
    _fmpz_vec_clear(product, count * n);
}
