/* names.c: formulas written out at the points that are needed, with a name for each radical. */
#include <math.h>

#include "fields/radicals/solver.h"

/* From this degree on, the roots of a cyclotomic polynomial are written as powers of the first. */
#define LEAST_POWERED_DEGREE 6

typedef struct
{
    gal_radicals *list;
    gal_solver *s;
    int *unity; /* by prime: the name of exp(2 pi i / p), or 0 */
} namer;

static gal_sum write_out(const gal_formula *formula, int point, namer *n);

/* Returns the name of a root of this sum, whose value is given, and clears the sum. If a root of it
   has a name already, that is returned, and `turns` tells by which root of unity they differ. */
static int name_root(int *turns, gal_sum *radicand, int index, const gal_ball *value, namer *n)
{
    gal_radicals *list = n->list;
    gal_radical new = {.index = index, .point = n->s->point};
    gal_sum_write(&new.formula, radicand);
    gal_sum_clear(radicand);
    *turns = 0;
    for (int i = 0; i < list->count; i++)
    {
        gal_radical *old = list->radical + i;
        if (old->index != index || strcmp(old->formula.data, new.formula.data) != 0)
            continue;
        double turn = gal_ball_turn(value) - gal_ball_turn(&old->value);
        *turns = (int)(lround(turn * index) + index) % index;
        gal_text_clear(&new.formula);
        if (old->point < new.point) /* it is that of an earlier factor */
        {
            const gal_ball *unity = n->s->unity[gal_prime_place(n->s->action, index)];
            gal_ball_mul(&old->value, value, unity + (index - *turns) % index, new.point);
            old->point = new.point;
        }
        return i + 1;
    }
    gal_solver_lacks(n->s, GAL_RADICAL_BITS - gal_ball_accuracy(value));
    gal_ball_set(&new.value, value);
    list->radical = GAL_RESIZE(gal_radical, list->radical, list->count + 1);
    list->radical[list->count] = new;
    return ++list->count;
}

/* The sum itself if it is one name, and else a name for it. */
static gal_sum abbreviate(gal_sum *sum, const gal_ball *value, namer *n)
{
    const gal_product *a = sum->product;
    if (sum->count == 1 && a->count == 1 && a->power->base[0] == 'r')
        return *sum;
    int turns = 0;
    return gal_sum_name(name_root(&turns, sum, 1, value, n), false);
}

/* Multiplies by exp(2 pi i k / p), which gets a name unless p is 2 or 3. */
static void turn(gal_sum *sum, int k, int p, namer *n)
{
    k = (k % p + p) % p;
    if (k == 0)
        return;
    int i = gal_prime_place(n->s->action, p), turns = 0;
    if (p > 3 && n->unity[i] == 0)
    {
        gal_sum root = write_out(n->s->unity_formula[i], 0, n);
        n->unity[i] = name_root(&turns, &root, 1, n->s->unity[i] + 1, n);
    }
    gal_sum factor =
        p > 3 ? gal_sum_name(n->unity[i], false) : write_out(n->s->unity_formula[i], k - 1, n);
    if (p == 3 && factor.count == 2) /* it is (-1 + r)/2 or (-1 - r)/2, with r^2 = -3 */
        gal_sum_multiply_quadratic(sum, &factor, -3);
    else
        gal_sum_multiply(sum, &factor, p > 3 ? k : 1);
}

/* Names a number of the fibre of t: the principal square root, a positive odd root if there is a
   real one, and else that of t itself. */
static void name_fibre(gal_quantity *q, int t, namer *n)
{
    int p = q->index, x = t / p, branch = t % p, turns = 0;
    const gal_ball *fibre = q->family.value + x * p;
    for (int c = 0; c < p && p > 1; c++)
    {
        double angle = gal_ball_turn(fibre + c);
        if (p == 2 ? angle > -0.25 && angle <= 0.25 : angle == 0 || angle == 0.5)
            branch = c;
    }
    bool negated = p > 2 && gal_ball_turn(fibre + branch) == 0.5;
    const fmpq sign = {negated ? -1 : 1, 1};
    gal_sum radicand = write_out(q->definition, x, n);
    gal_sum_scale(&radicand, &sign);
    gal_ball value = {0};
    gal_ball_scale(&value, fibre + branch, q->scale);
    gal_ball_scale(&value, &value, &sign);
    q->name[x] = name_root(&turns, &radicand, p, &value, n);
    q->branch[x] = (branch + p - turns) % p;
    q->negated[x] = negated;
    q->is_used = true;
    gal_ball_clear(&value);
}

static void multiply(gal_sum *sum, gal_quantity *q, int t, int exponent, namer *n);

/* Multiplies by a power of the number at t, as the relation with the power k gives it. */
static void multiply_by_relation(gal_sum *sum, gal_quantity *q, int t, int k, int exponent,
                                 namer *n)
{
    gal_radical_relation *relation = q->relation + k - 1;
    gal_sum product = write_out(relation->product, relation->source[t] / q->index, n);
    gal_sum_multiply(sum, &product, exponent);
    multiply(sum, q, relation->source[t], -k * exponent, n);
    relation->is_used = true;
}

/* Whether a relation leads from t to a fibre that has a name, in so many steps at most. */
static bool leads_to_name(const gal_quantity *q, int t, int k, int steps)
{
    const gal_pt *source = q->relation[k - 1].source;
    for (int i = 0; source && i < steps; i++)
        if (q->name[(t = source[t]) / q->index] > 0)
            return true;
    return false;
}

/* Names the number at t as an abbreviation, so that one branch fixes those of a whole step. */
static void name_by_relation(gal_quantity *q, int t, int k, namer *n)
{
    gal_sum quotient = gal_sum_rational(&(fmpq){1, 1});
    multiply_by_relation(&quotient, q, t, k, 1, n);
    gal_ball value = {0};
    gal_ball_scale(&value, q->family.value + t, q->scale);
    int turns = 0;
    q->name[t / q->index] = name_root(&turns, &quotient, 1, &value, n);
    q->branch[t / q->index] = t % q->index;
    gal_ball_clear(&value);
}

/* Multiplies by a power of the number at t. */
static void multiply(gal_sum *sum, gal_quantity *q, int t, int exponent, namer *n)
{
    int p = q->index, x = t / p;
    bool paired = q->name[x] == 0 && leads_to_name(q, t, 1, 1);
    if (paired && (p < GAL_LEAST_CHAINED_INDEX || q->relation->product->terms == 0))
    {
        multiply_by_relation(sum, q, t, 1, exponent, n);
        return;
    }
    if (paired || (q->name[x] == 0 && leads_to_name(q, t, 2, p)))
        name_by_relation(q, t, paired ? 1 : 2, n);
    else if (q->name[x] == 0)
        name_fibre(q, t, n);
    gal_sum name = gal_sum_name(q->name[x], q->negated[x]);
    turn(sum, exponent * (t % p - q->branch[x]), p, n);
    gal_sum_multiply(sum, &name, exponent);
}

static gal_sum write_out(const gal_formula *formula, int point, namer *n)
{
    if (formula->terms == 0 || gal_stopped(n->s->ctx))
        return gal_sum_rational(formula->content);
    gal_sum sum = {0};
    for (const gal_term *t = formula->term; t < formula->term + formula->terms; t++)
        for (int i = point * t->fan; i < (point + 1) * t->fan; i++)
        {
            gal_sum term = write_out(t->coefficient, t->inner[i], n);
            if (t->quantity)
                multiply(&term, t->quantity, t->at[i], t->exponent, n);
            gal_sum_add(&sum, &term);
        }
    gal_sum_scale(&sum, formula->content);
    return sum;
}

/* ---- The roots ---- */

/* Real roots come first; then larger real parts, and then larger imaginary parts. */
static bool precedes(const gal_ball *a, const gal_ball *b)
{
    bool real[2] = {fmpz_cmpabs(&a->im, &a->radius) <= 0, fmpz_cmpabs(&b->im, &b->radius) <= 0};
    if (real[0] != real[1])
        return real[0];
    gal_ball first = {a->re, 0, a->radius}, second = {b->re, 0, b->radius};
    return gal_balls_overlap(&first, &second) ? fmpz_cmp(&a->im, &b->im) > 0
                                              : fmpz_cmp(&a->re, &b->re) > 0;
}

static gal_sum write_root(int point, namer *n)
{
    const gal_normal *normal = n->s->action->normal;
    gal_sum root = write_out(n->s->root_formula, point, n);
    gal_sum shift = gal_sum_rational(&(fmpq){*normal->shift, 1});
    gal_sum_scale(&root, &(fmpq){*normal->stretch, 1});
    gal_sum_add(&root, &shift);
    gal_sum_scale(&root, &(fmpq){1, *normal->scale});
    return root;
}

/* The roots of the cyclotomic polynomial of this order, of which the first is exp(2 pi i / order).
 */
static void write_powers(gal_text *text, const int *point, int order, namer *n)
{
    const gal_solver *s = n->s;
    gal_ball value = {0};
    for (int i = 0; i < s->roots.set.n; i++)
    {
        gal_ball_of_input(&value, s->roots.value + point[0], s->action->normal, s->point);
        gal_sum first = write_root(point[0], n), base = abbreviate(&first, &value, n);
        gal_ball_of_input(&value, s->roots.value + point[i], s->action->normal, s->point);
        gal_sum power = gal_sum_rational(&(fmpq){1, 1});
        gal_sum_multiply(&power, &base,
                         (int)(lround(gal_ball_turn(&value) * order) + order) % order);
        gal_sum_write(text + i, &power);
        gal_sum_clear(&power);
    }
    gal_ball_clear(&value);
}

void gal_name_roots(gal_radicals *list, int *point, gal_solver *s)
{
    int degree = s->roots.set.n;
    namer n = {list, s, GAL_OWNED(s, int, s->action->primes)};
    for (int b = 0; b < degree; b++)
    {
        int i = b;
        for (; i > 0 && precedes(s->roots.value + b, s->roots.value + point[i - 1]); i--)
            point[i] = point[i - 1];
        point[i] = b;
    }
    list->root = GAL_RESIZE(gal_text, list->root, list->roots + degree);
    gal_text *text = memset(list->root + list->roots, 0, (size_t)degree * sizeof *text);
    list->roots += degree;
    int order = (int)fmpz_poly_is_cyclotomic(s->action->normal->original);
    if (order > 0 && degree >= LEAST_POWERED_DEGREE)
        write_powers(text, point, order, &n);
    else
        for (int i = 0; i < degree; i++)
        {
            gal_sum root = write_root(point[i], &n);
            gal_sum_write(text + i, &root);
            gal_sum_clear(&root);
        }
}
