/* normal.c: from the input to monic irreducible factors. */
#include "poly/cycles.h"

gal_status gal_normal_init(gal_normal *normal, const fmpz_poly_t input, gal_ctx *ctx)
{
    *normal = (gal_normal){0};
    fmpz_poly_factor_t found;
    fmpz_poly_factor_init(found);
    fmpz_poly_factor(found, input);
    normal->count = (int)found->num;
    normal->original = GAL_NEW(fmpz_poly_struct, normal->count);
    normal->factor = GAL_NEW(fmpz_poly_struct, normal->count);
    fmpz_one(normal->scale);
    fmpz_poly_one(normal->product);
    for (int i = 0; i < normal->count; i++)
    {
        fmpz_poly_struct *g = normal->original + i;
        fmpz_poly_set(g, found->p + i);
        fmpz_lcm(normal->scale, normal->scale, fmpz_poly_lead(g));
        for (; g > normal->original && g[-1].length > g->length; g--)
            fmpz_poly_swap(g - 1, g);
    }
    for (int i = 0; i < normal->count; i++)
    {
        fmpz_poly_struct *g = normal->factor + i;
        fmpz_poly_set(g, normal->original + i);
        for (slong j = 1; j < g->length; j++)
            for (slong k = 0; k < j; k++)
                fmpz_mul(g->coeffs + k, g->coeffs + k, normal->scale);
        fmpz_poly_primitive_part(g, g);
        fmpz_poly_mul(normal->product, normal->product, g);
    }
    fmpz_poly_factor_clear(found);
    gal_inspection_init(&normal->inspection, normal->product, normal->count == 1);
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
    gal_inspection_clear(&normal->inspection);
}

void gal_normal_take_inspection(gal_inspection *inspection, gal_normal *normal)
{
    *inspection = normal->inspection;
    inspection->f = normal->product;
    normal->inspection = (gal_inspection){0};
}
