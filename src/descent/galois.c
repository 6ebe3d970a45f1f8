/* galois.c: the Galois group of a polynomial over Q, from prime inspection to the descent. */
#include <math.h>

#include "descent/integers.h"
#include "subfields/subfields.h"
#include <flint/ulong_extras.h>

/* Roots in an extension of larger degree are a last resort. */
#define MOST_RESIDUE_DEGREE 2000
#define MOST_PRIMES 600

/* ---- The symmetric and alternating groups ---- */

void gal_answer_giant(gal_answer *answer, int n, bool even)
{
    bool alternating = even && n > 2;
    answer->degree = n;
    gal_giant_generators(&answer->gens, n, alternating);
    fmpz_fac_ui(answer->order, (ulong)n);
    fmpz_set(answer->wreath_order, answer->order);
    fmpz_fdiv_q_2exp(answer->order, answer->order, alternating);
    answer->label = gal_giant_label(n, alternating);
    gal_giant_name(&answer->name, n, alternating);
    answer->transitive = answer->primitive = answer->proved = true;
    answer->solvable = n < 5;
    answer->even = even;
}

/* ---- The prime ---- */

/* log2 of the order of the centraliser in the symmetric group, which bounds the short cosets. */
static double log_centraliser(const gal_cycle_type *type)
{
    double size = 0;
    for (int i = 0, run = 0; i < type->cycles; i++)
    {
        run = i > 0 && type->length[i] == type->length[i - 1] ? run + 1 : 1;
        size += log2((double)type->length[i] * run);
    }
    return size;
}

/* What a prime must serve, beside arithmetic. */
typedef enum
{
    FOR_ARITHMETIC,
    FOR_PAIRS, /* a primitive group that may not be doubly transitive: few orbits on pairs */
    FOR_COSETS /* a doubly transitive group, or after too many short cosets: few of those */
} purpose;

/* The cost of a prime, in units of the descent with roots in Z_p. Arithmetic grows with the square
   of the residue degree, and lattice reduction with the cube of the number of orbits. A short coset
   takes one monomial from each cycle, of about n^3 in all. */
static double prime_cost(const gal_cycle_type *type, int n, purpose goal)
{
    double d = (double)type->order;
    if (type->order > MOST_RESIDUE_DEGREE)
        return 1e200 * d;
    if (goal == FOR_COSETS)
        return d * d + d * exp2(FLINT_MIN(log_centraliser(type), 500)) * 1e-5 * n * n * n;
    double orbits = 0;
    for (int i = 0; goal == FOR_PAIRS && i < type->cycles; i++)
    {
        orbits += type->length[i] >> 1;
        for (int j = 0; j < i; j++)
            orbits += (double)n_gcd(type->length[i], type->length[j]);
    }
    return d * d + pow(orbits / (6 + n / 3.0), 3);
}

/* Inspects primes for as long as that costs less than a better one would save. */
static ulong choose_prime(gal_inspection *inspection, const gal_normal *normal, int patience,
                          gal_ctx *ctx)
{
    int n = inspection->n;
    purpose goal = patience > 0 ? FOR_COSETS : FOR_ARITHMETIC;
    if (patience == 0 && inspection->transitive && gal_inspection_is_primitive(inspection) &&
        !gal_kummer_exponent(inspection->f))
        goal = n < 7 || gal_is_doubly_transitive(inspection) ? FOR_COSETS : FOR_PAIRS;
    inspection->next_prime = FLINT_MAX(inspection->next_prime, ctx->least_prime);
    double best = INFINITY;
    ulong prime = 0;
    for (int next = 0; !gal_stopped(ctx); gal_inspect(inspection, 4, ctx))
    {
        for (; next < inspection->count; next++)
        {
            const gal_cycle_type *type = inspection->type + next;
            if (type->p < ctx->least_prime || fmpz_fdiv_ui(normal->scale, type->p) == 0 ||
                fmpz_fdiv_ui(normal->stretch, type->p) == 0)
                continue;
            double cost = inspection->giant ? (double)type->order : prime_cost(type, n, goal);
            if (cost < best)
                prime = type->p;
            best = FLINT_MIN(best, cost);
        }
        if (prime && inspection->count >= FLINT_MIN(FLINT_MAX(best, 100 * patience), MOST_PRIMES))
            break;
    }
    return prime;
}

static void explain_primes(const gal_inspection *inspection, gal_ctx *ctx)
{
    if (!ctx->explain)
        return;
    gal_explain(ctx, "%d primes inspected: %Z divides the order", inspection->count,
                inspection->divisor);
    for (int i = 0; i < inspection->count; i++)
    {
        const gal_cycle_type *type = inspection->type + i;
        int j = 0;
        while (inspection->type[j].length != type->length)
            j++;
        gal_text line = {0};
        for (int k = 0; j == i && k < type->cycles; k++)
            gal_text_printf(&line, " %d", type->length[k]);
        if (j == i)
            gal_explain(ctx, "  prime %lu: cycle type%s", type->p, line.data);
        gal_text_clear(&line);
    }
}

/* ---- The descent ---- */

/* The Galois-generating block systems of factor i, in the numbering of its roots among all. */
static void factor_systems(gal_perms *systems, const gal_normal *normal, int i, gal_roots *roots,
                           int first, gal_ctx *ctx)
{
    const fmpz_poly_struct *factor = normal->factor + i;
    int n = (int)fmpz_poly_degree(factor);
    *systems = gal_perms_empty(n);
    if (n < 4 || gal_stopped(ctx))
        return;
    gal_inspection inspection;
    gal_roots own;
    gal_inspection_init(&inspection, factor, true);
    gal_inspect(&inspection, 8 + n, ctx);
    gal_roots_init(&own, factor, 1, roots->p);
    gal_perms found;
    gal_pt place[n];
    if (gal_generating_systems(&found, &inspection, &own, ctx) == GAL_OK &&
        gal_roots_match(place, &own, roots, ctx) == GAL_OK)
        for (int j = 0; j < found.count; j++)
        {
            gal_pt *system = gal_perms_push(systems, NULL);
            for (int x = 0; x < n; x++)
                system[place[x] - first] = gal_perms_at(&found, j)[x];
        }
    gal_perms_clear(&found);
    gal_roots_clear(&own);
    gal_inspection_clear(&inspection);
}

static void explain_systems(const gal_perms *systems, gal_ctx *ctx)
{
    for (int i = 0; ctx->explain && i < systems->count; i++)
        gal_explain(ctx, "Galois-generating subfield of degree %d",
                    gal_partition_classes(gal_perms_at(systems, i), systems->n));
}

/* Returns false if the prime had too many short cosets. */
static bool descend(gal_answer *answer, gal_inspection *inspection, int patience, bool to_the_end,
                    const gal_runner *runner, gal_ctx *ctx)
{
    const gal_normal *normal = &answer->normal;
    gal_integers z = {0};
    gal_roots_init(&z.roots, normal->factor, normal->count, answer->prime);
    gal_explain(ctx, "roots modulo %lu, in an extension of degree %d", answer->prime, z.roots.d);
    gal_perms *systems = GAL_NEW(gal_perms, normal->count);
    for (int i = 0, first = 0; i < normal->count; first += systems[i++].n)
    {
        if (normal->count == 1)
            gal_generating_systems(systems, inspection, &z.roots, ctx);
        else
            factor_systems(systems + i, normal, i, &z.roots, first, ctx);
        systems[i].n = (int)fmpz_poly_degree(normal->factor + i);
        explain_systems(systems + i, ctx);
    }
    gal_group start;
    gal_wreath_product(&start, systems, normal->count);
    gal_descent_init(&z.descent, &start, &(gal_perms){start.n, 1, 1, z.roots.frobenius}, ctx);
    z.descent.patience = patience;
    gal_integers_init(&z, normal, inspection);
    if (runner)
        runner->run(answer, &z, systems, runner->user);
    else
    {
        gal_kummer_overgroup(&z);
        gal_descent_run(answer, &z.descent, to_the_end);
    }

    bool done = !z.descent.restart;
    gal_integers_clear(&z);
    for (int i = 0; i < normal->count; i++)
        gal_perms_clear(systems + i);
    flint_free(systems);
    gal_roots_clear(&z.roots);
    return done;
}

static void solve(gal_answer *answer, gal_inspection *inspection, bool to_the_end,
                  const gal_runner *runner, gal_ctx *ctx)
{
    int n = inspection->n;
    bool giant = inspection->giant || (n <= 2 && inspection->transitive);
    if (!giant)
        gal_inspect(inspection, 4 + n - inspection->count, ctx);
    if (!inspection->giant && inspection->transitive && gal_inspection_is_primitive(inspection))
        gal_inspect(inspection, n > 11 ? 4 * n : n > 7 ? n : 4, ctx);
    if (!to_the_end || !(giant || inspection->giant))
        answer->prime = choose_prime(inspection, &answer->normal, 0, ctx);
    explain_primes(inspection, ctx);
    if (giant || inspection->giant)
    {
        gal_explain(ctx, "the cycle types show that the group contains the alternating group");
        gal_answer_giant(answer, n, n == 1 || gal_inspection_is_even(inspection));
        gal_explain(ctx, "group: %s, order %Z", answer->name.data, answer->order);
        return;
    }
    if (n > GAL_MOST_DESCENT_DEGREE)
        gal_fail(ctx, GAL_ELIMIT,
                 "above degree %d, only symmetric and alternating groups are found",
                 GAL_MOST_DESCENT_DEGREE);
    for (int patience = 0;
         ctx->status == GAL_OK && !descend(answer, inspection, patience, to_the_end, runner, ctx);)
        answer->prime = choose_prime(inspection, &answer->normal, ++patience, ctx);
}

static gal_status compute(gal_answer *answer, const fmpz_poly_t f, bool to_the_end,
                          const gal_runner *runner, gal_ctx *ctx)
{
    if (fmpz_poly_degree(f) < 1)
        return gal_fail(ctx, GAL_EINPUT, "a constant has no roots, so no Galois group");
    if (gal_normal_init(&answer->normal, f, ctx) != GAL_OK)
        return ctx->status;
    gal_inspection inspection;
    gal_normal_take_inspection(&inspection, &answer->normal);
    solve(answer, &inspection, to_the_end, runner, ctx);
    if (ctx->status == GAL_ETIMEOUT && answer->degree == 0 && inspection.transitive)
    {
        gal_answer_giant(answer, inspection.n, false);
        answer->proved = false;
    }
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
