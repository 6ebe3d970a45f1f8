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

void gal_section_invariant(gal_invariant *invariant, const gal_perms *frames,
                           const gal_perms *monomials, const gal_perms *sums, int terms)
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
            variable[a] = gal_program_variable(program, gal_perms_at(frames, i)[a]);
        int part = gal_program_object(program, GAL_OBJECT_TUPLES, monomials, variable);
        value = gal_program_node(program, GAL_OP_ADD, value, part);
        for (int j = 0; sums && j < sums->count; j++)
            invariant->node[j < terms ? term++ : rival++] =
                gal_program_fold(program, GAL_OP_ADD, variable, gal_perms_at(sums, j), sums->n);
    }
    gal_circuit_init(&invariant->value, program, &value, 1);
}
