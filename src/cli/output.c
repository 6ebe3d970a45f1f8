/* output.c: writing rows, so that a file always ends with a whole one and can be resumed. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_input(const call *c, const struct stat *output)
{
    struct stat input;
    for (int i = 0; i < FLINT_MAX(c->inputs, 1); i++)
    {
        bool standard = c->inputs == 0 || strcmp(c->input[i], "-") == 0;
        if ((standard ? fstat(STDIN_FILENO, &input) : stat(c->input[i], &input)) == 0 &&
            same_file(&input, output))
            return true;
    }
    return false;
}

/* ---- Resuming ---- */

static bool is_failure(const char *row, int format)
{
    if (format == GAL_FORMAT_TEXT)
        return strncmp(row, "error: ", 7) == 0;
    if (format == GAL_FORMAT_CSV)
        return !strstr(row, ",\n");
    /* In the other formats, the key stands unescaped after the line's number. */
    const char *error = strstr(row, ", \"error\": "), *kept = strstr(row, ", \"kept\": {");
    return (error && (!kept || error < kept)) || strstr(row, "; \"error\", ") ||
           strstr(row, ", error := ") || strstr(row, ", error_message := ") ||
           strstr(row, ", 'error' := ");
}

/* Whether the first line could have been written by this call. */
static bool has_format(const char *first, const gal_text *preamble, const call *c)
{
    int format = c->context->options.format;
    if (c->keep && strlen(first) > preamble->length && format == GAL_FORMAT_CSV)
        first += strlen(first) - preamble->length; /* past the kept columns */
    /* Releases differ in their rings; the declaration of the list tells the language. */
    if (format >= GAL_FORMAT_GAP && preamble->length > 0)
        return strstr(first, strstr(preamble->data, "galois")) != NULL;
    if (preamble->length > 0)
        return strcmp(first, preamble->data) == 0;
    if (format == GAL_FORMAT_JSON)
        return strncmp(first, "{\"input\": ", 10) == 0;
    return format == GAL_FORMAT_DOT ? strncmp(first, "digraph", 7) == 0
                                    : *first != '{' && strchr(first, ' ');
}

/* Counts the finished rows, and returns where they end; or -1. A row of text may go on in indented
   lines, so its last row never counts as finished. */
static off_t count_rows(sink *out, FILE *file, const call *c)
{
    int format = c->context->options.format;
    bool open_ended = format == GAL_FORMAT_TEXT || format == GAL_FORMAT_DOT, failed = false;
    off_t at = 0, end = 0;
    char *text = NULL;
    size_t room = 0;
    for (ssize_t length; (length = getline(&text, &room, file)) > 0; at += length)
    {
        bool whole = text[length - 1] == '\n';
        if (at == 0 && whole && !has_format(text, &out->pending, c))
        {
            end = -1;
            break;
        }
        if (open_ended ? *text == ' ' : !whole)
            continue;
        failed = open_ended ? failed : is_failure(text, format);
        if (at > 0 || (!open_ended && out->pending.length == 0))
        {
            out->rows++;
            out->failures += failed;
        }
        failed = is_failure(text, format);
        end = open_ended ? at : at + length;
    }
    free(text);
    return end;
}

static bool resume(sink *out, call *c)
{
    FILE *file = fopen(c->output, "r");
    off_t end = file ? count_rows(out, file, c) : -1;
    if (file)
        (void)fclose(file);
    if (end < 0 || ftruncate(out->fd, end) != 0)
    {
        complain("cannot resume %s: it is not a file of rows in this format", c->output);
        return false;
    }
    if (end > 0)
        out->pending.length = 0;
    c->skip += out->rows;
    return true;
}

/* ---- Writing ---- */

bool sink_open(sink *out, call *c)
{
    *out = (sink){.fd = STDOUT_FILENO, .name = c->output ? c->output : "the output"};
    c->context->command = c->command->run;
    if (c->command->input != INPUT_LIBRARY &&
        (c->skip == 0 || c->output || c->context->options.format == GAL_FORMAT_LATEX))
        gal_write_preamble(&out->pending, c->context);
    gal_write_ending(&out->ending, c->context);
    if (c->output)
        out->fd = open(c->output, O_WRONLY | O_CREAT | O_APPEND, 0666);
    struct stat own, errors;
    if (out->fd < 0 || fstat(out->fd, &own) != 0)
    {
        sink_fail(out, errno);
        return false;
    }
    if (S_ISREG(own.st_mode) && is_input(c, &own))
    {
        complain("%s is also an input", out->name);
        out->failed = true;
    }
    else if (c->resume)
        out->failed = !resume(out, c);
    else if (c->output && S_ISREG(own.st_mode) && ftruncate(out->fd, 0) != 0)
        sink_fail(out, errno);
    if (c->keep)
    {
        out->header = out->pending;
        out->pending = (gal_text){0};
    }
    out->apart = !out->failed && fstat(STDERR_FILENO, &errors) == 0 && !same_file(&own, &errors);
    return !out->failed;
}

void sink_fail(sink *out, int error)
{
    if (!out->failed)
        complain("cannot write %s: %s", out->name, strerror(error));
    out->failed = true;
}

/* Takes back the part of a line that was written before a failure. */
static void unwrite_part(const sink *out, size_t written)
{
    size_t whole = written;
    while (whole > 0 && out->pending.data[whole - 1] != '\n')
        whole--;
    struct stat status;
    off_t end = lseek(out->fd, 0, SEEK_CUR);
    if (whole < written && fstat(out->fd, &status) == 0 && S_ISREG(status.st_mode) &&
        end == status.st_size && ftruncate(out->fd, end - (off_t)(written - whole)) != 0)
        complain("the last line of %s is incomplete", out->name);
}

void sink_flush(sink *out)
{
    for (size_t written = 0; written < out->pending.length && !out->failed;)
    {
        ssize_t count = write(out->fd, out->pending.data + written, out->pending.length - written);
        if (count >= 0)
            written += (size_t)count;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = out->fd, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
        {
            sink_fail(out, errno);
            unwrite_part(out, written);
        }
    }
    out->pending.length = 0;
}

void sink_close(sink *out)
{
    gal_text_append(&out->pending, out->header.data, out->header.length);
    gal_text_clear(&out->header);
    gal_text_append(&out->pending, out->ending.data, out->ending.length);
    gal_text_clear(&out->ending);
    sink_flush(out);
    if (out->fd >= 0 && out->fd != STDOUT_FILENO && close(out->fd) != 0)
        sink_fail(out, errno);
    gal_text_clear(&out->pending);
}
