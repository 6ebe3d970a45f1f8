/* section-search.c: Stauduhar's step for one primitive subgroup X of the group A on a block: the
 * search for a section that the Galois group fixes, among the short cosets. */
#include <limits.h>
#include <math.h>

#include "descent/section-search.h"
#include <flint/fmpz_vec.h>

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

/* Up to this index, a single block's section is proved by its norm alone. */
#define SMALL_INDEX 30

/* With several blocks, the norm is an option if there are at most so many sections. */
#define COUNTED_SECTIONS 250

void gal_block_problem_init(gal_block_problem *task, gal_descent *descent, const gal_bundle *bundle)
{
    const gal_frames *frames = &bundle->frames;
    int size = frames->n;
    *task = (gal_block_problem){
        .descent = descent, .bundle = bundle, .size = size, .blocks = frames->count};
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

void gal_block_problem_clear(gal_block_problem *task)
{
    gal_perms_clear(&task->frobenius);
    gal_perms_clear(&task->ambient);
    flint_free(task->length);
}

/* The number of cosets of the subgroup in the ambient group. */
static double ambient_index(const gal_block_problem *task, const gal_group *subgroup)
{
    const gal_group *local = &task->bundle->local;
    return round(
        exp2(local->log_order - subgroup->log_order + (task->giant && gal_group_is_even(local))));
}

/* Appends the short cosets of one cycle, as frames. Returns whether they are complete. */
static bool short_frames(gal_frames *frames, const gal_block_problem *task,
                         const gal_group *subgroup, int cycle, const gal_unique_perms *listed,
                         int limit)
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
static void section_frames(gal_frames *section, const gal_block_problem *task,
                           const gal_frames *frames, const int *choice)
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

/* Initialises generators of X wr S_m, on the places in the frames of a section, and sets its order.
 */
static void wreath_init(gal_perms *gens, fmpz_t order, const gal_block_problem *task,
                        const gal_group *subgroup)
{
    int size = task->size;
    int points = size * task->blocks;
    *gens = gal_perms_empty(points);
    for (int block = 0; block < task->blocks; block++)
        for (int i = -(block > 0); i < subgroup->gens.count; i++)
        {
            gal_pt *g = gal_perms_push(gens, NULL);
            gal_perm_identity(g, points);
            for (int a = 0, x = block * size; a < size; a++, x++)
                if (i >= 0)
                    g[x] = (gal_pt)(block * size + gal_perms_at(&subgroup->gens, i)[a]);
                else
                    g[g[x] = (gal_pt)(x - size)] = (gal_pt)x;
        }
    fmpz_t top;
    fmpz_init(top);
    gal_group_order(order, subgroup);
    fmpz_pow_ui(order, order, (ulong)task->blocks);
    fmpz_fac_ui(top, (ulong)task->blocks);
    fmpz_mul(order, order, top);
    fmpz_clear(top);
}

static void restrict_to_section(const gal_block_problem *task, const gal_group *subgroup,
                                const gal_frames *section)
{
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    wreath_init(&gens, order, task, subgroup);
    gal_tower_restrict(&task->descent->tower, section->data, &gens, order, task->descent->ctx);
    gal_descent_shrank(task->descent);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

/* The number of images of the section, from the index in one block; or 0 if it may be large. */
static double section_images(const gal_block_problem *task, const gal_group *subgroup,
                             const gal_frames *section, double index)
{
    if (task->blocks == 1 || pow(index, task->blocks) > COUNTED_SECTIONS)
        return task->blocks == 1 ? index : 0;
    const gal_tower *tower = &task->descent->tower;
    gal_perms wreath;
    gal_perms kept = gal_perms_copy(&tower->gens);
    fmpz *order = _fmpz_vec_init(2);
    wreath_init(&wreath, order + 1, task, subgroup);
    gal_group_order(order, &tower->group);
    gal_restrict_action(&kept, order, section->data, &wreath, order + 1, task->descent->ctx);
    double images = round(exp2(tower->group.log_order - fmpz_dlog(order) / log(2)));
    _fmpz_vec_clear(order, 2);
    gal_perms_clear(&kept);
    gal_perms_clear(&wreath);
    return images;
}

static gal_verdict prove_section(const gal_block_problem *task, const gal_group *subgroup,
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
    gal_claim claim = {&invariant, identity,
                       &movers,    section_images(task, subgroup, section, index),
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

static bool find_fixed_section(const gal_block_problem *task, const gal_group *subgroup,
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

static gal_outcome search_frames(const gal_block_problem *task, const gal_group *subgroup,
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
    gal_outcome result = GAL_UNDECIDED;
    if (count * monomials.count * monomials.n <= SEARCH_PRODUCTS * room &&
        combinations <= SEARCH_COMBINATIONS * room)
    {
        if (find_fixed_section(task, subgroup, frames, &monomials))
            result = GAL_DESCENDED;
        else if (complete)
            result = GAL_REFUSED;
    }
    gal_multisets_clear(&monomials);
    return result;
}

/* With `listed` cosets, or else with short ones from the centraliser of Frobenius. */
static gal_outcome try_cosets(const gal_block_problem *task, const gal_group *subgroup,
                              const gal_unique_perms *listed)
{
    gal_frames *frames = GAL_NEW(gal_frames, task->cycles);
    bool complete = true;
    gal_outcome result = GAL_DESCENDED;
    for (int cycle = 0; cycle < task->cycles && result == GAL_DESCENDED; cycle++)
    {
        frames[cycle] = gal_frames_empty(task->size);
        bool all = short_frames(frames + cycle, task, subgroup, cycle, listed,
                                SHORT_COSETS << 2 * task->descent->patience);
        complete = complete && all;
        if (frames[cycle].count == 0)
            result = all ? GAL_REFUSED : GAL_UNDECIDED;
    }
    if (result == GAL_DESCENDED)
        result = search_frames(task, subgroup, frames, complete);
    for (int cycle = 0; cycle < task->cycles; cycle++)
        gal_frames_clear(frames + cycle);
    flint_free(frames);
    return result;
}

/* The Galois group lies in no conjugate of the subgroup if it is transitive on an orbit of sets
   that the subgroup splits. */
static gal_outcome try_sets(const gal_block_problem *task, const gal_group *subgroup)
{
    gal_descent *descent = task->descent;
    gal_unique_multisets orbit;
    gal_perms gens;
    gal_tower_few_generators(&gens, &descent->tower);
    gal_outcome result = GAL_UNDECIDED;
    if (gal_separating_sets(&orbit, subgroup, &task->ambient, MOST_SETS / task->blocks))
    {
        gal_pt set[orbit.rows.n];
        gal_perm_mul(set, orbit.rows.data, task->bundle->frames.data, orbit.rows.n);
        gal_unique_multisets sets = gal_unique_multisets_empty(orbit.rows.n);
        gal_tuple_orbit(&sets, &gens, set, INT_MAX);
        int orbits = gal_descent_split(descent, &sets);
        result = orbits > 1 ? GAL_DESCENDED : orbits == 1 ? GAL_REFUSED : GAL_UNDECIDED;
        gal_unique_multisets_clear(&sets);
    }
    gal_perms_clear(&gens);
    gal_unique_multisets_clear(&orbit);
    return result;
}

gal_outcome gal_try_primitive_subgroup(const gal_block_problem *task, const gal_group *subgroup)
{
    gal_descent *descent = task->descent;
    double index = ambient_index(task, subgroup);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, subgroup);
    gal_detail(descent->ctx, "step: a primitive group of order %Z on %d blocks of size %d", order,
               task->blocks, task->size);
    fmpz_clear(order);

    bool list = index <= (task->giant ? LISTED_SYMMETRIC_INDEX : LISTED_INDEX);
    gal_outcome result = list ? GAL_UNDECIDED : try_cosets(task, subgroup, NULL);
    if (!task->giant && index <= MOST_LISTED_INDEX << descent->patience)
        list = result == GAL_UNDECIDED;
    if (list && !gal_stopped(descent->ctx))
    {
        gal_unique_perms listed;
        gal_cosets(&listed, &task->ambient, subgroup, (int)index + 1);
        result = try_cosets(task, subgroup, &listed);
        gal_unique_perms_clear(&listed);
    }
    if (result == GAL_UNDECIDED && descent->patience == GAL_MOST_PATIENCE &&
        !gal_stopped(descent->ctx))
        result = try_sets(task, subgroup);
    return result;
}
