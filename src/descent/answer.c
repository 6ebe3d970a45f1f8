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
static void describe(gal_answer *answer, const gal_group *group, gal_ctx *ctx)
{
    gal_pt orbit[group->n + 1];
    gal_ctx lookup;
    gal_ctx_init(&lookup);
    answer->degree = group->n;
    gal_group_few_generators(&answer->gens, group);
    gal_group_order(answer->order, group);
    answer->transitive = gal_orbits(orbit, &answer->gens) == 1;
    answer->primitive = gal_is_primitive(&answer->gens);
    answer->even = gal_group_is_even(group);
    gal_label(&answer->label, group, &lookup);
    gal_name(&answer->name, group, answer->label);
    if (answer->normal.count > 1)
        describe_factors(answer, group, &lookup);
    if (lookup.status != GAL_OK)
        gal_fail(ctx, lookup.status, "%s", lookup.message);
}

void gal_answer_describe(gal_answer *answer, const gal_group *group, gal_ctx *ctx)
{
    describe(answer, group, ctx);
    answer->solvable = gal_group_is_solvable(group);
}

/* The steps of the tower show the composition factors above its kernel. */
static bool is_solvable(const gal_descent *descent, const gal_group *group)
{
    const gal_tower *tower = &descent->tower;
    for (int i = 0; i < tower->steps; i++)
        if (tower->step[i]->kind != GAL_STEP_ABELIAN)
            return descent->normal && gal_group_is_solvable(group);
    gal_group kernel;
    gal_group_tail(&kernel, &tower->group, tower->placed);
    bool solvable = gal_group_is_solvable(&kernel);
    gal_group_clear(&kernel);
    return solvable;
}

void gal_descent_describe(gal_answer *answer, const gal_descent *descent)
{
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &descent->tower.group);
    gal_group group;
    gal_descent_on_roots(&group, descent, &descent->tower.gens, order);
    fmpz_clear(order);
    describe(answer, &group, descent->ctx);
    answer->solvable = is_solvable(descent, &group);
    gal_group_clear(&group);
    answer->proved = descent->open.length == 0 && descent->ctx->status == GAL_OK;
    gal_text_append(&answer->open, descent->open.data, descent->open.length);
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
