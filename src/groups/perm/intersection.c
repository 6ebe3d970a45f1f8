/* intersection.c: the intersection of two groups, by Sims' backtrack search along a common
   sequence of points. */
#include "groups/perm/perm.h"

/* A position at which one of the two chains has a level. */
typedef struct
{
    int position;
    gal_pt point;
    int length; /* of the point's orbit under the intersection's stabiliser, once that is known */
    int above;  /* the last earlier stage whose orbit holds the point, or -1 */
    uint32_t cells;
} stage;

typedef struct
{
    int n, stages;
    const gal_group *group[2];
    stage *stage;
    uint32_t *weight[2]; /* by stage and point: a hash of its orbit under the stage's stabiliser */
    gal_perms back[2];   /* by stage: the inverse of an element with the images chosen so far */
    gal_pt *image;       /* by stage */
    int inside[2];       /* from this stage on, the stabiliser lies in the other group */
    gal_perms gens;      /* found so far */
    gal_pt *root;        /* their orbits, as a forest */
    const gal_perm *shift; /* the second group stands for its coset by this; may be NULL */
    unsigned steps;
    gal_ctx *ctx;
} search;

static void join_cycles(gal_pt *root, const gal_pt *g, int n)
{
    for (int x = 0; x < n; x++)
    {
        int a = gal_forest_root(root, x);
        int b = gal_forest_root(root, g[x]);
        root[FLINT_MAX(a, b)] = (gal_pt)FLINT_MIN(a, b);
    }
}

static void weigh_orbits(search *s, int side)
{
    const gal_group *group = s->group[side];
    int n = s->n;
    s->weight[side] = GAL_NEW(uint32_t, (size_t)(s->stages + 1) * n);
    gal_perm_identity(s->root, n);
    for (int i = s->stages; i >= 0; i--)
    {
        for (int k = 0; k < group->gens.count; k++)
            if (group->depth[k] == s->stage[i].position)
                join_cycles(s->root, gal_perms_at(&group->gens, k), n);
        for (int x = 0; x < n; x++)
            s->weight[side][(size_t)i * n + x] =
                (uint32_t)gal_mix(2 * (uint64_t)gal_forest_root(s->root, x) + side + 1);
    }
}

/* A hash of the sizes in which the images of one stabiliser's orbits meet those of the other's. If
   the two cosets have a common element, the sizes are those of the orbits themselves. */
static uint32_t cell_hash(const search *s, int i)
{
    const uint32_t *first = s->weight[0] + (size_t)i * s->n;
    const uint32_t *second = s->weight[1] + (size_t)i * s->n;
    const gal_pt *u = gal_perms_at(&s->back[0], i);
    const gal_pt *v = gal_perms_at(&s->back[1], i);
    uint32_t sum = 0;
    for (int y = 0; y < s->n; y++)
        sum += first[u[y]] * second[v[y]];
    return sum;
}

static void search_init(search *s, const gal_group *a, const gal_group *b, gal_ctx *ctx)
{
    int n = a->n;
    *s = (search){.n = n, .group = {a, b}, .gens = gal_perms_empty(n), .ctx = ctx};
    s->stage = GAL_NEW(stage, n + 1);
    for (int position = 0; position < n; position++)
        if (a->at[position] || b->at[position])
            s->stage[s->stages++] = (stage){position, a->sequence[position], 1, -1, 0};
    s->stage[s->stages].position = n;
    s->image = GAL_NEW(gal_pt, n);
    s->root = GAL_NEW(gal_pt, n);
    for (int side = 0; side < 2; side++)
    {
        weigh_orbits(s, side);
        s->inside[side] = s->stages;
        s->back[side] = gal_perms_empty(n);
        for (int i = 0; i <= s->stages; i++)
            gal_perm_identity(gal_perms_push(&s->back[side], NULL), n);
    }
    for (int i = 0; i <= s->stages; i++)
        s->stage[i].cells = cell_hash(s, i);
    gal_perm_identity(s->root, n);
}

static void search_clear(search *s)
{
    for (int side = 0; side < 2; side++)
    {
        flint_free(s->weight[side]);
        gal_perms_clear(&s->back[side]);
    }
    gal_perms_clear(&s->gens);
    flint_free(s->stage);
    flint_free(s->image);
    flint_free(s->root);
}

/* Whether both cosets of stage i can map its point to y. */
static bool possible(const search *s, int i, int y)
{
    for (int side = 0; side < 2; side++)
    {
        const gal_level *level = s->group[side]->at[s->stage[i].position];
        int x = gal_perms_at(&s->back[side], i)[y];
        if (level ? level->index[x] == GAL_MAX_POINTS : x != s->stage[i].point)
            return false;
    }
    return true;
}

/* Passes to the cosets that map the point of stage i to y. Returns false if they cannot meet. */
static bool choose(search *s, int i, int y)
{
    for (int side = 0; side < 2; side++)
    {
        const gal_level *level = s->group[side]->at[s->stage[i].position];
        const gal_pt *back = gal_perms_at(&s->back[side], i);
        gal_pt *next = gal_perms_at(&s->back[side], i + 1);
        if (level)
            gal_perm_mul(next, back, gal_perms_at(&level->inverse, level->index[back[y]]), s->n);
        else
            gal_perm_set(next, back, s->n);
    }
    s->image[i] = (gal_pt)y;
    return cell_hash(s, i + 1) == s->stage[i + 1].cells;
}

static void keep(search *s, const gal_pt *element)
{
    join_cycles(s->root, gal_perms_push(&s->gens, element), s->n);
}

/* Looks for a common element of the two cosets of stage i, and keeps it. The common elements form
   a coset of the known stabiliser, so it is enough to look for the least one: under that, each
   point has the least image within its known orbit. */
static bool find_element(search *s, int i)
{
    for (int side = 0; side < 2; side++)
        if (i >= s->inside[side])
        {
            const gal_pt *back = gal_perms_at(&s->back[side], i);
            /* NOLINTNEXTLINE(clang-analyzer-core.*): the degree is positive. */
            gal_perm shifted[s->n + 1];
            bool shifts = s->shift && side == 0;
            if (shifts)
                gal_perm_mul(shifted, s->shift, back, s->n);
            bool common = gal_group_contains(s->group[1 - side], shifts ? shifted : back);
            if (common)
                keep(s, back);
            return common;
        }
    if (++s->steps % 256 == 0 ? gal_stopped(s->ctx) : s->ctx->status != GAL_OK)
        return false;
    const stage *here = s->stage + i;
    int least = here->above < 0 ? 0 : s->image[here->above] + 1;
    int end = s->n;
    for (int spare = here->length - 1; spare > 0 && end > least; end--)
        spare -= possible(s, i, end - 1);
    for (int y = least; y < end; y++)
        if (possible(s, i, y) && choose(s, i, y) && find_element(s, i + 1))
            return true;
    return false;
}

/* Completes the intersection's stabiliser at stage i, given that of the next stage. */
static void complete_stage(search *s, int i)
{
    stage *here = s->stage + i;
    /* NOLINTNEXTLINE(clang-analyzer-core.*): the degree is positive. */
    gal_pt failed[s->n + 1];
    int failures = 0;
    for (int y = 0; y < s->n; y++)
    {
        int orbit = gal_forest_root(s->root, y);
        bool known = orbit == gal_forest_root(s->root, here->point) || !possible(s, i, y);
        for (int k = 0; k < failures && !known; k++)
            known = gal_forest_root(s->root, failed[k]) == orbit;
        if (!known && !(choose(s, i, y) && find_element(s, i + 1)))
            failed[failures++] = (gal_pt)y;
    }
    int orbit = gal_forest_root(s->root, here->point);
    here->length = 0;
    for (int y = 0; y < s->n; y++)
        here->length += gal_forest_root(s->root, y) == orbit;
    for (int later = i + 1; later < s->stages; later++)
        if (s->stage[later].above < 0 && gal_forest_root(s->root, s->stage[later].point) == orbit)
            s->stage[later].above = i;
    for (int side = 0; side < 2; side++)
    {
        const gal_level *level = s->group[side]->at[here->position];
        if (s->inside[side] == i + 1 && here->length == (level ? level->length : 1))
            s->inside[side] = i;
    }
}

static bool is_subgroup(const gal_group *a, const gal_group *b)
{
    for (int k = 0; k < a->gens.count; k++)
        if (!gal_group_contains(b, gal_perms_at(&a->gens, k)))
            return false;
    return true;
}

static void complete_stages(gal_group *meet, search *s)
{
    fmpz_t order;
    fmpz_init_set_ui(order, 1);
    for (int i = s->stages - 1; i >= 0; i--)
    {
        complete_stage(s, i);
        fmpz_mul_ui(order, order, (ulong)s->stage[i].length);
    }
    gal_group_generate(meet, &s->gens, s->group[0]->sequence,
                       s->ctx->status == GAL_OK ? order : NULL);
    fmpz_clear(order);
}

/* The two chains have the same sequence. */
static void intersect(gal_group *meet, const gal_group *a, const gal_group *b, gal_ctx *ctx)
{
    search s;
    search_init(&s, a, b, ctx);
    complete_stages(meet, &s);
    search_clear(&s);
}

bool gal_coset_intersection(gal_group *meet, gal_perm *element, const gal_group *a,
                            const gal_group *b, const gal_perm *shift, gal_ctx *ctx)
{
    search s;
    search_init(&s, a, b, ctx);
    complete_stages(meet, &s);
    s.shift = shift;
    gal_perm_inverse(gal_perms_at(&s.back[1], 0), shift, s.n);
    bool found = find_element(&s, 0);
    if (found)
        gal_perm_inverse(element, gal_perms_at(&s.gens, s.gens.count - 1), s.n);
    search_clear(&s);
    return found && ctx->status == GAL_OK;
}

void gal_group_intersection(gal_group *meet, const gal_group *a, const gal_group *b, gal_ctx *ctx)
{
    if (is_subgroup(a, b))
        gal_group_tail(meet, a, 0);
    else if (is_subgroup(b, a))
        gal_group_rebase(meet, b, a->sequence);
    else if (memcmp(a->sequence, b->sequence, (size_t)a->n * sizeof(gal_pt)) == 0)
        intersect(meet, a, b, ctx);
    else
    {
        gal_group rebased;
        gal_group_rebase(&rebased, b, a->sequence);
        intersect(meet, a, &rebased, ctx);
        gal_group_clear(&rebased);
    }
}

/* ---- The intersection in one action ---- */

/* The preimage of a subgroup of the image on the first points of whole. */
static void preimage(gal_perms *gens, fmpz_t order, const gal_group *whole,
                     const gal_group *subgroup)
{
    int count = subgroup->n;
    gal_pt images[whole->n + 1];
    gens->count = 0;
    for (int i = 0; i < whole->gens.count; i++)
        if (whole->depth[i] >= count)
            gal_perms_push(gens, gal_perms_at(&whole->gens, i));
    for (int i = 0; i < subgroup->gens.count; i++)
    {
        for (int x = 0; x < count; x++)
            images[whole->sequence[x]] = whole->sequence[gal_perms_at(&subgroup->gens, i)[x]];
        gal_group_lift(gal_perms_push(gens, NULL), whole, images, 0, count);
    }
    fmpz_t kernel;
    fmpz_init(kernel);
    gal_group_order(order, subgroup);
    gal_group_order_between(kernel, whole, count, whole->n);
    fmpz_mul(order, order, kernel);
    fmpz_clear(kernel);
}

void gal_restrict_action(gal_perms *gens, fmpz_t order, const gal_pt *points,
                         const gal_perms *allowed, const fmpz_t allowed_order, gal_ctx *ctx)
{
    int count = allowed->n;
    gal_pt sequence[gens->n + 1];
    bool listed[gens->n + 1];
    memset(listed, 0, sizeof listed);
    for (int i = 0; i < count; i++)
        listed[sequence[i] = points[i]] = true;
    for (int x = 0, next = count; x < gens->n; x++)
        if (!listed[x])
            sequence[next++] = (gal_pt)x;
    gal_group whole;
    gal_group image;
    gal_group other;
    gal_group meet;
    gal_group_generate(&whole, gens, sequence, order);
    gal_group_prefix(&image, &whole, count);
    gal_group_generate(&other, allowed, NULL, allowed_order);
    gal_group_intersection(&meet, &image, &other, ctx);
    if (ctx->status == GAL_OK)
        preimage(gens, order, &whole, &meet);
    gal_group_clear(&meet);
    gal_group_clear(&other);
    gal_group_clear(&image);
    gal_group_clear(&whole);
}
