/* table-file.h: writing a generated table to its file, or comparing the two. */
#ifndef GAL_TOOLS_TABLE_FILE_H
#define GAL_TOOLS_TABLE_FILE_H

#include "base/base.h"

/* The file appears whole or not at all. */
void write_file(const char *path, const gal_text *table, gal_ctx *ctx);
void check_file(const char *path, const gal_text *table, gal_ctx *ctx);

#endif
