/* tokens.c: the tokens of a polynomial, in ASCII, Unicode and LaTeX spellings. */
#include <string.h>

#include "io/read/read.h"

enum
{
    SPACE = -1
};

/* Longer spellings stand before their prefixes. */
static const struct
{
    const char *text;
    int kind;
} SPELLINGS[] = {
    {"**", '^'},
    {":=", GAL_TOKEN_ASSIGN},
    {"==", '='},
    {"\\cdot", '*'},
    {"\\*", '*'},
    {"\\times", '*'},
    {"\\frac", GAL_TOKEN_FRACTION},
    {"\\dfrac", GAL_TOKEN_FRACTION},
    {"\\tfrac", GAL_TOKEN_FRACTION},
    {"\\left", SPACE},
    {"\\right", SPACE},
    {"\\displaystyle", SPACE},
    {"\\quad", SPACE},
    {"\\qquad", SPACE},
    {"\\{", '{'},
    {"\\}", '}'},
    {"\\(", SPACE},
    {"\\)", SPACE},
    {"\\[", SPACE},
    {"\\]", SPACE},
    {"\\,", SPACE},
    {"\\;", SPACE},
    {"\\:", SPACE},
    {"\\!", SPACE},
    {"\\ ", SPACE},
    {"\u2212", '-'}, /* minus */
    {"\u2010", '-'}, /* hyphens and dashes */
    {"\u2011", '-'},
    {"\u2012", '-'},
    {"\u2013", '-'},
    {"\u2014", '-'},
    {"\u00b7", '*'}, /* dots, the cross and the asterisk */
    {"\u22c5", '*'},
    {"\u2219", '*'},
    {"\u00d7", '*'},
    {"\u2217", '*'},
    {"\u00f7", '/'},
    {"\u2044", '/'},
    {"\u2215", '/'},
    {"\u02c6", '^'},
    {"\u00a0", SPACE}, /* no-break, thin, wide and invisible spaces */
    {"\u2002", SPACE},
    {"\u2003", SPACE},
    {"\u2007", SPACE},
    {"\u2009", SPACE},
    {"\u200a", SPACE},
    {"\u200b", SPACE},
    {"\u202f", SPACE},
    {"\u2062", SPACE},
    {"\u3000", SPACE},
    {"\ufeff", SPACE},
};

static const char *const SUPERSCRIPTS[] = {"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                           "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Moves place past the word, if it stands there. */
static bool take(const char **place, const char *word)
{
    size_t length = strlen(word);
    if (strncmp(*place, word, length) != 0)
        return false;
    *place += length;
    return true;
}

static const char *skip_digits(const char *place)
{
    while (is_digit(*place))
        place++;
    return place;
}

static const char *number_end(const char *place, bool e_is_variable)
{
    place = skip_digits(place);
    if (*place == '.')
        place = skip_digits(place + 1);
    if (!e_is_variable && (*place == 'e' || *place == 'E'))
    {
        const char *digits = place + 1 + (place[1] == '+' || place[1] == '-');
        if (is_digit(*digits))
            return skip_digits(digits);
    }
    return place;
}

/* The length of a Greek or mathematical italic letter in UTF-8, or 0. */
static int symbol_length(const char *place)
{
    const unsigned char *byte = (const unsigned char *)place;
    if ((byte[0] == 0xce && byte[1] >= 0x91 && byte[1] <= 0xbf) ||
        (byte[0] == 0xcf && byte[1] >= 0x80 && byte[1] <= 0x89))
        return 2;
    if (byte[0] == 0xf0 && byte[1] == 0x9d && (byte[2] & 0xfc) == 0x90 && (byte[3] & 0xc0) == 0x80)
        return 4;
    return 0;
}

/* The end of a name such as x, x_1, x_{1}, \alpha, Maple's _Z, Magma's $.1 or Mathematica's #1;
 * place itself if there is none. */
static const char *name_end(const char *place)
{
    if (place[0] == '$' && place[1] == '.' && is_digit(place[2]))
        return skip_digits(place + 2);
    if (place[0] == '#')
        return skip_digits(place + 1);
    if (symbol_length(place) > 0)
        place += symbol_length(place);
    else if (gal_is_letter(place[*place == '\\' || *place == '_']))
        place++;
    else
        return place;
    while (gal_is_letter(*place) || is_digit(*place) || *place == '_')
        place++;
    if (place[-1] == '_' && *place == '{' && *skip_digits(place + 1) == '}')
        return skip_digits(place + 1) + 1;
    return place;
}

static void read_superscript(gal_token *token)
{
    const char *place = token->start;
    slong sign = take(&place, "\u207b") ? -1 : 1;
    for (int digit = 0; digit < 10; digit++)
        if (take(&place, SUPERSCRIPTS[digit]))
        {
            token->kind = GAL_TOKEN_SUPERSCRIPT;
            token->end = place;
            token->value = FLINT_MIN(10 * token->value + digit, GAL_MAX_EXPONENT + 1);
            digit = -1;
        }
    token->value *= sign;
}

static gal_token token_or_space(const char *place, bool e_is_variable)
{
    gal_token token = {GAL_TOKEN_UNKNOWN, place, place, 0};
    if (*place == '\0')
        return (gal_token){GAL_TOKEN_END, place, place, 0};
    if (is_digit(*place) || (*place == '.' && is_digit(place[1])))
        return (gal_token){GAL_TOKEN_NUMBER, place, number_end(place, e_is_variable), 0};
    if (place[0] == '/' && place[1] == '/' &&
        (is_digit(place[2]) || place[2] == '(' ||
         (gal_is_letter(place[2]) && !gal_is_letter(place[3])))) /* OSCAR's fractions */
        return (gal_token){'/', place, place + 2, 0};
    if (strchr("+-/^()[]{},;", *place) || (strchr("*=", *place) && place[1] != *place))
        return (gal_token){*place, place, place + 1, 0};
    if (strchr(" \t\r\n\f~", *place) || (*place == '$' && (place[1] != '.' || !is_digit(place[2]))))
        return (gal_token){SPACE, place, place + 1, 0};
    /* It ends a function of Mathematica, or aligns an equation; elsewhere it separates cells. */
    if (*place == '&' && strchr("=,;])}", place[1 + strspn(place + 1, " ")]))
        return (gal_token){SPACE, place, place + 1, 0};
    for (size_t i = 0; !gal_is_letter(*place) && i < sizeof SPELLINGS / sizeof *SPELLINGS; i++)
        if (*place == *SPELLINGS[i].text && take(&token.end, SPELLINGS[i].text))
            return (gal_token){SPELLINGS[i].kind, place, token.end, 0};
    token.end = name_end(place);
    if (token.end > place)
        return (gal_token){GAL_TOKEN_NAME, place, token.end, 0};
    do
        token.end++;
    while ((*token.end & 0xc0) == 0x80 && token.end < place + 4);
    if (*place & 0x80)
        read_superscript(&token);
    return token;
}

const char *gal_skip_spaces(const char *place)
{
    while (*place == ' ')
        place++;
    bool plain = *place > ' ' && *place < '~' && *place != '\\' && *place != '$' && *place != '&';
    return plain ? place : gal_token_at(place, false).start;
}

gal_token gal_token_at(const char *place, bool e_is_variable)
{
    gal_token token = token_or_space(place, e_is_variable);
    while (token.kind == SPACE)
        token = token_or_space(token.end, e_is_variable);
    return token;
}
