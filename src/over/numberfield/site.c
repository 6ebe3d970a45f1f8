/* site.c: cycle types at the places of K, the choice of one, and the roots there. The choice
   changes only the time. */
#include <math.h>

#include "over/numberfield/places.h"

#define MOST_PLACES 400

/* Roots in an extension of larger degree are a last resort. */
#define MOST_RESIDUE_DEGREE 2000

/* Nanoseconds: for a descent with roots in Z_p, by n^2 and by the degree of K; and for one of the
   n^3 monomials of a short coset, in the same unit. */
#define DESCENT_COST 30
#define MONOMIAL_COST 2e-4

/* ---- Cycle types ---- */

void gal_kinspection_init(gal_kinspection *inspection, const gal_kpoly *f, bool transitive,
                          const gal_number_field *K)
{
    *inspection = (gal_kinspection){.f = f};
    fmpz_poly_init(inspection->pattern);
    for (slong i = f->length - 1; i >= 0; i--)
        if (!fmpz_is_zero(f->coeffs + i))
            fmpz_poly_set_coeff_ui(inspection->pattern, i / K->m, 1);
    gal_inspection_init(&inspection->types, inspection->pattern, transitive);
}

void gal_kinspection_clear(gal_kinspection *inspection)
{
    gal_inspection_clear(&inspection->types);
    fmpz_poly_clear(inspection->pattern);
}

void gal_kinspect(gal_kinspection *inspection, int count, gal_number_field *K, gal_ctx *ctx)
{
    gal_inspection *types = &inspection->types;
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    for (bool giant = types->giant;
         types->count < count && giant == types->giant && !gal_stopped(ctx);)
    {
        gal_place *place = gal_field_place(K, inspection->next++, ctx);
        if (place && place->p > (ulong)types->n &&
            gal_place_residue(residue, inspection->f, place, 1))
            gal_inspect_residue(types, residue, place->p);
    }
    fmpz_poly_clear(residue);
}

/* ---- Costs, in nanoseconds ---- */

static double pair_orbits(const gal_cycle_type *type)
{
    ulong orbits = 0;
    for (int i = 0; i < type->cycles; i++)
        for (int j = 0; j <= i; j++)
            orbits += i == j ? type->length[i] / 2U : n_gcd(type->length[i], type->length[j]);
    return (double)orbits;
}

/* The order of the centraliser in the symmetric group bounds the number of short cosets. */
static double short_cosets(const gal_cycle_type *type)
{
    double order = 1;
    for (int i = 0, first = 0; i < type->cycles && order < 1e100; i++)
    {
        first = type->length[i] == type->length[first] ? first : i;
        order *= (double)type->length[i] * (i - first + 1);
    }
    return order;
}

/* The type of a factor at a place of the product. */
static const gal_cycle_type *factor_type(gal_relative *f, int i, ulong p, gal_ctx *ctx)
{
    gal_kinspection *own = gal_factor_inspection(f, i);
    while (own->next < f->inspection.next && !gal_stopped(ctx))
        gal_kinspect(own, own->types.count + 1, f->K, ctx);
    for (int j = 0; j < own->types.count; j++)
        if (own->types.type[j].p == p)
            return own->types.type + j;
    return NULL;
}

static double place_cost(gal_relative *f, const gal_cycle_type *type, gal_ksite_purpose purpose,
                         gal_ctx *ctx)
{
    double d = (double)type->order, n = f->n, unit = DESCENT_COST * n * n * f->K->m;
    double cost = unit * pow(d, 1.7) * (d > MOST_RESIDUE_DEGREE ? 1e100 : 1);
    if (purpose == GAL_FOR_FACTORS)
        return cost / 4 + gal_knapsack_cost(type->cycles);
    for (int i = 0; i < f->count && purpose != GAL_FOR_ARITHMETIC; i++)
    {
        const gal_cycle_type *own = factor_type(f, i, type->p, ctx);
        const gal_inspection *types = &gal_factor_inspection(f, i)->types;
        if (!own || types->giant)
            continue;
        bool primitive = gal_inspection_is_primitive(types);
        bool cosets = primitive && (types->n < 7 || gal_is_doubly_transitive(types));
        if (!cosets && !(primitive && gal_kummer_exponent(types->f)))
            cost += gal_knapsack_cost(pair_orbits(own));
        if (cosets && purpose == GAL_FOR_DESCENT)
            cost += unit * d * MONOMIAL_COST * pow(types->n, 3) * short_cosets(own);
    }
    if (purpose == GAL_FOR_COSETS)
        cost += unit * d * MONOMIAL_COST * n * n * n * short_cosets(type);
    return cost;
}

/* ---- Sites ---- */

static void refine(fmpz_poly_struct *factor, slong k, void *user)
{
    const gal_ksite *site = user;
    for (int i = 0; i < site->count; i++)
        gal_place_residue(factor + i, site->factor + i, site->place, k);
}

static gal_ksite *new_site(const gal_relative *f, gal_place *place)
{
    gal_ksite *site = GAL_NEW(gal_ksite, 0);
    *site = (gal_ksite){.place = place, .factor = f->factor, .count = f->count};
    gal_place_ring(&site->ring, place);
    fmpz_poly_struct *residue = gal_polys_new(f->count);
    refine(residue, 1, site);
    gal_roots_init(&site->roots, residue, f->count, place->p);
    gal_roots_refine_by(&site->roots, refine, site);
    gal_polys_free(residue, f->count);
    return site;
}

void gal_ksite_free(gal_ksite *site)
{
    if (site)
        gal_roots_clear(&site->roots);
    flint_free(site);
}

/* The roots of the input are integral there, if the scale is a unit. */
static gal_place *place_of_prime(const gal_relative *f, ulong p)
{
    gal_place **place = f->K->place;
    while ((*place)->p != p)
        place++;
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    bool unit = gal_place_residue(residue, f->scale, *place, 1) && residue->length > 0;
    fmpz_poly_clear(residue);
    return unit ? *place : NULL;
}

/* Inspects places for as long as that costs less than a better one might save. */
gal_ksite *gal_choose_site(gal_relative *f, gal_ksite_purpose purpose, int least_places,
                           gal_ctx *ctx)
{
    const gal_inspection *types = &f->inspection.types;
    double m = f->K->m, each = 4 * (3000 * m + 20.0 * f->n * f->n + 20 * m * m * m);
    double best = INFINITY;
    gal_place *place = NULL;
    for (int next = 0; !gal_stopped(ctx); gal_kinspect(&f->inspection, next + 4, f->K, ctx))
    {
        for (; next < types->count; next++)
        {
            gal_cycle_type type = types->type[next];
            double cost = place_cost(f, &type, purpose, ctx);
            cost /= f->site && f->site->place->p == type.p ? 1.5 : 1;
            gal_place *better = cost < best || !place ? place_of_prime(f, type.p) : NULL;
            best = better ? cost : best;
            place = better ? better : place;
        }
        if (place && next >= fmin(fmax(best / each, least_places), MOST_PLACES))
            break;
    }
    if (ctx->status != GAL_OK || !place)
        return NULL;
    if (!f->site || f->site->place != place)
    {
        gal_ksite_free(f->site);
        f->site = new_site(f, place);
        gal_detail(ctx, "roots modulo a prime of degree 1 above %lu, in an extension of degree %d",
                   place->p, f->site->roots.d);
    }
    return f->site;
}

const gal_lift *gal_ksite_lift(gal_ksite *site, double bits, double least)
{
    double precision = fmax(site->ring.precision(site->place, bits + 2), least);
    gal_ctx *ctx = site->place->ctx;
    return gal_stopped(ctx) ? NULL : gal_roots_lift(&site->roots, (slong)ceil(precision), ctx);
}

const gal_roots *gal_relative_numbering(fmpz_t generator, fmpz_poly_struct *root, gal_relative *f,
                                        slong precision, gal_ctx *ctx)
{
    gal_ksite *site = f->site ? f->site : gal_choose_site(f, GAL_FOR_ARITHMETIC, 0, ctx);
    if (!site)
        return NULL;
    const gal_normal *normal = &f->K->normal;
    int m = f->K->m;
    fmpz *power = _fmpz_vec_init(m + 1), *pk = power + m;
    fmpz_poly_t scale;
    fmpz_poly_init(scale);
    gal_place_powers(power, site->place, precision);
    fmpz_invmod(power, normal->scale, pk);
    fmpz_set(generator, normal->shift);
    fmpz_addmul(generator, normal->stretch, site->place->root);
    fmpz_mul(generator, generator, power);
    fmpz_mod(generator, generator, pk);
    gal_place_residue(scale, f->scale, site->place, precision);
    fmpz_invmod(power, scale->coeffs, pk);
    const gal_lift *lift = gal_roots_lift(&site->roots, (slong)fmpz_bits(pk), ctx);
    for (int i = 0; lift && i < f->n; i++)
    {
        gal_ring_get_poly(root + i, lift->root + i * lift->ring.size, &lift->ring);
        fmpz_poly_scalar_mul_fmpz(root + i, root + i, power);
        fmpz_poly_scalar_mod_fmpz(root + i, root + i, pk);
    }
    fmpz_poly_clear(scale);
    _fmpz_vec_clear(power, m + 1);
    return lift ? &site->roots : NULL;
}
