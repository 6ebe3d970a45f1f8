/* galois-validate.c: the command that checks the program against a known label. */
#include <stdlib.h>

#include "api/api.h"
#include "over/oracle/oracle.h"
#include "over/rationals/rationals.h"

static bool check_library(gal_label_id label, galois_context *context)
{
    gal_library *library = gal_context_library(context);
    bool proved = false;
    if (gal_validate_label(library, label, &context->engine) == GAL_OK)
        gal_validate_descent(&proved, library, label, &context->engine);
    return proved;
}

static bool check_polynomial(gal_label_id label, const char *text, galois_context *context)
{
    const fmpz_poly_struct *f = gal_input_polynomial(context, text);
    if (!f)
        return false;
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_galois_group(&answer, f, &context->engine) == GAL_OK &&
        (answer.degree != label.n || answer.label != label.number))
    {
        if (answer.label > 0)
            gal_fail(&context->engine, GAL_EINTERNAL, "the group found is %dT%d", answer.degree,
                     answer.label);
        else
            gal_fail(&context->engine, GAL_EINTERNAL, "the group found, %s, has no label",
                     answer.name.data);
    }
    bool proved = answer.proved;
    gal_answer_clear(&answer);
    return proved;
}

/* The polynomial follows the label; with tabs, it is the first later cell that is no plain number
   and no dash. Returns NULL if nothing follows. */
static const char *find_polynomial(gal_text *copy, const char *rest)
{
    for (rest += strspn(rest, " ,;:\t"); *rest; rest += strspn(rest, "\t"))
    {
        size_t length = strcspn(rest, "\t");
        if (strspn(rest, "0123456789-") < length || !rest[length])
        {
            gal_text_append(copy, rest, length);
            break;
        }
        rest += length;
    }
    return copy->data;
}

/* Reads the name of a seeded group, such as 32S7 or 12I3. */
static bool parse_seeded(gal_label_id *label, const char *text)
{
    size_t first = strspn(text, "0123456789");
    if (first == 0 || first > 9 || (text[first] != 'S' && text[first] != 'I'))
        return false;
    const char *number = text + first + 1;
    size_t second = strspn(number, "0123456789");
    if (second == 0 || second > 9 || number[second])
        return false;
    *label =
        (gal_label_id){(int)strtol(text, NULL, 10), (int)strtol(number, NULL, 10), text[first]};
    return true;
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    char word[24] = "";
    size_t length = strcspn(input, " ,;:\t");
    strncat(word, input, FLINT_MIN(length, sizeof word - 1));
    gal_label_id label = {0};
    bool proved = false;
    if (parse_seeded(&label, input))
    {
        gal_validate_seeded(&proved, label, ctx);
        gal_put_string(result, "label", word);
    }
    else if (gal_parse_label(&label.n, &label.number, word, ctx) == GAL_OK)
    {
        gal_text copy = {0};
        const char *polynomial = find_polynomial(&copy, input + length);
        proved = polynomial ? check_polynomial(label, polynomial, context)
                            : check_library(label, context);
        gal_text_clear(&copy);
        gal_put_label(result, "label", label.n, label.number);
    }
    else
        return;
    gal_put_boolean(result, "proved", proved);
    if (ctx->status != GAL_OK)
    {
        gal_ctx failure = *ctx;
        ctx->status = GAL_OK;
        gal_fail(ctx, failure.status, "%s: %s", word, failure.message);
    }
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    gal_text_printf(out, "%s  passed\n", galois_string(galois_get(result, "label")));
}

static const char *const COLUMNS[] = {"label", "proved", NULL};

const gal_command gal_command_validate = {compute, write_text, .columns = COLUMNS};

galois_status galois_validate(galois_context *context, const char *label)
{
    return gal_run(context, &gal_command_validate, label);
}
