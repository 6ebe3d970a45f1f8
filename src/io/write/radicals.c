/* radicals.c: roots in radicals as text for a terminal, and as code that evaluates them. */
#include "io/write/write.h"

#define LINE_WIDTH 100
#define CONTINUATION "\n        "

static const char *text_of(const galois_value *record, const char *key)
{
    return galois_string(galois_get(record, key));
}

/* ---- Text ---- */

static size_t column(const gal_text *out)
{
    size_t start = out->length;
    while (start > 0 && out->data[start - 1] != '\n')
        start--;
    return out->length - start;
}

/* Writes a space, or goes on in a new line if so many characters do not fit after it. */
static void separate(gal_text *out, size_t length)
{
    gal_write(out, column(out) + 1 + length > LINE_WIDTH ? CONTINUATION : " ");
}

/* With spaces around the signs between terms, before which a line may break. */
static void write_formula(gal_text *out, const char *formula)
{
    for (const char *at = formula; *at;)
    {
        size_t length = 1 + strcspn(at + 1, "+-");
        bool between = at > formula && at[-1] != '(';
        if (between)
        {
            separate(out, length + 1);
            gal_text_printf(out, "%c ", *at);
        }
        gal_text_append(out, at + between, length - between);
        at += length;
    }
}

static void write_radical(gal_text *out, const galois_value *radical)
{
    long index = galois_integer(galois_get(radical, "index"));
    const char *equals = text_of(radical, "equals"), *radicand = text_of(radical, "radicand");
    const char *value = text_of(radical, "value");
    bool bare = equals || (index > 2 && !radicand[strspn(radicand, "0123456789r")]);
    gal_text_printf(out, "  %s = %s", text_of(radical, "name"),
                    bare         ? ""
                    : index == 2 ? "sqrt("
                                 : "(");
    write_formula(out, equals ? equals : radicand);
    gal_write(out, bare ? "" : ")");
    if (index > 2)
        gal_text_printf(out, "^(1/%ld)", index);
    separate(out, strlen(value) + 3);
    gal_text_printf(out, " ~ %s\n", value);
}

void gal_write_radicals(gal_text *out, const galois_value *result)
{
    gal_write_group(out, result);
    gal_write(out, galois_integer(galois_get(result, "proved")) ? "" : "  not proved");
    const char *simple = text_of(result, "simple_factor");
    if (simple)
        gal_text_printf(out, "  not solvable: it has the simple factor %s, of order %s\n", simple,
                        text_of(result, "simple_factor_order"));
    else
        gal_write(out, "  solvable\n");
    for (const galois_value *r = galois_first(galois_get(result, "radicals")); r; r = r->next)
        write_radical(out, r);
    long number = 1;
    for (const galois_value *x = galois_first(galois_get(result, "roots")); x; x = x->next)
    {
        gal_text_printf(out, "  x%ld = ", number++);
        write_formula(out, x->text);
        gal_write(out, "\n");
    }
}

/* ---- Code ---- */

/* The principal root is taken of whichever of the radicand and its negative lies to the right,
   far from the cut. So no rounding can change the branch. */
static void write_definition(gal_text *out, const galois_value *radical, bool gp)
{
    long p = galois_integer(galois_get(radical, "index"));
    long sector = galois_integer(galois_get(radical, "sector"));
    const char *equals = text_of(radical, "equals");
    gal_text_printf(out, gp ? "my(%s = " : "%s = ", text_of(radical, "name"));
    if (equals)
        gal_write(out, equals);
    else
    {
        if (sector == p)
            gal_write(out, "-");
        else if (sector != 0 && gp && p == 2)
            gal_write(out, sector > 0 ? "I*" : "-I*");
        else if (sector != 0)
            gal_text_printf(out, gp ? "exp(2*Pi*I/%ld*%ld)*" : "QQbar.zeta(%ld)^%ld*", 2 * p,
                            (sector + 2 * p) % (2 * p));
        gal_write(out, gp ? "sqrtn(" : "QQbar(");
        gal_text_printf(out, sector % 2 != 0 ? "-(%s)" : "%s", text_of(radical, "radicand"));
        gal_text_printf(out, gp ? ", %ld)" : ")^(1/%ld)", p);
    }
    gal_write(out, gp ? "); " : "; ");
}

static bool has_key(const galois_value *value, const char *key)
{
    return value->key && strcmp(value->key, key) == 0;
}

/* Copies the members or items, with each formula as code. Its text stays under another key. */
static void copy_as_code(galois_value *copy, const galois_value *from, bool gp)
{
    for (const galois_value *value = from->first; value; value = value->next)
    {
        if (has_key(value, "radicand"))
            gal_put_string(copy, "formula", value->text);
        if (has_key(value, "roots"))
        {
            galois_value *texts = gal_put(copy, "formulas", GAL_LIST);
            for (const galois_value *root = value->first; root; root = root->next)
                gal_put_string(texts, NULL, root->text);
        }
        if (has_key(from, "roots") || has_key(value, "radicand") || has_key(value, "equals") ||
            has_key(value, "value"))
        {
            gal_text code = {0};
            gal_text_printf(&code, gp ? "%s" : "QQbar(%s)",
                            has_key(value, "value") ? text_of(from, "name") : value->text);
            gal_put_text(copy, value->key, GAL_NUMBER, code.data, code.length);
            gal_text_clear(&code);
            continue;
        }
        galois_value *part = gal_put(copy, value->key, value->kind);
        part->text = value->text;
        copy_as_code(part, value, gp);
        part->integer = value->integer;
    }
}

void gal_write_radical_code(gal_text *out, const galois_value *result, gal_format format)
{
    const galois_value *radicals = galois_get(result, "radicals");
    bool gp = format == GAL_FORMAT_GP;
    if (!radicals || (!gp && format != GAL_FORMAT_SAGE))
    {
        gal_write_code(out, result, format);
        return;
    }
    /* Terms may cancel, so GP gets as many spare bits as the proof took. QQbar is exact. */
    if (gp)
        gal_text_printf(out, "localbitprec(getlocalbitprec() + %ld); ",
                        galois_integer(galois_get(result, "bits")));
    for (const galois_value *radical = radicals->first; radical; radical = radical->next)
        write_definition(out, radical, gp);
    gal_arena arena = {0};
    galois_value *copy = gal_arena_restart(&arena);
    copy_as_code(copy, result, gp);
    gal_write_code(out, copy, format);
    gal_arena_clear(&arena);
}
