/* account.c: the lines in which a computation explains itself. */
#include <stdarg.h>

#include "base/base.h"

/* A long number is shown by so many digits at each end. */
#define END_DIGITS 8

static void abbreviate(gal_text *text, const fmpz_t value)
{
    gal_text whole = {0};
    gal_text_fmpz(&whole, value);
    int sign = fmpz_sgn(value) < 0;
    if (whole.length - sign <= GAL_WHOLE_DIGITS)
        gal_write(text, whole.data);
    else
        gal_text_printf(text, "%.*s...%s (%zu digits)", sign + END_DIGITS, whole.data,
                        whole.data + whole.length - END_DIGITS, whole.length - sign);
    gal_text_clear(&whole);
}

static void append(gal_text *text, void (*number)(gal_text *, const fmpz_t), const char *format,
                   va_list arguments)
{
    for (const char *mark; (mark = strchr(format, '%')) != NULL;)
    {
        gal_text_append(text, format, (size_t)(mark - format));
        if (mark[1] == 'Z')
            number(text, va_arg(arguments, const fmpz *));
        else if (mark[1] == 's')
            gal_write(text, va_arg(arguments, const char *));
        else if (mark[1] == 'd')
            gal_text_printf(text, "%d", va_arg(arguments, int));
        else if (mark[2] == 'd')
            gal_text_printf(text, "%ld", va_arg(arguments, long));
        else
            gal_text_printf(text, "%lu", va_arg(arguments, unsigned long));
        format = mark + (mark[1] == 'l' ? 3 : 2);
    }
    gal_write(text, format);
}

void gal_phrase(gal_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append(text, abbreviate, format, arguments);
    va_end(arguments);
}

void gal_explain(gal_ctx *ctx, const char *format, ...)
{
    if (!ctx->explain || ctx->status != GAL_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    append(ctx->explain, abbreviate, format, arguments);
    va_end(arguments);
    gal_write(ctx->explain, "\n");
}

void gal_detail(gal_ctx *ctx, const char *format, ...)
{
    if (!gal_wants_details(ctx) || ctx->status != GAL_OK)
        return;
    gal_write(ctx->explain, "  ");
    va_list arguments;
    va_start(arguments, format);
    append(ctx->explain, gal_text_fmpz, format, arguments);
    va_end(arguments);
    gal_write(ctx->explain, "\n");
}
