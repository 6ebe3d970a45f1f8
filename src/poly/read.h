/* read.h: what the parts of the parser share. */
#ifndef GAL_READ_H
#define GAL_READ_H

#include "poly/poly.h"
#include <flint/fmpq_mpoly.h>

/* ---- Plain input (read_plain.c) ---- */

/* Reads a sum of integer terms or a list of integers, as programs write them. Returns false, with
   f spoilt, for any other text. */
bool gal_read_plain(fmpz_poly_t f, const char *text, bool descending);

/* Reads a nonempty run of decimal digits. */
void gal_read_digits(fmpz_t value, const char *digits, size_t length);

/* ---- Tokens (read_token.c) ---- */

/* The other kinds are their own characters: + - * / ^ ( ) [ ] { } , ; = */
enum
{
    GAL_TOKEN_END = 0,
    GAL_TOKEN_NUMBER = 256,
    GAL_TOKEN_NAME,
    GAL_TOKEN_SUPERSCRIPT,
    GAL_TOKEN_FRACTION, /* LaTeX's \frac */
    GAL_TOKEN_ASSIGN,   /* := */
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

/* ---- Arithmetic within the limits (read_value.c) ---- */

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
