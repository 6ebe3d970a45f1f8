/* subgroup-chain.c: invariants for an arbitrary subgroup H of a group K, along a chain of
   subgroups.

   A short orbit of H that K does not preserve gives one at once. Otherwise a tower of K is built up
   to the first step that H does not cover. If that step is abelian, H lies in a complement of one
   of its chief factors, and the descent's invariant for that complement serves. */
#include <math.h>

#include "invariants/invariants.h"

#define SHORT_ORBIT 3000
#define MOST_VARIANTS 24

/* ---- Tschirnhaus transformations ---- */

/* Powers come first, for polynomials in x^k. Degree n is enough to reach any values. */
static int transform(gal_program *program, int node, int n, int attempt, uint64_t state)
{
    static const int degrees[] = {1, 2, 1, 3, 2, 4, 3};
    int degree = attempt < 7 ? degrees[attempt] : 4 << FLINT_MIN((attempt - 6) / 2, 10);
    degree = FLINT_MIN(degree, n + 1);
    int range = attempt < 7 ? 0 : FLINT_MIN(attempt * attempt / 32, 1 << 20);
    int coefficient[degree];
    state += (uint64_t)attempt << 32;
    for (int i = 0; i < degree; i++)
        coefficient[i] = gal_random_below(&state, 2 * range + 1) - range;
    if (attempt > 0 && attempt < 7 && attempt % 2 == 0)
        coefficient[degree - 1] = 1;
    return gal_program_monic(program, node, coefficient, degree);
}

static int substitute(gal_program *program, const gal_circuit *circuit, const int *variable)
{
    gal_algebra nodes = gal_algebra_nodes(program);
    int node = 0;
    gal_circuit_run(&node, circuit, variable, NULL, &nodes);
    return node;
}

int gal_transformed_invariant(gal_program *program, const gal_circuit *invariant, int n,
                              int attempt)
{
    int variable[n];
    for (int x = 0; x < n; x++)
        variable[x] = transform(program, gal_program_variable(program, x), n, attempt, 0);
    return substitute(program, invariant, variable);
}

/* ---- Orbit sums ---- */

static void orbit_sum(gal_circuit *out, const gal_multisets *rows, int n)
{
    gal_program program = {0};
    int variable[n];
    for (int x = 0; x < n; x++)
        variable[x] = gal_program_variable(&program, x);
    int node = gal_program_object(&program, GAL_OBJECT_TUPLES, rows, variable);
    gal_circuit_init(out, &program, &node, 1);
    gal_program_clear(&program);
}

/* Initialises the shortest orbit of the subgroup on points that is not one of the group. */
static bool split_points(gal_unique_multisets *orbit, const gal_group *group,
                         const gal_group *subgroup)
{
    int n = group->n;
    gal_pt outer[n], inner[n], outer_size[n], inner_size[n];
    if (gal_orbits(outer, &group->gens) == gal_orbits(inner, &subgroup->gens))
        return false;
    memset(outer_size, 0, sizeof outer_size);
    memset(inner_size, 0, sizeof inner_size);
    for (int x = 0; x < n; x++)
    {
        outer_size[outer[x]]++;
        inner_size[inner[x]]++;
    }
    int best = 0, least = n;
    for (int x = 0; x < n; x++)
        if (inner_size[inner[x]] < FLINT_MIN(least, outer_size[outer[x]]))
            least = inner_size[best = inner[x]];
    *orbit = gal_unique_multisets_empty(1);
    for (int x = 0; x < n; x++)
        if (inner[x] == best)
            gal_unique_multisets_add(orbit, &(gal_pt){(gal_pt)x});
    return true;
}

/* Returns false if no short orbit is found, or if it has more than limit images. */
static bool split_orbit(gal_link *link, gal_group *group, const gal_group *subgroup, int limit,
                        gal_ctx *ctx)
{
    gal_unique_multisets orbit;
    double n = group->n;
    bool found = split_points(&orbit, group, subgroup) ||
                 gal_separating_shape(&orbit, subgroup, &group->gens, fmin(n * n * n, SHORT_ORBIT));
    if (found)
    {
        orbit_sum(&link->invariant, &orbit.rows, group->n);
        if (!gal_link_descend(link, group, group, &(gal_fixture){&orbit, 0}, limit, ctx))
            gal_fail(ctx, GAL_EINTERNAL,
                     "internal error: two images of an invariant have one hash");
    }
    if (found && ctx->status == GAL_ELIMIT)
    {
        ctx->status = GAL_OK;
        gal_circuit_clear(&link->invariant);
        link->invariant = (gal_circuit){0};
        found = false;
    }
    gal_unique_multisets_clear(&orbit);
    return found;
}

/* ---- Towers; the passengers generate H ---- */

typedef struct
{
    gal_tower tower;
    fmpz_t order;               /* of H */
    gal_group inner;            /* H on the tower's points */
    bool parted;                /* a step is not covered */
    gal_circuit invariant;      /* for that step */
    gal_unique_multisets orbit; /* of a simple step: the invariant's monomials */
    double index;               /* of an abelian step: that of the complement */
    gal_ctx *ctx;
} climber;

static bool has_parted(void *user)
{
    climber *c = user;
    return c->parted || gal_stopped(c->ctx);
}

/* Appends an element of the previous kernel with a given vector. */
static void push_translation(gal_perms *list, const gal_tower *tower, const gal_step *step,
                             const gal_pt *vector)
{
    gal_pt images[tower->n + 1];
    for (int origin = step->from; origin < step->to; origin += step->size, vector += step->e)
    {
        int code = 0;
        for (int i = step->e - 1; i >= 0; i--)
            code = code * step->p + vector[i];
        images[tower->sequence[origin]] = tower->sequence[origin + code];
    }
    gal_group_lift(gal_perms_push(list, NULL), &tower->group, images, step->from, step->to);
}

/* H covers the group above the step, so its translations are a submodule U. With the terms of a
   composition series, the last sum U + W that is not everything is a maximal submodule. */
static void abelian_invariant(climber *c, const gal_step *step)
{
    const gal_tower *tower = &c->tower;
    gal_space span;
    gal_space_init(&span, gal_step_length(step), step->p);
    gal_pt vector[gal_step_length(step) + 1];
    for (int i = 0; i < c->inner.gens.count; i++)
        if (c->inner.depth[i] >= step->from)
        {
            gal_step_vector(vector, step, tower->sequence, tower->position,
                            gal_perms_at(&c->inner.gens, i));
            gal_space_add(&span, vector);
        }
    gal_perms gens = gal_perms_empty(tower->n), shifts = gens;
    gal_perms_append(&gens, &tower->passengers);
    gal_series series;
    gal_step_series(&series, tower, step);
    for (int i = 0, row = 0; i < series.factors; i++)
        for (bool first = true; row < series.end[i]; row++)
        {
            if (!gal_space_add(&span, gal_vectors_at(&series.basis, row)))
                continue;
            if (first)
            {
                gal_perms_append(&gens, &shifts);
                shifts.count = 0;
            }
            first = false;
            push_translation(&shifts, tower, step, gal_vectors_at(&series.basis, row));
        }
    gal_invariant invariant;
    gal_complement_invariant(&invariant, tower, &gens, &shifts, NULL, c->ctx);
    c->index = pow(step->p, shifts.count);
    c->invariant = invariant.value;
    invariant.value = (gal_circuit){0};
    gal_invariant_clear(&invariant);
    gal_series_clear(&series);
    gal_perms_clear(&shifts);
    gal_perms_clear(&gens);
    gal_space_clear(&span);
}

static void simple_invariant(climber *c, const gal_step *step)
{
    gal_group inner, outer;
    gal_group_prefix(&inner, &c->inner, step->to);
    gal_group_prefix(&outer, &c->tower.group, step->to);
    gal_unique_multisets orbit;
    gal_separating_orbit(&orbit, &inner, &outer.gens, c->ctx);
    gal_pt tuple[orbit.rows.n + 1];
    c->orbit = gal_unique_multisets_empty(orbit.rows.n);
    for (int i = 0; i < orbit.rows.count; i++)
    {
        gal_tuple_image(tuple, gal_multisets_at(&orbit.rows, i), c->tower.sequence, orbit.rows.n);
        gal_unique_multisets_add(&c->orbit, tuple);
    }
    orbit_sum(&c->invariant, &c->orbit.rows, c->tower.n);
    gal_unique_multisets_clear(&orbit);
    gal_group_clear(&inner);
    gal_group_clear(&outer);
}

static void compare_step(void *user, const gal_step *step)
{
    climber *c = user;
    if (c->parted)
        return;
    gal_group_generate(&c->inner, &c->tower.passengers, c->tower.sequence, c->order);
    fmpz_t own, all;
    fmpz_init(own);
    fmpz_init(all);
    gal_group_order_between(own, &c->inner, 0, step->to);
    gal_group_order_between(all, &c->tower.group, 0, step->to);
    c->parted = !fmpz_equal(own, all);
    if (c->parted)
        (step->kind == GAL_STEP_ABELIAN ? abelian_invariant : simple_invariant)(c, step);
    gal_group_clear(&c->inner);
    fmpz_clear(own);
    fmpz_clear(all);
}

/* The invariant with each point of the tower replaced by the polynomial of its object. Terms may
   cancel, unless the variant transforms the points enough. */
static void expand(gal_circuit *out, const gal_circuit *invariant, const gal_tower *tower,
                   int variant)
{
    gal_program program = {0};
    int node[tower->n + 1];
    for (int f = 0; f < tower->families; f++)
    {
        const gal_family *family = tower->family + f;
        for (int i = 0, x = family->first; i < family->size; i++, x++)
        {
            node[x] = f == 0 ? gal_program_variable(&program, x)
                             : gal_program_object(&program, family->kind, family->object + i, node);
            node[x] = transform(&program, node[x], tower->n, variant, (uint64_t)f);
        }
    }
    int value = substitute(&program, invariant, node);
    gal_circuit_init(out, &program, &value, 1);
    gal_program_clear(&program);
}

static void split_tower(gal_link *link, gal_group *group, const gal_group *subgroup, int limit,
                        gal_ctx *ctx)
{
    climber c = {.ctx = ctx};
    gal_group copy;
    gal_perms gens;
    gal_group_rebase(&copy, group, NULL);
    gal_group_few_generators(&gens, subgroup);
    gal_group_order(c.order, subgroup);
    gal_tower_init(&c.tower, &copy, &gens);
    for (int x = 0; x < group->n; x++)
        gal_tower_refine(&c.tower, x, &(gal_visitor){NULL, compare_step, has_parted, &c});
    for (int variant = 0; ctx->status == GAL_OK; variant++)
    {
        if (!c.parted || variant == MOST_VARIANTS)
        {
            gal_fail(ctx, GAL_EINTERNAL, "internal error: no invariant fixes the subgroup");
            break;
        }
        expand(&link->invariant, &c.invariant, &c.tower, variant);
        gal_fixture fixture = {c.index > 0 ? NULL : &c.orbit, c.index};
        if (gal_link_descend(link, group, &c.tower.group, &fixture, limit, ctx))
            break;
        gal_circuit_clear(&link->invariant);
        link->invariant = (gal_circuit){0};
    }
    gal_unique_multisets_clear(&c.orbit);
    gal_circuit_clear(&c.invariant);
    gal_tower_clear(&c.tower);
    gal_perms_clear(&gens);
    fmpz_clear(c.order);
}

/* ---- The chain ---- */

gal_status gal_fixing_invariants(gal_chain *chain, const gal_group *group,
                                 const gal_group *subgroup, int limit, gal_ctx *ctx)
{
    *chain = (gal_chain){0};
    gal_group above;
    gal_group_rebase(&above, group, NULL);
    while (!gal_same_order(above.log_order, subgroup->log_order) && !gal_stopped(ctx))
    {
        chain->link = GAL_RESIZE(gal_link, chain->link, chain->count + 1);
        gal_link *link = chain->link + chain->count++;
        *link = (gal_link){.cosets = gal_perms_empty(group->n)};
        if (!split_orbit(link, &above, subgroup, limit, ctx))
            split_tower(link, &above, subgroup, limit, ctx);
    }
    gal_group_clear(&above);
    return ctx->status;
}

void gal_chain_clear(gal_chain *chain)
{
    for (int i = 0; i < chain->count; i++)
    {
        gal_circuit_clear(&chain->link[i].invariant);
        gal_perms_clear(&chain->link[i].cosets);
    }
    flint_free(chain->link);
    *chain = (gal_chain){0};
}
