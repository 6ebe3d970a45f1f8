/* orbit-tree.c: least images of tuples; the cycle types of a group; all ways to conjugate one
   transitive group into another. */
#include <stdlib.h>

#include "orbit-tree.h"

#define UNSET GAL_MAX_POINTS
#define POOL 3000          /* elements from which a plan chooses its tests */
#define TESTS 32           /* at each depth */
#define SHAPE_STEPS 200000 /* after these the search for cycle types gives up */
#define MOST_SHAPES 250

/* ---- The tree ---- */

static void find_orbits(tree_node *node, int n)
{
    gal_pt queue[n + 1];
    memset(node->least, 0xff, (size_t)n * sizeof(gal_pt));
    for (int start = 0; start < n; start++)
    {
        if (node->least[start] != UNSET)
            continue;
        node->least[start] = queue[0] = (gal_pt)start;
        for (int i = 0, size = 1; i < size; i++)
            for (int k = 0; k < node->gens.count; k++)
            {
                gal_pt image = gal_perms_at(&node->gens, k)[queue[i]];
                if (node->least[image] != UNSET)
                    continue;
                node->least[image] = (gal_pt)start;
                node->edge[image] = k;
                queue[size++] = image;
            }
    }
}

static bool fixes(const gal_perms *gens, int x)
{
    for (int k = 0; k < gens->count; k++)
        if (gal_perms_at(gens, k)[x] != x)
            return false;
    return true;
}

/* The node of a pointwise stabiliser, which is made if it is new. */
static tree_node *node_of(orbit_tree *tree, const gal_perms *gens, const fmpz_t order)
{
    int n = tree->n;
    gal_pt fixed[n + 1];
    for (int x = 0; x < n; x++)
        fixed[x] = fixes(gens, x);
    int count = tree->fixed.rows.count;
    int index = gal_rowset_add(&tree->fixed, fixed);
    if (index < count)
        return tree->node[index];
    tree->node = GAL_RESIZE(tree_node *, tree->node, count + 1);
    tree_node *node = tree->node[count] = GAL_NEW(tree_node, 0);
    node->gens = gal_perms_empty(n);
    gal_perms_append(&node->gens, gens);
    fmpz_init_set(node->order, order);
    node->least = GAL_NEW(gal_pt, n);
    node->to_least = GAL_NEW(gal_pt *, n);
    node->edge = GAL_NEW(int, n);
    node->child = GAL_NEW(tree_node *, n);
    find_orbits(node, n);
    return node;
}

void orbit_tree_init(orbit_tree *tree, const gal_perms *gens, const fmpz_t order)
{
    *tree = (orbit_tree){.n = gens->n, .fixed = gal_rowset_empty(gens->n)};
    node_of(tree, gens, order);
}

void orbit_tree_clear(orbit_tree *tree)
{
    for (int i = 0; i < tree->fixed.rows.count; i++)
    {
        tree_node *node = tree->node[i];
        for (int x = 0; x < tree->n; x++)
            flint_free(node->to_least[x]);
        gal_perms_clear(&node->gens);
        fmpz_clear(node->order);
        flint_free(node->least);
        flint_free(node->to_least);
        flint_free(node->edge);
        flint_free(node->child);
        flint_free(node);
    }
    flint_free(tree->node);
    gal_rowset_clear(&tree->fixed);
}

/* The stabiliser of the least point of an orbit. */
static tree_node *child_of(orbit_tree *tree, tree_node *node, int point)
{
    if (node->child[point])
        return node->child[point];
    if (fixes(&node->gens, point))
        return node->child[point] = node;
    gal_pt sequence[tree->n + 1];
    gal_perm_identity(sequence, tree->n);
    sequence[point] = 0;
    sequence[0] = (gal_pt)point;
    gal_group chain;
    gal_group_generate(&chain, &node->gens, sequence, node->order);
    gal_perms gens = gal_perms_empty(tree->n);
    for (int k = 0; k < chain.gens.count; k++)
        if (chain.depth[k] > 0)
            gal_perms_push(&gens, gal_perms_at(&chain.gens, k));
    fmpz_t order;
    fmpz_init(order);
    gal_group_order_between(order, &chain, 1, tree->n);
    node->child[point] = node_of(tree, &gens, order);
    fmpz_clear(order);
    gal_perms_clear(&gens);
    gal_group_clear(&chain);
    return node->child[point];
}

/* Multiplies u by an element of node that takes u[x] to the least point of its orbit. */
static void lower(gal_pt *u, tree_node *node, int x, int n)
{
    int point = u[x];
    if (node->least[point] == point)
        return;
    if (!node->to_least[point])
    {
        gal_pt *path = node->to_least[point] = GAL_NEW(gal_pt, n);
        gal_pt back[n + 1];
        gal_perm_identity(path, n);
        while (path[point] != node->least[point])
        {
            gal_perm_inverse(back, gal_perms_at(&node->gens, node->edge[path[point]]), n);
            gal_perm_mul(path, path, back, n);
        }
    }
    gal_perm_mul(u, u, node->to_least[point], n);
}

/* ---- Cycle types ----

   A partial map that extends to the group is held as elements u and v that take its sources and
   its images to the same least tuple, and the stabiliser of that tuple. */

typedef struct
{
    orbit_tree *tree;
    int steps, count;
    uint32_t shape[MOST_SHAPES + 1];
} shape_search;

static void note_shape(shape_search *search, const gal_pt *u, const gal_pt *v)
{
    int n = search->tree->n;
    gal_pt back[n + 1];
    gal_perm_inverse(back, u, n);
    gal_perm_mul(back, back, v, n);
    uint32_t shape = gal_perm_shape(back, n);
    int i = 0;
    while (i < search->count && search->shape[i] < shape)
        i++;
    if (i < search->count && search->shape[i] == shape)
        return;
    memmove(search->shape + i + 1, search->shape + i, (size_t)(search->count++ - i) * sizeof shape);
    search->shape[i] = shape;
}

/* Extends the partial map in all ways, up to conjugacy under `all`, which fixes its sources and
   images. It goes on along the cycle at x, or else begins a new one. */
static bool extend_map(shape_search *search, const gal_pt *u, const gal_pt *v, tree_node *node,
                       tree_node *all, int x)
{
    orbit_tree *tree = search->tree;
    int n = tree->n;
    if (node->gens.count == 0)
        note_shape(search, u, v);
    if (++search->steps > SHAPE_STEPS || search->count > MOST_SHAPES)
        return false;
    if (node->gens.count == 0)
        return true;
    if (fixes(&node->gens, u[x]))
        for (x = 0; fixes(&node->gens, u[x]) || all->least[x] != x;)
            if (++x == n)
                abort(); /* all fixes the sources, so it permutes the points that node moves */
    all = child_of(tree, all, x);
    gal_pt next_u[n + 1];
    gal_pt next_v[n + 1];
    gal_perm_set(next_u, u, n);
    lower(next_u, node, x, n);
    for (int y = 0; y < n; y++)
    {
        if (all->least[y] != y || node->least[v[y]] != next_u[x])
            continue;
        gal_perm_set(next_v, v, n);
        lower(next_v, node, y, n);
        if (!extend_map(search, next_u, next_v, child_of(tree, node, next_u[x]),
                        child_of(tree, all, y), y))
            return false;
    }
    return true;
}

int orbit_tree_shapes(uint32_t **shape, orbit_tree *tree)
{
    shape_search search = {.tree = tree};
    gal_pt identity[tree->n + 1];
    gal_perm_identity(identity, tree->n);
    *shape = NULL;
    if (!extend_map(&search, identity, identity, tree->node[0], tree->node[0], 0))
        return 0;
    *shape = GAL_NEW(uint32_t, search.count);
    memcpy(*shape, search.shape, (size_t)search.count * sizeof **shape);
    return search.count;
}

/* ---- Plans ---- */

/* Numbers the orbits on ordered pairs. */
static int *orbitals(const gal_perms *gens)
{
    int n = gens->n;
    int *orbital = GAL_NEW(int, n *n);
    int *queue = GAL_NEW(int, n *n);
    for (int start = 0, count = 0; start < n * n; start++)
    {
        if (orbital[start])
            continue;
        orbital[queue[0] = start] = ++count;
        for (int i = 0, size = 1; i < size; i++)
            for (int k = 0; k < gens->count; k++)
            {
                const gal_pt *g = gal_perms_at(gens, k);
                int pair = g[queue[i] / n] * n + g[queue[i] % n];
                if (!orbital[pair])
                    orbital[queue[size++] = pair] = count;
            }
    }
    flint_free(queue);
    return orbital;
}

/* Row 2i + 1 of the pool is the inverse of row 2i. */
static void fill_pool(gal_perms *pool, const gal_perms *gens)
{
    int n = gens->n;
    gal_rowset seen = gal_rowset_empty(n);
    gal_mixer mixer;
    gal_mixer_init(&mixer, gens, 1);
    *pool = gal_perms_empty(n);
    gal_pt back[n + 1];
    gal_perm_identity(back, n);
    gal_rowset_add(&seen, back);
    for (int i = 0; i < POOL / 2; i++)
    {
        const gal_pt *g = gal_mixer_next(&mixer);
        if (gal_rowset_find(&seen, g) >= 0)
            continue;
        gal_perm_inverse(back, g, n);
        gal_rowset_add(&seen, g);
        gal_rowset_add(&seen, back);
        gal_perms_push(pool, g);
        gal_perms_push(pool, back);
    }
    gal_mixer_clear(&mixer);
    gal_rowset_clear(&seen);
}

/* The new point that most adds to the elements which already map many known points to known ones:
   its image has the fewest choices. */
static int next_point(const gal_perms *pool, const int *overlap, const bool *known)
{
    int n = pool->n;
    uint64_t score[n + 1];
    memset(score, 0, sizeof score);
    for (int i = 0; i < pool->count; i++)
    {
        const gal_pt *h = gal_perms_at(pool, i);
        uint64_t weight = (uint64_t)1 << (3 * FLINT_MIN(overlap[i], 16));
        for (int x = 0; x < n; x++)
            score[h[x]] += known[x] ? weight : 0;
    }
    int best = -1;
    for (int x = 0; x < n; x++)
        if (!known[x] && (best < 0 || score[x] > score[best]))
            best = x;
    return best;
}

/* Lists the elements of greatest overlap that map a known point to the new one, then -1. */
static void choose_tests(int *test, const gal_perms *pool, const int *overlap, const bool *known,
                         int point)
{
    int count = 0;
    for (int i = 0; i < pool->count; i++)
    {
        if (!known[gal_perms_at(pool, i ^ 1)[point]])
            continue;
        int place = count;
        for (; place > 0 && overlap[test[place - 1]] < overlap[i]; place--)
            test[place] = test[place - 1];
        test[place] = i;
        count = FLINT_MIN(count + 1, TESTS - 1);
    }
    test[count] = -1;
}

void search_plan_init(search_plan *plan, const gal_perms *gens)
{
    int n = gens->n;
    *plan = (search_plan){.gens = gens, .orbital = orbitals(gens)};
    plan->point = GAL_NEW(gal_pt, n);
    plan->test = GAL_NEW(int, TESTS *n);
    const gal_perms *pool = &plan->pool;
    fill_pool(&plan->pool, gens);
    int *overlap = GAL_NEW(int, pool->count);
    bool *known = GAL_NEW(bool, n);
    for (int depth = 0; depth < n; depth++)
    {
        int point = plan->point[depth] = (gal_pt)next_point(pool, overlap, known);
        choose_tests(plan->test + (size_t)TESTS * depth, pool, overlap, known, point);
        for (int i = 0; i < pool->count; i++)
        {
            int image = gal_perms_at(pool, i)[point];
            overlap[i] += (image == point) + known[image] + known[gal_perms_at(pool, i ^ 1)[point]];
        }
        known[point] = true;
    }
    flint_free(known);
    flint_free(overlap);
}

void search_plan_clear(search_plan *plan)
{
    gal_perms_clear(&plan->pool);
    flint_free(plan->point);
    flint_free(plan->test);
    flint_free(plan->orbital);
}

/* ---- Embeddings ---- */

typedef struct
{
    const search_plan *plan;
    const gal_group *group;
    orbit_tree *tree;
    int *orbital; /* of group */
    gal_pt *x;    /* UNSET at the points not yet mapped */
    gal_perms *found;
} embedding_search;

/* Keeps the choices for x at the new point under which element i of the pool, conjugated by the
   known part of x, extends to the group. Returns how many are left. */
static int apply_test(gal_pt *choice, int count, embedding_search *search, int depth, int i)
{
    const search_plan *plan = search->plan;
    const gal_pt *h = gal_perms_at(&plan->pool, i);
    const gal_pt *x = search->x;
    int n = search->tree->n;
    gal_pt u[n + 1];
    gal_pt v[n + 1];
    gal_perm_identity(u, n);
    gal_perm_identity(v, n);
    tree_node *node = search->tree->node[0];
    for (int d = 0; d < depth; d++)
    {
        int from = x[plan->point[d]];
        int to = x[h[plan->point[d]]];
        if (to == UNSET)
            continue;
        if (node->least[u[from]] != node->least[v[to]])
            return 0;
        lower(u, node, from, n);
        lower(v, node, to, n);
        node = child_of(search->tree, node, u[from]);
    }
    int orbit = node->least[u[x[gal_perms_at(&plan->pool, i ^ 1)[plan->point[depth]]]]];
    int kept = 0;
    for (int k = 0; k < count; k++)
        if (node->least[v[choice[k]]] == orbit)
            choice[kept++] = choice[k];
    return kept;
}

/* Whether pairs in one orbit of the plan's group stay in one orbit when the new point goes to y.
   image holds the orbits' images under the known part of x, and is updated. */
static bool pairs_agree(int *image, const embedding_search *search, int depth, int y)
{
    const search_plan *plan = search->plan;
    int n = search->tree->n;
    for (int d = 0; d < depth; d++)
    {
        int *known = image + plan->orbital[plan->point[d] * n + plan->point[depth]];
        int orbital = search->orbital[search->x[plan->point[d]] * n + y];
        if (*known && *known != orbital)
            return false;
        *known = orbital;
    }
    return true;
}

/* node fixes the images so far, so one point from each of its orbits meets every left coset. */
static void embed(embedding_search *search, int depth, tree_node *node, const int *image)
{
    const search_plan *plan = search->plan;
    int n = search->tree->n;
    if (depth == n)
    {
        if (gal_conjugates_into(search->x, plan->gens, search->group))
            gal_perms_push(search->found, search->x);
        return;
    }
    gal_pt choice[n + 1];
    gal_perm_set(choice, node->least, n);
    for (int d = 0; d < depth; d++)
        choice[search->x[plan->point[d]]] = UNSET;
    int count = 0;
    for (int y = 0; y < n; y++)
        if (choice[y] == y)
            choice[count++] = (gal_pt)y;
    const int *test = plan->test + (size_t)TESTS * depth;
    for (int k = 0; test[k] >= 0 && count > (k < 4 ? 0 : 1); k++)
        count = apply_test(choice, count, search, depth, test[k]);
    int next[n + 1];
    for (int k = 0; k < count; k++)
    {
        memcpy(next, image, sizeof next);
        if (!pairs_agree(next, search, depth, choice[k]))
            continue;
        search->x[plan->point[depth]] = choice[k];
        embed(search, depth + 1, child_of(search->tree, node, choice[k]), next);
    }
    search->x[plan->point[depth]] = UNSET;
}

void all_embeddings(gal_perms *found, const search_plan *plan, const gal_group *group,
                    orbit_tree *tree)
{
    int n = tree->n;
    gal_pt x[n + 1];
    int image[n + 1];
    memset(x, 0xff, sizeof x);
    memset(image, 0, sizeof image);
    *found = gal_perms_empty(n);
    embedding_search search = {plan, group, tree, orbitals(&tree->node[0]->gens), x, found};
    embed(&search, 0, tree->node[0], image);
    flint_free(search.orbital);
}
