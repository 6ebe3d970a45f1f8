/* answer.c: what is reported about a group. */
#include "descent/driver.h"

void gal_answer_init(gal_answer *answer)
{
    *answer = (gal_answer){0};
}

void gal_answer_clear(gal_answer *answer)
{
    for (int i = 0; answer->factor && i < answer->normal.count; i++)
        gal_text_clear(&answer->factor[i].name);
    flint_free(answer->factor);
    gal_normal_clear(&answer->normal);
    gal_perms_clear(&answer->gens);
    gal_text_clear(&answer->name);
    gal_text_clear(&answer->open);
    fmpz_clear(answer->order);
    fmpz_clear(answer->wreath_order);
}

static void describe_factors(gal_answer *answer, const gal_group *group, gal_ctx *ctx)
{
    int n = group->n;
    gal_pt sequence[n + 1];
    answer->factor = GAL_NEW(gal_factor_answer, answer->normal.count);
    for (int i = 0, first = 0; i < answer->normal.count; first += answer->factor[i++].degree)
    {
        gal_factor_answer *factor = answer->factor + i;
        factor->degree = (int)fmpz_poly_degree(answer->normal.factor + i);
        for (int x = 0; x < n; x++)
            sequence[x] = (gal_pt)((first + x) % n);
        gal_group rebased;
        gal_group image;
        gal_group_rebase(&rebased, group, sequence);
        gal_group_prefix(&image, &rebased, factor->degree);
        gal_label(&factor->label, &image, ctx);
        gal_name(&factor->name, &image, factor->label);
        gal_group_clear(&image);
        gal_group_clear(&rebased);
    }
}

/* Labels are looked up in a context of their own, so that a group is described after a time-out. */
void gal_answer_describe(gal_answer *answer, const gal_group *group, gal_ctx *ctx)
{
    gal_pt orbit[group->n + 1];
    gal_ctx lookup;
    gal_ctx_init(&lookup);
    answer->degree = group->n;
    gal_group_few_generators(&answer->gens, group);
    gal_group_order(answer->order, group);
    answer->transitive = gal_orbits(orbit, &answer->gens) == 1;
    answer->primitive = gal_is_primitive(&answer->gens);
    answer->solvable = gal_group_is_solvable(group);
    answer->even = gal_group_is_even(group);
    gal_label(&answer->label, group, &lookup);
    gal_name(&answer->name, group, answer->label);
    if (answer->normal.count > 1)
        describe_factors(answer, group, &lookup);
    if (lookup.status != GAL_OK)
        gal_fail(ctx, lookup.status, "%s", lookup.message);
}

void gal_answer_giant(gal_answer *answer, int n, bool even)
{
    bool alternating = even && n > 2;
    answer->degree = n;
    gal_giant_generators(&answer->gens, n, alternating);
    fmpz_fac_ui(answer->order, (ulong)n);
    fmpz_set(answer->wreath_order, answer->order);
    fmpz_fdiv_q_2exp(answer->order, answer->order, alternating);
    answer->label = gal_giant_label(n, alternating);
    gal_giant_name(&answer->name, n, alternating);
    answer->transitive = answer->primitive = answer->proved = true;
    answer->solvable = n < 5;
    answer->even = even;
}
