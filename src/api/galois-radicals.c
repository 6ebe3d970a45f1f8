/* galois-radicals.c: the command for roots in radicals. */
#include "api/api.h"
#include "fields/radicals/radicals.h"

/* Beyond the limit and up to this degree, so many primes may show that there is nothing to solve.
 */
#define MOST_INSPECTED_DEGREE 500
#define INSPECTED_PRIMES 30

/* ---- The limit ---- */

static slong limit_of(const galois_context *context)
{
    return context->options.max_degree > 0 ? (slong)context->options.max_degree
                                           : GAL_DEFAULT_RADICAL_DEGREE;
}

static void refuse(slong degree, galois_context *context)
{
    gal_fail(&context->engine, GAL_ELIMIT,
             "there are %ld distinct roots, above the limit of %ld for radicals; --max-degree "
             "raises it",
             degree, limit_of(context));
}

/* Whether the group of a squarefree f is symmetric or alternating, should f be irreducible.
   Overwrites f. */
static bool seems_giant(fmpz_poly_t f, gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    fmpz_t power;
    fmpz_init_set_ui(power, 1);
    for (slong i = n - 1; i >= 0; i--, fmpz_mul(power, power, f->coeffs + n))
        fmpz_mul(f->coeffs + i, f->coeffs + i, power);
    fmpz_one(f->coeffs + n);
    fmpz_clear(power);
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    gal_inspect(&inspection, INSPECTED_PRIMES, ctx);
    bool giant = inspection.giant;
    gal_inspection_clear(&inspection);
    return giant;
}

/* Refuses before anything is factored, as that alone can take minutes. */
static bool may_start(const fmpz_poly_t f, galois_context *context)
{
    if (fmpz_poly_degree(f) <= limit_of(context))
        return true;
    fmpz_poly_t g;
    fmpz_poly_init(g);
    fmpz_poly_derivative(g, f);
    fmpz_poly_gcd(g, f, g);
    fmpz_poly_div(g, f, g);
    slong n = fmpz_poly_degree(g);
    if (n > limit_of(context) && (n > MOST_INSPECTED_DEGREE || !seems_giant(g, &context->engine)))
        refuse(n, context);
    fmpz_poly_clear(g);
    return context->engine.status == GAL_OK;
}

/* ---- The result ---- */

/* An abbreviation is given as a square root of its square, since each name is that of a radical. */
static void put_radical(galois_value *record, const gal_radical *radical, int name)
{
    gal_text text = {0};
    int index = FLINT_MAX(radical->index, 2);
    gal_text_printf(&text, "r%d", name);
    gal_put_string(record, "name", text.data);
    gal_put_integer(record, "index", index);
    text.length = 0;
    gal_text_printf(&text, radical->index > 1 ? "%s" : "(%s)^2", radical->formula.data);
    gal_put_string(record, "radicand", text.data);
    text.length = 0;
    gal_radical_decimal(&text, radical);
    gal_put_string(record, "value", text.data);
    gal_put_integer(record, "sector", gal_radical_sector(radical, index));
    if (radical->index == 1)
        gal_put_string(record, "equals", radical->formula.data);
    gal_text_clear(&text);
}

static void put_solution(galois_value *result, const gal_radicals *list)
{
    galois_value *radicals = gal_put(result, "radicals", GAL_LIST);
    for (int i = 0; i < list->count; i++)
        put_radical(gal_put(radicals, NULL, GAL_RECORD), list->radical + i, i + 1);
    galois_value *roots = gal_put(result, "roots", GAL_LIST);
    for (int i = 0; i < list->roots; i++)
        gal_put_string(roots, NULL, list->root[i].data);
    gal_put_integer(result, "bits", list->precision);
}

static void put_simple_factor(galois_value *result, const gal_answer *answer, gal_ctx *ctx)
{
    gal_text name = {0};
    fmpz_t order;
    fmpz_init(order);
    if (gal_simple_factor(&name, order, answer, ctx) == GAL_OK)
    {
        gal_put_string(result, "simple_factor", name.data);
        gal_put_number(result, "simple_factor_order", order);
        gal_explain(ctx,
                    "The group has the composition factor %s, which is simple and not abelian. So "
                    "by Galois's theorem the roots cannot all be written in radicals.",
                    name.data);
    }
    fmpz_clear(order);
    gal_text_clear(&name);
}

/* Solves each factor, or if the whole is not solvable, finds the first that is not. */
static void put_factors(galois_value *result, const gal_answer *whole, gal_ctx *ctx)
{
    gal_radicals list = {0};
    bool forbidden = false;
    for (int i = 0; i < whole->normal.count && !forbidden && !gal_stopped(ctx); i++)
    {
        gal_answer own;
        gal_answer_init(&own);
        const gal_answer *factor = whole->normal.count > 1 ? &own : whole;
        gal_text *explain = ctx->explain;
        ctx->explain = NULL;
        if (factor == &own)
            gal_group_for_radicals(&own, whole->normal.original + i, ctx);
        ctx->explain = explain;
        forbidden = ctx->status == GAL_OK && !factor->solvable;
        if (forbidden)
            put_simple_factor(result, factor, ctx);
        else if (ctx->status == GAL_OK && whole->solvable)
            gal_solve_in_radicals(&list, factor, ctx);
        gal_answer_clear(&own);
    }
    if (forbidden == whole->solvable)
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the factors contradict the whole group");
    if (ctx->status == GAL_OK && whole->solvable)
        put_solution(result, &list);
    gal_radicals_clear(&list);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    const fmpz_poly_struct *f = gal_input_polynomial(context, input);
    if (!f || !may_start(f, context))
        return;
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_group_for_radicals(&answer, f, ctx) == GAL_OK && answer.solvable &&
        answer.degree > limit_of(context))
        refuse(answer.degree, context);
    if (ctx->status == GAL_OK)
    {
        gal_put_integer(result, "degree", answer.degree);
        gal_put_label(result, "label", answer.degree, answer.label);
        gal_put_string(result, "name", answer.name.data);
        gal_put_number(result, "order", answer.order);
        gal_put_boolean(result, "proved", answer.proved);
        gal_put_boolean(result, "solvable", answer.solvable);
        put_factors(result, &answer, ctx);
    }
    gal_answer_clear(&answer);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    gal_write_radicals(out, result);
}

static const char *const COLUMNS[] = {"label",         "name",     "order", "proved", "solvable",
                                      "simple_factor", "radicals", "roots", NULL};

const gal_command gal_command_radicals = {compute, write_text, .columns = COLUMNS,
                                          .has_formulas = true};

galois_status galois_radicals(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_radicals, polynomial);
}
