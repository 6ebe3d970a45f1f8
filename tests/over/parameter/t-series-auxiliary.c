/* t-series-auxiliary.c: over Q(t), the proof by an auxiliary field accepts an orbit that holds for
   all t, and rejects one that holds only at t0. */
#include "io/read/read.h"
#include "over/parameter/series.h"
#include "tests/check.h"

/* The verdict for the generic polynomial on a short orbit of the group at t = 0, or with `blocks`
   on its first block system. */
static gal_verdict verdict_for(const char *text, bool blocks)
{
    gal_ctx ctx;
    gal_reading reading;
    gal_ctx_init(&ctx);
    gal_reading_init(&reading);
    ctx.least_prime = GAL_SERIES_PRIME;
    CHECK(gal_read(&reading, text, false, &ctx) == GAL_OK, "%s", ctx.message);
    gal_tpoly f = {0};
    gal_cover cover;
    fmpz_poly_t f0;
    gal_answer answer;
    gal_tpoly_from_rows(&f, reading.num_xt.coeff, reading.num_xt.length);
    gal_cover_init(&cover, &f, &ctx);
    fmpz_poly_init(f0);
    gal_answer_init(&answer);
    CHECK(gal_cover_at(f0, &cover, 0) && gal_galois_group(&answer, f0, &ctx) == GAL_OK, "%s", text);

    int n = answer.degree;
    gal_perms giant;
    gal_group group;
    gal_group symmetric;
    gal_roots roots;
    gal_giant_generators(&giant, n, false);
    gal_group_generate(&group, &answer.gens, NULL, answer.order);
    gal_group_generate(&symmetric, &giant, NULL, NULL);
    gal_roots_init(&roots, answer.normal.factor, 1, answer.prime);
    gal_inspection nothing = {.n = n};
    gal_integers z = {.roots = &roots};
    gal_series_judge judge;
    gal_descent_init(&z.descent, &symmetric, &GAL_ONE_ROW(gal_perms, roots.frobenius, n), &ctx);
    gal_integers_init(&z, &answer.normal, &nothing);
    gal_series_judge_init(&judge, &z, &cover, 0, &answer.normal);
    gal_set_orbit orbit;
    CHECK(gal_short_set_orbit(&orbit, &group, &giant, z.descent.orbit, 1e9, &ctx), "%s", text);
    gal_set_claim claim = {&orbit, z.descent.orbit, n};
    CHECK(gal_geometric_price(&judge, &claim) < GAL_ANY_COST, "%s: no proof is tried", text);
    gal_partitions systems;
    gal_block_systems(&systems, &answer.gens);
    CHECK(!blocks || systems.count > 0, "%s", text);
    gal_verdict verdict = blocks ? gal_geometric_blocks(&judge, systems.data, n, 0)
                                 : gal_geometric_set_orbit(&judge, &claim);
    gal_partitions_clear(&systems);
    CHECK(ctx.status == GAL_OK, "%s", ctx.message);

    gal_set_orbit_clear(&orbit);
    gal_series_judge_clear(&judge);
    gal_integers_clear(&z);
    gal_roots_clear(&roots);
    gal_group_clear(&group);
    gal_perms_clear(&giant);
    gal_answer_clear(&answer);
    fmpz_poly_clear(f0);
    gal_cover_clear(&cover);
    gal_tpoly_clear(&f);
    gal_reading_clear(&reading);
    return verdict;
}

static gal_verdict verdict_on(const char *text)
{
    return verdict_for(text, false);
}

#define BLOCKS "(t+1)*(x^3+x)^3+t*(x^3+x)-2"
#define PSL27 "x^7-3*x^6-x^5+3*x^4-t*x^3+(t+2)*x^2-5*x+4"

int main(void)
{
    CHECK(verdict_on(PSL27) == GAL_CLAIM_PROVED, "the lines of a Fano plane");
    CHECK(verdict_on(PSL27 "+t") == GAL_CLAIM_FALSE, "a Fano plane only at t = 0");
    CHECK(verdict_on(PSL27 "+t^9") == GAL_CLAIM_FALSE, "a Fano plane up to t^9");
    CHECK(verdict_on("x^7-7*x^5+14*x^3-7*x-3-t") == GAL_CLAIM_PROVED, "quadratic residues");
    CHECK(verdict_on("(x+t)^5-5*(x+t)+12") == GAL_CLAIM_PROVED, "the neighbours in a pentagon");
    CHECK(verdict_on("x^5-5*x+12+t") == GAL_CLAIM_FALSE, "neighbours only at t = 0");
    CHECK(verdict_for(BLOCKS, true) == GAL_CLAIM_PROVED, "the fibres of a cubic");
    CHECK(verdict_for(BLOCKS "+t*x", true) == GAL_CLAIM_FALSE, "blocks only at t = 0");
    CHECK(verdict_for(BLOCKS "+t^20*x", true) == GAL_CLAIM_FALSE, "blocks up to t^20");
    flint_cleanup();
    return 0;
}
