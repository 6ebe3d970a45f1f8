/* prime-field.c: vectors modulo a prime, with sums of products reduced once. */
#include "numbers/multiply/kernels.h"

void gal_prime_field_init(gal_prime_field *field, ulong p, slong longest,
                          const gal_kernels *kernels)
{
    *field = (gal_prime_field){.p = (double)p, .inverse = 1 / (double)p, .digits = 1, .radix = 2};
    nmod_init(&field->mod, p);
    /* A residue is at most `most`, and a digit at most (radix + 1) / 2. A sum has `longest` of
       their products, and radix times a residue; it stays below 2^52. */
    double most = field->p / 2 + 2;
    while ((double)(longest + 2) * most * field->radix < 0x1p51)
        field->radix *= 2;
    for (double reach = field->radix / 2; reach < most; field->digits++)
        reach *= field->radix;
    field->span = (slong)((0x1p31 - 1) / (most * most)) / ROW_BLOCK * ROW_BLOCK;
    field->room = (longest / ROW_BLOCK + 5) * ROW_BLOCK;
    field->work = GAL_NEW(double, FIELD_PARTS * field->room);
    field->kernels = kernels;
}

void gal_prime_field_clear(gal_prime_field *field)
{
    flint_free(field->work);
}

void gal_residues_set(double *out, const mp_limb_t *a, slong length, const gal_prime_field *field)
{
    for (slong i = 0; i < length; i++)
        out[i] = (double)(slong)(a[i] - (2 * a[i] > field->mod.n ? field->mod.n : 0));
}

void gal_residues_get(mp_limb_t *out, const double *a, slong length, const gal_prime_field *field)
{
    for (slong i = 0; i < length; i++)
    {
        slong value = (slong)a[i];
        out[i] = (mp_limb_t)value + (value < 0 ? field->mod.n : 0);
    }
}

void gal_residues_mix(double *a, double u, const double *b, double v, slong length,
                      const gal_prime_field *field)
{
    field->kernels->mix(a, u, b, v, length, field);
}

void gal_residues_combine(double *out, slong width, const double *a, slong count,
                          const double *rows, slong stride, const gal_prime_field *field)
{
    field->kernels->combine(out, width, a, count, rows, stride, field);
}

void gal_residues_convolve(double *out, slong from, slong width, const double *a, slong a_length,
                           const double *b, slong b_length, const gal_prime_field *field)
{
    field->kernels->convolve(out, from, width, a, a_length, b, b_length, field);
}
