/* galois-identify.c: the command that labels a permutation group. */
#include <stdlib.h>

#include "api/api.h"

/* Makes plain cycles of a list of generators, in place. A generator may be in quotes, or be a list
   of cycles: Sage's [(1,2),(3,4)], or Mathematica's Cycles[{{1,2},{3,4}}]. */
static void flatten(char *text)
{
    int depth = 0;
    bool braces = false, in_cycle = false;
    for (char *c = text; *c; c++)
    {
        if (depth == 0 && strncmp(c, "Cycles[{}]", 10) == 0)
            memcpy(c, "()        ", 10); /* NOLINT(bugprone-not-null-terminated-result) */
        if (depth == 0 && strncmp(c, "Cycles[", 7) == 0)
        {
            memset(c, ' ', 6);
            braces = true;
        }
        int step = (*c == '[' || *c == '{') - (*c == ']' || *c == '}');
        depth += step;
        if (braces && step != 0 && depth + (step < 0) == 3)
            *c = step > 0 ? '(' : ')';
        else if (step != 0 || *c == '"' || *c == '\'' || (*c == ',' && depth > 0 && !in_cycle))
            *c = ' ';
        in_cycle = *c == '(' || (in_cycle && *c != ')');
        braces &= depth > 0 || step == 0;
    }
}

/* Blanks what surrounds the generators, so that columns keep their numbers. */
gal_status gal_read_generators(gal_perms *gens, const char *input, int degree, gal_ctx *ctx)
{
    gal_unwrapped inner = gal_unwrap(gal_span_of(input), true);
    gal_match list = {.body = inner.body};
    if (!gal_matches(&list, inner.body, "[B]"))
        gal_matches(&list, inner.body, "{B}");
    gal_text text = {0};
    gal_text_append(&text, input, (size_t)(list.body.end - input));
    memset(text.data, ' ', (size_t)(list.body.start - input));
    flatten(text.data);
    long stated = inner.degree.start ? strtol(inner.degree.start, NULL, 10) : 0;
    gal_status status =
        gal_parse_cycles(gens, text.data, text.length,
                         degree > 0 ? degree : (int)FLINT_MIN(stated, GAL_MAX_POINTS), ctx);
    gal_text_clear(&text);
    return status;
}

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
    if (gal_read_generators(&answer.gens, input, (int)context->options.degree, ctx) == GAL_OK)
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
