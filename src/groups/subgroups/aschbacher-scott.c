/* aschbacher-scott.c: the maximal subgroups that do not contain a non-abelian chief factor N/L =
   T^k.

   They are of three types (Aschbacher and Scott, Maximal subgroups of finite groups): they meet N/L
   in a product of k proper subgroups, in a product of diagonals, or trivially. The group acts on
   T^k through Aut(T) wr S_k, so each generator has k components in Aut(T). An element of N changes
   them freely within their cosets of T, and each type is built by choosing new components. */
#include <math.h>

#include "groups/subgroups/maximal.h"

/* The first factor of a step, and how its normaliser acts on the standard copy of T. */
typedef struct
{
    const gal_tower *tower;
    const gal_step *step;
    int factors;
    int block;       /* the position of a block that the first factor moves */
    int size;        /* of the support: that block, then the others that the factor moves */
    gal_pt *support; /* the points, by place */
    gal_pt *place;   /* by point of the support */
    gal_simple simple;
    gal_perms gens;        /* on the places: the preimages of simple.gens */
    gal_group forth, back; /* the graph of the isomorphism, from the places and from T's points */
} factor;

typedef struct
{
    factor first;
    gal_perms top;       /* generators of the group modulo N */
    gal_perms route;     /* by factor: an element that takes the first factor there */
    gal_perms action;    /* by generator: its permutation of the factors */
    gal_perms loop;      /* at generator * k + j: route j, the generator, and the route back */
    gal_perms component; /* the automorphisms that the loops induce */
    double log_simple;
    gal_maximal_sink *sink;
    void *user;
    gal_ctx *ctx;
} layer;

/* ---- The first factor ---- */

/* A block has levels in the chain when it is the first that its factor moves. So the generators
   from the last such block on act as one factor. */
static void find_factor(factor *f, gal_perms *gens)
{
    const gal_group *group = &f->tower->group;
    const gal_step *step = f->step;
    for (int position = step->from; position < step->to; position++)
        if (group->at[position] && (f->factors == 0 || position >= f->block + step->size))
        {
            f->factors++;
            f->block = position - (position - step->from) % step->size;
        }
    *gens = gal_perms_empty(group->n);
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= f->block && group->depth[i] < step->to)
            gal_perms_push(gens, gal_perms_at(&group->gens, i));
    f->support = GAL_NEW(gal_pt, 2 * group->n);
    f->place = f->support + group->n;
    for (int position = f->block; position < step->to; position++)
    {
        gal_pt x = group->sequence[position];
        bool moved = false;
        for (int i = 0; i < gens->count; i++)
            moved |= gal_perms_at(gens, i)[x] != x;
        if (moved)
            f->support[f->place[x] = (gal_pt)f->size++] = x;
    }
}

/* The action of g on the first places, which it must preserve. */
static void on_places(gal_pt *out, const factor *f, const gal_pt *g, int places)
{
    for (int a = 0; a < places; a++)
        out[a] = f->place[g[f->support[a]]];
}

/* Lifts the preimages of the standard generators from the block to the whole support. */
static void link_to_standard(factor *f)
{
    const gal_simple *simple = &f->simple;
    const gal_group *group = &f->tower->group;
    int degree = simple->gens.n;
    gal_pt images[group->n + 1];
    gal_pt g[group->n + 1];
    gal_perms forth = gal_perms_empty(f->size + degree);
    gal_perms back = forth;
    f->gens = gal_perms_empty(f->size);
    for (int i = 0; i < simple->gens.count; i++)
    {
        gal_perm_set(g, gal_perms_at(&simple->preimages, i), f->step->size);
        for (int a = 0; a < f->step->size; a++)
            images[f->support[a]] = f->support[g[a]];
        gal_group_lift(g, group, images, f->block, f->block + f->step->size);
        gal_pt *row = gal_perms_push(&f->gens, NULL);
        on_places(row, f, g, f->size);
        gal_push_joined(&forth, row, f->size, gal_perms_at(&simple->gens, i));
        gal_push_joined(&back, gal_perms_at(&simple->gens, i), degree, row);
    }
    gal_group_generate(&f->forth, &forth, NULL, simple->order);
    gal_group_generate(&f->back, &back, NULL, simple->order);
    gal_perms_clear(&forth);
    gal_perms_clear(&back);
}

static gal_status factor_init(factor *f, const gal_tower *tower, const gal_step *step, gal_ctx *ctx)
{
    *f = (factor){.tower = tower, .step = step};
    if (step->kind != GAL_STEP_SIMPLE)
        return gal_fail(ctx, GAL_ELIMIT, "a primitive action of diagonal type is not covered");
    gal_perms gens;
    find_factor(f, &gens);
    gal_perms local = gal_perms_empty(step->size);
    for (int i = 0; i < gens.count; i++)
        on_places(gal_perms_push(&local, NULL), f, gal_perms_at(&gens, i), step->size);
    if (gal_simple_init(&f->simple, &local, step->socle_order, ctx) == GAL_OK)
        link_to_standard(f);
    gal_perms_clear(&local);
    gal_perms_clear(&gens);
    return ctx->status;
}

static void factor_clear(factor *f)
{
    gal_simple_clear(&f->simple);
    gal_group_clear(&f->forth);
    gal_group_clear(&f->back);
    gal_perms_clear(&f->gens);
    flint_free(f->support);
}

/* The image of g under the isomorphism with this graph, whose last out_size points are its range.
 */
static void carry(gal_pt *out, int out_size, const gal_group *graph, const gal_pt *g)
{
    int size = graph->n - out_size;
    gal_pt joined[graph->n + 1];
    gal_group_lift(joined, graph, g, 0, size);
    for (int x = 0; x < out_size; x++)
        out[x] = (gal_pt)(joined[size + x] - size);
}

/* Initialises the list of the automorphisms of T that elements of the normaliser induce. */
static void induce(gal_perms *automorphisms, const factor *f, const gal_perms *elements,
                   gal_ctx *ctx)
{
    gal_pt by[f->size + 1];
    gal_pt conjugate[f->size + 1];
    gal_perms images = *automorphisms = gal_perms_empty(f->simple.gens.n);
    for (int e = 0; e < elements->count; e++)
    {
        on_places(by, f, gal_perms_at(elements, e), f->size);
        images.count = 0;
        for (int i = 0; i < f->gens.count; i++)
        {
            gal_perm_conjugate(conjugate, gal_perms_at(&f->gens, i), by, f->size);
            carry(gal_perms_push(&images, NULL), images.n, &f->forth, conjugate);
        }
        if (!gal_simultaneous_conjugator(gal_perms_push(automorphisms, NULL), &f->simple.gens,
                                         &images))
            gal_fail(ctx, GAL_EINTERNAL, "an automorphism of a simple group is not in its table");
    }
    gal_perms_clear(&images);
}

/* ---- The action on all factors ---- */

/* Walks the orbit of the first factor, and so finds the routes, the action and the loops. */
static void trace_factors(layer *l)
{
    const factor *f = &l->first;
    int n = f->tower->group.n;
    gal_pt owner[n + 1];
    gal_pt g[n + 1];
    gal_pt back[n + 1];
    memset(owner, 0xff, sizeof owner);
    for (int a = 0; a < f->size; a++)
        owner[f->support[a]] = 0;
    gal_perm_identity(gal_perms_push(&l->route, NULL), n);
    for (int j = 0; j < l->route.count; j++)
        for (int i = 0; i < l->top.count; i++)
        {
            gal_perm_mul(g, gal_perms_at(&l->route, j), gal_perms_at(&l->top, i), n);
            if (owner[g[f->support[0]]] != GAL_MAX_POINTS)
                continue;
            for (int a = 0; a < f->size; a++)
                owner[g[f->support[a]]] = (gal_pt)l->route.count;
            gal_perms_push(&l->route, g);
        }
    for (int i = 0; i < l->top.count; i++)
    {
        gal_pt *image = gal_perms_push(&l->action, NULL);
        for (int j = 0; j < f->factors; j++)
        {
            gal_perm_mul(g, gal_perms_at(&l->route, j), gal_perms_at(&l->top, i), n);
            image[j] = owner[g[f->support[0]]];
            gal_perm_inverse(back, gal_perms_at(&l->route, image[j]), n);
            gal_perm_mul(gal_perms_push(&l->loop, NULL), g, back, n);
        }
    }
}

/* The element of N whose part in factor j is row j of parts. */
static void assemble(gal_pt *out, const layer *l, const gal_perms *parts)
{
    const factor *f = &l->first;
    gal_pt images[f->tower->group.n + 1];
    gal_pt g[f->size + 1];
    for (int j = 0; j < f->factors; j++)
    {
        const gal_pt *route = gal_perms_at(&l->route, j);
        carry(g, f->size, &f->back, gal_perms_at(parts, j));
        for (int a = 0; a < f->size; a++)
            images[route[f->support[a]]] = route[f->support[g[a]]];
    }
    gal_group_lift(out, &f->tower->group, images, f->step->from, f->step->to);
}

static gal_perms identities(int n, int count)
{
    gal_perms list = gal_perms_empty(n);
    do
        gal_perm_identity(gal_perms_push(&list, NULL), n);
    while (list.count < count);
    return list;
}

/* Hands over the subgroup that is generated by gens, by L, and by the generators of the group when
   their components are changed to the wanted ones. Clears gens. */
static void emit(const layer *l, gal_perms *gens, const gal_perms *wanted, double log_index)
{
    const factor *f = &l->first;
    const gal_group *group = &f->tower->group;
    int k = f->factors;
    gal_pt shift[group->n + 1];
    gal_perms parts = identities(wanted->n, k);
    for (int i = 0; i < l->top.count; i++)
    {
        for (int j = 0; j < k; j++)
        {
            gal_pt *part = gal_perms_at(&parts, gal_perms_at(&l->action, i)[j]);
            gal_perm_inverse(part, gal_perms_at(&l->component, i * k + j), parts.n);
            gal_perm_mul(part, part, gal_perms_at(wanted, i * k + j), parts.n);
        }
        assemble(shift, l, &parts);
        gal_perm_mul(gal_perms_push(gens, NULL), gal_perms_at(&l->top, i), shift, group->n);
    }
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= f->step->to)
            gal_perms_push(gens, gal_perms_at(&group->gens, i));
    l->sink(l->user, gens, log_index);
    gal_perms_clear(&parts);
    gal_perms_clear(gens);
}

/* ---- Product type: all components lie in a maximal subgroup of the group that they induce ---- */

static void emit_product(const layer *l, const gal_group *maximal)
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
    gal_perms parts = identities(maximal->n, l->first.factors);
    for (int i = 0; i < split.inner.count; i++)
    {
        gal_perm_set(parts.data, gal_perms_at(&split.inner, i), parts.n);
        assemble(gal_perms_push(&gens, NULL), l, &parts);
    }
    int cosets = 0;
    for (unsigned rest = split.classes; rest; rest >>= 1)
        cosets += (int)(rest & 1);
    emit(l, &gens, &wanted, l->first.factors * (l->log_simple + log2(cosets) - maximal->log_order));
    gal_perms_clear(&parts);
    gal_perms_clear(&wanted);
    gal_split_clear(&split);
}

static void product_type(const layer *l)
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

static gal_perms action_on_isomorphisms(const layer *l)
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
static bool read_diagonals(int *leader, gal_perms *twist, const layer *l, const gal_pt *system)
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
static void emit_diagonal(const layer *l, const int *leader, const gal_perms *twist)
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
    gal_perms parts = identities(n, k);
    for (int i = 0; i < l->first.simple.gens.count; i++)
    {
        for (int j = 0; j < k; j++)
            if (leader[j] == 0)
                gal_perm_conjugate(gal_perms_at(&parts, j), gal_perms_at(&l->first.simple.gens, i),
                                   gal_perms_at(twist, j), n);
        assemble(gal_perms_push(&gens, NULL), l, &parts);
    }
    int followers = 0;
    for (int j = 0; j < k; j++)
        followers += leader[j] != j;
    emit(l, &gens, &wanted, followers * l->log_simple);
    gal_perms_clear(&parts);
    gal_perms_clear(&wanted);
}

static void diagonal_type(const layer *l)
{
    gal_perms gens = action_on_isomorphisms(l);
    gal_unique_partitions systems;
    minimal_systems(&systems, &gens);
    int *leader = GAL_NEW(int, l->first.factors);
    gal_perms twist = identities(l->component.n, l->first.factors);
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
static void push_modulo_layer(gal_perms *list, const gal_tower *tower, const gal_pt *g)
{
    gal_pt *row = gal_perms_push(list, NULL);
    for (int x = 0; x < list->n; x++)
        row[x] = tower->position[g[tower->sequence[x]]];
}

static void add_maps(maps *list, const layer *l, gal_tower *tower)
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
        factor f;
        if (factor_init(&f, tower, step, l->ctx) == GAL_OK && f.factors == 1 &&
            f.simple.entry == simple->entry)
        {
            list->map = GAL_RESIZE(gal_perms, list->map, list->count + 1);
            induce(list->map + list->count++, &f, &tower->passengers, l->ctx);
        }
        factor_clear(&f);
    }
}

/* Up to conjugacy in Aut(T), the homomorphisms whose image contains T, from the group that the
   loops and route j generate modulo N. Each is the action on one of its chief factors. */
static maps maps_onto_simple(const layer *l, int j)
{
    const gal_tower *whole = l->first.tower;
    gal_perms loops = gal_perms_empty(l->first.step->from);
    for (int e = 0; e < l->loop.count; e++)
        push_modulo_layer(&loops, whole, gal_perms_at(&l->loop, e));
    push_modulo_layer(&loops, whole, gal_perms_at(&l->route, j));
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
static bool extends(const layer *l, const gal_perms *map)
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

static void emit_complement(const layer *l, const gal_perms *map, const gal_pt *by)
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
        emit(l, &gens, &wanted, l->first.factors * l->log_simple);
    gal_perms_clear(&wanted);
}

static void complement_type(const layer *l)
{
    const gal_perms *outer = &l->first.simple.outer;
    maps list = maps_onto_simple(l, 0);
    for (int m = 0; m < list.count && !gal_stopped(l->ctx); m++)
        if (!extends(l, list.map + m))
            for (int c = 0; c < outer->count; c++)
                emit_complement(l, list.map + m, gal_perms_at(outer, c));
    maps_clear(&list);
}

gal_status gal_layer_maximals(const gal_tower *tower, const gal_step *step, gal_maximal_sink *sink,
                              void *user, gal_ctx *ctx)
{
    const gal_group *group = &tower->group;
    layer l = {.sink = sink, .user = user, .ctx = ctx};
    l.top = l.route = l.loop = gal_perms_empty(group->n);
    if (factor_init(&l.first, tower, step, ctx) == GAL_OK)
    {
        l.log_simple = l.first.simple.group.log_order;
        l.action = gal_perms_empty(l.first.factors);
        for (int i = 0; i < group->gens.count; i++)
            if (group->depth[i] < step->from)
                gal_perms_push(&l.top, gal_perms_at(&group->gens, i));
        trace_factors(&l);
        induce(&l.component, &l.first, &l.loop, ctx);
    }
    if (!gal_stopped(ctx))
        product_type(&l);
    if (!gal_stopped(ctx) && l.first.factors > 1)
        diagonal_type(&l);
    if (!gal_stopped(ctx) && l.top.count > 0)
        complement_type(&l);
    factor_clear(&l.first);
    gal_perms_clear(&l.top);
    gal_perms_clear(&l.route);
    gal_perms_clear(&l.action);
    gal_perms_clear(&l.loop);
    gal_perms_clear(&l.component);
    return ctx->status;
}
