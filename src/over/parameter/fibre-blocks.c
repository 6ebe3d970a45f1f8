/* fibre-blocks.c: the blocks of a rational function f = a / b through one rational point x0, by
   linear algebra on the factors of its fibre F = b(x0) a - a(x0) b.

   Let w_j = U_j / b, of degree below that of F in U_j, be 1 at the roots of factor j and 0 at the
   other roots. If f = outer(inner), the sum of the w_j over the factors that meet some fibres of
   inner is a function of inner. So it has the same expansion in f - f(x0) at x0 and at each root
   where inner has the value inner(x0). Any of these equations, modulo any prime, may be left out:
   the partition of the factors that the solutions give is then only finer. */
#include "over/parameter/decompose.h"
#include <flint/nmod_mat.h>

typedef struct
{
    int count;
    nmod_poly_struct *factor, *numerator; /* the U_j */
    nmod_poly_t den, wronskian;           /* b, and a' b - a b' */
    gal_ctx *ctx;
} fibre;

/* Returns false if the roots of F meet each other or a pole modulo p. */
static bool fibre_init(fibre *k, const fmpz_poly_q_t f, const fmpz_poly_factor_t factors, ulong p,
                       gal_ctx *ctx)
{
    *k = (fibre){.count = (int)factors->num, .ctx = ctx};
    k->factor = GAL_NEW(nmod_poly_struct, 2 * k->count);
    k->numerator = k->factor + k->count;
    nmod_poly_t whole;
    nmod_poly_t term;
    nmod_poly_t inverse;
    nmod_poly_struct *all[] = {k->den, k->wronskian, whole, term, inverse};
    for (int i = 0; i < 5; i++)
        nmod_poly_init(all[i], p);
    nmod_poly_one(whole);
    for (int j = 0; j < k->count; j++)
    {
        nmod_poly_init(k->factor + j, p);
        nmod_poly_init(k->numerator + j, p);
        fmpz_poly_get_nmod_poly(k->factor + j, factors->p + j);
        nmod_poly_mul(whole, whole, k->factor + j);
    }
    fmpz_poly_get_nmod_poly(k->den, f->den);
    fmpz_poly_get_nmod_poly(term, f->num);
    nmod_poly_derivative(k->wronskian, term);
    nmod_poly_mul(k->wronskian, k->wronskian, k->den);
    nmod_poly_derivative(inverse, k->den);
    nmod_poly_mul(term, term, inverse);
    nmod_poly_sub(k->wronskian, k->wronskian, term);

    bool serves = whole->length == f->num->length;
    nmod_poly_mul(term, k->wronskian, k->den);
    nmod_poly_gcd(term, term, whole);
    serves = serves && term->length == 1;
    nmod_poly_derivative(term, whole);
    serves = serves && nmod_poly_invmod(inverse, term, whole);
    if (serves)
        nmod_poly_mulmod(inverse, inverse, k->den, whole);
    for (int j = 0; j < k->count && serves; j++)
    {
        nmod_poly_div(k->numerator + j, whole, k->factor + j);
        nmod_poly_derivative(term, k->factor + j);
        nmod_poly_mul(term, term, k->numerator + j);
        nmod_poly_mulmod(k->numerator + j, term, inverse, whole);
    }
    for (int i = 2; i < 5; i++)
        nmod_poly_clear(all[i]);
    return serves;
}

static void fibre_clear(fibre *k)
{
    for (int j = 0; j < 2 * k->count; j++)
        nmod_poly_clear(k->factor + j);
    flint_free(k->factor);
    nmod_poly_clear(k->wronskian);
    nmod_poly_clear(k->den);
}

/* Initialises a matrix whose column j holds w_j and its derivatives by f, so many in all and at
   least 2, modulo factor i. */
static void derivatives(nmod_mat_t out, const fibre *k, int i, slong orders)
{
    const nmod_poly_struct *factor = k->factor + i;
    slong degree = nmod_poly_degree(factor);
    nmod_mat_init(out, orders * degree, k->count, factor->mod.n);
    nmod_poly_t modulus;
    nmod_poly_t over_den;
    nmod_poly_t speed; /* of x, as f moves */
    nmod_poly_t w;
    nmod_poly_t value;
    nmod_poly_t reciprocal;
    nmod_poly_struct *all[] = {modulus, over_den, speed, w, value, reciprocal};
    for (int j = 0; j < 6; j++)
        nmod_poly_init(all[j], factor->mod.n);
    nmod_poly_pow(modulus, factor, (ulong)orders);
    nmod_poly_reverse(w, modulus, modulus->length);
    nmod_poly_inv_series(reciprocal, w, modulus->length);
    nmod_poly_rem(w, k->wronskian, modulus);
    nmod_poly_invmod(speed, w, modulus);
    nmod_poly_rem(w, k->den, modulus);
    nmod_poly_invmod(over_den, w, modulus);
    nmod_poly_mulmod(speed, speed, w, modulus);
    nmod_poly_mulmod(speed, speed, w, modulus);
    for (int j = 0; j < k->count && !gal_stopped(k->ctx); j++)
    {
        nmod_poly_rem(w, k->numerator + j, modulus);
        for (slong order = 0; order < orders; order++)
        {
            nmod_poly_mulmod_preinv(w, w, order == 0 ? over_den : speed, modulus, reciprocal);
            nmod_poly_rem(value, w, factor);
            for (slong e = 0; e < value->length; e++)
                nmod_mat_entry(out, order * degree + e, j) = value->coeffs[e];
            nmod_poly_derivative(w, w);
        }
    }
    for (int j = 0; j < 6; j++)
        nmod_poly_clear(all[j]);
}

/* Labels each factor by the first that no solution of the equations for factor i tells from it.
   `base` holds a derivative at x0 for each factor, and the spare ones. */
static void principal_partition(gal_pt *label, const fibre *k, int i, const nmod_mat_t base)
{
    slong degree = nmod_poly_degree(k->factor + i);
    slong orders = base->r - k->count + k->count / degree;
    nmod_mat_t equations;
    nmod_mat_t solutions;
    derivatives(equations, k, i, orders);
    for (slong order = 0; order < orders; order++)
        for (int j = 0; j < k->count; j++)
        {
            mp_limb_t *entry = &nmod_mat_entry(equations, order * degree, j);
            *entry = nmod_sub(*entry, nmod_mat_entry(base, order, j), base->mod);
        }
    nmod_mat_init(solutions, k->count, k->count, base->mod.n);
    nmod_mat_nullspace(solutions, equations);
    for (int j = 0; j < k->count; j++)
    {
        label[j] = 0;
        while (!_nmod_vec_equal(&nmod_mat_entry(solutions, label[j], 0),
                                &nmod_mat_entry(solutions, j, 0), k->count))
            label[j]++;
    }
    nmod_mat_clear(solutions);
    nmod_mat_clear(equations);
}

/* Merges the classes of a partition that the other links. Labels are least members. */
static void join(gal_pt *label, const gal_pt *other, int count)
{
    for (int j = 0; j < count; j++)
    {
        gal_pt low = FLINT_MIN(label[j], label[other[j]]);
        gal_pt high = FLINT_MAX(label[j], label[other[j]]);
        for (int x = high; x < count && low < high; x++)
            label[x] = label[x] == high ? low : label[x];
    }
}

/* Within a block, each join with the partition of one of its factors stays finer than the block's
   own. So every block is the class of x0 in some join. */
static bool visit_joins(const gal_partitions *principal, gal_block_visitor visit, void *user,
                        gal_ctx *ctx)
{
    int count = principal->n;
    gal_partitions queue = gal_partitions_empty(count);
    gal_rowset seen = gal_rowset_empty(count);
    gal_pt *label = GAL_NEW(gal_pt, 2 * count);
    gal_pt *member = label + count;
    gal_perm_identity(gal_partitions_push(&queue, NULL), count);
    bool accepted = true;
    for (int from = 0; from < queue.count; from++)
        for (int i = 1; i < count && accepted && !gal_stopped(ctx); i++)
        {
            if (gal_partitions_at(&queue, from)[i] == 0)
                continue;
            memcpy(label, gal_partitions_at(&queue, from), (size_t)count * sizeof *label);
            join(label, gal_partitions_at(principal, i - 1), count);
            for (int j = 0; j < count; j++)
                member[j] = label[j] == 0;
            if (gal_rowset_add(&seen, member) < queue.count - 1)
                continue;
            gal_partitions_push(&queue, label);
            accepted = visit(user, member);
        }
    flint_free(label);
    gal_rowset_clear(&seen);
    gal_partitions_clear(&queue);
    return accepted;
}

bool gal_visit_fibre_blocks(const fmpz_poly_q_t f, const fmpz_poly_factor_t factors, ulong p,
                            slong spare, gal_block_visitor visit, void *user, gal_ctx *ctx)
{
    fibre k;
    bool complete = fibre_init(&k, f, factors, p, ctx);
    if (complete)
    {
        nmod_mat_t base;
        derivatives(base, &k, 0, k.count + spare);
        gal_partitions principal = gal_partitions_empty(k.count);
        for (int i = 1; i < k.count && !gal_stopped(ctx); i++)
            principal_partition(gal_partitions_push(&principal, NULL), &k, i, base);
        complete = visit_joins(&principal, visit, user, ctx);
        gal_partitions_clear(&principal);
        nmod_mat_clear(base);
    }
    fibre_clear(&k);
    return complete;
}
