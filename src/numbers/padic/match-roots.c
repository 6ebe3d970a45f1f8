/* match-roots.c: roots found from others: those of a factor among those of a product, and those of
   another generator of the field. */
#include "numbers/padic/ring.h"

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

mp_limb_t *gal_input_roots(const gal_normal *normal, const gal_lift *lift, int n)
{
    slong size = lift->ring.size;
    mp_limb_t *roots = GAL_NEW(mp_limb_t, n * size);
    fmpz_poly_t line;
    fmpz_poly_init(line);
    fmpz_poly_set_fmpz(line, normal->shift);
    fmpz_poly_set_coeff_fmpz(line, 1, normal->stretch);
    for (slong i = 0; i < n; i++)
        gal_ring_evaluate(roots + i * size, line, lift->root + i * size, &lift->ring);
    fmpz_poly_clear(line);
    return roots;
}
