/* good-reduction.c: the judge that works with power series modulo p, and the check that p has good
 * reduction. */
#include "over/parameter/series.h"

void gal_series_judge_init(gal_series_judge *w, gal_integers *z, gal_cover *cover, slong t0,
                           const gal_normal *normal)
{
    *w = (gal_series_judge){.judge = gal_integer_judge, .z = z, .cover = cover};
    gal_expansion_init(&w->roots, cover, t0, normal, z->roots, z->descent.ctx);
    z->descent.judge = &w->judge;
}

void gal_series_judge_clear(gal_series_judge *w)
{
    w->z->descent.judge = &gal_integer_judge;
    gal_expansion_clear(&w->roots);
}

void gal_reject_prime(gal_series_judge *w)
{
    w->bad_prime = w->bad_prime || w->roots.ctx->status == GAL_OK;
    w->z->descent.abandoned = true;
    gal_fail(w->roots.ctx, GAL_EINTERNAL, "internal error: the prime has bad reduction");
}

bool gal_has_good_reduction(gal_series_judge *w)
{
    gal_ctx *ctx = w->roots.ctx;
    if (w->checked || gal_stopped(ctx))
        return ctx->status == GAL_OK;
    w->checked = true;
    const fmpz_poly_struct *discriminant = gal_cover_discriminant(w->cover, ctx);
    nmod_poly_t image;
    nmod_poly_t repeated_image;
    fmpz_poly_t repeated;
    nmod_poly_init(image, w->roots.mod.n);
    nmod_poly_init(repeated_image, w->roots.mod.n);
    fmpz_poly_init(repeated);
    fmpz_poly_get_nmod_poly(image, discriminant);
    nmod_poly_derivative(repeated_image, image);
    nmod_poly_gcd(repeated_image, repeated_image, image);
    fmpz_poly_derivative(repeated, discriminant);
    fmpz_poly_gcd(repeated, repeated, discriminant);
    nmod_poly_t scale;
    nmod_poly_init(scale, w->roots.mod.n);
    fmpz_poly_get_nmod_poly(scale, w->cover->scale);
    if (scale->length == 0 || image->length != discriminant->length ||
        repeated_image->length != repeated->length || (ulong)image->length >= image->mod.n)
        gal_reject_prime(w);
    else
        gal_detail(ctx, "  the %ld roots of the discriminant stay apart modulo %lu",
                   discriminant->length - repeated->length, image->mod.n);
    nmod_poly_clear(scale);
    fmpz_poly_clear(repeated);
    nmod_poly_clear(repeated_image);
    nmod_poly_clear(image);
    return ctx->status == GAL_OK;
}
