/* numberfield.h: Galois groups, subfields and embeddings over a number field K.
   docs/contributor/number-fields.md has the methods and their proofs.

   Here K is Q(r), for a root r of a monic g over Z of degree m. An element has so many bits if log2
   of each of its conjugates is at most that. */
#ifndef GAL_NUMBERFIELD_H
#define GAL_NUMBERFIELD_H

#include "fields/fields.h"
#include "subfields/subfields.h"

/* ---- The base (base-field.c) ---- */

typedef struct
{
    int m;
    gal_normal normal;   /* g is its product; it relates r to the root a of the given polynomial */
    fmpq_poly_t modulus; /* g */
    fmpq_poly_t inverse_derivative; /* 1 / g'(r); 0 until it is needed */
    double root_bits;               /* of r */
    slong *weight; /* coefficient i of g'(r) times an integer has so many more bits than that */

    gal_inspection primes; /* of g */
    int places;
    struct gal_place **place; /* primes of degree 1, by rising p */
} gal_number_field;

/* The polynomial has a degree of at least 1. Fails unless it is irreducible. The primes that are
   used exceed `degree`. Clear the field in either case. */
gal_status gal_number_field_init(gal_number_field *K, const fmpz_poly_t polynomial, int degree,
                                 gal_ctx *ctx);
void gal_number_field_clear(gal_number_field *K);

/* ---- Polynomials over K (polynomials.c) ----

   The coefficient of x^i r^j stands at the place i m + j. So FLINT's functions add and compare
   them, and an element of K is a constant. Outputs may alias inputs. */

typedef fmpq_poly_struct gal_kpoly;

gal_kpoly *gal_kpolys_new(int count);
void gal_kpolys_free(gal_kpoly *polys, int count);

static inline slong gal_kpoly_degree(const gal_kpoly *f, const gal_number_field *K)
{
    return (f->length + K->m - 1) / K->m - 1;
}

/* The sum of the row[j](x) a^j. */
void gal_kpoly_from_rows(gal_kpoly *f, const fmpz_poly_struct *row, slong count,
                         const gal_number_field *K);

/* Appends f in x and a. */
void gal_kpoly_print(gal_text *text, const gal_kpoly *f, const gal_number_field *K);

void gal_kpoly_mul(gal_kpoly *out, const gal_kpoly *a, const gal_kpoly *b,
                   const gal_number_field *K);

/* ---- A polynomial and its roots (factors.c, site.c) ---- */

/* The cycle types of a monic squarefree polynomial at the primes of degree 1. */
typedef struct
{
    gal_inspection types; /* its polynomial has a 1 for each coefficient that is not 0 */
    fmpz_poly_t pattern;
    const gal_kpoly *f;
    int next; /* place */
} gal_kinspection;

/* A polynomial over K, reduced to monic integral factors with the same splitting field. It must not
   be moved. */
typedef struct
{
    gal_number_field *K;
    int n, count;
    gal_kpoly *factor; /* irreducible and distinct, by rising degree */
    gal_kpoly product[1];
    gal_kpoly scale[1]; /* a root of the product is this constant times one of the input */
    double root_bits;
    bool repeated; /* the input has a multiple root */

    gal_kinspection inspection;
    gal_kinspection *of_factor; /* NULL if there is one factor */
    struct gal_ksite *site;     /* the numbered roots; NULL until they are needed */
} gal_relative;

/* f has a degree of at least 1. Clear the result in either case. */
gal_status gal_relative_init(gal_relative *f, const gal_kpoly *input, gal_number_field *K,
                             gal_ctx *ctx);
void gal_relative_clear(gal_relative *f);

/* The monic factor of the input that belongs to factor i. */
void gal_relative_factor(gal_kpoly *out, const gal_relative *f, int i);

/* The numbering of the roots of the input: modulo p^precision, the image of a, and the roots as n
   polynomials in y. Returns the roots of the monic form, or NULL if the work is stopped. */
const gal_roots *gal_relative_numbering(fmpz_t generator, fmpz_poly_struct *root, gal_relative *f,
                                        slong precision, gal_ctx *ctx);

/* ---- Groups (group.c) ---- */

/* The Galois group, or the starting group. answer->normal has only the degrees of the factors. */
gal_status gal_relative_group(gal_answer *answer, gal_relative *f, bool to_the_end, gal_ctx *ctx);

/* The same group, with any proof that the default leaves out. */
gal_status gal_relative_proved_group(gal_answer *answer, gal_relative *f, gal_ctx *ctx);

/* ---- Fields (embeddings.c). Each result is checked exactly. ---- */

typedef struct
{
    gal_subfields lattice; /* with only the degree and the blocks of each field */
    gal_kpoly *polynomial, *embedding;
} gal_relative_subfields;

/* These fail unless f is irreducible over K. Clear the results in either case. */
gal_status gal_relative_subfields_init(gal_relative_subfields *list, gal_relative *f,
                                       const gal_subfield_options *options, gal_ctx *ctx);
void gal_relative_subfields_clear(gal_relative_subfields *list);

typedef struct
{
    int count;
    gal_kpoly *image; /* for gal_kpolys_free */
    bool isomorphic;
} gal_relative_roots;

/* The roots of g in the field of f; g is NULL for f itself. */
gal_status gal_relative_embeddings(gal_relative_roots *list, const gal_kpoly *g, gal_relative *f,
                                   gal_ctx *ctx);

/* A monic polynomial for the fixed field of a subgroup of the group of gal_relative_group. */
gal_status gal_relative_fixed_field(gal_kpoly *out, gal_relative *f, const gal_group *group,
                                    const gal_group *subgroup, gal_ctx *ctx);

#endif
