/* block-search.c: the search through the potential block systems of a Frobenius element (Klueners
   and Pohst, On computing subfields, Algorithm 2.11). The pairs within the blocks of a true system
   are invariant under G, so a candidate is first tested by adding their fractions. */
#include "subfields/search.h"
#include <flint/ulong_extras.h>

/* The cycles are placed in groups. A group of exponent e makes up e blocks that Frobenius permutes:
   point t of a cycle lies in block t - offset modulo e of its group. */
typedef struct
{
    int cycle, offset, exponent;
    int first; /* the place of the first cycle of the group */
} placement;

typedef struct
{
    gal_walk *walk;
    const gal_site *site;
    placement *placed;
    bool *used;
    int *gcd;           /* of the lengths of two cycles */
    uint64_t tolerance; /* the rounding of all fractions together */
    unsigned steps;
    bool ended;
} walker;

static void propose_candidate(walker *w)
{
    gal_walk *walk = w->walk;
    gal_search *search = walk->search;
    const gal_site *site = w->site;
    gal_pt partition[site->n];
    for (int i = 0, base = 0, blocks = 0; i < site->cycles; i++)
    {
        const placement *place = w->placed + i;
        int e = place->exponent;
        if (place->first == i)
        {
            base = blocks;
            blocks += e;
        }
        for (int t = 0; t < gal_site_length(site, place->cycle); t++)
            partition[site->start[place->cycle] + t] = (gal_pt)(base + (t + e - place->offset) % e);
    }
    gal_renumber_classes(partition, site->n);
    int known = search->systems.count;
    if (!gal_search_propose(search, partition))
    {
        if (--walk->refuted <= 0)
            walk->budget = -1;
    }
    else if (search->systems.count > known && w->steps > 256)
    {
        /* A short walk is finished sooner than W is computed. */
        gal_search_close_sizes(search);
        gal_search_compare_orders(search);
    }
    w->ended = walk->budget < 0 || !search->open[walk->size] || gal_stopped(search->ctx);
}

/* The fractions of the pairs within blocks that the cycle at this place adds to its group. */
static uint64_t gain(const walker *w, int at)
{
    const uint64_t *fraction = w->walk->fraction;
    if (!fraction)
        return 0;
    const gal_site *site = w->site;
    const placement *place = w->placed + at;
    int e = place->exponent;
    int start = site->start[place->cycle];
    uint64_t sum = 0;
    for (int s = e; 2 * s <= gal_site_length(site, place->cycle); s += e)
        sum += fraction[place->cycle * site->n + start + s];
    for (const placement *other = w->placed + place->first; other < place; other++)
    {
        const uint64_t *row = fraction + other->cycle * site->n + start;
        int gcd = w->gcd[other->cycle * site->cycles + place->cycle];
        int s = place->offset - other->offset;
        for (s += s < 0 ? e : 0; s < gcd; s += e)
            sum += row[s];
    }
    return sum;
}

static bool group_is_accepted(const walker *w, int count)
{
    gal_walk *walk = w->walk;
    if (!walk->accept)
        return true;
    gal_pt block[walk->size];
    int first = w->placed[count - 1].first;
    int points = 0;
    for (const placement *place = w->placed + first; place < w->placed + count; place++)
        for (int t = place->offset; t < gal_site_length(w->site, place->cycle);
             t += place->exponent)
            block[points++] = (gal_pt)(w->site->start[place->cycle] + t);
    return walk->accept(walk, block, first);
}

static void start_group(walker *w, int count, uint64_t sum);

/* Adds cycles below the given one to the last group, until its blocks are full. */
static void fill_group(walker *w, int count, int below, int missing, uint64_t sum)
{
    if (++w->steps % 4096 == 0)
    {
        w->walk->budget -= 4096;
        w->ended |= w->walk->budget < 0 || gal_stopped(w->walk->search->ctx);
    }
    if (missing == 0)
    {
        if (group_is_accepted(w, count))
            start_group(w, count, sum);
        return;
    }
    placement *place = w->placed + count;
    int e = place[-1].exponent;
    int first = place[-1].first;
    /* The cycles up to c have start[c + 1] points in all. */
    for (int c = below - 1; c >= 0 && w->site->start[c + 1] >= missing * e; c--)
    {
        int length = gal_site_length(w->site, c);
        if (w->used[c] || length > missing * e || length % e != 0)
            continue;
        w->used[c] = true;
        for (int offset = 0; offset < e && !w->ended; offset++)
        {
            *place = (placement){c, offset, e, first};
            fill_group(w, count + 1, c, missing - length / e, sum + gain(w, count));
        }
        w->used[c] = false;
    }
}

static void start_group(walker *w, int count, uint64_t sum)
{
    int cycles = w->site->cycles;
    if (count == cycles)
    {
        if (sum + w->tolerance <= 2 * w->tolerance)
            propose_candidate(w);
        return;
    }
    int c = count == 0 && w->walk->from_fixed ? 0 : cycles - 1;
    while (w->used[c])
        c--;
    int length = gal_site_length(w->site, c);
    w->used[c] = true;
    for (int e = 1; e <= length && !w->ended; e++)
        if (length % e == 0 && length / e <= w->walk->size)
        {
            w->placed[count] = (placement){c, 0, e, count};
            fill_group(w, count + 1, count == 0 ? cycles : c, w->walk->size - length / e,
                       sum + gain(w, count));
        }
    w->used[c] = false;
}

void gal_walk_systems(gal_walk *walk)
{
    const gal_site *site = walk->search->site;
    int cycles = site->cycles;
    placement placed[cycles];
    bool used[cycles];
    memset(used, 0, sizeof used);
    walker w = {.walk = walk, .site = site, .placed = placed, .used = used};
    w.tolerance = (uint64_t)site->n * (uint64_t)site->n;
    w.gcd = GAL_NEW(int, cycles *cycles);
    for (int a = 0; a < cycles; a++)
        for (int b = 0; b <= a; b++)
            w.gcd[a * cycles + b] = w.gcd[b * cycles + a] =
                (int)n_gcd((ulong)gal_site_length(site, a), (ulong)gal_site_length(site, b));
    gal_detail(walk->search->ctx, "subfields: search through the potential blocks of size %d",
               walk->size);
    start_group(&w, 0, 0);
    flint_free(w.gcd);
    if (walk->budget >= 0 && walk->search->ctx->status == GAL_OK)
        walk->search->open[walk->size] = false;
}

/* The table of gal_walk: the walk only pairs the first point of a cycle with points of that cycle
   or an earlier one, as the orbits are listed. */
static bool fill_fractions(uint64_t *table, int column, gal_search *search)
{
    const gal_site *site = search->site;
    gal_pair_orbit *orbits;
    int count = gal_pair_orbits(&orbits, site);
    mp_limb_t *fraction = GAL_NEW(mp_limb_t, count);
    bool filled = gal_pair_fractions(fraction, 1, orbits, count, column, search);
    for (int k = 0, c = 0; k < count; k++)
    {
        while (site->start[c] != orbits[k].a)
            c++;
        table[c * site->n + orbits[k].b] = fraction[k];
    }
    flint_free(fraction);
    flint_free(orbits);
    return filled;
}

void gal_search_blocks(gal_search *search, const bool *sizes, double budget)
{
    uint64_t *table = GAL_NEW(uint64_t, search->site->cycles * search->n);
    int column = -1;
    bool stale = true;
    for (int size = 2; 2 * size <= search->n; size++)
        while (sizes[size] && gal_search_seeks(search, size))
        {
            if (stale && !fill_fractions(table, ++column, search))
                break;
            /* Many false candidates mean that these fractions satisfy a special relation. */
            gal_walk walk = {.search = search, .size = size, .budget = budget, .fraction = table};
            walk.refuted = 3 << FLINT_MIN(column, 24);
            gal_walk_systems(&walk);
            stale = walk.refuted <= 0;
            if (!stale)
                break;
        }
    flint_free(table);
}
