/* derivative-inverse.c: 1 / f' modulo f, with its least denominator. That is often far shorter than
   the discriminant, which bounds it, so the inverse is lifted p-adically only until it can be
   recognised. */
#include "subfields/search.h"
#include <flint/fmpq.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* Doubles the precision of the inverse, to the modulus. */
static void newton_step(fmpz_poly_t inverse, const fmpz_t modulus, const gal_search *search)
{
    fmpz_mod_ctx_t ring;
    fmpz_mod_ctx_init(ring, modulus);
    fmpz_mod_poly_t f, u, product;
    fmpz_mod_poly_struct *all[] = {f, u, product};
    const fmpz_poly_struct *source[] = {search->f, inverse, search->derivative};
    for (int i = 0; i < 3; i++)
    {
        fmpz_mod_poly_init(all[i], ring);
        fmpz_mod_poly_set_fmpz_poly(all[i], source[i], ring);
    }
    fmpz_mod_poly_mulmod(product, product, u, f, ring);
    fmpz_mod_poly_mulmod(product, product, u, f, ring);
    fmpz_mod_poly_add(u, u, u, ring);
    fmpz_mod_poly_sub(u, u, product, ring);
    fmpz_mod_poly_get_fmpz_poly(inverse, u, ring);
    for (int i = 0; i < 3; i++)
        fmpz_mod_poly_clear(all[i], ring);
    fmpz_mod_ctx_clear(ring);
}

/* Guesses the denominator one coefficient at a time, and checks the result exactly. */
static bool recognise(fmpz_poly_t numerator, fmpz_t denominator, const fmpz_poly_t inverse,
                      const fmpz_t modulus, const gal_search *search)
{
    fmpz_t residue;
    fmpz_init(residue);
    fmpq_t fraction;
    fmpq_init(fraction);
    fmpz_one(denominator);
    bool found = true;
    for (slong t = 0; t < inverse->length && found; t++)
    {
        fmpz_mul(residue, inverse->coeffs + t, denominator);
        fmpz_mod(residue, residue, modulus);
        found = fmpq_reconstruct_fmpz(fraction, residue, modulus);
        if (found)
            fmpz_mul(denominator, denominator, fmpq_denref(fraction));
        found &= 2 * fmpz_bits(denominator) < fmpz_bits(modulus);
    }
    if (found)
    {
        fmpz_poly_scalar_mul_fmpz(numerator, inverse, denominator);
        fmpz_poly_scalar_smod_fmpz(numerator, numerator, modulus);
        fmpz_poly_t product, quotient;
        fmpz_poly_init(product);
        fmpz_poly_init(quotient);
        fmpz_poly_mul(product, numerator, search->derivative);
        fmpz_poly_set_fmpz(quotient, denominator);
        fmpz_poly_sub(product, product, quotient);
        found = fmpz_poly_divides(quotient, product, search->f);
        fmpz_poly_clear(product);
        fmpz_poly_clear(quotient);
    }
    fmpq_clear(fraction);
    fmpz_clear(residue);
    return found;
}

void gal_invert_derivative(fmpz_poly_t numerator, fmpz_t denominator, gal_search *search)
{
    fmpz_poly_t inverse;
    fmpz_poly_init(inverse);
    ulong p = UWORD(1) << 59;
    for (bool invertible = false; !invertible;)
    {
        p = n_nextprime(p, 1);
        nmod_poly_t f, u;
        nmod_poly_init(f, p);
        nmod_poly_init(u, p);
        fmpz_poly_get_nmod_poly(f, search->f);
        nmod_poly_derivative(u, f);
        invertible = nmod_poly_invmod(u, u, f);
        fmpz_poly_set_nmod_poly_unsigned(inverse, u);
        nmod_poly_clear(f);
        nmod_poly_clear(u);
    }
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, p);
    while (!recognise(numerator, denominator, inverse, modulus, search) &&
           !gal_stopped(search->ctx))
    {
        fmpz_mul(modulus, modulus, modulus);
        newton_step(inverse, modulus, search);
    }
    fmpz_clear(modulus);
    fmpz_poly_clear(inverse);
}
