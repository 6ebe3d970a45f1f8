/* kummer.c: an overgroup for polynomials in x^k. Their roots are z^i a_j, for a primitive k-th root
   of unity z, and the Galois group takes z^i a_j to z^(ui + c_j) a_j'. */
#include "over/rationals/rationals.h"
#include <flint/ulong_extras.h>

/* The descent settles small solvable blocks quickly, unless there are this many. */
#define MANY_BLOCKS 12

int gal_kummer_exponent(const fmpz_poly_t f)
{
    ulong k = 0;
    for (slong i = 1; i < f->length; i++)
        if (!fmpz_is_zero(f->coeffs + i))
            k = n_gcd(k, (ulong)i);
    bool small = k < 3 || (k <= 9 && k != 5 && k != 7 && f->length <= MANY_BLOCKS * (slong)k);
    return !small && !fmpz_is_zero(f->coeffs) ? (int)k : 0;
}

/* Sets turn to the permutation of the roots by the factor root[to] / root[0], if it is one. */
static bool turn_by(gal_pt *turn, const gal_lift *lift, int n, int to)
{
    const gal_ring *ring = &lift->ring;
    slong size = ring->size;
    mp_limb_t *ratio = GAL_NEW(mp_limb_t, 2 * size);
    mp_limb_t *image = ratio + size;
    bool found = gal_ring_inv(ratio, lift->root, ring);
    gal_ring_mul(ratio, ratio, lift->root + to * size, ring);
    for (int x = 0; x < n && found; x++)
    {
        gal_ring_mul(image, ratio, lift->root + x * size, ring);
        turn[x] = 0;
        while (turn[x] < n && mpn_cmp(image, lift->root + turn[x] * size, size) != 0)
            turn[x]++;
        found = turn[x] < n;
    }
    flint_free(ratio);
    return found;
}

/* Lists the roots as z^i a_j at place jk + i. The roots are distinct modulo p, and so are the k-th
   roots of unity. Hence a factor that permutes the roots in cycles of length k is congruent to z.
 */
static bool chart_roots(gal_pt *chart, const gal_lift *lift, int n, int k)
{
    gal_pt turn[n + 1];
    gal_pt lengths[n + 1];
    int to = 1;
    while (to < n &&
           !(turn_by(turn, lift, n, to) && gal_perm_cycle_type(lengths, turn, n) == n / k))
        to++;
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    for (int x = 0, next = 0; x < n && to < n; x++)
        for (int y = x; !seen[y]; y = turn[y])
            seen[chart[next++] = (gal_pt)y] = true;
    return to < n;
}

/* Appends the map z^i a_j -> z^(ui + c) a_j on the first `moved` rows, followed by a cycle of the
   first `cycled` rows. */
static void push_map(gal_perms *gens, const gal_pt *chart, int k, int u, int c, int moved,
                     int cycled)
{
    gal_pt *g = gal_perms_push(gens, NULL);
    for (int x = 0; x < gens->n; x++)
    {
        int j = x / k;
        int i = j < moved ? (u * (x % k) + c) % k : x % k;
        g[chart[x]] = chart[(j + 1 == cycled ? 0 : j + (j < cycled)) * k + i];
    }
}

void gal_kummer_overgroup(gal_integers *z)
{
    gal_descent *descent = &z->descent;
    int n = descent->n;
    int k = gal_kummer_exponent(z->inspection->f);
    const gal_lift *lift = k ? gal_roots_lift(z->roots, 1, descent->ctx) : NULL;
    gal_pt chart[n + 1];
    if (!lift || !chart_roots(chart, lift, n, k))
        return;
    gal_text *reason = gal_new_reason(descent);
    if (reason)
        gal_phrase(
            reason,
            "As f is a polynomial in x^%d, the roots of unity of that order permute its roots", k);
    int rows = n / k;
    descent->overgroup = gal_perms_empty(n);
    push_map(&descent->overgroup, chart, k, 1, 1, 1, 0);
    push_map(&descent->overgroup, chart, k, 1, 0, 0, rows);
    push_map(&descent->overgroup, chart, k, 1, 0, 0, FLINT_MIN(rows, 2));
    for (int u = 2; u < k; u++)
        if (n_gcd((ulong)u, (ulong)k) == 1)
            push_map(&descent->overgroup, chart, k, u, 0, rows, 0);
    fmpz_fac_ui(descent->overgroup_order, (ulong)rows);
    fmpz_mul_ui(descent->overgroup_order, descent->overgroup_order, n_euler_phi((ulong)k));
    for (int j = 0; j < rows; j++)
        fmpz_mul_ui(descent->overgroup_order, descent->overgroup_order, (ulong)k);
}
