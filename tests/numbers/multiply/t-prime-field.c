/* t-prime-field.c: vectors modulo a prime against FLINT, with the largest sums that can occur. */
#include "numbers/multiply/multiply.h"
#include "tests/check.h"
#include <flint/nmod_poly.h>

/* Random residues, or all of the greatest size. */
static void fill(mp_limb_t *a, slong length, int kind, ulong p, uint64_t *state)
{
    for (slong i = 0; i < length; i++)
        a[i] = kind == 0 ? gal_random(state) % p : p / 2 + (ulong)kind - 1;
}

static bool agree(const double *found, const mp_limb_t *expected, slong length,
                  const gal_prime_field *field)
{
    mp_limb_t *words = GAL_NEW(mp_limb_t, length);
    gal_residues_get(words, found, length, field);
    bool equal = _nmod_vec_equal(words, expected, length);
    flint_free(words);
    return equal;
}

static void check(ulong p, slong n, int kind, const gal_kernels *kernels, uint64_t *state)
{
    gal_prime_field field;
    gal_prime_field_init(&field, p, 2 * n + 2, kernels);
    mp_limb_t *a = GAL_NEW(mp_limb_t, 8 * n + 2);
    mp_limb_t *b = a + 2 * n;
    mp_limb_t *expected = b + 2 * n;
    double *x = GAL_NEW(double, 6 * n + 2 + GAL_ROW_SLACK);
    double *y = x + 2 * n;
    double *found = y + 2 * n;
    fill(a, 2 * n, kind > 0, p, state);
    fill(b, 2 * n, kind, p, state);
    gal_residues_set(x, a, 4 * n, &field);

    slong other = kind > 0 ? 2 * n : 1 + gal_random_below(state, 2 * (int)n);
    _nmod_poly_mul(expected + 1, a, 2 * n, b, other, field.mod);
    for (slong from = -1; from < 2 * n; from += n)
    {
        gal_residues_convolve(found, from, 2 * n, x, 2 * n, y, other, &field);
        CHECK(agree(found, expected + 1 + from, 2 * n, &field), "p %lu, n %ld", p, n);
    }

    _nmod_vec_zero(expected, n);
    for (slong i = 0; i < n; i++)
        _nmod_vec_scalar_addmul_nmod(expected, b + i, n, a[i], field.mod);
    gal_residues_combine(found, n, x, n, y, 1, &field);
    CHECK(agree(found, expected, n, &field), "p %lu, n %ld", p, n);

    _nmod_vec_scalar_mul_nmod(expected, a, n, a[n], field.mod);
    _nmod_vec_scalar_addmul_nmod(expected, b, n, b[n], field.mod);
    gal_residues_mix(x, x[n], y, y[n], n, &field);
    CHECK(agree(x, expected, n, &field), "p %lu, n %ld", p, n);
    flint_free(x);
    flint_free(a);
    gal_prime_field_clear(&field);
}

int main(void)
{
    static const ulong near[] = {2,       1000,    4090,    8180,     11560,   16370,   16390,
                                 1 << 20, 1 << 22, 1 << 24, 67108830, 1 << 26, 1 << 28, 4294967280};
    static const slong lengths[] = {1, 2, 7, 16, 17, 33, 100, 255, 1023};
    uint64_t state = 1;
    for (int rank = 0; gal_kernels_ranked(rank); rank++)
        for (size_t i = 0; i < sizeof near / sizeof *near; i++)
            for (size_t j = 0; j < sizeof lengths / sizeof *lengths; j++)
                for (int kind = 0; kind < 3; kind++)
                    check(n_nextprime(near[i], 1), lengths[j], kind, gal_kernels_ranked(rank),
                          &state);
    flint_cleanup_master();
    return gal_kernels_ranked(0) ? 0 : 77; /* Meson's "skipped" */
}
