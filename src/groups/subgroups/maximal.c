/* maximal.c: the maximal subgroups of a group that have its orbits, down a chief series.

   A maximal subgroup has one chief factor N/L with L inside it and N not. If that factor is
   abelian, the maximal subgroups are exactly its complements. */
#include <math.h>

#include "groups/subgroups/maximal.h"

typedef struct
{
    const gal_group *group;
    gal_groups *maximals;
    int orbits;
    bool basis; /* those of index 2 are only a basis, with any orbits */
    gal_ctx *ctx;
} collector;

/* The original points are the first of the tower. The order checks the construction. */
static void keep_maximal(void *user, const gal_perms *gens, double log_index)
{
    collector *c = user;
    gal_perms original = gal_perms_empty(c->group->n);
    for (int i = 0; i < gens->count; i++)
        gal_perms_push(&original, gal_perms_at(gens, i));
    gal_pt orbit[original.n + 1];
    if (gal_orbits(orbit, &original) == c->orbits || (c->basis && log_index == 1))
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
    bool all = !c->basis || complements->p > 2 || complements->dimension > 1;
    do
    {
        gal_perms gens;
        gal_complement_generators(&gens, complements, class);
        keep_maximal(c, &gens, complements->dimension * log2(complements->p));
        gal_perms_clear(&gens);
    } while (all && gal_vector_next(class, complements->classes, complements->p) &&
             !gal_stopped(c->ctx));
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

static gal_status collect(gal_groups *maximals, const gal_group *group, bool basis, gal_ctx *ctx)
{
    *maximals = (gal_groups){0};
    gal_pt orbit[group->n + 1];
    collector c = {group, maximals, gal_orbits(orbit, &group->gens), basis, ctx};
    gal_group copy;
    gal_group_tail(&copy, group, 0);
    gal_tower tower;
    gal_tower_init(&tower, &copy, NULL);
    for (int x = 0; x < group->n; x++)
        gal_tower_refine(&tower, x, NULL);
    for (int i = 0; i < tower.steps && !gal_stopped(ctx); i++)
        if (tower.step[i]->kind == GAL_STEP_ABELIAN)
            abelian_maximals(&c, &tower, tower.step[i]);
        else
            gal_chief_factor_maximals(&tower, tower.step[i], keep_maximal, &c, ctx);
    gal_tower_clear(&tower);
    if (ctx->status != GAL_OK)
        gal_groups_clear(maximals);
    return ctx->status;
}

gal_status gal_transitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx)
{
    return collect(maximals, group, false, ctx);
}

gal_status gal_maximals_to_exclude(gal_groups *maximals, const gal_group *group, gal_ctx *ctx)
{
    return collect(maximals, group, true, ctx);
}
