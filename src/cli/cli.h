/* cli.h: the parts of the command. */
#ifndef GAL_CLI_H
#define GAL_CLI_H

#include "cli/input/input.h"
#include "over/oracle/oracle.h"

enum
{
    EXIT_ANSWERED = 0,
    EXIT_UNANSWERED = 1,
    EXIT_WRONG_CALL = 2
};

/* Prints "galois: " and a line on standard error (complain.c). */
void complain(const char *format, ...) GAL_PRINTF(1, 2);

/* ---- Commands and options (commands.c) ---- */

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
    bool keep, resume, progress, in_process, help, version, words, intransitive;
} call;

/* Returns false, with a complaint, if the call is wrong. Always initialises c. */
bool call_init(call *c, int argc, char **argv);
void call_clear(call *c);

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
    gal_text first_kept; /* the cells of the first row that has any, in or out of the shard */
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
    gal_text header; /* of a CSV file, while it waits for the names of the kept columns */
    gal_text ending; /* what follows the last row */
    bool apart;      /* standard error goes elsewhere */
    long rows, failures;
} sink;

/* For --resume, also adds the finished rows to c->skip. Returns false after a complaint. */
bool sink_open(sink *out, call *c);
void sink_flush(sink *out);
void sink_fail(sink *out, int error);
void sink_close(sink *out);

/* ---- The other columns of a table (keep.c) ---- */

/* Writes the names of the kept cells, as the start of the header of a CSV file. */
void write_kept_names(gal_text *out, const char *first, const gal_command *run);

/* Writes a row of JSON or CSV with its kept cells, which may be NULL. CSV has the columns of the
   first row; returns false if a cell finds no place among them. */
bool write_kept_row(gal_text *out, gal_span row, const char *kept, const char *first, int format);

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

/* ---- The batch (batch/) ---- */

/* Answers every input, and returns the exit status. */
int run_batch(call *c);

#endif
