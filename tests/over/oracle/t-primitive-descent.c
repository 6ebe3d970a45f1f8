/* t-primitive-descent.c: the oracle descent ends, proved, at a random conjugate of each group that
   standard input lists: a line has its degree, a name without spaces, and generators as cycles. */
#include "groups/labels/labels.h"
#include "over/oracle/oracle.h"
#include "tests/check.h"

int main(void)
{
    char *line = NULL;
    size_t capacity = 0;
    uint64_t state = 1;
    int count = 0;
    for (; getline(&line, &capacity, stdin) > 0; count++)
    {
        char *cycles = strchr(line, '[');
        CHECK(cycles, "no generators: %s", line);
        cycles[-1] = '\0';
        gal_ctx ctx;
        gal_perms gens;
        gal_group group;
        gal_group hidden;
        gal_ctx_init(&ctx);
        int n = (int)strtol(line, NULL, 10);
        CHECK(gal_parse_cycles(&gens, cycles, strcspn(cycles, "\n"), n, &ctx) == GAL_OK, "%s",
              line);
        gal_group_generate(&group, &gens, NULL, NULL);
        gal_random_conjugate(&hidden, &group, NULL, &state);
        bool proved = false;
        CHECK(gal_validate_group(&proved, &hidden, &ctx) == GAL_OK && proved, "%s: %s", line,
              ctx.status == GAL_OK ? "not proved" : ctx.message);
        gal_group_clear(&hidden);
        gal_group_clear(&group);
        gal_perms_clear(&gens);
    }
    CHECK(count > 0, "no groups");
    printf("%d groups passed\n", count);
    free(line);
    flint_cleanup();
    return 0;
}
