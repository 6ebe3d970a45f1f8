/* places.h: what the files of this folder share. */
#ifndef GAL_PLACES_H
#define GAL_PLACES_H

#include "over/numberfield/numberfield.h"

/* ---- polynomials.c ---- */

void gal_kpoly_coefficient(gal_kpoly *out, const gal_kpoly *f, slong i, const gal_number_field *K);

/* Of a constant that is not 0. */
void gal_kpoly_invert(gal_kpoly *out, const gal_kpoly *c, const gal_number_field *K);

void gal_kpoly_make_monic(gal_kpoly *out, const gal_kpoly *f, const gal_number_field *K);
void gal_kpoly_derivative(gal_kpoly *out, const gal_kpoly *f, const gal_number_field *K);

/* f(c x). */
void gal_kpoly_rescale(gal_kpoly *out, const gal_kpoly *f, const gal_kpoly *c,
                       const gal_number_field *K);

/* If f lies over Q, sets out to it as an ordinary polynomial. */
bool gal_kpoly_is_rational(fmpq_poly_t out, const gal_kpoly *f, const gal_number_field *K);

/* A monic polynomial, with the inverse of its reverse as a power series. */
typedef struct
{
    const gal_kpoly *f;
    const gal_number_field *K;
    gal_kpoly inverse[1];
    slong precision;
} gal_kdivisor;

void gal_kdivisor_init(gal_kdivisor *divisor, const gal_kpoly *f, const gal_number_field *K);
void gal_kdivisor_clear(gal_kdivisor *divisor);

/* Replaces a by its remainder. The quotient may be NULL. */
void gal_kpoly_reduce(gal_kpoly *quotient, gal_kpoly *a, gal_kdivisor *divisor);

/* For a monic f, any of these that is not NULL: the monic gcd with f', and if that is 1, the
   inverse of f' modulo f and the discriminant. */
typedef struct
{
    gal_kpoly *gcd, *inverse, *discriminant;
} gal_euclid;
void gal_kpoly_euclid(gal_euclid wanted, const gal_kpoly *f, const gal_number_field *K,
                      gal_ctx *ctx);

/* Bounds log2 of the sum of the absolute values of the coefficients, for each conjugate of f. */
double gal_kpoly_bits(const gal_kpoly *f, const gal_number_field *K);

/* The bits of the roots of a monic f; at least 0. */
double gal_kpoly_root_bits(const gal_kpoly *f, const gal_number_field *K);

/* ---- Primes of degree 1 (base-field.c, rounding.c) ---- */

/* A reduced basis of the k-th power of the prime in Z[r]. */
typedef struct
{
    slong k;
    fmpz_t pk;
    fmpz_mat_t basis;
    fmpz *functional; /* a residue of an integer times number j, over p^k, is its coordinate j */
    double capacity;  /* which for b bits is at most 2^(b - capacity), modulo 1 */
} gal_ideal_power;

/* An embedding of K in Q_p. p does not divide the discriminant of g. */
typedef struct gal_place
{
    gal_number_field *K;
    gal_ctx *ctx;
    ulong p;
    fmpz_t root; /* the image of r, modulo ... */
    slong k;     /* ... this power of p */
    int powers;
    gal_ideal_power **power; /* by rising k */
} gal_place;

/* Place number i, or NULL if the work is stopped. */
gal_place *gal_field_place(gal_number_field *K, int i, gal_ctx *ctx);

/* Sets the m powers of the image of r modulo p^k, and then p^k. */
void gal_place_powers(fmpz *power, gal_place *place, slong k);

/* The image of f modulo p^k. Returns false if p divides its denominator. */
bool gal_place_residue(fmpz_poly_t out, const gal_kpoly *f, gal_place *place, slong k);

/* A power with at least this capacity, which the place keeps. */
const gal_ideal_power *gal_place_power(gal_place *place, double capacity);
void gal_ideal_power_free(gal_ideal_power *power);

/* Finds a polynomial with these residues modulo p^k, which is the k of a power with a capacity of
   bits + 2, or greater. If one has integers of so many bits as its coefficients, it is that. */
bool gal_place_round(gal_kpoly *out, const fmpz_poly_t residue, slong k, double bits,
                     gal_place *place);

/* Sets the members but has_factors. */
void gal_place_ring(gal_base_ring *ring, gal_place *place);

/* Whether an integer other than 0 is a square in K. The place is tried first, and may be NULL. */
bool gal_is_square_in(gal_number_field *K, const gal_kpoly *c, gal_place *place, gal_ctx *ctx);

/* ---- site.c ---- */

/* Keeps f. Clearing also takes a zeroed struct. */
void gal_kinspection_init(gal_kinspection *inspection, const gal_kpoly *f, bool transitive,
                          const gal_number_field *K);
void gal_kinspection_clear(gal_kinspection *inspection);

/* Inspects places until there are so many cycle types, or `giant` has become true. */
void gal_kinspect(gal_kinspection *inspection, int count, gal_number_field *K, gal_ctx *ctx);

static inline gal_kinspection *gal_factor_inspection(gal_relative *f, int i)
{
    return f->of_factor ? f->of_factor + i : &f->inspection;
}

/* The numbered roots at one place. */
typedef struct gal_ksite
{
    gal_place *place;
    gal_base_ring ring;
    gal_roots roots;
    const gal_kpoly *factor;
    int count;
} gal_ksite;

/* What a place must serve, beside arithmetic. */
typedef enum
{
    GAL_FOR_FACTORS,
    GAL_FOR_ARITHMETIC,
    GAL_FOR_BLOCKS,
    GAL_FOR_DESCENT,
    GAL_FOR_COSETS /* after too many short cosets */
} gal_ksite_purpose;

/* Numbers the roots of the factors at a suitable place. Returns NULL if the work is stopped. */
gal_ksite *gal_choose_site(gal_relative *f, gal_ksite_purpose purpose, int least_places,
                           gal_ctx *ctx);
void gal_ksite_free(gal_ksite *site);

/* The roots to a precision of at least `least` bits, which rounds integers of so many bits. */
const gal_lift *gal_ksite_lift(gal_ksite *site, double bits, double least);

/* ---- Orbits (orbits.c) ---- */

/* Algebraic integers that the Galois group permutes. */
typedef struct gal_values
{
    gal_ksite *site;
    int count;
    double bits;
    int *frobenius;
    gal_evaluation *e; /* they are its outputs' images under g; or if it is NULL, ... */
    const gal_perm *g;
    int first; /* ... the roots from this one on */
} gal_values;

/* The roots of factor i, or all for -1. Release `frobenius` with flint_free. */
gal_values gal_root_values(gal_relative *f, int i);

/* Valid until the next call. */
const mp_limb_t *gal_values_at(const gal_values *values, const gal_lift *lift);

/* The monic polynomial with these roots. */
bool gal_values_polynomial(gal_kpoly *out, const gal_values *values);

/* As has_factors of gal_base_ring; also sets the factors. */
bool gal_values_factors(gal_kpoly *factor, const gal_values *values, const int *colour, int colours,
                        double least);

/* A knapsack whose unknowns are the orbits of Frobenius on some objects. Each round has a function
   on the objects, whose sum over an orbit of the Galois group is an integer. */
typedef struct
{
    int unknowns;
    double (*bits)(int round, void *user); /* of those integers */
    void (*sums)(fmpz *by_unknown, int round, const gal_lift *lift, void *user);

    /* Is offered classes that each lie within an orbit, and says whether they are enough. */
    bool (*accept)(const int *class_of, int classes, void *user);
    void *user;
} gal_orbit_search;

/* Returns false if the knapsack fails, or the work is stopped. */
bool gal_search_orbits(const gal_orbit_search *search, gal_ksite *site);

/* ---- auxiliary-field.c ---- */

/* Numbers that tell some sets of values apart, and that the Galois group permutes like the sets. */
typedef struct
{
    const gal_values *values;
    const gal_multisets *sets;
    const gal_values *labels; /* are those numbers, unless NULL */
    int *frobenius;           /* on the sets */
    int attempt;
    double apart; /* bits at which no derivative vanishes, at a value or at such a number */
} gal_set_nodes;

/* Frobenius permutes the sets as given. Returns false if the work is stopped. */
bool gal_set_nodes_separate(gal_set_nodes *nodes);
double gal_set_nodes_bits(const gal_set_nodes *nodes);

/* For flint_free. */
mp_limb_t *gal_set_nodes_at(const gal_set_nodes *nodes, const gal_lift *lift);

/* Initialises the nodes, and the blocks as their sets, but does not separate them. Returns false,
   and initialises nothing, unless the classes have one size and Frobenius permutes them. */
bool gal_block_nodes(gal_set_nodes *nodes, gal_multisets *blocks, const gal_values *values,
                     const gal_partition *system);

/* The proof that the Galois group permutes the sets of roots of f, which are the values. */
bool gal_prove_sets_over(gal_set_nodes *nodes, const gal_kpoly *f);

/* The bits of the numbers that it rounds, for M sets of k among n values. */
double gal_auxiliary_bits(double n, double M, double value_bits, double node_bits);

/* ---- block-systems.c ---- */

/* As gal_generating_systems, for factor i at the site of f. Returns the number of lattices used. */
int gal_relative_systems(gal_partitions *systems, gal_relative *f, int i, gal_ctx *ctx);

/* ---- judge.c ---- */

typedef struct
{
    gal_integers z; /* first, as the judge over Z answers some of the questions */
    gal_relative *f;
    int squares;
    gal_kpoly *square;   /* of the kept sign invariants */
    gal_vectors symbols; /* by square: its quadratic characters at the first places */
    int orbits;
    struct gal_orbit_over **orbit;
} gal_relative_judge;

/* The caller has initialised the descent, for the site of f. */
void gal_relative_judge_init(gal_relative_judge *judge, gal_relative *f);
void gal_relative_judge_clear(gal_relative_judge *judge);

#endif
