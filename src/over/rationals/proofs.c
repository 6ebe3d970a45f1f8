/* proofs.c: proofs that the Galois group fixes an invariant.
   docs/contributor/proofs.md has the theorems. */
#include <math.h>

#include "over/rationals/explain.h"
#include <flint/fmpz_vec.h>

/* In modelled nanoseconds: a proof below the first is not compared with others, and above the
   second its claim is tested first. Tests above the third are left out, or above the fourth if the
   claim is to be proved later. */
#define TRIFLING_PROOF 3e4
#define TEST_ABOVE 3e6
#define DEAR_TEST 1e9
#define DEAR_FIRST_TEST 3e6

/* The instructions that a test may spend on the values of all cosets. */
#define MOST_SEPARATING 5e4

/* The largest precision of any proof, and the size of all values of a resolvent, in bits. */
#define MOST_BITS 4e10

/* The norm is no option above this index. */
#define MOST_NORM_INDEX 1e8

/* Nanoseconds for an instruction of a circuit: when it is hashed; and in the ring at low precision,
   for the call and for each of the d^2 products of limbs. */
#define NS_TO_HASH 3
#define NS_A_CALL 6
#define NS_A_LIMB 2

/* Multiplying out a resolvent: d over the first is the products in the ring for each root, and the
   second the products of the whole length at each level of the tree. */
#define COORDINATES_A_PRODUCT 6
#define PRODUCTS_A_LEVEL 0.4

/* A test takes about so many times the bits of the bound. */
#define TEST_LENGTHS 3

typedef enum
{
    DISPROVED,
    PROVED,
    COINCIDENT /* values that must differ do not, under this transformation */
} outcome;

/* ---- Costs ---- */

/* By the school method, by Toom and Cook, or by a transform. Unlike gal_product_nanoseconds it is
   the same on every processor, as it decides what is proved. */
double gal_product_cost(double bits)
{
    double limbs = 1 + bits / 64;
    return FLINT_MIN(4 + limbs * limbs * 0.7,
                     FLINT_MIN(4 * pow(limbs, 1.55), 7 * limbs * log2(2 + limbs)));
}

double gal_ring_cost(const gal_integers *z, double bits, double products)
{
    double d = z->roots->d;
    double n = z->roots->n;
    double each = FLINT_MIN(d * d * gal_product_cost(bits), gal_product_cost(2 * d * bits));
    return (2 * n * (2 + n / d) + products) * (each + 1.5 * d * gal_product_cost(bits));
}

static double norm_bits(const gal_claim *claim, const gal_evaluation *e)
{
    const gal_base_ring *base = e->z->base;
    if (base)
        return claim->index * base->degree * (e->bits + base->slack + 2) + 1;
    return claim->index * (e->bits + 2) + 1;
}

static double norm_cost(const gal_claim *claim, const gal_evaluation *e)
{
    if (claim->index == 0 || claim->index > MOST_NORM_INDEX ||
        norm_bits(claim, e) > MOST_BITS / e->z->roots->n)
        return INFINITY;
    double d = e->z->roots->d;
    double listing = claim->index * e->circuit->length *
                     (NS_TO_HASH * claim->movers->count + NS_A_CALL + NS_A_LIMB * d * d);
    return listing +
           gal_ring_cost(e->z, norm_bits(claim, e), e->circuit->products + e->inputs.products);
}

static double factor_cost(const gal_evaluation *e)
{
    double count = e->circuit->outputs;
    double bits = gal_resolvent_bits(e->circuit->outputs, e->bits);
    if (e->z->base)
        bits *= e->z->base->degree;
    if (count * bits * e->z->roots->d > MOST_BITS)
        return INFINITY;
    double products =
        e->circuit->products + e->inputs.products + count * e->z->roots->d / COORDINATES_A_PRODUCT;
    return gal_ring_cost(e->z, bits, products) +
           PRODUCTS_A_LEVEL * log2(count) * gal_product_cost(count * bits);
}

/* ---- The test ---- */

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

/* Whether the value differs from its images under all movers that move the invariant, or at a small
   index from all its images. A false claim that passes costs a whole descent. */
static bool is_separated(gal_evaluation *e, const gal_claim *claim)
{
    if (!gal_evaluation_lift(e, gal_low_bits(e->attempt)))
        return false;
    if (claim->index > 0 && claim->index * e->circuit->length <= MOST_SEPARATING)
        return is_simple_root(e, claim);
    int n = claim->movers->n;
    slong size = e->lift->ring.size;
    mp_limb_t *value = GAL_NEW(mp_limb_t, size);
    mpn_copyi(value, gal_evaluate(e, claim->coset), size);
    gal_pt g[n + 1];
    uint64_t hash = gal_circuit_hash(e->circuit, claim->coset, n);
    bool separated = true;
    for (int i = 0; i < claim->movers->count && separated; i++)
    {
        gal_perm_mul(g, claim->coset, gal_perms_at(claim->movers, i), n);
        separated = gal_circuit_hash(e->circuit, g, n) == hash ||
                    mpn_cmp(value, gal_evaluate(e, g), size) != 0;
    }
    flint_free(value);
    return separated;
}

/* Whether the value looks like an integer under so many transformations that separate it. */
static bool passes_tests(gal_integers *z, const gal_claim *claim, int tests, int *attempt)
{
    bool passes = true;
    for (int next = 2, passed = 0; passes && passed < tests; next++)
    {
        gal_evaluation e;
        gal_evaluation_init(&e, z, &claim->invariant->value, NULL, next);
        passes = !gal_stopped(z->descent.ctx) &&
                 gal_evaluation_lift(&e, gal_base_precision(z, e.bits + 64));
        if (passes)
        {
            const mp_limb_t *value = claim->frames && gal_has_long_cycles(&e)
                                         ? gal_evaluate_section(&e, claim->frames, claim->monomials)
                                         : gal_evaluate(&e, claim->coset);
            passes = gal_is_small_value(&e, value);
            passed += passes && is_separated(&e, claim);
        }
        if (!passes)
            *attempt = FLINT_MAX(*attempt, next);
        gal_evaluation_clear(&e);
    }
    return passes;
}

/* The claim has passed one test, under the transformation before the effort's. Where more are dear,
   it is enough that the value is separated under that one. */
static bool is_likely(gal_integers *z, const gal_claim *claim, gal_effort *effort)
{
    gal_evaluation e;
    gal_evaluation_init(&e, z, &claim->invariant->value, NULL, FLINT_MAX(effort->attempt - 1, 0));
    double cost =
        gal_ring_cost(z, TEST_LENGTHS * e.bits, (double)e.circuit->products / z->roots->d);
    bool likely = cost > (effort->thorough ? DEAR_TEST : DEAR_FIRST_TEST) &&
                  z->descent.ctx->trial_bits == 0 && is_separated(&e, claim);
    gal_evaluation_clear(&e);
    return likely || passes_tests(z, claim, effort->thorough ? 2 : 1, &effort->attempt);
}

/* ---- Proof by the norm ---- */

/* The value minus the integer has at most `index` conjugates, each below 2^(bits + 2). If p^k
   divides it and exceeds their product, its norm is 0. */
static outcome prove_by_norm(gal_evaluation *e, const gal_claim *claim)
{
    if (!gal_evaluation_lift(e, gal_low_bits(e->attempt)) || !is_simple_root(e, claim))
        return COINCIDENT;
    if (!gal_evaluation_lift(e, fmax(norm_bits(claim, e), gal_base_precision(e->z, e->bits + 2))))
        return DISPROVED;
    const mp_limb_t *value = gal_evaluate(e, claim->coset);
    if (!gal_is_small_value(e, value))
        return DISPROVED;
    gal_reason_value(e, claim->coset, value);
    gal_detail(e->z->descent.ctx, "  proved: a simple root, and an integer modulo %lu^%ld",
               e->lift->ring.p, e->lift->ring.k);
    return PROVED;
}

/* ---- Proof by a factor of a resolvent ---- */

/* The largest number of values with one hash, where those have more than one colour. */
static int largest_clash(const uint64_t *hash, const int *colour, int count)
{
    gal_rowset classes = gal_rowset_empty(4);
    struct class
    {
        int members, colour;
        bool mixed;
    } *class = GAL_NEW(struct class, count);
    int largest = 0;
    for (int i = 0; i < count; i++)
    {
        struct class *own = class + gal_hash_add(&classes, hash[i]);
        own->mixed |= own->members++ > 0 && own->colour != colour[i];
        own->colour = colour[i];
        if (own->mixed)
            largest = FLINT_MAX(largest, own->members);
    }
    flint_free(class);
    gal_rowset_clear(&classes);
    return largest;
}

/* Bounds the valuation of the product of a value's differences from those of other colours.
   Returns -1 if one of them vanishes at this precision. */
static slong clash_valuation(gal_evaluation *e, const gal_pt *coset, const int *colour)
{
    const gal_ring *ring = &e->lift->ring;
    int count = e->circuit->outputs;
    const mp_limb_t *values = gal_evaluate(e, coset);
    fmpz *digits = _fmpz_vec_init((slong)count * ring->d);
    uint64_t *hash = GAL_NEW(uint64_t, count);
    fmpz_poly_t poly;
    fmpz_poly_init(poly);
    for (slong i = 0; i < count; i++)
    {
        gal_ring_get_poly(poly, values + i * ring->size, ring);
        _fmpz_vec_set(digits + i * ring->d, poly->coeffs, poly->length);
    }
    slong valuation = 0;
    int clash = 1;
    for (slong level = 0; level < ring->k && clash > 0; level++)
    {
        for (slong i = 0; i < (slong)count * ring->d; i++)
        {
            hash[i / ring->d] = gal_mix(hash[i / ring->d] + 1) + fmpz_fdiv_ui(digits + i, ring->p);
            fmpz_fdiv_q_ui(digits + i, digits + i, ring->p);
        }
        clash = largest_clash(hash, colour, count);
        valuation += clash;
    }
    fmpz_poly_clear(poly);
    _fmpz_vec_clear(digits, (slong)count * ring->d);
    flint_free(hash);
    return clash > 0 ? -1 : valuation;
}

/* Multiplies norm by the sum of the absolute values of the coefficients of the product over the
   results of one colour. Returns false if that cannot be a polynomial over Z. */
static bool multiply_by_norm(fmpz_t norm, const gal_evaluation *e, const int *frobenius,
                             const int *colour, int wanted)
{
    const gal_ring *ring = &e->lift->ring;
    int count = e->circuit->outputs;
    int *place = GAL_NEW(int, 2 * count);
    int *image = place + count;
    int degree = 0;
    for (int i = 0; i < count; i++)
        place[i] = colour[i] == wanted ? degree++ : -1;
    mp_limb_t *values = GAL_NEW(mp_limb_t, degree * ring->size);
    bool small = true;
    for (int i = 0; i < count; i++)
        if (place[i] >= 0)
        {
            mpn_copyi(values + place[i] * ring->size, e->result + i * ring->size, ring->size);
            small &= (image[place[i]] = place[frobenius[i]]) >= 0;
        }
    fmpz_poly_t product;
    fmpz_t sum;
    fmpz_poly_init(product);
    fmpz_init(sum);
    small = small &&
            gal_ring_product(product, values, image, degree, ring, e->z->descent.ctx) == GAL_OK;
    for (slong i = 0; i < product->length; i++)
    {
        fmpz_abs(product->coeffs + i, product->coeffs + i);
        fmpz_add(sum, sum, product->coeffs + i);
    }
    small = small && (double)fmpz_bits(sum) <= gal_resolvent_bits(degree, e->bits);
    fmpz_mul(norm, norm, sum);
    fmpz_clear(sum);
    fmpz_poly_clear(product);
    flint_free(values);
    flint_free(place);
    return small;
}

/* The resolvent R of all outputs lies over Z. Take the integer polynomials that are congruent to
   the products over each colour. If their product is small, it equals R. As no value is close to
   those of other colours, the roots of each are exactly the values of its colour. */
static outcome prove_by_factors(gal_evaluation *e, const gal_pt *coset, const int *colour,
                                int colours)
{
    gal_descent *descent = &e->z->descent;
    int count = e->circuit->outputs;
    slong valuation =
        gal_evaluation_lift(e, gal_low_bits(e->attempt)) ? clash_valuation(e, coset, colour) : -1;
    if (valuation < 0)
        return COINCIDENT;
    double bits = FLINT_MAX(gal_resolvent_bits(count, e->bits),
                            (double)(valuation + 1) * log2((double)e->z->roots->p) + 1);
    int *frobenius = GAL_NEW(int, count);
    fmpz_t norm;
    fmpz_init_set_ui(norm, 2);
    bool proved = gal_permute_outputs(frobenius, e->circuit, coset, descent->tower.passengers.data,
                                      descent->tower.n);
    if (e->z->base)
        proved = proved && e->z->base->has_factors(e, coset, frobenius, colour, colours, bits);
    else
    {
        proved = proved && gal_evaluation_lift(e, bits) && gal_evaluate(e, coset);
        for (int c = 0; c < colours; c++)
            proved = proved && multiply_by_norm(norm, e, frobenius, colour, c);
        proved = proved && fmpz_cmp(norm, e->lift->ring.pk) < 0;
    }
    if (proved)
        gal_detail(descent->ctx, "  proved: %d exact factors of a resolvent of degree %d", colours,
                   count);
    fmpz_clear(norm);
    flint_free(frobenius);
    return proved ? PROVED : DISPROVED;
}

static outcome prove_by_certificate(gal_evaluation *e, const gal_claim *claim)
{
    int *colour = GAL_NEW(int, e->circuit->outputs);
    for (int i = claim->invariant->terms; i < e->circuit->outputs; i++)
        colour[i] = 1;
    outcome result = prove_by_factors(e, claim->coset, colour, 2);
    gal_text *reason = gal_new_reason(&e->z->descent);
    if (reason && result == PROVED)
        gal_phrase(reason,
                   "The %d terms of an invariant of @ are the roots of an integer factor of a "
                   "resolvent of degree %d",
                   claim->invariant->terms, e->circuit->outputs);
    flint_free(colour);
    return result;
}

static bool is_affordable(double cost, gal_effort *effort)
{
    effort->cost = cost;
    return cost <= effort->budget;
}

gal_verdict gal_prove_orbits(gal_evaluation *e, const int *colour, int colours, gal_effort *effort)
{
    if (!is_affordable(factor_cost(e), effort))
        return GAL_CLAIM_LIKELY;
    gal_announce_proof(effort->cost, e->z->descent.ctx);
    return prove_by_factors(e, NULL, colour, colours) == PROVED ? GAL_CLAIM_PROVED
                                                                : GAL_CLAIM_FALSE;
}

/* ---- The choice ---- */

typedef struct
{
    gal_integers *z;
    const gal_claim *claim;
    gal_circuit certificate;
    bool tested;
    gal_effort *effort;
} trial;

/* Tries the cheaper proof under one transformation. Returns false if values coincide. */
static bool try_proof(gal_verdict *verdict, trial *t, int attempt)
{
    gal_ctx *ctx = t->z->descent.ctx;
    gal_evaluation value;
    gal_evaluation sums = {0};
    gal_evaluation_init(&value, t->z, &t->claim->invariant->value, NULL, attempt);
    double by_norm = norm_cost(t->claim, &value);
    double by_factor = INFINITY;
    if (t->claim->invariant->terms > 0 && by_norm > TRIFLING_PROOF)
    {
        if (!t->certificate.code)
            gal_circuit_init(&t->certificate, &t->claim->invariant->program,
                             t->claim->invariant->node,
                             t->claim->invariant->terms + t->claim->invariant->rivals);
        gal_evaluation_init(&sums, t->z, &t->certificate, NULL, attempt);
        by_factor = factor_cost(&sums);
    }
    double cost = FLINT_MIN(by_norm, by_factor);
    outcome result = DISPROVED;
    *verdict = GAL_CLAIM_FALSE;
    if (!is_affordable(cost, t->effort))
        *verdict = is_likely(t->z, t->claim, t->effort) ? GAL_CLAIM_LIKELY : GAL_CLAIM_FALSE;
    else if (cost < TEST_ABOVE || t->tested ||
             (t->tested = passes_tests(t->z, t->claim, 1, &t->effort->attempt)))
    {
        gal_announce_proof(cost, ctx);
        result = !sums.circuit || by_norm <= by_factor ? prove_by_norm(&value, t->claim)
                                                       : prove_by_certificate(&sums, t->claim);
    }
    if (result == PROVED)
        *verdict = GAL_CLAIM_PROVED;
    gal_evaluation_clear(&sums);
    gal_evaluation_clear(&value);
    return result != COINCIDENT;
}

gal_verdict gal_integers_prove(void *self, const gal_claim *claim, gal_effort *effort)
{
    trial t = {.z = self, .claim = claim, .effort = effort};
    gal_verdict verdict = GAL_CLAIM_FALSE;
    int next = 0;
    while (!gal_stopped(t.z->descent.ctx) && !try_proof(&verdict, &t, next))
        next++;
    if (verdict == GAL_CLAIM_FALSE)
    {
        effort->attempt = FLINT_MAX(effort->attempt, next);
        gal_detail(t.z->descent.ctx, "  that was a coincidence");
    }
    gal_circuit_clear(&t.certificate);
    return t.z->descent.ctx->status == GAL_OK ? verdict : GAL_CLAIM_FALSE;
}
