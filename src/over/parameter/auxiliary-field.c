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
#include <flint/nmod_poly_mat.h>

/* The u_j are sums of a polynomial of at most this degree in the roots. */
#define MOST_NODE_DEGREE 8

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
    for (slong x = 0; x < a->n; x++)
    {
        mp_limb_t *power = a->power + x * a->n * size;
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
        _nmod_vec_scalar_addmul_nmod(out, a->power + (a->place[set[k]] * a->n + i - 1) * size, size,
                                     factor, a->x->mod);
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
    int most = FLINT_MIN(MOST_NODE_DEGREE, a->n - 1);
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
    return gal_set_orbit_action(a->frobenius, orbit, w->z->descent.tower.passengers.data) &&
           separate(a);
}

static void auxiliary_clear(auxiliary *a)
{
    domain_clear(&a->roots);
    if (a->orbit->label)
        domain_clear(&a->labels);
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

/* A sum of traces costs about half a product in the residue field, as does a level of the tree. */
double gal_geometric_price(gal_series_judge *w, const gal_set_claim *claim)
{
    auxiliary a;
    double price = INFINITY;
    if (auxiliary_init(&a, w, claim))
    {
        double d = a.x->d;
        double levels = log2(1 + a.m / d);
        double products = a.n * (a.n + a.m * (0.25 + 2 * levels / d));
        price = gal_probe_cost(&a.roots.probe, (double)proof_length(&a), products);
    }
    auxiliary_clear(&a);
    return price;
}

/* ---- P and the U_i ---- */

/* Sets a column to the coordinates of a series, or with `dual` a row to the traces of its products
   with the powers of y. */
static void set_row(nmod_poly_mat_t matrix, int row, const mp_limb_t *series, bool dual,
                    const auxiliary *a)
{
    int d = a->x->d;
    for (int u = 0; u < d; u++)
        for (slong k = a->length - 1; k >= 0; k--)
        {
            gal_wide sum = 0;
            for (int v = 0; dual && v < d; v++)
                sum += (gal_wide)series[k * d + v] * a->trace[u + v];
            if (dual)
                nmod_poly_set_coeff_ui(nmod_poly_mat_entry(matrix, row, u), k,
                                       gal_modular_reduce(sum, a->x->mod));
            else
                nmod_poly_set_coeff_ui(nmod_poly_mat_entry(matrix, u, row), k, series[k * d + u]);
        }
}

/* Entry (i - 1, e) is the trace of u^e times the sum of the i-th powers over set j. */
static void orbit_traces(nmod_poly_mat_t traces, const auxiliary *a, int j, const mp_limb_t *node)
{
    slong size = a->length * a->x->d;
    nmod_poly_mat_t sums;
    nmod_poly_mat_t powers;
    nmod_poly_mat_init(sums, a->n - 1, a->x->d, a->x->mod.n);
    nmod_poly_mat_init(powers, a->x->d, nmod_poly_mat_ncols(traces), a->x->mod.n);
    mp_limb_t *series = GAL_NEW(mp_limb_t, size);
    series[0] = 1;
    for (int e = 0; e < nmod_poly_mat_ncols(traces); e++)
    {
        set_row(powers, e, series, false, a);
        gal_expansion_mul(series, series, node, a->length, a->x);
    }
    for (int i = 1; i < a->n; i++)
    {
        _nmod_vec_zero(series, size);
        add_power_sum(series, a, j, i, 1);
        set_row(sums, i - 1, series, true, a);
    }
    nmod_poly_mat_mul_classical(traces, sums, powers);
    flint_free(series);
    nmod_poly_mat_clear(powers);
    nmod_poly_mat_clear(sums);
}

/* Keeps so many coefficients in y, each to the length. */
static void trim(nmod_poly_t f, slong coefficients, slong length)
{
    nmod_poly_truncate(f, 2 * length * coefficients);
    for (slong at = length; at < f->length; at += 2 * length)
        _nmod_vec_zero(f->coeffs + at, FLINT_MIN(length, f->length - at));
    _nmod_poly_normalise(f);
}

/* U_i / P is the series in 1 / y of those traces, times the share that the orbit has of d. */
static int interpolate_orbit(nmod_poly_struct *out, const auxiliary *a, int j)
{
    slong stride = 2 * a->length;
    slong size = a->length * a->x->d;
    int count = 1;
    for (int other = a->frobenius[j]; other != j; other = a->frobenius[other])
        count++;
    mp_limb_t *node = GAL_NEW(mp_limb_t, size);
    node_of(node, a, j);
    nmod_poly_mat_t traces;
    nmod_poly_mat_init(traces, a->n - 1, count, a->x->mod.n);
    orbit_traces(traces, a, j, node);
    _nmod_vec_neg(node, node, size, a->x->mod);
    mp_limb_t *product = gal_expansion_product(node, &count, 1, a->length, a->x);
    for (slong k = stride * (count + 1) - 1; k >= 0; k--)
        nmod_poly_set_coeff_ui(out, k, product[k]);
    for (int i = 1; i < a->n; i++)
    {
        for (slong e = count - 1; e >= 0; e--)
            for (slong k = a->length - 1; k >= 0; k--)
                nmod_poly_set_coeff_ui(
                    out + i, e * stride + k,
                    nmod_poly_get_coeff_ui(nmod_poly_mat_entry(traces, i - 1, e), k));
        nmod_poly_scalar_mul_nmod(out + i, out + i,
                                  nmod_div((ulong)count, (ulong)a->x->d, a->x->mod));
        nmod_poly_mul(out + i, out + i, out);
        trim(out + i, count, a->length);
    }
    flint_free(product);
    nmod_poly_mat_clear(traces);
    flint_free(node);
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
    if (to == from + 1)
        return interpolate_orbit(out, a, a->leader[from]);
    nmod_poly_struct *other = new_polynomials(a);
    int count = interpolate(out, a, from, (from + to) / 2);
    count += interpolate(other, a, (from + to) / 2, to);
    for (int i = a->n - 1; i >= 0 && !gal_stopped(a->x->ctx); i--)
    {
        nmod_poly_mul(out + i, out + i, other);
        if (i > 0)
        {
            nmod_poly_mul(other + i, other + i, out);
            nmod_poly_add(out + i, out + i, other + i);
        }
        trim(out + i, count + 1, a->length);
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
