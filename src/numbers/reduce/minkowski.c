/* minkowski.c: nearly orthogonal bases of an order and its dual, in the complex embeddings.

   The dual comes first. Its numerators are integer vectors under a few congruences, so the long
   modulus of a large index fills one column only, and weights on the coefficients come close to
   the true lengths. The roots are then needed with few digits. */
#include <math.h>

#include "numbers/complex/complex.h"
#include "numbers/reduce/steps.h"
#include <flint/fmpz_vec.h>

/* For the rounding errors, and for bases that are only nearly orthogonal. */
static slong guard_bits(slong n)
{
    return 64 + n;
}

/* The coefficient of x^j in f / (x - a) is at most n times 2^-shift[j], for every root a. */
static void set_shifts(slong *shift, const fmpz_poly_t f)
{
    double *height = GAL_NEW(double, f->length);
    gal_newton_polygon(height, f);
    for (slong j = 0; j + 1 < f->length; j++)
        shift[j] = -(slong)ceil(height[j + 1]);
    flint_free(height);
}

/* Sets out[j n + i] to a_i^j / f'(a_i), over 2^shift[j]. Returns the bits of the greatest. */
static slong set_powers(gal_complex *out, const gal_approximation *roots, const slong *shift,
                        gal_ctx *ctx)
{
    slong n = roots->n, top = 0;
    gal_complex *room = gal_complex_new(3, roots->precision), *power = room + 1, *term = room + 2;
    for (slong i = 0; i < n && !gal_stopped(ctx); i++)
    {
        gal_approximation_slope(term, roots, i, room);
        gal_complex_inverse(power, term, room);
        for (slong j = 0; j < n; j++)
        {
            gal_complex_mul_2exp(out + j * n + i, power, -shift[j]);
            top = FLINT_MAX(top, gal_complex_bits(out + j * n + i));
            gal_complex_mul(power, roots->root + i, room);
        }
    }
    gal_complex_free(room, 3);
    return top;
}

/* Sets the images of the a^j / f'(a) over 2^shift[j], times 2^point, and returns the bits of the
   greatest before the point. Those are many if the roots cluster. Without `out`, only these. */
static slong embed_powers(fmpz_mat_t out, gal_approximation *roots, const slong *shift, slong point,
                          slong bits, gal_ctx *ctx)
{
    slong n = roots->n;
    if (!gal_approximation_refine(roots, bits, ctx))
        return 0;
    gal_complex *power = gal_complex_new(n * n, roots->precision);
    slong top = set_powers(power, roots, shift, ctx);
    fmpz_t part;
    fmpz_init(part);
    for (slong at = 0; out && at < n * n; at++)
    {
        fmpz *entry = fmpz_mat_entry(out, at / n, at % n);
        gal_complex_get_fixed(entry, part, power + at, point);
        fmpz_add(entry, entry, part);
    }
    fmpz_clear(part);
    gal_complex_free(power, n * n);
    return top;
}

static void scale_by_power(fmpz_t out, const fmpz_t a, slong exponent)
{
    (exponent < 0 ? fmpz_tdiv_q_2exp : fmpz_mul_2exp)(out, a, (ulong)FLINT_ABS(exponent));
}

/* Chooses the point, and sets the images of the dual basis, which is reduced for the shifts. */
static bool embed_dual(fmpz_mat_t images, gal_minkowski *space, const fmpz_poly_t f,
                       const slong *shift, gal_ctx *ctx)
{
    slong n = space->n, guard = guard_bits(n);
    gal_approximation roots;
    gal_approximation_init(&roots, f);
    slong spread = embed_powers(NULL, &roots, shift, 0, 16, ctx);
    /* The singular values of the images lie between about 2^low and 2^(high + spread). Reducing
       them multiplies an error by their quotient; inverting, and a product with an element of the
       order, by 2^(-3 low). */
    slong low = FLINT_MIN(gal_shifted_bits(space->dual, 0, shift), 0);
    slong high = FLINT_MAX(gal_shifted_bits(space->dual, n - 1, shift), 0);
    space->point = high + spread - 4 * low + guard;

    fmpz_mat_t left, right;
    fmpz_mat_init(left, n, n);
    fmpz_mat_init(right, n, n);
    slong left_point = space->point + spread, right_point = space->point + high;
    embed_powers(right, &roots, shift, right_point, right_point + spread + 8, ctx);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++)
            scale_by_power(fmpz_mat_entry(left, i, j), fmpz_mat_entry(space->dual, i, j),
                           left_point + shift[j]);
    bool found = roots.accuracy >= right_point + spread + 8 && !gal_stopped(ctx);
    if (found)
    {
        fmpz_mat_mul(images, left, right);
        fmpz_mat_scalar_tdiv_q_2exp(images, images, (ulong)(left_point + high));
        gal_approximation_conjugates(space->conjugate, &roots);
    }
    fmpz_mat_clear(left);
    fmpz_mat_clear(right);
    gal_approximation_clear(&roots);
    return found;
}

/* Drops the places that the reduced images no longer need. */
static void shorten(fmpz_mat_t images, gal_minkowski *space)
{
    slong low = FLINT_MIN(gal_shifted_bits(images, 0, NULL) - space->point, 0);
    slong point = FLINT_MIN(space->point, guard_bits(space->n) - 3 * low);
    fmpz_mat_scalar_tdiv_q_2exp(images, images, (ulong)(space->point - point));
    space->point = point;
}

/* Gauss-Jordan elimination in fixed point, in place and with pivots from the row. The result is the
   inverse with its rows in the order of `column`. */
static bool invert(fmpz_mat_t a, slong *column, slong point, gal_ctx *ctx)
{
    slong n = fmpz_mat_nrows(a);
    fmpz_t factor, term;
    fmpz_init(factor);
    fmpz_init(term);
    bool regular = true;
    for (slong k = 0; k < n && regular; k++)
    {
        fmpz *row = fmpz_mat_entry(a, k, 0);
        slong pivot = k;
        for (slong j = k; j < n; j++)
            pivot = fmpz_cmpabs(row + j, row + pivot) > 0 ? j : pivot;
        fmpz_mat_swap_cols(a, column, k, pivot);
        regular = !fmpz_is_zero(row + k) && !gal_stopped(ctx);
        if (!regular)
            break;
        fmpz_swap(factor, row + k);
        fmpz_one(row + k);
        fmpz_mul_2exp(row + k, row + k, (ulong)point);
        _fmpz_vec_scalar_mul_2exp(row, row, n, (ulong)point);
        _fmpz_vec_scalar_tdiv_q_fmpz(row, row, n, factor);
        for (slong i = 0; i < n; i++)
        {
            if (i == k)
                continue;
            fmpz_zero(factor);
            fmpz_swap(factor, fmpz_mat_entry(a, i, k));
            for (slong j = 0; j < n; j++)
            {
                fmpz_mul(term, factor, row + j);
                fmpz_tdiv_q_2exp(term, term, (ulong)point);
                fmpz_sub(fmpz_mat_entry(a, i, j), fmpz_mat_entry(a, i, j), term);
            }
        }
    }
    fmpz_clear(factor);
    fmpz_clear(term);
    return regular;
}

/* The trace of a product is the inner product of one image with the conjugate of the other. */
static bool pass_to_order(gal_minkowski *space, fmpz_mat_t images, gal_ctx *ctx)
{
    slong n = space->n, *column = GAL_NEW(slong, n);
    for (slong j = 0; j < n; j++)
        column[j] = j;
    bool regular = invert(images, column, space->point, ctx);
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++)
            fmpz_swap(fmpz_mat_entry(space->images, i, space->conjugate[column[j]]),
                      fmpz_mat_entry(images, j, i));
    flint_free(column);
    return regular;
}

bool gal_minkowski_init(gal_minkowski *space, const gal_order *order, gal_ctx *ctx)
{
    slong n = order->n, *shift = GAL_NEW(slong, n);
    *space = (gal_minkowski){.n = n, .conjugate = GAL_NEW(slong, n)};
    fmpz_mat_t images;
    fmpz_mat_init(images, n, n);
    fmpz_mat_init(space->dual, n, n);
    fmpz_mat_init(space->images, n, n);
    set_shifts(shift, order->f);
    gal_order_dual(space->dual, order, ctx);
    bool done = gal_lehmer_reduce(space->dual, shift, NULL, ctx) &&
                embed_dual(images, space, order->f, shift, ctx) &&
                gal_lehmer_reduce(images, NULL, space->dual, ctx);
    if (done)
        shorten(images, space);
    done = done && pass_to_order(space, images, ctx);
    fmpz_mat_clear(images);
    flint_free(shift);
    return done;
}

void gal_minkowski_clear(gal_minkowski *space)
{
    fmpz_mat_clear(space->dual);
    fmpz_mat_clear(space->images);
    flint_free(space->conjugate);
}

/* The coordinates in the dual basis are the traces of the products with the order's basis. */
void gal_minkowski_numerator(fmpz_poly_t out, const fmpz *image, const gal_minkowski *space)
{
    slong n = space->n;
    fmpz_t trace;
    fmpz_init(trace);
    fmpz_poly_zero(out);
    fmpz_poly_fit_length(out, n);
    _fmpz_vec_zero(out->coeffs, n);
    for (slong i = 0; i < n; i++)
    {
        fmpz_zero(trace);
        for (slong j = 0; j < n; j++)
            fmpz_addmul(trace, image + space->conjugate[j], fmpz_mat_entry(space->images, i, j));
        fmpz_fdiv_q_2exp(trace, trace, 2 * (ulong)space->point - 1);
        fmpz_cdiv_q_2exp(trace, trace, 1);
        _fmpz_vec_scalar_addmul_fmpz(out->coeffs, fmpz_mat_entry(space->dual, i, 0), n, trace);
    }
    _fmpz_poly_set_length(out, n);
    _fmpz_poly_normalise(out);
    fmpz_clear(trace);
}
