/* fields.h: automorphisms and embeddings of number fields; fixed fields and splitting fields. */
#ifndef GAL_FIELDS_H
#define GAL_FIELDS_H

#include "descent/descent.h"
#include "invariants/invariants.h"
#include <flint/fmpq_poly.h>

/* ---- Automorphisms and embeddings ---- */

/* Elements of Q[x] / (f), of degree below that of f. A zeroed struct is empty. */
typedef struct
{
    int count;
    fmpq_poly_struct *image;
    bool isomorphic; /* they are roots of an irreducible polynomial of the degree of f */
} gal_embeddings;

void gal_embeddings_clear(gal_embeddings *list);

/* Initialises the list of all roots of g in Q[x] / (f), with x first if it is one. It is proved
   complete, and each root is proved exactly. Both have degree at least 1 and need not be monic; f
   must be irreducible. With f itself as g, these are the automorphisms. */
gal_status gal_find_embeddings(gal_embeddings *list, const fmpz_poly_t g, const fmpz_poly_t f,
                               gal_ctx *ctx);

/* ---- Subgroups and their invariants; these know no polynomial ---- */

/* Initialises one subgroup of the given index from each conjugacy class. Fails with GAL_ELIMIT if
   there are too many subgroups to search. */
gal_status gal_low_index_subgroups(gal_groups *list, const gal_group *group, int index,
                                   gal_ctx *ctx);

/* image[i] is the coset that element makes of coset i of gal_cosets. */
void gal_coset_action(int *image, const gal_rowset *cosets, const gal_group *subgroup,
                      const gal_pt *element);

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
    const gal_rowset *multisets;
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

/* ---- The splitting field and its subfields ---- */

/* The largest degree of a field, unless the caller names another. */
#define GAL_DEFAULT_FIELD_DEGREE 2000

/* A Galois group on its numbered roots. Where every numbering serves, it is that of the starting
   group. */
typedef struct
{
    gal_group group;
    gal_roots roots;
    double root_bits;         /* see gal_root_bits */
    const gal_normal *normal; /* borrowed from the answer */
} gal_splitting;

/* The answer is that of gal_galois_group for f. Clear the result only after a success. */
gal_status gal_splitting_init(gal_splitting *s, const gal_answer *answer, const fmpz_poly_t f,
                              gal_ctx *ctx);
void gal_splitting_clear(gal_splitting *s);

/* A monic polynomial that defines the fixed field of a subgroup, whose index fits an int. It is
   exact if the group is proved, and so is the next result. */
gal_status gal_fixed_field(fmpz_poly_t out, gal_splitting *s, const gal_group *subgroup,
                           gal_ctx *ctx);

/* Appends to each of n texts its member of the reduced triangular basis of the splitting ideal
   over Q, in x1, ..., xn for the roots of the input. The order of the group fits an int. */
gal_status gal_splitting_basis(gal_text *basis, gal_splitting *s, gal_ctx *ctx);

/* ---- Complex roots ---- */

/* Sets a text for each distinct root of f to its decimal form, as in "-0.50+0.87*I", in an order on
   which the answer's generators act. Each part has at least so many places, more where roots are
   close, and errs by less than one unit of the last. */
gal_status gal_complex_roots(gal_text *roots, const gal_answer *answer, const fmpz_poly_t f,
                             int places, gal_ctx *ctx);

#endif
