/* row-list.c: the storage of all lists of rows, and its hash table. */
#include "groups/perm/row-list.h"

gal_pt *gal_row_list_push(gal_row_list *list, const gal_pt *row)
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
    gal_pt *last = gal_row_list_at(list, list->count++);
    if (row)
        memcpy(last, row, (size_t)list->n * sizeof *row);
    if (old)
        flint_free(old);
    return last;
}

void gal_row_list_append(gal_row_list *list, const gal_row_list *more)
{
    for (int i = 0; i < more->count; i++)
        gal_row_list_push(list, gal_row_list_at(more, i));
}

void gal_row_list_clear(gal_row_list *list)
{
    if (list->data)
        flint_free(list->data);
    *list = gal_row_list_empty(list->n);
}

/* The slot that holds row, or the empty one where it belongs. Slots hold an index plus one. */
static int *slot_of(const gal_row_index *index, const gal_row_list *list, const gal_pt *row)
{
    int n = list->n;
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
    size_t mask = (size_t)index->slots - 1;
    size_t i = gal_mix(hash) & mask;
    for (; index->slot[i]; i = (i + 1) & mask)
    {
        const gal_pt *other = gal_row_list_at(list, index->slot[i] - 1);
        for (x = 0; x < n && x < 4 && other[x] == row[x];)
            x++;
        if (x == n || (x == 4 && memcmp(other, row, (size_t)n * sizeof *row) == 0))
            break;
    }
    return index->slot + i;
}

int gal_row_index_add(gal_row_index *index, gal_row_list *list, const gal_pt *row)
{
    if (2 * list->count >= index->slots)
    {
        flint_free(index->slot);
        index->slots = index->slots ? 4 * index->slots : 32;
        index->slot = GAL_NEW(int, index->slots);
        for (int i = 0; i < list->count; i++)
            *slot_of(index, list, gal_row_list_at(list, i)) = i + 1;
    }
    int *slot = slot_of(index, list, row);
    if (!*slot)
    {
        gal_row_list_push(list, row);
        *slot = list->count;
    }
    return *slot - 1;
}

int gal_row_index_find(const gal_row_index *index, const gal_row_list *list, const gal_pt *row)
{
    return index->slots ? *slot_of(index, list, row) - 1 : -1;
}

void gal_row_index_clear(gal_row_index *index)
{
    flint_free(index->slot);
    *index = (gal_row_index){0};
}
