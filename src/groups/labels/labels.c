/* labels.c: looking a transitive group up in the label tables.

   The library is complete in each of its degrees, and a table holds a fingerprint only if just one
   group of the library has it. So the first fingerprint found proves the label. */
#include <ctype.h>

#include "groups/labels/label-table.h"

extern const gal_blob gal_data_labels[];

/* A table is a header, the entries, and a checksum for each block of them: all 64-bit words. */

static uint64_t header(int n)
{
    return (uint64_t)n << 40 | (uint64_t)GAL_LABELS_VERSION << 32 | 0x4c4c4147; /* "GALL" */
}

static int block_count(int n)
{
    return (gal_label_count(n) + GAL_LABEL_BLOCK - 1) / GAL_LABEL_BLOCK;
}

static uint64_t read_word(const unsigned char *table, int index)
{
    uint64_t word = 0;
    memcpy(&word, table + sizeof word * index, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

static void write_word(gal_text *table, uint64_t word)
{
    for (int i = 0; i < 8; i++)
        gal_text_append(table, &(char){(char)(word >> (8 * i))}, 1);
}

static uint64_t checksum(const unsigned char *table, int n, int block)
{
    uint64_t sum = header(n);
    int end = FLINT_MIN((block + 1) * GAL_LABEL_BLOCK, gal_label_count(n));
    for (int i = block * GAL_LABEL_BLOCK; i < end; i++)
        sum += gal_mix(read_word(table, 1 + i));
    return sum;
}

void gal_label_table_write(gal_text *table, const uint64_t *entries, int n)
{
    size_t start = table->length;
    write_word(table, header(n));
    for (int i = 0; i < gal_label_count(n); i++)
        write_word(table, entries[i]);
    for (int block = 0; block < block_count(n); block++)
        write_word(table, checksum((const unsigned char *)table->data + start, n, block));
}

/* The index of the first entry that is at least key, or of the last entry. */
static int lower_bound(const unsigned char *table, int count, uint64_t key)
{
    int low = 0;
    for (int high = count - 1; low < high;)
    {
        int middle = (low + high) / 2;
        if (read_word(table, 1 + middle) < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

gal_status gal_label_lookup(int *number, const gal_blob *table, const gal_group *group,
                            gal_ctx *ctx)
{
    int n = group->n;
    int count = gal_label_count(n);
    bool intact = table->end - table->begin == (ptrdiff_t)8 * (1 + count + block_count(n)) &&
                  read_word(table->begin, 0) == header(n);
    uint64_t fingerprint = 0;
    *number = 0;
    for (int level = 0; level < GAL_LABEL_LEVELS && intact; level++)
    {
        fingerprint = gal_fingerprint(fingerprint, group, level);
        uint64_t key = gal_label_key(fingerprint, level);
        int index = lower_bound(table->begin, count, key);
        uint64_t found = read_word(table->begin, 1 + index) ^ key;
        if (found >> GAL_LABEL_NUMBER_BITS != 0)
            continue;
        int block = index / GAL_LABEL_BLOCK;
        intact = found >= 1 && found <= (uint64_t)count &&
                 checksum(table->begin, n, block) == read_word(table->begin, 1 + count + block);
        if (intact)
        {
            *number = (int)found;
            return GAL_OK;
        }
    }
    return gal_fail(ctx, GAL_EDATA, "the table of labels of degree %d is damaged or out of date",
                    n);
}

gal_status gal_label(int *number, const gal_group *group, gal_ctx *ctx)
{
    int n = group->n;
    *number = n == 1;
    if (gal_label_count(n) == 0 || group->levels == 0 || group->level[0]->length < n)
        return GAL_OK;
    if (gal_group_is_giant(group))
    {
        *number = gal_giant_label(n, gal_group_is_even(group));
        return GAL_OK;
    }
    /* The tables start at degree 4, and skip degree 32. */
    return gal_label_lookup(number, &gal_data_labels[n - 4 - (n > 32)], group, ctx);
}

/* Reads a positive number of at most nine digits; returns 0 if there is none. */
static int read_number(const char **text)
{
    int value = 0;
    for (int digits = 0; digits < 9 && isdigit((unsigned char)**text); digits++)
        value = 10 * value + (*(*text)++ - '0');
    return value;
}

gal_status gal_parse_label(int *n, int *number, const char *text, gal_ctx *ctx)
{
    *number = 0;
    *n = read_number(&text);
    if (*text == 'T' || *text == 't')
    {
        text++;
        *number = read_number(&text);
    }
    if (*n == 0 || *number == 0 || *text != '\0')
        return gal_fail(ctx, GAL_EINPUT, "expected a label such as 12T31");
    return gal_label_check(*n, *number, ctx);
}
