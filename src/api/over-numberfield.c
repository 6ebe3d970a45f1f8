/* over-numberfield.c: the results of the commands for input over a number field. */
#include "api/api.h"
#include "over/numberfield/numberfield.h"

/* The stabiliser chain of a larger group would take too much memory. */
#define MOST_ORDER_BITS 2100

static void put_kpoly(galois_value *parent, const char *key, const gal_kpoly *f,
                      const gal_number_field *K)
{
    gal_text text = {0};
    gal_kpoly_print(&text, f, K);
    gal_put_text(parent, key, GAL_POLYNOMIAL, text.data, text.length);
    parent->last->integer = 'x';
    gal_text_clear(&text);
}

/* ---- Input ---- */

static int degree_in_x(const gal_bipoly *f)
{
    slong length = 0;
    for (slong j = 0; j < f->length; j++)
        length = FLINT_MAX(length, f->coeff[j].length);
    return (int)length - 1;
}

/* Clear the field in either case. */
static bool read_field(gal_number_field *K, galois_value *result, galois_context *context)
{
    const gal_reading *reading = &context->reading;
    gal_put_polynomial(result, "base", reading->field->coeffs, reading->field->length, NULL, 'a');
    *context->degree = FLINT_MAX(degree_in_x(&reading->num_xt), 0);
    return gal_number_field_init(K, reading->field, *context->degree, &context->engine) == GAL_OK;
}

/* Up to a constant factor. */
static bool read_polynomial(gal_kpoly *f, const gal_number_field *K, galois_context *context)
{
    const gal_reading *reading = &context->reading;
    gal_ctx *ctx = &context->engine;
    gal_kpoly_from_rows(f, reading->den_xt.coeff, reading->den_xt.length, K);
    if (f->length == 0)
        gal_fail(ctx, GAL_EINPUT, "division by zero: a denominator is 0 in the base");
    else if (gal_kpoly_degree(f, K) > 0)
        gal_fail(ctx, GAL_EINPUT, "this is a rational function, not a polynomial");
    gal_kpoly_from_rows(f, reading->num_xt.coeff, reading->num_xt.length, K);
    if (gal_kpoly_degree(f, K) < 1)
        gal_fail(ctx, GAL_EINPUT, "over this base it is a constant; the degree must be at least 1");
    else
        *context->degree = (int)gal_kpoly_degree(f, K);
    return ctx->status == GAL_OK;
}

typedef void (*relative_task)(galois_value *result, gal_relative *f, galois_context *context);

static void with_polynomial(relative_task task, galois_value *result, galois_context *context)
{
    const gal_options *o = &context->options;
    const char *refused = o->roots        ? "--roots complex"
                          : o->reduced    ? "--reduced"
                          : o->triangular ? "--triangular"
                          : o->method     ? "--method"
                                          : NULL;
    if (refused)
    {
        gal_fail(&context->engine, GAL_EINPUT, "%s does not take a number field as the base",
                 refused);
        return;
    }
    gal_number_field K;
    gal_kpoly *input = gal_kpolys_new(1);
    if (read_field(&K, result, context) && read_polynomial(input, &K, context))
    {
        gal_relative f;
        if (gal_relative_init(&f, input, &K, &context->engine) == GAL_OK)
            task(result, &f, context);
        gal_relative_clear(&f);
    }
    gal_kpolys_free(input, 1);
    gal_number_field_clear(&K);
}

/* ---- Groups ---- */

static void put_factor(galois_value *record, int i, const void *self)
{
    const gal_relative *f = self;
    gal_kpoly *factor = gal_kpolys_new(1);
    gal_relative_factor(factor, f, i);
    put_kpoly(record, "polynomial", factor, f->K);
    gal_kpolys_free(factor, 1);
}

static void put_group(galois_value *result, gal_relative *f, galois_context *context)
{
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_relative_group(&answer, f, true, &context->engine) == GAL_OK)
        gal_put_answer(result, &answer, put_factor, f);
    gal_answer_clear(&answer);
}

static void put_start(galois_value *result, gal_relative *f, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    slong precision = (slong)context->options.precision;
    gal_answer answer;
    gal_answer_init(&answer);
    fmpz_t generator;
    fmpz_init(generator);
    fmpz_poly_struct *root = gal_polys_new(f->n);
    const gal_roots *roots = gal_relative_group(&answer, f, false, ctx) == GAL_OK
                                 ? gal_relative_numbering(generator, root, f, precision, ctx)
                                 : NULL;
    if (roots)
    {
        gal_put_start(result, &answer, roots, root, precision);
        gal_put_number(result, "base_root", generator);
    }
    gal_polys_free(root, f->n);
    fmpz_clear(generator);
    gal_answer_clear(&answer);
}

/* ---- Subfields and embeddings ---- */

static void put_subfields(galois_value *result, gal_relative *f, galois_context *context)
{
    gal_subfield_options options = gal_subfield_options_of(&context->options);
    gal_relative_subfields list;
    const gal_subfields *lattice = &list.lattice;
    if (gal_relative_subfields_init(&list, f, &options, &context->engine) == GAL_OK)
    {
        gal_put_integer(result, "degree", f->n);
        galois_value *fields = gal_put(result, "subfields", GAL_LIST);
        for (int i = 0; i < lattice->count; i++)
        {
            galois_value *record = gal_put(fields, NULL, GAL_RECORD);
            gal_put_integer(record, "degree", lattice->field[i].degree);
            put_kpoly(record, "polynomial", list.polynomial + i, f->K);
            put_kpoly(record, "embedding", list.embedding + i, f->K);
            gal_put_blocks(record, lattice->field[i].blocks, f->n);
        }
        gal_put_search(result, lattice);
        if (context->options.format == GAL_FORMAT_DOT)
            gal_put_covers(result, lattice);
    }
    gal_relative_subfields_clear(&list);
}

static void put_roots(galois_value *result, const gal_kpoly *g, gal_relative *f, gal_ctx *ctx)
{
    gal_relative_roots list;
    gal_relative_embeddings(&list, g, f, ctx);
    galois_value *images = gal_put(result, g ? "embeddings" : "automorphisms", GAL_LIST);
    for (int i = 0; i < list.count && ctx->status == GAL_OK; i++)
        put_kpoly(images, NULL, list.image + i, f->K);
    if (g)
        gal_put_boolean(result, "isomorphic", list.isomorphic);
    gal_kpolys_free(list.image, list.count);
}

static void put_automorphisms(galois_value *result, gal_relative *f, galois_context *context)
{
    put_roots(result, NULL, f, &context->engine);
}

/* Reads G or F. Its base is a number field, which is that of K unless that is NULL. */
static bool read_operand(const char *text, const gal_number_field *K, galois_context *context)
{
    gal_reading *reading = &context->reading;
    gal_ctx *ctx = &context->engine;
    if (gal_read(reading, text, context->options.descending, ctx) == GAL_OK &&
        (reading->base != GAL_BASE_NUMBER_FIELD ||
         (K && !fmpz_poly_equal(reading->field, K->normal.original))))
        gal_fail(ctx, GAL_EINPUT, "G and F have different bases; give both the same with --over");
    return ctx->status == GAL_OK;
}

static void put_embeddings(galois_value *result, gal_relative *f, galois_context *context)
{
    gal_kpoly *g = gal_kpolys_new(1);
    const char *source = context->options.source ? context->options.source : "";
    if (read_operand(source, f->K, context) && read_polynomial(g, f->K, context))
        put_roots(result, g, f, &context->engine);
    else
        gal_prefix_failure(context, "G");
    gal_kpolys_free(g, 1);
}

static void embed(galois_value *result, const char *input, galois_context *context)
{
    if (read_operand(input, NULL, context))
        with_polynomial(put_embeddings, result, context);
}

/* ---- The splitting field and its subfields ---- */

typedef struct
{
    gal_relative *f;
    gal_group group;
} splitting;

static void put_field(galois_value *record, void *self, const gal_group *subgroup,
                      int reduced_degree, galois_context *context)
{
    (void)reduced_degree;
    splitting *s = self;
    gal_kpoly *field = gal_kpolys_new(1);
    gal_relative_fixed_field(field, s->f, &s->group, subgroup, &context->engine);
    put_kpoly(record, "polynomial", field, s->f->K);
    gal_put_integer(record, "degree", gal_kpoly_degree(field, s->f->K));
    gal_kpolys_free(field, 1);
}

/* A proof might number the roots anew, so a named subgroup takes the group as it is printed. */
static void put_fields(galois_value *result, gal_relative *f, bool whole, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_answer answer;
    gal_answer_init(&answer);
    if (whole || context->options.subgroup)
        gal_relative_group(&answer, f, true, ctx);
    else
        gal_relative_proved_group(&answer, f, ctx);
    if (fmpz_bits(answer.order) > MOST_ORDER_BITS && !whole)
        gal_fail(ctx, GAL_ELIMIT, "the order of the group exceeds 2^%d", MOST_ORDER_BITS);
    if (ctx->status == GAL_OK && (!whole || gal_within_limit(answer.order, "splitting", context)) &&
        gal_accepts_group(&answer, ctx))
    {
        splitting s = {.f = f};
        gal_group_generate(&s.group, &answer.gens, NULL, answer.order);
        (whole ? gal_put_splitting_field : gal_put_fixed_fields)(
            result, &(gal_correspondence){&s.group, put_field, &s}, context);
        gal_put_boolean(result, "proved", answer.proved);
        gal_group_clear(&s.group);
    }
    gal_answer_clear(&answer);
}

static void put_fixed_fields(galois_value *result, gal_relative *f, galois_context *context)
{
    if (gal_within_limit(&(fmpz){(fmpz)context->options.degree}, "fixed", context))
        put_fields(result, f, false, context);
}

static void put_splitting_field(galois_value *result, gal_relative *f, galois_context *context)
{
    put_fields(result, f, true, context);
}

/* ---- The commands ---- */

#define COMMAND(name, task)                                                                        \
    static void name(galois_value *result, galois_context *context)                                \
    {                                                                                              \
        with_polynomial(task, result, context);                                                    \
    }

COMMAND(group, put_group)
COMMAND(start, put_start)
COMMAND(subfields, put_subfields)
COMMAND(automorphisms, put_automorphisms)
COMMAND(fixed_field, put_fixed_fields)
COMMAND(splitting_field, put_splitting_field)

const gal_base_field gal_over_number_field = {.group = group,
                                              .subfields = subfields,
                                              .automorphisms = automorphisms,
                                              .fixed_field = fixed_field,
                                              .splitting_field = splitting_field,
                                              .embed = embed,
                                              .start = start};
