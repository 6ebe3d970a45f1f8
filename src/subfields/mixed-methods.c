/* mixed-methods.c: mixing the methods by their estimated costs (section 10). In rising order of
   cost: the automorphisms of a normal field; the subfields that the coefficients show; the block
   search; fixed points as blocks; subfields of known subfields; knapsacks on pairs; principal
   subfields. */
#include <math.h>

#include "subfields/search.h"

/* Work below this many microseconds is done without looking for a better way. */
#define TRIFLE 100
#define DETOUR 2000
/* From this degree on, the search of a subfield is cheaper than a look at the pairs. */
#define LARGE_DEGREE 64
/* A guessed block costs as much as so many of its lattices. */
#define LATTICES_A_GUESS 3

/* What one orbital shows shortens the work on the others: all cost at most so many of the dearest.
 */
#define DEAREST_ORBITALS 3

typedef struct
{
    gal_search *search;
    int orbitals;     /* of W, with an open pair */
    double *share;    /* of all pairs, for each of them */
    int *points;      /* its open j */
    bool *no_walk;    /* by size: a walk took far longer than estimated */
    int max_unknowns; /* of a knapsack */
    bool need_fixed;  /* the next step is a principal subfield */
    int *guessed;     /* by size: the cycle types whose fixed points have been tried as a block */
    double wasted;    /* on such guesses */
    int probed;       /* the number of known systems when cheap knapsacks were last tried */
} planner;

static int open_points(const gal_orbitals *orbitals, int j, const gal_search *search)
{
    int count = 0;
    for (int x = j; x < search->n; x++)
        count += orbitals->of[x] == j && search->pair[x] == GAL_PAIR_OPEN;
    return count;
}

/* Lists the open orbits of W, by rising size. */
static void survey_orbitals(planner *plan)
{
    gal_search *search = plan->search;
    int n = search->n;
    gal_orbitals orbitals;
    gal_orbitals_init(&orbitals, search);
    plan->orbitals = 0;
    for (int j = 1; j < n; j++)
    {
        int points = open_points(&orbitals, j, search);
        if (points == 0)
            continue;
        double share = 2.0 * orbitals.pairs[j] / n / (n - 1);
        int i = plan->orbitals++;
        for (; i > 0 && plan->share[i - 1] > share; i--)
        {
            plan->share[i] = plan->share[i - 1];
            plan->points[i] = plan->points[i - 1];
        }
        plan->share[i] = share;
        plan->points[i] = points;
    }
    gal_orbitals_clear(&orbitals);
}

/* ---- Estimates ---- */

/* Of the principal subfields for so many points: one for each cycle, but new subfields cut the work
   short. */
static double cost_of_points(const gal_search *search, const gal_cycle_type *type, int points)
{
    double cycles = (double)points * type->cycles / search->n;
    return gal_type_suits_lll(type) ? gal_cost_of_principal(search) * sqrt(fmax(cycles, 1))
                                    : HUGE_VAL;
}

static double cost_of_knapsack(const planner *plan, double unknowns)
{
    return unknowns <= plan->max_unknowns ? gal_cost_of_knapsack(unknowns) : HUGE_VAL;
}

static double cost_of_lattices(const planner *plan, const gal_cycle_type *type)
{
    if (plan->need_fixed)
        return cost_of_points(plan->search, type, plan->search->n);
    double orbits = gal_count_pair_orbits(type);
    double sum = 0;
    double greatest = 0;
    for (int i = 0; i < plan->orbitals; i++)
    {
        double cost = fmin(cost_of_knapsack(plan, plan->share[i] * orbits),
                           cost_of_points(plan->search, type, plan->points[i]));
        sum += cost;
        greatest = fmax(greatest, cost);
    }
    return fmin(sum, DEAREST_ORBITALS * greatest);
}

/* Stops adding at the limit. */
static double cost_of_walks(const planner *plan, const gal_cycle_type *type, double limit)
{
    double sum = 0;
    for (int size = 2; 2 * size <= plan->search->n && sum < limit; size++)
        if (gal_search_seeks(plan->search, size))
            sum += plan->no_walk[size] ? HUGE_VAL : gal_cost_of_walk(type, size);
    return sum;
}

static double estimate_all(const gal_search *search, const gal_cycle_type *type, void *plan)
{
    double lattices = cost_of_lattices(plan, type);
    return gal_cost_of_site(search, type) + fmin(lattices, cost_of_walks(plan, type, lattices));
}

/* Before anything is known, and for the cheap steps, any prime serves. */
static double estimate_start(const gal_search *search, const gal_cycle_type *type, void *plan)
{
    double lattices = cost_of_knapsack(plan, gal_count_pair_orbits(type));
    double work = fmin(lattices, cost_of_walks(plan, type, lattices));
    return gal_cost_of_site(search, type) + fmin(work, DETOUR / 2.0);
}

/* ---- Steps ---- */

/* Walks all open sizes if that costs at most `all`, or else those that cost at most `each`. */
static void walk_sizes(planner *plan, double all, double each)
{
    gal_search *search = plan->search;
    int n = search->n;
    gal_pt length[n];
    gal_cycle_type type = gal_current_type(length, search);
    double cost[n + 1];
    double sum = 0;
    for (int size = 2; 2 * size <= n; size++)
    {
        bool sought = gal_search_seeks(search, size);
        cost[size] = sought && !plan->no_walk[size] ? gal_cost_of_walk(&type, size) : HUGE_VAL;
        sum += sought ? cost[size] : 0;
    }
    bool sizes[n + 1];
    double greatest = 0;
    for (int size = 2; 2 * size <= n; size++)
    {
        sizes[size] = isfinite(cost[size]) && (sum <= all || cost[size] <= each);
        greatest = fmax(greatest, sizes[size] ? cost[size] : 0);
    }
    gal_search_blocks(search, sizes, 10 * (greatest + DETOUR) / GAL_COST_OF_WALK_STEP);
    for (int size = 2; 2 * size <= n; size++)
        plan->no_walk[size] |= sizes[size];
}

/* Records the block systems of the subfields that a finished search found in a subfield. */
static void pull_back(gal_search *search, const gal_candidate *field, const gal_search *inner)
{
    int n = search->n;
    int m = field->m;
    for (int i = 0; i < inner->systems.count; i++)
        for (slong bits = 60;; bits *= 4)
        {
            const gal_lift *lift = gal_site_lift(search->site, bits, search->ctx);
            if (!lift)
                return;
            mp_limb_t *values = GAL_NEW(mp_limb_t, m * lift->ring.size);
            gal_block_values(values, field->partition, m, field->invariant, search->site, lift);
            gal_pt coarse[m];
            int classes =
                gal_partition_by_values(coarse, &inner->known[i].generator, values, m, &lift->ring);
            flint_free(values);
            if (classes != inner->known[i].degree)
                continue;
            gal_pt partition[n];
            for (int x = 0; x < n; x++)
                partition[x] = coarse[field->partition[x]];
            if (!gal_search_knows(search, partition))
            {
                gal_search_add(search, partition, NULL);
                search->known[search->systems.count - 1].searched = true;
            }
            break;
        }
}

/* The monic polynomial of the roots of g times its leading coefficient. */
static void scale_roots(fmpz_poly_t out, const fmpz_poly_t g)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 1);
    fmpz_poly_set(out, g);
    fmpz_one(fmpz_poly_lead(out));
    for (slong t = g->length - 3; t >= 0; t--)
    {
        fmpz_mul(power, power, fmpz_poly_lead(g));
        fmpz_mul(out->coeffs + t, out->coeffs + t, power);
    }
    fmpz_clear(power);
}

/* Searches the largest known subfield that has not been searched; false if there is none. */
static bool search_subfield(gal_search *search)
{
    int best = -1;
    for (int i = 0; i < search->systems.count; i++)
        if (!search->known[i].searched && search->known[i].degree >= 4 &&
            (best < 0 || search->known[i].degree > search->known[best].degree))
            best = i;
    if (best < 0)
        return false;
    gal_pt partition[search->n];
    gal_perm_set(partition, gal_partitions_at(&search->systems, best), search->n);
    for (int i = 0; i < search->systems.count; i++)
        search->known[i].searched |=
            gal_block_lies_in(partition, gal_partitions_at(&search->systems, i), search->n);
    gal_candidate field;
    if (gal_candidate_init(&field, partition, false, search))
    {
        const fmpz *lead = fmpz_poly_lead(field.polynomial);
        const fmpz zero = 0, one = 1;
        fmpz_poly_t monic;
        fmpz_poly_init(monic);
        scale_roots(monic, field.polynomial);
        gal_inspection inspection;
        gal_inspection_init(&inspection, monic, true);
        gal_search inner;
        gal_search_init(&inner, &inspection, search->ctx);
        if (!fmpz_is_one(lead))
            gal_search_use_model(&inner, &(gal_model){monic, field.polynomial, lead, &zero, &one});
        gal_search_run(&inner, GAL_METHOD_AUTO);
        if (search->ctx->status == GAL_OK && gal_search_name_generators(&inner))
            pull_back(search, &field, &inner);
        search->lll_calls += inner.lll_calls;
        gal_search_clear(&inner);
        gal_inspection_clear(&inspection);
        fmpz_poly_clear(monic);
    }
    gal_candidate_clear(&field);
    return true;
}

/* Settles pairs at this site by the cheapest lattice each, until a new subfield turns up or only
   principal subfields at another prime can help. With a finite budget it only uses knapsacks. */
static void reduce_lattices(planner *plan, double budget)
{
    gal_search *search = plan->search;
    gal_pt length[search->n];
    gal_cycle_type type = gal_current_type(length, search);
    gal_orbitals orbitals;
    gal_orbitals_init(&orbitals, search);
    plan->need_fixed = false;
    for (int known = search->systems.count; search->systems.count == known;)
    {
        gal_lattice_test(search);
        if (gal_search_is_over(search))
            break;
        int best = 0;
        for (int j = 1; j < search->n; j++)
        {
            int points = open_points(&orbitals, j, search);
            int unknowns = orbitals.frobenius_orbits[j];
            if (points > 0 &&
                cost_of_knapsack(plan, unknowns) < cost_of_points(search, &type, points) &&
                (best == 0 || unknowns < orbitals.frobenius_orbits[best]))
                best = j;
        }
        budget -= gal_cost_of_knapsack(orbitals.frobenius_orbits[best]);
        if (isfinite(budget) && (best == 0 || budget < 0))
            break;
        if (best > 0)
        {
            if (!gal_search_orbital(search, &orbitals, best))
                plan->max_unknowns = orbitals.frobenius_orbits[best] * 7 / 8;
        }
        else if (gal_type_suits_lll(&type))
            gal_search_principal(search, gal_next_open_pair(search));
        else
        {
            plan->need_fixed = true;
            break;
        }
    }
    gal_orbitals_clear(&orbitals);
}

/* The estimate at the best of the primes seen so far, without the cost of going there. */
static double least_work(planner *plan)
{
    const gal_search *search = plan->search;
    gal_pt length[search->n];
    gal_cycle_type current = gal_current_type(length, search);
    double best = estimate_all(search, &current, plan);
    double work = best - gal_cost_of_site(search, &current);
    for (int i = 0; i < search->inspection->count; i++)
    {
        const gal_cycle_type *type = search->inspection->type + i;
        double site = gal_cost_of_site(search, type);
        double cost = site < best && gal_inspection_is_new(search->inspection, i)
                          ? estimate_all(search, type, plan)
                          : HUGE_VAL;
        work = cost < best ? cost - site : work;
        best = fmin(best, cost);
    }
    return fmin(work, 3 * gal_cost_of_principal(search));
}

/* The share of all pairs that knapsacks at this prime settle within the budget. */
static double reach(const planner *plan, const gal_cycle_type *type, double budget)
{
    budget -= gal_cost_of_site(plan->search, type);
    double orbits = gal_count_pair_orbits(type);
    double share = 0;
    for (int i = 0; i < plan->orbitals && budget > 0; i++)
    {
        budget -= cost_of_knapsack(plan, plan->share[i] * orbits);
        share += budget > 0 ? plan->share[i] : 0;
    }
    return share;
}

/* The small orbits of W often hold a new subfield, which then splits the large ones. */
static void probe_small_orbitals(planner *plan, double budget)
{
    gal_search *search = plan->search;
    gal_pt length[search->n];
    gal_cycle_type best = gal_current_type(length, search);
    double most = reach(plan, &best, budget);
    for (int i = 0; i < search->inspection->count; i++)
        if (gal_inspection_is_new(search->inspection, i) &&
            reach(plan, search->inspection->type + i, budget) > most)
        {
            best = search->inspection->type[i];
            most = reach(plan, &best, budget);
        }
    plan->probed = search->systems.count;
    if (most > 0 && gal_search_move(search, best.p))
        reduce_lattices(plan, budget);
}

/* An exponent for which the power of an element has so many fixed points, or 0. */
static int exponent_fixing(const gal_cycle_type *type, int points)
{
    for (int c = 0; c < type->cycles; c++)
    {
        if (c > 0 && type->length[c] == type->length[c - 1])
            continue;
        int fixed = 0;
        for (int i = 0; i < type->cycles; i++)
            fixed += type->length[c] % type->length[i] == 0 ? type->length[i] : 0;
        if (fixed == points)
            return type->length[c];
    }
    return 0;
}

/* The points that a power of Frobenius fixes are often a block, whose subfield takes a lattice of
   low rank. The largest blocks are the cheapest. Returns whether a guess has given a new one. */
static bool guess_blocks(planner *plan, double budget)
{
    gal_search *search = plan->search;
    const gal_inspection *inspection = search->inspection;
    int n = search->n, known = search->systems.count;
    for (int size = n / 2; size > 2; size--)
    {
        int m = n / size;
        double cost = LATTICES_A_GUESS * gal_cost_of_kernel(m, m * (3 * search->norm_bits + 2 * n));
        for (int *i = plan->guessed + size; *i < inspection->count &&
                                            gal_search_seeks(search, size) &&
                                            plan->wasted + cost < budget;)
        {
            const gal_cycle_type *type = inspection->type + *i;
            int exponent =
                gal_inspection_is_new(inspection, (*i)++) ? exponent_fixing(type, size) : 0;
            if (exponent == 0 || !gal_model_allows(&search->model, type->p) ||
                type->p >> GAL_KERNEL_PRIME_BITS != 0)
                continue;
            gal_search_fixed_points(search, type->p, exponent);
            if (search->systems.count > known || gal_stopped(search->ctx))
                return true;
            plan->wasted += cost;
        }
    }
    return false;
}

/* One round: returns when it has learnt something. */
static void advance(planner *plan)
{
    gal_search *search = plan->search;
    gal_search_close_sizes(search);
    if (!gal_search_is_over(search))
        gal_search_close_by_minimal_blocks(search);
    if (!gal_search_is_over(search))
        gal_search_compare_orders(search);
    if (!gal_search_is_over(search))
        gal_lattice_test(search);
    if (gal_search_is_over(search))
        return;
    if (search->n >= LARGE_DEGREE && gal_minimal_blocks_are_known(search) &&
        search_subfield(search))
        return;
    survey_orbitals(plan);
    int known = search->systems.count;
    double cost = least_work(plan);
    gal_pt length[search->n];
    gal_cycle_type type = gal_current_type(length, search);
    if (cost > DETOUR && cost > 2 * gal_cost_of_site(search, &type))
    {
        double primes = 0.05 * cost / gal_cost_of_prime(search);
        int wanted = (int)fmin(primes, 20 + search->n) - search->inspection->count;
        if (wanted >= 8)
        {
            gal_inspect(search->inspection, FLINT_MIN(wanted, 8 + search->inspection->count / 2),
                        search->ctx);
            return;
        }
        if (guess_blocks(plan, cost / 4) || search_subfield(search))
            return;
        if (plan->probed < known)
        {
            probe_small_orbitals(plan, cost / 4);
            return;
        }
    }
    cost = gal_search_choose_site(search, estimate_all, plan);
    if (cost == 0)
        return;
    type = gal_current_type(length, search);
    walk_sizes(plan, cost_of_lattices(plan, &type), cost / 10);
    if (search->systems.count == known && !gal_search_is_over(search))
    {
        gal_search_compare_orders(search);
        reduce_lattices(plan, HUGE_VAL);
    }
}

void gal_search_automatically(gal_search *search)
{
    int n = search->n;
    double share[n];
    int points[n];
    bool no_walk[n + 1];
    memset(no_walk, 0, sizeof no_walk);
    int guessed[n + 1];
    memset(guessed, 0, sizeof guessed);
    planner plan = {.search = search,
                    .guessed = guessed,
                    .share = share,
                    .points = points,
                    .no_walk = no_walk,
                    .max_unknowns = GAL_KNAPSACK_MAX_UNKNOWNS};
    gal_search_normal(search);
    if (gal_search_is_over(search))
        return;
    bool usable = search->site && (ulong)search->site->d % search->site->roots->p != 0;
    if (!usable && gal_search_choose_site(search, estimate_start, &plan) == 0)
        return;
    gal_search_obvious(search);
    if (search->norm_bits + n > 40 && !gal_search_is_over(search))
        gal_search_close_sizes(search);
    if (!gal_search_is_over(search))
        walk_sizes(&plan, TRIFLE, -1);
    while (!gal_search_is_over(search))
        advance(&plan);
}
