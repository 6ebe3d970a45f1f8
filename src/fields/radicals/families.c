/* families.c: the state of one attempt, transitive actions, and numbers with their conjugates. */
#include "fields/radicals/solver.h"

/* Values are compared only if their discs are smaller than 2 to minus this. */
#define COMPARED_BITS 40

/* ---- The solver ---- */

void gal_solver_init(gal_solver *s, const gal_action *action, gal_strategy strategy, gal_ctx *ctx)
{
    *s = (gal_solver){.action = action,
                      .strategy = strategy,
                      .point = action->discs.point,
                      .roots = {action->roots, action->discs.root, true},
                      .ctx = ctx};
    s->unity = GAL_OWNED(s, gal_ball *, action->primes);
    s->unity_formula = GAL_OWNED(s, gal_formula *, action->primes);
    for (int i = 0; i < action->primes; i++)
        s->unity[i] = gal_roots_of_unity(action->prime[i], s->point);
}

void gal_solver_clear(gal_solver *s)
{
    for (gal_quantity *q = s->quantities; q; q = q->next)
    {
        gal_balls_free(q->inverse, q->family.set.n);
        gal_conjugates_clear(&q->family);
        fmpq_clear(q->scale);
    }
    for (gal_formula *formula = s->formulas; formula; formula = formula->next)
        fmpq_clear(formula->content);
    for (int i = 0; s->unity && i < s->action->primes; i++)
        gal_balls_free(s->unity[i], s->action->prime[i]);
    for (int i = 0; i < s->owned; i++)
        flint_free(s->memory[i]);
    flint_free(s->memory);
    *s = (gal_solver){0};
}

bool gal_solver_stopped(gal_solver *s)
{
    return s->missing > 0 || gal_stopped(s->ctx);
}

void gal_solver_lacks(gal_solver *s, slong bits)
{
    s->missing = FLINT_MAX(s->missing, bits);
}

void *gal_solver_memory(gal_solver *s, size_t bytes)
{
    if (s->owned % 256 == 0)
        s->memory = GAL_RESIZE(void *, s->memory, s->owned + 256);
    return s->memory[s->owned++] = GAL_NEW(char, bytes);
}

/* ---- Actions ---- */

gal_perms gal_solver_set(gal_solver *s, int points)
{
    int count = s->action->roots.count;
    return (gal_perms){.storage = {points, count, count, GAL_OWNED(s, gal_pt, points * count)}};
}

gal_perms gal_set_quotient(gal_solver *s, const gal_perms *set, const gal_partition *partition)
{
    gal_perms quotient = gal_solver_set(s, gal_partition_classes(partition, set->n));
    for (int g = 0; g < set->count; g++)
        for (int b = 0; b < set->n; b++)
            gal_perms_at(&quotient, g)[partition[b]] = partition[gal_perms_at(set, g)[b]];
    return quotient;
}

bool gal_set_map(gal_pt *map, const gal_perms *from, const gal_perms *to, int image)
{
    gal_pt reached[from->n];
    memset(map, 0xff, sizeof reached);
    map[reached[0] = 0] = (gal_pt)image;
    for (int next = 0, count = 1; next < count; next++)
        for (int g = 0; g < from->count; g++)
        {
            gal_pt b = gal_perms_at(from, g)[reached[next]];
            gal_pt c = gal_perms_at(to, g)[map[reached[next]]];
            if (map[b] == GAL_MAX_POINTS)
                map[reached[count++] = b] = c;
            else if (map[b] != c)
                return false;
        }
    return true;
}

/* ---- Families ---- */

gal_conjugates gal_conjugates_new(gal_solver *s, const gal_perms *set, bool integral)
{
    s->work += set->n;
    return (gal_conjugates){*set, GAL_NEW(gal_ball, set->n), integral};
}

void gal_conjugates_clear(gal_conjugates *x)
{
    gal_balls_free(x->value, x->set.n);
    x->value = NULL;
}

gal_conjugates gal_unity_conjugates(gal_solver *s, int place)
{
    int p = s->action->prime[place];
    gal_perms set = gal_solver_set(s, p - 1);
    gal_conjugates x = gal_conjugates_new(s, &set, true);
    for (int k = 1; k < p; k++)
    {
        gal_ball_set(x.value + k - 1, s->unity[place] + k);
        for (int g = 0; g < set.count; g++)
            gal_perms_at(&set, g)[k - 1] =
                (gal_pt)(k * gal_row_list_at(&s->action->power, g)[place] % p - 1);
    }
    return x;
}

static bool is_constant_on_classes(const gal_conjugates *x, const gal_partition *partition)
{
    int first[x->set.n];
    for (int b = x->set.n - 1; b >= 0; b--)
        first[partition[b]] = b;
    for (int b = 0; b < x->set.n; b++)
        if (!gal_balls_overlap(x->value + b, x->value + first[partition[b]]))
            return false;
    return true;
}

/* The conjugates of a difference within a class are such differences too. An algebraic integer
   whose conjugates are all below 1 is 0. */
int gal_conjugates_classes(gal_partition *partition, const gal_conjugates *x, gal_solver *s)
{
    int n = x->set.n, classes = n;
    gal_partition coarser[n];
    slong excess = 0;
    for (int b = 0; b < n; b++)
        excess =
            FLINT_MAX(excess, (slong)fmpz_bits(&x->value[b].radius) + COMPARED_BITS - s->point);
    if (x->integral)
        gal_solver_lacks(s, excess);
    if (excess > 0)
        return 0;
    gal_perm_identity(partition, n);
    for (int b = 1; b < n; b++)
        if (partition[b] != partition[0] && gal_balls_overlap(x->value, x->value + b))
        {
            int count = gal_block_closure(coarser, &x->set, partition, 0, b);
            if (!is_constant_on_classes(x, coarser))
                continue;
            memcpy(partition, coarser, sizeof coarser);
            classes = count;
        }
    return classes;
}

gal_conjugates gal_conjugates_trace(gal_solver *s, const gal_conjugates *x,
                                    const gal_perms *quotient, const gal_partition *partition)
{
    gal_conjugates trace = gal_conjugates_new(s, quotient, x->integral);
    for (int b = 0; b < x->set.n; b++)
        gal_ball_add(trace.value + partition[b], trace.value + partition[b], x->value + b);
    return trace;
}
