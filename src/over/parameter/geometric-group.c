/* geometric-group.c: the geometric group N, by a second descent that starts at the Galois group.

   N is normal there. So it covers or avoids each chief factor, and if it avoids one it centralises
   it. Also, N lies in a subgroup only if it lies in all conjugates of it. */
#include "over/parameter/series.h"

#define SYMBOL_POINTS 24

typedef struct
{
    gal_series_judge series;
    gal_inspection nothing; /* no element of N is known */
    gal_vectors symbols;    /* by kept sign invariant */
} geometry;

static int find_coset(void *self, const gal_invariant *invariant, const gal_perms *cosets,
                      int attempt)
{
    return gal_geometric_tests(gal_series_judge_of(self), &invariant->value, cosets->data, attempt)
               ? 0
               : -1;
}

static gal_verdict prove(void *self, const gal_claim *claim, gal_effort *effort)
{
    return gal_geometric_claim(gal_series_judge_of(self), claim, effort);
}

/* Independent symbols prove that no product is fixed. More are taken until the answer is clear. */
static bool find_relation(void *self, gal_pt *relation, const gal_invariant *invariant)
{
    geometry *g = (geometry *)gal_series_judge_of(self);
    const gal_descent *descent = &g->series.z->descent;
    gal_vectors *symbols = &g->symbols;
    while (!gal_stopped(descent->ctx))
    {
        bool complete = true;
        for (int i = symbols->count; i <= descent->characters && complete; i++)
            complete = gal_geometric_symbols(
                gal_vectors_push(symbols, NULL), symbols->n, &g->series,
                i < descent->characters ? descent->character + i : &invariant->value);
        if (complete && !gal_dependency(relation, symbols))
            return false;
        if (complete && gal_geometric_signs(&g->series, &invariant->value, relation))
        {
            symbols->count--;
            return true;
        }
        int points = symbols->n + SYMBOL_POINTS;
        gal_vectors_clear(symbols);
        *symbols = gal_vectors_empty(points);
    }
    return false;
}

static const gal_inspection *inspect(void *self, int point, int count)
{
    (void)point, (void)count;
    return &((geometry *)gal_series_judge_of(self))->nothing;
}

/* ---- Steps with a perfect kernel ---- */

/* Whether N fixes the first class of a block system on the points of a step. */
static gal_verdict fixes_class(gal_descent *descent, const gal_step *step, const gal_pt *system)
{
    const gal_tower *tower = &descent->tower;
    gal_invariant invariant = {0};
    int sum = GAL_NO_NODE;
    for (int x = 0; x < step->to - step->from; x++)
        if (system[x] == 0)
            sum = gal_program_node(
                &invariant.program, GAL_OP_ADD, sum,
                gal_program_variable(&invariant.program, tower->sequence[step->from + x]));
    gal_circuit_init(&invariant.value, &invariant.program, &sum, 1);
    gal_pt identity[tower->n + 1];
    gal_perm_identity(identity, tower->n);
    gal_claim claim = {&invariant,   identity,
                       &tower->gens, gal_partition_classes(system, step->to - step->from),
                       NULL,         NULL};
    gal_effort effort = {.budget = gal_proof_budget(descent->ctx), .thorough = true};
    gal_verdict verdict = prove(descent->self, &claim, &effort);
    gal_invariant_clear(&invariant);
    return verdict;
}

/* Shrinks the group to the kernel of an action, given by the images of the tower's generators. */
static void shrink_to_kernel(gal_tower *tower, const gal_perms *images)
{
    int n = tower->n;
    int all = n + images->n;
    gal_perms gens = gal_perms_empty(all);
    gal_pt sequence[all];
    for (int x = 0; x < all; x++)
        sequence[x] = (gal_pt)((x + n) % all);
    for (int i = 0; i < images->count; i++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        gal_perm_set(g, gal_perms_at(&tower->gens, i), n);
        for (int x = n; x < all; x++)
            g[x] = (gal_pt)(n + gal_perms_at(images, i)[x - n]);
    }
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &tower->group);
    gal_group group;
    gal_group_generate(&group, &gens, sequence, order);
    gal_perms_clear(&gens);
    gens = gal_perms_empty(n);
    for (int i = 0; i < group.gens.count; i++)
        if (group.depth[i] >= images->n)
            gal_perms_push(&gens, gal_perms_at(&group.gens, i));
    gal_group_order_between(order, &group, images->n, all);
    gal_tower_shrink(tower, &gens, order);
    gal_group_clear(&group);
    gal_perms_clear(&gens);
    fmpz_clear(order);
}

/* If N avoids the kernel T^k of the step, its orbits are a block system that T^k moves. */
static void decide_perfect(gal_descent *descent, const gal_step *step)
{
    gal_tower *tower = &descent->tower;
    int count = step->to - step->from;
    gal_perms gens = gal_perms_empty(count);
    for (int i = 0; i < tower->gens.count; i++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int x = 0; x < count; x++)
            g[x] = (gal_pt)(tower->position[gal_perms_at(&tower->gens,
                                                         i)[tower->sequence[step->from + x]]] -
                            step->from);
    }
    gal_partitions systems;
    gal_block_systems(&systems, &gens);
    gal_perm_identity(gal_partitions_push(&systems, NULL), count);
    gal_verdict verdict = GAL_CLAIM_FALSE;
    for (int i = 0; i < systems.count && verdict == GAL_CLAIM_FALSE; i++)
    {
        const gal_pt *system = gal_partitions_at(&systems, i);
        if (gal_partition_classes(system, step->size) > 1)
            verdict = fixes_class(descent, step, system);
        if (verdict == GAL_CLAIM_FALSE)
            continue;
        gal_perms images;
        gal_block_action(&images, &gens, system);
        shrink_to_kernel(tower, &images);
        gal_tell_step(descent, verdict == GAL_CLAIM_PROVED);
        gal_perms_clear(&images);
    }
    if (verdict == GAL_CLAIM_LIKELY || step->kind == GAL_STEP_DIAGONAL)
        gal_descent_leave_open(descent, "the constants of a step on %d points", count);
    gal_partitions_clear(&systems);
    gal_perms_clear(&gens);
}

/* ---- The descent ---- */

static void on_step(void *user, const gal_step *step)
{
    if (step->kind == GAL_STEP_ABELIAN)
        gal_decide_abelian(user, step);
    else
        decide_perfect(user, step);
}

static bool is_over(void *user)
{
    return gal_stopped(((gal_descent *)user)->ctx);
}

bool gal_geometric_group(gal_cover_group *answer, gal_cover *cover, gal_ctx *ctx)
{
    const gal_normal *normal = &answer->group.normal;
    int n = cover->n;
    gal_pt identity[n];
    gal_perm_identity(identity, n);
    gal_group group;
    gal_group_generate(&group, &answer->group.gens, NULL, answer->group.order);

    geometry g = {.nothing = {.n = n, .divisor = {1}}, .symbols = gal_vectors_empty(SYMBOL_POINTS)};
    gal_roots roots;
    gal_integers z = {.roots = &roots};
    gal_roots_init(&roots, normal->factor, normal->count, answer->group.prime);
    gal_descent_init(&z.descent, &group, &GAL_ONE_ROW(gal_perms, identity, n), ctx);
    z.descent.normal = true;
    z.descent.patience = GAL_MOST_PATIENCE;
    gal_integers_init(&z, normal, &g.nothing);
    gal_series_judge_init(&g.series, &z, cover, answer->t0, normal);
    g.series.judge = (gal_judge){.find_coset = find_coset,
                                 .prove = prove,
                                 .find_relation = find_relation,
                                 .inspect = inspect};

    gal_explain(ctx, GAL_GEOMETRIC_INTRODUCTION);
    gal_tell_start(&z.descent);
    z.descent.account.assumed = !answer->group.proved;
    for (int x = 0; x < n; x++)
        gal_tower_refine(&z.descent.tower, x, &(gal_visitor){NULL, on_step, is_over, &z.descent});
    gal_descent_settle(&z.descent);
    if (ctx->status == GAL_OK)
        gal_descent_describe(&answer->geometric, &z.descent);
    gal_tell_end(&z.descent, &answer->geometric);
    if (g.series.bad_prime)
        ctx->status = GAL_OK;

    gal_series_judge_clear(&g.series);
    gal_vectors_clear(&g.symbols);
    gal_integers_clear(&z);
    gal_roots_clear(&roots);
    return !g.series.bad_prime;
}
