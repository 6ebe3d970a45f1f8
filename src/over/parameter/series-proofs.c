/* series-proofs.c: proofs that the geometric group fixes a value, or does not. A fixed value is a
   polynomial in t of bounded degree, with algebraic coefficients. */
#include <math.h>

#include "over/parameter/series.h"
#include <flint/nmod_vec.h>

/* In modelled nanoseconds: what any proof may cost; and an instruction of a circuit, when it is
   hashed and for each coordinate of a value. */
#define FREE_BUDGET 1e7
#define NS_TO_HASH 3
#define NS_A_COORDINATE 50

/* The norm is no option above this index. */
#define MOST_NORM_INDEX 1e8

/* Products of series for each term of a factor: within an orbit, and at each level of the tree. */
#define ORBIT_PRODUCTS 1.2
#define TREE_PRODUCTS 1.5

/* The limbs that one of those takes, for each term of a series. */
#define LIMBS_A_TERM 30

/* ---- Proofs. Each returns GAL_CLAIM_LIKELY if values that must differ agree at t0. ---- */

static bool differs_from_other_cosets(gal_probe *p, const gal_claim *claim)
{
    gal_ctx *ctx = p->w->roots.ctx;
    int n = claim->movers->n;
    int d = p->w->roots.d;
    gal_probe_lift(p, 1);
    mp_limb_t own[d];
    _nmod_vec_set(own, gal_probe_run(p, claim->coset), d);
    gal_perms queue = gal_perms_empty(n);
    gal_rowset seen = gal_rowset_empty(4);
    gal_perms_push(&queue, claim->coset);
    gal_hash_add(&seen, gal_circuit_hash(p->e.circuit, claim->coset, n));
    bool differs = true;
    for (slong k = 0; differs && queue.count < claim->index && !gal_stopped(ctx); k++)
    {
        int from = (int)(k / claim->movers->count);
        if (from == queue.count)
        {
            gal_fail(ctx, GAL_EINTERNAL, "internal error: an invariant has too few images");
            break;
        }
        gal_pt *g = gal_perms_push(&queue, NULL);
        gal_perm_mul(g, gal_perms_at(&queue, from),
                     gal_perms_at(claim->movers, (int)(k % claim->movers->count)), n);
        if (gal_hash_add(&seen, gal_circuit_hash(p->e.circuit, g, n)) < queue.count - 1)
            queue.count--;
        else
            differs = !_nmod_vec_equal(own, gal_probe_run(p, g), d);
    }
    gal_rowset_clear(&seen);
    gal_perms_clear(&queue);
    return differs;
}

/* The norm of the value minus the polynomial has at most `index` times its degree. If a higher
   power of s divides it, it is 0. */
static gal_verdict prove_by_norm(gal_probe *p, const gal_claim *claim)
{
    if (!differs_from_other_cosets(p, claim))
        return GAL_CLAIM_LIKELY;
    if (!gal_probe_is_polynomial(p, claim->coset, gal_probe_degree(p, (slong)claim->index) + 1))
        return GAL_CLAIM_FALSE;
    gal_detail(p->w->roots.ctx,
               "  proved over Q(t): a simple root, and a polynomial modulo (t - t0)^%ld",
               p->truncation.length);
    return GAL_CLAIM_PROVED;
}

/* Outputs that N permutes. The claim is that it preserves the first ones, the terms. */
typedef struct
{
    gal_circuit all;
    int terms;          /* 0 if there is no certificate */
    gal_circuit orbits; /* one term from each orbit of Frobenius */
    int *length;        /* by orbit */
} certificate;

/* Writes the first node and the length of each cycle, and returns their number. Spoils image. */
static int list_orbits(int *first, int *length, int *image, const int *node, int count)
{
    int orbits = 0;
    for (int i = 0; i < count; i++)
    {
        first[orbits] = node[i];
        for (int j = i; image[j] >= 0; length[orbits]++)
        {
            int next = image[j];
            image[j] = -1;
            j = next;
        }
        orbits += length[orbits] > 0;
    }
    return orbits;
}

/* A certificate serves only if the tower knows Frobenius, and that permutes the terms. If the
   rivals are fewer, they take the place of the terms. */
static void certificate_init(certificate *c, const gal_descent *descent, const gal_claim *claim)
{
    const gal_invariant *invariant = claim->invariant;
    *c = (certificate){0};
    if (invariant->terms == 0 || descent->normal)
        return;
    int all = invariant->terms + invariant->rivals;
    bool swap = invariant->rivals > 0 && invariant->rivals < invariant->terms;
    int count = swap ? invariant->rivals : invariant->terms;
    c->length = GAL_NEW(int, 2 * count + 2 * all);
    int *first = c->length + count;
    int *image = first + count;
    int *node = image + all;
    for (int i = 0; i < all; i++)
        node[i] = invariant->node[swap ? all - 1 - i : i];
    gal_circuit_init(&c->all, &invariant->program, node, all);
    bool serves = gal_permute_outputs(image, &c->all, claim->coset, descent->tower.passengers.data,
                                      descent->tower.n);
    for (int i = 0; i < count && serves; i++)
        serves = image[i] < count;
    if (!serves)
        return;
    c->terms = count;
    gal_circuit_init(&c->orbits, &invariant->program, first,
                     list_orbits(first, c->length, image, node, count));
}

static bool terms_differ_from_rivals(gal_series_judge *w, const certificate *c, const gal_pt *g,
                                     int attempt)
{
    gal_probe p;
    gal_probe_init(&p, w, &c->all, attempt);
    gal_probe_lift(&p, 1);
    const mp_limb_t *value = gal_probe_run(&p, g);
    gal_rowset terms = gal_rowset_empty(4);
    bool differ = true;
    for (int i = 0; i < c->all.outputs && differ; i++)
    {
        uint64_t hash = 0;
        for (int j = 0; j < w->roots.d; j++)
            hash = gal_mix(hash + *value++);
        if (i < c->terms)
            gal_hash_add(&terms, hash);
        else
            differ = gal_hash_find(&terms, hash) < 0;
    }
    gal_rowset_clear(&terms);
    gal_probe_clear(&p);
    return differ;
}

/* Let the product over the terms agree with a polynomial P within the degree bounds. The remainder
   of the resolvent of all outputs by P is then within them too, and vanishes to a higher order than
   its degree. So P divides the resolvent, and no rival is a root of it. */
static gal_verdict prove_by_factor(gal_probe *p, const certificate *c, const gal_pt *g)
{
    if (!terms_differ_from_rivals(p->w, c, g, p->e.attempt))
        return GAL_CLAIM_LIKELY;
    const gal_expansion *x = &p->w->roots;
    slong length = gal_probe_degree(p, c->all.outputs) + 1;
    gal_probe_lift(p, length);
    mp_limb_t *product =
        gal_expansion_product(gal_probe_run(p, g), c->length, c->orbits.outputs, length, x);
    bool exact = true;
    for (int j = 1; j <= c->terms && exact; j++)
        exact = gal_is_polynomial_in_t(product + 2 * length * j, gal_probe_degree(p, j), length, 1);
    flint_free(product);
    if (exact)
        gal_detail(x->ctx, "  proved over Q(t): a factor of degree %d of a resolvent of degree %d",
                   c->terms, c->all.outputs);
    return exact ? GAL_CLAIM_PROVED : GAL_CLAIM_FALSE;
}

/* Tries the cheaper proof under one transformation. Returns false if neither is affordable. */
static bool try_proof(gal_verdict *verdict, gal_series_judge *w, const gal_claim *claim,
                      const certificate *c, int attempt, gal_effort *effort)
{
    gal_ctx *ctx = w->roots.ctx;
    gal_probe value;
    gal_probe terms = {0};
    gal_probe_init(&value, w, &claim->invariant->value, attempt);
    double by_norm = INFINITY;
    double by_factor = INFINITY;
    if (claim->index > 0 && claim->index < MOST_NORM_INDEX)
        by_norm = gal_probe_cost(&value, (double)gal_probe_degree(&value, (slong)claim->index) + 1,
                                 0, 0) +
                  claim->index * value.e.circuit->length *
                      (NS_TO_HASH * claim->movers->count + NS_A_COORDINATE * w->roots.d);
    if (c->terms > 0)
    {
        gal_probe_init(&terms, w, &c->orbits, attempt);
        double products =
            c->terms * (ORBIT_PRODUCTS + TREE_PRODUCTS * log2(c->orbits.outputs) / w->roots.d);
        by_factor = gal_probe_cost(&terms, (double)gal_probe_degree(&terms, c->all.outputs) + 1,
                                   products, LIMBS_A_TERM * products);
    }
    double cost = FLINT_MIN(by_norm, by_factor);
    bool affordable = cost <= fmax(effort->budget, FREE_BUDGET);
    if (affordable)
        gal_announce_proof(cost, ctx);
    else
        effort->cost += cost;
    if (affordable)
        *verdict = !terms.w || by_norm <= by_factor ? prove_by_norm(&value, claim)
                                                    : prove_by_factor(&terms, c, claim->coset);
    gal_probe_clear(&terms);
    gal_probe_clear(&value);
    return affordable;
}

gal_verdict gal_geometric_claim(gal_series_judge *w, const gal_claim *claim, gal_effort *effort)
{
    gal_ctx *ctx = w->roots.ctx;
    const gal_invariant *invariant = claim->invariant;
    certificate c;
    certificate_init(&c, &w->z->descent, claim);
    gal_verdict verdict = GAL_CLAIM_LIKELY;
    int last = GAL_MOST_ATTEMPTS;
    int next = 0;
    for (; next <= last && verdict == GAL_CLAIM_LIKELY && !gal_stopped(ctx); next++)
    {
        /* A claim that is too dear to prove is tested under three more transformations. */
        if (!gal_geometric_tests(w, &invariant->value, claim->coset, next))
            verdict = GAL_CLAIM_FALSE;
        else if (last == GAL_MOST_ATTEMPTS && !try_proof(&verdict, w, claim, &c, next, effort))
            last =
                FLINT_MIN(effort->thorough ? FLINT_MAX(next, 2) + 3 : next, GAL_MOST_ATTEMPTS - 1);
    }
    if (verdict == GAL_CLAIM_LIKELY && last == GAL_MOST_ATTEMPTS)
        gal_reject_prime(w);
    effort->attempt = FLINT_MAX(effort->attempt, next - 1);
    flint_free(c.length);
    gal_circuit_clear(&c.orbits);
    gal_circuit_clear(&c.all);
    return verdict != GAL_CLAIM_FALSE && gal_has_good_reduction(w) ? verdict : GAL_CLAIM_FALSE;
}

/* The invariant is the sum of the products over the sets, and its certificate has their sums. */
gal_verdict gal_geometric_sets(gal_series_judge *w, const gal_multisets *sets, const int *colour,
                               int which, gal_effort *effort)
{
    int n = w->z->descent.tower.n;
    gal_invariant invariant = {.node = GAL_NEW(int, sets->count)};
    gal_program *program = &invariant.program;
    int variable[n + 1];
    gal_pt identity[n + 1];
    gal_perm_identity(identity, n);
    for (int x = 0; x < n; x++)
        variable[x] = gal_program_variable(program, x);
    int sum = GAL_NO_NODE;
    for (int i = 0; i < sets->count; i++)
    {
        const gal_pt *set = gal_multisets_at(sets, i);
        int place = colour[i] == which ? invariant.terms++ : sets->count - ++invariant.rivals;
        invariant.node[place] = gal_program_fold(program, GAL_OP_ADD, variable, set, sets->n);
        if (colour[i] == which)
            sum = gal_program_node(program, GAL_OP_ADD, sum,
                                   gal_program_fold(program, GAL_OP_MUL, variable, set, sets->n));
    }
    gal_circuit_init(&invariant.value, program, &sum, 1);
    gal_verdict verdict = gal_geometric_claim(w,
                                              &(gal_claim){.invariant = &invariant,
                                                           .coset = identity,
                                                           .movers = &w->z->descent.tower.gens},
                                              effort);
    gal_invariant_clear(&invariant);
    return verdict;
}

/* As the set of the pairs within its blocks. */
static gal_verdict blocks_by_pairs(gal_series_judge *w, const gal_partition *system, int size,
                                   int first)
{
    gal_multisets pairs = gal_multisets_empty(2);
    int *together = GAL_NEW(int, size *size / 2);
    for (int x = 0; x < size; x++)
        for (int y = 0; y < x; y++)
        {
            together[pairs.count] = system[x] == system[y];
            gal_multisets_push(&pairs, (gal_pt[]){(gal_pt)(first + y), (gal_pt)(first + x)});
        }
    gal_effort effort = {.budget = gal_proof_budget(w->roots.ctx), .thorough = true};
    gal_verdict verdict = gal_geometric_sets(w, &pairs, together, 1, &effort);
    flint_free(together);
    gal_multisets_clear(&pairs);
    return verdict;
}

gal_verdict gal_geometric_blocks(gal_series_judge *w, const gal_partition *system, int size,
                                 int first)
{
    const gal_descent *descent = &w->z->descent;
    int blocks = gal_partition_classes(system, size);
    gal_set_orbit orbit = {.sets = gal_multisets_empty(size / blocks)};
    for (int j = 0; j < blocks; j++)
    {
        gal_pt *member = gal_multisets_push(&orbit.sets, NULL);
        for (int x = 0; x < size; x++)
            if (system[x] == j)
                *member++ = (gal_pt)(first + x);
    }
    gal_set_claim claim = {&orbit, descent->orbit, descent->n};
    gal_verdict verdict =
        gal_geometric_price(w, &claim) <= fmax(gal_proof_budget(descent->ctx), FREE_BUDGET)
            ? gal_geometric_set_orbit(w, &claim)
            : blocks_by_pairs(w, system, size, first);
    gal_set_orbit_clear(&orbit);
    return verdict;
}
