/* driver.h: the descent driver and the judge that it consults. Private to this folder and
   to the judges in over/parameter/.

   The driver walks down a tower of the starting group G. Throughout, the Galois group lies in G
   and has the same action on the placed points. So each chief factor of the new step needs one
   decision: whether the Galois group covers it, or lies in a maximal subgroup that does not.

   The group shrinks only on the word of prove, find_relation, split_orbit or prove_sets. The
   judge over Q(t) relies on that: it checks just those four again, for the variable t. */
#ifndef GAL_DESCENT_ENGINE_H
#define GAL_DESCENT_ENGINE_H

#include "descent/descent.h"
#include "invariants/invariants.h"

/* The claim that the Galois group fixes an invariant's image under a coset representative. */
typedef struct
{
    const gal_invariant *invariant;
    const gal_pt *coset;
    const gal_perms *movers;             /* their products give all images of the invariant */
    double index;                        /* the number of images; 0 if unknown */
    const gal_perms *frames, *monomials; /* of a section's invariant; else NULL */
} gal_claim;

typedef enum
{
    GAL_CLAIM_FALSE,
    GAL_CLAIM_PROVED,
    GAL_CLAIM_LIKELY /* it passed tests, but the proof is too dear */
} gal_verdict;

/* The claim that the Galois group permutes some sets of the first points of the tower. It is known
   to preserve the partition `domains` of those. */
typedef struct
{
    const gal_set_orbit *orbit;
    const gal_pt *domains;
    int points;
} gal_set_claim;

/* What a judge may spend on a proof, in modelled nanoseconds. */
typedef struct
{
    int attempt; /* follows the one that was tested; may rise to one that refuted the claim */
    double budget;
    bool thorough; /* a claim that is not proved gets every test */
    double cost;   /* rises above the budget, to its cost, if a proof is left out */
} gal_effort;

#define GAL_ANY_COST 1e300

/* A choice of one structure in each block, compatible with Frobenius. */
typedef struct
{
    const gal_circuit *local;   /* the structure's invariant, in the places of a frame */
    int cycles;                 /* of Frobenius on the blocks */
    const int *length;          /* by cycle */
    const gal_perms *frames;    /* by cycle: the candidates, as frames of one of its blocks */
    const gal_perms *monomials; /* of the invariant */
} gal_section_problem;

/* What knows the roots. The first passenger of the tower is its Frobenius element. An attempt
   names a Tschirnhaus transformation of the points' values; 0 is none, and larger attempts are more
   generic. After a failure in the context, results mean nothing. */
typedef struct
{
    /* The first coset at which the value may lie in the base ring. -1 proves that there is none. */
    int (*find_coset)(void *self, const gal_invariant *invariant, const gal_perms *cosets,
                      int attempt);

    /* The same for sections: sets the candidate of each cycle, or proves that none is fixed. */
    bool (*find_section)(void *self, int *choice, const gal_section_problem *problem, int attempt);

    gal_verdict (*prove)(void *self, const gal_claim *claim, gal_effort *effort);

    /* The group changes only the sign of the invariant. Returns true if the Galois group fixes its
       product with the earlier such invariants that relation marks; otherwise keeps it as one. */
    bool (*find_relation)(void *self, gal_pt *relation, const gal_invariant *invariant);

    /* Numbers classes of an orbit of sets that each lie in one orbit of the Galois group, and
       returns how many there are; 0 if that is too dear. Unless a proof is left out, they are its
       orbits. */
    int (*split_orbit)(void *self, int *colour, const gal_rowset *sets, gal_effort *effort);

    /* At least count cycle types on the orbit of a point, or on the roots if point is -1. Types
       with equal p come from one element, and rise by p. The Galois group is transitive there. */
    const gal_inspection *(*inspect)(void *self, int point, int count);

    /* The cost of a proof by an auxiliary field, and that proof. Up to the budget may go into
       making it cheaper. Both may be NULL. */
    double (*price_sets)(void *self, const gal_set_claim *claim, double budget);
    gal_verdict (*prove_sets)(void *self, const gal_set_claim *claim);
} gal_judge;

/* After a step was wrongly taken on trust, the descent starts again with more caution. */
typedef enum
{
    GAL_TRUST_FIRST_TEST,
    GAL_TRUST_ALL_TESTS,
    GAL_PROVE_AT_ONCE
} gal_caution;

typedef struct
{
    gal_ctx *ctx;
    gal_tower tower;
    const gal_judge *judge;
    void *self;

    int n;         /* the number of roots */
    int orbits;    /* of the Galois group on them */
    gal_pt *orbit; /* the partition into those */
    int *joined;   /* by root: the number of classes when it is joined to its orbit's first root */
    int telling;   /* the root at which a subgroup last had more classes; it is tried first */

    gal_perms overgroup; /* optional: generates a group on the roots that holds the Galois group */
    fmpz_t overgroup_order;

    int characters; /* the sign invariants that the judge keeps */
    gal_circuit *character;

    /* The action on minimal blocks of the subfield, or the roots, being refined. */
    struct
    {
        bool active;
        gal_perms block;  /* empty until its group is found not to be solvable */
        double log_order; /* of the last group in which no smaller one was found */
        bool giant;       /* that was the symmetric or alternating group */
        bool pairs;       /* the orbits on pairs within a block are those of the Galois group */
    } local;

    bool normal;    /* the group sought is normal in the current one, and may have other blocks */
    int patience;   /* the number of primes that had too many short cosets */
    bool restart;   /* this one has too, ... */
    int crowded[2]; /* ... as its Frobenius has too many cycles on the orbits of these points */
    gal_text open;  /* the steps that are not proved */

    /* The steps that were taken on trust, of which the first ones are proved by now. */
    int deferrals, settled;
    struct gal_deferred *deferred;
    gal_caution caution;
    bool doubted;   /* one of them was false, so the descent must start again */
    bool abandoned; /* the judge has failed the context on purpose */
} gal_descent;

#define GAL_MOST_PATIENCE 3

/* Takes over the wreath intersection. The caller then sets the judge. */
void gal_descent_init(gal_descent *descent, gal_group *group, const gal_perms *passengers,
                      gal_ctx *ctx);
void gal_descent_clear(gal_descent *descent);

/* Descends to the starting group or to the end, and describes the group reached in answer. */
void gal_descent_run(gal_answer *answer, gal_descent *descent, bool to_the_end);

/* Describes the group reached, and what is open. */
void gal_descent_describe(gal_answer *answer, const gal_descent *descent);

/* Describes the symmetric group, or with `even` the alternating group. */
void gal_answer_giant(gal_answer *answer, int n, bool even);

/* The product of the groups that preserve the given block systems, with a list for each orbit. */
void gal_wreath_product(gal_group *group, const gal_perms *systems, int orbits);

/* Sets the generators, order, label, name and properties in answer. */
void gal_answer_describe(gal_answer *answer, const gal_group *group, gal_ctx *ctx);

/* ---- Proofs, at once or at the end (deferred.c) ---- */

double gal_proof_budget(const gal_ctx *ctx);
void gal_announce_proof(double cost, const gal_ctx *ctx);

/* Asks the judge for a proof. If that is dear, takes the claim's invariant over and notes the step
   under its name. Unless the claim is false, the caller then shrinks the group. */
gal_verdict gal_descent_claim(gal_descent *descent, const gal_claim *claim,
                              gal_invariant *invariant, int *attempt, const char *name);

/* The same for the judge's split_orbit. */
int gal_descent_orbits(int *colour, gal_descent *descent, const gal_rowset *sets);

/* Follows each change of the group. */
void gal_descent_shrank(gal_descent *descent);
void gal_deferred_follow(gal_descent *descent);

/* Proves the noted steps, or leaves them open, or sets `doubted`. */
void gal_descent_settle(gal_descent *descent);
void gal_deferred_clear(gal_descent *descent);

/* Generators of the smallest group that is proved to contain the Galois group, on the roots and
   further points, and its order. */
const gal_perms *gal_descent_upper_bound(fmpz_t order, const gal_descent *descent);

/* The decisions. The first two are for a step that was just placed. */
void gal_decide_abelian(gal_descent *descent, const gal_step *step);
void gal_decide_links(gal_descent *descent, const gal_step *step);
bool gal_decide_local(gal_descent *descent, const gal_bundle *bundle);

/* For two steps with simple factors of one order: looks for a link between them that pairs of their
   own points do not show. Returns true if the group shrank. */
bool gal_twisted_pairs_split(gal_descent *descent, const gal_step *a, const gal_step *b);

/* For blocks with this almost simple group: whether a group that links the factors of two blocks is
   never transitive on the unordered pairs across them. */
bool gal_pairs_show_links(const gal_group *local);

/* Initialises a short orbit of a maximal subgroup on multisets that the ambient group moves. */
void gal_structure_monomials(gal_perms *monomials, const gal_group *subgroup,
                             const gal_perms *ambient, gal_ctx *ctx);

/* Initialises such an orbit, followed by the rest of the ambient group's orbit, and returns the
   length of the first; 0 if all would be too long for a proof. giant tells whether the ambient
   group is symmetric. */
int gal_structure_sums(gal_perms *sums, const gal_group *subgroup, const gal_perms *ambient,
                       bool giant, const gal_perms *monomials, gal_ctx *ctx);

/* If the key is kept, initialises a copy of its rows and sets its number. memo may be NULL. */
bool gal_memo_find(gal_perms *rows, int *number, const struct gal_memo *memo, const gal_perms *key);
void gal_memo_keep(struct gal_memo *memo, const gal_perms *key, const gal_perms *rows, int number);

/* Finds the orbits of the Galois group on an orbit of sets, and returns their number; 0 if that is
   too dear. If there are several, descends to their stabiliser. */
int gal_descent_split(gal_descent *descent, const gal_rowset *sets);

int gal_commonest_colour(const int *colour, int count, int colours);

/* Whether the cycle types show that a transitive group is doubly transitive. */
bool gal_is_doubly_transitive(const gal_inspection *inspection);

/* Whether the order of the group, divided by index, is a multiple of the known divisor. */
bool gal_descent_has_room(const gal_descent *descent, const fmpz_t index);

/* Writes the orbit of a point, or the roots if it is -1, in rising order, and returns its length.
 */
int gal_descent_orbit(gal_pt *points, const gal_descent *descent, int point);

/* Ends the descent, to ask for a Frobenius with fewer cycles on the orbits of two points. */
void gal_descent_restart(gal_descent *descent, int a, int b);

/* Adds to the steps that are not proved; the format is that of printf. */
void gal_descent_leave_open(gal_descent *descent, const char *format, ...) GAL_PRINTF(2, 3);
void gal_descent_explain_group(const gal_descent *descent, const char *role);

/* The number of cycles of the power of an element that has prime order q, or 0 if there is none. */
int gal_prime_power_cycles(const gal_cycle_type *type, int q);

/* Over F_2, with the other rows independent: whether the last row is a sum of them, and of which.
 */
bool gal_dependency(gal_pt *relation, const gal_perms *rows);

#endif
