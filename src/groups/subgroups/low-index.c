/* low-index.c: the conjugacy classes of subgroups of a given index, without a presentation.

   Let G_i be a group of the stabiliser chain. A subgroup H meets it with an index of at most that
   of H. So the classes of small index are found from the bottom of the chain up: those of G_i that
   meet G_(i+1) in K are the overgroups of K with at most one coset of K for each image of the base
   point. */
#include "groups/subgroups/subgroups.h"
#include <flint/ulong_extras.h>

#define MOST_PRODUCTS 1e8
#define MOST_CLASSES 50000
#define MOST_RANK 15  /* gives no more subgroups of index 2 than that */
#define MOST_EXTRA 16 /* generators beyond those of K; each at least doubles the order */
#define CORE_SAMPLES 12
#define NONE GAL_MAX_POINTS

typedef struct
{
    gal_ctx *ctx;
    int index;
    fmpz_t order; /* of the subgroups that are sought */
    double products;
    gal_group core; /* lies in each of them */

    /* The present level. */
    const gal_level *level;
    bool top;
    gal_perms gens; /* of G_i */
    fmpz_t whole;   /* its order */
    gal_rowset forms;
    gal_groups found;
} lister;

/* The overgroups of one K. */
typedef struct
{
    const gal_group *base;
    fmpz_t order;
    gal_unique_perms cosets;
    gal_rowset blocks; /* by overgroup: its coset at each place of the level's orbit, or NONE */
    gal_perms extra;   /* by overgroup: the number of its extra generators, and their cosets */
} overgroups;

/* Lowers form to the table of the action, with the cosets numbered as they are met from start. */
static void lower_form(gal_pt *form, const int *table, int count, int gens, int start)
{
    gal_pt number[count], queue[count];
    memset(number, 0xff, sizeof number);
    number[queue[0] = (gal_pt)start] = 0;
    bool lower = false;
    for (int i = 0, seen = 1; i < seen; i++)
        for (int j = 0; j < gens; j++, form++)
        {
            int image = table[j * count + queue[i]];
            if (number[image] == NONE)
            {
                queue[seen] = (gal_pt)image;
                number[image] = (gal_pt)seen++;
            }
            if (!lower && number[image] > *form)
                return;
            lower |= number[image] < *form;
            *form = number[image];
        }
}

/* Subgroups are conjugate if and only if the actions on their cosets are equivalent. */
static bool is_new_class(lister *l, const gal_group *subgroup)
{
    gal_unique_perms cosets;
    gal_cosets(&cosets, &l->gens, subgroup, l->index + 1);
    int count = cosets.rows.count, gens = l->gens.count;
    int *table = GAL_NEW(int, (size_t)count *(size_t)gens);
    for (int j = 0; j < gens; j++)
        gal_coset_action(table + (ptrdiff_t)j * count, &cosets, subgroup,
                         gal_perms_at(&l->gens, j));
    gal_pt *form = GAL_NEW(gal_pt, l->forms.rows.n);
    memset(form, 0xff, (size_t)l->forms.rows.n * sizeof *form);
    for (int start = 0; start < count; start++)
        lower_form(form, table, count, gens, start);
    int known = l->forms.rows.count;
    l->products += 100 + 4.0 * count * gens;
    flint_free(table);
    gal_unique_perms_clear(&cosets);
    bool new_class = gal_rowset_add(&l->forms, form) == known;
    flint_free(form);
    return new_class;
}

/* On the cosets, each cycle has a length of at most the index. So the powers of elements by the
   least common multiple of those lengths fix all cosets. */
static void find_core(lister *l, const gal_group *group)
{
    int n = group->n;
    gal_perms powers = gal_perms_empty(n);
    gal_pt g[n + 1];
    uint64_t state = 0;
    for (int sample = 0; sample < CORE_SAMPLES; sample++)
    {
        gal_group_random(g, group, &state);
        gal_pt *power = gal_perms_push(&powers, g);
        for (int p = 2; p <= n; p = (int)n_nextprime((ulong)p, 1))
            for (int q = p; q <= FLINT_MIN(l->index, n); q *= p)
            {
                gal_perm_power(g, power, (ulong)p, n);
                gal_perm_set(power, g, n);
            }
    }
    gal_normal_closure(&l->core, &group->gens, &powers, NULL);
    gal_perms_clear(&powers);
}

static bool holds_core(const lister *l, const gal_group *subgroup)
{
    for (int i = 0; i < l->core.gens.count; i++)
        if (l->core.depth[i] >= l->level->position &&
            !gal_group_contains(subgroup, gal_perms_at(&l->core.gens, i)))
            return false;
    return true;
}

static void offer_class(lister *l, const gal_perms *gens, const fmpz_t order)
{
    fmpz_t index;
    fmpz_init(index);
    fmpz_divexact(index, l->whole, order);
    int excess = fmpz_cmp_si(index, l->index);
    fmpz_clear(index);
    if (excess > 0 || (l->top && excess < 0))
        return;
    gal_group group;
    gal_group_generate(&group, gens, NULL, order);
    if (holds_core(l, &group) && is_new_class(l, &group))
        *gal_groups_push(&l->found) = group;
    else
        gal_group_clear(&group);
}

/* The orbit of K under gens. Returns its length, or 0 if two cosets move the base point alike. */
static int close_block(gal_pt *block, lister *l, const overgroups *o, const gal_perms *gens)
{
    const gal_level *level = l->level;
    gal_pt queue[level->length];
    memset(block, 0xff, sizeof queue);
    block[0] = queue[0] = 0;
    int size = 1;
    for (int next = size - 1; next < size; next++)
        for (int j = gens->count - 1; j >= 0; j--)
        {
            int image = gal_coset_image(&o->cosets, o->base, queue[next], gal_perms_at(gens, j));
            gal_pt *place =
                block + level->index[gal_perms_at(&o->cosets.rows, image)[level->point]];
            l->products++;
            if (*place == NONE)
                *place = queue[size++] = (gal_pt)image;
            else if (*place != image)
                return 0;
        }
    return size;
}

/* The orbit of a coset under an overgroup lies in one block, and each member adds the same. */
static void mark_orbit(bool *done, const overgroups *o, int coset, const gal_perms *gens)
{
    done[coset] = true;
    for (int j = 0; j < gens->count; j++)
    {
        int image = gal_coset_image(&o->cosets, o->base, coset, gal_perms_at(gens, j));
        if (!done[image])
            mark_orbit(done, o, image, gens);
    }
}

/* Adds each coset in turn to overgroup i. gens are those of K. */
static void extend_overgroup(lister *l, overgroups *o, int i, gal_perms *gens)
{
    const gal_level *level = l->level;
    gal_pt extra[MOST_EXTRA + 1], own[level->length], block[level->length];
    gal_perm_set(extra, gal_perms_at(&o->extra, i), MOST_EXTRA + 1);
    gal_perm_set(own, gal_row_list_at(&o->blocks.rows, i), level->length);
    int kept = gens->count;
    for (int j = 1; j <= extra[0]; j++)
        gal_perms_push(gens, gal_perms_at(&o->cosets.rows, extra[j]));
    extra[0]++;
    bool *done = GAL_NEW(bool, o->cosets.rows.count);
    fmpz_t order;
    fmpz_init(order);
    for (int y = 1; y < o->cosets.rows.count; y++)
    {
        const gal_pt *coset = gal_perms_at(&o->cosets.rows, y);
        if (done[y] || own[level->index[coset[level->point]]] != NONE)
            continue;
        gal_perms_push(gens, coset);
        int size = close_block(block, l, o, gens);
        fmpz_mul_si(order, o->order, size);
        if (size > 0 && fmpz_divisible(l->order, order) &&
            gal_rowset_add(&o->blocks, block) == o->extra.count)
        {
            extra[extra[0]] = (gal_pt)y;
            gal_perms_push(&o->extra, extra);
            offer_class(l, gens, order);
        }
        gens->count--;
        if (size > 0)
            mark_orbit(done, o, y, gens);
    }
    flint_free(done);
    fmpz_clear(order);
    gens->count = kept;
}

static bool goes_on(const lister *l)
{
    if (l->products > MOST_PRODUCTS || l->found.count > MOST_CLASSES)
        gal_fail(l->ctx, GAL_ELIMIT,
                 "the group has too many subgroups to list those of index %d; name one with "
                 "--subgroup",
                 l->index);
    return !gal_stopped(l->ctx);
}

static void add_overgroups(lister *l, const gal_group *base)
{
    int length = l->level->length;
    overgroups o = {base, .blocks = gal_rowset_empty(length),
                    .extra = gal_perms_empty(MOST_EXTRA + 1)};
    gal_group_order(o.order, base);
    if (!gal_cosets(&o.cosets, &l->gens, base, NONE - 1))
        l->products = 2 * MOST_PRODUCTS;
    l->products += (double)o.cosets.rows.count * l->gens.count;
    gal_perms gens;
    gal_group_few_generators(&gens, base);
    gal_pt block[length];
    close_block(block, l, &o, &(gal_perms){0});
    gal_rowset_add(&o.blocks, block);
    gal_perms_push(&o.extra, (gal_pt[MOST_EXTRA + 1]){0});
    offer_class(l, &gens, o.order);
    for (int i = 0; i < o.extra.count && goes_on(l); i++)
        extend_overgroup(l, &o, i, &gens);
    gal_perms_clear(&gens);
    gal_perms_clear(&o.extra);
    gal_rowset_clear(&o.blocks);
    gal_unique_perms_clear(&o.cosets);
    fmpz_clear(o.order);
}

static void climb(gal_groups *list, lister *l, const gal_group *group, int i)
{
    gal_group tail;
    l->level = group->level[i];
    l->top = i == 0;
    gal_group_tail(&tail, group, l->level->position);
    gal_group_few_generators(&l->gens, &tail);
    gal_group_order(l->whole, &tail);
    l->forms = gal_rowset_empty(l->index * l->gens.count);
    l->found = (gal_groups){0};
    for (int k = 0; k < list->count && goes_on(l); k++)
        add_overgroups(l, list->group + k);
    gal_groups_clear(list);
    *list = l->found;
    gal_rowset_clear(&l->forms);
    gal_perms_clear(&l->gens);
    gal_group_clear(&tail);
}

/* ---- Index 2 ---- */

/* The squares generate a normal subgroup, with a vector space over F_2 above it. Initialises that
   subgroup, and elements that give a basis. */
static void find_squares(gal_group *squares, gal_perms *basis, const gal_group *group)
{
    int n = group->n;
    gal_perms gens, words = gal_perms_empty(n);
    gal_pt product[n + 1];
    gal_group_few_generators(&gens, group);
    for (int i = 0; i < gens.count; i++)
        for (int j = 0; j <= i; j++)
        {
            gal_perm_set(product, gal_perms_at(&gens, i), n);
            if (j < i)
                gal_perm_mul(product, product, gal_perms_at(&gens, j), n);
            gal_perm_mul(gal_perms_push(&words, NULL), product, product, n);
        }
    gal_normal_closure(squares, &gens, &words, NULL);
    gal_group above;
    gal_group_rebase(&above, squares, NULL);
    *basis = gal_perms_empty(n);
    for (int i = 0; i < gens.count; i++)
        if (gal_group_add(&above, gal_perms_at(&gens, i)))
            gal_perms_push(basis, gal_perms_at(&gens, i));
    gal_group_clear(&above);
    gal_perms_clear(&words);
    gal_perms_clear(&gens);
}

/* One subgroup for each linear form on that space. */
static void list_hyperplanes(gal_groups *list, lister *l, const gal_group *group)
{
    gal_perms basis, gens;
    find_squares(&l->core, &basis, group);
    gal_group_few_generators(&gens, &l->core);
    if (basis.count > MOST_RANK)
        l->products = 2 * MOST_PRODUCTS;
    int kept = gens.count;
    for (unsigned form = 1; goes_on(l) && form >> basis.count == 0; form++)
    {
        int pivot = __builtin_ctz(form);
        gens.count = kept;
        for (int i = 0; i < basis.count; i++)
        {
            gal_perm *g = gal_perms_push(&gens, gal_perms_at(&basis, i));
            if (form >> i & 1)
                gal_perm_mul(g, g, gal_perms_at(&basis, pivot), gens.n);
        }
        gal_group_generate(gal_groups_push(list), &gens, NULL, l->order);
    }
    gal_perms_clear(&gens);
    gal_perms_clear(&basis);
}

/* ---- Any index ---- */

static void list_by_chain(gal_groups *list, lister *l, const gal_group *group)
{
    find_core(l, group);
    gal_group_init(gal_groups_push(list), group->n, NULL);
    for (int i = group->levels - 1; i >= 0 && list->count > 0 && l->ctx->status == GAL_OK; i--)
        climb(list, l, group, i);
}

gal_status gal_low_index_subgroups(gal_groups *list, const gal_group *group, int index,
                                   gal_ctx *ctx)
{
    *list = (gal_groups){0};
    lister l = {.ctx = ctx, .index = index};
    gal_group_order(l.order, group);
    if (fmpz_divisible_si(l.order, index))
    {
        fmpz_divexact_si(l.order, l.order, index);
        (index == 2 ? list_hyperplanes : list_by_chain)(list, &l, group);
    }
    if (ctx->status != GAL_OK)
        gal_groups_clear(list);
    gal_group_clear(&l.core);
    fmpz_clear(l.order);
    fmpz_clear(l.whole);
    return ctx->status;
}
