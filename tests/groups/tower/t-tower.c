/* t-tower.c: towers and complements, against the definitions. */
#include <math.h>

#include "groups/subgroups/subgroups.h"
#include "tests/check.h"

typedef struct
{
    gal_tower tower;
    const char *name;
    int classes; /* of maximal subgroups that complement an abelian chief factor */
} census;

/* The complement has the right index, and exactly the short cosets hold a random element. */
static void check_complement(const census *c, const gal_complements *complements,
                             const gal_pt *class)
{
    const gal_group *group = &c->tower.group;
    int n = group->n;
    int e = complements->dimension;
    gal_perms gens;
    gal_group complement;
    gal_complement_generators(&gens, complements, class);
    gal_group_generate(&complement, &gens, NULL, NULL);
    CHECK(fabs(group->log_order - complement.log_order - e * log2(complements->p)) < 1e-6, "%s",
          c->name);

    uint64_t state = (uint64_t)c->classes;
    gal_pt element[n];
    gal_pt shift[n];
    gal_pt inverse[n];
    gal_pt conjugate[n];
    gal_pt v[e];
    gal_group_random(element, group, &state);
    gal_vectors solutions = gal_vectors_empty(e);
    bool any = gal_complement_short_cosets(&solutions, complements, class, element);
    int count = 0;
    memset(v, 0, sizeof v);
    do
    {
        gal_complements_element(shift, complements, v);
        gal_perm_inverse(inverse, shift, n);
        gal_perm_conjugate(conjugate, element, inverse, n);
        bool holds = gal_group_contains(&complement, conjugate);
        CHECK(holds || !any || memcmp(v, solutions.data, sizeof v) != 0, "%s", c->name);
        count += holds;
    } while (gal_vector_next(v, e, complements->p));
    CHECK(count == (any ? (int)lround(pow(complements->p, solutions.count - 1)) : 0), "%s",
          c->name);
    gal_vectors_clear(&solutions);
    gal_group_clear(&complement);
    gal_perms_clear(&gens);
}

static void on_step(void *user, const gal_step *step)
{
    census *c = user;
    if (step->kind != GAL_STEP_ABELIAN)
        return;
    gal_series series;
    gal_step_series(&series, &c->tower, step);
    for (int i = 0, below = 0; i < series.factors; below = series.end[i++])
    {
        gal_complements complements;
        if (gal_complements_init(&complements, &c->tower, step, &series.basis, below,
                                 series.end[i] - below))
        {
            gal_pt *class = GAL_NEW(gal_pt, complements.classes);
            do
            {
                check_complement(c, &complements, class);
                c->classes++;
            } while (gal_vector_next(class, complements.classes, step->p));
            flint_free(class);
        }
        gal_complements_clear(&complements);
    }
    gal_series_clear(&series);
}

static void check_group(const char *name, const char *cycles, int classes, int perfect_steps)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_perms gens;
    CHECK(gal_parse_cycles(&gens, cycles, strlen(cycles), 0, &ctx) == GAL_OK, "%s", name);
    gal_group group;
    gal_group_generate(&group, &gens, NULL, NULL);
    census c = {.name = name};
    gal_tower_init(&c.tower, &group, NULL);
    for (int x = 0; x < gens.n; x++)
        gal_tower_refine(&c.tower, x, &(gal_visitor){.step = on_step, .user = &c});
    for (int i = 0; i < c.tower.steps; i++)
        perfect_steps -= c.tower.step[i]->kind != GAL_STEP_ABELIAN;
    CHECK(c.classes == classes && perfect_steps == 0, "%s: %d classes", name, c.classes);
    gal_tower_clear(&c.tower);
    gal_perms_clear(&gens);
}

int main(void)
{
    check_group("S4", "(1,2,3,4),(1,2)", 3, 0);
    check_group("Q8", "(1,2,3,4)(5,6,7,8),(1,5,3,7)(2,8,4,6)", 3, 0);
    check_group("C3^3", "(1,2,3),(4,5,6),(7,8,9)", 13, 0);
    check_group("F42", "(1,2,3,4,5,6,7),(1,3,2,6,4,5)", 3, 0);
    check_group("S5 wr S2", "(1,2,3,4,5),(1,2),(1,6)(2,7)(3,8)(4,9)(5,10)", 3, 1);
    check_group("AGL(3,2)", "(1,2)(3,4)(5,6)(7,8),(2,3,5,4,7,8,6),(3,4)(7,8)", 2, 1);
    check_group("S2 wr S5", "(1,2),(1,3,5,7,9)(2,4,6,8,10),(1,3)(2,4)", 4, 1);
    check_group("C2 wr C7", "(1,2),(1,3,5,7,9,11,13)(2,4,6,8,10,12,14)", 4, 0);
    flint_cleanup();
    return 0;
}
