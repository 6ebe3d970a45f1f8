/* residue.c: the residue field: its modulus, and roots in it. */
#include "padic/ring.h"
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

/* The least b with y^d - b irreducible, or 0. By Capelli's theorem, b is no r-th power for the
   primes r that divide d, and p is 1 modulo 4 if 4 divides d. */
static ulong binomial_constant(int d, ulong p)
{
    n_factor_t primes;
    n_factor_init(&primes);
    n_factor(&primes, (ulong)d, 1);
    for (int i = 0; i < primes.num; i++)
        if ((p - 1) % primes.p[i] != 0)
            return 0;
    if (d % 4 == 0 && p % 4 != 1)
        return 0;
    for (ulong b = 2;; b++)
    {
        int i = 0;
        while (i < primes.num && n_powmod2(b, (slong)((p - 1) / primes.p[i]), p) != 1)
            i++;
        if (i == primes.num)
            return b;
    }
}

/* Tries the tails whose coefficients are the digits of 1, 2, 3, ... in this base. */
static bool search_modulus(fmpz_poly_t modulus, int d, ulong p, ulong base)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    bool found = false;
    while (!found)
    {
        int j = 0;
        for (; j < d && fmpz_equal_si(modulus->coeffs + j, 1 - (slong)base); j++)
            fmpz_zero(modulus->coeffs + j);
        if (j == d)
            break;
        fmpz_sub_ui(modulus->coeffs + j, modulus->coeffs + j, 1);
        if (j > 0)
            continue;
        fmpz_poly_get_nmod_poly(residue, modulus);
        found = nmod_poly_is_irreducible(residue);
    }
    nmod_poly_clear(residue);
    return found;
}

void gal_residue_modulus(fmpz_poly_t modulus, int d, ulong p)
{
    fmpz_poly_zero(modulus);
    fmpz_poly_set_coeff_ui(modulus, d, 1);
    if (d == 1)
        return;
    ulong b = binomial_constant(d, p);
    fmpz_poly_set_coeff_si(modulus, 0, -(slong)b);
    for (ulong base = 8; b == 0 && !search_modulus(modulus, d, p, FLINT_MIN(base, p));)
        base *= 2;
}

void gal_residue_root(mp_limb_t *root, const nmod_poly_t g, const fmpz_poly_t modulus)
{
    slong d = fmpz_poly_degree(modulus);
    mpn_zero(root, d);
    if (g->length == 2)
    {
        root[0] = nmod_neg(g->coeffs[0], g->mod);
        return;
    }
    nmod_poly_t m;
    nmod_poly_init_mod(m, g->mod);
    fmpz_poly_get_nmod_poly(m, modulus);
    fq_nmod_ctx_t field;
    fq_nmod_ctx_init_modulus(field, m, "y");
    fq_nmod_poly_t h;
    fq_nmod_poly_init(h, field);
    fq_nmod_poly_set_nmod_poly(h, g, field);
    fq_nmod_poly_factor_t linear;
    fq_nmod_poly_factor_init(linear, field);
    fq_nmod_poly_roots(linear, h, 0, field);
    fq_nmod_poly_get_coeff(m, linear->poly, 0, field);
    for (slong i = 0; i < m->length; i++)
        root[i] = nmod_neg(m->coeffs[i], g->mod);
    fq_nmod_poly_factor_clear(linear, field);
    fq_nmod_poly_clear(h, field);
    fq_nmod_ctx_clear(field);
    nmod_poly_clear(m);
}
