/* text.c: strings that grow. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/base.h"

/* Makes room for extra bytes and a terminator, and returns the end of the text. */
static char *reserve(gal_text *text, size_t extra)
{
    if (text->length + extra >= text->capacity)
    {
        text->capacity = 2 * (text->length + extra) + 64;
        text->data = GAL_RESIZE(char, text->data, text->capacity);
    }
    return text->data + text->length;
}

void gal_text_clear(gal_text *text)
{
    flint_free(text->data);
    *text = (gal_text){0};
}

void gal_text_append(gal_text *text, const char *bytes, size_t length)
{
    char *end = reserve(text, length);
    if (length > 0)
        memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void gal_text_printf(gal_text *text, const char *format, ...)
{
    size_t room = 64;
    for (;;)
    {
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(reserve(text, room), room + 1, format, arguments);
        va_end(arguments);
        if (length < 0)
            return;
        if ((size_t)length <= room)
        {
            text->length += (size_t)length;
            return;
        }
        room = (size_t)length;
    }
}

void gal_text_fmpz(gal_text *text, const fmpz_t value)
{
    char *end = reserve(text, fmpz_sizeinbase(value, 10) + 2);
    text->length += strlen(fmpz_get_str(end, 10, value));
}

void gal_write(gal_text *out, const char *text)
{
    gal_text_append(out, text, strlen(text));
}

void gal_write_integer(gal_text *out, long value)
{
    char digits[24], *start = digits + sizeof digits;
    unsigned long rest = value < 0 ? -(unsigned long)value : (unsigned long)value;
    do
        *--start = (char)('0' + rest % 10);
    while ((rest /= 10) > 0);
    if (value < 0)
        *--start = '-';
    gal_text_append(out, start, (size_t)(digits + sizeof digits - start));
}
