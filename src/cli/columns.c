/* columns.c: finding the polynomials in a CSV or TSV file, or in a download from the LMFDB. */
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "cli/cli.h"

#define DIGITS "0123456789"

static const char *const USUAL_NAMES[] = {"polynomial",   "polynomials", "poly",  "polys", "pol",
                                          "coefficients", "coeffs",      "coefs", "f",     "f(x)"};

static const char WHICH[] =
    "it is unclear which column holds the polynomial; give its name or number with --column";

char *trim(char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        text[--length] = '\0';
    return text;
}

/* ---- Cells ---- */

typedef struct
{
    char *start;
    size_t length;
    char *next; /* the start of the next cell, or NULL */
} cell;

static bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

/* A separator inside quotes or brackets does not count. The cell is without its padding. */
static cell cell_at(char *start, char separator)
{
    char *end = start;
    bool quoted = false;
    for (int depth = 0; *end && (*end != separator || quoted || (depth > 0 && *end != '\t')); end++)
        if (*end == '"')
            quoted = !quoted;
        else if (!quoted)
            depth += (*end == '[' || *end == '(' || *end == '{') -
                     (*end == ']' || *end == ')' || *end == '}');
    char *next = *end ? end + 1 : NULL;
    while (start < end && (isspace((unsigned char)*start) || is_quote(*start)))
        start++;
    while (start < end && (isspace((unsigned char)end[-1]) || is_quote(end[-1])))
        end--;
    return (cell){start, (size_t)(end - start), next};
}

static bool cell_is(cell c, const char *name)
{
    return strlen(name) == c.length && strncasecmp(c.start, name, c.length) == 0;
}

static bool cell_has(cell c, const char *characters)
{
    for (; *characters; characters++)
        if (memchr(c.start, *characters, c.length))
            return true;
    return false;
}

static bool is_word(cell c)
{
    unsigned char first = (unsigned char)*c.start;
    return c.length > 0 && (isalpha(first) || first == '#' || first >= 0xc3) &&
           !cell_has(c, "^*+=[{") &&
           !(isalpha(first) && strchr("-\xc2\xe2", c.start[1]) && c.length > 1);
}

/* Whether there are two numbers with a separator between them, and only what belongs to a list. */
static bool is_list(cell c)
{
    bool number = false, gap = false, second = false;
    for (size_t i = 0; i < c.length; i++)
    {
        bool digit = isdigit((unsigned char)c.start[i]);
        if (!digit && !strchr("+-/.,; []{}", c.start[i]))
            return false;
        second |= gap && digit;
        gap |= number && strchr(",; ", c.start[i]);
        number |= digit;
    }
    return second;
}

/* A list of numbers, or a power of a variable, or x next to a sign. */
static bool is_polynomial(cell c)
{
    if (is_list(c))
        return true;
    for (size_t i = 0; i + 1 < c.length; i++)
    {
        const char *rest = c.start + i + 1;
        bool variable = isalpha((unsigned char)c.start[i]) &&
                        (i == 0 || !isalpha((unsigned char)c.start[i - 1]));
        if (variable && (*rest == '^' || *rest == '\xc2' || *rest == '\xe2' ||
                         (rest[0] == '*' && rest[1] == '*')))
            return true;
        if (variable && c.start[i] == 'x' && strchr("+-", rest[strspn(rest, " ")]))
            return true;
    }
    return false;
}

typedef struct
{
    int cells, filled; /* filled: up to the last that is not empty */
    int words, empty;
    int polynomials, first_polynomial;
} census;

static census count_cells(char *text, char separator)
{
    census n = {0};
    for (cell c = {.next = text}; c.next;)
    {
        c = cell_at(c.next, separator);
        n.cells++;
        n.filled = c.length > 0 ? n.cells : n.filled;
        n.empty += c.length == 0;
        n.words += is_word(c);
        if (is_polynomial(c) && n.polynomials++ == 0)
            n.first_polynomial = n.cells;
    }
    return n;
}

static void narrow(line *row, char separator, int column)
{
    cell c = {.next = row->text};
    for (; column > 0 && c.next; column--)
        c = cell_at(c.next, separator);
    if (column > 0 || c.length == 0)
        row->fault = "the row has nothing in the column of the polynomials";
    else
    {
        c.start[c.length] = '\0';
        row->text = c.start;
    }
}

/* ---- Headers ---- */

static char guess_separator(char *text)
{
    for (const char *separator = "\t;|,"; *separator; separator++)
        if (cell_at(text, *separator).next)
            return *separator;
    return ',';
}

static int column_named(char *header, char separator, const char *name)
{
    int column = 0;
    for (cell c = {.next = header}; c.next;)
    {
        c = cell_at(c.next, separator);
        column++;
        if (cell_is(c, name))
            return column;
    }
    return 0;
}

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

static int wanted_number(const table *t)
{
    if (!t->wanted || t->wanted[strspn(t->wanted, DIGITS)] || strlen(t->wanted) > 6)
        return 0;
    return (int)strtol(t->wanted, NULL, 10);
}

static bool read_header(table *t, char *text)
{
    char separator = guess_separator(text);
    census n = count_cells(text, separator);
    int column = t->wanted ? column_named(text, separator, t->wanted) : 0;
    bool all_words = n.words + n.empty == n.cells;
    for (size_t i = 0; all_words && !t->wanted && !column && i < LENGTH(USUAL_NAMES); i++)
        column = column_named(text, separator, USUAL_NAMES[i]);
    /* Without a known name, "Quintics, by size" is a title, and "t,t" a list. */
    if (!column && (!all_words || n.words < 2 || (separator == ',' && strstr(text, ", ")) ||
                    strspn(text, "t,;- ") == strlen(text)))
        return false;
    t->started = true;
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
        row->fault = WHICH;
    else if (n.filled <= t->columns)
        narrow(row, t->separator, t->column);
    else if (t->column < t->columns)
        row->fault = "the row has more cells than the header; put a list in quotes or brackets";
    else /* a bare list in the last column */
        for (int i = 1; i < t->column && row->text; i++)
            row->text = cell_at(row->text, t->separator).next;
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
static void read_bare_row(line *row)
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
        narrow(row, '\t', n.first_polynomial);
    else if (n.polynomials > 0 && (between_operands || strstr(text, "\t-\t")))
        row->fault = WHICH;
    else if (is_quote(*text) && !cell_at(text, guess_separator(text)).next)
        narrow(row, ',', 1);
    else if (strchr(text, '"'))
        unquote_list(row);
}

/* ---- The LMFDB ---- */

void table_comment(table *t, const char *comment)
{
    if (!t->started && t->lmfdb == LMFDB_NO && strstr(comment, "LMFDB"))
        t->lmfdb = LMFDB_BEFORE;
}

static bool opens_data(const char *text)
{
    return strncmp(text, "data", 4) == 0 && strchr(text, '=') && strchr(text, '[') &&
           !text[4 + strspn(text + 4, " :=[{*\\")];
}

/* A row of the list named data, such as ["2.0.3.1", [1, -1, 1], -3, "2T1", []], */
static bool read_data_row(table *t, line *row)
{
    char *text = row->text, *end = strrchr(text, ']');
    if (*text != '[' && *text != '<')
    {
        t->lmfdb = strchr("]*}", *text) ? LMFDB_AFTER : LMFDB_DATA;
        return t->lmfdb == LMFDB_DATA;
    }
    int depth = 0;
    for (const char *c = text; *c; c++)
        depth += (*c == '[') - (*c == ']');
    if (depth < 0) /* the last row closes the list too */
        t->lmfdb = LMFDB_AFTER;
    end = *text == '<' ? strrchr(text, '>') : end;
    for (; end && depth < 0; depth++)
    {
        *end = '\0';
        end = strrchr(text, ']');
    }
    if (!end)
        return true;
    end[end[-1] == '*' ? -1 : 0] = '\0';
    row->text += text[1] == '*' ? 2 : 1;
    int column = wanted_number(t) ? wanted_number(t) : count_cells(row->text, ',').first_polynomial;
    if (column > 0)
        narrow(row, ',', column);
    return true;
}

/* Returns whether it dealt with the line, and sets is_row if so. */
static bool read_lmfdb(bool *is_row, table *t, line *row)
{
    char *text = row->text;
    *is_row = false;
    if (t->lmfdb == LMFDB_DATA)
    {
        row->text = trim(text);
        *is_row = read_data_row(t, row);
    }
    else if (!t->started && opens_data(text))
        t->lmfdb = LMFDB_DATA;
    else if (t->lmfdb == LMFDB_BEFORE && strchr(text, '\t') && !t->started && !t->wanted &&
             count_cells(text, '\t').polynomials > 0)
    {
        *is_row = true;
        narrow(row, '\t', count_cells(text, '\t').first_polynomial);
    }
    else
        return t->lmfdb == LMFDB_AFTER ||
               (!t->started &&
                (strncmp(text, "columns", 7) == 0 ? strchr(text, '=') != NULL
                                                  : strstr(text, "PolynomialRing(") != NULL));
    return true;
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
    bool is_row = false;
    if (read_lmfdb(&is_row, t, row))
        return is_row;
    char *text = row->text;
    if (!text[strspn(text, " \t,;|\"")])
        return false;
    if (!t->started)
    {
        if (strncmp(text, "sep=", 4) == 0 || read_header(t, text))
            return false;
        census n = count_cells(text, guess_separator(text));
        if (n.words + n.empty == n.cells && n.polynomials == 0)
            return true; /* a title, as the parser will say; a header may follow */
        t->started = true;
        t->column = wanted_number(t);
    }
    if (t->wanted && !t->column)
        row->fault = "the file has no header with the name that --column gives";
    else if (t->separator)
        read_row(t, row);
    else if (t->column > 0 && wanted_number(t))
        narrow(row, guess_separator(text), t->column);
    else
        read_bare_row(row);
    return true;
}
