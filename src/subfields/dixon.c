/* dixon.c: Dixon's method (Computing subfields in algebraic number fields, section 5). The block of
   a root that Frobenius fixes is a union of cycles, so the product of its shifted roots lies in
   Z_p. LLL finds the minimal polynomial g of that product, or proves that there is none of the
   right degree and size. The other blocks are then the sets whose products are roots of g. */
#include <limits.h>
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "subfields/search.h"
#include <flint/fmpz_vec.h>

typedef struct
{
    int invariant; /* as in gal_block_values; a product */
    fmpz_poly_t g;
} trial;

static void block_product(mp_limb_t *out, const gal_pt *block, int size, int invariant,
                          const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    mp_limb_t *shift = GAL_NEW(mp_limb_t, 2 * ring->size);
    mp_limb_t *term = shift + ring->size;
    gal_ring_set_si(shift, gal_shift(invariant - 1), ring);
    gal_ring_set_si(out, 1, ring);
    for (int i = 0; i < size; i++)
    {
        gal_ring_add(term, lift->root + block[i] * ring->size, shift, ring);
        gal_ring_mul(out, out, term, ring);
    }
    flint_free(shift);
}

/* Imposes that the polynomials of the lattice vanish at the product, to the precision of the
   lift. */
static void impose_root(gal_kernel *kernel, const gal_pt *block, slong from, const gal_lift *lift,
                        const gal_walk *walk)
{
    const gal_ring *ring = &lift->ring;
    mp_limb_t *product = GAL_NEW(mp_limb_t, ring->size);
    block_product(product, block, walk->size, ((const trial *)walk->user)->invariant, lift);
    fmpz *power = _fmpz_vec_init(kernel->width);
    fmpz_one(power);
    gal_ring_get_integer(power + 1, product, ring);
    for (int t = 2; t < kernel->width; t++)
    {
        fmpz_mul(power + t, power + t - 1, power + 1);
        fmpz_mod(power + t, power + t, ring->pk);
    }
    gal_kernel_impose(kernel, power, ring->p, from, ring->k, walk->search->ctx);
    _fmpz_vec_clear(power, kernel->width);
    flint_free(product);
}

static void common_factor(fmpz_poly_t g, const gal_kernel *kernel)
{
    fmpz_poly_t row;
    fmpz_poly_init(row);
    fmpz_poly_zero(g);
    for (int i = 0; i < kernel->rank; i++)
    {
        for (int t = 0; t < kernel->width; t++)
            fmpz_poly_set_coeff_fmpz(row, t, fmpz_mat_entry(kernel->basis, i, t));
        fmpz_poly_gcd(g, g, row);
    }
    fmpz_poly_primitive_part(g, g);
    fmpz_poly_clear(row);
}

/* If the points are a block, the minimal polynomial of their product is short, so it is in the
   lattice, and is the only possible common factor. Sets g to that factor, or to 0. */
static void minimal_polynomial(fmpz_poly_t g, const gal_pt *block, const gal_walk *walk)
{
    gal_search *search = walk->search;
    int m = search->n / walk->size;
    slong height =
        (slong)gal_polynomial_bits(search, m, ((const trial *)walk->user)->invariant) + 1;
    slong weight[m + 1];
    for (int t = 0; t <= m; t++)
        weight[t] = t < m ? height : 0;
    gal_kernel kernel;
    gal_kernel_init(&kernel, m + 1, weight, 2);
    search->lll_calls++;
    fmpz_poly_one(g);
    slong bits = m * height + (m + 1) * (m / 8 + 8);
    for (slong from = 0, round = 0; fmpz_poly_degree(g) == 0; bits *= 2, round++)
    {
        const gal_lift *lift = gal_site_lift(search->site, bits, search->ctx);
        if (lift)
            impose_root(&kernel, block, from, lift, walk);
        if (!lift || gal_stopped(search->ctx))
            kernel.rank = 0;
        else
            from = lift->ring.k;
        if (round >= 2)
            gal_kernel_reduce_exactly(&kernel);
        common_factor(g, &kernel);
    }
    gal_kernel_clear(&kernel);
}

static bool is_root(const gal_pt *block, const gal_walk *walk)
{
    const trial *t = walk->user;
    const gal_lift *lift = gal_site_lift(walk->search->site, 40, walk->search->ctx);
    if (!lift)
        return false;
    mp_limb_t *value = GAL_NEW(mp_limb_t, lift->ring.size);
    block_product(value, block, walk->size, t->invariant, lift);
    gal_ring_evaluate(value, t->g, value, &lift->ring);
    bool zero = mpn_zero_p(value, lift->ring.size);
    flint_free(value);
    return zero;
}

/* A degree below m means that the products of conjugate sets coincide, which they do for fewer than
   m n shifts if the points are a block (Appendix A). */
static bool accept_block(gal_walk *walk, const gal_pt *block, int depth)
{
    if (depth > 0)
        return is_root(block, walk);
    trial *t = walk->user;
    int m = walk->search->n / walk->size;
    for (t->invariant = 1; t->invariant <= m * walk->search->n; t->invariant++)
    {
        minimal_polynomial(t->g, block, walk);
        slong degree = fmpz_poly_degree(t->g);
        if (degree < 1 || m % degree != 0 || !fmpz_is_one(fmpz_poly_lead(t->g)))
            return false;
        if (degree == m)
            return true;
    }
    return false;
}

void gal_search_dixon(gal_search *search, int size)
{
    trial t;
    fmpz_poly_init(t.g);
    gal_walk walk = {.search = search,
                     .size = size,
                     .from_fixed = true,
                     .budget = HUGE_VAL,
                     .accept = accept_block,
                     .user = &t,
                     .refuted = INT_MAX};
    gal_walk_systems(&walk);
    fmpz_poly_clear(t.g);
}
