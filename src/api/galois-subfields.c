/* galois-subfields.c: the command that lists the subfields of a number field. */
#include "api/api.h"

static void compute(galois_value *result, const char *input, galois_context *context)
{
    const gal_base_field *base = gal_input_base_field(context, input);
    if (base)
        base->subfields(result, context);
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
                    galois_get(result, "t0")     ? "(t)"
                    : galois_get(result, "base") ? "(a)"
                                                 : "");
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
