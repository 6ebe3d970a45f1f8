/* proof.c: the proof that a formula is exact.

   The differences between a formula and its number, at all points, are a set of conjugates. Times
   a denominator they are algebraic integers. If these are all below 1 in absolute value, their norm
   is 0, and so is each of them. Nothing that the search has guessed is trusted. */
#include "fields/radicals/solver.h"

/* The values at all points, or one value if the formula has no terms. */
static gal_ball *evaluate(const gal_formula *formula, gal_solver *s)
{
    gal_ball *value = GAL_NEW(gal_ball, formula->points), product = {0};
    fmpq_t factor;
    fmpq_init(factor);
    for (int b = 0; b < formula->points && formula->terms == 0; b++)
        gal_ball_set_fmpz(value + b, &(fmpz){1}, s->point);
    for (const gal_term *t = formula->term; t < formula->term + formula->terms; t++)
    {
        gal_ball *inner = evaluate(t->coefficient, s);
        fmpq_one(factor);
        if (t->quantity)
            fmpq_pow_si(factor, t->quantity->scale, t->exponent);
        for (int i = 0; i < formula->points * t->fan && (i % 64 > 0 || !gal_stopped(s->ctx)); i++)
        {
            const gal_ball *c = inner + (t->coefficient->terms > 0 ? t->inner[i] : 0);
            if (t->quantity)
            {
                gal_quantity_power(&product, t->quantity, t->at[i], t->exponent, s->point);
                gal_ball_mul(&product, &product, c, s->point);
                gal_ball_scale(&product, &product, factor);
            }
            gal_ball_add(value + i / t->fan, value + i / t->fan, t->quantity ? &product : c);
        }
        gal_balls_free(inner, t->coefficient->points);
    }
    for (int b = 0; b < formula->points; b++)
        gal_ball_scale(value + b, value + b, formula->content);
    fmpq_clear(factor);
    gal_ball_clear(&product);
    return value;
}

/* The terms that lead to a coefficient. */
typedef struct path
{
    const gal_term *term;
    const struct path *outer;
} path;

/* Expanded, a formula is a sum of rational numbers times powers of the integers of quantities.
   Takes the denominators of the first into a common multiple, and notes in each quantity how often
   a summand divides by it. */
static void collect_denominators(fmpz_t multiple, const gal_formula *formula, const fmpq_t outer,
                                 const path *above)
{
    fmpq_t own, factor;
    fmpq_init(own);
    fmpq_init(factor);
    fmpq_mul(own, outer, formula->content);
    if (formula->terms == 0)
        fmpz_lcm(multiple, multiple, fmpq_denref(own));
    for (const gal_term *t = formula->term; t < formula->term + formula->terms; t++)
    {
        path here = {t, above};
        fmpq_one(factor);
        if (t->quantity)
        {
            int divisions = 0;
            for (const path *at = &here; at; at = at->outer)
                if (at->term->quantity == t->quantity && at->term->exponent < 0)
                    divisions -= at->term->exponent;
            t->quantity->divisions = FLINT_MAX(t->quantity->divisions, divisions);
            fmpq_pow_si(factor, t->quantity->scale, t->exponent);
        }
        fmpq_mul(factor, factor, own);
        collect_denominators(multiple, t->coefficient, factor, &here);
    }
    fmpq_clear(own);
    fmpq_clear(factor);
}

/* A bound for log2 of the conjugates of a denominator. Each integer of a quantity divides the
   product of one from each fibre, which conjugation changes only by a root of unity. */
static slong denominator_bits(const gal_formula *formula, const fmpq_t factor, gal_solver *s)
{
    fmpz_t multiple;
    fmpz_init_set(multiple, fmpq_denref(factor));
    for (gal_quantity *q = s->quantities; q; q = q->next)
        q->divisions = 0;
    collect_denominators(multiple, formula, &(fmpq){1, 1}, NULL);
    slong bits = (slong)fmpz_bits(multiple);
    for (const gal_quantity *q = s->quantities; q; q = q->next)
        for (int t = 0; t < q->family.set.n && q->divisions > 0; t += q->index)
            bits += q->divisions * (gal_ball_magnitude(q->family.value + t) - s->point);
    fmpz_clear(multiple);
    return bits;
}

gal_formula_verdict gal_prove_formula(const gal_formula *formula, const gal_conjugates *x,
                                      const fmpq_t factor, gal_solver *s)
{
    slong bits = denominator_bits(formula, factor, s);
    gal_ball *value = evaluate(formula, s), difference = {0};
    bool differs = false;
    for (int b = 0; b < x->set.n; b++)
    {
        gal_ball_scale(&difference, x->value + b, factor);
        gal_ball_sub(&difference, &difference, value + (formula->terms > 0 ? b : 0));
        differs |= !gal_balls_overlap(&difference, &(gal_ball){0});
        gal_solver_lacks(s, gal_ball_magnitude(&difference) + bits - s->point);
    }
    gal_ball_clear(&difference);
    gal_balls_free(value, formula->points);
    if (gal_stopped(s->ctx))
        return GAL_FORMULA_OPEN;
    return differs ? GAL_FORMULA_FALSE : s->missing > 0 ? GAL_FORMULA_OPEN : GAL_FORMULA_PROVED;
}

static void add_verdict(gal_formula_verdict *all, gal_formula_verdict one)
{
    if (*all != GAL_FORMULA_FALSE && one != GAL_FORMULA_PROVED)
        *all = one;
}

/* Proves the definition if k is 0, and else the relation with the power k. */
static gal_formula_verdict prove_quantity(const gal_quantity *q, int k, gal_solver *s)
{
    const gal_ball *value = q->family.value;
    const gal_radical_relation *relation = k > 0 ? q->relation + k - 1 : NULL;
    gal_conjugates x = gal_conjugates_new(s, &(gal_perms){.n = q->family.set.n / q->index}, true);
    for (int t = 0; t < q->family.set.n; t += q->index)
    {
        int source = relation ? relation->source[t] : t;
        gal_ball *product = x.value + source / q->index;
        gal_ball_power(product, value + source, relation ? k : q->index, s->point);
        if (relation)
            gal_ball_mul(product, product, value + t, s->point);
    }
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_pow_si(factor, q->scale, relation ? k + 1 : q->index);
    gal_formula_verdict verdict =
        gal_prove_formula(relation ? relation->product : q->definition, &x, factor, s);
    fmpq_clear(factor);
    gal_conjugates_clear(&x);
    return verdict;
}

gal_formula_verdict gal_prove_formulas(gal_solver *s)
{
    const fmpq one = {1, 1};
    gal_formula_verdict verdict = gal_prove_formula(s->root_formula, &s->roots, &one, s);
    for (int i = 0; i < s->action->primes; i++)
    {
        gal_conjugates unity = gal_unity_conjugates(s, i);
        add_verdict(&verdict, gal_prove_formula(s->unity_formula[i], &unity, &one, s));
        gal_conjugates_clear(&unity);
    }
    for (const gal_quantity *q = s->quantities; q; q = q->next)
        for (int k = 0; k <= 2; k++)
            if (k > 0 ? q->relation[k - 1].is_used : q->is_used)
                add_verdict(&verdict, prove_quantity(q, k, s));
    return verdict;
}
