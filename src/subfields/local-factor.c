/* local-factor.c: one p-adic factor of f, and Frobenius on it. That is far cheaper than lifting all
   roots, and needs no residue field. */
#include "subfields/search.h"
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>

#define POLYS 5

/* Some polynomials modulo a power of p. */
typedef struct
{
    fmpz_mod_ctx_t ring;
    fmpz_mod_poly_struct poly[POLYS];
} workspace;

static void workspace_init(workspace *work, ulong p, slong digits)
{
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, p);
    fmpz_pow_ui(modulus, modulus, (ulong)digits);
    fmpz_mod_ctx_init(work->ring, modulus);
    fmpz_clear(modulus);
    for (int i = 0; i < POLYS; i++)
        fmpz_mod_poly_init(work->poly + i, work->ring);
}

static void workspace_clear(workspace *work)
{
    for (int i = 0; i < POLYS; i++)
        fmpz_mod_poly_clear(work->poly + i, work->ring);
    fmpz_mod_ctx_clear(work->ring);
}

/* Newton's iteration on the factor g of f = q g + r and on the inverse u of q modulo g. */
void gal_lift_factor(fmpz_poly_t factor, fmpz_poly_t inverse, const fmpz_poly_t f, ulong p,
                     slong digits)
{
    if (digits > 1)
        gal_lift_factor(factor, inverse, f, p, (digits + 1) / 2);
    workspace work;
    workspace_init(&work, p, digits);
    const fmpz_mod_ctx_struct *ring = work.ring;
    fmpz_mod_poly_struct *g = work.poly, *u = g + 1, *q = g + 2, *r = g + 3;
    fmpz_mod_poly_set_fmpz_poly(g, factor, ring);
    fmpz_mod_poly_set_fmpz_poly(u, inverse, ring);
    fmpz_mod_poly_set_fmpz_poly(r, f, ring);
    fmpz_mod_poly_divrem(q, r, r, g, ring);
    fmpz_mod_poly_rem(q, q, g, ring);
    if (digits == 1)
        fmpz_mod_poly_invmod(u, q, g, ring);
    else
    {
        fmpz_mod_poly_mulmod(q, q, u, g, ring);
        fmpz_mod_poly_mulmod(q, q, u, g, ring);
        fmpz_mod_poly_add(u, u, u, ring);
        fmpz_mod_poly_sub(u, u, q, ring);
        fmpz_mod_poly_mulmod(r, r, u, g, ring);
        fmpz_mod_poly_add(g, g, r, ring);
    }
    fmpz_mod_poly_get_fmpz_poly(factor, g, ring);
    fmpz_mod_poly_get_fmpz_poly(inverse, u, ring);
    workspace_clear(&work);
}

/* Newton's iteration on the root h of the factor, and on the inverse u of the derivative there. */
static void lift_image(fmpz_poly_t image, fmpz_poly_t inverse, const fmpz_poly_t factor, ulong p,
                       slong digits, bool last, gal_ctx *ctx)
{
    if (digits > 1)
        lift_image(image, inverse, factor, p, (digits + 1) / 2, false, ctx);
    if (gal_stopped(ctx))
        return;
    workspace work;
    workspace_init(&work, p, digits);
    const fmpz_mod_ctx_struct *ring = work.ring;
    fmpz_mod_poly_struct *g = work.poly, *h = g + 1, *u = g + 2, *value = g + 3, *rest = g + 4;
    fmpz_mod_poly_set_fmpz_poly(g, factor, ring);
    fmpz_mod_poly_set_fmpz_poly(h, image, ring);
    fmpz_mod_poly_set_fmpz_poly(u, inverse, ring);
    if (digits == 1)
    {
        fmpz_mod_poly_gen(value, ring);
        fmpz_mod_poly_powmod_ui_binexp(h, value, p, g, ring);
    }
    else
    {
        /* The composition takes a polynomial of lower degree than the modulus. */
        fmpz_mod_poly_shift_right(rest, g, 1, ring);
        fmpz_mod_poly_compose_mod(value, rest, h, g, ring);
        fmpz_mod_poly_mulmod(value, value, h, g, ring);
        fmpz_mod_poly_set_trunc(rest, g, 1, ring);
        fmpz_mod_poly_add(value, value, rest, ring);
        fmpz_mod_poly_mulmod(value, value, u, g, ring);
        fmpz_mod_poly_sub(h, h, value, ring);
    }
    fmpz_mod_poly_derivative(rest, g, ring);
    if (last)
        fmpz_mod_poly_mulmod(h, h, rest, g, ring);
    else
    {
        fmpz_mod_poly_compose_mod(value, rest, h, g, ring);
        if (digits == 1)
            fmpz_mod_poly_invmod(u, value, g, ring);
        fmpz_mod_poly_mulmod(value, value, u, g, ring);
        fmpz_mod_poly_mulmod(value, value, u, g, ring);
        fmpz_mod_poly_add(u, u, u, ring);
        fmpz_mod_poly_sub(u, u, value, ring);
    }
    fmpz_mod_poly_get_fmpz_poly(image, h, ring);
    fmpz_mod_poly_get_fmpz_poly(inverse, u, ring);
    workspace_clear(&work);
}

void gal_frobenius_numerator(fmpz_poly_t out, const fmpz_poly_t factor, ulong p, slong digits,
                             gal_ctx *ctx)
{
    fmpz_poly_t inverse;
    fmpz_poly_init(inverse);
    lift_image(out, inverse, factor, p, digits, true, ctx);
    fmpz_poly_clear(inverse);
}
