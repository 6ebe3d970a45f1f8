/* base-fields.c: the choice of the base field, from what the input holds. */
#include "api/api.h"

static const gal_base_field *base_field_of(const gal_reading *reading)
{
    if (reading->base != GAL_BASE_RATIONAL)
        return reading->base == GAL_BASE_FINITE ? &gal_over_prime_field : &gal_over_number_field;
    return reading->parameter ? &gal_over_parameter : &gal_over_rationals;
}

const gal_base_field *gal_input_base_field(galois_context *context, const char *input)
{
    if (gal_read(&context->reading, input, context->options.descending, &context->engine) != GAL_OK)
        return NULL;
    return base_field_of(&context->reading);
}

/* Collects the base that one input states, or else the constants of both. */
static void name_common_base(galois_context *context, const char *const text[2])
{
    gal_reading *reading = &context->reading;
    gal_text *common = &context->common_base;
    common->length = 0;
    bool stated = false;
    for (int i = 0; i < 2 && !stated; i++)
    {
        gal_ctx quiet = context->engine;
        gal_read(reading, text[i], context->options.descending, &quiet);
        if (reading->base == GAL_BASE_RATIONAL || reading->named.length == 0)
            continue;
        stated = reading->stated;
        common->length = stated ? 0 : common->length;
        gal_text_printf(common, "%s%s", common->length > 0 ? "," : "", reading->named.data);
    }
    if (common->length > 0)
        reading->over = common->data;
}

const gal_base_field *gal_common_base_field(galois_context *context, const char *a, const char *b)
{
    const char *text[] = {a, b};
    if (!context->reading.over)
        name_common_base(context, text);
    const gal_base_field *base = &gal_over_rationals;
    for (int i = 0; i < 2 && (base == &gal_over_rationals || base == &gal_over_parameter); i++)
    {
        gal_ctx quiet = context->engine;
        if ((gal_read(&context->reading, text[i], context->options.descending, &quiet) == GAL_OK ||
             context->reading.base != GAL_BASE_RATIONAL) &&
            base_field_of(&context->reading) != &gal_over_rationals)
            base = base_field_of(&context->reading);
    }
    return base;
}
