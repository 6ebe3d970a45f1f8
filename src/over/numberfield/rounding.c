/* rounding.c: an integer of K from its residue at a power of a prime of degree 1.

   For an integer c, g'(r) c is a short vector of Z[r]. It differs from (g'(r) c mod p^k, 0, ..., 0)
   by a vector of the prime's power, so its coordinates in a basis of that are known modulo 1. If
   they are below 1/2, they are known. That bound is computed from the basis, so no proof depends on
   the quality of the reduction. */
#include <math.h>

#include "over/numberfield/places.h"
#include <flint/fmpz_lll.h>

/* A power is used again unless its capacity is too large by this factor, and so many bits. */
#define SPARE_FACTOR 1.6
#define SPARE_BITS 64

/* No power is made with a capacity below this, and each gets a little more than is asked. */
#define LEAST_CAPACITY 48
#define GROWTH 1.1

/* With this much more capacity, most residues fail at their first coordinate. */
#define TELLING_BITS 24

/* The congruence is imposed in parts of so many bits for each dimension. */
#define BITS_AT_ONCE 1500

/* ---- Powers of the prime ---- */

void gal_ideal_power_free(gal_ideal_power *power)
{
    _fmpz_vec_clear(power->functional, fmpz_mat_nrows(power->basis));
    fmpz_mat_clear(power->basis);
    fmpz_clear(power->pk);
    flint_free(power);
}

/* The least power up to p^k with this capacity, or else the one with the greatest; or NULL. */
static const gal_ideal_power *power_within(const gal_place *place, slong k, double capacity)
{
    const gal_ideal_power *best = NULL;
    for (int i = 0; i < place->powers && place->power[i]->k <= k; i++)
        if (!best || (best->capacity < capacity && place->power[i]->capacity > best->capacity))
            best = place->power[i];
    return best;
}

/* The basis p^k, r - residue, ..., by FLINT's LLL. */
static void reduce_at_once(fmpz_mat_t basis, const fmpz *image)
{
    slong m = fmpz_mat_nrows(basis);
    fmpz_mat_one(basis);
    fmpz_set(fmpz_mat_entry(basis, 0, 0), image + m);
    for (slong i = 1; i < m; i++)
        fmpz_neg(fmpz_mat_entry(basis, i, 0), image + i);
    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    fmpz_lll(basis, NULL, parameters);
}

/* Goes on from a lower power, which may be NULL. */
static void reduce_gradually(gal_ideal_power *power, const gal_ideal_power *lower,
                             const fmpz *image, gal_place *place)
{
    const gal_number_field *K = place->K;
    gal_kernel kernel;
    gal_kernel_init(&kernel, K->m, K->weight, INFINITY);
    lower =
        lower && lower->capacity > 0 ? lower : NULL; /* else its reduction may have been stopped */
    if (lower)
        fmpz_mat_set(kernel.basis, lower->basis);
    slong step = (slong)(BITS_AT_ONCE * K->m / log2((double)place->p));
    for (slong k = lower ? lower->k : 0; k < power->k && !gal_stopped(place->ctx); k += step)
        gal_kernel_impose(&kernel, image, place->p, k, FLINT_MIN(k + step, power->k), place->ctx);
    fmpz_mat_swap(power->basis, kernel.basis);
    gal_kernel_clear(&kernel);
}

/* Sets the functionals and the capacity, from p^k times the inverse of the basis. */
static void measure(gal_ideal_power *power, const fmpz *image, gal_place *place)
{
    const gal_number_field *K = place->K;
    fmpz_mat_t inverse;
    fmpz *den = _fmpz_vec_init(3), *derivative = den + 1, *term = den + 2;
    fmpz_mat_init(inverse, K->m, K->m);
    bool regular = fmpz_mat_inv(inverse, den, power->basis);
    for (int i = 0; i < K->m; i++)
    {
        _fmpz_vec_dot(term, fmpz_mat_entry(power->basis, i, 0), image, K->m);
        regular = regular && fmpz_divisible(term, power->pk);
        fmpz_mul_si(term, K->modulus->coeffs + i + 1, i + 1);
        fmpz_addmul(derivative, term, image + i);
    }
    if (!regular || fmpz_cmpabs(den, power->pk) != 0)
        gal_fail(place->ctx, GAL_EINTERNAL, "internal error: no basis of a power of a prime");
    fmpz_mul_si(derivative, derivative, fmpz_sgn(den));
    slong most = 0;
    for (int j = 0; j < K->m; j++)
    {
        for (int i = 0; i < K->m; i++)
            most = FLINT_MAX(most, (slong)fmpz_bits(fmpz_mat_entry(inverse, i, j)) + K->weight[i]);
        fmpz_mul(term, derivative, fmpz_mat_entry(inverse, 0, j));
        fmpz_mod(power->functional + j, term, power->pk);
    }
    power->capacity = (double)((slong)fmpz_bits(power->pk) - 1 - most) - log2(K->m);
    fmpz_mat_clear(inverse);
    _fmpz_vec_clear(den, 3);
}

/* Returns its place in the list. */
static int add_power(gal_place *place, slong k)
{
    int m = place->K->m, at = 0;
    while (at < place->powers && place->power[at]->k < k)
        at++;
    if (at < place->powers && place->power[at]->k == k)
        return at;
    gal_ideal_power *power = GAL_NEW(gal_ideal_power, 0);
    fmpz *image = _fmpz_vec_init(m + 1);
    gal_place_powers(image, place, power->k = k);
    fmpz_set(power->pk, image + m);
    fmpz_mat_init(power->basis, m, m);
    power->functional = _fmpz_vec_init(m);
    if (m == 1 || place->p >> GAL_KERNEL_PRIME_BITS)
        reduce_at_once(power->basis, image);
    else
        reduce_gradually(power, power_within(place, k, INFINITY), image, place);
    if (!gal_stopped(place->ctx))
        measure(power, image, place);
    _fmpz_vec_clear(image, m + 1);
    place->power = GAL_RESIZE(gal_ideal_power *, place->power, place->powers + 1);
    for (int i = place->powers++; i > at; i--)
        place->power[i] = place->power[i - 1];
    place->power[at] = power;
    return at;
}

const gal_ideal_power *gal_place_power(gal_place *place, double capacity)
{
    const gal_number_field *K = place->K;
    for (int i = 0; i < place->powers; i++)
        if (place->power[i]->capacity >= capacity &&
            place->power[i]->capacity <= SPARE_FACTOR * capacity + SPARE_BITS)
            return place->power[i];
    double bits = K->m * (fmax(GROWTH * capacity, LEAST_CAPACITY) + log2(K->m) + 4 + 0.05 * K->m);
    for (int i = 0; i < K->m; i++)
        bits += (double)K->weight[i];
    for (;;)
    {
        int at = add_power(place, (slong)(bits / log2((double)place->p)) + 1);
        const gal_ideal_power *power = place->power[at];
        if (power->capacity >= capacity || gal_stopped(place->ctx))
            return power;
        bits += K->m * (capacity - power->capacity + 8);
    }
}

/* ---- Rounding ---- */

typedef struct
{
    gal_place *place;
    const gal_ideal_power *power;
    double bits;
    slong k;
    fmpz *image; /* the powers of r modulo p^k, p^k, g'(r), and room; NULL until they are needed */
} rounder;

static void rounder_clear(rounder *r)
{
    if (r->image)
        _fmpz_vec_clear(r->image, r->place->K->m + 3);
}

/* Whether the vector is g'(r) times the residue, to the whole precision. */
static bool is_congruent(const fmpz *vector, const fmpz_t residue, rounder *r)
{
    const gal_number_field *K = r->place->K;
    int m = K->m;
    if (!r->image)
    {
        r->image = _fmpz_vec_init(m + 3);
        gal_place_powers(r->image, r->place, r->k);
        for (int i = 0; i < m; i++)
        {
            fmpz_mul_si(r->image + m + 2, K->modulus->coeffs + i + 1, i + 1);
            fmpz_addmul(r->image + m + 1, r->image + m + 2, r->image + i);
        }
    }
    fmpz *difference = r->image + m + 2;
    _fmpz_vec_dot(difference, vector, r->image, m);
    fmpz_submul(difference, residue, r->image + m + 1);
    return fmpz_divisible(difference, r->image + m);
}

/* Sets the zero vector to g'(r) times the element. */
static bool round_one(fmpz *vector, const fmpz_t residue, rounder *r)
{
    const gal_ideal_power *power = r->power;
    const gal_number_field *K = r->place->K;
    fmpz *low = _fmpz_vec_init(2), *coordinate = low + 1;
    fmpz_smod(low, residue, power->pk);
    double most = (double)fmpz_bits(power->pk) + r->bits - power->capacity + 1;
    bool small = true;
    for (int j = 0; j < K->m && small && !fmpz_is_zero(low); j++)
    {
        fmpz_mul(coordinate, low, power->functional + j);
        fmpz_smod(coordinate, coordinate, power->pk);
        small = (double)fmpz_bits(coordinate) <= most;
        if (small)
            _fmpz_vec_scalar_addmul_fmpz(vector, fmpz_mat_entry(power->basis, j, 0), K->m,
                                         coordinate);
    }
    _fmpz_vec_clear(low, 2);
    for (int i = 0; i < K->m && small; i++)
    {
        fmpz_divexact(vector + i, vector + i, power->pk);
        small = (double)fmpz_bits(vector + i) <= r->bits + (double)K->weight[i] + 1;
    }
    return small && is_congruent(vector, residue, r);
}

bool gal_place_round(gal_kpoly *out, const fmpz_poly_t residue, slong k, double bits,
                     gal_place *place)
{
    gal_number_field *K = place->K;
    rounder r = {place, power_within(place, k, bits + TELLING_BITS), bits, k, NULL};
    if (!r.power || r.power->capacity < bits + 1.5)
        gal_fail(place->ctx, GAL_EINTERNAL, "internal error: too low a precision for rounding");
    fmpq_poly_zero(out);
    fmpq_poly_fit_length(out, residue->length * K->m);
    _fmpz_vec_zero(out->coeffs, out->length = residue->length * K->m);
    bool small = r.power && place->ctx->status == GAL_OK;
    for (slong i = residue->length - 1; i >= 0 && small; i--)
        small = round_one(out->coeffs + i * K->m, residue->coeffs + i, &r) &&
                (i % 64 < 63 || !gal_stopped(place->ctx));
    _fmpq_poly_normalise(out);
    rounder_clear(&r);
    if (small && K->inverse_derivative->length == 0)
    {
        fmpq_poly_derivative(K->inverse_derivative, K->modulus);
        gal_kpoly_invert(K->inverse_derivative, K->inverse_derivative, K);
    }
    if (small)
        gal_kpoly_mul(out, out, K->inverse_derivative, K);
    return small;
}

/* ---- For the judge over Z ---- */

static double precision(void *self, double bits)
{
    return (double)fmpz_bits(gal_place_power(self, bits)->pk) - 1;
}

static bool is_small(void *self, const mp_limb_t *value, const gal_ring *ring, double bits)
{
    gal_place *place = self;
    rounder r = {place, power_within(place, ring->k, bits + TELLING_BITS), bits, ring->k, NULL};
    fmpz *residue = _fmpz_vec_init(place->K->m + 1);
    bool small =
        gal_ring_get_integer(residue, value, ring) && place->ctx->status == GAL_OK &&
        (!r.power || r.power->capacity < bits + 1.5 || round_one(residue + 1, residue, &r));
    rounder_clear(&r);
    _fmpz_vec_clear(residue, place->K->m + 1);
    return small;
}

static double functional(void *self, fmpz_t w, const gal_ring *ring, double bits)
{
    const gal_ideal_power *power = power_within(self, ring->k, bits);
    fmpz_divexact(w, ring->pk, power->pk);
    fmpz_mul(w, w, power->functional);
    return power->capacity;
}

void gal_place_ring(gal_base_ring *ring, gal_place *place)
{
    const gal_number_field *K = place->K;
    double most = 0;
    for (int i = 0; i < K->m; i++)
        most = fmax(most, (double)K->weight[i] + i * K->root_bits);
    *ring =
        (gal_base_ring){K->m, most + log2(K->m) + 2, place, precision, is_small, functional, NULL};
}
