/* t-chain.c: chains, cosets, blocks and normal structure, against lists of all elements. */
#include "groups/perm/perm.h"
#include "tests/check.h"

/* A few generators with small supports, which give many different groups. */
static gal_perms random_generators(int n, uint64_t *state)
{
    gal_perms gens = gal_perms_empty(n);
    for (int count = 1 + gal_random_below(state, 3); count > 0; count--)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        gal_perm_random(g, n, state);
        gal_perm_power(g, g, 1 + (ulong)gal_random_below(state, 6), n);
    }
    return gens;
}

static void check_against_elements(int n, uint64_t seed)
{
    uint64_t state = seed;
    gal_perms gens = random_generators(n, &state);
    gal_pt g[n];
    gal_perm_random(g, n, &state);
    gal_group trivial;
    gal_group group;
    gal_group_init(&trivial, n, NULL);
    gal_group_generate(&group, &gens, g, NULL);
    gal_unique_perms elements;
    gal_cosets(&elements, &gens, &trivial, 1 << 20);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &group);
    CHECK(fmpz_equal_si(order, elements.rows.count), "seed %lu", seed);
    for (int i = 0; i < 20; i++)
    {
        gal_perm_random(g, n, &state);
        CHECK(gal_group_contains(&group, g) == (gal_unique_perms_find(&elements, g) >= 0),
              "seed %lu", seed);
        gal_group_random(g, &group, &state);
        CHECK(gal_unique_perms_find(&elements, g) >= 0, "seed %lu", seed);
    }

    gal_group rebased;
    gal_group stabiliser;
    gal_group_rebase(&rebased, &group, NULL);
    gal_group_tail(&stabiliser, &rebased, 1);
    gal_perms few;
    gal_group_few_generators(&few, &rebased);
    gal_unique_perms cosets;
    gal_cosets(&cosets, &few, &stabiliser, 1 << 20);
    gal_orbits(g, &gens);
    int orbit = 0;
    for (int x = 0; x < n; x++)
        orbit += g[x] == 0;
    CHECK(cosets.rows.count == orbit, "seed %lu", seed);

    gal_unique_perms_clear(&cosets);
    gal_unique_perms_clear(&elements);
    gal_perms_clear(&few);
    gal_perms_clear(&gens);
    gal_group_clear(&stabiliser);
    gal_group_clear(&rebased);
    gal_group_clear(&group);
    gal_group_clear(&trivial);
    fmpz_clear(order);
}

/* The group that preserves the partitions by x / size and, if asked, by x % size. */
static void check_wreath(int n, int size, bool grid, slong expected, slong residual_order)
{
    gal_partitions systems = gal_partitions_empty(n);
    for (int i = 0; i <= (int)grid; i++)
    {
        gal_pt *system = gal_partitions_push(&systems, NULL);
        for (int x = 0; x < n; x++)
            system[x] = (gal_pt)(i ? x % size : x / size);
    }
    gal_perms gens;
    gal_partitions found;
    gal_group group;
    gal_group residual;
    fmpz_t order;
    fmpz_init(order);
    gal_wreath_intersection(&gens, order, &systems);
    CHECK(fmpz_equal_si(order, expected), "degree %d", n);
    gal_group_generate(&group, &gens, NULL, NULL);
    gal_group_order(order, &group);
    CHECK(fmpz_equal_si(order, expected), "degree %d", n);
    gal_block_systems(&found, &gens);
    CHECK(found.count == systems.count && !gal_is_primitive(&gens), "degree %d", n);
    gal_perfect_residual(&residual, &group);
    gal_group_order(order, &residual);
    CHECK(fmpz_equal_si(order, residual_order), "degree %d", n);
    CHECK(gal_group_is_solvable(&group) == (residual_order == 1), "degree %d", n);
    gal_group_clear(&residual);
    gal_group_clear(&group);
    gal_partitions_clear(&found);
    gal_perms_clear(&gens);
    gal_partitions_clear(&systems);
    fmpz_clear(order);
}

/* The block systems of the regular group 2^5 are the proper nontrivial subspaces. */
static void check_many_systems(void)
{
    gal_perms gens = gal_perms_empty(32);
    for (int bit = 1; bit < 32; bit *= 2)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int x = 0; x < 32; x++)
            g[x] = (gal_pt)(x ^ bit);
    }
    gal_partitions systems;
    gal_block_systems(&systems, &gens);
    CHECK(systems.count == 31 + 155 + 155 + 31, "%d systems", systems.count);
    gal_partitions_clear(&systems);
    gal_perms_clear(&gens);
}

int main(void)
{
    for (uint64_t seed = 0; seed < 400; seed++)
        check_against_elements(1 + (int)(seed % 8), seed);
    check_wreath(12, 4, false, 82944, 1);
    check_wreath(10, 5, false, 28800, 3600);
    check_wreath(16, 2, false, 10321920, 2580480);
    check_wreath(15, 3, true, 720, 60);
    check_many_systems();
    flint_cleanup();
    return 0;
}
