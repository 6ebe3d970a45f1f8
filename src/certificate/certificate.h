/* certificate.h: the evidence for a proved Galois group over Q. docs/user/certificate-format.md
   specifies it. Only choices are recorded: the long arithmetic is the checker's. */
#ifndef GAL_CERTIFICATE_H
#define GAL_CERTIFICATE_H

#include "fields/fields.h"

#define GAL_CERTIFICATE_FORMAT 1

/* The orbit of a set, or of a point with a set, which the Galois group permutes. */
typedef struct
{
    gal_set_orbit orbit;
    fmpz_poly_t map; /* its sums over the sets, or its values at the labels, are the nodes */
    slong precision; /* no product of the differences of a node from the others vanishes there */
} gal_family_witness;

/* A polynomial that a subgroup fixes. The first nodes of the program are the variables, in their
   order, and the last is the polynomial. */
typedef struct
{
    gal_perms subgroup;
    gal_program program;
    slong precision;
} gal_invariant_witness;

typedef struct
{
    int count;
    gal_invariant_witness *item;
} gal_invariant_witnesses;

/* A prime whose cycle type, on the roots of one factor or of all, some maximal subgroup of this
   order lacks. */
typedef struct
{
    ulong prime;
    int first, roots; /* these have consecutive numbers */
    fmpz order;
} gal_type_witness;

typedef struct
{
    /* For a symmetric or alternating group of degree 8 or more, only the primes of `type` are set.
     */
    bool giant;
    int types;
    gal_type_witness *type;

    bool numbered; /* `splitting` is initialised */
    gal_splitting splitting;
    gal_perms overgroup;
    int families;
    gal_family_witness *family;
    gal_invariant_witnesses descents, squares, exclusions;
} gal_certificate;

/* For the answer of gal_galois_group for f, which it borrows. Fails with GAL_ELIMIT if that is not
   proved, or if no evidence of a size that can be checked is found. Clear it in either case. */
gal_status gal_certificate_init(gal_certificate *certificate, const gal_answer *answer,
                                const fmpz_poly_t f, gal_ctx *ctx);
void gal_certificate_clear(gal_certificate *certificate);

#endif
