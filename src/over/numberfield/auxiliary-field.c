/* auxiliary-field.c: the proof by an auxiliary field, over K. It is that over Q
   (docs/contributor/proofs.md), with P, A and C rounded to polynomials over K: if A C = f P'^2
   modulo P, exactly, then the Galois group permutes the sets. No bound is relied on. */
#include <math.h>

#include "over/numberfield/places.h"

/* ---- The numbers of the sets ---- */

/* The attempts are the sum, the sum of the squares, and then the products of the value + s for
   s = 0, 1, -1, 2, ...; at most k of those agree for two sets of k values. */
static slong shift_of(int attempt)
{
    return attempt % 2 == 1 ? attempt / 2 : 1 - attempt / 2;
}

double gal_set_nodes_bits(const gal_set_nodes *nodes)
{
    double bits = nodes->values->bits, k = nodes->sets->n;
    if (nodes->labels)
        return nodes->labels->bits;
    if (nodes->attempt < 2)
        return (nodes->attempt + 1) * bits + log2(k);
    return k * (bits + log2(1 + fabs((double)shift_of(nodes->attempt)) * exp2(-bits)));
}

mp_limb_t *gal_set_nodes_at(const gal_set_nodes *nodes, const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    slong size = ring->size, count = nodes->sets->count;
    mp_limb_t *out = GAL_NEW(mp_limb_t, (count + 2) * size);
    const mp_limb_t *value = gal_values_at(nodes->labels ? nodes->labels : nodes->values, lift);
    if (nodes->labels)
    {
        mpn_copyi(out, value, count * size);
        return out;
    }
    mp_limb_t *shift = out + count * size, *term = shift + size;
    gal_ring_set_si(shift, nodes->attempt < 2 ? 0 : shift_of(nodes->attempt), ring);
    for (int j = 0; j < count; j++)
        for (int i = 0; i < nodes->sets->n; i++)
        {
            mp_limb_t *node = out + j * size;
            gal_ring_add(term, value + gal_multisets_at(nodes->sets, j)[i] * size, shift, ring);
            if (nodes->attempt == 1)
                gal_ring_mul(term, term, term, ring);
            (nodes->attempt < 2 || i == 0 ? gal_ring_add : gal_ring_mul)(node, node, term, ring);
        }
    return out;
}

bool gal_set_nodes_separate(gal_set_nodes *nodes)
{
    const gal_values *values = nodes->values;
    gal_ctx *ctx = values->site->place->ctx;
    for (slong bits = gal_low_bits(0); !gal_stopped(ctx);)
    {
        const gal_lift *lift = gal_roots_lift(&values->site->roots, bits, ctx);
        if (!lift)
            break;
        gal_spacing roots = !values->e
                                ? GAL_APART
                                : gal_ring_spacing(gal_values_at(values, lift), values->frobenius,
                                                   values->count, &lift->ring, ctx);
        mp_limb_t *node = gal_set_nodes_at(nodes, lift);
        gal_spacing own =
            gal_ring_spacing(node, nodes->frobenius, nodes->sets->count, &lift->ring, ctx);
        flint_free(node);
        nodes->apart = (double)fmpz_bits(lift->ring.pk);
        if (roots == GAL_APART && own == GAL_APART)
            break;
        if (roots == GAL_APART && own == GAL_EQUAL && !nodes->labels)
        {
            nodes->attempt++;
            bits = FLINT_MAX(bits, gal_low_bits(nodes->attempt / 4));
        }
        else
            bits *= 2;
    }
    return ctx->status == GAL_OK;
}

bool gal_block_nodes(gal_set_nodes *nodes, gal_multisets *blocks, const gal_values *values,
                     const gal_partition *system)
{
    int n = values->count, classes = gal_partition_classes(system, n), size = n / classes;
    int *filled = GAL_NEW(int, classes);
    *nodes = (gal_set_nodes){values, blocks, .frobenius = GAL_NEW(int, classes)};
    *blocks = gal_multisets_empty(size);
    while (blocks->count < classes)
        gal_multisets_push(blocks, NULL);
    bool regular = true;
    for (int x = 0; x < n && regular; x++)
    {
        int j = system[x], image = system[values->frobenius[x]];
        regular = filled[j] < size && (filled[j] == 0 || nodes->frobenius[j] == image);
        nodes->frobenius[j] = image;
        if (regular)
            gal_multisets_at(blocks, j)[filled[j]++] = (gal_pt)x;
    }
    flint_free(filled);
    if (regular)
        return true;
    flint_free(nodes->frobenius);
    gal_multisets_clear(blocks);
    return false;
}

/* ---- The proof ---- */

/* By Mignotte's bound, in the plainest form. */
double gal_auxiliary_bits(double n, double M, double value_bits, double node_bits)
{
    return gal_resolvent_bits((int)M, node_bits) + gal_resolvent_bits((int)n, value_bits) + log2(M);
}

typedef struct
{
    const gal_set_nodes *nodes;
    const mp_limb_t *value;
    fmpz_poly_t f; /* its residue */
} factor_task;

/* The n + 2 coefficients of the polynomial of set j and of its cofactor, each from the highest. */
static void evaluate_factors(mp_limb_t *out, int j, const gal_ring *ring, void *user)
{
    const factor_task *task = user;
    const gal_multisets *sets = task->nodes->sets;
    gal_ctx *ctx = task->nodes->values->site->place->ctx;
    gal_ring_expand(out, task->value, gal_multisets_at(sets, j), sets->n, ring, ctx);
    gal_ring_divide(out + (sets->n + 1) * ring->size, task->f, out, sets->n, ring, ctx);
}

/* Rounds P, and so many of the coefficients of A and C. */
static bool round_all(gal_kpoly *out, int functions, const gal_set_nodes *nodes, const gal_kpoly *f,
                      double bits)
{
    gal_ksite *site = nodes->values->site;
    /* Hensel's lemma matches the exact sets with ours at four times the precision of `apart`. */
    const gal_lift *lift = gal_ksite_lift(site, bits, 4 * nodes->apart);
    if (!lift)
        return false;
    mp_limb_t *node = gal_set_nodes_at(nodes, lift);
    factor_task task = {.nodes = nodes, .value = gal_values_at(nodes->values, lift)};
    fmpz_poly_init(task.f);
    fmpz_poly_struct *residue = gal_polys_new(functions + 1);
    gal_interpolation interpolation = {node,      nodes->frobenius, nodes->sets->count,
                                       functions, evaluate_factors, &task};
    bool small =
        gal_place_residue(task.f, f, site->place, lift->ring.k) &&
        gal_ring_interpolate(residue, &interpolation, &lift->ring, site->place->ctx) == GAL_OK;
    for (int i = 0; i <= functions && small; i++)
        small = gal_place_round(out + i, residue + i, lift->ring.k, bits, site->place);
    gal_polys_free(residue, functions + 1);
    fmpz_poly_clear(task.f);
    flint_free(node);
    return small;
}

static void at_integer(gal_kpoly *out, const gal_kpoly *from_highest, slong degree, slong x)
{
    fmpq_poly_set(out, from_highest);
    while (degree-- > 0)
    {
        fmpq_poly_scalar_mul_si(out, out, x);
        fmpq_poly_add(out, out, ++from_highest);
    }
}

/* Both sides have degree at most n in x, so they agree if they do at n + 1 integers. */
static bool identity_holds(const gal_kpoly *P, int k, const gal_kpoly *f, const gal_place *place)
{
    const gal_number_field *K = place->K;
    int n = (int)gal_kpoly_degree(f, K);
    gal_kpoly *of_f = gal_kpolys_new(n + 4), *square = of_f + n + 1;
    gal_kpoly *left = square + 1, *right = square + 2;
    for (int i = 0; i <= n; i++)
        gal_kpoly_coefficient(of_f + i, f, n - i, K);
    gal_kpoly_derivative(square, P, K);
    gal_kpoly_mul(square, square, square, K);
    gal_kdivisor divisor;
    gal_kdivisor_init(&divisor, P, K);
    bool holds = true;
    for (int x = -n / 2; x <= n - n / 2 && holds; x++)
    {
        at_integer(left, P + 1, k, x);
        at_integer(right, P + k + 2, n - k, x);
        gal_kpoly_mul(left, left, right, K);
        at_integer(right, of_f, n, x);
        gal_kpoly_mul(right, right, square, K);
        fmpq_poly_sub(left, left, right);
        gal_kpoly_reduce(NULL, left, &divisor);
        holds = left->length == 0 && !gal_stopped(place->ctx);
    }
    gal_kdivisor_clear(&divisor);
    gal_kpolys_free(of_f, n + 4);
    return holds;
}

bool gal_prove_sets_over(gal_set_nodes *nodes, const gal_kpoly *f)
{
    const gal_values *values = nodes->values;
    const gal_place *place = values->site->place;
    int n = values->count, M = nodes->sets->count;
    if (!gal_set_nodes_separate(nodes))
        return false;
    /* A coefficient of a factor is at most 2^n times the Mahler measure. */
    double of_factor = fmin(gal_resolvent_bits(n, values->bits), n + gal_kpoly_bits(f, place->K));
    double bits = gal_resolvent_bits(M, gal_set_nodes_bits(nodes)) + of_factor + log2(M);
    gal_kpoly *rounded = gal_kpolys_new(n + 3);
    bool proved = round_all(rounded, n + 2, nodes, f, bits) &&
                  gal_kpoly_degree(rounded, place->K) == M &&
                  rounded->length == (slong)M * place->K->m + 1 &&
                  fmpz_equal(rounded->coeffs + rounded->length - 1, rounded->den) &&
                  identity_holds(rounded, nodes->sets->n, f, place);
    if (proved && nodes->labels)
        proved = gal_values_polynomial(rounded + 1, nodes->labels) &&
                 fmpq_poly_equal(rounded, rounded + 1);
    gal_kpolys_free(rounded, n + 3);
    return proved && place->ctx->status == GAL_OK;
}
