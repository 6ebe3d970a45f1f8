/* complex-sets.c: the sets of complex roots that belong to an orbit of the Galois group on sets of
   p-adic ones, by an auxiliary field. docs/contributor/proofs.md has the theorem.

   Set j has the polynomial g_j, and a node u_j that differs from the others. The polynomials

     P = product of the (y - u_j),   A = sum of the g_j(x) P / (y - u_j)

   have integer coefficients. At a complex root u of P, the zeros of A(x, u) are one of the sets. A
   few of those determine all. */
#include <math.h>

#include "fields/splitting-roots.h"
#include "numbers/reduce/reduce.h"

#define MARGIN_BITS 24       /* of the precision above the bound, to expose a wrong group */
#define MOST_BITS 2e9        /* in P and A together */
#define NANOSECONDS_A_BIT 30 /* to round them */
#define SHORT_BITS 7         /* shorter nodes need no better generator */
#define MOST_FAILURES 16     /* each raises the complex precision */
#define GOOD_BITS 60         /* after the point, in the complex generators */
#define STARTS_A_SET 200

typedef struct
{
    gal_splitting *s;
    gal_discs *discs;
    const gal_multisets *family;
    int n, k, m;
    int *frobenius; /* on the sets */
    gal_ctx *ctx;

    /* A root a of factor i is replaced by the generator numerator[i](a) / factor'(a), unless that
       numerator is 0. The generators are the roots of minimal[i], and all differ. */
    fmpz_poly_struct *numerator, *minimal;
    bool *met; /* by root: the sets meet its factor */

    /* A node is the shift plus the sum of the map over the generators of its set. */
    fmpz_poly_t map;
    fmpz_t shift;

    gal_ball *generator, *term; /* by disc; the term is the map at the generator */
    slong point;                /* of both */
    double spread;              /* log2 of 1 plus a bound for the quadratic mean of the nodes */

    mp_limb_t *lifted; /* the p-adic generators */
    const gal_lift *lift;
    fmpz_poly_struct *rounded; /* P, and the coefficients of A from the highest */
} auxiliary;

/* ---- The nodes as complex numbers ---- */

static void evaluate(gal_ball *out, const fmpz_poly_t p, const gal_ball *z, int order, slong point)
{
    gal_discs_evaluate(out, &(gal_discs){p, (int)fmpz_poly_degree(p), .point = point}, z, order);
}

/* Returns false if the discs are too large. */
static bool find_terms(auxiliary *a)
{
    const gal_normal *normal = a->s->normal;
    gal_ball slope = {0};
    a->point = a->discs->point;
    bool known = true;
    for (int i = 0, x = 0; i < normal->count; i++)
        for (slong j = fmpz_poly_degree(normal->factor + i); j > 0 && known; j--, x++)
        {
            gal_ball *value = a->generator + x;
            gal_ball_set(value, a->discs->root + x);
            if (a->numerator[i].length > 0)
            {
                evaluate(value, a->numerator + i, a->discs->root + x, 0, a->point);
                evaluate(&slope, normal->factor + i, a->discs->root + x, 1, a->point);
                known = gal_ball_divide(value, value, &slope, a->point);
            }
            evaluate(a->term + x, a->map, value, 0, a->point);
            known &= (slong)fmpz_bits(&a->term[x].radius) < a->point - GOOD_BITS;
        }
    gal_ball_clear(&slope);
    return known;
}

static bool refine_terms(auxiliary *a, slong bits)
{
    while (gal_discs_refine(a->discs, bits, a->ctx) && !find_terms(a))
        bits = 2 * a->discs->point;
    return a->ctx->status == GAL_OK;
}

static void sum_terms(gal_ball *out, const auxiliary *a, const gal_pt *set)
{
    gal_ball_set_fmpz(out, a->shift, a->point);
    for (int i = 0; i < a->k; i++)
        gal_ball_add(out, out, a->term + set[i]);
}

/* Sets the shift, which centres the nodes, and their spread. The sum of the |u_j|^2 depends only on
   how many sets hold each pair of roots, so the present order of the discs gives it. */
static void measure_nodes(auxiliary *a)
{
    if (!refine_terms(a, 150 + 2 * (slong)a->n))
        return;
    gal_ball *node = GAL_NEW(gal_ball, 1);
    fmpz_t sum;
    fmpz_init(sum);
    for (slong at = 0; at < (slong)a->m * a->k; at++)
        fmpz_sub(sum, sum, &a->term[a->family->data[at]].re);
    fmpz_fdiv_q_ui(sum, sum, (ulong)a->m);
    fmpz_fdiv_q_2exp(sum, sum, (ulong)a->point - 1);
    fmpz_cdiv_q_2exp(a->shift, sum, 1);
    fmpz_one(sum);
    for (int j = 0; j < a->m; j++)
    {
        sum_terms(node, a, gal_multisets_at(a->family, j));
        for (int i = 0; i < 2; i++)
        {
            fmpz *part = i == 0 ? &node->re : &node->im;
            fmpz_abs(part, part);
            fmpz_add(part, part, &node->radius);
            fmpz_addmul(sum, part, part);
        }
    }
    double mean = (fmpz_dlog(sum) - log(a->m)) / log(4) - (double)a->point;
    a->spread = fmax(mean, 0) + log2(1 + exp2(-fabs(mean))) + 1e-4;
    fmpz_clear(sum);
    gal_balls_free(node, 1);
}

/* Bounds log2 of the coefficients of P and A. The product of the 1 + |u_j| is at most the m-th
   power of their mean, and that of the 1 + |w| over a set at most that of the k largest. */
static double coefficient_bits(const auxiliary *a)
{
    double *size = GAL_NEW(double, a->n), sum = a->m * a->spread + log2(a->m) + 1;
    for (int x = 0; x < a->n; x++)
    {
        const gal_ball *w = a->generator + x;
        slong bits = FLINT_MAX(gal_ball_bits(w), (slong)fmpz_bits(&w->radius)) - a->point;
        size[x] = a->met[x] ? (double)FLINT_MAX(bits, 0) + 2 : 0;
    }
    for (int i = 0; i < a->k; i++)
    {
        int largest = 0;
        for (int x = 0; x < a->n; x++)
            largest = size[x] > size[largest] ? x : largest;
        sum += size[largest];
        size[largest] = 0;
    }
    flint_free(size);
    return sum;
}

static double total_bits(const auxiliary *a)
{
    return coefficient_bits(a) * a->m * (a->k + 2);
}

/* Looks for better generators of the factors that the sets meet, where that may pay. */
static void shorten_generators(auxiliary *a)
{
    const gal_normal *normal = a->s->normal;
    for (int i = 0; i < normal->count; i++)
        fmpz_poly_set(a->minimal + i, normal->factor + i);
    for (slong i = 0, x = 0; i < normal->count && a->spread > SHORT_BITS && !gal_stopped(a->ctx);
         x += fmpz_poly_degree(normal->factor + i++))
    {
        const fmpz_poly_struct *f = normal->factor + i;
        if (!a->met[x] || gal_reduce_cost(f) > NANOSECONDS_A_BIT * total_bits(a) / 2)
            continue;
        gal_reduce_polynomial(a->minimal + i, a->numerator + i, f, GAL_REDUCE_IF_LONG, a->ctx);
        for (int j = 0; j < normal->count; j++)
            if (j != i && fmpz_poly_equal(a->minimal + i, a->minimal + j))
            {
                fmpz_poly_set(a->minimal + i, f);
                fmpz_poly_zero(a->numerator + i);
            }
    }
}

/* ---- The nodes as p-adic numbers ---- */

/* Sets the lift, and returns the nodes for flint_free; or NULL if the work is stopped. */
static mp_limb_t *lift_nodes(auxiliary *a, double bits)
{
    a->lift = gal_roots_lift(&a->s->roots, (slong)ceil(bits), a->ctx);
    if (!a->lift)
        return NULL;
    const gal_normal *normal = a->s->normal;
    const gal_ring *ring = &a->lift->ring;
    mp_limb_t *next = a->lifted = GAL_RESIZE(mp_limb_t, a->lifted, a->n * ring->size);
    mpn_copyi(next, a->lift->root, a->n * ring->size);
    for (int i = 0; i < normal->count; i++)
    {
        int degree = (int)fmpz_poly_degree(normal->factor + i);
        if (a->numerator[i].length > 0)
            gal_ring_over_derivative(next, degree, a->numerator + i, normal->factor + i, ring,
                                     a->ctx);
        next += degree * ring->size;
    }
    gal_set_sums task = {a->n, a->k, a->m, a->family->data, a->map, a->shift};
    return gal_ring_set_sums(&task, a->lifted, ring);
}

/* Chooses a map under which the nodes differ. */
static void separate_nodes(auxiliary *a)
{
    bool equal = true;
    for (int attempt = 0; equal && !gal_stopped(a->ctx); attempt++)
    {
        gal_set_sum_map(a->map, attempt, a->n);
        mp_limb_t *nodes = lift_nodes(a, 40 + 32.0 * attempt);
        equal = nodes &&
                gal_ring_spacing(nodes, a->frobenius, a->m, &a->lift->ring, a->ctx) == GAL_EQUAL;
        flint_free(nodes);
    }
}

static void expand_set(mp_limb_t *out, int j, const gal_ring *ring, void *user)
{
    const auxiliary *a = user;
    gal_ring_expand(out, a->lifted, gal_multisets_at(a->family, j), a->k, ring, a->ctx);
}

static void round_field(auxiliary *a)
{
    double bits = coefficient_bits(a);
    if (total_bits(a) > MOST_BITS)
        gal_fail(a->ctx, GAL_ELIMIT,
                 "numbering the complex roots would take an auxiliary field of degree %d, with "
                 "coefficients of %.0f bits",
                 a->m, bits);
    mp_limb_t *nodes = a->ctx->status == GAL_OK ? lift_nodes(a, bits + MARGIN_BITS) : NULL;
    if (!nodes)
        return;
    gal_interpolation task = {nodes, a->frobenius, a->m, a->k + 1, expand_set, a};
    gal_ring_interpolate(a->rounded, &task, &a->lift->ring, a->ctx);
    for (int i = 0; i < a->k + 2; i++)
        if ((double)FLINT_ABS(fmpz_poly_max_bits(a->rounded + i)) > bits + 1)
            gal_fail(a->ctx, GAL_EINTERNAL, "internal error: the group does not permute its sets");
    flint_free(nodes);
}

/* ---- Complex sets ---- */

/* P and A in the variable y / 2^scale, in which the nodes have about the size 1. */
typedef struct
{
    int count;
    slong scale, point;
    gal_ball_poly *poly;
} scaled_field;

static void scaled_field_init(scaled_field *field, const auxiliary *a, slong point)
{
    *field = (scaled_field){a->k + 2, (slong)a->spread, point, GAL_NEW(gal_ball_poly, a->k + 2)};
    for (int i = 0; i < field->count; i++)
        gal_ball_poly_init(field->poly + i, a->rounded + i, field->scale, a->m - (i > 0), point);
}

static void scaled_field_clear(scaled_field *field)
{
    for (int i = 0; i < field->count; i++)
        gal_ball_poly_clear(field->poly + i);
    flint_free(field->poly);
}

/* The node of a random image of a set under the symmetries of the pairs is a likely place for a
   true one. The step off the axis lets the iteration leave it. */
static void choose_start(gal_ball *z, const auxiliary *a, const scaled_field *field,
                         const gal_group *over, uint64_t *state)
{
    gal_perm *g = GAL_NEW(gal_perm, a->n + a->k), *set = g + a->n;
    gal_group_random(g, over, state);
    gal_perm_mul(set, a->family->data, g, a->k);
    sum_terms(z, a, set);
    flint_free(g);
    for (int i = 0; i < 2; i++)
    {
        fmpz *part = i == 0 ? &z->re : &z->im;
        fmpz_mul_2exp(part, part, 20);
        fmpz_fdiv_q_2exp(part, part, (ulong)(a->point + field->scale));
        fmpz_add_si(part, part, gal_random_below(state, 1 << 10) - (1 << 9));
        fmpz_mul_2exp(part, part, (ulong)field->point - 20);
    }
}

/* The disc u holds a node. Writes its set, if A(x, u) is proved not to vanish at the other roots.
 */
static bool read_set(gal_pt *set, const auxiliary *a, const scaled_field *field, const gal_ball *u)
{
    gal_ball_poly factor = {a->k, field->point, GAL_NEW(gal_ball, a->k + 1)};
    gal_ball *value = GAL_NEW(gal_ball, 1);
    gal_ball_poly_values(factor.coefficient, field->poly + 1, a->k + 1, u, a->ctx);
    for (int i = 0; 2 * i < a->k; i++)
    {
        gal_ball other = factor.coefficient[i];
        factor.coefficient[i] = factor.coefficient[a->k - i];
        factor.coefficient[a->k - i] = other;
    }
    int size = 0;
    for (int x = 0; x < a->n && a->ctx->status == GAL_OK; x++)
    {
        if (!a->met[x])
            continue;
        gal_ball_poly_taylor(value, 0, &factor, a->generator + x, a->point);
        if (gal_balls_overlap(value, &(gal_ball){0}))
            set[size++] = (gal_pt)x;
    }
    if (size < a->k)
        gal_fail(a->ctx, GAL_EINTERNAL, "internal error: a set of complex roots is too small");
    gal_balls_free(value, 1);
    gal_ball_poly_clear(&factor);
    return size == a->k;
}

static void raise_precision(scaled_field *field, auxiliary *a, int failures)
{
    slong point = field->point * 3 / 2;
    scaled_field_clear(field);
    scaled_field_init(field, a, point);
    if (failures == MOST_FAILURES)
        gal_fail(a->ctx, GAL_ELIMIT, "the complex roots are too close to be numbered");
    if (a->point < point)
        refine_terms(a, a->point * 3 / 2);
}

/* Collects sets until they determine the map. */
static void collect_sets(gal_perm *map, auxiliary *a, const gal_set_matcher *matcher,
                         const gal_group *over)
{
    scaled_field field;
    scaled_field_init(&field, a, 3 * (slong)a->m + 128);
    gal_unique_multisets known = gal_unique_multisets_empty(a->k);
    gal_ball *u = GAL_NEW(gal_ball, 1);
    gal_multiset *set = GAL_NEW(gal_multiset, a->n);
    uint64_t state = 0;
    gal_set_match match = GAL_MATCH_OPEN;
    for (int starts = 0, failures = 0; match == GAL_MATCH_OPEN && !gal_stopped(a->ctx); starts++)
    {
        int count = known.rows.count;
        choose_start(u, a, &field, over, &state);
        if (!gal_ball_poly_root(u, field.poly, a->ctx) || !read_set(set, a, &field, u))
            raise_precision(&field, a, ++failures);
        else if (gal_unique_multisets_add(&known, set) == count)
            match = gal_match_sets(map, matcher, &known.rows, a->ctx);
        else if (starts > STARTS_A_SET * a->m)
            gal_fail(a->ctx, GAL_ELIMIT, "too few sets of complex roots were found to number them");
    }
    if (match == GAL_MATCH_NONE)
        gal_fail(a->ctx, GAL_EINTERNAL, "internal error: the complex roots have other sets");
    gal_detail(a->ctx, "complex roots: %d of %d sets of %d, from an auxiliary field",
               known.rows.count, a->m, a->k);
    flint_free(set);
    gal_balls_free(u, 1);
    gal_unique_multisets_clear(&known);
    scaled_field_clear(&field);
}

static void auxiliary_init(auxiliary *a, gal_discs *discs, const gal_multisets *family,
                           gal_splitting *s, gal_ctx *ctx)
{
    *a = (auxiliary){s, discs, family, discs->n, family->n, family->count, .ctx = ctx};
    a->frobenius = GAL_NEW(int, a->m);
    if (!gal_set_orbit_action(a->frobenius, &(gal_set_orbit){*family, NULL}, s->roots.frobenius))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the group lacks a Frobenius element");
    a->numerator = gal_polys_new(2 * s->normal->count);
    a->minimal = a->numerator + s->normal->count;
    a->met = GAL_NEW(bool, a->n);
    for (slong at = 0; at < (slong)a->m * a->k; at++)
        a->met[family->data[at]] = true;
    gal_set_sum_map(a->map, 0, a->n);
    a->generator = GAL_NEW(gal_ball, 2 * a->n);
    a->term = a->generator + a->n;
    a->rounded = gal_polys_new(a->k + 2);
}

static void auxiliary_clear(auxiliary *a)
{
    gal_polys_free(a->rounded, a->k + 2);
    flint_free(a->lifted);
    gal_balls_free(a->generator, 2 * (slong)a->n);
    fmpz_clear(a->shift);
    fmpz_poly_clear(a->map);
    flint_free(a->met);
    gal_polys_free(a->numerator, 2 * a->s->normal->count);
    flint_free(a->frobenius);
}

gal_status gal_discs_find_sets(gal_perm *map, gal_discs *discs, const gal_set_matcher *matcher,
                               const gal_group *over, gal_splitting *s, gal_ctx *ctx)
{
    auxiliary a;
    auxiliary_init(&a, discs, matcher->family, s, ctx);
    measure_nodes(&a);
    shorten_generators(&a);
    separate_nodes(&a);
    measure_nodes(&a);
    round_field(&a);
    if (ctx->status == GAL_OK)
        collect_sets(map, &a, matcher, over);
    auxiliary_clear(&a);
    return ctx->status;
}
