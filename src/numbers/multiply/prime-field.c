/* prime-field.c: vectors modulo a prime, with sums of products reduced once. */
#include "numbers/multiply/kernels.h"
#include <flint/nmod_poly.h>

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

/* ---- Words ---- */

static void product_in_vectors(mp_limb_t *out, gal_word_rows a, gal_word_rows b, slong width,
                               const gal_prime_field *field)
{
    slong extent = (b.count - 1) * b.stride + width;
    double *rows = GAL_NEW(double, extent + GAL_ROW_SLACK + FLINT_MAX(b.count, width));
    double *row = rows + extent + GAL_ROW_SLACK;
    gal_residues_set(rows, b.first, extent, field);
    for (slong i = 0; i < a.count; i++)
    {
        gal_residues_set(row, a.first + i * a.stride, b.count, field);
        gal_residues_combine(row, width, row, b.count, rows, b.stride, field);
        gal_residues_get(out + i * width, row, width, field);
    }
    flint_free(rows);
}

void gal_words_product(mp_limb_t *out, gal_word_rows a, gal_word_rows b, slong width, nmod_t mod)
{
    if (a.count * b.count * width >= 1000 && gal_kernels_ranked(0))
    {
        gal_prime_field field;
        gal_prime_field_init(&field, mod.n, FLINT_MAX(b.count, width), gal_kernels_ranked(0));
        product_in_vectors(out, a, b, width, &field);
        gal_prime_field_clear(&field);
        return;
    }
    for (slong i = 0; i < a.count; i++)
        for (slong j = 0; j < width; j++)
        {
            gal_wide sum = 0;
            for (slong k = 0; k < b.count; k++)
                sum += (gal_wide)(a.first[i * a.stride + k] * b.first[k * b.stride + j]);
            out[i * width + j] = gal_modular_reduce(sum, mod);
        }
}

void gal_words_convolve(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong length,
                        nmod_t mod)
{
    flint_bitcnt_t bits = 2 * FLINT_BIT_COUNT(mod.n) + FLINT_BIT_COUNT((ulong)length);
    slong limbs = (length * (slong)bits - 1) / 64 + 1;
    if (limbs < 8 * GAL_TRANSFORM_LIMBS || !gal_kernels_ranked(0))
    {
        _nmod_poly_mul(out, a, length, b, length, mod);
        return;
    }
    mp_limb_t *packed = GAL_NEW(mp_limb_t, 4 * limbs);
    _nmod_poly_bit_pack(packed, a, length, bits);
    _nmod_poly_bit_pack(packed + limbs, b, length, bits);
    gal_limbs_mul(packed + 2 * limbs, packed, limbs, packed + limbs, limbs);
    _nmod_poly_bit_unpack(out, 2 * length - 1, packed + 2 * limbs, bits, mod);
    flint_free(packed);
}
