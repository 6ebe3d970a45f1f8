/* t-cycle-types.c: cycle types and factors on every path, against FLINT's factorisation. */
#include "numbers/poly/cycle-types.h"
#include "tests/check.h"
#include "tests/numbers/poly/sample.h"

/* The factors multiply to f, and are as many as FLINT's. */
static void check_factors(const fmpz_poly_t f, ulong p, int expected)
{
    nmod_poly_t rest;
    nmod_poly_t remainder;
    nmod_poly_init(rest, p);
    nmod_poly_init(remainder, p);
    fmpz_poly_get_nmod_poly(rest, f);
    CHECK(gal_modular_is_irreducible(rest) == (expected == 1), "length %ld, p %lu", f->length, p);
    nmod_poly_struct *factor = GAL_NEW(nmod_poly_struct, f->length);
    CHECK(gal_modular_factor(factor, rest) == expected, "length %ld, p %lu", f->length, p);
    for (int i = 0; i < expected; i++)
    {
        nmod_poly_divrem(rest, remainder, rest, factor + i);
        CHECK(factor[i].length > 1 && remainder->length == 0, "length %ld, p %lu", f->length, p);
        nmod_poly_clear(factor + i);
    }
    flint_free(factor);
    nmod_poly_clear(rest);
    nmod_poly_clear(remainder);
}

static void check_batch(const fmpz_poly_t f, ulong least, bool portable)
{
    int n = (int)fmpz_poly_degree(f);
    gal_batch batch;
    gal_batch_init(&batch, n);
    batch.portable = portable;
    for (int round = 0; round < (n < 30 ? 2 : 1); round++)
    {
        gal_batch_fill(&batch, f, least);
        for (slong i = 0; i < batch.count; i++)
        {
            ulong p = batch.p[i];
            CHECK(p == n_nextprime(least - 1, 1), "the prime from %lu", least);
            least = p + 1;
            int *count = GAL_NEW(int, n + 1);
            bool squarefree = sample_count_factors(count, f, p);
            CHECK(squarefree == (batch.cycles[i] > 0), "degree %d, p %lu", n, p);
            int cycle = 0;
            for (int e = 1; squarefree && e <= n; e++)
                for (; count[e] > 0; count[e]--)
                    CHECK(batch.length[i * n + cycle++] == e, "degree %d, p %lu", n, p);
            CHECK(cycle == batch.cycles[i], "degree %d, p %lu", n, p);
            check_factors(f, p, cycle);
            flint_free(count);
        }
    }
    gal_batch_clear(&batch);
}

/* Sparse and reducible polynomials have the repeated factors and degenerate remainder sequences. */
static void check_degree(int n, int round, uint64_t *state)
{
    static const ulong least[] = {3, 3, 3, 200, 16380, 4190000, 4294960000};
    static const int bits[] = {1, 3, 20, 50, 200};
    fmpz_poly_t f;
    fmpz_poly_t g;
    int part = round % 3 == 0 ? gal_random_below(state, n / 2 + 1) : 0;
    sample_monic(f, n - part, bits[round % 5], state);
    sample_monic(g, part, 2, state);
    for (int i = 1; round % 4 == 1 && i < n - part; i++)
        if (gal_random_below(state, 4) > 0)
            fmpz_zero(f->coeffs + i);
    fmpz_poly_mul(f, f, g);
    check_batch(f, FLINT_MAX(least[round % 7], (ulong)n + 1), round % 2);
    fmpz_poly_clear(f);
    fmpz_poly_clear(g);
}

int main(void)
{
    uint64_t state = 1;
    for (int n = 1; n <= 64; n += n < 32 ? 1 : 8)
        for (int round = 0; round < (n <= 12 ? 420 : n <= 33 ? 28 : 7); round++)
            check_degree(n, round, &state);
    check_degree(128, 6, &state);
    check_degree(130, 2, &state);
    flint_cleanup_master();
    return 0;
}
