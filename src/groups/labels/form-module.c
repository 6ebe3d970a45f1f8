/* form-module.c: coordinates in the vector space V of a layer, and the submodule K that the group
 * cuts out of it. */
#include <math.h>

#include "groups/labels/form-module.h"
#include <flint/ulong_extras.h>

/* ---- Coordinates ---- */

gal_layer_vector gal_layer_coordinates(const gal_layer_space *s, const gal_pt *state,
                                       const gal_pt *element)
{
    const gal_local *local = &s->cover->local;
    const gal_pt *label = gal_state_part(s, state, GAL_STATE_LABEL);
    const gal_pt *point = gal_state_part(s, state, GAL_STATE_POINT);
    unsigned size = (unsigned)s->cover->size;
    gal_layer_vector v = {0};
    gal_pt component[GAL_FORM_POINTS];
    if (size == 2)
    {
        for (int from = 0; from < s->n; from += 2)
            v.at[label[element[point[from]]] / 2] = label[element[point[from]]] % 2;
        return v;
    }
    for (unsigned from = 0; from < (unsigned)s->n; from += size)
    {
        unsigned to = label[element[point[from]]] / size;
        for (int a = 0; a < local->base; a++)
            component[a] = (gal_pt)(label[element[point[from + a]]] - to * size);
        const uint8_t *digits = gal_local_digits(local, component) + s->first;
        for (int k = 0; k < s->local_dimension; k++)
            v.at[to * s->local_dimension + k] = digits[k];
    }
    return v;
}

void gal_layer_relabel(gal_pt *state, const gal_layer_space *s, const gal_layer_vector *v)
{
    int size = s->cover->size;
    gal_pt *label = gal_state_part(s, state, GAL_STATE_LABEL);
    gal_pt *point = gal_state_part(s, state, GAL_STATE_POINT);
    for (int i = 0; i < s->dimension; i++)
    {
        if (v->at[i] == 0)
            continue;
        const gal_pt *e = gal_perms_at(&s->cover->local.basis, s->first + i % s->local_dimension);
        int start = i / s->local_dimension * size;
        for (int times = 0; times < v->at[i]; times++)
            for (int l = start; l < start + size; l++)
                label[point[l]] = (gal_pt)(start + e[label[point[l]] - start]);
    }
    gal_perm_inverse(point, label, s->n);
}

/* ---- Subspaces ---- */

/* Clears the entry of v at a pivot, by that pivot's row; the element above v may be NULL. */
static void clear_entry(gal_layer_vector *v, gal_pt *element, const gal_layer_subspace *k,
                        int pivot, const gal_layer_space *s)
{
    if (v->at[pivot] == 0)
        return;
    int factor = s->p - v->at[pivot];
    gal_layer_addmul(v, &k->row[pivot], 1, factor, s->p);
    for (; element != NULL && factor > 0; factor--)
        gal_perm_mul(element, element, k->element[pivot], s->n);
}

void gal_layer_reduce(gal_layer_vector *v, gal_pt *element, const gal_layer_subspace *k,
                      const gal_layer_space *s)
{
    for (uint32_t rest = k->pivots; rest != 0; rest &= rest - 1)
        clear_entry(v, element, k, __builtin_ctz(rest), s);
}

/* Enlarges k by an element above V. Returns false if it lay above k; the element has then been
   divided down into the next layer. */
static bool enlarge(gal_layer_subspace *k, gal_pt *element, const gal_pt *state,
                    const gal_layer_space *s)
{
    gal_layer_vector v = gal_layer_coordinates(s, state, element);
    gal_layer_reduce(&v, element, k, s);
    int pivot = gal_layer_leading(&v, 1);
    if (pivot < 0)
        return false;
    int factor = v.at[pivot] == 1 ? 1 : (int)n_invmod(v.at[pivot], (ulong)s->p);
    gal_layer_scale(&v, 1, factor, s->p);
    k->row[pivot] = v;
    gal_perm_set(k->element[pivot], element, s->n);
    for (; factor > 1; factor--)
        gal_perm_mul(k->element[pivot], k->element[pivot], element, s->n);
    for (uint32_t rest = k->pivots; rest != 0; rest &= rest - 1)
    {
        int i = __builtin_ctz(rest);
        clear_entry(&k->row[i], k->element[i], k, pivot, s);
    }
    k->pivots |= 1U << pivot;
    return true;
}

void gal_layer_split_kernel(gal_layer_subspace *parts, const gal_block_cover *cover,
                            const gal_pt *state)
{
    const gal_group *chain = &cover->chain;
    double missing =
        fmpz_dlog(cover->kernel) / log(2) - cover->diagonals * cover->local.residual.log_order;
    gal_pt element[GAL_FORM_POINTS];
    uint64_t seed = 0;
    for (int i = 0; missing > 0.5 && cover->local.layers > 0; i++)
    {
        if (i < chain->gens.count && chain->depth[i] < cover->blocks)
            continue;
        if (i < chain->gens.count)
            gal_perm_set(element, gal_perms_at(&chain->gens, i), cover->n);
        else
            gal_perm_identity(element, cover->n);
        for (int j = 0; j < chain->levels && i >= chain->gens.count; j++)
        {
            const gal_level *level = chain->level[j];
            int choice = gal_random_below(&seed, level->length);
            if (level->position >= cover->blocks && choice > 0)
                gal_perm_mul(element, element, gal_perms_at(&level->inverse, choice), cover->n);
        }
        for (int layer = 0; layer < cover->local.layers; layer++)
        {
            gal_layer_space s = gal_layer_space_of(cover, layer);
            if (enlarge(&parts[layer], element, state, &s))
            {
                missing -= log2(s.p);
                break;
            }
        }
    }
}

uint64_t gal_layer_express(gal_layer_subspace *k, const gal_layer_subspace *source,
                           const gal_pt *state, const gal_layer_space *s)
{
    gal_pt element[GAL_FORM_POINTS];
    k->pivots = 0;
    for (uint32_t rest = source->pivots; rest != 0; rest &= rest - 1)
    {
        gal_perm_set(element, source->element[__builtin_ctz(rest)], s->n);
        enlarge(k, element, state, s);
    }
    uint64_t hash = 0;
    for (uint32_t rest = k->pivots; rest != 0; rest &= rest - 1)
        hash = gal_layer_hash(hash, &k->row[__builtin_ctz(rest)], s);
    return hash;
}

uint32_t gal_layer_module_generators(const gal_layer_subspace *k, const gal_pt *state, int lifts,
                                     const gal_layer_space *s)
{
    gal_layer_subspace span;
    gal_pt queue[GAL_LAYER_WIDTH + 1][GAL_FORM_POINTS];
    uint32_t chosen = 0;
    int count = 0;
    span.pivots = 0;
    for (uint32_t rest = k->pivots; span.pivots != k->pivots; rest &= rest - 1)
    {
        int pivot = __builtin_ctz(rest);
        gal_perm_set(queue[count], k->element[pivot], s->n);
        if (!enlarge(&span, queue[count], state, s))
            continue;
        chosen |= 1U << pivot;
        for (int next = count++; next < count && span.pivots != k->pivots; next++)
            for (int t = 0; t < lifts; t++)
            {
                gal_perm_conjugate(queue[count], queue[next],
                                   gal_state_part(s, state, GAL_STATE_LIFTS + t), s->n);
                count += enlarge(&span, queue[count], state, s);
            }
    }
    return chosen;
}
