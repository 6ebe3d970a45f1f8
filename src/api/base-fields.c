/* base-fields.c: the choice of the base field, from what the input holds. */
#include "api/api.h"

static const gal_base_field *base_field_of(const gal_reading *reading)
{
    return reading->parameter ? &gal_over_parameter : &gal_over_rationals;
}

const gal_base_field *gal_input_base_field(galois_context *context, const char *input)
{
    if (gal_read(&context->reading, input, context->options.descending, &context->engine) != GAL_OK)
        return NULL;
    return base_field_of(&context->reading);
}

const gal_base_field *gal_common_base_field(galois_context *context, const char *a, const char *b)
{
    const char *text[] = {a, b};
    const gal_base_field *base = &gal_over_rationals;
    for (int i = 0; i < 2 && base == &gal_over_rationals; i++)
    {
        gal_ctx quiet = context->engine;
        if (gal_read(&context->reading, text[i], context->options.descending, &quiet) == GAL_OK)
            base = base_field_of(&context->reading);
    }
    return base;
}
