/* cells.c: the cells of a row, and what they seem to hold. */
#include <ctype.h>
#include <strings.h>

#include "cli/input/input.h"

char *trim(char *text)
{
    while (*text == ' ' || *text == '\t')
        text++;
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t'))
        text[--length] = '\0';
    return text;
}

bool begins_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_quote(char c)
{
    return c == '"' || c == '\'';
}

cell cell_at(char *start, char separator)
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
    while (start < end && isspace((unsigned char)*start))
        start++;
    while (start < end && isspace((unsigned char)end[-1]))
        end--;
    gal_span raw = {start, end};
    while (start < end && (isspace((unsigned char)*start) || is_quote(*start)))
        start++;
    while (start < end && (isspace((unsigned char)end[-1]) || is_quote(end[-1])))
        end--;
    return (cell){start, (size_t)(end - start), next, raw};
}

cell cell_number(char *text, char separator, int column)
{
    cell c = {.next = text};
    for (; column > 0 && c.next; column--)
        c = cell_at(c.next, separator);
    return column > 0 ? (cell){0} : c;
}

bool cell_is(cell c, const char *name)
{
    return strlen(name) == c.length && strncasecmp(c.start, name, c.length) == 0;
}

bool cell_has(cell c, const char *characters)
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
bool cell_is_list(cell c)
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
    if (cell_is_list(c))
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

census count_cells(char *text, char separator)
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

char guess_separator(char *text)
{
    for (const char *separator = "\t;|,"; *separator; separator++)
        if (cell_at(text, *separator).next)
            return *separator;
    return ',';
}

int column_named(char *header, char separator, const char *name)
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

int usual_column(char *header, char separator)
{
    static const char *const names[] = {"polynomial",
                                        "polynomials",
                                        "defining polynomial",
                                        "defining_polynomial",
                                        "poly",
                                        "polys",
                                        "pol",
                                        "coefficients",
                                        "coeffs",
                                        "coefs",
                                        "minpoly",
                                        "f",
                                        "f(x)"};
    int column = 0;
    for (size_t i = 0; !column && i < LENGTH(names); i++)
        column = column_named(header, separator, names[i]);
    return column;
}
