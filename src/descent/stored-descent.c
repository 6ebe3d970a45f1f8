/* stored-descent.c: Stauduhar's descent through the stored lattice of transitive groups. In a small
   degree a tower's group theory would cost several times as much as the arithmetic. */
#include <math.h>

#include "descent/stored-table.h"

/* A proof that costs more, in modelled nanoseconds, is left to the tower, which has better ones. */
#define MOST_COST 2e7

/* From this index on, the cosets that Frobenius moves are dropped before any is evaluated. */
#define SHORT_COSETS_FROM 20

typedef struct
{
    gal_descent *descent;
    gal_stored_group group; /* holds the Galois group, when laid on the frame */
    gal_frame frame[GAL_MOST_STORED_DEGREE];
    uint64_t types; /* that the Galois group has */
    ulong divisor;  /* of its order */
} position;

/* The smallest wreath product that a block system gives, or the symmetric group. */
static bool start(position *at, const gal_partitions *systems)
{
    int n = at->descent->n;
    gal_perm_identity(at->frame, n);
    if (n < GAL_STORED_SYSTEMS_FROM || systems->count == 0)
        return gal_stored_top(&at->group, n, n);
    bool found = false;
    for (int i = 0; i < systems->count; i++)
    {
        const gal_partition *system = gal_partitions_at(systems, i);
        int size = n / gal_partition_classes(system, n);
        gal_stored_group wreath;
        if (!gal_stored_top(&wreath, n, size) || (found && wreath.order >= at->group.order))
            continue;
        found = true;
        at->group = wreath;
        int filled[GAL_MOST_STORED_DEGREE] = {0};
        for (int x = 0; x < n; x++)
            at->frame[system[x] * size + filled[system[x]]++] = (gal_pt)x;
    }
    return found;
}

static void read_types(position *at)
{
    const gal_inspection *inspection = at->descent->judge->inspect(at->descent->self, -1, 0);
    at->divisor = fmpz_get_ui(inspection->divisor);
    for (int i = 0; i < inspection->count; i++)
    {
        const gal_cycle_type *type = inspection->type + i;
        if (gal_inspection_is_new(inspection, i))
            at->types |= UINT64_C(1) << gal_stored_type(inspection->n, type->length, type->cycles);
    }
}

static void keep_short_cosets(gal_perms *cosets, const gal_stored_group *stored,
                              const gal_perm *frobenius)
{
    int n = cosets->n;
    gal_perm inverse[GAL_MOST_STORED_DEGREE];
    gal_perm conjugate[GAL_MOST_STORED_DEGREE];
    gal_perm_identity(inverse, n);
    gal_perms gens;
    gal_stored_generators(&gens, stored, inverse);
    gal_group subgroup;
    gal_group_generate(&subgroup, &gens, NULL, &(fmpz){(fmpz)stored->order});
    int kept = 0;
    for (int i = 0; i < cosets->count; i++)
    {
        gal_perm_inverse(inverse, gal_perms_at(cosets, i), n);
        gal_perm_conjugate(conjugate, frobenius, inverse, n);
        if (gal_group_contains(&subgroup, conjugate))
            gal_perm_inverse(gal_perms_at(cosets, kept++), inverse, n);
    }
    cosets->count = kept;
    gal_group_clear(&subgroup);
    gal_perms_clear(&gens);
}

/* Whether the Galois group lies in a conjugate of the step's subgroup. If that is proved, moves
   there. */
static gal_verdict try_step(position *at, const gal_stored_step *step)
{
    gal_descent *descent = at->descent;
    gal_perms cosets;
    gal_stored_cosets(&cosets, step, at->frame);
    if (step->index >= SHORT_COSETS_FROM)
        keep_short_cosets(&cosets, &step->subgroup, descent->tower.passengers.data);
    gal_invariant invariant;
    gal_stored_invariant(&invariant, step);
    gal_perms movers = gal_perms_empty(descent->n);
    gal_effort effort = {.budget = fmin(gal_proof_budget(descent->ctx), MOST_COST)};
    gal_verdict verdict = GAL_CLAIM_FALSE;
    while (verdict == GAL_CLAIM_FALSE && cosets.count > 0 && !gal_stopped(descent->ctx))
    {
        int i = descent->judge->find_coset(descent->self, &invariant, &cosets, effort.attempt++);
        if (i < 0)
            break;
        if (movers.count == 0)
        {
            gal_stored_generators(&movers, &at->group, at->frame);
            gal_stored_certificate(&invariant, step);
        }
        gal_claim claim = {&invariant, gal_perms_at(&cosets, i), &movers, .index = step->index};
        verdict = descent->judge->prove(descent->self, &claim, &effort);
        if (verdict == GAL_CLAIM_PROVED)
        {
            gal_perm_set(at->frame, claim.coset, descent->n);
            at->group = step->subgroup;
        }
    }
    gal_perms_clear(&movers);
    gal_invariant_clear(&invariant);
    gal_perms_clear(&cosets);
    return verdict;
}

/* The same for all steps that the cycle types allow. */
static gal_verdict try_steps(position *at)
{
    gal_verdict verdict = GAL_CLAIM_FALSE;
    for (int i = 0; verdict == GAL_CLAIM_FALSE && i < at->group.steps; i++)
    {
        gal_stored_step step = gal_stored_step_of(&at->group, i);
        if ((at->types & ~step.subgroup.types) == 0 && step.subgroup.order % at->divisor == 0)
            verdict = try_step(at, &step);
    }
    return verdict;
}

static void describe(gal_answer *answer, const position *at)
{
    const gal_stored_group *group = &at->group;
    answer->degree = group->n;
    gal_stored_generators(&answer->gens, group, at->frame);
    fmpz_set_ui(answer->order, group->order);
    answer->label = group->label;
    gal_label_name(&answer->name, group->n, group->label);
    answer->transitive = answer->proved = true;
    answer->primitive = group->flags & GAL_STORED_PRIMITIVE;
    answer->solvable = group->flags & GAL_STORED_SOLVABLE;
    answer->even = group->flags & GAL_STORED_EVEN;
}

bool gal_stored_descent(gal_answer *answer, gal_descent *descent, const gal_partitions *systems)
{
    position at = {.descent = descent};
    if (!start(&at, systems))
        return false;
    read_types(&at);
    gal_verdict verdict = GAL_CLAIM_PROVED;
    while (verdict == GAL_CLAIM_PROVED)
        verdict = try_steps(&at);
    if (verdict == GAL_CLAIM_LIKELY || descent->ctx->status != GAL_OK)
        return false;
    describe(answer, &at);
    return true;
}
