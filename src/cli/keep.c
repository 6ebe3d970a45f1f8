/* keep.c: the other columns of a table, in rows of JSON and CSV. */
#include "cli/cli.h"

/* Copies a name or a value, and returns the next. */
static const char *take(gal_text *out, const char *cells)
{
    size_t length = strcspn(cells, KEPT_END);
    out->length = 0;
    gal_text_append(out, cells, length);
    return cells + length + (cells[length] != '\0');
}

static bool is_own_column(const char *name, const gal_command *run)
{
    for (const char *const *key = run->columns; *key; key++)
        if (strcmp(*key, name) == 0)
            return true;
    return strcmp(name, "input") == 0 || strcmp(name, "error") == 0;
}

void write_kept_names(gal_text *out, const char *first, const gal_command *run)
{
    gal_text name = {0};
    for (; first && *first; first = take(&name, first))
    {
        first = take(&name, first);
        gal_write(out, is_own_column(name.data, run) ? "kept_" : "");
        gal_write_cell(out, name.data);
        gal_write(out, ",");
    }
    gal_text_clear(&name);
}

static void write_json(gal_text *out, gal_span row, const char *kept)
{
    gal_text text = {0};
    gal_text_append(out, row.start, (size_t)(row.end - row.start) - strlen("}\n"));
    gal_write(out, ", \"kept\": {");
    for (int i = 0; kept && *kept; i++)
    {
        kept = take(&text, kept);
        gal_write(out, i == 0 ? "" : i % 2 ? ": " : ", ");
        gal_write_string(out, text.data, '\\');
    }
    gal_write(out, "}}\n");
    gal_text_clear(&text);
}

/* Finds the cell with a name from `from` on, copies its value, and returns what follows; or NULL.
 */
static const char *find(gal_text *value, const char *from, const char *name)
{
    while (*from)
    {
        from = take(value, from);
        bool found = strcmp(value->data, name) == 0;
        from = take(value, from);
        if (found)
            return from;
    }
    return NULL;
}

static bool write_csv(gal_text *out, const char *kept, const char *first)
{
    gal_text name = {0}, value = {0};
    long left = 0;
    for (const char *c = kept; *c; c++)
        left += *c == *KEPT_END;
    for (const char *next = kept; *first; first = take(&name, first))
    {
        first = take(&name, first);
        const char *after = find(&value, next, name.data);
        after = after ? after : find(&value, kept, name.data);
        /* A negative integer is no formula, and needs no apostrophe. */
        if (after && *value.data == '-' && !value.data[1 + strspn(value.data + 1, DIGITS)])
            gal_write(out, value.data);
        else if (after)
            gal_write_cell(out, value.data);
        gal_write(out, ",");
        next = after ? after : next;
        left -= after ? 2 : 0;
    }
    gal_text_clear(&name);
    gal_text_clear(&value);
    return left <= 0;
}

bool write_kept_row(gal_text *out, gal_span row, const char *kept, const char *first, int format)
{
    if (format == GAL_FORMAT_JSON)
    {
        write_json(out, row, kept);
        return true;
    }
    bool placed = write_csv(out, kept ? kept : "", first ? first : "");
    gal_text_append(out, row.start, (size_t)(row.end - row.start));
    return placed;
}
