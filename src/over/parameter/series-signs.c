/* series-signs.c: whether the geometric group fixes a product of sign invariants. */
#include "over/parameter/series.h"
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

/* Initialises p under a transformation that keeps the value from 0. */
static void sign_init(gal_probe *p, gal_series_judge *w, const gal_circuit *sign)
{
    for (int attempt = 0;; attempt++)
    {
        gal_probe_init(p, w, sign, attempt);
        gal_probe_lift(p, 1);
        if (attempt == GAL_MOST_ATTEMPTS)
            gal_reject_prime(w);
        if (gal_stopped(w->roots.ctx) || !_nmod_vec_is_zero(gal_probe_run(p, NULL), w->roots.d))
            return;
        gal_probe_clear(p);
    }
}

/* The product has two images, so the argument by the norm needs twice its degree. */
bool gal_geometric_signs(gal_series_judge *w, const gal_circuit *sign, const gal_vector *relation)
{
    const gal_descent *descent = &w->z->descent;
    gal_probe *factor = GAL_NEW(gal_probe, descent->characters + 1);
    int count = 0;
    slong weight = 0;
    for (int i = -1; i < descent->characters; i++)
        if (i < 0 || relation[i])
        {
            sign_init(factor + count, w, i < 0 ? sign : descent->character + i);
            weight += factor[count++].weight;
        }
    slong length = gal_cover_degree(w->cover, 2 * weight) + 1;
    mp_limb_t *product = GAL_NEW(mp_limb_t, length * w->roots.d);
    product[0] = 1;
    for (int i = 0; i < count; i++)
    {
        gal_probe_lift(factor + i, length);
        gal_expansion_mul(product, product, gal_probe_run(factor + i, NULL), length, &w->roots);
        gal_probe_clear(factor + i);
    }
    bool fixed =
        gal_is_polynomial_in_t(product, gal_cover_degree(w->cover, weight), length, w->roots.d);
    flint_free(product);
    flint_free(factor);
    if (fixed)
        gal_detail(descent->ctx,
                   "  proved over Q(t): the product is a polynomial modulo (t - t0)^%ld", length);
    return fixed && gal_has_good_reduction(w);
}

/* A fixed value has its coefficients in the residue field, so its square takes square values. An
   element of that field is a square if its norm is one. */
bool gal_geometric_symbols(gal_vector *symbol, int count, gal_series_judge *w,
                           const gal_circuit *sign)
{
    const gal_expansion *x = &w->roots;
    gal_probe p;
    sign_init(&p, w, sign);
    slong length = gal_probe_degree(&p, 2) + 1;
    gal_probe_lift(&p, length);
    mp_limb_t *square = gal_probe_run(&p, NULL);
    gal_expansion_mul(square, square, square, length, x);
    nmod_poly_t value;
    nmod_poly_init2(value, x->mod.n, x->d);
    uint64_t state = (uint64_t)count;
    bool serves = true;
    for (int i = 0; i < count && serves; i++)
    {
        mp_limb_t point[x->d];
        for (int j = 0; j < x->d; j++)
            point[j] = gal_random(&state) % x->mod.n;
        _nmod_vec_zero(value->coeffs, x->d);
        for (slong k = length - 1; k >= 0; k--)
        {
            gal_expansion_mul(value->coeffs, value->coeffs, point, 1, x);
            _nmod_vec_add(value->coeffs, value->coeffs, square + k * x->d, x->d, x->mod);
        }
        value->length = x->d;
        _nmod_poly_normalise(value);
        serves = value->length > 0;
        symbol[i] = serves && n_jacobi((slong)nmod_poly_resultant(x->modulus, value), x->mod.n) < 0;
    }
    nmod_poly_clear(value);
    gal_probe_clear(&p);
    return serves;
}
