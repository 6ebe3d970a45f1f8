/* formula.c: formulas with their common factors taken out, and radicands without powers. */
#include "fields/radicals/solver.h"

#define NAME_LENGTH 4     /* as in "+r12" */
#define DIVISION_LENGTH 3 /* the price of a radical in a denominator, which people avoid */
#define TRIAL_PRIMES 2000
#define FACTORED_BITS 64

/* ---- Formulas ---- */

gal_formula *gal_formula_new(gal_solver *s, int points, int terms)
{
    gal_formula *formula = gal_solver_memory(s, sizeof *formula + (size_t)terms * sizeof(gal_term));
    *formula =
        (gal_formula){.points = points, .term = (gal_term *)(formula + 1), .next = s->formulas};
    fmpq_init(formula->content);
    return s->formulas = formula;
}

gal_formula *gal_formula_copy(gal_solver *s, const gal_formula *formula)
{
    gal_formula *copy = gal_formula_new(s, formula->points, 0);
    fmpq_set(copy->content, formula->content);
    copy->terms = formula->terms;
    copy->term = formula->term;
    copy->length = formula->length;
    return copy;
}

void gal_formula_add(gal_formula *formula, gal_term term)
{
    fmpq *content = term.coefficient->content;
    if (fmpq_is_zero(content))
        return;
    if (term.quantity)
    {
        fmpq_t factor;
        fmpq_init(factor);
        fmpq_pow_si(factor, term.quantity->scale, -term.exponent);
        fmpq_mul(content, content, factor);
        fmpq_clear(factor);
    }
    formula->term[formula->terms++] = term;
}

static double digits(const fmpz_t a)
{
    return fmpz_is_pm1(a) ? 0 : 1.5 + 0.3 * (double)fmpz_bits(a);
}

double gal_formula_length(const gal_formula *formula)
{
    return formula->length + digits(fmpq_numref(formula->content)) +
           digits(fmpq_denref(formula->content));
}

gal_formula *gal_formula_finish(gal_formula *formula, int divisor)
{
    for (int i = 0; i < formula->terms; i++)
        fmpq_gcd(formula->content, formula->content, formula->term[i].coefficient->content);
    for (const gal_term *t = formula->term; t < formula->term + formula->terms; t++)
    {
        fmpq_div(t->coefficient->content, t->coefficient->content, formula->content);
        double length = gal_formula_length(t->coefficient);
        if (t->quantity)
            length += NAME_LENGTH + (t->exponent < 0) * DIVISION_LENGTH + (abs(t->exponent) > 1);
        formula->length += t->fan * length;
    }
    fmpq_div_fmpz(formula->content, formula->content, &(fmpz){divisor});
    return formula;
}

/* ---- Powers in a radicand ---- */

/* Multiplies the scale by the power of a base that leaves an exponent below p in the radicand; if
   balanced, the one of least absolute value. */
static void take_out(fmpq_t scale, const fmpz_t base, slong exponent, int p, bool balanced)
{
    slong rest = (exponent % p + p) % p;
    if ((balanced && 2 * rest > p) || (exponent < 0 && fmpz_bits(base) > 8))
        rest -= rest > 0 ? p : 0;
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_pow_si(factor, &(fmpq){*base, 1}, (rest - exponent) / p);
    fmpq_mul(scale, scale, factor);
    fmpq_clear(factor);
}

/* The same for a number without small primes, as far as it is easily factored. */
static void take_out_large(fmpq_t scale, const fmpz_t a, slong exponent, int p, bool balanced)
{
    fmpz_t part;
    fmpz_init(part);
    int power = 0;
    if (fmpz_bits(a) <= FACTORED_BITS)
    {
        n_factor_t factors;
        n_factor_init(&factors);
        n_factor(&factors, fmpz_get_ui(a), 1);
        for (int i = 0; i < factors.num; i++)
        {
            fmpz_set_ui(part, factors.p[i]);
            take_out(scale, part, exponent * factors.exp[i], p, balanced);
        }
    }
    else if ((power = gal_perfect_power(part, a)) > 1)
        take_out_large(scale, part, exponent * power, p, balanced);
    else
        take_out(scale, a, exponent, p, balanced);
    fmpz_clear(part);
}

/* A prime that does not ramify divides a rational radicand to a multiple of p. So the discriminant
   splits off a perfect power, which factoring could not find. */
static void take_out_all(fmpq_t scale, const fmpz_t a, slong sign, int p, bool balanced,
                         const fmpz_t ramified)
{
    fmpz_t rest, common;
    fmpz_init(rest);
    fmpz_init(common);
    fmpz_abs(rest, a);
    const mp_limb_t *prime = n_primes_arr_readonly(TRIAL_PRIMES);
    for (int i = 0; i < TRIAL_PRIMES && fmpz_bits(rest) > FACTORED_BITS / 2; i++)
        if (fmpz_fdiv_ui(rest, prime[i]) == 0)
        {
            fmpz_set_ui(common, prime[i]);
            take_out(scale, common, sign * fmpz_remove(rest, rest, common), p, balanced);
        }
    /* The parts that are split off need not be coprime, so their exponents are not reduced one by
       one; instead the ramified part is taken whole. */
    fmpz_t shared;
    fmpz_init_set_ui(shared, 1);
    if (fmpz_bits(rest) > FACTORED_BITS)
        for (fmpz_gcd(common, rest, ramified); !fmpz_is_one(common); fmpz_gcd(common, rest, common))
        {
            fmpz_divexact(rest, rest, common);
            fmpz_mul(shared, shared, common);
        }
    if (!fmpz_is_one(shared))
        take_out_large(scale, shared, sign, p, balanced);
    if (!fmpz_is_one(rest))
        take_out_large(scale, rest, sign, p, balanced);
    fmpz_clear(shared);
    fmpz_clear(common);
    fmpz_clear(rest);
}

/* ---- Quantities ---- */

static void invert(gal_quantity *q, gal_solver *s)
{
    int n = q->family.set.n, p = q->index;
    const gal_ball *unity = s->unity[gal_prime_place(s->action, p)];
    q->inverse = GAL_NEW(gal_ball, n);
    for (int t = 0; t < n; t++)
    {
        const gal_ball *value = q->family.value + t;
        gal_solver_lacks(s, GAL_RADICAL_BITS - gal_ball_accuracy(value));
        if (t % p > 0)
            gal_ball_mul(q->inverse + t, q->inverse + t - t % p, unity + p - t % p, s->point);
        else if (!gal_ball_inverse(q->inverse + t, value, s->point))
            gal_solver_lacks(s, s->point);
    }
}

gal_quantity *gal_quantity_new(gal_solver *s, gal_conjugates family, int index, gal_formula *power)
{
    int count = family.set.n / index;
    gal_quantity *q = GAL_OWNED(s, gal_quantity, 1), **end = &s->quantities;
    *q = (gal_quantity){.index = index,
                        .family = family,
                        .definition = power,
                        .name = GAL_OWNED(s, int, count),
                        .branch = GAL_OWNED(s, int, count),
                        .negated = GAL_OWNED(s, bool, count)};
    fmpq_init(q->scale);
    fmpq_one(q->scale);
    if (fmpq_is_zero(power->content))
        gal_solver_lacks(s, s->point);
    else if (index == 1)
        fmpz_abs(fmpq_denref(q->scale), fmpq_numref(power->content));
    else
    {
        const fmpz *ramified = s->action->ramified;
        take_out_all(q->scale, fmpq_numref(power->content), 1, index, power->terms > 0, ramified);
        take_out_all(q->scale, fmpq_denref(power->content), -1, index, power->terms > 0, ramified);
    }
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_pow_si(factor, q->scale, index);
    fmpq_mul(power->content, power->content, factor);
    fmpq_clear(factor);
    invert(q, s);
    /* The list rises by degree, so that a search finds the simplest first. */
    while (*end && (*end)->family.set.n <= family.set.n)
        end = &(*end)->next;
    q->next = *end;
    return *end = q;
}

void gal_quantity_power(gal_ball *out, const gal_quantity *q, int at, int exponent, slong point)
{
    gal_ball_power(out, (exponent < 0 ? q->inverse : q->family.value) + at, abs(exponent), point);
}
