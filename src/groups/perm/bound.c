/* bound.c: the record of the smallest group known to contain the one sought. It holds no pointer,
   and a note is written beside the last before it takes its place. So another process can read it
   after its writer was ended at any moment. */
#include "groups/perm/perm.h"

void gal_bound_reset(gal_bound *bound)
{
    atomic_store(&bound->notes, 0);
    bound->degree = 0;
}

static const gal_bound_note *last_note(const gal_bound *bound)
{
    int notes = atomic_load(&bound->notes);
    return notes > 0 ? bound->note + notes % 2 : NULL;
}

/* Copies the first n points of each row. Returns NULL if they do not fit. */
static gal_bound_note *next_note(gal_bound *bound, const gal_row_list *rows, int n)
{
    if ((size_t)rows->count * (size_t)n > GAL_BOUND_POINTS)
        return NULL;
    gal_bound_note *note = bound->note + (atomic_load(&bound->notes) + 1) % 2;
    note->n = n;
    note->count = rows->count;
    for (int i = 0; i < rows->count; i++)
        gal_perm_set(note->rows + (ptrdiff_t)i * n, gal_row_list_at(rows, i), n);
    return note;
}

void gal_bound_by_systems(gal_bound *bound, const gal_partitions *systems)
{
    if (!bound || systems->n != bound->degree)
        return;
    const gal_bound_note *last = last_note(bound);
    if (last && (last->limbs > 0 || last->count >= systems->count))
        return;
    gal_bound_note *note = next_note(bound, &systems->storage, systems->n);
    if (!note)
        return;
    note->limbs = 0;
    atomic_fetch_add(&bound->notes, 1);
}

void gal_bound_by_group(gal_bound *bound, const gal_perms *gens, int n, const fmpz_t order)
{
    if (!bound || fmpz_size(order) > GAL_BOUND_LIMBS)
        return;
    int limbs = (int)fmpz_size(order);
    mp_limb_t digits[limbs];
    fmpz_get_ui_array(digits, limbs, order);
    const gal_bound_note *last = last_note(bound);
    if (last && last->limbs > 0 &&
        (last->limbs == limbs ? mpn_cmp(last->order, digits, limbs) <= 0 : last->limbs < limbs))
        return;
    gal_bound_note *note = next_note(bound, &gens->storage, n);
    if (!note)
        return;
    mpn_copyi(note->order, digits, note->limbs = limbs);
    atomic_fetch_add(&bound->notes, 1);
}

bool gal_bound_read(gal_perms *gens, fmpz_t order, const gal_bound *bound)
{
    const gal_bound_note *note = bound ? last_note(bound) : NULL;
    if (!note)
        return false;
    gal_row_list rows = {note->n, note->count, note->count, (gal_pt *)note->rows};
    if (note->limbs == 0)
        gal_wreath_intersection(gens, order, &(gal_partitions){.storage = rows});
    else
    {
        *gens = gal_perms_copy(&(gal_perms){.storage = rows});
        fmpz_set_ui_array(order, note->order, note->limbs);
    }
    return true;
}
