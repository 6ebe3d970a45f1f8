/* planted.h: knapsacks of random fractions with planted solutions. */
#ifndef GAL_PLANTED_H
#define GAL_PLANTED_H

#include "numbers/lattice/lattice.h"

typedef struct
{
    int unknowns, sets;
    int repeats; /* each column is fed this many times more, which tells nothing new */
    uint64_t state;
    int columns; /* that were fed */
} planted;

/* The first unknown of each set makes its sum an integer. */
static inline void plant_column(mp_limb_t *fractions, const int *set_of, planted *problem)
{
    mpn_zero(fractions, problem->sets * GAL_KNAPSACK_LIMBS);
    for (int j = problem->sets; j < problem->unknowns; j++)
    {
        mp_limb_t *first = fractions + set_of[j] * GAL_KNAPSACK_LIMBS;
        for (int limb = 0; limb < GAL_KNAPSACK_LIMBS; limb++)
            fractions[j * GAL_KNAPSACK_LIMBS + limb] = gal_random(&problem->state);
        mpn_sub_n(first, first, fractions + j * GAL_KNAPSACK_LIMBS, GAL_KNAPSACK_LIMBS);
    }
}

/* Whether the knapsack ends with just the planted sets, which are of unequal sizes. */
static inline bool solve_planted(planted *problem, gal_ctx *ctx)
{
    int unknowns = problem->unknowns;
    int set_of[unknowns];
    for (int j = 0; j < unknowns; j++)
        set_of[j] = j < problem->sets
                        ? j
                        : gal_random_below(&problem->state,
                                           1 + gal_random_below(&problem->state, problem->sets));
    gal_knapsack knapsack;
    gal_knapsack_init(&knapsack, unknowns);
    mp_limb_t *fractions = GAL_NEW(mp_limb_t, unknowns * GAL_KNAPSACK_LIMBS);
    gal_knapsack_result result = GAL_KNAPSACK_MOVED;
    while (result == GAL_KNAPSACK_MOVED && knapsack.columns < 8 + unknowns)
    {
        plant_column(fractions, set_of, problem);
        result = gal_knapsack_feed(&knapsack, fractions, ctx);
        for (int i = 0; i < problem->repeats && result == GAL_KNAPSACK_MOVED; i++)
            if (gal_knapsack_feed(&knapsack, fractions, ctx) == GAL_KNAPSACK_FAILED)
                result = GAL_KNAPSACK_FAILED;
    }
    int class_of[unknowns];
    bool solved = result == GAL_KNAPSACK_STILL && knapsack.rank == problem->sets &&
                  gal_knapsack_classes(class_of, &knapsack) == problem->sets &&
                  memcmp(class_of, set_of, sizeof set_of) == 0;
    problem->columns = knapsack.columns;
    flint_free(fractions);
    gal_knapsack_clear(&knapsack);
    return solved;
}

#endif
