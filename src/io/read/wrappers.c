/* wrappers.c: what people and other systems write around a polynomial or a group. */
#include "io/read/read.h"

/* No line is wrapped more often. */
#define MOST_LAYERS 8

typedef enum
{
    PROMPT,      /* before any statement */
    PLAIN,       /* around a polynomial, as are the next three */
    RISING,      /* a list in it begins with the constant term */
    FALLING,     /* a list in it begins with the leading coefficient */
    MEMBER,      /* R is the ring of the polynomial, not that of its coefficients */
    COEFFICIENT, /* the start of a coefficient that is not rational */
    GROUP        /* around generators */
} role;

typedef struct
{
    const char *pattern; /* see gal_matches */
    role role;
    gal_base base; /* if it is not the one that R names */
} wrapper;

#define WRAP(text, ...)                                                                            \
    {                                                                                              \
        .pattern = text, .role = __VA_ARGS__                                                       \
    }

/* The first that matches is taken off, and the search begins again. */
static const wrapper WRAPPERS[] = {
    /* PARI/GP */
    WRAP("?P", PROMPT),
    WRAP("gp>P", PROMPT),
    WRAP("(N:N)gp>P", PROMPT),
    WRAP("%N=P", PROMPT),
    WRAP("pol(PZ)", FALLING),
    WRAP("polrev(PZ)", RISING),
    WRAP("mod(V,P)", PLAIN),
    WRAP("nfinit(PZ)", PLAIN),
    WRAP("bnfinit(PZ)", PLAIN),
    WRAP("polgalois(P)", PLAIN),
    WRAP("galoisinit(P)", PLAIN),
    WRAP("mod(A,N)A", COEFFICIENT, .base = GAL_BASE_FINITE),
    WRAP("mod(A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),
    WRAP("o(NA", COEFFICIENT, .base = GAL_BASE_PADIC),
    WRAP("o(A", COEFFICIENT, .base = GAL_BASE_OTHER),

    /* Mathematica */
    WRAP("in[N]:=P", PROMPT),
    WRAP("out[N]=P", PROMPT),
    WRAP("out[N]//W=P", PROMPT),
    WRAP("root[{PZ}Z]", PLAIN),
    WRAP("root[PZ]", PLAIN),
    WRAP("function[V,P]", PLAIN),
    WRAP("function[{V},P]", PLAIN),
    WRAP("root[A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),
    WRAP("permutation group[P]", GROUP),

    /* Maple, and Maxima */
    WRAP(">>>P", PROMPT),
    WRAP(">P", PROMPT),
    WRAP("(%W)P", PROMPT),
    WRAP("root of(P,VZ)", PLAIN),
    WRAP("root of(PZ)", PLAIN),
    WRAP("galois(P)", PLAIN),
    WRAP("V->P", PLAIN),
    WRAP("root of(A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),

    /* SymPy */
    WRAP("in[N]:P", PROMPT),
    WRAP("out[N]:P", PROMPT),
    WRAP("poly(P,V,domain=R)", FALLING),
    WRAP("poly(P,W,W,domain=R)", PLAIN),
    WRAP("poly(P,A modulus=R)", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("poly(P,A extension=R)", PLAIN, .base = GAL_BASE_NUMBER_FIELD),
    WRAP("poly(P,V)", FALLING),
    WRAP("poly(P,W,W)", PLAIN),
    WRAP("poly(P)", FALLING),
    WRAP("pure poly(P,V,domain=R)", FALLING),
    WRAP("c root of(PZ)", PLAIN),
    WRAP("complex root of(PZ)", PLAIN),
    WRAP("eq(P,0)", PLAIN),
    WRAP("\\operatorname{poly}{(P,V,domain=R)}", PLAIN),
    WRAP("\\operatorname{crootof}{(PZ)}", PLAIN),
    WRAP("c root of(A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),

    /* Sage, Magma, OSCAR and GAP */
    WRAP("sage:P", PROMPT),
    WRAP("magma>P", PROMPT),
    WRAP("julia>P", PROMPT),
    WRAP("gap>P", PROMPT),
    WRAP("number field(PZ)", PLAIN),
    WRAP("galois group(PZ)", PLAIN),
    WRAP("ext<R|P>", PLAIN),
    WRAP("algebraic extension(R,PZ)", PLAIN),
    WRAP("polynomial(R,PZ)", RISING),
    WRAP("polynomial(P)", RISING),
    WRAP("univariate polynomial(R,PZ)", RISING),
    WRAP("W!P", RISING),
    WRAP("R!P", RISING),
    WRAP("number field in W with defining polynomial P with W=A", PLAIN),
    WRAP("number field in W with defining polynomial P", PLAIN),
    WRAP("number field with defining polynomial P", PLAIN),
    WRAP("number field over R with defining polynomial P", PLAIN),
    WRAP("relative number field with defining polynomial P over R", PLAIN),
    WRAP("function field in V defined by P", PLAIN),
    WRAP("algebraic function field defined over R by P", PLAIN),
    WRAP("z(NA", COEFFICIENT, .base = GAL_BASE_FINITE),
    WRAP("e(N)A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),
    WRAP("group(P,())", GROUP),
    WRAP("group(B)", GROUP),
    WRAP("permutation group(D,B)", GROUP),
    WRAP("permutation group(B)", GROUP),
    WRAP("permutation group<D|P>", GROUP),
    WRAP("sub<sym(D)|P>", GROUP),
    WRAP("permutation group with generators P", GROUP),
    WRAP("permutation group A acting on a set of cardinality D,P", GROUP),
    WRAP("symmetric group A acting on a set of cardinality D,P", GROUP),

    /* Print and LaTeX */
    WRAP("\"P\"", PLAIN),
    WRAP("'P'", PLAIN),
    WRAP("`P`", PLAIN),
    WRAP("\\begin{A}P\\end{A}", PLAIN),
    WRAP("P over R", PLAIN),
    WRAP("P\\text{over}R", PLAIN),
    WRAP("P\\in R", MEMBER),
    WRAP("P\u2208R", MEMBER),
    WRAP("P in R", MEMBER),
    WRAP("P mod R", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("P modulo R", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("P(mod R)", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("P\\mod R", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("P\\bmod R", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("P\\pmod R", PLAIN, .base = GAL_BASE_FINITE),
    WRAP("sqrt A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),
    WRAP("\\sqrt A", COEFFICIENT, .base = GAL_BASE_NUMBER_FIELD),
    WRAP("<P>", GROUP),
    WRAP("\u27e8P\u27e9", GROUP),
};

/* The first wrapper with a role from `first` to `last` that matches, or NULL. */
static const wrapper *find(gal_match *m, gal_span text, role first, role last)
{
    for (const wrapper *w = WRAPPERS; w < WRAPPERS + sizeof WRAPPERS / sizeof *WRAPPERS; w++)
        if (w->role >= first && w->role <= last && gal_matches(m, text, w->pattern))
            return w;
    return NULL;
}

/* ---- Remarks ---- */

/* Whether a # is Mathematica's variable, as in #1^5 - 2 or in -2 + # + #^3 &. */
static bool is_slot(const char *mark)
{
    bool numbered = mark[1] == '1';
    const char *rest = mark + 1 + numbered, *next = rest + strspn(rest, " ");
    if (*rest == '^')
        return true;
    if (!*next || !strchr("+-*/^()&", *next))
        return false;
    const char *end = strchr(next, '&');
    if (end && strchr(",;])}#", end[1 + strspn(end + 1, " ")]))
        return true;
    return numbered && !gal_has_word(gal_span_of(next));
}

const char *gal_find_remark(const char *text)
{
    const char *mark = strchr(text, '#');
    if (!mark || !is_slot(mark))
        return mark;
    const char *end = strrchr(mark, '&');
    mark = end ? strchr(end, '#') : NULL;
    return mark && !is_slot(mark) && mark[1] != '1' ? mark : NULL;
}

/* ---- Statements ---- */

static bool has_name(gal_span text, gal_token name)
{
    for (gal_token t = gal_token_in(text.start, text.end); t.kind;
         t = gal_token_in(t.end, text.end))
        if (gal_span_equal((gal_span){t.start, t.end}, (gal_span){name.start, name.end}))
            return true;
    return false;
}

gal_statement gal_read_statement(gal_span text)
{
    static const char *const targets[] = {"W",   "W(W)",  "W(W,W)", "W[A]",  "W<A>", "W.<A>",
                                          "W,W", "W,W,W", "W,(A)",  "(W,W)", NULL};
    gal_match m;
    text = gal_trim(text);
    if (find(&m, text, PROMPT, PROMPT))
        text = m.body;
    gal_statement s = {.whole = text, .value = text};
    const char *sign = memchr(text.start, '=', (size_t)(text.end - text.start));
    if (!sign || sign == text.start)
        return s;
    gal_span target = {text.start, sign - (sign[-1] == ':')};
    if (!gal_matches_any(NULL, target, targets))
        return s;
    s.target = target;
    s.value = gal_trim((gal_span){sign + 1 + (sign + 1 < text.end && sign[1] == '='), text.end});
    s.equation = sign[-1] != ':' && has_name(s.value, gal_token_in(text.start, text.end));
    return s;
}

/* ---- Unwrapping ---- */

/* Most lines are bare, and need not be held against the table. */
static bool may_be_wrapped(gal_span text)
{
    for (const char *c = text.start; c < text.end; c++)
        if (strchr("=>?%!\"'`[\x88\x9f", *c))
            return true;
    return gal_has_word(text);
}

static void take_ring(gal_unwrapped *inner, const wrapper *w, gal_span text)
{
    gal_ring_name ring = gal_read_ring(text);
    if (w->role == MEMBER && ring.steps > 1)
        inner->variable = ring.variable;
    inner->over |= *w->pattern == 'P' && strstr(w->pattern, "over");
    inner->two_bases |= inner->base != GAL_BASE_RATIONAL && (w->base || ring.base) &&
                        !gal_span_equal(gal_trim(text), gal_trim(inner->ring));
    if (inner->base != GAL_BASE_RATIONAL)
        return;
    /* A modulus that is a polynomial gives a number field. */
    bool polynomial = ring.base == GAL_BASE_NUMBER_FIELD && gal_is_letter(*text.start);
    inner->base = w->base && !polynomial ? w->base : ring.base;
    inner->ring = text;
}

/* Takes R([1, 0, 1]) or QQ['x']([1, 0, 1]) apart. Any other function of a list is none of ours. */
static const wrapper *find_conversion(gal_match *m, gal_span text)
{
    static const wrapper conversion = WRAP("R(P)", RISING);
    static const char *const usual[] = {"r", "p", "s", "rx", "qx", "zx", "qqx", "zzx", NULL};
    const char *open = text.start;
    while (open + 1 < text.end && !(open[0] == '(' && open[1] == '['))
        open++;
    gal_span ring = {text.start, open};
    if (open == text.start || !gal_matches(m, (gal_span){open, text.end}, "(P)"))
        return NULL;
    if (gal_matches_any(NULL, ring, usual))
        return &conversion;
    m->ring = ring;
    return gal_read_ring(ring).polynomials ? &conversion : NULL;
}

gal_unwrapped gal_unwrap(gal_span text, bool group)
{
    gal_unwrapped inner = {.body = gal_trim(text)};
    for (int layer = 0; layer < MOST_LAYERS && may_be_wrapped(inner.body); layer++)
    {
        gal_statement s = gal_read_statement(inner.body);
        inner.body = s.equation ? s.whole : s.value;
        gal_match m;
        const wrapper *w = find(&m, inner.body, group ? GROUP : PLAIN, group ? GROUP : MEMBER);
        if (!w && !group)
            w = find_conversion(&m, inner.body);
        if (!w || (m.ring.start && w->base && gal_matches(NULL, m.ring, "(A,A)A")))
            break; /* in x + Mod(1, 5), the word begins a coefficient */
        inner.called |= m.body.start > inner.body.start;
        inner.body = gal_trim(m.body);
        inner.variable = m.variable.start ? m.variable : inner.variable;
        inner.degree = m.degree.start ? m.degree : inner.degree;
        inner.order = w->role == RISING ? 1 : w->role == FALLING ? -1 : inner.order;
        if (m.ring.start)
            take_ring(&inner, w, m.ring);
    }
    return inner;
}

gal_base gal_coefficient_base(gal_span text)
{
    gal_match m;
    const wrapper *w = find(&m, text, COEFFICIENT, COEFFICIENT);
    return w ? w->base : GAL_BASE_RATIONAL;
}
