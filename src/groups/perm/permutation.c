/* permutation.c: single permutations. */
#include "groups/perm/perm.h"

bool gal_perm_is_identity(const gal_perm *a, int n)
{
    for (int x = 0; x < n; x++)
        if (a[x] != x)
            return false;
    return true;
}

int gal_perm_cycle_type(gal_pt *length, const gal_perm *a, int n)
{
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    int cycles = 0;
    for (int x = 0; x < n; x++)
    {
        int size = 0;
        for (int y = x; !seen[y]; y = a[y], size++)
            seen[y] = true;
        if (size == 0)
            continue;
        int place = cycles++;
        for (; place > 0 && length[place - 1] > size; place--)
            length[place] = length[place - 1];
        length[place] = (gal_pt)size;
    }
    return cycles;
}

bool gal_perm_is_even(const gal_perm *a, int n)
{
    gal_pt length[n + 1];
    return (n - gal_perm_cycle_type(length, a, n)) % 2 == 0;
}

void gal_perm_power(gal_perm *out, const gal_perm *a, ulong exponent, int n)
{
    gal_pt cycle[n + 1];
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    for (int x = 0; x < n; x++)
    {
        ulong size = 0;
        for (int y = x; !seen[y]; y = a[y])
        {
            seen[y] = true;
            cycle[size++] = (gal_pt)y;
        }
        for (ulong i = 0, j = size ? exponent % size : 0; i < size; i++)
        {
            out[cycle[i]] = cycle[j];
            j = j + 1 == size ? 0 : j + 1;
        }
    }
}

void gal_perm_random(gal_perm *out, int n, uint64_t *state)
{
    for (int x = 0; x < n; x++)
    {
        int y = gal_random_below(state, x + 1);
        out[x] = (gal_pt)x;
        out[x] = out[y];
        out[y] = (gal_pt)x;
    }
}

ulong gal_perm_order(const gal_perm *a, int n)
{
    gal_pt length[n + 1];
    ulong order = 1;
    for (int i = gal_perm_cycle_type(length, a, n) - 1; i >= 0; i--)
        order *= length[i] / n_gcd(order, length[i]);
    return order;
}

void gal_perm_print(gal_text *text, const gal_perm *a, int n)
{
    if (gal_perm_is_identity(a, n))
        gal_text_append(text, "()", 2);
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    for (int x = 0; x < n; x++)
    {
        if (seen[x] || a[x] == x)
            continue;
        for (int y = x; !seen[y]; y = a[y])
        {
            seen[y] = true;
            gal_text_printf(text, "%c%d", y == x ? '(' : ',', y + 1);
        }
        gal_text_append(text, ")", 1);
    }
}

static void push_cycle(gal_perms *gens, int first, int end)
{
    if (end - first < 2)
        return;
    gal_pt *g = gal_perms_push(gens, NULL);
    gal_perm_identity(g, gens->n);
    for (int x = first; x < end; x++)
        g[x] = (gal_pt)(x + 1 < end ? x + 1 : first);
}

void gal_push_shifted(gal_perms *gens, const gal_perm *g, int m, int first)
{
    gal_perm *shifted = gal_perms_push(gens, NULL);
    gal_perm_identity(shifted, gens->n);
    for (int x = 0; x < m; x++)
        shifted[first + x] = (gal_pt)(first + g[x]);
}

void gal_giant_generators(gal_perms *gens, int n, bool alternating)
{
    *gens = gal_perms_empty(n);
    push_cycle(gens, alternating && n % 2 == 0, n);
    if (n > 2 + alternating)
        push_cycle(gens, 0, 2 + alternating);
}
