/* evaluation.c: the algebraic integers at the points of a tower, and circuits evaluated at them. */
#include <math.h>

#include "over/rationals/rationals.h"
#include <flint/fmpz_vec.h>

/* A first test passes a value that is no integer with a chance of about 2^-MARGIN_BITS. */
#define MARGIN_BITS 30

/* Normal forms are shown up to this many bits in all. */
#define SHOWN_BITS 4000

/* A monic Tschirnhaus transformation with small pseudo-random coefficients. At the size of the
   family its degree is enough to reach any values, so some attempt avoids every coincidence. */
static int transform(gal_program *program, int node, int attempt, int family, int size)
{
    static const int degrees[] = {1, 1, 2, 3, 2, 4, 6};
    int degree = attempt < 7 ? degrees[attempt] : 4 << FLINT_MIN((attempt - 5) / 2, 14);
    degree = FLINT_MAX(1, FLINT_MIN(degree, size));
    int range = attempt < 4 ? attempt > 0 : FLINT_MIN(attempt * attempt / 4, 1 << 20);
    int coefficient[degree];
    uint64_t state = ((uint64_t)attempt << 32) + (uint64_t)family;
    for (int i = 0; i < degree; i++)
        coefficient[i] = gal_random_below(&state, 2 * range + 1) - range;
    if (attempt > 0 && coefficient[degree - 1] == 0)
        coefficient[degree - 1] = 1;
    return gal_program_monic(program, node, coefficient, degree);
}

static bool are_distinct(gal_integers *z, const int *nodes, int count, int round)
{
    const gal_lift *lift = gal_roots_lift(z->roots, gal_low_bits(round), z->descent.ctx);
    if (!lift || gal_stopped(z->descent.ctx))
        return true;
    gal_circuit circuit;
    gal_circuit_init(&circuit, &z->definitions, nodes, count);
    slong size = lift->ring.size;
    mp_limb_t *values = GAL_NEW(mp_limb_t, count * size);
    gal_algebra ring = gal_algebra_ring(&lift->ring);
    gal_circuit_run(values, &circuit, lift->root, NULL, &ring);
    bool distinct = true;
    for (int i = 0; i < count && distinct; i++)
        for (int j = 0; j < i && distinct; j++)
            distinct = mpn_cmp(values + i * size, values + j * size, size) != 0;
    flint_free(values);
    gal_circuit_clear(&circuit);
    return distinct;
}

/* Defines a family by the polynomials of its objects, in the first transformation of their points
   that leaves the values distinct. Pure powers are tried in turn, for polynomials in x^k. */
static void define_family(gal_integers *z, int index)
{
    const gal_tower *tower = &z->descent.tower;
    const gal_family *family = tower->family + index;
    int *node = z->definition + family->first;
    if (node[0] != GAL_NO_NODE)
        return;
    int source = gal_tower_family_of(tower, family->object->data[0]);
    const gal_family *members = tower->family + source;
    define_family(z, source);
    int member[tower->n + 1];
    int power[tower->n + 1];
    for (int x = members->first; x < members->first + members->size; x++)
        power[x] = GAL_NO_NODE;
    for (int round = 0;; round++)
    {
        for (int x = members->first; x < members->first + members->size; x++)
            if (round % 2 == 1)
                member[x] = transform(&z->definitions, z->definition[x], 2 + round / 2, index,
                                      members->size);
            else
                member[x] = power[x] =
                    gal_program_node(&z->definitions, GAL_OP_MUL, power[x], z->definition[x]);
        for (int i = 0; i < family->size; i++)
            node[i] = gal_program_object(&z->definitions, family->kind, family->object + i, member);
        if (family->size == 1 || are_distinct(z, node, family->size, round))
            return;
    }
}

void gal_evaluation_init(gal_evaluation *e, gal_integers *z, const gal_circuit *circuit,
                         const gal_frame *frame, int attempt)
{
    const gal_tower *tower = &z->descent.tower;
    *e = (gal_evaluation){.z = z, .circuit = circuit, .attempt = attempt};
    z->definition = GAL_RESIZE(int, z->definition, tower->n);
    for (; z->defined < tower->n; z->defined++)
        z->definition[z->defined] = z->defined < z->descent.n
                                        ? gal_program_variable(&z->definitions, z->defined)
                                        : GAL_NO_NODE;
    bool used[tower->families];
    memset(used, 0, sizeof used);
    for (int i = 0; i < circuit->length; i++)
        if (circuit->code[i].op == GAL_OP_VARIABLE)
            used[gal_tower_family_of(tower, frame ? frame[circuit->code[i].a]
                                                  : circuit->code[i].a)] = true;
    int node[tower->n + 1];
    int count = 0;
    e->points = GAL_NEW(gal_pt, tower->n);
    for (int f = 0; f < tower->families; f++)
        for (int i = 0; used[f] && i < tower->family[f].size; i++)
        {
            define_family(z, f);
            e->points[count] = (gal_pt)(tower->family[f].first + i);
            node[count] = transform(&z->definitions, z->definition[e->points[count]], attempt, f,
                                    tower->family[f].size);
            count++;
        }
    gal_circuit_init(&e->inputs, &z->definitions, node, count);

    /* The group permutes the polynomials of a family, and the roots of a factor share a bound. So
       a bound for one image of an output holds for all. */
    gal_algebra bits = gal_algebra_bits();
    double input[count + 1];
    double by_point[tower->n + 1];
    double *output = GAL_NEW(double, circuit->outputs);
    gal_circuit_run(input, &e->inputs, z->root_bits, NULL, &bits);
    for (int i = 0; i < count; i++)
        by_point[e->points[i]] = input[i];
    gal_circuit_run(output, circuit, by_point, frame, &bits);
    for (int i = 0; i < circuit->outputs; i++)
        e->bits = FLINT_MAX(e->bits, output[i]);
    flint_free(output);
}

void gal_evaluation_clear(gal_evaluation *e)
{
    gal_circuit_clear(&e->inputs);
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
    e->values = GAL_NEW(mp_limb_t, (n + e->circuit->outputs) * size);
    e->result = e->values + n * size;
    gal_algebra ring = gal_algebra_ring(&lift->ring);
    gal_circuit_run(e->values, &e->inputs, lift->root, NULL, &ring);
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

const mp_limb_t *gal_evaluate(gal_evaluation *e, const gal_perm *g)
{
    gal_algebra ring = gal_algebra_ring(&e->lift->ring);
    gal_circuit_run(e->result, e->circuit, e->values, g, &ring);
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
    gal_algebra ring = gal_algebra_ring(&e->lift->ring);
    gal_circuit_run(e->result, &leaders, e->values, NULL, &ring);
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

void gal_fraction(mp_limb_t *out, int limbs, const mp_limb_t *value, gal_evaluation *e)
{
    const gal_ring *ring = &e->lift->ring;
    fmpz_t number;
    fmpz_init(number);
    if (!gal_ring_get_integer(number, value, ring))
        gal_fail(e->z->descent.ctx, GAL_EINTERNAL, "internal error: Frobenius moves a trace");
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
        gal_form_variable(roots + x * size, x, &basis);
    gal_algebra forms = gal_algebra_forms(&basis);
    gal_circuit_run(inputs, &e->inputs, roots, NULL, &forms);
    for (int i = 0; i < e->inputs.outputs; i++)
        _fmpz_vec_set(points + e->points[i] * size, inputs + i * size, size);
    gal_circuit_run(form, e->circuit, points, g, &forms);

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
