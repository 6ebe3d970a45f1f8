/* cycle-types.h: what the files on cycle types and normalising share. */
#ifndef GAL_CYCLES_H
#define GAL_CYCLES_H

#include "numbers/poly/poly.h"

/* ---- cycle-types.c ---- */

enum
{
    GAL_LANES = 4
};

/* The factor degrees of one monic polynomial modulo a few primes. */
typedef struct
{
    int count;             /* of primes */
    ulong p[GAL_LANES];    /* consecutive */
    int cycles[GAL_LANES]; /* 0 where the prime divides the discriminant */
    gal_pt *length;        /* a row of n for each prime; rising */
    bool portable;         /* use no instructions that are chosen at run time */
    void *work;
} gal_batch;

void gal_batch_init(gal_batch *batch, int n);
void gal_batch_clear(gal_batch *batch);

/* Factors f modulo the next primes from `least` on, which is greater than 2 and than n. */
void gal_batch_fill(gal_batch *batch, const fmpz_poly_t f, ulong least);

/* ---- prime-inspection.c ---- */

/* Looks at one more prime. Returns false if it divides the discriminant. */
bool gal_inspect_next(gal_inspection *inspection);

/* Draws the conclusions from one cycle type. */
void gal_inspection_record(gal_inspection *inspection, ulong p, const gal_pt *length, int cycles);

/* ---- cycle-criteria.c ---- */

/* False only if no permutation of this type keeps a partition into blocks of this size. */
bool gal_type_allows_blocks(const gal_cycle_type *type, int size);

/* True only if every primitive group of degree n with such an element contains A_n. */
bool gal_type_forces_giant(const gal_cycle_type *type, int n);

/* ---- scale.c ---- */

/* The primitive polynomial whose roots are those of the input that belong to this factor. */
void gal_normal_restore(fmpz_poly_t out, const fmpz_poly_t factor, const gal_normal *normal);

/* The inverse: replaces a factor of the input by its monic form. */
void gal_normal_apply(fmpz_poly_t factor, const gal_normal *normal);

/* ---- irreducible.c ---- */

/* Inspects primes for a squarefree polynomial. True only if it is irreducible. */
bool gal_prove_irreducible(gal_inspection *inspection, gal_ctx *ctx);

/* ---- van-hoeij.c ---- */

/* The same, from the primes that are inspected. */
bool gal_knapsack_proves_irreducible(const gal_inspection *inspection, gal_ctx *ctx);

#endif
