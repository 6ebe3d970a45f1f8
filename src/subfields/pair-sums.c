/* pair-sums.c: sums over the Frobenius orbits of pairs of roots.

   For an integer s, t_s(r) = f(s) / (s - r) is an algebraic integer. The sum of
   t_s(a) t_u(b) + t_u(a) t_s(b) over a set of pairs {a, b} that G preserves is a rational integer
   of bounded size. Divided by a much larger p^k, it is nearly 0 modulo 1. The t_s span the field,
   so no other set of pairs passes for all s and u.

   If the roots are large integers, their first few powers come first in place of the t_s. They need
   a far lower precision, and satisfy no special relation unless f has a symmetry. For long
   coefficients the first is l a b in any case, with the leading coefficient l: it is an algebraic
   integer within the Mahler measure, which is half the length of the others. */
#include <math.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* Powers serve for at most so many columns, and for roots of at least so many bits. */
#define POWER_COLUMNS 6
#define LARGE_ROOT_BITS 16
#define LONG_NORM_BITS 1000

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

static void set_powers(mp_limb_t *out, int exponent, const gal_lift *lift, int n)
{
    const gal_ring *ring = &lift->ring;
    mpn_copyi(out, lift->root, n * ring->size);
    for (slong at = 0; at < n * ring->size; at += ring->size)
        for (int e = 1; e < exponent; e++)
            gal_ring_mul(out + at, out + at, lift->root + at, ring);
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
    gal_site *site = search->site;
    int n = site->n;
    int d = site->d;
    /* |t_s| is at most (1 + |s|)^(n - 1) times the Mahler measure. The sums carry a factor d. */
    double bits = 2 * (search->norm_bits + (n - 1) * log2(1 + fabs((double)u)));
    double power_bits = (i + j + 2) * search->root_bits;
    bool powers = column < POWER_COLUMNS && !search->symmetric && search->lead_bits == 0 &&
                  search->root_bits >= LARGE_ROOT_BITS && 2 * power_bits < bits;
    bool products = column == 0 && !search->symmetric && search->norm_bits > LONG_NORM_BITS;
    bits = powers ? power_bits : bits;
    bits = products ? fmin(bits, search->norm_bits + 1) : bits;
    bits += log2((double)d * n * n) + FLINT_BITS * limbs + 1;
    const gal_lift *lift = gal_site_lift(site, (slong)bits + 1, search->ctx);
    if (!lift)
        return false;

    const gal_ring *ring = &lift->ring;
    const fmpz *lead = fmpz_poly_lead(search->f);
    mp_limb_t *first = GAL_NEW(mp_limb_t, 2 * n * ring->size);
    mp_limb_t *second = u == s ? first : first + n * ring->size;
    for (int side = 0; side <= (u != s); side++)
        if (powers || products)
            set_powers(side ? second : first, (side ? j : i) + 1, lift, n);
        else
            gal_ring_cofactors(side ? second : first, lift->root, n, lead, side ? u : s, ring);
    fmpz *sum = _fmpz_vec_init(count);
    gal_ring_pair_sums(sum, orbits, count, first, second, n, ring);
    for (int k = 0; k < count; k++)
    {
        if (products && search->lead_bits > 0)
        {
            gal_fmpz_mul(sum + k, sum + k, lead);
            gal_ring_shorten(&(fmpz_poly_struct){sum + k, 1, 1}, ring);
            fmpz_mod(sum + k, sum + k, ring->pk);
        }
        fmpz_mul_2exp(sum + k, sum + k, (ulong)(FLINT_BITS * limbs));
        fmpz_fdiv_q(sum + k, sum + k, ring->pk);
        fmpz_get_ui_array(out + k * limbs, limbs, sum + k);
    }
    _fmpz_vec_clear(sum, count);
    flint_free(first);
    return true;
}
