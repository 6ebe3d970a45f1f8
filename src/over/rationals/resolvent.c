/* resolvent.c: exact resolvents, and the orbits of the Galois group from their factors. */
#include <math.h>

#include "over/rationals/rationals.h"
#include "subfields/subfields.h"
#include <flint/fmpz_poly_factor.h>

/* With more orbits of Frobenius than this, a better prime is sought; with more than the knapsack
   takes even then, FLINT factors the resolvent, if it has at most so many bits. */
#define GOOD_UNKNOWNS 160
#define MOST_FACTORED_BITS 1e8

static bool outputs_differ(gal_evaluation *e)
{
    if (!gal_evaluation_lift(e, gal_low_bits(e->attempt)) || gal_stopped(e->z->descent.ctx))
        return true;
    const mp_limb_t *value = gal_evaluate(e, NULL);
    gal_rowset seen = gal_rowset_empty(4);
    for (int i = 0; i < e->circuit->outputs; i++)
    {
        uint64_t hash = 0;
        for (slong j = 0; j < e->lift->ring.size; j++)
            hash = gal_mix(hash + *value++);
        gal_hash_add(&seen, hash);
    }
    bool differ = seen.rows.count == e->circuit->outputs;
    gal_rowset_clear(&seen);
    return differ;
}

/* Initialises e, and returns how Frobenius permutes the outputs, for flint_free. */
static int *distinct_outputs(gal_evaluation *e, gal_integers *z, const gal_circuit *circuit)
{
    const gal_tower *tower = &z->descent.tower;
    for (int attempt = 0;; attempt++)
    {
        gal_evaluation_init(e, z, circuit, NULL, attempt);
        if (outputs_differ(e))
            break;
        gal_evaluation_clear(e);
    }
    int *frobenius = GAL_NEW(int, circuit->outputs);
    if (!gal_permute_outputs(frobenius, circuit, NULL, tower->passengers.data, tower->n))
        gal_fail(z->descent.ctx, GAL_EINTERNAL, "internal error: Frobenius moves a resolvent");
    return frobenius;
}

static void multiply_out(fmpz_poly_t resolvent, gal_evaluation *e, const int *frobenius)
{
    gal_ctx *ctx = e->z->descent.ctx;
    int count = e->circuit->outputs;
    if (!gal_stopped(ctx) && gal_evaluation_lift(e, gal_resolvent_bits(count, e->bits)))
        gal_ring_product(resolvent, gal_evaluate(e, NULL), frobenius, count, &e->lift->ring, ctx);
}

void gal_resolvent(fmpz_poly_t resolvent, gal_integers *z, const gal_circuit *circuit)
{
    gal_evaluation e;
    int *frobenius = distinct_outputs(&e, z, circuit);
    multiply_out(resolvent, &e, frobenius);
    flint_free(frobenius);
    gal_evaluation_clear(&e);
}

/* ---- Orbits by van Hoeij's knapsack, without the resolvent ---- */

typedef struct
{
    gal_evaluation *e;
    int count, unknowns;
    int *unknown;            /* by output: its orbit under Frobenius */
    const gal_lift *lift;    /* of the powers */
    int exponent;            /* of the powers */
    mp_limb_t *power;        /* of the values; then the values, then a trace for each unknown */
    gal_pair_columns *pairs; /* take the place of the powers, unless NULL */
    fmpz functional;         /* over another base than Z */
} traces;

/* Advances to the next power. Its sum over an orbit of the Galois group is a small integer. */
static bool next_column(mp_limb_t *fractions, traces *t)
{
    if (t->pairs)
        return gal_pair_column(fractions, t->pairs);
    gal_evaluation *e = t->e;
    int reach = 4;
    while (reach <= t->exponent)
        reach *= 2;
    double bits = reach * e->bits + log2(t->count) + FLINT_BITS * GAL_KNAPSACK_LIMBS + 2;
    if (!gal_evaluation_lift(e, gal_base_precision(e->z, bits)))
        return false;
    const gal_ring *ring = &e->lift->ring;
    if (e->z->base)
    {
        e->z->base->functional(e->z->base->self, &t->functional, ring, bits);
        e->functional = &t->functional;
    }
    slong all = t->count * ring->size;
    int known = t->exponent++;
    if (e->lift != t->lift)
    {
        t->lift = e->lift;
        t->power = GAL_RESIZE(mp_limb_t, t->power, 3 * all);
        mpn_copyi(t->power, gal_evaluate(e, NULL), all);
        mpn_copyi(t->power + all, t->power, all);
        known = 1;
    }
    mp_limb_t *trace = t->power + 2 * all;
    mpn_zero(trace, all);
    for (slong i = 0; i < t->count; i++)
    {
        mp_limb_t *power = t->power + i * ring->size;
        for (int j = known; j < t->exponent; j++)
            gal_ring_mul(power, power, power + all, ring);
        mp_limb_t *sum = trace + t->unknown[i] * ring->size;
        gal_ring_add(sum, sum, power, ring);
    }
    for (slong j = 0; j < t->unknowns; j++)
        gal_fraction(fractions + j * GAL_KNAPSACK_LIMBS, GAL_KNAPSACK_LIMBS, trace + j * ring->size,
                     e);
    return true;
}

/* The lattice keeps every orbit of the Galois group, so each class of unknowns lies within one.
   Returns the number of orbits, or 0 if this way fails. */
static int combine(int *colour, traces *t, gal_effort *effort)
{
    gal_descent *descent = &t->e->z->descent;
    gal_knapsack knapsack;
    gal_knapsack_init(&knapsack, t->unknowns);
    mp_limb_t *fractions = GAL_NEW(mp_limb_t, t->unknowns * GAL_KNAPSACK_LIMBS);
    int *class_of = GAL_NEW(int, t->unknowns);
    int orbits = t->unknowns == 1;
    /* Polynomials in x^k have k - 1 useless powers in a row. */
    int convincing = !t->pairs ? descent->n + 1 : effort->thorough ? 8 : 2;
    int columns = 16 + 2 * descent->n + t->unknowns / 4;
    for (int still = 0, refuted = 0; orbits == 0 && columns > 0; columns--)
    {
        gal_knapsack_result result = next_column(fractions, t)
                                         ? gal_knapsack_feed(&knapsack, fractions, descent->ctx)
                                         : GAL_KNAPSACK_FAILED;
        if (result == GAL_KNAPSACK_FAILED)
            break;
        still = result == GAL_KNAPSACK_STILL ? still + 1 : 0;
        orbits = knapsack.rank == 1;
        if (orbits || still < 2 || knapsack.rank == refuted ||
            gal_knapsack_classes(class_of, &knapsack) != knapsack.rank)
            continue;
        for (int i = 0; i < t->count; i++)
            colour[i] = class_of[t->unknown[i]];
        gal_verdict verdict = gal_prove_orbits(t->e, colour, knapsack.rank, effort);
        if (verdict == GAL_CLAIM_FALSE)
            refuted = knapsack.rank;
        else if (verdict == GAL_CLAIM_PROVED || still >= convincing)
            orbits = knapsack.rank;
    }
    flint_free(class_of);
    flint_free(fractions);
    gal_knapsack_clear(&knapsack);
    return orbits;
}

static int orbits_by_knapsack(int *colour, gal_evaluation *e, const int *frobenius,
                              const gal_multisets *sets, gal_effort *effort)
{
    traces t = {.e = e, .count = e->circuit->outputs};
    t.unknown = GAL_NEW(int, t.count);
    gal_pair_orbit *pair = GAL_NEW(gal_pair_orbit, t.count);
    bool arcs = gal_are_arcs(sets);
    memset(t.unknown, 0xff, (size_t)t.count * sizeof *t.unknown);
    for (int i = 0; i < t.count; i++)
    {
        if (t.unknown[i] >= 0)
            continue;
        const gal_multiset *set = gal_multisets_at(sets, i);
        pair[t.unknowns] = arcs ? (gal_pair_orbit){gal_arc_tail(set), gal_arc_head(set), 0}
                                : (gal_pair_orbit){set[0], set[1], 0};
        for (int j = i; t.unknown[j] < 0; j = frobenius[j], pair[t.unknowns].length++)
            t.unknown[j] = t.unknowns;
        t.unknowns++;
    }
    gal_descent *descent = &e->z->descent;
    gal_pair_columns pairs;
    if ((sets->n == 2 || arcs) && !e->z->base)
        gal_pair_columns_init(t.pairs = &pairs, e->z, pair, t.unknowns, arcs);
    if (t.unknowns > GOOD_UNKNOWNS && descent->patience == 0)
    {
        gal_descent_restart(descent, pair->a, pair->b);
        descent->sets = t.pairs ? t.count : 0;
        descent->arcs = arcs;
    }
    int orbits = descent->restart                          ? 1
                 : t.unknowns <= GAL_KNAPSACK_MAX_UNKNOWNS ? combine(colour, &t, effort)
                                                           : 0;
    if (t.pairs)
        gal_pair_columns_clear(t.pairs);
    gal_detail(descent->ctx, "  knapsack on %d orbits of Frobenius", t.unknowns);
    flint_free(pair);
    e->functional = NULL;
    fmpz_clear(&t.functional);
    flint_free(t.power);
    flint_free(t.unknown);
    return orbits;
}

/* ---- Orbits by factoring the resolvent ---- */

/* Each value is a root of exactly one factor. Returns false if the precision leaves a choice. */
static bool assign_factors(int *colour, gal_evaluation *e, const fmpz_poly_factor_t factors)
{
    const gal_ring *ring = &e->lift->ring;
    const mp_limb_t *values = gal_evaluate(e, NULL);
    mp_limb_t *image = GAL_NEW(mp_limb_t, ring->size);
    fmpz_poly_t reduced;
    fmpz_poly_init(reduced);
    slong largest = 0;
    for (slong j = 1; j < factors->num; j++)
        if (factors->p[j].length > factors->p[largest].length)
            largest = j;
    for (int i = 0; i < e->circuit->outputs; i++)
        colour[i] = (int)largest;
    bool clear = true;
    for (slong j = 0; j < factors->num && clear; j++)
    {
        if (j == largest)
            continue;
        slong roots = 0;
        fmpz_poly_scalar_mod_fmpz(reduced, factors->p + j, ring->pk);
        for (int i = 0; i < e->circuit->outputs; i++)
        {
            gal_ring_evaluate(image, reduced, values + i * ring->size, ring);
            if (mpn_zero_p(image, ring->size))
            {
                colour[i] = (int)j;
                roots++;
            }
        }
        clear = roots == fmpz_poly_degree(factors->p + j);
    }
    fmpz_poly_clear(reduced);
    flint_free(image);
    return clear;
}

static int orbits_by_factoring(int *colour, gal_evaluation *e, const int *frobenius)
{
    gal_ctx *ctx = e->z->descent.ctx;
    fmpz_poly_t resolvent;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(resolvent);
    fmpz_poly_factor_init(factors);
    if (ctx->progress && e->circuit->outputs > 1000)
        ctx->progress(ctx->user, "factoring a resolvent");
    multiply_out(resolvent, e, frobenius);
    if (!gal_stopped(ctx))
        fmpz_poly_factor(factors, resolvent);
    int orbits = (int)factors->num;
    for (slong bits = 100; orbits > 1 && gal_evaluation_lift(e, (double)bits); bits *= 2)
        if (assign_factors(colour, e, factors))
            break;
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(resolvent);
    return orbits;
}

int gal_integers_split_orbit(void *self, int *colour, const gal_unique_multisets *sets,
                             gal_effort *effort)
{
    gal_integers *z = self;
    gal_ctx *ctx = z->descent.ctx;
    int n = z->descent.tower.n;
    double count = sets->rows.count;
    if (count > GAL_KNAPSACK_MAX_UNKNOWNS * z->roots->d && count * count > MOST_FACTORED_BITS &&
        z->descent.patience > 0 && ctx->proof != GAL_PROOF_ALWAYS)
        return 0;
    gal_program program = {0};
    int variable[n + 1];
    for (int x = 0; x < n; x++)
        variable[x] = gal_program_variable(&program, x);
    int *node = GAL_NEW(int, sets->rows.count);
    for (int i = 0; i < sets->rows.count; i++)
        node[i] = gal_program_fold(&program, GAL_OP_ADD, variable, gal_multisets_at(&sets->rows, i),
                                   sets->rows.n);
    gal_circuit sums;
    gal_circuit_init(&sums, &program, node, sets->rows.count);

    gal_evaluation e;
    int *frobenius = distinct_outputs(&e, z, &sums);
    int orbits =
        gal_stopped(ctx) ? 0 : orbits_by_knapsack(colour, &e, frobenius, &sets->rows, effort);
    double size = sums.outputs * gal_resolvent_bits(sums.outputs, e.bits);
    if (orbits == 0 && !z->base && (size <= MOST_FACTORED_BITS || ctx->proof == GAL_PROOF_ALWAYS))
    {
        effort->cost = 0;
        orbits = orbits_by_factoring(colour, &e, frobenius);
    }
    if (orbits > 0 && !z->descent.restart)
        gal_detail(ctx, "  it has %d irreducible factors over %s", orbits, z->base ? "K" : "Z");
    flint_free(frobenius);
    gal_evaluation_clear(&e);
    gal_circuit_clear(&sums);
    flint_free(node);
    gal_program_clear(&program);
    return orbits;
}
