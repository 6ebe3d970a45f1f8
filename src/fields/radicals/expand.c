/* expand.c: a formula for a number, from formulas for numbers of smaller degrees.

   Resolvents write a number of a step of degree q with about q^2 coefficients from the subfield.
   In a large step only one generator is written so. It gets a name, and the other numbers are
   polynomials in it. */
#include "fields/radicals/solver.h"

/* A fraction is believed if its disc is 2^this times smaller than chance would need. */
#define SPARE_BITS 48

/* Above this degree of a step, resolvents serve only its generator. */
#define MOST_RESOLVED_SIZE 9

/* ---- Rational numbers ---- */

static bool guess_fraction(fmpq_t out, const gal_ball *a, slong point)
{
    fmpq_t low, high;
    fmpq_init(low);
    fmpq_init(high);
    fmpz_sub(fmpq_numref(low), &a->re, &a->radius);
    fmpz_add(fmpq_numref(high), &a->re, &a->radius);
    fmpq_div_2exp(low, low, (ulong)point);
    fmpq_div_2exp(high, high, (ulong)point);
    fmpq_simplest_between(out, low, high);
    fmpq_clear(low);
    fmpq_clear(high);
    slong accuracy = point - (slong)fmpz_bits(&a->radius);
    return 2 * (slong)fmpz_bits(fmpq_denref(out)) + SPARE_BITS < accuracy &&
           (!fmpq_is_zero(out) || 2 * accuracy > point);
}

static gal_formula *expand_rational(const gal_conjugates *x, gal_solver *s)
{
    gal_formula *formula = gal_formula_new(s, 1, 0);
    if (x->integral)
        gal_ball_round(fmpq_numref(formula->content), x->value, s->point);
    return x->integral || guess_fraction(formula->content, x->value, s->point) ? formula : NULL;
}

/* ---- Powers of a generator ---- */

static gal_conjugates copy_family(const gal_conjugates *x, gal_solver *s)
{
    gal_conjugates copy = gal_conjugates_new(s, &x->set, x->integral);
    for (int b = 0; b < x->set.n; b++)
        gal_ball_set(copy.value + b, x->value + b);
    return copy;
}

/* A named number generates the step if it lies in its field and is not constant on a block. */
static bool find_generator(gal_extension *step, gal_solver *s)
{
    if (step->generator)
        return true;
    if (!step->to_generator)
        step->to_generator = GAL_OWNED(s, gal_pt, step->set.n);
    gal_pt *map = step->to_generator;
    for (gal_quantity *q = s->quantities; q && !step->generator; q = q->next)
        for (int image = 0; q->generates && step->set.n % q->family.set.n == 0 &&
                            image < q->family.set.n && !step->generator;
             image++)
            if (gal_set_map(map, &step->set, &q->family.set, image) &&
                map[step->frame[0]] != map[step->frame[1]])
                step->generator = q;
    return step->generator != NULL;
}

/* The polynomial P of the generator w on each block: q + 1 coefficients for each. */
static gal_ball *block_polynomials(const gal_extension *step, const gal_solver *s)
{
    int q = step->size;
    gal_ball *all = GAL_NEW(gal_ball, step->blocks.n * (q + 1)), root[q];
    for (int i = 0; i < step->blocks.n; i++)
    {
        for (int v = 0; v < q; v++)
            root[v] = step->generator->family.value[step->to_generator[step->frame[i * q + v]]];
        gal_ball *one = gal_balls_from_roots(root, q, s->point);
        memcpy(all + i * (q + 1), one, (size_t)(q + 1) * sizeof *one);
        flint_free(one);
    }
    return all;
}

/* The formula for the sum over the block of the x_c P(w_b) / (w_b - w_c), which is x_b P'(w_b)
   (Lagrange). */
static gal_formula *interpolate(const gal_conjugates *x, const gal_extension *step, gal_solver *s)
{
    int q = step->size, m = step->blocks.n;
    gal_ball *polynomials = block_polynomials(step, s), *sum = GAL_NEW(gal_ball, q * m);
    gal_ball *room = GAL_NEW(gal_ball, 2), *quotient = room, *product = room + 1;
    for (int b = 0; b < x->set.n && !gal_solver_stopped(s); b++)
    {
        const gal_ball *w = step->generator->family.value + step->to_generator[b];
        gal_ball_set(quotient, &(gal_ball){0});
        for (int j = q - 1, i = step->block[b]; j >= 0; j--)
        {
            gal_ball_mul(quotient, quotient, w, s->point);
            gal_ball_add(quotient, quotient, polynomials + i * (q + 1) + j + 1);
            gal_ball_mul(product, quotient, x->value + b, s->point);
            gal_ball_add(sum + j * m + i, sum + j * m + i, product);
        }
    }
    s->work += 2 * q * x->set.n;
    gal_formula *formula = gal_formula_new(s, x->set.n, q);
    for (int j = 0; j < q && formula; j++)
    {
        gal_formula *c = gal_expand(&(gal_conjugates){step->blocks, sum + j * m, x->integral}, s);
        if (c)
            gal_formula_add(formula, (gal_term){c, j > 0 ? step->generator : NULL, j, 1,
                                                step->block, step->to_generator});
        else
            formula = NULL;
    }
    gal_balls_free(room, 2);
    gal_balls_free(sum, q * m);
    gal_balls_free(polynomials, m * (q + 1));
    return formula ? gal_formula_finish(formula, 1) : NULL;
}

/* Names P'(w). */
static bool make_derivative(gal_extension *step, gal_solver *s)
{
    int q = step->size;
    gal_conjugates slope = gal_conjugates_new(s, &step->set, true);
    gal_ball difference = {0};
    const gal_ball *w = step->generator->family.value;
    for (int b = 0; b < step->set.n; b++)
        gal_ball_set_fmpz(slope.value + b, &(fmpz){1}, s->point);
    gal_formula *formula = interpolate(&slope, step, s);
    for (int b = 0; b < step->set.n && formula; b++)
        for (int v = 0; v < q; v++)
        {
            int c = step->frame[step->block[b] * q + v];
            gal_ball_sub(&difference, w + step->to_generator[b], w + step->to_generator[c]);
            if (c != b)
                gal_ball_mul(slope.value + b, slope.value + b, &difference, s->point);
        }
    gal_ball_clear(&difference);
    if (formula)
        step->derivative = gal_quantity_new(s, slope, 1, formula);
    else
        gal_conjugates_clear(&slope);
    return formula != NULL;
}

static gal_formula *shorter(gal_formula *a, gal_formula *b)
{
    return !a || (b && gal_formula_length(b) < gal_formula_length(a)) ? b : a;
}

/* As a polynomial in w; or as one over P'(w), whose coefficients are integral if x is (Euler). */
static gal_formula *expand_by_powers(const gal_conjugates *x, gal_extension *step, gal_solver *s)
{
    if (!step->derivative && !make_derivative(step, s))
        return NULL;
    gal_formula *numerator = x->integral ? interpolate(x, step, s) : NULL, *fraction = NULL;
    if (numerator)
    {
        gal_pt *same = GAL_OWNED(s, gal_pt, x->set.n);
        gal_perm_identity(same, x->set.n);
        fraction = gal_formula_new(s, x->set.n, 1);
        gal_formula_add(fraction, (gal_term){numerator, step->derivative, -1, 1, same, same});
        gal_formula_finish(fraction, 1);
    }
    gal_conjugates quotient = gal_conjugates_new(s, &x->set, false);
    for (int b = 0; b < x->set.n; b++)
        gal_ball_mul(quotient.value + b, x->value + b, step->derivative->inverse + b, s->point);
    gal_formula *polynomial = interpolate(&quotient, step, s);
    gal_conjugates_clear(&quotient);
    return shorter(polynomial, fraction);
}

/* ---- One step ---- */

/* Solves the smaller field that makes the same step, so that its radicals serve here too. The
   values of x are distinct, so the trace of some power is not constant on a block. */
static void solve_descent(const gal_conjugates *x, gal_extension *step, gal_solver *s)
{
    const gal_partition *descent = step->descent;
    step->descent = NULL;
    gal_perms set = gal_set_quotient(s, &step->set, descent);
    gal_conjugates power = copy_family(x, s);
    bool found = false;
    for (int k = 0; k < x->set.n / set.n && !found; k++)
    {
        gal_conjugates trace = gal_conjugates_trace(s, &power, &set, descent);
        for (int i = 0; i < x->set.n; i += step->size)
            found |= !gal_balls_overlap(trace.value + descent[step->frame[i]],
                                        trace.value + descent[step->frame[i + 1]]);
        if (found)
            gal_expand(&trace, s);
        gal_conjugates_clear(&trace);
        for (int b = 0; b < x->set.n && !found; b++)
            gal_ball_mul(power.value + b, power.value + b, x->value + b, s->point);
    }
    gal_conjugates_clear(&power);
}

static gal_formula *expand_in_step(const gal_conjugates *x, gal_extension *step, gal_solver *s)
{
    if (step->descent && x->integral)
        solve_descent(x, step, s);
    if (step->size < s->strategy.least_basis)
        return gal_expand_by_resolvents(x, step, s);
    if (find_generator(step, s))
    {
        gal_formula *formula = expand_by_powers(x, step, s);
        return step->size > MOST_RESOLVED_SIZE
                   ? formula
                   : shorter(gal_expand_by_resolvents(x, step, s), formula);
    }
    gal_formula *formula = gal_expand_by_resolvents(x, step, s);
    if (formula && x->integral)
        gal_quantity_new(s, copy_family(x, s), 1, gal_formula_copy(s, formula))->generates = true;
    return formula;
}

gal_formula *gal_expand(const gal_conjugates *x, gal_solver *s)
{
    int n = x->set.n;
    gal_partition partition[n];
    int degree = gal_solver_stopped(s) ? 0 : gal_conjugates_classes(partition, x, s);
    if (degree <= 1)
        return degree == 1 ? expand_rational(x, s) : NULL;
    /* The copies below share their discs with x. */
    gal_conjugates distinct = {degree < n ? gal_set_quotient(s, &x->set, partition) : x->set,
                               GAL_NEW(gal_ball, degree), x->integral};
    for (int b = 0; b < n; b++)
        distinct.value[partition[b]] = x->value[b];
    gal_pt map[degree], *inner = GAL_OWNED(s, gal_pt, n);
    gal_extension *step = gal_extension_of(map, &distinct, s);
    gal_formula *formula = NULL;
    if (step)
    {
        for (int b = 0; b < n; b++)
            distinct.value[inner[b] = map[partition[b]]] = x->value[b];
        distinct.set = step->set;
        formula = expand_in_step(&distinct, step, s);
    }
    flint_free(distinct.value);
    if (!formula || gal_solver_stopped(s))
        return NULL;
    gal_formula *moved = gal_formula_new(s, n, 1);
    gal_formula_add(moved, (gal_term){formula, .fan = 1, .inner = inner});
    return gal_formula_finish(moved, 1);
}

/* ---- The roots ---- */

/* Solves generator(a) / f'(a), which is known to be integral, for the sake of its radicals. */
static void solve_generator(gal_solver *s)
{
    gal_discs discs = s->action->discs;
    gal_discs numerator = {.f = s->strategy.generator,
                           .n = (int)fmpz_poly_degree(s->strategy.generator),
                           .point = s->point};
    gal_conjugates y = gal_conjugates_new(s, &s->roots.set, true);
    gal_ball *value = GAL_NEW(gal_ball, 2), *slope = value + 1;
    for (int b = 0; b < discs.n; b++)
    {
        gal_discs_evaluate(value, &numerator, discs.root + b, 0);
        gal_discs_evaluate(slope, &discs, discs.root + b, 1);
        if (!gal_ball_divide(y.value + b, value, slope, s->point))
            gal_solver_lacks(s, s->point);
    }
    gal_expand(&y, s);
    gal_balls_free(value, 2);
    gal_conjugates_clear(&y);
}

bool gal_find_formulas(gal_solver *s)
{
    for (int i = 0; i < s->action->primes; i++)
    {
        gal_conjugates unity = gal_unity_conjugates(s, i);
        s->unity_formula[i] = gal_expand(&unity, s);
        gal_conjugates_clear(&unity);
    }
    if (s->strategy.generator)
        solve_generator(s);
    s->root_formula = gal_expand(&s->roots, s);
    if (!s->root_formula && !gal_solver_stopped(s))
        gal_solver_lacks(s, s->point);
    return !gal_solver_stopped(s);
}
