/* t-numberfield.c: rounding and arithmetic over a number field, and false claims to its proofs. */
#include "io/read/read.h"
#include "over/numberfield/places.h"
#include "tests/check.h"

typedef struct
{
    const char *text;
    gal_ctx ctx;
    gal_number_field K;
    gal_kpoly input[1];
} sample;

static void sample_init(sample *s, const char *text)
{
    s->text = text;
    gal_ctx_init(&s->ctx);
    gal_reading reading;
    gal_reading_init(&reading);
    CHECK(gal_read(&reading, text, false, &s->ctx) == GAL_OK &&
              gal_number_field_init(&s->K, reading.field, 64, &s->ctx) == GAL_OK,
          "%s: %s", text, s->ctx.message);
    fmpq_poly_init(s->input);
    gal_kpoly_from_rows(s->input, reading.num_xt.coeff, reading.num_xt.length, &s->K);
    gal_reading_clear(&reading);
}

static void sample_clear(sample *s)
{
    CHECK(s->ctx.status == GAL_OK, "%s: %s", s->text, s->ctx.message);
    fmpq_poly_clear(s->input);
    gal_number_field_clear(&s->K);
}

/* Integers come back from their residues, even at the bound; other residues do not. */
static void check_rounding(const char *text, flint_rand_t state)
{
    sample s;
    sample_init(&s, text);
    gal_kpoly *f = gal_kpolys_new(2), *rounded = f + 1;
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    for (int i = 0; i < 12; i++)
    {
        gal_place *place = gal_field_place(&s.K, i % 3, &s.ctx);
        fmpz_poly_randtest_not_zero(residue, state, 3L * s.K.m, 1 + 3UL * (ulong)i * (ulong)i);
        fmpq_poly_set_fmpz_poly(f, residue);
        double bits = gal_kpoly_bits(f, &s.K);
        slong k = gal_place_power(place, bits + 2)->k + 40;
        gal_place_residue(residue, f, place, k);
        CHECK(gal_place_round(rounded, residue, k, bits, place) && fmpq_poly_equal(rounded, f),
              "%s, %d", text, i);
        fmpz_t error;
        fmpz_init_set_ui(error, place->p);
        fmpz_pow_ui(error, error, (ulong)(i % 2 ? k - 1 : k / 2));
        fmpz_add(residue->coeffs, residue->coeffs, error);
        CHECK(!gal_place_round(rounded, residue, k, bits, place), "%s, %d", text, i);
        fmpz_clear(error);
    }
    fmpz_poly_clear(residue);
    gal_kpolys_free(f, 2);
    sample_clear(&s);
}

static void check_square(const char *text, bool expected)
{
    sample s;
    sample_init(&s, text);
    gal_kpoly *c = gal_kpolys_new(1);
    gal_kpoly_euclid((gal_euclid){.discriminant = c}, s.input, &s.K, &s.ctx);
    for (int i = 0; i < 8; i++) /* a number that is no square is one at half of the places */
        CHECK(gal_is_square_in(&s.K, c, gal_field_place(&s.K, i, &s.ctx), &s.ctx) == expected, "%s",
              text);
    gal_kpolys_free(c, 1);
    sample_clear(&s);
}

/* The polynomial has degree 4. Counts the ways to pair its roots that Frobenius allows, and those
   that are proved to be blocks, or factors. */
static void check_pairings(const char *text, int systems, int factorisations)
{
    static const gal_pt pairings[3][4] = {{0, 0, 1, 1}, {0, 1, 0, 1}, {0, 1, 1, 0}};
    sample s;
    sample_init(&s, text);
    gal_relative f;
    gal_relative_init(&f, s.input, &s.K, &s.ctx);
    gal_kinspect(&f.inspection, 60, &s.K, &s.ctx);
    CHECK(gal_choose_site(&f, GAL_FOR_ARITHMETIC, 60, &s.ctx)->roots.d == 1, "%s", text);
    gal_values roots = gal_root_values(&f, -1);
    gal_kpoly *factor = gal_kpolys_new(2);
    for (int i = 0; i < 3; i++)
    {
        gal_set_nodes nodes;
        gal_multisets blocks;
        CHECK(gal_block_nodes(&nodes, &blocks, &roots, pairings[i]), "%s", text);
        systems -= gal_prove_sets_over(&nodes, f.product);
        int colour[4] = {0, pairings[i][1], pairings[i][2], pairings[i][3]};
        factorisations -= gal_values_factors(factor, &roots, colour, 2, 0);
        flint_free(nodes.frobenius);
        gal_multisets_clear(&blocks);
    }
    CHECK(systems == 0 && factorisations == 0, "%s: %d, %d", text, systems, factorisations);
    gal_kpolys_free(factor, 2);
    flint_free(roots.frobenius);
    gal_relative_clear(&f);
    sample_clear(&s);
}

/* A polynomial that agrees with the true one to a high power of the prime passes all rounding. */
static void check_perturbed_polynomial(void)
{
    sample s;
    sample_init(&s, "x^4+a*x^2+3 over a^2+1");
    gal_relative f;
    gal_relative_init(&f, s.input, &s.K, &s.ctx);
    gal_choose_site(&f, GAL_FOR_BLOCKS, 0, &s.ctx);
    gal_partitions systems;
    gal_relative_systems(&systems, &f, 0, &s.ctx);
    gal_values roots = gal_root_values(&f, 0);
    gal_set_nodes nodes;
    gal_multisets blocks;
    CHECK(systems.count == 1 && gal_block_nodes(&nodes, &blocks, &roots, systems.data) &&
              gal_prove_sets_over(&nodes, f.product),
          "the true blocks");
    fmpz_t error;
    fmpz_init_set_ui(error, f.site->place->p);
    fmpz_pow_ui(error, error, 2000);
    fmpz_add(s.input->coeffs, s.input->coeffs, error);
    CHECK(!gal_prove_sets_over(&nodes, s.input), "a perturbed polynomial");
    fmpz_clear(error);
    flint_free(nodes.frobenius);
    flint_free(roots.frobenius);
    gal_multisets_clear(&blocks);
    gal_partitions_clear(&systems);
    gal_relative_clear(&f);
    sample_clear(&s);
}

/* At a low first precision, false cosets pass the tests, and the proofs must reject them. */
static void check_group(const char *text, ulong order)
{
    for (slong trial = 0; trial <= 4; trial += 4)
    {
        sample s;
        sample_init(&s, text);
        s.ctx.trial_bits = trial;
        gal_relative f;
        gal_answer answer;
        gal_answer_init(&answer);
        CHECK(gal_relative_init(&f, s.input, &s.K, &s.ctx) == GAL_OK &&
                  gal_relative_group(&answer, &f, true, &s.ctx) == GAL_OK && answer.proved &&
                  fmpz_equal_ui(answer.order, order),
              "%s: %s", text, s.ctx.message);
        gal_answer_clear(&answer);
        gal_relative_clear(&f);
        sample_clear(&s);
    }
}

int main(void)
{
    flint_rand_t state;
    flint_rand_init(state);
    static const char *const fields[] = {"x over 2*a-3", "x over a^2+1", "x over 7*a^3-5*a+1001",
                                         "x over a^2-10^60-7", "x over zeta13"};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++)
        check_rounding(fields[i], state);
    flint_rand_clear(state);
    check_square("x^2-2*a over a^2+1", true);
    check_square("x^2-a over a^2+1", false);
    check_square("x^3-2 over a^2+3", true);
    check_square("x^3-2 over a^2+1", false);
    check_square("x^3-a*x^2-(a+3)*x-1 over a^3-2", true);
    check_square("x^3-a*x^2-(a+3)*x+1 over a^3-2", false);
    check_pairings("x^4+a*x^2+3 over a^2+1", 1, 0);
    check_pairings("x^4+a*x^2+9 over a^2+1", 3, 0);
    check_pairings("x^4-2 over a^2-2", 1, 1);
    check_perturbed_polynomial();
    check_group("x^9-a-2 over a^2+a+1", 27);
    check_group("x^5-5*x+12 over a^2+10", 5);
    check_group("(x+a)^7-7*(x+a)+3 over a^3-2", 168);
    check_group("(x^3-a)*(x^3-a-1) over a^2-3", 18);
    flint_cleanup();
    return 0;
}
