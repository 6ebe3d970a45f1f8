/* downloads.c: the files that the LMFDB writes, today and in earlier years, in each language. */
#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>

#include "cli/input/input.h"

typedef enum
{
    SEARCH, /* a list named data with a list for each field, or rows with tabs or commas */
    RECORD, /* one list, which begins with the polynomial */
    SCRIPT  /* a program, which defines the field and then asks about it */
} shape;

struct layout
{
    const char *title;   /* a shell pattern for a comment, in lower case */
    const char *link;    /* in the header of a CSV file */
    const char *columns; /* which together give it away */
    shape shape;
    const char *ring;    /* if not Q */
    const char *refusal; /* unless --column says what to read */
};

#define NO_FIELDS(what)                                                                            \
    .refusal = "this is a download of " what ", not of number fields; if a column holds "          \
               "polynomials, name it with --column"

/* The first that fits counts. */
static const struct layout LAYOUTS[] = {
    {"*adic field*downloaded from the lmfdb*", "/lf.", "coeffs p e", .ring = "Q_p"},
    {"*local*field*downloaded from the lmfdb*", NULL, "coeffs p c", .ring = "Q_p"},
    {"* code for *adic field *[0-9].[0-9]*", .shape = SCRIPT, .ring = "Q_p"},
    {"* code for * field *[0-9].*[0-9].*[0-9].[0-9]*", .shape = SCRIPT},
    {"*form*downloaded from the lmfdb*", "/cmf.", "trace_display", NO_FIELDS("modular forms")},
    {"*curve*downloaded from the lmfdb*", "/ec.", "ainvs", NO_FIELDS("curves")},
    {"*finite field*downloaded from the lmfdb*", "/av.", NO_FIELDS("abelian varieties")},
    {"*field*downloaded from the lmfdb*", "/nf.", .shape = SEARCH},
    {"*polynomial*downloaded from the lmfdb*", .shape = SEARCH},
    {"*[a-z]*downloaded from the lmfdb*", "/knowledge/show/", NO_FIELDS("other objects")},
    {"[[]polynomial,", .shape = RECORD},
};

static const char NO_COLUMN[] =
    "the download has no column of polynomials; add one, or name it with --column";

const char *download_ring(const download *d)
{
    return d->layout && d->layout->ring ? d->layout->ring : "";
}

/* ---- Telling the layout ---- */

static void adopt(download *d, table *t, const struct layout *layout)
{
    d->layout = layout;
    t->refusal = t->wanted ? NULL : layout->refusal;
}

void download_comment(download *d, table *t, const char *comment)
{
    char text[200] = "";
    memcpy(text, comment, strnlen(comment, sizeof text - 1));
    for (char *c = text; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    d->announced |= !t->started && strstr(text, "lmfdb");
    /* Only the first title counts, until the data of that download have ended. */
    if (d->place == IN_DATA || (d->layout && d->place == BEFORE_DATA && !t->started))
        return;
    for (const struct layout *l = LAYOUTS; l < LAYOUTS + LENGTH(LAYOUTS); l++)
        if (fnmatch(l->title, trim(text), 0) == 0)
        {
            *d = (download){.announced = true, .item = d->item};
            t->started = false;
            t->separator = t->column = t->header.length = 0;
            adopt(d, t, l);
            return;
        }
}

static bool has_columns(char *header, char separator, const char *names)
{
    for (; *names; names += *names == ' ')
    {
        char name[24] = "";
        strncat(name, names, strcspn(names, " "));
        if (!column_named(header, separator, name))
            return false;
        names += strlen(name);
    }
    return true;
}

static void tell_by_columns(download *d, table *t, char separator, const char *links)
{
    for (const struct layout *l = LAYOUTS; l < LAYOUTS + LENGTH(LAYOUTS); l++)
        if ((l->link && strstr(links, l->link)) ||
            (l->columns && has_columns(t->header.data, separator, l->columns)))
        {
            adopt(d, t, l);
            return;
        }
}

void download_header(download *d, table *t, const char *original)
{
    if (!t->separator)
        return;
    tell_by_columns(d, t, t->separator, original);
    if (!t->column && !t->refusal && !t->wanted && strstr(original, "=HYPERLINK("))
        t->refusal = NO_COLUMN;
}

/* columns = ["label", "coeffs", ...] */
static bool read_columns(download *d, table *t, const char *text)
{
    gal_match m;
    if (!begins_with(text, "columns") || !strchr(text, '='))
        return false;
    gal_span list = gal_read_statement(gal_span_of(text)).value;
    if (!gal_matches(&m, list, "[*B*]") && !gal_matches(&m, list, "[B]") &&
        !gal_matches(&m, list, "{B}"))
        return false;
    t->header.length = 0;
    gal_text_append(&t->header, m.body.start, (size_t)(m.body.end - m.body.start));
    if (d->place == AFTER_DATA)
        *d = (download){.item = d->item};
    d->announced = true;
    t->refusal = d->layout ? t->refusal : NULL;
    tell_by_columns(d, t, ',', "");
    t->column = t->wanted ? column_named(t->header.data, ',', t->wanted)
                          : usual_column(t->header.data, ',');
    if (!t->column && !t->refusal && !wanted_number(t))
        t->refusal = NO_COLUMN;
    return true;
}

/* ---- Rows ---- */

/* The label d.r.D.i gives the degree, which tells coefficients from a signature or a class group.
 */
static bool fits_label(char *text, char separator, cell c)
{
    char *end = NULL;
    long degree = strtol(cell_at(text, separator).start, &end, 10), entries = 1, points = 0;
    for (; *end && strchr(DIGITS "._e", *end); end++)
        points += *end == '.';
    for (size_t i = 0; i < c.length; i++)
        entries += c.start[i] == ',';
    return points != 3 || !cell_is_list(c) || entries == degree + 1;
}

/* The first cell that may be the field's polynomial, or 0. */
static int guess_column(char *text, char separator)
{
    int column = 0;
    for (cell c = {.next = text}; c.next;)
    {
        c = cell_at(c.next, separator);
        column++;
        char after = c.start[c.length];
        c.start[c.length] = '\0';
        bool polynomial = cell_is(c, "x") || count_cells(c.start, '\n').polynomials > 0;
        c.start[c.length] = after;
        if (polynomial && fits_label(text, separator, c))
            return column;
    }
    return 0;
}

static void queue_cells(download *d, table *t, line *row, char separator, row_queue *queue)
{
    int column = t->column ? t->column : wanted_number(t);
    if (!column && !t->wanted)
        column = guess_column(row->text, separator);
    d->announced |= column > 0;
    if (column > 0)
        table_narrow(t, row, separator, column);
    else if (d->announced || t->wanted) /* otherwise, it is a list of coefficients */
        row->fault = t->refusal ? t->refusal : NO_COLUMN;
    queue_put(queue, row, download_ring(d));
}

/* An item is ["2.0.3.1", [1, -1, 1], -3], in any brackets; or a bare polynomial. */
static void queue_item(download *d, table *t, row_queue *queue)
{
    char *text = d->item.length > 0 ? trim(d->item.data) : NULL;
    d->item.length = 0;
    if (!text || !*text)
        return;
    line row = {.text = text, .number = d->number};
    size_t length = strlen(text);
    if (length > 1 && strchr("[{<(", *text) && strchr("]}>)", text[length - 1]) &&
        (*text != '(' || cell_at(text + 1, ',').next))
    {
        text[length - 1] = '\0';
        row.text++;
        queue_cells(d, t, &row, ',', queue);
    }
    else
    {
        row.fault = t->refusal;
        queue_put(queue, &row, download_ring(d));
    }
}

/* Returns what follows the list, or NULL if that goes on. */
static char *read_data(download *d, table *t, const line *row, row_queue *queue)
{
    for (char *c = row->text; *c; c++)
    {
        bool escaped = d->quoted && *c == '\\' && (c[1] == '"' || c[1] == '\\');
        d->quoted ^= *c == '"';
        c += escaped;
        gal_text_append(&d->item, c, escaped && *c == '"'); /* doubled, as in CSV */
        if (!d->quoted && ((*c == '\\' && !c[1]) || (*c == '*' && c > row->text && c[-1] == '[') ||
                           (*c == '*' && c[1] == ']')))
            continue; /* a line that goes on, and Magma's [* *] */
        int step = d->quoted ? 0 : (strchr("[{(<", *c) != NULL) - (strchr("]})>", *c) != NULL);
        d->depth += step;
        if (d->depth == 0 || (d->depth == 1 && *c == ',' && !d->quoted))
            queue_item(d, t, queue);
        else if (d->item.length > 0 || !isspace((unsigned char)*c))
        {
            d->number = d->item.length > 0 ? d->number : row->number;
            gal_text_append(&d->item, c, d->item.length > GAL_MAX_TEXT ? 0 : 1);
        }
        if (d->depth == 0)
            return c + 1;
    }
    d->quoted = false;
    return NULL;
}

/* The place after "data = [", or NULL. PARI/GP has braces around a statement of several lines. */
static char *open_data(char *text)
{
    text += *text == '{';
    if (!begins_with(text, "data") || !strchr(text, '=') || !strchr(" :=", text[4]))
        return NULL;
    text += 4 + strspn(text + 4, " :=");
    text += *text == '{' && text[1 + strspn(text + 1, " ")] == '[' ? 1 + strspn(text + 1, " ") : 0;
    return *text == '[' || *text == '{' ? text + 1 + (text[1] == '*') : NULL;
}

void download_end(download *d, row_queue *queue)
{
    if (d->place == IN_DATA)
        queue_put(queue,
                  &(line){.text = d->item.length > 0 ? d->item.data : "",
                          .number = d->number,
                          .fault = "the file ends before the list named data does"},
                  "");
}

/* The statement of a script that defines its field. */
static bool read_definition(download *d, line *row, row_queue *queue)
{
    for (cell c = {.next = row->text}; c.next;)
    {
        c = cell_at(c.next, ';');
        if (gal_unwrap(c.raw, false).called)
        {
            row->text = c.start;
            row->text[c.raw.end - c.start] = '\0';
            queue_put(queue, row, download_ring(d));
            d->place = AFTER_DATA;
            return true;
        }
    }
    return false;
}

/* After the data come programs, but someone may have added polynomials. */
static bool is_program(const char *text)
{
    return gal_has_word(gal_span_of(text)) || !strpbrk(text, DIGITS) || strchr(text, '"') ||
           (strchr(text, '=') && !strchr(text, '^'));
}

bool download_line(download *d, table *t, line *row, row_queue *queue)
{
    char *text = row->text + strspn(row->text, " \t");
    char *data = d->place == IN_DATA ? text : t->separator ? NULL : open_data(text);
    shape kind = d->layout ? d->layout->shape : SEARCH;
    if (data && d->place != IN_DATA && (d->announced || !data[strspn(data, " \\")]))
    {
        d->place = IN_DATA;
        d->depth = 1;
        d->number = row->number;
    }
    if (d->place == IN_DATA)
    {
        char *rest = read_data(d, t, &(line){.text = data, .number = row->number}, queue);
        d->place = !rest ? IN_DATA : d->announced ? AFTER_DATA : BEFORE_DATA;
        return true;
    }
    if (t->separator || !*text)
        return false;
    if (read_columns(d, t, text) || (d->place == AFTER_DATA && is_program(text)))
        return true;
    if (d->place == AFTER_DATA || !d->announced)
        return false;
    if (kind == SCRIPT)
        return read_definition(d, row, queue);
    if (kind == RECORD && *text == '[' && cell_at(text + 1, ',').next && strchr(text, 'x'))
    {
        row->text = text + 1;
        table_narrow(t, row, ',', 1);
        queue_put(queue, row, "");
    }
    else if (!t->started && strchr(text, '\t') && (!t->wanted || wanted_number(t)) &&
             (count_cells(text, '\t').polynomials > 0 || *text == '"') &&
             count_cells(text, '\t').words < count_cells(text, '\t').cells)
        queue_cells(d, t, row, '\t', queue);
    else if (t->refusal && strchr("[{", *gal_read_statement(gal_span_of(text)).value.start))
        queue_put(queue, &(line){text, row->number, t->refusal, NULL}, "");
    else
        return false;
    return true;
}
