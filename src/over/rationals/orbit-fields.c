/* orbit-fields.c: the polynomial of an orbit of the tower, in the shortest form at hand. */
#include <math.h>

#include "numbers/reduce/reduce.h"
#include "over/rationals/rationals.h"
#include <flint/fmpz_poly_factor.h>

/* Above so many bits, the bound by the Mahler measure is worth its cost. */
#define LONG_PRODUCT 1000

static slong length_of(const fmpz_poly_t f)
{
    return FLINT_ABS(fmpz_poly_max_bits(f));
}

static void values_circuit(gal_circuit *circuit, const gal_orbit_field *field)
{
    gal_program program = {0};
    int node[field->count + 1];
    for (int i = 0; i < field->count; i++)
        node[i] = gal_program_variable(&program, field->point[i]);
    gal_circuit_init(circuit, &program, node, field->count);
    gal_program_clear(&program);
}

void gal_orbit_frobenius(int *frobenius, const gal_orbit_field *field, const gal_integers *z)
{
    int place[z->descent.tower.n + 1];
    for (int i = 0; i < field->count; i++)
        place[field->point[i]] = i;
    for (int i = 0; i < field->count; i++)
        frobenius[i] = place[z->descent.tower.passengers.data[field->point[i]]];
}

/* The roots of a factor of the input, as it was given. */
static void take_factor(gal_orbit_field *field, const gal_normal *normal)
{
    int i = 0;
    for (slong first = 0; first < field->point[0]; i++)
        first += fmpz_poly_degree(normal->factor + i);
    fmpz_poly_set(field->monic, normal->factor + i);
    fmpz_poly_set(field->shortest, normal->original + i);
    fmpz_set(field->stretch, normal->stretch);
    fmpz_set(field->shift, normal->shift);
}

/* The product of the y - v over the values, times `lead`; or 1 if the work is stopped. */
static void multiply_out(fmpz_poly_t out, const fmpz_t lead, double bits, gal_evaluation *e,
                         const gal_orbit_field *field)
{
    int frobenius[field->count + 1];
    gal_orbit_frobenius(frobenius, field, e->z);
    gal_ctx *ctx = e->z->descent.ctx;
    if (!gal_evaluation_lift(e, bits) ||
        gal_ring_product(out, gal_evaluate(e, NULL), frobenius, field->count, &e->lift->ring,
                         ctx) != GAL_OK)
    {
        fmpz_poly_one(out);
        return;
    }
    gal_poly_scale(out, out, lead);
    gal_ring_shorten(out, &e->lift->ring);
}

/* The monic polynomial of the roots of g times a scale that makes them integral. */
static void scale_roots(fmpz_poly_t out, const fmpz_poly_t g, const fmpz_t scale)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 1);
    fmpz_poly_set(out, g);
    for (slong t = g->length - 1; t >= 0; t--)
    {
        gal_fmpz_mul(out->coeffs + t, out->coeffs + t, power);
        fmpz_divexact(out->coeffs + t, out->coeffs + t, fmpz_poly_lead(g));
        if (t > 0)
            gal_fmpz_mul(power, power, scale);
    }
    fmpz_clear(power);
}

/* The values of a family carry the scale of the roots, of which most is needless in a sum. Where
   they share few roots, their product needs little more of it than one does. */
static void take_family(gal_orbit_field *field, gal_integers *z)
{
    gal_circuit circuit;
    gal_evaluation e;
    values_circuit(&circuit, field);
    gal_evaluation_init(&e, z, &circuit, NULL, 0);
    if (z->unscaled)
        fmpz_set(field->scale, e.multiplier);
    fmpz_t lead;
    fmpz_init(lead);
    double bits = gal_resolvent_bits(field->count, e.bits);
    double height = bits > LONG_PRODUCT ? gal_product_height(lead, &e) + 3 : bits;
    if (z->unscaled && height < bits)
    {
        fmpz_one(e.multiplier);
        multiply_out(field->shortest, lead, height, &e, field);
        fmpz_poly_primitive_part(field->shortest, field->shortest);
        scale_roots(field->monic, field->shortest, field->scale);
    }
    else
    {
        fmpz_one(lead);
        multiply_out(field->monic, lead, fmin(bits, height), &e, field);
        fmpz_poly_set_coeff_fmpz(field->shortest, 1, field->scale);
        fmpz_poly_compose(field->shortest, field->monic, field->shortest);
        fmpz_poly_primitive_part(field->shortest, field->shortest);
    }
    fmpz_one(field->stretch);
    fmpz_clear(lead);
    gal_evaluation_clear(&e);
    gal_circuit_clear(&circuit);
}

gal_orbit_field *gal_orbit_field_of(gal_integers *z, const gal_pt *points, int count)
{
    for (int i = 0; i < z->fields; i++)
        if (z->field[i]->point[0] == points[0] && z->field[i]->count == count)
            return z->field[i];
    gal_orbit_field *field = GAL_NEW(gal_orbit_field, 0);
    z->field = GAL_RESIZE(gal_orbit_field *, z->field, z->fields + 1);
    z->field[z->fields++] = field;
    field->count = count;
    field->point = GAL_NEW(gal_pt, count);
    gal_perm_set(field->point, points, count);
    fmpz_set(field->scale, z->normal->scale);
    if (points[0] < z->descent.n)
        take_factor(field, z->normal);
    else
        take_family(field, z);
    field->is_scaled = length_of(field->shortest) < length_of(field->monic);
    if (!field->is_scaled)
        fmpz_poly_set(field->shortest, field->monic);
    return field;
}

void gal_orbit_field_free(gal_orbit_field *field)
{
    fmpz_poly_clear(field->numerator);
    fmpz_poly_clear(field->reduced);
    fmpz_poly_clear(field->shortest);
    fmpz_poly_clear(field->monic);
    fmpz_clear(field->discriminant);
    fmpz_clear(field->scale);
    fmpz_clear(field->stretch);
    fmpz_clear(field->shift);
    flint_free(field->point);
    flint_free(field);
}

const fmpz_poly_struct *gal_orbit_polynomial(const gal_orbit_field *field, bool monic)
{
    if (field->reduced->length > 0)
        return field->reduced;
    return monic ? field->monic : field->shortest;
}

const fmpz *gal_orbit_discriminant(gal_orbit_field *field)
{
    if (fmpz_is_zero(field->discriminant))
        gal_discriminant_class(field->discriminant, gal_orbit_polynomial(field, false));
    return field->discriminant;
}

double gal_orbit_discriminant_cost(const gal_orbit_field *field)
{
    return fmpz_is_zero(field->discriminant)
               ? gal_discriminant_nanoseconds(gal_orbit_polynomial(field, false))
               : 0;
}

/* The new roots have the derivative below them, so it must be a unit at the prime. */
void gal_orbit_field_reduce(gal_orbit_field *field, gal_integers *z)
{
    field->reduction_tried = true;
    nmod_poly_t residue;
    nmod_poly_init(residue, z->roots->p);
    fmpz_poly_get_nmod_poly(residue, field->shortest);
    bool fit = nmod_poly_is_squarefree(residue);
    nmod_poly_clear(residue);
    if (fit && field->point[0] >= z->descent.n)
    {
        fmpz_poly_factor_t factors;
        fmpz_poly_factor_init(factors);
        fmpz_poly_factor(factors, field->shortest);
        fit = factors->num == 1;
        fmpz_poly_factor_clear(factors);
    }
    if (fit && gal_reduce_polynomial(field->reduced, field->numerator, field->shortest,
                                     GAL_REDUCE_IF_LONG, z->descent.ctx))
        gal_detail(z->descent.ctx,
                   "  a better generator shortens the coefficients from %ld to %ld bits",
                   length_of(field->shortest), length_of(field->reduced));
}

static void family_values(mp_limb_t *values, const gal_orbit_field *field, gal_integers *z,
                          const gal_lift *lift)
{
    gal_circuit circuit;
    gal_evaluation e;
    values_circuit(&circuit, field);
    gal_evaluation_init(&e, z, &circuit, NULL, 0);
    gal_evaluation_use(&e, lift);
    mpn_copyi(values, gal_evaluate(&e, NULL), field->count * lift->ring.size);
    gal_evaluation_clear(&e);
    gal_circuit_clear(&circuit);
}

mp_limb_t *gal_orbit_roots(const gal_orbit_field *field, bool monic, gal_integers *z,
                           const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    gal_ctx *ctx = z->descent.ctx;
    mp_limb_t *values = GAL_NEW(mp_limb_t, field->count * ring->size);
    if (field->point[0] < z->descent.n)
        mpn_copyi(values, lift->root + field->point[0] * ring->size, field->count * ring->size);
    else
        family_values(values, field, z, lift);

    bool reduced = field->reduced->length > 0;
    if (field->is_scaled && (reduced || !monic))
    {
        mp_limb_t *scaled = values;
        values = gal_ring_map_by_line(scaled, field->count,
                                      (gal_line){field->stretch, field->shift, field->scale}, ring);
        flint_free(scaled);
    }
    if (reduced)
        gal_ring_over_derivative(values, field->count, field->numerator, field->shortest, ring,
                                 ctx);
    return values;
}
