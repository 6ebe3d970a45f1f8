/* t-describe.c: descriptions of labels. Every transitive group but S_n is a maximal subgroup of
   another, so the lists of a degree must name them all. The arguments are the degrees to check. */
#include "groups/subgroups/subgroups.h"
#include "tests/check.h"

static void check_degree(gal_library *library, int n, gal_ctx *ctx)
{
    int count = gal_label_count(n);
    bool *named = GAL_NEW(bool, count);
    for (int k = 1; k <= count; k++)
    {
        gal_description d;
        CHECK(gal_describe(&d, library, n, k, ctx) == GAL_OK, "%dT%d: %s", n, k, ctx->message);
        for (int i = 0; i < d.maximals; i++)
        {
            CHECK(d.maximal[i] >= 1 && d.maximal[i] != k, "%dT%d", n, k);
            named[d.maximal[i]] = true;
        }
        gal_description_clear(&d);
    }
    for (int k = 1; k <= count; k++)
        CHECK(named[k] == (k < count), "%dT%d", n, k);
    flint_free(named);
}

int main(int argc, char **argv)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_library *library = gal_library_open();
    gal_description s8;
    if (gal_describe(&s8, library, 8, 50, &ctx) == GAL_EDATA)
    {
        printf("skipped: %s\n", ctx.message);
        gal_library_close(library);
        return 77;
    }
    CHECK(s8.maximals == 4 && !memcmp(s8.maximal, (int[]){43, 44, 47, 49}, sizeof(int[4])), "S8");
    CHECK(!s8.solvable && fmpz_equal_ui(s8.entry.order, 40320), "S8");
    gal_description_clear(&s8);

    for (int n = 2; n <= 15 && argc == 1; n++)
        check_degree(library, n, &ctx);
    for (int i = 1; i < argc; i++)
        check_degree(library, (int)strtol(argv[i], NULL, 10), &ctx);
    gal_library_close(library);
    flint_cleanup();
    return 0;
}
