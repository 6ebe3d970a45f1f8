/* parity.c: whether the discriminant is a square. */
#include <math.h>

#include "numbers/poly/poly.h"
#include <flint/fmpq_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#define NS_A_TERM 2

/* Above this degree a polynomial is tested for a centre, first modulo this prime. */
#define CENTRED_ABOVE 16
#define CENTRE_PRIME UWORD(2147483647)

/* Subresultants by the transform take so long for each bit and each of n^2 (n + 12) terms. */
#define NS_A_LONG_TERM 0.3

/* Whether the discriminant is a non-residue modulo one of a few large primes. */
static bool has_odd_witness(const fmpz_poly_t f)
{
    bool odd = false;
    ulong p = UWORD(1) << 24;
    for (int tries = 0; tries < 24 && !odd; tries++)
    {
        p = n_nextprime(p, 1);
        nmod_poly_t residue;
        nmod_poly_init(residue, p);
        fmpz_poly_get_nmod_poly(residue, f);
        odd = n_jacobi((slong)nmod_poly_discriminant(residue), p) < 0;
        nmod_poly_clear(residue);
    }
    return odd;
}

/* An upper bound for the bits of the resultant with f': by Hadamard's inequality on the Vandermonde
   matrix, the differences of the roots multiply to at most n^(n/2) B^(n (n - 1) / 2), or to at most
   n^(n/2) M^(n - 1), where the Mahler measure M is at most the 2-norm of f. */
static slong discriminant_bits(const fmpz_poly_t f)
{
    double n = (double)fmpz_poly_degree(f);
    double norm = (double)FLINT_ABS(fmpz_poly_max_bits(f)) + log2(n + 1) / 2;
    if (!fmpz_is_one(fmpz_poly_lead(f)))
        return (slong)(n * log2(n) + (2 * n - 1) * norm) + 2;
    return (slong)(n * log2(n) + (n - 1) * fmin(n * gal_root_bits(f), 2 * norm)) + 2;
}

/* The discriminant is (-1)^(n (n - 1) / 2) times the resultant of f and f', over the leading
   coefficient. */
static void discriminant(fmpz_t out, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    fmpz_poly_t derivative;
    fmpz_poly_init(derivative);
    fmpz_poly_derivative(derivative, f);
    if (gal_resultant_suits(f))
        gal_poly_resultant(out, NULL, f, derivative);
    else if (n <= 16 || (n <= 32 && FLINT_ABS(fmpz_poly_max_bits(f)) < 1000))
        fmpz_poly_resultant_euclidean(out, f, derivative);
    else
    {
        const fmpz one = 1;
        fmpz_t content;
        fmpz_init(content);
        fmpz_poly_content(content, derivative);
        fmpz_poly_primitive_part(derivative, derivative);
        fmpz_poly_resultant_modular_div(out, f, derivative, &one, discriminant_bits(f) + 2);
        fmpz_pow_ui(content, content, (ulong)n);
        fmpz_mul(out, out, content);
        fmpz_clear(content);
    }
    fmpz_divexact(out, out, fmpz_poly_lead(f));
    if (n % 4 >= 2)
        fmpz_neg(out, out);
    fmpz_poly_clear(derivative);
}

static bool has_even_exponents(const fmpz_poly_t f)
{
    slong i = 1;
    while (i < f->length && fmpz_is_zero(f->coeffs + i))
        i += 2;
    return i >= f->length;
}

static bool is_reciprocal(const fmpz_poly_t f)
{
    slong i = 0;
    while (2 * i < f->length && fmpz_equal(f->coeffs + i, f->coeffs + f->length - 1 - i))
        i++;
    return f->length % 2 == 1 && 2 * i > f->length;
}

/* Whether f seems to be even about the mean of its roots, as an iterate of a quadratic is. */
static bool looks_centred(const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    if (n <= CENTRED_ABOVE || n % 2 == 1)
        return false;
    nmod_poly_t residue;
    nmod_poly_init(residue, CENTRE_PRIME);
    fmpz_poly_get_nmod_poly(residue, f);
    bool centred = residue->length == f->length;
    if (centred)
    {
        nmod_t mod = residue->mod;
        ulong mean = nmod_div(nmod_neg(residue->coeffs[n - 1], mod),
                              nmod_mul(residue->coeffs[n], (ulong)n, mod), mod);
        centred = nmod_poly_evaluate_nmod(residue, nmod_add(mean, 1, mod)) ==
                  nmod_poly_evaluate_nmod(residue, nmod_sub(mean, 1, mod));
    }
    nmod_poly_clear(residue);
    return centred;
}

/* The primitive polynomial of the roots of f less their mean. */
static void centre(fmpz_poly_t out, const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    fmpq_poly_t shifted, line;
    fmpq_poly_init(shifted);
    fmpq_poly_init(line);
    fmpq_poly_set_fmpz(line, f->coeffs + n - 1);
    fmpq_poly_scalar_div_fmpz(line, line, f->coeffs + n);
    fmpq_poly_scalar_div_si(line, line, -n);
    fmpq_poly_set_coeff_si(line, 1, 1);
    fmpq_poly_set_fmpz_poly(shifted, f);
    fmpq_poly_compose(shifted, shifted, line);
    fmpq_poly_get_numerator(out, shifted);
    fmpz_poly_primitive_part(out, out);
    fmpq_poly_clear(shifted);
    fmpq_poly_clear(line);
}

static bool has_symmetry(const fmpz_poly_t f)
{
    return has_even_exponents(f) || is_reciprocal(f) || looks_centred(f);
}

/* Clenshaw's recurrence, for the polynomials that give x^k + x^-k from y = x + 1/x. */
bool gal_halve_degree(fmpz_poly_t g, const fmpz_poly_t f)
{
    slong m = f->length / 2;
    fmpz_poly_zero(g);
    if (has_even_exponents(f))
    {
        for (slong i = m; i >= 0; i--)
            fmpz_poly_set_coeff_fmpz(g, i, f->coeffs + 2 * i);
        return true;
    }
    if (!is_reciprocal(f))
        return false;
    fmpz_poly_t later;
    fmpz_poly_t next;
    fmpz_poly_init(later);
    fmpz_poly_init(next);
    for (slong k = m; k >= 0; k--)
    {
        fmpz_poly_shift_left(next, g, 1);
        fmpz_poly_set_coeff_fmpz(next, 0, f->coeffs + m + k);
        fmpz_poly_sub(next, next, later);
        if (k == 0)
            fmpz_poly_sub(next, next, later);
        fmpz_poly_swap(later, g);
        fmpz_poly_swap(g, next);
    }
    fmpz_poly_clear(next);
    fmpz_poly_clear(later);
    return true;
}

/* For g of degree m, the discriminant of g(x^2) is (-4)^m g(0) lead(g) disc(g)^2, and that of
   f = x^m g(x + 1/x) is (-1)^m f(1) f(-1) disc(g)^2. A shift of the roots keeps it. */
void gal_discriminant_class(fmpz_t out, const fmpz_poly_t f)
{
    fmpz_poly_t centred;
    fmpz_poly_init(centred);
    if (looks_centred(f))
        centre(centred, f);
    if (centred->length > 0 && has_even_exponents(centred))
        f = centred;
    if (f->length <= 2)
        fmpz_one(out);
    else if (has_even_exponents(f))
    {
        fmpz_mul_si(out, f->coeffs, f->length % 4 == 1 ? 1 : -1);
        fmpz_mul(out, out, fmpz_poly_lead(f));
    }
    else if (is_reciprocal(f))
    {
        fmpz *value = _fmpz_vec_init(2);
        for (slong i = 0; i < f->length; i++)
            fmpz_add(value + i % 2, value + i % 2, f->coeffs + i);
        fmpz_mul(out, value, value);
        fmpz_submul(out, value + 1, value + 1);
        fmpz_mul_si(out, out, f->length % 4 == 1 ? 1 : -1);
        _fmpz_vec_clear(value, 2);
    }
    else
        discriminant(out, f);
    fmpz_poly_clear(centred);
}

/* By the transform, or modulo each of as many word primes as its length asks for. */
double gal_discriminant_nanoseconds(const fmpz_poly_t f)
{
    double n = (double)f->length;
    double words = (double)FLINT_ABS(fmpz_poly_max_bits(f)) / FLINT_BITS + 0.1;
    if (has_symmetry(f))
        return 0;
    return gal_resultant_suits(f) ? NS_A_LONG_TERM * FLINT_BITS * words * n * n * (n + 12)
                                  : 2 * n * words * n * (NS_A_TERM * n + words);
}

bool gal_inspection_is_even(const gal_inspection *inspection)
{
    const fmpz_poly_struct *f = inspection->f;
    if (inspection->odd || inspection->n == 1)
        return !inspection->odd;
    bool halves = has_symmetry(f);
    /* After many even cycle types the search for an odd one is unlikely to pay. */
    slong bits = inspection->n * (FLINT_ABS(fmpz_poly_max_bits(f)) + 4);
    if (!halves && bits > (inspection->count < 12 ? 1000 : 20000) && has_odd_witness(f))
        return false;
    fmpz_t value;
    fmpz_init(value);
    gal_discriminant_class(value, inspection->shorter && !halves ? inspection->shorter : f);
    bool even = fmpz_is_square(value);
    fmpz_clear(value);
    return even;
}
