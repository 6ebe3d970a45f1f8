/* t-names.c: the names of groups that are built here, most of them outside every table. */
#include "tests/groups/groups.h"

static void expect_name(gal_group *group, const char *expected)
{
    gal_ctx ctx;
    gal_text name = {0};
    int number = 0;
    gal_ctx_init(&ctx);
    CHECK(gal_label(&number, group, &ctx) == GAL_OK, "%s: %s", expected, ctx.message);
    bool transitive = group->n == 1 || (group->levels > 0 && group->level[0]->length == group->n);
    CHECK((number > 0) == (transitive && gal_label_count(group->n) > 0), "%s", expected);
    gal_name(&name, group, number);
    CHECK(strcmp(name.data, expected) == 0, "%s is named %s", expected, name.data);
    gal_text_clear(&name);
    gal_group_clear(group);
}

static void check_cycles(const char *cycles, const char *expected)
{
    gal_group group;
    group_from_cycles(&group, cycles);
    expect_name(&group, expected);
}

static void check_generated(gal_perms *gens, const char *expected)
{
    gal_group group;
    gal_group_generate(&group, gens, NULL, NULL);
    gal_perms_clear(gens);
    expect_name(&group, expected);
}

/* Appends x -> ax + b modulo n, on the first n points. */
static void push_affine(gal_perms *gens, int n, int a, int b)
{
    gal_pt *row = gal_perms_push(gens, NULL);
    for (int x = 0; x < gens->n; x++)
        row[x] = (gal_pt)(x < n ? (a * x + b) % n : x);
}

static void check_affine(int n, int a, const char *expected)
{
    gal_perms gens = gal_perms_empty(n);
    push_affine(&gens, n, 1, 1);
    push_affine(&gens, n, a, 0);
    check_generated(&gens, expected);
}

/* On the projective line: x -> x + 1, x -> ax and x -> -1/x. */
static void check_projective(int p, int a, const char *expected)
{
    gal_perms gens = gal_perms_empty(p + 1);
    push_affine(&gens, p, 1, 1);
    push_affine(&gens, p, a, 0);
    gal_pt *row = gal_perms_push(&gens, NULL);
    row[0] = (gal_pt)p;
    row[p] = 0;
    for (int x = 1; x < p; x++)
        for (row[x] = 1; (x * row[x] + 1) % p != 0;)
            row[x]++;
    check_generated(&gens, expected);
}

/* The wreath or direct product, on pairs of points. */
static void check_product(const char *inner, const char *outer, bool wreath, const char *expected)
{
    gal_group a;
    gal_group b;
    group_from_cycles(&a, inner);
    group_from_cycles(&b, outer);
    gal_perms gens = gal_perms_empty(a.n * b.n);
    for (int i = 0; i < a.gens.count + b.gens.count; i++)
    {
        gal_pt *row = gal_perms_push(&gens, NULL);
        for (int x = 0; x < gens.n; x++)
        {
            int point = x % a.n;
            int block = x / a.n;
            if (i >= a.gens.count)
                block = gal_perms_at(&b.gens, i - a.gens.count)[block];
            else if (block == 0 || !wreath)
                point = gal_perms_at(&a.gens, i)[point];
            row[x] = (gal_pt)(block * a.n + point);
        }
    }
    check_generated(&gens, expected);
    gal_group_clear(&a);
    gal_group_clear(&b);
}

/* The affine maps of the plane modulo p with determinant 1. */
static void check_plane(int p, const char *expected)
{
    gal_perms gens = gal_perms_empty(p * p);
    push_affine(&gens, p * p, 1, p);
    for (int i = 0; i < 2; i++)
    {
        gal_pt *row = gal_perms_push(&gens, NULL);
        for (int x = 0; x < p; x++)
            for (int y = 0; y < p; y++)
                row[x * p + y] = (gal_pt)((x + i * y) % p * p + (y + (1 - i) * x) % p);
    }
    check_generated(&gens, expected);
}

static void check_giants(void)
{
    for (int n = 3; n <= 49; n += n < 9 ? 1 : 8)
        for (int alternating = 0; alternating < 2; alternating++)
        {
            gal_ctx ctx;
            gal_group group;
            gal_text cycles = {0};
            gal_text name = {0};
            int number = -1;
            gal_ctx_init(&ctx);
            gal_text_printf(&cycles, alternating ? "()" : "(1,2)");
            for (int x = 3; x <= n; x++)
                gal_text_printf(&cycles, ",(1,2,%d)", x);
            group_from_cycles(&group, cycles.data);
            gal_label(&number, &group, &ctx);
            CHECK(number == gal_giant_label(n, alternating), "degree %d", n);
            gal_giant_name(&name, n, alternating);
            expect_name(&group, name.data);
            gal_text_clear(&cycles);
            gal_text_clear(&name);
        }
}

int main(void)
{
    const char *s3 = "(1,2,3),(1,2)";
    const char *s4 = "(1,2,3,4),(1,2)";
    const char *m11 = "(1,2,3,4,5,6,7,8,9,10,11),(3,7,11,8)(4,10,5,6)";
    check_cycles("()", "C1");
    check_cycles("(5)", "C1");
    check_cycles("(1,2,3,4),(1,3)", "D4");
    check_cycles(m11, "M11");
    check_cycles("(1,2),(3,4,5)", "C6");
    check_cycles("(1,2),(3,4),(5,6,7,8),(9,10,11)", "C2^2 x C12");
    check_cycles("(2,3,4),(2,3),(5,6,7,8),(5,6)", "S3 x S4");
    check_cycles("(1,2,3)(4,5,6),(1,2)(4,5)(7,8)", "S3");
    check_cycles("(1,2,3),(4,5,6),(1,2)(4,5)", "C3^2:C2");
    check_cycles("(1,2,3,4,5),(1,2,3),(6,7,8,9,10),(6,7,8),(1,2)(6,7)", "A5^2.C2");
    check_affine(32, 1, "C32");
    check_affine(32, 31, "D32");
    check_affine(120, 119, "D120");
    check_affine(53, 2, "F2756");
    check_projective(53, 4, "PSL(2,53)");
    check_projective(31, 3, "PGL(2,31)");
    check_plane(11, "C11^2:(C2.PSL(2,11))");
    check_product("(1,2)", s3, true, "C2 wr S3");
    check_product(s3, s4, false, "S3 x S4");
    check_product("(1,2,3,4,5,6,7,8),(1,2)", s4, true, "S8 wr S4");
    check_product(m11, "(1,2,3,4,5),(1,2,3)", false, "A5 x M11");
    check_product("(1,2,3,4,5,6,7,8,9),(1,2)", "(1,2,3)(4,5,6),(1,4)(2,6)(3,5)", true,
                  "S9 wr S3[6]");
    check_giants();
    return 0;
}
