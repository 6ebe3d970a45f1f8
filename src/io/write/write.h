/* write.h: a result as a tree of values, and that tree as text, JSON, CSV, code or a picture. */
#ifndef GAL_WRITE_H
#define GAL_WRITE_H

#include "galois.h"
#include "groups/perm/perm.h"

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
void gal_put_permutation(galois_value *parent, const char *key, const gal_perm *a, int n);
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
    GAL_FORMAT_LATEX,
    GAL_FORMAT_GAP,
    GAL_FORMAT_GP,
    GAL_FORMAT_MAGMA,
    GAL_FORMAT_SAGE
} gal_format;

void gal_write_json(gal_text *out, const galois_value *value);
void gal_write_cycles(gal_text *out, const galois_value *permutation);
void gal_write_code(gal_text *out, const galois_value *record, gal_format format);
const char *gal_code_preamble(gal_format format);

/* Text as valid UTF-8 without control characters. Unless quote is 0 it is put between double
   quotes, and a double quote in it is preceded by quote; so is a backslash, if quote is one. */
void gal_write_string(gal_text *out, const char *text, char quote);

/* A cell of a CSV file, from text or from a value, which may be NULL. */
void gal_write_cell(gal_text *out, const char *text);
void gal_write_value_cell(gal_text *out, const galois_value *value);

/* For people: "5T5  S5  order 120", without the line's end; and a line "  key: value". */
void gal_write_group(gal_text *out, const galois_value *record);
void gal_write_detail(gal_text *out, const galois_value *record, const char *key);

/* The start of a Graphviz picture, with the input as its title. */
void gal_write_graph_start(gal_text *out, const galois_value *record);

/* ---- Roots in radicals (radicals.c, latex.c) ---- */

void gal_write_radicals(gal_text *out, const galois_value *result);

/* As gal_write_code, but for GP and Sage the formulas are evaluated. */
void gal_write_radical_code(gal_text *out, const galois_value *result, gal_format format);

/* A LaTeX document: its start, a paragraph for each result or failure, and its end. */
extern const char gal_latex_start[], gal_latex_end[];
void gal_write_latex(gal_text *out, const galois_value *result);

#endif
