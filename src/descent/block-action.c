/* block-action.c: the decision whether the Galois group induces all of a primitive, non-solvable
   group A on a minimal block. Its own action there is primitive. If it lies in X < A, it fixes a
   section: one coset of X for each block. */
#include <limits.h>

#include "descent/section-search.h"

/* Blocks from these sizes on are first tested on pairs: a single block, and several. */
#define PAIRS_FROM 8
#define PAIRS_FROM_BLOCKS 11

#define MOST_PRIMES 2048

/* The maximal primitive subgroups that have the known cycle types: those of Frobenius on its
   blocks, and with a single block all that were seen. */
static bool candidates_init(gal_groups *candidates, const gal_block_problem *task,
                            const gal_inspection *inspection)
{
    bool single = task->blocks == 1;
    int count = single ? inspection->count : task->cycles;
    uint32_t *shape = GAL_NEW(uint32_t, count);
    for (int i = 0; i < count; i++)
        shape[i] = single ? gal_shape(inspection->type[i].length, inspection->type[i].cycles)
                          : gal_perm_shape(gal_perms_at(&task->frobenius, i), task->size);
    gal_sieve sieve = {single ? inspection->divisor : NULL, count, shape};
    gal_ctx *ctx = task->descent->ctx;
    bool known = task->giant
                     ? gal_primitive_tops_sieved(candidates, task->size, &sieve, ctx)
                     : gal_primitive_maximals_sieved(candidates, &task->bundle->local, &sieve, ctx);
    flint_free(shape);
    return known;
}

static int orbits_on_pairs(const gal_group *group)
{
    gal_unique_multisets seen = gal_unique_multisets_empty(2);
    int orbits = 0;
    for (int b = 1; b < group->n; b++)
    {
        int known = seen.rows.count;
        gal_tuple_orbit(&seen, &group->gens, (gal_pt[]){0, (gal_pt)b}, group->n * group->n);
        orbits += seen.rows.count > known;
    }
    gal_unique_multisets_clear(&seen);
    return orbits;
}

/* Descends if the Galois group splits an orbit on the pairs within blocks. That finds a group which
   is not doubly transitive at once, and has a short proof. */
static bool pairs_split(const gal_block_problem *task)
{
    gal_descent *descent = task->descent;
    const gal_pt *frame = task->bundle->frames.data;
    gal_unique_multisets seen = gal_unique_multisets_empty(2);
    bool split = false;
    bool last = false;
    bool known_all = true;
    for (int b = 1; b < task->size && !split; b++)
    {
        int known = seen.rows.count;
        gal_tuple_orbit(&seen, &descent->tower.gens, (gal_pt[]){frame[0], frame[b]}, INT_MAX);
        gal_unique_multisets pairs = gal_unique_multisets_empty(2);
        for (int i = known; i < seen.rows.count; i++)
            gal_unique_multisets_add(&pairs, gal_multisets_at(&seen.rows, i));
        int orbits = pairs.rows.count > 0 ? gal_descent_split(descent, &pairs) : 1;
        split = orbits > 1;
        known_all = known_all && orbits > 0;
        last = 2 * seen.rows.count == task->blocks * task->size * (task->size - 1);
        gal_unique_multisets_clear(&pairs);
    }
    descent->local.pairs = last && known_all;
    gal_unique_multisets_clear(&seen);
    return split;
}

/* Drops the subgroups that hold the perfect residual of A, which the abelian steps decide, and
   those that split an exact orbit on pairs. The others are put in rising order, as smaller groups
   have cheaper proofs. */
static void drop_candidates(gal_groups *candidates, const gal_block_problem *task)
{
    const gal_group *local = &task->bundle->local;
    if (candidates->count == 0)
        return;
    gal_group residual;
    if (!task->giant)
        gal_perfect_residual(&residual, local);
    int orbits = task->giant ? 1 : orbits_on_pairs(local);
    int kept = 0;
    for (int i = 0; i < candidates->count; i++)
    {
        gal_group *subgroup = candidates->group + i;
        bool drop = !task->giant;
        for (int j = 0; drop && j < residual.gens.count; j++)
            drop = gal_group_contains(subgroup, gal_perms_at(&residual.gens, j));
        if (drop || (task->descent->local.pairs && orbits_on_pairs(subgroup) > orbits))
            gal_group_clear(subgroup);
        else
        {
            gal_group moved = *subgroup;
            int place = kept++;
            for (; place > 0 && candidates->group[place - 1].log_order > moved.log_order + 1e-6;
                 place--)
                candidates->group[place] = candidates->group[place - 1];
            candidates->group[place] = moved;
        }
    }
    candidates->count = kept;
    if (!task->giant)
        gal_group_clear(&residual);
}

/* Without a search, only cycle types may settle it. */
static gal_outcome try_candidates(const gal_block_problem *task, int primes, bool search,
                                  bool *known)
{
    gal_descent *descent = task->descent;
    const gal_inspection *inspection =
        descent->judge->inspect(descent->self, task->bundle->frames.data[0], primes);
    if (gal_stopped(descent->ctx) ||
        (task->giant && gal_inspection_has_giant_blocks(inspection, task->size)))
        return GAL_REFUSED;
    if (task->blocks == 1 && gal_is_doubly_transitive(inspection))
        descent->local.pairs = true;
    gal_groups candidates = {0};
    *known = candidates_init(&candidates, task, inspection);
    drop_candidates(&candidates, task);
    gal_outcome result = *known ? GAL_REFUSED : GAL_UNDECIDED;
    if (!descent->local.pairs && (candidates.count > 0 || (!*known && !search)) &&
        task->size >= (task->blocks == 1 ? PAIRS_FROM : PAIRS_FROM_BLOCKS))
    {
        result = pairs_split(task) ? GAL_DESCENDED : result;
        drop_candidates(&candidates, task);
    }
    for (int i = 0; i < candidates.count && result != GAL_DESCENDED && !descent->restart &&
                    !gal_stopped(descent->ctx);
         i++)
    {
        gal_outcome next =
            search ? gal_try_primitive_subgroup(task, candidates.group + i) : GAL_UNDECIDED;
        result = next == GAL_REFUSED ? result : next;
    }
    gal_groups_clear(&candidates);
    return result;
}

bool gal_decide_local(gal_descent *descent, const gal_bundle *bundle)
{
    gal_block_problem task;
    gal_block_problem_init(&task, descent, bundle);
    bool known = true;
    gal_outcome result = try_candidates(&task, 10 + task.size + 2 * task.blocks, true, &known);
    int most = descent->patience > 0 || !known ? MOST_PRIMES : 128;
    for (int primes = 128; result == GAL_UNDECIDED && primes <= most; primes *= 4)
        result = try_candidates(&task, primes, false, &known);
    if (result == GAL_UNDECIDED && known && descent->patience < GAL_MOST_PATIENCE)
        gal_descent_restart(descent, bundle->frames.data[0], bundle->frames.data[0]);
    else if (result == GAL_UNDECIDED)
        gal_descent_leave_open(descent, "the group on blocks of size %d may be smaller: %s",
                               task.size,
                               known ? "a subgroup has too many short cosets"
                                     : "its primitive subgroups are in no table");
    gal_block_problem_clear(&task);
    return result == GAL_DESCENDED;
}
