/* transform.c: the tables and the plans of the number-theoretic transform, and what it costs. */
#include <math.h>
#include <pthread.h>

#include "numbers/multiply/kernels.h"

/* ---- Tables ---- */

/* The eight greatest primes k 2^32 + 1 below 2^50, by k, each with a number that is no square.
   Their product exceeds 2^399.99. */
static const struct
{
    ulong k, non_square;
} primes[LANES] = {{262131, 5},  {262125, 7}, {262123, 3}, {262081, 3},
                   {262080, 11}, {262048, 3}, {262000, 3}, {261976, 3}};

/* Written once, and only read from then on. */
static gal_tables tables;
static pthread_once_t tables_once = PTHREAD_ONCE_INIT;

static ulong prime(int lane)
{
    return primes[lane].k << 32 | 1;
}

static double centred(ulong a, nmod_t mod)
{
    return (double)((slong)a - (2 * a > mod.n ? (slong)mod.n : 0));
}

/* root(j) is the product, over the bits 2^b of j, of roots of unity of order 2^(b + 2). */
static void fill_roots(int lane, nmod_t mod)
{
    ulong unity[33];
    unity[32] = nmod_pow_ui(primes[lane].non_square, primes[lane].k, mod);
    for (int b = 31; b >= 0; b--)
        unity[b] = nmod_mul(unity[b + 1], unity[b + 1], mod);
    for (int level = 0, b = 0; level < ROOT_LEVELS; level++)
    {
        ulong root[ROOTS] = {1};
        for (int bit = 1; bit < ROOTS; bit *= 2, b++)
            for (int j = 0; j < bit; j++)
                root[bit + j] = nmod_mul(root[j], unity[b + 2], mod);
        for (int j = 0; j < ROOTS; j++)
            tables.root[level][j].lane[lane] = centred(root[j], mod);
    }
}

static void fill_digits(gal_digits *digits, int width, int lane, const mpz_t cofactor, nmod_t mod)
{
    for (int t = 0; t < 4; t++)
        digits->place[t].lane[lane] = centred(nmod_pow_ui(2, (ulong)(t * width), mod), mod);
    mpz_t rest;
    mpz_init_set(rest, cofactor);
    for (int t = 0; t < LANES; t++)
    {
        slong half = WORD(1) << (width - 1);
        mpz_add_ui(rest, rest, (ulong)half);
        digits->cofactor[lane].lane[t] =
            (double)((slong)mpz_fdiv_q_ui(rest, rest, UWORD(1) << width) - half);
    }
    mpz_clear(rest);
}

static void fill_tables(void)
{
    for (int lane = 0; lane < LANES; lane++)
    {
        nmod_t mod;
        nmod_init(&mod, prime(lane));
        tables.p.lane[lane] = (double)mod.n;
        tables.inverse.lane[lane] = 1 / (double)mod.n;
        tables.half.lane[lane] = centred(mod.n / 2 + 1, mod);
        fill_roots(lane, mod);
        mpz_t cofactor;
        mpz_init_set_ui(cofactor, 1);
        for (int other = 0; other < LANES; other++)
            mpz_mul_ui(cofactor, cofactor, other == lane ? 1 : prime(other));
        fill_digits(tables.digits, WIDE_DIGIT, lane, cofactor, mod);
        fill_digits(tables.digits + 1, NARROW_DIGIT, lane, cofactor, mod);
        ulong scale = n_invmod(mpz_fdiv_ui(cofactor, mod.n), mod.n);
        for (int depth = 0; depth <= MOST_DEPTH; depth++)
        {
            tables.scale[depth].lane[lane] = centred(scale, mod);
            scale = nmod_mul(scale, mod.n / 2 + 1, mod);
        }
        mpz_clear(cofactor);
    }
}

/* ---- Plans ---- */

/* Returns false if a sum of products of chunks could exceed 2^398. */
static bool cut(gal_transform *plan, const gal_operands *shape, int width)
{
    plan->width = width;
    for (int side = 0; side < 2; side++)
        plan->chunks[side] = (FLINT_MAX(shape->bits[side], 1) - 1) / (4 * width) + 1;
    plan->slot = plan->chunks[0] + plan->chunks[1] - 1;
    double terms = (double)FLINT_MIN(plan->chunks[0], plan->chunks[1]) *
                   (double)FLINT_MIN(shape->length[0], shape->length[1]) * (double)shape->summands;
    return terms <= (double)(WORD(1) << (398 - 8 * width));
}

/* Sets the sizes alone. Returns false if the product is too long. */
static bool lay_out(gal_transform *plan, const gal_operands *shape)
{
    if (!cut(plan, shape, WIDE_DIGIT) && !cut(plan, shape, NARROW_DIGIT))
        return false;
    slong length = shape->length[0] + shape->length[1] - 1;
    if ((double)length * (double)plan->slot > (double)(WORD(1) << MOST_DEPTH))
        return false;
    plan->size = WORD(1) << FLINT_BIT_COUNT((ulong)(length * plan->slot - 1));
    /* A few more leaves cost less than the recursion that would spare them. */
    slong grain = FLINT_MAX(plan->size / 32, FLINT_MIN(plan->size, 4));
    plan->points = (length * plan->slot + grain - 1) / grain * grain;
    return true;
}

bool gal_transform_init(gal_transform *plan, const gal_operands *shape, const gal_kernels *kernels)
{
    if (!kernels || !lay_out(plan, shape))
        return false;
    pthread_once(&tables_once, fill_tables);
    plan->kernels = kernels;
    plan->tables = &tables;
    return true;
}

double gal_transform_nanoseconds(const gal_operands *shape)
{
    gal_transform plan;
    if (!lay_out(&plan, shape))
        return INFINITY;
    double coefficients = (double)(shape->length[0] + shape->length[1]);
    return 100 + 25 * coefficients +
           (double)plan.points * (18 + 1.8 * (double)FLINT_BIT_COUNT((ulong)plan.size));
}

bool gal_transform_if_faster(gal_transform *plan, const gal_operands *shape, double share,
                             double rival)
{
    const gal_kernels *kernels = gal_kernels_ranked(0);
    return kernels && share * kernels->slowness * gal_transform_nanoseconds(shape) < rival &&
           gal_transform_init(plan, shape, kernels);
}

/* ---- Points ---- */

/* The byte before the points tells how far they lie from the start of their block. */
gal_point *gal_points_new(slong count)
{
    unsigned char *block = flint_malloc((size_t)(count + 1) * sizeof(gal_point));
    size_t offset = sizeof(gal_point) - (uintptr_t)block % sizeof(gal_point);
    block[offset - 1] = (unsigned char)offset;
    return (gal_point *)(block + offset);
}

void gal_points_free(gal_point *x)
{
    unsigned char *start = (unsigned char *)x;
    if (x)
        flint_free(start - start[-1]);
}

void gal_transform_limbs(gal_point *x, const mp_limb_t *a, slong limbs, slong length, int side,
                         const gal_transform *plan)
{
    for (slong i = 0; i < length; i++)
        plan->kernels->load(x + i * plan->slot, i + 1 < length ? plan->slot : plan->chunks[side],
                            a + i * limbs, limbs, false, plan);
    plan->kernels->forward(x, plan->size, 0, (length - 1) * plan->slot + plan->chunks[side],
                           plan->points, plan->tables);
}

void gal_transform_fmpz(gal_point *x, const fmpz *a, slong length, int side,
                        const gal_transform *plan)
{
    for (slong i = 0; i < length; i++)
    {
        slong limbs = 0;
        mp_limb_t word = 0;
        const mp_limb_t *magnitude = gal_magnitude(&limbs, &word, a + i);
        plan->kernels->load(x + i * plan->slot, i + 1 < length ? plan->slot : plan->chunks[side],
                            magnitude, limbs, fmpz_sgn(a + i) < 0, plan);
    }
    plan->kernels->forward(x, plan->size, 0, (length - 1) * plan->slot + plan->chunks[side],
                           plan->points, plan->tables);
}

void gal_transform_mul(gal_point *out, const gal_point *a, const gal_point *b,
                       const gal_transform *plan)
{
    plan->kernels->multiply(out, a, b, plan);
}

void gal_transform_keep(gal_point *out, const gal_point *x, const gal_transform *plan)
{
    plan->kernels->keep(out, x, plan);
}

void gal_transform_dot(gal_point *out, const gal_point *a, const gal_point *b, slong count,
                       const gal_transform *plan)
{
    plan->kernels->dot(out, a, b, count, plan);
}

void gal_transform_back(gal_point *x, const gal_transform *plan)
{
    memset(x + plan->points, 0, (size_t)(plan->size - plan->points) * sizeof *x);
    plan->kernels->backward(x, plan->size, 0, plan->points, plan->tables);
}

void gal_transform_get_limbs(mp_limb_t *out, slong limbs, slong length, gal_point *x,
                             const gal_transform *plan)
{
    gal_transform_back(x, plan);
    for (slong i = 0; i < length; i++)
        plan->kernels->store(out + i * limbs, limbs, x + i * plan->slot, plan->slot, plan);
}

void gal_transform_get_fmpz(fmpz *out, slong length, gal_point *x, const gal_transform *plan)
{
    /* The last point reaches 399 bits beyond its place, and the sign takes one more. */
    slong limbs = ((plan->slot - 1) * 4 * plan->width + 400) / 64 + 1;
    gal_transform_back(x, plan);
    for (slong i = 0; i < length; i++)
    {
        mpz_ptr value = _fmpz_promote(out + i);
        mp_limb_t *limb = mpz_limbs_write(value, limbs);
        plan->kernels->store(limb, limbs, x + i * plan->slot, plan->slot, plan);
        bool negative = limb[limbs - 1] >> 63;
        if (negative)
            mpn_neg(limb, limb, limbs);
        mpz_limbs_finish(value, negative ? -limbs : limbs);
        _fmpz_demote_val(out + i);
    }
}
