/* primitive-invariants.c: the multisets that single out a primitive subgroup X of the group A on a
   block. Finding them is the dearest group theory of a descent, so a batch keeps them. */
#include "descent/driver.h"

/* Up to this degree, the monomials of an invariant have the rarest shape that separates. */
#define RARE_SHAPES_UP_TO 14

/* The generators of both groups, with a row between them that tells what is sought. */
static gal_row_list key_of(const gal_group *subgroup, const gal_perms *ambient, int kind)
{
    gal_row_list key = gal_row_list_empty(ambient->n);
    gal_row_list_append(&key, &subgroup->gens.storage);
    gal_pt *row = gal_row_list_push(&key, NULL);
    for (int x = 0; x < key.n; x++)
        row[x] = (gal_pt)kind;
    gal_row_list_append(&key, &ambient->storage);
    return key;
}

static void take_rows(gal_multisets *rows, gal_unique_multisets *set)
{
    *rows = set->rows;
    set->rows = gal_multisets_empty(rows->n);
    gal_unique_multisets_clear(set);
}

void gal_structure_monomials(gal_multisets *monomials, const gal_group *subgroup,
                             const gal_perms *ambient, gal_ctx *ctx)
{
    gal_row_list key = key_of(subgroup, ambient, 0);
    if (!gal_memo_find(monomials, &(int){0}, ctx->memo, &key))
    {
        gal_unique_multisets orbit;
        gal_separating_orbit(&orbit, subgroup, ambient, ctx);
        take_rows(monomials, &orbit);
        if (ctx->status == GAL_OK)
            gal_memo_keep(ctx->memo, &key, monomials, 0);
    }
    gal_row_list_clear(&key);
}

static int find_sums(gal_unique_multisets *sums, const gal_group *subgroup,
                     const gal_perms *ambient, bool giant, const gal_multisets *monomials,
                     gal_proof_mode mode)
{
    double limit = mode == GAL_PROOF_ALWAYS ? 3e5 : mode == GAL_PROOF_DEFAULT ? 5e3 : 3e2;
    if (ambient->n <= RARE_SHAPES_UP_TO)
    {
        *sums = gal_unique_multisets_empty(monomials->n);
        for (int i = 0; i < monomials->count; i++)
            gal_unique_multisets_add(sums, gal_multisets_at(monomials, i));
    }
    else if (!gal_separating_shape(sums, subgroup, ambient, giant ? limit : 30 * limit))
        return 0;
    int terms = sums->rows.count;
    gal_unique_multisets all = gal_unique_multisets_empty(sums->rows.n);
    if (!gal_tuple_orbit(&all, ambient, sums->rows.data, (int)limit))
        terms = 0;
    for (int i = 0; terms > 0 && i < all.rows.count; i++)
        gal_unique_multisets_add(sums, gal_multisets_at(&all.rows, i));
    gal_unique_multisets_clear(&all);
    return terms;
}

int gal_structure_sums(gal_multisets *sums, const gal_group *subgroup, const gal_perms *ambient,
                       bool giant, const gal_multisets *monomials, gal_ctx *ctx)
{
    gal_row_list key = key_of(subgroup, ambient, 1 + (int)ctx->proof);
    int terms = 0;
    if (!gal_memo_find(sums, &terms, ctx->memo, &key))
    {
        gal_unique_multisets found;
        terms = find_sums(&found, subgroup, ambient, giant, monomials, ctx->proof);
        take_rows(sums, &found);
        gal_memo_keep(ctx->memo, &key, sums, terms);
    }
    gal_row_list_clear(&key);
    return terms;
}
