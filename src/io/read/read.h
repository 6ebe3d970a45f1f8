/* read.h: the parser of polynomials, and its parts, which the reader of files uses too. */
#ifndef GAL_READ_H
#define GAL_READ_H

#include "numbers/poly/poly.h"
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_poly.h>

#define GAL_MAX_DEGREE 10000
#define GAL_MAX_BASE_DEGREE 256
#define GAL_MAX_EXPONENT 10000000
#define GAL_MAX_NESTING 2000
#define GAL_MAX_TEXT (32 << 20) /* bytes */

typedef enum
{
    GAL_BASE_RATIONAL, /* Q, or Q(t) */
    GAL_BASE_NUMBER_FIELD,
    GAL_BASE_FINITE,
    GAL_BASE_PADIC,
    GAL_BASE_COMPLEX,
    GAL_BASE_OTHER
} gal_base;

/* A polynomial in x and t: the sum of coeff[j](x) t^j. The last entry is not zero. */
typedef struct
{
    slong length;
    fmpz_poly_struct *coeff;
} gal_bipoly;

/* A rational function in lowest terms, with integer coefficients above and below. Its main variable
   is called x here, whatever its name was. */
typedef struct
{
    bool parameter;            /* it depends on a second variable, t */
    fmpz_poly_t num, den;      /* without a parameter */
    gal_bipoly num_xt, den_xt; /* with one */
    slong column;              /* of a syntax error, counting characters from 1; else 0 */
    const char *variable;      /* set by the caller: the name of the main variable, or NULL */
    const char *over;          /* likewise: the base of a line that states none, or NULL */

    /* Over a number field or a prime field, there is no parameter. The function is then num_xt over
       den_xt, where t stands for a root of the field's polynomial. */
    gal_base base;
    fmpz_poly_t field; /* primitive; not known to be irreducible */
    fmpz_t prime;      /* a probable prime */
    gal_text named;    /* a text for `over` that gives this base; set even if the rest is faulty */
    bool stated;       /* it is more than a list of the constants that occur */

    /* For the parser's reading of a part of a line: it is over Q, and its variable stands here. */
    bool nested;
    ptrdiff_t name_start, name_end;
} gal_reading;

void gal_reading_init(gal_reading *reading);
void gal_reading_clear(gal_reading *reading);

/* Reads an expression, or a list of coefficients that begins with the constant term unless it is
   descending. A reading can be used again. */
gal_status gal_read(gal_reading *reading, const char *text, bool descending, gal_ctx *ctx);

/* ---- Plain input (plain.c) ---- */

/* Reads a sum of integer terms or a list of integers, as programs write them. Returns false, with
   f spoilt, for any other text. */
bool gal_read_plain(fmpz_poly_t f, const char *text, bool descending);

/* Reads a nonempty run of decimal digits. */
void gal_read_digits(fmpz_t value, const char *digits, size_t length);

/* ---- Tokens (tokens.c) ---- */

/* The other kinds are their own characters: + - * / ^ ( ) [ ] { } , ; = */
enum
{
    GAL_TOKEN_END = 0,
    GAL_TOKEN_NUMBER = 256,
    GAL_TOKEN_NAME,
    GAL_TOKEN_SUPERSCRIPT,
    GAL_TOKEN_FRACTION, /* LaTeX's \frac */
    GAL_TOKEN_ASSIGN,   /* := */
    GAL_TOKEN_CONSTANT, /* sqrt(2) or Mod(a, a^2+1) as a whole, for the grammar */
    GAL_TOKEN_UNKNOWN
};

typedef struct
{
    int kind;
    const char *start, *end;
    slong value; /* of a superscript */
} gal_token;

/* The first token at or after a place. If e is a variable, 2e+1 is a sum, else one number. */
gal_token gal_token_at(const char *place, bool e_is_variable);

const char *gal_skip_spaces(const char *place);

static inline bool gal_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* ---- Patterns (patterns.c) ---- */

/* A piece of a string. One that is absent has the start NULL. */
typedef struct
{
    const char *start, *end;
} gal_span;

gal_span gal_span_of(const char *text);
bool gal_span_equal(gal_span a, gal_span b);

/* Whether two letters stand together. */
bool gal_has_word(gal_span text);

/* Without the spaces at both ends, and the punctuation at the last. */
gal_span gal_trim(gal_span text);

/* As gal_token_at, in a piece that stops at `end`. */
gal_token gal_token_in(const char *place, const char *end);

/* 1 for an opening bracket, -1 for a closing one, else 0. */
int gal_token_nesting(gal_token token);

typedef struct
{
    gal_span body, ring, variable, degree;
} gal_match;

/* Whether the whole text has the form of the pattern. Case and spaces do not count, and "root of"
   matches RootOf and root_of too. Capitals stand for parts:

     P  the body; in a call, one argument     V  the variable, perhaps in quotes     W  any name
     B  the body, with any commas             D  the degree, in digits               N  any digits
     R  the ring                              Z  further arguments, if any           A  anything

   P, B, R and A end where the text after them first fits, outside brackets. parts may be NULL. */
bool gal_matches(gal_match *parts, gal_span text, const char *pattern);

/* The patterns end with NULL. */
bool gal_matches_any(gal_match *parts, gal_span text, const char *const *patterns);

/* ---- Rings (rings.c) ---- */

typedef struct
{
    gal_span ground;   /* the ring without its variables: GF(5) in GF(5)(t)[x] */
    gal_base base;     /* the kind of that */
    int steps;         /* from the ground up to the ring */
    bool polynomials;  /* the last step makes polynomials */
    gal_span variable; /* theirs, if there is just one and it is named */
} gal_ring_name;

gal_ring_name gal_read_ring(gal_span text);

/* Fails unless the base is Q. Every base that cannot be read ends here. */
gal_status gal_check_base(gal_base base, gal_span name, gal_ctx *ctx);

/* ---- Wrappers (wrappers.c) ---- */

/* The # that begins a remark, or NULL. */
const char *gal_find_remark(const char *text);

typedef struct
{
    gal_span whole;         /* without the prompt */
    gal_span target, value; /* of an assignment; otherwise absent, and the whole */
    bool equation;          /* the target occurs in the value, as in x = x^2 + 1 */
} gal_statement;

gal_statement gal_read_statement(gal_span text);

/* The bare polynomial or generators, and what the wrappers said about them. */
typedef struct
{
    gal_span body, variable, ring, degree;
    gal_base base;
    int order;      /* of a list: 1 from the constant term, -1 towards it, 0 if not said */
    bool called;    /* the body is the argument of a function */
    bool over;      /* the word "over" gives the ring */
    bool two_bases; /* that are not Q */
} gal_unwrapped;

gal_unwrapped gal_unwrap(gal_span text, bool group);

/* The base that a text needs if it begins with a coefficient such as Mod(1, 5) or sqrt(2). */
gal_base gal_coefficient_base(gal_span text);

/* ---- Arithmetic within the limits (arithmetic.c) ---- */

/* A quotient of polynomials in two variables; a denominator of 0 stands for 1. */
typedef struct
{
    fmpq_mpoly_t num, den;
} gal_quotient;

typedef struct
{
    fmpq_mpoly_ctx_t ring;
    gal_quotient *value;
    slong count, capacity;
} gal_stack;

void gal_stack_init(gal_stack *stack);
void gal_stack_clear(gal_stack *stack);
void gal_stack_push_variable(gal_stack *stack, int variable, slong exponent);
void gal_stack_push_polynomial(gal_stack *stack, const fmpq_poly_t value); /* in variable 0 */
void gal_stack_negate(gal_stack *stack);
bool gal_stack_is_constant(const gal_stack *stack);

/* These return NULL, or the reason for refusing. Operations replace the top two values by their
   result. */
const char *gal_stack_push_number(gal_stack *stack, const gal_token *number);
const char *gal_stack_add(gal_stack *stack);
const char *gal_stack_multiply(gal_stack *stack);
const char *gal_stack_divide(gal_stack *stack);
const char *gal_stack_power(gal_stack *stack);
const char *gal_stack_raise(gal_stack *stack, slong exponent); /* the top value alone */

/* Stores the top value, in lowest terms. The variable with the number x is the main one. */
void gal_stack_get(gal_reading *reading, gal_stack *stack, int x);

#endif
