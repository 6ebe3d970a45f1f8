/* arithmetic.c: the parser's arithmetic. The size of a product or a power is estimated first, so
   that an oversized one is refused at no cost. */
#include <math.h>
#include <stdlib.h>

#include "io/read/read.h"
#include <flint/fmpq.h>
#include <flint/fmpz_mpoly.h>

#define QUOTE(x) #x
#define TEXT(x) QUOTE(x)
#define MAX_BITS (8.0 * (16 << 20))

static const char DEGREE[] = "the degree is above the limit of " TEXT(GAL_MAX_DEGREE);
static const char EXPONENT[] = "the exponent is above the limit of " TEXT(GAL_MAX_EXPONENT);
static const char SIZE[] = "the expanded polynomial is above the limit of 16 MB";
static const char ZERO[] = "division by zero";

typedef const fmpq_mpoly_ctx_struct *ring_t;

void gal_stack_init(gal_stack *stack)
{
    *stack = (gal_stack){0};
    fmpq_mpoly_ctx_init(stack->ring, 2, ORD_LEX);
}

void gal_stack_clear(gal_stack *stack)
{
    for (slong i = 0; i < stack->capacity; i++)
    {
        fmpq_mpoly_clear(stack->value[i].num, stack->ring);
        fmpq_mpoly_clear(stack->value[i].den, stack->ring);
    }
    flint_free(stack->value);
    fmpq_mpoly_ctx_clear(stack->ring);
}

static gal_quotient *top(const gal_stack *stack)
{
    return stack->value + stack->count - 1;
}

/* The numerator of a new value. */
static fmpq_mpoly_struct *push(gal_stack *stack)
{
    if (stack->count == stack->capacity)
    {
        stack->value = GAL_RESIZE(gal_quotient, stack->value, 2 * stack->count + 8);
        for (; stack->capacity < 2 * stack->count + 8; stack->capacity++)
        {
            fmpq_mpoly_init(stack->value[stack->capacity].num, stack->ring);
            fmpq_mpoly_init(stack->value[stack->capacity].den, stack->ring);
        }
    }
    stack->count++;
    fmpq_mpoly_zero(top(stack)->den, stack->ring);
    return top(stack)->num;
}

void gal_stack_push_variable(gal_stack *stack, int variable, slong exponent)
{
    fmpq_mpoly_struct *value = push(stack);
    fmpq_mpoly_gen(value, variable, stack->ring);
    if (exponent != 1)
        fmpq_mpoly_pow_ui(value, value, exponent, stack->ring);
}

void gal_stack_push_polynomial(gal_stack *stack, const fmpq_poly_t value)
{
    fmpq_mpoly_struct *sum = push(stack);
    fmpq_mpoly_zero(sum, stack->ring);
    for (slong i = value->length - 1; i >= 0; i--)
        fmpq_mpoly_push_term_fmpz_ui(sum, value->coeffs + i, (ulong[]){(ulong)i, 0}, stack->ring);
    fmpq_mpoly_combine_like_terms(sum, stack->ring);
    fmpq_mpoly_scalar_div_fmpz(sum, sum, value->den, stack->ring);
}

/* Sets value to the decimal digits, which may hold a point, times 10^exponent. */
static void read_decimal(fmpq_t value, const char *place, const char *end, slong exponent)
{
    gal_text digits = {0};
    for (const char *c = place; c < end; c++)
        if (*c == '.')
            exponent -= end - c - 1;
        else
            gal_text_append(&digits, c, 1);
    fmpz_t power;
    fmpz_init_set_ui(power, 10);
    fmpz_pow_ui(power, power, FLINT_ABS(exponent));
    gal_read_digits(fmpq_numref(value), digits.data, digits.length);
    (exponent < 0 ? fmpq_div_fmpz : fmpq_mul_fmpz)(value, value, power);
    fmpz_clear(power);
    gal_text_clear(&digits);
}

const char *gal_stack_push_number(gal_stack *stack, const gal_token *number)
{
    const char *end = number->start;
    const char *point = NULL;
    for (; end < number->end && *end != 'e' && *end != 'E'; end++)
        point = *end == '.' ? end : point;
    long exponent = end < number->end ? strtol(end + 1, NULL, 10) : 0;
    if (exponent > GAL_MAX_EXPONENT || exponent < -GAL_MAX_EXPONENT)
        return EXPONENT;
    if (end < number->end && end[1] == '+' && exponent > (point ? end - point - 1 : 0))
        return "a number in this form was probably rounded; write all of its digits";
    fmpq_t value;
    fmpq_init(value);
    if (point || exponent != 0)
        read_decimal(value, number->start, end, exponent);
    else
        gal_read_digits(fmpq_numref(value), number->start, (size_t)(end - number->start));
    fmpq_mpoly_set_fmpq(push(stack), value, stack->ring);
    fmpq_clear(value);
    return NULL;
}

void gal_stack_negate(gal_stack *stack)
{
    fmpq_mpoly_neg(top(stack)->num, top(stack)->num, stack->ring);
}

bool gal_stack_is_constant(const gal_stack *stack)
{
    return fmpq_mpoly_is_zero(top(stack)->den, stack->ring) &&
           fmpq_mpoly_is_fmpq(top(stack)->num, stack->ring);
}

/* ---- Sizes ---- */

typedef struct
{
    double degree[2], terms;
    double bits; /* bounds the logarithm of the sum of the coefficients, and of their denominator */
} size;

static double log_size(const fmpz_t value)
{
    return fmpz_is_pm1(value) ? 0 : (double)fmpz_bits(value);
}

static size size_of(const fmpq_mpoly_t a, ring_t ring)
{
    slong degree[2];
    fmpq_mpoly_degrees_si(degree, a, ring);
    double terms = (double)fmpq_mpoly_length(a, ring);
    double bits = log_size(fmpq_numref(a->content)) + log_size(fmpq_denref(a->content));
    if (terms > 1)
        bits += (double)FLINT_ABS(fmpz_mpoly_max_bits(a->zpoly)) + log2(terms);
    return (size){{(double)degree[0], (double)degree[1]}, terms, bits};
}

static const char *check_size(size s)
{
    if (s.degree[0] > GAL_MAX_DEGREE || s.degree[1] > GAL_MAX_DEGREE)
        return DEGREE;
    double terms = fmin(s.terms, (s.degree[0] + 1) * (s.degree[1] + 1));
    return terms * (s.bits + FLINT_BITS) > MAX_BITS ? SIZE : NULL;
}

static const char *multiply(fmpq_mpoly_t a, const fmpq_mpoly_t b, ring_t ring)
{
    size s = size_of(a, ring), t = size_of(b, ring);
    const char *fault = check_size((size){{s.degree[0] + t.degree[0], s.degree[1] + t.degree[1]},
                                          s.terms * t.terms,
                                          s.bits + t.bits});
    if (!fault)
        fmpq_mpoly_mul(a, a, b, ring);
    return fault;
}

static const char *raise_to(fmpq_mpoly_t a, slong exponent, ring_t ring)
{
    size s = size_of(a, ring);
    double e = (double)exponent;
    const char *fault = check_size(
        (size){{e * s.degree[0], e * s.degree[1]}, s.terms > 1 ? INFINITY : s.terms, e * s.bits});
    if (!fault)
        fmpq_mpoly_pow_ui(a, a, exponent, ring);
    return fault;
}

/* ---- Operations ---- */

static const char *times_denominator(fmpq_mpoly_t a, const fmpq_mpoly_t den, ring_t ring)
{
    return fmpq_mpoly_is_zero(den, ring) ? NULL : multiply(a, den, ring);
}

static const char *join_denominators(gal_quotient *a, gal_quotient *b, ring_t ring)
{
    if (!fmpq_mpoly_is_zero(a->den, ring))
        return times_denominator(a->den, b->den, ring);
    fmpq_mpoly_swap(a->den, b->den, ring);
    return NULL;
}

const char *gal_stack_add(gal_stack *stack)
{
    gal_quotient *b = top(stack), *a = b - 1;
    const char *fault = NULL;
    stack->count--;
    if (!fmpq_mpoly_equal(a->den, b->den, stack->ring))
    {
        fault = times_denominator(a->num, b->den, stack->ring);
        fault = fault ? fault : times_denominator(b->num, a->den, stack->ring);
        fault = fault ? fault : join_denominators(a, b, stack->ring);
    }
    if (fault)
        return fault;
    /* A common denominator, or a content that is no longer common, enters every term. */
    double s = (double)fmpq_mpoly_length(a->num, stack->ring);
    double t = (double)fmpq_mpoly_length(b->num, stack->ring);
    if (s * (double)fmpq_height_bits(a->num->content) +
            t * (double)fmpq_height_bits(b->num->content) +
            s * (double)fmpz_bits(fmpq_denref(b->num->content)) +
            t * (double)fmpz_bits(fmpq_denref(a->num->content)) >
        MAX_BITS)
        return SIZE;
    fmpq_mpoly_add(a->num, a->num, b->num, stack->ring);
    return NULL;
}

const char *gal_stack_multiply(gal_stack *stack)
{
    gal_quotient *b = top(stack), *a = b - 1;
    stack->count--;
    const char *fault = multiply(a->num, b->num, stack->ring);
    return fault ? fault : join_denominators(a, b, stack->ring);
}

static const char *invert(gal_quotient *a, ring_t ring)
{
    if (fmpq_mpoly_is_zero(a->num, ring))
        return ZERO;
    if (fmpq_mpoly_is_zero(a->den, ring))
        fmpq_mpoly_one(a->den, ring);
    fmpq_mpoly_swap(a->num, a->den, ring);
    if (fmpq_mpoly_is_fmpq(a->den, ring))
    {
        fmpq_mpoly_scalar_div_fmpq(a->num, a->num, a->den->content, ring);
        fmpq_mpoly_zero(a->den, ring);
    }
    return NULL;
}

const char *gal_stack_divide(gal_stack *stack)
{
    const char *fault = invert(top(stack), stack->ring);
    return fault ? fault : gal_stack_multiply(stack);
}

const char *gal_stack_raise(gal_stack *stack, slong exponent)
{
    gal_quotient *a = top(stack);
    if (FLINT_ABS(exponent) > GAL_MAX_EXPONENT)
        return gal_stack_is_constant(stack) ? EXPONENT : DEGREE;
    const char *fault = exponent < 0 ? invert(a, stack->ring) : NULL;
    if (!fault && !fmpq_mpoly_is_zero(a->den, stack->ring))
        fault = raise_to(a->den, FLINT_ABS(exponent), stack->ring);
    return fault ? fault : raise_to(a->num, FLINT_ABS(exponent), stack->ring);
}

const char *gal_stack_power(gal_stack *stack)
{
    const fmpq *value = top(stack)->num->content;
    if (!gal_stack_is_constant(stack) || !fmpz_is_one(fmpq_denref(value)))
        return "the exponent is not an integer";
    const fmpz *exponent = fmpq_numref(value);
    stack->count--;
    return gal_stack_raise(stack,
                           fmpz_bits(exponent) > 30 ? GAL_MAX_EXPONENT + 1 : fmpz_get_si(exponent));
}

/* ---- The result ---- */

/* Stores factor times the primitive part of a. */
static void get_bipoly(gal_bipoly *out, const fmpq_mpoly_t a, const fmpz_t factor, int x,
                       ring_t ring)
{
    out->length = FLINT_MAX(1, fmpq_mpoly_degree_si(a, 1 - x, ring) + 1);
    out->coeff = GAL_NEW(fmpz_poly_struct, out->length);
    for (slong j = 0; j < out->length; j++)
        fmpz_poly_init(out->coeff + j);
    fmpz_t entry;
    fmpz_init(entry);
    for (slong i = 0; i < fmpq_mpoly_length(a, ring); i++)
    {
        slong exponent[2];
        fmpq_mpoly_get_term_exp_si(exponent, a, i, ring);
        fmpz_mul(entry, a->zpoly->coeffs + i, factor);
        fmpz_poly_set_coeff_fmpz(out->coeff + exponent[1 - x], exponent[x], entry);
    }
    fmpz_clear(entry);
}

static void cancel(gal_quotient *a, ring_t ring)
{
    fmpq_mpoly_t common;
    fmpq_mpoly_init(common, ring);
    if (fmpq_mpoly_is_zero(a->den, ring))
        fmpq_mpoly_one(a->den, ring);
    else if (fmpq_mpoly_gcd(common, a->num, a->den, ring))
    {
        fmpq_mpoly_div(a->num, a->num, common, ring);
        fmpq_mpoly_div(a->den, a->den, common, ring);
    }
    fmpq_mpoly_clear(common, ring);
}

void gal_stack_get(gal_reading *reading, gal_stack *stack, int x)
{
    gal_quotient *a = top(stack);
    /* A common factor may be 0 in the base. */
    if (reading->base == GAL_BASE_RATIONAL || fmpq_mpoly_is_zero(a->den, stack->ring) ||
        fmpq_mpoly_degree_si(a->den, x, stack->ring) > 0)
        cancel(a, stack->ring);
    fmpq_t content;
    fmpq_init(content);
    fmpq_div(content, a->num->content, a->den->content);
    get_bipoly(&reading->num_xt, a->num, fmpq_numref(content), x, stack->ring);
    get_bipoly(&reading->den_xt, a->den, fmpq_denref(content), x, stack->ring);
    fmpq_clear(content);
    if (reading->base != GAL_BASE_RATIONAL)
        return;
    reading->parameter = reading->num_xt.length > 1 || reading->den_xt.length > 1;
    if (!reading->parameter)
    {
        fmpz_poly_swap(reading->num, reading->num_xt.coeff);
        fmpz_poly_swap(reading->den, reading->den_xt.coeff);
    }
}
