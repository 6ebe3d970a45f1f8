/* descent.h: the descent from a starting group to the Galois group, and the judge that it consults.
   docs/contributor/glossary.md defines the words.

   The driver walks down a tower of the starting group G. Throughout, the Galois group lies in G
   and has the same action on the placed points. So each chief factor of the new step needs one
   decision: whether the Galois group covers it, or lies in a maximal subgroup that does not.

   The group shrinks only on the word of prove, find_relation, split_orbit or prove_sets. The
   judge over Q(t) relies on that: it checks just those four again, for the variable t. */
#ifndef GAL_DESCENT_H
#define GAL_DESCENT_H

#include "groups/subgroups/subgroups.h"
#include "invariants/invariants.h"

/* Groups other than the symmetric and alternating ones are computed up to this degree. */
#define GAL_MOST_DESCENT_DEGREE 2000
_Static_assert(GAL_MOST_DESCENT_DEGREE < GAL_SOCLE_DEGREE, "towers must know each socle");

/* The action of the Galois group on the roots of one irreducible factor. */
typedef struct
{
    int degree;
    int label; /* the k of nTk, or 0 */
    gal_text name;
} gal_factor_answer;

typedef struct
{
    gal_normal normal; /* the input, factored */
    int degree;        /* the number of distinct roots */
    gal_perms gens;
    fmpz_t order;
    int label; /* the k of nTk, or 0 */
    gal_text name;
    bool transitive, primitive, solvable, even;
    bool proved;
    gal_text open;             /* the steps that are not proved */
    gal_factor_answer *factor; /* for reducible input, one for each of normal.factor; else NULL */
    fmpz_t wreath_order;       /* of the wreath intersection; 0 if none was needed */

    /* gens act on the roots of normal.product in the numbering of gal_roots_init for this prime.
       It is 0 if every numbering serves, as for the symmetric and alternating groups and their
       direct products. The roots of a factor still stand together. */
    ulong prime;
} gal_answer;

/* For gal_ctx. It holds at most 16 MB, and changes no result. */
struct gal_memo *gal_memo_new(void);
void gal_memo_free(struct gal_memo *memo);

void gal_answer_init(gal_answer *answer);
void gal_answer_clear(gal_answer *answer);

/* ---- Judges ---- */

/* The claim that the Galois group fixes an invariant's image under a coset representative. */
typedef struct
{
    const gal_invariant *invariant;
    const gal_perm *coset;
    const gal_perms *movers; /* their products give all images of the invariant */
    double index;            /* the number of images; 0 if unknown */
    const gal_frames *frames;
    const gal_multisets *monomials; /* of a section's invariant; else NULL */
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
    const gal_partition *domains;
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
    const gal_circuit *local;       /* the structure's invariant, in the places of a frame */
    int cycles;                     /* of Frobenius on the blocks */
    const int *length;              /* by cycle */
    const gal_frames *frames;       /* by cycle: the candidates, as frames of one of its blocks */
    const gal_multisets *monomials; /* of the invariant */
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
    bool (*find_relation)(void *self, gal_vector *relation, const gal_invariant *invariant);

    /* Numbers classes of an orbit of sets that each lie in one orbit of the Galois group, and
       returns how many there are; 0 if that is too dear. Unless a proof is left out, they are its
       orbits. */
    int (*split_orbit)(void *self, int *colour, const gal_unique_multisets *sets,
                       gal_effort *effort);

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

/* What --explain needs to tell a descent. Nothing in it bears on the answer. */
typedef struct
{
    /* Set by the judge. The reason is why the group is about to shrink, as a sentence without its
       end, in which @ stands for the subgroup. */
    gal_text reason;
    const char *remark; /* follows each reason that the judge has proved; may be NULL */
    bool even;      /* the reader knows that the group is even, and is shown only even elements */
    int squares;    /* the sign invariants with irrational values, ... */
    gal_text roots; /* ... and the first of those values */

    int invariants, resolvents; /* that have no integer value, and that are irreducible */
    fmpz_t order;               /* of the group that was shown last */
    bool assumed;               /* that group is not proved */
    int assumptions;
} gal_account;

typedef struct
{
    gal_ctx *ctx;
    gal_tower tower;
    const gal_judge *judge;
    void *self;

    int n;                /* the number of roots */
    int orbits;           /* of the Galois group on them */
    gal_partition *orbit; /* the partition into those */
    int *joined; /* by root: the number of classes when it is joined to its orbit's first root */
    int telling; /* the root at which a subgroup last had more classes; it is tried first */

    gal_perms overgroup; /* optional: generates a group on the roots that holds the Galois group */
    fmpz_t overgroup_order;

    int characters; /* the sign invariants that the judge keeps */
    gal_circuit *character;

    /* The action on minimal blocks of the subfield, or the roots, being refined. */
    struct
    {
        bool active;
        gal_multisets block; /* empty until its group is found not to be solvable */
        double log_order;    /* of the last group in which no smaller one was found */
        bool giant;          /* that was the symmetric or alternating group */
        bool pairs;          /* the orbits on pairs within a block are those of the Galois group */
    } local;

    bool normal;    /* the group sought is normal in the current one, and may have other blocks */
    int patience;   /* the number of primes that had too many short cosets */
    bool restart;   /* this one has too, ... */
    int crowded[2]; /* ... as its Frobenius has too many cycles on the orbits of these points */
    int sets;       /* ... or, unless this is 0, on so many pairs of those, ... */
    bool arcs;      /* ... which may be arcs within blocks */
    gal_text open;  /* the steps that are not proved */

    /* The steps that were taken on trust, of which the first ones are proved by now. */
    int deferrals, settled;
    struct gal_deferred *deferred;
    gal_caution caution;
    bool doubted;      /* one of them was false, so the descent must start again */
    bool unsure_start; /* the first group is not proved to contain the Galois group */
    bool abandoned;    /* the judge has failed the context on purpose */

    gal_account account;
} gal_descent;

#define GAL_MOST_PATIENCE 3

/* Takes over the wreath intersection. The caller then sets the judge. */
void gal_descent_init(gal_descent *descent, gal_group *group, const gal_perms *passengers,
                      gal_ctx *ctx);
void gal_descent_clear(gal_descent *descent);

/* Descends to the starting group or to the end, and describes the group reached in answer. */
void gal_descent_run(gal_answer *answer, gal_descent *descent, bool to_the_end);

/* The degrees of the stored descent, and the one from which it needs the block systems. */
#define GAL_LEAST_STORED_DEGREE 4
#define GAL_STORED_SYSTEMS_FROM 8
#define GAL_MOST_STORED_DEGREE 10

/* In place of gal_descent_run, for a transitive group of such a degree. The tower's group is not
   used, nor the systems where none are needed, and there is no account or bound. Returns false,
   with the answer untouched, if the table lacks the start or a proof is too dear. */
bool gal_stored_descent(gal_answer *answer, gal_descent *descent, const gal_partitions *systems);

/* For a judge that drives the descent itself: the decision at an abelian step that was just placed.
 */
void gal_decide_abelian(gal_descent *descent, const gal_step *step);

/* Proves the noted steps, or leaves them open, or sets `doubted`. */
void gal_descent_settle(gal_descent *descent);

/* Describes the group reached, and what is open. */
void gal_descent_describe(gal_answer *answer, const gal_descent *descent);

/* Describes the symmetric group, or with `even` the alternating group. */
void gal_answer_giant(gal_answer *answer, int n, bool even);

/* The product of the groups that preserve the given block systems, with a list for each orbit. */
void gal_wreath_product(gal_group *group, const gal_partitions *systems, int orbits);

/* Sets the generators, order, label, name and properties in answer. */
void gal_answer_describe(gal_answer *answer, const gal_group *group, gal_ctx *ctx);

/* ---- For the judges ---- */

double gal_proof_budget(const gal_ctx *ctx);
void gal_announce_proof(double cost, const gal_ctx *ctx);

/* Writes the orbit of a point, or the roots if it is -1, in rising order, and returns its length.
 */
int gal_descent_orbit(gal_pt *points, const gal_descent *descent, int point);

/* Ends the descent, to ask for a Frobenius with fewer cycles on the orbits of two points. */
void gal_descent_restart(gal_descent *descent, int a, int b);

/* Adds to the steps that are not proved; the format is that of printf. */
void gal_descent_leave_open(gal_descent *descent, const char *format, ...) GAL_PRINTF(2, 3);

int gal_commonest_colour(const int *colour, int count, int colours);

/* ---- The account. Each does nothing unless the context asks for one. ---- */

/* Appends a name with its label, as in "D5 (5T2)"; number may be 0. */
void gal_phrase_group(gal_text *text, const char *name, int n, int number);

/* Appends the lengths of the cycles, as in "1, 2, 2". */
void gal_phrase_type(gal_text *text, const gal_cycle_type *type);

/* The account's reason, emptied for a new one; or NULL if there is no account. */
gal_text *gal_new_reason(gal_descent *descent);

/* For a judge that drives the descent itself, as gal_descent_run does: the group at the start; the
   group after a step, with its reason, which unless `proved` is only assumed; and the answer. */
void gal_tell_start(gal_descent *descent);
void gal_tell_step(gal_descent *descent, bool proved);
void gal_tell_end(const gal_descent *descent, const gal_answer *answer);

#endif
