/* order.c: a large order, as the sum of its parts at pairwise coprime divisors of the discriminant.
   Following Buchmann and Lenstra, a divisor without small factors is treated as a prime until a
   zero divisor splits it. */
#include <math.h>

#include "numbers/poly/poly.h"
#include "numbers/reduce/steps.h"
#include <flint/fmpz_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* Trial division goes this far beyond the degree for each bit of the discriminant, within limits.
   It goes further only to take the last ramified primes out of a square. */
#define TRIALS_PER_BIT 8
#define FEWEST_TRIALS 1000
#define MOST_TRIALS 30000
#define FURTHER_TRIALS_PER_BIT 1024
#define MOST_FURTHER_TRIALS (UWORD(1) << 20)

static fmpz *row_of(const fmpz_mat_t matrix, slong i)
{
    return fmpz_mat_entry(matrix, i, 0);
}

/* Takes all primes of b out of a. */
static void remove_common(fmpz_t a, const fmpz_t b)
{
    fmpz_t common;
    fmpz_init(common);
    for (fmpz_gcd(common, a, b); !fmpz_is_one(common); fmpz_gcd(common, a, common))
        fmpz_remove(a, a, common);
    fmpz_clear(common);
}

/* Joins row / denominator, whose k-th and last coordinate is 1 / index, to the k-th basis element.
   Its denominator is prime to those so far. Overwrites the row. */
static void adjoin(gal_order *order, slong k, fmpz *row, const fmpz_t denominator,
                   const fmpz_t index)
{
    fmpz *own = row_of(order->numerators, k);
    fmpz_t gcd, u, v;
    fmpz_init(gcd);
    fmpz_init(u);
    fmpz_init(v);
    fmpz_xgcd(gcd, u, v, index, order->index + k);
    /* Where an index is 1, the other element still needs its part at that modulus. */
    if (fmpz_is_zero(u) || fmpz_is_zero(v))
    {
        fmpz_add(u, u, order->index + k);
        fmpz_sub(v, v, index);
    }
    _fmpz_vec_scalar_mul_fmpz(own, own, k, u);
    _fmpz_vec_scalar_mod_fmpz(own, own, k, order->denominator + k);
    _fmpz_vec_scalar_mul_fmpz(own, own, k, denominator);
    _fmpz_vec_scalar_mul_fmpz(row, row, k, v);
    _fmpz_vec_scalar_mod_fmpz(row, row, k, denominator);
    _fmpz_vec_scalar_addmul_fmpz(own, row, k, order->denominator + k);
    fmpz_mul(order->denominator + k, order->denominator + k, denominator);
    fmpz_mul(order->index + k, order->index + k, index);
    fmpz_clear(gcd);
    fmpz_clear(u);
    fmpz_clear(v);
}

/* ---- One modulus ---- */

/* At q, the leading coefficient of f is a unit times q^lead, and b = q^scale a is integral. */
typedef struct
{
    gal_order *order;
    const fmpz *q;
    fmpz *divisor; /* of q, proper unless it is 1 */
    slong lead, scale;
    fmpz_poly_t monic; /* the polynomial of b */
    fmpz_mat_t basis;  /* row k is monic of degree k, and integral at b over q^exponent[k] */
    slong *exponent;
} local;

/* Sets rest to a, which is not 0, over its power of q. Returns the exponent, and may split q. */
static slong take_unit(fmpz_t rest, const fmpz_t a, local *at)
{
    slong exponent = fmpz_remove(rest, a, at->q);
    if (fmpz_is_one(at->divisor))
        fmpz_gcd(at->divisor, rest, at->q);
    return exponent;
}

static void set_monic(local *at, const fmpz_t unit, slong digits)
{
    const fmpz_poly_struct *f = at->order->f;
    slong n = at->order->n;
    fmpz_t modulus, inverse, power;
    fmpz_init(modulus);
    fmpz_init(inverse);
    fmpz_init(power);
    fmpz_pow_ui(modulus, at->q, (ulong)digits);
    fmpz_invmod(inverse, unit, modulus);
    fmpz_poly_set(at->monic, f);
    for (slong i = 0; i <= n; i++)
    {
        fmpz *c = at->monic->coeffs + i;
        slong shift = (n - i) * at->scale - at->lead;
        fmpz_pow_ui(power, at->q, (ulong)FLINT_ABS(shift));
        (shift < 0 ? fmpz_divexact : fmpz_mul)(c, c, power);
        fmpz_mul(c, c, inverse);
        fmpz_mod(c, c, modulus);
    }
    fmpz_clear(modulus);
    fmpz_clear(inverse);
    fmpz_clear(power);
}

/* Among the first `count` rows, one whose k-th entry has the least value, or -1 if all are 0. */
static slong find_pivot(const fmpz_mat_t rows, slong count, slong k, const fmpz_t q)
{
    fmpz_t power;
    fmpz_init(power);
    slong pivot = -1;
    for (slong i = 0; i < count; i++)
    {
        const fmpz *entry = row_of(rows, i) + k;
        if (!fmpz_is_zero(entry) && (pivot < 0 || !fmpz_divisible(entry, power)))
        {
            pivot = i;
            fmpz_pow_ui(power, q, (ulong)fmpz_remove(power, entry, q));
        }
    }
    fmpz_clear(power);
    return pivot;
}

/* Gaussian elimination on the integers, over their common denominator and modulo Z[b]. */
static void triangulate(local *at, const gal_local_integers *integers, gal_ctx *ctx)
{
    slong n = at->order->n, count = integers->count, top = 0;
    for (slong i = 0; i < count; i++)
        top = FLINT_MAX(top, integers->exponent[i]);
    fmpz *room = _fmpz_vec_init(4);
    fmpz *modulus = room, *power = room + 1, *factor = room + 2, *own = room + 3;
    fmpz_pow_ui(modulus, at->q, (ulong)top);
    fmpz_mat_t rows;
    fmpz_mat_init(rows, count, n);
    for (slong i = 0; i < count; i++)
    {
        const fmpz_poly_struct *a = integers->numerator + i;
        fmpz_pow_ui(power, at->q, (ulong)(top - integers->exponent[i]));
        _fmpz_vec_scalar_mul_fmpz(row_of(rows, i), a->coeffs, a->length, power);
    }
    for (slong k = n - 1; k > 0 && count > 0 && !gal_stopped(ctx); k--)
    {
        for (slong i = 0; i < count; i++)
            fmpz_mod(row_of(rows, i) + k, row_of(rows, i) + k, modulus);
        slong pivot = find_pivot(rows, count, k, at->q);
        if (pivot < 0)
            continue;
        fmpz_mat_swap_rows(rows, NULL, pivot, --count);
        slong value = take_unit(factor, row_of(rows, count) + k, at);
        if (!fmpz_is_one(at->divisor))
            break;
        at->exponent[k] = top - value;
        fmpz_pow_ui(power, at->q, (ulong)value);
        fmpz_divexact(own, modulus, power);
        fmpz_invmod(factor, factor, own);
        /* In a maximal order the leading coefficient has the least value of the row. */
        fmpz *row = row_of(at->basis, k);
        _fmpz_vec_scalar_tdiv_q_fmpz(row, row_of(rows, count), k, power);
        _fmpz_vec_scalar_mul_fmpz(row, row, k, factor);
        _fmpz_vec_scalar_mod_fmpz(row, row, k, own);
        for (slong i = 0; i < count; i++)
            if (!fmpz_is_zero(row_of(rows, i) + k))
                _fmpz_vec_scalar_submul_fmpz(row_of(rows, i), row, k, row_of(rows, i) + k);
    }
    fmpz_mat_clear(rows);
    _fmpz_vec_clear(room, 4);
}

/* Up to a unit, the i-th element of the Horner basis of b is q^(i scale - lead) times that of a. */
static void adjoin_row(local *at, slong k)
{
    slong n = at->order->n, exponent = at->exponent[k] + at->lead;
    if (exponent < k * at->scale || exponent == 0)
        return;
    fmpz *row = row_of(at->basis, k), *room = _fmpz_vec_init(n + 3), *monic = room + 3;
    fmpz *denominator = room, *index = room + 1, *power = room + 2;
    fmpz_pow_ui(denominator, at->q, (ulong)exponent);
    fmpz_pow_ui(index, at->q, (ulong)(exponent - k * at->scale));
    _fmpz_vec_scalar_mod_fmpz(monic, at->monic->coeffs, n, denominator);
    fmpz_one(row + k);
    for (slong i = k; i >= 0; i--)
    {
        fmpz_mod(row + i, row + i, denominator);
        _fmpz_vec_scalar_submul_fmpz(row, monic + n - i, i, row + i);
        fmpz_pow_ui(power, at->q, (ulong)(i * at->scale));
        fmpz_mul(row + i, row + i, power);
    }
    adjoin(at->order, k, row, denominator, index);
    _fmpz_vec_clear(room, n + 3);
}

/* Finds the integers with ever more digits. The discriminant of f has the given value. */
static bool find_integers(gal_local_integers *integers, local *at, slong value, gal_ctx *ctx)
{
    const fmpz_poly_struct *f = at->order->f;
    slong n = at->order->n;
    fmpz_t unit, rest;
    fmpz_init(unit);
    fmpz_init(rest);
    at->lead = take_unit(unit, fmpz_poly_lead(f), at);
    for (slong i = 1; i <= n && at->lead > 0; i++)
        if (!fmpz_is_zero(f->coeffs + n - i))
        {
            slong missing = at->lead - take_unit(rest, f->coeffs + n - i, at);
            at->scale = FLINT_MAX(at->scale, (missing + i - 1) / i);
        }
    value += (n - 1) * (n * at->scale - 2 * at->lead);
    gal_montes_result result = fmpz_is_one(at->divisor) ? GAL_MONTES_IMPRECISE : GAL_MONTES_SPLIT;
    for (slong digits = 3 * value / n + 4; result == GAL_MONTES_IMPRECISE; digits *= 2)
    {
        set_monic(at, unit, digits);
        result = gal_montes(integers, rest, at->monic, at->q, digits, ctx);
        if (result == GAL_MONTES_SPLIT)
            fmpz_set(at->divisor, rest);
        if (digits > 8 * value + 8)
            break;
    }
    fmpz_clear(unit);
    fmpz_clear(rest);
    return result == GAL_MONTES_DONE;
}

/* Enlarges the order at q, or else sets a proper divisor of q. */
static void enlarge_or_split(gal_order *order, const fmpz_t q, fmpz_t divisor, gal_ctx *ctx)
{
    slong n = order->n;
    local at = {.order = order, .q = q, .divisor = divisor, .exponent = GAL_NEW(slong, n)};
    gal_local_integers integers = {0, GAL_NEW(fmpz_poly_struct, n), GAL_NEW(slong, n)};
    fmpz_poly_init(at.monic);
    fmpz_mat_init(at.basis, n, n);
    fmpz_t rest;
    fmpz_init(rest);
    fmpz_one(divisor);
    slong value = take_unit(rest, order->discriminant, &at);
    fmpz_clear(rest);
    if (value >= 2 && find_integers(&integers, &at, value, ctx))
    {
        triangulate(&at, &integers, ctx);
        for (slong k = 1; k < n && fmpz_is_one(divisor) && !gal_stopped(ctx); k++)
            adjoin_row(&at, k);
    }
    for (slong i = 0; i < n; i++)
        fmpz_poly_clear(integers.numerator + i);
    flint_free(integers.numerator);
    flint_free(integers.exponent);
    flint_free(at.exponent);
    fmpz_poly_clear(at.monic);
    fmpz_mat_clear(at.basis);
}

/* The modulus is a prime, or has no prime factor up to the degree. */
static void enlarge(gal_order *order, const fmpz_t modulus, gal_ctx *ctx)
{
    fmpz_t q, divisor;
    fmpz_init_set(q, modulus);
    fmpz_init(divisor);
    while (!fmpz_is_one(q) && !gal_stopped(ctx))
    {
        while (gal_perfect_power(divisor, q))
            fmpz_abs(q, divisor);
        if (fmpz_abs_fits_ui(q) && !n_is_prime(fmpz_get_ui(q)))
        {
            n_factor_t factors;
            n_factor_init(&factors);
            n_factor(&factors, fmpz_get_ui(q), 1);
            fmpz_set_ui(divisor, factors.p[0]);
        }
        else
            enlarge_or_split(order, q, divisor, ctx);
        if (fmpz_is_one(divisor))
            break;
        remove_common(q, divisor);
        enlarge(order, divisor, ctx);
    }
    fmpz_clear(q);
    fmpz_clear(divisor);
}

/* ---- The parts of the discriminant ---- */

/* Where the first subresultant s_0 + s_1 x has a unit s_1, f has one double root r = -s_0 / s_1.
   If q^2 divides the discriminant, then f(r) = 0 modulo q^2, and by Dedekind's criterion the
   quotient of f by x - r is divisible by q. Its coordinates are the powers of r. */
static void adjoin_double_root(gal_order *order, const fmpz_t q, const fmpz *subresultant,
                               gal_ctx *ctx)
{
    slong n = order->n;
    fmpz *row = _fmpz_vec_init(n + 1), *root = row + n;
    fmpz_invmod(root, subresultant + 1, q);
    fmpz_submul(row, root, subresultant);
    fmpz_mod(root, row, q);
    fmpz_one(row + n - 1);
    for (slong i = n - 2; i >= 0 && !gal_stopped(ctx); i--)
    {
        fmpz_mul(row + i, row + i + 1, root);
        fmpz_mod(row + i, row + i, q);
    }
    if (!gal_stopped(ctx))
        adjoin(order, n - 1, row, q, q);
    _fmpz_vec_clear(row, n + 1);
}

/* Moves the primes in [from, to) out of rest, and appends those that divide it twice. */
static void divide_by_trial(fmpz_factor_t repeated, fmpz_t rest, ulong from, ulong to, gal_ctx *ctx)
{
    n_primes_t primes;
    n_primes_init(primes);
    n_primes_jump_after(primes, from - 1);
    for (ulong p = n_primes_next(primes), count = 1;
         p < to && !fmpz_is_one(rest) && (count++ % 256 != 0 || !gal_stopped(ctx));
         p = n_primes_next(primes))
        if (fmpz_divisible_si(rest, (slong)p) && fmpz_remove(rest, rest, &(fmpz){(slong)p}) > 1)
            _fmpz_factor_append_ui(repeated, p, 1);
    n_primes_clear(primes);
}

/* Splits the discriminant into moduli for `enlarge`, and the part `simple` at which f has a single
   double root. */
static void split_discriminant(fmpz_factor_t moduli, fmpz_t simple, const gal_order *order,
                               const fmpz *subresultant, gal_divisors hints, gal_ctx *ctx)
{
    ulong limit = TRIALS_PER_BIT * fmpz_bits(order->discriminant);
    limit = (ulong)order->n + FLINT_MAX(FEWEST_TRIALS, FLINT_MIN(limit, MOST_TRIALS));
    fmpz_set(simple, order->discriminant);
    divide_by_trial(moduli, simple, 2, limit, ctx);
    fmpz_t other;
    fmpz_init(other);
    for (slong i = 0; i <= hints.count; i++)
    {
        if (i < hints.count)
            fmpz_set(other, hints.value + i);
        else
            fmpz_mul(other, subresultant + 1, fmpz_poly_lead(order->f));
        fmpz_gcd(other, other, simple);
        remove_common(simple, other);
        _fmpz_factor_append(moduli, other, 1);
    }
    fmpz_clear(other);
    ulong last = FLINT_MIN(FURTHER_TRIALS_PER_BIT * fmpz_bits(simple), MOST_FURTHER_TRIALS);
    for (; limit < last && !fmpz_is_square(simple) && !fmpz_abs_fits_ui(simple); limit *= 2)
        divide_by_trial(moduli, simple, limit, 2 * limit, ctx);
    if (fmpz_abs_fits_ui(simple))
    {
        _fmpz_factor_append(moduli, simple, 1);
        fmpz_one(simple);
    }
}

static double discriminant_bits(const gal_order *order)
{
    double bits = fmpz_dlog(order->discriminant);
    for (slong k = 1; k < order->n; k++)
        bits -= 2 * fmpz_dlog(order->index + k);
    return bits / log(2);
}

bool gal_order_init(gal_order *order, const fmpz_poly_t f, gal_divisors hints, double most_bits,
                    gal_ctx *ctx)
{
    slong n = fmpz_poly_degree(f);
    *order = (gal_order){.f = f, .n = n};
    fmpz_mat_init(order->numerators, n, n);
    order->denominator = _fmpz_vec_init(2 * n);
    order->index = order->denominator + n;
    for (slong k = 0; k < 2 * n; k++)
        fmpz_one(order->denominator + k);
    /* With 1 in place of w_0, the Horner basis spans a ring (Birch and Merriman). */
    fmpz_abs(order->denominator, fmpz_poly_lead(f));
    fmpz_set(order->index, order->denominator);

    fmpz *invariant = _fmpz_vec_init(4), *simple = invariant + 3;
    gal_subresultants(invariant, f, ctx);
    fmpz_init_set(order->discriminant, invariant);
    fmpz_factor_t moduli;
    fmpz_factor_init(moduli);
    bool hopeful = !gal_stopped(ctx) && !fmpz_is_zero(invariant);
    if (hopeful)
        split_discriminant(moduli, simple, order, invariant + 1, hints, ctx);
    bool square = fmpz_is_square(simple);
    hopeful = hopeful && (square || (double)fmpz_bits(simple) <= most_bits);
    for (slong i = 0; i < moduli->num && hopeful; i++)
        enlarge(order, moduli->p + i, ctx);
    if (hopeful && square && !fmpz_is_one(simple) && !gal_stopped(ctx))
    {
        fmpz_sqrt(simple, simple);
        adjoin_double_root(order, simple, invariant + 1, ctx);
    }
    fmpz_factor_clear(moduli);
    _fmpz_vec_clear(invariant, 4);
    return hopeful && !gal_stopped(ctx) && discriminant_bits(order) <= most_bits;
}

void gal_order_clear(gal_order *order)
{
    fmpz_mat_clear(order->numerators);
    _fmpz_vec_clear(order->denominator, 2 * order->n);
    fmpz_clear(order->discriminant);
}

/* The k-th basis element fixes the coefficient of x^(n-1-k) modulo its index. */
void gal_order_dual(fmpz_mat_t rows, const gal_order *order, gal_ctx *ctx)
{
    slong n = order->n;
    fmpz_t cofactor;
    fmpz_init(cofactor);
    fmpz_mat_zero(rows);
    for (slong k = 0; k < n; k++)
    {
        fmpz_set(row_of(rows, k) + n - 1 - k, order->index + k);
        fmpz_divexact(cofactor, order->denominator + k, order->index + k);
        for (slong j = 0; j < k && !fmpz_is_one(order->index + k) && !gal_stopped(ctx); j++)
        {
            fmpz *last = row_of(rows, j) + n - 1;
            for (slong i = j; i < k; i++)
                fmpz_submul(last - k, last - i, row_of(order->numerators, k) + i);
            fmpz_smod(last - k, last - k, order->denominator + k);
            fmpz_tdiv_q(last - k, last - k, cofactor);
        }
    }
    fmpz_clear(cofactor);
}
