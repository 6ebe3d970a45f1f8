/* over-parameter.c: the results of the commands for input over Q(t). */
#include "api/api.h"

/* Clear the cover in either case. */
static bool read_cover(gal_cover *cover, galois_context *context)
{
    const gal_reading *reading = &context->reading;
    gal_ctx *ctx = &context->engine;
    *cover = (gal_cover){0};
    slong denominator = reading->parameter ? 0 : reading->den->length;
    for (slong j = 0; reading->parameter && j < reading->den_xt.length; j++)
        denominator = FLINT_MAX(denominator, reading->den_xt.coeff[j].length);
    gal_tpoly f = {0};
    gal_tpoly_read(&f, reading);
    if (denominator > 1)
        gal_fail(ctx, GAL_EINPUT, "this is a rational function of x, not a polynomial");
    else if (f.length < 2)
        gal_fail(ctx, GAL_EINPUT, "the degree in x must be at least 1");
    else
    {
        *context->degree = (int)f.length - 1;
        gal_cover_init(cover, &f, ctx);
    }
    gal_tpoly_clear(&f);
    return ctx->status == GAL_OK;
}

const fmpz_poly_struct *gal_input_either(galois_context *context, const char *input,
                                         gal_cover_task over_t)
{
    if (gal_read(&context->reading, input, context->options.descending, &context->engine) != GAL_OK)
        return NULL;
    if (!context->reading.parameter)
        return gal_reading_polynomial(context);
    gal_cover cover;
    if (read_cover(&cover, context))
        over_t(context->result, &cover, context);
    gal_cover_clear(&cover);
    return NULL;
}

void gal_put_tpoly(galois_value *parent, const char *key, const gal_tpoly *num,
                   const fmpz_poly_t den)
{
    gal_text text = {0};
    gal_tpoly_print(&text, num, den);
    gal_put_text(parent, key, GAL_POLYNOMIAL, text.data, text.length);
    parent->last->integer = 'x';
    gal_text_clear(&text);
}

/* ---- The group ---- */

void gal_group_over_t(galois_value *result, gal_cover *cover, galois_context *context)
{
    if (context->options.roots)
        gal_fail(&context->engine, GAL_EINPUT,
                 "a polynomial with the parameter t has no complex roots");
    gal_cover_group answer;
    if (gal_cover_group_init(&answer, cover, &context->engine) == GAL_OK)
    {
        const gal_answer *geometric = &answer.geometric;
        gal_put_answer(result, &answer.group, answer.factor);
        gal_put_integer(result, "t0", answer.t0);
        gal_put_label(result, "geometric_label", geometric->degree, geometric->label);
        gal_put_string(result, "geometric_name", geometric->name.data);
        gal_put_number(result, "geometric_order", geometric->order);
        gal_put_permutations(result, "geometric_generators", &geometric->gens);
        gal_put_boolean(result, "geometric_proved", geometric->proved);
    }
    gal_cover_group_clear(&answer);
}

void gal_write_geometric_group(gal_text *out, const galois_value *result)
{
    const char *label = galois_string(galois_get(result, "geometric_label"));
    const char *name = galois_string(galois_get(result, "geometric_name"));
    if (name)
        gal_text_printf(
            out, "  geometric %s%s%s  order %s%s", label ? label : "", label ? "  " : "", name,
            galois_string(galois_get(result, "geometric_order")),
            galois_integer(galois_get(result, "geometric_proved")) ? "" : "  not proved");
}

/* ---- Embeddings ---- */

static void put_roots(galois_value *result, const gal_cover *source, const gal_cover *field,
                      gal_ctx *ctx)
{
    gal_cover_embeddings list;
    gal_cover_embeddings_init(&list, source, field, ctx);
    galois_value *images =
        gal_put(result, source == field ? "automorphisms" : "embeddings", GAL_LIST);
    for (int i = 0; i < list.count; i++)
        gal_put_tpoly(images, NULL, &list.image[i].num, list.image[i].den);
    if (source != field)
        gal_put_boolean(result, "isomorphic", list.isomorphic);
    gal_cover_embeddings_clear(&list);
}

void gal_automorphisms_over_t(galois_value *result, gal_cover *cover, galois_context *context)
{
    put_roots(result, cover, cover, &context->engine);
}

/* Leaves the report of a syntax error to the command over Q. */
static bool has_parameter(const char *text, galois_context *context)
{
    gal_ctx quiet = context->engine;
    return gal_read(&context->reading, text, context->options.descending, &quiet) == GAL_OK &&
           context->reading.parameter;
}

bool gal_embed_over_t(galois_value *result, const char *input, galois_context *context)
{
    const char *text[] = {context->options.source ? context->options.source : "", input};
    if (!has_parameter(text[0], context) && !has_parameter(text[1], context))
        return false;
    gal_ctx *ctx = &context->engine;
    gal_cover cover[2] = {0};
    for (int i = 0; i < 2 && ctx->status == GAL_OK; i++)
        if ((gal_read(&context->reading, text[i], context->options.descending, ctx) != GAL_OK ||
             !read_cover(cover + i, context)) &&
            i == 0)
            gal_prefix_failure(context, "G");
    if (ctx->status == GAL_OK)
        put_roots(result, cover, cover + 1, ctx);
    gal_cover_clear(cover);
    gal_cover_clear(cover + 1);
    return true;
}
