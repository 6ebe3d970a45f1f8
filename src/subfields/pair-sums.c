/* pair-sums.c: sums over the Frobenius orbits of pairs of roots.

   For an integer s, t_s(r) = f(s) / (s - r) is an algebraic integer. The sum of
   t_s(a) t_u(b) + t_u(a) t_s(b) over a set of pairs {a, b} that G preserves is a rational integer
   of bounded size. Divided by a much larger p^k, it is nearly 0 modulo 1. The t_s span the field,
   so no other set of pairs passes for all s and u. */
#include <math.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

int gal_pair_orbits(gal_pair_orbit **orbits, const gal_site *site)
{
    *orbits = GAL_NEW(gal_pair_orbit, site->n * site->cycles);
    int count = 0;
    for (int c = 0; c < site->cycles; c++)
    {
        gal_pt a = (gal_pt)site->start[c];
        int length = gal_site_length(site, c);
        for (int s = 1; 2 * s <= length; s++)
            (*orbits)[count++] = (gal_pair_orbit){a, (gal_pt)(a + s), 2 * s < length ? length : s};
        for (int other = 0; other < c; other++)
        {
            int second = gal_site_length(site, other);
            int gcd = (int)n_gcd((ulong)length, (ulong)second);
            for (int s = 0; s < gcd; s++)
                (*orbits)[count++] =
                    (gal_pair_orbit){a, (gal_pt)(site->start[other] + s), length / gcd * second};
        }
    }
    return count;
}

/* The coordinates of t_s at every root, and their duals at the first root of each cycle. */
typedef struct
{
    fmpz *coordinates, *dual;
} root_function;

static void function_init(root_function *function, slong s, const gal_site *site,
                          const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    int n = site->n;
    int d = site->d;
    slong size = ring->size;
    function->coordinates = _fmpz_vec_init(2 * n * d);
    function->dual = function->coordinates + n * d;

    /* t_s at a root is the product of the s - r before it, times the product of those after it. */
    mp_limb_t *before = GAL_NEW(mp_limb_t, (n + 3) * size);
    mp_limb_t *after = before + n * size;
    mp_limb_t *point = after + size;
    mp_limb_t *factor = point + size;
    gal_ring_set_si(point, s, ring);
    gal_ring_set_si(before, 1, ring);
    gal_ring_set_si(after, 1, ring);
    for (int x = 1; x < n; x++)
    {
        gal_ring_sub(factor, point, lift->root + (x - 1) * size, ring);
        gal_ring_mul(before + x * size, before + (x - 1) * size, factor, ring);
    }
    for (int x = n - 1; x >= 0; x--)
    {
        gal_ring_mul(factor, before + x * size, after, ring);
        gal_site_coordinates(function->coordinates + x * d, factor, ring);
        gal_ring_sub(factor, point, lift->root + x * size, ring);
        gal_ring_mul(after, after, factor, ring);
    }
    flint_free(before);
    for (int c = 0; c < site->cycles; c++)
        gal_site_dual(function->dual + site->start[c] * d,
                      function->coordinates + site->start[c] * d, site, ring);
}

static void add_trace(fmpz_t sum, const root_function *first, const root_function *second,
                      const gal_pair_orbit *orbit, int d)
{
    for (int u = 0; u < d; u++)
        fmpz_addmul(sum, first->dual + orbit->a * d + u, second->coordinates + orbit->b * d + u);
}

bool gal_pair_fractions(mp_limb_t *out, int limbs, const gal_pair_orbit *orbits, int count,
                        int column, gal_search *search)
{
    /* The columns run through the pairs i <= j. The shifts 0, 1 and -1 are left out, as roots of
       unity and reciprocal roots have many relations there. */
    int i = column;
    int j = 0;
    while (i > j)
        i -= ++j;
    slong s = gal_shift(i + 3);
    slong u = gal_shift(j + 3);
    const gal_site *site = search->site;
    int n = site->n;
    int d = site->d;
    /* |t_s| is at most (1 + |s|)^(n - 1) times the Mahler measure. The sums carry a factor d. */
    double bits = 2 * (search->norm_bits + (n - 1) * log2(1 + fabs((double)u)));
    bits += log2((double)d * n * n) + FLINT_BITS * limbs + 1;
    const gal_lift *lift = gal_roots_lift(site->roots, (slong)bits + 1, search->ctx);
    if (!lift)
        return false;

    root_function first, second;
    function_init(&first, s, site, lift);
    second = first;
    if (u != s)
        function_init(&second, u, site, lift);
    fmpz_t sum;
    fmpz_init(sum);
    for (int k = 0; k < count; k++)
    {
        fmpz_zero(sum);
        add_trace(sum, &first, &second, orbits + k, d);
        if (u != s)
            add_trace(sum, &second, &first, orbits + k, d);
        fmpz_mul_si(sum, sum, orbits[k].length);
        fmpz_mul_2exp(sum, sum, (ulong)(FLINT_BITS * limbs));
        fmpz_fdiv_q(sum, sum, lift->ring.pk);
        fmpz_fdiv_r_2exp(sum, sum, (ulong)(FLINT_BITS * limbs));
        fmpz_get_ui_array(out + k * limbs, limbs, sum);
    }
    fmpz_clear(sum);
    _fmpz_vec_clear(first.coordinates, 2 * n * d);
    if (u != s)
        _fmpz_vec_clear(second.coordinates, 2 * n * d);
    return true;
}
