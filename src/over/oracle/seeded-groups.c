/* seeded-groups.c: random permutation groups, for validation where there is no library. Only
   generators are made here; nothing that the descent computes goes into them. */
#include "over/oracle/oracle.h"
#include <flint/ulong_extras.h>

/* Symmetric and alternating groups are drawn up to this degree. */
#define LARGEST_GIANT 10

/* The generators that all orbits of an intransitive group share, at most. */
#define SHARED_GENERATORS 4

/* The tries for transitive generators, and for an action on cosets. */
#define TRIES 40

static bool one_in(uint64_t *state, int count)
{
    return gal_random_below(state, count) == 0;
}

static int orbit_count(const gal_perms *gens)
{
    gal_pt orbit[gens->n + 1];
    return gal_orbits(orbit, gens);
}

/* A random element; often its power by the length of one of its cycles, or by a prime. */
static void random_power(gal_pt *g, const gal_group *group, uint64_t *state)
{
    gal_pt lengths[group->n + 1];
    gal_group_random(g, group, state);
    int cycles = gal_perm_cycle_type(lengths, g, group->n);
    int exponents[] = {1, 1, 2, 3, lengths[gal_random_below(state, cycles)]};
    gal_perm_power(g, g, (ulong)exponents[gal_random_below(state, 5)], group->n);
}

/* Replaces a transitive group by a transitive subgroup with few generators. */
static void thin_out(gal_group *group, uint64_t *state)
{
    gal_perms gens = gal_perms_empty(group->n);
    while (orbit_count(&gens) > 1)
        random_power(gal_perms_push(&gens, NULL), group, state);
    gal_group_clear(group);
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

/* Replaces the group by a random member of the list, if there is one, and clears the list. */
static bool take_one(gal_group *group, gal_groups *list, uint64_t *state)
{
    bool any = list->count > 0;
    if (any)
    {
        gal_group_clear(group);
        gal_group_rebase(group, list->group + gal_random_below(state, list->count), NULL);
    }
    gal_groups_clear(list);
    return any;
}

/* Returns false, with the trivial group, for one point or if only a large symmetric or alternating
 * group is left. */
static bool draw_primitive(gal_group *group, int n, uint64_t *state, gal_ctx *ctx)
{
    gal_groups list = {0};
    gal_group_init(group, n, NULL);
    if (n > LARGEST_GIANT || (n > 4 && !one_in(state, 3)))
        gal_primitive_tops(&list, n, ctx);
    if (take_one(group, &list, state))
    {
        while (one_in(state, 2) && !gal_group_is_solvable(group) &&
               gal_primitive_maximals(&list, group, ctx))
            take_one(group, &list, state);
        return true;
    }
    if (n > LARGEST_GIANT || n == 1)
        return false;
    gal_perms gens;
    gal_giant_generators(&gens, n, false);
    gal_group_add_all(group, &gens);
    gal_perms_clear(&gens);
    return true;
}

/* Appends the element that acts as inner on each block of a size, and then permutes the blocks.
   Either may be NULL. */
static gal_pt *push_diagonal(gal_perms *gens, const gal_pt *inner, int size, const gal_pt *outer)
{
    gal_pt *g = gal_perms_push(gens, NULL);
    for (int x = 0; x < gens->n; x++)
        g[x] = (gal_pt)((outer ? outer[x / size] : x / size) * size +
                        (inner ? inner[x % size] : x % size));
    return g;
}

/* Multiplies g from the left by a random element of the group on one block. */
static void disturb(gal_pt *g, const gal_group *inner, int block, uint64_t *state)
{
    int size = inner->n;
    gal_pt element[size + 1];
    random_power(element, inner, state);
    gal_perm_mul(element, element, g + (ptrdiff_t)block * size, size);
    gal_perm_set(g + (ptrdiff_t)block * size, element, size);
}

/* A group between the direct product and the wreath product. */
static void draw_imprimitive(gal_group *group, const gal_group *inner, const gal_group *outer,
                             uint64_t *state)
{
    gal_perms gens = gal_perms_empty(inner->n * outer->n);
    for (int i = 0; i < inner->gens.count; i++)
        push_diagonal(&gens, gal_perms_at(&inner->gens, i), inner->n, NULL);
    for (int i = 0; i < outer->gens.count; i++)
        push_diagonal(&gens, NULL, inner->n, gal_perms_at(&outer->gens, i));
    if (!one_in(state, 3))
    {
        gal_pt *g = push_diagonal(&gens, NULL, inner->n, NULL);
        for (int count = 1 + gal_random_below(state, outer->n); count > 0; count--)
            disturb(g, inner, gal_random_below(state, outer->n), state);
    }
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

static void draw_transitive(gal_group *group, int n, uint64_t *state, gal_ctx *ctx)
{
    bool indivisible = n == 1 || n_is_prime((ulong)n);
    bool tried = indivisible || one_in(state, 4);
    if (!(tried && draw_primitive(group, n, state, ctx)) && !indivisible)
    {
        if (tried)
            gal_group_clear(group);
        int size = n;
        while (size == n || n % size != 0)
            size = 2 + gal_random_below(state, n / 2);
        gal_group inner;
        gal_group outer;
        draw_transitive(&inner, size, state, ctx);
        draw_transitive(&outer, n / size, state, ctx);
        draw_imprimitive(group, &inner, &outer, state);
        gal_group_clear(&outer);
        gal_group_clear(&inner);
    }
    while (one_in(state, 2) && ctx->status == GAL_OK)
        thin_out(group, state);
}

/* ---- Subdirect products. An action is the list of the images of the shared generators. ---- */

/* A new group, which shares with the others only the quotients that chance gives. */
static void draw_fresh(gal_perms *action, int count, int n, uint64_t *state, gal_ctx *ctx)
{
    gal_group group;
    draw_transitive(&group, n, state, ctx);
    *action = gal_perms_empty(n);
    while (action->count < count)
        gal_perms_push(action, NULL);
    for (int tries = 0; tries == 0 || (tries < TRIES && orbit_count(action) > 1); tries++)
        for (int i = 0; i < count; i++)
            random_power(gal_perms_at(action, i), &group, state);
    gal_group_clear(&group);
}

/* The action of an earlier orbit's group on the cosets of a subgroup: the largest that is found. */
static void draw_cosets(gal_perms *action, const gal_perms *earlier, int most, uint64_t *state)
{
    gal_group group;
    gal_group_generate(&group, earlier, NULL, NULL);
    *action = gal_perms_empty(0);
    gal_pt g[group.n + 1];
    for (int tries = 0; tries < TRIES && (action->n < 3 || one_in(state, 2)); tries++)
    {
        gal_group subgroup;
        gal_group_init(&subgroup, group.n, NULL);
        while (group.log_order - subgroup.log_order > (double)FLINT_BIT_COUNT(most))
        {
            random_power(g, &group, state);
            gal_group_add(&subgroup, g);
        }
        gal_unique_perms cosets;
        if (gal_cosets(&cosets, earlier, &subgroup, most) && cosets.rows.count > action->n)
        {
            gal_perms_clear(action);
            *action = gal_perms_empty(cosets.rows.count);
            for (int i = 0; i < earlier->count; i++)
            {
                gal_pt *image = gal_perms_push(action, NULL);
                for (int j = 0; j < action->n; j++)
                {
                    gal_perm_mul(g, gal_perms_at(&cosets.rows, j), gal_perms_at(earlier, i),
                                 group.n);
                    gal_coset_canonical(g, &subgroup);
                    image[j] = (gal_pt)gal_unique_perms_find(&cosets, g);
                }
            }
        }
        gal_unique_perms_clear(&cosets);
        gal_group_clear(&subgroup);
    }
    gal_group_clear(&group);
}

/* An action on blocks of a size that lie over the points of an earlier one. With size 1, a copy. */
static void draw_cover(gal_perms *action, const gal_perms *earlier, int size, uint64_t *state,
                       gal_ctx *ctx)
{
    gal_group inner;
    draw_transitive(&inner, size, state, ctx);
    *action = gal_perms_empty(size * earlier->n);
    for (int i = 0; i < earlier->count; i++)
    {
        gal_pt *g = push_diagonal(action, NULL, size, gal_perms_at(earlier, i));
        for (int block = 0; block < earlier->n; block++)
            disturb(g, &inner, block, state);
    }
    gal_group_clear(&inner);
}

/* Initialises an action on at most so many points; `made` earlier ones lie before it. */
static void draw_action(gal_perms *action, int made, int count, int most, uint64_t *state,
                        gal_ctx *ctx)
{
    const gal_perms *earlier = action - made + gal_random_below(state, made);
    int kind = made > 0 ? gal_random_below(state, 4) : 0;
    *action = gal_perms_empty(0);
    if (kind == 1 && earlier->n <= most)
        draw_cover(action, earlier, 1 + gal_random_below(state, most / earlier->n), state, ctx);
    else if (kind > 1)
        draw_cosets(action, earlier, most, state);
    if (action->n > (most > 1))
        return;
    gal_perms_clear(action);
    int n = made > 0 && one_in(state, 2) ? most : 1 + gal_random_below(state, most);
    draw_fresh(action, count, n, state, ctx);
}

/* Renumbers the points at random, but with the orbits one after another, by rising length. */
static void shuffle(gal_group *group, const gal_perms *gens, uint64_t *state)
{
    int n = gens->n;
    /* NOLINTBEGIN(clang-analyzer-core.VLASize): the degree is at least 2. */
    gal_pt orbit[n + 1];
    gal_pt order[n + 1];
    gal_pt by[n + 1];
    int length[n + 1];
    /* NOLINTEND(clang-analyzer-core.VLASize) */
    int orbits = gal_orbits(orbit, gens);
    memset(length, 0, sizeof length);
    for (int x = 0; x < n; x++)
        length[orbit[x]]++;
    gal_perm_random(order, n, state);
    for (int size = 1, next = 0; size <= n; size++)
        for (int i = 0; i < orbits; i++)
            for (int x = 0; length[i] == size && x < n; x++)
                if (orbit[order[x]] == i)
                    by[order[x]] = (gal_pt)next++;
    gal_perms images = gal_perms_empty(n);
    for (int i = 0; i < gens->count; i++)
        gal_perm_conjugate(gal_perms_push(&images, NULL), gal_perms_at(gens, i), by, n);
    gal_group_generate(group, &images, NULL, NULL);
    gal_perms_clear(&images);
}

static void draw_intransitive(gal_perms *gens, int n, uint64_t *state, gal_ctx *ctx)
{
    int count = 2 + gal_random_below(state, SHARED_GENERATORS - 1);
    gal_perms *action = GAL_NEW(gal_perms, n);
    *gens = gal_perms_empty(n);
    while (gens->count < count)
        gal_perms_push(gens, NULL);
    for (int made = 0, first = 0; first < n; first += action[made++].n)
    {
        draw_action(action + made, made, count, n - FLINT_MAX(first, 1), state, ctx);
        for (int i = 0; i < count; i++)
            for (int x = 0; x < action[made].n; x++)
                gal_perms_at(gens, i)[first + x] =
                    (gal_pt)(first + gal_perms_at(action + made, i)[x]);
    }
    for (int i = 0; i < n; i++)
        gal_perms_clear(action + i);
    flint_free(action);
}

void gal_seeded_group(gal_group *group, int n, bool transitive, uint64_t *state, gal_ctx *ctx)
{
    gal_perms gens;
    if (transitive)
    {
        draw_transitive(group, n, state, ctx);
        gal_group_few_generators(&gens, group);
        gal_group_clear(group);
    }
    else
        draw_intransitive(&gens, n, state, ctx);
    shuffle(group, &gens, state);
    gal_perms_clear(&gens);
}
