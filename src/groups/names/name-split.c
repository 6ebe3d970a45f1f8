/* name-split.c: whether an extension is known to split, which a name shows by a colon. */
#include "groups/names/name-parts.h"

/* Complements are searched for only in transitive groups up to this degree, whose names are in the
   table, and only to normal subgroups of at most this order. */
enum
{
    SEARCH_DEGREE = 15,
    SEARCH_ORDER = 256
};

/* A normal subgroup of coprime order and index has a complement (Schur and Zassenhaus). */
static bool is_hall(const gal_group *normal, const gal_group *group)
{
    fmpz_t order;
    fmpz_t index;
    fmpz_init(order);
    fmpz_init(index);
    gal_group_order(order, normal);
    gal_group_order(index, group);
    fmpz_divexact(index, index, order);
    fmpz_gcd(index, index, order);
    bool coprime = fmpz_is_one(index);
    fmpz_clear(order);
    fmpz_clear(index);
    return coprime;
}

/* Whether part, a complement to the normal subgroup in `above`, extends to one in the group. A
   complement has an element in each coset of the normal subgroup, whose elements are listed. */
static bool extends(const gal_group *part, const gal_group *above, const gal_group *group,
                    const gal_perms *normal)
{
    if (gal_same_order(above->log_order, group->log_order))
        return true;
    const gal_pt *outside = group->gens.data;
    while (gal_group_contains(above, outside))
        outside += group->n;
    gal_group wider;
    gal_group_tail(&wider, above, 0);
    gal_group_add(&wider, outside);
    double log_order = part->log_order + wider.log_order - above->log_order;
    bool found = false;
    for (int i = 0; i < normal->count && !found; i++)
    {
        gal_group larger;
        gal_pt element[SEARCH_DEGREE];
        gal_perm_mul(element, outside, gal_perms_at(normal, i), group->n);
        gal_group_tail(&larger, part, 0);
        gal_group_add(&larger, element);
        found =
            gal_same_order(larger.log_order, log_order) && extends(&larger, &wider, group, normal);
        gal_group_clear(&larger);
    }
    gal_group_clear(&wider);
    return found;
}

bool gal_known_to_split(const gal_group *normal, const gal_group *group)
{
    int n = group->n;
    /* A point stabiliser complements a regular subgroup. */
    if ((normal->levels == 1 && normal->level[0]->length == n) || is_hall(normal, group))
        return true;
    if (n > SEARCH_DEGREE || group->level[0]->length < n)
        return false;
    gal_group trivial;
    gal_unique_perms elements;
    gal_group_init(&trivial, n, NULL);
    bool found = gal_cosets(&elements, &normal->gens, &trivial, SEARCH_ORDER) &&
                 extends(&trivial, normal, group, &elements.rows);
    gal_unique_perms_clear(&elements);
    gal_group_clear(&trivial);
    return found;
}
