/* galois-splitting-field.c: the commands for the splitting field, and for the fixed fields in it.
 */
#include "api/api.h"
#include "fields/fields.h"
#include "numbers/reduce/reduce.h"
#include "subfields/subfields.h"

/* Fixed fields up to this degree get small coefficients unasked. */
#define REDUCED_DEGREE 32

/* ---- The group and the limit ---- */

static bool accepts(const gal_answer *answer, gal_ctx *ctx)
{
    if (ctx->status == GAL_OK && !answer->proved && ctx->proof != GAL_PROOF_NEVER)
        gal_fail(ctx, GAL_ELIMIT, "the group is not proved, and only --no-proof accepts that: %s",
                 answer->open.data);
    return ctx->status == GAL_OK;
}

/* The fields rest on the group, so what the default leaves open is proved whatever it costs. */
static gal_status prove_group(gal_answer *answer, const fmpz_poly_t f, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    ulong prime = answer->prime;
    gal_proof_mode mode = ctx->proof;
    if (!answer->proved && mode == GAL_PROOF_DEFAULT)
    {
        if (ctx->progress)
            ctx->progress(ctx->user, "proving the group");
        gal_answer_clear(answer);
        gal_answer_init(answer);
        ctx->proof = GAL_PROOF_ALWAYS;
        gal_galois_group(answer, f, ctx);
        ctx->proof = mode;
    }
    if (answer->prime != prime && context->options.subgroup)
        gal_fail(ctx, GAL_EINPUT,
                 "the proof numbers the roots anew; take the generators from galois --prove, and "
                 "give --prove here");
    accepts(answer, ctx);
    return ctx->status;
}

static bool within_limit(const fmpz_t degree, const char *field, galois_context *context)
{
    uint64_t limit = context->options.max_degree;
    limit = limit > 0 ? limit : GAL_DEFAULT_FIELD_DEGREE;
    if (fmpz_cmp_ui(degree, limit) <= 0)
        return true;
    gal_text text = {0};
    gal_text_fmpz(&text, degree);
    size_t digits = text.length;
    if (digits > 100)
    {
        char first = text.data[0], second = text.data[1];
        text.length = 0;
        gal_text_printf(&text, "%c.%ce%zu", first, second, digits - 1);
    }
    gal_fail(&context->engine, GAL_ELIMIT,
             "the %s field has degree %s, above the limit of %d; --max-degree raises it", field,
             text.data, (int)limit);
    gal_text_clear(&text);
    return false;
}

typedef void (*field_task)(galois_value *result, gal_splitting *s, galois_context *context);

/* With `whole`, the order of the group must be within the limit. */
static void run_task(galois_value *result, const fmpz_poly_t f, field_task task, bool whole,
                     galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_answer answer;
    gal_answer_init(&answer);
    gal_splitting s;
    if (gal_galois_group(&answer, f, ctx) == GAL_OK &&
        (!whole || within_limit(answer.order, "splitting", context)) &&
        prove_group(&answer, f, context) == GAL_OK &&
        (!whole || within_limit(answer.order, "splitting", context)) &&
        gal_splitting_init(&s, &answer, f, ctx) == GAL_OK)
    {
        task(result, &s, context);
        gal_put_boolean(result, "proved", answer.proved);
        gal_splitting_clear(&s);
    }
    gal_answer_clear(&answer);
}

static void run_task_over_t(galois_value *result, gal_cover *cover, field_task task, bool whole,
                            galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_cover_group answer;
    const gal_answer *group = &answer.group;
    if (gal_cover_group_init(&answer, cover, ctx) == GAL_OK &&
        (!whole || within_limit(group->order, "splitting", context)) && accepts(group, ctx))
    {
        gal_splitting s = {0};
        gal_group_generate(&s.group, &group->gens, NULL, group->order);
        context->over_t = &answer;
        task(result, &s, context);
        context->over_t = NULL;
        gal_put_boolean(result, "proved", group->proved);
        gal_group_clear(&s.group);
    }
    gal_cover_group_clear(&answer);
}

static void put_field(galois_value *record, gal_splitting *s, const gal_group *subgroup,
                      int reduced_degree, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    if (context->over_t)
    {
        gal_tpoly field = {0};
        gal_cover_fixed_field(&field, context->over_t, &s->group, subgroup, ctx);
        gal_put_tpoly(record, "polynomial", &field, NULL);
        gal_put_integer(record, "degree", field.length - 1);
        gal_tpoly_clear(&field);
        return;
    }
    fmpz_poly_t g;
    fmpz_poly_init(g);
    if (gal_fixed_field(g, s, subgroup, ctx) == GAL_OK && g->length > 2 &&
        (context->options.reduced || fmpz_poly_degree(g) <= reduced_degree))
    {
        fmpz_poly_t numerator;
        fmpz_poly_init(numerator);
        gal_reduce_polynomial(g, numerator, g, GAL_REDUCE_ALWAYS, ctx);
        fmpz_poly_clear(numerator);
    }
    gal_put_polynomial(record, "polynomial", g->coeffs, g->length, NULL, 'x');
    gal_put_integer(record, "degree", fmpz_poly_degree(g));
    fmpz_poly_clear(g);
}

/* ---- Text ---- */

static void write_field(gal_text *out, const galois_value *record)
{
    gal_text_printf(out, "degree %ld", galois_integer(galois_get(record, "degree")));
    const char *polynomial = galois_string(galois_get(record, "polynomial"));
    if (polynomial)
        gal_text_printf(out, "  %s", polynomial);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    const galois_value *fields = galois_get(result, "fields");
    const galois_value *proved = galois_get(result, "proved");
    if (fields)
        gal_text_printf(out, "%ld field%s of ", fields->integer, fields->integer == 1 ? "" : "s");
    write_field(out, result);
    gal_write(out, proved && !proved->integer ? "  not proved\n" : "\n");
    for (const galois_value *field = galois_first(fields); field; field = field->next)
        gal_text_printf(out, "  %s  fixed by %s\n", galois_string(galois_get(field, "polynomial")),
                        galois_string(galois_get(field, "subgroup")));
    for (const galois_value *member = galois_first(galois_get(result, "basis")); member;
         member = member->next)
        gal_text_printf(out, "  %s\n", galois_string(member));
}

/* ---- Fixed fields ---- */

static void named_subgroup(galois_value *result, gal_splitting *s, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    const char *text = context->options.subgroup;
    gal_perms gens;
    if (gal_parse_cycles(&gens, text, strlen(text), s->group.n, ctx) != GAL_OK)
        gal_prefix_failure(context, "--subgroup");
    for (int i = 0; i < gens.count; i++)
        if (!gal_group_contains(&s->group, gal_perms_at(&gens, i)))
            gal_fail(ctx, GAL_EINPUT,
                     "permutation %d of --subgroup is not in the Galois group; galois --long shows "
                     "its generators",
                     i + 1);
    if (ctx->status == GAL_OK)
    {
        gal_group subgroup;
        gal_group_generate(&subgroup, &gens, NULL, NULL);
        fmpz_t index, order;
        fmpz_init(index);
        fmpz_init(order);
        gal_group_order(index, &s->group);
        gal_group_order(order, &subgroup);
        fmpz_divexact(index, index, order);
        if (within_limit(index, "fixed", context))
            put_field(result, s, &subgroup, REDUCED_DEGREE, context);
        fmpz_clear(index);
        fmpz_clear(order);
        gal_group_clear(&subgroup);
    }
    gal_perms_clear(&gens);
}

static void put_subgroup(galois_value *record, const gal_group *subgroup)
{
    gal_perms gens;
    gal_group_few_generators(&gens, subgroup);
    gal_text text = {0};
    for (int i = 0; i < gens.count; i++)
    {
        gal_write(&text, i > 0 ? "," : "");
        gal_perm_print(&text, gal_perms_at(&gens, i), gens.n);
    }
    gal_put_string(record, "subgroup", gens.count > 0 ? text.data : "()");
    gal_text_clear(&text);
    gal_perms_clear(&gens);
}

static void all_subgroups(galois_value *result, gal_splitting *s, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_groups list;
    gal_low_index_subgroups(&list, &s->group, (int)context->options.degree, ctx);
    gal_put_integer(result, "degree", (long)context->options.degree);
    galois_value *fields = gal_put(result, "fields", GAL_LIST);
    for (int i = 0; i < list.count && ctx->status == GAL_OK; i++)
    {
        galois_value *record = gal_put(fields, NULL, GAL_RECORD);
        put_field(record, s, list.group + i, REDUCED_DEGREE, context);
        put_subgroup(record, list.group + i);
    }
    gal_groups_clear(&list);
}

static void fixed_field_over_t(galois_value *result, gal_cover *cover, galois_context *context)
{
    const gal_options *o = &context->options;
    if (within_limit(&(fmpz){(fmpz)o->degree}, "fixed", context))
        run_task_over_t(result, cover, o->subgroup ? named_subgroup : all_subgroups, false,
                        context);
}

static void fixed_field(galois_value *result, const char *input, galois_context *context)
{
    const gal_options *o = &context->options;
    fmpz degree = (fmpz)o->degree;
    if (!o->subgroup == (o->degree == 0))
    {
        gal_fail(&context->engine, GAL_EINPUT, "give one of the options subgroup and degree");
        return;
    }
    const fmpz_poly_struct *f = gal_input_either(context, input, fixed_field_over_t);
    if (f && within_limit(&degree, "fixed", context))
        run_task(result, f, o->subgroup ? named_subgroup : all_subgroups, false, context);
}

static const char *const FIXED_COLUMNS[] = {"degree", "polynomial", "fields", "proved", NULL};

const gal_command gal_command_fixed_field = {fixed_field, write_text, .columns = FIXED_COLUMNS};

galois_status galois_fixed_field(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_fixed_field, polynomial);
}

/* ---- The splitting field ---- */

static void defining_polynomial(galois_value *result, gal_splitting *s, galois_context *context)
{
    gal_group trivial;
    gal_group_init(&trivial, s->group.n, NULL);
    put_field(result, s, &trivial, 0, context);
    gal_group_clear(&trivial);
}

static void triangular_basis(galois_value *result, gal_splitting *s, galois_context *context)
{
    gal_text *member = GAL_NEW(gal_text, s->group.n);
    gal_splitting_basis(member, s, &context->engine);
    gal_put_texts(result, "basis", member, s->group.n);
    long degree = 1;
    for (int i = 0; i < s->group.levels; i++)
        degree *= s->group.level[i]->length;
    gal_put_integer(result, "degree", degree);
}

static void splitting_field_over_t(galois_value *result, gal_cover *cover, galois_context *context)
{
    if (context->options.triangular)
        gal_fail(&context->engine, GAL_EINPUT, "the triangular basis is given over Q only");
    else
        run_task_over_t(result, cover, defining_polynomial, true, context);
}

static void splitting_field(galois_value *result, const char *input, galois_context *context)
{
    const fmpz_poly_struct *f = gal_input_either(context, input, splitting_field_over_t);
    if (f)
        run_task(result, f, context->options.triangular ? triangular_basis : defining_polynomial,
                 true, context);
}

static const char *const SPLITTING_COLUMNS[] = {"degree", "polynomial", "basis", "proved", NULL};

const gal_command gal_command_splitting_field = {splitting_field, write_text,
                                                 .columns = SPLITTING_COLUMNS};

galois_status galois_splitting_field(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_splitting_field, polynomial);
}
