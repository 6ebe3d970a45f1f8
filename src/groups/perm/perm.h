/* perm.h: permutations and permutation groups.

   A permutation of degree n is an array of n images. Products act from the left factor on:
   x^(ab) = (x^a)^b. Randomised routines are seeded inside and check their results, so they repeat
   and are never wrong. */
#ifndef GAL_PERM_H
#define GAL_PERM_H

#include <stdatomic.h>
#include <string.h>

#include "groups/perm/row-list.h"

/* What a single row of gal_pt means, in signatures. Each has a list type below. */
typedef gal_pt gal_perm;
typedef gal_pt gal_partition;
typedef gal_pt gal_multiset;
typedef gal_pt gal_frame;

/* ---- Permutations ---- */

static inline void gal_perm_identity(gal_perm *out, int n)
{
    for (int x = 0; x < n; x++)
        out[x] = (gal_pt)x;
}

static inline void gal_perm_set(gal_perm *out, const gal_perm *a, int n)
{
    memcpy(out, a, (size_t)n * sizeof *out);
}

/* out may be a, but not b. */
static inline void gal_perm_mul(gal_perm *out, const gal_perm *a, const gal_perm *b, int n)
{
    for (int x = 0; x < n; x++)
        /* NOLINTNEXTLINE(clang-analyzer-core.*): callers set all n images. */
        out[x] = b[a[x]];
}

static inline void gal_perm_inverse(gal_perm *out, const gal_perm *a, int n)
{
    for (int x = 0; x < n; x++)
        out[a[x]] = (gal_pt)x;
}

/* out = by^-1 a by. */
static inline void gal_perm_conjugate(gal_perm *out, const gal_perm *a, const gal_perm *by, int n)
{
    for (int x = 0; x < n; x++)
        out[by[x]] = by[a[x]];
}

bool gal_perm_is_identity(const gal_perm *a, int n);
bool gal_perm_is_even(const gal_perm *a, int n);
void gal_perm_power(gal_perm *out, const gal_perm *a, ulong exponent, int n);
void gal_perm_random(gal_perm *out, int n, uint64_t *state);

/* Writes the cycle lengths, rising and with fixed points, and returns their number. */
int gal_perm_cycle_type(gal_pt *length, const gal_perm *a, int n);

/* The order, modulo 2^FLINT_BITS if it is that large. */
ulong gal_perm_order(const gal_perm *a, int n);

/* Appends a as cycles on 1..n, as in "(1,2,3)(4,5)"; the identity is "()". */
void gal_perm_print(gal_text *text, const gal_perm *a, int n);

/* ---- Lists, by what their rows mean. row-list.h has their functions. ---- */

/* Permutations of degree n. */
GAL_ROW_LIST(gal_perms);
GAL_ROW_SET(gal_unique_perms, gal_perms);

/* Partitions of n points. */
GAL_ROW_LIST(gal_partitions);
GAL_ROW_SET(gal_unique_partitions, gal_partitions);

/* Sets or multisets of n points each. A multiset is also the monomial that is their product. */
GAL_ROW_LIST(gal_multisets);
GAL_ROW_SET(gal_unique_multisets, gal_multisets);

/* Blocks of n points each, in an order that matters: a row maps places to points. */
GAL_ROW_LIST(gal_frames);

/* The arc from a to b is the multiset {a, a, b}, as a rising row. */
static inline bool gal_are_arcs(const gal_multisets *rows)
{
    return rows->n == 3 && (rows->data[0] == rows->data[1] || rows->data[1] == rows->data[2]);
}

static inline gal_pt gal_arc_tail(const gal_multiset *arc)
{
    return arc[1];
}

static inline gal_pt gal_arc_head(const gal_multiset *arc)
{
    return arc[0] == arc[1] ? arc[2] : arc[0];
}

/* Appends the permutation that moves m points from `first` on as g moves those from 0 on. */
void gal_push_shifted(gal_perms *gens, const gal_perm *g, int m, int first);

/* Initialises generators of S_n, or for n > 2 of A_n. */
void gal_giant_generators(gal_perms *gens, int n, bool alternating);

/* ---- Orbits and blocks, from generators ----

   A partition is the row of the points' class numbers, with classes numbered in the order of
   their least points. */

/* The find of union-find: the root of x in a forest of parents, whose paths it halves. */
static inline int gal_forest_root(gal_pt *forest, int x)
{
    while (forest[x] != x)
        x = forest[x] = forest[forest[x]];
    return x;
}

/* Renumbers the classes, which have any labels below n, by their least points. Returns their
   number. */
int gal_renumber_classes(gal_partition *partition, int n);

/* Returns the number of orbits. */
int gal_orbits(gal_partition *partition, const gal_perms *gens);

/* The finest invariant partition that is at least as coarse as start (NULL for single points)
   and joins a and b. Returns the number of classes. */
int gal_block_closure(gal_partition *partition, const gal_perms *gens, const gal_partition *start,
                      int a, int b);

/* Whether that closure of single points has at most so many classes. */
bool gal_block_closure_reaches(const gal_perms *gens, int a, int b, int classes);

/* For a transitive group, initialises the list of all block systems but the two trivial ones, by
   rising number of blocks. */
void gal_block_systems(gal_partitions *systems, const gal_perms *gens);

int gal_partition_classes(const gal_partition *partition, int n);
bool gal_is_primitive(const gal_perms *gens);

/* Initialises the list of the permutations induced on the classes of an invariant partition. */
void gal_block_action(gal_perms *images, const gal_perms *gens, const gal_partition *partition);

/* ---- Groups, as stabiliser chains ---- */

typedef struct
{
    int position; /* of the base point in the group's order of points */
    gal_pt point;
    int length;
    gal_pt *orbit;     /* orbit[0] is the base point */
    gal_pt *index;     /* by point: its place in orbit, or GAL_MAX_POINTS */
    gal_pt *parent;    /* orbit[i] is the image of orbit[parent[i]] ... */
    int *edge;         /* ... under the strong generator edge[i] */
    gal_perms forward; /* row i maps the base point to orbit[i] */
    gal_perms inverse;
    int checked_points, checked_gens; /* the Schreier generators known to sift */
} gal_level;

/* The chain stabilises the points in a given order, and has a level for each point that the
   stabiliser of the earlier points moves. So the kernel of the action on an invariant initial
   segment of that order is a tail of the chain. */
typedef struct
{
    int n;
    gal_pt *sequence; /* the order of the points */
    gal_perms gens;   /* a strong generating set, without the identity */
    int *depth;       /* by generator: the position of the first point that it moves */
    int *origin;      /* by generator: the levels up to this position do not need it */
    int levels;
    gal_level **level; /* by rising position */
    gal_level **at;    /* by position; NULL where there is no level */
    double log_order;  /* to base 2, rounded */
} gal_group;

/* The trivial group. A NULL sequence means 0, 1, 2, ... here and below. */
void gal_group_init(gal_group *group, int n, const gal_pt *sequence);

/* The group generated by gens. Passing its order, if known, is much faster than passing NULL. */
void gal_group_generate(gal_group *group, const gal_perms *gens, const gal_pt *sequence,
                        const fmpz_t order);

/* A copy of source, with the points in another order. */
void gal_group_rebase(gal_group *group, const gal_group *source, const gal_pt *sequence);

/* The subgroup that fixes the points before the given position. */
void gal_group_tail(gal_group *group, const gal_group *source, int position);
void gal_group_clear(gal_group *group);

/* Enlarges the group by an element; returns false if it was a member. */
bool gal_group_add(gal_group *group, const gal_perm *element);

/* Enlarges the group by a list of elements. */
void gal_group_add_all(gal_group *group, const gal_perms *elements);

/* Grows a chain towards a group whose order is known to be 2^log_order, by one of its elements.
   Returns true when the order is reached; until then the chain is incomplete. */
bool gal_group_reach(gal_group *group, const gal_perm *element, double log_order);

/* Whether two orders, one dividing the other, are equal. */
static inline bool gal_same_order(double log_a, double log_b)
{
    return log_a - log_b < 0.5 && log_b - log_a < 0.5;
}

/* An element that agrees with images on the points at positions from <= position < to and fixes
   the earlier ones, if the group has one. Only those entries of images are read. */
void gal_group_lift(gal_perm *out, const gal_group *group, const gal_pt *images, int from, int to);

void gal_group_order(fmpz_t order, const gal_group *group);

/* The product of the orbit lengths of the levels at positions from <= position < to. */
void gal_group_order_between(fmpz_t order, const gal_group *group, int from, int to);

/* Divides element by transversal elements until it fixes the points before the position `to`.
   Returns `to`, or the earlier position at which that fails. */
int gal_group_sift(gal_perm *element, const gal_group *group, int to);
bool gal_group_contains(const gal_group *group, const gal_perm *element);

/* A uniformly distributed element. */
void gal_group_random(gal_perm *out, const gal_group *group, uint64_t *state);

/* Initialises a random conjugate in the symmetric group, built from random elements. */
void gal_random_conjugate(gal_group *conjugate, const gal_group *group, const gal_pt *sequence,
                          uint64_t *state);

/* Initialises a short list of generators. */
void gal_group_few_generators(gal_perms *gens, const gal_group *group);

bool gal_group_is_even(const gal_group *group);

/* Whether the group contains the alternating group. */
bool gal_group_is_giant(const gal_group *group);

/* The action on the first count points of the sequence, which are invariant, numbered by their
   positions. */
void gal_group_prefix(gal_group *image, const gal_group *group, int count);

/* The same for count points from a position on, and the stabiliser of the earlier points. */
void gal_group_section(gal_group *image, const gal_group *group, int from, int count);

/* ---- Cosets ---- */

/* Replaces element by the least member of the right coset (subgroup * element). */
void gal_coset_canonical(gal_perm *element, const gal_group *subgroup);

/* Initialises the canonical representatives of the right cosets of subgroup in the group
   generated by gens. Returns false, with the set incomplete, if there are more than limit. */
bool gal_cosets(gal_unique_perms *cosets, const gal_perms *gens, const gal_group *subgroup,
                int limit);

/* The same for the cosets that the coset of element reaches, which are added to a set. */
bool gal_add_cosets(gal_unique_perms *cosets, const gal_perm *element, const gal_perms *gens,
                    const gal_group *subgroup, int limit);

/* Initialises the canonical representatives s of the right cosets of subgroup in the ambient group
   (NULL for the symmetric one) for which s element s^-1 lies in subgroup (the short cosets),
   without listing the others. Returns whether the list is certainly complete: it stops if there
   seem to be more than limit cosets, and a subgroup with more than 2^19 candidates is only sampled.
 */
bool gal_short_cosets(gal_unique_perms *cosets, const gal_group *ambient, const gal_group *subgroup,
                      const gal_perm *element, int limit, gal_ctx *ctx);

/* The coset that element makes of coset i of gal_cosets, and the same for each i. */
int gal_coset_image(const gal_unique_perms *cosets, const gal_group *subgroup, int i,
                    const gal_perm *element);
void gal_coset_action(int *image, const gal_unique_perms *cosets, const gal_group *subgroup,
                      const gal_perm *element);

/* ---- Normal structure ---- */

/* The least subgroup that contains elements and is normalised by gens. */
void gal_normal_closure(gal_group *closure, const gal_perms *gens, const gal_perms *elements,
                        const gal_pt *sequence);
void gal_derived_subgroup(gal_group *derived, const gal_group *group);

/* The last term of the derived series. */
void gal_perfect_residual(gal_group *residual, const gal_group *group);
bool gal_group_is_solvable(const gal_group *group);

/* Whether a primitive group is affine; if so, initialises its regular normal subgroup. */
bool gal_translations(gal_group *translations, const gal_group *group);

/* Below this degree, the perfect residual of a primitive group that is not affine is its socle: a
   power T^k with k <= 4 (O'Nan and Scott; Schreier's conjecture). */
#define GAL_SOCLE_DEGREE 3125

/* ---- Groups from graphs, by nauty ---- */

/* Initialises generators of the group of all permutations that preserve each of the partitions:
   the intersection of their wreath products (Elsenhans and Klueners, Algorithm 21). Also gives
   its exact order. */
void gal_wreath_intersection(gal_perms *gens, fmpz_t order, const gal_partitions *systems);

/* Initialises generators, and gives the order, of the group of the permutations of n points that
   map each set to a set of the same colour. Each row of sets lists one set; a smaller set repeats a
   point. No two rows are the same set with the same colour. A NULL colour means one colour. */
void gal_set_system_automorphisms(gal_perms *gens, fmpz_t order, int n, const gal_multisets *sets,
                                  const int *colour);

/* The same for arcs, with colours from 0 on. */
void gal_digraph_automorphisms(gal_perms *gens, fmpz_t order, int n, const gal_multisets *arcs,
                               const int *colour);

/* ---- Backtrack search ---- */

/* Initialises the intersection, with the sequence of a. If ctx is stopped, the result is only a
   subgroup of the intersection. */
void gal_group_intersection(gal_group *meet, const gal_group *a, const gal_group *b, gal_ctx *ctx);

/* The same for groups with one sequence. Also writes an element of a in the right coset (b *
   shift); returns false if there is none, or if ctx is stopped. */
bool gal_coset_intersection(gal_group *meet, gal_perm *element, const gal_group *a,
                            const gal_group *b, const gal_perm *shift, gal_ctx *ctx);

/* Replaces gens, and their order, by those of the elements that act on an invariant list of points
   as members of the group `allowed`, whose generators permute the places in that list. Changes
   nothing if ctx is stopped. */
void gal_restrict_action(gal_perms *gens, fmpz_t order, const gal_pt *points,
                         const gal_perms *allowed, const fmpz_t allowed_order, gal_ctx *ctx);

/* ---- Orbits on multisets, which are rising rows ---- */

void gal_tuple_image(gal_multiset *out, const gal_multiset *tuple, const gal_perm *g, int length);

/* Adds the orbit of tuple, which need not be sorted, to a set of whole orbits. Returns false,
   leaving a part of it, if it has more than limit members. */
bool gal_tuple_orbit(gal_unique_multisets *orbit, const gal_perms *gens, const gal_multiset *tuple,
                     int limit);

/* Whether some element of movers does not preserve a set of multisets. */
bool gal_moves_tuples(const gal_perms *movers, const gal_unique_multisets *orbit);

/* Initialises an orbit of the group that some element of movers does not preserve. It is sought
   among the shapes of which there are at most limit multisets, the rarest shapes first. Returns
   false, with an empty set, if none is found. */
bool gal_separating_shape(gal_unique_multisets *orbit, const gal_group *group,
                          const gal_perms *movers, double limit);

/* The same among the sets of three or more distinct points. */
bool gal_separating_sets(gal_unique_multisets *orbit, const gal_group *group,
                         const gal_perms *movers, double limit);

#define GAL_SMALL_MULTISET 18

/* Writes a multiset of at most so many points whose orbit some element of movers does not preserve,
   and its length. Returns the length of the orbit, which is not listed, or 0 if none is found. */
double gal_separating_multiset(gal_multiset *tuple, int *length, const gal_group *group,
                               const gal_perms *movers);

#define GAL_RARE_SHAPE 1400

/* The same with the limit GAL_RARE_SHAPE, and failing that a short orbit of any shape. The group
   lacks an element of movers. If ctx, which may be NULL, stops the work, the orbit is a point's. */
void gal_separating_orbit(gal_unique_multisets *orbit, const gal_group *group,
                          const gal_perms *movers, gal_ctx *ctx);

/* ---- The smallest group known to contain the one sought ---- */

#define GAL_BOUND_POINTS (1 << 18)
#define GAL_BOUND_LIMBS 320

typedef struct
{
    int n, count;
    int limbs; /* of the order; 0 if the rows are block systems, not generators */
    mp_limb_t order[GAL_BOUND_LIMBS];
    gal_pt rows[GAL_BOUND_POINTS];
} gal_bound_note;

/* It may lie in memory that processes share. */
typedef struct gal_bound
{
    atomic_int notes;
    int degree; /* block systems of this degree are those of the group sought; 0 for none */
    gal_bound_note note[2];
} gal_bound;

void gal_bound_reset(gal_bound *bound);

/* These note the intersection of wreath products, or a group on its first n points, if that says
   more and fits. The bound may be NULL. */
void gal_bound_by_systems(gal_bound *bound, const gal_partitions *systems);
void gal_bound_by_group(gal_bound *bound, const gal_perms *gens, int n, const fmpz_t order);

/* Initialises gens and sets order, or returns false if nothing was noted. */
bool gal_bound_read(gal_perms *gens, fmpz_t order, const gal_bound *bound);

/* ---- Orbits on sets ---- */

/* Sets of one size, as rising rows. With labels, set j belongs to the point label[j], and the
   labels rise and are an orbit: the sets are then the neighbours in an orbit on pairs. */
typedef struct
{
    gal_multisets sets;
    gal_pt *label; /* may be NULL */
} gal_set_orbit;

void gal_set_orbit_clear(gal_set_orbit *orbit);

/* Writes how g permutes the sets. Returns false if it does not. */
bool gal_set_orbit_action(int *image, const gal_set_orbit *orbit, const gal_perm *g);

/* Replaces gens, and their order, by those of the elements that permute the sets. */
void gal_set_orbit_stabiliser(gal_perms *gens, fmpz_t order, const gal_set_orbit *orbit,
                              gal_ctx *ctx);

/* What it takes to prove that so many sets of so many points are permuted, up to a factor. */
double gal_set_orbit_weight(double points, double sets, bool labelled);

/* Looks for a light orbit of the group, below the given weight, that some element of movers does
   not preserve. Its sets lie in one class of the partition `domains`, which both preserve; its
   labels are one class. Initialises orbit, and returns whether it found one. */
bool gal_short_set_orbit(gal_set_orbit *orbit, const gal_group *group, const gal_perms *movers,
                         const gal_partition *domains, double most_weight, gal_ctx *ctx);

/* ---- Orbits on sets that tell how a group lies in a larger one, and their renumbered copies ----
 */

/* For an overgroup with the same orbits on pairs, these look for a short orbit of the group on sets
   whose stabiliser has a large index in the overgroup. They initialise the family only if they find
   one. The first looks in the primitive components, the second on all points (telling-sets.c). */
bool gal_component_sets(gal_multisets *family, const gal_group *group, const gal_group *over,
                        gal_ctx *ctx);
bool gal_linking_sets(gal_multisets *family, const gal_group *group, const gal_group *over,
                      gal_ctx *ctx);

/* Recognises the image of a family of distinct sets of n points under an unknown permutation
   (match-sets.c). */
typedef struct
{
    const gal_multisets *family; /* borrowed */
    int n;
    int cells;               /* the classes of points that lie in the same sets */
    gal_group automorphisms; /* of the family */
    gal_group on_sets;       /* their action on its sets */
} gal_set_matcher;

void gal_set_matcher_init(gal_set_matcher *matcher, const gal_multisets *family, int n);
void gal_set_matcher_clear(gal_set_matcher *matcher);

typedef enum
{
    GAL_MATCH_FOUND, /* only one image has these members, and the map takes the family to it */
    GAL_MATCH_OPEN,  /* more members are needed, or the work is stopped */
    GAL_MATCH_NONE   /* no image has these members */
} gal_set_match;

gal_set_match gal_match_sets(gal_perm *map, const gal_set_matcher *matcher,
                             const gal_multisets *known, gal_ctx *ctx);

#endif
