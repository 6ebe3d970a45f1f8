/* parameter.h: Galois groups, subfields and embeddings over Q(t), after Klueners, "Algorithms for
   function fields". docs/contributor/function-fields.md has the theorems. */
#ifndef GAL_PARAMETER_H
#define GAL_PARAMETER_H

#include "descent/descent.h"
#include "subfields/subfields.h"
#include <flint/fmpz_poly_q.h>

/* The largest degree in t of a monic form. */
#define GAL_MOST_PARAMETER_DEGREE 20000

/* ---- Polynomials over Z[t] and Q(t). A zeroed struct is 0, and outputs are not inputs. ---- */

/* The sum of coeff[i](t) x^i. */
typedef struct
{
    slong length;
    fmpz_poly_struct *coeff;
} gal_tpoly;

void gal_tpoly_clear(gal_tpoly *f);

/* Sets f to the sum of the row[j](x) t^j. */
void gal_tpoly_from_rows(gal_tpoly *f, const fmpz_poly_struct *row, slong rows);

/* num / den, in lowest terms. */
typedef struct
{
    gal_tpoly num;
    fmpz_poly_t den;
} gal_tquotient;

void gal_tquotient_clear(gal_tquotient *h);

/* Appends num / den as an expression; den may be NULL. */
void gal_tpoly_print(gal_text *text, const gal_tpoly *num, const fmpz_poly_t den);

/* Appends a rational function of x. */
void gal_function_print(gal_text *text, const fmpz_poly_q_t f);

/* A polynomial, reduced to a monic squarefree one over Z[t] with the same splitting field. */
typedef struct
{
    int n, count;
    gal_tpoly *factor;   /* the distinct irreducible factors of the input */
    bool repeated;       /* one of them divides it twice */
    gal_tpoly primitive; /* the product of the factors */
    gal_tpoly monic;     /* its roots are those of the input, times scale */
    fmpz_poly_t scale;
    slong rise, run;          /* no root of it has a degree in t above rise / run */
    fmpz_poly_t discriminant; /* of the primitive form; 0 until it is needed */
} gal_cover;

/* The input has degree at least 1 in x. Always initialises cover. */
gal_status gal_cover_init(gal_cover *cover, const gal_tpoly *f, gal_ctx *ctx);
void gal_cover_clear(gal_cover *cover);

/* ---- The Galois group ---- */

typedef struct
{
    gal_answer group;     /* also the group of the monic form at t = t0, in the same numbering */
    gal_answer geometric; /* the group over the algebraic closure of Q */
    slong t0;
    const gal_cover *cover;   /* borrowed */
    const gal_tpoly **factor; /* of the cover, in the order of the factors of group.normal */
} gal_cover_group;

/* Always initialises answer. */
gal_status gal_cover_group_init(gal_cover_group *answer, gal_cover *cover, gal_ctx *ctx);
void gal_cover_group_clear(gal_cover_group *answer);

/* A monic polynomial for the fixed field of a subgroup, whose index fits an int. The answer's
   generators generate group. The result is exact if that is proved. */
gal_status gal_cover_fixed_field(gal_tpoly *out, const gal_cover_group *answer,
                                 const gal_group *group, const gal_group *subgroup, gal_ctx *ctx);

/* Replaces a monic irreducible f by a shorter one for its field, if one is found. A reduction over
   Q may cost the budget, in modelled nanoseconds. */
void gal_tpoly_simplify(gal_tpoly *f, double budget, gal_ctx *ctx);

/* ---- Embeddings ---- */

typedef struct
{
    int count;
    gal_tquotient *image;
    bool isomorphic;
} gal_cover_embeddings;

/* Initialises the list of all roots of the source in the field, as gal_find_embeddings does. */
gal_status gal_cover_embeddings_init(gal_cover_embeddings *list, const gal_cover *source,
                                     const gal_cover *field, gal_ctx *ctx);
void gal_cover_embeddings_clear(gal_cover_embeddings *list);

/* ---- Subfields ---- */

typedef struct
{
    gal_tpoly polynomial;    /* g: monic and irreducible */
    gal_tquotient embedding; /* h: g(h) = 0 modulo the input */
    gal_partition *blocks;
} gal_cover_subfield;

/* As gal_subfields, with the roots numbered by the monic form at t = t0. */
typedef struct
{
    int count;
    gal_cover_subfield *field;
    slong t0;
    ulong prime;
    int lll_calls;
} gal_cover_subfields;

/* Always initialises list. Fails with GAL_EINPUT unless the cover is irreducible. */
gal_status gal_cover_subfields_init(gal_cover_subfields *list, const gal_cover *cover,
                                    const gal_subfield_options *options, gal_ctx *ctx);
void gal_cover_subfields_clear(gal_cover_subfields *list);

/* ---- Decompositions of a rational function ---- */

/* The inner function has monic numerator and denominator, up to a common factor. The numerator has
   the larger degree, and no term of the degree of the denominator. */
typedef struct
{
    fmpz_poly_q_t outer, inner;
} gal_decomposition;

typedef struct
{
    int count;
    gal_decomposition *item; /* by rising outer degree */
} gal_decompositions;

/* Initialises the list of the proper decompositions of a function that is not constant, one for
   each class under linear fractional maps. */
gal_status gal_decompose(gal_decompositions *list, const fmpz_poly_q_t f, gal_ctx *ctx);
void gal_decompositions_clear(gal_decompositions *list);

#endif
