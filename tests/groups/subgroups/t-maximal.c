/* t-maximal.c: transitive maximal subgroups. Without an argument, groups with subgroups of each
   type; with one, the groups of a file that maximal-gap.g wrote, class by class. */
#include "groups/subgroups/subgroups.h"
#include "tests/check.h"

#define MOST_COSETS 5000 /* beyond this index, subgroups are compared by order alone */

static void parse_group(gal_group *group, const char *text, int n)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_perms gens;
    CHECK(gal_parse_cycles(&gens, text, strcspn(text, "\n"), n, &ctx) == GAL_OK, "%s", ctx.message);
    gal_group_generate(group, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

static void find_maximals(gal_groups *maximals, gal_group *group, const char *text, int n)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    parse_group(group, text, n);
    CHECK(gal_transitive_maximals(maximals, group, &ctx) == GAL_OK, "%s: %s", text, ctx.message);
    for (const gal_group *m = maximals->group; m < maximals->group + maximals->count; m++)
        for (int k = 0; k < m->gens.count; k++)
            CHECK(gal_group_contains(group, gal_perms_at(&m->gens, k)), "%s", text);
}

/* Whether b is conjugate to a in the group: then it fixes a coset of a. */
static bool are_conjugate(const gal_group *a, const gal_group *b, const gal_group *group)
{
    if (a->log_order > b->log_order + 1e-6 || b->log_order > a->log_order + 1e-6)
        return false;
    int n = group->n;
    gal_unique_perms cosets;
    bool found = !gal_cosets(&cosets, &group->gens, a, MOST_COSETS);
    gal_pt back[n];
    gal_pt g[n];
    for (int i = 0; i < cosets.rows.count && !found; i++)
    {
        gal_perm_inverse(back, gal_perms_at(&cosets.rows, i), n);
        found = true;
        for (int k = 0; k < b->gens.count && found; k++)
        {
            gal_perm_conjugate(g, gal_perms_at(&b->gens, k), back, n);
            found = gal_group_contains(a, g);
        }
    }
    gal_unique_perms_clear(&cosets);
    return found;
}

/* Takes the class of a subgroup off the list. */
static bool strike(gal_groups *left, const gal_group *subgroup, const gal_group *group)
{
    for (int i = 0; i < left->count; i++)
        if (are_conjugate(left->group + i, subgroup, group))
        {
            gal_group_clear(left->group + i);
            left->group[i] = left->group[--left->count];
            return true;
        }
    return false;
}

static void compare_with_file(const char *path)
{
    FILE *file = fopen(path, "r");
    CHECK(file, "%s", path);
    char *line = NULL;
    size_t capacity = 0;
    int groups = 0;
    int number = 1;
    for (bool more = getline(&line, &capacity, file) > 0; more; groups++)
    {
        int n = (int)strtol(line + 1, NULL, 10);
        int first = number;
        gal_group group;
        gal_groups left;
        find_maximals(&left, &group, strchr(line, '['), n);
        for (number++; (more = getline(&line, &capacity, file) > 0) && *line == 'M'; number++)
        {
            gal_group subgroup;
            parse_group(&subgroup, strchr(line, '['), n);
            CHECK(strike(&left, &subgroup, &group), "line %d is missed", number);
            gal_group_clear(&subgroup);
        }
        CHECK(left.count == 0, "%d classes too many for line %d", left.count, first);
        gal_groups_clear(&left);
        gal_group_clear(&group);
    }
    CHECK(groups > 0, "%s is empty", path);
    printf("%d groups, %d classes of subgroups\n", groups, number - 1 - groups);
    free(line);
    (void)fclose(file);
}

/* The number of classes of transitive maximal subgroups that have this order. */
static void check_count(const char *text, ulong order, int expected)
{
    gal_group group;
    gal_groups maximals;
    find_maximals(&maximals, &group, text, 0);
    fmpz_t found;
    fmpz_init(found);
    int count = 0;
    for (int i = 0; i < maximals.count; i++)
    {
        gal_group_order(found, maximals.group + i);
        count += fmpz_equal_ui(found, order);
    }
    CHECK(count == expected, "%s: %d of order %lu", text, count, order);
    fmpz_clear(found);
    gal_groups_clear(&maximals);
    gal_group_clear(&group);
}

#define A5_WR_A6_TOP                                                                               \
    "(1,6,11)(2,7,12)(3,8,13)(4,9,14)(5,10,15),"                                                   \
    "(6,11,16,21,26)(7,12,17,22,27)(8,13,18,23,28)(9,14,19,24,29)(10,15,20,25,30)"

static void check_each_type(void)
{
    /* Abelian factors: C4 and V4 in D4. */
    check_count("(1,2,3,4),(1,3)", 4, 2);
    /* Product type: two classes of M12 in A12, and of AGL(3,2) in A8. */
    check_count("(1,2,3),(2,3,4,5,6,7,8,9,10,11,12)", 95040, 2);
    check_count("(1,2,3),(2,3,4,5,6,7,8)", 1344, 2);
    /* Diagonal type: A5 x C2 and S5 in A5 wr C2. */
    check_count("(1,2,3),(1,2,3,4,5),(1,6)(2,7)(3,8)(4,9)(5,10)", 120, 2);
    /* Twisted: A6 on 30 points, once for each outer class of A5. */
    check_count("(1,2,3),(1,2,3,4,5)," A5_WR_A6_TOP, 360, 2);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        compare_with_file(argv[1]);
    else
        check_each_type();
    flint_cleanup();
    return 0;
}
