/* pair-columns.c: the numbers from which a knapsack finds the orbits on pairs.

   For a root r of f and an integer s, t_s(r) = f(s) / (s - r) is an algebraic integer of about the
   size of f, monic or not. The sum of t_s(a) t_u(b) + t_u(a) t_s(b) over an orbit of the Galois
   group on pairs is an integer of twice that length. So the precision is linear in the length of f,
   and all digits beyond it serve as columns. The t_s span the field, so no other set of pairs
   passes for all s and u. An ordered pair has only the first term. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "over/rationals/rationals.h"

#define COLUMN_BITS (GAL_KNAPSACK_LIMBS * FLINT_BITS)

/* The bits that an unknown takes, roughly; and the most columns from one choice of s and u. */
#define BITS_AN_UNKNOWN 12
#define MOST_DEPTH 16

void gal_pair_columns_init(gal_pair_columns *columns, gal_integers *z, const gal_pair_orbit *orbit,
                           int count, bool ordered)
{
    *columns = (gal_pair_columns){z, orbit, count, ordered, .fields = 2};
    gal_pt points[z->descent.tower.n + 1];
    for (int i = 0; i < 2; i++)
    {
        int length = gal_descent_orbit(points, &z->descent, i == 0 ? orbit->a : orbit->b);
        columns->field[i] = gal_orbit_field_of(z, points, length);
    }
    columns->fields -= columns->field[0] == columns->field[1];
}

void gal_pair_columns_clear(gal_pair_columns *columns)
{
    flint_free(columns->fraction);
}

/* The Mahler measure is at most the sum of the absolute values of the coefficients. */
static double sum_bits(const gal_pair_columns *columns, slong largest_shift)
{
    double bits = 1 + log2(columns->z->roots->d);
    for (int i = 0; i < 2; i++)
    {
        const fmpz_poly_struct *f = gal_orbit_polynomial(columns->field[i], false);
        bits += (double)FLINT_ABS(fmpz_poly_max_bits(f)) + 2 * log2((double)f->length) +
                columns->field[i]->count * log2(1 + (double)largest_shift);
    }
    return bits;
}

/* Writes t_s, then t_u, by points of the tower. */
static void evaluate(mp_limb_t *out, const gal_pair_columns *columns, const slong shift[2],
                     const gal_lift *lift)
{
    slong size = lift->ring.size;
    slong points = columns->z->descent.tower.n;
    for (int i = 0; i < columns->fields; i++)
    {
        const gal_orbit_field *field = columns->field[i];
        const fmpz *lead = fmpz_poly_lead(gal_orbit_polynomial(field, false));
        mp_limb_t *roots = gal_orbit_roots(field, false, columns->z, lift);
        mp_limb_t *values = GAL_NEW(mp_limb_t, field->count * size);
        for (int side = 0; side < 2 && !gal_stopped(columns->z->descent.ctx); side++)
        {
            gal_ring_cofactors(values, roots, field->count, lead, shift[side], &lift->ring);
            for (slong x = 0; x < field->count; x++)
                mpn_copyi(out + (side * points + field->point[x]) * size, values + x * size, size);
        }
        flint_free(values);
        flint_free(roots);
    }
}

/* The shifts 0, 1 and -1 are left out, as roots of unity and reciprocal roots have many relations
   there. */
static bool next_round(gal_pair_columns *columns)
{
    gal_integers *z = columns->z;
    slong first = 0;
    slong second = columns->round++;
    while (second > first)
        second -= ++first;
    slong shift[2] = {2 + first - second, -3 - second};
    double bits = sum_bits(columns, 3 + first);
    int needed = 3 + columns->count * BITS_AN_UNKNOWN / COLUMN_BITS;
    columns->depth = FLINT_MIN(needed, FLINT_MIN(4 + (int)(bits / COLUMN_BITS), MOST_DEPTH));
    columns->used = 0;
    slong limbs = columns->depth * GAL_KNAPSACK_LIMBS;
    const gal_lift *lift =
        gal_roots_lift(z->roots, (slong)bits + limbs * FLINT_BITS + 2, z->descent.ctx);
    if (!lift)
        return false;

    int points = z->descent.tower.n;
    slong size = points * lift->ring.size;
    mp_limb_t *values = GAL_NEW(mp_limb_t, 2 * size);
    fmpz *sum = _fmpz_vec_init(columns->count);
    evaluate(values, columns, shift, lift);
    (columns->ordered ? gal_ring_arc_sums : gal_ring_pair_sums)(
        sum, columns->orbit, columns->count, values, values + size, points, &lift->ring);
    columns->fraction = GAL_RESIZE(mp_limb_t, columns->fraction, columns->count * limbs);
    for (slong k = 0; k < columns->count; k++)
    {
        fmpz_mul_2exp(sum + k, sum + k, (ulong)(limbs * FLINT_BITS));
        fmpz_fdiv_q(sum + k, sum + k, lift->ring.pk);
        fmpz_get_ui_array(columns->fraction + k * limbs, limbs, sum + k);
    }
    _fmpz_vec_clear(sum, columns->count);
    flint_free(values);
    return !gal_stopped(z->descent.ctx);
}

bool gal_pair_column(mp_limb_t *fractions, gal_pair_columns *columns)
{
    if (columns->used == columns->depth && !next_round(columns))
        return false;
    slong limbs = columns->depth * GAL_KNAPSACK_LIMBS;
    slong start = limbs - ++columns->used * GAL_KNAPSACK_LIMBS;
    for (slong k = 0; k < columns->count; k++)
        mpn_copyi(fractions + k * GAL_KNAPSACK_LIMBS, columns->fraction + k * limbs + start,
                  GAL_KNAPSACK_LIMBS);
    return true;
}
