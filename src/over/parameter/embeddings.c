/* embeddings.c: the roots of a polynomial in a field over Q(t) (Klueners, sections 4 and 5). Each
   specialises to a root in the number field at t0, and is the only one that does so. */
#include "over/rationals/embeddings/embeddings.h"
#include "over/parameter/kronecker.h"

/* The root of g(T) that continues the image at each root of the field's polynomial. */
static mp_limb_t *continue_image(const fmpq_poly_t image, const fmpz_poly_t g,
                                 const gal_kronecker *k)
{
    int n = k->fibre->cover->n;
    fmpz p = (fmpz)k->ring->p;
    fmpz_poly_t residue;
    fmpz_t inverse;
    fmpz_poly_init(residue);
    fmpz_init(inverse);
    fmpz_invmod(inverse, image->den, &p);
    fmpq_poly_get_numerator(residue, image);
    fmpz_poly_scalar_mul_fmpz(residue, residue, inverse);
    fmpz_poly_scalar_mod_fmpz(residue, residue, &p);
    mp_limb_t *values = GAL_NEW(mp_limb_t, n * k->ring->size);
    for (slong at = 0; at < n * k->ring->size; at += k->ring->size)
        gal_ring_evaluate(values + at, residue, k->root + at, k->ring);
    gal_kronecker_lift(values, n, g, k);
    fmpz_clear(inverse);
    fmpz_poly_clear(residue);
    return values;
}

static void lift_images(gal_cover_embeddings *list, const gal_embeddings *special,
                        const gal_cover *source, const gal_fibre *fibre)
{
    const gal_cover *field = fibre->cover;
    gal_tpoly numerator = {0};
    fmpz_poly_t g;
    fmpz_poly_init(g);
    gal_kronecker k;
    if (gal_kronecker_init(&k, fibre, gal_interpolation_size(field, gal_root_size(source))))
        gal_tpoly_at(g, &source->monic, k.point);
    list->image = GAL_NEW(gal_tquotient, special->count);
    for (int i = 0; i < special->count && !gal_stopped(fibre->ctx); i++)
    {
        mp_limb_t *values = continue_image(special->image + i, g, &k);
        gal_tquotient *h = list->image + list->count;
        if (gal_kronecker_interpolate(&numerator, values, &k) &&
            gal_cover_root(h, &numerator, &source->monic, field, fibre->ctx))
            gal_tquotient_divide(list->image + list->count++, source->scale);
        else
            gal_tquotient_clear(h);
        flint_free(values);
    }
    gal_kronecker_clear(&k);
    fmpz_poly_clear(g);
    gal_tpoly_clear(&numerator);
}

/* A prime at which the roots of g0 stay distinct, and its images integral. */
static ulong lifting_prime(const gal_normal *normal, const fmpz_poly_t g0,
                           const gal_embeddings *special, gal_ctx *ctx)
{
    fmpz_t avoid;
    fmpz_init(avoid);
    fmpz_poly_discriminant(avoid, g0);
    for (int i = 0; i < special->count; i++)
        fmpz_lcm(avoid, avoid, special->image[i].den);
    ulong prime = gal_cheap_prime(normal, avoid, ctx->least_prime, ctx);
    fmpz_clear(avoid);
    return prime;
}

gal_status gal_cover_embeddings_init(gal_cover_embeddings *list, const gal_cover *source,
                                     const gal_cover *field, gal_ctx *ctx)
{
    *list = (gal_cover_embeddings){0};
    if (!gal_cover_is_field(field, ctx))
        return ctx->status;
    gal_normal normal;
    fmpz_poly_t g0;
    fmpz_poly_init(g0);
    int round = 0;
    slong t0 = gal_cover_irreducible_at(&normal, field, &round, ctx);
    while (!gal_cover_at(g0, source, t0))
    {
        gal_normal_clear(&normal);
        t0 = gal_cover_irreducible_at(&normal, field, &round, ctx);
    }
    gal_embeddings special = {0};
    if (ctx->status == GAL_OK)
        gal_find_embeddings(&special, g0, normal.original, ctx);
    ulong prime = special.count > 0 ? lifting_prime(&normal, g0, &special, ctx) : 0;
    if (prime > 0 && ctx->status == GAL_OK)
    {
        gal_explain(
            ctx,
            "The %d roots in the specialisation t = %ld are lifted to Q(t), and checked there.",
            special.count, t0);
        gal_roots roots;
        gal_roots_init(&roots, normal.factor, 1, prime);
        lift_images(list, &special, source, &(gal_fibre){field, t0, &normal, &roots, ctx});
        gal_roots_clear(&roots);
    }
    list->isomorphic = list->count > 0 && source->count == 1 && source->n == field->n;
    gal_embeddings_clear(&special);
    gal_normal_clear(&normal);
    fmpz_poly_clear(g0);
    return ctx->status;
}

void gal_cover_embeddings_clear(gal_cover_embeddings *list)
{
    for (int i = 0; i < list->count; i++)
        gal_tquotient_clear(list->image + i);
    flint_free(list->image);
}
