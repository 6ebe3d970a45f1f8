/* t-primitive.c: the primitive groups table, against the ATLAS and on random conjugates. With an
   argument, every group up to that degree is visited and timed. */
#include <math.h>
#include <time.h>

#include "groups/subgroups/subgroups.h"
#include "tests/check.h"

static void check_orders(const gal_groups *list, const char *expected)
{
    gal_text text = {0};
    gal_text_printf(&text, "%s", "");
    fmpz_t order;
    fmpz_init(order);
    for (int i = 0; i < list->count; i++)
    {
        gal_group_order(order, list->group + i);
        gal_text_printf(&text, "%s", i ? " " : "");
        gal_text_fmpz(&text, order);
    }
    CHECK(strcmp(text.data, expected) == 0, "%s for %s", text.data, expected);
    fmpz_clear(order);
    gal_text_clear(&text);
}

/* The orders of the largest groups, and of the primitive maximal subgroups of the first one. */
static void check_known(int n, const char *top_orders, const char *maximal_orders)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_groups tops;
    gal_groups maximals;
    CHECK(gal_primitive_tops(&tops, n, &ctx), "degree %d", n);
    check_orders(&tops, top_orders);
    if (maximal_orders)
    {
        CHECK(gal_primitive_maximals(&maximals, tops.group, &ctx), "degree %d", n);
        check_orders(&maximals, maximal_orders);
        gal_groups_clear(&maximals);
    }
    gal_groups_clear(&tops);
}

/* No subgroup may be sieved away by its own order and cycle types. */
static void check_sieve(const gal_group *group, const gal_group *sub, uint64_t *state, gal_ctx *ctx)
{
    uint32_t shape[30];
    gal_pt g[sub->n];
    for (int i = 0; i < 30; i++)
    {
        gal_pt length[sub->n];
        gal_group_random(g, sub, state);
        shape[i] = gal_shape(length, gal_perm_cycle_type(length, g, sub->n));
    }
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, sub);
    gal_groups left;
    CHECK(gal_primitive_maximals_sieved(&left, group, &(gal_sieve){order, 30, shape}, ctx),
          "degree %d", sub->n);
    CHECK(left.count > 0, "degree %d", sub->n);
    gal_groups_clear(&left);
    fmpz_clear(order);
}

/* The chief series gives the same orders by another method, where it knows the simple factors. */
static void check_by_series(const gal_group *group, const gal_groups *maximals)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_groups all;
    if (group->n > 64 ||
        (gal_transitive_maximals(&all, group, &ctx) == GAL_ELIMIT && group->n > 47))
        return;
    CHECK(ctx.status == GAL_OK, "degree %d: %s", group->n, ctx.message);
    double difference = 0;
    for (int i = 0; i < all.count; i++)
        if (gal_is_primitive(&all.group[i].gens))
            difference += all.group[i].log_order;
    for (int i = 0; i < maximals->count; i++)
        difference -= maximals->group[i].log_order;
    CHECK(fabs(difference) < 1e-6, "degree %d, order 2^%.2f", group->n, group->log_order);
    gal_groups_clear(&all);
}

/* Walks down from a group: along every branch, or along one. */
static void walk(const gal_group *original, bool everywhere, uint64_t *state, gal_ctx *ctx)
{
    if (gal_group_is_solvable(original))
        return;
    int n = original->n;
    gal_group group;
    gal_random_conjugate(&group, original, NULL, state);
    gal_groups maximals;
    clock_t start = clock();
    CHECK(gal_primitive_maximals(&maximals, &group, ctx), "degree %d", n);
    if (everywhere)
        printf("degree %d, order 2^%.2f, %d classes: %.0f us\n", n, group.log_order, maximals.count,
               1e6 * (double)(clock() - start) / CLOCKS_PER_SEC);
    check_by_series(&group, &maximals);
    int chosen = gal_random_below(state, maximals.count);
    for (int i = 0; i < maximals.count; i++)
    {
        const gal_group *sub = maximals.group + i;
        CHECK(sub->log_order < group.log_order && gal_is_primitive(&sub->gens), "degree %d", n);
        for (int k = 0; k < sub->gens.count; k++)
            CHECK(gal_group_contains(&group, gal_perms_at(&sub->gens, k)), "degree %d", n);
        check_sieve(&group, sub, state, ctx);
        if (everywhere || i == chosen)
            walk(sub, everywhere, state, ctx);
    }
    gal_groups_clear(&maximals);
    gal_group_clear(&group);
}

int main(int argc, char **argv)
{
    check_known(4, "", NULL);
    check_known(5, "20", NULL);
    check_known(7, "168 42", "21");
    check_known(8, "1344 336", "168 168");
    check_known(11, "7920 110", "660");
    check_known(12, "95040 1320", "7920 660");
    check_known(23, "10200960 506", "253");
    check_known(24, "244823040 12144", "6072");
    check_known(34, "", NULL);
    check_known(263, "68906", NULL);

    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_groups tops;
    CHECK(!gal_primitive_tops(&tops, 307, &ctx), "PSL(3,17) has degree 307");
    uint32_t transposition = gal_shape((gal_pt[]){1, 1, 1, 1, 1, 2}, 6);
    CHECK(gal_primitive_tops_sieved(&tops, 7, &(gal_sieve){NULL, 1, &transposition}, &ctx) &&
              tops.count == 0,
          "a transposition");

    CHECK(gal_primitive_even_tops(&tops, 13, NULL, &ctx), "degree 13");
    check_orders(&tops, "5616 5616 78");
    gal_groups_clear(&tops);
    CHECK(gal_primitive_even_tops(&tops, 23, NULL, &ctx), "degree 23");
    check_orders(&tops, "10200960 10200960");
    gal_groups_clear(&tops);

    uint64_t state = 1;
    int last = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 70;
    for (int n = 2; n <= last; n++)
    {
        CHECK(gal_primitive_tops(&tops, n, &ctx), "degree %d", n);
        for (int i = 0; i < tops.count; i++)
            walk(tops.group + i, argc > 1, &state, &ctx);
        gal_groups_clear(&tops);
    }
    flint_cleanup();
    return 0;
}
