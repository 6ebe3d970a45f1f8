/* choose.c: a short element of full degree, from an LLL-reduced basis of the order (Cohen and Diaz
   y Diaz, A polynomial reduction algorithm). */
#include <math.h>

#include "numbers/reduce/steps.h"
#include <flint/fmpz_lll.h>
#include <flint/fmpz_vec.h>

/* LLL sees this many bits of the shortest row. */
#define LLL_BITS 24

/* Takes from each row the nearest multiples of the much shorter ones, in which the leading bits
   leave noise. */
static void size_reduce(fmpz_mat_t basis, gal_ctx *ctx)
{
    slong n = fmpz_mat_nrows(basis);
    fmpz *dot = _fmpz_vec_init(4);
    for (slong i = 1; i < n; i++)
        for (bool changed = true; changed && !gal_stopped(ctx);)
        {
            changed = false;
            fmpz *row = fmpz_mat_entry(basis, i, 0);
            slong most = gal_shifted_bits(basis, i, NULL) - LLL_BITS / 2;
            for (slong j = 0; j < i && gal_shifted_bits(basis, j, NULL) < most; j++)
            {
                const fmpz *other = fmpz_mat_entry(basis, j, 0);
                _fmpz_vec_dot(dot, row, other, n);
                _fmpz_vec_dot(dot + 1, other, other, n);
                fmpz_ndiv_qr(dot + 2, dot + 3, dot, dot + 1);
                _fmpz_vec_scalar_submul_fmpz(row, other, n, dot + 2);
                changed = changed || fmpz_bits(dot + 2) > 1;
            }
        }
    _fmpz_vec_clear(dot, 4);
}

/* Reduces the images strongly, by their leading bits. */
static bool reduce_basis(fmpz_mat_t basis, gal_ctx *ctx)
{
    slong n = fmpz_mat_nrows(basis);
    if (!gal_lehmer_reduce(basis, NULL, NULL, ctx))
        return false;
    fmpz_mat_t leading, operations;
    fmpz_mat_init(leading, n, n);
    fmpz_mat_init(operations, n, n);
    fmpz_mat_one(operations);
    slong dropped = gal_shifted_bits(basis, 0, NULL) - LLL_BITS - n / 8;
    fmpz_mat_scalar_tdiv_q_2exp(leading, basis, (ulong)FLINT_MAX(dropped, 0));
    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    /* If doubles do not suffice, the operations so far still give a basis. */
    fmpz_lll_d(leading, operations, parameters);
    fmpz_mat_mul(basis, operations, basis);
    size_reduce(basis, ctx);
    fmpz_mat_clear(leading);
    fmpz_mat_clear(operations);
    return !gal_stopped(ctx);
}

typedef struct
{
    int m;
    const double *image;
    const fmpz_mat_struct *exact; /* the same images, in full */
    slong point;
    const slong *conjugate;
    int *best; /* the coefficients of the shortest primitive element so far */
    double length;
} choice;

/* Whether two coordinates differ by more than their errors. Conjugates may be tiny beside the
   others, and then doubles do not tell. */
static bool differ(const choice *c, const int *factor, slong j, slong k)
{
    fmpz_t gap;
    fmpz_init(gap);
    for (int i = 0; i < c->m; i++)
        if (factor[i] != 0)
        {
            fmpz_addmul(gap, fmpz_mat_entry(c->exact, i, j), &(fmpz){factor[i]});
            fmpz_submul(gap, fmpz_mat_entry(c->exact, i, k), &(fmpz){factor[i]});
        }
    bool large = 4 * (slong)fmpz_bits(gap) > 3 * c->point;
    fmpz_clear(gap);
    return large;
}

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
    if (length == 0 || length >= c->length * (1 - 1e-9))
        return;
    /* An element of a subfield repeats every one of its values. */
    for (int j = 1; j < m; j++)
    {
        double first = value[j] - value[0];
        double second = value[c->conjugate[j]] - value[c->conjugate[0]];
        if (first * first + second * second <= 1e-24 * length && !differ(c, factor, j, 0) &&
            !differ(c, factor, c->conjugate[j], c->conjugate[0]))
            return;
    }
    c->length = length;
    memcpy(c->best, factor, (size_t)m * sizeof *factor);
}

/* Adds and subtracts basis elements while that shortens the best. */
static void improve(choice *c)
{
    int factor[c->m + 1];
    for (double before = HUGE_VAL; c->length < before;)
    {
        before = c->length;
        for (int i = 0; i < 2 * c->m; i++)
        {
            memcpy(factor, c->best, (size_t)c->m * sizeof *factor);
            factor[i / 2] += i % 2 ? 1 : -1;
            consider(c, factor);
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

bool gal_choose_generator(fmpz *image, const gal_minkowski *space, gal_ctx *ctx)
{
    int m = (int)space->n;
    fmpz_mat_t basis;
    fmpz_mat_init_set(basis, space->images);
    double *leading = GAL_NEW(double, m *m);
    choice c = {.m = m, .image = leading, .best = GAL_NEW(int, m), .length = HUGE_VAL};
    c.exact = basis;
    c.point = space->point;
    c.conjugate = space->conjugate;
    if (reduce_basis(basis, ctx))
    {
        slong top = FLINT_ABS(fmpz_mat_max_bits(basis));
        for (slong i = 0; i < space->n * space->n; i++)
        {
            slong bits;
            double mantissa = fmpz_get_d_2exp(&bits, fmpz_mat_entry(basis, i / m, i % m));
            leading[i] = ldexp(mantissa, (int)FLINT_MAX(bits - top, -400));
        }
        choose_element(&c);
        improve(&c);
    }
    _fmpz_vec_zero(image, m);
    for (int i = 0; i < m; i++)
        _fmpz_vec_scalar_addmul_fmpz(image, fmpz_mat_entry(basis, i, 0), m, &(fmpz){c.best[i]});
    flint_free(c.best);
    flint_free(leading);
    fmpz_mat_clear(basis);
    return !isinf(c.length);
}
