/* context.c: failures and deadlines. */
#include <stdarg.h>
#include <stdio.h>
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
