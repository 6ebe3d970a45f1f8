/* rows.c: from the lines of a file to its rows: comments go, and wrapped lines are joined. */
#include <ctype.h>
#include <stdlib.h>

#include "cli/cli.h"

void rows_clear(row_reader *reader)
{
    lines_clear(&reader->lines);
    gal_text_clear(&reader->joined);
}

static bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* What a spreadsheet shows in place of a number, which must not pass for a comment. */
static bool is_spreadsheet_error(const char *mark)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!"};
    for (size_t i = 0; i < LENGTH(errors); i++)
        if (begins(mark, errors[i]))
            return true;
    return false;
}

/* Whether the whole line is a comment: ours, one of GP or Magma, or a Markdown fence. */
static bool is_comment(row_reader *reader, const char *text)
{
    text += strspn(text, " \t");
    if (reader->in_comment || begins(text, "/*"))
        reader->in_comment = !strstr(text, "*/");
    else if ((*text != '#' || is_spreadsheet_error(text)) && !begins(text, "```") &&
             !begins(text, "\\\\") && !begins(text, "//") && !begins(text, "\"#"))
        return false;
    table_comment(&reader->table, text);
    return true;
}

static void cut_remark(line *row)
{
    char *mark = strpbrk(row->text, "#\\");
    while (mark && *mark != '#' && mark[1] != '\\')
        mark = strpbrk(mark + 1, "#\\");
    if (mark && is_spreadsheet_error(mark))
        row->fault = "the row holds an error of a spreadsheet";
    else if (mark)
        *mark = '\0';
}

/* ---- Wrapped lines ---- */

static int open_brackets(const char *text)
{
    int depth = 0;
    for (; *text; text++)
        depth += (strchr("([{", *text) != NULL) - (strchr(")]}", *text) != NULL);
    return depth;
}

/* Whether a row must go on: it ends with an operator, or with a comma inside brackets. */
static bool is_unfinished(const char *text, size_t length)
{
    char last = text[length - 1];
    if (last == ',')
        return open_brackets(text) > 0;
    if (last == '+' || last == '-' || last == '*' || last == '/' || last == '^' || last == '=')
        return strpbrk(text, "0123456789") || length < 8; /* and not a title's underline */
    return length > 3 && (unsigned char)last >= 0x80 &&
           (begins(text + length - 3, "\u2212") || begins(text + length - 2, "\u00b7"));
}

/* The degree of the term that begins here; -1 if it is not of the plain form c*x^e. */
static long degree_of_term(const char *term)
{
    term += strspn(term, " +-0123456789/.*");
    if (!*term || *term == ';')
        return 0;
    if (!isalpha((unsigned char)*term))
        return -1;
    term += 1 + strspn(term + 1, " ");
    if (*term == '^' || begins(term, "**"))
        return strtol(term + strspn(term, "^*{"), NULL, 10);
    return strchr("+-;", *term) ? 1 : -1;
}

static long degree_of_first_term(const char *text)
{
    char term[64] = "";
    text += strspn(text, " +-");
    text += strspn(text, "0123456789/.");
    strncat(term, text, FLINT_MIN(strcspn(text, "+-"), sizeof term - 1));
    return degree_of_term(term);
}

/* Whether a line goes on from a row that ends with a sign. It does unless the degrees show that it
   is a polynomial of its own, as x^3-2 after x^2+ is; the unfinished row is then an error. */
static bool continues(const gal_text *row, const char *next)
{
    const char *text = row->data, *end = text + row->length - 1, *last = end;
    if (*next == ' ' || *next == '\t' || (*end != '+' && *end != '-'))
        return true;
    if (next[strspn(next, "0123456789+-[] ")] == ',')
        return false;
    while (last > text && last[-1] != '+' && last[-1] != '-')
        last--;
    const char *assignment = memchr(text, '=', FLINT_MIN(row->length, 64));
    text = assignment ? assignment + 1 : text;
    last = last < text ? text : last;
    long a = degree_of_first_term(text), b = degree_of_first_term(last);
    long c = degree_of_first_term(next);
    if (a < 0 || b < 0 || c < 0 || strchr(next, 't'))
        return true;
    return a < b || (a == 0 && b == 0) ? c > b : c < b;
}

static read_state take_joined(line *out, row_reader *reader)
{
    *out = (line){reader->joined.data, reader->first_number, NULL};
    if (reader->joined.length > GAL_MAX_TEXT)
    {
        out->fault = "the wrapped line is above the limit of 32 MB";
        out->text[40] = '\0';
    }
    reader->joined.length = 0;
    return READ_ONE;
}

/* Returns whether the row is complete. */
static bool join(line *row, row_reader *reader)
{
    char *text = trim(row->text);
    size_t length = strlen(text);
    gal_text *joined = &reader->joined;
    row->text = text;
    if (length == 0 && joined->length == 0)
        return false;
    bool backslash = length > 0 && text[length - 1] == '\\';
    if (joined->length == 0)
    {
        if (!backslash && !(reader->polynomials && is_unfinished(text, length)))
            return true;
        reader->first_number = row->number;
    }
    else if (!reader->by_backslash && length > 0)
        gal_write(joined, " ");
    /* Past the limit, only the end of the row is looked for. */
    gal_text_append(joined, text, joined->length > GAL_MAX_TEXT ? 0 : length - backslash);
    reader->by_backslash = backslash;
    if (backslash || (length > 0 && (text[length - 1] == ','
                                         ? open_brackets(text) >= 0 && strpbrk(joined->data, "([{")
                                         : is_unfinished(text, length))))
        return false;
    take_joined(row, reader);
    return true;
}

/* ---- Rows ---- */

/* A quoted cell may hold line ends. Returns whether the row is complete. */
static bool join_cells(line *row, row_reader *reader)
{
    bool first = reader->joined.length == 0;
    if (first && !table_row_is_open(&reader->table, row->text))
        return true;
    reader->first_number = first ? row->number : reader->first_number;
    gal_text_printf(&reader->joined, first ? "%s" : " %s", row->text);
    if (reader->joined.length <= GAL_MAX_TEXT &&
        (!strchr(row->text, '"') || table_row_is_open(&reader->table, reader->joined.data)))
        return false;
    take_joined(row, reader);
    return true;
}

/* Returns whether the line completes a row. */
static bool use_line(line *row, row_reader *reader)
{
    table *t = &reader->table;
    if (!(t->separator && reader->joined.length > 0) && is_comment(reader, row->text))
        return false;
    if (t->separator)
        return join_cells(row, reader) && (row->fault || table_row(t, row));
    if (!t->wanted && t->lmfdb != LMFDB_DATA)
        cut_remark(row);
    if (reader->joined.length > 0)
    {
        if (reader->by_backslash || continues(&reader->joined, row->text))
            return join(row, reader);
        reader->held = *row;
        return take_joined(row, reader) == READ_ONE;
    }
    if (reader->polynomials && (!row->text[strspn(row->text, " \t")] || !table_row(t, row)))
        return false;
    if (row->fault)
        return true;
    if (reader->polynomials && begins(trim(row->text), "+ "))
        row->fault = "the line seems to go on from the one before; end that one with the operator";
    return row->fault || join(row, reader);
}

read_state rows_next(line *out, row_reader *reader)
{
    for (;;)
    {
        read_state state = reader->held.text ? READ_ONE : lines_next(out, &reader->lines);
        if (reader->held.text)
            *out = reader->held;
        reader->held.text = NULL;
        if (state == READ_MORE)
            return state;
        if (reader->joined.length > 0 && (state == READ_END || out->fault))
        {
            if (state == READ_ONE)
                reader->held = *out;
            return take_joined(out, reader);
        }
        if (state == READ_END || out->fault || use_line(out, reader))
            return state;
    }
}
