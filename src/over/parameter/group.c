/* group.c: the Galois group over Q(t).

   It is the product of the geometric group N and the group at any unramified t0. The driver
   descends to the latter, and each time that it lowers the upper bound, the series must show that N
   follows. If N does not, t0 is one of Hilbert's exceptions, and another is taken. */
#include "over/parameter/model.h"
#include "over/parameter/series.h"
#include <flint/ulong_extras.h>

/* The specialisations modulo p that are compared for a symmetric or alternating group. */
#define GIANT_POINTS 24

/* A symmetry is sought if the product of the degrees in x and t, which is about that of the
   discriminant, is at least this. */
#define DEAR_DISCRIMINANT 400

/* The polynomial that the work is done on. */
typedef struct
{
    gal_cover *cover;
    bool sought; /* the model is initialised */
    gal_model model;
} subject;

typedef struct
{
    gal_series_judge series;
    subject *subject;
    gal_cover *cover;
    slong t0;
    bool ran, exceptional;
    bool systems_hold; /* an earlier run has proved all block systems of the specialisation */
} audit;

/* Ends the descent if N does not follow it. */
static void note(audit *a, gal_verdict verdict, const char *what)
{
    gal_descent *descent = &a->series.z->descent;
    descent->unsure_start |= verdict == GAL_CLAIM_LIKELY;
    if (verdict == GAL_CLAIM_LIKELY)
        gal_descent_leave_open(descent, "%s is not proved for all t", what);
    if (verdict == GAL_CLAIM_FALSE && descent->ctx->status == GAL_OK)
    {
        a->exceptional = descent->abandoned = true;
        gal_fail(descent->ctx, GAL_EINTERNAL, "internal error: the specialisation is exceptional");
    }
}

static gal_verdict prove(void *self, const gal_claim *claim, gal_effort *effort)
{
    audit *a = (audit *)gal_series_judge_of(self);
    gal_verdict verdict = gal_integer_judge.prove(self, claim, effort);
    if (verdict == GAL_CLAIM_FALSE)
        return verdict;
    gal_verdict generic = gal_geometric_claim(&a->series, claim, effort);
    if (generic == GAL_CLAIM_FALSE)
        note(a, generic, NULL);
    return generic == GAL_CLAIM_PROVED ? verdict : generic;
}

static double price_sets(void *self, const gal_set_claim *claim, double budget)
{
    double geometric = gal_geometric_price(gal_series_judge_of(self), claim);
    return geometric > budget ? geometric
                              : geometric + gal_integer_judge.price_sets(self, claim, budget);
}

static gal_verdict prove_sets(void *self, const gal_set_claim *claim)
{
    gal_verdict verdict = gal_integer_judge.prove_sets(self, claim);
    return verdict == GAL_CLAIM_PROVED ? gal_geometric_set_orbit(gal_series_judge_of(self), claim)
                                       : verdict;
}

static bool find_relation(void *self, gal_pt *relation, const gal_invariant *invariant)
{
    audit *a = (audit *)gal_series_judge_of(self);
    bool related = gal_integer_judge.find_relation(self, relation, invariant);
    if (related && !gal_geometric_signs(&a->series, &invariant->value, relation))
        note(a, GAL_CLAIM_FALSE, NULL);
    return related;
}

/* The longest orbit follows from the others. */
static int split_orbit(void *self, int *colour, const gal_unique_multisets *sets,
                       gal_effort *effort)
{
    audit *a = (audit *)gal_series_judge_of(self);
    int orbits = gal_integer_judge.split_orbit(self, colour, sets, effort);
    int longest = orbits > 1 ? gal_commonest_colour(colour, sets->rows.count, orbits) : 0;
    for (int k = 0; k < orbits && !gal_stopped(a->series.roots.ctx); k++)
        if (k != longest &&
            gal_geometric_sets(&a->series, &sets->rows, colour, k, effort) == GAL_CLAIM_FALSE)
            note(a, GAL_CLAIM_FALSE, NULL);
    return orbits;
}

static bool preserves(const gal_perms *gens, const gal_partition *system, int size, int first)
{
    gal_pt *image = GAL_NEW(gal_pt, size);
    bool all = gens->count > 0;
    for (int i = 0; i < gens->count && all; i++)
    {
        const gal_perm *g = gal_perms_at(gens, i) + first;
        for (int x = 0; x < size && all; x++)
        {
            all = g[x] >= first && g[x] < first + size;
            image[system[x]] = all ? system[g[x] - first] : 0;
        }
        for (int x = 0; x < size && all; x++)
            all = image[system[x]] == system[g[x] - first];
    }
    flint_free(image);
    return all;
}

/* The overgroup holds for all t, and so do its systems. */
static void audit_systems(audit *a, const gal_partitions *systems, int first)
{
    for (int k = 0; k < systems->count && !gal_stopped(a->series.roots.ctx); k++)
    {
        const gal_partition *system = gal_partitions_at(systems, k);
        if (!preserves(&a->series.z->descent.overgroup, system, systems->n, first))
            note(a, gal_geometric_blocks(&a->series, system, systems->n, first), "a subfield");
    }
}

/* Whether the specialisation is a polynomial in x^k because the monic form is one. */
static bool is_kummer(const gal_cover *cover, const gal_normal *normal)
{
    int k = gal_kummer_exponent(normal->product);
    bool kummer = k > 0 && fmpz_is_zero(normal->shift);
    for (int i = 0; i < cover->n && kummer; i++)
        kummer = i % k == 0 || fmpz_poly_is_zero(cover->monic.coeff + i);
    return kummer;
}

/* Only a group that needs a descent is worth a better polynomial. Returns true if there is one. */
static bool remodel(subject *s, gal_ctx *ctx)
{
    if (s->sought || !gal_cover_is_unbalanced(s->cover) || ctx->status != GAL_OK)
        return false;
    s->sought = true;
    if (!gal_model_init(&s->model, s->cover, ctx))
        return false;
    s->cover = &s->model.cover;
    return true;
}

static void run_audited(gal_answer *answer, gal_integers *z, const gal_partitions *systems,
                        void *user)
{
    audit *a = user;
    gal_series_judge_init(&a->series, z, a->cover, a->t0, &answer->normal);
    a->series.judge.prove = prove;
    a->series.judge.find_relation = find_relation;
    a->series.judge.split_orbit = split_orbit;
    a->series.judge.price_sets = price_sets;
    a->series.judge.prove_sets = prove_sets;
    a->ran = true;
    z->descent.account.remark = " (checked over Q(t) too)";
    if (answer->normal.count != a->cover->count)
        note(a, GAL_CLAIM_FALSE, NULL);
    bool kummer = is_kummer(a->cover, &answer->normal);
    if (!kummer && remodel(a->subject, z->descent.ctx))
        note(a, GAL_CLAIM_FALSE, NULL);
    if (kummer)
        gal_kummer_overgroup(z);
    else if (a->cover->count == 1 && systems->count > 0 && z->descent.ctx->status == GAL_OK &&
             a->cover->n * gal_tpoly_degree(&a->cover->primitive) >= DEAR_DISCRIMINANT)
        gal_symmetry_overgroup(&a->series, a->t0);
    for (int i = 0, first = 0; i < answer->normal.count && !a->systems_hold;
         first += systems[i++].n)
        audit_systems(a, systems + i, first);
    a->systems_hold = !z->descent.unsure_start;
    if (z->descent.ctx->status == GAL_OK)
        gal_descent_run(answer, &z->descent, true);
    gal_series_judge_clear(&a->series);
}

/* ---- Symmetric and alternating groups ---- */

/* Frobenius elements at one prime lie in one coset of N. Returns 2 if two of them differ in parity,
   else 1 if they differ in their number of cycles, else 0. */
static int compare_specialisations(const gal_cover *cover, gal_ctx *ctx)
{
    nmod_poly_t image;
    nmod_poly_init(image, n_nextprime(1000 + 4 * (ulong)cover->n, 1));
    nmod_poly_struct *factor = GAL_NEW(nmod_poly_struct, cover->n);
    fmpz_poly_t f0;
    fmpz_poly_init(f0);
    int found = 0;
    for (fmpz t = 0, first = 0; t < GIANT_POINTS && found < 2 && !gal_stopped(ctx); t++)
    {
        gal_tpoly_at(f0, &cover->monic, &t);
        fmpz_poly_get_nmod_poly(image, f0);
        int cycles = gal_modular_factor(factor, image);
        for (int i = 0; i < cycles; i++)
            nmod_poly_clear(factor + i);
        first = first ? first : cycles;
        if (cycles > 0 && cycles != first)
            found = 2 - ((cycles - first) % 2 == 0);
    }
    fmpz_poly_clear(f0);
    flint_free(factor);
    nmod_poly_clear(image);
    return found;
}

/* Whether the discriminant is a square times a constant. */
static bool is_geometrically_even(gal_cover *cover, gal_ctx *ctx)
{
    const fmpz_poly_struct *discriminant = gal_cover_discriminant(cover, ctx);
    fmpz_poly_t multiple;
    fmpz_poly_t root;
    fmpz_poly_init(multiple);
    fmpz_poly_init(root);
    if (ctx->status == GAL_OK)
        fmpz_poly_scalar_mul_fmpz(multiple, discriminant, fmpz_poly_lead(discriminant));
    bool even = fmpz_poly_sqrt(root, multiple);
    fmpz_poly_clear(root);
    fmpz_poly_clear(multiple);
    return even;
}

static void tell_geometric_giant(const gal_answer *geometric, int difference, gal_ctx *ctx)
{
    if (difference == 0)
        return;
    gal_explain(ctx, GAL_GEOMETRIC_INTRODUCTION);
    gal_explain(ctx, "Modulo one prime, two values of t give different %s, so it %s.",
                difference == 2 ? "parities" : "cycle types",
                difference == 2 ? "has an odd element" : "is not trivial");
    if (difference == 1)
        gal_explain(ctx, "The discriminant is %sa constant times a square.",
                    geometric->even ? "" : "not ");
    gal_explain(ctx, "So the geometric group is %s, of order %Z.", geometric->name.data,
                geometric->order);
}

/* The specialisation contains A_n, which is simple from degree 5 on. Returns false if it is
   exceptional. Leaves the geometric group unset if cycle types do not show that it contains A_n. */
static bool settle_giant(gal_cover_group *answer, gal_cover *cover, gal_ctx *ctx)
{
    int n = cover->n;
    fmpz_t index;
    fmpz_init(index);
    fmpz_fac_ui(index, (ulong)n);
    fmpz_cdiv_q(index, index, answer->group.order);
    if (fmpz_cmp_ui(index, 1 + answer->group.even) > 0)
        gal_fail(ctx, GAL_EINTERNAL, "internal error: a descent was not checked over Q(t)");
    fmpz_clear(index);
    int difference = n > 1 ? compare_specialisations(cover, ctx) : 0;
    bool even = n == 1 || (difference < 2 && is_geometrically_even(cover, ctx));
    if (answer->group.even && !even)
        return false;
    if (answer->group.even && n > 2)
        gal_explain(ctx, "The discriminant is a square in Q(t), so the group is A%d.", n);
    if (n == 1 || difference == 2 || (difference == 1 && n >= 5))
    {
        gal_answer_giant(&answer->geometric, n, even);
        tell_geometric_giant(&answer->geometric, difference, ctx);
    }
    return true;
}

/* ---- The search for a specialisation ---- */

static void match_factors(gal_cover_group *answer, const gal_cover *cover)
{
    const gal_normal *normal = &answer->group.normal;
    answer->cover = cover;
    answer->factor = GAL_NEW(const gal_tpoly *, cover->count);
    gal_tpoly monic = {0};
    fmpz_poly_t f0;
    fmpz_poly_init(f0);
    for (int k = 0; k < cover->count && cover->count > 1; k++)
    {
        gal_tpoly_monic(&monic, cover->factor + k, cover->scale);
        gal_tpoly_at(f0, &monic, &(fmpz){answer->t0});
        for (int i = 0; i < normal->count; i++)
            if (fmpz_poly_equal(f0, normal->original + i))
                answer->factor[i] = cover->factor + k;
    }
    fmpz_poly_clear(f0);
    gal_tpoly_clear(&monic);
}

/* Returns false if t0 or the prime does not serve. */
static bool try_specialisation(gal_cover_group *answer, subject *s, const fmpz_poly_t f0,
                               gal_ctx *ctx)
{
    gal_cover *cover = s->cover;
    gal_answer *group = &answer->group;
    audit a = {.subject = s, .cover = cover, .t0 = answer->t0};
    gal_explain(ctx, "The group over Q(t) contains that of the specialisation t = %ld.",
                answer->t0);
    gal_galois_group_by(group, f0, &(gal_runner){run_audited, &a}, ctx);
    if (a.exceptional || a.series.bad_prime)
        ctx->status = GAL_OK;
    bool serves = !a.exceptional && !a.series.bad_prime;
    if (serves && !a.ran && ctx->status == GAL_OK)
        serves = group->normal.count == cover->count && settle_giant(answer, cover, ctx);
    if (serves && answer->geometric.degree == 0 && ctx->status == GAL_OK)
    {
        if (group->prime == 0)
            group->prime = gal_cheap_prime(&group->normal, &(fmpz){1}, ctx->least_prime, ctx);
        serves = ctx->status != GAL_OK || gal_geometric_group(answer, cover, ctx);
    }
    if (serves && cover == &s->model.cover && ctx->status == GAL_OK)
        serves = gal_model_transfer(answer, &s->model, ctx) || ctx->status != GAL_OK;
    if (cover != s->cover)
        gal_explain(ctx,
                    "Another polynomial is proved to define the same field, and its roots grow "
                    "more slowly with t. So the work starts again with that one.");
    else if (!serves)
    {
        gal_explain(
            ctx,
            "That value of t, or the prime of its roots, is exceptional, so another is taken.");
        ctx->least_prime = FLINT_MAX(ctx->least_prime, group->prime + 1);
    }
    return serves;
}

gal_status gal_cover_group_init(gal_cover_group *answer, gal_cover *cover, gal_ctx *ctx)
{
    *answer = (gal_cover_group){0};
    ulong least_prime = ctx->least_prime;
    ctx->least_prime = FLINT_MAX(least_prime, GAL_SERIES_PRIME);
    fmpz_poly_t f0;
    fmpz_poly_init(f0);
    subject s = {.cover = cover};
    for (int round = 0; !gal_stopped(ctx); round++)
    {
        answer->t0 = gal_specialisation(round);
        if (gal_cover_at(f0, s.cover, answer->t0) && try_specialisation(answer, &s, f0, ctx))
            break;
        gal_cover_group_clear(answer);
        *answer = (gal_cover_group){0};
    }
    if (ctx->status == GAL_OK)
        match_factors(answer, cover);
    answer->geometric.proved &= answer->group.proved;
    ctx->least_prime = least_prime;
    if (s.sought)
        gal_model_clear(&s.model);
    fmpz_poly_clear(f0);
    return ctx->status;
}

void gal_cover_group_clear(gal_cover_group *answer)
{
    gal_answer_clear(&answer->group);
    gal_answer_clear(&answer->geometric);
    flint_free(answer->factor);
}
