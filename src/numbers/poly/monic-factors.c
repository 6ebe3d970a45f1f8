/* monic-factors.c: from the input to monic irreducible factors. */
#include <stdlib.h>

#include "numbers/poly/cycle-types.h"
#include <flint/fmpz_poly_factor.h>

/* Sets the product from g, and begins its inspection. True only if g is squarefree. */
static bool start(gal_normal *normal, const fmpz_poly_t g, int tries, gal_ctx *ctx)
{
    gal_normal_set_product(normal, g);
    gal_inspection_clear(&normal->inspection);
    gal_inspection_init(&normal->inspection, normal->product, false);
    for (; tries > 0 && !gal_stopped(ctx); tries--)
        if (gal_inspect_next(&normal->inspection))
            return true;
    return false;
}

static void start_squarefree(gal_normal *normal, fmpz_poly_t g, gal_ctx *ctx)
{
    if (start(normal, g, 2 * GAL_LANES, ctx) || ctx->status != GAL_OK)
        return;
    fmpz_poly_t repeated;
    fmpz_poly_init(repeated);
    fmpz_poly_derivative(repeated, g);
    fmpz_poly_gcd(repeated, g, repeated);
    if (repeated->length > 1)
    {
        fmpz_poly_div(g, g, repeated);
        start(normal, g, 0, ctx);
    }
    fmpz_poly_clear(repeated);
}

static int compare_factors(const void *left, const void *right)
{
    const fmpz_poly_struct *a = left;
    const fmpz_poly_struct *b = right;
    int order = (a->length > b->length) - (a->length < b->length);
    for (slong i = a->length - 1; i >= 0 && order == 0; i--)
        order = fmpz_cmp(a->coeffs + i, b->coeffs + i);
    return order;
}

static void set_factors(gal_normal *normal, const fmpz_poly_struct *factor, int count,
                        fmpz_poly_t whole)
{
    normal->count = count;
    normal->original = GAL_NEW(fmpz_poly_struct, count);
    normal->factor = GAL_NEW(fmpz_poly_struct, count);
    for (int i = 0; i < count; i++)
    {
        fmpz_poly_init(normal->original + i);
        fmpz_poly_init(normal->factor + i);
        fmpz_poly_primitive_part(normal->factor + i, factor + i);
    }
    if (count == 1)
    {
        fmpz_poly_swap(normal->original, whole);
        gal_inspection_set_transitive(&normal->inspection);
        return;
    }
    qsort(normal->factor, (size_t)count, sizeof *normal->factor, compare_factors);
    for (int i = 0; i < count; i++)
        gal_normal_restore(normal->original + i, normal->factor + i, normal);
}

/* Factors the input in place of the product, if that is much longer. */
static void factor_product(fmpz_poly_factor_t found, const gal_normal *normal, const fmpz_poly_t g)
{
    bool shorter = 2 * fmpz_poly_max_limbs(g) < fmpz_poly_max_limbs(normal->product);
    fmpz_poly_factor(found, shorter ? g : normal->product);
    if (!shorter)
        return;
    if (found->num == 1)
        fmpz_poly_set(found->p, normal->product);
    for (slong i = 0; i < found->num && found->num > 1; i++)
        gal_normal_apply(found->p + i, normal);
}

gal_status gal_normal_init(gal_normal *normal, const fmpz_poly_t input, gal_ctx *ctx)
{
    *normal = (gal_normal){0};
    fmpz_poly_init(normal->product);
    if (input->length < 2)
        return gal_fail(ctx, GAL_EINPUT, "the polynomial is constant");
    if (input->length - 1 > GAL_MAX_POINTS)
        return gal_fail(ctx, GAL_ELIMIT, "the degree exceeds %d", GAL_MAX_POINTS);
    fmpz_poly_t g;
    fmpz_poly_init(g);
    fmpz_poly_primitive_part(g, input);
    start_squarefree(normal, g, ctx);
    if (gal_prove_irreducible(&normal->inspection, ctx))
        set_factors(normal, normal->product, 1, g);
    else if (!gal_stopped(ctx))
    {
        fmpz_poly_factor_t found;
        fmpz_poly_factor_init(found);
        factor_product(found, normal, g);
        set_factors(normal, found->p, (int)found->num, g);
        fmpz_poly_factor_clear(found);
    }
    fmpz_poly_clear(g);
    return ctx->status;
}

void gal_normal_clear(gal_normal *normal)
{
    for (int i = 0; i < normal->count; i++)
    {
        fmpz_poly_clear(normal->original + i);
        fmpz_poly_clear(normal->factor + i);
    }
    flint_free(normal->original);
    flint_free(normal->factor);
    fmpz_poly_clear(normal->product);
    fmpz_clear(normal->scale);
    fmpz_clear(normal->shift);
    fmpz_clear(normal->stretch);
    gal_inspection_clear(&normal->inspection);
}

void gal_normal_take_inspection(gal_inspection *inspection, gal_normal *normal)
{
    *inspection = normal->inspection;
    inspection->f = normal->product;
    if (normal->count == 1 &&
        fmpz_poly_max_limbs(normal->original) < fmpz_poly_max_limbs(normal->product))
        inspection->shorter = normal->original;
    normal->inspection = (gal_inspection){0};
}
