/* proof.c: proofs that the Galois group fixes an invariant. docs/proofs.md has the theorems. */
#include <math.h>

#include "descent/integers.h"

/* What a proof may cost, and above what its claim is tested first, in modelled nanoseconds. */
#define DEFAULT_BUDGET 4e9
#define FREE_BUDGET 3e5
#define TEST_ABOVE 3e6
#define ANNOUNCE_ABOVE 5e8

/* The largest precision of any proof, and the size of all values of a resolvent, in bits. */
#define MOST_BITS 4e10

typedef enum
{
    DISPROVED,
    PROVED,
    COINCIDENT /* values that must differ do not, under this transformation */
} outcome;

/* ---- Costs ---- */

static double product_cost(double bits)
{
    double limbs = 1 + bits / 64;
    return FLINT_MIN(4 + limbs * limbs * 0.7,
                     FLINT_MIN(4 * pow(limbs, 1.55), 22 * limbs * log2(2 + limbs)));
}

/* Lifting the roots to a precision, and then some multiplications in the ring. */
static double ring_cost(const gal_integers *z, double bits, double products)
{
    double d = z->roots.d;
    double n = z->roots.n;
    double each = FLINT_MIN(d * d * product_cost(bits), product_cost(2 * d * bits));
    return (2 * n * (2 + n / d) + products) * (each + 1.5 * d * product_cost(bits));
}

static double norm_bits(const gal_claim *claim, const gal_evaluation *e)
{
    return claim->index * (e->bits + 2) + 1;
}

static double norm_cost(const gal_claim *claim, const gal_evaluation *e)
{
    if (claim->index == 0 || claim->index > 1e8 || norm_bits(claim, e) > MOST_BITS / e->z->roots.n)
        return INFINITY;
    double d = e->z->roots.d;
    double listing = claim->index * e->circuit->length * (3 * claim->movers->count + 6 + 2 * d * d);
    return listing +
           ring_cost(e->z, norm_bits(claim, e), e->circuit->products + e->inputs.products);
}

static double factor_cost(const gal_evaluation *e)
{
    double count = e->circuit->outputs;
    double bits = gal_resolvent_bits(e->circuit->outputs, e->bits);
    if (count * bits > MOST_BITS)
        return INFINITY;
    return ring_cost(e->z, bits,
                     e->circuit->products + e->inputs.products + count * e->z->roots.d / 2) +
           0.7 * log2(count) * product_cost(count * bits);
}

/* ---- The test ---- */

/* Whether the value differs from its images under all movers that move the invariant. */
static bool is_separated(gal_evaluation *e, const gal_claim *claim, const mp_limb_t *value)
{
    int n = claim->movers->n;
    gal_pt g[n + 1];
    uint64_t hash = gal_circuit_hash(e->circuit, claim->coset, n);
    for (int i = 0; i < claim->movers->count; i++)
    {
        gal_perm_mul(g, claim->coset, gal_perms_at(claim->movers, i), n);
        if (gal_circuit_hash(e->circuit, g, n) != hash &&
            mpn_cmp(value, gal_evaluate(e, g), e->lift->ring.size) == 0)
            return false;
    }
    return true;
}

/* Whether the value looks like an integer under three transformations that separate it. */
static bool passes_tests(gal_integers *z, const gal_claim *claim, int *attempt)
{
    bool passes = true;
    for (int next = 2, passed = 0; passes && passed < 3; next++)
    {
        gal_evaluation e;
        gal_evaluation_init(&e, z, &claim->invariant->value, NULL, next);
        passes = gal_evaluation_lift(&e, e.bits + 64);
        if (passes)
        {
            const gal_ring *ring = &e.lift->ring;
            mp_limb_t *value = GAL_NEW(mp_limb_t, ring->size);
            mpn_copyi(value, gal_evaluate(&e, claim->coset), ring->size);
            passes = gal_is_small_integer(value, ring, e.bits);
            passed += passes && is_separated(&e, claim, value);
            flint_free(value);
        }
        if (!passes)
            *attempt = FLINT_MAX(*attempt, next);
        gal_evaluation_clear(&e);
    }
    return passes;
}

/* ---- Proof by the norm ---- */

/* Whether the value differs from those of all other cosets. Cosets are told apart by their hashes,
   and finding as many as the index shows that none is missed. */
static bool is_simple_root(gal_evaluation *e, const gal_claim *claim)
{
    gal_ctx *ctx = e->z->descent.ctx;
    int n = claim->movers->n;
    slong size = e->lift->ring.size;
    mp_limb_t *value = GAL_NEW(mp_limb_t, size);
    mpn_copyi(value, gal_evaluate(e, claim->coset), size);
    gal_perms cosets = gal_perms_empty(n);
    gal_rowset hashes = gal_rowset_empty(4);
    gal_hash_add(&hashes, gal_circuit_hash(e->circuit, gal_perms_push(&cosets, claim->coset), n));
    gal_pt g[n + 1];
    bool simple = true;
    for (int next = 0; simple && next < cosets.count && cosets.count < claim->index; next++)
    {
        for (int i = 0; i < claim->movers->count && simple; i++)
        {
            gal_perm_mul(g, gal_perms_at(&cosets, next), gal_perms_at(claim->movers, i), n);
            if (gal_hash_add(&hashes, gal_circuit_hash(e->circuit, g, n)) == cosets.count)
                simple = mpn_cmp(value, gal_evaluate(e, gal_perms_push(&cosets, g)), size) != 0;
        }
        simple = simple && (next % 64 < 63 || !gal_stopped(ctx));
    }
    if (simple && cosets.count != claim->index)
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the cosets do not match the index");
    gal_rowset_clear(&hashes);
    gal_perms_clear(&cosets);
    flint_free(value);
    return simple;
}

/* The value minus the integer has at most `index` conjugates, each below 2^(bits + 2). If p^k
   divides it and exceeds their product, its norm is 0. */
static outcome prove_by_norm(gal_evaluation *e, const gal_claim *claim)
{
    if (!gal_evaluation_lift(e, GAL_LOW_BITS) || !is_simple_root(e, claim))
        return COINCIDENT;
    if (!gal_evaluation_lift(e, norm_bits(claim, e)) ||
        !gal_is_small_integer(gal_evaluate(e, claim->coset), &e->lift->ring, e->bits))
        return DISPROVED;
    gal_explain(e->z->descent.ctx, "  proved: a simple root, and an integer modulo %lu^%ld",
                e->lift->ring.p, e->lift->ring.k);
    return PROVED;
}

/* ---- Proof by a factor of a resolvent ---- */

/* The most values on one side that a value of the other side equals, by their hashes. */
static int largest_clash(const uint64_t *hash, int terms, int count)
{
    gal_rowset classes = gal_rowset_empty(4);
    int *members = GAL_NEW(int, 2 * count);
    for (int i = 0; i < count; i++)
        members[2 * gal_hash_add(&classes, hash[i]) + (i >= terms)]++;
    int largest = 0;
    for (int i = 0; i < 2 * classes.rows.count; i += 2)
        if (members[i] > 0 && members[i + 1] > 0)
            largest = FLINT_MAX(largest, FLINT_MAX(members[i], members[i + 1]));
    flint_free(members);
    gal_rowset_clear(&classes);
    return largest;
}

/* Bounds the valuation of the product of a term's differences from the rivals, and the reverse.
   Returns -1 if some difference vanishes at this precision. */
static slong clash_valuation(gal_evaluation *e, const gal_claim *claim)
{
    const gal_ring *ring = &e->lift->ring;
    int count = e->circuit->outputs;
    const mp_limb_t *values = gal_evaluate(e, claim->coset);
    fmpz_poly_struct *digits = GAL_NEW(fmpz_poly_struct, count);
    uint64_t *hash = GAL_NEW(uint64_t, count);
    for (int i = 0; i < count; i++)
    {
        fmpz_poly_init(digits + i);
        gal_ring_get_poly(digits + i, values + i * ring->size, ring);
    }
    slong valuation = 0;
    int clash = 1;
    for (slong level = 0; level < ring->k && clash > 0; level++)
    {
        for (int i = 0; i < count; i++)
            for (slong j = 0; j < ring->d; j++)
            {
                hash[i] = gal_mix(hash[i] + 1);
                if (j >= digits[i].length)
                    continue;
                hash[i] += fmpz_fdiv_ui(digits[i].coeffs + j, ring->p);
                fmpz_fdiv_q_ui(digits[i].coeffs + j, digits[i].coeffs + j, ring->p);
            }
        clash = largest_clash(hash, claim->invariant->terms, count);
        valuation += clash;
    }
    for (int i = 0; i < count; i++)
        fmpz_poly_clear(digits + i);
    flint_free(digits);
    flint_free(hash);
    return clash > 0 ? -1 : valuation;
}

/* Multiplies norm by the sum of the absolute values of the coefficients of the product over the
   outputs first..end-1. Returns false if that sum is too large for a polynomial over Z. */
static bool multiply_by_norm(fmpz_t norm, gal_evaluation *e, int *frobenius, int first, int end)
{
    for (int i = first; i < end; i++)
        if ((frobenius[i] -= first) < 0 || frobenius[i] >= end - first)
            return false;
    fmpz_poly_t product;
    fmpz_t sum;
    fmpz_poly_init(product);
    fmpz_init(sum);
    const gal_ring *ring = &e->lift->ring;
    gal_status status = gal_ring_product(product, e->result + first * ring->size, frobenius + first,
                                         end - first, ring, e->z->descent.ctx);
    for (slong i = 0; i < product->length; i++)
    {
        fmpz_abs(product->coeffs + i, product->coeffs + i);
        fmpz_add(sum, sum, product->coeffs + i);
    }
    bool small = (double)fmpz_bits(sum) <= gal_resolvent_bits(end - first, e->bits);
    fmpz_mul(norm, norm, sum);
    fmpz_clear(sum);
    fmpz_poly_clear(product);
    return small && status == GAL_OK;
}

/* The resolvent R of terms and rivals lies over Z. Let g and h be the integer polynomials that are
   congruent to the products over the terms and over the rivals. If gh is small, it equals R. As no
   term is close to the rivals, the roots of g are exactly the terms. */
static outcome prove_by_factor(gal_evaluation *e, const gal_claim *claim)
{
    gal_descent *descent = &e->z->descent;
    int terms = claim->invariant->terms;
    int count = e->circuit->outputs;
    slong valuation = gal_evaluation_lift(e, GAL_LOW_BITS) ? clash_valuation(e, claim) : -1;
    if (valuation < 0)
        return COINCIDENT;
    double bits = FLINT_MAX(gal_resolvent_bits(count, e->bits),
                            (double)(valuation + 1) * log2((double)e->z->roots.p) + 1);
    int *frobenius = GAL_NEW(int, count);
    fmpz_t norm;
    fmpz_init_set_ui(norm, 2);
    bool proved = gal_permute_outputs(frobenius, e->circuit, claim->coset,
                                      descent->tower.passengers.data, descent->tower.n) &&
                  gal_evaluation_lift(e, bits) && gal_evaluate(e, claim->coset) &&
                  multiply_by_norm(norm, e, frobenius, 0, terms) &&
                  multiply_by_norm(norm, e, frobenius, terms, count) &&
                  fmpz_cmp(norm, e->lift->ring.pk) < 0;
    if (proved)
        gal_explain(descent->ctx,
                    "  proved: an exact factor of degree %d of a resolvent of degree %d", terms,
                    count);
    fmpz_clear(norm);
    flint_free(frobenius);
    return proved ? PROVED : DISPROVED;
}

/* ---- The choice ---- */

typedef struct
{
    gal_integers *z;
    const gal_claim *claim;
    gal_circuit certificate;
    bool tested;
    int *attempt;
} trial;

static bool passes_once(trial *t)
{
    t->tested = t->tested || passes_tests(t->z, t->claim, t->attempt);
    return t->tested;
}

/* Tries the cheaper proof under one transformation. Returns false if values coincide. */
static bool try_proof(gal_verdict *verdict, trial *t, int attempt)
{
    gal_ctx *ctx = t->z->descent.ctx;
    gal_evaluation value;
    gal_evaluation sums = {0};
    gal_evaluation_init(&value, t->z, &t->claim->invariant->value, NULL, attempt);
    double by_norm = norm_cost(t->claim, &value);
    double by_factor = INFINITY;
    if (t->claim->invariant->terms > 0 && by_norm > FREE_BUDGET / 10)
    {
        if (!t->certificate.code)
            gal_circuit_init(&t->certificate, &t->claim->invariant->program,
                             t->claim->invariant->node,
                             t->claim->invariant->terms + t->claim->invariant->rivals);
        gal_evaluation_init(&sums, t->z, &t->certificate, NULL, attempt);
        by_factor = factor_cost(&sums);
    }
    double cost = FLINT_MIN(by_norm, by_factor);
    double budget = ctx->proof == GAL_PROOF_NEVER ? FREE_BUDGET : DEFAULT_BUDGET;
    bool affordable = ctx->proof == GAL_PROOF_ALWAYS ? cost < INFINITY : cost <= budget;

    outcome result = DISPROVED;
    *verdict = GAL_CLAIM_FALSE;
    if (!affordable)
        *verdict = passes_once(t) ? GAL_CLAIM_LIKELY : GAL_CLAIM_FALSE;
    else if (cost < TEST_ABOVE || passes_once(t))
    {
        if (cost > ANNOUNCE_ABOVE && ctx->progress)
            ctx->progress(ctx->user, "proving a descent of large index");
        result = by_norm <= by_factor ? prove_by_norm(&value, t->claim)
                                      : prove_by_factor(&sums, t->claim);
    }
    if (result == PROVED)
        *verdict = GAL_CLAIM_PROVED;
    gal_evaluation_clear(&sums);
    gal_evaluation_clear(&value);
    return result != COINCIDENT;
}

gal_verdict gal_integers_prove(void *self, const gal_claim *claim, int *attempt)
{
    trial t = {.z = self, .claim = claim, .attempt = attempt};
    gal_verdict verdict = GAL_CLAIM_FALSE;
    int next = 0;
    while (!gal_stopped(t.z->descent.ctx) && !try_proof(&verdict, &t, next))
        next++;
    if (verdict == GAL_CLAIM_FALSE)
    {
        *attempt = FLINT_MAX(*attempt, next);
        gal_explain(t.z->descent.ctx, "  that was a coincidence");
    }
    gal_circuit_clear(&t.certificate);
    return t.z->descent.ctx->status == GAL_OK ? verdict : GAL_CLAIM_FALSE;
}
