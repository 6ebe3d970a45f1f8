/* t-stored.c: the stored descent finds random conjugates of all its groups, with no library. */
#include "descent/stored-table.h"
#include "over/oracle/oracle.h"
#include "tests/check.h"

#define CONJUGATES 20

static void check_conjugate(const gal_group *group, int label, uint64_t *state)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    ctx.seed = gal_random(state);
    gal_group hidden;
    gal_random_conjugate(&hidden, group, NULL, state);
    gal_answer answer;
    gal_answer_init(&answer);
    CHECK(gal_oracle_stored_descent(&answer, &hidden, &ctx) && answer.label == label,
          "%dT%d is taken for %d: %s", group->n, label, answer.label, ctx.message);
    for (int i = 0; i < answer.gens.count; i++)
        CHECK(gal_group_contains(&hidden, gal_perms_at(&answer.gens, i)), "%dT%d", group->n, label);
    gal_answer_clear(&answer);
    gal_group_clear(&hidden);
}

int main(void)
{
    uint64_t state = 1;
    gal_frame frame[GAL_MOST_STORED_DEGREE];
    gal_perm_identity(frame, GAL_MOST_STORED_DEGREE);
    for (int n = GAL_LEAST_STORED_DEGREE; n <= GAL_MOST_STORED_DEGREE; n++)
        for (int label = 1; label <= gal_label_count(n); label++)
        {
            gal_stored_group stored;
            if (!gal_stored_find(&stored, n, label))
                continue;
            gal_perms gens;
            gal_group group;
            gal_stored_generators(&gens, &stored, frame);
            gal_group_generate(&group, &gens, NULL, NULL);
            for (int i = 0; i < CONJUGATES; i++)
                check_conjugate(&group, label, &state);
            gal_group_clear(&group);
            gal_perms_clear(&gens);
        }
    flint_cleanup();
    return 0;
}
