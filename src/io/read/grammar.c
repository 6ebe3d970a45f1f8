/* grammar.c: the grammar of polynomials and coefficient lists.

     body    = list | sum ["=" sum]
     sum     = product {("+" | "-") product}
     product = factor {["*" | "/"] factor}
     factor  = {"+" | "-"} atom [superscript | "^" factor]
     atom    = number | constant | name | "(" sum ")" | "\frac" atom atom

   The body is what gal_unwrap leaves of a line. Functions that return bool return false after a
   failure. */
#include <string.h>

#include "io/read/grammar.h"

gal_token gal_parser_token(const gal_parser *p, const char *place)
{
    gal_token token = gal_token_at(place, p->survey.e_is_variable);
    for (int low = 0, high = p->uses; low < high;)
    {
        int middle = low + (high - low) / 2;
        if (p->use[middle].start == token.start)
            return p->use[middle];
        if (p->use[middle].start < token.start)
            low = middle + 1;
        else
            high = middle;
    }
    return token;
}

gal_token gal_parser_after(const gal_parser *p, gal_token token)
{
    return gal_parser_token(p, token.end);
}

static void advance(gal_parser *p)
{
    p->token = gal_parser_after(p, p->token);
}

static bool accept(gal_parser *p, int kind)
{
    if (p->token.kind != kind)
        return false;
    advance(p);
    return true;
}

bool gal_same_name(gal_token a, gal_token b)
{
    return gal_span_equal((gal_span){a.start, a.end}, (gal_span){b.start, b.end});
}

bool gal_token_is_letter(gal_token name, char lower)
{
    return name.end == name.start + 1 && (*name.start | 0x20) == lower;
}

/* The number of bytes of a token to quote in a message. */
static int shown(gal_token token)
{
    return (int)FLINT_MIN(token.end - token.start, 24);
}

int gal_closer_of(int kind)
{
    return kind == '(' ? ')' : kind == '[' ? ']' : kind == '{' ? '}' : 0;
}

/* ---- Failures ---- */

static long column_of(gal_parser *p, gal_token token)
{
    p->reading->column = 1;
    for (const char *c = p->text; c < token.start; c++)
        p->reading->column += (*c & 0xc0) != 0x80;
    return p->reading->column;
}

bool gal_parser_check(gal_parser *p, gal_token token, const char *reason)
{
    if (reason)
        gal_fail(p->ctx, strstr(reason, "limit") ? GAL_ELIMIT : GAL_EINPUT, "column %ld: %s",
                 column_of(p, token), reason);
    return !reason;
}

bool gal_parser_unexpected(gal_parser *p, const char *wanted)
{
    long column = column_of(p, p->token);
    unsigned char first = (unsigned char)*p->token.start;
    if (p->token.kind == GAL_TOKEN_END)
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: expected %s, but the line ends", column, wanted);
    else if (first < ' ' || (first > '~' && shown(p->token) == 1))
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: the byte 0x%02X is not UTF-8 text", column,
                 first);
    else
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: expected %s, but found '%.*s'", column, wanted,
                 shown(p->token), p->token.start);
    return false;
}

/* ---- Expressions ---- */

static bool read_sum(gal_parser *p);

bool gal_parser_is_main(const gal_parser *p, gal_token name)
{
    return p->line.variable.start
               ? gal_span_equal(p->line.variable, (gal_span){name.start, name.end})
               : !gal_token_is_letter(name, 't');
}

/* A word that never stands without a bracket after it is a function. */
static bool is_function(const gal_parser *p, gal_token name)
{
    if (!gal_has_word((gal_span){name.start, name.end}))
        return false;
    for (gal_token t = name; t.kind != GAL_TOKEN_END; t = gal_parser_after(p, t))
        if (gal_same_name(t, name) && !gal_closer_of(gal_parser_after(p, t).kind))
            return false;
    return true;
}

/* Whether a name may be another one and one more character: tx beside x. */
static bool extends(gal_token name, gal_token other)
{
    size_t length = (size_t)(other.end - other.start);
    return name.end == name.start + length + 1 &&
           (memcmp(name.start, other.start, length) == 0 ||
            memcmp(name.start + 1, other.start, length) == 0);
}

/* Whether a name that is met for the first time can be the main variable or the parameter. */
static bool admit_name(gal_parser *p, gal_token name)
{
    gal_span rest = {name.start, p->line.body.end};
    gal_base base = gal_coefficient_base(rest);
    gal_token first = p->name[0];
    bool rival = p->names == 2 ||
                 (p->names == 1 && gal_parser_is_main(p, name) == gal_parser_is_main(p, first));

    if (base != GAL_BASE_RATIONAL)
        return gal_check_base(base, rest, p->ctx) == GAL_OK;
    if (is_function(p, name))
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: the function '%.*s' is not known; give its value",
                 column_of(p, name), shown(name), name.start);
    else if (p->survey.list && (gal_parser_is_main(p, name) || rival))
        gal_parser_check(p, name,
                         "a list may hold only coefficients; write one polynomial a line, without "
                         "commas in its numbers");
    else if (rival)
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: '%.*s' is another variable beside '%.*s'; %s",
                 column_of(p, name), shown(name), name.start, shown(first), first.start,
                 p->names == 2 || p->line.variable.start
                     ? "there may be the variable of the roots and one parameter"
                     : "call the parameter t, name the variable of the roots with "
                       "--variable, or give a base, as in: over a^2+1");
    else if (p->names == 1 && (extends(name, first) || extends(first, name)))
        gal_parser_check(p, name,
                         "two names differ by one character, so a * or a ^ may be missing");
    return p->ctx->status == GAL_OK;
}

/* Over a base there is no parameter. The generator is variable 0, and that of the roots is 1. */
static bool read_unknown(gal_parser *p)
{
    gal_token name = p->token;
    gal_span text = {name.start, name.end}, rest = {name.start, p->line.body.end};
    bool generator = p->generator.start && gal_span_equal(p->generator, text);
    if (!generator && (p->names == 0 || !gal_same_name(p->name[0], name)))
    {
        if (gal_check_base(gal_coefficient_base(rest), rest, p->ctx) != GAL_OK)
            return false;
        if (is_function(p, name))
            return admit_name(p, name);
        if (p->names > 0 || p->survey.list ||
            (p->line.variable.start && !gal_parser_is_main(p, name)))
        {
            gal_fail(
                p->ctx, GAL_EINPUT,
                "column %ld: '%.*s' is a second unknown; over a base there may be the variable "
                "of the roots and the variable of the base's polynomial, and no parameter",
                column_of(p, name), shown(name), name.start);
            return false;
        }
        p->name[p->names++] = name;
    }
    gal_stack_push_variable(&p->stack, !generator, 1);
    advance(p);
    return true;
}

static bool read_variable(gal_parser *p)
{
    if (p->reading->base != GAL_BASE_RATIONAL)
        return read_unknown(p);
    int number = 0;
    while (number < p->names && !gal_same_name(p->name[number], p->token))
        number++;
    if (number == p->names)
    {
        if (!admit_name(p, p->token))
            return false;
        p->name[p->names++] = p->token;
    }
    gal_stack_push_variable(&p->stack, number, 1);
    advance(p);
    return true;
}

static bool read_bracket(gal_parser *p)
{
    char wanted[] = {'\'', (char)gal_closer_of(p->token.kind), '\'', '\0'};
    if (!wanted[1])
        return gal_parser_unexpected(p, "a number, a variable or a bracket");
    advance(p);
    return read_sum(p) && (accept(p, wanted[1]) || gal_parser_unexpected(p, wanted));
}

static bool read_atom(gal_parser *p)
{
    gal_token token = p->token;
    if (token.kind == GAL_TOKEN_NAME)
        return read_variable(p);
    if (accept(p, GAL_TOKEN_CONSTANT))
    {
        gal_stack_push_polynomial(&p->stack, p->constant[token.value].value);
        return true;
    }
    if (accept(p, GAL_TOKEN_NUMBER))
        return gal_parser_check(p, token, gal_stack_push_number(&p->stack, &token));
    if (!accept(p, GAL_TOKEN_FRACTION))
        return read_bracket(p);
    if (!read_bracket(p))
        return false;
    return read_bracket(p) && gal_parser_check(p, token, gal_stack_divide(&p->stack));
}

static bool read_factor(gal_parser *p)
{
    if (p->depth > GAL_MAX_NESTING)
    {
        gal_fail(p->ctx, GAL_ELIMIT, "column %ld: the nesting is above the limit of %d",
                 column_of(p, p->token), GAL_MAX_NESTING);
        return false;
    }
    bool negative = false;
    for (int signs = 1; p->token.kind == '+' || p->token.kind == '-'; advance(p), signs++)
    {
        if (signs > 2)
            return gal_parser_check(p, p->token,
                                    "so many signs may be the bar of a fraction; write it with /");
        negative ^= p->token.kind == '-';
    }
    p->depth++;
    bool good = read_atom(p);
    gal_token mark = p->token;
    if (good && accept(p, GAL_TOKEN_SUPERSCRIPT))
        good = gal_parser_check(p, mark, gal_stack_raise(&p->stack, mark.value));
    else if (good && accept(p, '^'))
        good = read_factor(p) && gal_parser_check(p, mark, gal_stack_power(&p->stack));
    p->depth--;
    if (good && negative)
        gal_stack_negate(&p->stack);
    return good && !gal_stopped(p->ctx);
}

static bool begins_formula(const gal_parser *p, gal_token token)
{
    return token.start > p->line.body.start && token.start[-1] == '$';
}

static bool read_product(gal_parser *p)
{
    bool good = read_factor(p), open_divisor = false;
    while (good)
    {
        gal_token mark = p->token;
        bool implicit = mark.kind == GAL_TOKEN_NAME || mark.kind == GAL_TOKEN_CONSTANT ||
                        mark.kind == GAL_TOKEN_FRACTION || mark.kind == '(';
        if (implicit && begins_formula(p, mark))
            return gal_parser_check(p, mark,
                                    "a second formula begins here; write one polynomial a line");
        if (implicit && open_divisor)
            return gal_parser_check(
                p, mark, "it is unclear whether this factor divides; add brackets or a *");
        if (!implicit && !accept(p, '*') && !accept(p, '/'))
            break;
        /* 1/2x is x/2, as in print; x/2x and 1/x(x+1) are read both ways. */
        bool constant = gal_stack_is_constant(&p->stack);
        good = read_factor(p) &&
               gal_parser_check(
                   p, mark, (mark.kind == '/' ? gal_stack_divide : gal_stack_multiply)(&p->stack));
        open_divisor = good && mark.kind == '/' && !(constant && gal_stack_is_constant(&p->stack));
    }
    return good;
}

/* Terms are added in a balanced tree, so that a long sum takes time in proportion: after term
   number count, the stack holds a partial sum for each bit of count. */
static bool gather(gal_parser *p, ulong count)
{
    for (; count % 2 == 0; count /= 2)
        if (!gal_parser_check(p, p->token, gal_stack_add(&p->stack)))
            return false;
    return true;
}

static bool add_down_to(gal_parser *p, slong count)
{
    while (p->stack.count > count)
        if (!gal_parser_check(p, p->token, gal_stack_add(&p->stack)))
            return false;
    return true;
}

static bool read_sum(gal_parser *p)
{
    slong base = p->stack.count;
    ulong count = 0;
    do
        if (!read_product(p) || !gather(p, ++count))
            return false;
    while (p->token.kind == '+' || p->token.kind == '-');
    return add_down_to(p, base + 1);
}

bool gal_read_equation(gal_parser *p)
{
    if (!read_sum(p))
        return false;
    if (!accept(p, '='))
        return true;
    if (!read_sum(p))
        return false;
    gal_stack_negate(&p->stack);
    return add_down_to(p, 1);
}

/* ---- Lists ---- */

bool gal_parser_only_terminators(const gal_parser *p, gal_token token)
{
    while (token.kind == ',' || token.kind == ';')
        token = gal_parser_after(p, token);
    return token.kind == GAL_TOKEN_END;
}

/* An entry of a list with spaces between its entries: a signed number or fraction. */
static bool read_spaced_entry(gal_parser *p)
{
    gal_token sign = p->token;
    if (sign.kind == '-' || sign.kind == '+')
    {
        advance(p);
        if (p->token.start != sign.end)
            return gal_parser_check(p, sign, "in a list, a sign must touch its number");
    }
    const char *end = p->token.end;
    bool good = p->token.kind == GAL_TOKEN_NUMBER ? read_atom(p)
                                                  : gal_parser_unexpected(p, "a coefficient");
    gal_token mark = p->token;
    if (good && accept(p, '/'))
    {
        end = p->token.end;
        good = read_atom(p) && gal_parser_check(p, mark, gal_stack_divide(&p->stack));
    }
    if (good && sign.kind == '-')
        gal_stack_negate(&p->stack);
    if (good && p->token.start == end && (p->token.kind == '-' || p->token.kind == '+'))
        return gal_parser_unexpected(p, "a space or a comma");
    return good;
}

/* Where semicolons separate cells, 1.200 is often twelve hundred. */
static bool has_thousands_point(gal_token t)
{
    size_t whole = strspn(t.start, "0123456789");
    return t.kind == GAL_TOKEN_NUMBER && whole >= 1 && whole <= 3 && *t.start != '0' &&
           t.start[whole] == '.' && t.end == t.start + whole + 4;
}

/* Pushes the entries, and leaves the token after the list. */
static bool read_entries(gal_parser *p)
{
    int closer = gal_closer_of(p->token.kind), separator = p->survey.separator;
    if (closer)
        advance(p);
    while (closer ? !accept(p, closer) : !gal_parser_only_terminators(p, p->token))
    {
        if (p->stack.count > GAL_MAX_DEGREE)
        {
            gal_fail(p->ctx, GAL_ELIMIT, "the degree is above the limit of %d", GAL_MAX_DEGREE);
            return false;
        }
        if (separator == ';' &&
            has_thousands_point(p->token.kind == '-' ? gal_parser_after(p, p->token) : p->token))
            return gal_parser_check(
                p, p->token, "the point may separate thousands; write an integer or a fraction");
        if (!(separator ? read_sum(p) : read_spaced_entry(p)))
            return false;
        if (!separator || p->token.kind == closer ||
            (!closer && gal_parser_only_terminators(p, p->token)))
            continue;
        if (p->token.kind == ',' + ';' - separator)
            return gal_parser_check(
                p, p->token,
                "the list has both commas and semicolons; write decimals with a point");
        if (!accept(p, separator))
            return gal_parser_unexpected(p, p->token.kind == GAL_TOKEN_END ? "a closing bracket"
                                            : separator == ','             ? "a comma"
                                                                           : "a semicolon");
    }
    return p->stack.count > 0 || gal_parser_check(p, p->token, "the list is empty");
}

bool gal_read_list(gal_parser *p, bool descending)
{
    if (!read_entries(p))
        return false;
    /* Each entry is taken to the top and multiplied by its power of x, which is variable 1. */
    slong length = p->stack.count;
    for (slong i = 0; i < length; i++)
    {
        gal_stack_push_variable(&p->stack, 1, descending ? length - 1 - i : i);
        gal_stack_push_variable(&p->stack, 1, 0);
        gal_quotient entry = p->stack.value[i];
        p->stack.value[i] = p->stack.value[p->stack.count - 1];
        p->stack.value[p->stack.count - 1] = entry;
        if (!gal_parser_check(p, p->token, gal_stack_multiply(&p->stack)) || !gather(p, i + 1))
            return false;
    }
    return add_down_to(p, length + 1);
}
