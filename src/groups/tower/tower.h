/* tower.h: a normal series made visible as permutation actions, and the linear algebra of its
   abelian factors. */
#ifndef GAL_PERM_TOWER_H
#define GAL_PERM_TOWER_H

#include "groups/perm/perm.h"

/* ---- Vectors over F_p, as rows; a matrix is its rows side by side ---- */

typedef gal_pt gal_vector;

GAL_ROW_LIST(gal_vectors);
GAL_ROW_SET(gal_unique_vectors, gal_vectors);
GAL_ROW_LIST(gal_matrices);
GAL_ROW_SET(gal_unique_matrices, gal_matrices);

/* out += factor * v. */
void gal_vector_addmul(gal_vector *out, const gal_vector *v, int factor, int n, int p);
void gal_vector_scale(gal_vector *v, int factor, int n, int p);
int gal_vector_dot(const gal_vector *a, const gal_vector *b, int n, int p);
int gal_inverse_mod(int a, int p);

/* Steps v to the next vector; returns false when it wraps round to zero. */
bool gal_vector_next(gal_vector *v, int n, int p);

/* out = a * b, of sizes rows x inner and inner x columns. out is neither a nor b. */
void gal_matrix_mul(gal_pt *out, const gal_pt *a, const gal_pt *b, int rows, int inner, int columns,
                    int p);

/* A subspace. Each row starts with a 1, in a column where all later rows have 0. */
typedef struct
{
    int p;
    gal_vectors rows;
    int *pivot;
} gal_space;

void gal_space_init(gal_space *space, int n, int p);
void gal_space_clear(gal_space *space);

/* Subtracts rows from v until its pivot columns are 0, and notes the multiples in coordinates
   (may be NULL). Returns the first column that is still not 0, or n. */
int gal_space_reduce(gal_vector *v, gal_vector *coordinates, const gal_space *space);

/* Returns false if v was in the space. */
bool gal_space_add(gal_space *space, const gal_vector *v);

/* Unless the independent rows all lie in the space: changes them so that all but the last span a
   hyperplane of their span, which holds its meet with the space. Returns false if they do. */
bool gal_space_split_off(gal_vectors *rows, const gal_space *space);

/* Initialises a basis of the orthogonal space: for each column without a pivot, in order, the
   vector with 1 there and 0 in the other such columns. */
void gal_space_perp(gal_vectors *basis, const gal_space *space);

/* Over F_2, with the other rows independent: whether the last row is a sum of them, and of which.
 */
bool gal_dependency(gal_vector *relation, const gal_vectors *rows);

/* A composition series of a module: the submodules are spanned by the first end[i] rows. */
typedef struct
{
    gal_vectors basis;
    int factors, *end;
} gal_series;

/* By the MeatAxe. The matrices act on the coordinates that belong to the rows of basis. */
void gal_series_init(gal_series *series, const gal_matrices *matrices, const gal_vectors *basis,
                     int p);
void gal_series_clear(gal_series *series);

/* ---- Towers ----

   A tower adds orbits of combinatorial objects to the domain of a group, and places the points in
   an order, one step at a time. The kernel of the action on the placed points is the tower's
   kernel. A step is an orbit on which the previous kernel acts as an elementary abelian group in
   explicit coordinates, or as a product of isomorphic non-abelian simple groups. */

typedef enum
{
    GAL_OBJECT_SET,         /* one row: a set of points */
    GAL_OBJECT_TUPLES,      /* a set of multisets */
    GAL_OBJECT_ORIENTATION, /* ordered pairs, up to reversing an even number of them */
    GAL_OBJECT_DESIGN       /* a set of multisets, of which its images may share some */
} gal_object_kind;

/* An orbit of objects, as the points first, first + 1, ... The objects consist of earlier points
   of one family. Family 0 is the original domain, and has none. */
typedef struct
{
    int first, size;
    gal_object_kind kind;
    gal_multisets *object;
} gal_family;

typedef enum
{
    GAL_STEP_ABELIAN,
    GAL_STEP_SIMPLE,
    GAL_STEP_DIAGONAL /* the group on a block has diagonal type; the kernel is perfect */
} gal_step_kind;

/* Point a of block i is at position from + i * size + a. In an abelian step, size is p^e, and the
   digits of a are its coordinates; the kernel consists of translations. */
typedef struct
{
    gal_step_kind kind;
    int from, to, blocks, size;
    int p, e;
    gal_group local;    /* if not abelian: the action of a block's stabiliser on it ... */
    fmpz_t socle_order; /* ... and the order of its socle */
} gal_step;

typedef struct
{
    int n;                /* all points */
    gal_perms gens;       /* strong generators of the group on them */
    gal_perms passengers; /* elements of the group that are extended to each new point */
    gal_group group;      /* on the points that existed at the last step or change of group */
    gal_pt *sequence, *position;
    int placed;
    int families, steps;
    gal_family *family;
    gal_step **step;
    gal_ctx *ctx; /* NULL, or stops long searches; the visitor must then stop too */
} gal_tower;

/* An orbit as minimal blocks, each listed as the image of the first under some group element. */
typedef struct
{
    gal_frames frames;
    gal_group local;  /* the primitive action of the first block's stabiliser on it */
    gal_perms kernel; /* generators of the tower's kernel on it */
} gal_bundle;

/* The tower's kernel fixes the block. */
void gal_bundle_init(gal_bundle *bundle, const gal_tower *tower, const gal_pt *block, int size);
void gal_bundle_clear(gal_bundle *bundle);

/* Called while a tower grows. Either function may be NULL, and may shrink the group. */
typedef struct
{
    /* Before a block group that is not solvable is used. Returns whether the group shrank. */
    bool (*bundle)(void *user, const gal_bundle *bundle);
    /* After a step is placed; tower->group then acts on all points. */
    void (*step)(void *user, const gal_step *step);
    /* Returns true to leave the tower unfinished. */
    bool (*stop)(void *user);
    void *user;
} gal_visitor;

/* Takes the group over; passengers may be NULL. No point is placed. */
void gal_tower_init(gal_tower *tower, gal_group *group, const gal_perms *passengers);
void gal_tower_clear(gal_tower *tower);

/* Adds the orbit of an object, which becomes its first point, and returns that point. Tuples and
   orientations share no row with their other images. */
int gal_tower_add_family(gal_tower *tower, gal_object_kind kind, const gal_multisets *object);
int gal_tower_family_of(const gal_tower *tower, int point);

/* Initialises a short list of generators on all points. */
void gal_tower_few_generators(gal_perms *gens, const gal_tower *tower);

/* Whether strong generator i lies in the kernel. */
bool gal_tower_in_kernel(const gal_tower *tower, int i);

/* Places the points, block after block, as a step of the given kind with its other fields 0. */
gal_step *gal_tower_place(gal_tower *tower, gal_step_kind kind, const gal_frames *blocks);

/* Look for a partition with few images under the socle, that a mover takes to none of them; and for
   a set with few images under the group, which a mover permutes oddly. Each initialises its list,
   with the blocks or with the set, and leaves it empty if it finds nothing. */
bool gal_outer_partition(gal_multisets *blocks, const gal_group *socle, const gal_perms *movers);
bool gal_odd_set_orbit(gal_multisets *set, const gal_group *group, const gal_perms *movers);

/* Whether a primitive group that is not affine acts on a product. The next bundle of a tower is
   then that of one coordinate. */
bool gal_has_product_action(const gal_group *group);

/* Adds steps until the kernel fixes the point. visitor may be NULL. */
void gal_tower_refine(gal_tower *tower, int point, const gal_visitor *visitor);

/* Replaces the group by a subgroup of known order, which holds the passengers. */
void gal_tower_shrink(gal_tower *tower, const gal_perms *gens, const fmpz_t order);

/* Replaces the group by its elements that act on an invariant list of points as members of the
   group generated by gens, of known order. gens permute the places in that list. */
void gal_tower_restrict(gal_tower *tower, const gal_pt *points, const gal_perms *gens,
                        const fmpz_t order, gal_ctx *ctx);

/* ---- Abelian steps: the previous kernel acts as vectors of length blocks * e ---- */

static inline int gal_step_length(const gal_step *step)
{
    return step->blocks * step->e;
}

/* The vector of an element of the previous kernel; sequence and position may be NULL if points are
   their own positions. */
void gal_step_vector(gal_vector *vector, const gal_step *step, const gal_pt *sequence,
                     const gal_pt *position, const gal_perm *element);

/* Initialises the space of those vectors. */
void gal_step_kernel(gal_space *kernel, const gal_tower *tower, const gal_step *step);

/* Initialises the submodule that the powers of an element generate, as far as they lie in it. */
void gal_step_submodule(gal_space *span, const gal_tower *tower, const gal_step *step,
                        const gal_perm *element);

/* Whether the group above the step is a p-group. The radical of the module is then the span of its
   commutators with the group, which the second function initialises. */
bool gal_step_is_unipotent(const gal_tower *tower, const gal_step *step);
void gal_step_commutators(gal_space *span, const gal_tower *tower, const gal_step *step);

/* A composition series of those vectors under the group. */
void gal_step_series(gal_series *series, const gal_tower *tower, const gal_step *step);

/* A series that goes through the vectors that the group fixes, one at a time. Its last factor,
   which holds all the rest, need not be a chief factor. */
void gal_step_centre(gal_series *series, const gal_tower *tower, const gal_step *step);

/* The complements of a factor V = N/W: the subgroups H with HN = G and H meet N = W, where
   N and W are the preimages of submodules. Each is the zero set of a crossed homomorphism G -> V
   that is the projection on N. A conjugacy class is named by a vector of length `classes`. */
typedef struct
{
    const gal_tower *tower;
    const gal_step *step;
    int p, dimension; /* of V */
    int classes;
    struct gal_cocycles *cocycles;
} gal_complements;

/* W is spanned by the first `below` rows of basis, and N by the first `below + dimension`. Returns
   false if there is no complement. Clear it in either case, before the tower changes. */
bool gal_complements_init(gal_complements *complements, const gal_tower *tower,
                          const gal_step *step, const gal_vectors *basis, int below, int dimension);
void gal_complements_clear(gal_complements *complements);

/* An element of N that represents a vector of V. These represent the cosets of each complement. */
void gal_complements_element(gal_perm *out, const gal_complements *complements,
                             const gal_vector *v);

/* Initialises generators of one complement of a class. */
void gal_complement_generators(gal_perms *gens, const gal_complements *complements,
                               const gal_vector *class);

/* The short cosets of that complement H: the v for which element lies in the conjugate of H by v.
   Returns false if there are none. Otherwise initialises a list: one such v, then a basis of
   their differences. */
bool gal_complement_short_cosets(gal_vectors *solutions, const gal_complements *complements,
                                 const gal_vector *class, const gal_perm *element);

#endif
