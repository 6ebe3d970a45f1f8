/* cycle-criteria.c: what one cycle type says about blocks, and about primitive groups. */
#include "numbers/poly/cycle-types.h"
#include <flint/ulong_extras.h>

/* ---- Blocks (Elsenhans and Klueners, Lemma 18) ----

   A cycle of e blocks of size k is a union of cycles whose lengths are multiples of e and sum to
   e k. The search splits all cycles into such sets. */

enum
{
    MOST_LENGTHS = 362, /* 1 + 2 + ... + 362 exceeds GAL_MAX_POINTS */
    SEARCH_STEPS = 2000
};

typedef struct
{
    int size, kinds, steps;
    int length[MOST_LENGTHS], left[MOST_LENGTHS];
} block_search;

static bool start_set(block_search *search);

/* Whether the set, in a cycle of e blocks, can gain `need` points from the kinds up to `kind`, so
   that the rest splits too. Says yes when the steps run out. */
static bool finish_set(block_search *search, int e, int need, int kind)
{
    if (++search->steps > SEARCH_STEPS)
        return true;
    if (need == 0)
        return start_set(search);
    for (; kind >= 0; kind--)
    {
        int length = search->length[kind];
        if (search->left[kind] == 0 || length > need || length % e != 0)
            continue;
        search->left[kind]--;
        bool found = finish_set(search, e, need - length, kind);
        search->left[kind]++;
        if (found)
            return true;
    }
    return false;
}

/* Places the longest cycle that is left. */
static bool start_set(block_search *search)
{
    int kind = search->kinds - 1;
    while (kind >= 0 && search->left[kind] == 0)
        kind--;
    if (kind < 0)
        return true;
    int length = search->length[kind];
    bool found = false;
    search->left[kind]--;
    for (int share = FLINT_MIN(length, search->size); share > 0 && !found; share--)
        if (length % share == 0)
            found =
                finish_set(search, length / share, length / share * search->size - length, kind);
    search->left[kind]++;
    return found;
}

bool gal_type_allows_blocks(const gal_cycle_type *type, int size)
{
    block_search search;
    search.size = size;
    search.kinds = search.steps = 0;
    for (int i = 0; i < type->cycles; i++)
    {
        if (i == 0 || type->length[i] != type->length[i - 1])
        {
            search.length[search.kinds] = type->length[i];
            search.left[search.kinds++] = 0;
        }
        search.left[search.kinds - 1]++;
    }
    return start_set(&search);
}

/* ---- Primitive groups ---- */

static bool is_prime_power(int n)
{
    int q = 2;
    while (n % q != 0)
        q++;
    while (n % q == 0)
        n /= q;
    return n == 1;
}

/* A single cycle. Jordan: of length 2 or 3. Jones (Primitive permutation groups containing a
   cycle, Theorem 1.2): with three fixed points; with two, only PGL(2, n - 1) and its overgroups
   in PGammaL(2, n - 1) are exceptions. */
static bool cycle_forces_giant(int length, int n)
{
    return length <= 3 || n - length >= 3 || (n - length == 2 && !is_prime_power(n - 1));
}

/* A product of c >= 2 cycles of prime length q. Jordan, Manning and Weiss bound its fixed points
   in other primitive groups (Wielandt, Finite permutation groups, Theorem 13.10), and Jordan shows
   that minimal degree 4 ends at degree 8. */
static bool cycles_force_giant(int c, int q, int n)
{
    static const struct
    {
        int cycles, least_prime, most_fixed;
    } bound[] = {{2, 5, 2}, {3, 5, 3}, {4, 7, 4}, {4, 5, 5}, {5, 7, 6}, {6, 11, 6}, {7, 11, 8}};
    if (q == 2)
        return c == 2 && n > 8;
    for (size_t i = 0; i < sizeof bound / sizeof *bound; i++)
        if (c == bound[i].cycles && q >= bound[i].least_prime && n - c * q > bound[i].most_fixed)
            return true;
    return false;
}

bool gal_type_forces_giant(const gal_cycle_type *type, int n)
{
    for (int i = 0; i < type->cycles; i++)
    {
        int length = type->length[i];
        if (length == 1 || (i > 0 && length == type->length[i - 1]))
            continue;
        /* A cycle whose length is coprime to all others is a power of the element. */
        bool alone = true;
        for (int j = 0; j < type->cycles && alone; j++)
            alone = j == i || n_gcd((ulong)length, type->length[j]) == 1;
        if (alone && cycle_forces_giant(length, n))
            return true;
        for (int q = 2, rest = length; rest > 1; q++)
        {
            if (rest % q != 0)
                continue;
            while (rest % q == 0)
                rest /= q;
            if (cycles_force_giant(gal_prime_power_cycles(type, q), q, n))
                return true;
        }
    }
    return false;
}

/* An orbit of a point's stabiliser is a union of the other cycles of each element that fixes it. */
bool gal_is_doubly_transitive(const gal_inspection *inspection)
{
    int n = inspection->n;
    bool possible[n + 1];
    bool sum[n + 1];
    memset(possible, 1, sizeof possible);
    int left = n - 2;
    for (int i = 0; i < inspection->count && left > 0; i++)
    {
        const gal_cycle_type *type = inspection->type + i;
        if (type->length[0] > 1)
            continue;
        memset(sum, 0, sizeof sum);
        sum[0] = true;
        for (int j = 1; j < type->cycles; j++)
            for (int size = n - 1; size >= type->length[j]; size--)
                sum[size] |= sum[size - type->length[j]];
        left = 0;
        for (int size = 1; size < n - 1; size++)
            left += possible[size] &= sum[size];
    }
    return left <= 0;
}

int gal_order_valuation(const gal_cycle_type *type, int q)
{
    int exponent = 0;
    for (int i = 0, power = q; i < type->cycles; i++)
        for (; type->length[i] % power == 0; power *= q)
            exponent++;
    return exponent;
}

int gal_prime_power_cycles(const gal_cycle_type *type, int q)
{
    int highest = 1;
    int points = 0;
    for (int i = 0; i < type->cycles; i++)
    {
        int part = 1;
        while (type->length[i] % (part * q) == 0)
            part *= q;
        if (part > highest)
            points = 0;
        highest = FLINT_MAX(highest, part);
        points += part == highest ? type->length[i] : 0;
    }
    return highest > 1 ? points / q : 0;
}

/* Jordan: a primitive group with a transposition, a 3-cycle, or a cycle of prime length q and three
   fixed points contains the alternating group. An element of order q with fewer cycles than a block
   has points fixes each block. If it has one cycle, or 2q exceeds that size, some block holds just
   one. */
bool gal_inspection_has_giant_blocks(const gal_inspection *inspection, int size)
{
    for (int q = 2; q <= FLINT_MAX(3, size - 3); q = (int)n_nextprime((ulong)q, 1))
        for (int i = 0; i < inspection->count; i++)
        {
            int cycles = gal_prime_power_cycles(inspection->type + i, q);
            if (cycles == 1 ||
                (cycles > 1 && 2 * q > size && (cycles < size || q > inspection->n / size)))
                return true;
        }
    return inspection->giant;
}
