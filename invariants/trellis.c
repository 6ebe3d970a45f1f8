/* trellis.c: an orbit of words that is too long to list, as a few orbits of a normal subgroup N.

   Take the monomial of a section on the blocks of a word. The sum of its images under N is made
   point by point, down a stabiliser chain of N. The sum over the remaining points depends only on
   how a coset of the stabiliser acts on their orbits, and is shared. Where N is
   nearly a direct product, as in a cyclic wreath product with one relation between all its blocks,
   there are few such actions: they are the states of the minimal trellis of a group code. */
#include "invariants/words.h"

/* Each orbit of N is compared with all earlier ones. */
#define MOST_ORBITS 128

/* Here the points are numbered anew: the section's come first. The points that matter from a place
   in it on are the orbits of the remaining ones, under the stabiliser of the earlier ones. */
typedef struct
{
    gal_group chain;     /* of N, on the points that matter at all */
    const gal_pt *point; /* the old numbers */
    int length;          /* of the section */
    const int *end;      /* by place: the points from there up to this one matter */
    gal_program program;
    gal_rowset states; /* the least images of the points that matter */
    int *node;         /* by state */
    int64_t budget;    /* in products; negative when it is spent */
    gal_ctx *ctx;
} builder;

/* Moves g to the least images of those points, under the stabiliser, and writes them. */
static void least_images(gal_pt *images, gal_perm *g, int place, const builder *b)
{
    int n = b->chain.n;
    gal_perm product[n + 1];
    memset(product, 0, sizeof product);
    memset(images, 0xff, (size_t)n * sizeof *images);
    for (int x = place; x < b->end[place]; x++)
    {
        const gal_level *level = b->chain.at[x];
        int least = 0;
        for (int k = 1; level && k < level->length; k++)
            least = g[level->orbit[k]] < g[level->orbit[least]] ? k : least;
        if (least > 0)
        {
            gal_perm_mul(product, gal_perms_at(&level->forward, least), g, n);
            gal_perm_set(g, product, n);
        }
        images[x] = g[x];
    }
}

/* The sum of the monomials of the section's rest, under the stabiliser and then g. Destroys g. */
static int suffix_sum(builder *b, int place, gal_perm *g)
{
    if (place == b->length || b->budget < 0)
        return GAL_NO_NODE;
    gal_pt next[b->chain.n + 1];
    least_images(next, g, place, b);
    int known = b->states.rows.count;
    int state = gal_rowset_add(&b->states, next);
    if (state < known)
        return b->node[state];
    b->node = GAL_RESIZE(int, b->node, b->states.rows.capacity);
    const gal_level *level = b->chain.at[place];
    int branches = level ? level->length : 1;
    b->budget = state % 256 == 255 && gal_stopped(b->ctx) ? -1 : b->budget - branches;
    int sum = GAL_NO_NODE;
    for (int k = 0; k < branches; k++)
    {
        if (level)
            gal_perm_mul(next, gal_perms_at(&level->forward, k), g, b->chain.n);
        else
            gal_perm_set(next, g, b->chain.n);
        int variable = gal_program_variable(&b->program, b->point[next[place]]);
        int term =
            gal_program_node(&b->program, GAL_OP_MUL, variable, suffix_sum(b, place + 1, next));
        sum = gal_program_node(&b->program, GAL_OP_ADD, sum, term);
    }
    return b->node[state] = sum;
}

/* The orbits of the elements that fix the points before a position. */
static void stabiliser_orbits(gal_partition *orbit, const gal_group *group, int position)
{
    gal_perms gens = gal_perms_empty(group->n);
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= position)
            gal_perms_push(&gens, gal_perms_at(&group->gens, i));
    gal_orbits(orbit, &gens);
    gal_perms_clear(&gens);
}

/* Sorts the points after the section so that those which matter longest come first. */
static void sort_points(gal_pt *sequence, int *end, int length, const gal_group *normal)
{
    int n = normal->n;
    gal_group chain;
    gal_group_rebase(&chain, normal, sequence);
    gal_partition orbit[n + 1];
    bool matters[n + 1];
    for (int place = length - 1, next = length; place >= 0; place--)
    {
        stabiliser_orbits(orbit, &chain, place);
        memset(matters, 0, sizeof matters);
        for (int i = place; i < length; i++)
            matters[orbit[sequence[i]]] = true;
        for (int i = next; i < n; i++)
            if (matters[orbit[sequence[i]]])
            {
                gal_pt x = sequence[i];
                sequence[i] = sequence[next];
                sequence[next++] = x;
            }
        end[place] = next;
    }
    gal_group_clear(&chain);
}

/* N fixes the points before a position. Returns false, with nothing to clear, if the sum takes more
   than so many products. */
static bool sum_init(gal_circuit *sum, const gal_multisets *section, const gal_group *group,
                     int position, int64_t budget, gal_ctx *ctx)
{
    int n = group->n;
    gal_pt sequence[n + 1];
    memset(sequence, 0, sizeof sequence);
    bool taken[n + 1];
    memset(taken, 0, sizeof taken);
    for (int i = 0; i < section->n; i++)
        taken[sequence[i] = section->data[i]] = true;
    for (int x = 0, next = section->n; x < n; x++)
        if (!taken[x])
            sequence[next++] = (gal_pt)x;
    int *end = GAL_NEW(int, section->n);
    builder b = {.point = sequence, .length = section->n, .end = end, .budget = budget, .ctx = ctx};
    gal_group normal;
    gal_group sorted;
    gal_group_tail(&normal, group, position);
    sort_points(sequence, end, section->n, &normal);
    gal_group_rebase(&sorted, &normal, sequence);
    gal_group_prefix(&b.chain, &sorted, end[0]);
    b.states = gal_rowset_empty(end[0]);
    gal_perm g[n + 1];
    memset(g, 0, sizeof g);
    gal_perm_identity(g, n);
    int node = suffix_sum(&b, 0, g);
    if (b.budget >= 0)
        gal_circuit_init(sum, &b.program, &node, 1);
    flint_free(b.node);
    flint_free(end);
    gal_rowset_clear(&b.states);
    gal_program_clear(&b.program);
    gal_group_clear(&b.chain);
    gal_group_clear(&sorted);
    gal_group_clear(&normal);
    return b.budget >= 0;
}

/* The origins of the blocks that have labels. Those in one orbit of a kernel stand together, as the
   trellis is then narrow. */
static void section_init(gal_multisets *section, const gal_vector *vector, const gal_group *group,
                         const gal_step *const *steps, int index)
{
    const gal_step *step = steps[index];
    gal_pt point[step->blocks];
    int count = 0;
    for (int i = 0; i < step->blocks * step->e; i++)
    {
        gal_pt origin = (gal_pt)(step->from + i / step->e * step->size);
        if (vector[i] != 0 && (count == 0 || point[count - 1] != origin))
            point[count++] = origin;
    }
    gal_partition orbit[group->n + 1];
    while (--index > 0)
    {
        stabiliser_orbits(orbit, group, steps[index]->from);
        for (int i = 1; i < count; i++)
        {
            gal_pt moved = point[i];
            int place = i;
            for (; place > 0 && orbit[point[place - 1]] > orbit[moved]; place--)
                point[place] = point[place - 1];
            point[place] = moved;
        }
    }
    *section = gal_multisets_empty(count);
    gal_multisets_push(section, point);
}

/* ---- The orbits of N ---- */

static void logic_apply(gal_op op, void *out, const void *a, const void *b, void *unused)
{
    (void)unused;
    bool x = *(const bool *)a;
    bool y = *(const bool *)b;
    *(bool *)out = op == GAL_OP_MUL ? x && y : x || y;
}

/* Exact: a sum of monomials of one degree is true at a set of that size just if it has its
   monomial. */
int gal_trellis_place(const gal_word_orbit *orbit, int shifts, const gal_perm *g)
{
    const gal_trellis *trellis = &orbit->trellis;
    bool member[orbit->transversal.n + 1];
    memset(member, 0, sizeof member);
    for (int i = 0; i < trellis->section.n; i++)
    {
        gal_pt x = trellis->section.data[i];
        for (int j = 0; j < shifts; j++)
            x = trellis->shift.data[x];
        member[g[x]] = true;
    }
    gal_algebra logic = {.bytes = sizeof(bool), .apply = logic_apply};
    for (int i = 0; i < orbit->transversal.count; i++)
    {
        bool found = false;
        gal_circuit_run(&found, &trellis->sum, member, gal_perms_at(&orbit->transversal, i),
                        &logic);
        if (found)
            return i;
    }
    return -1;
}

/* Returns false if there are more than limit, or if the context stops the work. */
static bool walk(gal_word_orbit *orbit, const gal_perms *gens, int64_t limit, gal_ctx *ctx)
{
    gal_perms *paths = &orbit->transversal;
    gal_perm path[gens->n + 1];
    paths->count = 0;
    gal_perm_identity(gal_perms_push(paths, NULL), gens->n);
    for (int next = 0; next < paths->count; next++)
        for (int i = 0; i < gens->count; i++)
        {
            gal_perm_mul(path, gal_perms_at(paths, next), gal_perms_at(gens, i), gens->n);
            if (gal_trellis_place(orbit, 0, path) >= 0)
                continue;
            if (paths->count >= limit || gal_stopped(ctx))
                return false;
            gal_perms_push(paths, path);
        }
    return true;
}

/* The orbit lacks a word of the line, or has them all in different orbits of N. Returns false if
   neither holds. */
static bool find_twist(gal_word_orbit *orbit, int p)
{
    gal_perm identity[orbit->transversal.n + 1];
    gal_perm_identity(identity, orbit->transversal.n);
    bool seen[MOST_ORBITS] = {0};
    bool distinct = true;
    orbit->twisted = true;
    for (int c = 0; c < p && orbit->twisted; c++)
    {
        int place = gal_trellis_place(orbit, c, identity);
        orbit->twisted = place >= 0;
        distinct = distinct && (place < 0 || !seen[place]);
        seen[FLINT_MAX(place, 0)] = true;
    }
    return distinct || !orbit->twisted;
}

static void shift_init(gal_perms *shift, const gal_vector *v, const gal_step *step)
{
    *shift = gal_perms_empty(step->to);
    gal_perm *g = gal_perms_push(shift, NULL);
    gal_perm_identity(g, step->from);
    for (int origin = step->from; origin < step->to; origin += step->size, v += step->e)
        for (int a = 0; a < step->size; a++)
        {
            g[origin + a] = (gal_pt)origin;
            for (int j = 0, unit = 1; j < step->e; j++, unit *= step->p)
                g[origin + a] += (a / unit + v[j]) % step->p * unit;
        }
}

/* N grows step by step, until the group has few of its orbits or the trellis is too wide. */
bool gal_trellis_orbit_init(gal_word_orbit *orbit, const gal_word_problem *problem,
                            const gal_vector *vector, const gal_perms *gens, int64_t budget)
{
    const gal_step *step = problem->steps[problem->index];
    *orbit = (gal_word_orbit){.transversal = gal_perms_empty(problem->group->n)};
    gal_trellis *trellis = &orbit->trellis;
    section_init(&trellis->section, vector, problem->group, problem->steps, problem->index);
    const gal_vector *shift = problem->outside->data;
    while (gal_vector_dot(vector, shift, problem->outside->n, step->p) == 0)
        shift += problem->outside->n;
    shift_init(&trellis->shift, shift, step);
    orbit->weight = trellis->section.n;
    for (int i = problem->index - 1;
         i >= 0 && sum_init(&trellis->sum, &trellis->section, problem->group,
                            problem->steps[i]->from, budget, problem->ctx);
         i--)
    {
        int64_t limit = FLINT_MIN(budget / (trellis->sum.products + 1), MOST_ORBITS);
        if (walk(orbit, gens, limit, problem->ctx) && find_twist(orbit, step->p))
            return true;
        gal_circuit_clear(&trellis->sum);
        trellis->sum = (gal_circuit){0};
    }
    gal_word_orbit_clear(orbit);
    *orbit = (gal_word_orbit){0};
    return false;
}
