/* match-roots.c: roots found from others: those of a factor among those of a product, and those of
   another generator of the field. */
#include "numbers/padic/ring.h"
#include <flint/fmpz_vec.h>

static bool agree_modulo_p(const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring)
{
    mp_limb_t *difference = GAL_NEW(mp_limb_t, ring->size);
    gal_ring_sub(difference, a, b, ring);
    fmpz_poly_t poly;
    fmpz_poly_init(poly);
    gal_ring_get_poly(poly, difference, ring);
    bool agree = true;
    for (slong i = 0; i < poly->length; i++)
        agree = agree && fmpz_fdiv_ui(poly->coeffs + i, ring->p) == 0;
    fmpz_poly_clear(poly);
    flint_free(difference);
    return agree;
}

/* Embeds the smaller residue field by a root of its modulus. */
gal_status gal_roots_match(gal_pt *place, gal_roots *part, gal_roots *whole, gal_ctx *ctx)
{
    const gal_lift *small = gal_roots_lift(part, 1, ctx);
    const gal_lift *large = gal_roots_lift(whole, 1, ctx);
    if (!small || !large)
        return ctx->status;
    const gal_ring *ring = &large->ring;
    mp_limb_t *y = GAL_NEW(mp_limb_t, 2 * ring->size);
    mp_limb_t *image = y + ring->size;
    nmod_poly_t modulus;
    nmod_poly_init(modulus, whole->p);
    fmpz_poly_get_nmod_poly(modulus, part->modulus);
    gal_residue_field field;
    gal_residue_init(&field, whole->modulus, whole->p);
    gal_residue_root(image, modulus, &field);
    gal_ring_set_words(y, image, ring);

    fmpz_poly_t root;
    fmpz_poly_init(root);
    for (int i = 0; i < part->n; i++)
    {
        gal_ring_get_poly(root, small->root + i * small->ring.size, &small->ring);
        gal_ring_evaluate(image, root, y, ring);
        int x = 0;
        while (x < whole->n && !agree_modulo_p(image, large->root + x * ring->size, ring))
            x++;
        if (x == whole->n)
            gal_fail(ctx, GAL_EINTERNAL, "internal error: a factor's root is not the product's");
        place[i] = (gal_pt)x;
    }
    fmpz_poly_clear(root);
    gal_residue_clear(&field);
    nmod_poly_clear(modulus);
    flint_free(y);
    return ctx->status;
}

/* One inverse serves for all: that of the product of the f'(r). */
gal_status gal_ring_over_derivative(mp_limb_t *roots, int count, const fmpz_poly_t numerator,
                                    const fmpz_poly_t f, const gal_ring *ring, gal_ctx *ctx)
{
    slong size = ring->size;
    mp_limb_t *below = GAL_NEW(mp_limb_t, (count + 2) * size);
    mp_limb_t *product = below + count * size;
    mp_limb_t *above = product + size;
    fmpz_poly_t derivative;
    fmpz_poly_init(derivative);
    fmpz_poly_derivative(derivative, f);
    gal_ring_set_si(product, 1, ring);
    for (slong i = 0; i < count && !gal_stopped(ctx); i++)
    {
        gal_ring_evaluate(below + i * size, derivative, roots + i * size, ring);
        gal_ring_evaluate(above, numerator, roots + i * size, ring);
        gal_ring_mul(roots + i * size, above, product, ring);
        gal_ring_mul(product, product, below + i * size, ring);
    }
    if (!gal_ring_inv(product, product, ring))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the prime divides a discriminant");
    for (slong i = count - 1; i >= 0 && !gal_stopped(ctx); i--)
    {
        gal_ring_mul(roots + i * size, roots + i * size, product, ring);
        gal_ring_mul(product, product, below + i * size, ring);
    }
    fmpz_poly_clear(derivative);
    flint_free(below);
    return ctx->status;
}

/* Newton's iteration is far faster than Euclid's algorithm on long numbers. */
static void invert_unit(fmpz_t out, const fmpz_t unit, ulong p, const fmpz_t modulus)
{
    fmpz *power = _fmpz_vec_init(2), *error = power + 1;
    fmpz_set_ui(power, p);
    fmpz_invmod(out, unit, fmpz_size(unit) > 1 ? power : modulus);
    while (fmpz_size(unit) > 1 && !fmpz_equal(power, modulus))
    {
        gal_fmpz_mul(power, power, power);
        if (fmpz_cmp(power, modulus) > 0)
            fmpz_set(power, modulus);
        fmpz_smod(error, unit, power);
        gal_fmpz_mul(error, error, out);
        fmpz_sub_ui(error, error, 2);
        fmpz_neg(error, error);
        gal_fmpz_mul(out, out, error);
        fmpz_mod(out, out, power);
    }
    _fmpz_vec_clear(power, 2);
}

void gal_line_modulo(fmpz_poly_t map, gal_line line, ulong p, const fmpz_t modulus)
{
    fmpz_poly_set_fmpz(map, line.shift);
    fmpz_poly_set_coeff_fmpz(map, 1, line.stretch);
    if (!line.scale)
        return;
    fmpz_t inverse;
    fmpz_init(inverse);
    invert_unit(inverse, line.scale, p, modulus);
    gal_poly_scale(map, map, inverse);
    fmpz_poly_scalar_mod_fmpz(map, map, modulus);
    fmpz_clear(inverse);
}

mp_limb_t *gal_ring_map_by_line(const mp_limb_t *values, slong count, gal_line line,
                                const gal_ring *ring)
{
    slong size = ring->size;
    fmpz_poly_t map;
    fmpz_poly_init(map);
    gal_line_modulo(map, line, ring->p, ring->pk);
    mp_limb_t *out = GAL_NEW(mp_limb_t, (count + 2) * size);
    mp_limb_t *coefficient = out + count * size;
    for (slong t = 0; t < map->length; t++)
        gal_ring_set_fmpz(coefficient + t * size, map->coeffs + t, ring);
    for (slong at = 0; at < count * size; at += size)
    {
        gal_ring_mul(out + at, values + at, coefficient + size, ring);
        gal_ring_add(out + at, out + at, coefficient, ring);
    }
    fmpz_poly_clear(map);
    return out;
}

mp_limb_t *gal_input_roots(const gal_normal *normal, const gal_lift *lift, int n)
{
    return gal_ring_map_by_line(lift->root, n, (gal_line){normal->stretch, normal->shift, NULL},
                                &lift->ring);
}
