/* t-match-sets.c: a renumbered family of sets is recognised from some members, and nothing else. */
#include "groups/perm/perm.h"
#include "tests/check.h"

#define MOST_POINTS 64

/* The translates of a set modulo p, with each point taken so many times. */
static gal_multisets translates(int p, const int *set, int size, int copies)
{
    gal_multisets family = gal_multisets_empty(size * copies);
    gal_pt row[MOST_POINTS];
    for (int t = 0; t < p; t++)
    {
        for (int i = 0; i < family.n; i++)
            row[i] = (gal_pt)((set[i % size] + t) % p + i / size * p);
        gal_tuple_image(gal_multisets_push(&family, NULL), row, NULL, family.n);
    }
    return family;
}

/* The members are offered one by one, in a random order. */
static void recognise(const gal_set_matcher *matcher, uint64_t *state, gal_ctx *ctx)
{
    const gal_multisets *family = matcher->family;
    gal_pt hidden[MOST_POINTS], order[MOST_POINTS], map[MOST_POINTS], set[MOST_POINTS];
    gal_perm_random(hidden, matcher->n, state);
    gal_perm_random(order, family->count, state);
    gal_unique_multisets copy = gal_unique_multisets_empty(family->n);
    gal_set_match match = GAL_MATCH_OPEN;
    for (int j = 0; j < family->count; j++)
    {
        gal_tuple_image(set, gal_multisets_at(family, order[j]), hidden, family->n);
        gal_unique_multisets_add(&copy, set);
        if (match == GAL_MATCH_OPEN)
            match = gal_match_sets(map, matcher, &copy.rows, ctx);
    }
    CHECK(match == GAL_MATCH_FOUND, "%d points", matcher->n);
    for (int j = 0; j < family->count; j++)
    {
        gal_tuple_image(set, gal_multisets_at(family, j), map, family->n);
        CHECK(gal_unique_multisets_find(&copy, set) >= 0, "%d points, set %d", matcher->n, j);
    }
    gal_unique_multisets_clear(&copy);
}

static void check_family(int p, const int *set, const int *other, int size, int copies)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_multisets family = translates(p, set, size, copies);
    gal_multisets stranger = translates(p, other, size, copies);
    gal_set_matcher matcher;
    gal_set_matcher_init(&matcher, &family, p * copies + 2);
    uint64_t state = 0;
    for (int i = 0; i < 40; i++)
        recognise(&matcher, &state, &ctx);
    gal_pt map[MOST_POINTS];
    CHECK(gal_match_sets(map, &matcher, &stranger, &ctx) == GAL_MATCH_NONE, "p = %d", p);
    gal_set_matcher_clear(&matcher);
    gal_multisets_clear(&stranger);
    gal_multisets_clear(&family);
}

/* Whether some element of a lies in (b * shift), for a cyclic a. */
static bool meets(const gal_perm *generator, const gal_group *b, const gal_perm *shift)
{
    gal_perm power[MOST_POINTS], back[MOST_POINTS], g[MOST_POINTS];
    gal_perm_inverse(back, shift, b->n);
    gal_perm_identity(power, b->n);
    do
    {
        gal_perm_mul(g, power, back, b->n);
        if (gal_group_contains(b, g))
            return true;
        gal_perm_mul(power, power, generator, b->n);
    } while (!gal_perm_is_identity(power, b->n));
    return false;
}

static void check_cosets(void)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_multisets lines = translates(7, (int[]){1, 2, 4}, 3, 1);
    gal_set_matcher plane;
    gal_set_matcher_init(&plane, &lines, 7);
    const gal_group *b = &plane.automorphisms;
    uint64_t state = 0;
    for (int i = 0; i < 500; i++)
    {
        gal_perm generator[7], shift[7], element[7], back[7];
        gal_perm_random(generator, 7, &state);
        gal_perm_random(shift, 7, &state);
        gal_group a, meet;
        gal_group_generate(&a, &GAL_ONE_ROW(gal_perms, generator, 7), NULL, NULL);
        bool found = gal_coset_intersection(&meet, element, &a, b, shift, &ctx);
        CHECK(found == meets(generator, b, shift), "case %d", i);
        gal_perm_inverse(back, shift, 7);
        if (found)
        {
            CHECK(gal_group_contains(&a, element), "case %d", i);
            gal_perm_mul(element, element, back, 7);
            CHECK(gal_group_contains(b, element), "case %d", i);
        }
        gal_group_clear(&meet);
        gal_group_clear(&a);
    }
    gal_set_matcher_clear(&plane);
    gal_multisets_clear(&lines);
}

int main(void)
{
    check_cosets();
    for (int copies = 1; copies <= 2; copies++)
    {
        check_family(7, (int[]){1, 2, 4}, (int[]){0, 1, 2}, 3, copies);
        check_family(13, (int[]){0, 1, 3, 9}, (int[]){0, 1, 3, 7}, 4, copies);
        check_family(19, (int[]){0, 1, 3}, (int[]){0, 1, 8}, 3, copies);
        check_family(23, (int[]){1, 2, 3, 4, 6, 8, 9, 12, 13, 16, 18},
                     (int[]){1, 2, 3, 4, 6, 8, 9, 12, 13, 16, 19}, 11, copies);
    }
    return 0;
}
