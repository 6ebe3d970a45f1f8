/* read-back.c: the value of a formula's text, as a check on how it was simplified and written. */
#include "fields/radicals/solver.h"

typedef struct
{
    const char *at;
    const gal_radicals *list;
    slong point;
    bool valid;
} reader;

static void read_sum(gal_ball *out, reader *r);

static bool skip(reader *r, char c)
{
    bool found = *r->at == c;
    r->at += found;
    return found;
}

static void read_integer(fmpz_t out, reader *r)
{
    gal_text digits = {0};
    size_t length = strspn(r->at, "0123456789");
    gal_text_append(&digits, r->at, length);
    r->valid &= length > 0 && fmpz_set_str(out, digits.data, 10) == 0;
    r->at += length;
    gal_text_clear(&digits);
}

static void read_power(gal_ball *out, reader *r)
{
    fmpz_t number;
    fmpz_init(number);
    if (skip(r, '('))
    {
        read_sum(out, r);
        r->valid &= skip(r, ')');
    }
    else if (skip(r, 'r'))
    {
        read_integer(number, r);
        r->valid &= fmpz_sgn(number) > 0 && fmpz_cmp_si(number, r->list->count) <= 0;
        const gal_radical *radical = r->valid ? r->list->radical + fmpz_get_si(number) - 1 : NULL;
        if (radical)
            gal_ball_move_point(out, &radical->value, radical->point, r->point);
    }
    else
    {
        read_integer(number, r);
        gal_ball_set_fmpz(out, number, r->point);
    }
    if (skip(r, '^'))
    {
        read_integer(number, r);
        gal_ball_power(out, out, (int)fmpz_get_si(number), r->point);
    }
    fmpz_clear(number);
}

static void read_product(gal_ball *out, reader *r)
{
    gal_ball factor = {0};
    read_power(out, r);
    while (r->valid && (*r->at == '*' || *r->at == '/'))
    {
        bool divides = *r->at++ == '/';
        read_power(&factor, r);
        if (divides)
            r->valid &= gal_ball_divide(out, out, &factor, r->point);
        else
            gal_ball_mul(out, out, &factor, r->point);
    }
    gal_ball_clear(&factor);
}

static void read_sum(gal_ball *out, reader *r)
{
    gal_ball term = {0};
    gal_ball_set(out, &term);
    do
    {
        bool negative = skip(r, '-');
        read_product(&term, r);
        (negative ? gal_ball_sub : gal_ball_add)(out, out, &term);
    } while (r->valid && (*r->at == '-' || skip(r, '+')));
    gal_ball_clear(&term);
}

bool gal_formula_reads_as(const char *text, const gal_ball *value, const gal_radicals *list,
                          slong point)
{
    reader r = {text, list, point, true};
    gal_ball read = {0};
    read_sum(&read, &r);
    bool agrees = r.valid && *r.at == '\0' && gal_balls_overlap(&read, value);
    gal_ball_clear(&read);
    return agrees;
}
