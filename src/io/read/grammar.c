/* grammar.c: the grammar of polynomials and coefficient lists.

     body    = list | sum ["=" sum]
     sum     = product {("+" | "-") product}
     product = factor {["*" | "/"] factor}
     factor  = {"+" | "-"} atom [superscript | "^" factor]
     atom    = number | name | "(" sum ")" | "\frac" atom atom

   The body is what gal_unwrap leaves of a line. Functions that return bool return false after a
   failure. */
#include <string.h>

#include "io/read/read.h"

/* What a first pass over the tokens finds. */
typedef struct
{
    bool e_is_variable;
    bool list;     /* the text is a list of coefficients */
    bool algebra;  /* it has a + * / or a power */
    int separator; /* of the list: a comma, a semicolon, or 0 for spaces */
} survey;

typedef struct
{
    const char *text; /* the line, up to the end of its body */
    gal_unwrapped line;
    survey survey;
    gal_token token;
    gal_token name[2];
    int names, depth;
    gal_stack stack;
    gal_reading *reading;
    gal_ctx *ctx;
} parser;

static gal_token after(const parser *p, gal_token token)
{
    return gal_token_at(token.end, p->survey.e_is_variable);
}

static void advance(parser *p)
{
    p->token = after(p, p->token);
}

static bool accept(parser *p, int kind)
{
    if (p->token.kind != kind)
        return false;
    advance(p);
    return true;
}

static bool same_name(gal_token a, gal_token b)
{
    return a.end - a.start == b.end - b.start &&
           memcmp(a.start, b.start, (size_t)(a.end - a.start)) == 0;
}

static bool is_letter(gal_token name, char lower)
{
    return name.end == name.start + 1 && (*name.start | 0x20) == lower;
}

/* The number of bytes of a token to quote in a message. */
static int shown(gal_token token)
{
    return (int)FLINT_MIN(token.end - token.start, 24);
}

static int closer_of(int kind)
{
    return kind == '(' ? ')' : kind == '[' ? ']' : kind == '{' ? '}' : 0;
}

/* ---- Failures ---- */

static long column_of(parser *p, gal_token token)
{
    p->reading->column = 1;
    for (const char *c = p->text; c < token.start; c++)
        p->reading->column += (*c & 0xc0) != 0x80;
    return p->reading->column;
}

/* Fails for the reason, unless it is NULL. */
static bool check(parser *p, gal_token token, const char *reason)
{
    if (reason)
        gal_fail(p->ctx, strstr(reason, "limit") ? GAL_ELIMIT : GAL_EINPUT, "column %ld: %s",
                 column_of(p, token), reason);
    return !reason;
}

static bool unexpected(parser *p, const char *wanted)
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

static bool read_sum(parser *p);

static bool is_main(const parser *p, gal_token name)
{
    return p->line.variable.start
               ? gal_span_equal(p->line.variable, (gal_span){name.start, name.end})
               : !is_letter(name, 't');
}

/* A word that never stands without a bracket after it is a function. */
static bool is_function(const parser *p, gal_token name)
{
    if (!gal_has_word((gal_span){name.start, name.end}))
        return false;
    for (gal_token t = name; t.kind != GAL_TOKEN_END; t = after(p, t))
        if (same_name(t, name) && !closer_of(after(p, t).kind))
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
static bool admit_name(parser *p, gal_token name)
{
    gal_span rest = {name.start, p->line.body.end};
    gal_base base = gal_coefficient_base(rest);
    gal_token first = p->name[0];
    bool rival = p->names == 2 || (p->names == 1 && is_main(p, name) == is_main(p, first));
    if ((rival || !is_main(p, name)) && is_letter(name, 'i'))
        return gal_check_base(GAL_BASE_NUMBER_FIELD, gal_span_of("Q(i)"), p->ctx) == GAL_OK;
    if (base != GAL_BASE_RATIONAL)
        return gal_check_base(base, rest, p->ctx) == GAL_OK;
    if (is_function(p, name))
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: the function '%.*s' is not known; give its value",
                 column_of(p, name), shown(name), name.start);
    else if (p->survey.list && (is_main(p, name) || rival))
        check(p, name,
              "a list may hold only coefficients; write one polynomial a line, without "
              "commas in its numbers");
    else if (rival)
        gal_fail(p->ctx, GAL_EINPUT, "column %ld: '%.*s' is another variable beside '%.*s'; %s",
                 column_of(p, name), shown(name), name.start, shown(first), first.start,
                 p->names == 2 || p->line.variable.start
                     ? "there may be the variable of the roots and one parameter"
                     : "call the parameter t, or name the variable of the roots with --variable");
    else if (p->names == 1 && (extends(name, first) || extends(first, name)))
        check(p, name, "two names differ by one character, so a * or a ^ may be missing");
    return p->ctx->status == GAL_OK;
}

static bool read_variable(parser *p)
{
    int number = 0;
    while (number < p->names && !same_name(p->name[number], p->token))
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

static bool read_bracket(parser *p)
{
    char wanted[] = {'\'', (char)closer_of(p->token.kind), '\'', '\0'};
    if (!wanted[1])
        return unexpected(p, "a number, a variable or a bracket");
    advance(p);
    return read_sum(p) && (accept(p, wanted[1]) || unexpected(p, wanted));
}

static bool read_atom(parser *p)
{
    gal_token token = p->token;
    if (token.kind == GAL_TOKEN_NAME)
        return read_variable(p);
    if (accept(p, GAL_TOKEN_NUMBER))
        return check(p, token, gal_stack_push_number(&p->stack, &token));
    if (!accept(p, GAL_TOKEN_FRACTION))
        return read_bracket(p);
    if (!read_bracket(p))
        return false;
    return read_bracket(p) && check(p, token, gal_stack_divide(&p->stack));
}

static bool read_factor(parser *p)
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
            return check(p, p->token,
                         "so many signs may be the bar of a fraction; write it with /");
        negative ^= p->token.kind == '-';
    }
    p->depth++;
    bool good = read_atom(p);
    gal_token mark = p->token;
    if (good && accept(p, GAL_TOKEN_SUPERSCRIPT))
        good = check(p, mark, gal_stack_raise(&p->stack, mark.value));
    else if (good && accept(p, '^'))
        good = read_factor(p) && check(p, mark, gal_stack_power(&p->stack));
    p->depth--;
    if (good && negative)
        gal_stack_negate(&p->stack);
    return good && !gal_stopped(p->ctx);
}

static bool begins_formula(const parser *p, gal_token token)
{
    return token.start > p->line.body.start && token.start[-1] == '$';
}

static bool read_product(parser *p)
{
    bool good = read_factor(p), open_divisor = false;
    while (good)
    {
        gal_token mark = p->token;
        bool implicit =
            mark.kind == GAL_TOKEN_NAME || mark.kind == GAL_TOKEN_FRACTION || mark.kind == '(';
        if (implicit && begins_formula(p, mark))
            return check(p, mark, "a second formula begins here; write one polynomial a line");
        if (implicit && open_divisor)
            return check(p, mark, "it is unclear whether this factor divides; add brackets or a *");
        if (!implicit && !accept(p, '*') && !accept(p, '/'))
            break;
        /* 1/2x is x/2, as in print; x/2x and 1/x(x+1) are read both ways. */
        bool constant = gal_stack_is_constant(&p->stack);
        good =
            read_factor(p) &&
            check(p, mark, (mark.kind == '/' ? gal_stack_divide : gal_stack_multiply)(&p->stack));
        open_divisor = good && mark.kind == '/' && !(constant && gal_stack_is_constant(&p->stack));
    }
    return good;
}

/* Terms are added in a balanced tree, so that a long sum takes time in proportion: after term
   number count, the stack holds a partial sum for each bit of count. */
static bool gather(parser *p, ulong count)
{
    for (; count % 2 == 0; count /= 2)
        if (!check(p, p->token, gal_stack_add(&p->stack)))
            return false;
    return true;
}

static bool add_down_to(parser *p, slong count)
{
    while (p->stack.count > count)
        if (!check(p, p->token, gal_stack_add(&p->stack)))
            return false;
    return true;
}

static bool read_sum(parser *p)
{
    slong base = p->stack.count;
    ulong count = 0;
    do
        if (!read_product(p) || !gather(p, ++count))
            return false;
    while (p->token.kind == '+' || p->token.kind == '-');
    return add_down_to(p, base + 1);
}

static bool read_equation(parser *p)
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

static bool only_terminators(const parser *p, gal_token token)
{
    while (token.kind == ',' || token.kind == ';')
        token = after(p, token);
    return token.kind == GAL_TOKEN_END;
}

/* An entry of a list with spaces between its entries: a signed number or fraction. */
static bool read_spaced_entry(parser *p)
{
    gal_token sign = p->token;
    if (sign.kind == '-' || sign.kind == '+')
    {
        advance(p);
        if (p->token.start != sign.end)
            return check(p, sign, "in a list, a sign must touch its number");
    }
    const char *end = p->token.end;
    bool good = p->token.kind == GAL_TOKEN_NUMBER ? read_atom(p) : unexpected(p, "a coefficient");
    gal_token mark = p->token;
    if (good && accept(p, '/'))
    {
        end = p->token.end;
        good = read_atom(p) && check(p, mark, gal_stack_divide(&p->stack));
    }
    if (good && sign.kind == '-')
        gal_stack_negate(&p->stack);
    if (good && p->token.start == end && (p->token.kind == '-' || p->token.kind == '+'))
        return unexpected(p, "a space or a comma");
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
static bool read_entries(parser *p)
{
    int closer = closer_of(p->token.kind), separator = p->survey.separator;
    if (closer)
        advance(p);
    while (closer ? !accept(p, closer) : !only_terminators(p, p->token))
    {
        if (p->stack.count > GAL_MAX_DEGREE)
        {
            gal_fail(p->ctx, GAL_ELIMIT, "the degree is above the limit of %d", GAL_MAX_DEGREE);
            return false;
        }
        if (separator == ';' &&
            has_thousands_point(p->token.kind == '-' ? after(p, p->token) : p->token))
            return check(p, p->token,
                         "the point may separate thousands; write an integer or a fraction");
        if (!(separator ? read_sum(p) : read_spaced_entry(p)))
            return false;
        if (!separator || p->token.kind == closer || (!closer && only_terminators(p, p->token)))
            continue;
        if (p->token.kind == ',' + ';' - separator)
            return check(p, p->token,
                         "the list has both commas and semicolons; write decimals with a point");
        if (!accept(p, separator))
            return unexpected(p, p->token.kind == GAL_TOKEN_END ? "a closing bracket"
                                 : separator == ','             ? "a comma"
                                                                : "a semicolon");
    }
    return p->stack.count > 0 || check(p, p->token, "the list is empty");
}

static bool read_list(parser *p, bool descending)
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
        if (!check(p, p->token, gal_stack_multiply(&p->stack)) || !gather(p, i + 1))
            return false;
    }
    return add_down_to(p, length + 1);
}

/* ---- Lines ---- */

static void survey_line(parser *p)
{
    int previous = GAL_TOKEN_END;
    bool names = false, adjacent = false, call = false;
    survey *s = &p->survey;
    for (gal_token t = p->token; t.kind != GAL_TOKEN_END; previous = t.kind, t = after(p, t))
    {
        if ((previous == ',' || previous == ';') && t.kind != ',' && t.kind != ';' && !s->separator)
            s->separator = previous;
        names |= t.kind == GAL_TOKEN_NAME;
        call |= t.kind == GAL_TOKEN_NAME && closer_of(*t.end) &&
                gal_has_word((gal_span){t.start, t.end});
        adjacent |= previous == GAL_TOKEN_NUMBER &&
                    (t.kind == GAL_TOKEN_NUMBER ||
                     (t.kind == '-' && t.start[-1] <= ' ' && after(p, t).start == t.end));
        s->algebra |= t.kind == '+' || t.kind == '*' || t.kind == '/' || t.kind == '^' ||
                      t.kind == GAL_TOKEN_SUPERSCRIPT;
    }
    s->list = (s->separator && !call) || (adjacent && !names);
}

static bool has_variable_e(const char *text)
{
    if (!strpbrk(text, "eE"))
        return false;
    for (gal_token t = gal_token_at(text, false); t.kind != GAL_TOKEN_END;
         t = gal_token_at(t.end, false))
        if (t.kind == GAL_TOKEN_NAME && is_letter(t, 'e'))
            return true;
    return false;
}

/* Whether the line is prose: it has a word and no algebra, or two words in a row. */
static bool is_prose(const parser *p)
{
    bool after_word = false;
    for (gal_token t = p->token; t.kind != GAL_TOKEN_END; t = after(p, t))
    {
        bool word = t.kind == GAL_TOKEN_NAME && *t.start != '\\' &&
                    strspn(t.start, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") > 1;
        if (word && (after_word || !p->survey.algebra))
            return true;
        after_word = word;
    }
    return false;
}

/* In x2 + 1, copied from print, the 2 was an exponent; in "x  + x  + 1" they stood above. */
static bool check_lost_exponent(parser *p)
{
    gal_token name = p->name[0];
    if (p->names != 1 || p->reading->parameter || fmpz_poly_degree(p->reading->num) != 1)
        return true;
    if (gal_is_letter(*name.start) && strspn(name.start + 1, "0123456789") > 0)
        return check(p, name, "the digits may be an exponent or a part of the name; write ^ or _");
    int uses = 0, gaps = 0;
    for (gal_token t = name; t.kind != GAL_TOKEN_END; t = after(p, t))
    {
        uses += same_name(t, name);
        gaps += same_name(t, name) && strncmp(t.end, "  ", 2) == 0;
    }
    return uses < 2 || gaps == 0 ||
           check(p, name, "the exponents seem to be lost; write them with ^");
}

/* In GaloisGroup(f), the f is no variable. */
static bool is_reference(const parser *p)
{
    return p->line.called && p->token.kind == GAL_TOKEN_NAME && p->token.end == p->line.body.end &&
           (p->token.end > p->token.start + 1 || !strchr("txyz", *p->token.start)) &&
           gal_is_letter(*p->token.start);
}

static bool read_body(parser *p, bool descending)
{
    const char *body = p->line.body.start;
    p->survey.e_is_variable = has_variable_e(body);
    p->token = gal_token_at(body, p->survey.e_is_variable);
    survey_line(p);
    if (is_reference(p))
        return check(p, p->token, "the value of this name is not known; write the polynomial");
    if (is_prose(p))
        return check(p, p->token, "this is a title or other text, not a polynomial");
    if (gal_check_base(p->line.base, p->line.ring, p->ctx) != GAL_OK)
        return false;
    if (strstr(body, "//") && strstr(body, "**"))
        return check(p, p->token, "in Python, // rounds a quotient; write / or the integer");
    if (!(p->survey.list ? read_list(p, descending) : read_equation(p)))
        return false;
    if (!only_terminators(p, p->token))
        return unexpected(p, "an operator or the end of the line");
    bool second = p->names > 0 && !is_main(p, p->name[0]);
    if (second && p->names == 1 && p->line.variable.start && !p->survey.list)
    {
        gal_span name = p->line.variable;
        gal_fail(p->ctx, GAL_EINPUT, "the variable of the roots, '%.*s', does not occur",
                 (int)FLINT_MIN(name.end - name.start, 24), name.start);
        return false;
    }
    gal_stack_get(p->reading, &p->stack, p->survey.list || (p->names == 2 && second));
    return check_lost_exponent(p);
}

static void bipoly_clear(gal_bipoly *a)
{
    for (slong j = 0; j < a->length; j++)
        fmpz_poly_clear(a->coeff + j);
    flint_free(a->coeff);
    *a = (gal_bipoly){0};
}

void gal_reading_init(gal_reading *reading)
{
    *reading = (gal_reading){0};
    fmpz_poly_init(reading->num);
    fmpz_poly_init(reading->den);
}

void gal_reading_clear(gal_reading *reading)
{
    fmpz_poly_clear(reading->num);
    fmpz_poly_clear(reading->den);
    bipoly_clear(&reading->num_xt);
    bipoly_clear(&reading->den_xt);
}

gal_status gal_read(gal_reading *reading, const char *text, bool descending, gal_ctx *ctx)
{
    bipoly_clear(&reading->num_xt);
    bipoly_clear(&reading->den_xt);
    reading->parameter = false;
    reading->column = 0;
    if (strlen(text) > GAL_MAX_TEXT)
        return gal_fail(ctx, GAL_ELIMIT, "the line is above the limit of %d MB",
                        GAL_MAX_TEXT >> 20);
    fmpz_poly_one(reading->den);
    if (!reading->variable && gal_read_plain(reading->num, text, descending))
        return GAL_OK;
    gal_text copy = {0};
    const char *remark = gal_find_remark(text);
    gal_text_append(&copy, text, remark ? (size_t)(remark - text) : strlen(text));
    parser p = {.text = copy.data,
                .line = gal_unwrap(gal_span_of(copy.data), false),
                .reading = reading,
                .ctx = ctx};
    copy.data[p.line.body.end - copy.data] = '\0';
    if (reading->variable)
        p.line.variable = gal_span_of(reading->variable);
    gal_stack_init(&p.stack);
    read_body(&p, p.line.order ? p.line.order < 0 : descending);
    gal_stack_clear(&p.stack);
    gal_text_clear(&copy);
    return ctx->status;
}
