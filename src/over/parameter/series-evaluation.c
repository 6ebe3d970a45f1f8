/* series-evaluation.c: circuits at the roots as power series, and the test whether a value is a
 * polynomial in t. */
#include <math.h>

#include "over/parameter/series.h"
#include <flint/nmod_vec.h>

/* The largest vector of series, in limbs: by default, and under --prove. */
#define MOST_LIMBS 1e8
#define MOST_LIMBS_ALWAYS 1e9

/* A product of polynomials of length m takes this many nanoseconds, times m log2 m. Newton's
   iteration takes so many products for each cycle of Frobenius, times the root of the degree. */
#define NS_A_TERM 4
#define NEWTON_PRODUCTS 9.0

/* The terms beyond the degree bound that a test looks at. */
#define MARGIN 4

void gal_probe_init(gal_probe *p, gal_series_judge *w, const gal_circuit *circuit, int attempt)
{
    *p = (gal_probe){.w = w, .truncation.x = &w->roots};
    gal_evaluation_init(&p->e, w->z, circuit, NULL, attempt);
    int points = w->z->descent.tower.n;
    int *input = GAL_NEW(int, 2 * points + circuit->outputs);
    int *by_point = input + points;
    int *output = by_point + points;
    for (int x = 0; x < w->roots.n; x++)
        by_point[x] = 1;
    gal_algebra degrees = gal_algebra_degrees();
    gal_circuit_run(input, &p->e.inputs, by_point, NULL, &degrees);
    for (int i = 0; i < p->e.inputs.outputs; i++)
        by_point[p->e.points[i]] = input[i];
    gal_circuit_run(output, circuit, by_point, NULL, &degrees);
    for (int i = 0; i < circuit->outputs; i++)
        p->weight = FLINT_MAX(p->weight, output[i]);
    flint_free(input);
}

void gal_probe_clear(gal_probe *p)
{
    gal_evaluation_clear(&p->e);
    flint_free(p->values);
}

slong gal_probe_degree(const gal_probe *p, slong factors)
{
    return gal_cover_degree(p->w->cover, factors * p->weight);
}

void gal_probe_lift(gal_probe *p, slong length)
{
    slong size = length * p->w->roots.d;
    int points = p->w->z->descent.tower.n;
    p->truncation.length = length;
    flint_free(p->values);
    p->values = GAL_NEW(mp_limb_t, (points + p->e.circuit->outputs) * size);
    p->result = p->values + points * size;
    mp_limb_t *roots = gal_expansion_roots(&p->w->roots, length);
    gal_algebra series = gal_algebra_series(&p->truncation);
    gal_circuit_run(p->values, &p->e.inputs, roots, NULL, &series);
    for (int i = p->e.inputs.outputs - 1; i >= 0; i--)
        memmove(p->values + p->e.points[i] * size, p->values + i * size, series.bytes);
    flint_free(roots);
}

mp_limb_t *gal_probe_run(gal_probe *p, const gal_pt *g)
{
    gal_algebra series = gal_algebra_series(&p->truncation);
    gal_circuit_run(p->result, p->e.circuit, p->values, g, &series);
    return p->result;
}

bool gal_is_polynomial_in_t(const mp_limb_t *a, slong degree, slong length, int d)
{
    return degree + 1 >= length ||
           _nmod_vec_is_zero(a + (degree + 1) * d, (length - degree - 1) * d);
}

bool gal_probe_is_polynomial(gal_probe *p, const gal_pt *g, slong length)
{
    gal_probe_lift(p, length);
    return gal_is_polynomial_in_t(gal_probe_run(p, g), gal_probe_degree(p, 1), length,
                                  p->w->roots.d);
}

double gal_probe_cost(const gal_probe *p, double length, double more, double room)
{
    const gal_expansion *x = &p->w->roots;
    double limbs =
        length * x->d *
            (p->w->z->descent.tower.n + p->e.circuit->registers + p->e.circuit->outputs) +
        length * room;
    if (limbs > (x->ctx->proof == GAL_PROOF_ALWAYS ? MOST_LIMBS_ALWAYS : MOST_LIMBS))
        return INFINITY;
    double lifting =
        length > (double)x->known ? NEWTON_PRODUCTS * sqrt(x->n) * (1 + (double)x->n / x->d) : 0;
    double size = length * (2 * x->d - 1);
    return (lifting + p->e.inputs.products + p->e.circuit->products + more) * size * NS_A_TERM *
           log2(2 + size);
}

bool gal_geometric_tests(gal_series_judge *w, const gal_circuit *value, const gal_perm *g,
                         int attempt)
{
    gal_probe p;
    gal_probe_init(&p, w, value, attempt);
    bool passes = gal_probe_is_polynomial(&p, g, gal_probe_degree(&p, 1) + 1 + MARGIN);
    gal_detail(w->roots.ctx,
               "  the series is %s polynomial of degree at most %ld modulo (t - t0)^%ld",
               passes ? "a" : "no", gal_probe_degree(&p, 1), p.truncation.length);
    gal_probe_clear(&p);
    return passes && w->roots.ctx->status == GAL_OK;
}
