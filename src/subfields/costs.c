/* costs.c: estimates of running times, in microseconds, fitted on one x86-64 core. Only their
   ratios matter. */
#include <math.h>

#include "subfields/search.h"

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
    return n * n * fmin(0.05, 0.008 + n * n / 80000) + n * search->norm_bits / 20000;
}

/* In the ring, at the precision of a typical sum over pairs. */
double gal_cost_of_product(const gal_search *search, const gal_cycle_type *type)
{
    double limbs = (2 * search->norm_bits + 3 * search->n + 100) / 64;
    double d = (double)type->order;
    return 0.01 + 0.001 * d * (d + 3) * pow(limbs, 1.7);
}

double gal_cost_of_site(const gal_search *search, const gal_cycle_type *type)
{
    double n = search->n;
    double d = (double)type->order;
    double cost = gal_cost_of_product(search, type) * n * (2 * type->cycles + 8);
    if (search->site && search->site->roots->p == type->p)
        return cost;
    cost += search->systems.count * n * n * (0.01 + 0.001 * d);
    if (search->home && search->home->roots->p == type->p)
        return cost;
    return cost + 15 + 0.17 * n * n + (0.05 + 0.002 * d) * n * d * d;
}

double gal_cost_of_walk(const gal_cycle_type *type, int size)
{
    return 2 * GAL_COST_OF_WALK_STEP * gal_count_systems(type, size);
}

double gal_cost_of_knapsack(double unknowns)
{
    return 8 + 3 * unknowns + gal_knapsack_cost(unknowns) / 1000;
}

double gal_cost_of_principal(const gal_search *search)
{
    double n = search->n;
    double bits = n * (0.6 * search->norm_bits + 1.5 * log2(n) + 0.05 * n);
    return 300 + bits * n * (0.06 + 0.003 * n) + bits * bits * n / 2e6;
}
