/* block-action.c: the decision whether the Galois group induces all of a primitive, non-solvable
   group A on a minimal block. Its own action there is primitive. If it lies in X < A, it fixes a
   section: one coset of X for each block. */
#include <limits.h>
#include <math.h>

#include "descent/driver.h"
#include <flint/ulong_extras.h>

/* Cosets are listed in full up to the first index; up to the second if the short ones cannot all be
   found otherwise; and in the symmetric group only up to the third. */
#define LISTED_INDEX 2000
#define MOST_LISTED_INDEX 70000
#define LISTED_SYMMETRIC_INDEX 130

/* The short cosets of one cycle of blocks, with the first prime. */
#define SHORT_COSETS 6000

/* As a last resort, the orbits on so many small sets are asked for. */
#define MOST_SETS 7e5

/* With the first prime: multiplications for the short cosets, and combinations of them. */
#define SEARCH_PRODUCTS 4e6
#define SEARCH_COMBINATIONS 1e10

/* Blocks from these sizes on are first tested on pairs: a single block, and several. */
#define PAIRS_FROM 7
#define PAIRS_FROM_BLOCKS 11

/* Up to this index, a single block's section is proved by its norm alone. */
#define SMALL_INDEX 30

#define MOST_PRIMES 2048

typedef enum
{
    REFUSED,
    DESCENDED,
    UNDECIDED
} outcome;

typedef struct
{
    gal_descent *descent;
    const gal_bundle *bundle;
    int size, blocks;
    bool giant;
    gal_perms ambient; /* generators of A, or of the symmetric group if A is a giant */
    int cycles;        /* of Frobenius on the blocks */
    int *length, *first;
    gal_perms frobenius; /* by cycle: its least power that fixes the first block, on that frame */
} problem;

/* Jordan: a primitive group with a transposition, a 3-cycle, or a cycle of prime length q and three
   fixed points contains the alternating group. An element of order q with fewer cycles than a block
   has points fixes each block. If it has one cycle, or 2q exceeds that size, some block holds just
   one. */
static bool proves_giant(const gal_inspection *inspection, int size)
{
    for (int q = 2; q <= FLINT_MAX(3, size - 3); q = (int)n_nextprime((ulong)q, 1))
        for (int i = 0; i < inspection->count; i++)
        {
            int cycles = gal_prime_power_cycles(inspection->type + i, q);
            if (cycles == 1 ||
                (cycles > 1 && 2 * q > size && (cycles < size || q > inspection->n / size)))
                return true;
        }
    return inspection->giant;
}

static void problem_init(problem *task, gal_descent *descent, const gal_bundle *bundle)
{
    const gal_frames *frames = &bundle->frames;
    int size = frames->n;
    *task = (problem){.descent = descent, .bundle = bundle, .size = size, .blocks = frames->count};
    task->giant = gal_group_is_giant(&bundle->local);
    if (task->giant)
        gal_giant_generators(&task->ambient, size, false);
    else
        gal_group_few_generators(&task->ambient, &bundle->local);

    const gal_pt *frobenius = descent->tower.passengers.data;
    gal_pt place[descent->tower.n + 1];
    for (int i = 0; i < task->blocks * size; i++)
        place[frames->data[i]] = (gal_pt)i;
    task->length = GAL_NEW(int, 3 * task->blocks);
    task->first = task->length + task->blocks;
    int *seen = task->first + task->blocks;
    task->frobenius = gal_perms_empty(size);
    for (int block = 0; block < task->blocks; block++)
    {
        if (seen[block])
            continue;
        gal_pt *image = gal_perms_push(&task->frobenius, gal_frames_at(frames, block));
        for (; !seen[place[image[0]] / size]; task->length[task->cycles]++)
        {
            seen[place[image[0]] / size] = true;
            gal_perm_mul(image, image, frobenius, size);
        }
        for (int a = 0; a < size; a++)
            image[a] = (gal_pt)(place[image[a]] % size);
        task->first[task->cycles++] = block;
    }
}

static void problem_clear(problem *task)
{
    gal_perms_clear(&task->frobenius);
    gal_perms_clear(&task->ambient);
    flint_free(task->length);
}

/* The number of cosets of the subgroup in the ambient group. */
static double ambient_index(const problem *task, const gal_group *subgroup)
{
    const gal_group *local = &task->bundle->local;
    return round(
        exp2(local->log_order - subgroup->log_order + (task->giant && gal_group_is_even(local))));
}

/* Appends the short cosets of one cycle, as frames. Returns whether they are complete. */
static bool short_frames(gal_frames *frames, const problem *task, const gal_group *subgroup,
                         int cycle, const gal_unique_perms *listed, int limit)
{
    int size = task->size;
    const gal_pt *frobenius = gal_perms_at(&task->frobenius, cycle);
    gal_unique_perms found = gal_unique_perms_empty(size);
    bool complete = listed || gal_short_cosets(&found, task->giant ? NULL : &task->bundle->local,
                                               subgroup, frobenius, limit, task->descent->ctx);
    const gal_perms *cosets = listed ? &listed->rows : &found.rows;
    gal_pt inverse[size + 1];
    gal_pt conjugate[size + 1];
    for (int i = 0; i < cosets->count; i++)
    {
        gal_perm_inverse(inverse, gal_perms_at(cosets, i), size);
        gal_perm_conjugate(conjugate, frobenius, inverse, size);
        if (gal_group_contains(subgroup, conjugate))
            gal_perm_mul(gal_frames_push(frames, NULL), gal_perms_at(cosets, i),
                         gal_frames_at(&task->bundle->frames, task->first[cycle]), size);
    }
    gal_unique_perms_clear(&found);
    return complete;
}

/* The frames of all blocks, from the chosen one in each cycle. */
static void section_frames(gal_frames *section, const problem *task, const gal_frames *frames,
                           const int *choice)
{
    *section = gal_frames_empty(task->size);
    for (int cycle = 0; cycle < task->cycles; cycle++)
        for (int j = 0; j < task->length[cycle]; j++)
        {
            gal_pt *frame = gal_frames_push(section, gal_frames_at(frames + cycle, choice[cycle]));
            if (j > 0)
                gal_perm_mul(frame, frame - task->size, task->descent->tower.passengers.data,
                             task->size);
        }
}

/* Intersects the group with X wr S_m, laid on the frames of the section. */
static void restrict_to_section(const problem *task, const gal_group *subgroup,
                                const gal_frames *section)
{
    int size = task->size;
    int points = size * task->blocks;
    gal_perms gens = gal_perms_empty(points);
    for (int block = 0; block < task->blocks; block++)
        for (int i = -(block > 0); i < subgroup->gens.count; i++)
        {
            gal_pt *g = gal_perms_push(&gens, NULL);
            gal_perm_identity(g, points);
            for (int a = 0, x = block * size; a < size; a++, x++)
                if (i >= 0)
                    g[x] = (gal_pt)(block * size + gal_perms_at(&subgroup->gens, i)[a]);
                else
                    g[g[x] = (gal_pt)(x - size)] = (gal_pt)x;
        }
    fmpz_t order;
    fmpz_t top;
    fmpz_init(order);
    fmpz_init(top);
    gal_group_order(order, subgroup);
    fmpz_pow_ui(order, order, (ulong)task->blocks);
    fmpz_fac_ui(top, (ulong)task->blocks);
    fmpz_mul(order, order, top);
    gal_tower_restrict(&task->descent->tower, section->data, &gens, order, task->descent->ctx);
    gal_descent_shrank(task->descent);
    fmpz_clear(top);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

static gal_verdict prove_section(const problem *task, const gal_group *subgroup,
                                 const gal_frames *section, const gal_multisets *monomials,
                                 int *attempt)
{
    gal_descent *descent = task->descent;
    const gal_tower *tower = &descent->tower;
    double index = ambient_index(task, subgroup);
    if (task->giant && gal_group_is_even(&task->bundle->local) && gal_group_is_even(subgroup))
        index /= 2;
    gal_multisets sums = gal_multisets_empty(0);
    int terms = task->blocks == 1 && index <= SMALL_INDEX
                    ? 0
                    : gal_structure_sums(&sums, subgroup, &task->ambient, task->giant, monomials,
                                         descent->ctx);
    gal_invariant invariant;
    gal_section_invariant(&invariant, section, monomials, terms > 0 ? &sums : NULL, terms);
    gal_pt identity[tower->n + 1];
    gal_perm_identity(identity, tower->n);
    gal_perms movers;
    gal_tower_few_generators(&movers, tower);
    gal_claim claim = {&invariant, identity, &movers, task->blocks == 1 ? index : 0,
                       section,    monomials};
    char name[96];
    (void)snprintf(name, sizeof name, "the descent of index %.3g to a primitive group of degree %d",
                   index, task->size);
    gal_verdict verdict = gal_descent_claim(descent, &claim, &invariant, attempt, name);
    gal_perms_clear(&movers);
    gal_invariant_clear(&invariant);
    gal_multisets_clear(&sums);
    return verdict;
}

static bool find_fixed_section(const problem *task, const gal_group *subgroup,
                               const gal_frames *frames, const gal_multisets *monomials)
{
    gal_descent *descent = task->descent;
    gal_pt places[task->size + 1];
    gal_perm_identity(places, task->size);
    gal_invariant local;
    gal_section_invariant(&local, &GAL_ONE_ROW(gal_frames, places, task->size), monomials, NULL, 0);
    if (!gal_invariant_check(&local, &subgroup->gens, &task->bundle->local.gens))
        gal_fail(descent->ctx, GAL_EINTERNAL, "internal error: an invariant failed its check");
    gal_section_problem search = {&local.value, task->cycles, task->length, frames, monomials};
    int choice[task->cycles + 1];
    bool found = false;
    for (int attempt = 0; !found && !gal_stopped(descent->ctx) &&
                          descent->judge->find_section(descent->self, choice, &search, attempt++);)
    {
        gal_frames section;
        section_frames(&section, task, frames, choice);
        found = prove_section(task, subgroup, &section, monomials, &attempt) != GAL_CLAIM_FALSE;
        if (found && descent->ctx->status == GAL_OK)
            restrict_to_section(task, subgroup, &section);
        gal_frames_clear(&section);
    }
    gal_invariant_clear(&local);
    return found;
}

static outcome search_frames(const problem *task, const gal_group *subgroup,
                             const gal_frames *frames, bool complete)
{
    double room = pow(8, task->descent->patience);
    double count = 0;
    double combinations = 1;
    for (int cycle = 0; cycle < task->cycles; cycle++)
    {
        count += (double)frames[cycle].count * task->length[cycle];
        combinations *= frames[cycle].count;
    }
    gal_multisets monomials;
    gal_structure_monomials(&monomials, subgroup, &task->ambient, task->descent->ctx);
    outcome result = UNDECIDED;
    if (count * monomials.count * monomials.n <= SEARCH_PRODUCTS * room &&
        combinations <= SEARCH_COMBINATIONS * room)
    {
        if (find_fixed_section(task, subgroup, frames, &monomials))
            result = DESCENDED;
        else if (complete)
            result = REFUSED;
    }
    gal_multisets_clear(&monomials);
    return result;
}

/* With `listed` cosets, or else with short ones from the centraliser of Frobenius. */
static outcome try_cosets(const problem *task, const gal_group *subgroup,
                          const gal_unique_perms *listed)
{
    gal_frames *frames = GAL_NEW(gal_frames, task->cycles);
    bool complete = true;
    outcome result = DESCENDED;
    for (int cycle = 0; cycle < task->cycles && result == DESCENDED; cycle++)
    {
        frames[cycle] = gal_frames_empty(task->size);
        bool all = short_frames(frames + cycle, task, subgroup, cycle, listed,
                                SHORT_COSETS << 2 * task->descent->patience);
        complete = complete && all;
        if (frames[cycle].count == 0)
            result = all ? REFUSED : UNDECIDED;
    }
    if (result == DESCENDED)
        result = search_frames(task, subgroup, frames, complete);
    for (int cycle = 0; cycle < task->cycles; cycle++)
        gal_frames_clear(frames + cycle);
    flint_free(frames);
    return result;
}

/* The Galois group lies in no conjugate of the subgroup if it is transitive on an orbit of sets
   that the subgroup splits. */
static outcome try_sets(const problem *task, const gal_group *subgroup)
{
    gal_descent *descent = task->descent;
    gal_unique_multisets orbit;
    gal_perms gens;
    gal_tower_few_generators(&gens, &descent->tower);
    outcome result = UNDECIDED;
    if (gal_separating_sets(&orbit, subgroup, &task->ambient, MOST_SETS / task->blocks))
    {
        gal_pt set[orbit.rows.n];
        gal_perm_mul(set, orbit.rows.data, task->bundle->frames.data, orbit.rows.n);
        gal_unique_multisets sets = gal_unique_multisets_empty(orbit.rows.n);
        gal_tuple_orbit(&sets, &gens, set, INT_MAX);
        int orbits = gal_descent_split(descent, &sets);
        result = orbits > 1 ? DESCENDED : orbits == 1 ? REFUSED : UNDECIDED;
        gal_unique_multisets_clear(&sets);
    }
    gal_perms_clear(&gens);
    gal_unique_multisets_clear(&orbit);
    return result;
}

static outcome try_subgroup(const problem *task, const gal_group *subgroup)
{
    gal_descent *descent = task->descent;
    double index = ambient_index(task, subgroup);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, subgroup);
    gal_explain(descent->ctx, "step: a primitive group of order %Z on %d blocks of size %d", order,
                task->blocks, task->size);
    fmpz_clear(order);

    bool list = index <= (task->giant ? LISTED_SYMMETRIC_INDEX : LISTED_INDEX);
    outcome result = list ? UNDECIDED : try_cosets(task, subgroup, NULL);
    if (!task->giant && index <= MOST_LISTED_INDEX << descent->patience)
        list = result == UNDECIDED;
    if (list && !gal_stopped(descent->ctx))
    {
        gal_unique_perms listed;
        gal_cosets(&listed, &task->ambient, subgroup, (int)index + 1);
        result = try_cosets(task, subgroup, &listed);
        gal_unique_perms_clear(&listed);
    }
    if (result == UNDECIDED && descent->patience == GAL_MOST_PATIENCE && !gal_stopped(descent->ctx))
        result = try_sets(task, subgroup);
    return result;
}

/* The maximal primitive subgroups that have the known cycle types: those of Frobenius on its
   blocks, and with a single block all that were seen. */
static bool candidates_init(gal_groups *candidates, const problem *task,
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
static bool pairs_split(const problem *task)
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
static void drop_candidates(gal_groups *candidates, const problem *task)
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
static outcome try_candidates(const problem *task, int primes, bool search, bool *known)
{
    gal_descent *descent = task->descent;
    const gal_inspection *inspection =
        descent->judge->inspect(descent->self, task->bundle->frames.data[0], primes);
    if (gal_stopped(descent->ctx) || (task->giant && proves_giant(inspection, task->size)))
        return REFUSED;
    if (task->blocks == 1 && gal_is_doubly_transitive(inspection))
        descent->local.pairs = true;
    gal_groups candidates = {0};
    *known = candidates_init(&candidates, task, inspection);
    drop_candidates(&candidates, task);
    outcome result = *known ? REFUSED : UNDECIDED;
    if (!descent->local.pairs && (candidates.count > 0 || (!*known && !search)) &&
        task->size >= (task->blocks == 1 ? PAIRS_FROM : PAIRS_FROM_BLOCKS))
    {
        result = pairs_split(task) ? DESCENDED : result;
        drop_candidates(&candidates, task);
    }
    for (int i = 0; i < candidates.count && result != DESCENDED && !descent->restart &&
                    !gal_stopped(descent->ctx);
         i++)
    {
        outcome next = search ? try_subgroup(task, candidates.group + i) : UNDECIDED;
        result = next == REFUSED ? result : next;
    }
    gal_groups_clear(&candidates);
    return result;
}

bool gal_decide_local(gal_descent *descent, const gal_bundle *bundle)
{
    problem task;
    problem_init(&task, descent, bundle);
    bool known = true;
    outcome result = try_candidates(&task, 10 + task.size + 2 * task.blocks, true, &known);
    int most = descent->patience > 0 || !known ? MOST_PRIMES : 128;
    for (int primes = 128; result == UNDECIDED && primes <= most; primes *= 4)
        result = try_candidates(&task, primes, false, &known);
    if (result == UNDECIDED && known && descent->patience < GAL_MOST_PATIENCE)
        gal_descent_restart(descent, bundle->frames.data[0], bundle->frames.data[0]);
    else if (result == UNDECIDED)
        gal_descent_leave_open(descent, "the group on blocks of size %d may be smaller: %s",
                               task.size,
                               known ? "a subgroup has too many short cosets"
                                     : "its primitive subgroups are in no table");
    problem_clear(&task);
    return result == DESCENDED;
}
