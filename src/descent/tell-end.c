/* tell-end.c: the account of why the descent ends where it does. */
#include "descent/driver.h"

/* The maximal subgroups are named up to this degree, and the cycle types of those up to this order
   are listed. Beyond, that would cost more than the descent. */
#define NAMED_DEGREE 15
#define LISTED_ORDER 1000

/* So many groups are named in one sentence. */
#define NAMES_A_LINE 5

/* What excludes a subgroup, unless it is the cycle type with some index. */
enum
{
    BY_ORDER = -1,
    BY_TESTS = -2,
    TOLD = -3
};

typedef struct
{
    int number, cause;
    gal_text name;
} rival;

/* Marks the inspected types of g times each element of the chain's levels before this one. */
static void mark_types(bool *occurs, const gal_inspection *inspection, const gal_group *group,
                       int level, const gal_perm *g)
{
    gal_pt next[group->n + 1];
    if (level > 0)
    {
        const gal_perms *transversal = &group->level[level - 1]->forward;
        for (int i = 0; i < transversal->count; i++)
        {
            gal_perm_mul(next, g, gal_perms_at(transversal, i), group->n);
            mark_types(occurs, inspection, group, level - 1, next);
        }
        return;
    }
    int cycles = gal_perm_cycle_type(next, g, group->n);
    for (int i = 0; i < inspection->count; i++)
        if (!occurs[i] && inspection->type[i].cycles == cycles)
            occurs[i] =
                memcmp(inspection->type[i].length, next, (size_t)cycles * sizeof *next) == 0;
}

static int cause_of(const gal_group *subgroup, const gal_inspection *inspection)
{
    int n = subgroup->n;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, subgroup);
    bool *occurs = GAL_NEW(bool, inspection->count);
    bool listed = fmpz_cmp_ui(order, LISTED_ORDER) <= 0;
    bool even = gal_group_is_even(subgroup);
    gal_pt identity[n + 1];
    gal_perm_identity(identity, n);
    if (listed)
        mark_types(occurs, inspection, subgroup, subgroup->levels, identity);
    int cause = fmpz_divisible(order, inspection->divisor) ? BY_TESTS : BY_ORDER;
    for (int i = inspection->count - 1; i >= 0; i--)
    {
        const gal_cycle_type *type = inspection->type + i;
        if (listed ? !occurs[i]
                   : fmpz_fdiv_ui(order, type->order) != 0 || (even && (n - type->cycles) % 2 == 1))
            cause = i;
    }
    flint_free(occurs);
    fmpz_clear(order);
    return cause;
}

/* Lists the transitive maximal subgroups, one for each label. Returns their number, or -1. */
static int list_rivals(rival **list, const gal_answer *answer, const gal_inspection *inspection)
{
    gal_ctx lookup;
    gal_ctx_init(&lookup);
    gal_group group;
    gal_groups maximals;
    gal_group_generate(&group, &answer->gens, NULL, answer->order);
    gal_transitive_maximals(&maximals, &group, &lookup);
    *list = GAL_NEW(rival, maximals.count);
    int count = 0;
    for (int i = 0; i < maximals.count && lookup.status == GAL_OK; i++)
    {
        rival *next = *list + count;
        gal_label(&next->number, maximals.group + i, &lookup);
        const rival *same = *list;
        while (same->number != next->number)
            same++;
        if (same != next)
            continue;
        next->cause = cause_of(maximals.group + i, inspection);
        gal_name(&next->name, maximals.group + i, next->number);
        count++;
    }
    for (; lookup.status != GAL_OK && count > 0; count--)
        gal_text_clear(&(*list)[count - 1].name);
    gal_groups_clear(&maximals);
    gal_group_clear(&group);
    return lookup.status == GAL_OK ? count : -1;
}

/* Appends the names of the subgroups with this cause, and returns their number. */
static int phrase_rivals(gal_text *text, rival *list, int count, int cause, int n)
{
    int all = 0;
    for (int i = 0; i < count; i++)
        all += list[i].cause == cause;
    for (int i = 0, named = 0; i < count; i++)
    {
        if (list[i].cause != cause)
            continue;
        list[i].cause = TOLD;
        if (++named > NAMES_A_LINE)
            continue;
        gal_write(text, named == 1 ? "" : named == all ? " and " : ", ");
        gal_phrase_group(text, list[i].name.data, n, list[i].number);
    }
    if (all > NAMES_A_LINE)
        gal_phrase(text, " and %d more", all - NAMES_A_LINE);
    return all;
}

static void tell_tests(const gal_descent *descent, const char *subgroups)
{
    const gal_account *account = &descent->account;
    gal_ctx *ctx = descent->ctx;
    if (account->squares > 0)
        gal_explain(ctx, "Invariants of subgroups of index 2 take the value%s %s%s.",
                    account->squares == 1 ? "" : "s", account->roots.data,
                    account->squares == 1 ? ", which is irrational"
                                          : ", of which no product is rational");
    if (account->invariants > 0)
        gal_explain(ctx, "The invariants that were tested for %d subgroup%s took no integer value.",
                    account->invariants, account->invariants == 1 ? "" : "s");
    if (account->resolvents > 0)
        gal_explain(ctx, "%d resolvent%s irreducible.", account->resolvents,
                    account->resolvents == 1 ? " is" : "s are");
    gal_explain(ctx, "%s cycle types and the known %s exclude %s.",
                account->squares + account->invariants + account->resolvents > 0
                    ? "These tests, the"
                    : "The",
                descent->orbits > 1 ? "factors and subfields" : "subfields", subgroups);
}

/* Returns false if the subgroups are not known. */
static bool tell_rivals(const gal_descent *descent, const gal_answer *answer,
                        const gal_inspection *inspection)
{
    gal_ctx *ctx = descent->ctx;
    rival *list;
    int count = list_rivals(&list, answer, inspection);
    if (count == 0)
        gal_explain(ctx, "%s has no smaller transitive subgroup.", answer->name.data);
    if (count > 0)
        gal_explain(ctx, "A smaller group would lie in a maximal transitive subgroup of %s.",
                    answer->name.data);
    gal_text names = {0};
    for (int cause = 0; cause < inspection->count; cause++, names.length = 0)
        if (phrase_rivals(&names, list, count, cause, descent->n) > 0)
        {
            gal_text type = {0};
            gal_phrase_type(&type, inspection->type + cause);
            gal_explain(ctx,
                        "The cycle type %s of the prime %lu excludes %s, where it does not occur.",
                        type.data, inspection->type[cause].p, names.data);
            gal_text_clear(&type);
        }
    if (phrase_rivals(&names, list, count, BY_ORDER, descent->n) > 0)
        gal_explain(ctx, "The cycle types show that %Z divides the order, which excludes %s.",
                    inspection->divisor, names.data);
    names.length = 0;
    if (phrase_rivals(&names, list, count, BY_TESTS, descent->n) > 0)
        tell_tests(descent, names.data);
    gal_text_clear(&names);
    for (int i = 0; i < count; i++)
        gal_text_clear(&list[i].name);
    flint_free(list);
    return count >= 0;
}

static void tell_exclusions(const gal_descent *descent, const gal_answer *answer)
{
    const gal_inspection *inspection = descent->judge->inspect(descent->self, -1, 0);
    if (answer->transitive && descent->n <= NAMED_DEGREE &&
        tell_rivals(descent, answer, inspection))
        return;
    if (fmpz_equal(inspection->divisor, answer->order))
        gal_explain(
            descent->ctx,
            "The cycle types show that %Z divides the order, which excludes every smaller group.",
            inspection->divisor);
    else
        tell_tests(descent, "every smaller group");
}

void gal_tell_end(const gal_descent *descent, const gal_answer *answer)
{
    gal_ctx *ctx = descent->ctx;
    if (!ctx->explain || ctx->status != GAL_OK)
        return;
    gal_text name = {0};
    gal_phrase_group(&name, answer->name.data, answer->degree, answer->label);
    if (!answer->proved || (descent->normal && descent->account.assumed))
        gal_explain(ctx, "The descent ends at %s, of order %Z, without a complete proof.",
                    name.data, answer->order);
    else if (descent->normal)
        gal_explain(ctx,
                    "Power series in t exclude every smaller normal subgroup, so the geometric "
                    "group is %s, of order %Z.",
                    name.data, answer->order);
    else
    {
        tell_exclusions(descent, answer);
        gal_explain(ctx, "So the group is %s, of order %Z.", name.data, answer->order);
    }
    gal_text_clear(&name);
}

void gal_tell_starting_group(const gal_descent *descent, const gal_answer *answer)
{
    if (!descent->ctx->explain || descent->ctx->status != GAL_OK)
        return;
    gal_text name = {0};
    gal_phrase_group(&name, answer->name.data, answer->degree, answer->label);
    gal_explain(descent->ctx,
                "After the subfields and the discriminants, the starting group is %s, of order %Z.",
                name.data, answer->order);
    gal_text_clear(&name);
}
