/* roots.c: numbering the roots, and lifting them. Newton's iteration carries one root of each
   Frobenius orbit, and the image of y under Frobenius, which then gives the other roots. */
#include <math.h>

#include "numbers/padic/ring.h"
#include <flint/ulong_extras.h>

/* A root that Newton's iteration carries. */
typedef struct
{
    int poly;   /* index of its polynomial */
    int length; /* of its orbit */
} seed;

struct gal_lifter
{
    int polys;              /* the factors, then the modulus */
    fmpz_poly_struct *poly; /* each followed, `polys` places later, by its derivative */
    int seeds;              /* the last is the image of y, unless d is 1 */
    int orbits;             /* the other seeds */
    seed *seed;
    double headroom;
    gal_ring ring;    /* of the state */
    slong precision;  /* of the seeds' roots; their inverses have at least half of it */
    mp_limb_t *state; /* for each seed: the root r, then 1 / f'(r) */
    int lifts;
    gal_lift **lift;
    gal_refiner refine; /* may be NULL */
    void *user;
};

/* The greatest k that fits into so many limbs. */
static slong precision_of(const gal_roots *roots, slong limbs)
{
    double bits = 64 * (double)limbs * (1 - 1e-12) - roots->lifter->headroom;
    return (slong)(bits / log2((double)roots->p));
}

/* The fewest limbs that hold p^k. */
static slong limbs_for(const gal_roots *roots, slong k)
{
    slong limbs = FLINT_MAX(1, (slong)((double)k * log2((double)roots->p) / 64));
    while (precision_of(roots, limbs) < k)
        limbs++;
    return limbs;
}

static void ring_with_limbs(gal_ring *ring, const gal_roots *roots, slong limbs)
{
    gal_ring_init(ring, roots->modulus, roots->p, precision_of(roots, limbs), limbs);
}

/* ---- The roots modulo p ---- */

/* Appends the irreducible factors of f modulo p by degree, then by coefficients. */
static int append_local_factors(nmod_poly_struct *local, const fmpz_poly_t f, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    int count = gal_modular_factor(local, residue);
    nmod_poly_clear(residue);
    return count;
}

static void start_state(gal_roots *roots, const nmod_poly_struct *local)
{
    struct gal_lifter *lifter = roots->lifter;
    const gal_ring *ring = &lifter->ring;
    lifter->headroom = gal_ring_headroom(roots->modulus);
    ring_with_limbs(&lifter->ring, roots, limbs_for(roots, 1));
    lifter->precision = 1;
    gal_residue_field field;
    gal_residue_init(&field, roots->modulus, roots->p);
    lifter->state = GAL_NEW(mp_limb_t, 2 * ring->size * lifter->seeds);
    for (slong i = 0; i < lifter->seeds; i++)
    {
        mp_limb_t *root = lifter->state + 2 * i * ring->size;
        mp_limb_t *inverse = root + ring->size;
        if (i < lifter->orbits)
            gal_residue_root(inverse, local + i, &field);
        gal_ring_set_words(root, i < lifter->orbits ? inverse : field.frobenius + roots->d, ring);
        gal_ring_evaluate(inverse, lifter->poly + lifter->polys + lifter->seed[i].poly, root, ring);
        gal_ring_inv_residue(inverse, inverse, ring);
    }
    gal_residue_clear(&field);
}

void gal_roots_init(gal_roots *roots, const fmpz_poly_struct *factor, int count, ulong p)
{
    struct gal_lifter *lifter = GAL_NEW(struct gal_lifter, 1);
    *roots = (gal_roots){.d = 1, .p = p, .lifter = lifter};
    for (int i = 0; i < count; i++)
        roots->n += (int)fmpz_poly_degree(factor + i);
    roots->frobenius = GAL_NEW(gal_pt, roots->n);
    lifter->seed = GAL_NEW(seed, roots->n + 1);
    nmod_poly_struct *local = GAL_NEW(nmod_poly_struct, roots->n);
    for (int i = 0, first = 0; i < count; i++)
        for (int j = append_local_factors(local + lifter->orbits, factor + i, p); j > 0; j--)
        {
            int length = (int)nmod_poly_degree(local + lifter->orbits);
            lifter->seed[lifter->orbits++] = (seed){i, length};
            roots->d *= length / (int)n_gcd((ulong)roots->d, (ulong)length);
            for (int t = 0; t < length; t++)
                roots->frobenius[first + t] = (gal_pt)(first + (t + 1) % length);
            first += length;
        }
    lifter->seed[lifter->orbits] = (seed){count, 0};
    lifter->seeds = lifter->orbits + (roots->d > 1);

    fmpz_poly_init(roots->modulus);
    gal_residue_modulus(roots->modulus, roots->d, p);
    lifter->polys = count + 1;
    lifter->poly = GAL_NEW(fmpz_poly_struct, 2 * lifter->polys);
    for (int i = 0; i <= count; i++)
    {
        fmpz_poly_struct *f = lifter->poly + i;
        fmpz_poly_init(f);
        fmpz_poly_init(f + lifter->polys);
        fmpz_poly_set(f, i < count ? factor + i : roots->modulus);
        fmpz_poly_derivative(f + lifter->polys, f);
    }
    start_state(roots, local);
    for (int i = 0; i < lifter->orbits; i++)
        nmod_poly_clear(local + i);
    flint_free(local);
}

static void free_lift(gal_lift *lift)
{
    gal_ring_clear(&lift->ring);
    flint_free(lift->root);
    flint_free(lift);
}

void gal_roots_clear(gal_roots *roots)
{
    struct gal_lifter *lifter = roots->lifter;
    for (int i = 0; i < lifter->lifts; i++)
        free_lift(lifter->lift[i]);
    for (int i = 0; i < 2 * lifter->polys; i++)
        fmpz_poly_clear(lifter->poly + i);
    gal_ring_clear(&lifter->ring);
    flint_free(lifter->lift);
    flint_free(lifter->state);
    flint_free(lifter->seed);
    flint_free(lifter->poly);
    flint_free(lifter);
    flint_free(roots->frobenius);
    fmpz_poly_clear(roots->modulus);
}

/* ---- Lifting ---- */

/* The polynomials, or their derivatives, with any long coefficients reduced modulo p^k. */
static const fmpz_poly_struct *shortened(fmpz_poly_t room, const fmpz_poly_t f,
                                         const gal_ring *ring)
{
    if ((slong)fmpz_poly_max_limbs(f) <= ring->limbs)
        return f;
    fmpz_poly_set(room, f);
    gal_ring_shorten(room, ring);
    return room;
}

/* One Newton step for every root, or else for every inverse. An interrupted step loses nothing. */
static bool newton_step(struct gal_lifter *lifter, bool inverses, gal_ctx *ctx)
{
    const gal_ring *ring = &lifter->ring;
    gal_scratch scratch;
    mp_limb_t *value = gal_scratch_init(&scratch, ring->size);
    fmpz_poly_t room;
    fmpz_poly_init(room);
    const fmpz_poly_struct *f = NULL;
    slong i = 0;
    for (; i < lifter->seeds && !gal_ring_stopped(ring, ctx); i++)
    {
        mp_limb_t *root = lifter->state + 2 * i * ring->size;
        int poly = lifter->seed[i].poly;
        if (i == 0 || poly != lifter->seed[i - 1].poly)
            f = shortened(room, lifter->poly + poly + (inverses ? lifter->polys : 0), ring);
        gal_ring_evaluate(value, f, root, ring);
        if (inverses)
            gal_ring_refine_inverse(root + ring->size, value, ring);
        else
        {
            gal_ring_mul(value, value, root + ring->size, ring);
            gal_ring_sub(root, root, value, ring);
        }
    }
    fmpz_poly_clear(room);
    gal_scratch_clear(&scratch);
    return i == lifter->seeds;
}

static void widen_state(gal_roots *roots, slong limbs)
{
    struct gal_lifter *lifter = roots->lifter;
    gal_ring ring;
    ring_with_limbs(&ring, roots, limbs);
    mp_limb_t *state = GAL_NEW(mp_limb_t, 2 * ring.size * lifter->seeds);
    for (slong i = 0; i < 2 * (slong)lifter->seeds; i++)
        gal_ring_convert(state + i * ring.size, &ring, lifter->state + i * lifter->ring.size,
                         &lifter->ring);
    gal_ring_clear(&lifter->ring);
    flint_free(lifter->state);
    lifter->ring = ring;
    lifter->state = state;
}

void gal_roots_refine_by(gal_roots *roots, gal_refiner refine, void *user)
{
    roots->lifter->refine = refine;
    roots->lifter->user = user;
}

static bool raise_state(gal_roots *roots, slong k, gal_ctx *ctx)
{
    struct gal_lifter *lifter = roots->lifter;
    if (lifter->refine && lifter->precision < k)
    {
        lifter->refine(lifter->poly, k, lifter->user);
        for (int i = 0; i < lifter->polys - 1; i++)
            fmpz_poly_derivative(lifter->poly + lifter->polys + i, lifter->poly + i);
    }
    while (lifter->precision < k)
    {
        slong next = k;
        while (next > 2 * lifter->precision)
            next = (next + 1) / 2;
        if (lifter->precision > 1 && !newton_step(lifter, true, ctx))
            return false;
        if (next > lifter->ring.k)
            widen_state(roots, limbs_for(roots, next));
        if (!newton_step(lifter, false, ctx))
            return false;
        lifter->precision = next;
    }
    return true;
}

static void read_seed(mp_limb_t *out, const gal_ring *ring, const struct gal_lifter *lifter,
                      slong i)
{
    const mp_limb_t *root = lifter->state + 2 * i * lifter->ring.size;
    if (ring->limbs == lifter->ring.limbs)
        mpn_copyi(out, root, ring->size);
    else
        gal_ring_convert(out, ring, root, &lifter->ring);
}

/* Fills in all roots from the seeds, which are precise enough. */
static bool spread_seeds(gal_lift *lift, int n, const struct gal_lifter *lifter, gal_ctx *ctx)
{
    const gal_ring *ring = &lift->ring;
    slong size = ring->size;
    gal_frobenius map = {0};
    bool going = true;
    if (ring->d > 1)
    {
        read_seed(lift->root, ring, lifter, lifter->orbits);
        going = gal_frobenius_init(&map, lift->root, n - lifter->orbits, ring, ctx);
    }
    mp_limb_t *root = lift->root;
    for (int i = 0; i < lifter->orbits && going; i++)
        for (int t = 0; t < lifter->seed[i].length && (going = !gal_ring_stopped(ring, ctx)); t++)
        {
            if (t == 0)
                read_seed(root, ring, lifter, i);
            else
                gal_frobenius_apply(root, root - size, &map, ring);
            root += size;
        }
    gal_frobenius_clear(&map);
    return going;
}

const gal_lift *gal_roots_lift(gal_roots *roots, slong bits, gal_ctx *ctx)
{
    struct gal_lifter *lifter = roots->lifter;
    double digits = (double)FLINT_MAX(bits, 0) / log2((double)roots->p);
    slong limbs = limbs_for(roots, (slong)(digits * (1 + 1e-12)) + 1);
    for (int i = 0; i < lifter->lifts; i++)
    {
        slong kept = lifter->lift[i]->ring.limbs;
        if (kept >= limbs && kept <= limbs + limbs / 8)
            return lifter->lift[i];
    }
    /* The next bound is often a few bits higher, and would cost a whole step of Newton. */
    limbs += limbs / 64;
    if (gal_stopped(ctx) || !raise_state(roots, precision_of(roots, limbs), ctx))
        return NULL;
    gal_lift *lift = GAL_NEW(gal_lift, 1);
    ring_with_limbs(&lift->ring, roots, limbs);
    lift->root = GAL_NEW(mp_limb_t, roots->n * lift->ring.size);
    if (!spread_seeds(lift, roots->n, lifter, ctx))
    {
        free_lift(lift);
        return NULL;
    }
    lifter->lift = GAL_RESIZE(gal_lift *, lifter->lift, lifter->lifts + 1);
    lifter->lift[lifter->lifts++] = lift;
    return lift;
}
