/* cosets.c: right cosets, by their least members. */
#include "groups/perm/perm.h"

void gal_coset_canonical(gal_perm *element, const gal_group *subgroup)
{
    int n = subgroup->n;
    gal_pt product[n + 1];
    for (int i = 0; i < subgroup->levels; i++)
    {
        const gal_level *level = subgroup->level[i];
        int best = 0;
        for (int j = 1; j < level->length; j++)
            if (element[level->orbit[j]] < element[level->orbit[best]])
                best = j;
        if (best == 0)
            continue;
        gal_perm_mul(product, gal_perms_at(&level->forward, best), element, n);
        gal_perm_set(element, product, n);
    }
}

bool gal_add_cosets(gal_unique_perms *cosets, const gal_perm *element, const gal_perms *gens,
                    const gal_group *subgroup, int limit)
{
    int n = subgroup->n;
    int next = cosets->rows.count;
    gal_pt coset[n + 1];
    gal_perm_set(coset, element, n);
    gal_coset_canonical(coset, subgroup);
    gal_unique_perms_add(cosets, coset);
    for (; next < cosets->rows.count; next++)
        for (int i = 0; i < gens->count; i++)
        {
            gal_perm_mul(coset, gal_perms_at(&cosets->rows, next), gal_perms_at(gens, i), n);
            gal_coset_canonical(coset, subgroup);
            if (gal_unique_perms_add(cosets, coset) >= limit)
                return false;
        }
    return true;
}

bool gal_cosets(gal_unique_perms *cosets, const gal_perms *gens, const gal_group *subgroup,
                int limit)
{
    gal_pt identity[subgroup->n + 1];
    gal_perm_identity(identity, subgroup->n);
    *cosets = gal_unique_perms_empty(subgroup->n);
    return gal_add_cosets(cosets, identity, gens, subgroup, limit);
}

int gal_coset_image(const gal_unique_perms *cosets, const gal_group *subgroup, int i,
                    const gal_perm *element)
{
    gal_pt product[subgroup->n + 1];
    gal_perm_mul(product, gal_perms_at(&cosets->rows, i), element, subgroup->n);
    gal_coset_canonical(product, subgroup);
    return gal_unique_perms_find(cosets, product);
}

void gal_coset_action(int *image, const gal_unique_perms *cosets, const gal_group *subgroup,
                      const gal_perm *element)
{
    for (int i = 0; i < cosets->rows.count; i++)
        image[i] = gal_coset_image(cosets, subgroup, i, element);
}
