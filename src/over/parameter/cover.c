/* cover.c: the factors and the monic form of a polynomial over Q(t), and its specialisations. */
#include "over/parameter/cover.h"
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/ulong_extras.h>

/* Primes below this are scaled away one by one. */
#define SMALL_PRIMES 1000

#define MOST_PRIMES 200

/* ---- Factors ---- */

static void from_mpoly(gal_tpoly *f, const fmpz_mpoly_t a, const fmpz_mpoly_ctx_t ring)
{
    gal_tpoly_reset(f, fmpz_mpoly_degree_si(a, 0, ring) + 1);
    for (slong k = 0; k < a->length; k++)
    {
        ulong exponent[2];
        fmpz_mpoly_get_term_exp_ui(exponent, a, k, ring);
        fmpz_poly_set_coeff_fmpz(f->coeff + exponent[0], (slong)exponent[1], a->coeffs + k);
    }
}

static void find_factors(gal_cover *cover, const gal_tpoly *f, gal_ctx *ctx)
{
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t a;
    fmpz_mpoly_factor_t factors;
    fmpz_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpz_mpoly_init(a, ring);
    fmpz_mpoly_factor_init(factors, ring);
    for (slong i = f->length - 1; i >= 0; i--)
        for (slong j = f->coeff[i].length - 1; j >= 0; j--)
            if (!fmpz_is_zero(f->coeff[i].coeffs + j))
                fmpz_mpoly_push_term_fmpz_ui(a, f->coeff[i].coeffs + j,
                                             (ulong[]){(ulong)i, (ulong)j}, ring);
    if (!fmpz_mpoly_factor(factors, a, ring))
        gal_fail(ctx, GAL_ELIMIT, "the polynomial is too large to factor");
    cover->factor = GAL_NEW(gal_tpoly, factors->num);
    for (slong k = 0; k < factors->num; k++)
        if (fmpz_mpoly_degree_si(factors->poly + k, 0, ring) > 0)
            from_mpoly(cover->factor + cover->count++, factors->poly + k, ring);
    fmpz_mpoly_factor_clear(factors, ring);
    fmpz_mpoly_clear(a, ring);
    fmpz_mpoly_ctx_clear(ring);
}

/* Keeps the primitive part as the only factor, if a specialisation shows that it is irreducible. */
static bool keep_irreducible(gal_cover *cover, const gal_tpoly *f, gal_ctx *ctx)
{
    fmpz_poly_t f0;
    fmpz_poly_init(f0);
    bool irreducible = false;
    for (int round = 0; round < 3 && !irreducible && !gal_stopped(ctx); round++)
    {
        gal_tpoly_at(f0, f, &(fmpz){gal_specialisation(round)});
        if (f0->length < f->length)
            continue;
        gal_normal normal;
        irreducible = gal_normal_init(&normal, f0, ctx) == GAL_OK && normal.count == 1 &&
                      normal.product->length == f->length;
        gal_normal_clear(&normal);
    }
    if (irreducible)
    {
        gal_tquotient part = {0};
        gal_tpoly_set(&part.num, f);
        fmpz_poly_set(part.den, f->coeff + f->length - 1);
        gal_tquotient_divide(&part, NULL);
        cover->factor = GAL_NEW(gal_tpoly, 1);
        cover->factor[cover->count++] = part.num;
        fmpz_poly_clear(part.den);
    }
    fmpz_poly_clear(f0);
    return irreducible;
}

/* ---- The monic form ---- */

/* The power of place that divides a, counted up to most. */
static slong valuation(const fmpz_poly_t a, const fmpz_poly_t place, slong most)
{
    if (fmpz_poly_is_zero(a))
        return most;
    fmpz_poly_t rest;
    fmpz_poly_t quotient;
    fmpz_poly_init(rest);
    fmpz_poly_init(quotient);
    fmpz_poly_set(rest, a);
    slong count = 0;
    for (; count < most && fmpz_poly_divides(quotient, rest, place); count++)
        fmpz_poly_swap(rest, quotient);
    fmpz_poly_clear(quotient);
    fmpz_poly_clear(rest);
    return count;
}

/* Multiplies scale by the least power of place that clears it from the monic form's denominators,
   where it divides the leading coefficient `times` times. */
static void scale_at(fmpz_poly_t scale, const gal_tpoly *f, const fmpz_poly_t place, slong times)
{
    slong n = f->length - 1;
    slong exponent = 0;
    for (slong i = 1; i <= n; i++)
        exponent =
            FLINT_MAX(exponent, (times - valuation(f->coeff + n - i, place, times) + i - 1) / i);
    fmpz_poly_t power;
    fmpz_poly_init(power);
    fmpz_poly_pow(power, place, (ulong)exponent);
    fmpz_poly_mul(scale, scale, power);
    fmpz_poly_clear(power);
}

static void find_scale(fmpz_poly_t scale, const gal_tpoly *f)
{
    fmpz_poly_factor_t lead;
    fmpz_poly_t place;
    fmpz_poly_factor_init(lead);
    fmpz_poly_init(place);
    fmpz_poly_one(scale);
    fmpz_poly_factor(lead, f->coeff + f->length - 1);
    for (slong k = 0; k < lead->num; k++)
        scale_at(scale, f, lead->p + k, lead->exp[k]);
    fmpz *rest = &lead->c;
    fmpz_abs(rest, rest);
    for (ulong p = 2; p < SMALL_PRIMES && !fmpz_is_one(rest); p = n_nextprime(p, 1))
    {
        fmpz_poly_set_ui(place, p);
        slong times = fmpz_remove(rest, rest, place->coeffs);
        if (times > 0)
            scale_at(scale, f, place, times);
    }
    fmpz_poly_scalar_mul_fmpz(scale, scale, rest);
    fmpz_poly_clear(place);
    fmpz_poly_factor_clear(lead);
}

/* The steepest side of the Newton polygon at infinity (Klueners, Theorem 3.3). */
static void find_slope(gal_cover *cover)
{
    for (slong i = 1; i <= cover->n; i++)
    {
        slong degree = fmpz_poly_degree(cover->monic.coeff + cover->n - i);
        if (degree * cover->run > cover->rise * i)
        {
            cover->rise = degree;
            cover->run = i;
        }
    }
}

static bool is_within_limit(slong degree, gal_ctx *ctx)
{
    if (degree > GAL_MOST_PARAMETER_DEGREE)
        gal_fail(ctx, GAL_ELIMIT, "the monic form has a degree in t above the limit of %d",
                 GAL_MOST_PARAMETER_DEGREE);
    return !gal_stopped(ctx);
}

gal_status gal_cover_init(gal_cover *cover, const gal_tpoly *f, gal_ctx *ctx)
{
    *cover = (gal_cover){.run = 1};
    if (is_within_limit(gal_tpoly_degree(f), ctx) && !keep_irreducible(cover, f, ctx) &&
        ctx->status == GAL_OK)
        find_factors(cover, f, ctx);
    if (ctx->status != GAL_OK)
        return ctx->status;
    gal_tpoly *product = &cover->primitive;
    gal_tpoly_set(product, cover->factor);
    for (int k = 1; k < cover->count; k++)
        gal_tpoly_mul(product, product, cover->factor + k);
    cover->n = (int)product->length - 1;
    cover->repeated = product->length < f->length;
    find_scale(cover->scale, product);
    if (is_within_limit(gal_tpoly_degree(product) + (cover->n - 1) * fmpz_poly_degree(cover->scale),
                        ctx))
    {
        gal_tpoly_monic(&cover->monic, product, cover->scale);
        find_slope(cover);
    }
    return ctx->status;
}

void gal_cover_clear(gal_cover *cover)
{
    for (int k = 0; k < cover->count; k++)
        gal_tpoly_clear(cover->factor + k);
    flint_free(cover->factor);
    gal_tpoly_clear(&cover->primitive);
    gal_tpoly_clear(&cover->monic);
    fmpz_poly_clear(cover->scale);
    fmpz_poly_clear(cover->discriminant);
}

bool gal_cover_is_field(const gal_cover *cover, gal_ctx *ctx)
{
    if (cover->count > 1 || cover->repeated)
        gal_fail(ctx, GAL_EINPUT, "the polynomial is reducible over Q(t), so it defines no field");
    return !gal_stopped(ctx);
}

/* ---- Specialisations ---- */

slong gal_specialisation(int round)
{
    uint64_t least = UINT64_C(1) << FLINT_MIN(4 + 2 * round, 60);
    slong size = (slong)(least + gal_mix((uint64_t)round + 3) % least);
    return round % 2 ? -size : size;
}

bool gal_cover_at(fmpz_poly_t f0, const gal_cover *cover, slong t0)
{
    fmpz_t point;
    fmpz_init_set_si(point, t0);
    gal_tpoly_at(f0, &cover->monic, point);
    fmpz_clear(point);
    return fmpz_poly_is_squarefree(f0);
}

slong gal_cover_irreducible_at(gal_normal *normal, const gal_cover *cover, int *round, gal_ctx *ctx)
{
    fmpz_poly_t f0;
    fmpz_poly_init(f0);
    slong t0 = 0;
    for (;;)
    {
        t0 = gal_specialisation((*round)++);
        if (!gal_cover_at(f0, cover, t0))
            continue;
        if (gal_normal_init(normal, f0, ctx) != GAL_OK || normal->count == 1 || gal_stopped(ctx))
            break;
        gal_normal_clear(normal);
    }
    fmpz_poly_clear(f0);
    return t0;
}

ulong gal_cheap_prime(const gal_normal *normal, const fmpz_t avoid, ulong least, gal_ctx *ctx)
{
    gal_inspection inspection;
    gal_inspection_init(&inspection, normal->product, false);
    inspection.next_prime = FLINT_MAX(inspection.next_prime, least);
    ulong prime = 0;
    ulong best = UWORD_MAX;
    while (gal_inspect(&inspection, 1, ctx) == GAL_OK)
    {
        const gal_cycle_type *type = inspection.type + inspection.count - 1;
        if (type->order < best && fmpz_fdiv_ui(avoid, type->p) != 0 &&
            fmpz_fdiv_ui(normal->scale, type->p) != 0 &&
            fmpz_fdiv_ui(normal->stretch, type->p) != 0)
        {
            prime = type->p;
            best = type->order;
        }
        if (prime && (inspection.count >= MOST_PRIMES || (ulong)inspection.count / best >= best))
            break;
    }
    gal_inspection_clear(&inspection);
    return prime;
}
