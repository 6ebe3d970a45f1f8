/* residue.c: arithmetic and squarefree decomposition in a tower of residue rings. */
#include "numbers/reduce/residue.h"
#include <flint/fmpz_vec.h>

typedef gal_residue_poly poly;
typedef gal_residue_ring ring;

poly gal_residue_poly_new(slong length, const ring *r)
{
    slong room = FLINT_MAX(length, 1) * r->size;
    return (poly){_fmpz_vec_init(room), FLINT_MAX(length, 0), room};
}

void gal_residue_poly_clear(poly *a)
{
    if (a->data)
        _fmpz_vec_clear(a->data, a->room);
    *a = (poly){0};
}

static void replace(poly *a, poly b)
{
    gal_residue_poly_clear(a);
    *a = b;
}

static fmpz *at(const poly *a, slong i, const ring *r)
{
    return a->data + i * r->size;
}

static poly from_coefficients(const fmpz *data, slong length, const ring *r)
{
    poly a = gal_residue_poly_new(length, r);
    _fmpz_vec_set(a.data, data, length * r->size);
    return a;
}

static void normalise(poly *a, const ring *r)
{
    _fmpz_vec_scalar_mod_fmpz(a->data, a->data, a->length * r->size, r->found->q);
    while (a->length > 0 && _fmpz_vec_is_zero(at(a, a->length - 1, r), r->size))
        a->length--;
}

/* ---- Products. Sums of them are reduced modulo q only when they are used. ---- */

static void subtract_product(fmpz *out, const fmpz *a, const fmpz *b, const ring *r);

/* Leaves the remainder by the monic b in the low coefficients of a, and the quotient above. */
static void divide_in_place(poly *a, const poly *b, const ring *r)
{
    slong d = b->length - 1;
    for (slong i = a->length - 1; i >= d; i--)
    {
        _fmpz_vec_scalar_mod_fmpz(at(a, i, r), at(a, i, r), r->size, r->found->q);
        for (slong j = 0; j < d; j++)
            subtract_product(at(a, i - d + j, r), at(a, i, r), at(b, j, r), r);
    }
}

static void subtract_convolution(fmpz *out, const fmpz *a, slong a_length, const fmpz *b,
                                 slong b_length, const ring *r)
{
    for (slong i = 0; i < a_length; i++)
        for (slong j = 0; j < b_length; j++)
            subtract_product(out + (i + j) * r->size, a + i * r->size, b + j * r->size, r);
}

static void subtract_product(fmpz *out, const fmpz *a, const fmpz *b, const ring *r)
{
    if (r->size == 1)
    {
        fmpz_submul(out, a, b);
        return;
    }
    slong d = r->modulus->length - 1;
    poly product = gal_residue_poly_new(2 * d - 1, r->below);
    subtract_convolution(product.data, a, d, b, d, r->below);
    divide_in_place(&product, r->modulus, r->below);
    _fmpz_vec_add(out, out, product.data, r->size);
    gal_residue_poly_clear(&product);
}

/* a = a b. */
static void multiply(fmpz *a, const fmpz *b, const ring *r)
{
    fmpz *product = _fmpz_vec_init(r->size);
    subtract_product(product, a, b, r);
    _fmpz_vec_neg(product, product, r->size);
    _fmpz_vec_scalar_mod_fmpz(a, product, r->size, r->found->q);
    _fmpz_vec_clear(product, r->size);
}

/* a = a b^exponent. */
static void multiply_by_power(fmpz *a, const fmpz *b, ulong exponent, const ring *r)
{
    poly square = from_coefficients(b, 1, r);
    for (; exponent > 0; exponent /= 2)
    {
        if (exponent % 2)
            multiply(a, square.data, r);
        multiply(square.data, square.data, r);
    }
    gal_residue_poly_clear(&square);
}

poly gal_residue_quotient(const poly *a, const poly *b, const ring *r)
{
    poly work = from_coefficients(a->data, a->length, r);
    divide_in_place(&work, b, r);
    replace(&work, from_coefficients(at(&work, b->length - 1, r), a->length - b->length + 1, r));
    return work;
}

/* ---- Euclid's algorithm ---- */

/* Divides a and its cofactor by the leading coefficient of a. */
static bool make_monic(poly *a, poly *cofactor, const ring *r)
{
    fmpz *inverse = _fmpz_vec_init(r->size);
    bool unit = (!COEFF_IS_MPZ(*r->found->q) || !gal_stopped(r->found->ctx)) &&
                gal_residue_inverse(inverse, at(a, a->length - 1, r), r);
    for (slong i = 0; unit && i < a->length; i++)
        multiply(at(a, i, r), inverse, r);
    for (slong i = 0; unit && i < cofactor->length; i++)
        multiply(at(cofactor, i, r), inverse, r);
    _fmpz_vec_clear(inverse, r->size);
    return unit;
}

/* The monic gcd of b and the monic a, of no lower degree. Modulo a it is b times the cofactor,
   which may be NULL. */
static bool gcd(poly *out, poly *cofactor, const poly *a, const poly *b, const ring *r)
{
    poly rest[2] = {from_coefficients(a->data, a->length, r),
                    from_coefficients(b->data, b->length, r)};
    poly factor[2] = {gal_residue_poly_new(cofactor ? a->length : 0, r),
                      gal_residue_poly_new(cofactor ? a->length : 0, r)};
    factor[0].length = 0;
    factor[1].length = cofactor != NULL;
    fmpz_one(factor[1].data);
    normalise(rest + 1, r);
    int i = 0;
    for (; rest[!i].length > 0 && make_monic(rest + !i, factor + !i, r); i = !i)
    {
        slong d = rest[!i].length - 1, terms = rest[i].length - d;
        divide_in_place(rest + i, rest + !i, r);
        if (cofactor)
        {
            subtract_convolution(factor[i].data, at(rest + i, d, r), terms, factor[!i].data,
                                 factor[!i].length, r);
            factor[i].length = terms + factor[!i].length - 1;
            normalise(factor + i, r);
        }
        rest[i].length = d;
        normalise(rest + i, r);
    }
    bool done = rest[!i].length == 0;
    replace(out, rest[i]);
    if (cofactor)
        replace(cofactor, factor[i]);
    else
        gal_residue_poly_clear(factor + i);
    gal_residue_poly_clear(rest + !i);
    gal_residue_poly_clear(factor + !i);
    return done;
}

bool gal_residue_inverse(fmpz *out, const fmpz *a, const ring *r)
{
    gal_zero_divisor *found = r->found;
    if (!r->below)
    {
        fmpz_gcdinv(found->divisor, out, a, found->q);
        found->ring = fmpz_is_one(found->divisor) ? NULL : r;
        return !found->ring;
    }
    if (r->size == r->below->size)
        return gal_residue_inverse(out, a, r->below);
    poly element = from_coefficients(a, r->modulus->length - 1, r->below);
    poly common = {0}, cofactor = {0};
    bool unit = gcd(&common, &cofactor, r->modulus, &element, r->below);
    if (unit && common.length > 1)
    {
        unit = false;
        found->ring = r;
        replace(&found->factor, from_coefficients(common.data, common.length, r->below));
    }
    _fmpz_vec_set(out, cofactor.data, r->size);
    gal_residue_poly_clear(&element);
    gal_residue_poly_clear(&common);
    gal_residue_poly_clear(&cofactor);
    return unit;
}

bool gal_residue_twist(fmpz *a, slong exponent, const ring *r)
{
    if (exponent == 0)
        return true;
    poly z = gal_residue_poly_new(2, r);
    if (r->size > r->below->size)
        fmpz_one(z.data + r->below->size);
    else
        _fmpz_vec_neg(z.data, r->modulus->data, r->size);
    _fmpz_vec_scalar_mod_fmpz(z.data, z.data, r->size, r->found->q);
    bool unit = exponent > 0 || gal_residue_inverse(at(&z, 1, r), z.data, r);
    if (unit)
        multiply_by_power(a, at(&z, exponent < 0, r), (ulong)FLINT_ABS(exponent), r);
    gal_residue_poly_clear(&z);
    return unit;
}

/* ---- Squarefree decomposition ---- */

/* The ring is a product of finite fields, so Frobenius permutes it. */
static void take_pth_root(fmpz *out, const fmpz *a, ulong p, const ring *r)
{
    poly power = from_coefficients(a, 1, r);
    do
    {
        _fmpz_vec_set(out, power.data, r->size);
        multiply_by_power(power.data, out, p - 1, r);
    } while (!_fmpz_vec_equal(power.data, a, r->size));
    gal_residue_poly_clear(&power);
}

/* Musser's algorithm. Takes the factors whose multiplicity is prime to the characteristic out of
   the monic a, and stores them at `scale` times that multiplicity. */
static bool remove_separable(poly *part, poly *a, slong scale, const ring *r)
{
    poly next = from_coefficients(at(a, 1, r), a->length - 1, r), rest = {0}, radical = {0};
    for (slong i = 0; i < next.length; i++)
        _fmpz_vec_scalar_mul_si(at(&next, i, r), at(&next, i, r), r->size, i + 1);
    bool done = gcd(&rest, NULL, a, &next, r);
    if (done)
        radical = gal_residue_quotient(a, &rest, r);
    for (slong m = scale; done && radical.length > 1; m += scale)
    {
        bool longer = rest.length > radical.length;
        done = gcd(&next, NULL, longer ? &rest : &radical, longer ? &radical : &rest, r);
        if (!done)
            break;
        if (next.length < radical.length)
            replace(part + m, gal_residue_quotient(&radical, &next, r));
        replace(&rest, gal_residue_quotient(&rest, &next, r));
        replace(&radical, from_coefficients(next.data, next.length, r));
    }
    replace(a, rest);
    gal_residue_poly_clear(&next);
    gal_residue_poly_clear(&radical);
    return done;
}

bool gal_residue_squarefree(poly *part, const poly *a, const ring *r)
{
    poly rest = from_coefficients(a->data, a->length, r);
    bool done = make_monic(&rest, &(poly){0}, r) && remove_separable(part, &rest, 1, r);
    for (slong scale = 1; done && rest.length > 1;)
    {
        slong p = fmpz_get_si(r->found->q);
        poly root = gal_residue_poly_new((rest.length - 1) / p + 1, r);
        for (slong i = 0; i < root.length; i++)
            take_pth_root(at(&root, i, r), at(&rest, i * p, r), (ulong)p, r);
        replace(&rest, root);
        scale *= p;
        done = remove_separable(part, &rest, scale, r);
    }
    gal_residue_poly_clear(&rest);
    return done;
}
