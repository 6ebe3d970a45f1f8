/* complement.c: invariants for the complements of abelian chief factors.

   Let H < G agree above an abelian step, and take a word that H's translations fix and G's do not.
   Its polynomial P is the sum, over the sections where it vanishes, of the product of their points;
   for p = 2 it is a product of differences. If the H-orbit of the word meets each line once, the
   sum of the P over it is the invariant. Otherwise the stabiliser S of the line is transitive on
   it, and the stabiliser L of the word has index p in S. Both hold H's translations, so they differ
   in an earlier step, and an invariant E for L < S comes by recursion. Then the sum is over the
   images of P E. Distinct lines give independent polynomials, so G moves the sum. In a very long
   orbit, P is the sum over many words at once (trellis.c).

   Here points are their own positions, and a group's domain ends with a step. */
#include <math.h>

#include "invariants/words.h"

#define VARIANTS 4

typedef struct
{
    gal_program *program;
    const gal_step *const *step;
    int variant; /* the power of the variables in the objects of further towers, minus 1 */
    gal_ctx *ctx;
    bool *faithful; /* receives whether each translation of `outside` moves a word; may be NULL */
} builder;

/* The nodes of the terms and rivals, while they are collected. */
typedef struct
{
    int *node;
    int terms, rivals;
} certificate;

static int pair_invariant(const builder *b, const gal_group *group, const gal_group *subgroup,
                          const int *variable);

/* Sets part[c] to the sum of the block's variables with label c. Returns false if all are 0. */
static bool block_parts(int *part, gal_program *program, const gal_pt *label, const int *variable,
                        const gal_step *step)
{
    int a = 0;
    while (a < step->size && label[a] == 0)
        a++;
    if (a == step->size)
        return false;
    for (int c = 0; c < step->p; c++)
        part[c] = GAL_NO_NODE;
    for (a = 0; a < step->size; a++)
        part[label[a]] = gal_program_node(program, GAL_OP_ADD, part[label[a]], variable[a]);
    return true;
}

/* Sets sum[c] to the polynomial of the sections whose labels add up to c. For p = 2 it is the
   difference from the other one, and only sum[0] is set. */
static void line_polynomials(int *sum, gal_program *program, const gal_pt *word,
                             const int *variable, const gal_step *step)
{
    int p = step->p;
    int part[p];
    int old[p];
    sum[0] = GAL_NO_NODE;
    for (int x = 0; x < step->to - step->from; x += step->size)
    {
        if (!block_parts(part, program, word + x, variable + step->from + x, step))
            continue;
        if (p == 2)
            sum[0] = gal_program_node(program, GAL_OP_MUL, sum[0],
                                      gal_program_node(program, GAL_OP_SUB, part[0], part[1]));
        else if (sum[0] == GAL_NO_NODE)
            memcpy(sum, part, sizeof part);
        else
        {
            memcpy(old, sum, sizeof old);
            for (int c = 0; c < p; c++)
            {
                sum[c] = GAL_NO_NODE;
                for (int j = 0; j < p; j++)
                    sum[c] = gal_program_node(
                        program, GAL_OP_ADD, sum[c],
                        gal_program_node(program, GAL_OP_MUL, old[j], part[(c + p - j) % p]));
            }
        }
    }
}

/* The action above the step of the stabiliser of the orbit's first word, or of its line. */
static void stabiliser(gal_group *result, const gal_group *group, const gal_word_orbit *orbit,
                       const gal_step *step, bool of_line)
{
    double log_order = -log2(orbit->transversal.count) + (of_line ? log2(step->p) : 0);
    for (int i = 0; i < group->levels && group->level[i]->position < step->from; i++)
        log_order += log2(group->level[i]->length);
    gal_pt g[group->n + 1];
    gal_pt back[group->n + 1];
    uint64_t state = 1;
    gal_group_init(result, step->from, NULL);
    do
    {
        gal_group_random(g, group, &state);
        int place = gal_word_place(orbit, of_line ? gal_random_below(&state, step->p) : 0, g, step);
        gal_perm_inverse(back, gal_perms_at(&orbit->transversal, place), group->n);
        gal_perm_mul(g, g, back, step->from);
    } while (!gal_group_reach(result, g, log_order));
}

/* Compiles the invariant E of a twisted orbit. */
static void twist_init(gal_circuit *twist, const builder *b, const gal_group *group,
                       const gal_word_orbit *orbit, const gal_step *step)
{
    gal_group line;
    gal_group word;
    stabiliser(&line, group, orbit, step, true);
    stabiliser(&word, group, orbit, step, false);
    gal_program program = {0};
    int variable[step->from + 1];
    for (int x = 0; x < step->from; x++)
        variable[x] = gal_program_variable(&program, x);
    int node = pair_invariant(&(builder){&program, b->step, b->variant, b->ctx, NULL}, &line, &word,
                              variable);
    gal_circuit_init(twist, &program, &node, 1);
    gal_program_clear(&program);
    gal_group_clear(&word);
    gal_group_clear(&line);
}

/* Adds the term of a word to total, and notes it and its rivals, the other words of its line. */
static int add_term(gal_program *program, int total, const int *sum, int constant, int factor,
                    int p, certificate *proof)
{
    int term = gal_program_node(program, GAL_OP_MUL, sum[p == 2 ? 0 : (p - constant) % p], factor);
    if (p == 2 && constant == 1)
        term = gal_program_negative(program, term);
    for (int c = 1; proof && c < p; c++)
        proof->node[proof->rivals++] =
            p == 2 ? gal_program_negative(program, term)
                   : gal_program_node(program, GAL_OP_MUL, sum[(p - constant + c) % p], factor);
    if (proof)
        proof->node[proof->terms++] = term;
    return gal_program_node(program, GAL_OP_ADD, total, term);
}

/* The sum of the images of the trellis's polynomial, each times that of E if there is one. */
static int trellis_sum(gal_program *program, const gal_word_orbit *orbit, const gal_circuit *twist,
                       int p, const int *variable)
{
    const gal_trellis *trellis = &orbit->trellis;
    gal_algebra nodes = gal_algebra_nodes(program);
    gal_perm shifted[trellis->shift.n + 1];
    int total = GAL_NO_NODE;
    for (int i = 0; i < orbit->transversal.count; i++)
    {
        const gal_perm *g = gal_perms_at(&orbit->transversal, i);
        int term = GAL_NO_NODE;
        int other = GAL_NO_NODE;
        int factor = GAL_NO_NODE;
        gal_circuit_run(&term, &trellis->sum, variable, g, &nodes);
        if (p == 2)
        {
            gal_perm_mul(shifted, trellis->shift.data, g, trellis->shift.n);
            gal_circuit_run(&other, &trellis->sum, variable, shifted, &nodes);
            term = gal_program_node(program, GAL_OP_SUB, term, other);
        }
        if (orbit->twisted)
            gal_circuit_run(&factor, twist, variable, g, &nodes);
        total = gal_program_node(program, GAL_OP_ADD, total,
                                 gal_program_node(program, GAL_OP_MUL, term, factor));
    }
    return total;
}

/* The same for an orbit of listed words. */
static int word_sum(const builder *b, const gal_word_orbit *orbit, const gal_circuit *twist,
                    const gal_step *step, const int *variable, gal_invariant *certified)
{
    int p = step->p;
    /* For p = 2, E changes sign with the word, so both words of a line give the same term. */
    bool halve = p == 2 && orbit->twisted;
    int terms = orbit->words.rows.count / (halve ? 2 : 1);
    certificate proof = {.rivals = terms};
    if (certified)
    {
        proof.node = certified->node = GAL_NEW(int, terms *p);
        certified->terms = terms;
        certified->rivals = terms * (p - 1);
    }

    gal_algebra nodes = gal_algebra_nodes(b->program);
    int sum[p];
    int total = GAL_NO_NODE;
    for (int i = 0; i < orbit->words.rows.count; i++)
    {
        const gal_pt *word = gal_vectors_at(&orbit->words.rows, i);
        int constant = word[step->to - step->from];
        if (i % 4096 == 4095 && gal_stopped(b->ctx))
            break;
        if (halve && constant == 1)
            continue;
        int factor = GAL_NO_NODE;
        if (orbit->twisted)
            gal_circuit_run(&factor, twist, variable, gal_perms_at(&orbit->transversal, i), &nodes);
        line_polynomials(sum, b->program, word, variable, step);
        total = add_term(b->program, total, sum, constant, factor, p, certified ? &proof : NULL);
    }
    return total;
}

static int orbit_sum(const builder *b, const gal_word_problem *problem, const int *variable,
                     gal_invariant *certified)
{
    const gal_step *step = b->step[problem->index];
    gal_word_orbit orbit;
    if (!gal_word_orbit_init(&orbit, problem))
        return gal_program_node(b->program, GAL_OP_CONSTANT, 0, 0);
    bool listed = !orbit.trellis.sum.code;
    if (b->faithful)
        *b->faithful = !listed || gal_words_are_faithful(&orbit, step, problem->outside);
    gal_circuit twist = {0};
    if (orbit.twisted)
        twist_init(&twist, b, problem->group, &orbit, step);
    int total = listed ? word_sum(b, &orbit, &twist, step, variable, certified)
                       : trellis_sum(b->program, &orbit, &twist, step->p, variable);
    gal_circuit_clear(&twist);
    gal_word_orbit_clear(&orbit);
    return total;
}

/* The group generated by gens on the placed points of a tower, numbered by position. */
static void placed_image(gal_group *image, const gal_tower *tower, const gal_perms *gens,
                         const fmpz_t order)
{
    gal_perms images = gal_perms_empty(tower->placed);
    for (int i = 0; i < gens->count; i++)
    {
        gal_pt *g = gal_perms_push(&images, NULL);
        for (int x = 0; x < tower->placed; x++)
            g[x] = tower->position[gal_perms_at(gens, i)[tower->sequence[x]]];
    }
    gal_group_generate(image, &images, NULL, order);
    gal_perms_clear(&images);
}

/* The node of each placed point of a tower, by position, from those of its first points. */
static void tower_variables(int *placed, const builder *b, const gal_tower *tower,
                            const int *variable)
{
    int node[tower->n + 1];
    int power[tower->n + 1];
    int zeros[VARIANTS] = {0};
    for (int f = 0; f < tower->families; f++)
    {
        const gal_family *family = tower->family + f;
        for (int i = 0, x = family->first; i < family->size; i++, x++)
        {
            node[x] = f == 0
                          ? variable[x]
                          : gal_program_object(b->program, family->kind, family->object + i, power);
            power[x] = gal_program_monic(b->program, node[x], zeros, b->variant + 1);
        }
    }
    for (int x = 0; x < tower->placed; x++)
        placed[x] = node[tower->sequence[x]];
}

/* A stabiliser's kernel in a perfect step is any subgroup, so that step is refined anew for it. In
   the new tower the perfect kernels lie in the subgroup, whose cosets carry a solvable action.
   Takes the group over. */
static int refined_invariant(const builder *b, int kept, gal_group *group,
                             const gal_group *subgroup, const int *variable)
{
    gal_tower tower;
    gal_tower_init(&tower, group, &subgroup->gens);
    tower.placed = b->step[kept]->from;
    for (int x = tower.placed; x < subgroup->n; x++)
        gal_tower_refine(&tower, x, NULL);
    const gal_step *steps[kept + tower.steps + 1];
    for (int i = 0; i < kept + tower.steps; i++)
        steps[i] = i < kept ? b->step[i] : tower.step[i - kept];
    int placed[tower.placed + 1];
    tower_variables(placed, b, &tower, variable);

    gal_group whole;
    gal_group part;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, subgroup);
    placed_image(&part, &tower, &tower.passengers, order);
    gal_group_prefix(&whole, &tower.group, tower.placed);
    int node = pair_invariant(&(builder){b->program, steps, b->variant, b->ctx, NULL}, &whole,
                              &part, placed);
    fmpz_clear(order);
    gal_group_clear(&part);
    gal_group_clear(&whole);
    gal_tower_clear(&tower);
    return node;
}

/* For a subgroup of prime index with a solvable action on its cosets. */
static int pair_invariant(const builder *b, const gal_group *group, const gal_group *subgroup,
                          const int *variable)
{
    int position = 0;
    while (!group->at[position] || (subgroup->at[position] &&
                                    subgroup->at[position]->length == group->at[position]->length))
        position++;
    int index = 0;
    while (b->step[index]->to <= position)
        index++;
    const gal_step *step = b->step[index];

    gal_group part;
    gal_group_prefix(&part, subgroup, step->to);
    int node;
    if (step->kind == GAL_STEP_ABELIAN)
    {
        gal_vectors outside;
        gal_step_translations(&outside, group, step);
        node = orbit_sum(b, &(gal_word_problem){&part, b->step, index, &outside, true, b->ctx},
                         variable, NULL);
        gal_vectors_clear(&outside);
    }
    else
    {
        gal_group whole;
        gal_group_prefix(&whole, group, step->to);
        node = refined_invariant(b, index, &whole, &part, variable);
    }
    gal_group_clear(&part);
    return node;
}

/* The objects of further towers are polynomials in the variables, not new ones, so a sum may
   cancel. Higher powers in them mend that. */
gal_status gal_complement_invariant(gal_invariant *invariant, const gal_tower *tower,
                                    const gal_perms *gens, const gal_perms *shifts, bool *faithful,
                                    gal_ctx *ctx)
{
    const gal_step *step = tower->step[tower->steps - 1];
    gal_vectors outside = gal_vectors_empty(gal_step_length(step));
    fmpz_t order;
    fmpz_init(order);
    gal_group_order_between(order, &tower->group, 0, step->to);
    for (int i = 0; i < shifts->count; i++)
    {
        gal_step_vector(gal_vectors_push(&outside, NULL), step, tower->sequence, tower->position,
                        gal_perms_at(shifts, i));
        fmpz_divexact_ui(order, order, (ulong)step->p);
    }
    gal_group subgroup;
    placed_image(&subgroup, tower, gens, order);

    int variable[step->to + 1];
    for (int variant = 0;; variant++)
    {
        *invariant = (gal_invariant){0};
        for (int x = 0; x < step->to; x++)
            variable[x] = gal_program_variable(&invariant->program, tower->sequence[x]);
        builder b = {&invariant->program, (const gal_step *const *)tower->step, variant, ctx,
                     faithful};
        bool sign = step->p == 2 && shifts->count == 1;
        gal_word_problem problem = {&subgroup,          b.step, tower->steps - 1, &outside,
                                    shifts->count == 1, ctx};
        int node = orbit_sum(&b, &problem, variable, sign ? NULL : invariant);
        gal_circuit_init(&invariant->value, &invariant->program, &node, 1);
        if (ctx->status != GAL_OK)
            break;
        if (sign ? gal_sign_check(invariant, gens, shifts->data)
                 : gal_invariant_check(invariant, gens, shifts))
            break;
        if (variant == VARIANTS - 1)
        {
            gal_fail(ctx, GAL_EINTERNAL, "internal error: an invariant failed its check");
            break;
        }
        gal_invariant_clear(invariant);
    }
    gal_group_clear(&subgroup);
    fmpz_clear(order);
    gal_vectors_clear(&outside);
    return ctx->status;
}
