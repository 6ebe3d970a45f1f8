/* make-names.c: generates or checks the table of names, from the transitive groups library.

   Usage: make-names write|check FILE

   Each name is worked out by the library's own rules, from the names before it. */
#include <stdio.h>

#include "groups/names/name-parts.h"
#include "tools/table-file.h"

static void add_name(gal_text *table, gal_library *library, int n, int number, gal_ctx *ctx)
{
    gal_library_entry entry;
    gal_group group;
    if (gal_library_read(&entry, library, n, number, ctx) != GAL_OK)
        return;
    gal_group_generate(&group, &entry.gens, NULL, entry.order);
    const unsigned char *bytes = (const unsigned char *)table->data;
    gal_text name =
        gal_name_by_structure(&group, number, &(gal_blob){bytes, bytes + table->length});
    gal_name_table_add(table, n, number, name.data);
    gal_text_clear(&name);
    gal_group_clear(&group);
    gal_library_entry_clear(&entry);
}

int main(int argc, char **argv)
{
    if (argc != 3 || (strcmp(argv[1], "write") != 0 && strcmp(argv[1], "check") != 0))
    {
        (void)fprintf(stderr, "usage: make-names write|check FILE\n");
        return 2;
    }
    gal_ctx ctx;
    gal_text table;
    gal_ctx_init(&ctx);
    gal_name_table_init(&table);
    gal_library *library = gal_library_open();
    for (int n = 1; n <= GAL_NAMES_DEGREE; n++)
        for (int number = 1; number <= gal_label_count(n) && ctx.status == GAL_OK; number++)
            add_name(&table, library, n, number, &ctx);
    if (ctx.status == GAL_OK)
        (strcmp(argv[1], "write") == 0 ? write_file : check_file)(argv[2], &table, &ctx);
    if (ctx.status != GAL_OK)
        (void)fprintf(stderr, "make-names: %s\n", ctx.message);
    gal_library_close(library);
    gal_text_clear(&table);
    flint_cleanup();
    return ctx.status != GAL_OK;
}
