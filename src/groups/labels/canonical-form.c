/* canonical-form.c: the canonical form of a transitive group, by recursion on minimal block
 * systems. */
#include "groups/labels/canonical-form.h"

/* ---- Minimal block systems ---- */

/* Initialises the list of the block systems with minimal blocks; it is empty if the group is
   primitive. */
static void minimal_systems(gal_partitions *systems, const gal_perms *gens)
{
    int n = gens->n;
    int blocks[GAL_FORM_POINTS];
    gal_pt closure[GAL_FORM_POINTS][GAL_FORM_POINTS];
    *systems = gal_partitions_empty(n);
    for (int x = 1; x < n; x++)
        blocks[x] = gal_block_closure(closure[x], gens, NULL, 0, x);
    for (int x = 1; x < n; x++)
    {
        /* A block is minimal if each of its points generates it; its least stands for it. */
        bool take = blocks[x] > 1;
        for (int y = 1; y < n && take; y++)
            take = closure[x][y] != 0 || (y >= x && blocks[y] == blocks[x]);
        if (take)
            gal_partitions_push(systems, closure[x]);
    }
}

/* ---- Covers ---- */

/* Sets all but the frame, the local group and the diagonals. */
static void cover_init(gal_block_cover *cover, const gal_perms *gens, const fmpz_t order,
                       const gal_pt *system)
{
    int n = cover->n = gens->n;
    gal_block_action(&cover->top, gens, system);
    int m = cover->blocks = cover->top.n;
    cover->size = n / m;

    gal_pt sequence[2 * GAL_FORM_POINTS];
    for (int i = 0; i < n + m; i++)
        sequence[i] = (gal_pt)((n + i) % (n + m));
    gal_perms both = gal_perms_empty(n + m);
    for (int i = 0; i < gens->count; i++)
    {
        gal_pt *row = gal_perms_push(&both, NULL);
        gal_perm_set(row, gal_perms_at(gens, i), n);
        for (int j = 0; j < m; j++)
            row[n + j] = (gal_pt)(n + gal_perms_at(&cover->top, i)[j]);
    }
    gal_group_generate(&cover->chain, &both, sequence, order);
    gal_perms_clear(&both);
    fmpz_init(cover->kernel);
    gal_group_order_between(cover->kernel, &cover->chain, m, m + n);
}

/* The kernel meets the power of the simple factor of R in a product of diagonals (Scott's lemma).
   That factor has a prime that its outer automorphisms lack, so the order counts them. */
static int count_diagonals(const gal_block_cover *cover)
{
    fmpz_t order;
    fmpz_t rest;
    fmpz_init(order);
    fmpz_init_set(rest, cover->kernel);
    gal_group_order(order, &cover->local.residual);
    int count = 0;
    for (; count < cover->blocks && fmpz_divisible(rest, order); count++)
        fmpz_divexact(rest, rest, order);
    fmpz_clear(order);
    fmpz_clear(rest);
    return count;
}

/* Numbers the points of each block by carrying those of the first there. The generators' components
   then generate the local group (Schreier's lemma), which this initialises. */
static void find_frame(gal_group *local, gal_block_cover *cover, const gal_perms *gens,
                       const gal_pt *system)
{
    int n = cover->n;
    int size = cover->size;
    const gal_level *level = cover->chain.level[0];
    gal_pt place[GAL_FORM_POINTS];
    for (int x = 0, a = 0; x < n; x++)
    {
        if (system[x] != 0)
            continue;
        for (int i = 0; i < level->length; i++)
        {
            gal_pt image = gal_perms_at(&level->forward, i)[x];
            cover->frame[system[image] * size + a] = image;
            place[image] = (gal_pt)a;
        }
        a++;
    }
    gal_pt component[GAL_FORM_POINTS];
    gal_group_init(local, size, NULL);
    for (int i = 0; i < gens->count; i++)
        for (int start = 0; start < n && local->levels < size - 1; start += size)
        {
            for (int a = 0; a < size; a++)
                component[a] = place[gal_perms_at(gens, i)[cover->frame[start + a]]];
            gal_group_add(local, component);
        }
}

/* For blocks that need not be minimal: whether the local group's residual R is not trivial, has a
   small index, and acts on one block alone within the group. */
static bool is_free_residual(const gal_block_cover *cover, const gal_group *local)
{
    gal_group residual;
    gal_pt element[2 * GAL_FORM_POINTS];
    gal_perfect_residual(&residual, local);
    bool free =
        residual.levels > 0 && local->log_order < residual.log_order + GAL_FORM_DIGITS - 0.1;
    gal_perm_identity(element, cover->n + cover->blocks);
    for (int i = 0; i < residual.gens.count && free; i++)
    {
        for (int a = 0; a < cover->size; a++)
            element[cover->frame[a]] = cover->frame[gal_perms_at(&residual.gens, i)[a]];
        free = gal_group_contains(&cover->chain, element);
    }
    gal_group_clear(&residual);
    return free;
}

static void cover_clear(gal_block_cover *cover)
{
    gal_perms_clear(&cover->top);
    gal_group_clear(&cover->chain);
    fmpz_clear(cover->kernel);
}

/* ---- The recursion ---- */

typedef enum
{
    WHOLE,     /* the form with its generators and labellings */
    HASH,      /* only its hash */
    QUICK_HASH /* or, where that needs a search, the hash of the group enlarged by R^m */
} wanted;

/* Which block systems to lift through. */
typedef enum
{
    MINIMAL,     /* minimal ones whose kernel contains R^m */
    ANY_MINIMAL, /* any minimal ones, at the price of enlarging the group */
    DIAGONALS    /* larger ones whose kernel contains R^m, such as the orbits of diagonals */
} route;

typedef struct
{
    const gal_perms *gens;
    const fmpz *order;
    wanted want;
    gal_form *best;
} problem;

static void find_form(const problem *task);

static void lift_through(const problem *task, const gal_block_cover *cover)
{
    gal_form top;
    gal_form form;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order_between(order, &cover->chain, 0, cover->blocks);
    find_form(&(problem){&cover->top, order, WHOLE, &top});
    gal_form_lift(&form, cover, &top, task->want != WHOLE);
    gal_form_merge(task->best, &form);
    gal_form_clear(&top);
    fmpz_clear(order);
}

static void offer_cover(const problem *task, gal_block_cover *cover, const gal_pt *system,
                        route way)
{
    gal_group local;
    find_frame(&local, cover, task->gens, system);
    if (way != DIAGONALS || is_free_residual(cover, &local))
    {
        gal_local_init(&cover->local, &local);
        cover->diagonals = count_diagonals(cover);
        if (cover->diagonals == cover->blocks || way == ANY_MINIMAL)
            lift_through(task, cover);
        gal_local_clear(&cover->local);
    }
    gal_group_clear(&local);
}

/* Offers those of the systems with the given number of blocks that have the largest kernel. */
static void offer_systems(const problem *task, const gal_partitions *systems, int blocks, route way)
{
    gal_block_cover *cover = GAL_NEW(gal_block_cover, systems->count);
    int largest = 0;
    for (int i = 0; i < systems->count; i++)
    {
        if (gal_partition_classes(gal_partitions_at(systems, i), systems->n) != blocks)
            continue;
        cover_init(&cover[i], task->gens, task->order, gal_partitions_at(systems, i));
        if (fmpz_cmp(cover[i].kernel, cover[largest].kernel) > 0)
            largest = i;
    }
    for (int i = 0; i < systems->count; i++)
        if (cover[i].blocks > 0 && fmpz_equal(cover[i].kernel, cover[largest].kernel))
            offer_cover(task, &cover[i], gal_partitions_at(systems, i), way);
    for (int i = 0; i < systems->count; i++)
        if (cover[i].blocks > 0)
            cover_clear(&cover[i]);
    flint_free(cover);
}

/* Tries the block sizes in rising order. Returns whether one gave a form. */
static bool follow(const problem *task, route way)
{
    int n = task->gens->n;
    gal_partitions systems;
    if (way == DIAGONALS)
        gal_block_systems(&systems, task->gens);
    else
        minimal_systems(&systems, task->gens);
    for (int size = 2; size < n && task->best->labellings.count == 0; size++)
        if (n % size == 0)
            offer_systems(task, &systems, n / size, way);
    gal_partitions_clear(&systems);
    return task->best->labellings.count > 0;
}

/* Initialises task->best. The quick hash of a primitive group is 0. */
static void find_form(const problem *task)
{
    gal_form_init(task->best, task->gens->n);
    if (follow(task, MINIMAL))
        return;
    if (task->want == QUICK_HASH)
        follow(task, ANY_MINIMAL);
    else if (task->want == WHOLE || !follow(task, DIAGONALS))
    {
        gal_group group;
        gal_group_generate(&group, task->gens, NULL, task->order);
        gal_form_by_search(task->best, &group);
        gal_group_clear(&group);
    }
}

uint64_t gal_form_hash(const gal_group *group, bool thorough)
{
    gal_form form;
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, group);
    gal_group_few_generators(&gens, group);
    find_form(&(problem){&gens, order, thorough ? HASH : QUICK_HASH, &form});
    uint64_t hash = form.hash;
    gal_form_clear(&form);
    gal_perms_clear(&gens);
    fmpz_clear(order);
    return hash;
}
