/* galois-decompose.c: the command that decomposes a rational function. */
#include "api/api.h"
#include "over/parameter/parameter.h"

static void put_function(galois_value *record, const char *key, const fmpz_poly_q_t f)
{
    gal_text text = {0};
    gal_function_print(&text, f);
    gal_put_text(record, key, GAL_POLYNOMIAL, text.data, text.length);
    record->last->integer = 'x';
    gal_text_clear(&text);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    gal_reading *reading = &context->reading;
    gal_ctx *ctx = &context->engine;
    if (gal_read(reading, input, context->options.descending, ctx) != GAL_OK)
        return;
    if (reading->base != GAL_BASE_RATIONAL)
    {
        gal_reading_polynomial(context); /* which refuses the base */
        return;
    }
    slong degree = FLINT_MAX(reading->num->length, reading->den->length) - 1;
    if (reading->parameter || degree < 1)
    {
        gal_fail(ctx, GAL_EINPUT,
                 "this command needs a rational function of one variable that is not constant");
        return;
    }
    *context->degree = (int)degree;
    fmpz_poly_q_t f;
    fmpz_poly_q_init(f);
    fmpz_poly_set(f->num, reading->num);
    fmpz_poly_set(f->den, reading->den);
    fmpz_poly_q_canonicalise(f);
    gal_decompositions list;
    gal_decompose(&list, f, ctx);
    gal_put_integer(result, "degree", degree);
    galois_value *items = gal_put(result, "decompositions", GAL_LIST);
    for (int i = 0; i < list.count; i++)
    {
        galois_value *record = gal_put(items, NULL, GAL_RECORD);
        put_function(record, "outer", list.item[i].outer);
        put_function(record, "inner", list.item[i].inner);
    }
    gal_decompositions_clear(&list);
    fmpz_poly_q_clear(f);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    const galois_value *items = galois_get(result, "decompositions");
    gal_text_printf(out, "%ld decomposition%s\n", items->integer, items->integer == 1 ? "" : "s");
    for (const galois_value *item = items->first; item; item = item->next)
        gal_text_printf(out, "  outer %s  inner %s\n", galois_string(galois_get(item, "outer")),
                        galois_string(galois_get(item, "inner")));
}

static const char *const COLUMNS[] = {"degree", "decompositions", NULL};

const gal_command gal_command_decompose = {compute, write_text, .columns = COLUMNS};

galois_status galois_decompose(galois_context *context, const char *function)
{
    return gal_run(context, &gal_command_decompose, function);
}
