/* traces.c: sums over the orbits of Frobenius, as traces: of products of two elements, and in
   Lagrange's interpolation. */
#include "numbers/padic/ring.h"
#include <flint/fmpz_vec.h>

/* ---- The trace form ---- */

void gal_ring_coordinates(fmpz *out, const mp_limb_t *a, const gal_ring *ring)
{
    /* A view of out that is long enough never to be reallocated. */
    _fmpz_vec_zero(out, ring->d);
    fmpz_poly_struct view = {.coeffs = out, .alloc = ring->d, .length = 0};
    gal_ring_get_poly(&view, a, ring);
}

/* By Newton's identities. */
fmpz *gal_ring_power_traces(slong length, const gal_ring *ring)
{
    slong d = ring->d;
    fmpz *trace = _fmpz_vec_init(length);
    fmpz_set_si(trace, d);
    for (slong j = 1; j < length; j++)
    {
        if (j <= d)
            fmpz_set_ui(trace + j, (ulong)j * ring->tail[d - j]);
        for (slong i = d - ring->tail_length + 1; i < j && i <= d; i++)
            fmpz_addmul_ui(trace + j, trace + j - i, ring->tail[d - i]);
    }
    return trace;
}

void gal_ring_dual(fmpz *out, const mp_limb_t *a, const fmpz *trace, const gal_ring *ring)
{
    slong d = ring->d;
    fmpz *coordinates = _fmpz_vec_init(d);
    gal_ring_coordinates(coordinates, a, ring);
    for (slong u = 0; u < d; u++)
    {
        fmpz_zero(out + u);
        for (slong v = 0; v < d; v++)
            if (!fmpz_is_zero(trace + u + v))
                fmpz_addmul(out + u, coordinates + v, trace + u + v);
        fmpz_mod(out + u, out + u, ring->pk);
    }
    _fmpz_vec_clear(coordinates, d);
}

/* ---- Pairs ---- */

/* The product of the s - value before each place, times the product of those after it. */
void gal_ring_cofactors(mp_limb_t *out, const mp_limb_t *values, int count, const fmpz_t lead,
                        slong s, const gal_ring *ring)
{
    slong size = ring->size;
    mp_limb_t *after = GAL_NEW(mp_limb_t, 3 * size);
    mp_limb_t *point = after + size;
    mp_limb_t *factor = point + size;
    gal_ring_set_si(point, s, ring);
    gal_ring_set_fmpz(out, lead, ring);
    gal_ring_set_si(after, 1, ring);
    for (slong x = 1; x < count; x++)
    {
        gal_ring_sub(factor, point, values + (x - 1) * size, ring);
        gal_ring_mul(out + x * size, out + (x - 1) * size, factor, ring);
    }
    for (slong x = count - 1; x >= 0; x--)
    {
        gal_ring_mul(out + x * size, out + x * size, after, ring);
        gal_ring_sub(factor, point, values + x * size, ring);
        gal_ring_mul(after, after, factor, ring);
    }
    flint_free(after);
}

/* Adds the trace of u(a) v(b) for each orbit. */
static void add_pair_traces(fmpz *out, const gal_pair_orbit *orbits, int count, const mp_limb_t *u,
                            const mp_limb_t *v, int points, const gal_ring *ring)
{
    slong d = ring->d;
    fmpz *trace = gal_ring_power_traces(2 * d - 1, ring);
    fmpz *dual = _fmpz_vec_init(2 * d * points + 1);
    fmpz *coordinates = dual + d * points;
    fmpz *term = coordinates + d * points;
    bool *has_dual = GAL_NEW(bool, 2 * points);
    bool *has_coordinates = has_dual + points;
    for (int k = 0; k < count; k++)
    {
        slong a = orbits[k].a;
        slong b = orbits[k].b;
        if (!has_dual[a])
            gal_ring_dual(dual + a * d, u + a * ring->size, trace, ring);
        if (!has_coordinates[b])
            gal_ring_coordinates(coordinates + b * d, v + b * ring->size, ring);
        has_dual[a] = has_coordinates[b] = true;
        gal_fmpz_dots(term, dual + a * d, 1, coordinates + b * d, 1, d);
        fmpz_add(out + k, out + k, term);
    }
    flint_free(has_dual);
    _fmpz_vec_clear(dual, 2 * d * points + 1);
    _fmpz_vec_clear(trace, 2 * d - 1);
}

static void scale_traces(fmpz *out, const gal_pair_orbit *orbits, int count, const gal_ring *ring)
{
    for (int k = 0; k < count; k++)
    {
        fmpz_mul_si(out + k, out + k, orbits[k].length);
        fmpz_mod(out + k, out + k, ring->pk);
    }
}

void gal_ring_pair_sums(fmpz *out, const gal_pair_orbit *orbits, int count, const mp_limb_t *u,
                        const mp_limb_t *v, int points, const gal_ring *ring)
{
    _fmpz_vec_zero(out, count);
    add_pair_traces(out, orbits, count, u, v, points, ring);
    if (u != v)
        add_pair_traces(out, orbits, count, v, u, points, ring);
    scale_traces(out, orbits, count, ring);
}

void gal_ring_arc_sums(fmpz *out, const gal_pair_orbit *orbits, int count, const mp_limb_t *u,
                       const mp_limb_t *v, int points, const gal_ring *ring)
{
    _fmpz_vec_zero(out, count);
    add_pair_traces(out, orbits, count, u, v, points, ring);
    scale_traces(out, orbits, count, ring);
}

/* ---- Interpolation ---- */

typedef struct
{
    const gal_interpolation *task;
    const gal_ring *ring;
    gal_ctx *ctx;
    fmpz *trace;
    int *leader; /* one node of each orbit of Frobenius */
} interpolator;

/* Sets product to that over the orbit of a node, and returns its degree. */
static int orbit_polynomial(fmpz_poly_t product, const interpolator *work, int node)
{
    const gal_interpolation *task = work->task;
    slong size = work->ring->size;
    mp_limb_t *nodes = GAL_NEW(mp_limb_t, work->ring->d * size);
    int next[work->ring->d];
    int length = 0;
    for (int j = node; length == 0 || j != node; j = task->frobenius[j], length++)
    {
        mpn_copyi(nodes + length * size, task->node + j * size, size);
        next[length] = task->frobenius[j] == node ? 0 : length + 1;
    }
    gal_ring_product(product, nodes, next, length, work->ring, work->ctx);
    flint_free(nodes);
    return length;
}

/* Row i is dual to the coefficient of y^i in product / (y - node), which Horner's rule gives. A sum
   over the orbit is length / d times a trace, so the rows carry that weight. */
static void fill_quotient(fmpz *rows, const fmpz_poly_t product, const interpolator *work, int node)
{
    const gal_ring *ring = work->ring;
    slong length = fmpz_poly_degree(product);
    mp_limb_t *horner = GAL_NEW(mp_limb_t, 2 * ring->size);
    mp_limb_t *term = horner + ring->size;
    fmpz *weight = _fmpz_vec_init(2);
    fmpz_set_si(weight, ring->d / length);
    fmpz_invmod(weight, weight, ring->pk);
    for (slong i = length - 1; i >= 0 && !gal_stopped(work->ctx); i--)
    {
        gal_fmpz_mul(weight + 1, weight, product->coeffs + i + 1);
        gal_ring_set_fmpz(term, weight + 1, ring);
        gal_ring_mul(horner, horner, work->task->node + node * ring->size, ring);
        gal_ring_add(horner, horner, term, ring);
        gal_ring_dual(rows + i * ring->d, horner, work->trace, ring);
    }
    _fmpz_vec_clear(weight, 2);
    flint_free(horner);
}

static void interpolate_orbit(fmpz_poly_struct *out, const interpolator *work, int node)
{
    const gal_interpolation *task = work->task;
    const gal_ring *ring = work->ring;
    int length = orbit_polynomial(out, work, node);
    if (task->functions == 0 || work->ctx->status != GAL_OK)
        return;
    slong d = ring->d;
    slong total = (length + task->functions) * d + task->functions * length;
    fmpz *quotient = _fmpz_vec_init(total);
    fmpz *values = quotient + length * d;
    fmpz *sums = values + task->functions * d;
    fill_quotient(quotient, out, work, node);
    mp_limb_t *value = GAL_NEW(mp_limb_t, task->functions * ring->size);
    task->evaluate(value, node, ring, task->user);
    for (slong i = 0; i < task->functions; i++)
        gal_ring_coordinates(values + i * d, value + i * ring->size, ring);
    gal_fmpz_dots(sums, values, task->functions, quotient, length, d);
    for (slong i = 0; i < task->functions; i++)
    {
        for (slong j = length - 1; j >= 0; j--)
            fmpz_poly_set_coeff_fmpz(out + 1 + i, j, sums + i * length + j);
        gal_ring_shorten(out + 1 + i, ring);
    }
    flint_free(value);
    _fmpz_vec_clear(quotient, total);
}

/* Transforms f, and keeps it. */
static void keep_poly(gal_point *out, const fmpz_poly_t f, int side, gal_point *room,
                      const gal_transform *plan)
{
    const fmpz zero = 0;
    gal_transform_fmpz(room, f->length > 0 ? f->coeffs : &zero, FLINT_MAX(f->length, 1), side,
                       plan);
    gal_transform_keep(out, room, plan);
}

/* Sets the numerators out[i] to those of out[i] / out[0] + other[i] / other[0], with each
   denominator transformed once. Returns false if the transform does not pay. */
static bool add_transformed(fmpz_poly_struct *out, fmpz_poly_struct *other,
                            const interpolator *work)
{
    slong bits = (slong)fmpz_bits(work->ring->pk);
    gal_operands shape = {{bits, bits}, {out->length, other->length}, 2};
    gal_transform plan;
    if (work->task->functions == 0 || out->length == 0 || other->length == 0 ||
        !gal_transform_if_faster(&plan, &shape, 1.1, 2 * gal_flint_nanoseconds(&shape)))
        return false;
    slong length = out->length + other->length - 2;
    gal_point *x = gal_points_new(plan.size + 4 * plan.points);
    gal_point *above = x + plan.size;
    gal_point *below = above + 2 * plan.points;
    keep_poly(below, other, 1, x, &plan);
    keep_poly(below + plan.points, out, 0, x, &plan);
    for (int i = 1; i <= work->task->functions && !gal_stopped(work->ctx); i++)
    {
        keep_poly(above, out + i, 0, x, &plan);
        keep_poly(above + plan.points, other + i, 1, x, &plan);
        gal_transform_dot(x, above, below, 2, &plan);
        fmpz_poly_fit_length(out + i, length);
        gal_transform_get_fmpz(out[i].coeffs, length, x, &plan);
        _fmpz_poly_set_length(out + i, length);
        _fmpz_poly_normalise(out + i);
        gal_ring_shorten(out + i, work->ring);
        fmpz_poly_realloc(other + i, 0);
    }
    gal_points_free(x);
    return true;
}

/* Adds the fractions out[i] / out[0] of the orbits from <= k < to, in a balanced tree. */
static void interpolate_orbits(fmpz_poly_struct *out, const interpolator *work, int from, int to)
{
    if (gal_stopped(work->ctx))
        return;
    if (to == from + 1)
    {
        interpolate_orbit(out, work, work->leader[from]);
        return;
    }
    int count = work->task->functions + 1;
    fmpz_poly_struct *other = gal_polys_new(count);
    interpolate_orbits(out, work, from, (from + to) / 2);
    interpolate_orbits(other, work, (from + to) / 2, to);
    int left = add_transformed(out, other, work) ? 1 : count;
    for (int i = left - 1; i >= 0 && !gal_stopped(work->ctx); i--)
    {
        gal_poly_mul(out + i, out + i, other);
        if (i > 0)
        {
            gal_poly_mul(other + i, other + i, out);
            fmpz_poly_add(out + i, out + i, other + i);
            fmpz_poly_realloc(other + i, 0);
        }
        gal_ring_shorten(out + i, work->ring);
    }
    gal_polys_free(other, count);
}

gal_status gal_ring_interpolate(fmpz_poly_struct *out, const gal_interpolation *task,
                                const gal_ring *ring, gal_ctx *ctx)
{
    interpolator work = {task, ring, ctx, gal_ring_power_traces(2 * ring->d - 1, ring),
                         GAL_NEW(int, task->nodes)};
    bool *seen = GAL_NEW(bool, task->nodes);
    int orbits = 0;
    for (int i = 0; i < task->nodes; i++)
    {
        if (!seen[i])
            work.leader[orbits++] = i;
        for (int j = i; !seen[j]; j = task->frobenius[j])
            seen[j] = true;
    }
    for (int i = 0; i <= task->functions; i++)
        fmpz_poly_zero(out + i);
    interpolate_orbits(out, &work, 0, orbits);
    flint_free(seen);
    flint_free(work.leader);
    _fmpz_vec_clear(work.trace, 2 * ring->d - 1);
    return ctx->status;
}
