/* count-blocks.c: how many potential blocks and block systems a cycle type has (Klueners and Pohst,
   On computing subfields, Theorems 2.9 and 2.10).

   If the Frobenius orbit of a block has e blocks, they cover whole cycles whose lengths e divides.
   The block takes every e-th point of each such cycle, from one of e offsets on. */
#include <math.h>

#include "subfields/search.h"
#include <flint/ulong_extras.h>

#define MAX_STATES 4096

/* The number of ways to complete a block with `missing` points from the cycles but one. */
static double completions(const gal_cycle_type *type, int skipped, int e, int missing)
{
    double ways[missing + 1];
    memset(ways, 0, sizeof ways);
    ways[0] = 1;
    for (int i = 0; i < type->cycles; i++)
        if (i != skipped && type->length[i] % e == 0)
            for (int share = type->length[i] / e, t = missing; t >= share; t--)
                ways[t] += e * ways[t - share];
    return ways[missing];
}

double gal_count_blocks(const gal_cycle_type *type, int size)
{
    double least = HUGE_VAL;
    for (int i = 0; i < type->cycles; i++)
    {
        int length = type->length[i];
        if (i > 0 && length == type->length[i - 1])
            continue;
        double blocks = 0;
        for (int e = 1; e <= length; e++)
            if (length % e == 0 && length / e <= size)
                blocks += completions(type, i, e, size - length / e);
        least = fmin(least, blocks);
    }
    return least;
}

/* A state is a multiset of cycles, written in mixed radix. */
typedef struct
{
    int kinds, size;
    int length[16], left[16], radix[16];
    double *memo; /* by state: 1 more than its number of systems, or 0 */
} counter;

static double systems_of(counter *count, int state);

static double choose_cycles(counter *count, int state, int kind, int e, int missing)
{
    if (missing == 0)
        return systems_of(count, state);
    if (kind < 0)
        return 0;
    double total = choose_cycles(count, state, kind - 1, e, missing);
    if (count->length[kind] % e != 0)
        return total;
    int left = count->left[kind];
    int share = count->length[kind] / e;
    double ways = 1;
    for (int taken = 1; taken <= left && taken * share <= missing; taken++)
    {
        ways = ways * e * (left - taken + 1) / taken;
        count->left[kind] = left - taken;
        total += ways * choose_cycles(count, state - taken * count->radix[kind], kind - 1, e,
                                      missing - taken * share);
    }
    count->left[kind] = left;
    return total;
}

static double systems_of(counter *count, int state)
{
    if (count->memo[state] > 0)
        return count->memo[state] - 1;
    int kind = count->kinds - 1;
    while (kind > 0 && count->left[kind] == 0)
        kind--;
    int length = count->length[kind];
    double total = 0;
    count->left[kind]--;
    for (int e = 1; e <= length; e++)
        if (length % e == 0 && length / e <= count->size)
            total +=
                choose_cycles(count, state - count->radix[kind], kind, e, count->size - length / e);
    count->left[kind]++;
    count->memo[state] = total + 1;
    return total;
}

double gal_count_systems(const gal_cycle_type *type, int size)
{
    counter count = {.size = size};
    int states = 1;
    for (int i = 0; i < type->cycles;)
    {
        int kind = count.kinds++;
        count.length[kind] = type->length[i];
        count.radix[kind] = states;
        for (; i < type->cycles && type->length[i] == count.length[kind]; i++)
            count.left[kind]++;
        states *= count.left[kind] + 1;
        if (states > MAX_STATES)
            return HUGE_VAL;
    }
    count.memo = GAL_NEW(double, states);
    count.memo[0] = 2;
    double total = systems_of(&count, states - 1);
    flint_free(count.memo);
    return isnan(total) ? HUGE_VAL : total;
}

int gal_count_pair_orbits(const gal_cycle_type *type)
{
    int orbits = 0;
    for (int i = 0; i < type->cycles; i++)
    {
        orbits += type->length[i] / 2;
        for (int j = 0, gcd = 0; j < i; j++)
        {
            if (j == 0 || type->length[j] != type->length[j - 1])
                gcd = (int)n_gcd(type->length[i], type->length[j]);
            orbits += gcd;
        }
    }
    return orbits;
}
