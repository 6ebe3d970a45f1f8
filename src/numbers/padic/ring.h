/* ring.h: what the files of this folder share. */
#ifndef GAL_RING_H
#define GAL_RING_H

#include "numbers/multiply/multiply.h"
#include "numbers/padic/padic.h"
#include <flint/nmod_poly.h>

_Static_assert(GMP_LIMB_BITS == 64, "the arithmetic needs limbs of 64 bits");

/* From this many limbs on, Montgomery reduction uses two whole products: by GMP, or by the
   transform. */
#define GAL_RING_LONG 96
#define GAL_RING_TRANSFORMED 52

struct gal_long_modulus
{
    gal_multiplier by_inverse, by_modulus;
    gal_divisor divisor;
};

/* Polls ctx, except where a product costs less than the poll. */
static inline bool gal_ring_stopped(const gal_ring *ring, gal_ctx *ctx)
{
    return ring->size > 16 && gal_stopped(ctx);
}

/* Temporary limbs, on the stack when they are few. */
typedef struct
{
    mp_limb_t *heap;
    mp_limb_t stack[1024];
} gal_scratch;

static inline mp_limb_t *gal_scratch_init(gal_scratch *scratch, slong limbs)
{
    size_t bytes = (size_t)limbs * sizeof(mp_limb_t);
    scratch->heap = bytes > sizeof scratch->stack ? flint_malloc(bytes) : NULL;
    return scratch->heap ? scratch->heap : scratch->stack;
}

static inline void gal_scratch_clear(gal_scratch *scratch)
{
    if (scratch->heap)
        flint_free(scratch->heap);
}

/* ---- ring.c ---- */

/* The bits that stay free above p^k, so that a whole product needs one reduction. */
double gal_ring_headroom(const fmpz_poly_t modulus);

/* The modulus is y^d minus a polynomial with small coefficients, none negative, and `limbs` limbs
   hold p^k and the headroom with a nonzero top limb of p^k. */
void gal_ring_init(gal_ring *ring, const fmpz_poly_t modulus, ulong p, slong k, slong limbs);
void gal_ring_clear(gal_ring *ring);

/* Carries an element between precisions: its coefficients in [0, p^k) are reduced or kept. */
void gal_ring_convert(mp_limb_t *out, const gal_ring *to, const mp_limb_t *a, const gal_ring *from);

/* The element with the d coefficients given. */
void gal_ring_set_words(mp_limb_t *out, const mp_limb_t *words, const gal_ring *ring);

/* The sum of the c[j] power[j] for j < count. */
void gal_ring_combine(mp_limb_t *out, const fmpz *c, slong count, const mp_limb_t *power,
                      const gal_ring *ring);

/* An element that inverts a modulo p. Returns false if there is none. */
bool gal_ring_inv_residue(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring);

/* One Newton step of u towards 1 / a, which doubles its precision. */
void gal_ring_refine_inverse(mp_limb_t *u, const mp_limb_t *a, const gal_ring *ring);

/* ---- ring-products.c ---- */

void gal_ring_choose_mul(gal_ring *ring);

/* One coefficient: out = t / R mod p^k. Destroys t, which has 2 limbs' length and is below p^k R.
 */
void gal_ring_redc(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring);

/* The sum of the a_j image[j], where a is the sum of the a_j y^j. out is not a. */
void gal_ring_substitute(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *image,
                         const gal_ring *ring);

/* ---- frobenius.c ---- */

typedef struct
{
    slong rows;
    mp_limb_t *power;   /* of the image of y, up to the exponent `rows` or d - 1 */
    gal_point *columns; /* the first `rows` powers, transformed and transposed; or NULL */
    gal_point *work;
    gal_transform plan;
} gal_frobenius;

/* For d > 1, from the image of y. Returns false if ctx stops the work; the map is to be cleared
   even then. */
bool gal_frobenius_init(gal_frobenius *map, const mp_limb_t *image, slong uses,
                        const gal_ring *ring, gal_ctx *ctx);
void gal_frobenius_clear(gal_frobenius *map);

/* out is not a. */
void gal_frobenius_apply(mp_limb_t *out, const mp_limb_t *a, const gal_frobenius *map,
                         const gal_ring *ring);

/* ---- few-limbs.c: each does nothing, and returns false, if the numbers are too long for it ----
 */

void gal_fixed_choose_mul(gal_ring *ring);
bool gal_fixed_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring);
bool gal_fixed_sub(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring);
bool gal_fixed_redc(mp_limb_t *out, mp_limb_t *t, const gal_ring *ring);
bool gal_fixed_substitute(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *image,
                          const gal_ring *ring);

bool gal_fixed_combine(mp_limb_t *out, const fmpz *c, slong count, const mp_limb_t *power,
                       const gal_ring *ring);

/* ---- residue-field.c ---- */

/* A modulus of degree d for gal_ring_init that is irreducible modulo p. */
void gal_residue_modulus(fmpz_poly_t modulus, int d, ulong p);

typedef struct
{
    slong d;
    nmod_poly_t modulus;
    mp_limb_t *frobenius; /* its matrix, unless d is 1; the second row is y^p */
} gal_residue_field;

void gal_residue_init(gal_residue_field *field, const fmpz_poly_t modulus, ulong p);
void gal_residue_clear(gal_residue_field *field);

/* Inverts d coefficients. Returns false if they are zero. out is not a. */
bool gal_residue_inv(mp_limb_t *out, const mp_limb_t *a, const nmod_poly_t modulus);

/* The d coefficients of a root modulo p of g, which is monic, irreducible, and of a degree that
   divides d. */
void gal_residue_root(mp_limb_t *root, const nmod_poly_t g, const gal_residue_field *field);

#endif
