/* t-damage.c: a damaged table gives an error or the right answer, never a wrong one. */
#include "groups/labels/label-table.h"
#include "groups/names/name-parts.h"
#include "tests/groups/groups.h"

extern const gal_blob gal_data_labels[], gal_data_names[];

static unsigned char *copy_of(const gal_blob *blob, size_t size)
{
    return memcpy(GAL_NEW(unsigned char, size), blob->begin, size);
}

/* Whether the lookup fails, as it should if at all. */
static bool refused(const unsigned char *bytes, size_t size, const gal_group *group, int number)
{
    gal_ctx ctx;
    int found = -1;
    gal_ctx_init(&ctx);
    gal_status status = gal_label_lookup(&found, &(gal_blob){bytes, bytes + size}, group, &ctx);
    CHECK(status == GAL_OK ? found == number : status == GAL_EDATA && found == 0,
          "%dT%d gives %d, with status %d", group->n, number, found, status);
    return status != GAL_OK;
}

static void check_labels(const char *cycles, int number)
{
    gal_group group;
    group_from_cycles(&group, cycles);
    const gal_blob *table = &gal_data_labels[group.n - 4];
    size_t size = (size_t)(table->end - table->begin);
    unsigned char *bytes = copy_of(table, size);
    CHECK(!refused(bytes, size, &group, number), "%s, intact", cycles);
    int refusals = 0;
    for (size_t i = 0; i < size; i++)
    {
        bytes[i] ^= 1 << i % 7;
        refusals += refused(bytes, size, &group, number);
        bytes[i] ^= 1 << i % 7;
    }
    CHECK(refusals >= 24, "%s: the header, the entry and its checksum must all matter", cycles);
    CHECK(refused(bytes, size - 8, &group, number) && refused(bytes, 0, &group, number), "cut");
    CHECK(refused(table[1].begin, size, &group, number), "the table of another degree");
    flint_free(bytes);
    gal_group_clear(&group);
}

static void check_names(void)
{
    gal_group group;
    group_from_cycles(&group, "(1,2,3,4,5),(2,3,5,4)");
    size_t size = (size_t)(gal_data_names->end - gal_data_names->begin);
    unsigned char *bytes = copy_of(gal_data_names, size);
    size_t text = size - 4;
    while (memcmp(bytes + text, "\0F20", 5) != 0)
        text--;
    /* The word of 5T3, and its name up to the terminator. */
    size_t word = (size_t)4 * (1 + 1 + 2 + 5 + 2);
    for (size_t i = 0; i < 8; i++)
    {
        size_t at = i < 4 ? word + i : text + i - 3;
        bytes[at] ^= 1;
        gal_text name = gal_name_of(&group, 3, &(gal_blob){bytes, bytes + size});
        CHECK(strcmp(name.data, "F20") == 0, "byte %zu gives %s", at, name.data);
        gal_text_clear(&name);
        bytes[at] ^= 1;
    }
    flint_free(bytes);
    gal_group_clear(&group);
}

int main(void)
{
    check_labels("(1,2,3,4,5),(2,3,5,4)", 3);
    check_labels("(1,2,3,8)(4,5,6,7),(1,7,3,5)(2,6,8,4)", 5);
    check_labels("(1,2),(1,3,5,7,9,11)(2,4,6,8,10,12)", 134);
    check_names();
    return 0;
}
