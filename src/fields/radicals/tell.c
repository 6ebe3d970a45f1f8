/* tell.c: the account of a solution: the chain of fields, and what each radical is for. */
#include "fields/radicals/solver.h"

/* A generator of the subfield of a step: the trace of x, or else the norm of t - x for the first t
   that serves. Only finitely many do not, as the blocks have distinct polynomials. */
static gal_conjugates generate_subfield(const gal_conjugates *x, const gal_pt *map,
                                        const gal_extension *step, gal_solver *s)
{
    int n = x->set.n, m = step->blocks.n;
    gal_partition block[n], classes[m];
    for (int b = 0; b < n; b++)
        block[b] = step->block[map[b]];
    gal_conjugates y = gal_conjugates_trace(s, x, &step->blocks, block);
    gal_ball factor = {0};
    for (fmpz t = 0; gal_conjugates_classes(classes, &y, s) < m && !gal_solver_stopped(s); t++)
    {
        for (int i = 0; i < m; i++)
            gal_ball_set_fmpz(y.value + i, &(fmpz){1}, s->point);
        for (int b = 0; b < n; b++)
        {
            gal_ball_set_fmpz(&factor, &t, s->point);
            gal_ball_sub(&factor, &factor, x->value + b);
            gal_ball_mul(y.value + block[b], y.value + block[b], &factor, s->point);
        }
    }
    gal_ball_clear(&factor);
    return y;
}

static void write_polynomial(gal_text *out, const fmpz_poly_t f)
{
    char *text = fmpz_poly_get_str_pretty(f, "x");
    gal_text_printf(out, ", defined by %s,", text);
    flint_free(text);
}

/* Appends the names that a quantity has, and returns their number. */
static int write_names(gal_text *out, const gal_quantity *q)
{
    int count = 0;
    for (int last = 0, least;; last = least)
    {
        least = INT_MAX;
        for (int x = 0; x < q->family.set.n / q->index; x++)
            least = q->name[x] > last ? FLINT_MIN(least, q->name[x]) : least;
        if (least == INT_MAX)
            return count;
        gal_text_printf(out, "%sr%d", count++ > 0 ? ", " : "", least);
    }
}

/* Tells the fields from Q up to that of x, whose polynomial is f unless that is NULL. Returns the
   length of that chain. */
static int tell_fields(gal_text *chain, const gal_conjugates *x, const fmpz_poly_struct *f,
                       gal_solver *s)
{
    int n = x->set.n;
    gal_pt map[n];
    const gal_extension *step = n > 1 ? gal_extension_of(map, x, s) : NULL;
    if (!step)
        return 0;
    gal_conjugates y = generate_subfield(x, map, step, s);
    int level = tell_fields(chain, &y, NULL, s) + 1;
    gal_conjugates_clear(&y);
    gal_text definition = {0}, below = {0};
    fmpz_poly_t g;
    fmpz_poly_init(g);
    gal_write(&definition, "");
    if (f || (s->missing == 0 && gal_balls_round_polynomial(g, x->value, n, s->point)))
        write_polynomial(&definition, f ? f : g);
    gal_text_printf(&below, level > 1 ? "K%d" : "Q", level - 1);
    gal_explain(s->ctx,
                "K%d%s has degree %d over %s, with a primitive group of order %ld: Lagrange "
                "resolvents of index %d solve it.",
                level, definition.data, step->size, below.data, step->order, step->p);
    gal_text_printf(chain, " < K%d", level);
    fmpz_poly_clear(g);
    gal_text_clear(&definition);
    gal_text_clear(&below);
    return level;
}

void gal_tell_chain(gal_solver *s, int first_root)
{
    gal_text chain = {0}, names = {0};
    gal_write(&chain, "Q");
    tell_fields(&chain, &s->roots, s->action->normal->original, s);
    gal_explain(s->ctx, "So the chain of fields is %s = Q(x%d); x%d to x%d are conjugate.",
                chain.data, first_root, first_root, first_root + s->roots.set.n - 1);
    for (const gal_quantity *q = s->quantities; q; q = q->next)
    {
        names.length = 0;
        if (q->cause && write_names(&names, q) > 0)
            gal_explain(s->ctx,
                        "The resolvents of index %d for a step from degree %d to degree %d give "
                        "%s, with radicands of degree at most %d.",
                        q->index, q->cause->blocks.n, q->cause->set.n, names.data,
                        q->family.set.n / q->index);
    }
    gal_explain(s->ctx,
                "Each formula is proved: its error, times a denominator, is an algebraic integer "
                "whose conjugates are all below 1.");
    gal_detail(s->ctx, "radicals: proved with %ld bits", s->point);
    gal_text_clear(&chain);
    gal_text_clear(&names);
}
