/* schreier-sims.c: stabiliser chains, by the methods of Schreier and Sims. */
#include <math.h>

#include "groups/perm/perm.h"

/* After this many random elements that add nothing, and two more for each generator, a chain is
 * completed deterministically. */
#define PATIENCE 40

void gal_group_init(gal_group *group, int n, const gal_pt *sequence)
{
    *group = (gal_group){.n = n, .gens = gal_perms_empty(n)};
    group->at = GAL_NEW(gal_level *, 2 * n + (n + 3) / 4 * (8 / sizeof(gal_level *)));
    group->level = group->at + n;
    group->sequence = (gal_pt *)(group->level + n);
    if (sequence)
        gal_perm_set(group->sequence, sequence, n);
    else
        gal_perm_identity(group->sequence, n);
}

void gal_group_clear(gal_group *group)
{
    for (int i = 0; i < group->levels; i++)
    {
        gal_perms_clear(&group->level[i]->forward);
        gal_perms_clear(&group->level[i]->inverse);
        flint_free(group->level[i]);
    }
    gal_perms_clear(&group->gens);
    flint_free(group->depth);
    flint_free(group->origin);
    flint_free(group->at);
}

static void add_level(gal_group *group, int position)
{
    int n = group->n;
    gal_level *level = flint_malloc(sizeof *level + (size_t)n * (sizeof(int) + 3 * sizeof(gal_pt)));
    *level = (gal_level){.position = position, .point = group->sequence[position], .length = 1};
    level->edge = (int *)(level + 1);
    level->orbit = (gal_pt *)(level->edge + n);
    level->index = level->orbit + n;
    level->parent = level->index + n;
    memset(level->index, 0xff, (size_t)n * sizeof(gal_pt));
    level->orbit[0] = level->point;
    level->index[level->point] = level->parent[0] = 0;
    level->edge[0] = -1;
    level->forward = level->inverse = gal_perms_empty(n);
    gal_perm_identity(gal_perms_push(&level->forward, NULL), n);
    gal_perms_push(&level->inverse, level->forward.data);

    int i = group->levels++;
    for (; i > 0 && group->level[i - 1]->position > position; i--)
        group->level[i] = group->level[i - 1];
    group->level[i] = group->at[position] = level;
}

/* Adds the image of orbit[from] under a strong generator to the orbit, if it is new. */
static inline void visit(gal_level *level, const gal_group *group, int from, int edge)
{
    const gal_pt *g = gal_perms_at(&group->gens, edge);
    gal_pt image = g[level->orbit[from]];
    if (level->index[image] != GAL_MAX_POINTS)
        return;
    int to = level->length++;
    level->orbit[to] = image;
    level->index[image] = (gal_pt)to;
    level->parent[to] = (gal_pt)from;
    level->edge[to] = edge;
    gal_pt *forward = gal_perms_push(&level->forward, NULL);
    gal_perm_mul(forward, gal_perms_at(&level->forward, from), g, group->n);
    gal_perm_inverse(gal_perms_push(&level->inverse, NULL), forward, group->n);
}

static void add_strong(gal_group *group, const gal_pt *element, int depth, int origin)
{
    int last = group->gens.count;
    int capacity = group->gens.capacity;
    gal_perms_push(&group->gens, element);
    if (capacity != group->gens.capacity)
    {
        group->depth = GAL_RESIZE(int, group->depth, group->gens.capacity);
        group->origin = GAL_RESIZE(int, group->origin, group->gens.capacity);
    }
    group->depth[last] = depth;
    group->origin[last] = origin;
    if (!group->at[depth])
        add_level(group, depth);
    for (int i = 0; i < group->levels && group->level[i]->position <= depth; i++)
    {
        gal_level *level = group->level[i];
        int old = level->length;
        for (int from = 0; from < old; from++)
            visit(level, group, from, last);
        for (int from = old; from < level->length; from++)
            for (int edge = 0; edge <= last; edge++)
                if (group->depth[edge] >= level->position)
                    visit(level, group, from, edge);
        if (level->length > old)
            group->log_order += log2((double)level->length / old);
    }
}

static int sift_from(gal_pt *element, const gal_group *group, int from, int to)
{
    for (int position = from; position < to; position++)
    {
        gal_pt point = group->sequence[position];
        gal_pt image = element[point];
        if (image == point)
            continue;
        const gal_level *level = group->at[position];
        if (!level || level->index[image] == GAL_MAX_POINTS)
            return position;
        gal_perm_mul(element, element, gal_perms_at(&level->inverse, level->index[image]),
                     group->n);
    }
    return to;
}

int gal_group_sift(gal_perm *element, const gal_group *group, int to)
{
    return sift_from(element, group, 0, to);
}

bool gal_group_contains(const gal_group *group, const gal_perm *element)
{
    gal_pt rest[group->n + 1];
    gal_perm_set(rest, element, group->n);
    return sift_from(rest, group, 0, group->n) == group->n;
}

/* Makes the part of element that the chain cannot express a strong generator, if there is one. */
static bool absorb(gal_group *group, const gal_pt *element, int origin)
{
    gal_pt rest[group->n + 1];
    gal_perm_set(rest, element, group->n);
    int depth = sift_from(rest, group, origin + 1, group->n);
    if (depth < group->n)
        add_strong(group, rest, depth, origin);
    return depth < group->n;
}

/* Sifts the unchecked Schreier generators of a level. Returns true when one adds to the chain. */
static bool check_level(gal_group *group, gal_level *level)
{
    int n = group->n;
    gal_pt schreier[n + 1];
    for (int edge = 0; edge < group->gens.count; edge++)
    {
        if (group->depth[edge] < level->position || group->origin[edge] >= level->position)
            continue;
        int from = edge < level->checked_gens ? level->checked_points : 0;
        for (; from < level->length; from++)
        {
            const gal_pt *g = gal_perms_at(&group->gens, edge);
            int to = level->index[g[level->orbit[from]]];
            if ((level->edge[to] == edge && level->parent[to] == from) || (from == 0 && to == 0))
                continue;
            const gal_pt *forward = gal_perms_at(&level->forward, from);
            const gal_pt *inverse = gal_perms_at(&level->inverse, to);
            for (int x = 0; x < n; x++)
                schreier[x] = inverse[g[forward[x]]];
            if (absorb(group, schreier, level->position))
                return true;
        }
        if (level->checked_points == level->length)
            level->checked_gens = FLINT_MAX(level->checked_gens, edge + 1);
    }
    level->checked_points = level->length;
    level->checked_gens = group->gens.count;
    return false;
}

/* Schreier's lemma: the chain is complete when all Schreier generators sift. A chain with all
   permutations needs no check. */
static void complete(gal_group *group)
{
    bool symmetric = group->levels == group->n - 1;
    for (int i = 0; i < group->levels && symmetric; i++)
        symmetric = group->level[i]->length == group->n - i;
    for (int i = group->levels - 1; i >= 0 && !symmetric; i--)
        if (check_level(group, group->level[i]))
            i = group->levels;
}

static void mark_complete(gal_group *group)
{
    for (int i = 0; i < group->levels; i++)
    {
        group->level[i]->checked_points = group->level[i]->length;
        group->level[i]->checked_gens = group->gens.count;
    }
}

bool gal_group_add(gal_group *group, const gal_perm *element)
{
    if (!absorb(group, element, -1))
        return false;
    complete(group);
    return true;
}

void gal_group_add_all(gal_group *group, const gal_perms *elements)
{
    for (int i = 0; i < elements->count; i++)
        absorb(group, gal_perms_at(elements, i), -1);
    complete(group);
}

/* An incomplete chain misses the order by a factor of at least 1 + 1/n, far above the rounding. */
static bool reached(const gal_group *group, double log_order)
{
    return group->log_order > log_order - 1e-6;
}

bool gal_group_reach(gal_group *group, const gal_perm *element, double log_order)
{
    absorb(group, element, -1);
    if (!reached(group, log_order))
        return false;
    mark_complete(group);
    return true;
}

/* Absorbs gens, then random products of them (product replacement, with an accumulator), until
   the order is reached. Returns false if that seems not to happen. */
static bool grow(gal_group *group, const gal_perms *gens, double log_order, int patience)
{
    int n = group->n;
    for (int i = 0; i < gens->count && !reached(group, log_order); i++)
        absorb(group, gal_perms_at(gens, i), -1);
    if (reached(group, log_order) || gens->count == 0)
        return reached(group, log_order);

    gal_perms pool = gal_perms_empty(n);
    while (pool.count < FLINT_MAX(gens->count, 5))
        gal_perms_push(&pool, gal_perms_at(gens, pool.count % gens->count));
    gal_pt product[n + 1];
    gal_perm_identity(product, n);
    uint64_t state = 1;
    for (int idle = 0; idle < patience && !reached(group, log_order);)
    {
        for (int round = 0; round < 3; round++)
        {
            int i = gal_random_below(&state, pool.count);
            int j = (i + 1 + gal_random_below(&state, pool.count - 1)) % pool.count;
            gal_perm_mul(gal_perms_at(&pool, i), gal_perms_at(&pool, i), gal_perms_at(&pool, j), n);
            gal_perm_mul(product, product, gal_perms_at(&pool, i), n);
        }
        idle = absorb(group, product, -1) ? 0 : idle + 1;
    }
    gal_perms_clear(&pool);
    return reached(group, log_order);
}

void gal_group_generate(gal_group *group, const gal_perms *gens, const gal_pt *sequence,
                        const fmpz_t order)
{
    gal_group_init(group, gens->n, sequence);
    if (order && grow(group, gens, fmpz_dlog(order) / log(2), PATIENCE + 2 * gens->count))
    {
        mark_complete(group);
        return;
    }
    gal_group_add_all(group, gens);
}

void gal_group_rebase(gal_group *group, const gal_group *source, const gal_pt *sequence)
{
    gal_group_init(group, source->n, sequence);
    if (!grow(group, &source->gens, source->log_order, PATIENCE + 2 * source->gens.count))
        complete(group);
    mark_complete(group);
}

void gal_group_tail(gal_group *group, const gal_group *source, int position)
{
    gal_group_init(group, source->n, source->sequence);
    for (int i = 0; i < source->gens.count; i++)
        if (source->depth[i] >= position)
            add_strong(group, gal_perms_at(&source->gens, i), source->depth[i], -1);
    mark_complete(group);
}

void gal_group_order_between(fmpz_t order, const gal_group *group, int from, int to)
{
    fmpz_one(order);
    for (int i = 0; i < group->levels; i++)
        if (group->level[i]->position >= from && group->level[i]->position < to)
            fmpz_mul_ui(order, order, (ulong)group->level[i]->length);
}

void gal_group_order(fmpz_t order, const gal_group *group)
{
    gal_group_order_between(order, group, 0, group->n);
}

void gal_group_lift(gal_perm *out, const gal_group *group, const gal_pt *images, int from, int to)
{
    int n = group->n;
    gal_pt inverse[n + 1];
    gal_perm_identity(inverse, n);
    for (int i = 0; i < group->levels; i++)
    {
        const gal_level *level = group->level[i];
        if (level->position < from || level->position >= to)
            continue;
        int index = level->index[inverse[images[level->point]]];
        if (index != 0 && index != GAL_MAX_POINTS)
            gal_perm_mul(inverse, inverse, gal_perms_at(&level->inverse, index), n);
    }
    gal_perm_inverse(out, inverse, n);
}

void gal_group_random(gal_perm *out, const gal_group *group, uint64_t *state)
{
    gal_perm_identity(out, group->n);
    for (int i = 0; i < group->levels; i++)
    {
        const gal_level *level = group->level[i];
        int choice = gal_random_below(state, level->length);
        if (choice > 0)
            gal_perm_mul(out, out, gal_perms_at(&level->inverse, choice), group->n);
    }
}

void gal_group_few_generators(gal_perms *gens, const gal_group *group)
{
    *gens = gal_perms_empty(group->n);
    if (group->gens.count <= 2)
    {
        gal_perms_append(gens, &group->gens);
        return;
    }
    gal_group span;
    gal_group_init(&span, group->n, group->sequence);
    gal_pt element[group->n + 1];
    uint64_t state = 1;
    while (!reached(&span, group->log_order))
    {
        gal_group_random(element, group, &state);
        if (gal_group_contains(&span, element))
            continue;
        gal_perms_push(gens, element);
        grow(&span, gens, group->log_order, gens->count == 1 ? 1 : 5);
    }
    gal_group_clear(&span);
}

bool gal_group_is_even(const gal_group *group)
{
    for (int i = 0; i < group->gens.count; i++)
        if (!gal_perm_is_even(gal_perms_at(&group->gens, i), group->n))
            return false;
    return true;
}

bool gal_group_is_giant(const gal_group *group)
{
    double log_order = 0;
    for (int i = 3; i <= group->n; i++)
        log_order += log2(i);
    return reached(group, log_order);
}

void gal_group_section(gal_group *image, const gal_group *group, int from, int count)
{
    gal_pt position[group->n + 1];
    gal_perm_inverse(position, group->sequence, group->n);
    gal_perms gens = gal_perms_empty(count);
    for (int i = 0; i < group->gens.count; i++)
    {
        if (group->depth[i] < from || group->depth[i] >= from + count)
            continue;
        gal_pt *row = gal_perms_push(&gens, NULL);
        for (int x = 0; x < count; x++)
            row[x] =
                (gal_pt)(position[gal_perms_at(&group->gens, i)[group->sequence[from + x]]] - from);
    }
    fmpz_t order;
    fmpz_init(order);
    gal_group_order_between(order, group, from, from + count);
    gal_group_generate(image, &gens, NULL, order);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

void gal_group_prefix(gal_group *image, const gal_group *group, int count)
{
    gal_group_section(image, group, 0, count);
}
