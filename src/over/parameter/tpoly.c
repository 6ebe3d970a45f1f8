/* tpoly.c: polynomials in x over Z[t]. */
#include "over/parameter/cover.h"

void gal_tpoly_clear(gal_tpoly *f)
{
    for (slong i = 0; i < f->length; i++)
        fmpz_poly_clear(f->coeff + i);
    flint_free(f->coeff);
    *f = (gal_tpoly){0};
}

void gal_tquotient_clear(gal_tquotient *h)
{
    gal_tpoly_clear(&h->num);
    fmpz_poly_clear(h->den);
    fmpz_poly_init(h->den);
}

void gal_tpoly_reset(gal_tpoly *f, slong length)
{
    gal_tpoly_clear(f);
    *f = (gal_tpoly){length, GAL_NEW(fmpz_poly_struct, length)};
}

void gal_tpoly_trim(gal_tpoly *f)
{
    while (f->length > 0 && fmpz_poly_is_zero(f->coeff + f->length - 1))
        fmpz_poly_clear(f->coeff + --f->length);
}

void gal_tpoly_set(gal_tpoly *out, const gal_tpoly *f)
{
    gal_tpoly_reset(out, f->length);
    for (slong i = 0; i < f->length; i++)
        fmpz_poly_set(out->coeff + i, f->coeff + i);
}

void gal_tpoly_from_rows(gal_tpoly *f, const fmpz_poly_struct *row, slong rows)
{
    slong length = 0;
    for (slong j = 0; j < rows; j++)
        length = FLINT_MAX(length, row[j].length);
    gal_tpoly_reset(f, length);
    for (slong j = rows - 1; j >= 0; j--)
        for (slong i = 0; i < row[j].length; i++)
            if (!fmpz_is_zero(row[j].coeffs + i))
                fmpz_poly_set_coeff_fmpz(f->coeff + i, j, row[j].coeffs + i);
}

/* Adds factor times b to as many coefficients. */
static void add_multiple(fmpz_poly_struct *out, const gal_tpoly *b, const fmpz_poly_t factor)
{
    fmpz_poly_t term;
    fmpz_poly_init(term);
    for (slong i = 0; i < b->length && factor->length > 0; i++)
    {
        gal_poly_mul(term, b->coeff + i, factor);
        fmpz_poly_add(out + i, out + i, term);
    }
    fmpz_poly_clear(term);
}

void gal_tpoly_addmul(gal_tpoly *a, const gal_tpoly *b, const fmpz_poly_t factor)
{
    if (a->length < b->length)
        a->coeff = GAL_RESIZE(fmpz_poly_struct, a->coeff, b->length);
    while (a->length < b->length)
        fmpz_poly_init(a->coeff + a->length++);
    add_multiple(a->coeff, b, factor);
    gal_tpoly_trim(a);
}

bool gal_tpoly_reduce(gal_tpoly *a, const gal_tpoly *f, gal_ctx *ctx)
{
    fmpz_poly_t factor;
    fmpz_poly_init(factor);
    while (a->length >= f->length && !gal_stopped(ctx) &&
           fmpz_poly_divides(factor, a->coeff + a->length - 1, f->coeff + f->length - 1))
    {
        fmpz_poly_neg(factor, factor);
        add_multiple(a->coeff + a->length - f->length, f, factor);
        gal_tpoly_trim(a);
    }
    fmpz_poly_clear(factor);
    return a->length < f->length && ctx->status == GAL_OK;
}

void gal_tpoly_mul(gal_tpoly *out, const gal_tpoly *a, const gal_tpoly *b)
{
    gal_tpoly c = {0};
    gal_tpoly_reset(&c, a->length + b->length);
    for (slong i = 0; i < a->length; i++)
        add_multiple(c.coeff + i, b, a->coeff + i);
    gal_tpoly_trim(&c);
    gal_tpoly_clear(out);
    *out = c;
}

void gal_tpoly_at(fmpz_poly_t out, const gal_tpoly *f, const fmpz_t t0)
{
    fmpz_t value;
    fmpz_init(value);
    fmpz_poly_zero(out);
    for (slong i = f->length - 1; i >= 0; i--)
    {
        fmpz_poly_evaluate_fmpz(value, f->coeff + i, t0);
        fmpz_poly_set_coeff_fmpz(out, i, value);
    }
    fmpz_clear(value);
}

slong gal_tpoly_degree(const gal_tpoly *f)
{
    slong degree = 0;
    for (slong i = 0; i < f->length; i++)
        degree = FLINT_MAX(degree, fmpz_poly_degree(f->coeff + i));
    return degree;
}

/* The measure is at most the sum of the absolute values of the coefficients (Landau). */
double gal_tpoly_bits(const gal_tpoly *f)
{
    fmpz_t sum;
    fmpz_t size;
    fmpz_init(sum);
    fmpz_init(size);
    for (slong i = 0; i < f->length; i++)
        for (slong j = 0; j < f->coeff[i].length; j++)
        {
            fmpz_abs(size, f->coeff[i].coeffs + j);
            fmpz_add(sum, sum, size);
        }
    double bits = (double)fmpz_bits(sum);
    fmpz_clear(size);
    fmpz_clear(sum);
    return bits;
}

void gal_tpoly_monic(gal_tpoly *out, const gal_tpoly *f, const fmpz_poly_t scale)
{
    gal_tpoly_reset(out, f->length);
    fmpz_poly_t power;
    fmpz_poly_init(power);
    fmpz_poly_one(power);
    for (slong i = f->length - 1; i >= 0; i--)
    {
        fmpz_poly_mul(out->coeff + i, f->coeff + i, power);
        fmpz_poly_div(out->coeff + i, out->coeff + i, f->coeff + f->length - 1);
        fmpz_poly_mul(power, power, scale);
    }
    fmpz_poly_clear(power);
}

void gal_tquotient_divide(gal_tquotient *h, const fmpz_poly_t divisor)
{
    fmpz_poly_t common;
    fmpz_poly_init(common);
    if (divisor)
        fmpz_poly_mul(h->den, h->den, divisor);
    fmpz_poly_set(common, h->den);
    for (slong i = 0; i < h->num.length; i++)
        fmpz_poly_gcd(common, common, h->num.coeff + i);
    if (fmpz_sgn(fmpz_poly_lead(common)) != fmpz_sgn(fmpz_poly_lead(h->den)))
        fmpz_poly_neg(common, common);
    for (slong i = 0; i < h->num.length; i++)
        fmpz_poly_div(h->num.coeff + i, h->num.coeff + i, common);
    fmpz_poly_div(h->den, h->den, common);
    fmpz_poly_clear(common);
}

/* ---- Printing ---- */

static int count_terms(const fmpz_poly_t a)
{
    int terms = 0;
    for (slong j = 0; j < a->length; j++)
        terms += !fmpz_is_zero(a->coeffs + j);
    return terms;
}

static void print_power(gal_text *text, const char *name, slong exponent, bool *started)
{
    if (exponent == 0)
        return;
    gal_text_printf(text, "%s%s", *started ? "*" : "", name);
    if (exponent > 1)
        gal_text_printf(text, "^%ld", exponent);
    *started = true;
}

/* The terms of a(t) x^i. */
static void print_terms(gal_text *text, const fmpz_poly_t a, slong i, bool first)
{
    fmpz_t size;
    fmpz_init(size);
    for (slong j = a->length - 1; j >= 0; j--)
    {
        if (fmpz_is_zero(a->coeffs + j))
            continue;
        gal_text_printf(text, "%s", fmpz_sgn(a->coeffs + j) < 0 ? "-" : first ? "" : "+");
        first = false;
        fmpz_abs(size, a->coeffs + j);
        bool started = !fmpz_is_one(size) || i + j == 0;
        if (started)
            gal_text_fmpz(text, size);
        print_power(text, "t", j, &started);
        print_power(text, "x", i, &started);
    }
    fmpz_clear(size);
}

void gal_tpoly_print(gal_text *text, const gal_tpoly *num, const fmpz_poly_t den)
{
    bool fraction = den && !fmpz_poly_is_one(den);
    int terms = 0;
    for (slong i = 0; i < num->length; i++)
        terms += count_terms(num->coeff + i);
    gal_text_printf(text, "%s", terms == 0 ? "0" : fraction && terms > 1 ? "(" : "");
    for (slong i = num->length - 1; i >= 0; i--)
    {
        bool first = i == num->length - 1;
        if (i == 0 || count_terms(num->coeff + i) < 2)
        {
            print_terms(text, num->coeff + i, i, first);
            continue;
        }
        gal_text_printf(text, "%s(", first ? "" : "+");
        print_terms(text, num->coeff + i, 0, true);
        gal_text_printf(text, ")");
        print_power(text, "x", i, &(bool){true});
    }
    if (!fraction)
        return;
    bool plain = den->length == 1 || (count_terms(den) == 1 && fmpz_is_one(fmpz_poly_lead(den)));
    gal_text_printf(text, "%s/%s", terms > 1 ? ")" : "", plain ? "" : "(");
    print_terms(text, den, 0, true);
    gal_text_printf(text, "%s", plain ? "" : ")");
}

/* A polynomial in x, in brackets if it is a sum, or with `divisor` a product. */
static void print_part(gal_text *text, const fmpz_poly_t a, bool divisor)
{
    bool plain =
        count_terms(a) == 1 && (!divisor || a->length == 1 || fmpz_is_one(fmpz_poly_lead(a)));
    char *terms = fmpz_poly_get_str_pretty(a, "x");
    gal_text_printf(text, "%s%s%s", plain ? "" : "(", terms, plain ? "" : ")");
    flint_free(terms);
}

void gal_function_print(gal_text *text, const fmpz_poly_q_t f)
{
    if (fmpz_poly_is_one(f->den))
    {
        char *terms = fmpz_poly_get_str_pretty(f->num, "x");
        gal_text_printf(text, "%s", terms);
        flint_free(terms);
        return;
    }
    print_part(text, f->num, false);
    gal_text_printf(text, "/");
    print_part(text, f->den, true);
}
