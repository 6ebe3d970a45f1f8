/* t-exclusions.c: the rules that exclude block systems without arithmetic, against the transitive
   groups library. A group stands for the Galois group, and a random element for Frobenius. The
   argument is the most groups taken in one degree. */
#include "groups/subgroups/subgroups.h"
#include "subfields/search.h"
#include "tests/check.h"

/* Renumbers the points of the generators so that a random element has its cycles as at a site. */
static void choose_frobenius(gal_site *site, gal_perms *gens, uint64_t *state)
{
    int n = gens->n;
    gal_pt element[n], number[n], image[n];
    gal_perm_identity(element, n);
    for (int i = 60 + gal_random_below(state, 2); i > 0; i--)
        gal_perm_mul(element, element, gal_perms_at(gens, gal_random_below(state, gens->count)), n);
    gal_perm_power(image, element, 1 + (ulong)gal_random_below(state, 4), n);
    memset(number, 0xff, sizeof number);
    site->cycles = 0;
    for (int length = 1, next = 0; length <= n; length++)
        for (int x = 0; x < n; x++)
        {
            int steps = 1;
            for (int y = image[x]; y != x; y = image[y])
                steps++;
            if (steps != length || number[x] != GAL_MAX_POINTS)
                continue;
            for (int y = x; steps-- > 0; y = image[y])
                number[y] = (gal_pt)next++;
            site->start[++site->cycles] = next;
        }
    for (int i = 0; i < gens->count; i++)
    {
        gal_perm_conjugate(element, gal_perms_at(gens, i), number, n);
        gal_perm_set(gal_perms_at(gens, i), element, n);
    }
}

static void check_counts(const gal_search *search, const gal_partitions *systems, const char *label)
{
    int n = search->n;
    gal_pt length[n];
    gal_cycle_type type = gal_current_type(length, search);
    int count[n + 1];
    memset(count, 0, sizeof count);
    for (int i = 0; i < systems->count; i++)
        count[gal_block_size(gal_partitions_at(systems, i), n)]++;
    for (int size = 2; size < n; size++)
        CHECK(count[size] == 0 || (count[size] <= gal_count_blocks(&type, size) &&
                                   count[size] <= gal_count_systems(&type, size)),
              "%s, size %d", label, size);
}

/* Knows some of the systems and settles some of the pairs, truly. Returns how many more pairs the
   lattice test settles. */
static int check_lattice_test(gal_search *search, const gal_perms *gens,
                              const gal_partitions *systems, const char *label, uint64_t *state)
{
    int n = search->n;
    for (int i = gal_random_below(state, 5); i > 0; i--)
        gal_search_add(search, gal_partitions_at(systems, gal_random_below(state, systems->count)),
                       NULL);
    const gal_closure *closure = gal_search_closure(search);
    bool same[n];
    gal_pt partition[n];
    int gained = 0;
    for (int j = 1, odds = 1 + gal_random_below(state, n); j < n; j++)
    {
        same[j] = gal_block_closure(partition, gens, NULL, 0, j) *
                      closure->size[closure->principal_of[j]] ==
                  n;
        if (same[j] && gal_random_below(state, odds) == 0)
            search->pair[j] = GAL_PAIR_SETTLED;
        gained -= search->pair[j] == GAL_PAIR_SETTLED;
    }
    gal_lattice_test(search);
    for (int j = 1; j < n; j++)
    {
        CHECK(same[j] || search->pair[j] == GAL_PAIR_OPEN, "%s, point %d", label, j);
        gained += search->pair[j] == GAL_PAIR_SETTLED;
    }
    return gained;
}

/* Tells the search truly which sizes are closed and which fields are searched. Returns whether the
   minimal blocks then finish it. */
static bool check_minimal_blocks(gal_search *search, const gal_partitions *systems,
                                 const char *label)
{
    int n = search->n;
    bool complete = true;
    memset(search->open, 0, (size_t)(n + 1) * sizeof *search->open);
    for (int i = 0; i < search->systems.count; i++)
        search->known[i].searched = true;
    for (int j = 0; j < systems->count; j++)
    {
        const gal_partition *system = gal_partitions_at(systems, j);
        if (search->systems.count > 0 && gal_search_knows(search, system))
            continue;
        complete = false;
        search->open[gal_block_size(system, n)] = true;
        for (int i = 0; i < search->systems.count; i++)
            search->known[i].searched &=
                !gal_block_lies_in(gal_partitions_at(&search->systems, i), system, n);
    }
    search->open[n] = true;
    gal_search_close_by_minimal_blocks(search);
    CHECK(complete || search->open[n], "%s", label);
    return !search->open[n];
}

static int check_group(long *finished, gal_perms *gens, const char *label, gal_ctx *ctx,
                       uint64_t *state)
{
    int n = gens->n;
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_coeff_si(f, n, 1);
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    int start[n + 1];
    start[0] = 0;
    gal_roots roots = {.n = n};
    gal_site site = {.roots = &roots, .n = n, .start = start};
    int gained = 0;
    for (int round = 0, rounds = 1; round < rounds; round++)
    {
        choose_frobenius(&site, gens, state);
        gal_partitions systems;
        gal_block_systems(&systems, gens);
        rounds = systems.count < 2 ? 1 : 20;
        gal_search search;
        gal_search_init(&search, &inspection, ctx);
        search.site = &site;
        check_counts(&search, &systems, label);
        if (systems.count > 0)
            gained += check_lattice_test(&search, gens, &systems, label, state);
        *finished += check_minimal_blocks(&search, &systems, label);
        search.site = NULL;
        gal_search_clear(&search);
        gal_partitions_clear(&systems);
    }
    gal_inspection_clear(&inspection);
    fmpz_poly_clear(f);
    return gained;
}

/* Klueners and Pohst, Examples 2.14 and 2.15; and Dixon's one block of size 3 through a fixed
   point. */
static void test_counts(void)
{
    gal_cycle_type type = {.cycles = 2, .length = (gal_pt[]){2, 2}};
    CHECK(gal_count_systems(&type, 2) == 3 && gal_count_pair_orbits(&type) == 4, "2, 2");
    type.length = (gal_pt[]){3, 3};
    CHECK(gal_count_systems(&type, 2) == 3 && gal_count_systems(&type, 3) == 1, "3, 3");
    type = (gal_cycle_type){.cycles = 6, .length = (gal_pt[]){1, 1, 1, 1, 1, 1}};
    CHECK(gal_count_systems(&type, 2) == 15 && gal_count_blocks(&type, 3) == 10, "identity");
    type = (gal_cycle_type){.cycles = 4, .length = (gal_pt[]){1, 2, 3, 6}};
    CHECK(gal_count_blocks(&type, 3) == 1, "1, 2, 3, 6");
}

int main(int argc, char **argv)
{
    test_counts();
    int most = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 40;
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_library *library = gal_library_open();
    uint64_t state = 1;
    long gained = 0, finished = 0;
    /* The groups are listed by rising order, and the small ones have the most block systems. */
    for (int n = 4; n < 48; n++)
        for (int number = 1; number <= FLINT_MIN(most, gal_label_count(n)); number++)
        {
            gal_library_entry entry;
            CHECK(gal_library_read(&entry, library, n, number, &ctx) == GAL_OK, "%s", ctx.message);
            char label[32];
            (void)snprintf(label, sizeof label, "%dT%d", n, number);
            gained += check_group(&finished, &entry.gens, label, &ctx, &state);
            gal_library_entry_clear(&entry);
        }
    CHECK(gained > 1000, "the lattice test settles only %ld pairs", gained);
    CHECK(finished > 100, "minimal blocks finish only %ld searches", finished);
    gal_library_close(library);
    flint_cleanup();
    return 0;
}
