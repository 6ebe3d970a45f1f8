/* permutation.c: single permutations, and lists and sets of them. */
#include "groups/perm/perm.h"

bool gal_perm_is_identity(const gal_pt *a, int n)
{
    for (int x = 0; x < n; x++)
        if (a[x] != x)
            return false;
    return true;
}

int gal_perm_cycle_type(gal_pt *length, const gal_pt *a, int n)
{
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    int cycles = 0;
    for (int x = 0; x < n; x++)
    {
        int size = 0;
        for (int y = x; !seen[y]; y = a[y], size++)
            seen[y] = true;
        if (size == 0)
            continue;
        int place = cycles++;
        for (; place > 0 && length[place - 1] > size; place--)
            length[place] = length[place - 1];
        length[place] = (gal_pt)size;
    }
    return cycles;
}

bool gal_perm_is_even(const gal_pt *a, int n)
{
    gal_pt length[n + 1];
    return (n - gal_perm_cycle_type(length, a, n)) % 2 == 0;
}

void gal_perm_power(gal_pt *out, const gal_pt *a, ulong exponent, int n)
{
    gal_pt cycle[n + 1];
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    for (int x = 0; x < n; x++)
    {
        ulong size = 0;
        for (int y = x; !seen[y]; y = a[y])
        {
            seen[y] = true;
            cycle[size++] = (gal_pt)y;
        }
        for (ulong i = 0, j = size ? exponent % size : 0; i < size; i++)
        {
            out[cycle[i]] = cycle[j];
            j = j + 1 == size ? 0 : j + 1;
        }
    }
}

void gal_perm_random(gal_pt *out, int n, uint64_t *state)
{
    for (int x = 0; x < n; x++)
    {
        int y = gal_random_below(state, x + 1);
        out[x] = (gal_pt)x;
        out[x] = out[y];
        out[y] = (gal_pt)x;
    }
}

void gal_perm_print(gal_text *text, const gal_pt *a, int n)
{
    if (gal_perm_is_identity(a, n))
        gal_text_append(text, "()", 2);
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    for (int x = 0; x < n; x++)
    {
        if (seen[x] || a[x] == x)
            continue;
        for (int y = x; !seen[y]; y = a[y])
        {
            seen[y] = true;
            gal_text_printf(text, "%c%d", y == x ? '(' : ',', y + 1);
        }
        gal_text_append(text, ")", 1);
    }
}

gal_pt *gal_perms_push(gal_perms *list, const gal_pt *row)
{
    gal_pt *old = NULL; /* row may lie in the list, so the old rows are freed last */
    if (list->count == list->capacity)
    {
        old = list->data;
        list->capacity = 2 * list->capacity + 4;
        list->data = GAL_RESIZE(gal_pt, NULL, (size_t)list->capacity * (size_t)list->n);
        if (old)
            memcpy(list->data, old, (size_t)list->count * (size_t)list->n * sizeof *old);
    }
    gal_pt *last = gal_perms_at(list, list->count++);
    if (row)
        gal_perm_set(last, row, list->n);
    if (old)
        flint_free(old);
    return last;
}

static void push_cycle(gal_perms *gens, int first, int end)
{
    if (end - first < 2)
        return;
    gal_pt *g = gal_perms_push(gens, NULL);
    gal_perm_identity(g, gens->n);
    for (int x = first; x < end; x++)
        g[x] = (gal_pt)(x + 1 < end ? x + 1 : first);
}

void gal_giant_generators(gal_perms *gens, int n, bool alternating)
{
    *gens = gal_perms_empty(n);
    push_cycle(gens, alternating && n % 2 == 0, n);
    if (n > 2 + alternating)
        push_cycle(gens, 0, 2 + alternating);
}

void gal_perms_append(gal_perms *list, const gal_perms *more)
{
    for (int i = 0; i < more->count; i++)
        gal_perms_push(list, gal_perms_at(more, i));
}

void gal_perms_clear(gal_perms *list)
{
    if (list->data)
        flint_free(list->data);
    *list = gal_perms_empty(list->n);
}

/* The slot that holds row, or the empty one where it belongs. Slots hold an index plus one. */
static int *slot_of(const gal_rowset *set, const gal_pt *row)
{
    int n = set->rows.n;
    uint64_t hash = 0;
    int x = 0;
    for (; x + 4 <= n; x += 4)
    {
        uint64_t word;
        memcpy(&word, row + x, sizeof word);
        hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32;
    }
    for (; x < n; x++)
        hash = hash * 65599 + row[x];
    size_t mask = (size_t)set->slots - 1;
    size_t i = gal_mix(hash) & mask;
    for (; set->slot[i]; i = (i + 1) & mask)
    {
        const gal_pt *other = gal_perms_at(&set->rows, set->slot[i] - 1);
        for (x = 0; x < n && x < 4 && other[x] == row[x];)
            x++;
        if (x == n || (x == 4 && memcmp(other, row, (size_t)n * sizeof *row) == 0))
            break;
    }
    return set->slot + i;
}

int gal_rowset_add(gal_rowset *set, const gal_pt *row)
{
    if (2 * set->rows.count >= set->slots)
    {
        flint_free(set->slot);
        set->slots = set->slots ? 4 * set->slots : 32;
        set->slot = GAL_NEW(int, set->slots);
        for (int i = 0; i < set->rows.count; i++)
            *slot_of(set, gal_perms_at(&set->rows, i)) = i + 1;
    }
    int *slot = slot_of(set, row);
    if (!*slot)
    {
        gal_perms_push(&set->rows, row);
        *slot = set->rows.count;
    }
    return *slot - 1;
}

int gal_rowset_find(const gal_rowset *set, const gal_pt *row)
{
    return set->slots ? *slot_of(set, row) - 1 : -1;
}

void gal_rowset_clear(gal_rowset *set)
{
    gal_perms_clear(&set->rows);
    flint_free(set->slot);
    *set = gal_rowset_empty(set->rows.n);
}
