/* table-file.c: writing a generated table to its file, or comparing the two. */
#include <stdio.h>
#include <string.h>

#include "tools/table-file.h"

void write_file(const char *path, const gal_text *table, gal_ctx *ctx)
{
    gal_text partial = {0};
    gal_text_printf(&partial, "%s.part", path);
    FILE *file = fopen(partial.data, "wb");
    bool good = file != NULL && fwrite(table->data, 1, table->length, file) == table->length;
    if (file == NULL || fclose(file) != 0 || !good || rename(partial.data, path) != 0)
        gal_fail(ctx, GAL_EDATA, "cannot write %s", path);
    gal_text_clear(&partial);
}

void check_file(const char *path, const gal_text *table, gal_ctx *ctx)
{
    char *bytes = GAL_NEW(char, table->length);
    FILE *file = fopen(path, "rb");
    if (file == NULL || fread(bytes, 1, table->length + 1, file) != table->length ||
        memcmp(bytes, table->data, table->length) != 0)
        gal_fail(ctx, GAL_EDATA, "%s is missing or out of date", path);
    if (file != NULL)
        (void)fclose(file);
    flint_free(bytes);
}
