/* formats.c: values as text, JSON, CSV or a picture. */
#include "io/write/write.h"

/* ---- Strings ---- */

/* The length of the well-formed UTF-8 sequence of two or more bytes here, or 0 (RFC 3629). */
static size_t sequence_length(const unsigned char *byte)
{
    size_t length = byte[0] < 0xc2 || byte[0] > 0xf4 ? 0 : 2 + (byte[0] > 0xdf) + (byte[0] > 0xef);
    unsigned low = byte[0] == 0xe0 ? 0xa0 : byte[0] == 0xf0 ? 0x90 : 0x80;
    unsigned high = byte[0] == 0xed ? 0x9f : byte[0] == 0xf4 ? 0x8f : 0xbf;
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf)
        if (byte[i] < low || byte[i] > high)
            return 0;
    return length;
}

/* Writes the character that needs care, and returns its length. */
static size_t write_special(gal_text *out, const char *text, char quote)
{
    const unsigned char *byte = (const unsigned char *)text;
    if (*text == '"' || *text == '\\')
    {
        gal_text_append(out, &quote, quote && (*text == '"' || quote == '\\'));
        gal_text_append(out, text, 1);
        return 1;
    }
    size_t length = sequence_length(byte);
    /* Controls, and the separators of lines and paragraphs, would break a row in two. */
    if (byte[0] < 0x80 || (length == 2 && byte[0] == 0xc2 && byte[1] < 0xa0) ||
        (length == 3 && byte[0] == 0xe2 && byte[1] == 0x80 && (byte[2] | 1) == 0xa9))
        gal_write(out, " ");
    else if (length == 0)
        gal_write(out, "\ufffd");
    else
        gal_text_append(out, text, length);
    return FLINT_MAX(length, 1);
}

static void write_escaped(gal_text *out, const char *text, char quote)
{
    while (*text)
    {
        size_t plain = 0;
        while (text[plain] >= ' ' && text[plain] <= '~' && text[plain] != '"' &&
               text[plain] != '\\')
            plain++;
        gal_text_append(out, text, plain);
        text += plain;
        if (*text)
            text += write_special(out, text, quote);
    }
}

void gal_write_string(gal_text *out, const char *text, char quote)
{
    gal_text_append(out, "\"", quote != 0);
    write_escaped(out, text, quote);
    gal_text_append(out, "\"", quote != 0);
}

/* ---- JSON ---- */

static void write_items(gal_text *out, const galois_value *value)
{
    for (const galois_value *item = value->first; item; item = item->next)
    {
        if (item != value->first)
            gal_text_append(out, ", ", item->key || item->kind != GAL_INTEGER ? 2 : 1);
        if (item->key)
        {
            gal_write(out, "\"");
            gal_write(out, item->key);
            gal_write(out, "\": ");
        }
        gal_write_json(out, item);
    }
}

void gal_write_json(gal_text *out, const galois_value *value)
{
    if (value->text)
        gal_write_string(out, value->text, '\\');
    else if (value->kind == GAL_INTEGER)
        gal_write_integer(out, value->integer);
    else if (value->kind == GAL_BOOLEAN)
        gal_write(out, value->integer ? "true" : "false");
    else if (value->kind == GAL_NULL)
        gal_write(out, "null");
    else
    {
        gal_text_append(out, value->kind == GAL_RECORD ? "{" : "[", 1);
        write_items(out, value);
        gal_text_append(out, value->kind == GAL_RECORD ? "}" : "]", 1);
    }
}

/* ---- Text ---- */

void gal_write_cycles(gal_text *out, const galois_value *permutation)
{
    gal_pt *images = GAL_NEW(gal_pt, permutation->integer);
    int n = 0;
    for (const galois_value *image = permutation->first; image; image = image->next)
        images[n++] = (gal_pt)(image->integer - 1);
    gal_perm_print(out, images, n);
    flint_free(images);
}

static void write_plain(gal_text *out, const galois_value *value)
{
    if (value->text)
        gal_write_string(out, value->text, 0);
    else if (value->kind == GAL_PERMUTATION)
        gal_write_cycles(out, value);
    else if (value->kind == GAL_LIST &&
             !(value->first && value->first->first && value->first->kind != GAL_PERMUTATION))
        for (const galois_value *item = value->first; item; item = item->next)
        {
            write_plain(out, item);
            gal_write(out, item->next ? ", " : "");
        }
    else if (value->kind != GAL_NULL)
        gal_write_json(out, value);
}

void gal_write_detail(gal_text *out, const galois_value *record, const char *key)
{
    const galois_value *value = galois_get(record, key);
    if (!value || value->kind == GAL_NULL)
        return;
    gal_write(out, "  ");
    for (; *key; key++)
        gal_text_append(out, *key == '_' ? " " : key, 1);
    gal_write(out, ": ");
    if (value->kind == GAL_LIST && !value->first)
        gal_write(out, "none");
    write_plain(out, value);
    gal_write(out, "\n");
}

void gal_write_group(gal_text *out, const galois_value *record)
{
    static const char *const keys[] = {"label", "name"};
    for (int i = 0; i < 2; i++)
    {
        const char *text = galois_string(galois_get(record, keys[i]));
        if (text)
        {
            gal_write(out, text);
            gal_write(out, "  ");
        }
    }
    gal_write(out, "order ");
    gal_write(out, galois_string(galois_get(record, "order")));
}

/* ---- CSV (RFC 4180) ---- */

void gal_write_cell(gal_text *out, const char *text)
{
    if (!text[strcspn(text, " ,;\"=+-@")])
        gal_write_string(out, text, 0);
    else
    {
        /* A spreadsheet would run a cell that begins like a formula; an apostrophe keeps it text.
         */
        gal_write(out, strchr("=+-@", text[strspn(text, " ")]) ? "\"'" : "\"");
        write_escaped(out, text, '"');
        gal_write(out, "\"");
    }
}

void gal_write_value_cell(gal_text *out, const galois_value *value)
{
    gal_text cell = {0};
    gal_write(&cell, "");
    if (value)
        write_plain(&cell, value);
    gal_write_cell(out, cell.data);
    gal_text_clear(&cell);
}

/* ---- Pictures ---- */

void gal_write_graph_start(gal_text *out, const galois_value *record)
{
    char title[80] = "";
    const char *input = galois_string(galois_get(record, "input"));
    strncat(title, input, sizeof title - 4);
    if (strlen(title) < strlen(input))
        memcpy(title + sizeof title - 4, "...", 4);
    gal_write(out, "digraph {\n  labelloc=t; node [shape=box]; label=");
    gal_write_string(out, title, '\\');
    gal_write(out, ";\n");
}
