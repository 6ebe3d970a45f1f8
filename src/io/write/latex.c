/* latex.c: roots in radicals as a LaTeX document, which needs no package. */
#include "io/write/write.h"

/* A fraction or a root sign cannot be broken, so longer formulas get a slash or an exponent. */
#define MOST_UNBROKEN 52
#define MOST_UNBROKEN_DIGITS 40

const char gal_latex_start[] = "\\documentclass{article}\n"
                               "\\setlength{\\parindent}{0pt}\\setlength{\\parskip}{1ex}\n"
                               "\\begin{document}\\raggedright\\mbox{}\n";
const char gal_latex_end[] = "\\end{document}\n";

#define FORMULA_START "\\hangindent=2em $\\displaystyle "

/* Any text, in typewriter type. That font has no more than ASCII. */
static void write_verbatim(gal_text *out, const char *text)
{
    gal_write(out, "{\\ttfamily ");
    for (size_t i = 0; text[i]; i++)
    {
        unsigned char c = (unsigned char)text[i];
        if (c >= 0x80 && c < 0xc0)
            continue;
        if (strchr("\\{}$&#^_~%`", c))
            gal_text_printf(out, "\\char%d{}", c);
        else
            gal_text_printf(out, "%c", c < ' ' ? ' ' : c > '~' ? '?' : c);
        gal_write(out,
                  i % MOST_UNBROKEN_DIGITS == MOST_UNBROKEN_DIGITS - 1 ? "\\allowbreak{}%\n" : "");
    }
    gal_write(out, "}");
}

/* The first of these characters outside all parentheses, or the end. */
static const char *find_outside(const char *at, const char *end, const char *characters)
{
    for (int depth = 0; at < end && (depth > 0 || !strchr(characters, *at)); at++)
        depth += (*at == '(') - (*at == ')');
    return at;
}

static void write_sum(gal_text *out, const char *at, const char *end);

static void write_digits(gal_text *out, const char *at, const char *end)
{
    for (; end - at > MOST_UNBROKEN_DIGITS; at += MOST_UNBROKEN_DIGITS)
        gal_text_printf(out, "%.*s\\allowbreak\n", MOST_UNBROKEN_DIGITS, at);
    gal_text_append(out, at, (size_t)(end - at));
}

/* If bare, a product that is one pair of parentheses loses them. */
static void write_product(gal_text *out, const char *at, const char *end, bool bare)
{
    if (bare && *at == '(' && find_outside(at, end, "*^") == end)
    {
        write_sum(out, at + 1, end - 1);
        return;
    }
    for (const char *next; at < end; at = next + 1)
    {
        next = find_outside(at, end, "*");
        const char *power = find_outside(at, next, "^");
        if (*at == '(')
        {
            bool whole = power - at <= MOST_UNBROKEN;
            gal_write(out, whole ? "\\left(" : "\\Big(");
            write_sum(out, at + 1, power - 1);
            gal_write(out, whole ? "\\right)" : "\\Big)");
        }
        else if (*at == 'r')
            gal_text_printf(out, "r_{%.*s}", (int)(power - at - 1), at + 1);
        else
            write_digits(out, at, power);
        if (power < next)
            gal_text_printf(out, "^{%.*s}", (int)(next - power - 1), power + 1);
    }
}

static void write_sum(gal_text *out, const char *at, const char *end)
{
    for (const char *next, *line = at; at < end; at = next)
    {
        if (at - line > MOST_UNBROKEN)
        {
            gal_write(out, "\n");
            line = at;
        }
        if (*at == '+' || *at == '-')
            gal_text_append(out, at++, 1);
        next = find_outside(at, end, "+-");
        const char *slash = find_outside(at, next, "/");
        bool fraction = slash < next && next - at <= MOST_UNBROKEN;
        gal_write(out, fraction ? "\\frac{" : "");
        write_product(out, at, slash, fraction);
        if (slash == next)
            continue;
        gal_write(out, fraction ? "}{" : "/\\allowbreak ");
        write_product(out, slash + 1, next, fraction);
        gal_write(out, fraction ? "}" : "");
    }
}

static void write_decimal(gal_text *out, const char *value)
{
    for (const char *at = value; *at; at++)
        if (*at == 'e')
        {
            int length = 1 + (int)strspn(at + 2, "0123456789");
            gal_text_printf(out, "\\cdot 10^{%.*s}", length, at + 1);
            at += length;
        }
        else
            gal_text_printf(out, *at == '*' ? "\\," : "%c", *at == 'I' ? 'i' : *at);
}

static void write_radical(gal_text *out, const galois_value *radical)
{
    const char *equals = galois_string(galois_get(radical, "equals"));
    const char *formula = equals ? equals : galois_string(galois_get(radical, "radicand"));
    long index = galois_integer(galois_get(radical, "index"));
    bool sign = !equals && strlen(formula) <= MOST_UNBROKEN;
    gal_text_printf(out, FORMULA_START "r_{%s} = ", galois_string(galois_get(radical, "name")) + 1);
    if (sign)
        gal_text_printf(out, index == 2 ? "\\sqrt{" : "\\sqrt[%ld]{", index);
    else if (!equals)
        gal_write(out, "\\Big(");
    write_sum(out, formula, formula + strlen(formula));
    if (!equals)
        gal_text_printf(out, sign ? "}" : "\\Big)^{1/%ld}", index);
    gal_write(out, " \\approx ");
    write_decimal(out, galois_string(galois_get(radical, "value")));
    gal_write(out, "$\\par\n");
}

static void write_verdict(gal_text *out, const galois_value *result)
{
    gal_text line = {0};
    const char *error = galois_string(galois_get(result, "error"));
    const char *simple = galois_string(galois_get(result, "simple_factor"));
    if (error)
        gal_text_printf(&line, "error: %s", error);
    else
    {
        gal_write_group(&line, result);
        gal_write(&line, galois_integer(galois_get(result, "proved")) ? "" : ", not proved");
        gal_text_printf(
            &line, simple ? ", not solvable: it has the simple factor %s" : ", solvable", simple);
    }
    write_verbatim(out, line.data);
    gal_write(out, "\\par\n");
    gal_text_clear(&line);
}

void gal_write_latex(gal_text *out, const galois_value *result)
{
    gal_write(out, "\\bigskip");
    write_verbatim(out, galois_string(galois_get(result, "input")));
    gal_write(out, "\\par\n");
    for (const galois_value *line = galois_first(galois_get(result, "explain")); line;
         line = line->next)
    {
        write_verbatim(out, line->text);
        gal_write(out, "\\par\n");
    }
    write_verdict(out, result);
    for (const galois_value *r = galois_first(galois_get(result, "radicals")); r; r = r->next)
        write_radical(out, r);
    long number = 1;
    for (const galois_value *x = galois_first(galois_get(result, "roots")); x; x = x->next)
    {
        gal_text_printf(out, FORMULA_START "x_{%ld} = ", number++);
        write_sum(out, x->text, x->text + strlen(x->text));
        gal_write(out, "$\\par\n");
    }
}
