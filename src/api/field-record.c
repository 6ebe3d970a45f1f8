/* field-record.c: the subgroups whose fixed fields are asked for, over every base field. */
#include "api/api.h"
#include "fields/fields.h"

/* Fixed fields up to this degree get small coefficients unasked. */
#define REDUCED_DEGREE 32

bool gal_accepts_group(const gal_answer *answer, gal_ctx *ctx)
{
    if (ctx->status == GAL_OK && !answer->proved && ctx->proof != GAL_PROOF_NEVER)
        gal_fail(ctx, GAL_ELIMIT, "the group is not proved, and only --no-proof accepts that: %s",
                 answer->open.data);
    return ctx->status == GAL_OK;
}

bool gal_within_limit(const fmpz_t degree, const char *field, galois_context *context)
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

static void named_subgroup(galois_value *result, const gal_correspondence *s,
                           galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    const char *text = context->options.subgroup;
    gal_perms gens;
    if (gal_parse_cycles(&gens, text, strlen(text), s->group->n, ctx) != GAL_OK)
        gal_prefix_failure(context, "--subgroup");
    for (int i = 0; i < gens.count; i++)
        if (!gal_group_contains(s->group, gal_perms_at(&gens, i)))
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
        gal_group_order(index, s->group);
        gal_group_order(order, &subgroup);
        fmpz_divexact(index, index, order);
        if (gal_within_limit(index, "fixed", context))
            s->put_field(result, s->self, &subgroup, REDUCED_DEGREE, context);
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

static void all_subgroups(galois_value *result, const gal_correspondence *s,
                          galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_groups list;
    gal_low_index_subgroups(&list, s->group, (int)context->options.degree, ctx);
    gal_put_integer(result, "degree", (long)context->options.degree);
    galois_value *fields = gal_put(result, "fields", GAL_LIST);
    for (int i = 0; i < list.count && ctx->status == GAL_OK; i++)
    {
        galois_value *record = gal_put(fields, NULL, GAL_RECORD);
        s->put_field(record, s->self, list.group + i, REDUCED_DEGREE, context);
        put_subgroup(record, list.group + i);
    }
    gal_groups_clear(&list);
}

void gal_put_fixed_fields(galois_value *result, const gal_correspondence *s,
                          galois_context *context)
{
    (context->options.subgroup ? named_subgroup : all_subgroups)(result, s, context);
}

void gal_put_splitting_field(galois_value *result, const gal_correspondence *s,
                             galois_context *context)
{
    gal_group trivial;
    gal_group_init(&trivial, s->group->n, NULL);
    s->put_field(result, s->self, &trivial, 0, context);
    gal_group_clear(&trivial);
}
