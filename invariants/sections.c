/* sections.c: orbit sums of monomials within blocks, and the check of an invariant. */
#include "invariants/invariants.h"

void gal_invariant_clear(gal_invariant *invariant)
{
    gal_program_clear(&invariant->program);
    gal_circuit_clear(&invariant->value);
    flint_free(invariant->node);
}

static bool moves(const gal_perms *list, const gal_circuit *value)
{
    uint64_t hash = gal_circuit_hash(value, NULL, list->n);
    for (int i = 0; i < list->count; i++)
        if (gal_circuit_hash(value, gal_perms_at(list, i), list->n) != hash)
            return true;
    return false;
}

bool gal_invariant_check(const gal_invariant *invariant, const gal_perms *fixers,
                         const gal_perms *movers)
{
    return !moves(fixers, &invariant->value) && moves(movers, &invariant->value);
}

bool gal_sign_check(const gal_invariant *invariant, const gal_perms *fixers,
                    const gal_perm *negator)
{
    uint64_t hash = gal_circuit_hash(&invariant->value, NULL, fixers->n);
    return !moves(fixers, &invariant->value) &&
           hash + gal_circuit_hash(&invariant->value, negator, fixers->n) == GAL_HASH_PRIME;
}

void gal_section_invariant(gal_invariant *invariant, const gal_frames *frames,
                           const gal_multisets *monomials, const gal_multisets *sums, int terms)
{
    *invariant = (gal_invariant){0};
    gal_program *program = &invariant->program;
    if (sums)
    {
        invariant->terms = frames->count * terms;
        invariant->rivals = frames->count * (sums->count - terms);
        invariant->node = GAL_NEW(int, invariant->terms + invariant->rivals);
    }
    int variable[frames->n + 1];
    int value = GAL_NO_NODE;
    for (int i = 0, term = 0, rival = invariant->terms; i < frames->count; i++)
    {
        for (int a = 0; a < frames->n; a++)
            variable[a] = gal_program_variable(program, gal_frames_at(frames, i)[a]);
        int part = gal_program_object(program, GAL_OBJECT_TUPLES, monomials, variable);
        value = gal_program_node(program, GAL_OP_ADD, value, part);
        for (int j = 0; sums && j < sums->count; j++)
            invariant->node[j < terms ? term++ : rival++] =
                gal_program_fold(program, GAL_OP_ADD, variable, gal_multisets_at(sums, j), sums->n);
    }
    gal_circuit_init(&invariant->value, program, &value, 1);
}

void gal_cycle_sum(gal_circuit *circuit, const gal_frames *frames, const gal_multisets *monomials,
                   const gal_perm *element, int n)
{
    int length = monomials->n;
    gal_perms cyclic = GAL_ONE_ROW(gal_perms, element, n);
    gal_unique_multisets seen = gal_unique_multisets_empty(length);
    gal_rowset sizes = gal_rowset_empty(1);
    gal_multisets *leaders = NULL; /* by size of cycle */
    gal_pt tuple[length + 1];
    for (int i = 0; i < frames->count * monomials->count; i++)
    {
        int first = seen.rows.count;
        gal_perm_mul(tuple, gal_multisets_at(monomials, i % monomials->count),
                     gal_frames_at(frames, i / monomials->count), length);
        gal_tuple_orbit(&seen, &cyclic, tuple, GAL_MAX_POINTS);
        if (seen.rows.count == first)
            continue;
        int known = sizes.rows.count;
        int size = gal_rowset_add(&sizes, (gal_pt[]){(gal_pt)(seen.rows.count - first)});
        if (size == known)
        {
            leaders = GAL_RESIZE(gal_multisets, leaders, size + 1);
            leaders[size] = gal_multisets_empty(length);
        }
        gal_multisets_push(leaders + size, gal_multisets_at(&seen.rows, first));
    }

    gal_program program = {0};
    int variable[n + 1];
    for (int x = 0; x < n; x++)
        variable[x] = gal_program_variable(&program, x);
    int sum = GAL_NO_NODE;
    for (int i = 0; leaders && i < sizes.rows.count; i++)
    {
        int part = gal_program_object(&program, GAL_OBJECT_TUPLES, leaders + i, variable);
        int size = gal_program_node(&program, GAL_OP_CONSTANT, sizes.rows.data[i], 0);
        sum = gal_program_node(&program, GAL_OP_ADD, sum,
                               gal_program_node(&program, GAL_OP_MUL, part, size));
        gal_multisets_clear(leaders + i);
    }
    gal_circuit_init(circuit, &program, &sum, 1);
    gal_program_clear(&program);
    flint_free(leaders);
    gal_rowset_clear(&sizes);
    gal_unique_multisets_clear(&seen);
}
