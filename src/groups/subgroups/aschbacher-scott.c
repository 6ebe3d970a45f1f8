/* aschbacher-scott.c: the maximal subgroups that do not contain a non-abelian chief factor N/L =
   T^k.

   They are of three types (Aschbacher and Scott, Maximal subgroups of finite groups): they meet N/L
   in a product of k proper subgroups, in a product of diagonals, or trivially. The group acts on
   T^k through Aut(T) wr S_k, so each generator has k components in Aut(T). An element of N changes
   them freely within their cosets of T, and each type is built by choosing new components. */
#include <math.h>

#include "groups/subgroups/chief-factor.h"

/* ---- Product type: all components lie in a maximal subgroup of the group that they induce ---- */

static void emit_product(const gal_chief_factor *l, const gal_group *maximal)
{
    const gal_simple *simple = &l->first.simple;
    gal_split split;
    gal_split_init(&split, simple, &maximal->gens);
    gal_perms wanted = gal_perms_empty(maximal->n);
    for (int e = 0; e < l->component.count; e++)
    {
        int class = gal_outer_class(simple, gal_perms_at(&l->component, e));
        gal_perms_push(&wanted, gal_perms_at(&split.member, class));
    }
    gal_perms gens = gal_perms_empty(l->top.n);
    gal_perms parts = gal_identities(maximal->n, l->first.factors);
    for (int i = 0; i < split.inner.count; i++)
    {
        gal_perm_set(parts.data, gal_perms_at(&split.inner, i), parts.n);
        gal_chief_factor_element(gal_perms_push(&gens, NULL), l, &parts);
    }
    int cosets = 0;
    for (unsigned rest = split.classes; rest; rest >>= 1)
        cosets += (int)(rest & 1);
    gal_chief_factor_emit(l, &gens, &wanted,
                          l->first.factors * (l->log_simple + log2(cosets) - maximal->log_order));
    gal_perms_clear(&parts);
    gal_perms_clear(&wanted);
    gal_split_clear(&split);
}

static void product_type(const gal_chief_factor *l)
{
    gal_split induced;
    gal_split_init(&induced, &l->first.simple, &l->component);
    gal_groups maximals;
    gal_almost_simple_maximals(&maximals, &l->first.simple, induced.classes, l->ctx);
    for (int i = 0; i < maximals.count && !gal_stopped(l->ctx); i++)
        emit_product(l, maximals.group + i);
    gal_groups_clear(&maximals);
    gal_split_clear(&induced);
}

/* ---- Diagonal type ----

   The point j * |Out| + c stands for the isomorphisms from T to factor j in the coset c of T. The
   group acts on these points from the right, and Out(T) from the left. Up to conjugacy in N, a
   product of diagonals that a supplement of N normalises is a block system for both actions, in
   which no block has two points of one factor. */

static int product_class(const gal_simple *simple, const gal_pt *a, const gal_pt *b)
{
    gal_pt product[simple->outer.n + 1];
    gal_perm_mul(product, a, b, simple->outer.n);
    return gal_outer_class(simple, product);
}

static gal_perms action_on_isomorphisms(const gal_chief_factor *l)
{
    const gal_simple *simple = &l->first.simple;
    int k = l->first.factors;
    int out = simple->outer.count;
    gal_perms gens = gal_perms_empty(k * out);
    for (int i = 0; i < l->top.count + out; i++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int x = 0; x < gens.n; x++)
        {
            int j = x / out;
            const gal_pt *a = gal_perms_at(&simple->outer, x % out);
            if (i < l->top.count)
                g[x] = (gal_pt)(gal_perms_at(&l->action, i)[j] * out +
                                product_class(simple, a, gal_perms_at(&l->component, i * k + j)));
            else
                g[x] = (gal_pt)(j * out +
                                product_class(simple,
                                              gal_perms_at(&simple->outer, i - l->top.count), a));
        }
    }
    return gens;
}

/* Initialises the list of the block systems of a transitive group that have minimal blocks. A
   primitive group has the one with a single block. */
static void minimal_systems(gal_unique_partitions *systems, const gal_perms *gens)
{
    int n = gens->n;
    gal_perms closure = gal_perms_empty(n);
    int classes[n + 1];
    for (int x = 0; x < n; x++)
        classes[x] = gal_block_closure(gal_perms_push(&closure, NULL), gens, NULL, 0, x);
    *systems = gal_unique_partitions_empty(n);
    for (int x = 1; x < n; x++)
    {
        const gal_pt *system = gal_perms_at(&closure, x);
        bool minimal = true;
        for (int y = 1; y < n; y++)
            minimal &= system[y] != 0 || classes[y] == classes[x];
        if (minimal)
            gal_unique_partitions_add(systems, system);
    }
    gal_perms_clear(&closure);
}

/* A diagonal consists of the elements that are x^twist[j] in each of its factors j. leader[j] is
   the first of those factors. Returns false if a block has two points of one factor. */
static bool read_diagonals(int *leader, gal_perms *twist, const gal_chief_factor *l,
                           const gal_pt *system)
{
    const gal_perms *outer = &l->first.simple.outer;
    int out = outer->count;
    for (int c = 1; c < out; c++)
        if (system[c] == 0)
            return false;
    for (int j = l->first.factors - 1; j >= 0; j--)
        for (int x = j * out; x < l->first.factors * out; x++)
            if (system[x] == system[j * out])
            {
                leader[x / out] = j;
                gal_perm_set(gal_perms_at(twist, x / out), gal_perms_at(outer, x % out), outer->n);
            }
    return true;
}

/* Each generator is made to induce one automorphism on all factors of a diagonal. */
static void emit_diagonal(const gal_chief_factor *l, const int *leader, const gal_perms *twist)
{
    int k = l->first.factors;
    int n = twist->n;
    gal_pt back[n + 1];
    gal_perms wanted = gal_perms_empty(n);
    for (int e = 0; e < l->component.count; e++)
    {
        const gal_pt *image = gal_perms_at(&l->action, e / k);
        int j = e % k;
        gal_pt *d = gal_perms_push(&wanted, NULL);
        gal_perm_inverse(d, gal_perms_at(twist, j), n);
        gal_perm_mul(d, d, gal_perms_at(&l->component, e - j + leader[j]), n);
        gal_perm_inverse(back, gal_perms_at(twist, image[leader[j]]), n);
        gal_perm_mul(d, d, back, n);
        gal_perm_mul(d, d, gal_perms_at(twist, image[j]), n);
    }
    gal_perms gens = gal_perms_empty(l->top.n);
    gal_perms parts = gal_identities(n, k);
    for (int i = 0; i < l->first.simple.gens.count; i++)
    {
        for (int j = 0; j < k; j++)
            if (leader[j] == 0)
                gal_perm_conjugate(gal_perms_at(&parts, j), gal_perms_at(&l->first.simple.gens, i),
                                   gal_perms_at(twist, j), n);
        gal_chief_factor_element(gal_perms_push(&gens, NULL), l, &parts);
    }
    int followers = 0;
    for (int j = 0; j < k; j++)
        followers += leader[j] != j;
    gal_chief_factor_emit(l, &gens, &wanted, followers * l->log_simple);
    gal_perms_clear(&parts);
    gal_perms_clear(&wanted);
}

static void diagonal_type(const gal_chief_factor *l)
{
    gal_perms gens = action_on_isomorphisms(l);
    gal_unique_partitions systems;
    minimal_systems(&systems, &gens);
    int *leader = GAL_NEW(int, l->first.factors);
    gal_perms twist = gal_identities(l->component.n, l->first.factors);
    for (int i = 0; i < systems.rows.count; i++)
        if (read_diagonals(leader, &twist, l, gal_partitions_at(&systems.rows, i)))
            emit_diagonal(l, leader, &twist);
    gal_perms_clear(&twist);
    flint_free(leader);
    gal_unique_partitions_clear(&systems);
    gal_perms_clear(&gens);
}

/* ---- Complements ----

   They correspond to the homomorphisms from the first factor's normaliser, modulo N, to Aut(T) that
   agree with its action modulo T. A complement is maximal when the image contains T and the
   homomorphism extends to no larger subgroup. A homomorphism is held as the images of the loops. */

typedef struct
{
    int count;
    gal_perms *map;
} maps;

static void maps_clear(maps *list)
{
    for (int i = 0; i < list->count; i++)
        gal_perms_clear(list->map + i);
    flint_free(list->map);
}

/* Appends the action of g on the points before the step, which is that of its coset of N. */
static void push_modulo_factor(gal_perms *list, const gal_tower *tower, const gal_pt *g)
{
    gal_pt *row = gal_perms_push(list, NULL);
    for (int x = 0; x < list->n; x++)
        row[x] = tower->position[g[tower->sequence[x]]];
}

static void add_maps(maps *list, const gal_chief_factor *l, gal_tower *tower)
{
    const gal_simple *simple = &l->first.simple;
    for (int x = 0; x < l->first.step->from; x++)
        gal_tower_refine(tower, x, NULL);
    for (int i = 0; i < tower->steps && !gal_stopped(l->ctx); i++)
    {
        const gal_step *step = tower->step[i];
        if (step->kind == GAL_STEP_ABELIAN ||
            (step->kind == GAL_STEP_SIMPLE && !fmpz_equal(step->socle_order, simple->order)))
            continue;
        gal_simple_factor f;
        if (gal_simple_factor_init(&f, tower, step, l->ctx) == GAL_OK && f.factors == 1 &&
            f.simple.entry == simple->entry)
        {
            list->map = GAL_RESIZE(gal_perms, list->map, list->count + 1);
            gal_induced_automorphisms(list->map + list->count++, &f, &tower->passengers, l->ctx);
        }
        gal_simple_factor_clear(&f);
    }
}

/* Up to conjugacy in Aut(T), the homomorphisms whose image contains T, from the group that the
   loops and route j generate modulo N. Each is the action on one of its chief factors. */
static maps maps_onto_simple(const gal_chief_factor *l, int j)
{
    const gal_tower *whole = l->first.tower;
    gal_perms loops = gal_perms_empty(l->first.step->from);
    for (int e = 0; e < l->loop.count; e++)
        push_modulo_factor(&loops, whole, gal_perms_at(&l->loop, e));
    push_modulo_factor(&loops, whole, gal_perms_at(&l->route, j));
    gal_group group;
    gal_group_generate(&group, &loops, NULL, NULL);
    loops.count--;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &group);
    gal_tower tower;
    gal_tower_init(&tower, &group, &loops);
    maps list = {0};
    if (fmpz_divisible(order, l->first.simple.order))
        add_maps(&list, l, &tower);
    gal_tower_clear(&tower);
    fmpz_clear(order);
    gal_perms_clear(&loops);
    return list;
}

/* The least overgroups of the normaliser are the stabilisers of minimal blocks of factors. */
static bool extends(const gal_chief_factor *l, const gal_perms *map)
{
    gal_unique_partitions systems;
    minimal_systems(&systems, &l->action);
    gal_pt x[map->n + 1];
    bool found = false;
    for (int i = 0; i < systems.rows.count && !found; i++)
    {
        int j = 1;
        while (gal_partitions_at(&systems.rows, i)[j] != 0)
            j++;
        maps larger = maps_onto_simple(l, j);
        for (int m = 0; m < larger.count && !found; m++)
            found = gal_simultaneous_conjugator(x, larger.map + m, map);
        maps_clear(&larger);
    }
    gal_unique_partitions_clear(&systems);
    return found;
}

static void emit_complement(const gal_chief_factor *l, const gal_perms *map, const gal_pt *by)
{
    const gal_simple *simple = &l->first.simple;
    gal_perms wanted = gal_perms_empty(map->n);
    bool agrees = true;
    for (int e = 0; e < map->count && agrees; e++)
    {
        gal_pt *d = gal_perms_push(&wanted, NULL);
        gal_perm_conjugate(d, gal_perms_at(map, e), by, map->n);
        agrees =
            gal_outer_class(simple, d) == gal_outer_class(simple, gal_perms_at(&l->component, e));
    }
    gal_perms gens = gal_perms_empty(l->top.n);
    if (agrees)
        gal_chief_factor_emit(l, &gens, &wanted, l->first.factors * l->log_simple);
    gal_perms_clear(&wanted);
}

static void complement_type(const gal_chief_factor *l)
{
    const gal_perms *outer = &l->first.simple.outer;
    maps list = maps_onto_simple(l, 0);
    for (int m = 0; m < list.count && !gal_stopped(l->ctx); m++)
        if (!extends(l, list.map + m))
            for (int c = 0; c < outer->count; c++)
                emit_complement(l, list.map + m, gal_perms_at(outer, c));
    maps_clear(&list);
}

gal_status gal_chief_factor_maximals(const gal_tower *tower, const gal_step *step,
                                     gal_maximal_sink *sink, void *user, gal_ctx *ctx)
{
    gal_chief_factor l;
    gal_chief_factor_init(&l, tower, step, ctx);
    l.sink = sink;
    l.user = user;
    if (!gal_stopped(ctx))
        product_type(&l);
    if (!gal_stopped(ctx) && l.first.factors > 1)
        diagonal_type(&l);
    if (!gal_stopped(ctx) && l.top.count > 0)
        complement_type(&l);
    gal_chief_factor_clear(&l);
    return ctx->status;
}
