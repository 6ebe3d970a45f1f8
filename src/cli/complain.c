/* complain.c: messages on standard error. */
#include <stdarg.h>
#include <stdio.h>

#include "cli/cli.h"

void complain(const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    (void)fprintf(stderr, "galois: %s\n", message);
}
