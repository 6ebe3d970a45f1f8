/* match.c: the roots of one factor, found among the roots of a product. */
#include "padic/ring.h"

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
