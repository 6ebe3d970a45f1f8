/* solve.c: a few attempts at the roots of one irreducible polynomial, of which the shortest is
   proved and kept. */
#include "fields/radicals/solver.h"
#include "numbers/reduce/reduce.h"

#define FIRST_BITS 256
#define MOST_BITS (1L << 26)
#define MOST_FALSE_GUESSES 4

/* An abbreviation counts as so many more characters, since a person prefers plain radicals. */
#define ABBREVIATION_LENGTH 150

/* No other strategy is tried for a solution this short, or after this many discs times words. */
#define SHORT_LENGTH 40
#define MOST_WORK 2e6

#define MOST_REDUCTION_NS 5e9
#define LONG_ROOT_BITS 8

void gal_radicals_clear(gal_radicals *list)
{
    for (int i = 0; i < list->count; i++)
    {
        gal_text_clear(&list->radical[i].formula);
        gal_ball_clear(&list->radical[i].value);
    }
    for (int i = 0; i < list->roots; i++)
        gal_text_clear(list->root + i);
    flint_free(list->radical);
    flint_free(list->root);
    *list = (gal_radicals){0};
}

static gal_radicals copy_list(const gal_radicals *list)
{
    gal_radicals copy = {list->count, list->roots, GAL_NEW(gal_radical, list->count),
                         GAL_NEW(gal_text, list->roots), list->precision};
    for (int i = 0; i < list->count; i++)
    {
        const gal_radical *from = list->radical + i;
        copy.radical[i] = (gal_radical){.index = from->index, .point = from->point};
        gal_write(&copy.radical[i].formula, from->formula.data);
        gal_ball_set(&copy.radical[i].value, &from->value);
    }
    for (int i = 0; i < list->roots; i++)
        gal_write(copy.root + i, list->root[i].data);
    return copy;
}

typedef struct
{
    gal_action action;
    const gal_radicals *earlier; /* of the other factors */
    gal_radicals best;
    gal_text account; /* of the best */
    double length;    /* of the best; 0 while there is none */
    double work;
    bool had_choice; /* as in gal_solver */
    unsigned sizes;  /* bit q: some step had the degree q */
    gal_ctx *ctx;
} search;

/* The characters of the new radicals, and of two roots. */
static double measure(const gal_radicals *list, const gal_radicals *earlier)
{
    double length = 0;
    for (int i = earlier->count; i < list->count; i++)
        length += (double)list->radical[i].formula.length +
                  (list->radical[i].index == 1 ? ABBREVIATION_LENGTH : 10);
    for (int i = earlier->roots; i < list->roots; i++)
        length += 2.0 * (double)list->root[i].length / (list->roots - earlier->roots);
    return length;
}

static bool reads_back(const gal_radicals *list, const gal_radicals *earlier, const int *point,
                       gal_solver *s)
{
    gal_ball value = {0};
    bool agrees = true;
    for (int i = earlier->count; i < list->count && agrees && !gal_stopped(s->ctx); i++)
    {
        const gal_radical *radical = list->radical + i;
        gal_ball_power(&value, &radical->value, radical->index, s->point);
        agrees = gal_formula_reads_as(radical->formula.data, &value,
                                      &(gal_radicals){i, .radical = list->radical}, s->point);
    }
    for (int i = 0; i < s->roots.set.n && agrees && !gal_stopped(s->ctx); i++)
    {
        gal_ball_of_input(&value, s->roots.value + point[i], s->action->normal, s->point);
        agrees = gal_formula_reads_as(list->root[earlier->roots + i].data, &value, list, s->point);
    }
    gal_ball_clear(&value);
    return agrees;
}

static void keep(search *h, gal_radicals *list, double length, gal_solver *s)
{
    gal_radicals worse = h->best;
    h->best = *list;
    h->best.precision = FLINT_MAX(list->precision, s->point);
    h->length = length;
    *list = worse;
    gal_text *explain = h->ctx->explain;
    if (!explain)
        return;
    double work = s->work; /* the account must not change the course of the search */
    h->account.length = 0;
    h->ctx->explain = &h->account;
    gal_tell_chain(s, h->earlier->roots + 1);
    h->ctx->explain = explain;
    s->work = work;
}

/* Writes out the formulas that were found, and keeps them if they are the shortest and proved.
   Returns false if they are wrong. */
static bool consider(search *h, gal_solver *s)
{
    gal_radicals list = copy_list(h->earlier);
    int *point = GAL_OWNED(s, int, s->roots.set.n);
    gal_name_roots(&list, point, s);
    double length = measure(&list, h->earlier);
    bool right = true;
    if (!gal_solver_stopped(s) && (h->length == 0 || length < h->length))
    {
        gal_formula_verdict verdict = gal_prove_formulas(s);
        right = verdict == GAL_FORMULA_PROVED ? reads_back(&list, h->earlier, point, s)
                                              : verdict == GAL_FORMULA_OPEN;
        if (right && verdict == GAL_FORMULA_PROVED)
        {
            keep(h, &list, length, s);
            s->missing = 0; /* what the account lacks does not matter */
        }
    }
    gal_radicals_clear(&list);
    return right;
}

static bool is_settled(const search *h)
{
    return h->length > 0 && (h->length < SHORT_LENGTH || h->work > MOST_WORK);
}

/* Follows one strategy, with a rising precision. */
static void attempt(search *h, gal_strategy strategy)
{
    gal_ctx *ctx = h->ctx;
    slong bits = FIRST_BITS;
    for (int wrong = 0;
         bits > 0 && !is_settled(h) && gal_discs_refine(&h->action.discs, bits, ctx);)
    {
        gal_solver s;
        gal_solver_init(&s, &h->action, strategy, ctx);
        if (gal_find_formulas(&s) && !consider(h, &s))
        {
            s.missing = s.point;
            if (++wrong == MOST_FALSE_GUESSES)
                gal_fail(ctx, GAL_EINTERNAL, "internal error: the formulas fail their proof");
        }
        h->work += s.work * (double)s.point / FLINT_BITS;
        h->had_choice |= s.had_choice;
        for (const gal_extension *step = s.steps; step; step = step->next)
            h->sizes |= step->size < 32 ? 1U << step->size : 0;
        bits = s.missing > 0 ? s.point + s.missing + s.point / 2 : 0;
        if (bits > MOST_BITS)
            gal_fail(ctx, GAL_ELIMIT, "the formulas need more than %ld bits", MOST_BITS);
        gal_solver_clear(&s);
    }
}

/* Looks for a shorter generator of the field, as in gal_strategy. */
static bool find_generator(fmpz_poly_t numerator, search *h)
{
    gal_ctx *ctx = h->ctx;
    if (gal_stopped(ctx) || gal_reduce_cost(h->action.discs.f) > MOST_REDUCTION_NS)
        return false;
    fmpz_poly_t reduced;
    fmpz_poly_init(reduced);
    gal_text *explain = ctx->explain;
    ctx->explain = NULL;
    bool found =
        gal_reduce_polynomial(reduced, numerator, h->action.discs.f, GAL_REDUCE_ALWAYS, ctx);
    ctx->explain = explain;
    fmpz_poly_clear(reduced);
    return found;
}

/* Whether a strategy can do better than the first, given the steps that were met. */
static bool is_promising(gal_strategy other, gal_strategy first, const search *h)
{
    unsigned changed = ((1U << other.least_basis) - 1) ^ ((1U << first.least_basis) - 1);
    bool names_more = other.least_basis < first.least_basis;
    return (h->had_choice && other.last_blocks != first.last_blocks) ||
           (h->sizes >> 5 & 1 && other.seeded != first.seeded) ||
           (h->sizes & changed && (!names_more || h->length > 2 * ABBREVIATION_LENGTH));
}

static void try_strategies(search *h)
{
    static const gal_strategy STRATEGIES[] = {
        {.least_basis = 7, .seeded = true},
        {.least_basis = 7, .last_blocks = true},
        {.least_basis = 3, .seeded = true},
        {.least_basis = 10, .seeded = true, .last_blocks = true},
    };
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    const fmpz_poly_struct *f = h->action.discs.f;
    /* Long roots may leave work for only one attempt, which should then have the generator. */
    slong height = FLINT_ABS(fmpz_poly_max_bits(f));
    bool is_long = height > LONG_ROOT_BITS * f->length, is_short = height <= f->length / 2 + 2;
    bool has_generator = is_long && find_generator(numerator, h);
    for (size_t i = 0; i < sizeof STRATEGIES / sizeof *STRATEGIES; i++)
    {
        gal_strategy plain = STRATEGIES[i], generated = plain;
        if (i > 0 && !is_promising(plain, STRATEGIES[0], h))
            continue;
        generated.generator = numerator;
        if (has_generator)
            attempt(h, generated);
        attempt(h, plain);
        if (i == 0 && !is_long && !is_short && !is_settled(h) &&
            (has_generator = find_generator(numerator, h)))
            attempt(h, generated);
    }
    fmpz_poly_clear(numerator);
}

static void add_rational_root(gal_radicals *list, const fmpz_poly_t f)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_set_fmpz_frac(value, f->coeffs, f->coeffs + 1);
    fmpq_neg(value, value);
    gal_sum sum = gal_sum_rational(value);
    list->root = GAL_RESIZE(gal_text, list->root, list->roots + 1);
    list->root[list->roots] = (gal_text){0};
    gal_sum_write(list->root + list->roots++, &sum);
    gal_sum_clear(&sum);
    fmpq_clear(value);
}

gal_status gal_solve_in_radicals(gal_radicals *list, const gal_answer *answer, gal_ctx *ctx)
{
    if (answer->degree == 1)
    {
        add_rational_root(list, answer->normal.original);
        gal_explain(ctx, "The root x%d is rational.", list->roots);
        return ctx->status;
    }
    if (ctx->progress)
        ctx->progress(ctx->user, "solving in radicals");
    search h = {.earlier = list, .ctx = ctx};
    if (gal_action_init(&h.action, answer, ctx) == GAL_OK)
        try_strategies(&h);
    if (ctx->status == GAL_OK)
    {
        gal_radicals earlier = *list;
        *list = h.best;
        h.best = earlier;
        if (ctx->explain)
            gal_text_append(ctx->explain, h.account.data, h.account.length);
    }
    gal_text_clear(&h.account);
    gal_radicals_clear(&h.best);
    gal_action_clear(&h.action);
    return ctx->status;
}
