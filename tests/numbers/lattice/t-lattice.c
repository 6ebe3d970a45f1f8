/* t-lattice.c: the lattices keep every short solution, and drop the rest. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "tests/check.h"
#include "tests/numbers/lattice/planted.h"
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
            CHECK(gal_rows_to_keep(&rows, 3, 3, (double[]){225, 225, 225}, false) == 3, "skew 2^%d",
                  bits);
        if (bits < 16)
        {
            CHECK(gal_rows_to_keep(&rows, 3, 3, (double[]){224, 224, 224}, false) == 2, "skew 2^%d",
                  bits);
            CHECK(gal_rows_to_keep(&rows, 3, 3, (double[]){24, 24, 24}, false) == 1, "skew 2^%d",
                  bits);
        }
    }
    gal_rows_clear(&rows);
}

/* The Gram-Schmidt lengths fall from 2^bits to 3, in a frame that reflections have turned. Every
   row is about as long as the first, so the Gram matrix is far too skew to decide. */
static void test_skew_removal(int count, int bits, bool exact)
{
    gal_rows rows;
    gal_rows_init(&rows, count, count);
    double limit[count];
    uint64_t state = 1;
    double length[count];
    for (int i = 0; i < count; i++)
    {
        length[i] = i == count - 1 ? 3 : ldexp(4, bits * (count - 2 - i) / count);
        rows.row[i][i] = length[i];
        for (int j = 0; j < i; j++)
            rows.row[i][j] = length[j] * (gal_random_below(&state, 3) - 1) / 4;
        for (int j = 0; j < count / 4; j++)
        {
            double sum = 0;
            for (int k = j; k < count; k += count / 4)
                sum += rows.row[i][k];
            for (int k = j; k < count; k += count / 4)
                rows.row[i][k] -= sum / 2;
        }
    }
    for (int i = 0; i < count; i++)
        limit[i] = 9;
    CHECK(gal_rows_to_keep(&rows, count, count, limit, exact) == count, "%d bits", bits);
    for (int i = 0; i < count; i++)
        limit[i] = 8;
    if (bits <= 32)
        CHECK(gal_rows_to_keep(&rows, count, count, limit, exact) == 0, "%d bits", bits);
    gal_rows_clear(&rows);
}

/* Every machine must give the sums in this order, to the last bit. */
static void test_product(int count, int inner, int width, int how, uint64_t *state)
{
    int size = count + inner + width;
    gal_rows m[4];
    for (int t = 0; t < 4; t++)
        gal_rows_init(m + t, size, size);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
        {
            for (int t = 0; t < 3; t++)
                m[t].row[i][j] = gal_random_below(state, 1 << 30) / 3.0;
            m[1].row[i][j] *= !(how & GAL_TRIANGULAR) || j <= i;
            m[3].row[i][j] = m[2].row[i][j];
        }
    gal_part_mul(gal_at(m + 2, 0, 0), gal_at(m, 0, 1), gal_at(m + 1, 0, 0), count, inner, width,
                 how);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
        {
            double sum = 0;
            for (int k = 0; k < inner; k++)
                sum +=
                    m[0].row[i][k + 1] * (how & GAL_TRANSPOSED ? m[1].row[j][k] : m[1].row[k][j]);
            double old = m[3].row[i][j];
            double expected = i >= count || j >= width ? old : how & GAL_SUBTRACT ? old - sum : sum;
            CHECK(m[2].row[i][j] == expected, "entry %d, %d of kind %d", i, j, how);
        }
    for (int t = 0; t < 4; t++)
        gal_rows_clear(m + t);
}

/* The rows grow as Fibonacci's numbers do, until they are refused. */
static void test_integers(void)
{
    gal_exact integers;
    gal_exact_init(&integers, 2, 1);
    gal_exact_grow(&integers, 2, 2);
    gal_int128 expected[2][2] = {{1, -1000}, {0, 7}};
    for (int i = 0; i < 4; i++)
        gal_exact_set(&integers, i / 2, i % 2, expected[i / 2][i % 2]);
    double size[2];
    gal_exact_measure(size, &integers, 0, 2);
    gal_part step = {(double *[]){(double[]){1, 1}, (double[]){1, 0}}, 0};
    int steps = 0;
    for (bool going = true; going; steps++)
    {
        going = gal_exact_mul(&integers, size, 0, step, 0, 2, 2, 0);
        for (int j = 0; j < 2 && going; j++)
        {
            expected[0][j] += expected[1][j];
            expected[1][j] = expected[0][j] - expected[1][j];
        }
        for (int i = 0; i < 4; i++)
            CHECK(gal_exact_get(&integers, i / 2, i % 2) == expected[i / 2][i % 2], "step %d",
                  steps);
    }
    CHECK(steps > 85, "refused at step %d", steps);
    gal_exact_clear(&integers);
}

static void test_knapsack(int unknowns, int sets, int repeats)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    planted problem = {.unknowns = unknowns, .sets = sets, .repeats = repeats, .state = 1};
    CHECK(solve_planted(&problem, &ctx), "%d unknowns in %d sets", unknowns, sets);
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

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], "large") == 0)
    {
        test_knapsack(250, 70, 1);
        test_knapsack(GAL_KNAPSACK_MAX_UNKNOWNS, 3, 0);
        flint_cleanup();
        return 0;
    }
    test_removal();
    for (int bits = 8; bits <= 48; bits += 8)
        test_skew_removal(128, bits, bits % 16 == 0);
    uint64_t state = 1;
    for (int how = 0; how <= (GAL_TRIANGULAR | GAL_SUBTRACT); how++)
        test_product(5 + how, 41, 30 + 2 * how, how, &state);
    test_integers();
    for (int unknowns = 2; unknowns <= 110; unknowns += 1 + unknowns / 2)
        for (int sets = 1; sets <= unknowns / 2; sets *= 7)
            test_knapsack(unknowns, sets, 0);
    test_knapsack(130, 4, 1);
    test_knapsack(200, 20, 0);
    flint_rand_t random;
    flint_rand_init(random);
    for (int width = 2; width <= 20; width += 3)
    {
        test_kernel(width, 0, 3, false, random);
        test_kernel(width, 7, 101, true, random);
        test_kernel(width, 40, 16777259, false, random);
        test_kernel(width / 2 + 1, 1500, 13, false, random);
    }
    test_kernel(100, 0, 101, false, random);
    flint_rand_clear(random);
    flint_cleanup();
    return 0;
}
