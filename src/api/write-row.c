/* write-row.c: a context's result, or its failure, in the format that its options name. */
#include "api/api.h"

static void write_failure(gal_text *out, const galois_context *context)
{
    gal_write(out, "error: ");
    if (context->file)
    {
        gal_write_string(out, context->file, 0);
        gal_write(out, context->line > 0 ? ", " : ": ");
    }
    if (context->line > 0)
        gal_text_printf(out, "line %ld%s", context->line, context->reading.column ? ", " : ": ");
    gal_write_string(out, context->engine.message, 0);
    const galois_value *bound = galois_get(context->result, "upper_bound");
    if (bound)
    {
        gal_write(out, "; the group lies in ");
        gal_write_group(out, bound);
    }
}

static void write_text(gal_text *out, const galois_context *context)
{
    const galois_value *account = galois_get(context->result, "explain");
    for (const galois_value *line = galois_first(account); line; line = line->next)
    {
        gal_write(out, "  ");
        gal_write(out, line->text);
        gal_write(out, "\n");
    }
    if (context->engine.status == GAL_OK)
        context->command->write_text(out, context->result, &context->options);
    else
    {
        write_failure(out, context);
        gal_write(out, "\n");
    }
}

static void write_csv(gal_text *out, const galois_context *context)
{
    gal_write_value_cell(out, galois_get(context->result, "input"));
    for (const char *const *key = context->command->columns; *key; key++)
    {
        gal_write(out, ",");
        gal_write_value_cell(out, galois_get(context->result, *key));
    }
    gal_text failure = {0};
    if (context->engine.status != GAL_OK)
        write_failure(&failure, context);
    gal_write(out, ",");
    if (failure.data)
        gal_write_string(out, failure.data + strlen("error: "), '"');
    gal_write(out, "\n");
    gal_text_clear(&failure);
}

static void write_dot(gal_text *out, const galois_context *context)
{
    if (context->engine.status == GAL_OK && context->command->write_dot)
    {
        context->command->write_dot(out, context->result);
        return;
    }
    gal_write_graph_start(out, context->result);
    gal_write(out, "  error [label=");
    gal_write_string(out, context->engine.message, '\\');
    gal_write(out, "];\n }\n");
}

void gal_write_preamble(gal_text *out, const galois_context *context)
{
    if (context->options.format >= GAL_FORMAT_GAP)
        gal_write(out, gal_code_preamble((gal_format)context->options.format));
    if (context->options.format == GAL_FORMAT_LATEX)
        gal_write(out, gal_latex_start);
    if (context->options.format != GAL_FORMAT_CSV)
        return;
    gal_write(out, "input");
    for (const char *const *key = context->command->columns; *key; key++)
        gal_text_printf(out, ",%s", *key);
    gal_write(out, ",error\n");
}

void gal_write_ending(gal_text *out, const galois_context *context)
{
    if (context->options.format == GAL_FORMAT_LATEX)
        gal_write(out, gal_latex_end);
}

void gal_write_row(gal_text *out, const galois_context *context)
{
    switch (context->options.format)
    {
    case GAL_FORMAT_TEXT:
        write_text(out, context);
        break;
    case GAL_FORMAT_JSON:
        gal_write_json(out, context->result);
        gal_write(out, "\n");
        break;
    case GAL_FORMAT_CSV:
        write_csv(out, context);
        break;
    case GAL_FORMAT_DOT:
        write_dot(out, context);
        break;
    case GAL_FORMAT_LATEX:
        gal_write_latex(out, context->result);
        break;
    default:
        (context->command->has_formulas ? gal_write_radical_code : gal_write_code)(
            out, context->result, (gal_format)context->options.format);
    }
}

const char *galois_output(galois_context *context)
{
    context->output.length = 0;
    gal_write(&context->output, "");
    if (context->result)
    {
        gal_write_preamble(&context->output, context);
        gal_write_row(&context->output, context);
        gal_write_ending(&context->output, context);
    }
    return context->output.data;
}
