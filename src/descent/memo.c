/* memo.c: results of group theory that are kept from one polynomial to the next. */
#include "descent/driver.h"

/* When either limit is reached, everything is forgotten. */
#define MOST_ENTRIES 128
#define MOST_POINTS (1 << 22)

struct gal_memo
{
    int count;
    size_t points;
    struct
    {
        gal_row_list key;
        gal_multisets rows;
        int number;
    } entry[MOST_ENTRIES];
};

struct gal_memo *gal_memo_new(void)
{
    struct gal_memo *memo = flint_malloc(sizeof *memo);
    memo->count = 0;
    memo->points = 0;
    return memo;
}

static void forget(struct gal_memo *memo)
{
    for (int i = 0; i < memo->count; i++)
    {
        gal_row_list_clear(&memo->entry[i].key);
        gal_multisets_clear(&memo->entry[i].rows);
    }
    memo->count = 0;
    memo->points = 0;
}

void gal_memo_free(struct gal_memo *memo)
{
    forget(memo);
    flint_free(memo);
}

static size_t points_of(const gal_row_list *list)
{
    return (size_t)list->count * (size_t)list->n;
}

bool gal_memo_find(gal_multisets *rows, int *number, const struct gal_memo *memo,
                   const gal_row_list *key)
{
    for (int i = 0; memo && i < memo->count; i++)
    {
        const gal_row_list *other = &memo->entry[i].key;
        if (other->n != key->n || other->count != key->count ||
            memcmp(other->data, key->data, points_of(key) * sizeof *key->data) != 0)
            continue;
        *rows = gal_multisets_empty(memo->entry[i].rows.n);
        gal_multisets_append(rows, &memo->entry[i].rows);
        *number = memo->entry[i].number;
        return true;
    }
    return false;
}

void gal_memo_keep(struct gal_memo *memo, const gal_row_list *key, const gal_multisets *rows,
                   int number)
{
    size_t points = points_of(key) + points_of(&rows->storage);
    if (!memo || points > MOST_POINTS)
        return;
    if (memo->count == MOST_ENTRIES || memo->points + points > MOST_POINTS)
        forget(memo);
    int i = memo->count++;
    memo->points += points;
    memo->entry[i].key = gal_row_list_empty(key->n);
    memo->entry[i].rows = gal_multisets_empty(rows->n);
    memo->entry[i].number = number;
    gal_row_list_append(&memo->entry[i].key, key);
    gal_multisets_append(&memo->entry[i].rows, rows);
}
