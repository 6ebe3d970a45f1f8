/* judge.c: a judge that knows a hidden group in place of roots. The passengers of the tower are a
   random element, which stands for Frobenius, and then the hidden generators. */
#include "over/oracle/oracle.h"
#include <flint/ulong_extras.h>

/* Above this index a proof is said to have this cost, so that it is sought among short orbits. */
#define DEAR_INDEX 1e4
#define DEAR_COST 1e8

typedef struct
{
    gal_descent descent;
    gal_vectors signs; /* by kept invariant: its character on the passengers */
    int inspections;
    gal_inspection **inspection;
    int *inspected; /* by inspection: its point */
    uint64_t seed;
} oracle;

/* Whether the hidden group fixes the image of a polynomial under g. */
static bool is_fixed(const oracle *o, const gal_circuit *value, const gal_pt *g)
{
    const gal_perms *hidden = &o->descent.tower.passengers;
    gal_pt product[hidden->n + 1];
    uint64_t hash = gal_circuit_hash(value, g, hidden->n);
    for (int i = hidden->count - 1; i >= 0; i--)
    {
        gal_perm_mul(product, g, gal_perms_at(hidden, i), hidden->n);
        if (gal_circuit_hash(value, product, hidden->n) != hash)
            return false;
    }
    return true;
}

static int find_coset(void *self, const gal_invariant *invariant, const gal_perms *cosets,
                      int attempt)
{
    (void)attempt;
    for (int i = 0; i < cosets->count; i++)
        if (is_fixed(self, &invariant->value, gal_perms_at(cosets, i)))
            return i;
    return -1;
}

/* Initialises the hashes of the hidden group's orbit of a frame's structure, up to limit + 1. */
static void structure_orbit(gal_rowset *hashes, const oracle *o, const gal_circuit *local,
                            const gal_pt *frame, int size, int limit)
{
    const gal_perms *hidden = &o->descent.tower.passengers;
    gal_frames frames = gal_frames_empty(size);
    gal_pt image[size + 1];
    *hashes = gal_rowset_empty(4);
    gal_hash_add(hashes, gal_circuit_hash(local, gal_frames_push(&frames, frame), hidden->n));
    for (int next = 0; next < frames.count && frames.count <= limit; next++)
        for (int i = hidden->count - 1; i >= 0 && frames.count <= limit; i--)
        {
            gal_perm_mul(image, gal_frames_at(&frames, next), gal_perms_at(hidden, i), size);
            if (gal_hash_add(hashes, gal_circuit_hash(local, image, hidden->n)) == frames.count)
                gal_frames_push(&frames, image);
        }
    gal_frames_clear(&frames);
}

static bool find_section(void *self, int *choice, const gal_section_problem *problem, int attempt)
{
    (void)attempt;
    const oracle *o = self;
    int blocks = 0;
    for (int cycle = 0; cycle < problem->cycles; cycle++)
        blocks += problem->length[cycle];
    bool found = false;
    for (int i = 0; i < problem->frames->count && !found; i++)
    {
        gal_rowset hashes;
        structure_orbit(&hashes, o, problem->local, gal_frames_at(problem->frames, i),
                        problem->frames->n, blocks);
        found = hashes.rows.count == blocks;
        for (int cycle = 0; cycle < problem->cycles && found; cycle++)
        {
            const gal_frames *frames = problem->frames + cycle;
            int j = 0;
            while (j < frames->count &&
                   gal_hash_find(&hashes, gal_circuit_hash(problem->local, gal_frames_at(frames, j),
                                                           o->descent.tower.n)) < 0)
                j++;
            choice[cycle] = j;
            found = j < frames->count;
        }
        gal_rowset_clear(&hashes);
    }
    return found;
}

/* Also checks the certificate, as the proof over the integers relies on it. */
static gal_verdict prove(void *self, const gal_claim *claim, gal_effort *effort)
{
    oracle *o = self;
    const gal_tower *tower = &o->descent.tower;
    const gal_invariant *invariant = claim->invariant;
    bool sound = is_fixed(o, &invariant->value, claim->coset);
    if (invariant->terms > 0)
    {
        gal_circuit all;
        gal_circuit_init(&all, &invariant->program, invariant->node,
                         invariant->terms + invariant->rivals);
        int *image = GAL_NEW(int, all.outputs);
        for (int i = 0; i < claim->movers->count; i++)
            sound &= gal_permute_outputs(image, &all, claim->coset, gal_perms_at(claim->movers, i),
                                         claim->movers->n);
        for (int i = 0; i < tower->passengers.count && sound; i++)
        {
            sound = gal_permute_outputs(image, &all, claim->coset,
                                        gal_perms_at(&tower->passengers, i), tower->n);
            for (int j = 0; j < invariant->terms && sound; j++)
                sound = image[j] < invariant->terms;
        }
        flint_free(image);
        gal_circuit_clear(&all);
    }
    if (!sound)
        gal_fail(o->descent.ctx, GAL_EINTERNAL, "internal error: a certificate is not invariant");
    effort->cost = claim->index == 0 || claim->index > DEAR_INDEX ? DEAR_COST : 0;
    return effort->cost > effort->budget ? GAL_CLAIM_LIKELY : GAL_CLAIM_PROVED;
}

static double price_sets(void *self, const gal_set_claim *claim, double budget)
{
    (void)self, (void)claim, (void)budget;
    return 0;
}

static gal_verdict prove_sets(void *self, const gal_set_claim *claim)
{
    const oracle *o = self;
    const gal_perms *hidden = &o->descent.tower.passengers;
    int *image = GAL_NEW(int, claim->orbit->sets.count);
    bool permutes = true;
    for (int i = 0; i < hidden->count && permutes; i++)
        permutes = gal_set_orbit_action(image, claim->orbit, gal_perms_at(hidden, i));
    flint_free(image);
    return permutes ? GAL_CLAIM_PROVED : GAL_CLAIM_FALSE;
}

static bool find_relation(void *self, gal_pt *relation, const gal_invariant *invariant)
{
    oracle *o = self;
    const gal_perms *hidden = &o->descent.tower.passengers;
    uint64_t hash = gal_circuit_hash(&invariant->value, NULL, hidden->n);
    gal_pt *sign = gal_vectors_push(&o->signs, NULL);
    for (int i = 0; i < hidden->count; i++)
    {
        uint64_t image = gal_circuit_hash(&invariant->value, gal_perms_at(hidden, i), hidden->n);
        sign[i] = image != hash;
        if (sign[i] && image + hash != GAL_HASH_PRIME)
            gal_fail(o->descent.ctx, GAL_EINTERNAL, "internal error: an invariant is not a sign");
    }
    bool dependent = gal_dependency(relation, &o->signs);
    o->signs.count -= dependent;
    return dependent;
}

static int split_orbit(void *self, int *colour, const gal_unique_multisets *sets,
                       gal_effort *effort)
{
    (void)effort;
    const oracle *o = self;
    gal_unique_multisets seen = gal_unique_multisets_empty(sets->rows.n);
    int orbits = 0;
    for (int i = 0; i < sets->rows.count; i++)
    {
        int first = seen.rows.count;
        gal_tuple_orbit(&seen, &o->descent.tower.passengers, gal_multisets_at(&sets->rows, i),
                        sets->rows.count);
        for (int j = first; j < seen.rows.count; j++)
            colour[gal_unique_multisets_find(sets, gal_multisets_at(&seen.rows, j))] = orbits;
        orbits += seen.rows.count > first;
    }
    gal_unique_multisets_clear(&seen);
    return orbits;
}

static void add_type(gal_inspection *inspection, const gal_pt *g, const gal_pt *points)
{
    int n = inspection->n;
    gal_pt place[points[n - 1] + 1];
    gal_pt image[n + 1];
    for (int x = 0; x < n; x++)
        place[points[x]] = (gal_pt)x;
    for (int x = 0; x < n; x++)
        image[x] = place[g[points[x]]];
    inspection->type = GAL_RESIZE(gal_cycle_type, inspection->type, inspection->count + 1);
    gal_cycle_type *type = inspection->type + inspection->count++;
    *type =
        (gal_cycle_type){.p = (ulong)inspection->count, .length = GAL_NEW(gal_pt, n), .order = 1};
    type->cycles = gal_perm_cycle_type(type->length, image, n);
    for (int i = 0; i < type->cycles; i++)
        type->order *= type->length[i] / n_gcd(type->order, type->length[i]);
    fmpz_t order;
    fmpz_init_set_ui(order, type->order);
    fmpz_lcm(inspection->divisor, inspection->divisor, order);
    fmpz_clear(order);
}

/* Element i is the same for every orbit: it comes from one seeded product replacement. */
static void add_types(gal_inspection *inspection, const oracle *o, const gal_pt *points, int count)
{
    const gal_perms *hidden = &o->descent.tower.passengers;
    int n = hidden->n;
    gal_perms pool = gal_perms_empty(n);
    while (pool.count < hidden->count + 5)
        gal_perms_push(&pool, gal_perms_at(hidden, pool.count % hidden->count));
    gal_pt g[n + 1];
    gal_perm_identity(g, n);
    uint64_t state = o->seed;
    for (int round = -30; round < count; round++)
    {
        int i = gal_random_below(&state, pool.count);
        /* NOLINTNEXTLINE(clang-analyzer-core.*): the pool has at least 5. */
        int j = (i + 1 + gal_random_below(&state, pool.count - 1)) % pool.count;
        gal_perm_mul(gal_perms_at(&pool, i), gal_perms_at(&pool, i), gal_perms_at(&pool, j), n);
        gal_perm_mul(g, g, gal_perms_at(&pool, i), n);
        if (round >= inspection->count)
            add_type(inspection, g, points);
    }
    gal_perms_clear(&pool);
}

static const gal_inspection *inspect(void *self, int point, int count)
{
    oracle *o = self;
    int i = 0;
    while (i < o->inspections && o->inspected[i] != point)
        i++;
    if (i == o->inspections)
    {
        o->inspection = GAL_RESIZE(gal_inspection *, o->inspection, ++o->inspections);
        o->inspected = GAL_RESIZE(int, o->inspected, o->inspections);
        o->inspected[i] = point;
        o->inspection[i] = GAL_NEW(gal_inspection, 0);
        fmpz_one(o->inspection[i]->divisor);
    }
    gal_inspection *inspection = o->inspection[i];
    if (count > inspection->count)
    {
        gal_pt points[o->descent.tower.n + 1];
        inspection->n = gal_descent_orbit(points, &o->descent, point);
        add_types(inspection, o, points, count);
    }
    return inspection;
}

static const gal_judge judge = {find_coset,  find_section, prove,      find_relation,
                                split_orbit, inspect,      price_sets, prove_sets};

/* Takes the start over. The passengers are the Frobenius element, then the hidden generators. */
static void oracle_init(oracle *o, gal_group *start, const gal_perm *frobenius,
                        const gal_perms *hidden, uint64_t seed, gal_ctx *ctx)
{
    gal_perms passengers = gal_perms_empty(hidden->n);
    gal_perms_push(&passengers, frobenius);
    gal_perms_append(&passengers, hidden);
    *o = (oracle){.signs = gal_vectors_empty(passengers.count), .seed = seed};
    gal_descent_init(&o->descent, start, &passengers, ctx);
    gal_perms_clear(&passengers);
    o->descent.judge = &judge;
    o->descent.self = o;
    inspect(o, -1, 2);
}

static void oracle_clear(oracle *o)
{
    for (int i = 0; i < o->inspections; i++)
    {
        for (int j = 0; j < o->inspection[i]->count; j++)
            flint_free(o->inspection[i]->type[j].length);
        flint_free(o->inspection[i]->type);
        fmpz_clear(o->inspection[i]->divisor);
        flint_free(o->inspection[i]);
    }
    flint_free(o->inspection);
    flint_free(o->inspected);
    gal_vectors_clear(&o->signs);
    gal_descent_clear(&o->descent);
}

/* As with primes, later tries take the element with the fewest cycles among more and more. */
static void choose_frobenius(gal_pt *frobenius, const gal_group *hidden, int patience,
                             uint64_t *state)
{
    gal_pt g[hidden->n + 1];
    gal_pt lengths[hidden->n + 1];
    int fewest = hidden->n + 1;
    for (int i = 0; i < 1 << 3 * patience; i++)
    {
        gal_group_random(g, hidden, state);
        int cycles = gal_perm_cycle_type(lengths, g, hidden->n);
        if (cycles < fewest)
            gal_perm_set(frobenius, g, hidden->n);
        fewest = FLINT_MIN(fewest, cycles);
    }
}

/* Initialises the block systems on each orbit, and returns the number of orbits. Returns 0 unless
   each is a run of consecutive points. */
static int orbit_systems(gal_partitions *systems, const gal_perms *gens)
{
    gal_pt orbit[gens->n + 1];
    int orbits = gal_orbits(orbit, gens);
    for (int x = 1; x < gens->n; x++)
        if (orbit[x] < orbit[x - 1])
            return 0;
    for (int i = 0, first = 0; i < orbits; first += systems[i++].n)
    {
        gal_perms action = gal_perms_empty(1);
        while (first + action.n < gens->n && orbit[first + action.n] == i)
            action.n++;
        for (int k = 0; k < gens->count; k++)
        {
            gal_pt *g = gal_perms_push(&action, NULL);
            for (int x = 0; x < action.n; x++)
                g[x] = (gal_pt)(gal_perms_at(gens, k)[first + x] - first);
        }
        gal_block_systems(systems + i, &action);
        gal_perms_clear(&action);
    }
    return orbits;
}

gal_status gal_oracle_descent(gal_answer *answer, const gal_group *hidden, gal_ctx *ctx)
{
    gal_partitions *systems = GAL_NEW(gal_partitions, hidden->n);
    gal_perms gens;
    gal_group_few_generators(&gens, hidden);
    int orbits = orbit_systems(systems, &gens);
    if (orbits == 0)
        gal_fail(ctx, GAL_EINPUT, "the orbits of the hidden group are interleaved");
    uint64_t state = ctx->seed;
    bool restart = orbits > 0;
    for (int patience = 0; restart; patience++)
    {
        gal_perm frobenius[hidden->n + 1];
        choose_frobenius(frobenius, hidden, patience, &state);
        gal_group start;
        gal_wreath_product(&start, systems, orbits);
        oracle o;
        oracle_init(&o, &start, frobenius, &gens, gal_random(&state), ctx);
        o.descent.patience = patience;
        gal_descent_run(answer, &o.descent, true);
        restart = o.descent.restart;
        if (o.descent.doubted)
            gal_fail(ctx, GAL_EINTERNAL, "internal error: the last group lacks the hidden one");
        oracle_clear(&o);
    }
    gal_perms_clear(&gens);
    for (int i = 0; i < orbits; i++)
        gal_partitions_clear(systems + i);
    flint_free(systems);
    return ctx->status;
}

bool gal_oracle_stored_descent(gal_answer *answer, const gal_group *hidden, gal_ctx *ctx)
{
    int n = hidden->n;
    if (n < GAL_LEAST_STORED_DEGREE || n > GAL_MOST_STORED_DEGREE)
        return false;
    uint64_t state = ctx->seed;
    gal_perm frobenius[GAL_MOST_STORED_DEGREE];
    choose_frobenius(frobenius, hidden, 0, &state);
    gal_group unused;
    gal_group_init(&unused, n, NULL);
    oracle o;
    oracle_init(&o, &unused, frobenius, &hidden->gens, state, ctx);
    gal_partitions systems;
    gal_block_systems(&systems, &hidden->gens);
    bool done = gal_stored_descent(answer, &o.descent, &systems);
    gal_partitions_clear(&systems);
    oracle_clear(&o);
    return done;
}
