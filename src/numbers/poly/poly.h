/* poly.h: integer polynomials: normalising, root bounds and cycle types. */
#ifndef GAL_POLY_H
#define GAL_POLY_H

#include "numbers/multiply/multiply.h"
#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>

/* ---- Monic polynomials modulo an odd prime below 2^32 ---- */

/* Initialises the irreducible factors of f in `out`, ordered by degree and then by coefficients,
   and returns their number. If f is not squarefree, there are none. */
int gal_modular_factor(nmod_poly_struct *out, const nmod_poly_t f);

bool gal_modular_is_irreducible(const nmod_poly_t f);

/* For f of degree n >= 2, the n by n matrix of a -> a^p modulo f, and the image of the n
   coefficients of a under it. out is not a. */
void gal_modular_frobenius(mp_limb_t *matrix, const nmod_poly_t f);
void gal_modular_apply(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *matrix, slong n,
                       nmod_t mod);

/* ---- Polynomials over another field ---- */

/* An array of zero polynomials. */
fmpz_poly_struct *gal_polys_new(int count);
void gal_polys_free(fmpz_poly_struct *polys, int count);

/* Joins an image modulo a new prime to the least residues out, and that prime to the modulus. */
void gal_add_image(fmpz_poly_t out, fmpz_t modulus, const nmod_poly_t residue);

/* Whether A C = l f P'^2 modulo P, exactly, for the leading coefficient l of f(x) and the modulus
   P(y). A has the given degree in x, and C the rest; their coefficients are listed from the
   highest. False if ctx stops the work. */
bool gal_factors_over(const fmpz_poly_t f, const fmpz_poly_t modulus, const fmpz_poly_struct *first,
                      int degree, const fmpz_poly_struct *second, gal_ctx *ctx);

/* ---- Prime inspection (Elsenhans and Klueners, Algorithm 31) ---- */

/* The cycle type of a Frobenius element. */
typedef struct
{
    ulong p;
    int cycles;
    gal_pt *length; /* rising; fixed points included; equal types share one array */
    ulong order;    /* the lcm of the lengths, saturating at UWORD_MAX */
} gal_cycle_type;

/* What the primes seen so far prove about the Galois group of a monic squarefree polynomial. */
typedef struct
{
    /* Both are borrowed. The second is NULL, or primitive with roots a r + b for those r of f. */
    const fmpz_poly_struct *f, *shorter;
    int n;
    bool transitive; /* f is known to be irreducible; `giant` and `block_size` need this */
    bool odd;        /* an odd permutation was seen */
    bool giant;      /* the group contains the alternating group */
    int count, capacity;
    int skipped; /* primes that divide the discriminant */
    gal_cycle_type *type;
    ulong next_prime; /* the search goes on from here; callers may raise it */
    fmpz_t divisor;   /* of the order of the group */
    bool *block_size; /* [0..n]: false where no proper nontrivial block has this size */

    struct gal_inspector *inspector; /* private */
} gal_inspection;

void gal_inspection_init(gal_inspection *inspection, const fmpz_poly_t f, bool transitive);
void gal_inspection_clear(gal_inspection *inspection);

/* Inspects up to `more` further primes that do not divide the discriminant, and stops after the
   first at which `giant` is true. The primes are odd and greater than n. */
gal_status gal_inspect(gal_inspection *inspection, int more, gal_ctx *ctx);

/* The cycle type of one prime, which exceeds those inspected. NULL if it divides the
   discriminant, or if ctx stops the work. It is valid until more are inspected. */
const gal_cycle_type *gal_inspect_prime(gal_inspection *inspection, ulong p, gal_ctx *ctx);

/* For a polynomial over a number field, in place of gal_inspect: takes its monic residue at a prime
   of degree 1 above p, where p > max(n, 2). Returns false if that is not squarefree. */
bool gal_inspect_residue(gal_inspection *inspection, const fmpz_poly_t residue, ulong p);

/* Sets `transitive`, and draws what follows for the cycle types seen. */
void gal_inspection_set_transitive(gal_inspection *inspection);

/* Whether cycle type i differs from all earlier ones. */
bool gal_inspection_is_new(const gal_inspection *inspection, int i);

/* Sets g of degree m and returns true if f is g(x^2), or else x^m g(x + 1/x). */
bool gal_halve_degree(fmpz_poly_t g, const fmpz_poly_t f);

/* The discriminant of a primitive squarefree f, up to a square factor, and about its time. */
void gal_discriminant_class(fmpz_t out, const fmpz_poly_t f);
double gal_discriminant_nanoseconds(const fmpz_poly_t f);

/* Whether the group is even: false at once if `odd`, else by the discriminant. */
bool gal_inspection_is_even(const gal_inspection *inspection);

/* The first cycle type that no primitive group has but those with A_n, by the theorems of Jordan
   and his successors; or NULL. */
const gal_cycle_type *gal_inspection_jordan_type(const gal_inspection *inspection);

/* True only if the group on a minimal block of this size contains the alternating group. */
bool gal_inspection_has_giant_blocks(const gal_inspection *inspection, int size);

/* Whether every proper nontrivial block size is excluded. */
bool gal_inspection_is_primitive(const gal_inspection *inspection);

/* Whether the cycle types show that a transitive group is doubly transitive. */
bool gal_is_doubly_transitive(const gal_inspection *inspection);

/* The exponent of the prime q in the order of an element. */
int gal_order_valuation(const gal_cycle_type *type, int q);

/* The number of cycles of the power of an element that has prime order q, or 0 if there is none. */
int gal_prime_power_cycles(const gal_cycle_type *type, int q);

/* ---- Normalising ---- */

/* A polynomial, reduced to monic integral irreducible factors with the same splitting field. */
typedef struct
{
    int count;                  /* distinct irreducible factors, by rising degree */
    fmpz_poly_struct *original; /* the factors of the input, primitive */
    fmpz_poly_struct *factor;   /* the monic forms, pairwise coprime */
    fmpz_poly_t product;        /* of the monic forms */
    fmpz_t scale, shift;        /* a root of the input is (stretch * r + shift) / scale, */
    fmpz_t stretch;             /* for a root r of the product; stretch and scale are positive */
    gal_inspection inspection;  /* private: see gal_normal_take_inspection */
} gal_normal;

/* The input has degree at least 1. Always initialises normal. */
gal_status gal_normal_init(gal_normal *normal, const fmpz_poly_t input, gal_ctx *ctx);
void gal_normal_clear(gal_normal *normal);

/* Sets product, scale, shift and stretch for a primitive g with a positive leading coefficient. */
void gal_normal_set_product(gal_normal *normal, const fmpz_poly_t g);

/* In place of gal_inspection_init on normal->product: hands over, at most once, the primes that
   were inspected on the way to the factors (perhaps none). `giant` may be true already. */
void gal_normal_take_inspection(gal_inspection *inspection, gal_normal *normal);

/* In place of fmpz_is_perfect_power, which is slow to refuse a long number. */
int gal_perfect_power(fmpz_t root, const fmpz_t a);

/* An upper bound, at least 0, for log2 of the absolute values of the complex roots of monic f. */
double gal_root_bits(const fmpz_poly_t f);

#endif
