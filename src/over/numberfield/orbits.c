/* orbits.c: orbits of the Galois group over K: van Hoeij's knapsack finds them, and an exact
   factorisation proves them. */
#include <math.h>

#include "over/numberfield/places.h"

#define COLUMN_BITS (GAL_KNAPSACK_LIMBS * FLINT_BITS)

/* ---- Values and their polynomials ---- */

gal_values gal_root_values(gal_relative *f, int i)
{
    gal_values values = {.site = f->site, .count = f->n, .bits = f->root_bits};
    for (int j = 0; j <= i; j++)
    {
        values.first += j > 0 ? values.count : 0;
        values.count = (int)gal_kpoly_degree(f->factor + j, f->K);
    }
    values.frobenius = GAL_NEW(int, values.count);
    for (int x = 0; x < values.count; x++)
        values.frobenius[x] = f->site->roots.frobenius[values.first + x] - values.first;
    return values;
}

const mp_limb_t *gal_values_at(const gal_values *values, const gal_lift *lift)
{
    if (!values->e)
        return lift->root + values->first * lift->ring.size;
    if (values->e->lift != lift)
        gal_evaluation_use(values->e, lift);
    return gal_evaluate(values->e, values->g);
}

bool gal_values_polynomial(gal_kpoly *out, const gal_values *values)
{
    gal_place *place = values->site->place;
    double bits = gal_resolvent_bits(values->count, values->bits);
    const gal_lift *lift = gal_ksite_lift(values->site, bits, 0);
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    bool found = lift &&
                 gal_ring_product(residue, gal_values_at(values, lift), values->frobenius,
                                  values->count, &lift->ring, place->ctx) == GAL_OK &&
                 gal_place_round(out, residue, lift->ring.k, bits, place);
    fmpz_poly_clear(residue);
    return found;
}

/* The product over one colour. Returns false unless Frobenius keeps the colour. */
static bool colour_product(fmpz_poly_t out, const gal_values *values, const mp_limb_t *value,
                           const int *colour, int wanted, const gal_ring *ring)
{
    mp_limb_t *chosen = GAL_NEW(mp_limb_t, values->count * ring->size);
    int *next = GAL_NEW(int, values->count);
    bool *seen = GAL_NEW(bool, values->count);
    int count = 0;
    bool kept = true;
    for (int i = 0; i < values->count; i++)
        for (int j = i, first = count; colour[i] == wanted && !seen[j]; j = values->frobenius[j])
        {
            seen[j] = true;
            kept = kept && colour[j] == wanted;
            mpn_copyi(chosen + count * ring->size, value + j * ring->size, ring->size);
            next[count] = values->frobenius[j] == i ? first : count + 1;
            count++;
        }
    kept = kept &&
           gal_ring_product(out, chosen, next, count, ring, values->site->place->ctx) == GAL_OK;
    flint_free(seen);
    flint_free(next);
    flint_free(chosen);
    return kept;
}

/* The polynomial of all values lies over K, so its rounding is exact. */
bool gal_values_factors(gal_kpoly *factor, const gal_values *values, const int *colour, int colours,
                        double least)
{
    gal_place *place = values->site->place;
    double bits = gal_resolvent_bits(values->count, values->bits);
    const gal_lift *lift = gal_ksite_lift(values->site, bits, least);
    if (!lift)
        return false;
    const gal_ring *ring = &lift->ring;
    const mp_limb_t *value = gal_values_at(values, lift);
    fmpz_poly_struct *part = gal_polys_new(2), *whole = part + 1;
    gal_kpoly *product = gal_kpolys_new(2), *resolvent = product + 1;
    fmpz_poly_one(whole);
    fmpq_poly_one(product);
    bool holds = true;
    for (int c = 0; c < colours && holds; c++)
    {
        holds = colour_product(part, values, value, colour, c, ring) &&
                gal_place_round(factor + c, part, ring->k,
                                gal_resolvent_bits((int)part->length - 1, values->bits), place);
        if (!holds)
            break;
        fmpz_poly_mul(whole, whole, part);
        fmpz_poly_scalar_smod_fmpz(whole, whole, ring->pk);
        gal_kpoly_mul(product, product, factor + c, place->K);
    }
    holds = holds && gal_place_round(resolvent, whole, ring->k, bits, place) &&
            fmpq_poly_equal(product, resolvent);
    gal_kpolys_free(product, 2);
    gal_polys_free(part, 2);
    return holds;
}

/* ---- The knapsack ---- */

/* Coordinate j of each sum, modulo 1. For an integer it is below the last place. */
static void fill_column(mp_limb_t *fractions, const fmpz *sum, int count,
                        const gal_ideal_power *power, int j)
{
    fmpz_t digits;
    fmpz_init(digits);
    for (slong i = 0; i < count; i++)
    {
        fmpz_mul(digits, sum + i, power->functional + j);
        fmpz_mod(digits, digits, power->pk);
        fmpz_mul_2exp(digits, digits, COLUMN_BITS);
        fmpz_fdiv_q(digits, digits, power->pk);
        fmpz_get_ui_array(fractions + i * GAL_KNAPSACK_LIMBS, GAL_KNAPSACK_LIMBS, digits);
    }
    fmpz_clear(digits);
}

bool gal_search_orbits(const gal_orbit_search *search, gal_ksite *site)
{
    gal_place *place = site->place;
    int count = search->unknowns;
    if (count > GAL_KNAPSACK_MAX_UNKNOWNS)
        return false;
    gal_knapsack knapsack;
    gal_knapsack_init(&knapsack, count);
    mp_limb_t *fractions = GAL_NEW(mp_limb_t, count * GAL_KNAPSACK_LIMBS);
    int *class_of = GAL_NEW(int, count);
    fmpz *sum = _fmpz_vec_init(count);
    bool done = count == 1 && search->accept(class_of, 1, search->user), failed = false;
    for (int round = 0, refused = 0; !done && !failed; round++)
    {
        double bits = search->bits(round, search->user) + COLUMN_BITS;
        const gal_ideal_power *power = gal_place_power(place, bits);
        const gal_lift *lift =
            gal_roots_lift(&site->roots, (slong)fmpz_bits(power->pk) - 1, place->ctx);
        failed = !lift || gal_stopped(place->ctx);
        if (!failed)
            search->sums(sum, round, lift, search->user);
        /* After a coordinate that tells nothing new, the others hardly will. */
        for (int j = 0, still = 0; j < place->K->m && !still && !done && !failed; j++)
        {
            fill_column(fractions, sum, count, power, j);
            gal_knapsack_result result = gal_knapsack_feed(&knapsack, fractions, place->ctx);
            failed = result == GAL_KNAPSACK_FAILED;
            still = result == GAL_KNAPSACK_STILL;
            if (failed || !(still || knapsack.rank == 1) || knapsack.rank == refused ||
                gal_knapsack_classes(class_of, &knapsack) != knapsack.rank)
                continue;
            done = search->accept(class_of, knapsack.rank, search->user);
            refused = knapsack.rank;
        }
    }
    _fmpz_vec_clear(sum, count);
    flint_free(class_of);
    flint_free(fractions);
    gal_knapsack_clear(&knapsack);
    return done && place->ctx->status == GAL_OK;
}
