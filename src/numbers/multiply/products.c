/* products.c: products of integers, polynomials and matrices, by the transform where it is faster
   than GMP and FLINT. */
#include <math.h>

#include "numbers/multiply/kernels.h"

/* ---- Integers ---- */

/* GMP cuts the longer factor into pieces like the shorter. */
double gal_gmp_nanoseconds(slong a_limbs, slong b_limbs)
{
    double n = (double)FLINT_MAX(1, FLINT_MIN(a_limbs, b_limbs));
    double per_limb = n <= 28 ? 0.48 * n : n <= 6000 ? 2.55 * sqrt(n) : 22 * log2(n);
    return 5 + per_limb * (double)FLINT_MAX(a_limbs, b_limbs);
}

double gal_product_nanoseconds(slong a_bits, slong b_bits)
{
    gal_operands shape = {{a_bits, b_bits}, {1, 1}, 1};
    return fmin(gal_gmp_nanoseconds(a_bits / 64 + 1, b_bits / 64 + 1),
                gal_transform_nanoseconds(&shape));
}

void gal_transform_product(mp_limb_t *out, slong out_limbs, const mp_limb_t *const factor[2],
                           const gal_operands *shape, const gal_transform *plan)
{
    bool square = factor[0] == factor[1] && shape->bits[0] == shape->bits[1] &&
                  shape->length[0] == shape->length[1];
    gal_point *x = gal_points_new(square ? plan->size : 2 * plan->size);
    for (int side = 0; side < 2 - square; side++)
        gal_transform_limbs(x + side * plan->size, factor[side], (shape->bits[side] + 63) / 64,
                            shape->length[side], side, plan);
    gal_transform_mul(x, x, square ? x : x + plan->size, plan);
    gal_transform_get_limbs(out, out_limbs, shape->length[0] + shape->length[1] - 1, x, plan);
    gal_points_free(x);
}

void gal_limbs_mul(mp_limb_t *out, const mp_limb_t *a, slong a_limbs, const mp_limb_t *b,
                   slong b_limbs)
{
    gal_operands shape = {{64 * a_limbs, 64 * b_limbs}, {1, 1}, 1};
    gal_transform plan;
    if (FLINT_MIN(a_limbs, b_limbs) >= GAL_TRANSFORM_LIMBS &&
        gal_transform_if_faster(&plan, &shape, a == b ? 1.15 : 1,
                                gal_gmp_nanoseconds(a_limbs, b_limbs)))
        gal_transform_product(out, a_limbs + b_limbs, (const mp_limb_t *[]){a, b}, &shape, &plan);
    else if (a == b && a_limbs == b_limbs)
        mpn_sqr(out, a, a_limbs);
    else if (a_limbs >= b_limbs)
        mpn_mul(out, a, a_limbs, b, b_limbs);
    else
        mpn_mul(out, b, b_limbs, a, a_limbs);
}

/* out has the length of the product, and may be a or b. */
static void transformed_product(fmpz *out, const fmpz *a, const fmpz *b, const gal_operands *shape,
                                const gal_transform *plan)
{
    bool square = a == b && shape->length[0] == shape->length[1];
    gal_point *x = gal_points_new(square ? plan->size : 2 * plan->size);
    for (int side = 0; side < 2 - square; side++)
        gal_transform_fmpz(x + side * plan->size, side ? b : a, shape->length[side], side, plan);
    gal_transform_mul(x, x, square ? x : x + plan->size, plan);
    gal_transform_get_fmpz(out, shape->length[0] + shape->length[1] - 1, x, plan);
    gal_points_free(x);
}

void gal_fmpz_mul(fmpz_t out, const fmpz_t a, const fmpz_t b)
{
    slong a_limbs = (slong)fmpz_size(a);
    slong b_limbs = (slong)fmpz_size(b);
    gal_operands shape = {{64 * a_limbs, 64 * b_limbs}, {1, 1}, 1};
    gal_transform plan;
    if (FLINT_MIN(a_limbs, b_limbs) >= GAL_TRANSFORM_LIMBS &&
        gal_transform_if_faster(&plan, &shape, 1, gal_gmp_nanoseconds(a_limbs, b_limbs)))
        transformed_product(out, a, b, &shape, &plan);
    else
        fmpz_mul(out, a, b);
}

/* ---- Polynomials ---- */

static slong longest(const fmpz *a, slong length)
{
    slong bits = _fmpz_vec_max_bits(a, length);
    return FLINT_ABS(bits);
}

static slong slot_bits(const gal_operands *shape)
{
    ulong terms = (ulong)FLINT_MIN(shape->length[0], shape->length[1]);
    return shape->bits[0] + shape->bits[1] + (slong)FLINT_BIT_COUNT(terms) + 1;
}

/* The better of the schoolbook product and Kronecker's substitution. */
double gal_flint_nanoseconds(const gal_operands *shape)
{
    double each = gal_gmp_nanoseconds(shape->bits[0] / 64 + 1, shape->bits[1] / 64 + 1);
    slong slot = slot_bits(shape);
    return fmin((double)shape->length[0] * (double)shape->length[1] * (each + 10),
                gal_gmp_nanoseconds(shape->length[0] * slot / 64, shape->length[1] * slot / 64));
}

/* Short coefficients would leave most of a point empty. */
static void packed_product(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_poly_t b, slong slot)
{
    fmpz *value = _fmpz_vec_init(2);
    fmpz_poly_bit_pack(value, a, (flint_bitcnt_t)slot);
    if (a != b)
        fmpz_poly_bit_pack(value + 1, b, (flint_bitcnt_t)slot);
    gal_fmpz_mul(value, value, value + (a != b));
    fmpz_poly_bit_unpack(out, value, (flint_bitcnt_t)slot);
    _fmpz_vec_clear(value, 2);
}

void gal_poly_mul(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_poly_t b)
{
    gal_operands shape = {
        {longest(a->coeffs, a->length), longest(b->coeffs, b->length)}, {a->length, b->length}, 1};
    slong slot = slot_bits(&shape);
    slong shorter = FLINT_MIN(a->length, b->length);
    gal_transform plan;
    bool is_long = shorter * slot / 128 >= GAL_TRANSFORM_LIMBS;
    if (is_long && slot < 64 && gal_kernels_ranked(0))
        packed_product(out, a, b, slot);
    else if (is_long && gal_transform_if_faster(&plan, &shape, 1, gal_flint_nanoseconds(&shape)))
    {
        slong length = a->length + b->length - 1;
        fmpz_poly_fit_length(out, length);
        transformed_product(out->coeffs, a->coeffs, b->coeffs, &shape, &plan);
        _fmpz_poly_set_length(out, length);
    }
    else
        fmpz_poly_mul(out, a, b);
}

void gal_poly_scale(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_t c)
{
    if (fmpz_size(c) < GAL_TRANSFORM_LIMBS || a->length == 0)
    {
        fmpz_poly_scalar_mul_fmpz(out, a, c);
        return;
    }
    fmpz_poly_t product;
    fmpz_poly_init2(product, a->length);
    gal_fmpz_dots(product->coeffs, a->coeffs, a->length, c, 1, 1);
    _fmpz_poly_set_length(product, a->length);
    fmpz_poly_swap(out, product);
    fmpz_poly_clear(product);
}

void gal_poly_add_scaled(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_t c)
{
    if (fmpz_size(c) < GAL_TRANSFORM_LIMBS)
    {
        fmpz_poly_scalar_addmul_fmpz(out, a, c);
        return;
    }
    fmpz_poly_t product;
    fmpz_poly_init(product);
    gal_poly_scale(product, a, c);
    fmpz_poly_add(out, out, product);
    fmpz_poly_clear(product);
}

/* ---- Matrices ---- */

static void keep_each(gal_point *out, const fmpz *a, slong count, int side, gal_point *room,
                      const gal_transform *plan)
{
    for (slong i = 0; i < count; i++)
    {
        gal_transform_fmpz(room, a + i, 1, side, plan);
        gal_transform_keep(out + i * plan->points, room, plan);
    }
}

static void transformed_dots(fmpz *out, const fmpz *a, slong rows, const fmpz *b, slong columns,
                             slong inner, const gal_transform *plan)
{
    slong vector = inner * plan->points;
    slong most = FLINT_MIN(columns, GAL_KEPT_POINTS / vector + 1);
    gal_point *x = gal_points_new(plan->size + (most + 1) * vector);
    gal_point *row = x + plan->size;
    gal_point *kept = row + vector;
    for (slong first = 0; first < columns; first += most)
    {
        slong count = FLINT_MIN(most, columns - first);
        keep_each(kept, b + first * inner, count * inner, 1, x, plan);
        for (slong i = 0; i < rows; i++)
        {
            keep_each(row, a + i * inner, inner, 0, x, plan);
            for (slong j = 0; j < count; j++)
            {
                gal_transform_dot(x, row, kept + j * vector, inner, plan);
                gal_transform_get_fmpz(out + i * columns + first + j, 1, x, plan);
            }
        }
    }
    gal_points_free(x);
}

void gal_fmpz_dots(fmpz *out, const fmpz *a, slong rows, const fmpz *b, slong columns, slong inner)
{
    gal_operands shape = {{longest(a, rows * inner), longest(b, columns * inner)}, {1, 1}, inner};
    double outputs = (double)rows * (double)columns;
    double share =
        0.25 * (double)((rows + columns) * inner) + outputs * (0.5 + GAL_DOT_SHARE * (double)inner);
    double each = gal_gmp_nanoseconds(shape.bits[0] / 64 + 1, shape.bits[1] / 64 + 1);
    gal_transform plan;
    if (gal_transform_if_faster(&plan, &shape, share, outputs * (double)inner * each))
        transformed_dots(out, a, rows, b, columns, inner, &plan);
    else
        for (slong i = 0; i < rows; i++)
            for (slong j = 0; j < columns; j++)
                _fmpz_vec_dot(out + i * columns + j, a + i * inner, b + j * inner, inner);
}
