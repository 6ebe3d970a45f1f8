/* heights.c: bounds from the Mahler measure, and the roots of input that is far from monic.

   Let V have integer coefficients, and degree at most e in each root of a polynomial f with leading
   coefficient l. Then l^e V is an algebraic integer, and at most |V|_1 M(f)^e. */
#include <math.h>

#include "over/rationals/rationals.h"

/* With a scale of more bits than this, circuits are evaluated at the roots of the input. */
#define LONG_SCALE 24

/* Far more than the rounding errors in a sum of logarithms. */
#define ROUND_UP (1 + 1e-9)

/* ---- The roots ---- */

void gal_integers_unscale(gal_integers *z)
{
    const gal_normal *normal = z->normal;
    z->unscaled = fmpz_bits(normal->scale) > LONG_SCALE;
    for (int x = 0; z->unscaled && x < z->descent.n; x++)
    {
        double scaled = z->point_bits[x] + (double)fmpz_bits(normal->stretch);
        if (!fmpz_is_zero(normal->shift))
            scaled = fmax(scaled, (double)fmpz_bits(normal->shift)) + 1;
        z->point_bits[x] = fmax(scaled * ROUND_UP - fmpz_dlog(normal->scale) / log(2), 0);
    }
}

mp_limb_t *gal_unscaled_roots(const gal_normal *normal, const gal_lift *lift)
{
    return gal_ring_map_by_line(lift->root, fmpz_poly_degree(normal->product),
                                gal_input_line(normal), &lift->ring);
}

void gal_run_on_roots(mp_limb_t *out, const gal_circuit *circuit, gal_integers *z,
                      const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    if (z->unscaled && z->unscaled_lift != lift)
    {
        flint_free(z->unscaled_root);
        z->unscaled_root = gal_unscaled_roots(z->normal, lift);
        z->unscaled_lift = lift;
    }
    gal_algebra algebra = gal_algebra_ring(ring);
    gal_circuit_run(out, circuit, z->unscaled ? z->unscaled_root : lift->root, NULL, &algebra);
}

/* ---- Degrees in each root ---- */

/* A value is its degree in each of the n roots, and then its total degree. */
static void degrees_constant(void *out, int value, void *n)
{
    (void)value;
    memset(out, 0, (size_t)(*(const int *)n + 1) * sizeof(int));
}

static void degrees_apply(gal_op op, void *out, const void *a, const void *b, void *n)
{
    const int *x = a;
    const int *y = b;
    int *degree = out;
    int last = *(const int *)n;
    for (int i = 0; i <= last; i++)
        degree[i] = op == GAL_OP_MUL ? x[i] + y[i] : FLINT_MAX(x[i], y[i]);
}

/* The outputs in an algebra, from the values of the roots; for flint_free. */
static void *run_from_roots(const gal_evaluation *e, const gal_frame *frame, const void *roots,
                            const gal_algebra *algebra)
{
    size_t bytes = algebra->bytes;
    char *input = GAL_NEW(char, (size_t)e->inputs.outputs *bytes);
    char *by_point = GAL_NEW(char, (size_t)e->z->descent.tower.n *bytes);
    char *output = GAL_NEW(char, (size_t)e->circuit->outputs *bytes);
    gal_circuit_run(input, &e->inputs, roots, NULL, algebra);
    for (size_t i = 0; i < (size_t)e->inputs.outputs; i++)
        memcpy(by_point + e->points[i] * bytes, input + i * bytes, bytes);
    gal_circuit_run(output, e->circuit, by_point, frame, algebra);
    flint_free(by_point);
    flint_free(input);
    return output;
}

/* Sets the highest degree in a root of each factor, and returns the total degree: of an output, or
   of the product of all. */
static int highest_degrees(int *highest, const gal_evaluation *e, const gal_frame *frame,
                           bool product)
{
    const gal_normal *normal = e->z->normal;
    int n = e->z->descent.n;
    int *roots = GAL_NEW(int, n *(n + 1));
    for (int x = 0; x < n; x++)
        roots[x * (n + 1) + x] = roots[x * (n + 1) + n] = 1;
    gal_algebra degrees = {.bytes = (size_t)(n + 1) * sizeof(int),
                           .constant = degrees_constant,
                           .apply = degrees_apply,
                           .context = &n};
    int *output = run_from_roots(e, frame, roots, &degrees);
    for (slong j = 1; j < e->circuit->outputs; j++)
        degrees_apply(product ? GAL_OP_MUL : GAL_OP_ADD, output, output, output + j * (n + 1), &n);
    const int *next = output;
    for (int i = 0; i < normal->count; i++)
        for (slong x = fmpz_poly_degree(normal->factor + i); x > 0; x--, next++)
            highest[i] = FLINT_MAX(highest[i], *next);
    int total = *next;
    flint_free(output);
    flint_free(roots);
    return total;
}

/* Bounds log2 of the sum of the absolute values of the coefficients, for each output. */
static double length_bits(const gal_evaluation *e, const gal_frame *frame)
{
    double *ones = GAL_NEW(double, e->z->descent.n);
    gal_algebra algebra = gal_algebra_bits();
    double *output = run_from_roots(e, frame, ones, &algebra);
    double bits = 0;
    for (int i = 0; i < e->circuit->outputs; i++)
        bits = fmax(bits, output[i]);
    flint_free(output);
    flint_free(ones);
    return bits;
}

double gal_measure_bits(const fmpz_poly_t f)
{
    return (double)FLINT_ABS(fmpz_poly_max_bits(f)) + log2((double)f->length) / 2;
}

/* The polynomials whose roots the circuits are evaluated at. */
static const fmpz_poly_struct *factors_in_use(const gal_integers *z)
{
    return z->unscaled ? z->normal->original : z->normal->factor;
}

/* The product of these powers of the leading coefficients, in absolute value. */
static void power_of_leads(fmpz_t out, const int *exponent, const gal_integers *z)
{
    fmpz_t power;
    fmpz_init(power);
    fmpz_one(out);
    for (int i = 0; i < z->normal->count; i++)
    {
        fmpz_pow_ui(power, fmpz_poly_lead(factors_in_use(z) + i), (ulong)exponent[i]);
        fmpz_mul(out, out, power);
    }
    fmpz_abs(out, out);
    fmpz_clear(power);
}

void gal_evaluation_height(gal_evaluation *e, const gal_frame *frame)
{
    const gal_integers *z = e->z;
    const gal_normal *normal = z->normal;
    int *highest = GAL_NEW(int, normal->count);
    int total = highest_degrees(highest, e, frame, false);
    double bits = length_bits(e, frame);
    double leads = 0;
    for (int i = 0; i < normal->count; i++)
    {
        const fmpz_poly_struct *f = factors_in_use(z) + i;
        double lead = (double)fmpz_bits(fmpz_poly_lead(f));
        bits += highest[i] * (gal_measure_bits(f) - (lead - 1));
        leads += highest[i] * lead;
    }
    e->bits = fmin(e->bits, bits * ROUND_UP);
    if (z->unscaled && leads >= total * (double)fmpz_bits(normal->scale))
        fmpz_pow_ui(e->multiplier, normal->scale, (ulong)total);
    else if (z->unscaled)
        power_of_leads(e->multiplier, highest, z);
    e->bits += z->unscaled ? (double)fmpz_bits(e->multiplier) : 0;
    flint_free(highest);
}

double gal_product_height(fmpz_t lead, const gal_evaluation *e)
{
    const gal_integers *z = e->z;
    int *highest = GAL_NEW(int, z->normal->count);
    highest_degrees(highest, e, NULL, true);
    double bits = e->circuit->outputs * (length_bits(e, NULL) + 1);
    for (int i = 0; i < z->normal->count; i++)
        bits += highest[i] * gal_measure_bits(factors_in_use(z) + i);
    power_of_leads(lead, highest, z);
    flint_free(highest);
    return bits * ROUND_UP;
}
