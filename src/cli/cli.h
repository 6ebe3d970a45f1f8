/* cli.h: the parts of the command. */
#ifndef GAL_CLI_H
#define GAL_CLI_H

#include <sys/types.h>

#include "api/api.h"

enum
{
    EXIT_ANSWERED = 0,
    EXIT_UNANSWERED = 1,
    EXIT_WRONG_CALL = 2
};

#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* Prints "galois: " and a line on standard error. */
void complain(const char *format, ...) GAL_PRINTF(1, 2);

/* ---- Commands and options (commands.c) ---- */

typedef enum
{
    INPUT_POLYNOMIALS, /* in files as people write them */
    INPUT_LINES,       /* anything else, one a line */
    INPUT_LIBRARY /* lines, or without any the labels of the library; only counts are printed */
} input_kind;

typedef struct
{
    const char *name; /* "" for the main command */
    const gal_command *run;
    input_kind input;
    const char *operands, *summary;
    const char *options; /* its own, as "name name ..." */
    const char *example;
} command;

/* NULL if there is none. */
const command *find_command(const char *name);

/* Whether the option, named without dashes, belongs to the command; with NULL, to any. */
bool has_option(const command *c, const char *name);

/* The name that a mistyped one may stand for, or NULL. */
const char *similar_command(const char *word);
const char *similar_option(const command *c, const char *word);

void write_help(gal_text *out, const command *c);

/* The commands and their options, one word a line, for shell completion. */
void write_words(gal_text *out, const command *c);

/* ---- The call (call.c) ---- */

typedef struct
{
    const command *command;
    galois_context *context; /* holds the options of the library */
    const char **input;
    int inputs;
    const char *column, *output;
    long jobs, memory, skip, shard, shards;
    long least_degree, most_degree, sample;
    bool resume, progress, in_process, help, version, words, intransitive;
} call;

/* Returns false, with a complaint, if the call is wrong. Always initialises c. */
bool call_init(call *c, int argc, char **argv);
void call_clear(call *c);

/* ---- Lines of a file (lines.c) ---- */

typedef enum
{
    READ_ONE,  /* here is the next one */
    READ_MORE, /* the file has to be read first */
    READ_END
} read_state;

typedef struct
{
    int fd;
    bool ended, discarding, after_return;
    int unit; /* bytes in a unit of the encoding; 0 before it is known */
    bool big_endian;
    gal_text raw, text; /* not yet decoded; decoded */
    size_t start, scanned;
    long number;
    off_t size, offset; /* size is 0 unless it is a regular file */
    const char *fault;  /* of the whole file */
} line_reader;

typedef struct
{
    char *text;
    long number;
    const char *fault; /* why it cannot be used, or NULL */
} line;

void lines_clear(line_reader *reader);

/* Reads once, which does not block if poll found the file ready. */
void lines_fill(line_reader *reader);

/* The line lasts until the next lines_fill. */
read_state lines_next(line *out, line_reader *reader);

/* The share of the file that lines_next has passed, or -1. */
double lines_share(const line_reader *reader);

/* ---- Tables (columns.c) ---- */

typedef struct
{
    const char *wanted; /* by --column: a name or a number; may be NULL */
    bool descending;
    bool started;   /* the header, or the first row, has been seen */
    char separator; /* 0 if the file is no table */
    int columns;
    int column; /* that of the polynomials, from 1; 0 while unknown */
    enum
    {
        LMFDB_NO,
        LMFDB_BEFORE,
        LMFDB_DATA,
        LMFDB_AFTER
    } lmfdb;
} table;

/* Notes what a comment says about the file. */
void table_comment(table *t, const char *comment);

/* Whether a row of the table ends inside a quoted cell. */
bool table_row_is_open(const table *t, char *text);

/* Narrows a line to its polynomial, or sets its fault. Returns false for a line that holds no
   row, such as a header. */
bool table_row(table *t, line *row);

/* Cuts the spaces at both ends. */
char *trim(char *text);

/* ---- Rows of a file (rows.c) ---- */

typedef struct
{
    line_reader lines;
    table table;
    bool polynomials;
    bool in_comment;
    gal_text joined; /* a wrapped row, so far */
    bool by_backslash;
    long first_number;
    line held; /* read ahead; text is NULL if there is none */
} row_reader;

read_state rows_next(line *out, row_reader *reader);
void rows_clear(row_reader *reader);

/* ---- All inputs (inputs.c) ---- */

typedef struct
{
    line line;
    const char *file; /* an argument of the call, or NULL */
    double share;     /* of all input that is done with this job, or -1 */
} job;

typedef struct
{
    const call *call;
    int next_input;
    bool open;
    const char *file;
    row_reader rows;
    long count, taken; /* rows seen; rows in the shard */
    gal_text made;
    gal_label_id *label; /* from the library */
    int labels;
} input_reader;

void inputs_init(input_reader *reader, const call *c);
void inputs_clear(input_reader *reader);

/* The job lasts until the next call. After READ_MORE, use lines_fill on reader->rows.lines. */
read_state inputs_next(job *out, input_reader *reader);

/* ---- Output (output.c) ---- */

typedef struct
{
    int fd;
    const char *name;
    gal_text pending; /* whole rows */
    bool failed;
    bool apart; /* standard error goes elsewhere */
    long rows, failures;
} sink;

/* For --resume, also adds the finished rows to c->skip. Returns false after a complaint. */
bool sink_open(sink *out, call *c);
void sink_flush(sink *out);
void sink_fail(sink *out, int error);
void sink_close(sink *out);

/* ---- Progress (progress.c) ---- */

typedef struct
{
    bool on, terminal, visible;
    double start, next;
} meter;

void meter_init(meter *m, const call *c);
bool meter_due(const meter *m);
void meter_show(meter *m, long rows, double share, const char *note);
void meter_hide(meter *m);

/* ---- The counts of validate (tally.c) ---- */

typedef struct
{
    long passed, failed;
    long open; /* passed, but with a step that is not proved */
} counts;

typedef struct
{
    counts all, degree[GAL_MOST_SEEDED_DEGREE + 1];
} tally;

/* The status of a row that passed without being proved. */
#define PASSED_OPEN (-1)

/* The input begins with a label. */
void tally_add(tally *t, const char *input, int status);

/* Returns false, with a complaint, if nothing was checked. */
bool tally_write(gal_text *out, const tally *t, const call *c);

/* ---- The batch (batch.c) ---- */

/* Answers every input, and returns the exit status. */
int run_batch(call *c);

#endif
