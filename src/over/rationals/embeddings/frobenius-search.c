/* frobenius-search.c: the maps that commute with Frobenius, one cycle at a time.

   A cycle of the roots of f goes to a cycle of those of g, and contributes a known amount to a
   fixed combination of the coefficients of f' h. For a true map the amounts add up to a small
   integer, so as fractions of p^k, held in a word each, they add up to nearly 0. */
#include <math.h>

#include "over/rationals/embeddings/maps.h"
#include <flint/fmpz_vec.h>

#define WEIGHT_BITS 8

typedef struct
{
    int target, cycle; /* the image of the cycle's first root; the first root of that one's cycle */
    int share;         /* how often each root of that cycle is then an image */
    uint64_t amount;
} choice;

typedef struct
{
    gal_maps *s;
    int *offset;    /* by cycle of f: its first choice */
    choice *choice; /* for all cycles */
    int *room;      /* by first root of a cycle of g: how much of its fibre is free */
    int *chosen;
    uint64_t tolerance;
    int64_t steps;
} search;

double gal_maps_search_cost(const gal_cycle_type *f, const gal_cycle_type *g, int fibre)
{
    int room[g->cycles];
    for (int j = 0; j < g->cycles; j++)
        room[j] = fibre;
    double cost = 1;
    for (int i = 0; i < f->cycles; i++)
    {
        int all = 0, open = 0, best = -1;
        for (int j = 0; j < g->cycles; j++)
        {
            int share = f->length[i] / g->length[j];
            if (f->length[i] % g->length[j] != 0 || share > fibre)
                continue;
            all++;
            if (room[j] < share)
                continue;
            open += g->length[j];
            best = best < 0 || room[j] > room[best] ? j : best;
        }
        if (all == 0 || (open == 0 && fibre == 1))
            return 0;
        if (best >= 0)
            room[best] -= f->length[i] / g->length[best];
        cost = fmin(cost * FLINT_MAX(open, 1), 1e200);
    }
    return cost;
}

/* For each row of the quotients, the same pseudo-random combination of its entries. */
static void combine_quotients(fmpz *weight, const gal_maps *s)
{
    uint64_t state = 0;
    for (slong j = 0; j < s->n; j++)
    {
        ulong factor = 1 + (ulong)gal_random_below(&state, 1 << WEIGHT_BITS);
        for (slong i = 0; i < fmpz_mat_nrows(s->quotients); i++)
            fmpz_addmul_ui(weight + i, fmpz_mat_entry(s->quotients, i, j), factor);
    }
}

/* Rounded down, in units of 2^-64. */
static uint64_t amount(const gal_maps *s, const fmpz *weight, int target)
{
    fmpz_t value;
    fmpz_init(value);
    _fmpz_vec_dot(value, weight, fmpz_mat_entry(s->targets, target, 0), s->roots.d);
    fmpz_mul_2exp(value, value, 64);
    fmpz_fdiv_q(value, value, s->lift->ring.pk);
    fmpz_fdiv_r_2exp(value, value, 64);
    uint64_t fraction = fmpz_get_ui(value);
    fmpz_clear(value);
    return fraction;
}

static int cycle_end(const gal_pt *frobenius, int x)
{
    while (frobenius[x] > x)
        x++;
    return x + 1;
}

static void list_choices(search *w)
{
    const gal_maps *s = w->s;
    slong d = s->roots.d;
    fmpz *weight = _fmpz_vec_init(s->cycles * d);
    combine_quotients(weight, s);
    choice *next = w->choice;
    for (int c = 0; c < s->cycles && !gal_stopped(s->ctx); c++)
    {
        int from = s->start[c], to = s->start[c + 1];
        for (int j = 0; j < s->m; j++)
        {
            int end = cycle_end(s->frobenius, j), first = s->frobenius[end - 1];
            int share = (to - from) / (end - first);
            w->room[j] = s->n / s->m;
            /* Only the identity, which is known, fixes a root. */
            if ((to - from) % (end - first) == 0 && share <= w->room[j] && !(s->same && j == from))
                *next++ = (choice){j, first, share, amount(s, weight + c * d, j)};
        }
        w->offset[c + 1] = (int)(next - w->choice);
    }
    _fmpz_vec_clear(weight, s->cycles * d);
}

static bool offer(const search *w)
{
    gal_maps *s = w->s;
    gal_pt map[s->n];
    for (int c = 0; c < s->cycles; c++)
        for (int i = s->start[c], j = w->chosen[c]; i < s->start[c + 1]; i++, j = s->frobenius[j])
            map[i] = (gal_pt)j;
    return gal_maps_offer(s, map);
}

/* Returns true when there is no more to do for this image of root 0: it has at most one map. */
static bool extend(search *w, int c, uint64_t sum)
{
    gal_maps *s = w->s;
    if (--w->steps < 0 || (w->steps % 65536 == 0 && gal_stopped(s->ctx)))
    {
        w->steps = -1;
        return true;
    }
    bool last = c + 1 == s->cycles;
    for (const choice *a = w->choice + w->offset[c]; a < w->choice + w->offset[c + 1]; a++)
    {
        if (w->room[a->cycle] < a->share ||
            (last && sum + a->amount + w->tolerance > 2 * w->tolerance) ||
            (c == 0 && (s->taken[a->target] || s->maps.count == s->most)))
            continue;
        w->chosen[c] = a->target;
        w->room[a->cycle] -= a->share;
        bool done = last ? offer(w) : extend(w, c + 1, sum + a->amount);
        w->room[a->cycle] += a->share;
        if (done && c > 0)
            return true;
    }
    return false;
}

bool gal_maps_by_search(gal_maps *s, double steps)
{
    search w = {.s = s, .steps = (int64_t)steps};
    w.offset = GAL_NEW(int, s->cycles + 1);
    w.choice = GAL_NEW(choice, (size_t)s->cycles * (size_t)s->m);
    w.room = GAL_NEW(int, s->m);
    w.chosen = GAL_NEW(int, s->cycles);
    /* The combination is below n 2^(bits + WEIGHT_BITS), and each amount errs by less than 1. */
    slong shift = 64 + s->bits + WEIGHT_BITS - ((slong)fmpz_bits(s->lift->ring.pk) - 1);
    w.tolerance = (uint64_t)s->n << (FLINT_MAX(shift, 0) + 1);
    list_choices(&w);
    if (s->ctx->status == GAL_OK)
        extend(&w, 0, 0);
    flint_free(w.offset);
    flint_free(w.choice);
    flint_free(w.room);
    flint_free(w.chosen);
    return w.steps >= 0 || s->maps.count == s->most;
}
