/* lattice-test.c: whether the known blocks leave room for a new principal block of two roots 0 and
   j (Algorithm 38). It would lie strictly within D, their principal block in W. The stabiliser of D
   in G is transitive on D, and the rules are facts about transitive groups of that degree. */
#include "subfields/search.h"
#include <flint/ulong_extras.h>

typedef struct
{
    const gal_pt *partition; /* D is its class 0 */
    int index, size;
    bool principal;   /* D is proved to be a principal block of G */
    int *within;      /* by size: the number of principal blocks of W through 0 strictly within D */
    bool has_proved4; /* one of size 4 is proved to be principal for G */
    bool fixed;       /* Frobenius fixes 0 */
    bool regular;     /* nothing shows that the stabiliser of 0 moves a point of D */
    bool uniform;     /* nothing shows unequal cycles in D apart from 0 */
} surroundings;

static void survey(surroundings *s, const gal_search *search)
{
    const gal_closure *closure = &search->closure;
    const gal_site *site = search->site;
    bool seen[search->n];
    memset(seen, 0, sizeof seen);
    for (int x = 1; x < search->n; x++)
    {
        int index = closure->principal_of[x];
        bool settled = search->pair[x] == GAL_PAIR_SETTLED;
        if (index == s->index)
            s->principal |= settled;
        else if (s->partition[x] == 0)
        {
            s->within[closure->size[index]] += !seen[index];
            s->has_proved4 |= settled && closure->size[index] == 4;
            seen[index] = true;
        }
    }
    s->fixed = gal_site_length(site, 0) == 1;
    s->regular = s->uniform = true;
    for (int c = 1, length = 0; s->fixed && c < site->cycles; c++)
        if (s->partition[site->start[c]] == 0)
        {
            s->uniform &= length == 0 || length == gal_site_length(site, c);
            length = gal_site_length(site, c);
            s->regular &= length == 1;
        }
}

/* Marks the sizes that a block through 0 and j can have. It avoids the points that are proved to
   generate D, and if Frobenius fixes 0 it is a union of cycles. */
static void reachable_sizes(bool *reachable, const surroundings *s, int j, const gal_search *search)
{
    const gal_site *site = search->site;
    memset(reachable, 0, (size_t)(s->size + 1) * sizeof *reachable);
    reachable[1] = true;
    for (int x = 1, c = 0; x < search->n;)
    {
        while (site->start[c + 1] <= x)
            c++;
        int length = s->fixed ? gal_site_length(site, c) : 1;
        bool needed = x <= j && j < x + length;
        bool excluded = s->partition[x] != 0 || (search->pair[x] == GAL_PAIR_SETTLED &&
                                                 search->closure.principal_of[x] == s->index);
        for (int k = s->size; k >= 0 && (needed || !excluded); k--)
            reachable[k] = (reachable[k] && !needed) || (k >= length && reachable[k - length]);
        x += length;
    }
}

/* The new block meets a known one, which lacks j, in t < k points, and so meets k / t of the blocks
   of that system within D. */
static bool fits_beside(int k, int known, int size)
{
    for (int t = 1; t < k; t++)
        if (k % t == 0 && known % t == 0 && k / t <= size / known)
            return true;
    return false;
}

/* Lemma 40, for a block D of size p q with primes q < p, and a known block of size q. A second one
   needs q | p - 1. Then the group is regular and D is not principal, or there are just these two
   blocks. */
static bool fits_two_primes(int k, int q, int p, const surroundings *s)
{
    bool may_be_regular = s->regular && !s->principal;
    if (s->within[q] >= 2)
        return may_be_regular;
    if (k == q && s->within[q] == 1)
        return (p - 1) % q == 0 && (s->within[p] == 0 || may_be_regular);
    return true;
}

static bool has_room(int k, const surroundings *s)
{
    for (int known = 2; known < s->size; known++)
        if (s->within[known] > 0 && !fits_beside(k, known, s->size))
            return false;
    /* Only the four group has two systems in degree 4. In degree 8, a second block of size 2 or 4
       makes the block of size 4 or 8 a union of smaller ones. */
    if (s->size == 4)
        return !(s->principal && s->within[2] > 0);
    if (s->size == 8)
        return !(s->principal && s->within[2] > 0 && s->has_proved4);
    int other = s->size / k;
    if (!n_is_prime((ulong)k) || !n_is_prime((ulong)other))
        return true;
    /* With three systems in degree p^2 the group is affine, and a stabiliser acts by scalars. */
    if (k == other)
        return s->within[k] < 2 || (!s->principal && s->uniform);
    return fits_two_primes(k, FLINT_MIN(k, other), FLINT_MAX(k, other), s);
}

static gal_pair_state test_pair(const gal_search *search, int j)
{
    const gal_closure *closure = &search->closure;
    int index = closure->principal_of[j];
    int size = closure->size[index];
    int within[size + 1];
    memset(within, 0, sizeof within);
    surroundings s = {gal_partitions_at(&closure->principal.rows, index), index, size,
                      .within = within};
    survey(&s, search);
    bool reachable[size + 1];
    reachable_sizes(reachable, &s, j, search);
    gal_pair_state state = GAL_PAIR_SETTLED;
    for (int k = 2; k < size; k++)
        if (size % k == 0 && search->open[k] && reachable[k] && has_room(k, &s))
        {
            if (search->wanted[k])
                return GAL_PAIR_OPEN;
            state = GAL_PAIR_UNWANTED;
        }
    return state;
}

void gal_lattice_test(gal_search *search)
{
    gal_search_closure(search);
    bool any_open = true;
    for (bool changed = true; changed && any_open;)
    {
        changed = any_open = false;
        for (int j = 1; j < search->n; j++)
            if (search->pair[j] == GAL_PAIR_OPEN)
            {
                search->pair[j] = test_pair(search, j);
                changed |= search->pair[j] == GAL_PAIR_SETTLED;
                any_open |= search->pair[j] == GAL_PAIR_OPEN;
            }
    }
    /* Every block is a union of principal ones, whose sizes divide its size. */
    for (int size = 2; !any_open && size < search->n; size++)
        search->open[size] &= !search->wanted[size];
}

/* ---- Minimal blocks ---- */

bool gal_block_lies_in(const gal_partition *fine, const gal_partition *coarse, int n)
{
    for (int x = 0; x < n; x++)
        if (fine[x] == 0 && coarse[x] != 0)
            return false;
    return true;
}

/* Take a chain of known blocks, and the first of them that holds a minimal block of G. That has at
   most one point in each block of the previous system, so no more points than the step's index. */
static int largest_minimal_block(gal_search *search)
{
    int n = search->n, most = 0;
    const gal_partition *block = NULL;
    for (int size = 1; size < n;)
    {
        const gal_partition *next = NULL;
        int larger = n;
        for (int i = 0; i < search->systems.count; i++)
        {
            const gal_partition *system = gal_partitions_at(&search->systems, i);
            int own = n / search->known[i].degree;
            if (size < own && own < larger && (!block || gal_block_lies_in(block, system, n)))
            {
                next = system;
                larger = own;
            }
        }
        most = FLINT_MAX(most, larger / size);
        block = next;
        size = larger;
    }
    return most;
}

bool gal_minimal_blocks_are_known(gal_search *search)
{
    return !memchr(search->open, true, (size_t)largest_minimal_block(search) + 1);
}

/* Every block holds a minimal one, which is principal. */
void gal_search_close_by_minimal_blocks(gal_search *search)
{
    if (search->systems.count == 0 || !gal_minimal_blocks_are_known(search))
        return;
    const gal_partitions *principal = &gal_search_closure(search)->principal.rows;
    for (int j = 0; j < principal->count; j++)
    {
        bool searched = search->n / search->closure.size[j] < 4;
        for (int i = 0; i < search->systems.count && !searched; i++)
            searched = search->known[i].searched &&
                       gal_block_lies_in(gal_partitions_at(&search->systems, i),
                                         gal_partitions_at(principal, j), search->n);
        if (!searched)
            return;
    }
    gal_search_finish(search);
}
