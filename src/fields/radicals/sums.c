/* sums.c: sums of products of names, simplified and written as a person would. */
#include "fields/radicals/solver.h"

static void product_clear(gal_product *a)
{
    for (int i = 0; i < a->count; i++)
        flint_free(a->power[i].base);
    flint_free(a->power);
    fmpq_clear(a->coefficient);
}

void gal_sum_clear(gal_sum *sum)
{
    for (int i = 0; i < sum->count; i++)
        product_clear(sum->product + i);
    flint_free(sum->product);
    *sum = (gal_sum){0};
}

gal_sum gal_sum_rational(const fmpq_t value)
{
    if (fmpq_is_zero(value))
        return (gal_sum){0};
    gal_sum sum = {1, GAL_NEW(gal_product, 1)};
    fmpq_init(sum.product->coefficient);
    fmpq_set(sum.product->coefficient, value);
    return sum;
}

/* Parentheses come before names, and names by their numbers. */
static int compare_bases(const char *a, const char *b)
{
    if (*a != *b)
        return *a == '(' ? -1 : 1;
    size_t first = strlen(a), second = strlen(b);
    return first != second ? (first > second) - (first < second) : strcmp(a, b);
}

static void multiply_by_power(gal_product *a, const char *base, int exponent)
{
    int i = 0, order = 1;
    while (i < a->count && (order = compare_bases(a->power[i].base, base)) < 0)
        i++;
    if (order != 0)
    {
        a->power = GAL_RESIZE(struct gal_power, a->power, a->count + 1);
        memmove(a->power + i + 1, a->power + i, (size_t)(a->count++ - i) * sizeof *a->power);
        size_t size = strlen(base) + 1;
        a->power[i] = (struct gal_power){memcpy(GAL_NEW(char, size), base, size), 0};
    }
    a->power[i].exponent += exponent;
    if (a->power[i].exponent != 0)
        return;
    flint_free(a->power[i].base);
    memmove(a->power + i, a->power + i + 1, (size_t)(--a->count - i) * sizeof *a->power);
}

gal_sum gal_sum_name(int name, bool negated)
{
    gal_text text = {0};
    gal_text_printf(&text, "r%d", name);
    gal_sum sum = gal_sum_rational(&(fmpq){negated ? -1 : 1, 1});
    multiply_by_power(sum.product, text.data, 1);
    gal_text_clear(&text);
    return sum;
}

void gal_sum_scale(gal_sum *sum, const fmpq_t factor)
{
    for (int i = 0; i < sum->count; i++)
        fmpq_mul(sum->product[i].coefficient, sum->product[i].coefficient, factor);
}

/* By the latest names first, so that a sum begins with its simplest terms. */
static int compare_products(const gal_product *a, const gal_product *b)
{
    for (int i = a->count - 1, j = b->count - 1; i >= 0 && j >= 0; i--, j--)
    {
        int order = compare_bases(a->power[i].base, b->power[j].base);
        if (order != 0)
            return order;
        int e = a->power[i].exponent, f = b->power[j].exponent;
        if (e != f)
            return (e < 0) != (f < 0) ? f - e : abs(e) - abs(f);
    }
    return a->count - b->count;
}

void gal_sum_add(gal_sum *sum, gal_sum *more)
{
    sum->product = GAL_RESIZE(gal_product, sum->product, sum->count + more->count);
    for (int j = 0; j < more->count; j++)
    {
        gal_product *new = more->product + j;
        int i = sum->count, order = 1;
        while (i > 0 && (order = compare_products(sum->product + i - 1, new)) > 0)
            i--;
        gal_product *at = sum->product + i;
        if (order != 0)
        {
            memmove(at + 1, at, (size_t)(sum->count++ - i) * sizeof *at);
            *at = *new;
            continue;
        }
        fmpq_add(at[-1].coefficient, at[-1].coefficient, new->coefficient);
        product_clear(new);
        if (!fmpq_is_zero(at[-1].coefficient))
            continue;
        product_clear(at - 1);
        memmove(at - 1, at, (size_t)(sum->count-- - i) * sizeof *at);
    }
    flint_free(more->product);
    *more = (gal_sum){0};
}

/* ---- Writing ---- */

/* Writes a number and the powers with exponents of one sign, and returns how many factors that
   makes. Writes nothing for 1. */
static int write_factors(gal_text *out, const fmpz_t number, const gal_product *a, int sign)
{
    int count = !fmpz_is_one(number);
    if (count > 0)
        gal_text_fmpz(out, number);
    for (const struct gal_power *power = a->power; power < a->power + a->count; power++)
    {
        if (power->exponent * sign < 0)
            continue;
        gal_write(out, count++ > 0 ? "*" : "");
        gal_write(out, power->base);
        if (power->exponent * sign > 1)
            gal_text_printf(out, "^%d", power->exponent * sign);
    }
    return count;
}

/* Writes the terms of the sum, each divided by the divisor. */
static void write_terms(gal_text *out, const gal_sum *sum, const fmpq_t divisor)
{
    fmpq_t c;
    fmpq_init(c);
    gal_text below = {0};
    for (int i = 0; i < sum->count; i++)
    {
        fmpq_div(c, sum->product[i].coefficient, divisor);
        gal_write(out, fmpq_sgn(c) < 0 ? "-" : i > 0 ? "+" : "");
        fmpq_abs(c, c);
        if (write_factors(out, fmpq_numref(c), sum->product + i, 1) == 0)
            gal_write(out, "1");
        below.length = 0;
        int count = write_factors(&below, fmpq_denref(c), sum->product + i, -1);
        if (count > 0)
            gal_text_printf(out, count > 1 ? "/(%s)" : "/%s", below.data);
    }
    gal_text_clear(&below);
    fmpq_clear(c);
}

/* The common factor of the coefficients, which is negative if they all are. */
static void find_content(fmpq_t content, const gal_sum *sum)
{
    bool negative = true;
    fmpq_zero(content);
    for (int i = 0; i < sum->count; i++)
    {
        fmpq_gcd(content, content, sum->product[i].coefficient);
        negative &= fmpq_sgn(sum->product[i].coefficient) < 0;
    }
    if (negative)
        fmpq_neg(content, content);
}

/* The sum as the factor times one pair of parentheses. */
static gal_sum enclose(const gal_sum *sum, const fmpq_t factor)
{
    gal_text text = {0};
    gal_write(&text, "(");
    write_terms(&text, sum, factor);
    gal_write(&text, ")");
    gal_sum whole = gal_sum_rational(factor);
    multiply_by_power(whole.product, text.data, 1);
    gal_text_clear(&text);
    return whole;
}

static void make_product(gal_sum *sum)
{
    if (sum->count < 2)
        return;
    fmpq_t content;
    fmpq_init(content);
    find_content(content, sum);
    gal_sum whole = enclose(sum, content);
    gal_sum_clear(sum);
    *sum = whole;
    fmpq_clear(content);
}

static bool is_rational(const gal_sum *sum)
{
    return sum->count == 1 && sum->product->count == 0;
}

void gal_sum_multiply(gal_sum *sum, gal_sum *factor, int exponent)
{
    if (is_rational(sum) && exponent == 1)
    {
        gal_sum rational = *sum;
        *sum = *factor;
        *factor = rational;
    }
    if (factor->count == 0)
        gal_sum_clear(sum);
    if (sum->count > 0)
    {
        make_product(factor);
        gal_product *by = factor->product;
        if (by->count > 0)
            make_product(sum);
        fmpq_pow_si(by->coefficient, by->coefficient, exponent);
        gal_sum_scale(sum, by->coefficient);
        for (int i = 0; i < by->count; i++)
            multiply_by_power(sum->product, by->power[i].base, by->power[i].exponent * exponent);
    }
    gal_sum_clear(factor);
}

static gal_sum copy_times(const gal_product *a, const gal_product *by, const char *name, int square)
{
    gal_sum copy = gal_sum_rational(a->coefficient);
    gal_sum_scale(&copy, by->coefficient);
    bool squared = false;
    for (int i = 0; i < a->count; i++)
    {
        multiply_by_power(copy.product, a->power[i].base, a->power[i].exponent);
        squared |= a->power[i].exponent > 0 && strcmp(a->power[i].base, name) == 0;
    }
    if (by->count > 0)
        multiply_by_power(copy.product, name, squared ? -1 : 1);
    if (by->count > 0 && squared)
        gal_sum_scale(&copy, &(fmpq){square, 1});
    return copy;
}

void gal_sum_multiply_quadratic(gal_sum *sum, gal_sum *factor, int square)
{
    const char *name = factor->product[1].power->base;
    gal_sum expanded = {0};
    for (int i = 0; i < 2 * sum->count; i++)
    {
        gal_sum term = copy_times(sum->product + i / 2, factor->product + i % 2, name, square);
        gal_sum_add(&expanded, &term);
    }
    if (expanded.count <= sum->count)
    {
        gal_sum_clear(sum);
        gal_sum_clear(factor);
        *sum = expanded;
        return;
    }
    gal_sum_clear(&expanded);
    gal_sum_multiply(sum, factor, 1);
}

/* Term by term, over a common denominator, or with the whole content in front. */
void gal_sum_write(gal_text *out, const gal_sum *sum)
{
    const fmpq one = {1, 1};
    gal_text best = {0}, other = {0};
    gal_write(&best, sum->count > 0 ? "" : "0");
    write_terms(&best, sum, &one);
    fmpq_t factor[2];
    fmpq_init(factor[0]);
    fmpq_init(factor[1]);
    find_content(factor[1], sum);
    fmpq_set_fmpz_frac(factor[0], &(fmpz){1}, fmpq_denref(factor[1]));
    for (int i = 0; i < 2 && sum->count > 1; i++)
    {
        gal_sum whole = enclose(sum, factor[i]);
        other.length = 0;
        write_terms(&other, &whole, &one);
        gal_sum_clear(&whole);
        /* A common factor must save something. */
        if (fmpq_is_one(factor[i]) || other.length + 2 * (size_t)i > best.length)
            continue;
        best.length = 0;
        gal_write(&best, other.data);
    }
    gal_write(out, best.data);
    fmpq_clear(factor[0]);
    fmpq_clear(factor[1]);
    gal_text_clear(&best);
    gal_text_clear(&other);
}
