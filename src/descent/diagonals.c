/* diagonals.c: the decision at a step whose kernel is T^k, for a non-abelian simple group T.

   The Galois group already induces at least T on a block. So it meets the kernel in T^k, or in a
   product of diagonals (its factors are linked to each other), or trivially (they are linked to the
   group above the step; these are the diagonal and twisted complements). Links have a huge index.
   Cycle types rule them out, and resolvents on pairs or small sets find them. */
#include <math.h>
#include <stdlib.h>

#include "descent/driver.h"
#include <flint/ulong_extras.h>

#define LARGEST_SET 5
#define MOST_PRIMES 2048

typedef struct
{
    gal_descent *descent;
    const gal_step *step;
    int point;
    int factors;  /* k */
    fmpz_t above; /* the order of the action above the step */
    bool apart;   /* no factors are linked to each other */
    bool free;    /* the Galois group meets the kernel */
    gal_unique_multisets
        seen[LARGEST_SET + 1]; /* by size: the sets whose resolvent is irreducible */
} links;

/* Whether the stabiliser of a block, above the step, has a composition factor that may be T. If the
   Galois group misses the kernel, that stabiliser maps onto its group on the block. */
static bool factor_occurs_above(const links *task)
{
    const gal_tower *tower = &task->descent->tower;
    const gal_step *step = task->step;
    bool possible = false;
    for (int i = 0; tower->step[i] != step; i++)
        possible |= tower->step[i]->kind != GAL_STEP_ABELIAN &&
                    fmpz_divisible(tower->step[i]->socle_order, step->socle_order);
    if (!possible)
        return false;

    gal_pt sequence[step->to + 1];
    for (int x = 0; x < step->to; x++)
        sequence[x] = (gal_pt)(x == 0 ? step->from : x - (x <= step->from));
    gal_group whole;
    gal_group rebased;
    gal_group stabiliser;
    gal_group_prefix(&whole, &tower->group, step->to);
    gal_group_rebase(&rebased, &whole, sequence);
    gal_group_tail(&stabiliser, &rebased, 1);
    gal_tower inner;
    gal_tower_init(&inner, &stabiliser, NULL);
    for (int x = 0; x < step->from; x++)
        gal_tower_refine(&inner, x, NULL);
    bool occurs = false;
    for (int i = 0; i < inner.steps; i++)
        occurs |= inner.step[i]->kind == GAL_STEP_DIAGONAL ||
                  fmpz_equal(inner.step[i]->socle_order, step->socle_order);
    gal_tower_clear(&inner);
    gal_group_clear(&rebased);
    gal_group_clear(&whole);
    return occurs;
}

/* Whether some element has an order on the step that does not divide its order above the step.
   Then a power of it lies in the kernel. */
static bool element_meets_kernel(const links *task, int primes)
{
    gal_descent *descent = task->descent;
    const gal_tower *tower = &descent->tower;
    const gal_inspection *own = descent->judge->inspect(descent->self, task->point, primes);
    ulong *excess = GAL_NEW(ulong, own->count);
    for (int i = 0; i < own->count; i++)
        excess[i] = own->type[i].order == UWORD_MAX ? 1 : own->type[i].order;
    ulong *covered = GAL_NEW(ulong, own->count);
    gal_pt orbit[tower->n + 1];
    bool done[tower->n + 1];
    memset(done, 0, sizeof done);
    gal_orbits(orbit, &tower->gens);
    for (int position = 0; position < task->step->from && !gal_stopped(descent->ctx); position++)
    {
        int point = tower->sequence[position];
        if (done[orbit[point]])
            continue;
        done[orbit[point]] = true;
        const gal_inspection *other = descent->judge->inspect(descent->self, point, primes);
        for (int i = 0, j = 0; i < own->count; i++)
        {
            while (j < other->count && other->type[j].p < own->type[i].p)
                j++;
            bool known = j < other->count && other->type[j].p == own->type[i].p &&
                         other->type[j].order != UWORD_MAX;
            ulong common = known ? n_gcd(excess[i], other->type[j].order) : excess[i];
            covered[i] = covered[i] ? covered[i] / n_gcd(covered[i], common) * common : common;
        }
    }
    bool meets = false;
    for (int i = 0; i < own->count; i++)
        meets |= covered[i] != excess[i];
    flint_free(covered);
    flint_free(excess);
    return meets;
}

/* The number of cycles of every element of order q in the group on a block, or 0 if that number is
   not known. If q divides the order just once, these elements' groups are conjugate (Sylow). */
static int cycles_in_block(const gal_group *local, int q)
{
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, local);
    bool once = fmpz_fdiv_ui(order, (ulong)q) == 0 && fmpz_fdiv_ui(order, (ulong)q * (ulong)q) != 0;
    fmpz_clear(order);
    gal_pt g[local->n + 1];
    gal_pt lengths[local->n + 1];
    uint64_t state = 1;
    int cycles = 0;
    while (once && cycles == 0)
    {
        gal_group_random(g, local, &state);
        gal_cycle_type type = {.cycles = gal_perm_cycle_type(lengths, g, local->n), lengths};
        cycles = gal_prime_power_cycles(&type, q);
    }
    return cycles;
}

/* Whether some element of prime order moves the blocks of one factor only. With a factor for each
   block, its conjugates generate T^k. With fewer, it must also lie in the kernel. */
static bool element_in_one_factor(const links *task, const gal_inspection *inspection)
{
    const gal_step *step = task->step;
    int width = step->blocks / task->factors;
    for (int q = 2; q <= step->size; q = (int)n_nextprime((ulong)q, 1))
    {
        int cycles = cycles_in_block(&step->local, q);
        if (width > 1 && (cycles == 0 || fmpz_fdiv_ui(task->above, (ulong)q) == 0))
            continue;
        for (int i = 0; i < inspection->count; i++)
            if (gal_prime_power_cycles(inspection->type + i, q) == FLINT_MAX(cycles, 1) * width)
                return true;
    }
    return false;
}

static bool has_room_without(const links *task, int factors)
{
    fmpz_t index;
    fmpz_init(index);
    fmpz_pow_ui(index, task->step->socle_order, (ulong)factors);
    bool room = gal_descent_has_room(task->descent, index);
    fmpz_clear(index);
    return room;
}

static bool cycle_types_settle(links *task, int primes)
{
    gal_descent *descent = task->descent;
    /* Diagonals over at least two factors each lose half of the factors. */
    if (!task->apart && !has_room_without(task, (task->factors + 1) / 2))
        task->apart = task->free = true;
    if (!task->apart)
        task->apart = element_in_one_factor(
            task, descent->judge->inspect(descent->self, task->point, primes));
    if (!task->free)
        task->free = !has_room_without(task, task->factors) || element_meets_kernel(task, primes);
    return task->apart && task->free;
}

typedef struct
{
    gal_pt set[LARGEST_SET];
    int size, length; /* of the set, and of its orbit */
} candidate;

typedef struct
{
    int count;
    candidate *item;
    bool complete; /* no orbit was too long */
} candidates;

static int compare_candidates(const void *a, const void *b)
{
    const candidate *x = a;
    const candidate *y = b;
    if (x->length != y->length)
        return x->length - y->length;
    return x->size != y->size ? x->size - y->size : memcmp(x->set, y->set, sizeof x->set);
}

/* Offers the orbits of sets with some points of the first block, and the rest from another block
   of a perfect step. Pairs are listed; of larger sets, a few random ones stand for each kind. */
static void offer_sets(candidates *list, links *task, const gal_perms *gens, const gal_pt *other,
                       int other_size, int size, int limit)
{
    const gal_step *step = task->step;
    const gal_pt *own = task->descent->tower.sequence + step->from;
    gal_pt shuffle[FLINT_MAX(step->size, other_size) + 1];
    uint64_t state = other[0];
    for (int i = 0; i < (size == 2 ? other_size : 3 * (size - 1)); i++)
    {
        candidate next = {.set = {own[0], other[i % other_size]}, .size = size};
        int share = 1 + i % (size - 1);
        if (share > step->size / 2 || size - share > other_size / 2)
            continue;
        if (size > 2)
        {
            gal_perm_random(shuffle, step->size, &state);
            gal_perm_mul(next.set, shuffle, own, share);
            gal_perm_random(shuffle, other_size, &state);
            gal_perm_mul(next.set + share, shuffle, other, size - share);
        }
        int known = task->seen[size].rows.count;
        bool fits = gal_tuple_orbit(task->seen + size, gens, next.set, limit);
        list->complete = list->complete && fits;
        next.length = task->seen[size].rows.count - known;
        if (!fits || next.length == 0)
            continue;
        list->item = GAL_RESIZE(candidate, list->item, list->count + 1);
        list->item[list->count++] = next;
    }
}

/* Factors the resolvents on sets of sizes from..to, shortest first, and descends if one splits. */
static bool resolvents_split(links *task, int from, int to, int limit, bool *complete)
{
    gal_descent *descent = task->descent;
    const gal_tower *tower = &descent->tower;
    gal_perms gens;
    if (tower->group.n == tower->n)
        gal_group_few_generators(&gens, &tower->group);
    else
        gal_tower_few_generators(&gens, tower);
    candidates list = {.complete = true};
    for (int i = 0; i < tower->steps; i++)
    {
        const gal_step *step = tower->step[i];
        if (step->kind == GAL_STEP_ABELIAN || (step == task->step ? task->apart : task->free))
            continue;
        for (int block = step == task->step; block < step->blocks; block++)
            for (int size = from; size <= to; size++)
                offer_sets(&list, task, &gens,
                           tower->sequence + step->from + (ptrdiff_t)block * step->size, step->size,
                           size, limit);
    }
    if (list.count > 1)
        qsort(list.item, (size_t)list.count, sizeof *list.item, compare_candidates);

    bool split = false;
    for (int i = 0; i < list.count && !split && !gal_stopped(descent->ctx); i++)
    {
        gal_unique_multisets sets = gal_unique_multisets_empty(list.item[i].size);
        int orbits = gal_tuple_orbit(&sets, &gens, list.item[i].set, limit)
                         ? gal_descent_split(descent, &sets)
                         : 0;
        split = orbits > 1;
        list.complete = list.complete && orbits > 0;
        gal_unique_multisets_clear(&sets);
    }
    *complete = list.complete;
    flint_free(list.item);
    gal_perms_clear(&gens);
    return split;
}

/* The diagonal of two alternating groups other than A6 keeps a bijection. Other groups may be too
   small: an element that normalises the diagonal and fixes both blocks is known from its action on
   one. The elements that swap the blocks double that order. */
bool gal_pairs_show_links(const gal_group *local)
{
    if (gal_group_is_giant(local))
        return local->n != 6;
    fmpz_t bound;
    fmpz_init(bound);
    gal_group_order(bound, local);
    fmpz_mul_ui(bound, bound, 2);
    bool show = fmpz_fdiv_ui(bound, (ulong)local->n * (ulong)local->n) != 0;
    fmpz_clear(bound);
    return show;
}

/* Tries each step whose factors may be linked to this one's, as they have the same order. */
static bool twists_split(const links *task)
{
    const gal_tower *tower = &task->descent->tower;
    bool split = false;
    for (int i = 0; i < tower->steps && !split; i++)
    {
        const gal_step *other = tower->step[i];
        if (other->kind == GAL_STEP_SIMPLE && !(other == task->step ? task->apart : task->free) &&
            fmpz_equal(other->socle_order, task->step->socle_order))
            split = gal_twisted_pairs_split(task->descent, task->step, other);
    }
    return split;
}

/* Returns true if the group shrank. */
static bool find_links(links *task)
{
    gal_descent *descent = task->descent;
    const gal_step *step = task->step;
    int limit = descent->ctx->proof == GAL_PROOF_ALWAYS ? 50000 : 6000;
    bool complete;
    task->apart = task->factors == 1;
    task->free = !factor_occurs_above(task);
    if (cycle_types_settle(task, 24) || cycle_types_settle(task, 24 + 2 * (step->to - step->from)))
        return false;
    if (step->blocks * step->size > 24 && cycle_types_settle(task, 256))
        return false;
    if (resolvents_split(task, 2, 2, limit, &complete))
        return true;
    task->apart |= complete && gal_pairs_show_links(&step->local);
    for (int primes = 128; primes <= MOST_PRIMES; primes *= 4)
    {
        if (descent->restart || gal_stopped(descent->ctx) || cycle_types_settle(task, primes))
            return false;
        if (primes == 128 && (twists_split(task) || resolvents_split(task, 3, 4, 500, &complete)))
            return true;
    }
    for (int size = 3; size <= 4; size++)
        gal_unique_multisets_clear(task->seen + size);
    if (resolvents_split(task, 3, LARGEST_SET, limit, &complete))
        return true;
    gal_descent_leave_open(descent, "diagonal subgroups on %d blocks of size %d are not excluded",
                           step->blocks, step->size);
    return false;
}

void gal_decide_links(gal_descent *descent, const gal_step *step)
{
    if (step->kind == GAL_STEP_DIAGONAL)
    {
        gal_descent_leave_open(descent, "a primitive group of diagonal type on %d points",
                               step->size);
        return;
    }
    const gal_tower *tower = &descent->tower;
    fmpz_t kernel;
    fmpz_init(kernel);
    for (bool shrank = true; shrank && !gal_stopped(descent->ctx);)
    {
        links task = {.descent = descent, .step = step, .point = tower->sequence[step->from]};
        gal_group_order_between(kernel, &tower->group, step->from, step->to);
        task.factors = (int)fmpz_remove(kernel, kernel, step->socle_order);
        gal_group_order_between(task.above, &tower->group, 0, step->from);
        for (int size = 0; size <= LARGEST_SET; size++)
            task.seen[size] = gal_unique_multisets_empty(size);
        shrank = task.factors > 0 && find_links(&task);
        for (int size = 0; size <= LARGEST_SET; size++)
            gal_unique_multisets_clear(task.seen + size);
        fmpz_clear(task.above);
    }
    fmpz_clear(kernel);
}
