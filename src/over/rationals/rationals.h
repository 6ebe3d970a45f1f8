/* rationals.h: Galois groups over Q, and the judge for polynomials over Z, which works with p-adic
   roots. The judges of other base fields build on it. */
#ifndef GAL_RATIONALS_H
#define GAL_RATIONALS_H

#include "descent/descent.h"

/* The Galois group of a nonzero polynomial. */
gal_status gal_galois_group(gal_answer *answer, const fmpz_poly_t f, gal_ctx *ctx);

/* The starting group (Elsenhans and Klueners, Algorithm 42). The prime is never 0. */
gal_status gal_starting_group(gal_answer *answer, const fmpz_poly_t f, gal_ctx *ctx);

/* ---- The judge over Z ---- */

/* The precision that tells values apart in some try. It grows, since the values of a family may be
   congruent modulo p, and then are under every transformation. */
static inline int gal_low_bits(int attempt)
{
    return 40 + 32 * attempt;
}

/* The cycle types on an orbit of the tower, from the polynomial of its values. */
typedef struct
{
    int point;
    fmpz_poly_t polynomial;
    gal_inspection inspection;
} gal_orbit_types;

/* An orbit of points of the tower, and polynomials whose roots belong to them. */
typedef struct
{
    int count;
    gal_pt *point;        /* rising */
    fmpz_poly_t monic;    /* has their values v, times any multiplier, as its roots */
    fmpz_poly_t shortest; /* the same, or if is_scaled the (stretch v + shift) / scale */
    bool is_scaled;
    fmpz_t stretch, shift, scale;
    fmpz_poly_t reduced;   /* 0, or a better monic polynomial. Its roots are the ... */
    fmpz_poly_t numerator; /* ... numerator(r) / shortest'(r) for the roots r of `shortest` */
    bool reduction_tried;
    fmpz_t discriminant; /* 0 until it is needed */
} gal_orbit_field;

typedef struct gal_evaluation gal_evaluation;

/* The integers of a number field in place of Z, embedded in Z_p. An element has so many bits if
   log2 of each of its conjugates is at most that. */
typedef struct
{
    int degree;
    double slack; /* the bits that a value gains in the difference from what it was rounded to */
    void *self;

    /* The bits of p^k that determine an element of so many bits. */
    double (*precision)(void *self, double bits);

    /* As gal_is_small_integer. False is a proof; true is one only at that precision. */
    bool (*is_small)(void *self, const mp_limb_t *value, const gal_ring *ring, double bits);

    /* At that precision, sets w and returns a c >= bits for which w takes each element of b bits
       to a residue of absolute value at most 2^(b - c) p^k. */
    double (*functional)(void *self, fmpz_t w, const gal_ring *ring, double bits);

    /* Whether the products over each colour of the outputs' images are congruent to factors of
       their resolvent, exactly, at a precision of at least so many bits. */
    bool (*has_factors)(gal_evaluation *e, const gal_perm *g, const int *frobenius,
                        const int *colour, int colours, double least);
} gal_base_ring;

typedef struct
{
    gal_descent descent;
    const gal_base_ring *base; /* NULL for Z. Otherwise `normal` is NULL, and of the judge only
                                  find_coset, find_section, prove and split_orbit apply */
    const gal_normal *normal;
    gal_roots *roots;
    gal_inspection *inspection; /* of the roots */

    /* Whether circuits are evaluated at the roots of the input, and not of its monic form. */
    bool unscaled;
    const gal_lift *unscaled_lift;
    mp_limb_t *unscaled_root;

    /* The value of each point of the tower, as a polynomial in the roots. Within a family these
       are distinct. */
    gal_program definitions;
    int defined;
    int *definition;    /* GAL_NO_NODE until it is needed */
    double *point_bits; /* bounds log2 of the conjugates of each defined value, and is at least 0 */

    bool classes_only; /* one of the squares is known only up to a square factor */
    int squares;       /* of the kept sign invariants */
    fmpz *square;
    gal_vectors symbols; /* by square: its quadratic characters at some primes */

    int orbits, fields;
    gal_orbit_types **orbit;
    gal_orbit_field **field;
    bool basis_shown;
} gal_integers;

extern const gal_judge gal_integer_judge;

/* The caller initialises the descent and lends the roots, before and after which this may be
 * called. */
void gal_integers_init(gal_integers *z, const gal_normal *normal, gal_inspection *inspection);
/* The same over another base, for roots whose conjugates have at most so many bits. */
void gal_integers_init_over(gal_integers *z, const gal_base_ring *base, double root_bits,
                            gal_inspection *inspection);
void gal_integers_clear(gal_integers *z);

/* Called in place of gal_descent_run, with the block systems of each factor. Only a symmetric or
   alternating group is ever answered without it. */
typedef struct
{
    void (*run)(gal_answer *answer, gal_integers *z, const gal_partitions *systems, void *user);
    void *user;
} gal_runner;

/* As gal_galois_group. */
gal_status gal_galois_group_by(gal_answer *answer, const fmpz_poly_t f, const gal_runner *runner,
                               gal_ctx *ctx);

/* Roots in an extension of larger degree are a last resort. */
#define GAL_MOST_RESIDUE_DEGREE 2000

/* Whether a prime that does not divide the discriminant may number the roots. */
bool gal_may_number_roots(ulong p, const gal_normal *normal, const gal_ctx *ctx);

/* The prime for a first descent (choose-prime.c); `primitive` if the group is known to be. Returns
   0 if the work is stopped. */
ulong gal_first_prime(gal_inspection *inspection, const gal_normal *normal, bool primitive,
                      gal_ctx *ctx);

/* The same for the next, after one that asked for a restart. */
ulong gal_better_prime(gal_integers *z);

/* Up to this degree a group needs a stabiliser chain anyway, for its label. */
#define GAL_LABELLED_UP_TO 47

/* For irreducible input with just one proper subfield, whose blocks these are: answers and returns
   true if the group is shown to hold the derived subgroup of their wreath product. */
bool gal_large_wreath_product(gal_answer *answer, gal_inspection *inspection, gal_roots *roots,
                              const gal_partition *system, gal_ctx *ctx);

/* The same for irreducible input that is even or reciprocal. It needs no root, and sets the prime.
 */
bool gal_large_signed_group(gal_answer *answer, gal_inspection *inspection, gal_ctx *ctx);

/* For reducible input: answers and returns true if the group is shown to be a direct product of
   symmetric and alternating groups, or of groups of order 2 and one of the last kind. */
bool gal_large_direct_product(gal_answer *answer, gal_ctx *ctx);

/* For an element of S_k wr S_m, with its types on the points and on the blocks: true only if some
   power fixes each block, and is odd on some blocks but not on all. */
bool gal_has_uneven_signs(const gal_cycle_type *type, const gal_cycle_type *on_blocks, int k,
                          int m);

/* The largest k for which f is a polynomial in x^k, if that helps and 0 is no root; else 0. */
int gal_kummer_exponent(const fmpz_poly_t f);

/* Gives the descent the overgroup that such a polynomial has. */
void gal_kummer_overgroup(gal_integers *z);

/* ---- The values of points (point-values.c, heights.c) ---- */

/* A monic transformation with small pseudo-random coefficients, for a family of this size. */
int gal_tschirnhaus(gal_program *program, int node, int attempt, int family, int size);

/* Sets the definitions and bounds of a family's points, unless they are set. */
void gal_define_family(gal_integers *z, int index);

/* Before any evaluation: takes the roots of the input if its monic form is much longer. */
void gal_integers_unscale(gal_integers *z);

/* From the roots of the monic form to those of the input. */
static inline gal_line gal_input_line(const gal_normal *normal)
{
    return (gal_line){normal->stretch, normal->shift, normal->scale};
}

/* Bounds log2 of the Mahler measure, by Landau's inequality. */
double gal_measure_bits(const fmpz_poly_t f);

/* The roots of the input, for flint_free. */
mp_limb_t *gal_unscaled_roots(const gal_normal *normal, const gal_lift *lift);

/* Runs a circuit in the roots. */
void gal_run_on_roots(mp_limb_t *out, const gal_circuit *circuit, gal_integers *z,
                      const gal_lift *lift);

/* ---- Evaluation ---- */

/* A circuit in the points of the tower, at their values under one Tschirnhaus transformation. */
struct gal_evaluation
{
    gal_integers *z;
    const gal_circuit *circuit;
    int attempt;
    gal_circuit inputs; /* from the roots to the points of the families in use */
    gal_pt *points;     /* by output of that */
    double bits;        /* bounds log2 of all complex conjugates of the outputs' images */
    fmpz_t multiplier;  /* makes them algebraic integers, and is part of them; 1 unless unscaled */
    const gal_lift *lift;
    mp_limb_t *values;      /* by point */
    mp_limb_t *result;      /* by output of the circuit */
    const fmpz *functional; /* NULL, or the factor of each value in gal_fraction */
};

/* frame is NULL, or maps the circuit's variables to points like each later g. */
void gal_evaluation_init(gal_evaluation *e, gal_integers *z, const gal_circuit *circuit,
                         const gal_frame *frame, int attempt);
void gal_evaluation_clear(gal_evaluation *e);

/* For gal_evaluation_init: lowers the bound by the Mahler measure, and sets the multiplier. */
void gal_evaluation_height(gal_evaluation *e, const gal_frame *frame);

/* For the product of the y - v over the outputs v, taken without the multiplier: sets a number that
   makes it integral, and returns a bound for log2 of the coefficients then. */
double gal_product_height(fmpz_t lead, const gal_evaluation *e);

/* Sets the precision. Returns false if the context stops the work. */
bool gal_evaluation_lift(gal_evaluation *e, double bits);

/* The same with a lift of the roots. */
void gal_evaluation_use(gal_evaluation *e, const gal_lift *lift);

/* The outputs' images under g (NULL for none), valid until the next call. */
const mp_limb_t *gal_evaluate(gal_evaluation *e, const gal_perm *g);

/* Whether gal_evaluate_section is faster than the circuit. */
bool gal_has_long_cycles(const gal_evaluation *e);

/* The sum of the monomials on all the frames, which Frobenius permutes, from one monomial of each
   cycle. Valid until the next evaluation. */
const mp_limb_t *gal_evaluate_section(gal_evaluation *e, const gal_frames *frames,
                                      const gal_multisets *monomials);

/* Whether a value is congruent to an integer of absolute value at most 2^bits. */
bool gal_is_small_integer(const mp_limb_t *value, const gal_ring *ring, double bits);

/* The same, and the precision that determines such a value, in the judge's base ring. */
bool gal_is_small_value(const gal_evaluation *e, const mp_limb_t *value);
double gal_base_precision(const gal_integers *z, double bits);

/* The precision of a first test of a value with this bound. */
double gal_trial_bits(const gal_ctx *ctx, double bound, int attempt);

/* Adds the invariant, its bound, the precision and the normal form of its image under g to the
   details of the account. The normal form is computed from the triangular basis, and checked
   against the value. */
void gal_evaluation_detail(gal_evaluation *e, const gal_perm *g);

/* The polynomial over Z whose roots are the outputs, which the group permutes, under the first
   transformation that leaves them distinct. */
void gal_resolvent(fmpz_poly_t resolvent, gal_integers *z, const gal_circuit *circuit);

/* The precision that determines a monic polynomial of this degree whose roots have this bound. */
double gal_resolvent_bits(int degree, double bound);

/* Whether the Galois group preserves a colouring of the outputs, which are distinct, and which the
   group permutes. It is likely, without any test, if the proof is too dear. */
gal_verdict gal_prove_orbits(gal_evaluation *e, const int *colour, int colours, gal_effort *effort);

/* An element of Z / p^k divided by p^k, modulo 1 and rounded down, as so many limbs. */
void gal_fraction(mp_limb_t *out, int limbs, const mp_limb_t *value, gal_evaluation *e);

bool gal_integers_find_section(void *self, int *choice, const gal_section_problem *problem,
                               int attempt);
gal_verdict gal_integers_prove(void *self, const gal_claim *claim, gal_effort *effort);
int gal_integers_split_orbit(void *self, int *colour, const gal_unique_multisets *sets,
                             gal_effort *effort);
double gal_auxiliary_price(void *self, const gal_set_claim *claim, double budget);
gal_verdict gal_auxiliary_prove(void *self, const gal_set_claim *claim);

/* In modelled nanoseconds: a product of two integers of so many bits; and lifting the roots to a
   precision, followed by some products in the ring. */
double gal_product_cost(double bits);
double gal_ring_cost(const gal_integers *z, double bits, double products);

/* ---- The fields of orbits (orbit-fields.c) ---- */

/* For the rising points of an orbit of a group that holds the Galois group. The judge keeps it. */
gal_orbit_field *gal_orbit_field_of(gal_integers *z, const gal_pt *points, int count);
void gal_orbit_field_free(gal_orbit_field *field);

/* The shortest polynomial that is known, or the shortest monic one. The prime does not divide its
   leading coefficient. */
const fmpz_poly_struct *gal_orbit_polynomial(const gal_orbit_field *field, bool monic);

/* Looks once for a better generator of the field. */
void gal_orbit_field_reduce(gal_orbit_field *field, gal_integers *z);

/* Its discriminant, up to a square factor, and the modelled nanoseconds that it takes. */
const fmpz *gal_orbit_discriminant(gal_orbit_field *field);
double gal_orbit_discriminant_cost(const gal_orbit_field *field);

/* Its roots, by the places of the points, for flint_free; and how Frobenius permutes them. */
mp_limb_t *gal_orbit_roots(const gal_orbit_field *field, bool monic, gal_integers *z,
                           const gal_lift *lift);
void gal_orbit_frobenius(int *frobenius, const gal_orbit_field *field, const gal_integers *z);

/* ---- Columns for the knapsack on pairs (pair-columns.c) ---- */

typedef struct
{
    gal_integers *z;
    const gal_pair_orbit *orbit;
    int count;
    bool ordered;
    int fields;
    gal_orbit_field *field[2]; /* that hold the pairs */
    int round, depth, used;    /* a round gives `depth` columns */
    mp_limb_t *fraction;       /* by orbit, the limbs of all of them */
} gal_pair_columns;

/* For the orbits of Frobenius within one orbit of the tower's group on pairs, ordered or not. */
void gal_pair_columns_init(gal_pair_columns *columns, gal_integers *z, const gal_pair_orbit *orbit,
                           int count, bool ordered);
void gal_pair_columns_clear(gal_pair_columns *columns);

/* Writes the next column, as gal_knapsack_feed takes it. False if the work is stopped. */
bool gal_pair_column(mp_limb_t *fractions, gal_pair_columns *columns);

#endif
