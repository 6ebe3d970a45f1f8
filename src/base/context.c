/* context.c: failures, deadlines and the account of a computation. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "base/base.h"

void gal_ctx_init(gal_ctx *ctx)
{
    *ctx = (gal_ctx){.seed = 1};
}

double gal_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

gal_status gal_fail(gal_ctx *ctx, gal_status status, const char *format, ...)
{
    if (ctx->status == GAL_OK)
    {
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(ctx->message, sizeof ctx->message, format, arguments);
        va_end(arguments);
        ctx->status = status;
    }
    return ctx->status;
}

bool gal_stopped(gal_ctx *ctx)
{
    if (ctx->deadline > 0 && gal_now() > ctx->deadline)
        gal_fail(ctx, GAL_ETIMEOUT, "timed out");
    if (ctx->canceled && ctx->canceled(ctx->user))
        gal_fail(ctx, GAL_ECANCELED, "canceled");
    return ctx->status != GAL_OK;
}

void gal_explain(gal_ctx *ctx, const char *format, ...)
{
    gal_text *text = ctx->explain;
    if (!text || ctx->status != GAL_OK)
        return;
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%')) != NULL;)
    {
        gal_text_append(text, format, (size_t)(mark - format));
        if (mark[1] == 'Z')
            gal_text_fmpz(text, va_arg(arguments, const fmpz *));
        else if (mark[1] == 's')
            gal_text_printf(text, "%s", va_arg(arguments, const char *));
        else if (mark[1] == 'd')
            gal_text_printf(text, "%d", va_arg(arguments, int));
        else if (mark[2] == 'd')
            gal_text_printf(text, "%ld", va_arg(arguments, long));
        else
            gal_text_printf(text, "%lu", va_arg(arguments, unsigned long));
        format = mark + (mark[1] == 'l' ? 3 : 2);
    }
    va_end(arguments);
    gal_text_printf(text, "%s\n", format);
}
