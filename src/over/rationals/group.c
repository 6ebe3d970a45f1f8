/* group.c: the Galois group of a polynomial over Q, from prime inspection to the descent. */
#include <math.h>

#include "over/rationals/explain.h"
#include "subfields/subfields.h"
#include <flint/ulong_extras.h>

/* Up to this degree, a prime that was chosen for arithmetic serves a primitive group too. */
#define PRIME_FOR_ALL_UP_TO 16

/* Above this degree it pays to number the roots without finding them, although their prime then has
   a larger residue degree. */
#define ROOTLESS_ABOVE 100

/* Beyond so many bits in a coefficient, for each root, a tower is faster than the stored descent.
 */
#define STORED_UP_TO_BITS 50

/* A large degree begins with no more primes than this; with the second if it is primitive. */
#define MOST_FIRST_PRIMES 32
#define MOST_PRIMES_FOR_GIANTS 128

/* ---- The descent ---- */

/* One irreducible factor: its roots by themselves, and its Galois-generating block systems. */
typedef struct
{
    gal_inspection *inspection; /* that of the whole, if this is the only factor */
    gal_roots *roots;           /* likewise */
    gal_inspection own_inspection;
    gal_partitions systems;
    gal_perms regular; /* generates its group at the first prime, if it is proved normal */
} factor_field;

/* What lasts from one try of the descent to the next. */
typedef struct
{
    const gal_normal *normal;
    gal_inspection *inspection;
    gal_ctx *ctx;
    bool to_the_end;
    const gal_runner *runner; /* may be NULL */
    bool shortcuts;           /* f is irreducible, and only its Galois group is wanted */
    gal_roots *roots;
    factor_field *factor;
    int patience;
    gal_caution caution;
    bool even; /* as in gal_account */
    bool subfields_told;
} campaign;

static gal_roots *new_roots(const fmpz_poly_struct *factor, int count, ulong p)
{
    gal_roots *roots = GAL_NEW(gal_roots, 0);
    gal_roots_init(roots, factor, count, p);
    return roots;
}

static void free_roots(gal_roots *roots)
{
    if (roots)
        gal_roots_clear(roots);
    flint_free(roots);
}

/* Finds the block systems at the campaign's roots, or moves them there from the old ones. */
static void place_factors(campaign *c, const gal_roots *old)
{
    const gal_normal *normal = c->normal;
    ulong p = c->roots->p;
    gal_detail(c->ctx, "roots modulo %lu, in an extension of degree %d", p, c->roots->d);
    for (int i = 0; i < normal->count && !gal_stopped(c->ctx); i++)
    {
        factor_field *field = c->factor + i;
        int n = field->systems.n;
        if (old ? field->systems.count == 0 : n < 4)
            continue;
        gal_roots *roots = normal->count == 1 ? c->roots : new_roots(normal->factor + i, 1, p);
        if (!old && normal->count > 1)
        {
            gal_inspection_init(field->inspection = &field->own_inspection, normal->factor + i,
                                true);
            gal_inspect(field->inspection, FLINT_MIN(8 + n, MOST_FIRST_PRIMES), c->ctx);
        }
        gal_input_field input = {field->inspection, normal, i};
        if (old)
            gal_field_move_systems(&field->systems, &input, field->roots, roots, c->ctx);
        else
            gal_field_systems(&field->systems, &field->regular, &input, roots, c->ctx);
        if (normal->count > 1)
            free_roots(field->roots);
        field->roots = roots;
    }
}

static void move_to(campaign *c, ulong p)
{
    gal_roots *old = c->roots;
    if (old->p == p)
        return;
    c->roots = new_roots(c->normal->factor, c->normal->count, p);
    place_factors(c, old);
    free_roots(old);
}

static void add_factors(campaign *c)
{
    c->factor = GAL_NEW(factor_field, c->normal->count);
    for (int i = 0; i < c->normal->count; i++)
    {
        c->factor[i].inspection = c->inspection;
        c->factor[i].systems = gal_partitions_empty((int)fmpz_poly_degree(c->normal->factor + i));
    }
}

static void campaign_clear(campaign *c)
{
    for (int i = 0; i < c->normal->count; i++)
    {
        gal_partitions_clear(&c->factor[i].systems);
        gal_perms_clear(&c->factor[i].regular);
        gal_inspection_clear(&c->factor[i].own_inspection);
        if (c->normal->count > 1)
            free_roots(c->factor[i].roots);
    }
    flint_free(c->factor);
    free_roots(c->roots);
}

/* Initialises the systems of factor i, in the numbering of its roots among all. */
static void place_systems(gal_partitions *systems, const campaign *c, int i, int first)
{
    const factor_field *field = c->factor + i;
    int n = field->systems.n;
    gal_pt place[n + 1];
    gal_perm_identity(place, n);
    *systems = gal_partitions_empty(n);
    if (field->systems.count == 0 ||
        (c->normal->count > 1 &&
         (c->ctx->status != GAL_OK ||
          gal_roots_match(place, field->roots, c->roots, c->ctx) != GAL_OK)))
        return;
    for (int j = 0; j < field->systems.count; j++)
    {
        gal_pt *system = gal_partitions_push(systems, NULL);
        for (int x = 0; x < n; x++)
            system[place[x] - first] = gal_partitions_at(&field->systems, j)[x];
        gal_detail(c->ctx, "Galois-generating subfield of degree %d",
                   gal_partition_classes(system, n));
    }
}

/* Takes the group over. */
static void judge_init(gal_integers *z, gal_group *start, const campaign *c)
{
    *z = (gal_integers){.roots = c->roots};
    gal_descent_init(&z->descent, start, &GAL_ONE_ROW(gal_perms, c->roots->frobenius, start->n),
                     c->ctx);
    gal_integers_init(z, c->normal, c->inspection);
}

/* Returns false if the descent must start again, with more patience or more caution. */
static bool descend(gal_answer *answer, campaign *c, const gal_partitions *systems)
{
    gal_group start;
    gal_wreath_product(&start, systems, c->normal->count);
    gal_integers z;
    judge_init(&z, &start, c);
    z.descent.patience = c->patience;
    z.descent.caution = c->caution;
    z.descent.account.even = c->even;
    if (c->runner)
        c->runner->run(answer, &z, systems, c->runner->user);
    else
    {
        gal_integers_unscale(&z);
        gal_kummer_overgroup(&z);
        gal_descent_run(answer, &z.descent, c->to_the_end);
    }

    bool done = !z.descent.restart && !z.descent.doubted;
    c->patience += z.descent.restart;
    ulong prime = z.descent.restart ? gal_better_prime(&z) : 0;
    answer->prime = prime ? prime : answer->prime;
    c->caution += z.descent.doubted;
    gal_integers_clear(&z);
    return done;
}

static void tell_subfields(campaign *c, const gal_partitions *systems)
{
    if (!c->subfields_told)
        gal_tell_subfields(systems, c->normal->count, c->ctx);
    c->subfields_told = true;
}

/* As descend, with the block systems of all factors. */
static bool try_prime(gal_answer *answer, campaign *c)
{
    const gal_normal *normal = c->normal;
    gal_partitions *systems = GAL_NEW(gal_partitions, normal->count);
    for (int i = 0, start = 0; i < normal->count; start += systems[i++].n)
        place_systems(systems + i, c, i, start);
    tell_subfields(c, systems);
    bool done = c->ctx->status != GAL_OK || descend(answer, c, systems);
    for (int i = 0; i < normal->count; i++)
        gal_partitions_clear(systems + i);
    flint_free(systems);
    return done;
}

/* ---- Shortcuts. Each returns true if it has answered. ---- */

static bool suits_table(const campaign *c)
{
    slong n = c->inspection->n;
    return c->shortcuts && n <= GAL_MOST_STORED_DEGREE &&
           FLINT_ABS(fmpz_poly_max_bits(c->normal->product)) <= STORED_UP_TO_BITS * n;
}

static bool by_table(gal_answer *answer, const campaign *c)
{
    gal_group unused;
    gal_group_init(&unused, c->inspection->n, NULL);
    gal_integers z;
    judge_init(&z, &unused, c);
    bool done = gal_stored_descent(answer, &z.descent, &c->factor->systems);
    gal_integers_clear(&z);
    return done;
}

/* The account tells the descent in a tower. The generators are still those without an account. */
static void take_stored_generators(gal_answer *answer, const campaign *c)
{
    gal_text *account = c->ctx->explain;
    gal_answer stored;
    gal_answer_init(&stored);
    c->ctx->explain = NULL;
    if (by_table(&stored, c))
    {
        answer->gens.count = 0;
        gal_perms_append(&answer->gens, &stored.gens);
    }
    c->ctx->explain = account;
    gal_answer_clear(&stored);
}

static bool by_automorphisms(gal_answer *answer, const campaign *c)
{
    const gal_perms *gens = &c->factor->regular;
    if (gens->count == 0)
        return false;
    const fmpz order = gens->n;
    gal_group group;
    gal_group_generate(&group, gens, NULL, &order);
    gal_answer_describe(answer, &group, c->ctx);
    gal_group_clear(&group);
    answer->proved = true;
    gal_explain(c->ctx,
                "Frobenius elements lift to automorphisms of the field, which are checked exactly "
                "and generate a group of order %d. So the field is normal, and the Galois group "
                "consists of the permutations of the roots that commute with them.",
                gens->n);
    return true;
}

static bool by_wreath_product(gal_answer *answer, campaign *c)
{
    const gal_partitions *systems = &c->factor->systems;
    if (systems->count != 1 || systems->n <= GAL_LABELLED_UP_TO)
        return false;
    tell_subfields(c, systems);
    return gal_large_wreath_product(answer, c->inspection, c->roots, systems->data, c->ctx);
}

static bool without_roots(gal_answer *answer, const campaign *c)
{
    if (c->inspection->n <= ROOTLESS_ABOVE || !c->to_the_end || c->runner)
        return false;
    return c->normal->count == 1 ? gal_large_signed_group(answer, c->inspection, c->ctx)
                                 : gal_large_direct_product(answer, c->ctx);
}

/* Finds the roots and the block systems, unless the answer comes before them. */
static bool begin(gal_answer *answer, campaign *c)
{
    bool stored = suits_table(c) && !c->ctx->explain;
    bool early = c->inspection->n < GAL_STORED_SYSTEMS_FROM;
    c->roots = new_roots(c->normal->factor, c->normal->count, answer->prime);
    if (stored && early && by_table(answer, c))
        return true;
    place_factors(c, NULL);
    if (!c->shortcuts || c->ctx->status != GAL_OK)
        return false;
    return (stored && !early && by_table(answer, c)) || by_automorphisms(answer, c) ||
           by_wreath_product(answer, c);
}

/* A field that turns out to be primitive gets a prime that suits such groups. */
static void run_campaign(gal_answer *answer, campaign *c)
{
    gal_ctx *ctx = c->ctx;
    add_factors(c);
    c->even = gal_tell_discriminant(c->inspection, c->runner != NULL, ctx);
    bool known = gal_inspection_is_primitive(c->inspection);
    bool done = begin(answer, c);
    if (!done && c->normal->count == 1 && c->factor->systems.count == 0 && !known &&
        c->inspection->n > PRIME_FOR_ALL_UP_TO && ctx->status == GAL_OK)
        answer->prime = gal_first_prime(c->inspection, c->normal, true, ctx);
    while (!done && ctx->status == GAL_OK)
    {
        move_to(c, answer->prime);
        done = ctx->status != GAL_OK || try_prime(answer, c);
    }
    if (ctx->explain && ctx->status == GAL_OK && suits_table(c))
        take_stored_generators(answer, c);
    campaign_clear(c);
}

static void solve(gal_answer *answer, campaign *c)
{
    gal_inspection *inspection = c->inspection;
    gal_ctx *ctx = c->ctx;
    int n = inspection->n;
    bool giant = inspection->giant || (n <= 2 && inspection->transitive);
    if (without_roots(answer, c))
        return;
    if (!giant)
        gal_inspect(inspection, FLINT_MIN(4 + n, MOST_FIRST_PRIMES) - inspection->count, ctx);
    if (!inspection->giant && inspection->transitive && gal_inspection_is_primitive(inspection))
        gal_inspect(inspection,
                    n > 11  ? FLINT_MIN(4 * n, MOST_PRIMES_FOR_GIANTS)
                    : n > 7 ? n
                            : 4,
                    ctx);
    if (!c->to_the_end || !(giant || inspection->giant))
        answer->prime = gal_first_prime(inspection, &answer->normal,
                                        gal_inspection_is_primitive(inspection), ctx);
    gal_tell_primes(inspection, ctx);
    if (giant || inspection->giant)
    {
        gal_answer_giant(answer, n, n == 1 || gal_inspection_is_even(inspection));
        gal_tell_giant(answer, inspection, c->runner != NULL, ctx);
        return;
    }
    if (n > GAL_MOST_DESCENT_DEGREE)
        gal_fail(ctx, GAL_ELIMIT,
                 "above degree %d, only symmetric and alternating groups are found",
                 GAL_MOST_DESCENT_DEGREE);
    if (ctx->status == GAL_OK)
        run_campaign(answer, c);
}

/* The group lies in the product of the symmetric groups of the factors. */
static void note_factors(const gal_normal *normal, gal_bound *bound)
{
    int n = bound->degree = (int)fmpz_poly_degree(normal->product);
    if (normal->count == 1)
        return;
    gal_perms gens = gal_perms_empty(n);
    fmpz *order = _fmpz_vec_init(2);
    fmpz_one(order);
    for (int i = 0, first = 0; i < normal->count; i++)
    {
        gal_perms own;
        gal_giant_generators(&own, (int)fmpz_poly_degree(normal->factor + i), false);
        for (int j = 0; j < own.count; j++)
            gal_push_shifted(&gens, gal_perms_at(&own, j), own.n, first);
        fmpz_fac_ui(order + 1, (ulong)own.n);
        fmpz_mul(order, order, order + 1);
        first += own.n;
        gal_perms_clear(&own);
    }
    gal_bound_by_group(bound, &gens, n, order);
    _fmpz_vec_clear(order, 2);
    gal_perms_clear(&gens);
}

static gal_status compute(gal_answer *answer, const fmpz_poly_t f, bool to_the_end,
                          const gal_runner *runner, gal_ctx *ctx)
{
    if (fmpz_poly_degree(f) < 1)
        return gal_fail(ctx, GAL_EINPUT, "a constant has no roots, so no Galois group");
    if (gal_normal_init(&answer->normal, f, ctx) != GAL_OK)
        return ctx->status;
    gal_tell_polynomial(&answer->normal, f, runner != NULL, ctx);
    gal_inspection inspection;
    gal_normal_take_inspection(&inspection, &answer->normal);
    if (ctx->bound && !runner)
        note_factors(&answer->normal, ctx->bound);
    campaign c = {&answer->normal,
                  &inspection,
                  ctx,
                  to_the_end,
                  runner,
                  .shortcuts = to_the_end && !runner && answer->normal.count == 1};
    solve(answer, &c);
    gal_inspection_clear(&inspection);
    return ctx->status;
}

gal_status gal_galois_group(gal_answer *answer, const fmpz_poly_t f, gal_ctx *ctx)
{
    return compute(answer, f, true, NULL, ctx);
}

gal_status gal_galois_group_by(gal_answer *answer, const fmpz_poly_t f, const gal_runner *runner,
                               gal_ctx *ctx)
{
    return compute(answer, f, true, runner, ctx);
}

gal_status gal_starting_group(gal_answer *answer, const fmpz_poly_t f, gal_ctx *ctx)
{
    return compute(answer, f, false, NULL, ctx);
}
