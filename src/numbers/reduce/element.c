/* element.c: the exact characteristic polynomial of h = N(a) / f'(a).

   If h is integral, every power is N_k(a) / f'(a) with a short integer polynomial N_k. These are
   guessed modulo primes. That f divides N_k N - N_(k+1) f' then proves them, one from the other.
   By Euler's formula the trace of h^k is the coefficient of x^(n-1) in N_k over that of x^n in f,
   and Newton's identities turn the traces into the polynomial. */
#include <math.h>

#include "numbers/multiply/multiply.h"
#include "numbers/reduce/steps.h"
#include <flint/fmpz_vec.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#define PRIME_BITS (FLINT_BITS - 4)

mp_limb_t *gal_word_primes(slong *count, double bits, const fmpz_t avoided)
{
    *count = (slong)(bits / PRIME_BITS) + 1;
    mp_limb_t *prime = GAL_NEW(mp_limb_t, *count);
    mp_limb_t p = UWORD(1) << PRIME_BITS;
    for (slong k = 0; k < *count;)
    {
        p = n_nextprime(p, 1);
        if (fmpz_fdiv_ui(avoided, p) != 0)
            prime[k++] = p;
    }
    return prime;
}

void gal_combine_residues(fmpz *out, slong length, const mp_limb_t *residue, const mp_limb_t *prime,
                          slong count, gal_ctx *ctx)
{
    if (gal_stopped(ctx))
        return;
    fmpz_comb_t comb;
    fmpz_comb_temp_t room;
    fmpz_comb_init(comb, prime, count);
    fmpz_comb_temp_init(room, comb);
    for (slong i = 0; i < length && (i % 64 != 1 || !gal_stopped(ctx)); i++)
        fmpz_multi_CRT_ui(out + i, residue + i * count, comb, room, 1);
    fmpz_comb_temp_clear(room);
    fmpz_comb_clear(comb);
}

/* Writes the coefficients of N_1, ..., N_n modulo p, `stride` apart. Returns false if f is not
   squarefree there. */
static bool powers_modulo(mp_limb_t *out, slong stride, const fmpz_poly_t numerator,
                          const fmpz_poly_t f, mp_limb_t p)
{
    slong n = fmpz_poly_degree(f);
    nmod_poly_t modulus, inverse, h, power;
    nmod_poly_init(modulus, p);
    nmod_poly_init(inverse, p);
    nmod_poly_init(h, p);
    nmod_poly_init(power, p);
    fmpz_poly_get_nmod_poly(modulus, f);
    nmod_poly_derivative(power, modulus);
    bool unit = nmod_poly_invmod(h, power, modulus) != 0;
    nmod_poly_reverse(inverse, modulus, n + 1);
    nmod_poly_inv_series(inverse, inverse, n + 1);
    fmpz_poly_get_nmod_poly(power, numerator);
    if (unit)
        nmod_poly_mulmod_preinv(h, h, power, modulus, inverse);
    for (slong k = 0; k < n && unit; k++)
    {
        for (slong j = 0; j < n; j++)
            out[(k * n + j) * stride] = nmod_poly_get_coeff_ui(power, j);
        nmod_poly_mulmod_preinv(power, power, h, modulus, inverse);
    }
    nmod_poly_clear(modulus);
    nmod_poly_clear(inverse);
    nmod_poly_clear(h);
    nmod_poly_clear(power);
    return unit;
}

/* N_k is the sum of the h(a)^k f / (x - a), and no coefficient of such a quotient exceeds |f|_1. */
static void guess_powers(fmpz *out, const fmpz_poly_t numerator, const fmpz_poly_t f,
                         double root_bits, gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f), count;
    double bits = (double)FLINT_ABS(fmpz_poly_max_bits(f)) + 2 * log2((double)n + 1) + 1;
    mp_limb_t *prime =
        gal_word_primes(&count, bits + (double)n * fmax(root_bits, 0), fmpz_poly_lead(f));
    mp_limb_t *residue = GAL_NEW(mp_limb_t, n * n * count);
    mp_limb_t spare = prime[count - 1];
    for (slong k = 0; k < count; k++)
        while (!gal_stopped(ctx) && (fmpz_fdiv_ui(fmpz_poly_lead(f), prime[k]) == 0 ||
                                     !powers_modulo(residue + k, count, numerator, f, prime[k])))
            prime[k] = spare = n_nextprime(spare, 1);
    gal_combine_residues(out, n * n, residue, prime, count, ctx);
    flint_free(residue);
    flint_free(prime);
}

/* Sets the traces of h, ..., h^n, if the numerators of these powers are right. */
static bool prove_traces(fmpz *trace, fmpz *powers, const fmpz_poly_t numerator,
                         const fmpz_poly_t f, gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    fmpz_poly_t derivative, power, left, right;
    fmpz_poly_init(derivative);
    fmpz_poly_init(power);
    fmpz_poly_init(left);
    fmpz_poly_init(right);
    fmpz_poly_derivative(derivative, f);
    fmpz_poly_set(power, derivative);
    gal_multiples of_f = {.modulus = f};
    bool proved = true;
    for (slong k = 0; k < n && proved; k++)
    {
        gal_poly_mul(left, power, numerator);
        for (slong j = 0; j < n; j++)
            fmpz_poly_set_coeff_fmpz(power, j, powers + k * n + j);
        gal_poly_mul(right, power, derivative);
        fmpz_poly_sub(left, left, right);
        const fmpz *last = powers + k * n + n - 1;
        proved = !gal_stopped(ctx) && fmpz_divisible(last, fmpz_poly_lead(f)) &&
                 gal_is_multiple(left, &of_f);
        if (proved)
            fmpz_divexact(trace + k, last, fmpz_poly_lead(f));
    }
    gal_multiples_clear(&of_f);
    fmpz_poly_clear(derivative);
    fmpz_poly_clear(power);
    fmpz_poly_clear(left);
    fmpz_poly_clear(right);
    return proved;
}

/* Newton's identities. Returns false if a coefficient is no integer. */
static bool from_traces(fmpz_poly_t g, const fmpz *trace, slong n)
{
    fmpz_poly_zero(g);
    fmpz_poly_set_coeff_ui(g, n, 1);
    for (slong k = 1; k <= n; k++)
    {
        fmpz *c = g->coeffs + n - k;
        _fmpz_vec_dot(c, c + 1, trace, k);
        if (!fmpz_divisible_si(c, k))
            return false;
        fmpz_divexact_si(c, c, -k);
    }
    return true;
}

bool gal_generator_polynomial(fmpz_poly_t g, const fmpz_poly_t numerator, const fmpz_poly_t f,
                              double root_bits, gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    fmpz *powers = _fmpz_vec_init(n * n + n), *trace = powers + n * n;
    guess_powers(powers, numerator, f, root_bits, ctx);
    bool proved = prove_traces(trace, powers, numerator, f, ctx) && from_traces(g, trace, n) &&
                  fmpz_poly_is_squarefree(g);
    _fmpz_vec_clear(powers, n * n + n);
    return proved;
}

void gal_generator_expand(fmpq_poly_t h, const fmpz_poly_t numerator, const fmpz_poly_t f)
{
    fmpq_poly_t modulus, factor, gcd, unused;
    fmpq_poly_init(modulus);
    fmpq_poly_init(factor);
    fmpq_poly_init(gcd);
    fmpq_poly_init(unused);
    fmpq_poly_set_fmpz_poly(modulus, f);
    fmpq_poly_derivative(factor, modulus);
    fmpq_poly_xgcd(gcd, unused, h, modulus, factor);
    fmpq_poly_set_fmpz_poly(factor, numerator);
    fmpq_poly_mul(h, h, factor);
    fmpq_poly_rem(h, h, modulus);
    fmpq_poly_clear(modulus);
    fmpq_poly_clear(factor);
    fmpq_poly_clear(gcd);
    fmpq_poly_clear(unused);
}
