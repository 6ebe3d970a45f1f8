/* invariants.h: relative invariants as straight-line programs.

   A permutation g takes the polynomial F to F^g by x_i -> x_(i^g). */
#ifndef GAL_INVARIANTS_H
#define GAL_INVARIANTS_H

#include "groups/tower/tower.h"
#include "numbers/padic/padic.h"

/* ---- Programs: polynomials that share their subexpressions ---- */

typedef enum
{
    GAL_OP_VARIABLE, /* x_a */
    GAL_OP_CONSTANT, /* the integer a */
    GAL_OP_ADD,
    GAL_OP_SUB,
    GAL_OP_MUL
} gal_op;

typedef struct
{
    gal_op op;
    int a, b;
} gal_node;

/* A polynomial is the index of its node. A zeroed program is empty. */
typedef struct
{
    int count, capacity;
    gal_node *node;
    int *slot; /* a hash table of 2 * capacity indices plus one */
} gal_program;

/* Stands for an empty sum or product in the operands of GAL_OP_ADD and GAL_OP_MUL. */
#define GAL_NO_NODE (-1)

int gal_program_node(gal_program *program, gal_op op, int a, int b);
void gal_program_clear(gal_program *program);

static inline int gal_program_variable(gal_program *program, int index)
{
    return gal_program_node(program, GAL_OP_VARIABLE, index, 0);
}

static inline int gal_program_negative(gal_program *program, int node)
{
    return gal_program_node(program, GAL_OP_SUB, gal_program_node(program, GAL_OP_CONSTANT, 0, 0),
                            node);
}

/* The polynomial in x with the given coefficients, constant first, and leading coefficient 1. */
int gal_program_monic(gal_program *program, int x, const int *coefficient, int degree);

/* The sum, or the product, of variable[point] over the points of a row. */
int gal_program_fold(gal_program *program, gal_op op, const int *variable, const gal_pt *row,
                     int length);

/* The polynomial of an object of a tower, in the nodes variable[point]: the sum over a set, the sum
   of the monomials of the multisets, or the product of the differences of an orientation. */
int gal_program_object(gal_program *program, gal_object_kind kind, const gal_multisets *object,
                       const int *variable);

/* ---- Circuits: chosen nodes of a program, compiled to registers ---- */

typedef struct
{
    gal_op op;
    int out, a, b;
} gal_instruction;

typedef struct
{
    int length, registers, outputs;
    int products;
    gal_instruction *code;
    int *output; /* registers */
} gal_circuit;

void gal_circuit_init(gal_circuit *circuit, const gal_program *program, const int *nodes,
                      int count);
void gal_circuit_clear(gal_circuit *circuit);

/* Values of `bytes` bytes each, for which zero bytes are a valid state. Outputs may be inputs. */
typedef struct
{
    size_t bytes;
    void (*constant)(void *out, int value, void *context);
    void (*copy)(void *out, const void *a, void *context); /* NULL to copy the bytes */
    void (*apply)(gal_op op, void *out, const void *a, const void *b, void *context);
    void (*clear)(void *value, void *context); /* may be NULL */
    void *context;
} gal_algebra;

/* Sets the vector out to the outputs' images under g (NULL for none) at the vector of inputs. */
void gal_circuit_run(void *out, const gal_circuit *circuit, const void *inputs, const gal_perm *g,
                     const gal_algebra *algebra);

/* p-adic numbers; the ring is the context. */
gal_algebra gal_algebra_ring(const gal_ring *ring);

/* Normal forms modulo a triangular basis. */
gal_algebra gal_algebra_forms(const gal_triangular *basis);

/* Nodes of a program: running a circuit substitutes into it. */
gal_algebra gal_algebra_nodes(gal_program *program);

/* Doubles that bound log2 of absolute values from above, and are at least 0. */
gal_algebra gal_algebra_bits(void);

/* Ints that bound degrees. */
gal_algebra gal_algebra_degrees(void);

#define GAL_HASH_PRIME ((UINT64_C(1) << 61) - 1)

/* The values modulo that prime of the outputs' images under g (NULL for none), at a fixed
   pseudo-random point with n coordinates. */
void gal_circuit_hashes(uint64_t *out, const gal_circuit *circuit, const gal_perm *g, int n);

/* The same for a circuit with one output. */
static inline uint64_t gal_circuit_hash(const gal_circuit *circuit, const gal_perm *g, int n)
{
    uint64_t hash = 0;
    gal_circuit_hashes(&hash, circuit, g, n);
    return hash;
}

/* Appends the image under g of the output of `outer`, whose variable points[i] is output i of
   `inner`, as a polynomial in x1, ..., xn: a short one whole, a longer one by its first terms.
   Returns false, having written nothing, if it has too many terms to be multiplied out at no cost.
 */
bool gal_circuit_print(gal_text *text, const gal_circuit *outer, const gal_perm *g,
                       const gal_circuit *inner, const gal_pt *points, int n);

/* Sets of hashes, as gal_rowset_add and gal_rowset_find on rows of 4. */
int gal_hash_add(gal_rowset *set, uint64_t hash);
int gal_hash_find(const gal_rowset *set, uint64_t hash);

/* Sets image[i] to the output that element makes of output i, after the outputs are moved by g.
   Returns false unless their hashes are distinct, and element permutes those. The result is exact
   if element is known to permute the outputs. */
bool gal_permute_outputs(int *image, const gal_circuit *circuit, const gal_perm *g,
                         const gal_perm *element, int n);

/* ---- Invariants ---- */

/* A polynomial whose stabiliser in a group G is the subgroup H. The lists of terms and rivals are
   an optional certificate: G permutes them all, and H is the stabiliser of the terms. */
typedef struct
{
    gal_program program;
    gal_circuit value;
    int terms, rivals;
    int *node; /* terms, then rivals */
} gal_invariant;

void gal_invariant_clear(gal_invariant *invariant);

/* Whether the invariant is fixed by all of fixers and moved by one of movers, by its hashes. */
bool gal_invariant_check(const gal_invariant *invariant, const gal_perms *fixers,
                         const gal_perms *movers);

/* Whether it is fixed by all of fixers and negated by negator, and its hash is not 0. An element
   that can only change its sign then fixes it exactly if it keeps the hash. */
bool gal_sign_check(const gal_invariant *invariant, const gal_perms *fixers,
                    const gal_perm *negator);

/* An invariant, in the points of the tower, for a complement H in its last step. gens are those of
   gal_complement_generators, and shifts represent a basis of the chief factor. At index 2, the
   other elements of the group negate it. Fails if the result does not pass its check. For a factor
   that is not chief, *faithful tells whether the stabiliser is no larger than H; else it may be
   NULL. */
gal_status gal_complement_invariant(gal_invariant *invariant, const gal_tower *tower,
                                    const gal_perms *gens, const gal_perms *shifts, bool *faithful,
                                    gal_ctx *ctx);

/* The sum of one monomial from each cycle of element, times the length of the cycle. The monomials
   are those of a structure on the frames, as below, and element permutes them. */
void gal_cycle_sum(gal_circuit *circuit, const gal_frames *frames, const gal_multisets *monomials,
                   const gal_perm *element, int n);

/* An invariant for the stabiliser of a structure on each block. Row i of frames lists the points of
   block i. The structure is the multisets `monomials` of places in the frame. The certificate has
   the first `terms` multisets of `sums` as its terms and the others as its rivals; sums may be
   NULL. */
void gal_section_invariant(gal_invariant *invariant, const gal_frames *frames,
                           const gal_multisets *monomials, const gal_multisets *sums, int terms);

/* ---- Invariants for any subgroup, as fixed fields need them ---- */

/* A polynomial in the points, and the right cosets of its stabiliser in the stabiliser of the
   earlier links. The first coset is the identity. */
typedef struct
{
    gal_circuit invariant;
    gal_perms cosets;
} gal_link;

/* A subgroup that fixes an invariant by construction: the stabiliser of a set of multisets, or if
   that is NULL one of known index. */
typedef struct
{
    const gal_unique_multisets *multisets;
    double index;
} gal_fixture;

/* If the images of the link's invariant prove that this subgroup is its whole stabiliser, sets the
   link's cosets, replaces the group by the subgroup, and returns true. `wide` is the group, perhaps
   on further points, to which the multisets may refer. Fails with GAL_ELIMIT beyond limit cosets.
 */
bool gal_link_descend(gal_link *link, gal_group *group, const gal_group *wide,
                      const gal_fixture *fixture, int limit, gal_ctx *ctx);

typedef struct
{
    int count;
    gal_link *link;
} gal_chain;

/* Initialises polynomials whose joint stabiliser in the group is the subgroup. Fails with
   GAL_ELIMIT if a link has more than limit cosets. */
gal_status gal_fixing_invariants(gal_chain *chain, const gal_group *group,
                                 const gal_group *subgroup, int limit, gal_ctx *ctx);
void gal_chain_clear(gal_chain *chain);

/* The node of the invariant after a Tschirnhaus transformation of its n variables. Attempt 0 is
   none, and larger attempts are more generic. */
int gal_transformed_invariant(gal_program *program, const gal_circuit *invariant, int n,
                              int attempt);

#endif
