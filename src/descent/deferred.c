/* deferred.c: proving the end, and not the path. A descent whose own proof is dear is taken on
   trust and noted. When the last group is reached, a few of its short orbits on sets prove all such
   steps; a step for which that costs more gets its own proof after all. */
#include <math.h>

#include "descent/driver.h"

/* What a proof may cost, in modelled nanoseconds: by default, under --no-proof, and to be made at
   once. */
#define DEFAULT_BUDGET 1.2e10
#define FREE_BUDGET 3e5
#define PROMPT_BUDGET 1e6
#define ANNOUNCE_ABOVE 5e8

/* No proof by sets costs less than this for each unit of its weight; none weighs more than that. */
#define LEAST_COST_OF_WEIGHT 25
#define MOST_WEIGHT 2e10

struct gal_deferred
{
    gal_perms before, after; /* generators, on the points of that time */
    fmpz_t order, order_after;
    double cost; /* of its own proof */
    gal_text name;
    int assumption; /* its number in the account */

    gal_invariant invariant; /* of a claim, with the rest of it */
    gal_perms coset, movers;
    gal_frames frames;
    gal_multisets monomials;
    double index;

    gal_unique_multisets sets; /* or else an orbit that splits */
    int orbits;
};

double gal_proof_budget(const gal_ctx *ctx)
{
    if (ctx->proof == GAL_PROOF_ALWAYS)
        return GAL_ANY_COST;
    return ctx->proof == GAL_PROOF_NEVER ? FREE_BUDGET : DEFAULT_BUDGET;
}

void gal_announce_proof(double cost, const gal_ctx *ctx)
{
    if (cost > ANNOUNCE_ABOVE && ctx->progress)
        ctx->progress(ctx->user, "proving a descent of large index");
}

/* ---- Taking a step on trust ---- */

static bool may_defer(const gal_descent *descent)
{
    return descent->judge->prove_sets && descent->caution < GAL_PROVE_AT_ONCE;
}

static gal_effort first_effort(const gal_descent *descent, int attempt)
{
    double budget = gal_proof_budget(descent->ctx);
    bool defer = may_defer(descent);
    return (gal_effort){.attempt = attempt,
                        .budget = defer ? fmin(budget, PROMPT_BUDGET) : budget,
                        .thorough = !defer || descent->caution > GAL_TRUST_FIRST_TEST};
}

static struct gal_deferred *defer(gal_descent *descent, double cost, const char *name)
{
    descent->deferred = GAL_RESIZE(struct gal_deferred, descent->deferred, descent->deferrals + 1);
    struct gal_deferred *step = descent->deferred + descent->deferrals++;
    *step = (struct gal_deferred){.before = gal_perms_copy(&descent->tower.gens), .cost = cost};
    gal_group_order(step->order, &descent->tower.group);
    gal_text_printf(&step->name, "%s", name);
    gal_detail(descent->ctx, "  its proof comes at the end");
    return step;
}

gal_verdict gal_descent_claim(gal_descent *descent, const gal_claim *claim,
                              gal_invariant *invariant, int *attempt, const char *name)
{
    gal_effort effort = first_effort(descent, *attempt);
    gal_verdict verdict = descent->judge->prove(descent->self, claim, &effort);
    *attempt = effort.attempt;
    if (verdict != GAL_CLAIM_LIKELY)
        return verdict;
    struct gal_deferred *step = defer(descent, effort.cost, name);
    gal_text *reason = gal_new_reason(descent);
    if (reason && !descent->normal)
        gal_write(reason, "An invariant of @ appears to take an integer value");
    step->invariant = *invariant;
    *invariant = (gal_invariant){0};
    step->coset = gal_perms_empty(descent->tower.n);
    gal_perms_push(&step->coset, claim->coset);
    step->movers = gal_perms_copy(claim->movers);
    if (claim->frames)
    {
        step->frames = gal_frames_copy(claim->frames);
        step->monomials = gal_multisets_copy(claim->monomials);
    }
    step->index = claim->index;
    return verdict;
}

int gal_descent_orbits(int *colour, gal_descent *descent, const gal_unique_multisets *sets)
{
    gal_effort effort = first_effort(descent, 0);
    int orbits = descent->judge->split_orbit(descent->self, colour, sets, &effort);
    bool proved = effort.cost <= effort.budget;
    gal_text *reason = gal_new_reason(descent);
    if (reason && gal_are_arcs(&sets->rows))
        gal_phrase(reason,
                   "A resolvent of degree %d, for ordered pairs of roots within blocks, %s %d "
                   "irreducible factors",
                   sets->rows.count, proved ? "has" : "appears to have", orbits);
    else if (reason)
        gal_phrase(reason,
                   "A resolvent of degree %d, for the sets of %d %s, %s %d "
                   "irreducible factors",
                   sets->rows.count, sets->rows.n,
                   sets->rows.data[sets->rows.n - 1] < descent->n ? "roots"
                                                                  : "polynomials in the roots",
                   proved ? "has" : "appears to have", orbits);
    descent->account.resolvents += orbits == 1;
    if (orbits < 2 || proved)
        return orbits;
    char name[64];
    (void)snprintf(name, sizeof name, "the factors of a resolvent of degree %d", sets->rows.count);
    struct gal_deferred *step = defer(descent, effort.cost, name);
    step->sets = gal_unique_multisets_empty(sets->rows.n);
    for (int i = 0; i < sets->rows.count; i++)
        gal_unique_multisets_add(&step->sets, gal_multisets_at(&sets->rows, i));
    step->orbits = orbits;
    return orbits;
}

/* Returns whether the change belongs to a step that was taken on trust, and notes the group after
 * it. */
static bool follow(gal_descent *descent)
{
    if (descent->deferrals == 0)
        return false;
    struct gal_deferred *last = descent->deferred + descent->deferrals - 1;
    if (last->after.n > 0)
        return false;
    last->after = gal_perms_copy(&descent->tower.gens);
    gal_group_order(last->order_after, &descent->tower.group);
    last->assumption = descent->account.assumptions + 1;
    return true;
}

void gal_descent_shrank(gal_descent *descent)
{
    bool proved = !follow(descent);
    gal_descent_note_bound(descent);
    gal_tell_step(descent, proved);
}

void gal_descent_note_bound(const gal_descent *descent)
{
    gal_ctx *ctx = descent->ctx;
    if (!ctx->bound || descent->normal || descent->unsure_start || ctx->status != GAL_OK)
        return;
    if (descent->settled < descent->deferrals)
    {
        const struct gal_deferred *step = descent->deferred + descent->settled;
        gal_bound_by_group(ctx->bound, &step->before, descent->n, step->order);
        return;
    }
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &descent->tower.group);
    gal_bound_by_group(ctx->bound, &descent->tower.gens, descent->n, order);
    fmpz_clear(order);
}

void gal_deferred_clear(gal_descent *descent)
{
    for (int i = 0; i < descent->deferrals; i++)
    {
        struct gal_deferred *step = descent->deferred + i;
        gal_perms *lists[] = {&step->before, &step->after, &step->coset, &step->movers};
        for (size_t j = 0; j < sizeof lists / sizeof(gal_perms *); j++)
            gal_perms_clear(lists[j]);
        gal_frames_clear(&step->frames);
        gal_multisets_clear(&step->monomials);
        fmpz_clear(step->order);
        fmpz_clear(step->order_after);
        gal_text_clear(&step->name);
        gal_invariant_clear(&step->invariant);
        gal_unique_multisets_clear(&step->sets);
    }
    flint_free(descent->deferred);
}

/* ---- A step's own proof ---- */

static gal_verdict prove_step(gal_descent *descent, const struct gal_deferred *step, double budget)
{
    gal_effort effort = {.attempt = 1, .budget = budget, .thorough = true};
    if (step->orbits > 0)
    {
        int *colour = GAL_NEW(int, step->sets.rows.count);
        int orbits = descent->judge->split_orbit(descent->self, colour, &step->sets, &effort);
        flint_free(colour);
        if (orbits != step->orbits)
            return GAL_CLAIM_FALSE;
        return effort.cost <= budget ? GAL_CLAIM_PROVED : GAL_CLAIM_LIKELY;
    }
    gal_pt coset[descent->tower.n + 1];
    gal_perm_identity(coset, descent->tower.n);
    gal_perm_set(coset, step->coset.data, step->coset.n);
    bool section = step->frames.count > 0;
    gal_claim claim = {&step->invariant,
                       coset,
                       &step->movers,
                       step->index,
                       section ? &step->frames : NULL,
                       section ? &step->monomials : NULL};
    return descent->judge->prove(descent->self, &claim, &effort);
}

/* ---- Proofs by short orbits ---- */

/* Orbits of the last group, of which the first are proved to be invariant. */
typedef struct
{
    gal_descent *descent;
    int count, proved;
    gal_set_orbit *orbit;
    int failures; /* of the search; each makes the next shorter */
} evidence;

static void drop_unproved(evidence *e)
{
    while (e->count > e->proved)
        gal_set_orbit_clear(e->orbit + --e->count);
}

/* The last group, on the points that a step knew. */
static void last_group(gal_group *group, const gal_descent *descent, int points)
{
    gal_perms gens = gal_perms_empty(points);
    for (int i = 0; i < descent->tower.gens.count; i++)
        gal_perms_push(&gens, gal_perms_at(&descent->tower.gens, i));
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &descent->tower.group);
    gal_group_generate(group, &gens, NULL, order);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

static bool lies_in(const gal_perms *gens, const gal_group *group)
{
    for (int i = 0; i < gens->count; i++)
        if (!gal_group_contains(group, gal_perms_at(gens, i)))
            return false;
    return true;
}

/* Adds orbits until the elements before the step that preserve them all lie in the group after it.
   Returns false if their proofs would cost more than the budget. */
static bool plan(evidence *e, const struct gal_deferred *step, gal_set_claim *claim, double budget)
{
    gal_descent *descent = e->descent;
    gal_ctx *ctx = descent->ctx;
    gal_group target;
    gal_group last;
    gal_group_generate(&target, &step->after, NULL, step->order_after);
    last_group(&last, descent, step->before.n);
    gal_perms known = gal_perms_copy(&step->before);
    fmpz_t order;
    fmpz_init_set(order, step->order);
    double cost = 0;
    bool reached = false;
    for (int i = 0; !reached && cost <= budget && !gal_stopped(ctx); i++)
    {
        if (i == e->count)
        {
            e->orbit = GAL_RESIZE(gal_set_orbit, e->orbit, e->count + 1);
            double weight = fmin((budget - cost) / LEAST_COST_OF_WEIGHT, MOST_WEIGHT);
            weight = ldexp(weight, -2 * e->failures);
            if (!gal_short_set_orbit(e->orbit + i, &last, &known, claim->domains, weight, ctx))
            {
                e->failures++;
                break;
            }
            claim->orbit = e->orbit + e->count++;
            cost += descent->judge->price_sets(descent->self, claim, budget - cost);
        }
        if (cost > budget)
            break;
        gal_set_orbit_stabiliser(&known, order, e->orbit + i, ctx);
        reached = lies_in(&known, &target);
    }
    if (reached)
        gal_announce_proof(cost, ctx);
    fmpz_clear(order);
    gal_perms_clear(&known);
    gal_group_clear(&last);
    gal_group_clear(&target);
    return reached && ctx->status == GAL_OK;
}

/* The Galois group lies in the group before the step, so the orbits of that are sound domains. */
static gal_verdict prove_by_orbits(evidence *e, const struct gal_deferred *step, double budget)
{
    gal_descent *descent = e->descent;
    gal_pt domains[step->before.n + 1];
    gal_orbits(domains, &step->before);
    gal_set_claim claim = {.domains = domains, .points = step->before.n};
    gal_verdict verdict = plan(e, step, &claim, budget) ? GAL_CLAIM_PROVED : GAL_CLAIM_LIKELY;
    while (verdict == GAL_CLAIM_PROVED && e->proved < e->count)
    {
        claim.orbit = e->orbit + e->proved;
        gal_detail(descent->ctx, "  the last group permutes %d sets of %d points",
                   claim.orbit->sets.count, claim.orbit->sets.n);
        verdict = descent->judge->prove_sets(descent->self, &claim);
        e->proved += verdict == GAL_CLAIM_PROVED;
        if (verdict == GAL_CLAIM_PROVED)
            gal_explain(
                descent->ctx,
                "%s has a factor of degree %d over an auxiliary field of degree %d, checked "
                "exactly. Its conjugates give %d sets of roots, which the group must permute.",
                claim.orbit->sets.data[0] < descent->n ? "f" : "A resolvent of f",
                claim.orbit->sets.n, claim.orbit->sets.count, claim.orbit->sets.count);
    }
    drop_unproved(e);
    return verdict;
}

static void tell_proof(const gal_descent *descent, const struct gal_deferred *step, bool by_orbits)
{
    const gal_account *account = &descent->account;
    if (!descent->ctx->explain)
        return;
    gal_text line = {0};
    gal_phrase(
        &line, "%s, which proves assumption %d.",
        by_orbits ? "Of the group before the step, only the assumed subgroup can permute those sets"
        : account->reason.length > 0 ? account->reason.data
                                     : "The resolvent is factored exactly",
        step->assumption);
    gal_tell_about(descent, line.data, "the assumed subgroup");
    gal_text_clear(&line);
}

/* The steps are settled in their order, each with the earlier ones known. Once one stays open the
   answer is not proved, so the later ones are only tested. */
void gal_descent_settle(gal_descent *descent)
{
    gal_ctx *ctx = descent->ctx;
    evidence e = {.descent = descent};
    for (int i = 0; i < descent->deferrals && !descent->doubted && !gal_stopped(ctx); i++)
    {
        const struct gal_deferred *step = descent->deferred + i;
        double budget = descent->settled == i ? gal_proof_budget(ctx) : FREE_BUDGET;
        double own = 0;
        for (int j = i; j < descent->deferrals; j++)
            own += descent->deferred[j].cost;
        gal_verdict verdict = GAL_CLAIM_LIKELY;
        if (may_defer(descent))
        {
            gal_detail(ctx, "proof of %s", step->name.data);
            if (budget > FREE_BUDGET)
                verdict = prove_by_orbits(&e, step, fmin(own, budget));
            bool by_orbits = verdict == GAL_CLAIM_PROVED;
            gal_new_reason(descent);
            if (verdict == GAL_CLAIM_LIKELY && !gal_stopped(ctx))
                verdict = prove_step(descent, step, budget);
            if (verdict == GAL_CLAIM_PROVED && descent->settled == i)
                tell_proof(descent, step, by_orbits);
        }
        if (ctx->status != GAL_OK)
            break;
        if (verdict == GAL_CLAIM_LIKELY)
            gal_descent_leave_open(descent, "%s", step->name.data);
        descent->doubted = verdict == GAL_CLAIM_FALSE;
        descent->settled += verdict == GAL_CLAIM_PROVED && descent->settled == i;
        gal_descent_note_bound(descent);
    }
    e.proved = 0;
    drop_unproved(&e);
    flint_free(e.orbit);

    /* Below a step that was wrongly trusted, values break their bounds. */
    if (ctx->status == GAL_EINTERNAL && descent->settled < descent->deferrals &&
        may_defer(descent) && !descent->abandoned)
    {
        ctx->status = GAL_OK;
        descent->doubted = true;
    }
}
