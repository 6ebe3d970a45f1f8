/* meet-in-the-middle.c: the search for a section that the Galois group fixes. The section's
   invariant is a sum with one term for each Frobenius cycle of blocks, and must be a small integer.
   As fractions of p^k the terms then add up to almost 0 modulo 1, which a meeting in the middle
   finds. */
#include <math.h>
#include <stdlib.h>

#include "over/rationals/rationals.h"

typedef struct
{
    uint64_t sum; /* a fraction, in units of 2^-64 */
    int64_t code; /* the candidates, as digits */
} partial;

typedef struct
{
    int64_t count;
    partial *item;
} half;

static int compare_partials(const void *a, const void *b)
{
    const partial *x = a;
    const partial *y = b;
    if (x->sum != y->sum)
        return x->sum < y->sum ? -1 : 1;
    return (x->code > y->code) - (x->code < y->code);
}

/* The sum of the invariant over the Frobenius images of a frame, as a fraction rounded down. */
static uint64_t cycle_fraction(gal_evaluation *e, const gal_pt *frame, int size, int length,
                               const gal_multisets *monomials)
{
    const gal_ring *ring = &e->lift->ring;
    gal_frames images = gal_frames_empty(size);
    gal_frames_push(&images, frame);
    for (int j = 1; j < length; j++)
    {
        gal_pt *image = gal_frames_push(&images, NULL);
        gal_perm_mul(image, image - size, e->z->descent.tower.passengers.data, size);
    }
    mp_limb_t *sum = GAL_NEW(mp_limb_t, ring->size);
    if (gal_has_long_cycles(e))
        mpn_copyi(sum, gal_evaluate_section(e, &images, monomials), ring->size);
    else
        for (int j = 0; j < length; j++)
            gal_ring_add(sum, sum, gal_evaluate(e, gal_frames_at(&images, j)), ring);
    mp_limb_t fraction;
    gal_fraction(&fraction, 1, sum, e);
    flint_free(sum);
    gal_frames_clear(&images);
    return fraction;
}

static void extend_half(half *part, gal_evaluation *e, const gal_section_problem *problem,
                        int cycle)
{
    const gal_frames *frames = problem->frames + cycle;
    part->item = GAL_RESIZE(partial, part->item, part->count * frames->count);
    for (int j = frames->count - 1; j >= 0; j--)
    {
        uint64_t fraction = gal_stopped(e->z->descent.ctx)
                                ? 0
                                : cycle_fraction(e, gal_frames_at(frames, j), frames->n,
                                                 problem->length[cycle], problem->monomials);
        for (int64_t i = 0; i < part->count; i++)
            part->item[j * part->count + i] =
                (partial){part->item[i].sum + fraction, j * part->count + i};
    }
    part->count *= frames->count;
}

/* Finds members of the sorted half and of the other whose sum is within tolerance of 0. */
static bool meet(int64_t code[2], const half *sorted, const half *other, uint64_t tolerance)
{
    for (int64_t i = 0; i < other->count; i++)
    {
        uint64_t least = 0 - other->item[i].sum - tolerance;
        int64_t low = 0;
        for (int64_t high = sorted->count; low < high;)
        {
            int64_t middle = low + (high - low) / 2;
            if (sorted->item[middle].sum < least)
                low = middle + 1;
            else
                high = middle;
        }
        const partial *next = sorted->item + (low == sorted->count ? 0 : low);
        if (next->sum - least <= 2 * tolerance)
        {
            code[0] = next->code;
            code[1] = other->item[i].code;
            return true;
        }
    }
    return false;
}

static bool search(int *choice, gal_evaluation *e, const gal_section_problem *problem, double bits)
{
    half halves[2] = {{1, GAL_NEW(partial, 1)}, {1, GAL_NEW(partial, 1)}};
    bool side[problem->cycles + 1];
    for (int cycle = 0; cycle < problem->cycles; cycle++)
    {
        side[cycle] = halves[1].count <= halves[0].count;
        extend_half(halves + side[cycle], e, problem, cycle);
    }
    qsort(halves[0].item, (size_t)halves[0].count, sizeof(partial), compare_partials);
    double scaled = exp2(bits + 66 - (double)fmpz_bits(e->lift->ring.pk));
    uint64_t tolerance =
        scaled > 0x1p62 ? UINT64_MAX / 2 : (uint64_t)scaled + (uint64_t)problem->cycles + 1;
    int64_t code[2];
    bool found = meet(code, halves, halves + 1, tolerance);
    for (int cycle = 0; found && cycle < problem->cycles; cycle++)
    {
        choice[cycle] = (int)(code[side[cycle]] % problem->frames[cycle].count);
        code[side[cycle]] /= problem->frames[cycle].count;
    }
    flint_free(halves[0].item);
    flint_free(halves[1].item);
    return found;
}

bool gal_integers_find_section(void *self, int *choice, const gal_section_problem *problem,
                               int attempt)
{
    gal_integers *z = self;
    gal_ctx *ctx = z->descent.ctx;
    gal_evaluation e;
    gal_evaluation_init(&e, z, problem->local, problem->frames->data, attempt);
    double blocks = 0;
    double combinations = 1;
    for (int cycle = 0; cycle < problem->cycles; cycle++)
    {
        blocks += problem->length[cycle];
        combinations *= problem->frames[cycle].count;
    }
    double bits = e.bits + log2(blocks);
    bool found = false;
    double trial = gal_trial_bits(ctx, bits + log2(combinations), attempt);
    fmpz_t functional;
    fmpz_init(functional);
    if (gal_evaluation_lift(&e, gal_base_precision(z, trial)))
    {
        if (z->base)
        {
            const gal_ring *ring = &e.lift->ring;
            bits += (double)fmpz_bits(ring->pk) -
                    z->base->functional(z->base->self, functional, ring, trial);
            e.functional = functional;
        }
        found = search(choice, &e, problem, bits) && ctx->status == GAL_OK;
        gal_evaluation_detail(&e, gal_frames_at(problem->frames, found ? choice[0] : 0));
        gal_detail(ctx, "  %s of %ld short cosets gives an integer", found ? "one" : "none",
                   (long)combinations);
        z->descent.account.invariants += !found;
    }
    fmpz_clear(functional);
    gal_evaluation_clear(&e);
    return found;
}
