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

typedef struct
{
    const char *text; /* the line, up to the end of its body */
    gal_unwrapped line;
    gal_survey survey;
    gal_token token;
    gal_token name[2];
    int names, depth;
    gal_stack stack;
    gal_reading *reading;
    gal_ctx *ctx;
} gal_parser;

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

#endif
