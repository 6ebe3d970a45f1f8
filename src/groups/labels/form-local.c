/* form-local.c: coordinates on the primitive group that acts within a block. */
#include <flint/ulong_extras.h>

#include "groups/labels/canonical-form.h"

/* Replaces term by term' term^p, for the least prime p for which that is smaller, and records the
   layer between the two. Returns false if term is perfect. */
static bool descend(gal_local *local, gal_group *term)
{
    int n = term->n;
    gal_group next;
    if (term->levels == 0)
        return false;
    gal_derived_subgroup(&next, term);
    fmpz_t index;
    fmpz_t order;
    fmpz_init(index);
    fmpz_init(order);
    gal_group_order(index, term);
    gal_group_order(order, &next);
    fmpz_divexact(index, index, order);
    ulong abelian = fmpz_get_ui(index);
    fmpz_clear(index);
    fmpz_clear(order);
    if (abelian == 1)
    {
        gal_group_clear(&next);
        return false;
    }

    ulong p = 2;
    while (abelian % p != 0)
        p++;
    gal_perms gens;
    gal_pt power[GAL_FORM_POINTS];
    gal_least_generators(&gens, term, NULL);
    for (int i = 0; i < gens.count; i++)
    {
        gal_perm_power(power, gal_perms_at(&gens, i), p, n);
        gal_group_add(&next, power);
    }
    gal_group_clear(term);
    gal_group_tail(term, &next, 0);
    for (int i = 0; i < gens.count; i++)
        if (gal_group_add(&next, gal_perms_at(&gens, i)))
            gal_perms_push(&local->basis, gal_perms_at(&gens, i));
    local->prime[local->layers++] = (int)p;
    local->start[local->layers] = local->basis.count;
    gal_perms_clear(&gens);
    gal_group_clear(&next);
    return true;
}

/* Lists the inverses of the products e_1^x_1 ... e_k^x_k, and their digits. */
static void list_products(gal_local *local)
{
    int n = local->basis.n;
    gal_perms *list = &local->inverses;
    gal_pt inverse[GAL_FORM_POINTS];
    gal_perm_identity(gal_perms_push(list, NULL), n);
    local->digits = flint_calloc(1, sizeof *local->digits);
    for (int layer = local->layers - 1; layer >= 0; layer--)
        for (int digit = local->start[layer + 1] - 1; digit >= local->start[layer]; digit--)
        {
            int old = list->count;
            int count = old * local->prime[layer];
            local->digits = flint_realloc(local->digits, (size_t)count * sizeof *local->digits);
            gal_perm_inverse(inverse, gal_perms_at(&local->basis, digit), n);
            for (int i = old; i < count; i++)
            {
                gal_pt *product = gal_perms_push(list, NULL);
                gal_perm_mul(product, gal_perms_at(list, i - old), inverse, n);
                memcpy(local->digits[i], local->digits[i - old], sizeof *local->digits);
                local->digits[i][digit]++;
            }
        }
}

static int base_images(const gal_local *local, const gal_pt *element)
{
    int key = 0;
    for (int x = 0; x < local->base; x++)
        key = key * local->basis.n + element[x];
    return key;
}

void gal_local_init(gal_local *local, const gal_group *group)
{
    int n = group->n;
    *local = (gal_local){.basis = gal_perms_empty(n), .inverses = gal_perms_empty(n), .base = n};
    gal_form_by_search(&local->form, group);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, group);
    gal_group_generate(&local->residual, &local->form.gens, NULL, order);
    fmpz_clear(order);
    int base = local->residual.level[local->residual.levels - 1]->position + 1;
    while (descend(local, &local->residual))
        ;
    list_products(local);
    if (local->residual.levels > 0)
        return;

    /* A solvable primitive group of degree below 16, or of prime degree, has base at most 3. */
    gal_pt element[GAL_FORM_POINTS];
    local->base = base;
    local->index = GAL_NEW(uint16_t, n_pow((ulong)n, (ulong)base));
    for (int i = 0; i < local->inverses.count; i++)
    {
        gal_perm_inverse(element, gal_perms_at(&local->inverses, i), n);
        local->index[base_images(local, element)] = (uint16_t)i;
    }
}

void gal_local_clear(gal_local *local)
{
    gal_form_clear(&local->form);
    gal_group_clear(&local->residual);
    gal_perms_clear(&local->basis);
    gal_perms_clear(&local->inverses);
    flint_free(local->digits);
    flint_free(local->index);
}

const uint8_t *gal_local_digits(const gal_local *local, const gal_perm *element)
{
    if (local->index != NULL)
        return local->digits[local->index[base_images(local, element)]];
    gal_pt rest[GAL_FORM_POINTS];
    int i = local->inverses.count - 1;
    for (; i > 0; i--)
    {
        gal_perm_mul(rest, element, gal_perms_at(&local->inverses, i), local->basis.n);
        if (gal_group_contains(&local->residual, rest))
            break;
    }
    return local->digits[i];
}
