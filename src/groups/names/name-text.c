/* name-text.c: the notation for products and extensions of named groups. */
#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "groups/names/name-parts.h"

gal_text gal_name_format(const char *format, ...)
{
    char buffer[64];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    gal_text name = {0};
    gal_text_append(&name, buffer, strlen(buffer));
    return name;
}

/* The length of the start of text that has none of the given characters outside brackets. */
static size_t outer_span(const char *text, size_t length, const char *characters)
{
    size_t i = 0;
    for (int depth = 0; i < length && (depth > 0 || strchr(characters, text[i]) == NULL); i++)
        depth += (text[i] == '(') - (text[i] == ')');
    return i;
}

/* Appends a name, in parentheses if it has one of the given operators outside any. */
static void append_operand(gal_text *out, const char *text, size_t length, const char *operators)
{
    bool enclose = outer_span(text, length, operators) < length;
    gal_text_printf(out, enclose ? "(%.*s)" : "%.*s", (int)length, text);
}

/* A name that leaves the group open costs more than any that does not. */
static size_t cost(const gal_text *name)
{
    size_t sum = name->length;
    for (const char *c = name->data; *c != '\0'; c++)
        sum += *c == '.' ? 20 : *c == ':' ? 10 : 0;
    return sum;
}

gal_text gal_name_simpler(gal_text a, gal_text b)
{
    bool second = a.data == NULL ||
                  (b.data != NULL &&
                   (cost(&a) != cost(&b) ? cost(&b) < cost(&a) : strcmp(b.data, a.data) < 0));
    gal_text_clear(second ? &a : &b);
    return second ? b : a;
}

/* ---- Direct products ---- */

typedef struct
{
    const char *text;
    size_t length;
    long copies;
} factor;

/* Reads the factors of a name, without their parentheses and exponents, and returns their number.
 */
static int split_product(factor *out, const gal_text *name, int copies)
{
    if (outer_span(name->data, name->length, ".:w") < name->length)
    {
        *out = (factor){name->data, name->length, copies};
        return 1;
    }
    int count = 0;
    for (size_t at = 0; at < name->length; count++)
    {
        const char *text = name->data + at;
        size_t length = outer_span(text, name->length - at, " ");
        size_t base = outer_span(text, length, "^");
        size_t enclosed = text[0] == '(';
        out[count] = (factor){text + enclosed, base - 2 * enclosed, copies};
        if (base < length)
            out[count].copies *= strtol(text + base + 1, NULL, 10);
        at += length + strlen(" x ");
    }
    return count;
}

static bool is_cyclic(const factor *f)
{
    return f->text[0] == 'C' && strspn(f->text + 1, "0123456789") + 1 == f->length;
}

/* Cyclic factors come first, then shorter names. */
static int compare_factors(const void *first, const void *second)
{
    const factor *a = first;
    const factor *b = second;
    if (is_cyclic(a) != is_cyclic(b))
        return is_cyclic(a) ? -1 : 1;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return memcmp(a->text, b->text, a->length);
}

gal_text gal_name_product(gal_text a, gal_text b, int copies)
{
    if (a.data == NULL && copies == 1)
        return b;
    factor *factors = GAL_NEW(factor, a.length + b.length);
    int count = split_product(factors, &b, copies);
    if (a.data != NULL)
        count += split_product(factors + count, &a, 1);
    qsort(factors, (size_t)count, sizeof *factors, compare_factors);
    gal_text name = {0};
    for (int i = 0; i < count; i++)
    {
        if (i + 1 < count && compare_factors(&factors[i], &factors[i + 1]) == 0)
        {
            factors[i + 1].copies += factors[i].copies;
            continue;
        }
        if (name.length > 0)
            gal_text_printf(&name, " x ");
        append_operand(&name, factors[i].text, factors[i].length, ".: ");
        if (factors[i].copies > 1)
            gal_text_printf(&name, "^%ld", factors[i].copies);
    }
    flint_free(factors);
    gal_text_clear(&a);
    gal_text_clear(&b);
    return name;
}

/* ---- Extensions and wreath products ---- */

/* A.B.C only lists the factors of a series, so it needs no parentheses. */
gal_text gal_name_extension(gal_text normal, gal_text quotient, bool split)
{
    gal_text name = {0};
    append_operand(&name, normal.data, normal.length, split ? ".: " : ": ");
    gal_text_printf(&name, split ? ":" : ".");
    append_operand(&name, quotient.data, quotient.length, split ? ".: " : ": ");
    gal_text_clear(&normal);
    gal_text_clear(&quotient);
    return name;
}

/* Whether a name such as S5, D4, M11 or F20 implies the action on so many points. */
static bool implies_degree(const char *name, int degree)
{
    char *end = NULL;
    long number = strtol(name + 1, &end, 10);
    if (!isdigit((unsigned char)name[1]) || *end != '\0')
        return false;
    if (name[0] == 'F')
        return degree % 2 == 1 && number > degree * 2L && number % degree == 0 &&
               (degree - 1) % (number / degree) == 0;
    return number == degree;
}

gal_text gal_name_wreath(gal_text base, gal_text top, int degree, bool abelian)
{
    gal_text name = {0};
    bool implied = abelian || implies_degree(top.data, degree);
    append_operand(&name, base.data, base.length, ".: ");
    gal_text_printf(&name, " wr ");
    append_operand(&name, top.data, top.length, implied ? ".: " : ".: ^");
    if (!implied)
        gal_text_printf(&name, "[%d]", degree);
    gal_text_clear(&base);
    gal_text_clear(&top);
    return name;
}
