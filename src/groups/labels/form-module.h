/* form-module.h: the linear algebra of one layer, for form-lift.c, which explains it. Private to
 * this folder. */
#ifndef GAL_FORM_MODULE_H
#define GAL_FORM_MODULE_H

#include "groups/labels/canonical-form.h"

enum
{
    GAL_LAYER_WIDTH = 32 /* at least the dimension of V, which is at most half the degree */
};

typedef struct
{
    uint8_t at[GAL_LAYER_WIDTH];
} gal_layer_vector;

/* A state is a row: a labelling, its inverse, then elements of the group that the
   labelling turns into the canonical generators so far. */
enum
{
    GAL_STATE_LABEL,
    GAL_STATE_POINT,
    GAL_STATE_LIFTS
};

/* A subspace of V with elements of the group that lie above its basis. The basis is in reduced
   echelon form; row[i] has its pivot at i, if bit i of pivots is set. */
typedef struct
{
    uint32_t pivots;
    gal_layer_vector row[GAL_LAYER_WIDTH];
    gal_pt element[GAL_LAYER_WIDTH][GAL_FORM_POINTS];
} gal_layer_subspace;

/* One layer of one cover. */
typedef struct
{
    const gal_block_cover *cover;
    int n, p, first, local_dimension, dimension;
} gal_layer_space;

static inline gal_pt *gal_state_part(const gal_layer_space *s, const gal_pt *state, int which)
{
    return (gal_pt *)state + (ptrdiff_t)which * s->n;
}

static inline gal_layer_space gal_layer_space_of(const gal_block_cover *cover, int layer)
{
    const gal_local *local = &cover->local;
    int d = local->start[layer + 1] - local->start[layer];
    return (gal_layer_space){cover, cover->n,         local->prime[layer], local->start[layer],
                             d,     d * cover->blocks};
}

/* ---- Vectors ---- */

static inline void gal_layer_addmul(gal_layer_vector *restrict sum,
                                    const gal_layer_vector *restrict term, int count, int factor,
                                    int p)
{
    for (int i = 0; i < count; i++)
        for (int times = 0; times < factor; times++)
            for (int j = 0; j < GAL_LAYER_WIDTH; j++)
            {
                uint8_t plain = (uint8_t)(sum[i].at[j] + term[i].at[j]);
                uint8_t reduced = (uint8_t)(plain - p);
                sum[i].at[j] = plain < reduced ? plain : reduced;
            }
}

static inline void gal_layer_scale(gal_layer_vector *v, int count, int factor, int p)
{
    for (int i = 0; i < count && factor != 1; i++)
        for (int j = 0; j < GAL_LAYER_WIDTH; j++)
            v[i].at[j] = (uint8_t)(v[i].at[j] * factor % p);
}

/* The place of the first entry that is not zero, or -1. */
static inline int gal_layer_leading(const gal_layer_vector *v, int count)
{
    static const gal_layer_vector zero;
    for (int i = 0; i < count; i++)
        if (memcmp(&v[i], &zero, sizeof zero) != 0)
            for (int j = 0;; j++)
                if (v[i].at[j] != 0)
                    return i * GAL_LAYER_WIDTH + j;
    return -1;
}

static inline uint64_t gal_layer_hash(uint64_t hash, const gal_layer_vector *v,
                                      const gal_layer_space *s)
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

/* ---- Coordinates and subspaces (form-module.c) ---- */

/* The layer's digits of an element's local components, listed by the block that they lead to. So
   multiplying on the right by an element above V adds that element's coordinates. */
gal_layer_vector gal_layer_coordinates(const gal_layer_space *s, const gal_pt *state,
                                       const gal_pt *element);

/* Follows the state's labelling by an element of P^m with the coordinates v. */
void gal_layer_relabel(gal_pt *state, const gal_layer_space *s, const gal_layer_vector *v);

/* Reduces v modulo k, and with it the element above v, which may be NULL. */
void gal_layer_reduce(gal_layer_vector *v, gal_pt *element, const gal_layer_subspace *k,
                      const gal_layer_space *s);

/* Finds the kernel's part in every layer, from its strong generators and then random elements,
   until the parts account for its order. */
void gal_layer_split_kernel(gal_layer_subspace *parts, const gal_block_cover *cover,
                            const gal_pt *state);

/* Writes the span of the elements of source in the state's coordinates, and returns its hash. */
uint64_t gal_layer_express(gal_layer_subspace *k, const gal_layer_subspace *source,
                           const gal_pt *state, const gal_layer_space *s);

/* The pivots of those rows of k that, taken in order, generate it as a module. */
uint32_t gal_layer_module_generators(const gal_layer_subspace *k, const gal_pt *state, int lifts,
                                     const gal_layer_space *s);

#endif
