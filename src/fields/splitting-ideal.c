/* splitting-ideal.c: the triangular basis of the splitting ideal over Q (Yokoyama, A modular method
   for computing the Galois groups of polynomials), by interpolation at the p-adic roots.

   The work is done for the integers y = scale x, the roots of a monic g. The zeros of the first
   members form a tree, with a level for each level of the stabiliser chain. If d / g'(y) = u(y) has
   integer coefficients, each level adds at most a factor d to the denominators (Euler's lemma). */
#include <math.h>

#include "fields/splitting-roots.h"
#include <flint/fmpq.h>
#include <flint/fmpz_vec.h>

/* Beyond the bound; a wrong group would show itself in them. */
#define CHECK_BITS 32

typedef struct
{
    const gal_splitting *s;
    gal_ctx *ctx;
    fmpz_t d;
    slong bits;
    const gal_ring *ring;
    mp_limb_t *y;        /* the roots */
    int depth;           /* the levels so far */
    gal_perms nodes;     /* at that depth: an element for each zero, the first level slowest */
    mp_limb_t **inverse; /* by level and parent: d times the inverse of its Vandermonde matrix */
} tree;

static void set_bounds(tree *t)
{
    const gal_normal *normal = t->s->normal;
    const gal_group *group = &t->s->group;
    fmpq_poly_t g, line, gcd, other, u;
    fmpq_poly_struct *all[] = {g, line, gcd, other, u};
    for (int i = 0; i < 5; i++)
        fmpq_poly_init(all[i]);
    fmpq_poly_set_fmpz(line, normal->shift);
    fmpq_poly_set_coeff_si(line, 1, -1);
    fmpq_poly_neg(line, line);
    fmpq_poly_scalar_div_fmpz(line, line, normal->stretch);
    fmpq_poly_set_fmpz_poly(g, normal->product);
    fmpq_poly_compose(g, g, line);
    fmpq_poly_make_monic(g, g);
    fmpq_poly_derivative(line, g);
    fmpq_poly_xgcd(gcd, other, u, g, line);
    fmpz_set(t->d, u->den);

    /* A level multiplies by u(y), by n - 1 factors of at most 2 |y|, and sums at most n terms. */
    double root = gal_root_bits(&(fmpz_poly_struct){g->coeffs, g->alloc, g->length});
    double level = (double)FLINT_ABS(_fmpz_vec_max_bits(u->coeffs, u->length)) +
                   group->n * (2 * root + 1) + 2 * log2(group->n);
    t->bits = (slong)(group->levels * level + group->n * (root + 1)) + 1;
    for (int i = 0; i < 5; i++)
        fmpq_poly_clear(all[i]);
}

/* The coefficients of the product of the x - y over the image under g of an orbit. */
static void orbit_polynomial(mp_limb_t *out, const tree *t, const gal_pt *orbit, int length,
                             const gal_pt *g)
{
    const gal_ring *ring = t->ring;
    slong size = ring->size;
    mp_limb_t *term = GAL_NEW(mp_limb_t, size);
    mpn_zero(out, length * size);
    gal_ring_set_si(out + length * size, 1, ring);
    for (int i = 0; i < length; i++)
        for (mp_limb_t *c = out + (length - 1 - i) * size; c < out + length * size; c += size)
        {
            gal_ring_mul(term, c + size, t->y + g[orbit[i]] * size, ring);
            gal_ring_sub(c, c, term, ring);
        }
    flint_free(term);
}

/* Row i is d times the Lagrange polynomial of child i. The roots differ modulo p. */
static void lagrange(mp_limb_t *rows, const tree *t, const gal_level *level, const gal_pt *g)
{
    const gal_ring *ring = t->ring;
    slong size = ring->size, length = level->length;
    mp_limb_t *product = GAL_NEW(mp_limb_t, (length + 3) * size);
    mp_limb_t *value = product + (length + 1) * size, *d = value + size;
    orbit_polynomial(product, t, level->orbit, level->length, g);
    gal_ring_set_fmpz(d, t->d, ring);
    for (slong i = 0; i < length; i++, rows += length * size)
    {
        const mp_limb_t *y = t->y + g[level->orbit[i]] * size;
        mpn_zero(value, size);
        for (slong e = length - 1; e >= 0; e--)
        {
            mp_limb_t *q = rows + e * size;
            if (e < length - 1)
                gal_ring_mul(q, q + size, y, ring);
            gal_ring_add(q, q, product + (e + 1) * size, ring);
            gal_ring_mul(value, value, y, ring);
            gal_ring_add(value, value, q, ring);
        }
        gal_ring_inv(value, value, ring);
        gal_ring_mul(value, value, d, ring);
        for (slong e = 0; e < length; e++)
            gal_ring_mul(rows + e * size, rows + e * size, value, ring);
    }
    flint_free(product);
}

static void add_level(tree *t, const gal_level *level)
{
    slong matrix = (slong)level->length * level->length * t->ring->size;
    mp_limb_t *inverse = t->inverse[t->depth++] = GAL_NEW(mp_limb_t, t->nodes.count * matrix);
    gal_perms children = gal_perms_empty(t->nodes.n);
    for (int i = 0; i < t->nodes.count && !gal_stopped(t->ctx); i++)
    {
        const gal_pt *parent = gal_perms_at(&t->nodes, i);
        lagrange(inverse + i * matrix, t, level, parent);
        for (int j = 0; j < level->length; j++)
            gal_perm_mul(gal_perms_push(&children, NULL), gal_perms_at(&level->forward, j), parent,
                         children.n);
    }
    gal_perms_clear(&t->nodes);
    t->nodes = children;
}

/* From `width` values at each node to d^depth times the coefficients of the monomials, in place. */
static void interpolate(mp_limb_t *values, slong width, const tree *t)
{
    const gal_ring *ring = t->ring;
    slong size = ring->size, parents = t->nodes.count;
    mp_limb_t *sum = GAL_NEW(mp_limb_t, (t->nodes.n + 1) * size), *term = sum + t->nodes.n * size;
    for (int j = t->depth - 1; j >= 0; j--)
    {
        slong length = t->s->group.level[j]->length;
        parents /= length;
        for (slong k = 0; k < parents * width && !gal_stopped(t->ctx); k++)
        {
            const mp_limb_t *entry = t->inverse[j] + k / width * length * length * size;
            mp_limb_t *first = values + (k / width * length * width + k % width) * size;
            mpn_zero(sum, length * size);
            for (slong i = 0; i < length; i++)
                for (slong e = 0; e < length; e++, entry += size)
                {
                    gal_ring_mul(term, first + i * width * size, entry, ring);
                    gal_ring_add(sum + e * size, sum + e * size, term, ring);
                }
            for (slong e = 0; e < length; e++)
                mpn_copyi(first + e * width * size, sum + e * size, size);
        }
        width *= length;
    }
    flint_free(sum);
}

static void write_power(gal_text *out, int variable, int exponent)
{
    if (exponent > 0)
        gal_text_printf(out, "%sx%d", out->length > 0 ? "*" : "", variable + 1);
    if (exponent > 1)
        gal_text_printf(out, "^%d", exponent);
}

/* Writes the monomial at a place of the interpolation, and returns its degree. */
static int write_monomial(gal_text *out, const tree *t, int place)
{
    int degree = 0, below = t->nodes.count;
    for (int j = 0; j < t->depth; j++)
    {
        const gal_level *level = t->s->group.level[j];
        below /= level->length;
        write_power(out, level->point, place / below);
        degree += place / below;
        place %= below;
    }
    return degree;
}

static void write_term(gal_text *out, fmpq_t c, const gal_text *monomial)
{
    gal_text_printf(out, "%c", fmpq_sgn(c) > 0 ? '+' : '-');
    fmpq_abs(c, c);
    bool bare = fmpq_is_one(c) && monomial->length > 0;
    if (!bare)
        gal_text_fmpz(out, fmpq_numref(c));
    if (!fmpz_is_one(fmpq_denref(c)))
    {
        gal_text_printf(out, "/");
        gal_text_fmpz(out, fmpq_denref(c));
    }
    if (monomial->length > 0)
        gal_text_printf(out, "%s%s", bare ? "" : "*", monomial->data);
}

/* Writes the member for a variable, from the interpolation of its lower coefficients. */
static void write_member(gal_text *out, const tree *t, const mp_limb_t *values, int variable,
                         int length)
{
    gal_text monomial = {0};
    fmpq_t c, power;
    fmpq_init(c);
    fmpq_init(power);
    write_power(out, variable, length);
    for (slong k = (slong)t->nodes.count * length - 1; k >= 0 && !gal_stopped(t->ctx); k--)
    {
        int e = (int)(k / t->nodes.count), place = (int)(k % t->nodes.count);
        const mp_limb_t *value = values + ((slong)place * length + e) * t->ring->size;
        if (!gal_ring_get_integer(fmpq_numref(c), value, t->ring) ||
            (slong)fmpz_bits(fmpq_numref(c)) > t->bits)
            gal_fail(t->ctx, GAL_EINTERNAL, "internal error: the basis is not rational");
        if (fmpz_is_zero(fmpq_numref(c)))
            continue;
        monomial.length = 0;
        int degree = write_monomial(&monomial, t, place) + e;
        write_power(&monomial, variable, e);
        fmpz_pow_ui(fmpq_denref(c), t->d, (ulong)t->depth);
        fmpq_canonicalise(c);
        fmpq_one(power);
        fmpz_set(fmpq_numref(power), t->s->normal->scale);
        fmpq_pow_si(power, power, degree - length);
        fmpq_mul(c, c, power);
        write_term(out, c, &monomial);
    }
    fmpq_clear(c);
    fmpq_clear(power);
    gal_text_clear(&monomial);
}

static void add_member(gal_text *out, tree *t, int variable)
{
    const gal_level *level = t->s->group.at[variable];
    int length = level ? level->length : 1;
    gal_pt point = (gal_pt)variable;
    slong row = length * t->ring->size;
    mp_limb_t *values = GAL_NEW(mp_limb_t, t->nodes.count * row + t->ring->size);
    for (int i = 0; i < t->nodes.count && !gal_stopped(t->ctx); i++)
        orbit_polynomial(values + i * row, t, level ? level->orbit : &point, length,
                         gal_perms_at(&t->nodes, i));
    interpolate(values, length, t);
    write_member(out, t, values, variable, length);
    flint_free(values);
    if (level)
        add_level(t, level);
}

gal_status gal_splitting_basis(gal_text *basis, gal_splitting *s, gal_ctx *ctx)
{
    int n = s->group.n;
    tree t = {s, ctx, .nodes = gal_perms_empty(n)};
    set_bounds(&t);
    const gal_lift *lift = gal_roots_lift(&s->roots, t.bits + CHECK_BITS, ctx);
    if (lift)
    {
        t.ring = &lift->ring;
        t.y = gal_input_roots(s->normal, lift, n);
        t.inverse = GAL_NEW(mp_limb_t *, s->group.levels);
        gal_perm_identity(gal_perms_push(&t.nodes, NULL), n);
    }
    for (int x = 0; x < n && ctx->status == GAL_OK; x++)
        add_member(basis + x, &t, x);
    for (int j = 0; j < t.depth; j++)
        flint_free(t.inverse[j]);
    flint_free(t.inverse);
    flint_free(t.y);
    gal_perms_clear(&t.nodes);
    fmpz_clear(t.d);
    return ctx->status;
}
