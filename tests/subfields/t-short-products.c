/* t-short-products.c: dot products by digits agree with FLINT's. */
#include "subfields/search.h"
#include "tests/check.h"
#include <flint/fmpz_vec.h>

/* Entries of all ones, with one sign, make the sums of digits as large as they get. */
static void fill(fmpz *a, slong length, flint_bitcnt_t bits, ulong kind, flint_rand_t state)
{
    _fmpz_vec_randtest(a, state, length, bits);
    for (slong i = 0; i < length && kind < 2; i++)
    {
        fmpz_set_si(a + i, kind ? -1 : 1);
        fmpz_mul_2exp(a + i, a + i, bits);
        fmpz_add_si(a + i, a + i, kind ? 1 : -1);
    }
}

int main(void)
{
    flint_rand_t state;
    flint_rand_init(state);
    for (int round = 0; round < 4000; round++)
    {
        slong inner = 1 + (slong)n_randint(state, round % 8 ? 70 : 600), count = 3;
        fmpz *a = _fmpz_vec_init((count + 1) * (inner + 1)), *b = a + inner;
        fmpz *out = b + count * inner, *expected = out + count;
        fill(a, inner, n_randint(state, 500), n_randint(state, 5), state);
        fill(b, count * inner, n_randint(state, 500), n_randint(state, 5), state);
        gal_digits matrix;
        gal_digits_init(&matrix, b, count, inner);
        gal_digits_product(out, a, &matrix);
        for (slong j = 0; j < count; j++)
        {
            _fmpz_vec_dot(expected, a, b + j * inner, inner);
            CHECK(fmpz_equal(out + j, expected), "round %d, vector %ld", round, j);
        }
        gal_digits_clear(&matrix);
        _fmpz_vec_clear(a, (count + 1) * (inner + 1));
    }
    flint_rand_clear(state);
    flint_cleanup();
    return 0;
}
