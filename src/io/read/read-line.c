/* read-line.c: one line, from its text to a reading: what kind of text it is, and the refusal of
 * what only looks like a polynomial. */
#include "io/read/grammar.h"

static void survey_line(gal_parser *p)
{
    int previous = GAL_TOKEN_END;
    bool names = false, adjacent = false, call = false;
    gal_survey *s = &p->survey;
    for (gal_token t = p->token; t.kind != GAL_TOKEN_END;
         previous = t.kind, t = gal_parser_after(p, t))
    {
        if ((previous == ',' || previous == ';') && t.kind != ',' && t.kind != ';' && !s->separator)
            s->separator = previous;
        names |= t.kind == GAL_TOKEN_NAME || t.kind == GAL_TOKEN_CONSTANT;
        call |= t.kind == GAL_TOKEN_NAME && gal_closer_of(*t.end) &&
                gal_has_word((gal_span){t.start, t.end});
        adjacent |= previous == GAL_TOKEN_NUMBER &&
                    (t.kind == GAL_TOKEN_NUMBER || (t.kind == '-' && t.start[-1] <= ' ' &&
                                                    gal_parser_after(p, t).start == t.end));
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
        if (t.kind == GAL_TOKEN_NAME && gal_token_is_letter(t, 'e'))
            return true;
    return false;
}

/* Whether the line is prose: it has a word and no algebra, or two words in a row. */
static bool is_prose(const gal_parser *p)
{
    bool after_word = false;
    for (gal_token t = p->token; t.kind != GAL_TOKEN_END; t = gal_parser_after(p, t))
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
static bool check_lost_exponent(gal_parser *p)
{
    gal_token name = p->name[0];
    const gal_reading *reading = p->reading;
    slong length = reading->base == GAL_BASE_RATIONAL ? reading->num->length : 0;
    for (slong j = 0; reading->base != GAL_BASE_RATIONAL && j < reading->num_xt.length; j++)
        length = FLINT_MAX(length, reading->num_xt.coeff[j].length);
    if (p->names != 1 || reading->parameter || length != 2)
        return true;
    if (gal_is_letter(*name.start) && strspn(name.start + 1, "0123456789") > 0)
        return gal_parser_check(
            p, name, "the digits may be an exponent or a part of the name; write ^ or _");
    int uses = 0, gaps = 0;
    for (gal_token t = name; t.kind != GAL_TOKEN_END; t = gal_parser_after(p, t))
    {
        uses += gal_same_name(t, name);
        gaps += gal_same_name(t, name) && strncmp(t.end, "  ", 2) == 0;
    }
    return uses < 2 || gaps == 0 ||
           gal_parser_check(p, name, "the exponents seem to be lost; write them with ^");
}

/* In GaloisGroup(f), the f is no variable. */
static bool is_reference(const gal_parser *p)
{
    return p->line.called && p->token.kind == GAL_TOKEN_NAME && p->token.end == p->line.body.end &&
           (p->token.end > p->token.start + 1 || !strchr("txyz", *p->token.start)) &&
           gal_is_letter(*p->token.start);
}

static bool read_body(gal_parser *p, bool descending)
{
    const char *body = p->line.body.start;
    p->survey.e_is_variable = has_variable_e(body);
    if (!gal_parser_read_base(p))
        return false;
    p->token = gal_parser_token(p, body);
    survey_line(p);
    if (is_reference(p))
        return gal_parser_check(p, p->token,
                                "the value of this name is not known; write the polynomial");
    if (is_prose(p))
        return gal_parser_check(p, p->token, "this is a title or other text, not a polynomial");

    if (strstr(body, "//") && strstr(body, "**"))
        return gal_parser_check(p, p->token,
                                "in Python, // rounds a quotient; write / or the integer");
    if (!(p->survey.list ? gal_read_list(p, descending) : gal_read_equation(p)))
        return false;
    if (!gal_parser_only_terminators(p, p->token))
        return gal_parser_unexpected(p, "an operator or the end of the line");
    if (p->reading->base != GAL_BASE_RATIONAL)
    {
        /* In x^4 - 2 over x^2 + 1, the one name serves twice. */
        bool twice = p->names == 0 && p->uses == 0 && !p->survey.list &&
                     (!p->line.variable.start || gal_span_equal(p->line.variable, p->generator));
        gal_stack_get(p->reading, &p->stack, !twice);
        return check_lost_exponent(p);
    }
    if (p->names > 0)
    {
        p->reading->name_start = p->name[0].start - p->text;
        p->reading->name_end = p->name[0].end - p->text;
    }
    bool second = p->names > 0 && !gal_parser_is_main(p, p->name[0]);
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
    fmpz_poly_init(reading->field);
}

void gal_reading_clear(gal_reading *reading)
{
    fmpz_poly_clear(reading->num);
    fmpz_poly_clear(reading->den);
    fmpz_poly_clear(reading->field);
    fmpz_clear(reading->prime);
    gal_text_clear(&reading->named);
    bipoly_clear(&reading->num_xt);
    bipoly_clear(&reading->den_xt);
}

gal_status gal_read(gal_reading *reading, const char *text, bool descending, gal_ctx *ctx)
{
    bipoly_clear(&reading->num_xt);
    bipoly_clear(&reading->den_xt);
    reading->parameter = reading->stated = false;
    reading->base = GAL_BASE_RATIONAL;
    reading->named.length = 0;
    fmpz_poly_zero(reading->field);
    reading->column = 0;
    if (strlen(text) > GAL_MAX_TEXT)
        return gal_fail(ctx, GAL_ELIMIT, "the line is above the limit of %d MB",
                        GAL_MAX_TEXT >> 20);
    fmpz_poly_one(reading->den);
    if (!reading->variable && !reading->over && !reading->nested &&
        gal_read_plain(reading->num, text, descending))
        return GAL_OK;
    gal_text copy = {0};
    const char *remark = gal_find_remark(text);
    gal_text_append(&copy, text, remark ? (size_t)(remark - text) : strlen(text));
    gal_parser p = {.text = copy.data,
                    .line = gal_unwrap(gal_span_of(copy.data), false),
                    .reading = reading,
                    .ctx = ctx};
    copy.data[p.line.body.end - copy.data] = '\0';
    if (reading->variable)
        p.line.variable = gal_span_of(reading->variable);
    gal_stack_init(&p.stack);
    read_body(&p, p.line.order ? p.line.order < 0 : descending);
    gal_stack_clear(&p.stack);
    gal_parser_clear_base(&p);
    gal_text_clear(&copy);
    return ctx->status;
}
