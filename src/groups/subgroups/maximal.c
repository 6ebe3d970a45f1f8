/* maximal.c: the transitive maximal subgroups of a group, down a chief series.

   A maximal subgroup has one chief factor N/L with L inside it and N not. If that factor is
   abelian, the maximal subgroups are exactly its complements. */
#include <math.h>

#include "groups/subgroups/maximal.h"

typedef struct
{
    const gal_group *group;
    gal_groups *maximals;
    gal_ctx *ctx;
} collector;

/* The original points are the first of the tower. The order checks the construction. */
static void keep_transitive(void *user, const gal_perms *gens, double log_index)
{
    collector *c = user;
    gal_perms original = gal_perms_empty(c->group->n);
    for (int i = 0; i < gens->count; i++)
        gal_perms_push(&original, gal_perms_at(gens, i));
    gal_pt orbit[original.n + 1];
    if (gal_orbits(orbit, &original) == 1)
    {
        gal_group *maximal = gal_groups_push(c->maximals);
        gal_group_generate(maximal, &original, NULL, NULL);
        if (!gal_same_order(maximal->log_order + log_index, c->group->log_order))
            gal_fail(c->ctx, GAL_EINTERNAL, "a maximal subgroup has the wrong order");
    }
    gal_perms_clear(&original);
}

static void keep_complements(collector *c, const gal_complements *complements)
{
    gal_pt *class = GAL_NEW(gal_pt, complements->classes);
    do
    {
        gal_perms gens;
        gal_complement_generators(&gens, complements, class);
        keep_transitive(c, &gens, complements->dimension * log2(complements->p));
        gal_perms_clear(&gens);
    } while (gal_vector_next(class, complements->classes, complements->p) && !gal_stopped(c->ctx));
    flint_free(class);
}

static void abelian_maximals(collector *c, const gal_tower *tower, const gal_step *step)
{
    gal_series series;
    gal_step_series(&series, tower, step);
    for (int i = 0, below = 0; i < series.factors && !gal_stopped(c->ctx); below = series.end[i++])
    {
        gal_complements complements;
        if (gal_complements_init(&complements, tower, step, &series.basis, below,
                                 series.end[i] - below))
            keep_complements(c, &complements);
        gal_complements_clear(&complements);
    }
    gal_series_clear(&series);
}

gal_status gal_transitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx)
{
    *maximals = (gal_groups){0};
    collector c = {group, maximals, ctx};
    gal_group copy;
    gal_group_tail(&copy, group, 0);
    gal_tower tower;
    gal_tower_init(&tower, &copy, NULL);
    gal_tower_refine(&tower, 0, NULL);
    for (int i = 0; i < tower.steps && !gal_stopped(ctx); i++)
        if (tower.step[i]->kind == GAL_STEP_ABELIAN)
            abelian_maximals(&c, &tower, tower.step[i]);
        else
            gal_chief_factor_maximals(&tower, tower.step[i], keep_transitive, &c, ctx);
    gal_tower_clear(&tower);
    if (ctx->status != GAL_OK)
        gal_groups_clear(maximals);
    return ctx->status;
}
