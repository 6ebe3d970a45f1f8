/* costs.c: estimates of running times, in microseconds, fitted on one x86-64 core. Only their
   ratios matter. */
#include <math.h>

#include "subfields/search.h"

/* One cycle type, for each of the n^2 entries of the Frobenius matrix: at least and at most, and
   the n^2 at which it has grown by a microsecond. Then the bits that are reduced in a microsecond.
 */
#define US_AN_ENTRY 0.008
#define MOST_US_AN_ENTRY 0.05
#define ENTRIES_A_US 80000
#define BITS_A_US 20000

/* A product in the ring: the call, and each product of two coefficients, which grows with this
   power of their limbs. A typical sum over pairs has so many bits for each root, and to spare. */
#define US_A_CALL 0.01
#define US_A_LIMB 0.001
#define LIMB_EXPONENT 1.7
#define BITS_A_ROOT 3
#define SPARE_BITS 100

/* Above this degree the ring's own estimate counts, which knows the transform, with a margin. */
#define SCHOOLBOOK_UP_TO 100
#define US_A_NANOSECOND 0.005

/* Products in the ring for each root: for each cycle of Frobenius, and beside those. */
#define PRODUCTS_A_CYCLE 2
#define PRODUCTS_A_ROOT 8

/* Moving a block system to another prime, for each of n^2 terms, and each of their d coordinates.
 */
#define US_TO_MOVE 0.01
#define US_TO_MOVE_A_COORDINATE 0.001

/* The roots modulo a new prime: the start; factoring, times n^2; and roots in the residue field,
   times n d^2 and n d^3, and at most times n d^2. */
#define US_TO_START 15
#define US_TO_FACTOR 0.17
#define US_A_ROOT 0.05
#define US_A_ROOT_COORDINATE 0.002
#define MOST_US_A_ROOT 0.2

/* A walk takes about so many steps for each potential block system. */
#define STEPS_A_SYSTEM 2

gal_cycle_type gal_current_type(gal_pt *length, const gal_search *search)
{
    const gal_site *site = search->site;
    for (int c = 0; c < site->cycles; c++)
        length[c] = (gal_pt)gal_site_length(site, c);
    return (gal_cycle_type){site->roots->p, site->cycles, length, (ulong)site->d};
}

double gal_cost_of_prime(const gal_search *search)
{
    double n = search->n;
    return n * n * fmin(MOST_US_AN_ENTRY, US_AN_ENTRY + n * n / ENTRIES_A_US) +
           n * search->norm_bits / BITS_A_US;
}

/* In the ring, at the precision of a typical sum over pairs. */
double gal_cost_of_product(const gal_search *search, const gal_cycle_type *type)
{
    double limbs = (2 * search->norm_bits + BITS_A_ROOT * search->n + SPARE_BITS) / FLINT_BITS;
    double d = (double)type->order;
    double cost = US_A_LIMB * d * (d + 3) * pow(limbs, LIMB_EXPONENT);
    if (d > SCHOOLBOOK_UP_TO && d < GAL_MAX_POINTS)
        cost =
            fmin(cost, US_A_NANOSECOND * gal_ring_nanoseconds((int)d, FLINT_BITS * (slong)limbs));
    return US_A_CALL + cost;
}

double gal_cost_of_site(const gal_search *search, const gal_cycle_type *type)
{
    double n = search->n;
    double d = (double)type->order;
    if (!gal_model_allows(&search->model, type->p))
        return HUGE_VAL;
    double cost =
        gal_cost_of_product(search, type) * n * (PRODUCTS_A_CYCLE * type->cycles + PRODUCTS_A_ROOT);
    if (search->site && search->site->roots->p == type->p)
        return cost;
    cost += search->systems.count * n * n * (US_TO_MOVE + US_TO_MOVE_A_COORDINATE * d);
    if (search->home && search->home->roots->p == type->p)
        return cost;
    return cost + US_TO_START + US_TO_FACTOR * n * n +
           fmin(US_A_ROOT + US_A_ROOT_COORDINATE * d, MOST_US_A_ROOT) * n * d * d;
}

double gal_cost_of_walk(const gal_cycle_type *type, int size)
{
    return STEPS_A_SYSTEM * GAL_COST_OF_WALK_STEP * gal_count_systems(type, size);
}

double gal_cost_of_knapsack(double unknowns)
{
    return 8 + 3 * unknowns + gal_knapsack_cost(unknowns) / 1000;
}

double gal_cost_of_kernel(double width, double bits)
{
    double per_bit = width * fmin(0.06 + width * width / 34000, 0.15 + 0.002 * width);
    return 300 + bits * per_bit + bits * bits * width / 4e6;
}

double gal_cost_of_principal(const gal_search *search)
{
    double n = search->n;
    return gal_cost_of_kernel(n, n * (0.6 * search->norm_bits + 1.5 * log2(n) + 0.2 * n));
}
