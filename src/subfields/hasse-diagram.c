/* hasse-diagram.c: the covering relation of a list of subfields. One field contains another exactly
   if its block through root 0 lies within the other's. */
#include "subfields/subfields.h"

static bool is_subset(const uint64_t *a, const uint64_t *b, int words)
{
    for (int w = 0; w < words; w++)
        if (a[w] & ~b[w])
            return false;
    return true;
}

int gal_subfield_covers(gal_subfield_cover **covers, const gal_subfields *list)
{
    /* The blocks of Q, the list and the whole field, as sets of bits. */
    int words = list->n / 64 + 1;
    int fields = list->n > 1 ? list->count + 2 : 1;
    uint64_t *block = GAL_NEW(uint64_t, fields * words);
    for (int i = 0; i < fields; i++)
        for (int x = 0; x < list->n; x++)
            if (i == 0 || x == 0 || (i <= list->count && list->field[i - 1].blocks[x] == 0))
                block[i * words + x / 64] |= (uint64_t)1 << x % 64;

    int count = 0;
    int capacity = 0;
    *covers = GAL_NEW(gal_subfield_cover, 0);
    for (int lower = 0; lower < fields; lower++)
        for (int upper = lower + 1, first = count; upper < fields; upper++)
        {
            /* The degrees rise, so any field in between contains an earlier cover. */
            const uint64_t *candidate = block + upper * words;
            bool minimal = is_subset(candidate, block + lower * words, words);
            for (int c = first; c < count && minimal; c++)
                minimal = !is_subset(candidate, block + ((*covers)[c].upper + 1) * words, words);
            if (!minimal)
                continue;
            if (count == capacity)
                *covers = GAL_RESIZE(gal_subfield_cover, *covers, capacity = 2 * capacity + 8);
            (*covers)[count++] = (gal_subfield_cover){lower - 1, upper - 1};
        }
    flint_free(block);
    return count;
}
