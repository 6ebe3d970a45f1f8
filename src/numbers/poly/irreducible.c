/* irreducible.c: quick proofs of irreducibility, tried before a full factorisation. */
#include <math.h>

#include "numbers/poly/cycle-types.h"

/* ---- Degree sets: the degree of a factor is a sum of cycle lengths in every cycle type ---- */

/* Strikes the degrees up to n / 2 that the type excludes, and returns how many are left. */
static int strike_degrees(bool *possible, const gal_cycle_type *type, int n)
{
    bool *sum = possible + n / 2 + 1;
    for (int i = 0; i <= n / 2; i++)
        sum[i] = i == 0;
    for (int c = 0; c < type->cycles; c++)
        for (int i = n / 2; i >= type->length[c]; i--)
            sum[i] |= sum[i - type->length[c]];
    int left = 0;
    for (int i = 1; i <= n / 2; i++)
    {
        possible[i] &= sum[i];
        left += possible[i];
    }
    return left;
}

/* Goes on while the primes still exclude something now and then. */
static bool degrees_suffice(bool *possible, gal_inspection *inspection, gal_ctx *ctx)
{
    int n = inspection->n;
    int left = n / 2;
    for (int i = 0, patience = 12; left > 0 && patience > 0; i++)
    {
        if (i == inspection->count && gal_inspect(inspection, 1, ctx) != GAL_OK)
            return false;
        int now = strike_degrees(possible, inspection->type + i, n);
        patience = now < left ? 12 : patience - 1;
        left = now;
    }
    return left == 0;
}

/* ---- Power sums modulo one large prime ----

   A factor of degree m is a product of factors modulo p, and the j-th power sum of its roots is an
   integer of size at most m B^j, where B bounds the roots. */

enum
{
    MOST_DEGREE = 47,
    MOST_FACTORS = 18,
    MOST_SUMS = 8,
    PRIMES = 4
};

typedef struct
{
    int count, sums, n;
    nmod_t mod;
    const bool *possible;
    int degree[MOST_FACTORS];
    mp_limb_t sum[MOST_SUMS][MOST_FACTORS];
    ulong bound[MOST_SUMS];
} sum_test;

static bool is_small(mp_limb_t value, ulong bound, nmod_t mod)
{
    return FLINT_MIN(value, mod.n - value) <= bound;
}

static bool passes_all_sums(const sum_test *test, unsigned subset, int degree)
{
    for (int j = 0; j < test->sums; j++)
    {
        mp_limb_t sum = 0;
        for (int i = 0; i < test->count; i++)
            sum = nmod_add(sum, subset >> i & 1 ? test->sum[j][i] : 0, test->mod);
        if (!is_small(sum, (ulong)degree * test->bound[j], test->mod))
            return false;
    }
    return true;
}

/* The first power sums of all subsets of some consecutive factors. */
static void subset_sums(mp_limb_t *sum, const sum_test *test, int first, int count)
{
    sum[0] = 0;
    for (int i = 0; i < count; i++)
        for (int subset = 0; subset < 1 << i; subset++)
            sum[subset + (1 << i)] = nmod_add(sum[subset], test->sum[0][first + i], test->mod);
}

static bool subset_passes(const sum_test *test, unsigned subset)
{
    int degree = 0;
    for (int i = 0; i < test->count; i++)
        degree += subset >> i & 1 ? test->degree[i] : 0;
    return degree > 0 && test->possible[FLINT_MIN(degree, test->n - degree)] &&
           passes_all_sums(test, subset, degree);
}

/* Tries the subsets without the last factor: a factor of f or its cofactor. Each is a pair of
   halves, whose first sums cancel to within the largest bound. */
static bool some_subset_passes(const sum_test *test)
{
    int lower = (test->count - 1) / 2;
    int upper = test->count - 1 - lower;
    mp_limb_t low[1 << MOST_FACTORS / 2];
    mp_limb_t high[1 << MOST_FACTORS / 2];
    subset_sums(low, test, 0, lower);
    subset_sums(high, test, lower, upper);
    ulong bound = (ulong)test->n * test->bound[0];
    for (unsigned j = 0; j < 1U << upper; j++)
    {
        mp_limb_t start = nmod_add(high[j], bound, test->mod);
        for (unsigned i = 0; i < 1U << lower; i++)
        {
            mp_limb_t sum = start + low[i];
            if (FLINT_MIN(sum, sum - test->mod.n) <= 2 * bound &&
                subset_passes(test, j << lower | i))
                return true;
        }
    }
    return false;
}

/* Newton's identities. */
static void add_factor(sum_test *test, int i, const nmod_poly_t g)
{
    int e = test->degree[i] = (int)g->length - 1;
    for (int j = 1; j <= test->sums; j++)
    {
        gal_wide sum = j <= e ? (gal_wide)j * g->coeffs[e - j] : 0;
        for (int t = 1; t < j && t <= e; t++)
            sum += (gal_wide)g->coeffs[e - t] * test->sum[j - t - 1][i];
        test->sum[j - 1][i] = nmod_neg(gal_modular_reduce(sum, g->mod), g->mod);
    }
}

/* Returns false if the prime divides the discriminant or gives too many factors. */
static bool load_prime(sum_test *test, const fmpz_poly_t f, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    nmod_poly_struct factor[MOST_DEGREE];
    test->mod = residue->mod;
    test->count = gal_modular_factor(factor, residue);
    for (int i = 0; i < test->count; i++)
    {
        if (i < MOST_FACTORS)
            add_factor(test, i, factor + i);
        nmod_poly_clear(factor + i);
    }
    nmod_poly_clear(residue);
    return test->count > 0 && test->count <= MOST_FACTORS;
}

static bool sums_suffice(const bool *possible, const gal_inspection *inspection)
{
    /* The first primes above 2^22 and above 2^28. */
    static const ulong prime[2][PRIMES] = {{4194319, 4194329, 4194353, 4194371},
                                           {268435459, 268435463, 268435493, 268435537}};
    int fewest = inspection->n;
    for (int i = 0; i < inspection->count; i++)
        fewest = FLINT_MIN(fewest, inspection->type[i].cycles);
    if (inspection->n > MOST_DEGREE || fewest > MOST_FACTORS)
        return false;
    double bits = gal_root_bits(inspection->f);
    const ulong *p = prime[inspection->n > 8 || bits > 4];
    sum_test test = {.n = inspection->n, .possible = possible};
    while (test.sums < MOST_SUMS && 4 * test.n * exp2(bits * (test.sums + 1)) < (double)p[0])
    {
        test.bound[test.sums] = (ulong)exp2(bits * (test.sums + 1)) + 1;
        test.sums++;
    }
    for (int i = 0; i < PRIMES && test.sums > 0; i++)
        if (load_prime(&test, inspection->f, p[i]))
            return !some_subset_passes(&test);
    return false;
}

bool gal_prove_irreducible(gal_inspection *inspection, gal_ctx *ctx)
{
    int n = inspection->n;
    if (n > 1 && fmpz_is_zero(inspection->f->coeffs))
        return false;
    bool *possible = GAL_NEW(bool, n + 2);
    for (int i = 1; i <= n / 2; i++)
        possible[i] = true;
    bool proved = degrees_suffice(possible, inspection, ctx);
    if (!proved && ctx->status == GAL_OK)
        proved = n > MOST_DEGREE ? gal_knapsack_proves_irreducible(inspection, ctx)
                                 : sums_suffice(possible, inspection);
    flint_free(possible);
    return proved;
}
