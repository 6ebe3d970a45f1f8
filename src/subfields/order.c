/* order.c: enlarging the equation order by Zassenhaus's Round 2. Following Buchmann and Lenstra,
   the part of the discriminant without small factors is treated as a prime until a zero divisor
   splits it. */
#include "subfields/reduce.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* A free submodule of (Z / q)^m. Row i ends with 1 in column own[i], where the other rows are 0. */
typedef struct
{
    fmpz_mat_t rows;
    int rank, *own;
    const fmpz *q;
} subspace;

static void subspace_init(subspace *space, int m, const fmpz_t q)
{
    *space = (subspace){.rank = m, .own = GAL_NEW(int, m), .q = q};
    fmpz_mat_init(space->rows, m, m);
    fmpz_mat_one(space->rows);
    for (int i = 0; i < m; i++)
        space->own[i] = i;
}

static void subspace_clear(subspace *space)
{
    fmpz_mat_clear(space->rows);
    flint_free(space->own);
}

static fmpz *row_of(const fmpz_mat_t matrix, slong i)
{
    return fmpz_mat_entry(matrix, i, 0);
}

static void subtract_row(fmpz_mat_t matrix, int i, const fmpz_t factor, int pivot, const fmpz_t q)
{
    slong m = fmpz_mat_ncols(matrix);
    _fmpz_vec_scalar_submul_fmpz(row_of(matrix, i), row_of(matrix, pivot), m, factor);
    _fmpz_vec_scalar_mod_fmpz(row_of(matrix, i), row_of(matrix, i), m, q);
}

/* Passes to the kernel of the map that takes the rows to the images. If a pivot is no unit, the
   result is false and divisor is a proper divisor of q. */
static bool take_kernel(subspace *space, fmpz_mat_t images, fmpz_t divisor)
{
    fmpz_mat_scalar_mod_fmpz(images, images, space->q);
    fmpz_t inverse, factor;
    fmpz_init(inverse);
    fmpz_init(factor);
    fmpz_one(divisor);
    for (slong j = 0; j < fmpz_mat_ncols(images) && fmpz_is_one(divisor); j++)
    {
        int pivot = 0;
        while (pivot < space->rank && fmpz_is_zero(fmpz_mat_entry(images, pivot, j)))
            pivot++;
        if (pivot == space->rank)
            continue;
        fmpz_gcdinv(divisor, inverse, fmpz_mat_entry(images, pivot, j), space->q);
        for (int i = pivot + 1; i < space->rank; i++)
        {
            fmpz_mul(factor, inverse, fmpz_mat_entry(images, i, j));
            fmpz_mod(factor, factor, space->q);
            if (fmpz_is_zero(factor))
                continue;
            subtract_row(images, i, factor, pivot, space->q);
            subtract_row(space->rows, i, factor, pivot, space->q);
        }
        for (space->rank--; pivot < space->rank; pivot++)
        {
            space->own[pivot] = space->own[pivot + 1];
            fmpz_mat_swap_rows(images, NULL, pivot, pivot + 1);
            fmpz_mat_swap_rows(space->rows, NULL, pivot, pivot + 1);
        }
    }
    fmpz_clear(inverse);
    fmpz_clear(factor);
    return fmpz_is_one(divisor);
}

/* ---- Arithmetic in the basis of the order ---- */

/* The matrix is lower triangular, if it has as many rows as columns. */
static void combine_rows(fmpz *out, const fmpz *factors, slong count, const fmpz_mat_t matrix)
{
    slong m = fmpz_mat_ncols(matrix);
    _fmpz_vec_zero(out, m);
    for (slong i = 0; i < count; i++)
        if (!fmpz_is_zero(factors + i))
            _fmpz_vec_scalar_addmul_fmpz(out, row_of(matrix, i), count == m ? i + 1 : m,
                                         factors + i);
}

static void multiply(fmpz *out, const fmpz *a, const fmpz *b, const gal_order *order)
{
    slong m = order->m;
    fmpz *room = _fmpz_vec_init(4 * m);
    fmpz *product = room + 2 * m;
    combine_rows(room, a, m, order->basis);
    combine_rows(room + m, b, m, order->basis);
    _fmpz_poly_mul(product, room, m, room + m, m);
    for (slong t = m - 2; t >= 0; t--)
        _fmpz_vec_scalar_submul_fmpz(product + t, order->g->coeffs, m, product + t + m);
    combine_rows(out, product, m, order->inverse);
    fmpz_mul(room, order->denominator, order->denominator);
    _fmpz_vec_scalar_tdiv_q_fmpz(out, out, m, room);
    _fmpz_vec_clear(room, 4 * m);
}

/* For a prime p <= m the radical is the kernel of a power of Frobenius. */
static void frobenius_images(fmpz_mat_t images, const fmpz_t p, const gal_order *order)
{
    slong m = order->m;
    ulong exponent = fmpz_get_ui(p);
    fmpz *unit = _fmpz_vec_init(m);
    for (slong i = 0; i < m; i++)
    {
        fmpz *power = row_of(images, i);
        fmpz_one(unit + i);
        _fmpz_vec_set(power, unit, m);
        for (int bit = (int)FLINT_BIT_COUNT(exponent) - 2; bit >= 0; bit--)
        {
            multiply(power, power, power, order);
            if (exponent >> bit & 1)
                multiply(power, power, unit, order);
            _fmpz_vec_scalar_mod_fmpz(power, power, m, p);
        }
        fmpz_zero(unit + i);
    }
    _fmpz_vec_clear(unit, m);
    for (; exponent < (ulong)m; exponent *= exponent)
    {
        fmpz_mat_sqr(images, images);
        fmpz_mat_scalar_mod_fmpz(images, images, p);
    }
}

/* Without such primes, it is the kernel of the trace form. */
static void trace_images(fmpz_mat_t images, const gal_order *order)
{
    slong m = order->m;
    fmpz_poly_t sums;
    fmpz_poly_init(sums);
    fmpz_poly_power_sums_naive(sums, order->g, 2 * m);
    for (slong i = 0; i < m; i++)
        for (slong j = 0; j < m; j++)
            fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(images, i, j), sums, i + j);
    fmpz_poly_clear(sums);
    for (int side = 0; side < 2; side++)
    {
        fmpz_mat_mul(images, order->basis, images);
        fmpz_mat_transpose(images, images);
    }
    for (int side = 0; side < 2; side++)
        for (slong i = 0; i < m; i++)
            _fmpz_vec_scalar_tdiv_q_fmpz(row_of(images, i), row_of(images, i), m,
                                         order->denominator);
}

/* The radical J has the basis of its rows and of q times the other unit vectors. Rewrites one of
   its elements in that basis. */
static void to_radical(fmpz *element, const subspace *radical)
{
    slong m = fmpz_mat_ncols(radical->rows);
    fmpz *own = _fmpz_vec_init(m);
    for (int i = 0; i < radical->rank; i++)
    {
        fmpz_set(own + i, element + radical->own[i]);
        _fmpz_vec_scalar_submul_fmpz(element, row_of(radical->rows, i), m, own + i);
    }
    _fmpz_vec_scalar_tdiv_q_fmpz(element, element, m, radical->q);
    for (int i = 0; i < radical->rank; i++)
        fmpz_swap(element + radical->own[i], own + i);
    _fmpz_vec_clear(own, m);
}

/* The x in J with x J in q J. A few random elements generate J, all but surely. */
static bool find_multipliers(subspace *space, const subspace *radical, fmpz_t divisor,
                             const gal_order *order)
{
    slong m = order->m;
    fmpz_mat_set(space->rows, radical->rows);
    memcpy(space->own, radical->own, (size_t)m * sizeof *space->own);
    space->rank = radical->rank;
    fmpz_mat_t images;
    fmpz_mat_init(images, m, m);
    fmpz *factors = _fmpz_vec_init(2 * m);
    fmpz *element = factors + m;
    uint64_t state = fmpz_bits(order->discriminant);
    bool split = false;
    for (ulong idle = 0; !split && space->rank > 0 && idle < 16;)
    {
        for (int i = 0; i < radical->rank; i++)
        {
            fmpz_set_ui(factors + i, gal_random(&state) >> 34);
            fmpz_mod(factors + i, factors + i, space->q);
        }
        combine_rows(element, factors, radical->rank, radical->rows);
        for (int i = 0; i < space->rank; i++)
        {
            multiply(row_of(images, i), row_of(space->rows, i), element, order);
            to_radical(row_of(images, i), radical);
        }
        int rank = space->rank;
        split = !take_kernel(space, images, divisor);
        idle = space->rank < rank ? 0 : idle + fmpz_bits(space->q) - 1;
    }
    _fmpz_vec_clear(factors, 2 * m);
    fmpz_mat_clear(images);
    return !split;
}

/* Reduces each entry of the triangular basis modulo the diagonal entry of its column. */
static void shorten_basis(gal_order *order)
{
    fmpz_t factor;
    fmpz_init(factor);
    for (slong i = 1; i < order->m; i++)
        for (slong j = i - 1; j >= 0; j--)
        {
            fmpz_tdiv_q(factor, fmpz_mat_entry(order->basis, i, j),
                        fmpz_mat_entry(order->basis, j, j));
            if (fmpz_is_zero(factor))
                continue;
            _fmpz_vec_scalar_submul_fmpz(row_of(order->basis, i), row_of(order->basis, j), j + 1,
                                         factor);
            for (slong t = i; t < order->m; t++)
                fmpz_addmul(fmpz_mat_entry(order->inverse, t, j),
                            fmpz_mat_entry(order->inverse, t, i), factor);
        }
    fmpz_clear(factor);
}

/* Each row, divided by q, replaces the basis element of its own column. */
static void adjoin(gal_order *order, const subspace *space)
{
    slong m = order->m;
    fmpz_mat_t change;
    fmpz_mat_init(change, m, m);
    for (slong i = 0; i < m; i++)
        fmpz_set(fmpz_mat_entry(change, i, i), space->q);
    for (int i = 0; i < space->rank; i++)
        _fmpz_vec_set(row_of(change, space->own[i]), row_of(space->rows, i), m);
    fmpz_mat_mul(order->basis, change, order->basis);
    fmpz_mul(order->denominator, order->denominator, space->q);

    fmpz_mat_one(change);
    for (int i = 0; i < space->rank; i++)
    {
        _fmpz_vec_neg(row_of(change, space->own[i]), row_of(space->rows, i), m);
        fmpz_set(fmpz_mat_entry(change, space->own[i], space->own[i]), space->q);
        fmpz_tdiv_q(order->discriminant, order->discriminant, space->q);
        fmpz_tdiv_q(order->discriminant, order->discriminant, space->q);
    }
    fmpz_mat_mul(order->inverse, order->inverse, change);

    fmpz *content = fmpz_mat_entry(change, 0, 0);
    fmpz_mat_content(content, order->basis);
    fmpz_gcd(content, content, order->denominator);
    fmpz_mat_scalar_divexact_fmpz(order->basis, order->basis, content);
    fmpz_divexact(order->denominator, order->denominator, content);
    fmpz_mat_clear(change);
    shorten_basis(order);
}

/* One round at q; returns whether the order grew. The divisor is 1, or a proper divisor of q. */
static bool enlarge_once(gal_order *order, const fmpz_t q, fmpz_t divisor)
{
    fmpz_mat_t images;
    fmpz_mat_init(images, order->m, order->m);
    if (fmpz_cmp_si(q, order->m) <= 0)
        frobenius_images(images, q, order);
    else
        trace_images(images, order);
    subspace radical, multipliers;
    subspace_init(&radical, order->m, q);
    subspace_init(&multipliers, order->m, q);
    bool grown = take_kernel(&radical, images, divisor) &&
                 find_multipliers(&multipliers, &radical, divisor, order) && multipliers.rank > 0;
    if (grown)
        adjoin(order, &multipliers);
    subspace_clear(&radical);
    subspace_clear(&multipliers);
    fmpz_mat_clear(images);
    return grown;
}

/* The modulus is a prime, or has no prime factor up to m. */
static void enlarge(gal_order *order, const fmpz_t modulus, gal_ctx *ctx)
{
    fmpz_t q, divisor;
    fmpz_init_set(q, modulus);
    fmpz_init(divisor);
    for (bool going = true; going && !gal_stopped(ctx);)
    {
        fmpz_gcd(q, q, order->discriminant);
        while (!fmpz_is_one(q) && fmpz_is_perfect_power(divisor, q))
            fmpz_abs(q, divisor);
        fmpz_one(divisor);
        going = !fmpz_is_one(q) && !fmpz_is_zero(order->discriminant) &&
                enlarge_once(order, q, divisor);
    }
    if (!fmpz_is_one(divisor) && ctx->status == GAL_OK)
    {
        fmpz_divexact(q, q, divisor);
        enlarge(order, divisor, ctx);
        enlarge(order, q, ctx);
    }
    fmpz_clear(q);
    fmpz_clear(divisor);
}

void gal_order_init(gal_order *order, const fmpz_poly_t g, gal_ctx *ctx)
{
    int m = (int)fmpz_poly_degree(g);
    *order = (gal_order){.g = g, .m = m};
    fmpz_mat_init(order->basis, m, m);
    fmpz_mat_init(order->inverse, m, m);
    fmpz_mat_one(order->basis);
    fmpz_mat_one(order->inverse);
    fmpz_init_set_ui(order->denominator, 1);
    fmpz_init(order->discriminant);
    fmpz_poly_discriminant(order->discriminant, g);

    fmpz_t rest, prime;
    fmpz_init(rest);
    fmpz_init(prime);
    fmpz_abs(rest, order->discriminant);
    for (ulong p = 2; p <= (ulong)m + 1000; p = n_nextprime(p, 1))
    {
        fmpz_set_ui(prime, p);
        if (fmpz_remove(rest, rest, prime) >= 2)
            enlarge(order, prime, ctx);
    }
    enlarge(order, rest, ctx);
    fmpz_clear(rest);
    fmpz_clear(prime);
}

void gal_order_clear(gal_order *order)
{
    fmpz_mat_clear(order->basis);
    fmpz_mat_clear(order->inverse);
    fmpz_clear(order->denominator);
    fmpz_clear(order->discriminant);
}
