/* form-lift.c: the canonical form of a group from that of its action on minimal blocks.

   A labelling of the blocks and of one block's points embeds the group in the wreath product of the
   local group P with the top group (Krasner and Kaloujnine), up to conjugation by P^m. Each layer
   of P gives a vector space V in P^m. Modulo V, all surviving labellings give the same group and
   the same generators. They differ in the submodule K that the group cuts out of V, and in the
   generators' coordinates in V/K, which conjugation by V changes by coboundaries. Reduced modulo
   these, both are canonical; the labellings with the least hash survive, each followed by every v
   in V/K whose coboundary is zero. This is the layer step of Glasby and Slattery's normaliser
   algorithm, as a canonical form. */
#include <flint/ulong_extras.h>

#include "groups/labels/form-module.h"

/* ---- Coboundaries ---- */

/* Rows of lifts + 1 vectors: the change in each generator's coordinates modulo K, then the v that
   causes it. The first `rank` rows are in echelon form. */
typedef struct
{
    int lifts, rank, nullity;
    int pivot[GAL_LAYER_WIDTH];
    gal_layer_vector *rows;
    gal_layer_vector null[GAL_LAYER_WIDTH]; /* a basis of the v in V/K that change nothing */
} coboundaries;

static void cocycle(gal_layer_vector *out, const gal_pt *state, const gal_pt *lifts_of, int lifts,
                    const gal_layer_subspace *k, const gal_layer_space *s)
{
    for (int t = 0; t < lifts; t++)
    {
        out[t] = gal_layer_coordinates(s, state, gal_state_part(s, lifts_of, GAL_STATE_LIFTS + t));
        gal_layer_reduce(&out[t], NULL, k, s);
    }
    out[lifts] = (gal_layer_vector){0};
}

static void reduce_cocycle(gal_layer_vector *row, const coboundaries *b, int p)
{
    int length = b->lifts + 1;
    for (int i = 0; i < b->rank; i++)
    {
        int entry = row[b->pivot[i] / GAL_LAYER_WIDTH].at[b->pivot[i] % GAL_LAYER_WIDTH];
        if (entry != 0)
            gal_layer_addmul(row, b->rows + (ptrdiff_t)i * length, length, p - entry, p);
    }
}

static void find_coboundaries(coboundaries *b, const gal_pt *state, const gal_layer_subspace *k,
                              const gal_layer_space *s)
{
    int length = b->lifts + 1;
    gal_layer_vector before[length];
    gal_pt moved[GAL_STATE_LIFTS * GAL_FORM_POINTS] = {0};
    cocycle(before, state, state, b->lifts, k, s);
    gal_layer_scale(before, b->lifts, s->p - 1, s->p);
    b->rank = b->nullity = 0;
    for (int i = 0; i < s->dimension; i++)
    {
        if (k->pivots >> i & 1)
            continue;
        gal_layer_vector *row = b->rows + (ptrdiff_t)b->rank * length;
        gal_layer_vector unit = {0};
        unit.at[i] = 1;
        gal_perm_set(moved, state, GAL_STATE_LIFTS * s->n);
        gal_layer_relabel(moved, s, &unit);
        cocycle(row, moved, state, b->lifts, k, s);
        gal_layer_addmul(row, before, b->lifts, 1, s->p);
        row[b->lifts] = unit;
        reduce_cocycle(row, b, s->p);
        int pivot = gal_layer_leading(row, b->lifts);
        if (pivot < 0)
        {
            b->null[b->nullity++] = row[b->lifts];
            continue;
        }
        gal_layer_scale(
            row, length,
            (int)n_invmod(row[pivot / GAL_LAYER_WIDTH].at[pivot % GAL_LAYER_WIDTH], (ulong)s->p),
            s->p);
        b->pivot[b->rank++] = pivot;
    }
}

/* ---- One layer ---- */

typedef struct
{
    gal_layer_space s;
    bool hash_only;
    gal_layer_subspace k; /* in the coordinates of the current state */
    coboundaries b;
    uint32_t generators; /* the pivots of the rows of k that join the generators */
    gal_row_list survivors;
} step;

/* Adds to the survivors the state followed by v and by all combinations of the first `free` null
   vectors, with its generators reduced modulo K. */
static void push_survivors(step *w, const gal_pt *state, gal_layer_vector v, int free)
{
    const gal_layer_space *s = &w->s;
    if (free > 0)
    {
        for (int i = 0; i < s->p; i++)
        {
            push_survivors(w, state, v, free - 1);
            gal_layer_addmul(&v, &w->b.null[free - 1], 1, 1, s->p);
        }
        return;
    }
    int count = GAL_STATE_LIFTS + w->b.lifts;
    gal_pt *survivor = gal_row_list_push(&w->survivors, NULL);
    gal_perm_set(survivor, state, count * s->n);
    gal_layer_relabel(survivor, s, &v);
    for (int t = GAL_STATE_LIFTS; t < count; t++)
    {
        gal_layer_vector c = gal_layer_coordinates(s, survivor, gal_state_part(s, survivor, t));
        gal_layer_reduce(&c, gal_state_part(s, survivor, t), &w->k, s);
    }
    for (uint32_t rest = w->generators; rest != 0; rest &= rest - 1)
        gal_perm_set(gal_state_part(s, survivor, count++), w->k.element[__builtin_ctz(rest)], s->n);
}

/* Starts again, for a submodule that is the best so far. */
static void adopt_submodule(step *w, const gal_pt *state)
{
    find_coboundaries(&w->b, state, &w->k, &w->s);
    if (w->hash_only)
        return;
    w->generators = gal_layer_module_generators(&w->k, state, w->b.lifts, &w->s);
    gal_row_list_clear(&w->survivors);
    int count = GAL_STATE_LIFTS + w->b.lifts + __builtin_popcount(w->generators);
    w->survivors = gal_row_list_empty(count * w->s.n);
}

/* Replaces the states by the survivors, unless only the hash is wanted, and returns the hash. */
static uint64_t pass_layer(gal_row_list *states, const gal_layer_subspace *kernel,
                           gal_layer_space s, bool hash_only)
{
    int lifts = states->n / s.n - GAL_STATE_LIFTS;
    step w = {.s = s, .hash_only = hash_only, .b.lifts = lifts};
    w.b.rows = GAL_NEW(gal_layer_vector, (size_t)(s.dimension + 1) * (lifts + 1));
    gal_layer_vector *row = w.b.rows + (ptrdiff_t)s.dimension * (lifts + 1);
    uint64_t least_module = 0;
    uint64_t least = 0;
    for (int i = 0; i < states->count; i++)
    {
        const gal_pt *state = gal_row_list_at(states, i);
        uint64_t hash = gal_layer_express(&w.k, kernel, state, &s);
        bool better = i == 0 || hash < least_module;
        if (!better && hash != least_module)
            continue;
        least_module = hash;
        if (better)
            adopt_submodule(&w, state);
        cocycle(row, state, state, lifts, &w.k, &s);
        reduce_cocycle(row, &w.b, s.p);
        for (int t = 0; t < lifts; t++)
            hash = gal_layer_hash(hash, &row[t], &s);
        if (better || hash < least)
        {
            least = hash;
            w.survivors.count = 0;
        }
        if (hash == least && !hash_only)
            push_survivors(&w, state, row[lifts], w.b.nullity);
    }
    flint_free(w.b.rows);
    if (!hash_only)
    {
        gal_row_list_clear(states);
        *states = w.survivors;
    }
    return least;
}

/* ---- All layers ---- */

/* An element of the group that a labelling of the blocks turns into the given permutation. */
static void lift(gal_pt *out, const gal_block_cover *cover, const gal_pt *label,
                 const gal_pt *target)
{
    int n = cover->n;
    gal_pt block[GAL_FORM_POINTS];
    gal_pt element[2 * GAL_FORM_POINTS];
    gal_perm_inverse(block, label, cover->blocks);
    gal_perm_identity(element, n);
    for (int l = 0; l < cover->blocks; l++)
        element[n + block[target[l]]] = (gal_pt)(n + block[l]);
    gal_group_sift(element, &cover->chain, cover->blocks);
    gal_perm_set(out, element, n);
}

static void first_states(gal_row_list *states, const gal_block_cover *cover, const gal_form *top)
{
    const gal_perms *inner = &cover->local.form.labellings;
    gal_layer_space s = {.n = cover->n};
    *states = gal_row_list_empty((GAL_STATE_LIFTS + top->gens.count) * s.n);
    for (int i = 0; i < top->labellings.count * inner->count; i++)
    {
        const gal_pt *outside = gal_perms_at(&top->labellings, i / inner->count);
        const gal_pt *inside = gal_perms_at(inner, i % inner->count);
        gal_pt *state = gal_row_list_push(states, NULL);
        for (int j = 0; j < cover->blocks; j++)
            for (int a = 0; a < cover->size; a++)
                state[cover->frame[j * cover->size + a]] =
                    (gal_pt)(outside[j] * cover->size + inside[a]);
        gal_perm_inverse(gal_state_part(&s, state, GAL_STATE_POINT), state, s.n);
        for (int t = 0; t < top->gens.count; t++)
            lift(gal_state_part(&s, state, GAL_STATE_LIFTS + t), cover, outside,
                 gal_perms_at(&top->gens, t));
    }
}

/* The group contains R^m: makes the generators least modulo it, and adds those of one R. */
static void pass_residual(gal_perms *gens, const gal_block_cover *cover)
{
    int size = cover->size;
    gal_pt component[GAL_FORM_POINTS];
    for (int i = 0; i < gens->count * cover->blocks; i++)
    {
        gal_pt *images = gens->data + (ptrdiff_t)i * size;
        int start = images[0] / size * size;
        for (int a = 0; a < size; a++)
            component[a] = (gal_pt)(images[a] - start);
        gal_coset_canonical(component, &cover->local.residual);
        for (int a = 0; a < size; a++)
            images[a] = (gal_pt)(component[a] + start);
    }
    gal_perms inner;
    gal_least_generators(&inner, &cover->local.residual, NULL);
    for (int i = 0; i < inner.count; i++)
    {
        gal_pt *generator = gal_perms_push(gens, NULL);
        gal_perm_identity(generator, cover->n);
        gal_perm_set(generator, gal_perms_at(&inner, i), size);
    }
    gal_perms_clear(&inner);
}

void gal_form_lift(gal_form *form, const gal_block_cover *cover, const gal_form *top,
                   bool hash_only)
{
    int n = cover->n;
    int layers = cover->local.layers;
    gal_row_list states;
    first_states(&states, cover, top);
    gal_layer_subspace *kernel = GAL_NEW(gal_layer_subspace, layers);
    gal_layer_split_kernel(kernel, cover, states.data);

    gal_form_init(form, n);
    form->hash = gal_hash(top->hash, gal_mix(cover->local.form.hash));
    for (int layer = 0; layer < layers; layer++)
        form->hash = gal_hash(form->hash,
                              pass_layer(&states, &kernel[layer], gal_layer_space_of(cover, layer),
                                         hash_only && layer == layers - 1));
    for (int i = 0; i < (hash_only ? 1 : states.count); i++)
        gal_perms_push(&form->labellings, gal_row_list_at(&states, i));
    for (int start = GAL_STATE_LIFTS * n; start < states.n && states.count > 0 && !hash_only;
         start += n)
        gal_perm_conjugate(gal_perms_push(&form->gens, NULL), states.data + start, states.data, n);
    if (cover->local.residual.levels > 0 && !hash_only)
        pass_residual(&form->gens, cover);
    flint_free(kernel);
    gal_row_list_clear(&states);
}
