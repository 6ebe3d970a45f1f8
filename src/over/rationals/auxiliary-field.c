/* auxiliary-field.c: the proof by an auxiliary field, that the Galois group permutes some sets of
   roots of a polynomial f with the leading coefficient l. docs/contributor/proofs.md has the
   theorem.

   Set j has the polynomial g_j, and a number u_j that differs from the others. These are rounded:

     P = product of the (y - u_j),   A = sum of the l g_j(x) P / (y - u_j),
                                     C = sum of the f(x) / g_j(x) P / (y - u_j).

   If A C = l f P'^2 modulo P, exactly, each root of P names a factor of f. No bound is relied on.
 */
#include <math.h>

#include "numbers/reduce/reduce.h"
#include "over/rationals/rationals.h"

/* Rounded numbers are taken for integers if they stay this far below the modulus. */
#define MARGIN_BITS 24

/* The length of the roots that a better generator is hoped to have. */
#define HOPED_BITS 6

/* A precision that was too low grows by this factor. */
#define GROWTH 1.35

/* Products of the whole length, for each coefficient: at each level of the tree, and in the check.
 */
#define PRODUCTS_A_LEVEL 2
#define PRODUCTS_TO_CHECK 6

/* A sum of k roots is guessed to exceed a typical one by so many bits for each doubling of k, less
 * the second. */
#define BITS_A_DOUBLING 0.25
#define BITS_SAVED 0.5

typedef struct
{
    gal_integers *z;
    const gal_set_orbit *orbit;
    gal_orbit_field *field;
    gal_orbit_field *labels; /* whose roots are the u_j; NULL if those are sums over the sets */
    const fmpz_poly_struct *f;
    int n, k, m;
    gal_multisets sets; /* by places in the field */
    int *frobenius;     /* on the sets */
    int attempt;        /* the u_j sum a polynomial of one degree more */

    const gal_lift *lift;
    mp_limb_t *root, *node;
} auxiliary;

/* ---- Sizes and costs ---- */

static double length_of(const fmpz_poly_t f)
{
    return (double)FLINT_ABS(fmpz_poly_max_bits(f));
}

/* A guess at log2 of a sum of k roots of the monic f, from the largest n / k of them. */
static double typical_bits(const fmpz_poly_t f, int k)
{
    slong n = fmpz_poly_degree(f);
    double bits = 0;
    for (slong j = FLINT_MIN((n + k - 1) / k + 1, n); j <= n; j++)
        bits = fmax(bits, (double)fmpz_bits(f->coeffs + n - j) / (double)j);
    return fmax(bits + BITS_A_DOUBLING * log2(k) - BITS_SAVED, 1);
}

static double expected_bits(const gal_orbit_field *field, const gal_orbit_field *labels, int k,
                            int m)
{
    const fmpz_poly_struct *f = gal_orbit_polynomial(field, !labels);
    return labels ? length_of(gal_orbit_polynomial(labels, false)) + length_of(f)
                  : m * typical_bits(f, k) + length_of(f);
}

static double price_at(const gal_integers *z, double n, double k, double m, double bits)
{
    double d = z->roots->d;
    double orbits = ceil(m / d);
    double products = 2 * m + orbits * (k * k / 2 + (n - k) * fmin(k, (n - k) / 2));
    double leaves = m * d * gal_product_cost(bits) / 2;
    double long_products = PRODUCTS_A_LEVEL * log2(orbits) + PRODUCTS_TO_CHECK;
    return gal_ring_cost(z, bits, products) +
           (n + 2) * (leaves + long_products * gal_product_cost(m * bits));
}

static double price_of(const auxiliary *a)
{
    return price_at(a->z, a->n, a->k, a->m, expected_bits(a->field, a->labels, a->k, a->m));
}

static gal_orbit_field *field_of(gal_integers *z, const gal_pt *partition, int n, int point)
{
    gal_pt points[n + 1];
    int count = 0;
    for (int x = 0; x < n; x++)
        if (partition[x] == partition[point])
            points[count++] = (gal_pt)x;
    return gal_orbit_field_of(z, points, count);
}

static void find_fields(auxiliary *a, gal_integers *z, const gal_set_claim *claim)
{
    const gal_set_orbit *orbit = claim->orbit;
    *a = (auxiliary){.z = z, .orbit = orbit, .k = orbit->sets.n, .m = orbit->sets.count};
    a->field = field_of(z, claim->domains, claim->points, orbit->sets.data[0]);
    if (orbit->label)
        a->labels = field_of(z, claim->domains, claim->points, orbit->label[0]);
    a->n = a->field->count;
}

double gal_auxiliary_price(void *self, const gal_set_claim *claim, double budget)
{
    auxiliary a;
    find_fields(&a, self, claim);
    if (a.z->descent.ctx->status != GAL_OK)
        return INFINITY;
    double price = price_of(&a);
    double reduction = gal_reduce_cost(a.field->shortest);
    double hoped = price_at(a.z, a.n, a.k, a.m, HOPED_BITS * (a.m + a.n));
    if (a.field->reduction_tried || reduction + hoped > fmin(price / 2, budget))
        return price;
    gal_orbit_field_reduce(a.field, a.z);
    return price_of(&a);
}

/* ---- The p-adic numbers ---- */

static void auxiliary_init(auxiliary *a, gal_integers *z, const gal_set_claim *claim)
{
    find_fields(a, z, claim);
    a->f = gal_orbit_polynomial(a->field, !a->labels);
    gal_pt place[claim->points + 1];
    for (int i = 0; i < a->n; i++)
        place[a->field->point[i]] = (gal_pt)i;
    a->sets = gal_multisets_empty(a->k);
    for (int j = 0; j < a->m; j++)
        gal_perm_mul(gal_multisets_push(&a->sets, NULL), gal_multisets_at(&a->orbit->sets, j),
                     place, a->k);
    a->frobenius = GAL_NEW(int, a->m);
}

static void auxiliary_clear(auxiliary *a)
{
    flint_free(a->node);
    flint_free(a->root);
    flint_free(a->frobenius);
    gal_multisets_clear(&a->sets);
}

/* The sums over the sets, less the integer next to their mean if they are sums of roots. */
static mp_limb_t *set_sums(const auxiliary *a)
{
    fmpz_poly_t map;
    fmpz_poly_init(map);
    gal_set_sum_map(map, a->attempt, a->n);
    fmpz_t shift;
    fmpz_init(shift);
    fmpz_mul_si(shift, a->f->coeffs + a->n - 1, a->attempt == 0 ? a->k : 0);
    fmpz_add_ui(shift, shift, (ulong)a->n / 2);
    fmpz_fdiv_q_ui(shift, shift, (ulong)a->n);
    gal_set_sums task = {a->n, a->k, a->m, a->sets.data, map, shift};
    mp_limb_t *sums = gal_ring_set_sums(&task, a->root, &a->lift->ring);
    fmpz_clear(shift);
    fmpz_poly_clear(map);
    return sums;
}

static bool lift_to(auxiliary *a, double bits)
{
    const gal_lift *lift = gal_roots_lift(a->z->roots, (slong)ceil(bits), a->z->descent.ctx);
    if (!lift)
        return false;
    if (lift != a->lift)
    {
        flint_free(a->root);
        a->root = gal_orbit_roots(a->field, !a->labels, a->z, lift);
    }
    a->lift = lift;
    flint_free(a->node);
    a->node = a->labels ? gal_orbit_roots(a->labels, false, a->z, lift) : set_sums(a);
    return !gal_stopped(a->z->descent.ctx);
}

/* Chooses the attempt. Returns a precision in bits at which no P'(u_j) vanishes, nor f' at any
   root; or 0 if the work is stopped. */
static double separate(auxiliary *a)
{
    gal_ctx *ctx = a->z->descent.ctx;
    int on_roots[a->n + 1];
    gal_orbit_frobenius(on_roots, a->field, a->z);
    for (double bits = gal_low_bits(0); lift_to(a, bits);)
    {
        const gal_ring *ring = &a->lift->ring;
        gal_spacing roots = gal_ring_spacing(a->root, on_roots, a->n, ring, ctx);
        gal_spacing nodes = gal_ring_spacing(a->node, a->frobenius, a->m, ring, ctx);
        if (roots == GAL_APART && nodes == GAL_APART)
            return ctx->status == GAL_OK ? (double)fmpz_bits(ring->pk) : 0;
        if (roots == GAL_APART && nodes == GAL_EQUAL && !a->labels)
            bits = fmax(bits, gal_low_bits(++a->attempt));
        else
            bits *= 2;
    }
    return 0;
}

/* The n + 2 coefficients of l g_j and of f / g_j. */
static void evaluate_factors(mp_limb_t *out, int j, const gal_ring *ring, void *user)
{
    const auxiliary *a = user;
    const gal_pt *set = gal_multisets_at(&a->sets, j);
    int scaled = a->k + 1;
    gal_ring_expand(out, a->root, set, a->k, ring, a->z->descent.ctx);
    gal_ring_divide(out + scaled * ring->size, a->f, out, a->k, ring, a->z->descent.ctx);
    mp_limb_t *lead = GAL_NEW(mp_limb_t, ring->size);
    gal_ring_set_fmpz(lead, fmpz_poly_lead(a->f), ring);
    for (slong i = 0; i < scaled; i++)
        gal_ring_mul(out + i * ring->size, out + i * ring->size, lead, ring);
    flint_free(lead);
}

/* ---- Rounding ---- */

/* Rounds P, and so many of the coefficients of A and C, and returns their greatest length. */
static double round_at(fmpz_poly_struct *out, int functions, auxiliary *a)
{
    const gal_ring *ring = &a->lift->ring;
    gal_interpolation task = {a->node, a->frobenius, a->m, functions, evaluate_factors, a};
    gal_ring_interpolate(out, &task, ring, a->z->descent.ctx);
    double most = 0;
    for (int i = 0; i <= functions; i++)
    {
        if (a->labels)
        {
            const fmpz *lead = fmpz_poly_lead(gal_orbit_polynomial(a->labels, false));
            fmpz_poly_scalar_mul_fmpz(out + i, out + i, lead);
            fmpz_poly_scalar_smod_fmpz(out + i, out + i, ring->pk);
        }
        most = fmax(most, length_of(out + i));
    }
    return most;
}

/* Raises the precision from bits on until the numbers look like integers. Returns their length, or
   -1 if they still do not at the bound for a true claim. */
static double round_within(fmpz_poly_struct *out, int functions, auxiliary *a, double bits,
                           double bound)
{
    while (lift_to(a, bits + MARGIN_BITS + 2))
    {
        double length = round_at(out, functions, a);
        if (length + MARGIN_BITS < (double)fmpz_bits(a->lift->ring.pk))
            return length;
        if (bits >= bound)
            break;
        bits = fmin(bits * GROWTH, bound);
    }
    return -1;
}

/* The length of P if the claim is true: each u_j has at most k times as many terms as its
   polynomial, and the mean at most doubles it. */
static double node_bound(const auxiliary *a)
{
    double terms = 2.0 * a->k * (1 + a->attempt * a->attempt) + 1;
    return gal_resolvent_bits(a->m, (a->attempt + 1) * gal_root_bits(a->f) + log2(terms));
}

/* Sets out to P, then the coefficients of A and of C from the highest. By Mignotte's bound, those
   of a factor of f exceed its own by at most 2^n. */
static bool round_all(fmpz_poly_struct *out, auxiliary *a, double least)
{
    double length = a->labels ? length_of(gal_orbit_polynomial(a->labels, false))
                              : a->m * (a->attempt + 1) * typical_bits(a->f, a->k) * 1.05;
    if (!a->labels)
        length = round_within(out, 0, a, fmin(length, node_bound(a)), node_bound(a));
    double bits = length + length_of(a->f) + log2(a->m) + 8;
    double bound = bits + a->n + 2 * log2(a->m + a->n);
    return length >= 0 &&
           round_within(out, a->n + 2, a, fmax(bits, least), fmax(bound, least)) >= 0;
}

gal_verdict gal_auxiliary_prove(void *self, const gal_set_claim *claim)
{
    auxiliary a;
    auxiliary_init(&a, self, claim);
    gal_ctx *ctx = a.z->descent.ctx;
    fmpz_poly_struct *rounded = gal_polys_new(a.n + 3);
    bool stable = gal_set_orbit_action(a.frobenius, a.orbit, a.z->descent.tower.passengers.data);
    double apart = ctx->status == GAL_OK && stable ? separate(&a) : 0;
    /* Hensel's lemma matches the exact sets with ours at four times that precision. */
    bool proved = apart > 0 && round_all(rounded, &a, 4 * apart) &&
                  (!a.labels || fmpz_poly_equal(rounded, gal_orbit_polynomial(a.labels, false))) &&
                  gal_factors_over(a.f, rounded, rounded + 1, a.k, rounded + a.k + 2, ctx);
    if (proved)
        gal_detail(ctx, "  proved: a factor of degree %d over an auxiliary field of degree %d", a.k,
                   a.m);
    gal_polys_free(rounded, a.n + 3);
    auxiliary_clear(&a);
    return proved && ctx->status == GAL_OK ? GAL_CLAIM_PROVED : GAL_CLAIM_FALSE;
}
