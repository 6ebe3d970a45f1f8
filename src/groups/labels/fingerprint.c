/* fingerprint.c: invariants of a transitive group under conjugation, from cheap to complete. */
#include "groups/labels/canonical-form.h"
#include "groups/labels/label-table.h"

/* Cycle types are counted in groups of order up to 2 to these powers, which are close to no
   integer: first in the small groups, and later in those for which it is cheaper than a search. */
#define SMALL_LOG_ORDER 7.6
#define MEDIUM_LOG_ORDER 15.5

/* The order, the parity, and the lengths of a point stabiliser's orbits. */
static uint64_t outline(const gal_group *group)
{
    int n = group->n;
    gal_pt orbit[GAL_FORM_POINTS];
    gal_perms stabiliser = gal_perms_empty(n);
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] > 0)
            gal_perms_push(&stabiliser, gal_perms_at(&group->gens, i));
    int orbits = gal_orbits(orbit, &stabiliser);
    gal_perms_clear(&stabiliser);
    uint64_t length[GAL_FORM_POINTS] = {0};
    for (int x = 0; x < n; x++)
        length[orbit[x]]++;
    uint64_t hash = gal_group_is_even(group);
    for (int i = 0; i < orbits; i++)
        hash += gal_mix(length[i]);

    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, group);
    hash = gal_hash_fmpz(hash, order);
    fmpz_clear(order);
    return hash;
}

static uint64_t cycle_type_hash(const gal_pt *element, int n)
{
    uint64_t hash = 0;
    for (uint64_t rest = (UINT64_C(1) << n) - 1; rest != 0;)
    {
        uint64_t length = 0;
        for (int x = __builtin_ctzll(rest); rest >> x & 1; x = element[x], length++)
            rest ^= UINT64_C(1) << x;
        hash += gal_mix(length);
    }
    return gal_mix(hash);
}

/* The sum of the hashes of the cycle types in the coset of element by a level's group. */
static uint64_t census(const gal_group *group, int from, const gal_pt *element)
{
    if (from == group->levels)
        return cycle_type_hash(element, group->n);
    const gal_level *level = group->level[from];
    gal_pt product[GAL_FORM_POINTS];
    uint64_t sum = census(group, from + 1, element);
    for (int i = 1; i < level->length; i++)
    {
        gal_perm_mul(product, element, gal_perms_at(&level->inverse, i), group->n);
        sum += census(group, from + 1, product);
    }
    return sum;
}

uint64_t gal_fingerprint(uint64_t previous, const gal_group *group, int level)
{
    uint64_t value = 0;
    gal_pt identity[GAL_FORM_POINTS];
    gal_perm_identity(identity, group->n);
    if (level == 0)
        value = outline(group);
    else if (level == 2 || level == 4)
        value = gal_form_hash(group, level == 4);
    else if (group->log_order < (level == 1 ? SMALL_LOG_ORDER : MEDIUM_LOG_ORDER))
        value = census(group, 0, identity);
    return gal_hash(previous, value);
}
