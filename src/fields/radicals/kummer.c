/* kummer.c: a number as the mean of its Lagrange resolvents, each a multiple of a radical.

   On a block of q points, q x_b is the trace plus the resolvents of the affine functions that are 0
   at b. The p-th power of a resolvent depends only on the linear part, so it has a smaller degree
   than x; and so has the quotient of two resolvents of one function. */
#include "fields/radicals/solver.h"

/* Up to this degree, a number that need not be integral is also tried with radicals below the
   line. */
#define MOST_MIXED_DEGREE 8

/* The resolvent of a multiple of the linear function `member`. */
static void resolvent(gal_ball *out, const gal_conjugates *x, const gal_extension *step, int member,
                      int multiple, const gal_solver *s)
{
    int q = step->size, p = step->p;
    const gal_ball *unity = s->unity[gal_prime_place(s->action, p)];
    const gal_pt *frame = step->frame + member - member % q;
    gal_ball *sum = GAL_NEW(gal_ball, p);
    for (int v = 0; v < q; v++)
    {
        gal_ball *part = sum + multiple * gal_digits_dot(member % q, v, p) % p;
        gal_ball_add(part, part, x->value + frame[v]);
    }
    gal_ball_sub(out, sum, sum + p - 1);
    for (int c = 1; c < p - 1; c++)
    {
        gal_ball_sub(sum + c, sum + c, sum + p - 1);
        gal_ball_mul(sum + c, sum + c, unity + c, s->point);
        gal_ball_add(out, out, sum + c);
    }
    gal_balls_free(sum, p);
}

static bool may_vanish(const gal_ball *value, int count)
{
    for (int i = 0; i < count; i++)
        if (!gal_balls_overlap(value + i, &(gal_ball){0}))
            return false;
    return true;
}

/* ---- Choosing the radical ---- */

/* If adding 1 to a function turns the radical by zeta^j, its power 1/j turns like a resolvent. */
static void offer_basis(gal_characters *o, gal_quantity *radical, const gal_pt *map, gal_solver *s)
{
    int p = radical->index, turn = (map[1] + p - map[0]) % p;
    if (turn == 0 || map[1] / p != map[0] / p)
        return;
    for (int side = 0; side < 2; side++)
    {
        gal_kummer_basis *basis = o->basis + side;
        int exponent = (int)n_invmod((ulong)turn, (ulong)p) - side * p;
        if (basis->radical && abs(basis->exponent) <= abs(exponent))
            continue;
        gal_pt *copy = GAL_OWNED(s, gal_pt, o->affine.n);
        memcpy(copy, map, (size_t)o->affine.n * sizeof *map);
        *basis = (gal_kummer_basis){radical, exponent, copy, NULL};
    }
}

/* A radical serves if it lies in the field of a resolvent: if the actions have a map. */
static bool try_radical(gal_characters *o, gal_quantity *radical, const gal_extension *step,
                        gal_solver *s)
{
    const gal_perms *set = &radical->family.set;
    if (radical->index != step->p || o->affine.n % set->n != 0)
        return false;
    gal_pt *map = GAL_NEW(gal_pt, o->affine.n);
    for (int image = 0;
         image < set->n && !(o->basis[0].exponent == 1 && o->basis[1].exponent == -1); image++)
        if (gal_set_map(map, &o->affine, set, image))
        {
            offer_basis(o, radical, map, s);
            /* A second map to the same fibre would differ by a root of unity. */
            image += step->p - 1 - image % step->p;
        }
    flint_free(map);
    for (int side = 0; side < 2 && o->basis[side].radical; side++)
    {
        gal_pt *at = GAL_OWNED(s, gal_pt, step->set.n * o->fan);
        for (int i = 0; i < step->set.n * o->fan; i++)
            at[i] = o->basis[side].map[o->vanishing[i]];
        o->basis[side].at = at;
    }
    return o->basis[0].radical != NULL;
}

static bool find_radical(gal_characters *o, const gal_extension *step, gal_solver *s)
{
    for (gal_quantity *q = s->quantities; q && !o->basis[0].radical; q = q->next)
        try_radical(o, q, step, s);
    return o->basis[0].radical != NULL;
}

/* The formula of R(l)^k R(-k l), which is shorter than the p-th power of the resolvent R(l). */
static gal_formula *expand_product(const gal_conjugates *resolvents, int k, const gal_conjugates *x,
                                   const gal_characters *o, const gal_extension *step,
                                   gal_solver *s)
{
    gal_conjugates product = gal_conjugates_new(s, &o->linear, true);
    for (int i = 0; i < o->linear.n; i++)
    {
        resolvent(product.value + i, x, step, o->member[i], step->p - k, s);
        for (int j = 0; j < k; j++)
            gal_ball_mul(product.value + i, product.value + i, resolvents->value + i, s->point);
    }
    gal_formula *formula = gal_expand(&product, s);
    gal_conjugates_clear(&product);
    return formula;
}

/* Lets the radical of -k l be written through that of l, if their product is short. */
static void relate(gal_quantity *radical, int k, gal_formula *product, const gal_characters *o,
                   const gal_extension *step, gal_solver *s)
{
    int p = step->p, multiple = 0, x = 0;
    for (int e = 1; e < step->size; e *= p)
        multiple += (p - k) * (o->member[0] / e % p) % p * e;
    while (x < o->fan && o->member[x] != multiple)
        x++;
    for (int j = 0; j <= k; j++)
        fmpq_mul(product->content, product->content, radical->scale);
    /* A small step repeats the product in each of p formulas. A large one names the quotient. */
    double length = gal_formula_length(product) * (p < GAL_LEAST_CHAINED_INDEX ? p : 1.5);
    if (x == o->fan ||
        (product->terms > 0 && length > gal_formula_length(radical->definition) + 10))
        return;
    gal_pt *source = GAL_OWNED(s, gal_pt, o->affine.n), *image = GAL_NEW(gal_pt, o->affine.n);
    if (gal_set_map(image, &o->affine, &o->affine, x * p))
    {
        gal_perm_inverse(source, image, o->affine.n);
        radical->relation[k - 1] = (gal_radical_relation){source, product, false};
    }
    flint_free(image);
}

/* Makes the resolvents of an integral x radicals. */
static void make_radical(gal_characters *o, const gal_conjugates *resolvents,
                         const gal_conjugates *x, const gal_extension *step, gal_solver *s)
{
    int p = step->p;
    bool chained = p >= GAL_LEAST_CHAINED_INDEX;
    gal_formula *pair = p > 2 ? expand_product(resolvents, 1, x, o, step, s) : NULL, *triple = NULL;
    if (chained || (p > 3 && s->strategy.seeded))
        triple = expand_product(resolvents, 2, x, o, step, s);
    gal_conjugates power = gal_conjugates_new(s, &o->linear, true);
    for (int i = 0; i < o->linear.n; i++)
        gal_ball_power(power.value + i, resolvents->value + i, p, s->point);
    gal_formula *radicand = gal_expand(&power, s);
    gal_conjugates_clear(&power);
    if (!radicand)
        return;
    const gal_ball *unity = s->unity[gal_prime_place(s->action, p)];
    gal_conjugates family = gal_conjugates_new(s, &o->affine, true);
    for (int t = 0; t < o->affine.n; t++)
        gal_ball_mul(family.value + t, resolvents->value + t / p, unity + t % p, s->point);
    gal_quantity *radical = gal_quantity_new(s, family, p, radicand);
    radical->cause = step;
    if (pair)
        relate(radical, 1, pair, o, step, s);
    if (triple && chained)
        relate(radical, 2, triple, o, step, s);
    try_radical(o, radical, step, s);
}

/* ---- Expanding ---- */

/* The term for one orbit and one basis. Its coefficient is NULL if there is no formula. */
static gal_term divide(const gal_conjugates *resolvents, const gal_characters *o,
                       const gal_kummer_basis *basis, gal_solver *s)
{
    int p = basis->radical->index;
    gal_conjugates quotient =
        gal_conjugates_new(s, &o->linear, resolvents->integral && basis->exponent < 0);
    for (int i = 0; i < o->linear.n; i++)
    {
        gal_ball *value = quotient.value + i;
        gal_quantity_power(value, basis->radical, basis->map[i * p], -basis->exponent, s->point);
        gal_ball_mul(value, value, resolvents->value + i, s->point);
    }
    gal_formula *coefficient = gal_expand(&quotient, s);
    gal_conjugates_clear(&quotient);
    return (gal_term){coefficient, basis->radical, basis->exponent, o->fan, o->inner, basis->at};
}

static double term_length(gal_term term, gal_solver *s)
{
    gal_formula *alone = gal_formula_new(s, 1, 1);
    term.coefficient = gal_formula_copy(s, term.coefficient);
    gal_formula_add(alone, term);
    return gal_formula_length(gal_formula_finish(alone, 1));
}

/* With the radical below the line, the coefficient is integral and so always found. With it above
   the line, the coefficient has a denominator, but is often shorter. */
static gal_term best_term(const gal_conjugates *resolvents, const gal_characters *o, gal_solver *s)
{
    gal_term above = divide(resolvents, o, o->basis, s);
    if ((above.coefficient && above.coefficient->terms == 0) ||
        (!resolvents->integral && o->linear.n > MOST_MIXED_DEGREE))
        return above;
    gal_term below = divide(resolvents, o, o->basis + 1, s);
    if (!above.coefficient && resolvents->integral) /* it may have lacked only radicals */
        above = divide(resolvents, o, o->basis, s);
    if (!above.coefficient || !below.coefficient)
        return above.coefficient ? above : below;
    return term_length(above, s) <= term_length(below, s) ? above : below;
}

static bool add_orbit(gal_formula *formula, const gal_conjugates *x, gal_characters *o,
                      const gal_extension *step, gal_solver *s)
{
    gal_conjugates resolvents =
        gal_conjugates_new(s, &o->linear, x->integral); /* up to roots of unity */
    for (int i = 0; i < o->linear.n && !gal_solver_stopped(s); i++)
        resolvent(resolvents.value + i, x, step, o->member[i], 1, s);
    s->work += o->affine.n;
    bool found = may_vanish(resolvents.value, o->linear.n);
    if (!found && !find_radical(o, step, s) && x->integral)
        make_radical(o, &resolvents, x, step, s);
    if (!found && o->basis[0].radical && !gal_solver_stopped(s))
    {
        gal_term term = best_term(&resolvents, o, s);
        found = term.coefficient != NULL;
        if (found)
            gal_formula_add(formula, term);
    }
    gal_conjugates_clear(&resolvents);
    return found && !gal_solver_stopped(s);
}

gal_formula *gal_expand_by_resolvents(const gal_conjugates *x, gal_extension *step, gal_solver *s)
{
    gal_conjugates trace = gal_conjugates_trace(s, x, &step->blocks, step->block);
    gal_formula *mean = gal_expand(&trace, s);
    gal_conjugates_clear(&trace);
    if (!mean)
        return NULL;
    gal_formula *formula = gal_formula_new(s, step->set.n, step->orbits + 1);
    gal_formula_add(formula, (gal_term){mean, .fan = 1, .inner = step->block});
    for (int i = 0; i < step->orbits; i++)
        if (!add_orbit(formula, x, step->orbit + i, step, s))
            return NULL;
    return gal_formula_finish(formula, step->size);
}
