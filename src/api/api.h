/* api.h: what the public calls share, and what the command uses beyond galois.h.

   A command is one file that defines a gal_command and its public call. It builds its result as a
   tree of values; JSON, CSV and the code for other systems are all written from that tree. */
#ifndef GAL_API_H
#define GAL_API_H

#include <stdatomic.h>

#include "descent/descent.h"
#include "io/read/read.h"
#include "io/write/write.h"
#include "subfields/subfields.h"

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
    const char *source, *subgroup, *variable,
        *over; /* kept by the context that set them; or NULL */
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
    bool bounded;      /* after a time-out, the result has a group that contains the answer */
    bool has_formulas; /* the result holds radicals, which LaTeX can show */
} gal_command;

extern const gal_command gal_command_group, gal_command_subfields, gal_command_start,
    gal_command_identify, gal_command_lookup, gal_command_validate;

extern const gal_command gal_command_certify;

extern const gal_command gal_command_automorphisms, gal_command_embed, gal_command_fixed_field,
    gal_command_splitting_field, gal_command_decompose, gal_command_radicals;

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
    gal_bound *bound, *own_bound; /* likewise the groups that contain its Galois group */

    gal_reading reading;
    gal_library *library; /* see gal_context_library */
    const gal_command *command;
    gal_arena arena;
    galois_value *result;
    gal_text explain, output;
    gal_text texts[4];    /* the values of the options that are text */
    gal_text common_base; /* see gal_common_base_field */
};

galois_status gal_run(galois_context *context, const gal_command *command, const char *input);

/* Makes the result that of a failure that the caller saw. */
galois_status gal_refuse(galois_context *context, const gal_command *command, const char *input,
                         gal_status status, const char *message);

/* What stands once before all rows: the header of a CSV file, or declarations. May be nothing. */
void gal_write_preamble(gal_text *out, const galois_context *context);

/* What stands once after all rows: the end of a LaTeX document. May be nothing. */
void gal_write_ending(gal_text *out, const galois_context *context);

/* The result, as one line. Only text, pictures and LaTeX have more: in text those begin with a
   space. */
void gal_write_row(gal_text *out, const galois_context *context);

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

/* Adds all keys of the main command. put_factor adds the key "polynomial" of factor i. */
void gal_put_answer(galois_value *result, const gal_answer *answer,
                    void (*put_factor)(galois_value *record, int i, const void *self),
                    const void *self);

/* Adds the keys of the command start. The roots of the input are given modulo p^precision. */
void gal_put_start(galois_value *result, const gal_answer *answer, const gal_roots *roots,
                   const fmpz_poly_struct *root, slong precision);

/* The group of the bound, which may be NULL; or else the symmetric group of degree n. */
void gal_put_upper_bound(galois_value *record, const gal_bound *bound, int n);

/* For --long: the properties, the generators and the label's page in the LMFDB. */
void gal_write_group_details(gal_text *out, const galois_value *record);

/* ---- Subfields ---- */

gal_subfield_options gal_subfield_options_of(const gal_options *options);
void gal_put_blocks(galois_value *record, const gal_partition *system, int n);

/* Adds lll_calls and prime. */
void gal_put_search(galois_value *result, const gal_subfields *list);

/* Pairs of places in the list, counted from 1; 0 is the base field and the length plus 1 is the
   field. */
void gal_put_covers(galois_value *result, const gal_subfields *list);

/* ---- The splitting field and its subfields ---- */

/* Whether fields may rest on this group; fails if not. */
bool gal_accepts_group(const gal_answer *answer, gal_ctx *ctx);

/* Whether the "fixed" or "splitting" field may have this degree; fails if not. */
bool gal_within_limit(const fmpz_t degree, const char *field, galois_context *context);

/* The Galois correspondence of one polynomial. put_field adds the polynomial and the degree of a
   subgroup's fixed field, with small coefficients up to reduced_degree where it can. */
typedef struct
{
    const gal_group *group;
    void (*put_field)(galois_value *record, void *self, const gal_group *subgroup,
                      int reduced_degree, galois_context *context);
    void *self;
} gal_correspondence;

typedef void (*gal_field_task)(galois_value *result, const gal_correspondence *fields,
                               galois_context *context);

/* The fields that the option subgroup or degree names, and the splitting field. */
void gal_put_fixed_fields(galois_value *result, const gal_correspondence *fields,
                          galois_context *context);
void gal_put_splitting_field(galois_value *result, const gal_correspondence *fields,
                             galois_context *context);

/* ---- Base fields ---- */

/* Adds the answer for the polynomial in context->reading, or fails in context->engine. */
typedef void (*gal_task)(galois_value *result, galois_context *context);

/* The commands over one base field. embed reads G and F itself. */
typedef struct
{
    gal_task group, subfields, automorphisms, fixed_field, splitting_field;
    void (*embed)(galois_value *result, const char *input, galois_context *context);
    gal_task start; /* NULL if the command is to treat the input as one over Q */
} gal_base_field;

extern const gal_base_field gal_over_rationals, gal_over_parameter, gal_over_number_field,
    gal_over_prime_field;

/* Reads the input into the context, and returns its base field; or NULL after a failure. */
const gal_base_field *gal_input_base_field(galois_context *context, const char *input);

/* The base field of two inputs together; a base that one of them names then holds for both. A
   syntax error is left for embed to report. */
const gal_base_field *gal_common_base_field(galois_context *context, const char *a, const char *b);

#endif
