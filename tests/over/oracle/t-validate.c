/* t-validate.c: the choice of labels to validate, and both checks on a small sample. */
#include "over/oracle/oracle.h"
#include "tests/check.h"

/* The shards deal the labels of the whole plan in turn. */
static void check_shards(gal_validation_plan plan, int expected)
{
    gal_label_id *all = NULL;
    int count = gal_validation_labels(&all, &plan);
    CHECK(count == expected, "%d labels", count);
    for (int i = 1; i < count; i++)
        CHECK(all[i].n > all[i - 1].n || all[i].number > all[i - 1].number, "place %d", i);
    int total = 0;
    for (plan.shards = 3; plan.shard < plan.shards; plan.shard++)
    {
        gal_label_id *part = NULL;
        int size = gal_validation_labels(&part, &plan);
        for (int i = 0; i < size; i++, total++)
        {
            gal_label_id dealt = all[3 * i + plan.shard];
            CHECK(part[i].n == dealt.n && part[i].number == dealt.number, "place %d", i);
        }
        flint_free(part);
    }
    CHECK(total == count, "%d labels in the shards", total);
    flint_free(all);
}

int main(void)
{
    check_shards((gal_validation_plan){2, 47, 0, 1, 0, 1, false}, 501044 + 20);
    check_shards((gal_validation_plan){30, 33, 20, 7, 0, 1, false}, 20 + 12 + 20 + 20);
    check_shards((gal_validation_plan){99, 200, 7, 1, 0, 1, true}, 7 + 7);

    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_library *library = gal_library_open();
    gal_label_id *labels = NULL;
    int count = gal_validation_labels(&labels, &(gal_validation_plan){2, 31, 5, 1, 0, 1, false});
    bool absent = gal_validate_label(library, labels[0], &ctx) == GAL_EDATA;
    if (absent)
        printf("skipped: %s\n", ctx.message);
    for (int i = 0; i < count && !absent; i++)
    {
        bool proved = false;
        CHECK(gal_validate_label(library, labels[i], &ctx) == GAL_OK &&
                  gal_validate_descent(&proved, library, labels[i], &ctx) == GAL_OK,
              "%dT%d: %s", labels[i].n, labels[i].number, ctx.message);
    }
    flint_free(labels);
    gal_library_close(library);
    flint_cleanup();
    return absent ? 77 : 0;
}
