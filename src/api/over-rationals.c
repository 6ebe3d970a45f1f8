/* over-rationals.c: the results of the commands for input over Q. */
#include "api/api.h"
#include "fields/fields.h"
#include "numbers/reduce/reduce.h"
#include "over/rationals/embeddings/embeddings.h"

#define DEFAULT_DIGITS 20

/* ---- The group ---- */

static void put_factor(galois_value *record, int i, const void *normal)
{
    const fmpz_poly_struct *f = ((const gal_normal *)normal)->original + i;
    gal_put_polynomial(record, "polynomial", f->coeffs, f->length, NULL, 'x');
}

static void put_complex_roots(galois_value *result, const gal_answer *answer, const fmpz_poly_t f,
                              galois_context *context)
{
    int digits = context->options.digits > 0 ? (int)context->options.digits : DEFAULT_DIGITS;
    gal_text *root = GAL_NEW(gal_text, answer->degree);
    gal_complex_roots(root, answer, f, digits, &context->engine);
    gal_put_texts(result, "roots", root, answer->degree);
}

static void group(galois_value *result, galois_context *context)
{
    const fmpz_poly_struct *f = gal_reading_polynomial(context);
    if (!f)
        return;
    gal_answer answer;
    gal_answer_init(&answer);
    gal_status status = gal_galois_group(&answer, f, &context->engine);
    if (status == GAL_OK)
        gal_put_answer(result, &answer, put_factor, &answer.normal);
    if (status == GAL_OK && context->options.roots)
        put_complex_roots(result, &answer, f, context);
    gal_answer_clear(&answer);
}

/* ---- Subfields ---- */

static void put_list(galois_value *result, const gal_subfields *list)
{
    gal_put_integer(result, "degree", list->n);
    galois_value *fields = gal_put(result, "subfields", GAL_LIST);
    for (const gal_subfield *field = list->field; fields->integer < list->count; field++)
    {
        galois_value *record = gal_put(fields, NULL, GAL_RECORD);
        gal_put_integer(record, "degree", field->degree);
        gal_put_polynomial(record, "polynomial", field->polynomial->coeffs, field->degree + 1, NULL,
                           'x');
        gal_put_polynomial(record, "embedding", field->embedding->coeffs, field->embedding->length,
                           field->embedding->den, 'x');
        gal_put_blocks(record, field->blocks, list->n);
    }
    gal_put_search(result, list);
}

static void subfields(galois_value *result, galois_context *context)
{
    const fmpz_poly_struct *f = gal_reading_polynomial(context);
    if (!f)
        return;
    const gal_options *o = &context->options;
    gal_subfield_options options = gal_subfield_options_of(o);
    gal_subfields list;
    gal_subfields_init(&list);
    if (gal_find_subfields(&list, f, &options, &context->engine) == GAL_OK)
    {
        put_list(result, &list);
        if (o->format == GAL_FORMAT_DOT)
            gal_put_covers(result, &list);
    }
    gal_subfields_clear(&list);
}

/* ---- Automorphisms and embeddings ---- */

static void put_images(galois_value *result, const char *key, const gal_embeddings *list)
{
    galois_value *images = gal_put(result, key, GAL_LIST);
    for (const fmpq_poly_struct *h = list->image; images->integer < list->count; h++)
        gal_put_polynomial(images, NULL, h->coeffs, h->length, h->den, 'x');
}

static void automorphisms(galois_value *result, galois_context *context)
{
    const fmpz_poly_struct *f = gal_reading_polynomial(context);
    if (!f)
        return;
    gal_embeddings list;
    if (gal_find_embeddings(&list, f, f, &context->engine) == GAL_OK)
        put_images(result, "automorphisms", &list);
    gal_embeddings_clear(&list);
}

static bool read_source(fmpz_poly_t g, galois_context *context)
{
    const char *text = context->options.source;
    const fmpz_poly_struct *source = gal_input_polynomial(context, text ? text : "");
    if (source)
    {
        fmpz_poly_set(g, source);
        return true;
    }
    gal_prefix_failure(context, "G");
    return false;
}

static void embed(galois_value *result, const char *input, galois_context *context)
{
    fmpz_poly_t g;
    fmpz_poly_init(g);
    const fmpz_poly_struct *f =
        read_source(g, context) ? gal_input_polynomial(context, input) : NULL;
    gal_embeddings list = {0};
    if (f && gal_find_embeddings(&list, g, f, &context->engine) == GAL_OK)
    {
        put_images(result, "embeddings", &list);
        gal_put_boolean(result, "isomorphic", list.isomorphic);
    }
    gal_embeddings_clear(&list);
    fmpz_poly_clear(g);
}

/* ---- The splitting field and its subfields ---- */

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
    gal_accepts_group(answer, ctx);
    return ctx->status;
}

static void put_field(galois_value *record, void *splitting, const gal_group *subgroup,
                      int reduced_degree, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    fmpz_poly_t g;
    fmpz_poly_init(g);
    if (gal_fixed_field(g, splitting, subgroup, ctx) == GAL_OK && g->length > 2 &&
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

/* With `whole`, the order of the group must be within the limit. */
static void run_task(galois_value *result, const fmpz_poly_t f, gal_field_task task, bool whole,
                     galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_answer answer;
    gal_answer_init(&answer);
    gal_splitting s;
    if (gal_galois_group(&answer, f, ctx) == GAL_OK &&
        (!whole || gal_within_limit(answer.order, "splitting", context)) &&
        prove_group(&answer, f, context) == GAL_OK &&
        (!whole || gal_within_limit(answer.order, "splitting", context)) &&
        gal_splitting_init(&s, &answer, f, ctx) == GAL_OK)
    {
        task(result, &(gal_correspondence){&s.group, put_field, &s}, context);
        gal_put_boolean(result, "proved", answer.proved);
        gal_splitting_clear(&s);
    }
    gal_answer_clear(&answer);
}

static void fixed_field(galois_value *result, galois_context *context)
{
    const fmpz_poly_struct *f = gal_reading_polynomial(context);
    if (f && gal_within_limit(&(fmpz){(fmpz)context->options.degree}, "fixed", context))
        run_task(result, f, gal_put_fixed_fields, false, context);
}

static void triangular_basis(galois_value *result, const gal_correspondence *fields,
                             galois_context *context)
{
    gal_splitting *s = fields->self;
    gal_text *member = GAL_NEW(gal_text, s->group.n);
    gal_splitting_basis(member, s, &context->engine);
    gal_put_texts(result, "basis", member, s->group.n);
    long degree = 1;
    for (int i = 0; i < s->group.levels; i++)
        degree *= s->group.level[i]->length;
    gal_put_integer(result, "degree", degree);
}

static void splitting_field(galois_value *result, galois_context *context)
{
    const fmpz_poly_struct *f = gal_reading_polynomial(context);
    if (f)
        run_task(result, f,
                 context->options.triangular ? triangular_basis : gal_put_splitting_field, true,
                 context);
}

const gal_base_field gal_over_rationals = {group,           subfields, automorphisms, fixed_field,
                                           splitting_field, embed,     NULL};
