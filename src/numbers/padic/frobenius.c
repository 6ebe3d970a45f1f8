/* frobenius.c: the Frobenius automorphism of the ring, as a matrix that acts on coefficients.

   For long coefficients the matrix is kept transformed. If it is then too large, or is used only a
   few times, it has just its first rows, and Horner's rule in the next power does the rest (Brent
   and Kung). */
#include <math.h>

#include "numbers/padic/ring.h"

/* A page of new memory costs about as much as transforming its points, and a large matrix is read
   more slowly than it is multiplied. */
#define SHARE_OF_ENTRY 0.6
#define SHARE_OF_TERM (3 * GAL_DOT_SHARE)

/* Chooses the number of rows, and a plan if the transform pays. */
static bool plan_rows(gal_frobenius *map, slong uses, const gal_ring *ring)
{
    double d = ring->d;
    slong bits = 64 * ring->limbs;
    gal_operands shape = {{bits, bits}, {1, 1}, ring->d};
    double one = gal_transform_nanoseconds(&shape);
    double product = gal_ring_nanoseconds(ring->d, bits);
    double best = INFINITY;
    slong rows = ring->d;
    for (slong blocks = 1; 2 * blocks <= ring->d; blocks++)
    {
        slong count = (ring->d - 1) / blocks + 1;
        if (count * ring->size * 2 / 3 > GAL_KEPT_POINTS && count > 2)
            continue;
        double use = d * one * (0.25 + SHARE_OF_TERM * d + 0.5 * (double)blocks) +
                     (double)(blocks - 1) * (product + d * one);
        double cost = (double)count * (product + SHARE_OF_ENTRY * d * one) + (double)uses * use;
        rows = cost < best ? count : rows;
        best = fmin(best, cost);
    }
    double rival = d * (product + (double)uses * d * gal_gmp_nanoseconds(ring->limbs, ring->limbs));
    if (!gal_transform_if_faster(&map->plan, &shape, best / one, rival))
        return false;
    map->rows = rows;
    return true;
}

static void keep_coefficient(gal_point *out, const mp_limb_t *a, const gal_frobenius *map,
                             const gal_ring *ring)
{
    gal_transform_limbs(map->work, a, ring->limbs, 1, 0, &map->plan);
    gal_transform_keep(out, map->work, &map->plan);
}

bool gal_frobenius_init(gal_frobenius *map, const mp_limb_t *image, slong uses,
                        const gal_ring *ring, gal_ctx *ctx)
{
    slong d = ring->d;
    slong size = ring->size;
    *map = (gal_frobenius){.rows = d};
    /* Modulo a binomial, the matrix has one entry in each row. */
    bool transformed =
        ring->limbs >= 8 && d >= 4 && ring->tail_length > 1 && plan_rows(map, uses, ring);
    slong powers = FLINT_MIN(map->rows + 1, d);
    map->power = GAL_NEW(mp_limb_t, powers * size);
    gal_ring_set_si(map->power, 1, ring);
    mpn_copyi(map->power + size, image, size);
    for (slong j = 2; j < powers; j++)
    {
        if (gal_ring_stopped(ring, ctx))
            return false;
        gal_ring_mul(map->power + j * size, map->power + j / 2 * size,
                     map->power + (j - j / 2) * size, ring);
    }
    if (!transformed)
        return true;
    slong points = map->plan.points;
    map->work = gal_points_new(map->plan.size + (d + 1) * map->rows * points);
    map->columns = map->work + map->plan.size + map->rows * points;
    for (slong i = 0; i < d && !gal_stopped(ctx); i++)
        for (slong j = 0; j < map->rows; j++)
            keep_coefficient(map->columns + (i * map->rows + j) * points,
                             map->power + j * size + i * ring->limbs, map, ring);
    return !gal_stopped(ctx);
}

void gal_frobenius_clear(gal_frobenius *map)
{
    gal_points_free(map->work);
    flint_free(map->power);
}

/* The sum of the a_j power[j] for j < count. `sum` is room for a double coefficient. */
static void apply_rows(mp_limb_t *out, const mp_limb_t *a, slong count, mp_limb_t *sum,
                       const gal_frobenius *map, const gal_ring *ring)
{
    slong points = map->plan.points;
    gal_point *row = map->work + map->plan.size;
    for (slong j = 0; j < count; j++)
        keep_coefficient(row + j * points, a + j * ring->limbs, map, ring);
    for (slong i = 0; i < ring->d; i++)
    {
        gal_transform_dot(map->work, row, map->columns + i * map->rows * points, count, &map->plan);
        gal_transform_get_limbs(sum, 2 * ring->limbs, 1, map->work, &map->plan);
        gal_ring_redc(out + i * ring->limbs, sum, ring);
    }
}

void gal_frobenius_apply(mp_limb_t *out, const mp_limb_t *a, const gal_frobenius *map,
                         const gal_ring *ring)
{
    if (!map->columns)
    {
        gal_ring_substitute(out, a, map->power, ring);
        return;
    }
    mp_limb_t *block = GAL_NEW(mp_limb_t, ring->size + 2 * ring->limbs);
    mp_limb_t *sum = block + ring->size;
    slong start = (ring->d - 1) / map->rows * map->rows;
    apply_rows(out, a + start * ring->limbs, ring->d - start, sum, map, ring);
    while ((start -= map->rows) >= 0)
    {
        gal_ring_mul(out, out, map->power + map->rows * ring->size, ring);
        apply_rows(block, a + start * ring->limbs, map->rows, sum, map, ring);
        gal_ring_add(out, out, block, ring);
    }
    flint_free(block);
}
