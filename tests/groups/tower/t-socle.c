/* t-socle.c: the translations and the towers of primitive groups. With arguments, it only builds
   the towers of the largest primitive groups of those degrees. */
#include <math.h>

#include "groups/subgroups/subgroups.h"
#include "tests/check.h"
#include <flint/fq_nmod.h>
#include <flint/ulong_extras.h>

/* A tower's steps multiply to the order, and its simple steps have the given order. */
static void check_tower(const gal_group *group, const char *socle, uint64_t *state)
{
    gal_group conjugate;
    gal_tower tower;
    gal_random_conjugate(&conjugate, group, NULL, state);
    gal_tower_init(&tower, &conjugate, NULL);
    gal_tower_refine(&tower, 0, NULL);
    fmpz_t order;
    fmpz_t expected;
    fmpz_init(order);
    fmpz_init(expected);
    gal_group_order_between(order, &tower.group, 0, tower.placed);
    gal_group_order(expected, group);
    CHECK(fmpz_equal(order, expected), "degree %d", group->n);
    fmpz_one(order);
    for (int i = 0; i < tower.steps; i++)
        if (tower.step[i]->kind != GAL_STEP_ABELIAN)
            fmpz_mul(order, order, tower.step[i]->socle_order);
    CHECK(!socle || (fmpz_set_str(expected, socle, 10) == 0 && fmpz_equal(order, expected)),
          "degree %d: simple steps of order %.0f", group->n, fmpz_get_d(order));
    fmpz_clear(expected);
    fmpz_clear(order);
    gal_tower_clear(&tower);
}

static void check_translations(const gal_group *group, bool affine, uint64_t *state)
{
    gal_group conjugate;
    gal_group translations;
    gal_random_conjugate(&conjugate, group, NULL, state);
    CHECK(gal_translations(&translations, &conjugate) == affine, "degree %d, order 2^%f", group->n,
          group->log_order);
    if (affine)
    {
        gal_group closure;
        gal_normal_closure(&closure, &conjugate.gens, &translations.gens, NULL);
        CHECK(closure.levels == 1 && closure.level[0]->length == group->n, "degree %d", group->n);
        gal_group_clear(&closure);
        gal_group_clear(&translations);
    }
    gal_group_clear(&conjugate);
}

/* Of the largest primitive groups of degree p^e, just AGL(e,p) is affine. Its primitive maximal
   subgroups are affine, but for PSL(2,7) in AGL(3,2). */
static void check_degree(int n, uint64_t *state)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, (ulong)n, 1);
    double log_affine = factors.num == 1 ? log2(n) : -1;
    for (int power = 1; factors.num == 1 && power < n; power *= (int)factors.p[0])
        log_affine += log2(n - power);
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_groups tops;
    CHECK(gal_primitive_tops(&tops, n, &ctx), "degree %d", n);
    int affine_tops = 0;
    for (int i = 0; i < tops.count; i++)
    {
        bool affine = fabs(tops.group[i].log_order - log_affine) < 1e-6;
        affine_tops += affine;
        check_translations(tops.group + i, affine, state);
        gal_groups maximals = {0};
        if (affine && !gal_group_is_solvable(tops.group + i))
            CHECK(gal_primitive_maximals(&maximals, tops.group + i, &ctx), "degree %d", n);
        for (int j = 0; j < maximals.count; j++)
        {
            bool simple = n == 8 && gal_same_order(maximals.group[j].log_order, log2(168)) &&
                          !gal_group_is_solvable(maximals.group + j);
            check_translations(maximals.group + j, !simple, state);
        }
        gal_groups_clear(&maximals);
    }
    CHECK(affine_tops == (factors.num == 1), "degree %d", n);
    gal_groups_clear(&tops);
}

/* AGL(2,p) from a translation, a shear, a dilation of one axis, and the swap of the axes. */
static void affine_plane(gal_group *group, int p)
{
    int root = (int)n_primitive_root_prime((ulong)p);
    gal_perms gens = gal_perms_empty(p * p);
    for (int k = 0; k < 4; k++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int x = 0; x < p; x++)
            for (int y = 0; y < p; y++)
            {
                int first[] = {x + 1, x + y, root * x, y};
                g[x * p + y] = (gal_pt)(first[k] % p * p + (k == 3 ? x : y));
            }
    }
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

/* The semilinear affine or projective group of the line over F_q, for q = p^e. Point i is the ith
   power of a primitive element; q - 1 is 0, and q is infinity. */
static void semilinear_line(gal_group *group, int p, int e, bool projective)
{
    int q = (int)n_pow((ulong)p, (ulong)e);
    fq_nmod_ctx_t field;
    nmod_poly_t modulus;
    nmod_poly_init(modulus, (ulong)p);
    gal_pt code[q];
    gal_pt point[q];
    for (int tail = 1, period = 0; period != q - 1; tail++)
    {
        nmod_poly_set_coeff_ui(modulus, e, 1);
        for (int i = 0, rest = tail; i < e; i++, rest /= p)
            nmod_poly_set_coeff_ui(modulus, i, (ulong)(rest % p));
        if (!nmod_poly_is_irreducible(modulus))
            continue;
        fq_nmod_t x;
        fq_nmod_t power;
        fq_nmod_ctx_init_modulus(field, modulus, "x");
        fq_nmod_init(x, field);
        fq_nmod_init(power, field);
        fq_nmod_gen(x, field);
        fq_nmod_one(power, field);
        for (period = 0; period == 0 || !fq_nmod_is_one(power, field); period++)
        {
            code[period] = 0;
            for (int i = e - 1; i >= 0; i--)
                code[period] = (gal_pt)(code[period] * p + (int)nmod_poly_get_coeff_ui(power, i));
            fq_nmod_mul(power, power, x, field);
        }
        fq_nmod_clear(power, field);
        fq_nmod_clear(x, field);
        fq_nmod_ctx_clear(field);
    }
    nmod_poly_clear(modulus);
    code[q - 1] = 0;
    gal_perm_inverse(point, code, q);
    gal_perms gens = gal_perms_empty(q + projective);
    for (int k = 0; k < 3 + projective; k++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        gal_perm_identity(g, gens.n);
        for (int i = 0; k == 0 && i < q; i++)
            g[i] = point[code[i] / p * p + (code[i] + 1) % p];
        for (int i = 0; k > 0 && i < q - 1; i++)
            g[i] = (gal_pt)((k == 1 ? i + 1 : k == 2 ? i * p : q - 1 - i) % (q - 1));
        if (k == 3)
            g[g[q] = (gal_pt)(q - 1)] = (gal_pt)q;
    }
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

static void check_top_towers(int n, const char *socle, uint64_t *state)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_groups tops;
    CHECK(gal_primitive_tops(&tops, n, &ctx), "degree %d", n);
    for (int i = 0; i < tops.count; i++)
        check_tower(tops.group + i, gal_group_is_solvable(tops.group + i) ? "1" : socle, state);
    gal_groups_clear(&tops);
}

int main(int argc, char **argv)
{
    uint64_t state = 1;
    for (int i = 1; i < argc; i++)
        check_top_towers((int)strtol(argv[i], NULL, 10), NULL, &state);
    if (argc > 1)
        return 0;
    for (int n = 5; n <= 255; n++)
        check_degree(n, &state);

    /* Translations are rare among the powers of the elements of AGL(2,17). */
    gal_group group;
    affine_plane(&group, 17);
    for (int round = 0; round < 11; round++)
        check_tower(&group, "2448", &state);
    gal_group_clear(&group);

    static const struct
    {
        int p, e;
        bool projective;
        const char *socle;
    } lines[] = {{2, 8, false, "1"}, {2, 6, true, "262080"}, {3, 4, true, "265680"}};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
    {
        semilinear_line(&group, lines[i].p, lines[i].e, lines[i].projective);
        check_translations(&group, !lines[i].projective, &state);
        check_tower(&group, lines[i].socle, &state);
        gal_group_clear(&group);
    }
    check_top_towers(73, "16482816", &state);
    flint_cleanup();
    return 0;
}
