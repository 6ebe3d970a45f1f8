/* input.h: from the bytes of a file to its rows.

   lines.c decodes the lines, and drawings.c puts exponents back into them. rows.c drops the
   comments, and gives each line to the first that claims it: downloads.c, columns.c, or wraps.c,
   which joins wrapped lines for statements.c. All four put their rows into one queue. */
#ifndef GAL_INPUT_H
#define GAL_INPUT_H

#include <sys/types.h>

#include "api/api.h"
#include "io/read/read.h"

#define LENGTH(array) (sizeof(array) / sizeof *(array))
#define DIGITS "0123456789"

typedef enum
{
    INPUT_POLYNOMIALS, /* in files as people write them */
    INPUT_LINES,       /* anything else, one a line */
    INPUT_LIBRARY /* lines, or without any the labels of the library; only counts are printed */
} input_kind;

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
    const char *kept;  /* the other cells of a table's row, or NULL; see KEPT_END */
} line;

/* Kept cells are a name, KEPT_END, a value, KEPT_END, and so on. */
#define KEPT_END "\x1f"

void lines_clear(line_reader *reader);

/* Reads once, which does not block if poll found the file ready. */
void lines_fill(line_reader *reader);

/* The line lasts until the next lines_fill. */
read_state lines_next(line *out, line_reader *reader);

/* Whether no part of a further line has come, or comes within so many milliseconds. */
bool lines_idle(const line_reader *reader, int milliseconds);

/* The share of the file that lines_next has passed, or -1. */
double lines_share(const line_reader *reader);

/* ---- Formulas on several lines (drawings.c) ---- */

#define LOOKAHEAD 4

typedef struct
{
    line ahead[LOOKAHEAD]; /* read, but not yet handed out */
    gal_text copy[LOOKAHEAD], merged;
    int count;
    bool hurry;       /* decide without further lines */
    bool after;       /* the last line was a drawing */
    bool cut;         /* and it may go on in the next */
    int denominators; /* lines that may still belong to it */
} drawing_reader;

/* As lines_next, but a formula with its exponents on the line above is one line. */
read_state drawings_next(line *out, drawing_reader *reader, line_reader *lines);
void drawings_clear(drawing_reader *reader);

/* ---- Finished rows (queue.c) ---- */

typedef struct
{
    gal_text bytes;
    size_t taken;
} row_queue;

/* The fault is static. If ring is not empty, the text is followed by " over " and the ring. */
void queue_put(row_queue *queue, const line *row, const char *ring);

/* The row lasts until the next queue_put. Returns false if there is none. */
bool queue_take(line *out, row_queue *queue);

/* ---- Cells (cells.c) ---- */

typedef struct
{
    char *start; /* without padding and quotes */
    size_t length;
    char *next;   /* the start of the next cell, or NULL */
    gal_span raw; /* with its quotes */
} cell;

typedef struct
{
    int cells, filled; /* filled: up to the last that is not empty */
    int words, empty;
    int polynomials, first_polynomial;
} census;

/* Cuts the spaces at both ends. */
char *trim(char *text);
bool begins_with(const char *text, const char *start);

/* A separator inside quotes or brackets does not count. */
cell cell_at(char *start, char separator);

/* Counted from 1. Past the end, the start is NULL. */
cell cell_number(char *text, char separator, int column);

bool cell_is(cell c, const char *name);
bool cell_has(cell c, const char *characters);
bool cell_is_list(cell c);
census count_cells(char *text, char separator);
char guess_separator(char *text);

/* The number of the cell with this name, or 0. */
int column_named(char *header, char separator, const char *name);

/* The same for the usual names of polynomials. */
int usual_column(char *header, char separator);

/* ---- Tables (columns.c) ---- */

typedef struct
{
    const char *wanted; /* by --column: a name or a number; may be NULL */
    bool descending, keep;
    bool labelled;  /* a row is to be a group's label and the polynomial */
    bool started;   /* the header, or the first row, has been seen */
    char separator; /* 0 if the file is no table */
    int columns;
    int column; /* that of the polynomials, from 1; 0 while unknown */
    gal_text header, kept, made;
    long doubtful;       /* the line of a header that may be the only row, or 0 */
    const char *refusal; /* of every row, or NULL */
} table;

void table_clear(table *t);

/* The number that --column gives, or 0. */
int wanted_number(const table *t);

/* Whether a row of the table ends inside a quoted cell. */
bool table_row_is_open(const table *t, char *text);

/* Narrows a row to one of its cells, and keeps the others or the label if that is wanted. */
void table_narrow(table *t, line *row, char separator, int column);

/* Narrows a line to its polynomial, or sets its fault. Returns false for a line that holds no
   row, such as a header. */
bool table_row(table *t, line *row);

/* Whether the text begins as an object of JSON does. */
bool is_record(const char *text);

/* Narrows such an object to its polynomial. */
void table_record(table *t, line *row);

/* ---- Downloads from the LMFDB (downloads.c) ---- */

typedef struct
{
    const struct layout *layout; /* NULL while unknown */
    bool announced;              /* the file speaks of the LMFDB, or names its columns */
    enum
    {
        BEFORE_DATA,
        IN_DATA,
        AFTER_DATA
    } place;
    int depth; /* of brackets, in the list named data */
    bool quoted;
    gal_text item; /* of that list, so far */
    long number;   /* of the line where it begins */
} download;

/* Notes what a comment says about the file. */
void download_comment(download *d, table *t, const char *comment);

/* Notes what the header of a table says. */
void download_header(download *d, table *t, const char *original);

/* Returns whether the line belongs to a download. Its rows are then in the queue. */
bool download_line(download *d, table *t, line *row, row_queue *queue);

/* Queues what a download that was cut short has left. */
void download_end(download *d, row_queue *queue);

/* The ring of the file's polynomials if it is not Q; else "". */
const char *download_ring(const download *d);

/* ---- Wrapped lines (wraps.c) ---- */

/* The degrees of a sum's terms in its main variable; -1 where one is not plain to see. */
typedef struct
{
    char variable[24];
    long terms, first, last;
    int depth;
    bool names, list;
} term_order;

typedef struct
{
    gal_text text; /* the row so far; empty if there is none */
    long number;
    size_t indent, last_length; /* of the first line; of the last */
    long depth;                 /* of brackets */
    bool by_backslash;
    bool released; /* it has been handed out, as nothing more seemed to come */
    term_order order;
    size_t scanned; /* the part of the text that order describes */
} wrapped_row;

typedef enum
{
    SEPARATE,
    JOINED,
    UNCLEAR
} sequel;

void wrapped_start(wrapped_row *row, const line *first);
void wrapped_add(wrapped_row *row, char *next);

/* Whether the row cannot end here. */
bool wrapped_is_unfinished(const wrapped_row *row);

/* Whether the next line goes on from the row. */
sequel wrapped_sequel(wrapped_row *row, const char *next, bool polynomials);

/* ---- Statements and lists (statements.c) ---- */

#define MOST_BINDINGS 128

typedef struct
{
    char name[32];
    char ring[64]; /* that it lies over, if that is not Q */
    int steps;     /* of its ring above the ground: 2 for Q(t)[x] */
    bool value;    /* it stands for a polynomial or a number, not for a ring or a variable */
} binding;

/* What the earlier statements of a file have named. */
typedef struct
{
    binding binding[MOST_BINDINGS];
    int count;
    char variable[32]; /* of the last ring of polynomials, if that lies over another */
} scope;

/* Queues a row for each polynomial of the text. Declarations give none. */
void queue_statements(row_queue *queue, const line *row, scope *names, table *t,
                      const char *variable, const char *ring);

/* ---- Rows of a file (rows.c) ---- */

typedef struct
{
    input_kind kind;
    const char *variable; /* by --variable, or NULL */
    line_reader lines;
    drawing_reader drawings;
    const char *comment_end; /* inside a comment of several lines; else NULL */
    long comment_start;
    download download;
    table table;
    wrapped_row wrapped;
    scope scope;
    row_queue queue;
    double share; /* of the file before the last line, which is often read ahead; or -1 */
    bool ended;
} row_reader;

/* Makes the text the whole input. */
void rows_from_argument(row_reader *reader, const char *text);

/* The row lasts until the next call. */
read_state rows_next(line *out, row_reader *reader);
void rows_clear(row_reader *reader);

#endif
