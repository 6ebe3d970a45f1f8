/* t-parameter.c: groups and fields over Q(t), for polynomials whose answers theory gives. */
#include "galois.h"
#include "io/read/read.h"
#include "over/parameter/cover.h"
#include "tests/check.h"
#include <flint/ulong_extras.h>

#define PSL27 "x^7-3*x^6-x^5+3*x^4+(1-t)*x^3+(t+1)*x^2-5*x+4"
#define SYMMETRIC "(x^3-3*x-1)^5+t^30*(x^3-3*x-1)*(x^2+x)^4+t*(x^2+x)^5"
#define UNBALANCED "t^5*x^8+(x+1)*x^6+(x+1)^4"

/* The polynomial, the label or NULL, and the orders of the group and of the geometric group. */
static const char *const GROUPS[][4] = {
    {"t*x-1", "1T1", "1", "1"},
    {"x^2-t", "2T1", "2", "2"},
    {"x^2-2*t^2", "2T1", "2", "1"},
    {"x^3-t*(t-1)*(t-2)*(t-3)*(t+1)*(t+2)*(t+3)*x-3*x-1", "3T2", "6", "6"},
    {"x^3-t*x^2-(t+3)*x-1", "3T1", "3", "3"},
    {"x^3/t+1/(t+1)", "3T2", "6", "3"},
    /* Kummer: the constants are the roots of unity. */
    {"x^4-t", "4T3", "8", "4"},
    {"x^5-t", "5T3", "20", "5"},
    {"x^9-t", "9T10", "54", "9"},
    {"x^8+t^2", "8T11", "16", "4"},
    {"x^6-2*t^2", "6T3", "12", "3"},
    {"x^31-t", "31T8", "930", "31"},
    /* Chebyshev: dihedral over the real cyclotomic field. */
    {"x^7-7*x^5+14*x^3-7*x-t", "7T4", "42", "14"},
    /* Constant fields, alone and composed with others. */
    {"(x-t)^5-(x-t)-1", "5T5", "120", "1"},
    {"(x-t)^5+20*(x-t)+16", "5T4", "60", "1"},
    {"(x^5-x-1)*(x^5-x-t)", NULL, "14400", "120"},
    {"(x^2-t)^5-(x^2-t)-1", "10T39", "3840", "32"},
    {"x^10-t^4*x^2-t^5", "10T39", "3840", "2"},
    {"(x^2-2)*(t*x^3-1)^2", NULL, "12", "3"},
    {"(x^2-t)*(x^2-3*t)*(x^2-t-1)*(x^2-5*t^2-5*t)", NULL, "16", "4"},
    {"(x^5-x-t)*((x+1)^5-(x+1)-t)", NULL, "120", "120"},
    /* Not monic, with block systems: the j-invariant on the modular curve X(2). */
    {"256*(x^2-x+1)^3-t*x^2*(x-1)^2", "6T2", "6", "6"},
    /* A symmetry of order 3, beside a discriminant of high degree. */
    {SYMMETRIC, "15T78", "29160", "29160"},
    /* One root has a pole of high order, so another generator is taken. */
    {UNBALANCED, "8T44", "384", "384"},
    /* Symmetric and alternating groups, and a discriminant that is a constant times a square. */
    {"x^40+t*x+1", NULL, "815915283247897734345611269596115894272000000000",
     "815915283247897734345611269596115894272000000000"},
    {"x^6-6*x^5-t^2+3125", "6T15", "360", "360"},
    {"x^6-6*x^5-2*t^2+3125", "6T16", "720", "360"},
    /* From Malle and Matzat, "Inverse Galois theory". */
    {PSL27, "7T5", "168", "168"},
    {"x^9+108*x^7+216*x^6+4374*x^5+13608*x^4+99468*x^3+215784*x^2+998001*x+663552*t+810648", "9T32",
     "1512", "1512"},
};

static const char *text_of(const galois_context *c, const char *key)
{
    const char *text = galois_string(galois_get(galois_result(c), key));
    return text ? text : "";
}

static int length_of(const galois_context *c, const char *key)
{
    int count = 0;
    for (const galois_value *v = galois_first(galois_get(galois_result(c), key)); v;
         v = galois_next(v))
        count++;
    return count;
}

static void check_group(galois_context *c, const char *const row[4])
{
    CHECK(galois_group(c, row[0]) == GALOIS_OK, "%s: %s", row[0], galois_error(c));
    CHECK((!row[1] || strcmp(text_of(c, "label"), row[1]) == 0) &&
              strcmp(text_of(c, "order"), row[2]) == 0 &&
              strcmp(text_of(c, "geometric_order"), row[3]) == 0,
          "%s: %s", row[0], galois_output(c));
    CHECK(galois_integer(galois_get(galois_result(c), "proved")) &&
              galois_integer(galois_get(galois_result(c), "geometric_proved")),
          "%s", row[0]);
}

/* Each polynomial has a smaller group, or more subfields, at the first values of t that are tried.
 */
static void check_exceptions(galois_context *c)
{
    static const char *const special[][3] = {
        {"x^3-3*x-1", "3T2", "6"},        {"x^4+1", "4T5", "24"},
        {"x^5-2", "5T5", "120"},          {"x^6+108", "6T16", "720"},
        {"x^7-7*x+3", "7T7", "5040"},     {"x^5+20*x+16", "5T5", "120"},
        {"(x^2+1)*(x^2+3)", "4T5", "24"}, {"x^4*(x+1)", "5T5", "120"}};
    char zero[100];
    char f[300];
    (void)snprintf(zero, sizeof zero, "(t-(%ld))*(t-(%ld))*(t-(%ld))", gal_specialisation(0),
                   gal_specialisation(1), gal_specialisation(2));
    for (size_t i = 0; i < sizeof special / sizeof *special; i++)
    {
        (void)snprintf(f, sizeof f, "%s+%s*(x+t)", special[i][0], zero);
        check_group(c, (const char *[]){f, special[i][1], special[i][2], special[i][2]});
        CHECK(galois_subfields(c, f) == GALOIS_OK && length_of(c, "subfields") == 0, "%s", f);
        CHECK(galois_automorphisms(c, f) == GALOIS_OK && length_of(c, "automorphisms") == 1, "%s",
              f);
    }
    /* The block system stays, and the group within its wreath product grows. */
    (void)snprintf(f, sizeof f, "x^4+%s*(x^2+t)+1", zero);
    check_group(c, (const char *[]){f, "4T3", "8", "8"});
    CHECK(galois_subfields(c, f) == GALOIS_OK && length_of(c, "subfields") == 1, "%s", f);
    (void)snprintf(f, sizeof f, "(x^3-2)*(x^3-4+%s)", zero);
    check_group(c, (const char *[]){f, NULL, "18", "3"});
}

/* The two branch points meet modulo each of the first primes, where the root is a polynomial. */
static void check_bad_primes(galois_context *c)
{
    gal_text f = {0};
    gal_text_printf(&f, "x^2-t*(t+1");
    ulong p = GAL_SERIES_PRIME;
    for (int i = 0; i < 60; i++)
        gal_text_printf(&f, "*%lu", p = n_nextprime(p, 1));
    gal_text_printf(&f, ")");
    check_group(c, (const char *[]){f.data, "2T1", "2", "2"});
    gal_text_clear(&f);
}

/* The roots at t0 are stretched by small primes, which then cannot number them. */
static void check_stretches(galois_context *c)
{
    static const struct
    {
        const char *f;
        bool function;
        int count;
    } rows[] = {{"x^4+(t+1)^4", false, 3},     {"x^4-625*t", false, 1},
                {"x^4-9699690^4*t", false, 1}, {"x^6-30030^6*t^5", false, 2},
                {"x^4/625", true, 1},          {"(x/7)^6+1", true, 2},
                {"(x/9699690)^12", true, 4}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    {
        const char *f = rows[i].f;
        CHECK((rows[i].function ? galois_decompose : galois_subfields)(c, f) == GALOIS_OK, "%s: %s",
              f, galois_error(c));
        CHECK(length_of(c, rows[i].function ? "decompositions" : "subfields") == rows[i].count,
              "%s", f);
    }
    CHECK(galois_automorphisms(c, rows[0].f) == GALOIS_OK && length_of(c, "automorphisms") == 4,
          "%s", galois_output(c));
    check_group(c, (const char *[]){rows[2].f, "4T3", "8", "4"});
}

static int cancel_after(void *user)
{
    return --*(int *)user < 0;
}

/* The account of a stopped computation is a beginning of the whole one, so it has no false line. */
static void check_stopped_account(const char *text)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_reading reading;
    gal_reading_init(&reading);
    gal_tpoly f = {0};
    CHECK(gal_read(&reading, text, false, &ctx) == GAL_OK, "%s", text);
    gal_tpoly_from_rows(&f, reading.num_xt.coeff, reading.num_xt.length);
    gal_text whole = {0};
    for (int polls = -1; polls <= 0 || ctx.status != GAL_OK; polls += 1 + polls / 40)
    {
        int left = polls;
        gal_text account = {0};
        gal_ctx_init(&ctx);
        ctx.explain = polls < 0 ? &whole : &account;
        ctx.canceled = polls < 0 ? NULL : cancel_after;
        ctx.user = &left;
        gal_cover cover;
        gal_cover_group answer = {0};
        if (gal_cover_init(&cover, &f, &ctx) == GAL_OK)
            gal_cover_group_init(&answer, &cover, &ctx);
        CHECK(ctx.status == GAL_OK || ctx.status == GAL_ECANCELED, "%s: %s", text, ctx.message);
        CHECK(account.length == 0 || strncmp(account.data, whole.data, account.length) == 0,
              "%s after %d polls:\n%s", text, polls, account.data);
        gal_cover_group_clear(&answer);
        gal_cover_clear(&cover);
        gal_text_clear(&account);
    }
    gal_text_clear(&whole);
    gal_tpoly_clear(&f);
    gal_reading_clear(&reading);
}

static void check_refusals(galois_context *c)
{
    CHECK(galois_group(c, "t/x") == GALOIS_EINPUT, "a rational function");
    CHECK(galois_group(c, "x^101*t^250+x^100+t") == GALOIS_ELIMIT, "a monic form of huge degree");
    CHECK(galois_subfields(c, "x^2-t^2") == GALOIS_EINPUT, "a product");
    CHECK(galois_automorphisms(c, "(x^2-t)^2") == GALOIS_EINPUT, "a square");
    CHECK(galois_embed(c, "x^2-t", "x^2-1") == GALOIS_EINPUT, "a product over Q");
    CHECK(galois_embed(c, "7", "x^2-t") == GALOIS_EINPUT, "a constant");
    CHECK(galois_decompose(c, "x^2-t") == GALOIS_EINPUT, "two variables");
    CHECK(galois_decompose(c, "x/x") == GALOIS_EINPUT, "a constant function");
}

/* Klueners, section 9: the two classes of index 7, and the one of index 8. */
static void check_siblings(galois_context *c)
{
    galois_set(c, "degree", "7");
    CHECK(galois_fixed_field(c, PSL27) == GALOIS_OK && length_of(c, "fields") == 2, "%s",
          galois_output(c));
    galois_set(c, "degree", "8");
    CHECK(galois_fixed_field(c, PSL27) == GALOIS_OK && length_of(c, "fields") == 1, "%s",
          galois_output(c));
    const galois_value *field = galois_first(galois_get(galois_result(c), "fields"));
    galois_context *other = galois_context_new();
    check_group(other, (const char *[]){galois_string(galois_get(field, "polynomial")), "8T37",
                                        "168", "168"});
    galois_context_free(other);
}

static void check_fixed_field(galois_context *c, const char *f, const char *degree,
                              const char *expected)
{
    galois_set(c, "degree", degree);
    CHECK(galois_fixed_field(c, f) == GALOIS_OK, "%s: %s", f, galois_error(c));
    bool found = false;
    for (const galois_value *v = galois_first(galois_get(galois_result(c), "fields")); v;
         v = galois_next(v))
        found = found || strcmp(galois_string(galois_get(v, "polynomial")), expected) == 0;
    CHECK(found, "%s: %s", f, galois_output(c));
}

static void check_short_fields(galois_context *c)
{
    check_fixed_field(c, "x^5-t", "4", "x^4-x^3+x^2-x+1");
    check_fixed_field(c, "x^9-t", "3", "x^3-3*x-1");
    check_fixed_field(c, "x^4-t", "2", "x^2+t");
    check_fixed_field(c, "t*x^4-x^2+2", "2", "x^2-2*t");
    check_fixed_field(c, "x^5+t*x+1", "2", "x^2-256*t^5-3125");
    check_fixed_field(c, "x^7-7*x^5+14*x^3-7*x-t", "2", "x^2+7*t^2-28");
    /* This needs the group in the numbering of the input's own roots. */
    check_fixed_field(c, UNBALANCED, "4", "x^4+x+t^5");
}

/* The account shows that the method is the one under test. */
static void check_method(const char *f, const char *words)
{
    galois_context *c = galois_context_new();
    galois_set(c, "explain", "1");
    CHECK(galois_group(c, f) == GALOIS_OK && strstr(galois_output(c), words), "%s",
          galois_output(c));
    galois_context_free(c);
}

int main(void)
{
    galois_context *c = galois_context_new();
    for (size_t i = 0; i < sizeof GROUPS / sizeof *GROUPS; i++)
        check_group(c, GROUPS[i]);
    galois_group(c, "x^5-t");
    CHECK(strcmp(text_of(c, "geometric_label"), "5T1") == 0 &&
              strcmp(text_of(c, "name"), "F20") == 0,
          "%s", galois_output(c));
    check_exceptions(c);
    check_bad_primes(c);
    check_stretches(c);
    check_stopped_account(PSL27);
    check_stopped_account("x^9-t");
    check_stopped_account("x^6-6*x^5-t^2+3125");
    check_refusals(c);
    check_siblings(c);
    check_short_fields(c);
    check_method(UNBALANCED, "grow more slowly");
    check_method(SYMMETRIC, "commutes with it");
    galois_context_free(c);
    galois_thread_cleanup();
    return 0;
}
