/* t-groups.c: the group does not depend on the field's generator or on the prime, and it holds
   every Frobenius element. */
#include "tests/over/rationals/samples.h"
#include <flint/fmpz_mat.h>

/* The characteristic polynomial of a random element of Q[x] / f, for monic f, if it generates. */
static void tschirnhaus(fmpz_poly_t g, const fmpz_poly_t f, uint64_t *state)
{
    slong n = fmpz_poly_degree(f);
    fmpz_poly_t element;
    fmpz_mat_t matrix;
    fmpz_poly_init(element);
    fmpz_mat_init(matrix, n, n);
    do
    {
        fmpz_poly_zero(element);
        for (slong i = 0; i < 4; i++)
            fmpz_poly_set_coeff_si(element, i, gal_random_below(state, 5) - 2);
        for (slong i = 0; i < n; i++)
        {
            fmpz_poly_rem(element, element, f);
            for (slong j = 0; j < n; j++)
                fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(matrix, i, j), element, j);
            fmpz_poly_shift_left(element, element, 1);
        }
        fmpz_mat_charpoly(g, matrix);
    } while (!fmpz_poly_is_squarefree(g));
    fmpz_mat_clear(matrix);
    fmpz_poly_clear(element);
}

/* The group holds the Frobenius element of its own prime, and the cycle types of other primes. */
static void check_frobenius(const gal_answer *answer, const char *name, gal_ctx *ctx)
{
    gal_group group;
    gal_group_generate(&group, &answer->gens, NULL, NULL);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &group);
    CHECK(fmpz_equal(order, answer->order), "%s", name);
    if (answer->prime)
    {
        gal_roots roots;
        gal_roots_init(&roots, answer->normal.factor, answer->normal.count, answer->prime);
        CHECK(gal_group_contains(&group, roots.frobenius), "%s", name);
        gal_roots_clear(&roots);
    }
    gal_inspection inspection;
    gal_inspection_init(&inspection, answer->normal.product, false);
    inspection.next_prime = 100000;
    gal_inspect(&inspection, 25, ctx);
    gal_pt g[group.n];
    uint64_t state = 1;
    for (int i = 0; i < inspection.count; i++)
    {
        uint32_t shape = gal_shape(inspection.type[i].length, inspection.type[i].cycles);
        int tries = 0;
        do
            gal_group_random(g, &group, &state);
        while (gal_perm_shape(g, group.n) != shape && ++tries < 1000000);
        CHECK(tries < 1000000, "%s at the prime %lu", name, inspection.type[i].p);
    }
    gal_inspection_clear(&inspection);
    fmpz_clear(order);
    gal_group_clear(&group);
}

/* With an account, every normal form is computed from the triangular basis and must be the value.
 */
static void check_sample(const sample *s, uint64_t *state)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, s->polynomial);
    for (int round = 0; round < 4; round++)
    {
        gal_ctx ctx;
        gal_text account = {0};
        gal_ctx_init(&ctx);
        ctx.explain = round % 2 == 0 ? &account : NULL;
        ctx.detailed = round == 0;
        ctx.least_prime = round == 1 ? 1000 + gal_random(state) % 1000000 : 0;
        gal_answer answer;
        expect_group(&answer, f, s, &ctx);
        CHECK(answer.prime == 0 || answer.prime >= ctx.least_prime, "%s", s->polynomial);
        check_frobenius(&answer, s->polynomial, &ctx);
        if (round > 0)
        {
            read_polynomial(f, s->polynomial);
            if (answer.degree > 1)
                tschirnhaus(f, answer.normal.product, state);
        }
        gal_answer_clear(&answer);
        gal_text_clear(&account);
    }
    fmpz_poly_clear(f);
}

/* The roots a become 1 / (s a + t) for long s and t, so that the polynomial is far from monic. */
static void check_long_leading_coefficient(const sample *s)
{
    fmpz_poly_t f;
    fmpz_poly_t line;
    fmpz_poly_init(f);
    fmpz_poly_init(line);
    read_polynomial(f, s->polynomial);
    read_polynomial(line, "1000000007*x-998244353");
    fmpz_poly_compose(f, f, line);
    fmpz_poly_reverse(f, f, f->length);
    gal_ctx ctx;
    gal_text account = {0};
    gal_ctx_init(&ctx);
    ctx.explain = &account;
    ctx.detailed = true;
    gal_answer answer;
    expect_group(&answer, f, s, &ctx);
    check_frobenius(&answer, s->polynomial, &ctx);
    gal_answer_clear(&answer);
    gal_text_clear(&account);
    fmpz_poly_clear(line);
    fmpz_poly_clear(f);
}

/* The roots a become (s a + t) / (u a + v), for numbers so long that the transform takes over. */
static void check_long_coefficients(const sample *s)
{
    fmpz_poly_t f, line;
    fmpz_poly_init(f);
    fmpz_poly_init(line);
    read_polynomial(f, s->polynomial);
    for (int round = 0; round < 2; round++)
    {
        read_polynomial(line, round ? "7^50*x+3^90" : "5^60*x-2^150");
        fmpz_poly_reverse(f, f, f->length);
        fmpz_poly_compose(f, f, line);
    }
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_answer answer;
    expect_group(&answer, f, s, &ctx);
    check_frobenius(&answer, s->polynomial, &ctx);
    gal_answer_clear(&answer);
    fmpz_poly_clear(line);
    fmpz_poly_clear(f);
}

/* What a batch keeps changes no generator. */
static void check_memo(const sample *s, struct gal_memo *memo)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, s->polynomial);
    gal_answer answer[2];
    for (int i = 0; i < 2; i++)
    {
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        ctx.memo = i == 0 ? NULL : memo;
        expect_group(answer + i, f, s, &ctx);
    }
    const gal_perms *gens = &answer[0].gens;
    CHECK(gens->count == answer[1].gens.count, "%s", s->polynomial);
    for (int i = 0; i < gens->count * gens->n; i++)
        CHECK(gens->data[i] == answer[1].gens.data[i], "%s", s->polynomial);
    gal_answer_clear(answer);
    gal_answer_clear(answer + 1);
    fmpz_poly_clear(f);
}

/* Elsenhans and Klueners, Example 44. */
static void check_starting_group(void)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, "x^18+9*x^9+27");
    gal_ctx ctx;
    gal_text account = {0};
    gal_ctx_init(&ctx);
    ctx.explain = &account;
    ctx.detailed = true;
    gal_answer start;
    gal_answer_init(&start);
    CHECK(gal_starting_group(&start, f, &ctx) == GAL_OK, "%s", ctx.message);
    CHECK(fmpz_equal_ui(start.wreath_order, 559872) && start.label == 453, "18T%d", start.label);
    CHECK(strstr(account.data, "triangular basis") && strstr(account.data, "normal form: "), "%s",
          account.data);
    gal_answer_clear(&start);
    gal_text_clear(&account);
    fmpz_poly_clear(f);
}

/* A stopped computation leaves a group that contains the Galois group. */
static int cancel_after(void *user)
{
    return --*(int *)user < 0;
}

static void check_cancellation(const sample *s)
{
    fmpz_poly_t f;
    fmpz_t order;
    fmpz_poly_init(f);
    fmpz_init(order);
    read_polynomial(f, s->polynomial);
    fmpz_set_str(order, s->order, 10);
    gal_status status = GAL_ECANCELED;
    for (int polls = 0; status != GAL_OK; polls += 1 + polls / 8)
    {
        int left = polls;
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        ctx.canceled = cancel_after;
        ctx.user = &left;
        gal_answer answer;
        gal_answer_init(&answer);
        status = gal_galois_group(&answer, f, &ctx);
        CHECK(status == GAL_OK ? fmpz_equal(answer.order, order)
                               : status == GAL_ECANCELED && !answer.proved &&
                                     fmpz_divisible(answer.order, order),
              "%s after %d polls: %s", s->polynomial, polls, ctx.message);
        gal_answer_clear(&answer);
    }
    fmpz_clear(order);
    fmpz_poly_clear(f);
}

int main(void)
{
    uint64_t state = 2024;
    for (int i = 0; i < SAMPLE_COUNT; i++)
    {
        check_sample(SAMPLES + i, &state);
        if (strlen(SAMPLES[i].polynomial) < 60)
            check_cancellation(SAMPLES + i);
        check_long_leading_coefficient(SAMPLES + i);
        if (strlen(SAMPLES[i].polynomial) < 42)
            check_long_coefficients(SAMPLES + i);
    }
    struct gal_memo *memo = gal_memo_new();
    for (int i = 0; i < 2 * SAMPLE_COUNT; i++)
        check_memo(SAMPLES + i % SAMPLE_COUNT, memo);
    gal_memo_free(memo);
    check_starting_group();
    flint_cleanup();
    return 0;
}
