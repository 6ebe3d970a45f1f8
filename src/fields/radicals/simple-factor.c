/* simple-factor.c: a composition factor that keeps a group from being solvable. */
#include "fields/radicals/radicals.h"
#include "groups/names/names.h"

/* Replaces a group that is not trivial by a primitive quotient that is not trivial. */
static void primitive_quotient(gal_group *group)
{
    int n = group->n, count = 0;
    gal_partition orbit[n];
    gal_pt place[n];
    gal_orbits(orbit, &group->gens);
    int moved = orbit[group->level[0]->point];
    for (int x = 0; x < n; x++)
        place[x] = orbit[x] == moved ? (gal_pt)count++ : 0;
    gal_perms gens = gal_perms_empty(count);
    for (int g = 0; g < group->gens.count; g++)
    {
        gal_perm *row = gal_perms_push(&gens, NULL);
        for (int x = 0; x < n; x++)
            if (orbit[x] == moved)
                row[place[x]] = place[gal_perms_at(&group->gens, g)[x]];
    }
    for (int x = 1; x < gens.n; x++)
        if (gal_block_closure(orbit, &gens, NULL, 0, x) > 1)
        {
            gal_perms images;
            gal_block_action(&images, &gens, orbit);
            gal_perms_clear(&gens);
            gens = images;
            x = 0;
        }
    gal_group_clear(group);
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

/* A perfect primitive group is affine, or below GAL_SOCLE_DEGREE its own socle: a simple group T,
   or T x T on |T| points. Unless it is simple, its stabiliser is a perfect quotient. */
static bool is_simple(const gal_group *group)
{
    gal_group translations;
    if (gal_translations(&translations, group))
    {
        gal_group_clear(&translations);
        return false;
    }
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, group);
    bool simple = !fmpz_equal_si(order, (slong)group->n * group->n);
    fmpz_clear(order);
    return simple;
}

gal_status gal_simple_factor(gal_text *name, fmpz_t order, const gal_answer *answer, gal_ctx *ctx)
{
    fmpz_fac_ui(order, (ulong)answer->degree);
    fmpz_divexact_ui(order, order, 2);
    if (fmpz_cmp(answer->order, order) >= 0)
    {
        gal_giant_name(name, answer->degree, true);
        return ctx->status;
    }
    if (answer->degree >= GAL_SOCLE_DEGREE)
        return gal_fail(ctx, GAL_ELIMIT, "simple factors are found below degree %d",
                        GAL_SOCLE_DEGREE);
    gal_group group, part;
    gal_group_generate(&part, &answer->gens, NULL, answer->order);
    gal_perfect_residual(&group, &part);
    gal_group_clear(&part);
    for (primitive_quotient(&group); !is_simple(&group); primitive_quotient(&group))
    {
        gal_group_tail(&part, &group, 1);
        gal_group_clear(&group);
        group = part;
    }
    int label = 0;
    if (gal_label(&label, &group, ctx) == GAL_OK)
        gal_name(name, &group, label);
    gal_group_order(order, &group);
    gal_group_clear(&group);
    return ctx->status;
}
