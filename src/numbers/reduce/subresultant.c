/* subresultant.c: the discriminant and the first subresultant, from one run of Euclid's algorithm
   over Z, or modulo each of many primes. */
#include <math.h>

#include "numbers/multiply/multiply.h"
#include "numbers/reduce/steps.h"
#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>

/* The sequence over Z cannot be stopped. This is about a third of a second. */
#define MOST_UNPOLLED 1e9

/* For A, B and R = A mod B of the degrees a, b > j and r >= j (formally, if need be), the j-th
   subresultants obey S(A, B) = (-1)^((a - j) (b - j)) lc(B)^(a - r) S(B, R). This is that factor.
 */
static mp_limb_t step_factor(slong j, slong a, const nmod_poly_t b, slong r)
{
    mp_limb_t factor = nmod_pow_ui(*nmod_poly_lead(b), (ulong)(a - FLINT_MAX(r, j)), b->mod);
    return (a - j) * (nmod_poly_degree(b) - j) % 2 ? nmod_neg(factor, b->mod) : factor;
}

/* And if B has the formal degree j, then S(A, B) = lc(B)^(a - j - 1) B. */
static void last_step(mp_limb_t *out, slong stride, slong j, mp_limb_t factor, slong a,
                      const nmod_poly_t b)
{
    mp_limb_t lead = nmod_poly_get_coeff_ui(b, j);
    factor = nmod_mul(factor, nmod_pow_ui(lead, (ulong)(a - j - 1), b->mod), b->mod);
    for (slong i = 0; i <= j; i++)
        out[i * stride] = nmod_mul(factor, nmod_poly_get_coeff_ui(b, i), b->mod);
}

static void subresultants_modulo(mp_limb_t *out, slong stride, const fmpz_poly_t f, mp_limb_t p)
{
    nmod_poly_t a, b, r;
    nmod_poly_init(a, p);
    nmod_poly_init(b, p);
    nmod_poly_init(r, p);
    for (slong i = f->length - 1; i >= 0; i--)
        nmod_poly_set_coeff_ui(a, i, fmpz_fdiv_ui(f->coeffs + i, p));
    nmod_poly_derivative(b, a);
    mp_limb_t factor[2] = {1, 1};
    for (slong j = 1; j >= 0; j--)
    {
        while (nmod_poly_degree(b) > j)
        {
            nmod_poly_rem(r, a, b);
            for (slong i = 0; i <= j; i++)
                factor[i] = nmod_mul(
                    factor[i], step_factor(i, nmod_poly_degree(a), b, nmod_poly_degree(r)), a->mod);
            nmod_poly_swap(a, b);
            nmod_poly_swap(b, r);
        }
        last_step(out + j * stride, stride, j, factor[j], nmod_poly_degree(a), b);
    }
    nmod_poly_clear(a);
    nmod_poly_clear(b);
    nmod_poly_clear(r);
}

/* Returns false if the sequence skips a degree that is needed. */
static bool over_integers(fmpz *out, const fmpz_poly_t f)
{
    fmpz_poly_t derivative, linear;
    fmpz_poly_init(derivative);
    fmpz_poly_init(linear);
    fmpz_poly_derivative(derivative, f);
    gal_poly_resultant(out, linear, f, derivative);
    bool found = linear->length > 0;
    _fmpz_vec_swap(out + 1, linear->coeffs, linear->length);
    fmpz_poly_clear(derivative);
    fmpz_poly_clear(linear);
    return found;
}

static void modulo_primes(fmpz *out, const fmpz_poly_t f, gal_ctx *ctx)
{
    /* Hadamard's bound. */
    double n = (double)fmpz_poly_degree(f);
    fmpz_poly_2norm(out, f);
    double bits = (2 * n - 1) * (double)fmpz_bits(out) + n * log2(n) + 2;
    slong count;
    mp_limb_t *prime = gal_word_primes(&count, bits, fmpz_poly_lead(f));
    mp_limb_t *residue = GAL_NEW(mp_limb_t, 3 * count);
    for (slong k = 0; k < count && (k % 16 != 0 || !gal_stopped(ctx)); k++)
        subresultants_modulo(residue + k, count, f, prime[k]);
    gal_combine_residues(out, 3, residue, prime, count, ctx);
    flint_free(residue);
    flint_free(prime);
}

void gal_subresultants(fmpz *out, const fmpz_poly_t f, gal_ctx *ctx)
{
    double n = (double)f->length, bits = FLINT_BITS * (double)fmpz_poly_max_limbs(f);
    if (!gal_resultant_suits(f) || n * n * n * bits > MOST_UNPOLLED || !over_integers(out, f))
        modulo_primes(out, f, ctx);
    fmpz_tdiv_q(out, out, fmpz_poly_lead(f));
    fmpz_abs(out, out);
}
