/* t-wreath.c: large wreath products from cycle types agree with the descent, and smaller groups are
   not taken for them. */
#include "tests/over/rationals/samples.h"

/* A runner has the engine take the plain descent. */
static void plain_descent(gal_answer *answer, gal_integers *z, const gal_partitions *systems,
                          void *user)
{
    (void)systems, (void)user;
    gal_descent_run(answer, &z->descent, true);
}

static void check_against_descent(const char *text, const char *name, bool by_types)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, text);
    gal_ctx ctx;
    gal_text account = {0};
    gal_answer answer[2];
    gal_group group[2];
    for (int i = 0; i < 2; i++)
    {
        gal_ctx_init(&ctx);
        ctx.explain = i == 0 ? &account : NULL;
        gal_answer_init(answer + i);
        gal_galois_group_by(answer + i, f, i == 0 ? NULL : &(gal_runner){plain_descent, NULL},
                            &ctx);
        CHECK(ctx.status == GAL_OK && answer[i].proved, "%s: %s", text, ctx.message);
        gal_group_generate(group + i, &answer[i].gens, NULL, NULL);
    }
    CHECK((strstr(account.data, "derived subgroup") != NULL) == by_types, "%s", text);
    CHECK(strcmp(answer->name.data, name) == 0, "%s: %s", text, answer->name.data);
    CHECK(fmpz_equal(answer[0].order, answer[1].order) && answer[0].even == answer[1].even &&
              gal_same_order(group[0].log_order, group[1].log_order) &&
              answer[0].prime == answer[1].prime,
          "%s", text);
    for (int i = 0; i < answer->gens.count; i++)
        CHECK(gal_group_contains(group + 1, gal_perms_at(&answer->gens, i)), "%s", text);
    for (int i = 0; i < 2; i++)
    {
        gal_group_clear(group + i);
        gal_answer_clear(answer + i);
    }
    gal_text_clear(&account);
    fmpz_poly_clear(f);
}

/* No root is found for these, but the generators must keep the true pairs a, -a or a, 1/a of the
   last factor. */
static void check_pairs(const char *text, const char *name, bool reciprocal)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, text);
    gal_ctx ctx;
    gal_answer answer;
    gal_ctx_init(&ctx);
    gal_answer_init(&answer);
    CHECK(gal_galois_group(&answer, f, &ctx) == GAL_OK && answer.proved, "%s", text);
    CHECK(strcmp(answer.name.data, name) == 0, "%s: %s", text, answer.name.data);
    gal_roots roots;
    gal_roots_init(&roots, answer.normal.factor, answer.normal.count, answer.prime);
    int first = roots.n - (int)fmpz_poly_degree(answer.normal.factor + answer.normal.count - 1);
    const gal_lift *lift = gal_roots_lift(&roots, 1, &ctx);
    slong size = lift->ring.size;
    mp_limb_t *value = GAL_NEW(mp_limb_t, 2 * size);
    gal_ring_set_si(value + size, reciprocal, &lift->ring);
    gal_pt partner[roots.n];
    memset(partner, 0, sizeof partner);
    for (slong x = 0; x < roots.n; x++)
        for (slong y = 0; y < x; y++)
        {
            CHECK(mpn_cmp(lift->root + x * size, lift->root + y * size, size) != 0, "%s", text);
            (reciprocal ? gal_ring_mul : gal_ring_add)(value, lift->root + x * size,
                                                       lift->root + y * size, &lift->ring);
            if (mpn_cmp(value, value + size, size) == 0)
                partner[partner[x] = (gal_pt)y] = (gal_pt)x;
        }
    for (int i = 0; i < answer.gens.count; i++)
        for (int x = first; x < roots.n; x++)
        {
            const gal_perm *g = gal_perms_at(&answer.gens, i);
            CHECK(partner[x] != x && g[partner[x]] == partner[g[x]], "%s", text);
        }
    flint_free(value);
    gal_roots_clear(&roots);
    gal_answer_clear(&answer);
    fmpz_poly_clear(f);
}

/* Whether the involution among the powers of g fixes each block, and has both signs on them. */
static bool has_uneven_involution(const gal_perm *g, int k, int m)
{
    gal_pt power[k * m];
    ulong order = gal_perm_order(g, k * m);
    gal_perm_power(power, g, order % 2 ? 0 : order / 2, k * m);
    int odd = 0;
    for (int j = 0; j < m; j++)
    {
        int moved = 0;
        for (int x = j * k; x < j * k + k; x++)
            moved += power[x] != x;
        if (power[(ptrdiff_t)j * k] / k != j)
            return false;
        odd += moved % 4 == 2;
    }
    return odd > 0 && odd < m;
}

static void check_witnesses(int k, int m, uint64_t *state)
{
    int accepted = 0;
    for (int round = 0; round < 3000; round++)
    {
        gal_pt top[m];
        gal_pt inner[k];
        gal_pt g[k * m];
        gal_pt length[2][k * m];
        gal_perm_random(top, m, state);
        for (int x = 0; x < k * m; x++)
        {
            if (x % k == 0)
                gal_perm_random(inner, k, state);
            g[x] = (gal_pt)(top[x / k] * k + inner[x % k]);
        }
        gal_cycle_type type = {.cycles = gal_perm_cycle_type(length[0], g, k * m),
                               .length = length[0]};
        gal_cycle_type on_blocks = {.cycles = gal_perm_cycle_type(length[1], top, m),
                                    .length = length[1]};
        if (!gal_has_uneven_signs(&type, &on_blocks, k, m))
            continue;
        accepted++;
        CHECK(has_uneven_involution(g, k, m) ||
                  (m % 2 == 0 && gal_perm_order(top, m) % 2 == 1 && !gal_perm_is_even(g, k * m)),
              "S%d wr S%d", k, m);
    }
    CHECK(accepted > 0, "S%d wr S%d", k, m);
}

int main(void)
{
    uint64_t state = 1;
    for (int k = 2; k <= 5; k++)
        for (int m = 2; m <= 5; m++)
            check_witnesses(k, m, &state);
    check_against_descent("x^48-x^2-1", "C2 wr S24", true);
    check_against_descent("x^50-x^2-1", "C2^24:S25", true);
    check_against_descent("(x^2+x)^25-(x^2+x)^2+4", "C2 wr S25", true);
    check_against_descent("x^48-x^2+1", "C2^23:S24", true);
    check_against_descent("1000003*x^48-7*x^2+1000003", "C2^23:S24", true);
    check_against_descent("(x^3+x)^16-(x^3+x)-1", "S3 wr S16", true);
    check_against_descent("(x^24+x)^2-3", "S24 wr C2", true);
    /* The roots are the square roots of 2 a^2: the kernel has order 2. */
    check_against_descent("(x^24-4096)^2-2*2048^2*x^2", "C2 x S24", false);
    check_pairs("x^104-x^2+1", "C2^51:S52", false);
    check_pairs("x^102+x^101+7*x^51+x+1", "C2 wr S51", true);
    check_pairs("(x^102+x^101+7*x^51+x+1)*(x^2+x+2)*(x-3)", "C2 x (C2 wr S51)", true);
    flint_cleanup();
    return 0;
}
