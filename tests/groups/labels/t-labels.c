/* t-labels.c: random conjugates of the library's groups get their labels, and names that do not
   depend on the conjugate. The argument is the size of the sample in each degree. */
#include "groups/names/name-parts.h"
#include "tests/groups/groups.h"

static void check_group(gal_library *library, int n, int number, bool names, uint64_t *state)
{
    gal_ctx ctx;
    gal_group group;
    gal_group other;
    int found = 0;
    gal_ctx_init(&ctx);
    hidden_group(&group, library, n, number, state);
    CHECK(gal_label(&found, &group, &ctx) == GAL_OK, "%dT%d: %s", n, number, ctx.message);
    CHECK(found == number, "%dT%d is taken for %dT%d", n, number, n, found);
    if (names)
    {
        /* The second name is worked out with no table at all. */
        static const unsigned char nothing[1];
        gal_text name = {0};
        gal_name(&name, &group, number);
        gal_random_conjugate(&other, &group, NULL, state);
        gal_text again = gal_name_of(&other, number, &(gal_blob){nothing, nothing});
        CHECK(strcmp(name.data, again.data) == 0, "%dT%d is %s and %s", n, number, name.data,
              again.data);
        gal_text_clear(&name);
        gal_text_clear(&again);
        gal_group_clear(&other);
    }
    gal_group_clear(&group);
}

int main(int argc, char **argv)
{
    /* Groups that need the last fingerprints: twisted diagonals, AGL(3,2) within blocks, and
       faithful actions on blocks. */
    static const int hard[][2] = {{12, 181},   {12, 182},   {16, 1801},  {16, 1802},  {24, 14051},
                                  {24, 16060}, {24, 16061}, {24, 20413}, {24, 20414}, {24, 22343},
                                  {30, 162},   {30, 171},   {36, 84230}, {42, 931},   {42, 932}};
    int sample = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1;
    gal_library *library = library_or_skip();
    uint64_t state = 1;
    for (size_t i = 0; i < sizeof hard / sizeof *hard; i++)
        check_group(library, hard[i][0], hard[i][1], true, &state);
    for (int n = 1; n <= 47; n++)
    {
        /* Each group is taken with the chance that makes the sample come out at its size. */
        int count = gal_label_count(n);
        for (int number = 1, wanted = sample; number <= count; number++)
            if (gal_random_below(&state, count - number + 1) < wanted)
                check_group(library, n, number, wanted-- % 4 == 0 || n < 12, &state);
    }
    gal_library_close(library);
    return 0;
}
