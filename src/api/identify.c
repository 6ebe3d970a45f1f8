/* identify.c: the command that labels a permutation group. */
#include "api/api.h"

static void describe(gal_answer *answer, const gal_group *group)
{
    gal_pt *orbit = GAL_NEW(gal_pt, group->n);
    answer->degree = group->n;
    gal_group_order(answer->order, group);
    gal_name(&answer->name, group, answer->label);
    answer->transitive = gal_orbits(orbit, &answer->gens) == 1;
    answer->primitive = answer->transitive && gal_is_primitive(&answer->gens);
    answer->solvable = gal_group_is_solvable(group);
    answer->even = gal_group_is_even(group);
    flint_free(orbit);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    gal_answer answer;
    gal_answer_init(&answer);
    gal_perms_clear(&answer.gens);
    if (gal_parse_cycles(&answer.gens, input, strlen(input), (int)context->options.degree, ctx) ==
        GAL_OK)
    {
        gal_group group;
        gal_group_generate(&group, &answer.gens, NULL, NULL);
        if (gal_label(&answer.label, &group, ctx) == GAL_OK)
        {
            describe(&answer, &group);
            gal_put_group(result, &answer);
            gal_put_properties(result, &answer);
        }
        gal_group_clear(&group);
    }
    gal_answer_clear(&answer);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    gal_write_group(out, result);
    gal_write(out, "\n");
    if (options->detailed)
        gal_write_group_details(out, result);
}

static const char *const COLUMNS[] = {"degree",    "label",    "name", "order", "transitive",
                                      "primitive", "solvable", "even", NULL};

const gal_command gal_command_identify = {compute, write_text, .columns = COLUMNS};

galois_status galois_identify(galois_context *context, const char *generators)
{
    return gal_run(context, &gal_command_identify, generators);
}
