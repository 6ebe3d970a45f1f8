/* t-lattice.c: the lattices keep every short solution, and drop the rest. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "tests/check.h"
#include <flint/fmpz_vec.h>

/* The last row has the Gram-Schmidt length 3, however skew the rows are. No rounding may drop it at
   the bound 9, though a very skew one may stay at a lower bound. */
static void test_removal(void)
{
    gal_rows rows;
    gal_rows_init(&rows, 3, 3);
    for (int bits = 0; bits < 50; bits++)
    {
        double skew = ldexp(1, bits) + 1;
        const double entries[3][3] = {{0, 0, 1}, {3, 4, 0}, {3 * skew + 2.4, 4 * skew - 1.8, skew}};
        for (int i = 0; i < 9; i++)
            rows.row[i / 3][i % 3] =
                i / 3 == 2 ? round(5 * entries[2][i % 3]) : entries[i / 3][i % 3];
        if (bits < 44)
            CHECK(gal_rows_to_keep(&rows, 3, 3, (double[]){225, 225, 225}) == 3, "skew 2^%d", bits);
        if (bits < 16)
        {
            CHECK(gal_rows_to_keep(&rows, 3, 3, (double[]){224, 224, 224}) == 2, "skew 2^%d", bits);
            CHECK(gal_rows_to_keep(&rows, 3, 3, (double[]){24, 24, 24}) == 1, "skew 2^%d", bits);
        }
    }
    gal_rows_clear(&rows);
}

/* The unknowns with one remainder modulo `sets` make up a solution. */
static void test_knapsack(int unknowns, int sets, uint64_t *state)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_knapsack knapsack;
    gal_knapsack_init(&knapsack, unknowns);
    mp_limb_t *fraction = GAL_NEW(mp_limb_t, unknowns * GAL_KNAPSACK_LIMBS);
    for (gal_knapsack_result result = GAL_KNAPSACK_MOVED; result != GAL_KNAPSACK_STILL;)
    {
        mpn_zero(fraction, sets * GAL_KNAPSACK_LIMBS);
        for (int j = sets; j < unknowns; j++)
        {
            mp_limb_t *first = fraction + j % sets * GAL_KNAPSACK_LIMBS;
            for (int limb = 0; limb < GAL_KNAPSACK_LIMBS; limb++)
                fraction[j * GAL_KNAPSACK_LIMBS + limb] = gal_random(state);
            mpn_sub_n(first, first, fraction + j * GAL_KNAPSACK_LIMBS, GAL_KNAPSACK_LIMBS);
        }
        result = gal_knapsack_feed(&knapsack, fraction, &ctx);
        CHECK(result != GAL_KNAPSACK_FAILED && knapsack.columns < 20, "%d unknowns", unknowns);
    }
    int class_of[unknowns];
    CHECK(gal_knapsack_classes(class_of, &knapsack) == sets && knapsack.rank == sets,
          "%d unknowns leave the rank %d", unknowns, knapsack.rank);
    for (int j = 0; j < unknowns; j++)
        CHECK(class_of[j] == j % sets, "unknown %d of %d", j, unknowns);
    flint_free(fraction);
    gal_knapsack_clear(&knapsack);
}

/* A solution as long as the bound allows, with weights that rise by `slope` bits. */
static void test_kernel(int width, slong slope, ulong p, bool exactly, flint_rand_t random)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    slong weight[width];
    fmpz *c = _fmpz_vec_init(2 * width + 1);
    fmpz *solution = c + width;
    fmpz *modulus = solution + width;
    slong digits = (slong)(width * (0.5 * (double)slope * width + 20) / log2((double)p));
    fmpz_set_ui(modulus, p);
    fmpz_pow_ui(modulus, modulus, (ulong)digits);
    weight[0] = 0;
    fmpz_one(solution);
    for (int j = 1; j < width; j++)
    {
        weight[j] = slope * j;
        fmpz_mul_2exp(solution + j, solution, (ulong)weight[j]);
        fmpz_randm(c + j, random, modulus);
        fmpz_submul(c, c + j, solution + j);
    }
    gal_kernel kernel;
    gal_kernel_init(&kernel, width, weight, width);
    gal_kernel_impose(&kernel, c, p, 0, digits / 3, &ctx);
    if (exactly)
        gal_kernel_reduce_exactly(&kernel);
    gal_kernel_impose(&kernel, c, p, digits / 3, digits, &ctx);
    if (exactly)
        gal_kernel_reduce_exactly(&kernel);
    fmpz *found = fmpz_mat_entry(kernel.basis, 0, 0);
    if (fmpz_sgn(found) < 0)
        _fmpz_vec_neg(found, found, width);
    CHECK(kernel.rank == 1 && _fmpz_vec_equal(found, solution, width),
          "width %d, slope %ld, prime %lu: rank %d", width, slope, p, kernel.rank);
    gal_kernel_clear(&kernel);
    _fmpz_vec_clear(c, 2 * width + 1);
}

int main(void)
{
    test_removal();
    uint64_t state = 1;
    for (int unknowns = 2; unknowns <= 110; unknowns += 1 + unknowns / 2)
        for (int sets = 1; sets <= unknowns / 2; sets *= 7)
            test_knapsack(unknowns, sets, &state);
    flint_rand_t random;
    flint_rand_init(random);
    for (int width = 2; width <= 20; width += 3)
    {
        test_kernel(width, 0, 3, false, random);
        test_kernel(width, 7, 101, true, random);
        test_kernel(width, 40, 16777259, false, random);
        test_kernel(width / 2 + 1, 1500, 13, false, random);
    }
    flint_rand_clear(random);
    flint_cleanup();
    return 0;
}
