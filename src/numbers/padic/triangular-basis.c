/* triangular-basis.c: the triangular basis of the splitting ideal modulo p^k, and normal forms
   (Yokoyama, A modular method for computing the Galois groups of polynomials).

   f_i is the minimal polynomial of the i-th root over the ring that the earlier roots generate. The
   basis modulo p has exactly one lift, so solving for it at the lifted roots gives what lifting it
   by Hensel's lemma gives. In a normal form, the exponents of x_1, x_2, ... are the digits of the
   index, lowest first, in the mixed base of the degrees. */
#include "numbers/padic/ring.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* A vector of the values of the monomials at the roots. The caller frees it. */
static mp_limb_t *monomial_values(const gal_triangular *basis, const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    mp_limb_t *value = GAL_NEW(mp_limb_t, basis->size * ring->size);
    gal_ring_set_si(value, 1, ring);
    for (slong i = 0, stride = 1; i < basis->n; stride *= basis->degree[i++])
        for (slong j = stride; j < stride * basis->degree[i]; j++)
            gal_ring_mul(value + j * ring->size, value + (j - stride) * ring->size,
                         lift->root + i * ring->size, ring);
    return value;
}

/* Gauss-Jordan elimination modulo p^k on d rows whose first d columns are invertible modulo p. */
static void eliminate(fmpz *matrix, slong d, slong width, const gal_ring *ring)
{
    fmpz_t c;
    fmpz_init(c);
    for (slong j = 0; j < d; j++)
    {
        fmpz *row = matrix + j * width;
        fmpz *pivot = row;
        while (fmpz_fdiv_ui(pivot + j, ring->p) == 0)
            pivot += width;
        _fmpz_vec_swap(row, pivot, width);
        fmpz_invmod(c, row + j, ring->pk);
        _fmpz_vec_scalar_mul_fmpz(row, row, width, c);
        _fmpz_vec_scalar_mod_fmpz(row, row, width, ring->pk);
        for (fmpz *other = matrix; other < matrix + d * width; other += width)
        {
            if (other == row)
                continue;
            fmpz_set(c, other + j);
            _fmpz_vec_scalar_submul_fmpz(other, row, width, c);
            _fmpz_vec_scalar_mod_fmpz(other, other, width, ring->pk);
        }
    }
    fmpz_clear(c);
}

static void set_column(fmpz *column, slong width, const mp_limb_t *a, const gal_ring *ring)
{
    fmpz_poly_t poly;
    fmpz_poly_init(poly);
    gal_ring_get_poly(poly, a, ring);
    for (slong i = 0; i < poly->length; i++)
        fmpz_swap(column + i * width, poly->coeffs + i);
    fmpz_poly_clear(poly);
}

/* Writes each leading term, at the roots, as a combination of the monomials. */
static void solve_tails(gal_triangular *basis, const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    slong d = basis->size;
    slong width = d + basis->n;
    fmpz *matrix = _fmpz_vec_init(d * width);
    mp_limb_t *value = monomial_values(basis, lift);
    mp_limb_t *leading = GAL_NEW(mp_limb_t, ring->size);
    for (slong j = 0; j < d; j++)
        set_column(matrix + j, width, value + j * ring->size, ring);
    for (slong i = 0, stride = 1; i < basis->n; stride *= basis->degree[i++])
    {
        gal_ring_mul(leading, value + stride * (basis->degree[i] - 1) * ring->size,
                     lift->root + i * ring->size, ring);
        set_column(matrix + d + i, width, leading, ring);
    }
    eliminate(matrix, d, width, ring);
    for (slong i = 0; i < basis->n; i++)
        for (slong j = 0; j < d; j++)
            fmpz_swap(basis->tail + i * d + j, matrix + j * width + d + i);
    flint_free(leading);
    flint_free(value);
    _fmpz_vec_clear(matrix, d * width);
}

void gal_triangular_init(gal_triangular *basis, const gal_roots *roots, const gal_lift *lift)
{
    *basis = (gal_triangular){.n = roots->n, .size = 1, .degree = GAL_NEW(int, roots->n)};
    fmpz_init_set(basis->pk, lift->ring.pk);
    for (int i = 0; i < roots->n; i++)
    {
        ulong length = 1;
        for (int j = roots->frobenius[i]; j != i; j = roots->frobenius[j])
            length++;
        basis->degree[i] = (int)(length / n_gcd(length, (ulong)basis->size));
        basis->size *= basis->degree[i];
    }
    basis->tail = _fmpz_vec_init(basis->n * basis->size);
    solve_tails(basis, lift);
}

void gal_triangular_clear(gal_triangular *basis)
{
    _fmpz_vec_clear(basis->tail, basis->n * basis->size);
    flint_free(basis->degree);
    fmpz_clear(basis->pk);
}

/* ---- Normal forms ---- */

void gal_form_constant(fmpz *out, const fmpz_t value, const gal_triangular *basis)
{
    fmpz_mod(out, value, basis->pk);
    _fmpz_vec_zero(out + 1, basis->size - 1);
}

void gal_form_variable(fmpz *out, int i, const gal_triangular *basis)
{
    if (basis->degree[i] == 1)
    {
        _fmpz_vec_set(out, basis->tail + i * basis->size, basis->size);
        return;
    }
    slong stride = 1;
    for (int j = 0; j < i; j++)
        stride *= basis->degree[j];
    _fmpz_vec_zero(out, basis->size);
    fmpz_one(out + stride);
}

void gal_form_add(fmpz *out, const fmpz *a, const fmpz *b, const gal_triangular *basis)
{
    _fmpz_vec_add(out, a, b, basis->size);
    _fmpz_vec_scalar_mod_fmpz(out, out, basis->size, basis->pk);
}

void gal_form_sub(fmpz *out, const fmpz *a, const fmpz *b, const gal_triangular *basis)
{
    _fmpz_vec_sub(out, a, b, basis->size);
    _fmpz_vec_scalar_mod_fmpz(out, out, basis->size, basis->pk);
}

/* sum += a b, up to multiples of p^k, for forms of this size in the variables up to x_i. */
static void add_product(fmpz *sum, const fmpz *a, const fmpz *b, slong size, int i,
                        const gal_triangular *basis)
{
    if (size == 1)
    {
        fmpz_addmul(sum, a, b);
        return;
    }
    while (basis->degree[i] == 1)
        i--;
    slong stride = size / basis->degree[i];
    fmpz *product = _fmpz_vec_init(2 * size);
    for (slong s = 0; s < size; s += stride)
        for (slong t = 0; t < size; t += stride)
            add_product(product + s + t, a + s, b + t, stride, i - 1, basis);
    for (slong s = size - 2 * stride; s >= 0; s -= stride)
    {
        fmpz *top = product + size + s;
        _fmpz_vec_scalar_mod_fmpz(top, top, stride, basis->pk);
        for (slong t = 0; t < size; t += stride)
            add_product(product + s + t, top, basis->tail + i * basis->size + t, stride, i - 1,
                        basis);
    }
    _fmpz_vec_add(sum, sum, product, size);
    _fmpz_vec_clear(product, 2 * size);
}

void gal_form_mul(fmpz *out, const fmpz *a, const fmpz *b, const gal_triangular *basis)
{
    fmpz *product = _fmpz_vec_init(basis->size);
    add_product(product, a, b, basis->size, basis->n - 1, basis);
    _fmpz_vec_scalar_mod_fmpz(out, product, basis->size, basis->pk);
    _fmpz_vec_clear(product, basis->size);
}

bool gal_form_get_integer(fmpz_t out, const fmpz *a, const gal_triangular *basis)
{
    if (!_fmpz_vec_is_zero(a + 1, basis->size - 1))
        return false;
    fmpz_smod(out, a, basis->pk);
    return true;
}

void gal_form_evaluate(mp_limb_t *out, const fmpz *a, const gal_triangular *basis,
                       const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    mp_limb_t *value = monomial_values(basis, lift);
    mp_limb_t *term = GAL_NEW(mp_limb_t, ring->size);
    gal_ring_set_si(out, 0, ring);
    for (slong j = 0; j < basis->size; j++)
    {
        gal_ring_set_fmpz(term, a + j, ring);
        gal_ring_mul(term, term, value + j * ring->size, ring);
        gal_ring_add(out, out, term, ring);
    }
    flint_free(term);
    flint_free(value);
}

/* ---- Printing ---- */

static void print_power(gal_text *text, const char *before, int i, slong exponent)
{
    gal_text_printf(text, "%sx%d", before, i + 1);
    if (exponent > 1)
        gal_text_printf(text, "^%ld", (long)exponent);
}

/* The terms of sign * a, highest first, with the least coefficients. */
static void print_terms(gal_text *text, const fmpz *a, int sign, bool first,
                        const gal_triangular *basis)
{
    fmpz_t c;
    fmpz_init(c);
    for (slong j = basis->size - 1; j >= 0; j--)
    {
        fmpz_smod(c, a + j, basis->pk);
        if (fmpz_is_zero(c))
            continue;
        bool negative = fmpz_sgn(c) != sign;
        gal_text_printf(text, "%s", first ? (negative ? "-" : "") : (negative ? " - " : " + "));
        first = false;
        fmpz_abs(c, c);
        bool bare = j > 0 && fmpz_is_one(c);
        if (!bare)
            gal_text_fmpz(text, c);
        for (slong i = 0, rest = j; rest > 0; rest /= basis->degree[i++])
            if (rest % basis->degree[i] > 0)
            {
                print_power(text, bare ? "" : "*", (int)i, rest % basis->degree[i]);
                bare = false;
            }
    }
    if (first)
        gal_text_printf(text, "0");
    fmpz_clear(c);
}

void gal_form_print(gal_text *text, const fmpz *a, const gal_triangular *basis)
{
    print_terms(text, a, 1, true, basis);
}

void gal_triangular_print(gal_text *text, int i, const gal_triangular *basis)
{
    print_power(text, "", i, basis->degree[i]);
    print_terms(text, basis->tail + i * basis->size, -1, false, basis);
}
