/* stabiliser.c: the cosets and the stabiliser of an invariant.

   Images with different hashes differ, so their number is at most the index of the stabiliser. If a
   subgroup of that index fixes the invariant by construction, it is the stabiliser. */
#include <math.h>

#include "invariants/invariants.h"

typedef struct
{
    const gal_circuit *invariant;
    const gal_group *wide;
    gal_perms cosets;
    gal_rowset hashes; /* by coset */
    gal_ctx *ctx;
} images;

static void add_image(images *list, const gal_pt *g)
{
    uint64_t hash = gal_circuit_hash(list->invariant, g, list->wide->n);
    if (gal_hash_add(&list->hashes, hash) == list->cosets.count)
        gal_perms_push(&list->cosets, g);
}

static void list_images(images *list, int limit)
{
    int n = list->wide->n;
    gal_perms gens;
    gal_group_few_generators(&gens, list->wide);
    gal_pt g[n + 1];
    gal_perm_identity(g, n);
    add_image(list, g);
    for (int next = 0; next < list->cosets.count && !gal_stopped(list->ctx); next++)
    {
        for (int i = 0; i < gens.count; i++)
        {
            gal_perm_mul(g, gal_perms_at(&list->cosets, next), gal_perms_at(&gens, i), n);
            add_image(list, g);
        }
        if (list->cosets.count > limit)
            gal_fail(list->ctx, GAL_ELIMIT, "this needs an invariant with more than %d images",
                     limit);
    }
    gal_perms_clear(&gens);
}

/* Grows the trivial group to the order that the images predict. Returns false when an element shows
   that they are not all, or if the context stops the work. */
static bool grow_stabiliser(gal_group *stabiliser, const images *list,
                            const gal_unique_multisets *multisets)
{
    int n = list->wide->n;
    gal_pt g[n + 1];
    gal_pt inverse[n + 1];
    double log_order = list->wide->log_order - log2(list->cosets.count);
    uint64_t state = 0;
    for (bool whole = log_order < 1e-6; !whole;)
    {
        gal_group_random(g, list->wide, &state);
        int i = gal_hash_find(&list->hashes, gal_circuit_hash(list->invariant, g, n));
        if (i < 0 || gal_stopped(list->ctx))
            return false;
        gal_perm_inverse(inverse, gal_perms_at(&list->cosets, i), n);
        gal_perm_mul(g, g, inverse, n);
        if (multisets && gal_moves_tuples(&GAL_ONE_ROW(gal_perms, g, n), multisets))
            return false;
        whole = gal_group_reach(stabiliser, g, log_order);
    }
    return true;
}

bool gal_link_descend(gal_link *link, gal_group *group, const gal_group *wide,
                      const gal_fixture *fixture, int limit, gal_ctx *ctx)
{
    images list = {&link->invariant, wide, gal_perms_empty(wide->n), gal_rowset_empty(4), ctx};
    list_images(&list, limit);
    gal_group stabiliser;
    gal_group_init(&stabiliser, group->n, NULL);
    bool exact = ctx->status == GAL_OK &&
                 (fixture->multisets || list.cosets.count == fixture->index) &&
                 grow_stabiliser(&stabiliser, &list, fixture->multisets);
    for (int i = 0; exact && i < list.cosets.count; i++)
        gal_perms_push(&link->cosets, gal_perms_at(&list.cosets, i));
    gal_group_clear(exact ? group : &stabiliser);
    if (exact)
        *group = stabiliser;
    gal_rowset_clear(&list.hashes);
    gal_perms_clear(&list.cosets);
    return exact;
}
