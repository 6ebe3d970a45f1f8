/* plain.c: the fast path of the parser, for integer polynomials as programs write them. */
#include <string.h>

#include "io/read/read.h"

/* Numbers of this many digits fit a word. */
#define WORD_DIGITS (FLINT_BITS == 64 ? 18 : 9)

static size_t count_digits(const char *place)
{
    size_t length = 0;
    while (place[length] >= '0' && place[length] <= '9')
        length++;
    return length;
}

static const char *skip_spaces(const char *place)
{
    while (*place == ' ')
        place++;
    return place;
}

static slong read_word(const char *digits, size_t length)
{
    slong value = 0;
    for (size_t i = 0; i < length; i++)
        value = 10 * value + (digits[i] - '0');
    return value;
}

void gal_read_digits(fmpz_t value, const char *digits, size_t length)
{
    if (length <= WORD_DIGITS)
    {
        fmpz_set_si(value, read_word(digits, length));
        return;
    }
    char *copy = GAL_NEW(char, length);
    memcpy(copy, digits, length);
    fmpz_set_str(value, copy, 10);
    flint_free(copy);
}

/* Lengthens f as needed, which may leave zeros at its top. */
static fmpz *coefficient(fmpz_poly_t f, slong exponent)
{
    if (exponent >= f->length)
    {
        fmpz_poly_fit_length(f, exponent + 1);
        for (; f->length <= exponent; f->length++)
            fmpz_zero(f->coeffs + f->length);
    }
    return f->coeffs + exponent;
}

static bool read_list(fmpz_poly_t f, const char *place, bool descending)
{
    bool bracket = *place == '[';
    place += bracket;
    for (;; place++)
    {
        place = skip_spaces(place);
        bool negative = *place == '-';
        place += negative;
        size_t length = count_digits(place);
        if (length == 0 || f->length > GAL_MAX_DEGREE)
            return false;
        fmpz *entry = coefficient(f, f->length);
        gal_read_digits(entry, place, length);
        if (negative)
            fmpz_neg(entry, entry);
        place = skip_spaces(place + length);
        if (*place != ',')
            break;
    }
    if (descending)
        _fmpz_poly_reverse(f->coeffs, f->coeffs, f->length, f->length);
    return bracket ? place[0] == ']' && place[1] == '\0' : *place == '\0';
}

/* Reads a term without its sign, as in 3*x^2, and returns its end, or NULL. */
static const char *read_term(fmpz_t factor, slong *exponent, const char *place, char variable)
{
    size_t length = count_digits(place);
    *exponent = 0;
    if (length == 0)
        fmpz_one(factor);
    else
    {
        gal_read_digits(factor, place, length);
        place += length;
        if (*place != '*' && *place != variable)
            return place;
        place += *place == '*';
    }
    if (*place++ != variable)
        return NULL;
    *exponent = 1;
    if (*place != '^')
        return place;
    length = count_digits(++place);
    if (length == 0 || length > WORD_DIGITS)
        return NULL;
    *exponent = read_word(place, length);
    return *exponent <= GAL_MAX_DEGREE ? place + length : NULL;
}

static bool read_sum(fmpz_poly_t f, const char *place, char variable)
{
    fmpz_t factor;
    fmpz_init(factor);
    bool negative = *place == '-';
    for (place += negative;; negative = *place++ == '-')
    {
        slong exponent = 0;
        place = read_term(factor, &exponent, skip_spaces(place), variable);
        if (!place)
            break;
        fmpz *entry = coefficient(f, exponent);
        (negative ? fmpz_sub : fmpz_add)(entry, entry, factor);
        place = skip_spaces(place);
        if (*place != '+' && *place != '-')
            break;
    }
    fmpz_clear(factor);
    return place && *place == '\0';
}

bool gal_read_plain(fmpz_poly_t f, const char *text, bool descending)
{
    const char *mark = text;
    while (*mark && *mark != ',' && (*mark < 'a' || *mark > 'z'))
        mark++;
    fmpz_poly_zero(f);
    bool done = false;
    if (*mark == ',')
        done = read_list(f, text, descending);
    else if (*mark && *mark != 'e') /* which may belong to a number */
        done = read_sum(f, text, *mark);
    _fmpz_poly_normalise(f);
    return done;
}
