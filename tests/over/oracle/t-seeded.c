/* t-seeded.c: the oracle descent ends at groups that are in no library. */
#include "over/oracle/oracle.h"
#include "tests/check.h"

#define P 7

/* AGL(2,7) on the 8 directions, then on the 49 points. Direction i < 7 is (i, 1), and 7 is (1, 0).
 */
static void check_affine_plane(void)
{
    static const int maps[][5] = {
        {1, 0, 0, 1, 1}, {1, 1, 0, 1, 0}, {3, 0, 0, 1, 0}, {0, 1, 1, 0, 0}};
    gal_perms gens = gal_perms_empty(P + 1 + P * P);
    for (int k = 0; k < 4; k++)
    {
        const int *m = maps[k];
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int i = 0; i < P * P; i++)
        {
            int x = i / P;
            int y = i % P;
            int u = (m[0] * x + m[1] * y) % P;
            int v = (m[2] * x + m[3] * y) % P;
            g[P + 1 + i] = (gal_pt)(P + 1 + (u + m[4]) % P * P + v);
            if (y == 1 || (x == 1 && y == 0))
                g[y == 1 ? x : P] = (gal_pt)(v == 0 ? P : u * gal_inverse_mod(v, P) % P);
        }
    }
    gal_group group;
    gal_group_generate(&group, &gens, NULL, NULL);
    for (uint64_t seed = 1; seed <= 5; seed++)
    {
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        ctx.seed = seed;
        gal_answer answer;
        gal_answer_init(&answer);
        CHECK(gal_oracle_descent(&answer, &group, &ctx) == GAL_OK, "%s", ctx.message);
        CHECK(fmpz_equal_ui(answer.order, 98784), "order %.0f", fmpz_get_d(answer.order));
        gal_answer_clear(&answer);
    }
    gal_group_clear(&group);
    gal_perms_clear(&gens);
}

/* Whether the group is smaller than the product of its actions on its last orbit and the rest. */
static bool is_linked(const gal_group *group, const gal_pt *orbit)
{
    int n = group->n;
    gal_pt sequence[n];
    int first = 0;
    while (orbit[first] != orbit[n - 1])
        first++;
    for (int x = 0; x < n; x++)
        sequence[x] = (gal_pt)((x + first) % n);
    gal_group rebased;
    gal_group part[2];
    gal_group_rebase(&rebased, group, sequence);
    gal_group_prefix(part, group, first);
    gal_group_prefix(part + 1, &rebased, n - first);
    bool linked = !gal_same_order(part[0].log_order + part[1].log_order, group->log_order);
    gal_group_clear(part + 1);
    gal_group_clear(part);
    gal_group_clear(&rebased);
    return linked;
}

/* Counts the groups that are not solvable, and those with linked orbits. */
static void check_degree(int n, bool transitive, int count, int *insoluble, int *linked)
{
    uint64_t state = (uint64_t)n;
    gal_pt orbit[n];
    for (int i = 0; i < count; i++)
    {
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        gal_group group;
        gal_seeded_group(&group, n, transitive, &state, &ctx);
        CHECK(group.n == n && (gal_orbits(orbit, &group.gens) == 1) == transitive, "%d: %d", n, i);
        bool proved = false;
        CHECK(gal_validate_group(&proved, &group, &ctx) == GAL_OK && (proved || n > 16),
              "%d: %d: %s", n, i, ctx.message);
        *insoluble += !gal_group_is_solvable(&group);
        *linked += !transitive && is_linked(&group, orbit);
        gal_group_clear(&group);
    }
}

static int cancel_after(void *user)
{
    return --*(int *)user < 0;
}

/* Each word for one complement in this group has a huge orbit, so it takes a trellis. The search
   must heed a cancellation at any point. */
static void check_trellis(void)
{
    gal_status status = GAL_ECANCELED;
    for (int polls = 1; status == GAL_ECANCELED; polls += 1 + polls / 4)
    {
        int left = polls;
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        ctx.canceled = cancel_after;
        ctx.user = &left;
        bool proved = false;
        status = gal_validate_seeded(&proved, (gal_label_id){85, 3, 'S'}, &ctx);
        CHECK(status == (left < 0 ? GAL_ECANCELED : GAL_OK) && proved == (left >= 0),
              "%d polls: %s", polls, ctx.message);
    }
}

int main(void)
{
    check_trellis();
    check_affine_plane();
    int insoluble = 0;
    int linked = 0;
    for (int n = 2; n <= 24; n++)
        check_degree(n, false, 10, &insoluble, &linked);
    CHECK(insoluble >= 30 && linked >= 60, "%d not solvable, %d linked", insoluble, linked);
    check_degree(32, true, 10, &insoluble, &linked);
    check_degree(48, true, 5, &insoluble, &linked);
    flint_cleanup();
    return 0;
}
