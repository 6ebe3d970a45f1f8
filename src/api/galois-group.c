/* galois-group.c: the main command: the Galois group of a polynomial. */
#include "api/api.h"

static void compute(galois_value *result, const char *input, galois_context *context)
{
    const gal_base_field *base = gal_input_base_field(context, input);
    if (base)
        base->group(result, context);
}

/* Continues the line of the group, if the result has a geometric one. */
static void write_geometric_group(gal_text *out, const galois_value *result)
{
    const char *label = galois_string(galois_get(result, "geometric_label"));
    const char *name = galois_string(galois_get(result, "geometric_name"));
    if (name)
        gal_text_printf(
            out, "  geometric %s%s%s  order %s%s", label ? label : "", label ? "  " : "", name,
            galois_string(galois_get(result, "geometric_order")),
            galois_integer(galois_get(result, "geometric_proved")) ? "" : "  not proved");
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    gal_write_group(out, result);
    gal_write(out, galois_integer(galois_get(result, "proved")) ? "  proved" : "  not proved");
    const char *open = galois_string(galois_get(result, "open"));
    if (open)
    {
        gal_write(out, ": ");
        gal_write_string(out, open, 0);
    }
    write_geometric_group(out, result);
    const galois_value *factors = galois_get(result, "factors");
    for (const galois_value *factor = galois_first(factors); factor; factor = factor->next)
    {
        const char *label = galois_string(galois_get(factor, "label"));
        gal_write(out, factor == factors->first ? "  factors " : ", ");
        gal_write(out, label ? label : galois_string(galois_get(factor, "name")));
    }
    const galois_value *type = galois_get(result, "cycle_type");
    for (const galois_value *length = galois_first(type); length; length = length->next)
        gal_text_printf(out, "%s%ld", length == type->first ? "  cycle type " : ", ",
                        length->integer);
    gal_write(out, "\n");
    const galois_value *roots = galois_get(result, "roots");
    if (options->detailed || roots)
        gal_write_group_details(out, result);
    long number = 1;
    for (const galois_value *root = galois_first(roots); root; root = root->next)
        gal_text_printf(out, "  root %ld: %s\n", number++, root->text);
}

/* The chain of groups in the account's details. The steps between two groups label their arrow, and
   those after the last group say why the descent ends there. */
static void write_dot(gal_text *out, const galois_value *result)
{
    gal_write_graph_start(out, result);
    gal_text steps = {0}, part = {0};
    gal_write(&steps, "");
    int count = 0;
    for (const galois_value *line = galois_first(galois_get(result, "explain")); line;
         line = line->next)
    {
        part.length = 0;
        if (strncmp(line->text, "  step: ", 8) == 0)
        {
            gal_write_string(&part, line->text + 8, '\\');
            gal_text_printf(&steps, " %.*s\\l", (int)part.length - 2, part.data + 1);
        }
        if (strncmp(line->text, "  group: ", 9) != 0)
            continue;
        gal_write_string(&part, line->text + 9, '\\');
        gal_text_printf(out, "  g%d [label=%s];\n", count, part.data);
        if (count > 0)
            gal_text_printf(out, "  g%d -> g%d [label=\"%s\"];\n", count - 1, count, steps.data);
        steps.data[steps.length = 0] = '\0';
        count++;
    }
    part.length = 0;
    gal_write_group(&part, result);
    gal_write(&part, galois_integer(galois_get(result, "proved")) ? "  proved" : "  not proved");
    gal_write(out, "  answer [peripheries=2, label=");
    gal_write_string(out, part.data, '\\');
    gal_write(out, "];\n");
    if (count > 0)
        gal_text_printf(out, "  g%d -> answer [style=dashed, label=\"%s\"];\n", count - 1,
                        steps.data);
    gal_write(out, " }\n");
    gal_text_clear(&steps);
    gal_text_clear(&part);
}

static const char *const COLUMNS[] = {"degree", "label",      "name",      "order",
                                      "proved", "transitive", "primitive", "solvable",
                                      "even",   "generators", "open",      NULL};

const gal_command gal_command_group = {compute, write_text, write_dot, COLUMNS, .bounded = true};

galois_status galois_group(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_group, polynomial);
}
