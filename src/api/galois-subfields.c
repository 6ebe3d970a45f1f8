/* galois-subfields.c: the command that lists the subfields of a number field. */
#include "api/api.h"
#include "subfields/subfields.h"

static void put_blocks(galois_value *record, const gal_pt *system, int n)
{
    galois_value *blocks = gal_put(record, "blocks", GAL_LIST);
    galois_value **block = GAL_NEW(galois_value *, n);
    for (int x = 0; x < n; x++)
    {
        galois_value **own = block + system[x];
        if (!*own)
            *own = gal_put(blocks, NULL, GAL_LIST);
        gal_put_integer(*own, NULL, x + 1);
    }
    flint_free(block);
}

/* Pairs of places in the list, counted from 1; 0 is Q and the length plus 1 is the field. */
static void put_covers(galois_value *result, const gal_subfields *list)
{
    gal_subfield_cover *cover = NULL;
    int count = gal_subfield_covers(&cover, list);
    galois_value *covers = gal_put(result, "covers", GAL_LIST);
    for (int i = 0; i < count; i++)
    {
        galois_value *pair = gal_put(covers, NULL, GAL_LIST);
        gal_put_integer(pair, NULL, cover[i].lower + 1);
        gal_put_integer(pair, NULL, cover[i].upper + 1);
    }
    flint_free(cover);
}

static void put_search(galois_value *result, const gal_subfields *list)
{
    gal_put_integer(result, "lll_calls", list->lll_calls);
    if (list->prime > 0)
        gal_put_integer(result, "prime", (long)list->prime);
    else
        gal_put(result, "prime", GAL_NULL);
}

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
        put_blocks(record, field->blocks, list->n);
    }
    put_search(result, list);
}

static gal_subfield_options options_of(const gal_options *o)
{
    return (gal_subfield_options){.method = (gal_subfield_method)o->method,
                                  .degree = (int)o->degree,
                                  .generating = o->generating,
                                  .reduced = o->reduced};
}

static void over_t(galois_value *result, gal_cover *cover, galois_context *context)
{
    gal_subfield_options options = options_of(&context->options);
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
        gal_put_tpoly(record, "polynomial", &field->polynomial, NULL);
        gal_put_tpoly(record, "embedding", &field->embedding.num, field->embedding.den);
        put_blocks(record, field->blocks, cover->n);
    }
    put_search(result, &lattice);
    gal_put_integer(result, "t0", list.t0);
    if (context->options.format == GAL_FORMAT_DOT)
        put_covers(result, &lattice);
    flint_free(lattice.field);
    gal_cover_subfields_clear(&list);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    const fmpz_poly_struct *f = gal_input_either(context, input, over_t);
    if (!f)
        return;
    const gal_options *o = &context->options;
    gal_subfield_options options = options_of(o);
    gal_subfields list;
    gal_subfields_init(&list);
    if (gal_find_subfields(&list, f, &options, &context->engine) == GAL_OK)
    {
        put_list(result, &list);
        if (o->format == GAL_FORMAT_DOT)
            put_covers(result, &list);
    }
    gal_subfields_clear(&list);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    const galois_value *fields = galois_get(result, "subfields");
    gal_text_printf(out, "%ld %s subfield%s", fields->integer,
                    options->generating ? "generating" : "proper", fields->integer == 1 ? "" : "s");
    if (options->degree > 0)
        gal_text_printf(out, " of degree %d", (int)options->degree);
    gal_write(out, "\n");
    for (const galois_value *field = fields->first; field; field = field->next)
    {
        gal_text_printf(out, "  degree %ld  %s  root %s",
                        galois_integer(galois_get(field, "degree")),
                        galois_string(galois_get(field, "polynomial")),
                        galois_string(galois_get(field, "embedding")));
        if (options->detailed)
        {
            gal_write(out, "  blocks ");
            gal_write_json(out, galois_get(field, "blocks"));
        }
        gal_write(out, "\n");
    }
}

static void write_dot(gal_text *out, const galois_value *result)
{
    gal_write_graph_start(out, result);
    gal_text_printf(out, "  rankdir=BT;\n  f0 [label=\"Q%s\"];\n",
                    galois_get(result, "t0") ? "(t)" : "");
    long place = 1;
    for (const galois_value *field = galois_get(result, "subfields")->first; field;
         field = field->next)
    {
        const char *polynomial = galois_string(galois_get(field, "polynomial"));
        gal_text_printf(out, "  f%ld [label=\"degree %ld\\n%.48s%s\"];\n", place++,
                        galois_integer(galois_get(field, "degree")), polynomial,
                        strlen(polynomial) > 48 ? "..." : "");
    }
    gal_text_printf(out, "  f%ld [label=\"degree %ld\\nthe field\"];\n", place,
                    galois_integer(galois_get(result, "degree")));
    for (const galois_value *pair = galois_first(galois_get(result, "covers")); pair;
         pair = pair->next)
        gal_text_printf(out, "  f%ld -> f%ld [dir=none];\n", pair->first->integer,
                        pair->last->integer);
    gal_write(out, " }\n");
}

static const char *const COLUMNS[] = {"degree", "subfields", "lll_calls", NULL};

const gal_command gal_command_subfields = {compute, write_text, write_dot, .columns = COLUMNS};

galois_status galois_subfields(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_subfields, polynomial);
}
