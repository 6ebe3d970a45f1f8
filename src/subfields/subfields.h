/* subfields.h: the subfields of a number field, and their block systems. */
#ifndef GAL_SUBFIELDS_H
#define GAL_SUBFIELDS_H

#include "groups/perm/perm.h"
#include "numbers/lattice/lattice.h"
#include "numbers/padic/padic.h"
#include <flint/fmpq_poly.h>

/* Initialises a list of partitions of the roots that are proved to be block systems of the Galois
   group, and are Galois-generating: the intersection of their wreath products has no block system
   that the Galois group lacks, and lacks none that it has. The list is empty for a primitive
   field. The polynomial is that of the inspection, monic and irreducible; roots are its roots. The
   call may inspect more primes. */
gal_status gal_generating_systems(gal_partitions *systems, gal_inspection *inspection,
                                  gal_roots *roots, gal_ctx *ctx);

/* Renumbers block systems of the Galois group, from the roots at one prime to those at another. */
gal_status gal_move_systems(gal_partitions *systems, gal_inspection *inspection, gal_roots *from,
                            gal_roots *to, gal_ctx *ctx);

/* The field of one factor of an input. With the input at hand, the work depends on the size of its
   coefficients, and not on that of the monic form. */
typedef struct
{
    gal_inspection *inspection; /* of the monic form of the factor */
    const gal_normal *normal;   /* may be NULL */
    int factor;
} gal_input_field;

/* These do the same, at primes that divide neither the scale nor the stretch. The first also
   initialises `regular`: generators of the Galois group if automorphisms have proved the field
   normal, and else an empty list. */
gal_status gal_field_systems(gal_partitions *systems, gal_perms *regular,
                             const gal_input_field *field, gal_roots *roots, gal_ctx *ctx);
gal_status gal_field_move_systems(gal_partitions *systems, const gal_input_field *field,
                                  gal_roots *from, gal_roots *to, gal_ctx *ctx);

/* As gal_root_bits, for any leading coefficient: quicker, and less sharp. */
double gal_rough_root_bits(const fmpz_poly_t g);

/* ---- Automorphisms ---- */

/* Tries to prove a field normal, by lifting Frobenius elements. If that succeeds, it initialises
   the n images of x modulo the monic form. Failure proves nothing. */
bool gal_normal_automorphisms(fmpq_poly_struct *image, const gal_input_field *field, gal_ctx *ctx);

/* For monic irreducible f and g, and a map from the roots of f to those of g that commutes with
   Frobenius: whether a root of g in the field of f induces it. `roots` are those of f and then,
   unless it is f, of g. The prime exceeds the degrees. */
bool gal_proves_root(const fmpz_poly_t f, const fmpz_poly_t g, const gal_pt *map, gal_roots *roots,
                     gal_ctx *ctx);

/* Vectors of integers of a few limbs, for dot products with many others (short-products.c). */
typedef struct
{
    slong count, inner; /* the vectors, and the entries of each */
    slong stride;
    int width;    /* of a digit */
    slong *digit; /* NULL in a zeroed struct, which may be cleared */
    int *length;  /* by vector: the most digits of an entry */
} gal_digits;

/* Divides by f' modulo a monic squarefree f of degree at least 2. */
typedef struct
{
    const fmpz_poly_struct *f;
    fmpz_poly_t reciprocal; /* x^(2 n - 2) / f, rounded down */
    fmpz_poly_t inverse;    /* 1 / f', times the denominator */
    fmpz_t denominator;
    fmpz *columns; /* of the matrix of the division; NULL until it pays */
    slong column_bits;
    gal_digits digits; /* the same, for short rows */
    gal_ctx *ctx;
} gal_divider;

/* The results mean nothing if the work is stopped. */
void gal_divider_init(gal_divider *divider, const fmpz_poly_t f, gal_ctx *ctx);
void gal_divider_clear(gal_divider *divider);

/* Prepares for so many rows, if they come a few at a time. */
void gal_divider_expect(gal_divider *divider, slong rows);

/* Whether rows of so many bits are then divided as fast one at a time as together. */
bool gal_divider_streams(const gal_divider *divider, slong bits);

/* Sets out[i] to row i over f', for rows of n coefficients. */
void gal_divide_rows(fmpq_poly_struct *out, const fmpz_mat_t rows, gal_divider *divider);

/* ---- All subfields ---- */

typedef enum
{
    GAL_METHOD_AUTO,       /* by estimated cost; may mix the others */
    GAL_METHOD_GENERATING, /* Elsenhans and Klueners: Galois-generating subfields by LLL */
    GAL_METHOD_BLOCKS,     /* Klueners and Pohst: potential block systems of a Frobenius element */
    GAL_METHOD_DIXON       /* Dixon: a block that Frobenius fixes, and LLL */
} gal_subfield_method;

/* A zeroed struct asks for every proper subfield. */
typedef struct
{
    gal_subfield_method method;
    int degree;      /* only the subfields of this degree; 0 for all */
    bool generating; /* only a Galois-generating set of subfields */
    bool reduced;    /* small defining polynomials, at some cost */
} gal_subfield_options;

typedef struct
{
    int degree;
    fmpz_poly_t polynomial; /* g: monic and irreducible */
    fmpq_poly_t embedding;  /* h: g(h) = 0 modulo the input, and deg h < n */
    gal_partition *blocks;  /* the partition of the n roots by their values under h */
} gal_subfield;

typedef struct
{
    int n; /* the degree of the field */
    int count;
    gal_subfield *field; /* by rising degree, then by partition; neither Q nor the field itself */
    /* The roots are numbered as by gal_roots_init for this prime and the monic form that
       gal_normal_init gives. It divides neither the stretch nor the scale of that form, and is 0
       if the field has no proper subfield. */
    ulong prime;
    int lll_calls; /* principal subfields (for Dixon's method, blocks) tried by lattice reduction */
} gal_subfields;

void gal_subfields_init(gal_subfields *list);
void gal_subfields_clear(gal_subfields *list);

/* Replaces list by the proper subfields of Q[x] / (f). The list is proved complete and each
   embedding is proved exactly. Fails with GAL_EINPUT, and says why, unless f is irreducible over Q
   of degree at least 1; it need not be monic or primitive. After a failure the list is empty. */
gal_status gal_find_subfields(gal_subfields *list, const fmpz_poly_t f,
                              const gal_subfield_options *options, gal_ctx *ctx);

/* `lower` is a maximal subfield of `upper` among those listed. Both are indices into the list,
   where -1 stands for Q and list->count for the whole field. */
typedef struct
{
    int lower, upper;
} gal_subfield_cover;

/* Sets *covers to the covering relation, sorted, and returns its length. Release the array with
   flint_free. */
int gal_subfield_covers(gal_subfield_cover **covers, const gal_subfields *list);

#endif
