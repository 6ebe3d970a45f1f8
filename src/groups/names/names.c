/* names.c: the table of names, which saves working them out for the groups of small degree.

   The table has a 32-bit word for each label, in rising order, and then the names, each ended by a
   zero byte. A word holds the offset of a name and a checksum; a name that fails it is not used. */
#include "groups/names/name-parts.h"

extern const gal_blob gal_data_names[];

enum
{
    OFFSET_BITS = 20
};

/* The offset of the word for nTk, for k = number. */
static size_t word_offset(int n, int number)
{
    size_t index = (size_t)number - 1;
    for (int degree = 1; degree < n; degree++)
        index += (size_t)gal_label_count(degree);
    return 4 * index;
}

static uint32_t name_word(size_t offset, const char *name, int n, int number)
{
    uint64_t sum = (uint64_t)n << 32 | (uint64_t)number;
    for (; *name != '\0'; name++)
        sum = gal_mix(sum) + (unsigned char)*name;
    return (uint32_t)(gal_mix(sum) << OFFSET_BITS | offset);
}

/* The stored name, or NULL. */
static const char *stored_name(const gal_blob *table, int n, int number)
{
    size_t size = (size_t)(table->end - table->begin);
    size_t start = word_offset(GAL_NAMES_DEGREE + 1, 1);
    if (n > GAL_NAMES_DEGREE || number < 1 || number > gal_label_count(n) || size < start)
        return NULL;
    const unsigned char *bytes = table->begin + word_offset(n, number);
    uint32_t word = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
    size_t offset = word % (1U << OFFSET_BITS);
    if (offset < start || offset >= size)
        return NULL;
    const char *name = (const char *)table->begin + offset;
    return word == name_word(offset, name, n, number) ? name : NULL;
}

gal_text gal_name_of(const gal_group *group, int number, const gal_blob *table)
{
    const char *stored = stored_name(table, group->n, number);
    if (stored == NULL)
        return gal_name_by_structure(group, number, table);
    gal_text name = {0};
    gal_text_append(&name, stored, strlen(stored));
    return name;
}

void gal_name(gal_text *name, const gal_group *group, int number)
{
    gal_text found = gal_name_of(group, number, gal_data_names);
    gal_text_append(name, found.data, found.length);
    gal_text_clear(&found);
}

void gal_label_name(gal_text *name, int n, int number)
{
    const char *stored = stored_name(gal_data_names, n, number);
    if (stored)
        gal_write(name, stored);
    else
        gal_text_printf(name, "%dT%d", n, number);
}

void gal_wreath_name(gal_text *name, int k, int m, bool whole, bool alternating, bool split)
{
    gal_text base = {0};
    gal_text top = {0};
    gal_giant_name(&base, k, !whole && k > 2);
    gal_giant_name(&top, m, alternating);
    if (!whole)
    {
        gal_text signs = gal_name_format("C2^%d", m - 1);
        if (k == 2)
            gal_text_clear(&base);
        base = k == 2 ? signs
                      : gal_name_extension(gal_name_product((gal_text){0}, base, m), signs, true);
    }
    gal_text found =
        whole ? gal_name_wreath(base, top, m, false) : gal_name_extension(base, top, split);
    gal_text_append(name, found.data, found.length);
    gal_text_clear(&found);
}

void gal_name_times(gal_text *name, const gal_text *other)
{
    gal_text copy = {0};
    gal_text_append(&copy, other->data, other->length);
    *name = gal_name_product(*name, copy, 1);
}

void gal_name_table_init(gal_text *table)
{
    *table = (gal_text){0};
    while (table->length < word_offset(GAL_NAMES_DEGREE + 1, 1))
        gal_text_append(table, "", 1);
}

void gal_name_table_add(gal_text *table, int n, int number, const char *name)
{
    size_t offset = word_offset(GAL_NAMES_DEGREE + 1, 1);
    while (offset < table->length && strcmp(table->data + offset, name) != 0)
        offset += strlen(table->data + offset) + 1;
    if (offset == table->length)
        gal_text_append(table, name, strlen(name) + 1);
    uint32_t word = name_word(offset, name, n, number);
    for (size_t i = 0; i < 4; i++)
        table->data[word_offset(n, number) + i] = (char)(word >> (8 * i));
}
