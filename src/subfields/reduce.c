/* reduce.c: a small defining polynomial (Cohen and Diaz y Diaz, A polynomial reduction algorithm):
   that of a short primitive element in an LLL-reduced basis of a large order. */
#include <math.h>

#include "subfields/reduce.h"
#include <flint/fmpz_lll.h>
#include <flint/fmpz_vec.h>

/* Reduces the basis of the order, whose inverse then is out of date, and writes the images of the
   new basis as in gal_power_embeddings, up to a common factor. */
static void reduce_basis(double *image, gal_order *order, gal_ctx *ctx)
{
    slong m = order->m;
    /* The scale exceeds the row operations: the coordinates of short elements in the old basis. */
    slong size = FLINT_ABS(fmpz_mat_max_bits(order->basis));
    slong scale = FLINT_ABS(fmpz_mat_max_bits(order->inverse)) + 60 + m;
    scale += FLINT_ABS(fmpz_poly_max_bits(order->g));
    fmpz_mat_t rows, left, operations;
    fmpz_mat_init(rows, m, 2 * m);
    fmpz_mat_init(left, m, m);
    gal_power_embeddings(left, order->g, scale + size, ctx);
    fmpz_mat_mul(left, order->basis, left);
    fmpz_mat_scalar_tdiv_q_2exp(left, left, (ulong)size);
    for (slong i = 0; i < m; i++)
    {
        _fmpz_vec_scalar_tdiv_q_fmpz(fmpz_mat_entry(rows, i, 0), fmpz_mat_entry(left, i, 0), m,
                                     order->denominator);
        fmpz_one(fmpz_mat_entry(rows, i, m + i));
    }
    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    /* The first call skips the exact check of the result, which would take longest. */
    if (!gal_stopped(ctx) && fmpz_lll_d(rows, NULL, parameters) < 0)
        fmpz_lll(rows, NULL, parameters);
    fmpz_mat_window_init(operations, rows, 0, m, m, 2 * m);
    fmpz_mat_mul(order->basis, operations, order->basis);
    fmpz_mat_window_clear(operations);
    slong top = FLINT_ABS(fmpz_mat_max_bits(rows));
    for (slong i = 0; i < m * m; i++)
    {
        slong bits;
        double mantissa = fmpz_get_d_2exp(&bits, fmpz_mat_entry(rows, i / m, i % m));
        image[i] = ldexp(mantissa, (int)FLINT_MAX(bits - top, -400));
    }
    fmpz_mat_clear(rows);
    fmpz_mat_clear(left);
}

typedef struct
{
    int m;
    const double *image;
    int *best; /* the coefficients of the shortest primitive element so far */
    double length;
} choice;

/* Equal conjugates have equal images. The converse fails only by accident. */
static void consider(choice *c, const int *factor)
{
    int m = c->m;
    double value[m + 1];
    memset(value, 0, sizeof value);
    for (int i = 0; i < m; i++)
        for (int j = 0; factor[i] != 0 && j < m; j++)
            value[j] += factor[i] * c->image[i * m + j];
    double length = 0;
    for (int j = 0; j < m; j++)
        length += value[j] * value[j];
    if (length >= c->length * (1 - 1e-9))
        return;
    /* An element of a subfield repeats every one of its values. */
    for (int i = 0; i < m; i++)
    {
        int equal = 0;
        for (int j = 0; j < m; j++)
            equal += (value[i] - value[j]) * (value[i] - value[j]) <= 1e-20 * length;
        if (equal == 1)
        {
            c->length = length;
            memcpy(c->best, factor, (size_t)m * sizeof *factor);
            return;
        }
    }
}

/* Tries the basis, its sums and differences, and random combinations of more and more terms. */
static void choose_element(choice *c)
{
    int m = c->m;
    int factor[m];
    for (int i = 0; i < m; i++)
        for (int j = 0; j <= i; j++)
            for (int sign = -1; sign <= 1; sign += 2)
            {
                memset(factor, 0, sizeof factor);
                factor[j] = sign;
                factor[i] = 1;
                consider(c, factor);
            }
    uint64_t state = 0;
    for (int round = 0; round < 200 * m && (round < 20 * m || isinf(c->length)); round++)
    {
        memset(factor, 0, sizeof factor);
        for (int terms = 3 + round / (10 * m) * 2; terms > 0; terms--)
            factor[gal_random_below(&state, m)] += gal_random_below(&state, 2) ? 1 : -1;
        consider(c, factor);
    }
}

/* Whether the element is an algebraic integer of full degree. Its polynomial follows from the
   traces of its powers. */
static bool minimal_polynomial(fmpz_poly_t out, const fmpq_poly_t element, const fmpz_poly_t g)
{
    slong m = fmpz_poly_degree(g);
    fmpz_poly_t traces;
    fmpz_poly_init(traces);
    fmpz_poly_power_sums_naive(traces, g, m);
    fmpq_poly_t modulus, power, sums;
    fmpq_poly_init(modulus);
    fmpq_poly_init(power);
    fmpq_poly_init(sums);
    fmpq_poly_set_fmpz_poly(modulus, g);
    fmpq_poly_one(power);
    fmpq_t trace;
    fmpq_init(trace);
    for (slong k = 0; k <= m; k++)
    {
        _fmpz_vec_dot(fmpq_numref(trace), power->coeffs, traces->coeffs,
                      FLINT_MIN(power->length, traces->length));
        fmpz_set(fmpq_denref(trace), power->den);
        fmpq_canonicalise(trace);
        fmpq_poly_set_coeff_fmpq(sums, k, trace);
        fmpq_poly_mul(power, power, element);
        fmpq_poly_rem(power, power, modulus);
    }
    fmpq_poly_power_sums_to_fmpz_poly(out, sums);
    fmpq_clear(trace);
    fmpq_poly_clear(modulus);
    fmpq_poly_clear(power);
    fmpq_poly_clear(sums);
    fmpz_poly_clear(traces);
    return fmpz_is_one(fmpz_poly_lead(out)) && fmpz_poly_is_squarefree(out);
}

static bool is_smaller(const fmpz_poly_t a, const fmpz_poly_t b)
{
    fmpz *norm = _fmpz_vec_init(2);
    _fmpz_vec_dot(norm, a->coeffs, a->coeffs, a->length);
    _fmpz_vec_dot(norm + 1, b->coeffs, b->coeffs, b->length);
    bool smaller = fmpz_cmp(norm, norm + 1) < 0;
    _fmpz_vec_clear(norm, 2);
    return smaller;
}

void gal_reduce_polynomial(fmpz_poly_t g, fmpq_poly_t root, gal_ctx *ctx)
{
    int m = (int)fmpz_poly_degree(g);
    gal_order order;
    gal_order_init(&order, g, ctx);
    double *image = GAL_NEW(double, m *m);
    reduce_basis(image, &order, ctx);
    choice c = {.m = m, .image = image, .best = GAL_NEW(int, m), .length = HUGE_VAL};
    choose_element(&c);

    fmpq_poly_zero(root);
    fmpq_poly_fit_length(root, m);
    for (int i = 0; i < m; i++)
        _fmpz_vec_scalar_addmul_si(root->coeffs, fmpz_mat_entry(order.basis, i, 0), m, c.best[i]);
    fmpz_set(root->den, order.denominator);
    _fmpq_poly_set_length(root, m);
    fmpq_poly_canonicalise(root);
    fmpz_poly_t small;
    fmpz_poly_init(small);
    if (!gal_stopped(ctx) && minimal_polynomial(small, root, g) && is_smaller(small, g))
        fmpz_poly_swap(g, small);
    else
    {
        fmpq_poly_zero(root);
        fmpq_poly_set_coeff_si(root, 1, 1);
    }
    fmpz_poly_clear(small);
    flint_free(c.best);
    flint_free(image);
    gal_order_clear(&order);
}
