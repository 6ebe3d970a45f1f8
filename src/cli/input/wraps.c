/* wraps.c: whether a line goes on from the one before. */
#include <stdlib.h>

#include "cli/input/input.h"

/* Programs wrap no line that is shorter. */
#define FULL_LINE 50

/* ---- Joining ---- */

static size_t indent_of(const char *text)
{
    return strspn(text, " \t");
}

/* Passes what marks a line as a sequel: Mathematica's and Magma's >, Sage's dots, LaTeX's &. */
static const char *skip_marks(const char *text)
{
    static const char *const marks[] = {">", "....:", "&", "\\qquad", "\\quad", "{}"};
    text += indent_of(text);
    for (size_t i = 0; i < LENGTH(marks); i++)
        if (begins_with(text, marks[i]))
            text += strlen(marks[i]) + indent_of(text + strlen(marks[i]));
    return text;
}

static void append(wrapped_row *row, const char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t", text[length - 1]))
        length--;
    row->last_length = length;
    row->by_backslash = length > 0 && text[length - 1] == '\\';
    for (const char *c = strpbrk(text, "([{}])"); c; c = strpbrk(c + 1, "([{}])"))
        row->depth += strchr("([{", *c) ? 1 : -1;
    /* Past the limit, only the end of the row is looked for. */
    if (row->text.length > GAL_MAX_TEXT + 1)
        row->scanned = row->text.length = GAL_MAX_TEXT + 1;
    gal_text_append(&row->text, text, length - row->by_backslash);
}

void wrapped_start(wrapped_row *row, const line *first)
{
    *row = (wrapped_row){row->text, first->number, .indent = indent_of(first->text)};
    row->text.length = 0;
    append(row, first->text + row->indent);
}

/* Magma lists a group's order and generators under a title, and indents further to wrap one. */
static bool is_magma_group(const wrapped_row *row)
{
    return begins_with(row->text.data, "Permutation group ") ||
           begins_with(row->text.data, "Symmetric group ");
}

void wrapped_add(wrapped_row *row, char *next)
{
    if (is_magma_group(row) && begins_with(next + indent_of(next), "Order ="))
        return;
    if (is_magma_group(row) && row->depth == 0 && indent_of(next) <= row->indent + 4)
        gal_write(&row->text, ",");
    gal_write(&row->text, row->by_backslash ? "" : " ");
    append(row, row->by_backslash ? next + indent_of(next) : skip_marks(next));
}

static bool ends_with(const wrapped_row *row, const char *end)
{
    return row->text.length >= strlen(end) &&
           strcmp(row->text.data + row->text.length - strlen(end), end) == 0;
}

static bool ends_with_sign(const wrapped_row *row)
{
    return ends_with(row, "+") || ends_with(row, "-") || ends_with(row, "\u2212");
}

bool wrapped_is_unfinished(const wrapped_row *row)
{
    static const char *const words[] = {" polynomial", " over", " over the", " the Rational",
                                        " by"};
    const char *text = row->text.data;
    if (row->by_backslash || row->text.length == 0)
        return row->by_backslash;
    char last = text[row->text.length - 1];
    if (strchr(",[{", last))
        return row->depth > 0;
    if (strchr("+-*/^=", last)) /* and not a title's underline */
        return row->text.length < 8 || strpbrk(text, DIGITS);
    for (size_t i = 0; i < LENGTH(words); i++)
        if (ends_with(row, words[i]) && strstr(text, " defin"))
            return true;
    return row->text.length > 3 && (ends_with(row, "\u2212") || ends_with(row, "\u00b7"));
}

/* ---- The order of the terms ---- */

static bool is_sign(gal_token t)
{
    return t.kind == '+' || t.kind == '-';
}

static long exponent_after(gal_token name)
{
    gal_token t = gal_token_at(name.end, true);
    if (t.kind != '^')
        return t.kind == GAL_TOKEN_SUPERSCRIPT ? t.value : 1;
    t = gal_token_at(t.end, true);
    t = t.kind == '{' ? gal_token_at(t.end, true) : t;
    return t.kind == GAL_TOKEN_NUMBER ? strtol(t.start, NULL, 10) : -1;
}

/* The main variable is the first name, unless that is t and another follows. */
static void note_name(term_order *order, gal_token t)
{
    char name[sizeof order->variable] = "";
    strncat(name, t.start, FLINT_MIN((size_t)(t.end - t.start), sizeof name - 1));
    if (*order->variable && strcmp(name, "t") != 0 && strcmp(order->variable, "t") == 0)
    {
        order->first = order->last = 0;
        *order->variable = '\0';
    }
    if (!*order->variable)
        memcpy(order->variable, name, sizeof name);
    if (strcmp(order->variable, name) == 0)
        order->last = order->depth > 0 || order->last != 0 ? -1 : exponent_after(t);
}

/* Goes on through a sum. Words and assignments come before it, so they start it anew. */
static void scan_terms(term_order *order, const char *text)
{
    gal_token before = {.kind = '+'};
    for (gal_token t = gal_token_at(text, true); t.kind; before = t, t = gal_token_at(t.end, true))
    {
        bool word = t.kind == GAL_TOKEN_NAME && gal_has_word((gal_span){t.start, t.end}) &&
                    *t.start != '\\' && exponent_after(t) == 1 &&
                    !begins_with(t.start, order->variable[0] ? order->variable : " ");
        if (word || t.kind == '=' || t.kind == GAL_TOKEN_ASSIGN || t.kind == ';')
        {
            if (t.kind == ';' && !gal_token_at(t.end, true).kind)
                return;
            *order = (term_order){.names = order->names};
            t.kind = '+';
            continue;
        }
        order->list |= order->depth == 0 && t.kind == GAL_TOKEN_NUMBER &&
                       (before.kind == ',' || before.kind == GAL_TOKEN_NUMBER);
        if (order->depth == 0 && is_sign(before) && !is_sign(t))
        {
            order->terms++;
            order->last = 0;
        }
        order->depth += gal_token_nesting(t);
        order->names |= t.kind == GAL_TOKEN_NAME;
        if (t.kind == GAL_TOKEN_NAME)
            note_name(order, t);
        order->first = order->terms == 1 ? order->last : order->first;
    }
}

typedef enum
{
    IN_ORDER,
    OUT_OF_ORDER,
    NO_ORDER,
    NO_SUM
} fit;

/* Whether the degrees of the row's terms go on rising, or falling, in the next line. */
static fit fit_of(wrapped_row *row, const char *next)
{
    term_order *own = &row->order, other = {0};
    scan_terms(own, row->text.data + row->scanned);
    row->scanned = row->text.length;
    memcpy(other.variable, own->variable, sizeof other.variable);
    scan_terms(&other, next);
    if (own->terms == 0 || own->list || other.list || strchr("[{", *next))
        return NO_SUM;
    if (own->first < 0 || own->last < 0 || other.first < 0 || other.last < 0 ||
        strcmp(own->variable, other.variable) != 0)
        return NO_ORDER;
    bool rising = own->first < own->last || (own->first == 0 && own->last == 0);
    return (rising ? own->last < other.first && other.first <= other.last
                   : own->last > other.first && other.first >= other.last)
               ? IN_ORDER
               : OUT_OF_ORDER;
}

/* ---- Sequels ---- */

/* The next line begins with a sign, as -x^2+2 does too. */
static sequel before_sign(wrapped_row *row, const char *next, const char *text)
{
    gal_token sign = gal_token_at(text, true);
    bool indented = (size_t)(text - next) > row->indent, spaced = *sign.end == ' ';
    fit order = fit_of(row, text);
    if (order == NO_SUM || !row->order.names || strchr(text, '\t'))
        return SEPARATE;
    if (indented && spaced)
        return JOINED;
    if (order != IN_ORDER && strncmp(row->text.data, text, 1 + spaced) == 0)
        return SEPARATE; /* every line begins so */
    if (sign.kind == '+' || (order != OUT_OF_ORDER && (indented || spaced)))
        return JOINED;
    if (order != IN_ORDER)
        return SEPARATE;
    return row->last_length >= FULL_LINE ? JOINED : UNCLEAR;
}

/* Whether no polynomial can begin so. */
static bool begins_midway(const char *text)
{
    static const char *const starts[] = {"over ", "mod ", "\\in ", "= "};
    for (size_t i = 0; i < LENGTH(starts); i++)
        if (begins_with(text, starts[i]))
            return true;
    int kind = gal_token_at(text, true).kind;
    return (kind == '^' || kind == '*' || kind == '/') && !begins_with(text, "***");
}

sequel wrapped_sequel(wrapped_row *row, const char *next, bool polynomials)
{
    const char *text = skip_marks(next);
    bool indented = indent_of(next) > row->indent;
    if (row->by_backslash)
        return JOINED;
    if (!*text)
        return SEPARATE;
    if (row->depth > 0 && (indented || strchr("+-)]}", *text)))
        return JOINED;
    if (!polynomials)
        return is_magma_group(row) && (indented || begins_with(text, "Order =")) ? JOINED
                                                                                 : SEPARATE;
    /* After x^2+, the line x^3-2 is a polynomial of its own, and the unfinished row an error. */
    if (ends_with_sign(row) && wrapped_is_unfinished(row) && text == next)
    {
        fit order = fit_of(row, text);
        return order == IN_ORDER || order == NO_ORDER ? JOINED : SEPARATE;
    }
    if (wrapped_is_unfinished(row))
        return JOINED;
    if (ends_with(row, ";") || ends_with(row, ","))
        return SEPARATE;
    if (begins_midway(text) || (indented && *text == '(' && ends_with(row, ")")))
        return JOINED;
    return is_sign(gal_token_at(text, true)) ? before_sign(row, next, text) : SEPARATE;
}
