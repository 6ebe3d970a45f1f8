/* match-sets.c: a renumbered copy of a family of sets, recognised from a few of its members.

   The known members cut the points into cells. A backtrack search lists the tuples of the family's
   sets with cells of the same sizes, up to the family's automorphisms. If there is only one, and no
   set of the family cuts a cell, every map of its cells to theirs takes the family to the copy. */
#include <math.h>

#include "groups/perm/perm.h"

/* A search tests so many sets for each known member, and then asks for another. */
#define TESTS_A_MEMBER 2e5

/* Splits the cells by a set. Cell c becomes child[2 c] outside it and child[2 c + 1] inside; an
   entry of -1 gets the next number. Returns how many got one. */
static int split_cells(gal_pt *cell, int n, const gal_pt *set, int k, int *child)
{
    int cells = 0;
    for (int x = 0, i = 0; x < n; x++)
    {
        bool inside = i < k && set[i] == x;
        int *next = child + 2 * (size_t)cell[x] + inside;
        i += inside;
        *next = *next < 0 ? cells++ : *next;
        cell[x] = (gal_pt)*next;
    }
    return cells;
}

/* The cells that all the sets cut, and their number. */
static int cells_of(gal_pt *cell, int n, const gal_multisets *sets)
{
    int child[2 * n];
    int cells = 1;
    memset(cell, 0, (size_t)n * sizeof *cell);
    for (int j = 0; j < sets->count; j++)
    {
        memset(child, -1, sizeof child);
        cells = split_cells(cell, n, gal_multisets_at(sets, j), sets->n, child);
    }
    return cells;
}

/* The kernel of the action on the sets is the product of the cells' symmetric groups. */
void gal_set_matcher_init(gal_set_matcher *matcher, const gal_multisets *family, int n)
{
    gal_pt cell[n];
    *matcher = (gal_set_matcher){.family = family, .n = n, .cells = cells_of(cell, n, family)};
    gal_perms gens;
    gal_perms on_sets = gal_perms_empty(family->count);
    fmpz_t order;
    fmpz_init(order);
    gal_set_system_automorphisms(&gens, order, n, family, NULL);
    gal_group_generate(&matcher->automorphisms, &gens, NULL, order);
    int *size = GAL_NEW(int, n);
    for (int x = 0; x < n; x++)
        fmpz_divexact_si(order, order, ++size[cell[x]]);
    int *image = GAL_NEW(int, family->count);
    for (int i = 0; i < gens.count; i++)
    {
        gal_set_orbit_action(image, &(gal_set_orbit){*family, NULL}, gal_perms_at(&gens, i));
        gal_pt *g = gal_perms_push(&on_sets, NULL);
        for (int j = 0; j < family->count; j++)
            g[j] = (gal_pt)image[j];
    }
    gal_group_generate(&matcher->on_sets, &on_sets, NULL, order);
    flint_free(image);
    flint_free(size);
    fmpz_clear(order);
    gal_perms_clear(&on_sets);
    gal_perms_clear(&gens);
}

void gal_set_matcher_clear(gal_set_matcher *matcher)
{
    gal_group_clear(&matcher->on_sets);
    gal_group_clear(&matcher->automorphisms);
}

/* How one known member cuts the cells of the earlier ones. */
typedef struct
{
    int *inside; /* by cell: its points in the member */
    int *child;  /* as for split_cells */
} cut;

typedef struct
{
    const gal_multisets *family;
    int n, depth;
    cut *cut;
    int tuples;   /* that were found */
    gal_pt *cell; /* of the last */
    double tests; /* that are left */
    gal_ctx *ctx;
} search;

static void count_inside(int *inside, int n, const gal_pt *cell, const gal_pt *set, int k)
{
    memset(inside, 0, (size_t)n * sizeof *inside);
    for (int i = 0; i < k; i++)
        inside[cell[set[i]]]++;
}

/* The logarithm of the number of sets that cut the cells as this one does. */
static double freedom(const gal_pt *cell, int n, const gal_pt *set, int k)
{
    int size[n], taken[n];
    memset(size, 0, sizeof size);
    memset(taken, 0, sizeof taken);
    for (int x = 0; x < n; x++)
        size[cell[x]]++;
    double sum = 0;
    for (int i = 0; i < k; i++)
        sum += log((double)size[cell[set[i]]]-- / ++taken[cell[set[i]]]);
    return sum;
}

/* Takes the members with the least freedom first, and leaves their cells. */
static void plan_cuts(search *s, gal_pt *cell, const gal_multisets *known)
{
    int n = s->n, k = known->n;
    bool *used = GAL_NEW(bool, known->count);
    memset(cell, 0, (size_t)n * sizeof *cell);
    for (cut *next = s->cut; next < s->cut + s->depth; next++)
    {
        int best = 0;
        double least = INFINITY;
        for (int j = 0; j < known->count; j++)
        {
            double own = used[j] ? INFINITY : freedom(cell, n, gal_multisets_at(known, j), k);
            if (own < least - 1e-6)
            {
                best = j;
                least = own;
            }
        }
        used[best] = true;
        next->inside = GAL_NEW(int, 3 * n);
        next->child = memset(next->inside + n, -1, 2 * (size_t)n * sizeof(int));
        count_inside(next->inside, n, cell, gal_multisets_at(known, best), k);
        split_cells(cell, n, gal_multisets_at(known, best), k, next->child);
    }
    flint_free(used);
}

static void fix_set(gal_group *stabiliser, const gal_group *group, int set)
{
    gal_pt *sequence = GAL_NEW(gal_pt, group->n);
    gal_perm_identity(sequence, group->n);
    sequence[set] = 0;
    sequence[0] = (gal_pt)set;
    gal_group rebased;
    bool is_base = group->sequence[0] == set;
    if (!is_base)
        gal_group_rebase(&rebased, group, sequence);
    gal_group_tail(stabiliser, is_base ? group : &rebased, 1);
    if (!is_base)
        gal_group_clear(&rebased);
    flint_free(sequence);
}

static bool is_open(search *s)
{
    return s->tuples < 2 && s->tests > 0 && !gal_stopped(s->ctx);
}

/* Continues a tuple with these cells by one set of each orbit of its stabiliser. */
static void extend(search *s, int level, const gal_pt *cell, const gal_group *group)
{
    int n = s->n, k = s->family->n, m = s->family->count;
    if (level == s->depth)
    {
        s->tuples++;
        gal_perm_set(s->cell, cell, n);
        return;
    }
    gal_pt *orbit = GAL_NEW(gal_pt, m + n), *finer = orbit + m;
    int *inside = GAL_NEW(int, n);
    s->tests -= gal_orbits(orbit, &group->gens);
    for (int j = 0, next = 0; j < m; j++)
    {
        if (orbit[j] != next)
            continue;
        next++;
        count_inside(inside, n, cell, gal_multisets_at(s->family, j), k);
        if (memcmp(inside, s->cut[level].inside, (size_t)n * sizeof *inside) != 0)
            continue;
        if (!is_open(s))
            break;
        gal_perm_set(finer, cell, n);
        split_cells(finer, n, gal_multisets_at(s->family, j), k, s->cut[level].child);
        gal_group stabiliser;
        if (group->levels > 0)
            fix_set(&stabiliser, group, j);
        extend(s, level + 1, finer, group->levels > 0 ? &stabiliser : group);
        if (group->levels > 0)
            gal_group_clear(&stabiliser);
    }
    flint_free(inside);
    flint_free(orbit);
}

gal_set_match gal_match_sets(gal_perm *map, const gal_set_matcher *matcher,
                             const gal_multisets *known, gal_ctx *ctx)
{
    int n = matcher->n;
    gal_pt ours[n], theirs[n];
    int cells = cells_of(theirs, n, known);
    if (cells != matcher->cells)
        return cells < matcher->cells ? GAL_MATCH_OPEN : GAL_MATCH_NONE;
    search s = {matcher->family, n,         known->count, GAL_NEW(cut, known->count),
                .cell = ours,    .ctx = ctx};
    s.tests = known->count < matcher->family->count ? TESTS_A_MEMBER * known->count : INFINITY;
    plan_cuts(&s, theirs, known);
    memset(map, 0, (size_t)n * sizeof *map);
    extend(&s, 0, map, &matcher->on_sets);
    for (int i = 0; i < s.depth; i++)
        flint_free(s.cut[i].inside);
    flint_free(s.cut);
    if (!is_open(&s))
        return GAL_MATCH_OPEN;
    if (s.tuples == 0)
        return GAL_MATCH_NONE;
    for (int x = 0; x < n; x++)
    {
        for (map[x] = 0; theirs[map[x]] != ours[x];)
            map[x]++;
        theirs[map[x]] = GAL_MAX_POINTS;
    }
    return GAL_MATCH_FOUND;
}
