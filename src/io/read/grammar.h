/* grammar.h: the state of the parser, and the rules that a line starts from. Private to this
 * folder. */
#ifndef GAL_GRAMMAR_H
#define GAL_GRAMMAR_H

#include "io/read/read.h"

/* What a first pass over the tokens finds. */
typedef struct
{
    bool e_is_variable;
    bool list;     /* the text is a list of coefficients */
    bool algebra;  /* it has a + * / or a power */
    int separator; /* of the list: a comma, a semicolon, or 0 for spaces */
} gal_survey;

/* An element of the base that a line names. */
typedef struct
{
    bool is_root_of_unity; /* of the order `number`; or else the square root of that */
    fmpq number;
    fmpq_poly_t value; /* in the generator of the base */
} gal_constant;

typedef struct
{
    const char *text; /* the line, up to the end of its body */
    gal_unwrapped line;
    gal_survey survey;
    gal_token token;
    gal_token name[2];
    int names, depth;
    gal_span generator; /* its name, if the base is given by a polynomial */
    int constants, uses;
    gal_constant *constant;
    gal_token *use; /* in their order; the value is the number of the constant */
    gal_stack stack;
    gal_reading *reading;
    gal_ctx *ctx;
} gal_parser;

gal_token gal_parser_token(const gal_parser *p, const char *place);
gal_token gal_parser_after(const gal_parser *p, gal_token token);
bool gal_same_name(gal_token a, gal_token b);
bool gal_token_is_letter(gal_token name, char lower);
int gal_closer_of(int kind);

/* Fails for the reason, unless it is NULL. */
bool gal_parser_check(gal_parser *p, gal_token token, const char *reason);

bool gal_parser_unexpected(gal_parser *p, const char *wanted);
bool gal_parser_is_main(const gal_parser *p, gal_token name);
bool gal_parser_only_terminators(const gal_parser *p, gal_token token);
bool gal_read_equation(gal_parser *p);
bool gal_read_list(gal_parser *p, bool descending);

/* Sets the base of the reading, and the constants of the line (bases.c). */
bool gal_parser_read_base(gal_parser *p);
void gal_parser_clear_base(gal_parser *p);

/* If the token begins i, a square root or a root of unity: sets which, and returns its end. */
const char *gal_read_constant(gal_constant *constant, gal_token t, const char *end);

/* Sets the polynomial of the field that such constants generate, and their values in it. */
bool gal_field_of_constants(fmpz_poly_t field, gal_constant *constant, int count, gal_ctx *ctx);

#endif
