/* t-intersection.c: intersections, against element counts and against nauty; set systems. */
#include "groups/perm/perm.h"
#include "tests/check.h"

static void check_meet(const gal_group *a, const gal_group *b, const fmpz_t expected, ulong seed)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_group meet;
    gal_group_intersection(&meet, a, b, &ctx);
    for (int k = 0; k < meet.gens.count; k++)
    {
        const gal_pt *g = gal_perms_at(&meet.gens, k);
        CHECK(gal_group_contains(a, g) && gal_group_contains(b, g), "seed %lu", seed);
    }
    CHECK(memcmp(meet.sequence, a->sequence, a->n * sizeof(gal_pt)) == 0, "seed %lu", seed);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &meet);
    CHECK(fmpz_equal(order, expected), "degree %d, seed %lu", a->n, seed);
    fmpz_clear(order);
    gal_group_clear(&meet);
}

/* Initialises the stabiliser of the partitions, with a random sequence. */
static void stabiliser(gal_group *group, const gal_partitions *systems, uint64_t *state)
{
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    gal_wreath_intersection(&gens, order, systems);
    gal_pt sequence[128];
    gal_perm_random(sequence, systems->n, state);
    gal_group_generate(group, &gens, gal_random_below(state, 2) ? sequence : NULL, order);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

/* Two random subgroups of a wreath product; the elements of one are listed. */
static void check_small(int size, int blocks, ulong seed)
{
    int n = size * blocks;
    uint64_t state = seed;
    gal_partitions system = gal_partitions_empty(n);
    gal_pt *row = gal_partitions_push(&system, NULL);
    for (int x = 0; x < n; x++)
        row[x] = (gal_pt)(x / size);
    gal_group wreath;
    stabiliser(&wreath, &system, &state);
    gal_group part[3];
    gal_pt g[n];
    for (int i = 0; i < 3; i++)
    {
        gal_perm_random(g, n, &state);
        gal_group_init(part + i, n, g);
        for (int k = i < 2 ? 2 + gal_random_below(&state, 2) : 0; k > 0; k--)
        {
            gal_group_random(g, &wreath, &state);
            gal_perm_power(g, g, 1 + (ulong)gal_random_below(&state, 4), n);
            gal_group_add(part + i, g);
        }
    }
    gal_unique_perms elements;
    gal_cosets(&elements, &part[0].gens, part + 2, 1 << 20);
    fmpz_t common = {0};
    for (int i = 0; i < elements.rows.count; i++)
        fmpz_add_ui(common, common, gal_group_contains(part + 1, gal_perms_at(&elements.rows, i)));
    check_meet(part, part + 1, common, seed);
    gal_unique_perms_clear(&elements);
    for (int i = 0; i < 3; i++)
        gal_group_clear(part + i);
    gal_group_clear(&wreath);
    gal_partitions_clear(&system);
}

/* The wreath products of the partitions by x / size and by x % classes. */
static void check_large(int n, int size, int classes, ulong seed)
{
    uint64_t state = seed;
    gal_partitions both = gal_partitions_empty(n);
    gal_group part[3];
    for (int i = 0; i < 2; i++)
    {
        gal_pt *row = gal_partitions_push(&both, NULL);
        for (int x = 0; x < n; x++)
            row[x] = (gal_pt)(i ? x % classes : x / size);
        stabiliser(part + i, &GAL_ONE_ROW(gal_partitions, row, n), &state);
    }
    stabiliser(part + 2, &both, &state);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, part + 2);
    check_meet(part, part + 1, order, seed);
    fmpz_clear(order);
    for (int i = 0; i < 3; i++)
        gal_group_clear(part + i);
    gal_partitions_clear(&both);
}

/* The Fano plane; with one line coloured; with that line cut down to two points. */
static void check_set_systems(void)
{
    gal_multisets lines = gal_multisets_empty(3);
    for (int i = 0; i < 7; i++)
        gal_multisets_push(&lines, (gal_pt[]){i, (i + 1) % 7, (i + 3) % 7});
    static const int colour[7] = {-1};
    static const int expected[3] = {168, 24, 8};
    for (int i = 0; i < 3; i++)
    {
        if (i == 2)
            lines.data[2] = lines.data[0];
        gal_perms gens;
        fmpz_t order = {0};
        gal_set_system_automorphisms(&gens, order, 7, &lines, i == 1 ? colour : NULL);
        CHECK(fmpz_equal_si(order, expected[i]), "case %d", i);
        gal_perms_clear(&gens);
    }
    gal_multisets_clear(&lines);
}

int main(void)
{
    check_set_systems();
    for (ulong seed = 0; seed < 150; seed++)
    {
        check_small(2, 5, seed);
        check_small(3, 3, seed);
        check_small(4, 2, seed);
    }
    for (ulong seed = 0; seed < 4; seed++)
    {
        check_large(40, 5, 5, seed);
        check_large(40, 10, 2, seed);
        check_large(48, 4, 6, seed);
        check_large(60, 6, 4, seed);
        check_large(96, 12, 4, seed);
    }
    flint_cleanup();
    return 0;
}
