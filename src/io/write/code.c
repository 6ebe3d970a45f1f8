/* code.c: a result as code for GAP, PARI/GP, Magma and Sage.

   The preamble declares the variables x, y and t and an empty list named galois. Each row appends
   a record with the keys of the JSON form, and with the key "group" beside "generators".

   Magma and Sage keep rings apart. There x is the variable of Q[x], and the polynomials of a row
   that has the parameter are all put into Q(t)[x].

   A row with a base is an expression that binds a and x anew, to the generator of that field and
   to the variable over it. */
#include "io/write/write.h"

typedef struct
{
    const char *open, *close;
} brackets;

typedef struct
{
    const char *preamble, *null, *truth[2];
    brackets row, list, permutation, record, key;
    const char *between_members;
    brackets group[2]; /* around the degree, if it is needed; then around the generators */
    brackets over_t;   /* around a polynomial over Q(t), if they are needed */
    /* Before a record; between it and the base's polynomial, or its prime; and after that. */
    const char *over_number_field[3], *over_prime_field[3];
} language;

static const language LANGUAGES[] = {
    {
        .preamble = "x := X(Rationals, \"x\" : old);; y := X(Rationals, \"y\" : old);; "
                    "t := X(Rationals, \"t\" : old);; galois := [];;\n",
        .null = "fail",
        .truth = {"false", "true"},
        .row = {"Add(galois, ", ");\n"},
        .list = {"[", "]"},
        .permutation = {"PermList([", "])"},
        .record = {"rec(", ")"},
        .key = {"", " := "},
        .between_members = ", ",
        .group = {{NULL, NULL}, {"Group([", "], ())"}},
        .over_number_field = {"(base -> (field -> ({a, x} -> ",
                              ")(PrimitiveElement(field), X(field, \"x\" : old)))"
                              "(AlgebraicExtension(Rationals, base, \"a\")))((a -> ",
                              ")(X(Rationals, \"a\" : old)))"},
        .over_prime_field = {"(x -> ", ")(X(GF(", "), \"x\" : old))"},
    },
    {
        .preamble = "x = 'x; y = 'y; t = 't; galois = List();\n",
        .null = "0",
        .truth = {"0", "1"},
        .row = {"listput(~galois, ", ");\n"},
        .list = {"[", "]"},
        .permutation = {"Vecsmall([", "])"},
        .record = {"Map(Mat([", "]))"},
        .key = {"\"", "\", "},
        .between_members = "; ",
        .over_number_field = {"(base -> (a -> ", ")(Mod('a, base)))((a -> ", ")('a))"},
        .over_prime_field = {"(x -> ", ")('x * Mod(1, ", "))"},
    },
    {
        .preamble =
            "_<t> := RationalFunctionField(Rationals()); _<x> := PolynomialRing(Parent(t)); "
            "_<x> := PolynomialRing(Rationals()); _<y> := PolynomialRing(Rationals() : Global := "
            "false); "
            "galois := [* *];\n",
        .null = "false",
        .truth = {"false", "true"},
        .row = {"Append(~galois, ", ");\n"},
        .list = {"[* ", " *]"},
        .permutation = {"[", "]"},
        .record = {"rec<recformat<", ">"},
        .key = {"", " := "},
        .between_members = ", ",
        .group = {{"PermutationGroup<", " | "}, {"", ">"}},
        .over_t = {"(", " where x is PolynomialRing(Parent(t)).1)"},
        .over_number_field = {"(",
                              " where x is PolynomialRing(Parent(a)).1 "
                              "where a is NumberField(base : DoLinearExtension).1 where base is (",
                              " where a is PolynomialRing(Rationals()).1))"},
        .over_prime_field = {"(", " where x is PolynomialRing(GF(", ")).1)"},
    },
    {
        .preamble = "x = polygen(QQ, 'x'); y = polygen(QQ, 'y'); "
                    "t = QQ['t'].fraction_field()['x'](polygen(QQ, 't')); galois = []\n",
        .null = "None",
        .truth = {"False", "True"},
        .row = {"galois.append(", ")\n"},
        .list = {"[", "]"},
        .permutation = {"[", "]"},
        .record = {"{", "}"},
        .key = {"\"", "\": "},
        .between_members = ", ",
        .group = {{"PermutationGroup(domain=list(range(1, ", " + 1)), "}, {"gens=[", "])"}},
        .over_t = {"t.parent()(", ")"},
        .over_number_field = {"(lambda base: (lambda field: (lambda a, x: ",
                              ")(field.gen(), polygen(field, 'x')))(NumberField(base, 'a')))"
                              "((lambda a: ",
                              ")(polygen(QQ, 'a')))"},
        .over_prime_field = {"(lambda x: ", ")(polygen(GF(", "), 'x'))"},
    },
};

static const language *language_of(gal_format format)
{
    return LANGUAGES + (format - GAL_FORMAT_GAP);
}

const char *gal_code_preamble(gal_format format)
{
    return language_of(format)->preamble;
}

/* How one row is written. */
typedef struct
{
    gal_format format;
    bool over_t;
} style;

static void write_value(gal_text *out, const galois_value *value, style how);

static void write_list(gal_text *out, const galois_value *list, brackets around, style how)
{
    gal_write(out, around.open);
    for (const galois_value *item = list->first; item; item = item->next)
    {
        write_value(out, item, how);
        gal_write(out, !item->next ? "" : item->kind == GAL_INTEGER ? "," : ", ");
    }
    gal_write(out, around.close);
}

/* In Magma, error is a reserved word. */
static const char *field_name(const char *key, style how)
{
    return how.format == GAL_FORMAT_MAGMA && strcmp(key, "error") == 0 ? "error_message" : key;
}

static void write_key(gal_text *out, const char *key, style how)
{
    brackets around = language_of(how.format)->key;
    gal_text_printf(out, "%s%s%s", around.open, field_name(key, how), around.close);
}

static void write_group(gal_text *out, const galois_value *record, style how)
{
    const language *l = language_of(how.format);
    gal_write(out, l->between_members);
    write_key(out, "group", how);
    if (l->group[0].open)
        gal_text_printf(out, "%s%ld%s", l->group[0].open,
                        galois_integer(galois_get(record, "degree")), l->group[0].close);
    write_list(out, galois_get(record, "generators"), l->group[1], how);
}

static void write_record(gal_text *out, const galois_value *record, style how)
{
    const language *l = language_of(how.format);
    bool group = l->group[1].open && galois_get(record, "generators");
    gal_write(out, l->record.open);
    if (how.format == GAL_FORMAT_MAGMA)
    {
        for (const galois_value *member = record->first; member; member = member->next)
            gal_text_printf(out, "%s%s", field_name(member->key, how), member->next ? ", " : "");
        gal_write(out, group ? ", group> | " : "> | ");
    }
    for (const galois_value *member = record->first; member; member = member->next)
    {
        write_key(out, member->key, how);
        write_value(out, member, how);
        gal_write(out, member->next ? l->between_members : "");
    }
    if (group)
        write_group(out, record, how);
    gal_write(out, l->record.close);
}

static void write_polynomial(gal_text *out, const galois_value *value, style how)
{
    brackets around = language_of(how.format)->over_t;
    char variable = (char)value->integer;
    if (variable == 'a')
    {
        gal_write(out, "base");
        return;
    }
    bool moved = how.over_t && around.open && variable == 'x';
    gal_write(out, moved ? around.open : "");
    gal_write(out, value->text);
    if (!strchr(value->text, variable)) /* so that a constant is a polynomial too */
        gal_text_printf(out, "+0*%c", variable);
    gal_write(out, moved ? around.close : "");
}

static void write_value(gal_text *out, const galois_value *value, style how)
{
    const language *l = language_of(how.format);
    switch (value->kind)
    {
    case GAL_NULL:
        gal_write(out, l->null);
        break;
    case GAL_BOOLEAN:
        gal_write(out, l->truth[value->integer]);
        break;
    case GAL_INTEGER:
        gal_write_integer(out, value->integer);
        break;
    case GAL_NUMBER:
        gal_write(out, value->text);
        break;
    case GAL_STRING:
        gal_write_string(out, value->text, '\\');
        break;
    case GAL_POLYNOMIAL:
        write_polynomial(out, value, how);
        break;
    case GAL_LIST:
    case GAL_PERMUTATION:
        write_list(out, value, value->kind == GAL_LIST ? l->list : l->permutation, how);
        break;
    case GAL_RECORD:
        write_record(out, value, how);
    }
}

static bool has_parameter(const galois_value *value)
{
    for (const galois_value *part = value->first; part; part = part->next)
        if (has_parameter(part))
            return true;
    return value->kind == GAL_POLYNOMIAL && strchr(value->text, 't');
}

void gal_write_code(gal_text *out, const galois_value *record, gal_format format)
{
    gal_write(out, language_of(format)->row.open);
    const galois_value *base = galois_get(record, "base");
    bool prime = base && base->kind == GAL_STRING; /* as in GF(5) */
    const char *const *around =
        prime ? language_of(format)->over_prime_field : language_of(format)->over_number_field;
    gal_write(out, base ? around[0] : "");
    write_record(out, record, (style){format, has_parameter(record)});
    if (base)
        gal_text_printf(out, "%s%.*s%s", around[1], (int)strlen(base->text) - 4 * prime,
                        base->text + (prime ? 3 : 0), around[2]);
    gal_write(out, language_of(format)->row.close);
}
