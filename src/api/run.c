/* run.c: contexts, and the course that every computation takes. */
#include "api/api.h"

_Static_assert((int)GAL_EINTERNAL == (int)GALOIS_EINTERNAL, "the two kinds of status agree");

const char *galois_version(void)
{
    return GAL_VERSION;
}

static int is_canceled(void *user)
{
    return atomic_load_explicit(&((galois_context *)user)->canceled, memory_order_relaxed);
}

static void pass_progress(void *user, const char *message)
{
    galois_context *context = user;
    context->report(context->user, message);
}

galois_context *galois_context_new(void)
{
    galois_context *context = GAL_NEW(galois_context, 0);
    gal_ctx_init(&context->engine);
    context->engine.canceled = is_canceled;
    context->engine.user = context;
    context->engine.memo = gal_memo_new();
    context->options = (gal_options){.seed = context->engine.seed, .precision = 20};
    context->degree = &context->own_degree;
    gal_reading_init(&context->reading);
    return context;
}

void galois_context_free(galois_context *context)
{
    if (!context)
        return;
    if (context->library)
        gal_library_close(context->library);
    flint_free(context->own_bound);
    gal_memo_free(context->engine.memo);
    gal_reading_clear(&context->reading);
    gal_arena_clear(&context->arena);
    gal_text_clear(&context->explain);
    gal_text_clear(&context->output);
    gal_text_clear(&context->common_base);
    for (size_t i = 0; i < sizeof context->texts / sizeof *context->texts; i++)
        gal_text_clear(context->texts + i);
    flint_free(context);
}

void galois_on_progress(galois_context *context, void (*report)(void *user, const char *message),
                        void *user)
{
    context->report = report;
    context->user = user;
    context->engine.progress = report ? pass_progress : NULL;
}

void galois_cancel(galois_context *context)
{
    atomic_store(&context->canceled, true);
}

void galois_thread_cleanup(void)
{
    flint_cleanup();
}

const char *galois_error(const galois_context *context)
{
    return context->engine.status == GAL_OK ? "" : context->engine.message;
}

const galois_value *galois_result(const galois_context *context)
{
    return context->result;
}

gal_library *gal_context_library(galois_context *context)
{
    if (!context->library)
        context->library = gal_library_open();
    return context->library;
}

/* ---- Running a command ---- */

static void begin(galois_context *context, const gal_command *command, const char *input)
{
    const gal_options *options = &context->options;
    gal_ctx *ctx = &context->engine;
    ctx->status = GAL_OK;
    ctx->proof = options->prove      ? GAL_PROOF_ALWAYS
                 : options->no_proof ? GAL_PROOF_NEVER
                                     : GAL_PROOF_DEFAULT;
    ctx->seed = options->seed;
    ctx->least_prime = options->prime;
    ctx->deadline = options->timeout > 0 ? gal_now() + options->timeout : 0;
    ctx->explain = options->explain || options->format == GAL_FORMAT_DOT ? &context->explain : NULL;
    bool bounded = command->bounded && options->timeout > 0;
    if (bounded && !context->bound)
        context->bound = context->own_bound = GAL_NEW(gal_bound, 0);
    ctx->bound = bounded ? context->bound : NULL;
    ctx->detailed = options->detailed || options->format == GAL_FORMAT_DOT;
    context->explain.length = 0;
    context->reading.column = 0;
    context->reading.variable = options->variable;
    context->reading.over = options->over;
    context->command = command;
    context->result = gal_arena_restart(&context->arena);
    gal_put_string(context->result, "input", input);
}

/* Drops a partial answer, so that it cannot be taken for a whole one. */
static void put_failure(galois_context *context)
{
    galois_value *result = context->result;
    result->last = result->first;
    if (context->file)
        gal_put_string(result, "file", context->file);
    gal_put_integer(result, "line", context->line);
    if (context->reading.column > 0)
        gal_put_integer(result, "column", context->reading.column);
    gal_put_string(result, "error", context->engine.message);
    if (context->engine.status == GAL_ETIMEOUT && context->command->bounded && *context->degree > 0)
        gal_put_upper_bound(gal_put(result, "upper_bound", GAL_RECORD), context->engine.bound,
                            *context->degree);
}

static void put_account(galois_context *context)
{
    galois_value *lines = gal_put(context->result, "explain", GAL_LIST);
    for (size_t at = 0; at < context->explain.length;)
    {
        size_t length = strcspn(context->explain.data + at, "\n");
        gal_put_text(lines, NULL, GAL_STRING, context->explain.data + at, length);
        at += length + 1;
    }
}

galois_status gal_run(galois_context *context, const gal_command *command, const char *input)
{
    gal_ctx *ctx = &context->engine;
    begin(context, command, input ? input : "");
    *context->degree = 0;
    if (ctx->bound)
        gal_bound_reset(ctx->bound);
    if (context->options.format == GAL_FORMAT_DOT && !command->write_dot)
        gal_fail(ctx, GAL_EINPUT, "this command draws no picture");
    if (context->options.format == GAL_FORMAT_LATEX && !command->has_formulas)
        gal_fail(ctx, GAL_EINPUT, "only radicals are written in LaTeX");
    if (!gal_stopped(ctx))
        command->compute(context->result, context->result->first->text, context);
    if (ctx->status == GAL_ECANCELED)
        atomic_store(&context->canceled, false);
    if (ctx->status != GAL_OK)
        put_failure(context);
    if (ctx->explain)
        put_account(context);
    return (galois_status)ctx->status;
}

galois_status gal_refuse(galois_context *context, const gal_command *command, const char *input,
                         gal_status status, const char *message)
{
    begin(context, command, input);
    gal_fail(&context->engine, status, "%s", message);
    put_failure(context);
    return (galois_status)status;
}

void gal_prefix_failure(galois_context *context, const char *place)
{
    gal_ctx failed = context->engine;
    context->engine.status = GAL_OK;
    context->reading.column = 0;
    gal_fail(&context->engine, failed.status, "in %s: %s", place, failed.message);
}

const fmpz_poly_struct *gal_input_polynomial(galois_context *context, const char *input)
{
    if (gal_read(&context->reading, input, context->options.descending, &context->engine) != GAL_OK)
        return NULL;
    return gal_reading_polynomial(context);
}

const fmpz_poly_struct *gal_reading_polynomial(galois_context *context)
{
    gal_reading *reading = &context->reading;
    gal_ctx *ctx = &context->engine;
    if (reading->base != GAL_BASE_RATIONAL)
        gal_fail(ctx, GAL_EINPUT,
                 "this command works over Q, and does not take a %s field as the base",
                 reading->base == GAL_BASE_FINITE ? "prime" : "number");
    else if (reading->parameter)
        gal_fail(ctx, GAL_EINPUT, "this command works over Q, and cannot take the parameter t");
    else if (fmpz_poly_degree(reading->den) > 0)
        gal_fail(ctx, GAL_EINPUT, "this is a rational function, not a polynomial");
    else if (fmpz_poly_is_zero(reading->num))
        gal_fail(ctx, GAL_EINPUT, "this is the zero polynomial; the degree must be at least 1");
    else if (fmpz_poly_degree(reading->num) == 0)
        gal_fail(ctx, GAL_EINPUT, "this is a constant; the degree must be at least 1");
    else
        *context->degree = (int)fmpz_poly_degree(reading->num);
    return ctx->status == GAL_OK ? reading->num : NULL;
}
