/* polynomials.c: making integer polynomials: in arrays, and from their images modulo primes. */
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

void gal_add_image(fmpz_poly_t out, fmpz_t modulus, const nmod_poly_t residue)
{
    if (fmpz_is_one(modulus))
        fmpz_poly_set_nmod_poly(out, residue);
    else
        fmpz_poly_CRT_ui(out, out, modulus, residue, 1);
    fmpz_mul_ui(modulus, modulus, residue->mod.n);
}
