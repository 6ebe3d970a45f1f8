/* galois-splitting-field.c: the commands for the splitting field, and for the fixed fields in it.
 */
#include "api/api.h"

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

static void fixed_field(galois_value *result, const char *input, galois_context *context)
{
    if (!context->options.subgroup == (context->options.degree == 0))
    {
        gal_fail(&context->engine, GAL_EINPUT, "give one of the options subgroup and degree");
        return;
    }
    const gal_base_field *base = gal_input_base_field(context, input);
    if (base)
        base->fixed_field(result, context);
}

static const char *const FIXED_COLUMNS[] = {"degree", "polynomial", "fields", "proved", NULL};

const gal_command gal_command_fixed_field = {fixed_field, write_text, .columns = FIXED_COLUMNS};

galois_status galois_fixed_field(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_fixed_field, polynomial);
}

/* ---- The splitting field ---- */

static void splitting_field(galois_value *result, const char *input, galois_context *context)
{
    const gal_base_field *base = gal_input_base_field(context, input);
    if (base)
        base->splitting_field(result, context);
}

static const char *const SPLITTING_COLUMNS[] = {"degree", "polynomial", "basis", "proved", NULL};

const gal_command gal_command_splitting_field = {splitting_field, write_text,
                                                 .columns = SPLITTING_COLUMNS};

galois_status galois_splitting_field(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_splitting_field, polynomial);
}
