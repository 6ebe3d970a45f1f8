/* t-stored-table.c: every fact of the table on which the stored descent relies, checked exactly.

   With an argument it lists the labels of each group's steps instead, for stored-gap.sh. */
#include "descent/stored-table.h"
#include "tests/check.h"
#include <flint/fmpz_mpoly.h>

typedef struct
{
    gal_stored_group stored;
    gal_perms gens;
    gal_group group;
} laid_group;

static const gal_frame IDENTITY[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};

static void lay(laid_group *g, const gal_stored_group *stored, const gal_frame *frame)
{
    g->stored = *stored;
    gal_stored_generators(&g->gens, stored, frame);
    gal_group_generate(&g->group, &g->gens, NULL, NULL);
}

static void laid_clear(laid_group *g)
{
    gal_group_clear(&g->group);
    gal_perms_clear(&g->gens);
}

static bool holds(const gal_group *group, const gal_perms *gens)
{
    for (int i = 0; i < gens->count; i++)
        if (!gal_group_contains(group, gal_perms_at(gens, i)))
            return false;
    return true;
}

/* ---- Groups ---- */

/* The partitions of what is left, with no part below the last, come in the order of their places.
 */
static void check_places(gal_pt *length, int cycles, int left, int n, int *next)
{
    if (left == 0)
        CHECK(gal_stored_type(n, length, cycles) == (*next)++, "degree %d", n);
    for (int part = cycles > 0 ? length[cycles - 1] : 1; part <= left; part++)
    {
        length[cycles] = (gal_pt)part;
        check_places(length, cycles + 1, left - part, n, next);
    }
}

static void check_group(const laid_group *g)
{
    const gal_stored_group *stored = &g->stored;
    int n = stored->n;
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    int label = 0;
    gal_label(&label, &g->group, &ctx);
    gal_unique_perms elements = gal_unique_perms_empty(n);
    gal_unique_perms_add(&elements, IDENTITY);
    uint64_t types = 0;
    gal_pt row[GAL_MOST_STORED_DEGREE];
    for (int i = 0; i < elements.rows.count; i++)
    {
        int cycles = gal_perm_cycle_type(row, gal_perms_at(&elements.rows, i), n);
        types |= UINT64_C(1) << gal_stored_type(n, row, cycles);
        for (int j = 0; j < g->gens.count; j++)
        {
            gal_perm_mul(row, gal_perms_at(&elements.rows, i), gal_perms_at(&g->gens, j), n);
            gal_unique_perms_add(&elements, row);
        }
    }
    int flags = gal_group_is_even(&g->group) * GAL_STORED_EVEN +
                gal_is_primitive(&g->gens) * GAL_STORED_PRIMITIVE +
                gal_group_is_solvable(&g->group) * GAL_STORED_SOLVABLE;
    CHECK(label == stored->label && (ulong)elements.rows.count == stored->order &&
              types == stored->types && flags == stored->flags,
          "%dT%d", n, stored->label);
    gal_unique_perms_clear(&elements);
}

/* A start is all of the wreath product on its runs of points. */
static void check_top(int n, int size)
{
    gal_stored_group stored;
    bool wanted = size > 1 && n % size == 0 && (size < n || n < GAL_MOST_STORED_DEGREE);
    CHECK(gal_stored_top(&stored, n, size) == wanted, "blocks of %d in %d", size, n);
    if (!wanted)
        return;
    ulong order = 1;
    for (int x = 0; x < n; x++)
        order *= (ulong)(x % size + 1) * (ulong)(x % size == 0 ? x / size + 1 : 1);
    CHECK(order == stored.order, "blocks of %d in %d", size, n);
    for (int i = 0; i < stored.gens * n; i++)
        CHECK(stored.gen[i] / size == stored.gen[i - i % size] / size, "blocks of %d in %d", size,
              n);
}

/* ---- Invariants ---- */

static void expand(fmpz_mpoly_t out, const gal_circuit *circuit, const gal_perm *g,
                   const fmpz_mpoly_ctx_t ring)
{
    fmpz_mpoly_struct *file = GAL_NEW(fmpz_mpoly_struct, circuit->registers);
    for (int i = 0; i < circuit->registers; i++)
        fmpz_mpoly_init(file + i, ring);
    for (const gal_instruction *i = circuit->code; i < circuit->code + circuit->length; i++)
    {
        CHECK(i->op != GAL_OP_CONSTANT && i->op <= GAL_OP_MUL, "the operation %d", i->op);
        if (i->op == GAL_OP_VARIABLE)
            fmpz_mpoly_gen(file + i->out, g[i->a], ring);
        else
            (i->op == GAL_OP_MUL   ? fmpz_mpoly_mul
             : i->op == GAL_OP_ADD ? fmpz_mpoly_add
                                   : fmpz_mpoly_sub)(file + i->out, file + i->a, file + i->b, ring);
    }
    fmpz_mpoly_swap(out, file + circuit->output[0], ring);
    for (int i = 0; i < circuit->registers; i++)
        fmpz_mpoly_clear(file + i, ring);
    flint_free(file);
}

/* Whether the generators fix the polynomial's image under a frame, term by term. */
static bool is_fixed(const gal_circuit *circuit, const gal_frame *frame, const gal_perms *gens)
{
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_t own;
    fmpz_mpoly_t image;
    fmpz_mpoly_ctx_init(ring, gens->n, ORD_LEX);
    fmpz_mpoly_init(own, ring);
    fmpz_mpoly_init(image, ring);
    expand(own, circuit, frame, ring);
    bool fixed = true;
    for (int i = 0; i < gens->count && fixed; i++)
    {
        gal_perm g[GAL_MOST_STORED_DEGREE];
        gal_perm_mul(g, frame, gal_perms_at(gens, i), gens->n);
        expand(image, circuit, g, ring);
        fixed = fmpz_mpoly_equal(own, image, ring);
    }
    fmpz_mpoly_clear(image, ring);
    fmpz_mpoly_clear(own, ring);
    fmpz_mpoly_ctx_clear(ring);
    return fixed;
}

/* Whether the generators permute the first sets of a certificate, laid on a frame. Each is read
   back from its node, as the sum of its points' bits. */
static bool permute_sets(const gal_invariant *invariant, int count, const gal_frame *frame,
                         const gal_perms *gens)
{
    bool member[1 << GAL_MOST_STORED_DEGREE] = {0};
    bool permuted = true;
    int *mask = GAL_NEW(int, invariant->program.count);
    for (int g = -1; g < gens->count; g++)
    {
        for (int i = 0; i < invariant->program.count; i++)
        {
            gal_node node = invariant->program.node[i];
            mask[i] = node.op == GAL_OP_ADD ? mask[node.a] + mask[node.b]
                      : g < 0               ? 1 << frame[node.a]
                                            : 1 << gal_perms_at(gens, g)[frame[node.a]];
        }
        for (int i = 0; i < count; i++)
        {
            permuted = permuted && member[mask[invariant->node[i]]] == (g >= 0);
            member[mask[invariant->node[i]]] = true;
        }
    }
    flint_free(mask);
    return permuted;
}

static void check_invariant(const laid_group *g, const gal_stored_step *step,
                            const gal_frame *coset)
{
    gal_invariant invariant;
    gal_stored_invariant(&invariant, step);
    gal_stored_certificate(&invariant, step);
    gal_perms fixers;
    gal_stored_generators(&fixers, &step->subgroup, coset);
    CHECK(is_fixed(&invariant.value, coset, &fixers) &&
              !is_fixed(&invariant.value, coset, &g->gens),
          "%dT%d to %d", g->stored.n, g->stored.label, step->subgroup.label);
    CHECK(invariant.terms == 0 ||
              (permute_sets(&invariant, invariant.terms + invariant.rivals, coset, &g->gens) &&
               permute_sets(&invariant, invariant.terms, coset, &fixers) &&
               !permute_sets(&invariant, invariant.terms, coset, &g->gens)),
          "%dT%d to %d", g->stored.n, g->stored.label, step->subgroup.label);
    gal_perms_clear(&fixers);
    gal_invariant_clear(&invariant);
}

/* ---- Steps ---- */

/* The cosets are one for each right coset of a maximal subgroup; or the subgroup is normal, and
   there is one. */
static void check_cosets(const laid_group *g, const laid_group *subgroup, const gal_perms *cosets,
                         int index)
{
    int n = cosets->n;
    gal_perm back[GAL_MOST_STORED_DEGREE];
    gal_perm element[GAL_MOST_STORED_DEGREE];
    gal_perm_inverse(back, cosets->data, n);
    gal_unique_perms seen = gal_unique_perms_empty(n);
    for (int i = 0; i < cosets->count; i++)
    {
        gal_perm_mul(element, back, gal_perms_at(cosets, i), n);
        CHECK(gal_group_contains(&g->group, element), "%dT%d", n, g->stored.label);
        gal_coset_canonical(element, &subgroup->group);
        gal_unique_perms_add(&seen, element);
    }
    gal_group closure;
    gal_normal_closure(&closure, &g->gens, &subgroup->gens, NULL);
    bool normal = gal_same_order(closure.log_order, subgroup->group.log_order);
    CHECK(holds(&g->group, &subgroup->gens) && seen.rows.count == (normal ? 1 : index), "%dT%d", n,
          g->stored.label);
    gal_unique_perms_clear(&seen);

    gal_cosets(&seen, &g->gens, &subgroup->group, index);
    int *image = GAL_NEW(int, index);
    gal_perms action = gal_perms_empty(index);
    for (int i = 0; i < g->gens.count; i++)
    {
        gal_coset_action(image, &seen, &subgroup->group, gal_perms_at(&g->gens, i));
        gal_perm *row = gal_perms_push(&action, NULL);
        for (int x = 0; x < index; x++)
            row[x] = (gal_pt)image[x];
    }
    CHECK(gal_is_primitive(&action), "%dT%d", n, g->stored.label);
    gal_perms_clear(&action);
    flint_free(image);
    gal_unique_perms_clear(&seen);
    gal_group_clear(&closure);
}

/* No conjugate of an earlier step's subgroup is this one. */
static void check_new_class(const laid_group *g, const laid_group *subgroup, int earlier)
{
    gal_stored_step step = gal_stored_step_of(&g->stored, earlier);
    gal_perms cosets;
    gal_stored_cosets(&cosets, &step, IDENTITY);
    for (int i = 0; i < cosets.count; i++)
    {
        gal_perms gens;
        gal_stored_generators(&gens, &step.subgroup, gal_perms_at(&cosets, i));
        CHECK(!holds(&subgroup->group, &gens), "%dT%d", g->stored.n, g->stored.label);
        gal_perms_clear(&gens);
    }
    gal_perms_clear(&cosets);
}

static void check_all(const gal_stored_group *stored)
{
    laid_group g;
    lay(&g, stored, IDENTITY);
    check_group(&g);
    for (int i = 0; i < stored->steps; i++)
    {
        gal_stored_step step = gal_stored_step_of(stored, i);
        gal_perms cosets;
        gal_stored_cosets(&cosets, &step, IDENTITY);
        laid_group subgroup;
        lay(&subgroup, &step.subgroup, cosets.data);
        check_cosets(&g, &subgroup, &cosets, step.index);
        check_invariant(&g, &step, cosets.data);
        for (int j = 0; j < i; j++)
            check_new_class(&g, &subgroup, j);
        laid_clear(&subgroup);
        gal_perms_clear(&cosets);
    }
    laid_clear(&g);
}

static void list_steps(const gal_stored_group *stored)
{
    printf("Compare(%d, %d, [", stored->n, stored->label);
    for (int i = 0; i < stored->steps; i++)
        printf("%s%d", i > 0 ? ", " : "", gal_stored_step_of(stored, i).subgroup.label);
    printf("]);\n");
}

int main(int argc, char **argv)
{
    (void)argv;
    for (int n = GAL_LEAST_STORED_DEGREE; n <= GAL_MOST_STORED_DEGREE; n++)
    {
        check_places((gal_pt[GAL_MOST_STORED_DEGREE]){0}, 0, n, n, &(int){0});
        for (int size = 1; size <= n; size++)
            check_top(n, size);
        gal_stored_group stored;
        for (int label = 1; label <= gal_label_count(n); label++)
            if (gal_stored_find(&stored, n, label))
                (argc > 1 ? list_steps : check_all)(&stored);
    }
    flint_cleanup();
    return 0;
}
