/* api.h: what the public calls share, and what the command uses beyond galois.h.

   A command is one file that defines a gal_command and its public call. It builds its result as a
   tree of values; JSON, CSV and the code for other systems are all written from that tree. */
#ifndef GAL_API_H
#define GAL_API_H

#include <stdatomic.h>

#include "galois.h"
#include "over/parameter/parameter.h"

/* ---- Values ---- */

typedef enum
{
    GAL_NULL,
    GAL_BOOLEAN,
    GAL_INTEGER,
    GAL_NUMBER, /* an integer of any size, as text */
    GAL_STRING,
    GAL_POLYNOMIAL, /* as text, in x, y and t */
    GAL_LIST,
    GAL_PERMUTATION, /* a list of the images of 1..n */
    GAL_RECORD
} gal_kind;

typedef struct gal_arena gal_arena;

struct galois_value
{
    gal_kind kind;
    const char *key; /* static; NULL in a list */
    const char *text;
    long integer; /* of a list or a record: its length; of a polynomial: its main variable */
    galois_value *first, *last, *next;
    gal_arena *arena;
};

/* Holds the values of one result. A zeroed struct is empty. */
struct gal_arena
{
    struct gal_block *block;
    size_t used;
    gal_text scratch; /* for any short-lived text */
};

/* Releases the values, and returns an empty record. */
galois_value *gal_arena_restart(gal_arena *arena);
void gal_arena_clear(gal_arena *arena);

/* Each adds a value to a record, or with a NULL key to a list. */
galois_value *gal_put(galois_value *parent, const char *key, gal_kind kind);
void gal_put_boolean(galois_value *parent, const char *key, bool value);
void gal_put_integer(galois_value *parent, const char *key, long value);
void gal_put_number(galois_value *parent, const char *key, const fmpz_t value);
void gal_put_text(galois_value *parent, const char *key, gal_kind kind, const char *text,
                  size_t length);
void gal_put_string(galois_value *parent, const char *key, const char *text);      /* NULL: null */
void gal_put_label(galois_value *parent, const char *key, int degree, int number); /* 0: null */
void gal_put_permutation(galois_value *parent, const char *key, const gal_pt *a, int n);
void gal_put_permutations(galois_value *parent, const char *key, const gal_perms *list);

/* A list of strings. Releases the texts and their array. */
void gal_put_texts(galois_value *parent, const char *key, gal_text *texts, int count);

/* The polynomial with these coefficients, divided by den unless that is NULL. */
void gal_put_polynomial(galois_value *parent, const char *key, const fmpz *coeffs, slong length,
                        const fmpz *den, char variable);

/* ---- Formats ---- */

typedef enum
{
    GAL_FORMAT_TEXT,
    GAL_FORMAT_JSON,
    GAL_FORMAT_CSV,
    GAL_FORMAT_DOT,
    GAL_FORMAT_GAP,
    GAL_FORMAT_GP,
    GAL_FORMAT_MAGMA,
    GAL_FORMAT_SAGE
} gal_format;

/* What stands once before all rows: the header of a CSV file, or declarations. May be nothing. */
void gal_write_preamble(gal_text *out, const galois_context *context);

/* The result, as one line. Only text and pictures have more: in text those begin with a space. */
void gal_write_row(gal_text *out, const galois_context *context);

void gal_write(gal_text *out, const char *text);
void gal_write_integer(gal_text *out, long value);
void gal_write_json(gal_text *out, const galois_value *value);
void gal_write_cycles(gal_text *out, const galois_value *permutation);
void gal_write_code(gal_text *out, const galois_value *record, gal_format format);
const char *gal_code_preamble(gal_format format);

/* Text as valid UTF-8 without control characters. Unless quote is 0 it is put between double
   quotes, and a double quote in it is preceded by quote; so is a backslash, if quote is one. */
void gal_write_string(gal_text *out, const char *text, char quote);

/* A cell of a CSV file. */
void gal_write_cell(gal_text *out, const char *text);

/* For people: "5T5  S5  order 120", without the line's end; and a line "  key: value". */
void gal_write_group(gal_text *out, const galois_value *record);
void gal_write_detail(gal_text *out, const galois_value *record, const char *key);

/* The start of a Graphviz picture, with the input as its title. */
void gal_write_graph_start(gal_text *out, const galois_value *record);

/* ---- Options ---- */

typedef struct
{
    int format;
    bool descending, explain, prove, no_proof, detailed;
    double timeout; /* 0 for none */
    uint64_t seed, prime, precision;
    int method;
    uint64_t degree;
    bool generating, reduced;
    const char *source, *subgroup,
        *variable; /* kept by the context in which they were set; or NULL */
    bool triangular;
    uint64_t max_degree;
    int roots;       /* 1 for complex roots */
    uint64_t digits; /* 0 for the default, as is max_degree */
} gal_options;

/* Whether an option of galois_set exists and needs a value. */
bool gal_option_takes_value(const char *name);

/* ---- Commands ---- */

typedef struct
{
    /* Adds the answer to result, or fails in context->engine. */
    void (*compute)(galois_value *result, const char *input, galois_context *context);
    void (*write_text)(gal_text *out, const galois_value *result, const gal_options *options);
    void (*write_dot)(gal_text *out, const galois_value *result); /* may be NULL */
    const char *const *columns;                                   /* of CSV; ends with NULL */
    bool bounded; /* after a time-out, the result has a group that contains the answer */
} gal_command;

extern const gal_command gal_command_group, gal_command_subfields, gal_command_start,
    gal_command_identify, gal_command_lookup, gal_command_validate;

extern const gal_command gal_command_automorphisms, gal_command_embed, gal_command_fixed_field,
    gal_command_splitting_field, gal_command_decompose;

struct galois_context
{
    gal_options options;
    gal_ctx engine;
    atomic_bool canceled;
    void (*report)(void *user, const char *message);
    void *user;

    /* Where the input comes from, for the message after a failure; NULL and 0 if unknown. */
    const char *file;
    long line;

    /* Receives the degree of each polynomial as soon as it is read. */
    int *degree, own_degree;

    gal_reading reading;
    const gal_cover_group *over_t; /* while fixed fields over Q(t) are computed; else NULL */
    gal_library *library;          /* see gal_context_library */
    const gal_command *command;
    gal_arena arena;
    galois_value *result;
    gal_text explain, output;
    gal_text texts[3]; /* the values of the options that are text */
};

galois_status gal_run(galois_context *context, const gal_command *command, const char *input);

/* Makes the result that of a failure that the caller saw. */
galois_status gal_refuse(galois_context *context, const gal_command *command, const char *input,
                         gal_status status, const char *message);

/* Says in the failure that it lies elsewhere than in the input: "in G: ...". */
void gal_prefix_failure(galois_context *context, const char *place);

/* Reads a polynomial over Q of degree at least 1, and returns an integer multiple of it that
   lives in the context; or NULL after a failure. */
const fmpz_poly_struct *gal_input_polynomial(galois_context *context, const char *input);

/* The same, from the reading that the context holds. */
const fmpz_poly_struct *gal_reading_polynomial(galois_context *context);

/* The reader of the transitive groups library, which the context keeps. */
gal_library *gal_context_library(galois_context *context);

/* ---- Groups ---- */

/* As gal_parse_cycles, but the generators may be wrapped as other systems print them. */
gal_status gal_read_generators(gal_perms *gens, const char *input, int degree, gal_ctx *ctx);

/* Adds degree, label, order, generators and name. */
void gal_put_group(galois_value *record, const gal_answer *answer);

/* Adds transitive, primitive, solvable and even. */
void gal_put_properties(galois_value *record, const gal_answer *answer);

/* Adds all keys of the main command. The factors are those over Q(t), or NULL over Q. */
void gal_put_answer(galois_value *result, const gal_answer *answer, const gal_tpoly **factors);

/* The symmetric group, which bounds every group of a polynomial of degree n. */
void gal_put_symmetric(galois_value *record, int n);

/* For --long: the properties, the generators and the label's page in the LMFDB. */
void gal_write_group_details(gal_text *out, const galois_value *record);

/* ---- Over Q(t) ---- */

typedef void (*gal_cover_task)(galois_value *result, gal_cover *cover, galois_context *context);

/* As gal_input_polynomial, but a polynomial with t goes to the task, and gives NULL. */
const fmpz_poly_struct *gal_input_either(galois_context *context, const char *input,
                                         gal_cover_task over_t);

void gal_group_over_t(galois_value *result, gal_cover *cover, galois_context *context);
void gal_automorphisms_over_t(galois_value *result, gal_cover *cover, galois_context *context);

/* Returns false, having done nothing, unless G or F has the parameter. */
bool gal_embed_over_t(galois_value *result, const char *input, galois_context *context);

/* den may be NULL. */
void gal_put_tpoly(galois_value *parent, const char *key, const gal_tpoly *num,
                   const fmpz_poly_t den);

/* Continues the line of the group, if the result has a geometric one. */
void gal_write_geometric_group(gal_text *out, const galois_value *result);

#endif
