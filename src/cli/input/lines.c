/* lines.c: the lines of a file, in UTF-8, whatever its encoding and its line ends. */
#include <errno.h>
#include <poll.h>
#include <unistd.h>

#include "cli/input/input.h"

#define CHUNK 65536

void lines_clear(line_reader *reader)
{
    if (reader->fd > STDIN_FILENO)
        close(reader->fd);
    gal_text_clear(&reader->raw);
    gal_text_clear(&reader->text);
}

static void drop(gal_text *text, size_t count)
{
    text->length -= count;
    if (count > 0)
        memmove(text->data, text->data + count, text->length + 1);
}

static bool begins(const gal_text *text, const char *bytes, size_t length)
{
    return text->length >= length && memcmp(text->data, bytes, length) == 0;
}

/* By the byte-order mark, or by the zero bytes of a first character that is ASCII. */
static void detect_encoding(line_reader *reader)
{
    gal_text *raw = &reader->raw;
    reader->unit = 1;
    if (begins(raw, "\x1f\x8b", 2) || begins(raw, "PK\3\4", 4) || begins(raw, "\xd0\xcf\x11", 3))
        reader->fault = "this is a compressed file or a workbook; unpack it, or save it as CSV";
    else if (begins(raw, "\xff\xfe\0\0", 4) || begins(raw, "\0\0\xfe\xff", 4))
        reader->unit = 4;
    else if (begins(raw, "\xff\xfe", 2) || begins(raw, "\xfe\xff", 2) ||
             (raw->length >= 4 && !raw->data[0] != !raw->data[1] &&
              !raw->data[0] == !raw->data[2] && !raw->data[1] == !raw->data[3]))
        reader->unit = 2;
    reader->big_endian = begins(raw, "\0", 1) || begins(raw, "\xfe", 1);
}

static uint32_t unit_at(const line_reader *reader, size_t at)
{
    const unsigned char *byte = (const unsigned char *)reader->raw.data + at;
    uint32_t value = 0;
    for (int i = 0; i < reader->unit; i++)
        value = value << 8 | byte[reader->big_endian ? i : reader->unit - 1 - i];
    return value;
}

static void append_character(gal_text *text, uint32_t code)
{
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    code = code > 0x10ffff ? 0xfffd : code;
    int more = (code > 0x7f) + (code > 0x7ff) + (code > 0xffff);
    char byte[4];
    for (int i = more; i > 0; i--, code >>= 6)
        byte[i] = (char)(0x80 | (code & 0x3f));
    byte[0] = (char)(lead[more] | code);
    gal_text_append(text, byte, (size_t)more + 1);
}

static void decode(line_reader *reader)
{
    size_t at = 0, unit = (size_t)reader->unit;
    if (unit == 1)
        gal_text_append(&reader->text, reader->raw.data, at = reader->raw.length);
    for (; at + unit <= reader->raw.length; at += unit)
    {
        uint32_t code = unit_at(reader, at);
        if (unit == 2 && code >> 10 == 0xd800 >> 10)
        {
            if (at + 2 * unit > reader->raw.length)
                break;
            if (unit_at(reader, at + unit) >> 10 == 0xdc00 >> 10)
                code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(reader, at += unit) & 0x3ff));
        }
        append_character(&reader->text, code);
    }
    drop(&reader->raw, at);
    if (reader->ended && reader->raw.length > 0) /* it ends inside a character */
        append_character(&reader->text, 0xfffd);
}

void lines_fill(line_reader *reader)
{
    char chunk[CHUNK];
    ssize_t count = read(reader->fd, chunk, sizeof chunk);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (count < 0)
        reader->fault = strerror(errno);
    reader->ended = count <= 0;
    gal_text *raw = &reader->raw;
    gal_text_append(raw, chunk, count > 0 ? (size_t)count : 0);
    reader->offset += count > 0 ? count : 0;
    if (!reader->unit && raw->length < 4 && !reader->ended &&
        (!memchr(raw->data, '\n', raw->length) || strlen(raw->data) < raw->length))
        return;
    if (!reader->unit)
        detect_encoding(reader);
    drop(&reader->text, reader->start);
    reader->start = 0;
    decode(reader);
}

/* Hands out the next `length` bytes, and passes the line end after them. */
static read_state take_line(line *out, line_reader *reader, size_t length)
{
    char *text = reader->text.data + reader->start;
    reader->after_return = text[length] == '\r';
    reader->start = FLINT_MIN(reader->start + length + 1, reader->text.length);
    reader->scanned = 0;
    text[length] = '\0';
    *out = (line){.text = text, .number = ++reader->number};
    if (reader->discarding || length > GAL_MAX_TEXT)
    {
        out->fault = "the line is above the limit of 32 MB";
        text[FLINT_MIN(length, 40)] = '\0';
    }
    else if (strlen(text) < length)
        out->fault = "the line has a zero byte, so this is not text";
    reader->discarding = false;
    if (*text == '\xef' && strncmp(text, "\ufeff", 3) == 0) /* also where files were joined */
        out->text += 3;
    return READ_ONE;
}

read_state lines_next(line *out, line_reader *reader)
{
    static char nothing[1];
    if (reader->fault)
    {
        *out = (line){.text = nothing, .number = reader->number, .fault = reader->fault};
        reader->fault = NULL;
        reader->ended = true;
        reader->start = reader->text.length;
        return READ_ONE;
    }
    if (reader->after_return && reader->start < reader->text.length)
    {
        reader->start += reader->text.data[reader->start] == '\n';
        reader->after_return = false;
    }
    size_t rest = reader->text.length - reader->start;
    if (rest == 0)
        return reader->ended ? READ_END : READ_MORE;
    const char *text = reader->text.data + reader->start;
    while ((reader->scanned += strcspn(text + reader->scanned, "\r\n")) < rest &&
           !text[reader->scanned])
        reader->scanned++;
    if (reader->scanned < rest || reader->ended)
        return take_line(out, reader, reader->scanned);
    if (rest > GAL_MAX_TEXT) /* keep only its start, for the message */
    {
        reader->discarding = true;
        reader->scanned = 40;
        reader->text.length = reader->start + reader->scanned;
        reader->text.data[reader->text.length] = '\0';
    }
    return READ_MORE;
}

bool lines_idle(const line_reader *reader, int milliseconds)
{
    return reader->start == reader->text.length && reader->raw.length == 0 &&
           poll(&(struct pollfd){reader->fd, POLLIN, 0}, 1, milliseconds) == 0;
}

double lines_share(const line_reader *reader)
{
    if (reader->size <= 0)
        return -1;
    double unread = (double)(reader->text.length - reader->start) * reader->unit;
    return FLINT_MAX(0, (double)reader->offset - unread) / (double)reader->size;
}
