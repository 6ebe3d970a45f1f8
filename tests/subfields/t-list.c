/* t-list.c: the options and errors of the list of subfields, and its independence of the method,
   the primitive element and the prime. */
#include "subfields/search.h"
#include "tests/subfields/fields.h"
#include <flint/fmpz_mat.h>
#include <flint/ulong_extras.h>

/* The subfields of x^n - 2 are one for each divisor; those of a cyclotomic field, one for each
   subgroup. */
static const struct
{
    const char *polynomial;
    int count;
} known[] = {
    {"x^4+1", 3},         {"x^4-x-1", 0},      {"x^6+x^5+x^4+x^3+x^2+x+1", 2},
    {"x^8-x^4+1", 14},    {"x^9-2", 1},        {"x^12-2", 4},
    {"x^12-x^6+1", 8},    {"x^16+1", 9},       {"x^16-7*x^12+48*x^8-7*x^4+1", 65},
    {"x^18+9*x^9+27", 3}, {"x^24-x^12+1", 30}, {"x^32+x^28-x^20-x^16-x^12+x^4+1", 116},
    {"x^36-2", 7},
};
#define KNOWN ((int)(sizeof known / sizeof *known))

/* The polynomial of another primitive element, which hides every symmetry of f. */
static void transform(fmpz_poly_t out, const fmpz_poly_t f, int bits, uint64_t *state)
{
    slong n = fmpz_poly_degree(f);
    fmpz_mat_t matrix;
    fmpz_mat_init(matrix, n, n);
    fmpz_poly_t element;
    fmpz_poly_init(element);
    do
    {
        fmpz_poly_zero(element);
        for (int bit = 0; bit < bits; bit++)
        {
            fmpz_poly_scalar_mul_si(element, element, 2);
            fmpz_poly_zero(out);
            for (int t = 0; t < 4; t++)
                fmpz_poly_set_coeff_si(out, t, gal_random_below(state, 3) - 1);
            fmpz_poly_add(element, element, out);
        }
        for (slong i = 0; i < n; i++)
        {
            for (slong j = 0; j < n; j++)
                fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(matrix, i, j), element, j);
            fmpz_poly_shift_left(element, element, 1);
            fmpz_poly_rem(element, element, f);
        }
        fmpz_mat_charpoly(out, matrix);
    } while (!fmpz_poly_is_squarefree(out));
    fmpz_poly_clear(element);
    fmpz_mat_clear(matrix);
}

/* The generating systems, in the numbering at the first good prime from `least` on, hold Frobenius
   and give all block systems. */
static void check_generating(const fmpz_poly_t f, ulong least, int count)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    fmpz_t number;
    fmpz_init(number);
    fmpz_poly_discriminant(number, f);
    ulong p = n_nextprime(least - 1, 1);
    while (fmpz_fdiv_ui(number, p) == 0)
        p = n_nextprime(p, 1);
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    inspection.next_prime = FLINT_MAX(inspection.next_prime, least);
    gal_roots roots;
    gal_roots_init(&roots, f, 1, p);
    gal_partitions systems, all;
    gal_perms gens;
    CHECK(gal_generating_systems(&systems, &inspection, &roots, &ctx) == GAL_OK, "%s", ctx.message);
    gal_wreath_intersection(&gens, number, &systems);
    gal_perms_push(&gens, roots.frobenius);
    gal_block_systems(&all, &gens);
    CHECK(all.count == count, "%d systems at %lu for %s", all.count, p,
          fmpz_poly_get_str_pretty(f, "x"));
    gal_partitions_clear(&systems);
    gal_perms_clear(&gens);
    gal_partitions_clear(&all);
    gal_roots_clear(&roots);
    gal_inspection_clear(&inspection);
    fmpz_clear(number);
}

static void test_invariance(gal_subfields *list)
{
    uint64_t state = 1;
    fmpz_poly_t f, g;
    fmpz_poly_init(f);
    fmpz_poly_init(g);
    for (int i = 0; i < KNOWN; i++)
    {
        read_integral(f, known[i].polynomial);
        slong n = fmpz_poly_degree(f);
        transform(g, f, n <= 9 ? 100 : 2, &state);
        int methods = n <= 12 ? 4 : n <= 18 ? 3 : 2;
        for (int method = 0; method < methods; method++)
        {
            gal_subfield_options options = {.method = (gal_subfield_method)method};
            list_checked(list, f, &options, known[i].count);
            list_checked(list, g, &options, known[i].count);
        }
        check_generating(f, 3, known[i].count);
        check_generating(g, 100, known[i].count);
        check_generating(g, UWORD(1) << 30, known[i].count);
        /* Long coefficients take deep columns, the transform, and no automorphisms. */
        transform(g, f, n <= 24 ? 200 : 2, &state);
        check_generating(g, 100, known[i].count);
    }
    fmpz_poly_clear(f);
    fmpz_poly_clear(g);
}

static void test_input(gal_subfields *list)
{
    gal_subfield_options options = {0};
    find_checked(list, "2*x-3", &options, 0);
    find_checked(list, "x^7-2", &options, 0);
    find_checked(list, "-6*(3*x+5)^6-648", &options, 4);
    find_checked(list, "(x/1000-7)^8-(x/1000-7)^4+1", &options, 14);
    /* The monic forms are far longer. The embeddings are short, but for the last. */
    find_checked(list, "(10^40+121)*x^12-7*x^4+3", &options, 2);
    find_checked(list, "(10^40+121)*(x^8+1)-7*(x^7+x)+x^4", &options, 1);
    find_checked(list, "(x^3+x)^3*(10^40+121)-7*(x^3+x)+3", &options, 1);
    find_checked(list, "(x^2+x+1)^4*(10^40+121)-2*(x^3+3*x+10^30)^4", &options, 2);
    /* Roots of very unequal size. */
    for (; options.method <= GAL_METHOD_DIXON; options.method++)
        find_checked(list, "(x^3+10^60*x^2+1)^2+x^2", &options, 1);

    options.method = GAL_METHOD_AUTO;
    const char *bad[] = {"0", "5", "x^4+4", "(x^4+1)^2", "x^6-x^2"};
    fmpz_poly_t f;
    fmpz_poly_init(f);
    for (int i = 0; i < 5; i++)
    {
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        read_integral(f, bad[i]);
        CHECK(gal_find_subfields(list, f, &options, &ctx) == GAL_EINPUT && list->count == 0 &&
                  strstr(ctx.message, i < 2 ? "constant" : "reducible"),
              "%s: %s", bad[i], ctx.message);
    }
    fmpz_poly_clear(f);
}

static void test_options(gal_subfields *list)
{
    /* The group is C2^4: the counts are Gaussian binomial coefficients. */
    const char *f = "x^16-7*x^12+48*x^8-7*x^4+1";
    const int count[] = {0, 0, 15, 0, 35, 0, 0, 0, 15};
    for (gal_subfield_method method = 0; method <= GAL_METHOD_BLOCKS; method++)
        for (int degree = 1; degree <= 17; degree++)
            find_checked(list, f, &(gal_subfield_options){.method = method, .degree = degree},
                         degree <= 8 ? count[degree] : 0);
    find_checked(list, f, &(gal_subfield_options){.generating = true}, 4);

    find_checked(list, "x^8-40*x^6+352*x^4-960*x^2+576", &(gal_subfield_options){.reduced = true},
                 14);
    for (int i = 0; i < list->count; i++)
        CHECK(fmpz_poly_max_bits(list->field[i].polynomial) >= -6 &&
                  fmpz_poly_max_bits(list->field[i].polynomial) <= 6,
              "%s", fmpz_poly_get_str_pretty(list->field[i].polynomial, "x"));
    /* The index has a large prime factor. */
    find_checked(list, "(x^2+x)^2+1000003^2*1000033^2", &(gal_subfield_options){.reduced = true},
                 1);
    CHECK(fmpz_poly_max_bits(list->field[0].polynomial) == 1, "%s",
          fmpz_poly_get_str_pretty(list->field[0].polynomial, "x"));
}

static void test_covers(gal_subfields *list)
{
    /* The divisors of 12. */
    const gal_subfield_cover expected[] = {{-1, 0}, {-1, 1}, {0, 2}, {0, 3},
                                           {1, 3},  {2, 4},  {3, 4}};
    gal_subfield_cover *covers;
    find_checked(list, "x^12-2", &(gal_subfield_options){0}, 4);
    CHECK(gal_subfield_covers(&covers, list) == 7 && !memcmp(covers, expected, sizeof expected),
          "x^12-2");
    flint_free(covers);
    find_checked(list, "x^5-2", &(gal_subfield_options){0}, 0);
    CHECK(gal_subfield_covers(&covers, list) == 1 && covers->lower == -1 && covers->upper == 0,
          "x^5-2");
    flint_free(covers);
}

/* Wherever the work is stopped, the result is an error and never a shorter list. */
static void test_stopping(gal_subfields *list)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_integral(f, "x^12-x^6+1");
    for (gal_subfield_method method = 0; method <= GAL_METHOD_DIXON; method++)
        for (int limit = 0, polls = -1; polls < 0; limit += 1 + limit / 12)
        {
            gal_ctx ctx;
            polls = limit;
            cancel_after(&ctx, &polls);
            gal_subfield_options options = {.method = method, .reduced = method == GAL_METHOD_AUTO};
            gal_status status = gal_find_subfields(list, f, &options, &ctx);
            CHECK(status == (polls < 0 ? GAL_ECANCELED : GAL_OK) &&
                      list->count == (polls < 0 ? 0 : 8),
                  "method %d, poll %d: %s", method, limit, ctx.message);
        }
    fmpz_poly_clear(f);
}

/* The test modulo a prime must let long decompositions and symmetries pass. */
static void test_long_symmetries(void)
{
    const char *input[] = {"(x^11+3^70*x+1)^3+5^400*(x^11+3^70*x+1)+7",
                           "(x^2+3^70)^13+5^400*x^12*(x^2+3^70)+7*x^13"};
    for (int i = 0; i < 2; i++)
    {
        fmpz_poly_t f;
        fmpz_poly_init(f);
        read_integral(f, input[i]);
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        gal_inspection inspection;
        gal_inspection_init(&inspection, f, true);
        gal_inspect(&inspection, 1, &ctx);
        gal_search search;
        gal_search_init(&search, &inspection, &ctx);
        gal_search_move(&search, inspection.type->p);
        gal_search_obvious(&search);
        CHECK(search.systems.count == 1 && search.known->degree == (i ? 13 : 3), "%s", input[i]);
        gal_search_clear(&search);
        gal_inspection_clear(&inspection);
        fmpz_poly_clear(f);
    }
}

int main(void)
{
    gal_subfields list;
    gal_subfields_init(&list);
    test_input(&list);
    test_options(&list);
    test_covers(&list);
    test_stopping(&list);
    test_invariance(&list);
    test_long_symmetries();
    gal_subfields_clear(&list);
    flint_cleanup();
    return 0;
}
