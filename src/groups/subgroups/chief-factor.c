/* chief-factor.c: a non-abelian chief factor N/L = T^k, in the coordinates of Aut(T) wr S_k. */
#include "groups/subgroups/chief-factor.h"

/* ---- The first factor ---- */

/* A block has levels in the chain when it is the first that its factor moves. So the generators
   from the last such block on act as one factor. */
static void find_factor(gal_simple_factor *f, gal_perms *gens)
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
static void on_places(gal_pt *out, const gal_simple_factor *f, const gal_pt *g, int places)
{
    for (int a = 0; a < places; a++)
        out[a] = f->place[g[f->support[a]]];
}

/* Lifts the preimages of the standard generators from the block to the whole support. */
static void link_to_standard(gal_simple_factor *f)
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

gal_status gal_simple_factor_init(gal_simple_factor *f, const gal_tower *tower,
                                  const gal_step *step, gal_ctx *ctx)
{
    *f = (gal_simple_factor){.tower = tower, .step = step};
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

void gal_simple_factor_clear(gal_simple_factor *f)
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

void gal_induced_automorphisms(gal_perms *automorphisms, const gal_simple_factor *f,
                               const gal_perms *elements, gal_ctx *ctx)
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
static void trace_factors(gal_chief_factor *l)
{
    const gal_simple_factor *f = &l->first;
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

void gal_chief_factor_element(gal_pt *out, const gal_chief_factor *l, const gal_perms *parts)
{
    const gal_simple_factor *f = &l->first;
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

gal_perms gal_identities(int n, int count)
{
    gal_perms list = gal_perms_empty(n);
    do
        gal_perm_identity(gal_perms_push(&list, NULL), n);
    while (list.count < count);
    return list;
}

void gal_chief_factor_emit(const gal_chief_factor *l, gal_perms *gens, const gal_perms *wanted,
                           double log_index)
{
    const gal_simple_factor *f = &l->first;
    const gal_group *group = &f->tower->group;
    int k = f->factors;
    gal_pt shift[group->n + 1];
    gal_perms parts = gal_identities(wanted->n, k);
    for (int i = 0; i < l->top.count; i++)
    {
        for (int j = 0; j < k; j++)
        {
            gal_pt *part = gal_perms_at(&parts, gal_perms_at(&l->action, i)[j]);
            gal_perm_inverse(part, gal_perms_at(&l->component, i * k + j), parts.n);
            gal_perm_mul(part, part, gal_perms_at(wanted, i * k + j), parts.n);
        }
        gal_chief_factor_element(shift, l, &parts);
        gal_perm_mul(gal_perms_push(gens, NULL), gal_perms_at(&l->top, i), shift, group->n);
    }
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= f->step->to)
            gal_perms_push(gens, gal_perms_at(&group->gens, i));
    l->sink(l->user, gens, log_index);
    gal_perms_clear(&parts);
    gal_perms_clear(gens);
}

void gal_chief_factor_init(gal_chief_factor *l, const gal_tower *tower, const gal_step *step,
                           gal_ctx *ctx)
{
    const gal_group *group = &tower->group;
    *l = (gal_chief_factor){.ctx = ctx};
    l->top = l->route = l->loop = gal_perms_empty(group->n);
    if (gal_simple_factor_init(&l->first, tower, step, ctx) == GAL_OK)
    {
        l->log_simple = l->first.simple.group.log_order;
        l->action = gal_perms_empty(l->first.factors);
        for (int i = 0; i < group->gens.count; i++)
            if (group->depth[i] < step->from)
                gal_perms_push(&l->top, gal_perms_at(&group->gens, i));
        trace_factors(l);
        gal_induced_automorphisms(&l->component, &l->first, &l->loop, ctx);
    }
}

void gal_chief_factor_clear(gal_chief_factor *l)
{
    gal_simple_factor_clear(&l->first);
    gal_perms_clear(&l->top);
    gal_perms_clear(&l->route);
    gal_perms_clear(&l->action);
    gal_perms_clear(&l->loop);
    gal_perms_clear(&l->component);
}
