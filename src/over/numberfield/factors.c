/* factors.c: a polynomial over K made squarefree, monic and integral, and factored. */
#include <math.h>

#include "over/numberfield/places.h"

/* A polynomial with a multiple root at so many places probably has one over K. */
#define SQUAREFREE_TRIES 8

/* Denominators are taken apart only at the primes up to this. */
#define TRIAL_PRIMES 1000

/* ---- The monic, squarefree form ---- */

static bool is_squarefree_somewhere(const gal_kpoly *f, gal_number_field *K, gal_ctx *ctx)
{
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    bool squarefree = false;
    for (int i = 0; i < SQUAREFREE_TRIES && !squarefree; i++)
    {
        gal_place *place = gal_field_place(K, i, ctx);
        if (!place || !gal_place_residue(residue, f, place, 1))
            continue;
        nmod_poly_t local;
        nmod_poly_init(local, place->p);
        fmpz_poly_get_nmod_poly(local, residue);
        squarefree = nmod_poly_is_squarefree(local);
        nmod_poly_clear(local);
    }
    fmpz_poly_clear(residue);
    return squarefree;
}

static void drop_repeated_roots(gal_relative *f, gal_ctx *ctx)
{
    if (is_squarefree_somewhere(f->product, f->K, ctx))
        return;
    gal_kpoly *gcd = gal_kpolys_new(1);
    gal_kpoly_euclid((gal_euclid){.gcd = gcd}, f->product, f->K, ctx);
    f->repeated = gal_kpoly_degree(gcd, f->K) > 0;
    gal_kdivisor divisor;
    gal_kdivisor_init(&divisor, gcd, f->K);
    if (ctx->status == GAL_OK)
        gal_kpoly_reduce(f->product, f->product, &divisor);
    gal_kdivisor_clear(&divisor);
    gal_kpolys_free(gcd, 1);
}

/* Raises scale until den divides its power. Nothing is factored but by small primes. */
static void cover(fmpz_t scale, const fmpz_t den, ulong exponent)
{
    fmpz *rest = _fmpz_vec_init(2), *part = rest + 1;
    fmpz_set_ui(part, exponent);
    fmpz_powm(rest, scale, part, den);
    fmpz_gcd(rest, rest, den);
    fmpz_divexact(rest, den, rest);
    for (ulong q = 2; q < TRIAL_PRIMES && !fmpz_is_one(rest); q = n_nextprime(q, 1))
    {
        fmpz_set_ui(part, q);
        ulong valuation = (ulong)fmpz_remove(rest, rest, part);
        fmpz_pow_ui(part, part, (valuation + exponent - 1) / exponent);
        fmpz_mul(scale, scale, part);
    }
    for (ulong k = FLINT_MIN(exponent, fmpz_bits(rest) / 9); k > 1; k--)
        if (fmpz_root(part, rest, (slong)k))
        {
            fmpz_swap(rest, part);
            break;
        }
    fmpz_mul(scale, scale, rest);
    _fmpz_vec_clear(rest, 2);
}

/* The characteristic polynomial of a constant. */
static void characteristic(fmpq_poly_t out, const gal_kpoly *c, const gal_number_field *K)
{
    gal_kpoly *power = gal_kpolys_new(3), *traces = power + 1, *sums = power + 2;
    fmpq_t sum;
    fmpq_init(sum);
    fmpq_poly_power_sums(traces, K->modulus, K->m);
    fmpq_poly_one(power);
    for (int i = 0; i <= K->m; i++)
    {
        _fmpz_vec_dot(fmpq_numref(sum), power->coeffs, traces->coeffs,
                      FLINT_MIN(power->length, traces->length));
        fmpz_set(fmpq_denref(sum), power->den);
        fmpq_canonicalise(sum);
        fmpq_poly_set_coeff_fmpq(sums, i, sum);
        gal_kpoly_mul(power, power, c, K);
    }
    fmpq_poly_power_sums_to_poly(out, sums);
    fmpq_clear(sum);
    gal_kpolys_free(power, 3);
}

/* A natural number whose product with each root of the monic f is integral. An element may be
   integral in spite of a denominator; its characteristic polynomial tells. */
static void integral_scale(fmpz_t scale, const gal_kpoly *f, const gal_number_field *K,
                           gal_ctx *ctx)
{
    gal_kpoly *c = gal_kpolys_new(2), *chi = c + 1;
    fmpq_t entry;
    fmpq_init(entry);
    fmpz_one(scale);
    slong n = gal_kpoly_degree(f, K);
    for (slong i = 1; i <= n && !fmpz_is_one(f->den) && !gal_stopped(ctx); i++)
    {
        gal_kpoly_coefficient(c, f, n - i, K);
        if (c->length == 1)
            cover(scale, c->den, (ulong)i);
        if (c->length < 2 || fmpz_is_one(c->den))
            continue;
        characteristic(chi, c, K);
        for (slong j = 1; j <= K->m; j++)
        {
            fmpq_poly_get_coeff_fmpq(entry, chi, K->m - j);
            cover(scale, fmpq_denref(entry), (ulong)(i * j));
        }
    }
    fmpq_clear(entry);
    gal_kpolys_free(c, 2);
}

/* The scale is that number, or the leading coefficient of the input's numerator if that is less. */
static void make_integral(gal_relative *f, const gal_kpoly *input, gal_ctx *ctx)
{
    const gal_number_field *K = f->K;
    gal_kpoly *lead = gal_kpolys_new(1);
    fmpz_t number;
    fmpz_init(number);
    integral_scale(number, f->product, K, ctx);
    fmpq_poly_set_fmpz(f->scale, number);
    gal_kpoly_coefficient(lead, input, gal_kpoly_degree(input, K), K);
    fmpq_poly_scalar_mul_fmpz(lead, lead, input->den);
    if (gal_kpoly_bits(lead, K) + 1 < gal_kpoly_bits(f->scale, K))
        fmpq_poly_set(f->scale, lead);
    if (!fmpq_poly_is_one(f->scale))
    {
        gal_kpoly_invert(lead, f->scale, K);
        gal_kpoly_rescale(f->product, f->product, lead, K);
        gal_kpoly_make_monic(f->product, f->product, K);
    }
    fmpz_clear(number);
    gal_kpolys_free(lead, 1);
}

/* ---- Factors ---- */

/* The degree of a factor is a sum of lengths in each cycle type. */
static bool types_prove_irreducible(gal_relative *f, gal_ctx *ctx)
{
    const gal_inspection *types = &f->inspection.types;
    fmpz *possible = _fmpz_vec_init(3), *sums = possible + 1, *shifted = possible + 2;
    fmpz_set_si(possible, -1);
    bool irreducible = f->n == 1;
    for (int i = 0; i < 8 + f->n / 2 && !irreducible && !gal_stopped(ctx); i++)
    {
        gal_kinspect(&f->inspection, i + 1, f->K, ctx);
        fmpz_one(sums);
        for (int j = 0; i < types->count && j < types->type[i].cycles; j++)
        {
            fmpz_mul_2exp(shifted, sums, types->type[i].length[j]);
            fmpz_or(sums, sums, shifted);
        }
        fmpz_and(possible, possible, sums);
        irreducible = fmpz_popcnt(possible) == 2;
    }
    _fmpz_vec_clear(possible, 3);
    return irreducible;
}

typedef struct
{
    gal_values roots;
    int *cycle; /* by root; each cycle of Frobenius is a run of roots */
    int count;
    gal_kpoly *factor;
} factoring;

/* The exponents run in steps, so that few precisions are needed. */
static double power_bits(int round, void *user)
{
    const factoring *task = user;
    return ldexp(task->roots.bits, (int)FLINT_BIT_COUNT((ulong)round | 3)) +
           log2(task->roots.count);
}

static void power_sums(fmpz *sum, int round, const gal_lift *lift, void *user)
{
    const factoring *task = user;
    const gal_ring *ring = &lift->ring;
    mp_limb_t *power = GAL_NEW(mp_limb_t, ring->size);
    for (int x = 0; x < task->roots.count; x++)
    {
        if (task->roots.frobenius[x] > x)
            continue;
        gal_ring_set_si(power, 1, ring);
        for (int bit = (int)FLINT_BIT_COUNT((ulong)round + 1) - 1; bit >= 0; bit--)
        {
            gal_ring_mul(power, power, power, ring);
            if ((round + 1) >> bit & 1)
                gal_ring_mul(power, power, lift->root + x * ring->size, ring);
        }
        gal_ring_average(power, power, ring);
        fmpz *own = sum + task->cycle[x];
        gal_ring_get_integer(own, power, ring);
        fmpz_mul_si(own, own, x - task->roots.frobenius[x] + 1);
    }
    flint_free(power);
}

/* Each class lies within an orbit, so exact factors for all classes are irreducible. */
static bool accept_factors(const int *class_of, int classes, void *user)
{
    factoring *task = user;
    if (classes == 1)
        return true;
    int colour[task->roots.count + 1];
    for (int x = 0; x < task->roots.count; x++)
        colour[x] = class_of[task->cycle[x]];
    gal_kpolys_free(task->factor, task->count);
    task->factor = gal_kpolys_new(task->count = classes);
    if (gal_values_factors(task->factor, &task->roots, colour, classes, 0))
        return true;
    gal_kpolys_free(task->factor, task->count);
    task->factor = gal_kpolys_new(task->count = 0);
    return false;
}

static int compare_factors(const void *a, const void *b)
{
    return fmpq_poly_cmp(a, b);
}

static void split(gal_relative *f, gal_ctx *ctx)
{
    if (!gal_choose_site(f, GAL_FOR_FACTORS, 0, ctx))
        return;
    factoring task = {gal_root_values(f, -1), GAL_NEW(int, f->n), 0, NULL};
    gal_orbit_search search = {0, power_bits, power_sums, accept_factors, &task};
    for (int x = 0; x < f->n; x++)
    {
        task.cycle[x] = search.unknowns;
        search.unknowns += task.roots.frobenius[x] <= x;
    }
    if (!gal_search_orbits(&search, f->site))
        gal_fail(
            ctx, GAL_ELIMIT,
            "the polynomial has %d factors or more modulo each prime tried, which is above the "
            "limit for factoring over a number field",
            search.unknowns);
    flint_free(task.roots.frobenius);
    flint_free(task.cycle);
    if (task.count == 0)
    {
        flint_free(task.factor);
        return;
    }
    gal_ksite_free(f->site);
    f->site = NULL;
    gal_kpolys_free(f->factor, f->count);
    f->factor = task.factor;
    f->count = task.count;
    qsort(f->factor, (size_t)f->count, sizeof *f->factor, compare_factors);
    f->of_factor = GAL_NEW(gal_kinspection, f->count);
    for (int i = 0; i < f->count; i++)
        gal_kinspection_init(f->of_factor + i, f->factor + i, true, f->K);
}

gal_status gal_relative_init(gal_relative *f, const gal_kpoly *input, gal_number_field *K,
                             gal_ctx *ctx)
{
    *f = (gal_relative){.K = K, .count = 1, .factor = gal_kpolys_new(1)};
    fmpq_poly_init(f->product);
    fmpq_poly_init(f->scale);
    gal_kpoly_make_monic(f->product, input, K);
    drop_repeated_roots(f, ctx);
    if (!gal_stopped(ctx))
        make_integral(f, input, ctx);
    if (gal_stopped(ctx))
        return ctx->status;
    f->n = (int)gal_kpoly_degree(f->product, K);
    f->root_bits = gal_kpoly_root_bits(f->product, K);
    fmpq_poly_set(f->factor, f->product);
    gal_kinspection_init(&f->inspection, f->product, false, K);
    if (!types_prove_irreducible(f, ctx))
        split(f, ctx);
    if (f->count == 1 && ctx->status == GAL_OK)
        gal_inspection_set_transitive(&f->inspection.types);
    return ctx->status;
}

void gal_relative_clear(gal_relative *f)
{
    gal_ksite_free(f->site);
    for (int i = 0; f->of_factor && i < f->count; i++)
        gal_kinspection_clear(f->of_factor + i);
    flint_free(f->of_factor);
    gal_kinspection_clear(&f->inspection);
    gal_kpolys_free(f->factor, f->count);
    fmpq_poly_clear(f->scale);
    fmpq_poly_clear(f->product);
}

void gal_relative_factor(gal_kpoly *out, const gal_relative *f, int i)
{
    gal_kpoly_rescale(out, f->factor + i, f->scale, f->K);
    gal_kpoly_make_monic(out, out, f->K);
}
