/* kernel-witness.c: Frobenius elements that show the Galois group to cover a factor of an abelian
   step, so that its complements need not be found. */
#include "descent/driver.h"
#include <flint/ulong_extras.h>

/* From these dimensions on, a factor is first sought among the powers of the tower's Frobenius
   element, and of those of so many other primes. */
#define DEAR_FACTOR 5
#define VERY_DEAR_FACTOR 14
#define PRIMES 32

/* Orientations of more pairs have values too long for their polynomial to be worth computing. */
#define MOST_PAIRS 45

/* The Galois group's part of the kernel is a submodule, and holds the powers of Frobenius there. A
   complement acts on the kernel as the group did, so the result lasts for the whole step. */
static bool *reached_by_frobenius(const gal_tower *tower, const gal_step *step,
                                  const gal_vectors *basis)
{
    bool *reached = GAL_NEW(bool, basis->count);
    gal_space known;
    gal_step_submodule(&known, tower, step, tower->passengers.data);
    for (int i = 0; i < basis->count; i++)
        reached[i] = !gal_space_add(&known, gal_vectors_at(basis, i));
    gal_space_clear(&known);
    return reached;
}

/* Whether a point is an object that consists of points before the step. */
static bool follows_others(const gal_tower *tower, const gal_step *step, int x)
{
    const gal_family *family = tower->family + gal_tower_family_of(tower, x);
    if (!family->object)
        return false;
    const gal_multisets *object = family->object + x - family->first;
    for (int i = 0; i < object->count * object->n; i++)
        if (tower->position[object->data[i]] >= step->from)
            return false;
    return true;
}

static bool has_long_value(const gal_tower *tower, int x)
{
    const gal_family *family = tower->family + gal_tower_family_of(tower, x);
    return family->kind == GAL_OBJECT_ORIENTATION && family->object->count > MOST_PAIRS;
}

/* Writes one point of some orbits that only the kernel fixes, and returns their number; or -1 if
 * their cycle types are too dear. */
static int deciding_orbits(gal_pt *first, const gal_tower *tower, const gal_step *step)
{
    gal_pt orbit[tower->n + 1];
    gal_orbits(orbit, &tower->gens);
    int count = 0;
    for (int x = 0, next = 0; x < tower->n; x++)
        if (orbit[x] == next)
        {
            next++;
            if (tower->position[x] < step->from && !follows_others(tower, step, x))
                first[count++] = (gal_pt)x;
        }
    for (int i = 0; i < count; i++)
        if (has_long_value(tower, first[i]))
            return -1;
    return has_long_value(tower, tower->sequence[step->from]) ? -1 : count;
}

/* The cycle type of a prime on an orbit, or NULL if that has none. */
static const gal_cycle_type *type_at(gal_descent *descent, int point, ulong p)
{
    const gal_inspection *own = descent->judge->inspect(descent->self, point, 1);
    for (int known = 0; own->count > known && own->type[own->count - 1].p < p;)
        descent->judge->inspect(descent->self, point, (known = own->count) + 4);
    for (int i = 0; i < own->count; i++)
        if (own->type[i].p == p)
            return own->type + i;
    return NULL;
}

/* A number that divides the weight of every vector in the span of the first rows: blocks with
   proportional columns move together. */
static int common_weight(const gal_vectors *basis, int rows, const gal_step *step)
{
    if (step->e > 1 || rows == 0)
        return 1;
    gal_unique_vectors columns = gal_unique_vectors_empty(rows);
    int *members = GAL_NEW(int, step->blocks);
    gal_vector column[rows];
    for (int block = 0; block < step->blocks; block++)
    {
        int lead = 0;
        for (int i = 0; i < rows; i++)
        {
            column[i] = gal_vectors_at(basis, i)[block];
            lead = lead ? lead : column[i];
        }
        if (lead == 0)
            continue;
        gal_vector_scale(column, gal_inverse_mod(lead, step->p), rows, step->p);
        members[gal_unique_vectors_add(&columns, column)]++;
    }
    ulong common = 0;
    for (int i = 0; i < columns.rows.count; i++)
        common = n_gcd(common, (ulong)members[i]);
    flint_free(members);
    gal_unique_vectors_clear(&columns);
    return (int)common;
}

/* A submodule that avoids the factor has at most the dimension c of the rest. So c images of any of
   its vectors reach every block, and one that moves fewer than a c-th of them is not in it. Nor is
   one whose weight is no multiple of `common`. */
static bool types_cover(gal_descent *descent, const gal_step *step, int rest, int common)
{
    const gal_tower *tower = &descent->tower;
    gal_pt first[tower->n + 1];
    int orbits = rest < step->blocks || common > 1 ? deciding_orbits(first, tower, step) : -1;
    for (int i = 0; i < PRIMES && orbits >= 0; i++)
    {
        const gal_inspection *own =
            descent->judge->inspect(descent->self, tower->sequence[step->from], i + 1);
        if (own->count <= i || own->n != step->to - step->from || gal_stopped(descent->ctx))
            break;
        gal_cycle_type type = own->type[i];
        int moved = gal_prime_power_cycles(&type, step->p) * step->p / step->size;
        bool inside =
            moved > 0 && (moved * rest < step->blocks || (common > 1 && moved % common != 0));
        for (int j = 0; j < orbits && inside; j++)
        {
            const gal_cycle_type *above = type_at(descent, first[j], type.p);
            inside =
                above && gal_order_valuation(above, step->p) < gal_order_valuation(&type, step->p);
        }
        if (inside)
            return true;
    }
    return false;
}

bool gal_descent_covers(gal_descent *descent, const gal_step *step, gal_kernel_witness *witness,
                        const gal_vectors *basis, int below, int dimension)
{
    if (descent->normal || dimension < DEAR_FACTOR)
        return false;
    if (!witness->reached)
        witness->reached = reached_by_frobenius(&descent->tower, step, basis);
    bool covers = witness->reached[below];
    int rest = witness->dimension - dimension;
    /* A submodule that avoids the top factor lies in the one below it. */
    if (!covers && dimension >= VERY_DEAR_FACTOR)
        covers =
            types_cover(descent, step, rest, rest == below ? common_weight(basis, below, step) : 1);
    if (covers)
        gal_detail(descent->ctx, "step: a power of a Frobenius element covers %d^%d", step->p,
                   dimension);
    return covers;
}
