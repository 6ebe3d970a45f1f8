/* bases.c: the base of a line, if it is a number field or a prime field: from the words after the
   polynomial, from the caller, or from the coefficients. */
#include "io/read/grammar.h"

#define MOST_CONSTANTS 100
#define MOST_PRIME_BITS 1024

static int shown(gal_span text)
{
    return (int)FLINT_MIN(text.end - text.start, 40);
}

static void describe(gal_reading *reading, gal_span text)
{
    gal_write(&reading->named, reading->named.length > 0 ? "," : "");
    gal_text_append(&reading->named, text.start, (size_t)(text.end - text.start));
}

/* ---- Constants ---- */

static gal_constant *new_constant(gal_parser *p)
{
    p->constant = GAL_RESIZE(gal_constant, p->constant, p->constants + 1);
    gal_constant *constant = p->constant + p->constants++;
    constant->is_root_of_unity = false;
    fmpq_init(&constant->number);
    fmpq_poly_init(constant->value);
    return constant;
}

static void drop_constant(gal_parser *p)
{
    gal_constant *constant = p->constant + --p->constants;
    fmpq_clear(&constant->number);
    fmpq_poly_clear(constant->value);
}

void gal_parser_clear_base(gal_parser *p)
{
    while (p->constants > 0)
        drop_constant(p);
    flint_free(p->constant);
    flint_free(p->use);
}

static void note_use(gal_parser *p, gal_span text, int constant)
{
    if ((p->uses & (p->uses - 1)) == 0)
        p->use = GAL_RESIZE(gal_token, p->use, 2 * p->uses + 1);
    p->use[p->uses++] = (gal_token){GAL_TOKEN_CONSTANT, text.start, text.end, constant};
}

/* If the token begins a named constant, makes the token all of it and returns its number. */
static int take_constant(gal_parser *p, gal_token *t, const char *end)
{
    gal_constant *own = new_constant(p);
    const char *last = gal_read_constant(own, *t, end);
    int number = 0;
    while (last && (p->constant[number].is_root_of_unity != own->is_root_of_unity ||
                    !fmpq_equal(&p->constant[number].number, &own->number)))
        number++;
    if (!last || number < p->constants - 1)
        drop_constant(p);
    else
        describe(p->reading, (gal_span){t->start, last});
    if (p->constants > MOST_CONSTANTS)
        gal_fail(p->ctx, GAL_ELIMIT, "the number of constants is above the limit of %d",
                 MOST_CONSTANTS);
    t->end = last ? last : t->end;
    return last ? number : -1;
}

/* ---- A base that is stated ---- */

/* Reads a polynomial over Q, as its numerator and denominator, and the name of its variable. */
static bool read_part(gal_reading *part, gal_span *name, gal_span text, gal_ctx *ctx)
{
    gal_text copy = {0};
    gal_text_append(&copy, text.start, (size_t)(text.end - text.start));
    gal_ctx own = *ctx;
    part->nested = true;
    gal_read(part, copy.data ? copy.data : "", false, &own);
    if (part->parameter || fmpz_poly_degree(part->den) > 0)
        gal_fail(&own, GAL_EINPUT, "it is no polynomial in one variable");
    if (own.status != GAL_OK)
        gal_fail(ctx, own.status, "in '%.*s': %s", shown(text), text.start, own.message);
    *name = (gal_span){text.start + part->name_start, text.start + part->name_end};
    gal_text_clear(&copy);
    return ctx->status == GAL_OK;
}

static void set_prime(gal_parser *p, const fmpz_t prime, gal_span text)
{
    gal_reading *reading = p->reading;
    if (fmpz_bits(prime) > MOST_PRIME_BITS)
        gal_fail(p->ctx, GAL_ELIMIT, "the modulus is above the limit of %d bits", MOST_PRIME_BITS);
    else if (fmpz_cmp_ui(prime, 2) < 0 || !fmpz_is_probabprime(prime))
        gal_fail(p->ctx, GAL_EINPUT,
                 "the base is a finite field or ring (%.*s) that is not supported; the modulus "
                 "must be a prime",
                 shown(text), text.start);
    reading->base = GAL_BASE_FINITE;
    fmpz_set(reading->prime, prime);
}

/* A prime, or the polynomial of a number field. A later one must be the same. */
static void read_modulus(gal_parser *p, gal_span text, bool may_be_prime)
{
    gal_reading *reading = p->reading, part;
    gal_span name;
    gal_reading_init(&part);
    if (read_part(&part, &name, text, p->ctx))
    {
        bool number = part.num->length < 2;
        fmpz_t value;
        fmpz_init(value);
        if (fmpz_poly_is_one(part.den))
            fmpz_poly_get_coeff_fmpz(value, part.num, 0);
        fmpz_poly_primitive_part(part.num, part.num);
        name = name.start < name.end ? name : gal_span_of("a");
        if (reading->base != GAL_BASE_RATIONAL &&
            !(number ? reading->base == GAL_BASE_FINITE && fmpz_equal(value, reading->prime)
                     : fmpz_poly_equal(part.num, reading->field) &&
                           gal_span_equal(name, p->generator)))
            gal_fail(p->ctx, GAL_EINPUT,
                     "the line has two bases; write all coefficients over one of them");
        else if (number && !may_be_prime)
            gal_fail(p->ctx, GAL_EINPUT,
                     "the base '%.*s' is a number; write a polynomial after over, or a prime after "
                     "mod",
                     shown(text), text.start);
        else if (number)
            set_prime(p, value, text);
        else if (fmpz_poly_degree(part.num) > GAL_MAX_BASE_DEGREE)
            gal_fail(p->ctx, GAL_ELIMIT, "the degree of the base is above the limit of %d",
                     GAL_MAX_BASE_DEGREE);
        else
        {
            reading->base = GAL_BASE_NUMBER_FIELD;
            fmpz_poly_set(reading->field, part.num);
            p->generator = name;
        }
        fmpz_clear(value);
    }
    gal_reading_clear(&part);
}

/* Takes a list such as "i, sqrt(2)", or returns false. */
static bool read_constants(gal_parser *p, gal_span text)
{
    gal_token t = gal_token_in(text.start, text.end);
    while (p->ctx->status == GAL_OK && take_constant(p, &t, text.end) >= 0)
    {
        t = gal_token_in(t.end, text.end);
        if (t.kind == GAL_TOKEN_END)
            return true;
        if (t.kind != ',')
            break;
        t = gal_token_in(t.end, text.end);
    }
    while (p->constants > 0)
        drop_constant(p);
    return false;
}

/* CyclotomicField(5) and its like, in the spelling of constants. */
static bool read_named_field(gal_parser *p, gal_span text)
{
    static const char *const cyclotomic[] = {"cyclotomic field(PZ)", "cf(P)", NULL};
    static const char *const gaussian[] = {"qq_i", "zz_i", "gaussian rationals", NULL};
    gal_match m;
    gal_text list = {0};
    bool unity = gal_matches_any(&m, text, cyclotomic);
    if (unity || gal_matches(&m, text, "quadratic field(PZ)"))
        gal_text_printf(&list, "%s(%.*s)", unity ? "zeta" : "sqrt",
                        (int)(m.body.end - m.body.start), m.body.start);
    else if (gal_matches_any(NULL, text, gaussian))
        gal_write(&list, "i");
    bool known = list.data && read_constants(p, gal_span_of(list.data));
    gal_text_clear(&list);
    return known;
}

static bool has_token(gal_span text, const char *kinds)
{
    for (gal_token t = gal_token_in(text.start, text.end); t.kind;
         t = gal_token_in(t.end, text.end))
        if (t.kind == GAL_TOKEN_SUPERSCRIPT || (t.kind < 128 && strchr(kinds, t.kind)))
            return true;
    return false;
}

static void read_number_field(gal_parser *p, gal_span text, gal_base kind)
{
    static const char *const adjoined[] = {
        "q(B)",           "qq(B)",          "q[B]",           "qq[B]",     "qq<B>",
        "z[B]",           "zz[B]",          "\u211a(B)",      "\u211a[B]", "\u2124[B]",
        "\\mathbb{q}(B)", "\\mathbb{q}[B]", "\\mathbb{z}[B]", "[B]",       NULL};
    static const char *const quotients[] = {"A[W]/(P)", "A[W]/<P>", NULL};
    gal_span ground = gal_read_ring(text).ground;
    gal_match m;
    if (read_constants(p, ground) || read_named_field(p, ground) ||
        (gal_matches_any(&m, ground, adjoined) && read_constants(p, m.body)))
        p->reading->base = GAL_BASE_NUMBER_FIELD;
    else if (gal_matches_any(&m, text, quotients) &&
             gal_read_ring((gal_span){text.start, strchr(text.start, '[')}).base ==
                 GAL_BASE_RATIONAL)
        read_modulus(p, m.body, false);
    else if (has_token(text, "+-*^,") || gal_matches(NULL, text, "N"))
        read_modulus(p, text, false);
    else
        gal_check_base(kind, text, p->ctx);
}

static void read_prime_field(gal_parser *p, gal_span text)
{
    static const char *const fields[] = {"gf(P)",
                                         "ff(P)",
                                         "finite field(P)",
                                         "galois field(P)",
                                         "zmod(P)",
                                         "integers(P)",
                                         "z/Pz",
                                         "z/P",
                                         "f_{P}",
                                         "\\mathbb{f}_{P}",
                                         "integer mod ring(P)",
                                         "finite field of size P",
                                         NULL};
    gal_span ground = gal_read_ring(text).ground;
    gal_match m = {.body = text};
    const char *digits = ground.end;
    while (digits > ground.start && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    bool named = gal_read_ring(text).base == GAL_BASE_FINITE;
    /* F_5, in any font. A second number would be the degree of an extension. */
    if (named && !gal_matches_any(&m, ground, fields))
        m.body = (gal_span){strpbrk(ground.start, "0123456789") == digits ? digits : ground.end,
                            ground.end};
    if (m.body.start < m.body.end)
        read_modulus(p, m.body, true);
    /* In "mod p" and GF(q), a letter is no polynomial. */
    if (p->reading->base != GAL_BASE_FINITE && (named || p->reading->field->length < 3))
        gal_check_base(GAL_BASE_FINITE, text, p->ctx);
}

static void read_stated(gal_parser *p, gal_span text, gal_base kind)
{
    text = gal_trim(text);
    if (kind == GAL_BASE_FINITE)
        read_prime_field(p, text);
    else if (kind == GAL_BASE_NUMBER_FIELD || kind == GAL_BASE_OTHER)
        read_number_field(p, text, kind);
    else
        gal_check_base(kind, text, p->ctx);
    p->reading->named.length = 0;
    describe(p->reading, text);
    p->reading->stated = true;
}

/* ---- Coefficients ---- */

/* If the token begins Mod(value, modulus), sets its parts and returns its end; else NULL. */
static const char *split_residue(gal_span part[2], gal_token t, const char *end)
{
    if (t.end != t.start + 3 || !gal_matches(NULL, (gal_span){t.start, t.end}, "mod") ||
        (t = gal_token_in(t.end, end)).kind != '(')
        return NULL;
    part[0].start = t.end;
    part[1].start = NULL;
    for (long depth = 1; depth > 0; depth += gal_token_nesting(t))
    {
        t = gal_token_in(t.end, end);
        if (t.kind == GAL_TOKEN_END)
            return NULL;
        if (t.kind == ',' && depth == 1 && !part[1].start)
            part[0].end = t.start, part[1].start = t.end;
    }
    part[1].end = t.start;
    return part[1].start && t.kind == ')' ? t.end : NULL;
}

static void read_residue(gal_parser *p, const gal_span part[2], gal_span *modulus)
{
    if (!gal_span_equal(part[1], *modulus))
        read_modulus(p, part[1], true);
    *modulus = part[1];
    gal_reading value;
    gal_span name;
    gal_reading_init(&value);
    if (p->ctx->status == GAL_OK && read_part(&value, &name, part[0], p->ctx))
    {
        if (value.num->length > 1 && !gal_span_equal(name, p->generator))
            gal_fail(p->ctx, GAL_EINPUT,
                     "Mod(%.*s, ...) holds another variable than its modulus; write f over K, or f "
                     "mod p",
                     shown(part[0]), part[0].start);
        gal_constant *constant = new_constant(p);
        fmpq_poly_set_fmpz_poly(constant->value, value.num);
        fmpq_poly_scalar_div_fmpz(constant->value, constant->value, value.den->coeffs);
    }
    gal_reading_clear(&value);
}

/* PARI's residues state the base. Returns false if there is none. */
static bool read_residues(gal_parser *p)
{
    gal_span body = p->line.body, part[2], modulus = {0};
    for (gal_token t = gal_token_in(body.start, body.end); t.kind && !gal_stopped(p->ctx);
         t = gal_token_in(t.end, body.end))
    {
        bool word = t.kind == GAL_TOKEN_NAME && t.end == t.start + 3 && (*t.start | 0x20) == 'm';
        const char *last = word ? split_residue(part, t, body.end) : NULL;
        if (word && !last && *t.end == '(')
            break;
        if (!last)
            continue;
        read_residue(p, part, &modulus);
        note_use(p, (gal_span){t.start, t.end = last}, p->constants - 1);
    }
    if (modulus.start && !p->reading->stated)
    {
        bool prime = p->reading->base == GAL_BASE_FINITE;
        gal_text_printf(&p->reading->named, "%s%.*s%s", prime ? "GF(" : "",
                        (int)(modulus.end - modulus.start), modulus.start, prime ? ")" : "");
        p->reading->stated = true;
    }
    return modulus.start != NULL;
}

static bool is_generator(const gal_parser *p, gal_token t)
{
    return p->generator.start && gal_span_equal(p->generator, (gal_span){t.start, t.end});
}

/* The variable of the roots is no constant, even if it is called i or zeta5. That is so if it is
   named, or if an expression has no other unknown but t. */
static gal_span variable_like_constant(gal_parser *p)
{
    if (p->line.variable.start)
        return p->line.variable;
    gal_span body = p->line.body, first = {0};
    gal_constant probe;
    fmpq_init(&probe.number);
    bool other = false;

    for (gal_token t = gal_parser_token(p, body.start); t.kind && !other;
         t = gal_parser_after(p, t))
    {
        const char *last = gal_read_constant(&probe, t, body.end);
        other = t.kind == ',' || t.kind == ';';
        if (last == t.end && !first.start && (probe.is_root_of_unity || t.end == t.start + 1))
            first = (gal_span){t.start, t.end};
        else if (!last && t.kind == GAL_TOKEN_NAME && !is_generator(p, t))
            other = !gal_token_is_letter(t, 't') || p->reading->stated;
        t.end = last ? last : t.end;
    }
    fmpq_clear(&probe.number);
    return other ? (gal_span){0} : first;
}

static void read_named_constants(gal_parser *p)
{
    gal_span body = p->line.body, variable = variable_like_constant(p);

    gal_constant probe;
    fmpq_init(&probe.number);
    for (gal_token t = gal_parser_token(p, body.start); t.kind && !gal_stopped(p->ctx);
         t = gal_parser_after(p, t))
    {
        const char *last = gal_read_constant(&probe, t, body.end);
        if (!last || is_generator(p, t) || gal_span_equal(variable, (gal_span){t.start, t.end}))
            continue;
        gal_span text = {t.start, last};
        gal_span name = p->generator;
        if (name.start)
            gal_fail(p->ctx, GAL_EINPUT,
                     "it is unclear which element of the base %.*s is; write it as a polynomial in "
                     "%.*s, or name the base by constants, as in: over Q(i, sqrt(2))",
                     shown(text), text.start, shown(name), name.start);
        else if (p->reading->base == GAL_BASE_FINITE)
            gal_fail(p->ctx, GAL_EINPUT,
                     "it is unclear which residue %.*s is; write it as an integer", shown(text),
                     text.start);
        else
            note_use(p, text, take_constant(p, &t, body.end));
    }
    fmpq_clear(&probe.number);
}

/* The first constants are those of a stated base, which must hold the others. */
static void build_field(gal_parser *p, int stated)
{
    gal_reading *reading = p->reading;
    if (stated > 0 && stated < p->constants)
        gal_field_of_constants(reading->field, p->constant, stated, p->ctx);
    slong length = reading->field->length;
    if (p->ctx->status == GAL_OK &&
        gal_field_of_constants(reading->field, p->constant, p->constants, p->ctx) && length > 0 &&
        reading->field->length > length)
        gal_fail(p->ctx, GAL_EINPUT,
                 "a coefficient lies outside the base; name all constants, as in: over Q(i, "
                 "sqrt(2))");
    reading->base = reading->field->length > 2 ? GAL_BASE_NUMBER_FIELD : GAL_BASE_RATIONAL;
}

bool gal_parser_read_base(gal_parser *p)
{
    gal_reading *reading = p->reading;
    if (p->line.two_bases)
        gal_fail(p->ctx, GAL_EINPUT, "the line has two bases; write just one");
    else if (reading->nested)
        gal_check_base(p->line.base, p->line.ring, p->ctx);
    else if (p->line.base != GAL_BASE_RATIONAL)
        read_stated(p, p->line.ring, p->line.base);
    if (reading->nested || p->ctx->status != GAL_OK)
        return p->ctx->status == GAL_OK;
    if (!read_residues(p) && !reading->stated && !p->line.over && reading->over)
    {
        gal_span text = gal_span_of(reading->over);
        gal_base kind = gal_read_ring(text).base;
        if (kind != GAL_BASE_RATIONAL)
            read_stated(p, text, kind);
    }
    int stated = p->constants;
    size_t length = reading->named.length;
    if (p->ctx->status == GAL_OK)
        read_named_constants(p);
    if (reading->stated && reading->named.data)
        reading->named.data[reading->named.length = length] = '\0';
    if (p->ctx->status == GAL_OK && p->constants > 0 && !p->generator.start &&
        reading->base != GAL_BASE_FINITE)
        build_field(p, stated);
    return p->ctx->status == GAL_OK;
}
