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
#include <math.h>

#include "groups/labels/canonical-form.h"

enum
{
    WIDTH = 32 /* at least the dimension of V, which is at most half the degree */
};

typedef struct
{
    uint8_t at[WIDTH];
} vector;

/* A state is a row of a gal_perms: a labelling, its inverse, then elements of the group that the
   labelling turns into the canonical generators so far. */
enum
{
    LABEL,
    POINT,
    LIFTS
};

/* A subspace of V with elements of the group that lie above its basis. The basis is in reduced
   echelon form; row[i] has its pivot at i, if bit i of pivots is set. */
typedef struct
{
    uint32_t pivots;
    vector row[WIDTH];
    gal_pt element[WIDTH][GAL_FORM_POINTS];
} subspace;

/* One layer of one cover. */
typedef struct
{
    const gal_cover *cover;
    int n, p, first, local_dimension, dimension;
} space;

static gal_pt *part(const space *s, const gal_pt *state, int which)
{
    return (gal_pt *)state + (ptrdiff_t)which * s->n;
}

static space layer_space(const gal_cover *cover, int layer)
{
    const gal_local *local = &cover->local;
    int d = local->start[layer + 1] - local->start[layer];
    return (space){cover, cover->n, local->prime[layer], local->start[layer], d, d * cover->blocks};
}

/* ---- Vectors ---- */

static void add_multiple(vector *restrict sum, const vector *restrict term, int count, int factor,
                         int p)
{
    for (int i = 0; i < count; i++)
        for (int times = 0; times < factor; times++)
            for (int j = 0; j < WIDTH; j++)
            {
                uint8_t plain = (uint8_t)(sum[i].at[j] + term[i].at[j]);
                uint8_t reduced = (uint8_t)(plain - p);
                sum[i].at[j] = plain < reduced ? plain : reduced;
            }
}

static void scale(vector *v, int count, int factor, int p)
{
    for (int i = 0; i < count && factor != 1; i++)
        for (int j = 0; j < WIDTH; j++)
            v[i].at[j] = (uint8_t)(v[i].at[j] * factor % p);
}

/* The place of the first entry that is not zero, or -1. */
static int leading(const vector *v, int count)
{
    static const vector zero;
    for (int i = 0; i < count; i++)
        if (memcmp(&v[i], &zero, sizeof zero) != 0)
            for (int j = 0;; j++)
                if (v[i].at[j] != 0)
                    return i * WIDTH + j;
    return -1;
}

static uint64_t hash_vector(uint64_t hash, const vector *v, const space *s)
{
    for (int j = 0; j < s->dimension; j += 8)
    {
        uint64_t word = 0;
        for (int k = 0; k < 8; k++)
            word |= (uint64_t)v->at[j + k] << (8 * k);
        hash = gal_hash(hash, word);
    }
    return hash;
}

/* ---- Coordinates ---- */

/* The layer's digits of an element's local components, listed by the block that they lead to. So
   multiplying on the right by an element above V adds that element's coordinates. */
static vector coordinates(const space *s, const gal_pt *state, const gal_pt *element)
{
    const gal_local *local = &s->cover->local;
    const gal_pt *label = part(s, state, LABEL);
    const gal_pt *point = part(s, state, POINT);
    unsigned size = (unsigned)s->cover->size;
    vector v = {0};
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

/* Follows the state's labelling by an element of P^m with the coordinates v. */
static void relabel(gal_pt *state, const space *s, const vector *v)
{
    int size = s->cover->size;
    gal_pt *label = part(s, state, LABEL);
    gal_pt *point = part(s, state, POINT);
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
static void clear_entry(vector *v, gal_pt *element, const subspace *k, int pivot, const space *s)
{
    if (v->at[pivot] == 0)
        return;
    int factor = s->p - v->at[pivot];
    add_multiple(v, &k->row[pivot], 1, factor, s->p);
    for (; element != NULL && factor > 0; factor--)
        gal_perm_mul(element, element, k->element[pivot], s->n);
}

static void reduce(vector *v, gal_pt *element, const subspace *k, const space *s)
{
    for (uint32_t rest = k->pivots; rest != 0; rest &= rest - 1)
        clear_entry(v, element, k, __builtin_ctz(rest), s);
}

/* Enlarges k by an element above V. Returns false if it lay above k; the element has then been
   divided down into the next layer. */
static bool enlarge(subspace *k, gal_pt *element, const gal_pt *state, const space *s)
{
    vector v = coordinates(s, state, element);
    reduce(&v, element, k, s);
    int pivot = leading(&v, 1);
    if (pivot < 0)
        return false;
    int factor = v.at[pivot] == 1 ? 1 : (int)n_invmod(v.at[pivot], (ulong)s->p);
    scale(&v, 1, factor, s->p);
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

/* Finds the kernel's part in every layer, from its strong generators and then random elements,
   until the parts account for its order. */
static void split_kernel(subspace *parts, const gal_cover *cover, const gal_pt *state)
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
            space s = layer_space(cover, layer);
            if (enlarge(&parts[layer], element, state, &s))
            {
                missing -= log2(s.p);
                break;
            }
        }
    }
}

/* Writes the span of the elements of source in the state's coordinates, and returns its hash. */
static uint64_t express(subspace *k, const subspace *source, const gal_pt *state, const space *s)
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
        hash = hash_vector(hash, &k->row[__builtin_ctz(rest)], s);
    return hash;
}

/* The pivots of those rows of k that, taken in order, generate it as a module. */
static uint32_t module_generators(const subspace *k, const gal_pt *state, int lifts, const space *s)
{
    subspace span;
    gal_pt queue[WIDTH + 1][GAL_FORM_POINTS];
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
                gal_perm_conjugate(queue[count], queue[next], part(s, state, LIFTS + t), s->n);
                count += enlarge(&span, queue[count], state, s);
            }
    }
    return chosen;
}

/* ---- Coboundaries ---- */

/* Rows of lifts + 1 vectors: the change in each generator's coordinates modulo K, then the v that
   causes it. The first `rank` rows are in echelon form. */
typedef struct
{
    int lifts, rank, nullity;
    int pivot[WIDTH];
    vector *rows;
    vector null[WIDTH]; /* a basis of the v in V/K that change nothing */
} coboundaries;

static void cocycle(vector *out, const gal_pt *state, const gal_pt *lifts_of, int lifts,
                    const subspace *k, const space *s)
{
    for (int t = 0; t < lifts; t++)
    {
        out[t] = coordinates(s, state, part(s, lifts_of, LIFTS + t));
        reduce(&out[t], NULL, k, s);
    }
    out[lifts] = (vector){0};
}

static void reduce_cocycle(vector *row, const coboundaries *b, int p)
{
    int length = b->lifts + 1;
    for (int i = 0; i < b->rank; i++)
    {
        int entry = row[b->pivot[i] / WIDTH].at[b->pivot[i] % WIDTH];
        if (entry != 0)
            add_multiple(row, b->rows + (ptrdiff_t)i * length, length, p - entry, p);
    }
}

static void find_coboundaries(coboundaries *b, const gal_pt *state, const subspace *k,
                              const space *s)
{
    int length = b->lifts + 1;
    vector before[length];
    gal_pt moved[LIFTS * GAL_FORM_POINTS] = {0};
    cocycle(before, state, state, b->lifts, k, s);
    scale(before, b->lifts, s->p - 1, s->p);
    b->rank = b->nullity = 0;
    for (int i = 0; i < s->dimension; i++)
    {
        if (k->pivots >> i & 1)
            continue;
        vector *row = b->rows + (ptrdiff_t)b->rank * length;
        vector unit = {0};
        unit.at[i] = 1;
        gal_perm_set(moved, state, LIFTS * s->n);
        relabel(moved, s, &unit);
        cocycle(row, moved, state, b->lifts, k, s);
        add_multiple(row, before, b->lifts, 1, s->p);
        row[b->lifts] = unit;
        reduce_cocycle(row, b, s->p);
        int pivot = leading(row, b->lifts);
        if (pivot < 0)
        {
            b->null[b->nullity++] = row[b->lifts];
            continue;
        }
        scale(row, length, (int)n_invmod(row[pivot / WIDTH].at[pivot % WIDTH], (ulong)s->p), s->p);
        b->pivot[b->rank++] = pivot;
    }
}

/* ---- One layer ---- */

typedef struct
{
    space s;
    bool hash_only;
    subspace k; /* in the coordinates of the current state */
    coboundaries b;
    uint32_t generators; /* the pivots of the rows of k that join the generators */
    gal_row_list survivors;
} step;

/* Adds to the survivors the state followed by v and by all combinations of the first `free` null
   vectors, with its generators reduced modulo K. */
static void push_survivors(step *w, const gal_pt *state, vector v, int free)
{
    const space *s = &w->s;
    if (free > 0)
    {
        for (int i = 0; i < s->p; i++)
        {
            push_survivors(w, state, v, free - 1);
            add_multiple(&v, &w->b.null[free - 1], 1, 1, s->p);
        }
        return;
    }
    int count = LIFTS + w->b.lifts;
    gal_pt *survivor = gal_row_list_push(&w->survivors, NULL);
    gal_perm_set(survivor, state, count * s->n);
    relabel(survivor, s, &v);
    for (int t = LIFTS; t < count; t++)
    {
        vector c = coordinates(s, survivor, part(s, survivor, t));
        reduce(&c, part(s, survivor, t), &w->k, s);
    }
    for (uint32_t rest = w->generators; rest != 0; rest &= rest - 1)
        gal_perm_set(part(s, survivor, count++), w->k.element[__builtin_ctz(rest)], s->n);
}

/* Starts again, for a submodule that is the best so far. */
static void adopt_submodule(step *w, const gal_pt *state)
{
    find_coboundaries(&w->b, state, &w->k, &w->s);
    if (w->hash_only)
        return;
    w->generators = module_generators(&w->k, state, w->b.lifts, &w->s);
    gal_row_list_clear(&w->survivors);
    int count = LIFTS + w->b.lifts + __builtin_popcount(w->generators);
    w->survivors = gal_row_list_empty(count * w->s.n);
}

/* Replaces the states by the survivors, unless only the hash is wanted, and returns the hash. */
static uint64_t pass_layer(gal_row_list *states, const subspace *kernel, space s, bool hash_only)
{
    int lifts = states->n / s.n - LIFTS;
    step w = {.s = s, .hash_only = hash_only, .b.lifts = lifts};
    w.b.rows = GAL_NEW(vector, (size_t)(s.dimension + 1) * (lifts + 1));
    vector *row = w.b.rows + (ptrdiff_t)s.dimension * (lifts + 1);
    uint64_t least_module = 0;
    uint64_t least = 0;
    for (int i = 0; i < states->count; i++)
    {
        const gal_pt *state = gal_row_list_at(states, i);
        uint64_t hash = express(&w.k, kernel, state, &s);
        bool better = i == 0 || hash < least_module;
        if (!better && hash != least_module)
            continue;
        least_module = hash;
        if (better)
            adopt_submodule(&w, state);
        cocycle(row, state, state, lifts, &w.k, &s);
        reduce_cocycle(row, &w.b, s.p);
        for (int t = 0; t < lifts; t++)
            hash = hash_vector(hash, &row[t], &s);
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
static void lift(gal_pt *out, const gal_cover *cover, const gal_pt *label, const gal_pt *target)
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

static void first_states(gal_row_list *states, const gal_cover *cover, const gal_form *top)
{
    const gal_perms *inner = &cover->local.form.labellings;
    space s = {.n = cover->n};
    *states = gal_row_list_empty((LIFTS + top->gens.count) * s.n);
    for (int i = 0; i < top->labellings.count * inner->count; i++)
    {
        const gal_pt *outside = gal_perms_at(&top->labellings, i / inner->count);
        const gal_pt *inside = gal_perms_at(inner, i % inner->count);
        gal_pt *state = gal_row_list_push(states, NULL);
        for (int j = 0; j < cover->blocks; j++)
            for (int a = 0; a < cover->size; a++)
                state[cover->frame[j * cover->size + a]] =
                    (gal_pt)(outside[j] * cover->size + inside[a]);
        gal_perm_inverse(part(&s, state, POINT), state, s.n);
        for (int t = 0; t < top->gens.count; t++)
            lift(part(&s, state, LIFTS + t), cover, outside, gal_perms_at(&top->gens, t));
    }
}

/* The group contains R^m: makes the generators least modulo it, and adds those of one R. */
static void pass_residual(gal_perms *gens, const gal_cover *cover)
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

void gal_form_lift(gal_form *form, const gal_cover *cover, const gal_form *top, bool hash_only)
{
    int n = cover->n;
    int layers = cover->local.layers;
    gal_row_list states;
    first_states(&states, cover, top);
    subspace *kernel = GAL_NEW(subspace, layers);
    split_kernel(kernel, cover, states.data);

    gal_form_init(form, n);
    form->hash = gal_hash(top->hash, gal_mix(cover->local.form.hash));
    for (int layer = 0; layer < layers; layer++)
        form->hash =
            gal_hash(form->hash, pass_layer(&states, &kernel[layer], layer_space(cover, layer),
                                            hash_only && layer == layers - 1));
    for (int i = 0; i < (hash_only ? 1 : states.count); i++)
        gal_perms_push(&form->labellings, gal_row_list_at(&states, i));
    for (int start = LIFTS * n; start < states.n && states.count > 0 && !hash_only; start += n)
        gal_perm_conjugate(gal_perms_push(&form->gens, NULL), states.data + start, states.data, n);
    if (cover->local.residual.levels > 0 && !hash_only)
        pass_residual(&form->gens, cover);
    flint_free(kernel);
    gal_row_list_clear(&states);
}
