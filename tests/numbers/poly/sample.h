/* sample.h: seeded random polynomials, and their factor degrees by FLINT. */
#ifndef GAL_TESTS_SAMPLE_H
#define GAL_TESTS_SAMPLE_H

#include "numbers/poly/poly.h"
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

/* An integer of either sign with at most so many bits. */
static inline void sample_integer(fmpz_t out, int bits, uint64_t *state)
{
    fmpz_zero(out);
    for (int have = 0; have < bits; have += 64)
    {
        fmpz_mul_2exp(out, out, 64);
        fmpz_add_ui(out, out, gal_random(state));
    }
    fmpz_fdiv_r_2exp(out, out, (ulong)bits);
    if (gal_random(state) & 1)
        fmpz_neg(out, out);
}

/* Initialises f. */
static inline void sample_monic(fmpz_poly_t f, int degree, int bits, uint64_t *state)
{
    fmpz_poly_init(f);
    fmpz_poly_set_coeff_ui(f, degree, 1);
    for (int i = 0; i < degree; i++)
        sample_integer(f->coeffs + i, bits, state);
}

/* Adds 1 to count[e] for each factor of degree e. Returns false if f mod p is not squarefree. */
static inline bool sample_count_factors(int *count, const fmpz_poly_t f, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    nmod_poly_factor_t found;
    nmod_poly_factor_init(found);
    nmod_poly_factor(found, residue);
    bool squarefree = true;
    for (slong i = 0; i < found->num; i++)
    {
        count[nmod_poly_degree(found->p + i)]++;
        squarefree &= found->exp[i] == 1;
    }
    nmod_poly_factor_clear(found);
    nmod_poly_clear(residue);
    return squarefree;
}

/* The lcm of the factor degrees, or 0 if f mod p is not squarefree. */
static inline int sample_residue_degree(const fmpz_poly_t f, ulong p)
{
    int *count = GAL_NEW(int, f->length);
    ulong d = sample_count_factors(count, f, p);
    for (ulong e = 1; e < (ulong)f->length; e++)
        if (count[e] > 0)
            d *= e / n_gcd(d, e);
    flint_free(count);
    return (int)d;
}

#endif
