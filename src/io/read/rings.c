/* rings.c: the ring that a line names, and the refusal of those that are not supported. */
#include <fnmatch.h>

#include "io/read/read.h"

/* No ring is built in more steps. */
#define MOST_STEPS 8

/* Rings of polynomials and of their quotients, and the variables of such rings, over the ring P. */
static const char *const POLYNOMIALS[] = {"polynomial ring(PZ)",
                                          "polygen(PZ)",
                                          "indeterminate(PZ)",
                                          "x(P,A)",
                                          "univariate polynomial ring in V over P",
                                          NULL};
static const char *const RELATIVES[] = {"function field(PZ)",
                                        "rational function field(PZ)",
                                        "rational function field in W over P",
                                        "univariate rational function field over P",
                                        "field of fractions(P)",
                                        "fraction field(P)",
                                        "frac(P)",
                                        "P.fraction field()",
                                        "P.gen(A)",
                                        "P.gens()",
                                        "gen(PZ)",
                                        NULL};

/* Shell patterns for a name in lower case, without spaces, fonts and braces. The first counts. */
static const struct
{
    gal_base base;
    const char *names;
} NAMES[] = {
    {GAL_BASE_RATIONAL, "q z qq zz \u211a \u2124 rationals rationals() integers integers() "
                        "rationalfield rationalfield() rational_field() integerring integerring()"},
    {GAL_BASE_NUMBER_FIELD, "qq_i zz_i *numberfield* number_field* itsbasefield quadratic* "
                            "cyclotomic* cf(* gaussian*"},
    {GAL_BASE_FINITE, "gf gf(* ff(* f_* f[0-9pq]* \U0001d53d* finite* galoisfield* primefield* z/* "
                      "zz/* \u2124/* zmod* integers(* integermod* residue* ringofintegersmodulo*"},
    {GAL_BASE_PADIC, "[qz]_* [qz][pq] [qz][pq](* \u211a_* \u2124_* *adic*"},
    {GAL_BASE_COMPLEX, "r c rr cc rdf cdf aa qqbar \u211d \u2102 real* complex* algebraic*"},
    {GAL_BASE_NUMBER_FIELD, "[qz][[(]* qq[[(<]* zz[[]* \u211a[[(]* \u2124[[]* *^*"},
};

static void simplify(char *name, size_t room, gal_span text)
{
    static const char *const fonts[] = {"\\mathbb", "\\mathbf", "\\mathrm", "\\Bbb", "\\bold",
                                        "\\text",   "\\bf",     "the ",     NULL};
    size_t length = 0;
    for (const char *c = text.start; c < text.end && length + 1 < room; c++)
    {
        const char *const *font = fonts;
        while (*font && strncmp(c, *font, strlen(*font)) != 0)
            font++;
        if (*font)
            c += strlen(*font) - 1;
        else if (!strchr(" {}\\$", *c))
            name[length++] = (char)(gal_is_letter(*c) ? *c | 0x20 : *c);
    }
    name[length] = '\0';
}

static gal_base base_named(gal_span text)
{
    char name[80], pattern[32];
    simplify(name, sizeof name, text);
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++)
        for (const char *rest = NAMES[i].names; *rest; rest += *rest == ' ')
        {
            size_t length = strcspn(rest, " ");
            memcpy(pattern, rest, length);
            pattern[length] = '\0';
            if (fnmatch(pattern, name, 0) == 0)
                return NAMES[i].base;
            rest += length;
        }
    return GAL_BASE_OTHER;
}

/* Takes a last [x], (t), [x,y] or [] from the ring. In print, Z[i] and Q(a) are number fields, so
   only the last letters of the alphabet count as variables; in quotes every name does. */
static bool take_variables(gal_ring_name *ring, bool quoted)
{
    gal_span *text = &ring->ground;
    if (text->start == text->end || !strchr("])", text->end[-1]))
        return false;
    const char *close = text->end - 1, *open = close;
    while (open > text->start && *open != (*close == ']' ? '[' : '('))
        open--;
    gal_span name = {0};
    int names = 0;
    for (gal_token t = gal_token_in(open + 1, close); t.kind; t = gal_token_in(t.end, close))
        if (*t.start == '"' || *t.start == '\'' || *t.start == ':')
            quoted = *close == ']';
        else if (t.kind == GAL_TOKEN_NAME &&
                 (quoted || (t.end == t.start + 1 && strchr("stuvxyz", *t.start | 0x20))))
        {
            name = (gal_span){t.start, t.end};
            names++;
        }
        else if (t.kind != ',')
            return false;
    if (open == text->start || (*close == ')' && names == 0))
        return false;
    if (ring->steps == 0 && *close == ']')
    {
        ring->polynomials = true;
        ring->variable = names == 1 ? name : (gal_span){0};
    }
    text->end = open;
    return true;
}

gal_ring_name gal_read_ring(gal_span text)
{
    gal_match m;
    bool quoted = gal_matches(&m, text, "'P'") || gal_matches(&m, text, "\"P\"");
    gal_ring_name ring = {.ground = quoted ? m.body : text};
    for (; ring.steps < MOST_STEPS; ring.steps++)
    {
        ring.ground = gal_trim(ring.ground);
        bool polynomials = gal_matches_any(&m, ring.ground, POLYNOMIALS);
        if (polynomials && ring.steps == 0)
        {
            ring.polynomials = true;
            ring.variable = m.variable;
        }
        if (polynomials || gal_matches_any(&m, ring.ground, RELATIVES))
            ring.ground = m.body;
        else if (!take_variables(&ring, quoted))
            break;
    }
    ring.base = base_named(ring.ground);
    return ring;
}

gal_status gal_check_base(gal_base base, gal_span name, gal_ctx *ctx)
{
    static const char *const kinds[] = {[GAL_BASE_NUMBER_FIELD] = "a number field",
                                        [GAL_BASE_FINITE] = "a finite field or ring",
                                        [GAL_BASE_PADIC] = "a p-adic field",
                                        [GAL_BASE_COMPLEX] = "a real or complex field",
                                        [GAL_BASE_OTHER] = "an unknown ring"};
    if (base == GAL_BASE_RATIONAL)
        return GAL_OK;
    name = gal_trim(name);
    int length = (int)FLINT_MIN(name.end - name.start, 60);
    const char *advice =
        base == GAL_BASE_NUMBER_FIELD ? " in this form; write f over K, with coefficients in a "
                                        "root of K, as in: x^4-a over a^2+1"
        : base == GAL_BASE_FINITE     ? " in this form; write f mod p, for a prime p"
                                      : "; Q, Q(t), number fields and prime fields are";
    return gal_fail(ctx, GAL_EINPUT, "the base is %s (%.*s%s), which is not supported%s",
                    kinds[base], length, name.start, name.start + length < name.end ? "..." : "",
                    advice);
}
