/* t-cycle-types.c: cycle types and factors on every path, against FLINT's factorisation. */
#include "numbers/poly/cycle-types.h"
#include "numbers/poly/quotient.h"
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

/* Every set of kernels gives the same degrees. */
static void check_kernels(const fmpz_poly_t f, ulong p, const gal_pt *length, int cycles)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    gal_pt *degree = GAL_NEW(gal_pt, f->length);
    for (int rank = 0; f->length > 2 && gal_kernels_ranked(rank); rank++)
        CHECK(gal_large_degrees(degree, residue, gal_kernels_ranked(rank)) == cycles &&
                  memcmp(degree, length, (size_t)cycles * sizeof *degree) == 0,
              "length %ld, p %lu, rank %d", f->length, p, rank);
    flint_free(degree);
    nmod_poly_clear(residue);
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
            check_kernels(f, p, batch.length + i * n, cycle);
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

/* Binomials and cyclotomic polynomials have many factors of one degree, and a Frobenius of small
   order. Their factors are also found modulo primes below the degree. */
static void check_equal_degrees(int n)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    int *count = GAL_NEW(int, n + 1);
    for (int constant = 1; constant <= 2; constant++)
    {
        fmpz_poly_set_coeff_si(f, n, 1);
        fmpz_poly_set_coeff_si(f, 0, -constant);
        for (ulong p = 3; p < 5 * (ulong)n; p = n_nextprime(p + p / 8, 1))
        {
            memset(count, 0, (size_t)(n + 1) * sizeof *count);
            int factors = 0;
            for (int e = sample_count_factors(count, f, p) ? n : 0; e > 0; e--)
                factors += count[e];
            check_factors(f, p, factors);
            if (p > (ulong)n)
                check_batch(f, p, false);
        }
    }
    flint_free(count);
    fmpz_poly_clear(f);
}

int main(void)
{
    uint64_t state = 1;
    for (int n = 1; n <= 64; n += n < 32 ? 1 : 8)
        for (int round = 0; round < (n <= 12 ? 420 : n <= 33 ? 28 : 7); round++)
            check_degree(n, round, &state);
    check_degree(128, 6, &state);
    check_degree(130, 2, &state);
    check_degree(131, 3, &state);
    for (int round = 0; round < 14; round += 2)
        check_degree(150 + 13 * round, round, &state);
    check_equal_degrees(60);
    check_equal_degrees(96);
    check_equal_degrees(127);
    flint_cleanup_master();
    return 0;
}
