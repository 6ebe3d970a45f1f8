/* series-proofs.c: proofs that the geometric group fixes a value, or does not. A fixed value is a
   polynomial in t of bounded degree, with algebraic coefficients. */
#include <math.h>

#include "over/parameter/series.h"
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

/* What any proof may cost, in modelled nanoseconds, and its largest vector of series, in limbs. */
#define FREE_BUDGET 1e7
#define MOST_LIMBS 1e8
#define MOST_LIMBS_ALWAYS 1e9

/* The terms beyond the degree bound that a test looks at. */
#define MARGIN 4

/* Values that agree under so many transformations do so because of the prime. */
#define MOST_ATTEMPTS 40

void gal_witness_init(gal_witness *w, gal_integers *z, gal_cover *cover, slong t0,
                      const gal_normal *normal)
{
    *w = (gal_witness){.judge = gal_integer_judge, .z = z, .cover = cover};
    gal_expansion_init(&w->roots, cover, t0, normal, z->roots, z->descent.ctx);
    z->descent.judge = &w->judge;
}

void gal_witness_clear(gal_witness *w)
{
    w->z->descent.judge = &gal_integer_judge;
    gal_expansion_clear(&w->roots);
}

static void reject_prime(gal_witness *w)
{
    w->bad_prime = w->bad_prime || w->roots.ctx->status == GAL_OK;
    w->z->descent.abandoned = true;
    gal_fail(w->roots.ctx, GAL_EINTERNAL, "internal error: the prime has bad reduction");
}

/* If the discriminant keeps its degree and its number of distinct roots modulo p, the geometric
   group does not shrink there (Grothendieck's specialisation theorem). */
static bool has_good_reduction(gal_witness *w)
{
    gal_ctx *ctx = w->roots.ctx;
    if (w->checked || gal_stopped(ctx))
        return ctx->status == GAL_OK;
    w->checked = true;
    const fmpz_poly_struct *discriminant = gal_cover_discriminant(w->cover, ctx);
    nmod_poly_t image;
    nmod_poly_t repeated_image;
    fmpz_poly_t repeated;
    nmod_poly_init(image, w->roots.mod.n);
    nmod_poly_init(repeated_image, w->roots.mod.n);
    fmpz_poly_init(repeated);
    fmpz_poly_get_nmod_poly(image, discriminant);
    nmod_poly_derivative(repeated_image, image);
    nmod_poly_gcd(repeated_image, repeated_image, image);
    fmpz_poly_derivative(repeated, discriminant);
    fmpz_poly_gcd(repeated, repeated, discriminant);
    if (image->length != discriminant->length || repeated_image->length != repeated->length ||
        (ulong)image->length >= image->mod.n)
        reject_prime(w);
    else
        gal_explain(ctx, "  the %ld finite branch points stay apart modulo %lu",
                    discriminant->length - repeated->length, image->mod.n);
    fmpz_poly_clear(repeated);
    nmod_poly_clear(repeated_image);
    nmod_poly_clear(image);
    return ctx->status == GAL_OK;
}

/* ---- Circuits at the series ---- */

typedef struct
{
    gal_witness *w;
    gal_evaluation e;
    slong weight; /* bounds the degree of the outputs in the roots */
    gal_truncation truncation;
    mp_limb_t *values; /* by point of the tower */
    mp_limb_t *result;
} probe;

static void probe_init(probe *p, gal_witness *w, const gal_circuit *circuit, int attempt)
{
    *p = (probe){.w = w, .truncation.x = &w->roots};
    gal_evaluation_init(&p->e, w->z, circuit, NULL, attempt);
    int points = w->z->descent.tower.n;
    int *input = GAL_NEW(int, 2 * points + circuit->outputs);
    int *by_point = input + points;
    int *output = by_point + points;
    for (int x = 0; x < w->roots.n; x++)
        by_point[x] = 1;
    gal_algebra degrees = gal_algebra_degrees();
    gal_circuit_run(input, &p->e.inputs, by_point, NULL, &degrees);
    for (int i = 0; i < p->e.inputs.outputs; i++)
        by_point[p->e.points[i]] = input[i];
    gal_circuit_run(output, circuit, by_point, NULL, &degrees);
    for (int i = 0; i < circuit->outputs; i++)
        p->weight = FLINT_MAX(p->weight, output[i]);
    flint_free(input);
}

static void probe_clear(probe *p)
{
    gal_evaluation_clear(&p->e);
    flint_free(p->values);
}

/* The degree in t of a product of so many outputs. */
static slong probe_degree(const probe *p, slong factors)
{
    return gal_cover_degree(p->w->cover, factors * p->weight);
}

static void probe_lift(probe *p, slong length)
{
    slong size = length * p->w->roots.d;
    int points = p->w->z->descent.tower.n;
    p->truncation.length = length;
    flint_free(p->values);
    p->values = GAL_NEW(mp_limb_t, (points + p->e.circuit->outputs) * size);
    p->result = p->values + points * size;
    mp_limb_t *roots = gal_expansion_roots(&p->w->roots, length);
    gal_algebra series = gal_algebra_series(&p->truncation);
    gal_circuit_run(p->values, &p->e.inputs, roots, NULL, &series);
    for (int i = p->e.inputs.outputs - 1; i >= 0; i--)
        memmove(p->values + p->e.points[i] * size, p->values + i * size, series.bytes);
    flint_free(roots);
}

static mp_limb_t *probe_run(probe *p, const gal_pt *g)
{
    gal_algebra series = gal_algebra_series(&p->truncation);
    gal_circuit_run(p->result, p->e.circuit, p->values, g, &series);
    return p->result;
}

static bool is_polynomial(const mp_limb_t *a, slong degree, slong length, int d)
{
    return degree + 1 >= length ||
           _nmod_vec_is_zero(a + (degree + 1) * d, (length - degree - 1) * d);
}

/* Whether the value agrees with a polynomial within its degree bound, to this length. */
static bool probe_is_polynomial(probe *p, const gal_pt *g, slong length)
{
    probe_lift(p, length);
    return is_polynomial(probe_run(p, g), probe_degree(p, 1), length, p->w->roots.d);
}

/* Of lifting the roots and running the circuit, and of `more` products. */
static double probe_cost(const probe *p, double length, double more)
{
    const gal_expansion *x = &p->w->roots;
    double limbs =
        length * x->d *
            (p->w->z->descent.tower.n + p->e.circuit->registers + p->e.circuit->outputs) +
        30 * length * more;
    if (limbs > (x->ctx->proof == GAL_PROOF_ALWAYS ? MOST_LIMBS_ALWAYS : MOST_LIMBS))
        return INFINITY;
    double lifting = length > (double)x->known ? 3.0 * x->n * (1 + (double)x->n / x->d) : 0;
    double size = length * (2 * x->d - 1);
    return (lifting + p->e.inputs.products + p->e.circuit->products + more) * size * 15 *
           log2(2 + size);
}

bool gal_witness_tests(gal_witness *w, const gal_circuit *value, const gal_perm *g, int attempt)
{
    probe p;
    probe_init(&p, w, value, attempt);
    bool passes = probe_is_polynomial(&p, g, probe_degree(&p, 1) + 1 + MARGIN);
    gal_explain(w->roots.ctx,
                "  the series is %s polynomial of degree at most %ld modulo (t - t0)^%ld",
                passes ? "a" : "no", probe_degree(&p, 1), p.truncation.length);
    probe_clear(&p);
    return passes && w->roots.ctx->status == GAL_OK;
}

/* ---- Proofs. Each returns GAL_CLAIM_LIKELY if values that must differ agree at t0. ---- */

static bool differs_from_other_cosets(probe *p, const gal_claim *claim)
{
    gal_ctx *ctx = p->w->roots.ctx;
    int n = claim->movers->n;
    int d = p->w->roots.d;
    probe_lift(p, 1);
    mp_limb_t own[d];
    _nmod_vec_set(own, probe_run(p, claim->coset), d);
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
            differs = !_nmod_vec_equal(own, probe_run(p, g), d);
    }
    gal_rowset_clear(&seen);
    gal_perms_clear(&queue);
    return differs;
}

/* The norm of the value minus the polynomial has at most `index` times its degree. If a higher
   power of s divides it, it is 0. */
static gal_verdict prove_by_norm(probe *p, const gal_claim *claim)
{
    if (!differs_from_other_cosets(p, claim))
        return GAL_CLAIM_LIKELY;
    if (!probe_is_polynomial(p, claim->coset, probe_degree(p, (slong)claim->index) + 1))
        return GAL_CLAIM_FALSE;
    gal_explain(p->w->roots.ctx,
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

static bool terms_differ_from_rivals(gal_witness *w, const certificate *c, const gal_pt *g,
                                     int attempt)
{
    probe p;
    probe_init(&p, w, &c->all, attempt);
    probe_lift(&p, 1);
    const mp_limb_t *value = probe_run(&p, g);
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
    probe_clear(&p);
    return differ;
}

/* Let the product over the terms agree with a polynomial P within the degree bounds. The remainder
   of the resolvent of all outputs by P is then within them too, and vanishes to a higher order than
   its degree. So P divides the resolvent, and no rival is a root of it. */
static gal_verdict prove_by_factor(probe *p, const certificate *c, const gal_pt *g)
{
    if (!terms_differ_from_rivals(p->w, c, g, p->e.attempt))
        return GAL_CLAIM_LIKELY;
    const gal_expansion *x = &p->w->roots;
    slong length = probe_degree(p, c->all.outputs) + 1;
    probe_lift(p, length);
    mp_limb_t *product =
        gal_expansion_product(probe_run(p, g), c->length, c->orbits.outputs, length, x);
    bool exact = true;
    for (int j = 1; j <= c->terms && exact; j++)
        exact = is_polynomial(product + 2 * length * j, probe_degree(p, j), length, 1);
    flint_free(product);
    if (exact)
        gal_explain(x->ctx, "  proved over Q(t): a factor of degree %d of a resolvent of degree %d",
                    c->terms, c->all.outputs);
    return exact ? GAL_CLAIM_PROVED : GAL_CLAIM_FALSE;
}

/* Tries the cheaper proof under one transformation. Returns false if neither is affordable. */
static bool try_proof(gal_verdict *verdict, gal_witness *w, const gal_claim *claim,
                      const certificate *c, int attempt, gal_effort *effort)
{
    gal_ctx *ctx = w->roots.ctx;
    probe value;
    probe terms = {0};
    probe_init(&value, w, &claim->invariant->value, attempt);
    double by_norm = INFINITY;
    double by_factor = INFINITY;
    if (claim->index > 0 && claim->index < 1e8)
        by_norm =
            probe_cost(&value, (double)probe_degree(&value, (slong)claim->index) + 1, 0) +
            claim->index * value.e.circuit->length * (3 * claim->movers->count + 50 * w->roots.d);
    if (c->terms > 0)
    {
        probe_init(&terms, w, &c->orbits, attempt);
        by_factor = probe_cost(&terms, (double)probe_degree(&terms, c->all.outputs) + 1,
                               c->terms * (1.2 + 1.5 * log2(c->orbits.outputs) / w->roots.d));
    }
    double cost = FLINT_MIN(by_norm, by_factor);
    bool affordable = cost <= fmax(effort->budget, FREE_BUDGET);
    if (affordable)
        gal_announce_proof(cost, ctx);
    else
        effort->cost += cost;
    if (affordable)
        *verdict = c->terms == 0 || by_norm <= by_factor ? prove_by_norm(&value, claim)
                                                         : prove_by_factor(&terms, c, claim->coset);
    probe_clear(&terms);
    probe_clear(&value);
    return affordable;
}

gal_verdict gal_witness_claim(gal_witness *w, const gal_claim *claim, gal_effort *effort)
{
    gal_ctx *ctx = w->roots.ctx;
    const gal_invariant *invariant = claim->invariant;
    certificate c;
    certificate_init(&c, &w->z->descent, claim);
    gal_verdict verdict = GAL_CLAIM_LIKELY;
    int last = MOST_ATTEMPTS;
    int next = 0;
    for (; next <= last && verdict == GAL_CLAIM_LIKELY && !gal_stopped(ctx); next++)
    {
        /* A claim that is too dear to prove is tested under three more transformations. */
        if (!gal_witness_tests(w, &invariant->value, claim->coset, next))
            verdict = GAL_CLAIM_FALSE;
        else if (last == MOST_ATTEMPTS && !try_proof(&verdict, w, claim, &c, next, effort))
            last = FLINT_MIN(FLINT_MAX(next, 2) + 3, MOST_ATTEMPTS - 1);
    }
    if (verdict == GAL_CLAIM_LIKELY && last == MOST_ATTEMPTS)
        reject_prime(w);
    effort->attempt = FLINT_MAX(effort->attempt, next - 1);
    flint_free(c.length);
    gal_circuit_clear(&c.orbits);
    gal_circuit_clear(&c.all);
    return verdict != GAL_CLAIM_FALSE && has_good_reduction(w) ? verdict : GAL_CLAIM_FALSE;
}

/* The invariant is the sum of the products over the sets, and its certificate has their sums. */
gal_verdict gal_witness_sets(gal_witness *w, const gal_multisets *sets, const int *colour,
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
    gal_verdict verdict = gal_witness_claim(w,
                                            &(gal_claim){.invariant = &invariant,
                                                         .coset = identity,
                                                         .movers = &w->z->descent.tower.gens},
                                            effort);
    gal_invariant_clear(&invariant);
    return verdict;
}

/* ---- Signs ---- */

/* Initialises p under a transformation that keeps the value from 0. */
static void sign_init(probe *p, gal_witness *w, const gal_circuit *sign)
{
    for (int attempt = 0;; attempt++)
    {
        probe_init(p, w, sign, attempt);
        probe_lift(p, 1);
        if (attempt == MOST_ATTEMPTS)
            reject_prime(w);
        if (gal_stopped(w->roots.ctx) || !_nmod_vec_is_zero(probe_run(p, NULL), w->roots.d))
            return;
        probe_clear(p);
    }
}

/* The product has two images, so the argument by the norm needs twice its degree. */
bool gal_witness_signs(gal_witness *w, const gal_circuit *sign, const gal_vector *relation)
{
    const gal_descent *descent = &w->z->descent;
    probe *factor = GAL_NEW(probe, descent->characters + 1);
    int count = 0;
    slong weight = 0;
    for (int i = -1; i < descent->characters; i++)
        if (i < 0 || relation[i])
        {
            sign_init(factor + count, w, i < 0 ? sign : descent->character + i);
            weight += factor[count++].weight;
        }
    slong length = gal_cover_degree(w->cover, 2 * weight) + 1;
    mp_limb_t *product = GAL_NEW(mp_limb_t, length * w->roots.d);
    product[0] = 1;
    for (int i = 0; i < count; i++)
    {
        probe_lift(factor + i, length);
        gal_expansion_mul(product, product, probe_run(factor + i, NULL), length, &w->roots);
        probe_clear(factor + i);
    }
    bool fixed = is_polynomial(product, gal_cover_degree(w->cover, weight), length, w->roots.d);
    flint_free(product);
    flint_free(factor);
    if (fixed)
        gal_explain(descent->ctx,
                    "  proved over Q(t): the product is a polynomial modulo (t - t0)^%ld", length);
    return fixed && has_good_reduction(w);
}

/* A fixed value has its coefficients in the residue field, so its square takes square values. An
   element of that field is a square if its norm is one. */
bool gal_witness_symbols(gal_vector *symbol, int count, gal_witness *w, const gal_circuit *sign)
{
    const gal_expansion *x = &w->roots;
    probe p;
    sign_init(&p, w, sign);
    slong length = probe_degree(&p, 2) + 1;
    probe_lift(&p, length);
    mp_limb_t *square = probe_run(&p, NULL);
    gal_expansion_mul(square, square, square, length, x);
    nmod_poly_t value;
    nmod_poly_init2(value, x->mod.n, x->d);
    uint64_t state = (uint64_t)count;
    bool serves = true;
    for (int i = 0; i < count && serves; i++)
    {
        mp_limb_t point[x->d];
        for (int j = 0; j < x->d; j++)
            point[j] = gal_random(&state) % x->mod.n;
        _nmod_vec_zero(value->coeffs, x->d);
        for (slong k = length - 1; k >= 0; k--)
        {
            gal_expansion_mul(value->coeffs, value->coeffs, point, 1, x);
            _nmod_vec_add(value->coeffs, value->coeffs, square + k * x->d, x->d, x->mod);
        }
        value->length = x->d;
        _nmod_poly_normalise(value);
        serves = value->length > 0;
        symbol[i] = serves && n_jacobi((slong)nmod_poly_resultant(x->modulus, value), x->mod.n) < 0;
    }
    nmod_poly_clear(value);
    probe_clear(&p);
    return serves;
}
