/* base-field.c: the number field, its primes of degree 1, and residues at them. */
#include <math.h>

#include "over/numberfield/places.h"

/* A polynomial may imitate another modulo all small primes, so later ones are taken elsewhere. */
#define PLACES_IN_A_ROW 128

/* By Lagrange, g'(r) c is the sum of the c' g(x) / (x - r') over the conjugates, at x = r. A
   coefficient of such a quotient is a Horner sum of the higher coefficients of g, and if |r'| > 1
   one of the lower ones in 1 / r'. */
static void set_weights(gal_number_field *K)
{
    const fmpz *g = K->modulus->coeffs;
    double all = (double)FLINT_ABS(_fmpz_vec_max_bits(g, K->m + 1)) + log2(K->m + 1);
    double horner = 0;
    K->weight = GAL_NEW(slong, K->m);
    for (int i = K->m - 1; i >= 0; i--)
    {
        K->weight[i] = (slong)ceil(fmin(horner, all) + log2(K->m) + 1e-6);
        horner += K->root_bits;
        double term = (double)fmpz_bits(g + i);
        horner = fmax(horner, term) + log2(1 + exp2(-fabs(horner - term)));
    }
}

gal_status gal_number_field_init(gal_number_field *K, const fmpz_poly_t polynomial, int degree,
                                 gal_ctx *ctx)
{
    *K = (gal_number_field){.m = (int)fmpz_poly_degree(polynomial)};
    fmpq_poly_init(K->modulus);
    fmpq_poly_init(K->inverse_derivative);
    if (gal_normal_init(&K->normal, polynomial, ctx) != GAL_OK)
        return ctx->status;
    if (K->normal.count > 1 || fmpz_poly_degree(K->normal.product) < K->m)
        return gal_fail(ctx, GAL_EINPUT,
                        "the polynomial of the base is reducible, so it defines no field; it has a "
                        "factor of degree %ld",
                        fmpz_poly_degree(K->normal.factor));
    fmpq_poly_set_fmpz_poly(K->modulus, K->normal.product);
    K->root_bits = gal_root_bits(K->normal.product);
    set_weights(K);
    gal_inspection_init(&K->primes, K->normal.product, false);
    K->primes.next_prime =
        FLINT_MAX(K->primes.next_prime, FLINT_MAX(ctx->least_prime, (ulong)degree + 1));
    return GAL_OK;
}

void gal_number_field_clear(gal_number_field *K)
{
    for (int i = 0; i < K->places; i++)
    {
        gal_place *place = K->place[i];
        for (int j = 0; j < place->powers; j++)
            gal_ideal_power_free(place->power[j]);
        flint_free(place->power);
        fmpz_clear(place->root);
        flint_free(place);
    }
    flint_free(K->place);
    flint_free(K->weight);
    gal_inspection_clear(&K->primes);
    fmpq_poly_clear(K->inverse_derivative);
    fmpq_poly_clear(K->modulus);
    gal_normal_clear(&K->normal);
}

/* ---- Places ---- */

/* g has a root modulo p. In a small field, trying all residues is the fastest way to it. */
static ulong root_modulo(const fmpz_poly_t g, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, g);
    ulong root = 0;
    if (p < 400 * (ulong)g->length)
        while (nmod_poly_evaluate_nmod(residue, root) != 0)
            root++;
    else
    {
        nmod_poly_struct *factor = GAL_NEW(nmod_poly_struct, g->length);
        int count = gal_modular_factor(factor, residue);
        root = nmod_neg(factor->coeffs[0], residue->mod);
        while (count > 0)
            nmod_poly_clear(factor + --count);
        flint_free(factor);
    }
    nmod_poly_clear(residue);
    return root;
}

gal_place *gal_field_place(gal_number_field *K, int i, gal_ctx *ctx)
{
    while (K->places <= i)
    {
        ulong round = (ulong)K->places / PLACES_IN_A_ROW;
        if (round > 1)
            K->primes.next_prime = FLINT_MAX(K->primes.next_prime, round * round << 13);
        if (gal_inspect(&K->primes, 1, ctx) != GAL_OK)
            return NULL;
        const gal_cycle_type *type = K->primes.type + K->primes.count - 1;
        if (type->length[0] > 1 || fmpz_fdiv_ui(K->normal.scale, type->p) == 0)
            continue;
        gal_place *place = GAL_NEW(gal_place, 0);
        *place = (gal_place){.K = K, .ctx = ctx, .p = type->p, .k = 1};
        fmpz_set_ui(place->root, root_modulo(K->normal.product, type->p));
        K->place = GAL_RESIZE(gal_place *, K->place, K->places + 1);
        K->place[K->places++] = place;
    }
    return K->place[i];
}

/* Newton's iteration. */
static void lift_root(gal_place *place, slong k)
{
    if (place->k >= k)
        return;
    lift_root(place, (k + 1) / 2);
    const fmpz_poly_struct *g = place->K->normal.product;
    fmpz *value = _fmpz_vec_init(3), *slope = value + 1, *pk = value + 2;
    fmpz_set_ui(pk, place->p);
    fmpz_pow_ui(pk, pk, (ulong)k);
    for (slong i = g->length - 1; i >= 0; i--)
    {
        fmpz_mul(slope, slope, place->root);
        fmpz_add(slope, slope, value);
        fmpz_mod(slope, slope, pk);
        fmpz_mul(value, value, place->root);
        fmpz_add(value, value, g->coeffs + i);
        fmpz_mod(value, value, pk);
    }
    fmpz_invmod(slope, slope, pk);
    fmpz_submul(place->root, value, slope);
    fmpz_mod(place->root, place->root, pk);
    place->k = k;
    _fmpz_vec_clear(value, 3);
}

void gal_place_powers(fmpz *power, gal_place *place, slong k)
{
    int m = place->K->m;
    lift_root(place, k);
    fmpz_set_ui(power + m, place->p);
    fmpz_pow_ui(power + m, power + m, (ulong)k);
    fmpz_one(power);
    for (int j = 1; j < m; j++)
    {
        fmpz_mul(power + j, power + j - 1, j == 1 ? place->root : power + 1);
        fmpz_mod(power + j, power + j, power + m);
    }
}

bool gal_place_residue(fmpz_poly_t out, const gal_kpoly *f, gal_place *place, slong k)
{
    slong m = place->K->m, length = gal_kpoly_degree(f, place->K) + 1;
    if (fmpz_fdiv_ui(f->den, place->p) == 0)
        return false;
    fmpz *power = _fmpz_vec_init(m + 2), *pk = power + m, *inverse = pk + 1;
    gal_place_powers(power, place, k);
    fmpz_invmod(inverse, f->den, pk);
    fmpz_poly_fit_length(out, length);
    for (slong i = 0; i < length; i++)
    {
        fmpz *c = out->coeffs + i;
        _fmpz_vec_dot(c, f->coeffs + i * m, power, FLINT_MIN(m, f->length - i * m));
        fmpz_mul(c, c, inverse);
        fmpz_smod(c, c, pk);
    }
    _fmpz_poly_set_length(out, length);
    _fmpz_poly_normalise(out);
    _fmpz_vec_clear(power, m + 2);
    return true;
}

/* ---- Squares ---- */

/* Newton's iteration on the inverse square root of a unit, which is a square modulo p. */
static void lift_square_root(fmpz_t root, const fmpz_t square, ulong p, slong k)
{
    fmpz *pk = _fmpz_vec_init(2), *half = pk + 1;
    if (k == 1)
        fmpz_set_ui(root, n_invmod(n_sqrtmod(fmpz_fdiv_ui(square, p), p), p));
    else
    {
        lift_square_root(root, square, p, (k + 1) / 2);
        fmpz_set_ui(pk, p);
        fmpz_pow_ui(pk, pk, (ulong)k);
        fmpz_mul(half, root, root);
        fmpz_mul(half, half, square);
        fmpz_sub_ui(half, half, 3);
        if (fmpz_is_odd(half))
            fmpz_add(half, half, pk);
        fmpz_divexact_si(half, half, -2);
        fmpz_mul(root, root, half);
        fmpz_mod(root, root, pk);
    }
    _fmpz_vec_clear(pk, 2);
}

/* A square root would be an integer of half the bits, and one of the two at a place. */
bool gal_is_square_in(gal_number_field *K, const gal_kpoly *c, gal_place *place, gal_ctx *ctx)
{
    if (c->length == 1 && (fmpz_is_square(c->coeffs) || K->m % 2 == 1))
        return fmpz_is_square(c->coeffs);
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    for (int i = 0; !gal_stopped(ctx) &&
                    !(place && gal_place_residue(residue, c, place, 1) && residue->length > 0);)
        place = gal_field_place(K, i++, ctx);
    bool square = ctx->status == GAL_OK && place &&
                  n_jacobi((slong)fmpz_fdiv_ui(residue->coeffs, place->p), place->p) > 0;
    if (square)
    {
        double bits = gal_kpoly_bits(c, K) / 2;
        const gal_ideal_power *power = gal_place_power(place, bits + 2);
        gal_kpoly *root = gal_kpolys_new(1);
        fmpz_t inverse;
        fmpz_init(inverse);
        gal_place_residue(residue, c, place, power->k);
        lift_square_root(inverse, residue->coeffs, place->p, power->k);
        fmpz_mul(residue->coeffs, residue->coeffs, inverse);
        square = gal_place_round(root, residue, power->k, bits, place);
        gal_kpoly_mul(root, root, root, K);
        square = square && fmpq_poly_equal(root, c);
        fmpz_clear(inverse);
        gal_kpolys_free(root, 1);
    }
    fmpz_poly_clear(residue);
    return square;
}
