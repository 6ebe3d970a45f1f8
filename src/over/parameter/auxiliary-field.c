/* auxiliary-field.c: the proof by an auxiliary field, that the geometric group permutes some sets
   of roots of a polynomial f of degree n. The page on proofs has the theorem.

   Set j has a series u_j, whose constant term differs from the others. Let

     P = product of the (y - u_j),   U_i = sum of the (sum of the a^i over set j) P / (y - u_j).

   The U_i, i < n, give T = the sum of the f(x) / (x - a) P / (y - u_j) over the a in set j. If P
   and the U_i agree with polynomials in t within their degree bounds, up to the bound for T^2, then
   T (T - f' P') is 0 modulo f and P. So T tells, over the base field, which root is in which set.

   A polynomial in y is its coefficients from the highest, each padded to twice the length. */
#include <math.h>

#include "over/parameter/series.h"
#include <flint/nmod_vec.h>

/* The u_j are sums of a polynomial in the roots, of at most this degree or the size of a set. */
#define MOST_NODE_DEGREE 8

/* The limbs that the longest product takes, for each set and each term of a series. */
#define LIMBS_A_SET 40.0

/* About so many sets make a leaf of the product tree. */
#define LEAF_SETS 32

/* The points of one class of the claim's partition. */
typedef struct
{
    int count;
    gal_circuit circuit;
    gal_probe probe;
} domain;

typedef struct
{
    gal_series_judge *w;
    const gal_expansion *x;
    const gal_set_orbit *orbit;
    int n, m;
    domain roots, labels;
    gal_pt *place;  /* by point, in its domain */
    int *preimage;  /* by place of a root, under Frobenius */
    int *frobenius; /* on the sets */
    int degree;     /* of the polynomial that the u_j sum */
    slong node_weight;

    slong length;
    mp_limb_t *power; /* of root a, from the first, at (a n + i - 1) length d */
    mp_limb_t *trace; /* of 1, y, ..., y^(2d - 2) */
    int *leader;      /* one set of each orbit of Frobenius */
} auxiliary;

/* ---- The series ---- */

static void domain_init(domain *own, auxiliary *a, const gal_set_claim *claim, int point)
{
    gal_program program = {0};
    /* NOLINTNEXTLINE(clang-analyzer-core.*): there are points. */
    int node[claim->points + 1];
    for (int x = 0; x < claim->points; x++)
        if (claim->domains[x] == claim->domains[point])
        {
            a->place[x] = (gal_pt)own->count;
            node[own->count++] = gal_program_variable(&program, x);
        }
    gal_circuit_init(&own->circuit, &program, node, own->count);
    gal_program_clear(&program);
    gal_probe_init(&own->probe, a->w, &own->circuit, 0);
}

static void domain_clear(domain *own)
{
    gal_probe_clear(&own->probe);
    gal_circuit_clear(&own->circuit);
}

/* Sets the length, and the powers of the roots up to an exponent below n. */
static void expand(auxiliary *a, slong length, int exponent)
{
    slong size = length * a->x->d;
    a->length = length;
    gal_probe_lift(&a->roots.probe, length);
    const mp_limb_t *root = gal_probe_run(&a->roots.probe, NULL);
    a->power = GAL_RESIZE(mp_limb_t, a->power, size * a->n * a->n);
    int d = a->x->d;
    for (slong x = 0; x < a->n; x++)
    {
        mp_limb_t *power = a->power + x * a->n * size;
        if (a->preimage[x] < x)
        {
            gal_expansion_map(power, a->power + a->preimage[x] * size * a->n, exponent * length,
                              (gal_word_rows){a->x->conjugate, d, d}, a->x);
            continue;
        }
        _nmod_vec_set(power, root + x * size, size);
        for (slong i = 1; i < exponent; i++)
            gal_expansion_mul(power + i * size, power + (i - 1) * size, power, length, a->x);
    }
    if (a->orbit->label)
    {
        gal_probe_lift(&a->labels.probe, length);
        gal_probe_run(&a->labels.probe, NULL);
    }
}

/* Adds a multiple of the sum of the i-th powers over set j. */
static void add_power_sum(mp_limb_t *out, const auxiliary *a, int j, int i, mp_limb_t factor)
{
    slong size = a->length * a->x->d;
    const gal_multiset *set = gal_multisets_at(&a->orbit->sets, j);
    for (int k = 0; k < a->orbit->sets.n; k++)
    {
        const mp_limb_t *power = a->power + (a->place[set[k]] * a->n + i - 1) * size;
        if (factor == 1)
            _nmod_vec_add(out, out, power, size, a->x->mod);
        else
            _nmod_vec_scalar_addmul_nmod(out, power, size, factor, a->x->mod);
    }
}

static void node_of(mp_limb_t *out, const auxiliary *a, int j)
{
    slong size = a->length * a->x->d;
    _nmod_vec_zero(out, size);
    if (a->orbit->label)
        _nmod_vec_set(out, a->labels.probe.result + j * size, size);
    uint64_t state = 0;
    for (int i = 1; !a->orbit->label && i <= a->degree; i++)
        add_power_sum(out, a, j, i, i == 1 ? 1 : gal_random(&state) % a->x->mod.n);
}

static bool are_distinct(const mp_limb_t *values, int count, slong stride, int d)
{
    for (slong i = 0; i < count; i++)
        for (slong j = 0; j < i; j++)
            if (_nmod_vec_equal(values + i * stride, values + j * stride, d))
                return false;
    return true;
}

/* Chooses the degree. Returns false unless the roots differ at t0, and the u_j do. */
static bool separate(auxiliary *a)
{
    int d = a->x->d;
    int most = FLINT_MIN(FLINT_MAX(MOST_NODE_DEGREE, a->orbit->sets.n), a->n - 1);
    expand(a, 1, most);
    mp_limb_t *nodes = GAL_NEW(mp_limb_t, a->m * d);
    bool distinct = false;
    while (!distinct && a->degree < most)
    {
        a->degree++;
        for (int j = 0; j < a->m; j++)
            node_of(nodes + (ptrdiff_t)j * d, a, j);
        distinct = are_distinct(nodes, a->m, d, d);
    }
    flint_free(nodes);
    a->node_weight = a->orbit->label ? a->labels.probe.weight : a->degree * a->roots.probe.weight;
    return distinct && are_distinct(a->power, a->n, a->n * d, d);
}

/* Returns whether the proof can be tried. */
static bool auxiliary_init(auxiliary *a, gal_series_judge *w, const gal_set_claim *claim)
{
    const gal_set_orbit *orbit = claim->orbit;
    *a = (auxiliary){.w = w, .x = &w->roots, .orbit = orbit, .m = orbit->sets.count};
    a->place = GAL_NEW(gal_pt, claim->points);
    a->frobenius = GAL_NEW(int, 2 * a->m);
    a->leader = a->frobenius + a->m;
    domain_init(&a->roots, a, claim, orbit->sets.data[0]);
    if (orbit->label)
        domain_init(&a->labels, a, claim, orbit->label[0]);
    a->n = a->roots.count;
    const gal_perm *frobenius = w->z->descent.tower.passengers.data;
    if (!gal_set_orbit_action(a->frobenius, orbit, frobenius))
        return false;
    a->preimage = GAL_NEW(int, claim->points);
    for (int x = 0; x < claim->points; x++)
        if (claim->domains[x] == claim->domains[orbit->sets.data[0]])
            a->preimage[a->place[frobenius[x]]] = a->place[x];
    return separate(a);
}

static void auxiliary_clear(auxiliary *a)
{
    domain_clear(&a->roots);
    if (a->orbit->label)
        domain_clear(&a->labels);
    flint_free(a->preimage);
    flint_free(a->trace);
    flint_free(a->power);
    flint_free(a->frobenius);
    flint_free(a->place);
}

/* The bound for a product of i roots and j of the u. */
static slong degree_bound(const auxiliary *a, slong i, slong j)
{
    return gal_cover_degree(a->w->cover, i * a->roots.probe.weight + j * a->node_weight);
}

static slong proof_length(const auxiliary *a)
{
    return degree_bound(a, 2 * (a->n - 1), 2 * (a->m - 1)) + 1;
}

/* In products over the residue field: the powers of the roots and of the u, the traces, and the
   levels of the tree. */
double gal_geometric_price(gal_series_judge *w, const gal_set_claim *claim)
{
    auxiliary a;
    double price = INFINITY;
    if (auxiliary_init(&a, w, claim))
    {
        double d = a.x->d;
        double leaf = fmin(a.m, fmax(LEAF_SETS, d));
        double levels = 1 + 2 * log2(a.m / leaf);
        double products = (a.n * a.n + a.m * (leaf + a.n * (1 + levels))) / d;
        double room = a.n * (a.n * d + 4.0 * a.m) + LIMBS_A_SET * a.m;
        price = gal_probe_cost(&a.roots.probe, (double)proof_length(&a), products, room);
    }
    auxiliary_clear(&a);
    return price;
}

/* ---- P and the U_i ---- */

static int orbit_length(const auxiliary *a, int j)
{
    int count = 1;
    for (int other = a->frobenius[j]; other != j; other = a->frobenius[other])
        count++;
    return count;
}

/* Writes the traces of the products of 1, y, ... with the sum of the i-th powers over set j, for
   each i, times the share that its orbit has of d. */
static void dual_sums(mp_limb_t *out, const auxiliary *a, int j)
{
    int d = a->x->d;
    slong size = a->length * d;
    mp_limb_t *sums = GAL_NEW(mp_limb_t, (a->n - 1) * size + 2 * d);
    mp_limb_t *trace = sums + (a->n - 1) * size;
    _nmod_vec_scalar_mul_nmod(trace, a->trace, 2 * d - 1,
                              nmod_div((ulong)orbit_length(a, j), (ulong)d, a->x->mod), a->x->mod);
    for (int i = 1; i < a->n; i++)
        add_power_sum(sums + (i - 1) * size, a, j, i, 1);
    gal_expansion_map(out, sums, (a->n - 1) * a->length, (gal_word_rows){trace, d, 1}, a->x);
    flint_free(sums);
}

/* Series (i - 1) count + e is the sum of u^e times the sum of the i-th powers, over all sets in
   the orbits of some leaders. For flint_free. */
static mp_limb_t *moments(const auxiliary *a, const int *leader, const mp_limb_t *nodes, int orbits,
                          slong count)
{
    slong d = a->x->d;
    slong size = a->length * d;
    slong rows = a->n - 1;
    slong inner = orbits * d;
    mp_limb_t *series = GAL_NEW(mp_limb_t, orbits * (rows + count) * size);
    gal_series_view *view = GAL_NEW(gal_series_view, (rows + count) * inner);
    for (slong k = 0; k < orbits; k++)
    {
        mp_limb_t *own = series + k * (rows + count) * size;
        mp_limb_t *power = own + rows * size;
        dual_sums(own, a, leader[k]);
        power[0] = 1;
        for (slong e = 1; e < count; e++)
            gal_expansion_mul(power + e * size, power + (e - 1) * size, nodes + k * size, a->length,
                              a->x);
        for (slong i = 0; i < rows + count; i++)
            for (slong u = 0; u < d; u++)
                view[i * inner + k * d + u] = (gal_series_view){own + i * size + u, a->length, d};
    }
    mp_limb_t *out = GAL_NEW(mp_limb_t, rows * count * a->length);
    if (!gal_stopped(a->x->ctx))
        gal_series_dots(out, a->length, view, rows, view + rows * inner, count, inner, a->x->mod);
    flint_free(view);
    flint_free(series);
    return out;
}

/* Multiplies f by g, and keeps so many coefficients in y, each to the length. */
static void multiply(nmod_poly_t f, const nmod_poly_t g, slong coefficients, slong length)
{
    slong size = 2 * length * coefficients;
    nmod_poly_fit_length(f, size);
    gal_series_mul(f->coeffs, size, f->coeffs, f->length, g->coeffs, g->length, f->mod);
    for (slong at = length; at < size; at += 2 * length)
        _nmod_vec_zero(f->coeffs + at, length);
    f->length = size;
    _nmod_poly_normalise(f);
}

/* Sets f to so many coefficients in y, which lie `stride` limbs apart. */
static void spread(nmod_poly_t f, const mp_limb_t *from, slong stride, slong coefficients,
                   slong length)
{
    nmod_poly_fit_length(f, 2 * length * coefficients);
    f->length = 2 * length * coefficients;
    _nmod_vec_zero(f->coeffs, f->length);
    for (slong e = 0; e < coefficients; e++)
        _nmod_vec_set(f->coeffs + 2 * length * e, from + stride * e, length);
    _nmod_poly_normalise(f);
}

/* U_i / P is the series in 1 / y of the moments. */
static int interpolate_leaf(nmod_poly_struct *out, const auxiliary *a, const int *leader,
                            int orbits)
{
    slong length = a->length;
    slong size = length * a->x->d;
    mp_limb_t *nodes = GAL_NEW(mp_limb_t, orbits * size);
    int *degree = GAL_NEW(int, orbits);
    int count = 0;
    for (int k = 0; k < orbits; k++)
    {
        node_of(nodes + k * size, a, leader[k]);
        count += degree[k] = orbit_length(a, leader[k]);
    }
    mp_limb_t *moment = moments(a, leader, nodes, orbits, count);
    _nmod_vec_neg(nodes, nodes, orbits * size, a->x->mod);
    mp_limb_t *product = gal_expansion_product(nodes, degree, orbits, length, a->x);
    spread(out, product, 2 * length, count + 1, length);
    for (int i = 1; i < a->n && !gal_stopped(a->x->ctx); i++)
    {
        spread(out + i, moment + (i - 1) * length * count, length, count, length);
        multiply(out + i, out, count, length);
    }
    flint_free(product);
    flint_free(moment);
    flint_free(degree);
    flint_free(nodes);
    return count;
}

static nmod_poly_struct *new_polynomials(const auxiliary *a)
{
    nmod_poly_struct *polynomials = GAL_NEW(nmod_poly_struct, a->n);
    for (int i = 0; i < a->n; i++)
        nmod_poly_init(polynomials + i, a->x->mod.n);
    return polynomials;
}

static void free_polynomials(nmod_poly_struct *polynomials, const auxiliary *a)
{
    for (int i = 0; i < a->n; i++)
        nmod_poly_clear(polynomials + i);
    flint_free(polynomials);
}

/* Sets out to P and the U_i of the orbits from <= k < to, and returns the degree of P. */
static int interpolate(nmod_poly_struct *out, const auxiliary *a, int from, int to)
{
    if (gal_stopped(a->x->ctx))
        return 0;
    if (to == from + 1 || (to - from) * a->x->d <= LEAF_SETS)
        return interpolate_leaf(out, a, a->leader + from, to - from);
    nmod_poly_struct *other = new_polynomials(a);
    int count = interpolate(out, a, from, (from + to) / 2);
    count += interpolate(other, a, (from + to) / 2, to);
    for (int i = a->n - 1; i >= 0 && !gal_stopped(a->x->ctx); i--)
    {
        multiply(out + i, other, count + 1, a->length);
        if (i > 0)
        {
            multiply(other + i, out, count + 1, a->length);
            nmod_poly_add(out + i, out + i, other + i);
        }
    }
    free_polynomials(other, a);
    return count;
}

static bool is_within_bounds(const nmod_poly_t f, const auxiliary *a, int i)
{
    for (slong at = 0, j = 0; at < f->length; at += 2 * a->length, j++)
        if (!gal_is_polynomial_in_t(f->coeffs + at, degree_bound(a, i, j),
                                    FLINT_MIN(a->length, f->length - at), 1))
            return false;
    return true;
}

static int find_leaders(auxiliary *a)
{
    int orbits = 0;
    for (int j = 0; j < a->m; j++)
    {
        int other = a->frobenius[j];
        while (other > j)
            other = a->frobenius[other];
        if (other == j)
            a->leader[orbits++] = j;
    }
    return orbits;
}

gal_verdict gal_geometric_set_orbit(gal_series_judge *w, const gal_set_claim *claim)
{
    auxiliary a;
    gal_ctx *ctx = w->roots.ctx;
    bool proved = auxiliary_init(&a, w, claim);
    if (proved)
    {
        nmod_poly_struct *out = new_polynomials(&a);
        a.trace = GAL_NEW(mp_limb_t, 2 * a.x->d);
        nmod_poly_power_sums(out, a.x->modulus, 2 * a.x->d - 1);
        _nmod_vec_set(a.trace, out->coeffs, out->length);
        nmod_poly_zero(out);
        expand(&a, proof_length(&a), a.n - 1);
        interpolate(out, &a, 0, find_leaders(&a));
        for (int i = 0; i < a.n; i++)
            proved = proved && is_within_bounds(out + i, &a, i);
        free_polynomials(out, &a);
    }
    proved = proved && ctx->status == GAL_OK && gal_has_good_reduction(w);
    if (proved)
        gal_detail(ctx, "  proved over Q(t): an auxiliary field of degree %d", a.m);
    auxiliary_clear(&a);
    return proved ? GAL_CLAIM_PROVED : GAL_CLAIM_FALSE;
}
