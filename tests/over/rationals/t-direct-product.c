/* t-direct-product.c: large reducible input is a direct product only where its factors share
   nothing. */
#include "tests/over/rationals/samples.h"

/* The order is 2^twos a! b!. */
static void check(const char *text, ulong twos, ulong a, ulong b, const char *direct_name)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, text);
    gal_ctx ctx;
    gal_text account = {0};
    gal_answer answer;
    gal_ctx_init(&ctx);
    ctx.explain = &account;
    gal_answer_init(&answer);
    CHECK(gal_galois_group(&answer, f, &ctx) == GAL_OK && answer.proved, "%s", text);
    CHECK((strstr(account.data, "share none") != NULL) == (direct_name != NULL), "%s", text);
    CHECK(!direct_name || strcmp(answer.name.data, direct_name) == 0, "%s", answer.name.data);

    fmpz_t order, other;
    fmpz_init(order);
    fmpz_init(other);
    fmpz_fac_ui(order, a);
    fmpz_fac_ui(other, b);
    fmpz_mul(order, order, other);
    fmpz_mul_2exp(order, order, twos);
    gal_group group;
    gal_group_generate(&group, &answer.gens, NULL, NULL);
    gal_group_order(other, &group);
    CHECK(fmpz_equal(order, answer.order) && fmpz_equal(order, other), "%s", text);
    CHECK(answer.even == gal_group_is_even(&group) && !answer.transitive && !answer.solvable, "%s",
          text);
    gal_group_clear(&group);
    fmpz_clear(order);
    fmpz_clear(other);
    gal_answer_clear(&answer);
    gal_text_clear(&account);
    fmpz_poly_clear(f);
}

int main(void)
{
    check("(x^51-x-1)*(x^51-x-3)*(2*x-1)", 0, 51, 51, "S51^2");
    check("x^104+x+1", 1, 102, 1, "C2 x S102");
    check("(x^5+20*x+16)*(x^97-x-1)*(x^2+1)", 0, 5, 97, "C2 x A5 x S97");
    check("(x^3-2)*(x^98-x-1)", 0, 3, 98, "S3 x S98");
    check("x^103-x^3-3*x", 51, 51, 1, "C2 wr S51");
    check("(x^104-x^2+1)*(x^2-5)", 52, 52, 1, "C2 x (C2^51:S52)");

    /* The discriminants are 3 times a square, and 2869 for the quintic. */
    check("(x^102-x^2-3)*(x^2-3)", 51, 51, 1, NULL);
    check("(x^5-x-1)*(x^2-2869)*(x^95-x-1)", 0, 5, 95, NULL);
    check("(x^2-2)*(x^2-3)*(x^2-6)*(x^95-x-1)", 2, 95, 1, NULL);

    /* One splitting field, by the same degree or by another. */
    check("(x^5-x-1)*((x+1)^5-x-2)*(x^91-x-1)", 0, 5, 91, NULL);
    check("(x^5-x-1)*(x^6-8*x^5+40*x^4-160*x^3+400*x^2-3637*x+9631)*(x^91-x-1)", 0, 5, 91, NULL);
    check("(x^4-x-1)*(x^3+4*x-1)*(x^94-x-1)", 0, 4, 94, NULL);
    check("(x^5+20*x+16)*((x+1)^5+20*x+36)*(x^2+1)*(x^89-x-1)", 0, 5, 89, NULL);
    check("(x^4+8*x+12)*(x^3-3*x+1)*(x^2+1)*(x^92-x-1)", 0, 4, 92, NULL);
    flint_cleanup();
    return 0;
}
