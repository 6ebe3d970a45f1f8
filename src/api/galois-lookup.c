/* galois-lookup.c: the command that describes the group with a label. */
#include "api/api.h"

static void put_description(galois_value *result, const gal_description *d, int n, int number)
{
    /* A view: it owns none of its parts. */
    gal_answer view = {.degree = n,
                       .gens = d->entry.gens,
                       .order = {*d->entry.order},
                       .label = number,
                       .name = d->name,
                       .transitive = true,
                       .primitive = d->entry.primitive,
                       .solvable = d->solvable,
                       .even = d->entry.even};
    gal_put_group(result, &view);
    gal_put_properties(result, &view);
    galois_value *list = gal_put(result, "transitive_maximal_subgroups", GAL_LIST);
    for (int i = 0; i < d->maximals; i++)
        gal_put_label(list, NULL, n, d->maximal[i]);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    int n = 0, number = 0;
    gal_description description;
    if (gal_parse_label(&n, &number, input, &context->engine) != GAL_OK ||
        gal_describe(&description, gal_context_library(context), n, number, &context->engine) !=
            GAL_OK)
        return;
    put_description(result, &description, n, number);
    gal_description_clear(&description);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    gal_write_group(out, result);
    gal_write(out, "\n");
    gal_write_group_details(out, result);
    gal_write_detail(out, result, "transitive_maximal_subgroups");
}

static const char *const COLUMNS[] = {"degree", "label",      "name",
                                      "order",  "primitive",  "solvable",
                                      "even",   "generators", "transitive_maximal_subgroups",
                                      NULL};

const gal_command gal_command_lookup = {compute, write_text, .columns = COLUMNS};

galois_status galois_lookup(galois_context *context, const char *label)
{
    return gal_run(context, &gal_command_lookup, label);
}
