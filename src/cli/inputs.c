/* inputs.c: the jobs of a call, from its files, its arguments or the groups library. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/cli.h"

/* ---- The labels of the library ---- */

static bool from_library(const call *c)
{
    return c->command->input == INPUT_LIBRARY && c->inputs == 0;
}

static read_state next_label(job *out, input_reader *reader)
{
    if (reader->next_input == reader->labels)
        return READ_END;
    gal_label_id label = reader->label[reader->next_input++];
    reader->made.length = 0;
    gal_text_printf(&reader->made, "%d%c%d", label.n, label.letter, label.number);
    *out = (job){.line.text = reader->made.data,
                 .share = (double)reader->next_input / (double)reader->labels};
    return READ_ONE;
}

/* ---- Arguments ---- */

/* For an argument that names no file: whether it was meant to. */
static bool looks_like_path(const char *argument)
{
    const char *dot = strrchr(argument, '.');
    if (*argument == '/' || *argument == '~' || (*argument == '.' && strchr("./", argument[1])) ||
        (dot && isalpha((unsigned char)dot[1]) && !strpbrk(dot, "^*+-")))
        return true;
    bool word = false;
    for (const char *c = argument; *c; c++)
        word |= isalpha((unsigned char)c[0]) && isalpha((unsigned char)c[1]);
    return word && !strpbrk(argument, "^*+\\=,([{");
}

static void start_rows(input_reader *reader, const char *file)
{
    const call *c = reader->call;
    const gal_options *options = &c->context->options;
    reader->open = true;
    reader->file = file;
    reader->rows = (row_reader){.kind = c->command->input,
                                .variable = options->variable,
                                .table = {.wanted = c->column,
                                          .descending = options->descending,
                                          .keep = c->keep,
                                          .labelled = c->command->input == INPUT_LIBRARY}};
}

static void start_file(input_reader *reader, int fd, const char *file)
{
    struct stat status;
    start_rows(reader, file);
    reader->rows.lines = (line_reader){
        .fd = fd, .size = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0};
}

/* Opens the argument, or returns true with a job that says why it cannot. */
static bool start_argument(job *out, input_reader *reader, const char *argument)
{
    if (strcmp(argument, "-") == 0)
    {
        start_file(reader, STDIN_FILENO, NULL);
        return false;
    }
    struct stat status;
    int fd = open(argument, O_RDONLY);
    int error = errno;
    if (fd >= 0 && fstat(fd, &status) == 0 && !S_ISDIR(status.st_mode))
    {
        start_file(reader, fd, argument);
        return false;
    }
    reader->made.length = 0;
    gal_write(&reader->made, argument);
    *out = (job){.line.text = reader->made.data, .file = argument, .share = -1};
    bool absent = error == ENOENT || error == ENAMETOOLONG || error == ENOTDIR;
    if (fd >= 0)
    {
        close(fd);
        out->line.fault = "this is a folder, not a file";
    }
    else if (!absent || looks_like_path(argument))
        out->line.fault = absent ? "no such file" : strerror(error);
    else
    {
        start_rows(reader, NULL);
        rows_from_argument(&reader->rows, argument);
    }
    return out->line.fault != NULL;
}

static read_state next_row(job *out, input_reader *reader)
{
    const call *c = reader->call;
    int inputs = FLINT_MAX(c->inputs, 1);
    for (;;)
    {
        if (reader->open)
        {
            read_state state = rows_next(&out->line, &reader->rows);
            double share = reader->rows.share;
            out->file = reader->file;
            out->share = share < 0 ? -1 : (reader->next_input - 1 + share) / inputs;
            if (state != READ_END)
                return state;
            rows_clear(&reader->rows);
            reader->open = false;
        }
        if (reader->next_input == inputs)
            return READ_END;
        const char *argument = c->inputs > 0 ? c->input[reader->next_input] : "-";
        reader->next_input++;
        if (start_argument(out, reader, argument))
            return READ_ONE;
    }
}

void inputs_init(input_reader *reader, const call *c)
{
    *reader = (input_reader){.call = c};
    gal_validation_plan plan = {
        .first_degree = (int)FLINT_MIN(FLINT_MAX(c->least_degree, 2), GAL_MOST_SEEDED_DEGREE + 1),
        .last_degree = (int)FLINT_MIN(c->most_degree, GAL_MOST_SEEDED_DEGREE),
        .sample = (int)c->sample,
        .seed = c->context->options.seed,
        .shards = 1,
        .intransitive = c->intransitive};
    if (from_library(c))
        reader->labels = gal_validation_labels(&reader->label, &plan);
    else if (c->inputs == 0 && isatty(STDIN_FILENO))
        complain("reading one input a line; Ctrl-D ends, and galois --help explains");
}

void inputs_clear(input_reader *reader)
{
    if (reader->open)
        rows_clear(&reader->rows);
    gal_text_clear(&reader->made);
    gal_text_clear(&reader->first_kept);
    flint_free(reader->label);
}

read_state inputs_next(job *out, input_reader *reader)
{
    const call *c = reader->call;
    for (;;)
    {
        read_state state = (from_library(c) ? next_label : next_row)(out, reader);
        if (state != READ_ONE)
            return state;
        if (out->line.kept && !reader->first_kept.data)
            gal_write(&reader->first_kept, out->line.kept);
        long degree = c->least_degree > 0 ? strtol(out->line.text, NULL, 10) : 0;
        if (degree > 0 && (degree < c->least_degree || degree > c->most_degree))
            continue;
        /* Every shard reports a file that it cannot read. */
        bool unreadable = out->line.fault && out->line.number == 0;
        if ((unreadable || ++reader->count % c->shards == c->shard % c->shards) &&
            ++reader->taken > c->skip)
            return READ_ONE;
    }
}
