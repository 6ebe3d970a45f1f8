/* normal-closure.c: normal closures and the derived series. */
#include "groups/perm/perm.h"

#define LOG_DIXON 1.5284 /* log2(24) / 3, rounded up */

void gal_normal_closure(gal_group *closure, const gal_perms *gens, const gal_perms *elements,
                        const gal_pt *sequence)
{
    int n = gens->n;
    gal_group_init(closure, n, sequence);
    gal_perms added = gal_perms_empty(n);
    for (int i = 0; i < elements->count; i++)
        if (gal_group_add(closure, gal_perms_at(elements, i)))
            gal_perms_push(&added, gal_perms_at(elements, i));
    gal_pt conjugate[n + 1];
    for (int next = 0; next < added.count; next++)
        for (int i = 0; i < gens->count; i++)
        {
            gal_perm_conjugate(conjugate, gal_perms_at(&added, next), gal_perms_at(gens, i), n);
            if (gal_group_add(closure, conjugate))
                gal_perms_push(&added, conjugate);
        }
    gal_perms_clear(&added);
}

void gal_derived_subgroup(gal_group *derived, const gal_group *group)
{
    int n = group->n;
    gal_perms gens = gal_perms_empty(n);
    for (int i = 0; i < group->gens.count; i++)
        if (group->origin[i] < 0)
            gal_perms_push(&gens, gal_perms_at(&group->gens, i));
    gal_perms commutators = gal_perms_empty(n);
    for (int i = 0; i < gens.count; i++)
        for (int j = 0; j < i; j++)
        {
            const gal_pt *a = gal_perms_at(&gens, i);
            const gal_pt *b = gal_perms_at(&gens, j);
            gal_pt *commutator = gal_perms_push(&commutators, NULL);
            for (int x = 0; x < n; x++)
                commutator[a[b[x]]] = b[a[x]];
        }
    gal_normal_closure(derived, &gens, &commutators, group->sequence);
    gal_perms_clear(&commutators);
    gal_perms_clear(&gens);
}

void gal_perfect_residual(gal_group *residual, const gal_group *group)
{
    gal_derived_subgroup(residual, group);
    for (double above = group->log_order; residual->log_order < above - 0.5;)
    {
        gal_group next;
        gal_derived_subgroup(&next, residual);
        above = residual->log_order;
        gal_group_clear(residual);
        *residual = next;
    }
}

/* Whether the order has at most two prime factors or is not divisible by 4. Such a group is
   solvable, by the theorems of Burnside and of Feit and Thompson. */
static bool order_forces_solvable(const gal_group *group)
{
    int primes[3];
    int count = 0;
    int twos = 0;
    for (int i = 0; i < group->levels; i++)
        for (int rest = group->level[i]->length, q = 2; rest > 1; q++)
            for (; rest % q == 0; rest /= q)
            {
                twos += q == 2;
                int j = 0;
                while (j < count && primes[j] != q)
                    j++;
                if (j == count && count < 3)
                    primes[count++] = q;
            }
    return count < 3 || twos < 2;
}

/* A solvable group of degree n has an order of at most 24^((n - 1) / 3) (Dixon). */
bool gal_group_is_solvable(const gal_group *group)
{
    if (group->log_order > LOG_DIXON * (group->n - 1) + 1)
        return false;
    if (order_forces_solvable(group))
        return true;
    gal_group derived;
    gal_derived_subgroup(&derived, group);
    bool solvable = derived.log_order < group->log_order - 0.5 && gal_group_is_solvable(&derived);
    gal_group_clear(&derived);
    return solvable;
}
