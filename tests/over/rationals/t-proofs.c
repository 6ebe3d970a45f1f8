/* t-proofs.c: input that is made to fool the descent. Each answer must be right, and proved. */
#include "tests/over/rationals/samples.h"
#include <flint/ulong_extras.h>

static void expect_order(const fmpz_poly_t f, const fmpz_t order, const char *name)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_answer answer;
    gal_answer_init(&answer);
    CHECK(gal_galois_group(&answer, f, &ctx) == GAL_OK, "%s: %s", name, ctx.message);
    CHECK(fmpz_equal(answer.order, order) && answer.proved, "%s, degree %ld: %s", name,
          fmpz_poly_degree(f), answer.name.data);
    gal_answer_clear(&answer);
}

/* Most resolvents of x^n - 2 have repeated roots. The order is n phi(n), or half of it when the
   n-th roots of unity give the square root of 2. */
static void check_binomials(void)
{
    fmpz_poly_t f;
    fmpz_t order;
    fmpz_poly_init(f);
    fmpz_init(order);
    for (ulong n = 2; n <= 48; n++)
    {
        fmpz_poly_set_si(f, -2);
        fmpz_poly_set_coeff_si(f, (slong)n, 1);
        fmpz_set_ui(order, n * n_euler_phi(n) / (n % 8 == 0 ? 2 : 1));
        expect_order(f, order, "a binomial");
    }
    fmpz_clear(order);
    fmpz_poly_clear(f);
}

/* At a precision below the bound every short coset looks like an integer. Without dear proofs, the
   tests alone must still find the group. An account asks for a tower in the small degrees too. */
static void check_low_precision(const sample *s, gal_text *account)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, s->polynomial);
    fmpz_poly_t stretch;
    fmpz_poly_init(stretch);
    for (int round = 0; round < 2; round++)
    {
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        ctx.trial_bits = 1;
        ctx.explain = account;
        ctx.proof = round == 0 ? GAL_PROOF_DEFAULT : GAL_PROOF_NEVER;
        gal_answer answer;
        expect_group(&answer, f, s, &ctx);
        /* The roots 1 / (r + 1000) have the same group, and far larger bounds. */
        fmpz_poly_set_str(stretch, "2  -1000 1");
        fmpz_poly_compose(f, answer.normal.product, stretch);
        fmpz_poly_reverse(f, f, fmpz_poly_length(f));
        gal_answer_clear(&answer);
    }
    fmpz_poly_clear(stretch);
    fmpz_poly_clear(f);
}

/* f + M (x^step + 1), with M a power of the product of the first primes, has the cycle types of f
   at those primes, and there each invariant of f's group is an integer to high precision. Its group
   is the largest that a polynomial in x^step allows. */
static void check_imitation(const char *text, slong step, ulong power, const char *expected)
{
    fmpz_poly_t f;
    fmpz_t modulus;
    fmpz_t order;
    fmpz_poly_init(f);
    fmpz_init(modulus);
    fmpz_init(order);
    read_polynomial(f, text);
    fmpz_primorial(modulus, 2000);
    fmpz_pow_ui(modulus, modulus, power);
    fmpz_add(f->coeffs, f->coeffs, modulus);
    fmpz_add(f->coeffs + step, f->coeffs + step, modulus);
    fmpz_set_str(order, expected, 10);
    expect_order(f, order, text);
    fmpz_clear(order);
    fmpz_clear(modulus);
    fmpz_poly_clear(f);
}

int main(void)
{
    check_binomials();
    gal_text account = {0};
    for (int i = 0; i < SAMPLE_COUNT; i++)
    {
        check_low_precision(SAMPLES + i, NULL);
        if (strtol(SAMPLES[i].polynomial + 2, NULL, 10) <= GAL_MOST_STORED_DEGREE)
            check_low_precision(SAMPLES + i, &account);
    }
    gal_text_clear(&account);
    check_imitation("x^3+x^2-2*x-1", 1, 10, "6");
    check_imitation("x^4+1", 1, 10, "24");
    check_imitation("x^5-5*x+12", 1, 5, "120");
    check_imitation("x^7-7*x+3", 1, 5, "5040");
    check_imitation("x^8-2", 1, 3, "40320");
    check_imitation("x^8-2", 2, 3, "384");
    check_imitation("x^9-2", 3, 3, "324");
    check_imitation("x^11-2", 1, 2, "39916800");
    check_imitation("x^14-7*x^2+3", 2, 2, "645120");
    check_imitation("x^13-2", 1, 1, "6227020800");
    flint_cleanup();
    return 0;
}
