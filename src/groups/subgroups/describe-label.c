/* describe-label.c: what is known about a label. */
#include "groups/subgroups/subgroups.h"

static void insert_label(gal_description *description, int number)
{
    int i = description->maximals++;
    for (; i > 0 && description->maximal[i - 1] > number; i--)
        description->maximal[i] = description->maximal[i - 1];
    description->maximal[i] = number;
}

gal_status gal_describe(gal_description *description, gal_library *library, int n, int number,
                        gal_ctx *ctx)
{
    *description = (gal_description){0};
    if (gal_library_read(&description->entry, library, n, number, ctx) != GAL_OK)
        return ctx->status;
    gal_group group;
    gal_group_generate(&group, &description->entry.gens, NULL, description->entry.order);
    gal_name(&description->name, &group, number);
    description->solvable = gal_group_is_solvable(&group);
    gal_groups maximals;
    gal_transitive_maximals(&maximals, &group, ctx);
    description->maximal = GAL_NEW(int, maximals.count);
    for (int i = 0, label = 0; i < maximals.count && !gal_stopped(ctx); i++)
        if (gal_label(&label, maximals.group + i, ctx) == GAL_OK)
            insert_label(description, label);
    gal_groups_clear(&maximals);
    gal_group_clear(&group);
    if (ctx->status != GAL_OK)
        gal_description_clear(description);
    return ctx->status;
}

void gal_description_clear(gal_description *description)
{
    gal_library_entry_clear(&description->entry);
    gal_text_clear(&description->name);
    flint_free(description->maximal);
}
