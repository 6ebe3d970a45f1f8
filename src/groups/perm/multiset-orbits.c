/* multiset-orbits.c: orbits on multisets, and orbits that tell a subgroup from a larger group. */
#include <limits.h>
#include <stdlib.h>

#include "groups/perm/perm.h"

/* The shapes that are tried have up to this many points of multiplicity 1, 2 and 3. */
#define MOST_SINGLES 8
#define MOST_DOUBLES 3
#define MOST_TRIPLES 1
#define SHAPES ((MOST_SINGLES + 1) * (MOST_DOUBLES + 1) * (MOST_TRIPLES + 1))

/* Longer tuples are sorted by counting. */
#define SHORT_TUPLE 24

/* Orbits are listed on trial until their limit times the degree reaches this. */
#define CHEAP_LISTING 200000

static void long_tuple_image(gal_pt *out, const gal_pt *tuple, const gal_pt *g, int length)
{
    int last = 0;
    for (int i = 0; i < length; i++)
    {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): callers set all points. */
        out[i] = g ? g[tuple[i]] : tuple[i];
        last = FLINT_MAX(last, out[i]);
    }
    gal_pt count[last + 1];
    memset(count, 0, sizeof count);
    for (int i = 0; i < length; i++)
        count[out[i]]++;
    for (int x = 0; x <= last; x++)
        for (int copy = 0; copy < count[x]; copy++)
            *out++ = (gal_pt)x;
}

void gal_tuple_image(gal_multiset *out, const gal_multiset *tuple, const gal_perm *g, int length)
{
    if (length > SHORT_TUPLE)
    {
        long_tuple_image(out, tuple, g, length);
        return;
    }
    for (int i = 0; i < length; i++)
    {
        /* NOLINTNEXTLINE(clang-analyzer-core.*): callers set all points. */
        gal_pt point = g ? g[tuple[i]] : tuple[i];
        int place = i;
        for (; place > 0 && out[place - 1] > point; place--)
            out[place] = out[place - 1];
        out[place] = point;
    }
}

bool gal_tuple_orbit(gal_unique_multisets *orbit, const gal_perms *gens, const gal_multiset *tuple,
                     int limit)
{
    int length = orbit->rows.n;
    int first = orbit->rows.count;
    gal_pt image[length + 1];
    gal_tuple_image(image, tuple, NULL, length);
    gal_unique_multisets_add(orbit, image);
    for (int next = first; next < orbit->rows.count; next++)
        for (int i = 0; i < gens->count; i++)
        {
            gal_tuple_image(image, gal_multisets_at(&orbit->rows, next), gal_perms_at(gens, i),
                            length);
            if (gal_unique_multisets_add(orbit, image) - first >= limit)
                return false;
        }
    return true;
}

bool gal_moves_tuples(const gal_perms *movers, const gal_unique_multisets *orbit)
{
    gal_pt image[orbit->rows.n + 1];
    for (int j = 0; j < orbit->rows.count; j++)
        for (int i = 0; i < movers->count; i++)
        {
            gal_tuple_image(image, gal_multisets_at(&orbit->rows, j), gal_perms_at(movers, i),
                            orbit->rows.n);
            if (gal_unique_multisets_find(orbit, image) < 0)
                return true;
        }
    return false;
}

/* Replaces best by the orbit of tuple if that separates and is shorter. Returns the length of the
   orbit, or 0 if it was too long to list. */
static int offer(gal_unique_multisets *best, const gal_perms *gens, const gal_perms *movers,
                 const gal_pt *tuple, int length, int limit)
{
    if (best->rows.count > 0)
        limit = FLINT_MIN(limit, best->rows.count - 1);
    gal_unique_multisets orbit = gal_unique_multisets_empty(length);
    int count = length > 0 && gal_tuple_orbit(&orbit, gens, tuple, limit) ? orbit.rows.count : 0;
    if (count > 0 && gal_moves_tuples(movers, &orbit))
    {
        gal_unique_multisets_clear(best);
        *best = orbit;
    }
    else
        gal_unique_multisets_clear(&orbit);
    return count;
}

typedef struct
{
    int points[3]; /* by multiplicity */
    int length;
    double count;
} shape;

static int compare_shapes(const void *a, const void *b)
{
    const shape *x = a;
    const shape *y = b;
    if (x->count != y->count)
        return x->count < y->count ? -1 : 1;
    return x->length != y->length ? x->length - y->length : y->points[0] - x->points[0];
}

/* The shapes on n points with more than `trivial` distinct ones, rarest first, without those that
   only permute the multiplicities. */
static int list_shapes(shape *shapes, int n, int trivial)
{
    int count = 0;
    for (int code = 0; code < SHAPES; code++)
    {
        int singles = code % (MOST_SINGLES + 1);
        int doubles = code / (MOST_SINGLES + 1) % (MOST_DOUBLES + 1);
        int triples = code / (MOST_SINGLES + 1) / (MOST_DOUBLES + 1);
        if (singles + doubles + triples <= trivial || doubles > singles || triples > doubles ||
            singles + doubles + triples >= n || (doubles == 0 && 2 * singles > n))
            continue;
        shape next = {{singles, doubles, triples}, singles + 2 * doubles + 3 * triples, 1};
        for (int kind = 0, left = n; kind < 3; kind++)
            for (int i = 1; i <= next.points[kind]; i++)
                next.count = next.count * left-- / i;
        shapes[count++] = next;
    }
    qsort(shapes, (size_t)count, sizeof *shapes, compare_shapes);
    return count;
}

/* The group is transitive on the tuples of this many distinct points. */
static int transitivity(const gal_group *group)
{
    int t = 0;
    while (t < group->levels && group->level[t]->length == group->n - t)
        t++;
    return t;
}

static void offer_shapes(gal_unique_multisets *best, const gal_group *group, const gal_perms *gens,
                         const gal_perms *movers, double most_count, int limit)
{
    int n = gens->n;
    shape shapes[SHAPES];
    gal_pt points[n + 1];
    gal_pt tuple[MOST_SINGLES + 2 * MOST_DOUBLES + 3 * MOST_TRIPLES];
    uint64_t state = (uint64_t)limit;
    int count = list_shapes(shapes, n, transitivity(group));
    for (int i = 0; i < count && shapes[i].count <= most_count && best->rows.count == 0; i++)
        for (int sample = 0; sample < 4 && (best->rows.count == 0 || best->rows.count > 200);
             sample++)
        {
            gal_perm_random(points, n, &state);
            int length = 0;
            for (int kind = 0, next = 0; kind < 3; kind++)
                for (int j = 0; j < shapes[i].points[kind]; j++, next++)
                    for (int copy = 0; copy <= kind; copy++)
                        tuple[length++] = points[next];
            if (offer(best, gens, movers, tuple, length, limit) == shapes[i].count)
                break;
        }
}

/* The fixed points and the cycles of an element have large stabilisers, hence short orbits. */
static void offer_cycles(gal_unique_multisets *best, const gal_group *group, const gal_perms *gens,
                         const gal_perms *movers, int limit)
{
    int n = group->n;
    gal_pt g[n + 1];
    gal_pt lengths[n + 1];
    gal_pt set[n + 1];
    uint64_t state = (uint64_t)limit;
    for (int sample = 0; sample < 40; sample++)
    {
        gal_group_random(g, group, &state);
        int cycles = gal_perm_cycle_type(lengths, g, n);
        gal_perm_power(g, g, lengths[gal_random_below(&state, cycles)], n);
        int start = gal_random_below(&state, n);
        int size = 0;
        for (int x = 0; x < n; x++)
            if (g[x] == x)
                set[size++] = (gal_pt)x;
        if (size < n)
            offer(best, gens, movers, set, size, limit);
        if (g[start] == start)
            continue;
        int fixed = size;
        for (int x = start; size == fixed || x != start; x = g[x])
            set[size++] = (gal_pt)x;
        offer(best, gens, movers, set + fixed, size - fixed, limit);
        if (size < n)
            offer(best, gens, movers, set, size, limit);
    }
}

bool gal_separating_shape(gal_unique_multisets *orbit, const gal_group *group,
                          const gal_perms *movers, double limit)
{
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    *orbit = gal_unique_multisets_empty(0);
    offer_shapes(orbit, group, &gens, movers, limit, INT_MAX);
    gal_perms_clear(&gens);
    return orbit->rows.count > 0;
}

bool gal_separating_sets(gal_unique_multisets *orbit, const gal_group *group,
                         const gal_perms *movers, double limit)
{
    int n = group->n;
    gal_pt points[n + 1];
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    *orbit = gal_unique_multisets_empty(0);
    uint64_t state = 1;
    double count = n * (n - 1) / 2.0;
    for (int size = 3; 2 * size <= n && orbit->rows.count == 0; size++)
    {
        count = count * (n - size + 1) / size;
        for (int sample = 0; sample < 4 && count <= limit && orbit->rows.count == 0; sample++)
        {
            gal_perm_random(points, n, &state);
            if (offer(orbit, &gens, movers, points, size, INT_MAX) == count)
                break;
        }
    }
    gal_perms_clear(&gens);
    return orbit->rows.count > 0;
}

void gal_separating_orbit(gal_unique_multisets *orbit, const gal_group *group,
                          const gal_perms *movers, gal_ctx *ctx)
{
    int n = group->n;
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    *orbit = gal_unique_multisets_empty(0);
    offer_shapes(orbit, group, &gens, movers, GAL_RARE_SHAPE, INT_MAX);
    gal_pt small[GAL_SMALL_MULTISET] = {0};
    int size = 0;
    double known = -1; /* the length of its orbit, once it was sought */
    for (int limit = 400; orbit->rows.count == 0 && limit < INT_MAX / 4; limit *= 4)
    {
        if (ctx && gal_stopped(ctx))
        {
            *orbit = gal_unique_multisets_empty(1);
            gal_tuple_orbit(orbit, &gens, (gal_pt[]){0}, INT_MAX);
            break;
        }
        if (known < 0 && (double)limit * n > CHEAP_LISTING)
            known = gal_separating_multiset(small, &size, group, movers);
        if (known > 0 && known < FLINT_MIN((double)limit * n, INT_MAX))
        {
            *orbit = gal_unique_multisets_empty(size);
            gal_tuple_orbit(orbit, &gens, small, INT_MAX);
            break;
        }
        offer_cycles(orbit, group, &gens, movers, limit);
        offer_shapes(orbit, group, &gens, movers, 200.0 * limit, limit);
        if (orbit->rows.count > 0 || group->log_order > FLINT_BIT_COUNT(limit))
            continue;
        /* Distinct multiplicities on all points have a regular orbit, which always separates. */
        gal_pt *tuple = GAL_NEW(gal_pt, n * (n - 1) / 2);
        for (int x = 0, length = 0; x < n; x++)
            for (int copy = 0; copy < x; copy++)
                tuple[length++] = (gal_pt)x;
        if (group->log_order + 4 < FLINT_BIT_COUNT(limit))
            offer(orbit, &gens, movers, tuple, n * (n - 1) / 2, limit);
        flint_free(tuple);
    }
    gal_perms_clear(&gens);
}
