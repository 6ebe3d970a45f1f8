/* evaluation.c: circuits evaluated at the points of a tower, and bounds for their values. */
#include <math.h>

#include "over/rationals/rationals.h"
#include <flint/fmpz_vec.h>

/* A first test passes a value that is no integer with a chance of about 2^-MARGIN_BITS. */
#define MARGIN_BITS 30

/* Normal forms are shown up to this many bits in all. */
#define SHOWN_BITS 4000

/* Above so many bits, the bound by the Mahler measure is worth its cost. */
#define LONG_BOUND 400

/* Bounds the transformed value of a point. */
static double transformed_bits(const gal_integers *z, int point, int attempt, int family)
{
    double bits = z->point_bits[point];
    if (attempt == 0)
        return bits;
    gal_program program = {0};
    int node = gal_tschirnhaus(&program, gal_program_variable(&program, 0), attempt, family,
                               z->descent.tower.family[family].size);
    gal_circuit circuit;
    gal_circuit_init(&circuit, &program, &node, 1);
    gal_algebra algebra = gal_algebra_bits();
    gal_circuit_run(&bits, &circuit, z->point_bits + point, NULL, &algebra);
    gal_circuit_clear(&circuit);
    gal_program_clear(&program);
    return bits;
}

void gal_evaluation_init(gal_evaluation *e, gal_integers *z, const gal_circuit *circuit,
                         const gal_frame *frame, int attempt)
{
    const gal_tower *tower = &z->descent.tower;
    *e = (gal_evaluation){.z = z, .circuit = circuit, .attempt = attempt};
    fmpz_one(e->multiplier);
    bool used[tower->families];
    memset(used, 0, sizeof used);
    for (int i = 0; i < circuit->length; i++)
        if (circuit->code[i].op == GAL_OP_VARIABLE)
            used[gal_tower_family_of(tower, frame ? frame[circuit->code[i].a]
                                                  : circuit->code[i].a)] = true;
    int node[tower->n + 1];
    double by_point[tower->n + 1];
    int count = 0;
    e->points = GAL_NEW(gal_pt, tower->n);
    for (int f = 0; f < tower->families; f++)
    {
        if (!used[f])
            continue;
        const gal_family *family = tower->family + f;
        gal_define_family(z, f);
        for (int x = family->first; x < family->first + family->size; x++)
        {
            e->points[count] = (gal_pt)x;
            node[count++] =
                gal_tschirnhaus(&z->definitions, z->definition[x], attempt, f, family->size);
            by_point[x] = x > family->first && z->point_bits[x] == z->point_bits[x - 1]
                              ? by_point[x - 1]
                              : transformed_bits(z, x, attempt, f);
        }
    }
    gal_circuit_init(&e->inputs, &z->definitions, node, count);

    /* The points of an orbit share a bound, so a bound for one image of an output holds for all. */
    gal_algebra bits = gal_algebra_bits();
    double *output = GAL_NEW(double, circuit->outputs);
    gal_circuit_run(output, circuit, by_point, frame, &bits);
    for (int i = 0; i < circuit->outputs; i++)
        e->bits = FLINT_MAX(e->bits, output[i]);
    flint_free(output);
    if (!z->base && (z->unscaled || e->bits > LONG_BOUND))
        gal_evaluation_height(e, frame);
}

void gal_evaluation_clear(gal_evaluation *e)
{
    gal_circuit_clear(&e->inputs);
    fmpz_clear(e->multiplier);
    flint_free(e->points);
    flint_free(e->values);
}

void gal_evaluation_use(gal_evaluation *e, const gal_lift *lift)
{
    gal_integers *z = e->z;
    e->lift = lift;
    slong size = lift->ring.size;
    int n = z->descent.tower.n;
    flint_free(e->values);
    e->values = GAL_NEW(mp_limb_t, (n + 1 + e->circuit->outputs) * size);
    e->result = e->values + (n + 1) * size;
    if (z->unscaled)
        gal_ring_set_fmpz(e->result - size, e->multiplier, &lift->ring);
    gal_run_on_roots(e->values, &e->inputs, z, lift);
    for (int i = e->inputs.outputs - 1; i >= 0; i--)
        if (e->points[i] != i)
            mpn_copyi(e->values + e->points[i] * size, e->values + i * size, size);
}

bool gal_evaluation_lift(gal_evaluation *e, double bits)
{
    const gal_lift *lift = gal_roots_lift(e->z->roots, (slong)ceil(bits), e->z->descent.ctx);
    if (lift && lift != e->lift)
        gal_evaluation_use(e, lift);
    return lift != NULL;
}

/* The multiplier stands before the results. */
static void run(gal_evaluation *e, const gal_circuit *circuit, const gal_perm *g)
{
    const gal_ring *ring = &e->lift->ring;
    gal_algebra algebra = gal_algebra_ring(ring);
    gal_circuit_run(e->result, circuit, e->values, g, &algebra);
    for (slong i = 0; e->z->unscaled && i < circuit->outputs; i++)
        gal_ring_mul(e->result + i * ring->size, e->result + i * ring->size, e->result - ring->size,
                     ring);
}

const mp_limb_t *gal_evaluate(gal_evaluation *e, const gal_perm *g)
{
    run(e, e->circuit, g);
    return e->result;
}

bool gal_has_long_cycles(const gal_evaluation *e)
{
    const gal_ring *ring = &e->lift->ring;
    return ring->d >= 6 && ring->size >= 16 && e->circuit->products >= 100;
}

const mp_limb_t *gal_evaluate_section(gal_evaluation *e, const gal_frames *frames,
                                      const gal_multisets *monomials)
{
    const gal_tower *tower = &e->z->descent.tower;
    gal_circuit leaders;
    gal_cycle_sum(&leaders, frames, monomials, tower->passengers.data, tower->n);
    run(e, &leaders, NULL);
    gal_ring_average(e->result, e->result, &e->lift->ring);
    gal_circuit_clear(&leaders);
    return e->result;
}

bool gal_is_small_integer(const mp_limb_t *value, const gal_ring *ring, double bits)
{
    fmpz_t integer;
    fmpz_init(integer);
    bool small =
        gal_ring_get_integer(integer, value, ring) && (double)fmpz_bits(integer) <= bits + 1;
    fmpz_clear(integer);
    return small;
}

bool gal_is_small_value(const gal_evaluation *e, const mp_limb_t *value)
{
    const gal_base_ring *base = e->z->base;
    return base ? base->is_small(base->self, value, &e->lift->ring, e->bits)
                : gal_is_small_integer(value, &e->lift->ring, e->bits);
}

double gal_base_precision(const gal_integers *z, double bits)
{
    return z->base ? z->base->precision(z->base->self, bits) : bits;
}

void gal_fraction(mp_limb_t *out, int limbs, const mp_limb_t *value, gal_evaluation *e)
{
    const gal_ring *ring = &e->lift->ring;
    fmpz_t number;
    fmpz_init(number);
    if (!gal_ring_get_integer(number, value, ring))
        gal_fail(e->z->descent.ctx, GAL_EINTERNAL, "internal error: Frobenius moves a trace");
    if (e->functional)
        fmpz_mul(number, number, e->functional);
    fmpz_mod(number, number, ring->pk);
    fmpz_mul_2exp(number, number, (ulong)limbs * FLINT_BITS);
    fmpz_fdiv_q(number, number, ring->pk);
    fmpz_get_ui_array(out, limbs, number);
    fmpz_clear(number);
}

double gal_trial_bits(const gal_ctx *ctx, double bound, int attempt)
{
    double bits = bound + 2 + MARGIN_BITS;
    return ctx->trial_bits > 0 ? FLINT_MIN(bits, ldexp((double)ctx->trial_bits, attempt)) : bits;
}

double gal_resolvent_bits(int degree, double bound)
{
    return degree * (bound + log2(1 + exp2(-bound))) * (1 + 1e-9) + 3;
}

/* ---- The account ---- */

static void detail_basis(gal_integers *z)
{
    gal_ctx *ctx = z->descent.ctx;
    const gal_lift *lift = gal_roots_lift(z->roots, 1, ctx);
    if (z->basis_shown || !lift)
        return;
    z->basis_shown = true;
    gal_triangular basis;
    gal_triangular_init(&basis, z->roots, lift);
    gal_detail(ctx, "  triangular basis of the splitting ideal modulo %lu^%ld:", lift->ring.p,
               lift->ring.k);
    for (int i = 0; i < basis.n; i++)
    {
        gal_text line = {0};
        gal_triangular_print(&line, i, &basis);
        gal_detail(ctx, "    %s", line.data);
        gal_text_clear(&line);
    }
    gal_triangular_clear(&basis);
}

static void root_form(fmpz *form, int x, const gal_integers *z, const gal_triangular *basis)
{
    gal_form_variable(form, x, basis);
    if (!z->unscaled)
        return;
    fmpz_poly_t map;
    fmpz_poly_init(map);
    gal_line_modulo(map, gal_input_line(z->normal), z->roots->p, basis->pk);
    fmpz *coefficient = _fmpz_vec_init(basis->size);
    gal_form_constant(coefficient, map->coeffs + 1, basis);
    gal_form_mul(form, form, coefficient, basis);
    gal_form_constant(coefficient, map->coeffs, basis);
    gal_form_add(form, form, coefficient, basis);
    _fmpz_vec_clear(coefficient, basis->size);
    fmpz_poly_clear(map);
}

static void detail_normal_form(gal_evaluation *e, const gal_pt *g)
{
    gal_descent *descent = &e->z->descent;
    gal_triangular basis;
    gal_triangular_init(&basis, e->z->roots, e->lift);
    slong size = basis.size;
    slong length = (descent->n + 2 * descent->tower.n + 1) * size;
    fmpz *roots = _fmpz_vec_init(length);
    fmpz *inputs = roots + descent->n * size;
    fmpz *points = inputs + descent->tower.n * size;
    fmpz *form = points + descent->tower.n * size;
    for (int x = 0; x < descent->n; x++)
        root_form(roots + x * size, x, e->z, &basis);
    gal_algebra forms = gal_algebra_forms(&basis);
    gal_circuit_run(inputs, &e->inputs, roots, NULL, &forms);
    for (int i = 0; i < e->inputs.outputs; i++)
        _fmpz_vec_set(points + e->points[i] * size, inputs + i * size, size);
    gal_circuit_run(form, e->circuit, points, g, &forms);
    gal_form_constant(roots, e->multiplier, &basis);
    gal_form_mul(form, form, roots, &basis);

    mp_limb_t *value = GAL_NEW(mp_limb_t, e->lift->ring.size);
    gal_form_evaluate(value, form, &basis, e->lift);
    if (mpn_cmp(value, gal_evaluate(e, g), e->lift->ring.size) != 0)
        gal_fail(descent->ctx, GAL_EINTERNAL, "internal error: a normal form is not the value");
    gal_text text = {0};
    gal_form_print(&text, form, &basis);
    gal_detail(descent->ctx, "  normal form: %s", text.data);
    gal_text_clear(&text);
    flint_free(value);
    _fmpz_vec_clear(roots, length);
    gal_triangular_clear(&basis);
}

void gal_evaluation_detail(gal_evaluation *e, const gal_perm *g)
{
    gal_descent *descent = &e->z->descent;
    if (!gal_wants_details(descent->ctx))
        return;
    detail_basis(e->z);
    int ones[descent->n + 1];
    int input[descent->tower.n + 1];
    int by_point[descent->tower.n + 1];
    int degree = 0;
    gal_algebra degrees = gal_algebra_degrees();
    for (int x = 0; x < descent->n; x++)
        ones[x] = 1;
    gal_circuit_run(input, &e->inputs, ones, NULL, &degrees);
    for (int i = 0; i < e->inputs.outputs; i++)
        by_point[e->points[i]] = input[i];
    gal_circuit_run(&degree, e->circuit, by_point, g, &degrees);
    const gal_ring *ring = &e->lift->ring;
    gal_detail(descent->ctx,
               "  invariant of degree %d with %d products%s, bound 2^%ld, precision %lu^%ld",
               degree, e->circuit->products + e->inputs.products,
               e->attempt > 0 ? " after a Tschirnhaus transformation" : "", (long)ceil(e->bits),
               ring->p, ring->k);
    if (ring->size * FLINT_BITS <= SHOWN_BITS)
        detail_normal_form(e, g);
    else
        gal_detail(descent->ctx, "  normal form: too long to show");
}
