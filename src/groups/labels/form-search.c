/* form-search.c: canonical forms by backtrack search.

   The search labels a base, in every way up to the group. An element is then named by the labels
   of its base images, so further points are labelled as images under such elements. Where these
   reach no new point, the search branches. The leaf with the least hash is canonical. */
#include "groups/labels/canonical-form.h"

#define UNLABELLED GAL_MAX_POINTS

typedef struct
{
    int count;
    gal_pt at[GAL_FORM_POINTS];    /* by label */
    gal_pt label[GAL_FORM_POINTS]; /* by point */
} partial;

uint64_t gal_hash_fmpz(uint64_t hash, const fmpz_t value)
{
    /* Two 31-bit primes, so that the hash does not depend on the word size. */
    return gal_hash(hash, (uint64_t)fmpz_fdiv_ui(value, 2147483647) << 32 |
                              fmpz_fdiv_ui(value, 2147483629));
}

void gal_form_init(gal_form *form, int n)
{
    *form = (gal_form){.gens = gal_perms_empty(n), .labellings = gal_perms_empty(n)};
}

void gal_form_clear(gal_form *form)
{
    gal_perms_clear(&form->gens);
    gal_perms_clear(&form->labellings);
}

void gal_form_merge(gal_form *best, gal_form *other)
{
    if (best->labellings.count == 0 || other->hash < best->hash)
    {
        gal_form_clear(best);
        *best = *other;
        return;
    }
    if (other->hash == best->hash)
        gal_perms_append(&best->labellings, &other->labellings);
    gal_form_clear(other);
}

/* ---- Leaves ---- */

/* The element, in labels, that fixes the base before a level, takes that level's point to image,
   and gives the later base points the least labels. */
static void least_element(gal_pt *out, const gal_group *group, int from, int image,
                          const gal_pt *label)
{
    int n = group->n;
    gal_pt labelled[GAL_FORM_POINTS];
    const gal_level *level = group->level[from];
    gal_perm_mul(labelled, gal_perms_at(&level->forward, level->index[image]), label, n);
    for (int i = from + 1; i < group->levels; i++)
    {
        level = group->level[i];
        int best = 0;
        for (int j = 1; j < level->length; j++)
            if (labelled[level->orbit[j]] < labelled[level->orbit[best]])
                best = j;
        gal_perm_mul(out, gal_perms_at(&level->forward, best), labelled, n);
        gal_perm_set(labelled, out, n);
    }
    for (int x = 0; x < n; x++)
        out[label[x]] = labelled[x];
}

void gal_least_generators(gal_perms *gens, const gal_group *group, const gal_pt *label)
{
    int n = group->n;
    gal_pt identity[GAL_FORM_POINTS];
    gal_pt at[GAL_FORM_POINTS];
    gal_pt orbit[GAL_FORM_POINTS];
    gal_perm_identity(identity, n);
    gal_perm_identity(orbit, n);
    label = label != NULL ? label : identity;
    gal_perm_inverse(at, label, n);
    *gens = gal_perms_empty(n);
    for (int i = group->levels - 1; i >= 0; i--)
    {
        const gal_level *level = group->level[i];
        for (int l = 0; l < n; l++)
            if (level->index[at[l]] != GAL_MAX_POINTS && orbit[l] != orbit[label[level->point]])
            {
                least_element(gal_perms_push(gens, NULL), group, i, at[l], label);
                gal_orbits(orbit, gens);
            }
    }
}

static void hash_generators(gal_form *form)
{
    form->hash = (uint64_t)form->gens.n;
    for (int i = 0; i < form->gens.count * form->gens.n; i++)
        form->hash = gal_hash(form->hash, form->gens.data[i]);
}

static void offer_leaf(gal_form *best, const gal_group *group, const gal_pt *label)
{
    gal_form leaf;
    gal_form_init(&leaf, group->n);
    gal_least_generators(&leaf.gens, group, label);
    hash_generators(&leaf);
    gal_perms_push(&leaf.labellings, label);
    gal_form_merge(best, &leaf);
}

/* ---- Beyond the base ---- */

static void give_label(partial *p, int point)
{
    p->label[point] = (gal_pt)p->count;
    p->at[p->count++] = (gal_pt)point;
}

/* Completes an element, which takes labelled points to the base before the level `from`, to the
   first that does so for the whole base, in the order of those labels. Then closes the labelled set
   under it. Returns false if there is no completion. */
static bool complete(partial *p, const gal_group *group, int from, const gal_pt *element)
{
    if (from == group->levels)
    {
        for (int l = 0; l < p->count; l++)
            if (p->label[element[p->at[l]]] == UNLABELLED)
                give_label(p, element[p->at[l]]);
        return true;
    }
    const gal_level *level = group->level[from];
    gal_pt next[GAL_FORM_POINTS];
    for (int l = 0; l < p->count; l++)
    {
        int place = level->index[element[p->at[l]]];
        if (place == GAL_MAX_POINTS)
            continue;
        gal_perm_mul(next, element, gal_perms_at(&level->inverse, place), group->n);
        if (complete(p, group, from + 1, next))
            return true;
    }
    return false;
}

/* Labels what can be reached by one element for each labelled point in the orbit of each level. */
static void spread(partial *p, const gal_group *group)
{
    for (int before = 0; before < p->count;)
    {
        before = p->count;
        for (int i = group->levels - 1; i >= 0; i--)
            for (int l = i + 1; l < p->count && p->count < group->n; l++)
            {
                const gal_level *level = group->level[i];
                int place = level->index[p->at[l]];
                if (place != GAL_MAX_POINTS)
                    complete(p, group, i + 1, gal_perms_at(&level->inverse, place));
            }
    }
}

/* Branches on those next points from which the labels spread furthest. */
static void label_rest(gal_form *best, const gal_group *group, const partial *p)
{
    partial child[GAL_FORM_POINTS];
    int count = 0;
    int furthest = 0;
    if (p->count == group->n)
        offer_leaf(best, group, p->label);
    for (int x = 0; x < group->n; x++)
        if (p->label[x] == UNLABELLED)
        {
            child[count] = *p;
            give_label(&child[count], x);
            spread(&child[count], group);
            furthest = FLINT_MAX(furthest, child[count].count);
            count++;
        }
    for (int i = 0; i < count; i++)
        if (child[i].count == furthest)
            label_rest(best, group, &child[i]);
}

/* ---- The base ---- */

/* The chain's sequence begins with the labelled points. The next is from a shortest orbit that
   their stabiliser moves. */
static void label_base(gal_form *best, const gal_group *group, partial *p)
{
    int n = group->n;
    gal_pt orbit[GAL_FORM_POINTS];
    gal_perms stabiliser = gal_perms_empty(n);
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= p->count)
            gal_perms_push(&stabiliser, gal_perms_at(&group->gens, i));
    gal_orbits(orbit, &stabiliser);
    gal_perms_clear(&stabiliser);

    int length[GAL_FORM_POINTS] = {0};
    int shortest = n + 1;
    for (int x = 0; x < n; x++)
        length[orbit[x]]++;
    for (int i = 0; i < n; i++)
        if (length[i] > 1 && length[i] < shortest)
            shortest = length[i];
    if (shortest > n)
    {
        spread(p, group);
        label_rest(best, group, p);
        return;
    }
    for (int position = p->count; position < n; position++)
    {
        int x = group->sequence[position];
        if (length[orbit[x]] != shortest)
            continue;
        length[orbit[x]] = 0;
        partial child = *p;
        give_label(&child, x);
        if (position == p->count)
        {
            label_base(best, group, &child);
            continue;
        }
        gal_pt sequence[GAL_FORM_POINTS];
        gal_perm_set(sequence, group->sequence, n);
        sequence[position] = sequence[p->count];
        sequence[p->count] = (gal_pt)x;
        gal_group rebased;
        gal_group_rebase(&rebased, group, sequence);
        label_base(best, &rebased, &child);
        gal_group_clear(&rebased);
    }
}

/* ---- Symmetric and alternating groups ---- */

static void push_cycle(gal_perms *list, int first, int last)
{
    gal_pt *cycle = gal_perms_push(list, NULL);
    gal_perm_identity(cycle, list->n);
    for (int x = first; x <= last; x++)
        cycle[x] = (gal_pt)(x < last ? x + 1 : first);
}

static void giant_form(gal_form *form, int n, bool alternating)
{
    push_cycle(&form->gens, 0, alternating ? 2 : 1);
    if (n > 2 + alternating)
        push_cycle(&form->gens, alternating && n % 2 == 0, n - 1);
    hash_generators(form);
    push_cycle(&form->labellings, 0, 0);
    if (alternating)
        push_cycle(&form->labellings, 0, 1);
}

void gal_form_by_search(gal_form *form, const gal_group *group)
{
    gal_form_init(form, group->n);
    if (gal_group_is_giant(group))
    {
        giant_form(form, group->n, gal_group_is_even(group));
        return;
    }
    partial p = {0};
    memset(p.label, 0xff, sizeof p.label);
    label_base(form, group, &p);
}
