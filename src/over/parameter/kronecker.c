/* kronecker.c: the roots at a huge integer, and polynomials in t from their digits. */
#include <math.h>

#include "invariants/invariants.h"
#include "over/parameter/kronecker.h"

/* A number that is no polynomial of the size is taken for one with a chance of 2^-MARGIN_BITS. */
#define MARGIN_BITS 40

/* The most bits in the vector of the roots. */
#define MOST_BITS 2e10

static void convert(mp_limb_t *values, int count, const gal_ring *to, const mp_limb_t *source,
                    const gal_ring *from)
{
    fmpz_poly_t digits;
    fmpz_poly_init(digits);
    for (int i = 0; i < count; i++)
    {
        gal_ring_get_poly(digits, source + i * from->size, from);
        fmpz_poly_scalar_mod_fmpz(digits, digits, to->pk);
        gal_ring_set_poly(values + i * to->size, digits, to);
    }
    fmpz_poly_clear(digits);
}

/* Newton's iteration, after the same at half of the precision. */
static void lift(mp_limb_t *values, int count, const fmpz_poly_t f, const gal_ring *ring,
                 slong precision, const gal_fibre *fibre)
{
    gal_ctx *ctx = fibre->ctx;
    const gal_lift *half =
        precision > 200 ? gal_roots_lift(fibre->roots, precision / 2 + 40, ctx) : NULL;
    if (half && half->ring.k < ring->k)
    {
        mp_limb_t *rough = GAL_NEW(mp_limb_t, count * half->ring.size);
        convert(rough, count, &half->ring, values, ring);
        lift(rough, count, f, &half->ring, precision / 2 + 40, fibre);
        convert(values, count, ring, rough, &half->ring);
        flint_free(rough);
    }
    fmpz_poly_t reduced;
    fmpz_poly_t derivative;
    fmpz_poly_init(reduced);
    fmpz_poly_init(derivative);
    fmpz_poly_scalar_smod_fmpz(reduced, f, ring->pk);
    fmpz_poly_derivative(derivative, reduced);
    mp_limb_t *error = GAL_NEW(mp_limb_t, 2 * ring->size);
    mp_limb_t *slope = error + ring->size;
    for (mp_limb_t *a = values; a < values + count * ring->size; a += ring->size)
        for (int step = 0; !gal_stopped(ctx); step++)
        {
            gal_ring_evaluate(error, reduced, a, ring);
            if (mpn_zero_p(error, ring->size))
                break;
            gal_ring_evaluate(slope, derivative, a, ring);
            if (step > FLINT_BITS || !gal_ring_inv(slope, slope, ring))
                gal_fail(ctx, GAL_EINTERNAL, "internal error: a root does not lift");
            gal_ring_mul(error, error, slope, ring);
            gal_ring_sub(a, a, error, ring);
        }
    flint_free(error);
    fmpz_poly_clear(derivative);
    fmpz_poly_clear(reduced);
}

void gal_kronecker_lift(mp_limb_t *values, int count, const fmpz_poly_t f, const gal_kronecker *k)
{
    lift(values, count, f, k->ring, k->precision, k->fibre);
}

/* The roots of the monic form at t0, from those of its normal form. */
static void start_roots(gal_kronecker *k, const gal_lift *normal_roots)
{
    const gal_normal *normal = k->fibre->normal;
    fmpz_poly_t map;
    fmpz_t inverse;
    fmpz_poly_init(map);
    fmpz_init(inverse);
    fmpz_invmod(inverse, normal->scale, &(fmpz){(fmpz)k->ring->p});
    fmpz_poly_set_coeff_fmpz(map, 1, normal->stretch);
    fmpz_poly_set_coeff_fmpz(map, 0, normal->shift);
    fmpz_poly_scalar_mul_fmpz(map, map, inverse);
    for (slong at = 0; at < k->fibre->cover->n * k->ring->size; at += k->ring->size)
        gal_ring_evaluate(k->root + at, map, normal_roots->root + at, k->ring);
    fmpz_clear(inverse);
    fmpz_poly_clear(map);
}

static bool vanishes_at(const fmpz_poly_t a, const fmpz_t point)
{
    fmpz_t value;
    fmpz_init(value);
    fmpz_poly_evaluate_fmpz(value, a, point);
    bool vanishes = fmpz_is_zero(value);
    fmpz_clear(value);
    return vanishes;
}

bool gal_kronecker_init(gal_kronecker *k, const gal_fibre *fibre, gal_size size)
{
    *k = (gal_kronecker){.fibre = fibre, .size = size};
    int n = fibre->cover->n;
    ulong p = fibre->roots->p;
    double precision =
        ((double)size.degree + 1) * (size.bits + 4) + MARGIN_BITS + 2 * log2((double)p);
    if (precision * n * fibre->roots->d > MOST_BITS)
        gal_fail(fibre->ctx, GAL_ELIMIT, "the result may have %.3g bits in a coefficient, too many",
                 precision);
    if (gal_stopped(fibre->ctx))
        return false;
    fmpz_setbit(k->point, (ulong)FLINT_MAX(size.bits + 3, (double)FLINT_BIT_COUNT(p)));
    fmpz_sub_ui(k->point, k->point, fmpz_fdiv_ui(k->point, p));
    fmpz_add_ui(k->point, k->point, p + fmpz_fdiv_ui(&(fmpz){fibre->t0}, p));
    while (vanishes_at(fibre->cover->scale, k->point))
        fmpz_add_ui(k->point, k->point, p);
    k->precision = (size.degree + 1) * (slong)fmpz_bits(k->point) + MARGIN_BITS;
    fmpz_poly_evaluate_fmpz(k->scale, fibre->cover->scale, k->point);
    fmpz_t unit;
    fmpz_init(unit);
    k->precision += n * fmpz_remove(unit, k->scale, &(fmpz){(fmpz)p}) * (slong)FLINT_BIT_COUNT(p);
    fmpz_clear(unit);
    const gal_lift *roots = gal_roots_lift(fibre->roots, k->precision, fibre->ctx);
    if (!roots)
        return false;
    k->ring = &roots->ring;
    k->root = GAL_NEW(mp_limb_t, n * k->ring->size);
    gal_tpoly_at(k->monic, &fibre->cover->monic, k->point);
    start_roots(k, roots);
    gal_kronecker_lift(k->root, n, k->monic, k);
    return fibre->ctx->status == GAL_OK;
}

void gal_kronecker_clear(gal_kronecker *k)
{
    fmpz_clear(k->point);
    fmpz_clear(k->scale);
    fmpz_poly_clear(k->monic);
    flint_free(k->root);
}

int gal_count_values(const mp_limb_t *values, int count, const gal_ring *ring)
{
    gal_rowset hashes = gal_rowset_empty(4);
    uint64_t hash = 0;
    for (slong at = 0; at < count * ring->size; at++)
    {
        hash = gal_mix((at % ring->size ? hash : 0) + values[at]);
        if ((at + 1) % ring->size == 0)
            gal_hash_add(&hashes, hash);
    }
    count = hashes.rows.count;
    gal_rowset_clear(&hashes);
    return count;
}

/* Consumes the value. */
static bool read_digits(fmpz_poly_t out, fmpz_t value, const gal_kronecker *k)
{
    fmpz_t digit;
    fmpz_init(digit);
    bool small = true;
    for (slong j = 0; small && !fmpz_is_zero(value); j++)
    {
        fmpz_ndiv_qr(value, digit, value, k->point);
        fmpz_poly_set_coeff_fmpz(out, j, digit);
        small = j <= k->size.degree && (double)fmpz_bits(digit) <= k->size.bits + 1;
    }
    fmpz_clear(digit);
    return small;
}

bool gal_kronecker_product(gal_tpoly *out, const mp_limb_t *values, const int *frobenius, int count,
                           const gal_kronecker *k)
{
    fmpz_poly_t product;
    fmpz_poly_init(product);
    bool small =
        gal_ring_product(product, values, frobenius, count, k->ring, k->fibre->ctx) == GAL_OK;
    gal_tpoly_reset(out, product->length);
    for (slong i = 0; i < product->length && small; i++)
        small = !gal_stopped(k->fibre->ctx) && read_digits(out->coeff + i, product->coeffs + i, k);
    fmpz_poly_clear(product);
    return small;
}

/* Turns the coefficient that lies so many places below the top, in an interpolation at the roots of
   the monic form, into that for the primitive form: times its leading coefficient, and over that
   power of the scale. Returns false unless this is a p-adic integer. */
static bool unscale(fmpz_t value, slong places, const gal_kronecker *k)
{
    const gal_tpoly *f = &k->fibre->cover->primitive;
    fmpz *room = _fmpz_vec_init(3);
    fmpz *divisor = room + 1;
    fmpz *modulus = room + 2;
    fmpz_poly_evaluate_fmpz(room, f->coeff + f->length - 1, k->point);
    fmpz_mul(value, value, room);
    fmpz_mod(divisor, k->scale, k->ring->pk);
    fmpz_powm_ui(divisor, divisor, (ulong)places, k->ring->pk);
    fmpz_gcd(room, divisor, k->ring->pk);
    bool integral = fmpz_divisible(value, room);
    fmpz_divexact(modulus, k->ring->pk, room);
    fmpz_divexact(divisor, divisor, room);
    fmpz_fdiv_q(value, value, room);
    fmpz_invmod(divisor, divisor, modulus);
    fmpz_mul(value, value, divisor);
    fmpz_smod(value, value, modulus);
    _fmpz_vec_clear(room, 3);
    return integral;
}

/* Lagrange's formula: the sum of the values[i] f(x) / (x - root i), by synthetic division. */
bool gal_kronecker_interpolate(gal_tpoly *out, const mp_limb_t *values, const gal_kronecker *k)
{
    const gal_ring *ring = k->ring;
    int n = k->fibre->cover->n;
    slong size = ring->size;
    mp_limb_t *term = GAL_NEW(mp_limb_t, (n + 3) * size);
    mp_limb_t *coefficient = term + n * size;
    mp_limb_t *multiple = coefficient + size;
    mp_limb_t *sum = multiple + size;
    fmpz_t value;
    fmpz_init(value);
    gal_tpoly_reset(out, n);
    bool small = true;
    for (int j = n - 1; j >= 0 && small; j--)
    {
        gal_ring_set_fmpz(coefficient, k->monic->coeffs + j + 1, ring);
        mpn_zero(sum, size);
        for (slong at = 0; at < n * size; at += size)
        {
            gal_ring_mul(term + at, term + at, k->root + at, ring);
            gal_ring_mul(multiple, coefficient, values + at, ring);
            gal_ring_add(term + at, term + at, multiple, ring);
            gal_ring_add(sum, sum, term + at, ring);
        }
        small = !gal_stopped(k->fibre->ctx) && gal_ring_get_integer(value, sum, ring) &&
                unscale(value, n - 1 - j, k) && read_digits(out->coeff + j, value, k);
    }
    gal_tpoly_trim(out);
    fmpz_clear(value);
    flint_free(term);
    return small;
}

/* Cauchy's bound: the positive root of x^n minus the majorants of the other terms. */
gal_size gal_root_size(const gal_cover *cover)
{
    fmpz_poly_t majorant;
    fmpz_poly_init(majorant);
    fmpz_poly_set_coeff_ui(majorant, cover->n, 1);
    for (int i = 0; i < cover->n; i++)
        for (slong j = 0; j < cover->monic.coeff[i].length; j++)
        {
            const fmpz *c = cover->monic.coeff[i].coeffs + j;
            fmpz_addmul(majorant->coeffs + i, c, &(fmpz){-fmpz_sgn(c)});
        }
    gal_size size = {gal_cover_degree(cover, 1), gal_root_bits(majorant)};
    fmpz_poly_clear(majorant);
    return size;
}

/* A factor of f has no larger degree in t (Gauss), and coefficients below 2^n times its measure.
   Rounding the values' degree down loses nothing, as the sum has a whole degree. */
gal_size gal_interpolation_size(const gal_cover *cover, gal_size values)
{
    return (gal_size){gal_tpoly_degree(&cover->primitive) + values.degree,
                      log2(cover->n) + cover->n + gal_tpoly_bits(&cover->primitive) + values.bits};
}
