/* groups.h: the groups that the tests of labels and names start from. */
#ifndef GAL_TESTS_TABLES_GROUPS_H
#define GAL_TESTS_TABLES_GROUPS_H

#include "groups/subgroups/subgroups.h"
#include "tests/check.h"

static inline void group_from_cycles(gal_group *group, const char *cycles)
{
    gal_ctx ctx;
    gal_perms gens;
    gal_ctx_init(&ctx);
    CHECK(gal_parse_cycles(&gens, cycles, strlen(cycles), 0, &ctx) == GAL_OK, "%s", ctx.message);
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

/* Opens the installed library, or ends the test as skipped. */
static inline gal_library *library_or_skip(void)
{
    gal_ctx ctx;
    gal_library_entry entry;
    gal_library *library = gal_library_open();
    gal_ctx_init(&ctx);
    if (gal_library_read(&entry, library, 2, 1, &ctx) != GAL_OK)
    {
        printf("skipped: %s\n", ctx.message);
        gal_library_close(library);
        exit(77);
    }
    gal_library_entry_clear(&entry);
    return library;
}

/* Initialises a random conjugate of nTk, with its points in a random order in the chain. */
static inline void hidden_group(gal_group *group, gal_library *library, int n, int number,
                                uint64_t *state)
{
    gal_ctx ctx;
    gal_library_entry entry;
    gal_group original;
    gal_pt sequence[n];
    gal_ctx_init(&ctx);
    CHECK(gal_library_read(&entry, library, n, number, &ctx) == GAL_OK, "%s", ctx.message);
    gal_group_generate(&original, &entry.gens, NULL, NULL);
    gal_perm_random(sequence, n, state);
    gal_random_conjugate(group, &original, sequence, state);
    gal_group_clear(&original);
    gal_library_entry_clear(&entry);
}

#endif
