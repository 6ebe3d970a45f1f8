/* galois-group.c: the main command: the Galois group of a polynomial. */
#include "api/api.h"
#include "fields/fields.h"

#define DEFAULT_DIGITS 20

static void put_factors(galois_value *result, const gal_answer *answer, const gal_tpoly **factors)
{
    galois_value *list = gal_put(result, "factors", GAL_LIST);
    for (int i = 0; i < answer->normal.count; i++)
    {
        const gal_factor_answer *group = answer->factor + i;
        const fmpz_poly_struct *f = answer->normal.original + i;
        galois_value *record = gal_put(list, NULL, GAL_RECORD);
        if (factors)
            gal_put_tpoly(record, "polynomial", factors[i], NULL);
        else
            gal_put_polynomial(record, "polynomial", f->coeffs, f->length, NULL, 'x');
        gal_put_integer(record, "degree", group->degree);
        gal_put_label(record, "label", group->degree, group->label);
        gal_put_string(record, "name", group->name.data);
    }
}

void gal_put_answer(galois_value *result, const gal_answer *answer, const gal_tpoly **factors)
{
    gal_put_group(result, answer);
    gal_put_boolean(result, "proved", answer->proved);
    if (!answer->proved)
        gal_put_string(result, "open", answer->open.data);
    gal_put_properties(result, answer);
    if (answer->factor)
        put_factors(result, answer, factors);
    if (answer->prime > 0)
        gal_put_integer(result, "prime", (long)answer->prime);
    else
        gal_put(result, "prime", GAL_NULL);
}

static void put_complex_roots(galois_value *result, const gal_answer *answer, const fmpz_poly_t f,
                              galois_context *context)
{
    int digits = context->options.digits > 0 ? (int)context->options.digits : DEFAULT_DIGITS;
    gal_text *root = GAL_NEW(gal_text, answer->degree);
    gal_complex_roots(root, answer, f, digits, &context->engine);
    gal_put_texts(result, "roots", root, answer->degree);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    const fmpz_poly_struct *f = gal_input_either(context, input, gal_group_over_t);
    if (!f)
        return;
    gal_answer answer;
    gal_answer_init(&answer);
    gal_status status = gal_galois_group(&answer, f, &context->engine);
    if (status == GAL_OK)
        gal_put_answer(result, &answer, NULL);
    else if (status == GAL_ETIMEOUT && answer.degree > 0)
        gal_put_group(gal_put(result, "upper_bound", GAL_RECORD), &answer);
    if (status == GAL_OK && context->options.roots)
        put_complex_roots(result, &answer, f, context);
    gal_answer_clear(&answer);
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
    gal_write_geometric_group(out, result);
    const galois_value *factors = galois_get(result, "factors");
    for (const galois_value *factor = galois_first(factors); factor; factor = factor->next)
    {
        const char *label = galois_string(galois_get(factor, "label"));
        gal_write(out, factor == factors->first ? "  factors " : ", ");
        gal_write(out, label ? label : galois_string(galois_get(factor, "name")));
    }
    gal_write(out, "\n");
    const galois_value *roots = galois_get(result, "roots");
    if (options->detailed || roots)
        gal_write_group_details(out, result);
    long number = 1;
    for (const galois_value *root = galois_first(roots); root; root = root->next)
        gal_text_printf(out, "  root %ld: %s\n", number++, root->text);
}

/* The chain of groups in the account. The steps between two groups label their arrow, and those
   after the last group say why the descent ends there. */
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
        if (strncmp(line->text, "step: ", 6) == 0)
        {
            gal_write_string(&part, line->text + 6, '\\');
            gal_text_printf(&steps, " %.*s\\l", (int)part.length - 2, part.data + 1);
        }
        if (strncmp(line->text, "group: ", 7) != 0)
            continue;
        gal_write_string(&part, line->text + 7, '\\');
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
