/* statements.c: several polynomials on a line, and the names that a program declares.

   R<x> := PolynomialRing(GF(5)) gives no row, but a later x^4 - 2 lies over GF(5). The row then
   says so in words, and the parser decides about the base. */
#include <stdio.h>

#include "cli/input/input.h"

/* What all rows of one line share. */
typedef struct
{
    row_queue *queue;
    const line *row;
    scope *names;
    table *table;
    const char *variable, *ring;
    gal_text text;
} splitter;

/* Statements that say nothing about a polynomial or its ring. */
static const char *const PREAMBLES[] = {
    "using W",    "import A", "from A import A",     "restart", "with(W)",
    "\\begin{A}", "\\end{A}", "N-element vector{A}", NULL};

/* These make variables over Q. */
static const char *const SYMBOLS[] = {"var(A)",       "symbol(A)", "symbols(A)", "W.symbol(A)",
                                      "W.symbols(A)", "'W",        NULL};

static gal_span span_of(gal_token t)
{
    return (gal_span){t.start, t.end};
}

static void copy_span(char *out, size_t room, gal_span text)
{
    size_t length = FLINT_MIN((size_t)(text.end - text.start), room - 1);
    if (length > 0)
        memmove(out, text.start, length);
    out[length] = '\0';
}

/* Takes the text up to the next separator outside brackets and strings. */
static gal_span take_piece(gal_span *rest, char separator)
{
    const char *c = rest->start;
    bool quoted = false;
    for (long depth = 0; c < rest->end && (*c != separator || depth > 0 || quoted); c++)
    {
        c += quoted && *c == '\\' && c + 1 < rest->end;
        quoted ^= *c == '"' && (c == rest->start || c[-1] != '\\');
        depth += quoted ? 0 : (strchr("([{", *c) != NULL) - (strchr(")]}", *c) != NULL);
    }
    gal_span piece = {rest->start + strspn(rest->start, " "), c};
    piece.start = FLINT_MIN(piece.start, c);
    rest->start = c + (c < rest->end);
    return piece;
}

/* ---- Names ---- */

static binding *find_binding(scope *names, gal_span name)
{
    for (int i = 0; name.start && i < names->count; i++)
        if (*names->binding[i].name == *name.start &&
            gal_span_equal(gal_span_of(names->binding[i].name), name))
            return names->binding + i;
    return NULL;
}

/* When the scope is full, the oldest value is forgotten before any ring. */
static void bind_name(scope *names, gal_span name, binding meaning)
{
    binding *b = find_binding(names, name);
    if (!b && names->count == MOST_BINDINGS)
    {
        int old = 0;
        while (old < MOST_BINDINGS && !names->binding[old].value)
            old++;
        old %= MOST_BINDINGS;
        memmove(names->binding + old, names->binding + old + 1,
                (size_t)(--names->count - old) * sizeof *b);
    }
    b = b ? b : names->binding + names->count++;
    *b = meaning;
    copy_span(b->name, sizeof b->name, name);
}

/* Binds the names of a target such as R<x>, but of f(x) only the first. Returns the last. */
static gal_span bind_target(scope *names, gal_span target, binding meaning)
{
    gal_span last = {0};
    for (gal_token t = target.start ? gal_token_in(target.start, target.end) : (gal_token){0};
         t.kind && !(meaning.value && last.start); t = gal_token_in(t.end, target.end))
        if (t.kind == GAL_TOKEN_NAME)
            bind_name(names, last = span_of(t), meaning);
    return last;
}

/* Whether the text can name a ring at all: z_1 and x^2 cannot. */
static bool may_be_ring(gal_span text)
{
    size_t length = (size_t)(text.end - text.start);
    return (gal_has_word(text) || memchr(text.start, '[', length)) && gal_is_letter(*text.start) &&
           strcspn(text.start, "+-") >= strcspn(text.start, "([");
}

/* Whether the statement, whose value reads as this ring, does no more than name it. */
static bool is_declaration(gal_statement s, const gal_ring_name *ring, const binding *ground)
{
    if (memchr(s.value.start, '^', (size_t)(s.value.end - s.value.start)) &&
        ring->base != GAL_BASE_FINITE)
        return false;
    if (ring->polynomials || !s.target.start)
        return ring->polynomials;
    if (ring->base == GAL_BASE_OTHER) /* FunctionField(K) is one, and minpoly(z) is not */
        return ring->steps > 0 &&
               (ring->ground.start > s.value.start || (ground && !ground->value));
    static const char *const named[] = {"cyclotomic field(A)", "quadratic field(A)", "cf(A)", NULL};
    return ring->steps > 0 || ring->base != GAL_BASE_NUMBER_FIELD ||
           gal_matches_any(NULL, s.value, named);
}

/* Returns whether the statement declares a ring or a variable, and holds no polynomial. */
static bool declare(scope *names, gal_statement s)
{
    if (gal_matches_any(NULL, s.whole, PREAMBLES))
        return true;
    bool symbols = gal_matches_any(NULL, s.value, SYMBOLS);
    if (!symbols && !may_be_ring(s.value))
        return false;
    gal_ring_name ring = symbols ? (gal_ring_name){.steps = 1} : gal_read_ring(s.value);
    const binding *ground = symbols ? NULL : find_binding(names, ring.ground);
    if (!symbols && !is_declaration(s, &ring, ground))
        return false;
    binding meaning = {0};
    if (ground && !ground->value)
        meaning = *ground;
    else if (!symbols && (ground || ring.base != GAL_BASE_RATIONAL))
        copy_span(meaning.ring, sizeof meaning.ring, ring.ground);
    meaning.steps += ring.steps;
    gal_span last = bind_target(names, s.target, meaning);
    for (gal_token t = gal_token_in(s.value.start, s.value.end); t.kind;
         t = gal_token_in(t.end, s.value.end))
        if (t.kind == GAL_TOKEN_NAME && (t.start == ring.variable.start ||
                                         (t.start > s.value.start && strchr("'\"", t.start[-1]))))
            bind_name(names, last = span_of(t), meaning);
    /* Only a ring over another one tells which of two variables is that of the roots. */
    if (ring.polynomials)
        copy_span(names->variable, sizeof names->variable,
                  meaning.steps > 1 ? last : (gal_span){0});
    return true;
}

/* Notes what an assignment that is no declaration makes of its target. */
static void assign(scope *names, gal_statement s, const char *ring)
{
    binding meaning = {0};
    static const char *const with_generator[] = {"A<A>", "W,A", "(W,W)", NULL};
    meaning.value =
        !gal_matches_any(NULL, s.target, with_generator) &&
        !(gal_has_word(s.value) && gal_read_ring(s.value).base == GAL_BASE_NUMBER_FIELD);
    if (!meaning.value)
        (void)snprintf(meaning.ring, sizeof meaning.ring, "%s", *ring ? ring : "a number field");
    bind_target(names, s.target, meaning);
}

/* ---- Rows ---- */

typedef struct
{
    const char *ring;
    bool value;     /* it uses a name that stands for something else */
    bool main;      /* it uses the variable of the last ring */
    gal_span other; /* and this other variable */
} usage;

static usage look_up(scope *names, gal_span text)
{
    usage use = {.ring = ""};
    for (gal_token t = gal_token_in(text.start, text.end); t.kind && names->count > 0;
         t = gal_token_in(t.end, text.end))
    {
        const binding *b = t.kind == GAL_TOKEN_NAME ? find_binding(names, span_of(t)) : NULL;
        if (!b)
            continue;
        use.value |= b->value;
        use.ring = *b->ring ? b->ring : use.ring;
        if (strcmp(b->name, names->variable) == 0)
            use.main = true;
        else if (!strchr("!(.,", *t.end) || t.end == text.end)
            use.other = span_of(t);
    }
    return use;
}

/* Queues the text, whose part `value` may use declared names. Returns its ring. */
static const char *put(splitter *s, gal_span text, gal_span value)
{
    s->text.length = 0;
    gal_text_append(&s->text, text.start, (size_t)(text.end - text.start));
    line row = *s->row;
    row.text = s->text.data;
    usage use = {.ring = ""};
    if (is_record(row.text))
        table_record(s->table, &row);
    else
        use = look_up(s->names, value);
    const char *ring = *s->ring ? s->ring : use.ring;
    bool two = use.main && use.other.start && !gal_span_equal(use.other, gal_span_of("t"));
    if (*ring || two)
        s->text.data[s->text.length = (size_t)(gal_trim(text).end - text.start)] = '\0';
    if (use.value)
        row.fault = "this uses a name that an earlier statement has set; write the polynomial out";
    else if (two && !*ring)
    {
        gal_text_printf(&s->text, " in Q(t)['%s']", s->names->variable);
        row.text = s->text.data;
    }
    queue_put(s->queue, &row, ring);
    return ring;
}

/* The first name that may be the variable of the roots, or an absent one. */
static gal_span main_name(const splitter *s, gal_span text)
{
    text = gal_unwrap(text, false).body;
    for (gal_token t = gal_token_in(text.start, text.end); t.kind;
         t = gal_token_in(t.end, text.end))
        if (t.kind == GAL_TOKEN_NAME &&
            gal_span_equal(span_of(t), gal_span_of(s->variable ? s->variable : "t")) ==
                (s->variable != NULL))
            return span_of(t);
    return (gal_span){0};
}

/* Whether the entries are polynomials, and not the coefficients of one. Outside brackets they must
   share a variable, and a space must follow each comma, which might else belong to a number. */
static bool lists_polynomials(const splitter *s, gal_span rest, bool bracketed)
{
    gal_span first = {0};
    long entries = 0;
    for (; rest.start < rest.end; entries++)
    {
        if (entries > 0 && !bracketed && *rest.start != ' ')
            return false;
        gal_span entry = take_piece(&rest, ',');
        if (entry.start == entry.end && rest.start == rest.end)
            break;
        if (bracketed && (is_record(entry.start) || gal_matches(NULL, entry, "[A,A]") ||
                          gal_matches(NULL, entry, "{A,A}") || gal_unwrap(entry, false).order))
            continue;
        gal_span name = main_name(s, entry);
        first = entries == 0 ? name : first;
        if (!name.start ||
            (!gal_span_equal(name, first) &&
             !(bracketed && memchr(entry.start, '^', (size_t)(entry.end - entry.start)))))
            return false;
    }
    return entries > !bracketed;
}

static void put_statement(splitter *s, gal_span text)
{
    static const char *const lists[] = {"[*B*]", "[B]", "{B}", "W[B]", NULL};
    gal_statement statement = gal_read_statement(text);
    if (statement.whole.start == statement.whole.end && !strpbrk(text.start, DIGITS) &&
        strchr("$\\", *text.start))
        return; /* $$ or \[ alone */
    if (declare(s->names, statement))
        return;
    gal_match m = {.body = statement.equation ? statement.whole : statement.value};
    gal_span value = m.body;
    bool bracketed = !is_record(value.start) && !gal_unwrap(value, false).called &&
                     gal_matches_any(&m, value, lists);
    const char *ring = "";
    if (!is_record(value.start) && lists_polynomials(s, m.body, bracketed))
        for (gal_span rest = m.body; rest.start < rest.end;)
        {
            gal_span entry = take_piece(&rest, ',');
            if (entry.start < entry.end)
                put(s, entry, entry);
        }
    else
        ring = put(s, text, value);
    if (statement.target.start && !statement.equation)
        assign(s->names, statement, ring);
}

/* Whether semicolons end statements here, and do not separate coefficients. */
static bool has_statements(const splitter *s, gal_span rest)
{
    long pieces = 0, plain = 0;
    bool words = gal_has_word(rest) || memchr(rest.start, '[', (size_t)(rest.end - rest.start));
    while (rest.start < rest.end)
    {
        gal_span piece = take_piece(&rest, ';');
        if (piece.start == piece.end)
            continue;
        pieces++;
        plain += !gal_read_statement(piece).target.start && !main_name(s, piece).start;
    }
    return pieces > 1 && (plain == 0 || (words && plain < pieces));
}

void queue_statements(row_queue *queue, const line *row, scope *names, table *t,
                      const char *variable, const char *ring)
{
    gal_span text = gal_span_of(row->text);
    bool numbers = !row->text[strspn(row->text, DIGITS "-, ")];
    bool sum = !strpbrk(row->text, "=,;[{$\\") && !gal_has_word(text) && names->count == 0;
    if (row->fault || numbers || sum || text.end - text.start > GAL_MAX_TEXT)
    {
        queue_put(queue, row, ring);
        return;
    }
    splitter s = {queue, row, names, t, variable, ring, {0}};
    if (!strchr(row->text, ';') || !has_statements(&s, text))
        put_statement(&s, text);
    else
        while (text.start < text.end)
        {
            gal_span piece = take_piece(&text, ';');
            if (piece.start < piece.end)
                put_statement(&s, piece);
        }
    gal_text_clear(&s.text);
}
