/* solver.h: the parts of a solution in radicals. Private to this folder.

   The Galois group acts on the roots and on some roots of unity. A number is always held with its
   whole family of conjugates: one disc for each point of a transitive action. So one formula
   serves them all, and is written out at the points that are needed. */
#ifndef GAL_RADICALS_SOLVER_H
#define GAL_RADICALS_SOLVER_H

#include "fields/radicals/radicals.h"

/* The relative accuracy of a radical, which its decimal needs. */
#define GAL_RADICAL_BITS 128

/* From this index on, most radicals of a step are abbreviations, written through the first. */
#define GAL_LEAST_CHAINED_INDEX 7

/* ---- The group (action.c) ---- */

/* The Galois group of the splitting field with the p-th roots of unity, for each listed p. */
typedef struct
{
    const gal_normal *normal;
    gal_discs discs; /* the roots of normal->product */
    gal_perms roots; /* the generators on those discs */
    int primes;
    int *prime;         /* rising, from 2 on */
    gal_row_list power; /* row g, column i: generator g raises exp(2 pi i / prime[i]) to this */
    fmpz_t ramified;    /* a multiple of each prime that ramifies */
} gal_action;

/* Always initialises the action. */
gal_status gal_action_init(gal_action *action, const gal_answer *answer, gal_ctx *ctx);
void gal_action_clear(gal_action *action);

/* ---- More on discs (discs.c) ---- */

/* The powers 0 to n - 1 of exp(2 pi i / n). */
gal_ball *gal_roots_of_unity(int n, slong point);

void gal_ball_scale(gal_ball *out, const gal_ball *a, const fmpq_t factor);
void gal_ball_move_point(gal_ball *out, const gal_ball *a, slong from, slong to);

/* Returns false if the exponent is negative and a may be 0. */
bool gal_ball_power(gal_ball *out, const gal_ball *a, int exponent, slong point);

/* The n + 1 coefficients of the monic polynomial with these roots. */
gal_ball *gal_balls_from_roots(const gal_ball *root, int n, slong point);

/* The integer in a disc that is known to hold one. Returns false if the disc is too large. */
bool gal_ball_round(fmpz_t out, const gal_ball *a, slong point);

/* The same for the coefficients of the monic polynomial with these roots. */
bool gal_balls_round_polynomial(fmpz_poly_t out, const gal_ball *root, int n, slong point);

/* The root of the input that belongs to a root of its monic form. */
void gal_ball_of_input(gal_ball *out, const gal_ball *root, const gal_normal *normal, slong point);

/* The members have absolute values below 2 to this power, in units. */
slong gal_ball_magnitude(const gal_ball *a);

/* The relative accuracy in bits; not positive if the disc may hold 0. */
slong gal_ball_accuracy(const gal_ball *a);

/* Whether this part of the centre is too small to be shown. It proves nothing. */
bool gal_ball_part_vanishes(const gal_ball *a, const fmpz_t part);

/* The argument of the centre, as a fraction of the full turn, above -1/2 and at most 1/2. */
double gal_ball_turn(const gal_ball *a);

/* ---- Families and formulas (families.c, formula.c) ---- */

/* Generator g of the Galois group takes value[b] to the value at the image of b under row g. */
typedef struct
{
    gal_perms set;
    gal_ball *value;
    bool integral; /* the values are proved to be algebraic integers */
} gal_conjugates;

typedef struct gal_formula gal_formula;

/* The radical at t, times a power of that at source[t], is the product at source[t] / index. */
typedef struct
{
    const gal_pt *source; /* NULL if there is no such relation, or it is too long */
    gal_formula *product;
    bool is_used;
} gal_radical_relation;

/* Numbers that get names: scale times a family of integers. Point x index + c has the value of
   point x index times exp(2 pi i c / index). */
typedef struct gal_quantity
{
    int index; /* a prime for radicals, or 1 */
    gal_conjugates family;
    fmpq_t scale;
    gal_ball *inverse;       /* of the family's values */
    gal_formula *definition; /* its value at x is the power `index` of the numbers above x */
    gal_radical_relation relation[2]; /* for the powers 1 and 2 */
    bool generates;                   /* its powers may serve as a basis */
    int *name, *branch; /* by x: the name, from 1 on, of the number at x index + branch[x] */
    bool *negated;      /* by x: the name is that of its negative */
    bool is_used;
    int divisions;                     /* see proof.c */
    const struct gal_extension *cause; /* the step for which a radical was made */
    struct gal_quantity *next;
} gal_quantity;

/* Its value at b is the sum, over the places b fan <= i < (b + 1) fan, of the coefficient at
   inner[i] times a power of the quantity at at[i]. The Galois group permutes these triples. */
typedef struct
{
    gal_formula *coefficient;
    gal_quantity *quantity; /* may be NULL, for 1 */
    int exponent, fan;
    const gal_pt *inner, *at;
} gal_term;

/* The content times the sum of the terms; or without terms, the content itself. */
struct gal_formula
{
    fmpq_t content;
    int points, terms;
    gal_term *term;
    double length; /* an estimate of the characters at one point, without the content */
    gal_formula *next;
};

/* What one attempt tries. */
typedef struct
{
    int least_basis;  /* a step of at least this degree may use the powers of a named number */
    bool last_blocks; /* of equally good steps, take the last */
    bool seeded;      /* take the radicals of a step's radicands from shorter numbers */
    const fmpz_poly_struct *generator; /* may be NULL; else generator(a) / f'(a) is solved first */
} gal_strategy;

/* One attempt, at one precision. It owns its actions, formulas, steps and quantities. */
typedef struct
{
    const gal_action *action;
    gal_strategy strategy;
    slong point;
    slong missing;    /* if positive, the attempt failed for want of about so many bits */
    double work;      /* the discs that were made */
    bool had_choice;  /* some field had several maximal subfields */
    gal_ball **unity; /* by prime of the action: the roots of unity */
    gal_formula **unity_formula; /* likewise; point k is the power k + 1 */
    gal_conjugates roots;
    gal_formula *root_formula;
    struct gal_extension *steps;
    gal_quantity *quantities;
    gal_formula *formulas;
    int owned;
    void **memory;
    gal_ctx *ctx;
} gal_solver;

/* The discs of the action give the precision. */
void gal_solver_init(gal_solver *s, const gal_action *action, gal_strategy strategy, gal_ctx *ctx);
void gal_solver_clear(gal_solver *s);

/* Whether the attempt is over, for a failure or for want of precision. */
bool gal_solver_stopped(gal_solver *s);
void gal_solver_lacks(gal_solver *s, slong bits);

/* Zeros that live as long as the solver. */
void *gal_solver_memory(gal_solver *s, size_t bytes);
#define GAL_OWNED(s, type, count) ((type *)gal_solver_memory(s, (size_t)(count) * sizeof(type)))
gal_perms gal_solver_set(gal_solver *s, int points);

/* The place of a prime in the action's list. */
int gal_prime_place(const gal_action *action, int p);

/* The action on the classes of an invariant partition. */
gal_perms gal_set_quotient(gal_solver *s, const gal_perms *set, const gal_partition *partition);

/* Writes the map that commutes with the generators and takes 0 to the image, if there is one. */
bool gal_set_map(gal_pt *map, const gal_perms *from, const gal_perms *to, int image);

/* A family of zeros. */
gal_conjugates gal_conjugates_new(gal_solver *s, const gal_perms *set, bool integral);
void gal_conjugates_clear(gal_conjugates *x);

/* Writes the invariant partition by equal values, and returns its number of classes. For an
   integral family the equalities are proved. Returns 0 if the discs are too large. */
int gal_conjugates_classes(gal_partition *partition, const gal_conjugates *x, gal_solver *s);

/* The sums over the classes of an invariant partition, on whose quotient they live. */
gal_conjugates gal_conjugates_trace(gal_solver *s, const gal_conjugates *x,
                                    const gal_perms *quotient, const gal_partition *partition);

/* A formula on so many points with room for so many terms, and content 0. */
gal_formula *gal_formula_new(gal_solver *s, int points, int terms);

/* A formula with the same terms, whose content may be changed. */
gal_formula *gal_formula_copy(gal_solver *s, const gal_formula *formula);

/* Adds a term unless it is 0, and takes over its coefficient. That is given for the integers of
   the quantity, without their scale. */
void gal_formula_add(gal_formula *formula, gal_term term);

/* After the last term: takes out the content, divides it by the divisor, and sets the length. */
gal_formula *gal_formula_finish(gal_formula *formula, int divisor);

/* The length with the content. */
double gal_formula_length(const gal_formula *formula);

/* Takes over an integral family, whose power `index` has the given formula. Chooses the scale. */
gal_quantity *gal_quantity_new(gal_solver *s, gal_conjugates family, int index, gal_formula *power);

/* A power of the integer at one point. */
void gal_quantity_power(gal_ball *out, const gal_quantity *q, int at, int exponent, slong point);

/* ---- Steps (steps.c) ---- */

/* A radical, a power of which is a resolvent divided by a number of a smaller field. */
typedef struct
{
    gal_quantity *radical; /* NULL until one is chosen */
    int exponent;
    const gal_pt *map; /* from the affine functions to its points */
    const gal_pt *at;  /* as in gal_term */
} gal_kummer_basis;

/* An orbit of the linear functions on the blocks that are not 0. */
typedef struct
{
    gal_perms linear, affine; /* affine function x p + c is linear function x plus c */
    int *member;              /* by x: its block times the size of a block, plus its vector */
    int fan;
    gal_pt *inner, *vanishing; /* as in gal_term: the functions that are 0 at each point */
    gal_kummer_basis basis[2]; /* with a positive and with a negative exponent */
} gal_characters;

/* The field of a transitive action, over a maximal subfield. The blocks are affine spaces over the
   field of p elements, and vectors are numbered by their digits. */
typedef struct gal_extension
{
    gal_perms set, blocks;
    int size, p; /* of a block */
    gal_partition *block;
    gal_pt *frame; /* the point at a vector of a block, at block times size plus vector */
    long order;    /* of the group that is induced on a block */
    int orbits;
    gal_characters *orbit;
    gal_partition *descent; /* NULL, or the points of a smaller field that makes the same step */
    gal_quantity *generator, *derivative; /* see expand.c */
    gal_pt *to_generator;
    struct gal_extension *next;
} gal_extension;

/* The step of the field of x, which has more than one point. It is made to suit x if it is new.
   Writes the place of each point of x in it. Returns NULL after a failure. */
gal_extension *gal_extension_of(gal_pt *map, const gal_conjugates *x, gal_solver *s);

/* The dot product of two vectors. */
int gal_digits_dot(int a, int b, int p);

/* ---- Finding formulas (expand.c, kummer.c) ---- */

/* A formula for x, which is not proved yet. Only an integral family leads to new radicals. Returns
   NULL if the attempt is over, or if x is not integral and has no short formula. */
gal_formula *gal_expand(const gal_conjugates *x, gal_solver *s);

/* The same by the Lagrange resolvents of a step, on whose points x lives. */
gal_formula *gal_expand_by_resolvents(const gal_conjugates *x, gal_extension *step, gal_solver *s);

/* Sets the formulas of the roots of unity and of the roots. Returns false if the attempt is over.
 */
bool gal_find_formulas(gal_solver *s);

/* ---- The proof (proof.c) ---- */

typedef enum
{
    GAL_FORMULA_PROVED,
    GAL_FORMULA_FALSE,
    GAL_FORMULA_OPEN /* s->missing more bits are needed, or the work is stopped */
} gal_formula_verdict;

/* Whether the formula gives the factor times an integral family, at each point. */
gal_formula_verdict gal_prove_formula(const gal_formula *formula, const gal_conjugates *x,
                                      const fmpq_t factor, gal_solver *s);

/* The same for the roots, the roots of unity, and the quantities that are used. */
gal_formula_verdict gal_prove_formulas(gal_solver *s);

/* The powers 1 to p - 1 of exp(2 pi i / p), for the prime at this place (families.c). */
gal_conjugates gal_unity_conjugates(gal_solver *s, int place);

/* ---- Text (sums.c, names.c, read-back.c, tell.c) ---- */

/* A rational number times a product of powers of names and of sums in parentheses. */
typedef struct
{
    fmpq_t coefficient;
    int count;
    struct gal_power
    {
        char *base;
        int exponent;
    } * power;
} gal_product;

/* A zeroed struct is 0. */
typedef struct
{
    int count;
    gal_product *product;
} gal_sum;

void gal_sum_clear(gal_sum *sum);
gal_sum gal_sum_rational(const fmpq_t value);
gal_sum gal_sum_name(int name, bool negated);
void gal_sum_scale(gal_sum *sum, const fmpq_t factor);

/* These clear the second operand. It is not 0 if the exponent is negative. */
void gal_sum_add(gal_sum *sum, gal_sum *more);
void gal_sum_multiply(gal_sum *sum, gal_sum *factor, int exponent);

/* The same for a factor a + b r, where a and b are rational and not 0, and the name r has this
   square. The product is multiplied out if that adds no term. */
void gal_sum_multiply_quadratic(gal_sum *sum, gal_sum *factor, int square);

/* Appends the shortest of a few ways to write the sum. */
void gal_sum_write(gal_text *out, const gal_sum *sum);

/* Writes out the formulas of the roots, with the radicals that they need. Sets the point of each
   root that is appended. */
void gal_name_roots(gal_radicals *list, int *point, gal_solver *s);

/* Whether the text of a formula has a value that the disc may hold. */
bool gal_formula_reads_as(const char *text, const gal_ball *value, const gal_radicals *list,
                          slong point);

/* Explains the chain of fields, and what each radical is for. */
void gal_tell_chain(gal_solver *s, int first_root);

#endif
