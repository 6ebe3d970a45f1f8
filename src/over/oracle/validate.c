/* validate.c: the labels and the descent, checked against the transitive groups library and against
   seeded groups. */
#include "over/oracle/oracle.h"

/* The seeded groups of a degree, unless the plan names their number. */
#define SEEDED_SAMPLE 20
#define MOST_SEEDED 100000

/* Knuth's selection sampling: each set of `wanted` labels is equally likely, and comes in order. */
int gal_validation_labels(gal_label_id **labels, const gal_validation_plan *plan)
{
    int count = 0;
    int place = 0;
    *labels = GAL_NEW(gal_label_id, 0);
    for (int n = FLINT_MAX(plan->first_degree, 2);
         n <= FLINT_MIN(plan->last_degree, GAL_MOST_SEEDED_DEGREE); n++)
    {
        int total = plan->intransitive ? 0 : gal_label_count(n);
        char letter = "TSI"[(total == 0) + plan->intransitive];
        if (total == 0)
            total = plan->sample > 0 ? FLINT_MIN(plan->sample, MOST_SEEDED) : SEEDED_SAMPLE;
        int wanted = plan->sample > 0 ? FLINT_MIN(plan->sample, total) : total;
        uint64_t state = gal_mix(plan->seed) + (uint64_t)n;
        *labels = GAL_RESIZE(gal_label_id, *labels, count + wanted);
        for (int k = 1; wanted > 0; k++)
        {
            if (gal_random_below(&state, total - k + 1) >= wanted)
                continue;
            wanted--;
            if (place++ % plan->shards == plan->shard)
                (*labels)[count++] = (gal_label_id){n, k, letter};
        }
    }
    return count;
}

/* A library group, and a conjugate whose chain is built without the order that the library stores.
 */
typedef struct
{
    gal_label_id label;
    gal_library_entry entry;
    gal_group group;
    gal_ctx *ctx;
} subject;

static uint64_t label_state(gal_label_id label, const gal_ctx *ctx)
{
    return gal_mix(gal_mix(ctx->seed) + ((uint64_t)label.n << 32) + (uint64_t)label.number);
}

static gal_status subject_init(subject *s, gal_library *library, gal_label_id label, gal_ctx *ctx)
{
    *s = (subject){.label = label, .ctx = ctx};
    int n = label.n;
    if (gal_library_read(&s->entry, library, n, label.number, ctx) != GAL_OK)
        return ctx->status;
    uint64_t state = label_state(label, ctx);
    gal_group original;
    gal_group_generate(&original, &s->entry.gens, NULL, NULL);
    gal_random_conjugate(&s->group, &original, NULL, &state);
    gal_group_clear(&original);
    return GAL_OK;
}

static gal_status subject_clear(subject *s)
{
    gal_group_clear(&s->group);
    gal_library_entry_clear(&s->entry);
    return s->ctx->status;
}

static void expect(const subject *s, bool agrees, const char *what)
{
    if (!agrees)
        gal_fail(s->ctx, GAL_EINTERNAL, "the %s is wrong", what);
}

static void expect_label(const subject *s, int number)
{
    if (number != s->label.number)
        gal_fail(s->ctx, GAL_EINTERNAL, "the label found is %dT%d", s->label.n, number);
}

/* The largest k for which the group is k-transitive. */
static int transitivity(const gal_group *group)
{
    int k = 0;
    while (k < group->n && (group->at[k] ? group->at[k]->length : 1) == group->n - k)
        k++;
    return k;
}

gal_status gal_validate_label(gal_library *library, gal_label_id label, gal_ctx *ctx)
{
    subject s;
    if (subject_init(&s, library, label, ctx) != GAL_OK)
        return ctx->status;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &s.group);
    expect(&s, fmpz_equal(order, s.entry.order), "order");
    fmpz_clear(order);
    expect(&s, gal_is_primitive(&s.group.gens) == s.entry.primitive, "primitivity");
    expect(&s, gal_group_is_even(&s.group) == s.entry.even, "parity");
    expect(&s, transitivity(&s.group) == s.entry.transitivity, "transitivity");
    int number = 0;
    if (gal_label(&number, &s.group, ctx) == GAL_OK)
        expect_label(&s, number);
    return subject_clear(&s);
}

/* The answer is the hidden group itself, not only a conjugate. With `open` it may be larger. */
static void check_generators(const subject *s, const gal_answer *answer, bool open)
{
    expect(s, answer->gens.n == s->group.n, "degree");
    if (s->ctx->status != GAL_OK)
        return;
    gal_group span;
    gal_group_generate(&span, &answer->gens, NULL, answer->order);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &span);
    expect(s, fmpz_equal(order, answer->order), "list of generators");
    gal_group_order(order, &s->group);
    bool equal = fmpz_equal(order, answer->order);
    expect(s, equal || open, "order");
    for (int k = 0; k < s->group.gens.count; k++)
        expect(s, gal_group_contains(&span, gal_perms_at(&s->group.gens, k)), "conjugate");
    for (int k = 0; k < answer->gens.count && equal; k++)
        expect(s, gal_group_contains(&s->group, gal_perms_at(&answer->gens, k)), "conjugate");
    fmpz_clear(order);
    gal_group_clear(&span);
}

static void check_answer(const subject *s, const gal_answer *answer)
{
    expect(s, fmpz_equal(answer->order, s->entry.order), "order");
    check_generators(s, answer, false);
    expect_label(s, answer->label);
    expect(s, answer->transitive, "transitivity");
    expect(s, answer->primitive == s->entry.primitive, "primitivity");
    expect(s, answer->even == s->entry.even, "parity");
}

gal_status gal_validate_descent(bool *proved, gal_library *library, gal_label_id label,
                                gal_ctx *ctx)
{
    subject s;
    *proved = false;
    if (subject_init(&s, library, label, ctx) != GAL_OK)
        return ctx->status;
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_oracle_descent(&answer, &s.group, ctx) == GAL_OK)
        check_answer(&s, &answer);
    *proved = ctx->status == GAL_OK && answer.proved;
    gal_answer_clear(&answer);
    gal_answer_init(&answer);
    if (gal_oracle_stored_descent(&answer, &s.group, ctx))
        check_answer(&s, &answer);
    gal_answer_clear(&answer);
    return subject_clear(&s);
}

gal_status gal_validate_group(bool *proved, const gal_group *group, gal_ctx *ctx)
{
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_oracle_descent(&answer, group, ctx) == GAL_OK)
        check_generators(&(subject){.group = *group, .ctx = ctx}, &answer, !answer.proved);
    *proved = ctx->status == GAL_OK && answer.proved;
    gal_answer_clear(&answer);
    return ctx->status;
}

gal_status gal_validate_seeded(bool *proved, gal_label_id label, gal_ctx *ctx)
{
    *proved = false;
    if (label.n < 2 || label.n > GAL_MOST_SEEDED_DEGREE)
        return gal_fail(ctx, GAL_EINPUT, "seeded groups have the degrees 2 to %d",
                        GAL_MOST_SEEDED_DEGREE);
    uint64_t state = label_state(label, ctx);
    gal_group group;
    gal_seeded_group(&group, label.n, label.letter == 'S', &state, ctx);
    if (ctx->status == GAL_OK)
        gal_validate_group(proved, &group, ctx);
    gal_group_clear(&group);
    return ctx->status;
}
