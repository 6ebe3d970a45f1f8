/* rows.c: from the lines of a file to its rows. */
#include "cli/input/input.h"

/* On a pipe or a terminal, a row waits so many milliseconds for a line that may belong to it. A
   short one, which no program would wrap, takes only what has come already. */
#define WAIT_FOR_SEQUEL 25
#define WAIT_FOR_FORMULA 100
#define SHORT_LINE 32

void rows_clear(row_reader *reader)
{
    lines_clear(&reader->lines);
    drawings_clear(&reader->drawings);
    table_clear(&reader->table);
    gal_text_clear(&reader->download.item);
    gal_text_clear(&reader->wrapped.text);
    gal_text_clear(&reader->queue.bytes);
}

/* ---- Comments ---- */

/* What a spreadsheet shows in place of a number, which must not pass for a comment. */
static bool is_spreadsheet_error(const char *mark)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!"};
    for (size_t i = 0; i < LENGTH(errors); i++)
        if (begins_with(mark, errors[i]))
            return true;
    return false;
}

/* #===== is a rule in an ordinary comment, and a cell of a table may begin with three quotes. */
static bool opens_block(const row_reader *reader, const char *text)
{
    if (*text == '#')
        return !text[2 + strspn(text + 2, " ")];
    return *text == '/' || (!reader->table.separator && (*text != '"' || !strchr(text + 3, '"')));
}

/* Passes the comments of Magma and GP, Mathematica, Julia and Python at the start of a line. They
   may have several lines, and mathematics may follow them. */
static void skip_blocks(row_reader *reader, line *row)
{
    static const char *const blocks[][2] = {
        {"/*", "*/"}, {"(*", "*)"}, {"#=", "=#"}, {"\"\"\"", "\"\"\""}};
    for (;;)
    {
        char *text = row->text + strspn(row->text, " \t");
        for (size_t i = 0; i < LENGTH(blocks) && !reader->comment_end; i++)
            if (begins_with(text, blocks[i][0]) && opens_block(reader, text))
            {
                reader->comment_end = blocks[i][1];
                reader->comment_start = row->number;
                text += strlen(blocks[i][0]);
            }
        if (!reader->comment_end)
            return;
        char *end = strstr(text, reader->comment_end);
        row->text = end ? end + strlen(reader->comment_end) : text + strlen(text);
        if (end)
            *end = '\0';
        download_comment(&reader->download, &reader->table, text);
        if (!end)
            return;
        reader->comment_end = NULL;
    }
}

/* Whether the whole line is a comment: ours, one of GP or Magma, or a Markdown fence. */
static bool is_comment(const char *text)
{
    text += strspn(text, " \t");
    return (*text == '#' && gal_find_remark(text) == text && !is_spreadsheet_error(text)) ||
           begins_with(text, "```") || begins_with(text, "\\\\") || begins_with(text, "//") ||
           begins_with(text, "\"#");
}

/* Whether a remark of GP, Magma or Mathematica begins here, after the start of a line. */
static bool begins_remark(const char *c)
{
    if (begins_with(c, "//")) /* but 256//5 is a fraction */
        return c[-1] == ';' || (strchr(" \t", c[-1]) &&
                                (!c[2] || gal_has_word((gal_span){c, c + strnlen(c, 200)})));
    const char *end = begins_with(c, "/*")   ? strstr(c, "*/")
                      : begins_with(c, "(*") ? strstr(c, "*)")
                                             : NULL;
    return begins_with(c, "\\\\") || (end && !end[2 + strspn(end + 2, " ")]);
}

static void cut_remark(line *row, bool has_slots)
{
    char *text = row->text;
    if (strstr(text, "\":"))
        return; /* JSON has none */
    const char *mark = gal_find_remark(text);
    if (mark && is_spreadsheet_error(mark))
        row->fault = "the row holds an error of a spreadsheet";
    else if (mark && !has_slots)
        text[mark - text] = '\0';
    for (char *c = *text ? strpbrk(text + 1, "\\/(") : NULL; c; c = strpbrk(c + 1, "\\/("))
    {
        if (begins_remark(c))
            *c = '\0';
        if (!*c || (*c != '\\' && c[1] == '*'))
            return;
    }
}

/* ---- Rows ---- */

static void put_row(row_reader *reader, const line *row)
{
    const char *ring = download_ring(&reader->download);
    if (reader->kind == INPUT_POLYNOMIALS ||
        (reader->kind == INPUT_LIBRARY && is_record(row->text)))
        queue_statements(&reader->queue, row, &reader->scope, &reader->table, reader->variable,
                         ring);
    else
        queue_put(&reader->queue, row, ring);
}

/* Hands out the wrapped row, but remembers it. */
static void release(row_reader *reader, const char *fault)
{
    wrapped_row *w = &reader->wrapped;
    line row = {.text = w->text.data, .number = w->number, .fault = fault};
    if (w->text.length > 0 && !w->released && reader->table.separator)
    {
        if (table_row(&reader->table, &row))
            queue_put(&reader->queue, &row, download_ring(&reader->download));
    }
    else if (w->text.length > 0 && !w->released)
        put_row(reader, &row);
    w->released = true;
}

static void finish(row_reader *reader)
{
    release(reader, NULL);
    reader->wrapped.text.length = 0;
    reader->wrapped.by_backslash = false;
}

static bool is_waiting(const row_reader *reader)
{
    return reader->wrapped.text.length > 0 && !reader->wrapped.released;
}

/* A quoted cell may hold line ends. */
static void use_cells(row_reader *reader, line *row)
{
    wrapped_row *w = &reader->wrapped;
    if (!is_waiting(reader))
    {
        *w = (wrapped_row){.text = w->text, .number = row->number};
        w->text.length = 0;
    }
    gal_write(&w->text, w->text.length > 0 ? " " : "");
    gal_write(&w->text, row->text);
    if (w->text.length > GAL_MAX_TEXT || ((w->number == row->number || strchr(row->text, '"')) &&
                                          !table_row_is_open(&reader->table, w->text.data)))
        finish(reader);
}

/* Returns whether the line went into the row before it. */
static bool use_sequel(row_reader *reader, line *row)
{
    static const char unclear[] =
        "it is unclear whether the line with the sign goes on from the one "
        "before; indent it, or put an empty line between them";
    wrapped_row *w = &reader->wrapped;
    sequel kind = w->text.length == 0
                      ? SEPARATE
                      : wrapped_sequel(w, row->text, reader->kind == INPUT_POLYNOMIALS);
    if (kind == JOINED && !w->released && !row->fault)
    {
        wrapped_add(w, row->text);
        return true;
    }
    if (kind != SEPARATE && !row->fault)
        row->fault =
            kind == UNCLEAR
                ? unclear
                : "the line seems to go on from the one before, which was answered already";
    release(reader, kind == SEPARATE ? NULL : row->fault);
    finish(reader);
    return false;
}

/* The line begins a row, or is a header. */
static void use_start(row_reader *reader, line *row)
{
    table *t = &reader->table;
    char *text = row->text, *first = text + strspn(text, " \t");
    const char *inside = first + strspn(first, "[ ");
    bool started = t->started;
    if (!*first && !row->fault)
        return;
    /* Objects of JSON carry their own names. */
    bool json = !*inside || is_record(inside) || strcmp(inside, "{") == 0;
    if (reader->kind != INPUT_LINES && !row->fault && !json)
    {
        bool is_row = table_row(t, row);
        if (!is_row && !started && t->started)
            download_header(&reader->download, t, text);
        if (!is_row)
            return;
    }
    if (!row->fault && reader->kind == INPUT_POLYNOMIALS && begins_with(first, "+ "))
        row->fault = "the line seems to go on from one before it; leave no line between them";
    if (row->fault || row->kept || (t->wanted && !json))
        queue_put(&reader->queue, row, download_ring(&reader->download));
    else
        wrapped_start(&reader->wrapped, &(line){.text = row->text == first ? text : row->text,
                                                .number = row->number});
}

static void use_line(row_reader *reader, line *row)
{
    table *t = &reader->table;
    wrapped_row *w = &reader->wrapped;
    if (t->separator && is_waiting(reader))
    {
        use_cells(reader, row);
        return;
    }
    bool has_slots = is_waiting(reader) &&
                     memchr(w->text.data, '#', FLINT_MIN(w->text.length, 4096)) &&
                     w->text.data[w->text.length - 1] != '&';
    const char *whole = row->text;
    bool comment = !reader->comment_end && is_comment(whole) && !(has_slots && strstr(whole, "#1"));
    if (is_waiting(reader) && comment && !wrapped_is_unfinished(w) && w->depth <= 0)
        finish(reader);
    skip_blocks(reader, row);
    if (row->text != whole ? !row->text[strspn(row->text, " \t")] || is_comment(row->text)
                           : comment || reader->comment_end)
    {
        download_comment(&reader->download, t, row->text);
        return;
    }
    if (t->separator)
    {
        use_cells(reader, row);
        return;
    }
    if (!t->wanted && reader->download.place != IN_DATA &&
        !(reader->download.announced && strchr(row->text, '\t')))
        cut_remark(row, has_slots);
    if (use_sequel(reader, row))
        return;
    if (row->fault || reader->kind == INPUT_LINES ||
        !download_line(&reader->download, t, row, &reader->queue))
        use_start(reader, row);
}

/* Nothing that may hold mathematics is left without a row. */
static void end_file(row_reader *reader)
{
    table *t = &reader->table;
    finish(reader);
    download_end(&reader->download, &reader->queue);
    if (t->doubtful)
        queue_put(&reader->queue,
                  &(line){t->header.data, t->doubtful, "the only row seems to be a header", NULL},
                  "");
    if (reader->comment_end)
        queue_put(&reader->queue,
                  &(line){"", reader->comment_start, "this comment does not end", NULL}, "");
    reader->ended = true;
}

void rows_from_argument(row_reader *reader, const char *text)
{
    gal_text copy = {0};
    gal_write(&copy, text);
    line row = {.text = copy.data, .number = 1};
    if (gal_find_remark(text) && !is_record(text))
        queue_put(&reader->queue, &row, "");
    else
        put_row(reader, &row);
    if (reader->queue.bytes.length == 0) /* a declaration alone */
        queue_put(&reader->queue, &row, "");
    gal_text_clear(&copy);
    reader->lines.fd = -1;
    reader->share = -1;
    reader->ended = true;
}

/* Returns whether there is something to do although no further line has come. */
static bool stop_waiting(row_reader *reader)
{
    const wrapped_row *w = &reader->wrapped;
    if (reader->drawings.count > 0)
        return reader->drawings.hurry = lines_idle(&reader->lines, WAIT_FOR_FORMULA);
    if (!is_waiting(reader) || reader->table.separator || wrapped_is_unfinished(w) ||
        !lines_idle(&reader->lines, w->last_length < SHORT_LINE ? 0 : WAIT_FOR_SEQUEL))
        return false;
    release(reader, NULL);
    return true;
}

read_state rows_next(line *out, row_reader *reader)
{
    while (!queue_take(out, &reader->queue))
    {
        if (reader->ended)
            return READ_END;
        line next;
        reader->share = lines_share(&reader->lines);
        read_state state = reader->kind == INPUT_POLYNOMIALS
                               ? drawings_next(&next, &reader->drawings, &reader->lines)
                               : lines_next(&next, &reader->lines);
        reader->drawings.hurry = false;
        if (state == READ_MORE && !stop_waiting(reader))
            return READ_MORE;
        if (state == READ_END)
            end_file(reader);
        else if (state == READ_ONE && (!next.fault || reader->comment_end))
            use_line(reader, &next);
        else if (state == READ_ONE)
        {
            /* A row is not whole without the line that goes on from it. */
            if (!reader->table.separator)
                use_sequel(reader, &next);
            finish(reader);
            queue_put(&reader->queue, &next, "");
        }
    }
    return READ_ONE;
}
