/* over-parameter.c: the results of the commands for input over Q(t). */
#include "api/api.h"
#include "fields/fields.h"
#include "numbers/reduce/reduce.h"
#include "over/parameter/parameter.h"

/* What the search for a short polynomial may cost unasked, in modelled nanoseconds: at each of a
   few specialisations, and for a field of constants. */
#define CHEAP_REDUCTION 3e8
#define CHEAP_CONSTANTS 5e9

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
    if (reading->parameter)
        gal_tpoly_from_rows(&f, reading->num_xt.coeff, reading->num_xt.length);
    else
        gal_tpoly_from_rows(&f, reading->num, 1);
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

/* den may be NULL. */
static void put_tpoly(galois_value *parent, const char *key, const gal_tpoly *num,
                      const fmpz_poly_t den)
{
    gal_text text = {0};
    gal_tpoly_print(&text, num, den);
    gal_put_text(parent, key, GAL_POLYNOMIAL, text.data, text.length);
    parent->last->integer = 'x';
    gal_text_clear(&text);
}

/* ---- The group ---- */

static void put_factor(galois_value *record, int i, const void *answer)
{
    put_tpoly(record, "polynomial", ((const gal_cover_group *)answer)->factor[i], NULL);
}

static void put_group(galois_value *result, gal_cover *cover, galois_context *context)
{
    if (context->options.roots)
        gal_fail(&context->engine, GAL_EINPUT,
                 "a polynomial with the parameter t has no complex roots");
    gal_cover_group answer;
    if (gal_cover_group_init(&answer, cover, &context->engine) == GAL_OK)
    {
        const gal_answer *geometric = &answer.geometric;
        gal_put_answer(result, &answer.group, put_factor, &answer);
        gal_put_integer(result, "t0", answer.t0);
        gal_put_label(result, "geometric_label", geometric->degree, geometric->label);
        gal_put_string(result, "geometric_name", geometric->name.data);
        gal_put_number(result, "geometric_order", geometric->order);
        gal_put_permutations(result, "geometric_generators", &geometric->gens);
        gal_put_boolean(result, "geometric_proved", geometric->proved);
    }
    gal_cover_group_clear(&answer);
}

/* ---- Subfields ---- */

static void put_subfields(galois_value *result, gal_cover *cover, galois_context *context)
{
    gal_subfield_options options = gal_subfield_options_of(&context->options);
    gal_cover_subfields list;
    gal_cover_subfields_init(&list, cover, &options, &context->engine);
    gal_subfields lattice = {cover->n, list.count, GAL_NEW(gal_subfield, list.count), list.prime,
                             list.lll_calls};
    gal_put_integer(result, "degree", cover->n);
    galois_value *fields = gal_put(result, "subfields", GAL_LIST);
    for (int i = 0; i < list.count; i++)
    {
        const gal_cover_subfield *field = list.field + i;
        lattice.field[i].degree = (int)field->polynomial.length - 1;
        lattice.field[i].blocks = field->blocks;
        galois_value *record = gal_put(fields, NULL, GAL_RECORD);
        gal_put_integer(record, "degree", lattice.field[i].degree);
        put_tpoly(record, "polynomial", &field->polynomial, NULL);
        put_tpoly(record, "embedding", &field->embedding.num, field->embedding.den);
        gal_put_blocks(record, field->blocks, cover->n);
    }
    gal_put_search(result, &lattice);
    gal_put_integer(result, "t0", list.t0);
    if (context->options.format == GAL_FORMAT_DOT)
        gal_put_covers(result, &lattice);
    flint_free(lattice.field);
    gal_cover_subfields_clear(&list);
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
        put_tpoly(images, NULL, &list.image[i].num, list.image[i].den);
    if (source != field)
        gal_put_boolean(result, "isomorphic", list.isomorphic);
    gal_cover_embeddings_clear(&list);
}

static void put_automorphisms(galois_value *result, gal_cover *cover, galois_context *context)
{
    put_roots(result, cover, cover, &context->engine);
}

static void embed(galois_value *result, const char *input, galois_context *context)
{
    const char *text[] = {context->options.source ? context->options.source : "", input};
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
}

/* ---- The splitting field and its subfields ---- */

typedef struct
{
    gal_cover_group answer;
    gal_group group;
} splitting;

static bool fixes_constants_only(const gal_group *subgroup, const gal_answer *geometric)
{
    bool contains = geometric->proved;
    for (int i = 0; i < geometric->gens.count && contains; i++)
        contains = gal_group_contains(subgroup, gal_perms_at(&geometric->gens, i));
    return contains;
}

/* The specialisation has the same group, so it leaves the constants as they are. */
static void constant_field(gal_tpoly *field, const gal_answer *special, const gal_group *subgroup,
                           double budget, gal_ctx *ctx)
{
    gal_explain(ctx, "The subgroup contains the geometric group, so it fixes the same number field "
                     "as in the specialisation.");
    gal_splitting s;
    if (gal_splitting_init(&s, special, special->normal.product, ctx) != GAL_OK)
        return;
    fmpz_poly_t g;
    fmpz_poly_t numerator;
    fmpz_poly_init(g);
    fmpz_poly_init(numerator);
    if (gal_fixed_field(g, &s, subgroup, ctx) == GAL_OK && gal_reduce_cost(g) <= budget)
        gal_reduce_polynomial(g, numerator, g, GAL_REDUCE_ALWAYS, ctx);
    gal_tpoly_from_rows(field, g, 1);
    fmpz_poly_clear(numerator);
    fmpz_poly_clear(g);
    gal_splitting_clear(&s);
}

static void put_field(galois_value *record, void *self, const gal_group *subgroup,
                      int reduced_degree, galois_context *context)
{
    const splitting *s = self;
    gal_ctx *ctx = &context->engine;
    bool asked = context->options.reduced;
    gal_tpoly field = {0};
    if (fixes_constants_only(subgroup, &s->answer.geometric))
        constant_field(&field, &s->answer.group, subgroup, asked ? GAL_ANY_COST : CHEAP_CONSTANTS,
                       ctx);
    else if (gal_cover_fixed_field(&field, &s->answer, &s->group, subgroup, ctx) == GAL_OK &&
             (asked || field.length - 1 <= reduced_degree))
        gal_tpoly_simplify(&field, asked ? GAL_ANY_COST : CHEAP_REDUCTION, ctx);
    put_tpoly(record, "polynomial", &field, NULL);
    gal_put_integer(record, "degree", field.length - 1);
    gal_tpoly_clear(&field);
}

/* With `whole`, the order of the group must be within the limit. */
static void run_task(galois_value *result, gal_cover *cover, gal_field_task task, bool whole,
                     galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    splitting s;
    const gal_answer *answer = &s.answer.group;
    if (gal_cover_group_init(&s.answer, cover, ctx) == GAL_OK &&
        (!whole || gal_within_limit(answer->order, "splitting", context)) &&
        gal_accepts_group(answer, ctx))
    {
        gal_group_generate(&s.group, &answer->gens, NULL, answer->order);
        task(result, &(gal_correspondence){&s.group, put_field, &s}, context);
        gal_put_boolean(result, "proved", answer->proved);
        gal_group_clear(&s.group);
    }
    gal_cover_group_clear(&s.answer);
}

static void put_fixed_fields(galois_value *result, gal_cover *cover, galois_context *context)
{
    if (gal_within_limit(&(fmpz){(fmpz)context->options.degree}, "fixed", context))
        run_task(result, cover, gal_put_fixed_fields, false, context);
}

static void put_splitting_field(galois_value *result, gal_cover *cover, galois_context *context)
{
    if (context->options.triangular)
        gal_fail(&context->engine, GAL_EINPUT, "the triangular basis is given over Q only");
    else
        run_task(result, cover, gal_put_splitting_field, true, context);
}

/* ---- The commands ---- */

static void with_cover(void (*put)(galois_value *, gal_cover *, galois_context *),
                       galois_value *result, galois_context *context)
{
    gal_cover cover;
    if (read_cover(&cover, context))
        put(result, &cover, context);
    gal_cover_clear(&cover);
}

static void group(galois_value *result, galois_context *context)
{
    with_cover(put_group, result, context);
}

static void subfields(galois_value *result, galois_context *context)
{
    with_cover(put_subfields, result, context);
}

static void automorphisms(galois_value *result, galois_context *context)
{
    with_cover(put_automorphisms, result, context);
}

static void fixed_field(galois_value *result, galois_context *context)
{
    with_cover(put_fixed_fields, result, context);
}

static void splitting_field(galois_value *result, galois_context *context)
{
    with_cover(put_splitting_field, result, context);
}

const gal_base_field gal_over_parameter = {group,           subfields, automorphisms, fixed_field,
                                           splitting_field, embed,     NULL};
