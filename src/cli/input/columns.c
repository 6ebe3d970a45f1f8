/* columns.c: finding the polynomials in a CSV or TSV file, or in the objects of JSON. */
#include <stdlib.h>

#include "cli/input/input.h"

static const char WHICH[] =
    "it is unclear which column holds the polynomial; give its name or number with --column";

void table_clear(table *t)
{
    gal_text_clear(&t->header);
    gal_text_clear(&t->kept);
    gal_text_clear(&t->made);
}

/* ---- The cells of a row ---- */

/* Writes the text of a cell. A quote in it is doubled. */
static void write_unquoted(gal_text *out, gal_span raw)
{
    bool quoted = raw.end - raw.start > 1 && *raw.start == '"' && raw.end[-1] == '"';
    for (const char *c = raw.start + quoted; c < raw.end - quoted; c++)
    {
        c += quoted && c + 2 < raw.end && *c == '"' && c[1] == '"';
        gal_text_append(out, *c == *KEPT_END ? " " : c, 1);
    }
    gal_write(out, KEPT_END);
}

static void keep_others(table *t, line *row, char separator, int column, int cells)
{
    cell name = {.next = t->header.length > 0 ? t->header.data : NULL}, c = {.next = row->text};
    t->kept.length = 0;
    for (int i = 1; c.next && i <= cells; i++)
    {
        c = cell_at(c.next, separator);
        name = name.next ? cell_at(name.next, separator) : (cell){0};
        if (i == column || (name.length == 0 && c.length == 0 && !name.start))
            continue;
        if (name.length > 0)
            write_unquoted(&t->kept, name.raw);
        else
            gal_text_printf(&t->kept, "column%d" KEPT_END, i);
        write_unquoted(&t->kept, c.raw);
    }
    row->kept = t->kept.length > 0 ? t->kept.data : NULL;
}

static cell find_label(char *text, char separator)
{
    for (cell c = {.next = text}; c.next;)
    {
        c = cell_at(c.next, separator);
        if (gal_matches(NULL, (gal_span){c.start, c.start + c.length}, "NtN"))
            return c;
    }
    return (cell){0};
}

/* With `rest`, the polynomial is a bare list that fills all cells from its own on. */
static void narrow(table *t, line *row, char separator, int column, bool rest)
{
    cell c = cell_number(row->text, separator, column);
    cell label = t->labelled ? find_label(row->text, separator) : (cell){0};
    if (t->keep)
        keep_others(t, row, separator, column, rest ? column : INT32_MAX);
    if (t->refusal || c.length == 0)
        row->fault =
            t->refusal ? t->refusal : "the row has nothing in the column of the polynomials";
    else if (t->labelled && !label.start)
        row->fault = "the row has no label such as 12T31";
    if (row->fault)
        return;
    if (!rest)
        c.start[c.length] = '\0';
    row->text = c.start;
    if (t->labelled)
    {
        t->made.length = 0;
        gal_text_printf(&t->made, "%.*s %s", (int)label.length, label.start, c.start);
        row->text = t->made.data;
    }
}

void table_narrow(table *t, line *row, char separator, int column)
{
    narrow(t, row, separator, column, false);
}

/* ---- Headers ---- */

/* Whether the columns are a0, a1, a2, ..., in the order in which lists are read. */
static bool names_coefficients(const table *t, char *header, char separator, int cells)
{
    cell c = {.next = header};
    for (int i = 0; c.next; i++)
    {
        c = cell_at(c.next, separator);
        size_t stem = strcspn(c.start, DIGITS);
        if (stem >= c.length ||
            strtol(c.start + stem, NULL, 10) != (t->descending ? cells - 1 - i : i))
            return false;
    }
    return true;
}

int wanted_number(const table *t)
{
    if (!t->wanted || t->wanted[strspn(t->wanted, DIGITS)] || strlen(t->wanted) > 6)
        return 0;
    return (int)strtol(t->wanted, NULL, 10);
}

/* Copies the header, with each cell =HYPERLINK("address", "name") as its name. */
static char *copy_header(table *t, char *text, char separator)
{
    t->header.length = 0;
    for (cell c = {.next = text}; c.next;)
    {
        c = cell_at(c.next, separator);
        gal_span name = c.raw;
        if (begins_with(c.start, "=HYPERLINK("))
        {
            while (name.end > c.start && strchr("\") ", name.end[-1]))
                name.end--;
            for (name.start = name.end; name.start > c.start && name.start[-1] != '"';)
                name.start--;
        }
        gal_text_append(&t->header, name.start, (size_t)(name.end - name.start));
        gal_text_append(&t->header, &separator, c.next != NULL);
    }
    return t->header.data;
}

/* Colons separate cells only where --column says that there are cells. */
static char separator_of(const table *t, char *text)
{
    char separator = guess_separator(text);
    bool colons = t->wanted && separator == ',' && !strstr(text, ":=") &&
                  cell_number(text, ':', FLINT_MAX(wanted_number(t), 2)).start &&
                  strcspn(text, ":") < strcspn(text, ",");
    return colons ? ':' : separator;
}

static bool read_header(table *t, const line *row)
{
    char separator = separator_of(t, row->text), *text = copy_header(t, row->text, separator);
    census n = count_cells(text, separator);
    bool all_words =
        (n.words + n.empty == n.cells && n.polynomials == 0) || strstr(row->text, "=HYPERLINK(");
    int column = !t->wanted && all_words ? usual_column(text, separator) : 0;
    if (t->wanted && (!wanted_number(t) || n.polynomials == 0))
        column = column_named(text, separator, t->wanted);
    /* Without a known name, "Quintics, by size" is a title, and "t,t" a list. */
    if (!column && (!all_words || n.words < 2 || (separator == ',' && strstr(row->text, ", ")) ||
                    strspn(text, "t,;- ") == strlen(text) || (t->labelled && !t->wanted) ||
                    (separator == ';' && strstr(text, "(") && strstr(row->text, "; "))))
    {
        t->header.length = 0;
        return false;
    }
    t->started = true;
    t->doubtful = t->wanted && (wanted_number(t) || !all_words) ? row->number : 0;
    if (n.cells > 1 && (t->wanted || column || !names_coefficients(t, text, separator, n.cells)))
    {
        t->separator = separator;
        t->columns = n.cells;
    }
    t->column = column ? column : wanted_number(t);
    return true;
}

/* ---- Rows ---- */

static void read_row(table *t, line *row)
{
    census n = count_cells(row->text, t->separator);
    if (!t->column && n.polynomials == 1)
        t->column = n.first_polynomial;
    if (!t->column)
        row->fault = t->refusal ? t->refusal : WHICH;
    else if (n.filled <= t->columns || t->column == t->columns)
        narrow(t, row, t->separator, t->column, n.filled > t->columns);
    else
        row->fault = "the row has more cells than the header; put a list in quotes or brackets";
}

/* A list with entries in quotes. */
static void unquote_list(line *row)
{
    char separator = guess_separator(row->text);
    for (cell c = {.next = row->text}; c.next;)
    {
        c = cell_at(c.next, separator);
        if (cell_has(c, ",;") && c.start > row->text && c.start[-1] == '"')
            row->fault = "a quoted cell has a separator in it; write numbers without one, or name "
                         "the column of the polynomials with --column";
    }
    for (char *quote = row->text; !row->fault && (quote = strchr(quote, '"')) != NULL;)
        *quote = ' ';
}

/* Tabs may be mere spaces in an expression, but not between two operands. */
static void read_bare_row(table *t, line *row)
{
    char *text = trim(row->text);
    int tabs = 0;
    bool between_operands = false;
    for (const char *tab = strchr(text, '\t'); tab; tab = strchr(tab + 1, '\t'), tabs++)
        between_operands |= !strchr("+-*/^=,;(\t ", tab[-1]) && !strchr("+*/^=:,;)\t ", tab[1]) &&
                            !(tab[1] == '-' && strchr("\t ", tab[2]));
    census n = tabs > 0 ? count_cells(text, '\t') : (census){0};
    row->text = text;
    if (n.polynomials == 1 && between_operands)
        table_narrow(t, row, '\t', n.first_polynomial);
    else if (n.polynomials > 0 && (between_operands || strstr(text, "\t-\t")))
        row->fault = WHICH;
    else if ((*text == '"' || *text == '\'') && !cell_at(text, guess_separator(text)).next)
        table_narrow(t, row, ',', 1);
    else if (strchr(text, '"') && !strpbrk(text, "=("))
        unquote_list(row);
}

bool table_row_is_open(const table *t, char *text)
{
    if (!t->separator || !strchr(text, '"'))
        return false;
    char *last = text;
    for (char *next; (next = cell_at(last, t->separator).next) != NULL;)
        last = next;
    bool open = false;
    for (const char *c = last; *last == '"' && *c; c++)
        open ^= *c == '"';
    return open;
}

bool table_row(table *t, line *row)
{
    char *text = row->text;
    if (!text[strspn(text, " \t,;|\"")])
        return false;
    if (!t->started)
    {
        if (begins_with(text, "sep=") || read_header(t, row))
            return false;
        census n = count_cells(text, guess_separator(text));
        if (n.words + n.empty == n.cells && n.polynomials == 0)
            return true; /* a title, as the parser will say; a header may follow */
        t->started = true;
        t->column = wanted_number(t);
    }
    t->doubtful = 0;
    if (t->wanted && !t->column)
        row->fault = "the file has no header with the name that --column gives";
    else if (t->separator)
        read_row(t, row);
    else if (t->column > 0 && wanted_number(t))
        table_narrow(t, row, separator_of(t, text), t->column);
    else if (!t->labelled)
        read_bare_row(t, row);
    return true;
}

/* ---- JSON ---- */

bool is_record(const char *text)
{
    if (*text != '{')
        return false;
    text += 1 + strspn(text + 1, " ");
    const char *end = *text == '"' || *text == '\'' ? strchr(text + 1, *text) : NULL;
    return end && end[1 + strspn(end + 1, " ")] == ':';
}

/* Copies a key or a value, up to the sign that ends it, and returns the place of that sign. */
static const char *copy_member(gal_text *out, const char *c, char sign)
{
    bool quoted = false;
    for (int depth = 0; *c && (quoted || depth > 0 || (*c != sign && *c != '}')); c++)
    {
        /* An escaped quote is written twice, so that it does not end the cell. */
        if (quoted && *c == '\\' && c[1] && strchr("\"\\/", c[1]))
        {
            c++;
            gal_text_append(out, c, *c == '"');
        }
        else if (*c == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*c == '[' || *c == '{') - (*c == ']' || *c == '}');
        gal_text_append(out, *c == '\t' ? " " : c, 1);
    }
    gal_write(out, "\t");
    return c;
}

/* The object becomes a header and a row, with tabs. */
void table_record(table *t, line *row)
{
    table own = {.wanted = t->wanted,
                 .keep = t->keep,
                 .labelled = t->labelled,
                 .separator = '\t',
                 .kept = t->kept,
                 .made = t->made};
    gal_text values = {0};
    const char *c = row->text;
    do
    {
        c = copy_member(&own.header, c + 1, ':');
        c = *c == ':' ? copy_member(&values, c + 1, ',') : "";
    } while (*c == ',');
    int column = t->wanted ? column_named(own.header.data, '\t', t->wanted)
                           : usual_column(own.header.data, '\t');
    if (!column)
        column = t->wanted ? wanted_number(t) : column_named(own.header.data, '\t', "input");
    line cells = {.text = values.data, .number = row->number};
    download about = {0};
    download_header(&about, &own, "");
    if (*c != '}' || c[1 + strspn(c + 1, " ,;")] || !values.data)
        row->fault = "this is not one whole object of JSON";
    else if (!column)
        row->fault = "the object has no key such as polynomial or coeffs; give one with --column";
    else
    {
        own.header.data[--own.header.length] = values.data[--values.length] = '\0';
        table_narrow(&own, &cells, '\t', column);
        row->fault = cells.fault;
        row->kept = cells.kept;
    }
    if (!row->fault)
    {
        gal_text text = {0};
        gal_text_printf(&text, "%s%s%s", cells.text, *download_ring(&about) ? " over " : "",
                        download_ring(&about));
        /* Large integers are often strings. */
        for (char *quote = text.data; (quote = strchr(quote, '"')) != NULL;)
            *quote = ' ';
        gal_text_clear(&own.made);
        own.made = text;
        row->text = text.data;
    }
    t->kept = own.kept;
    t->made = own.made;
    gal_text_clear(&own.header);
    gal_text_clear(&values);
}
