/* residue-field.c: the residue field: its modulus, and roots in it. */
#include "numbers/padic/ring.h"
#include <flint/fmpz_vec.h>
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <flint/fq_nmod_poly_factor.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

/* The least b with y^d - b irreducible, or 0. By Capelli's theorem, b is no r-th power for the
   primes r that divide d, and p is 1 modulo 4 if 4 divides d. */
static ulong binomial_constant(int d, ulong p)
{
    if (d % 4 == 0 && p % 4 != 1)
        return 0;
    slong exponent[16];
    int primes = 0;
    for (int r = 2; d > 1; r++)
    {
        if (d % r != 0)
            continue;
        if ((p - 1) % (ulong)r != 0)
            return 0;
        exponent[primes++] = (slong)(p - 1) / r;
        while (d % r == 0)
            d /= r;
    }
    for (ulong b = 2;; b++)
    {
        int i = 0;
        while (i < primes && n_powmod2(b, exponent[i], p) != 1)
            i++;
        if (i == primes)
            return b;
    }
}

/* Tries the tails whose coefficients are the digits of 1, 2, 3, ... in this base. */
static bool search_modulus(fmpz_poly_t modulus, int d, ulong p, ulong base)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    bool found = false;
    while (!found)
    {
        int j = 0;
        for (; j < d && fmpz_equal_si(modulus->coeffs + j, 1 - (slong)base); j++)
            fmpz_zero(modulus->coeffs + j);
        if (j == d)
            break;
        fmpz_sub_ui(modulus->coeffs + j, modulus->coeffs + j, 1);
        /* Multiples of y and binomials are reducible. */
        if (j > 0 || _fmpz_vec_is_zero(modulus->coeffs + 1, d - 1))
            continue;
        fmpz_poly_get_nmod_poly(residue, modulus);
        found = gal_modular_is_irreducible(residue);
    }
    nmod_poly_clear(residue);
    return found;
}

void gal_residue_modulus(fmpz_poly_t modulus, int d, ulong p)
{
    fmpz_poly_zero(modulus);
    fmpz_poly_set_coeff_ui(modulus, d, 1);
    if (d == 1)
        return;
    ulong b = binomial_constant(d, p);
    fmpz_poly_set_coeff_si(modulus, 0, -(slong)b);
    for (ulong base = 8; b == 0 && !search_modulus(modulus, d, p, FLINT_MIN(base, p));)
        base *= 2;
}

void gal_residue_init(gal_residue_field *field, const fmpz_poly_t modulus, ulong p)
{
    field->d = fmpz_poly_degree(modulus);
    nmod_poly_init(field->modulus, p);
    fmpz_poly_get_nmod_poly(field->modulus, modulus);
    field->frobenius = GAL_NEW(mp_limb_t, field->d * field->d);
    if (field->d > 1)
        gal_modular_frobenius(field->frobenius, field->modulus);
}

void gal_residue_clear(gal_residue_field *field)
{
    nmod_poly_clear(field->modulus);
    flint_free(field->frobenius);
}

bool gal_residue_inv(mp_limb_t *out, const mp_limb_t *a, const nmod_poly_t modulus)
{
    slong length = modulus->length - 1;
    mpn_zero(out, length);
    while (length > 0 && a[length - 1] == 0)
        length--;
    if (length == 1)
        out[0] = n_invmod(a[0], modulus->mod.n);
    else if (length > 1)
        _nmod_poly_invmod(out, a, length, modulus->coeffs, modulus->length, modulus->mod);
    return length > 0;
}

/* ---- Roots ----

   The algebra F_q[x] / g consists of the functions on the e roots of g. A sum T of the conjugates
   of b(y) r(x) under the p-th power takes its values in F_p. Let m be the polynomial with these
   values as roots, and c a simple root of it. Then m(T) / (T - c) vanishes at all roots of g but
   one, a, so it is a multiple of g / (x - a), and its two top coefficients give a.

   For large e, baby steps and giant steps spare most powers of T (Shoup's power projection).

   An element is e rows, for the powers of x, of d words each. */

typedef struct
{
    const gal_residue_field *field;
    const nmod_poly_struct *g;
    nmod_t mod;
    slong e, d;
    mp_limb_t *frobenius; /* of g */
    mp_limb_t *high;      /* column i is x^(e + i) modulo g, for i < e - 1 */
    mp_limb_t *root_sum;  /* the 2 e - 1 first power sums of the roots of g */
    mp_limb_t *constant;  /* the constant terms of the 2 d - 1 first powers of y */
    slong steps;
    mp_limb_t *power;     /* 1, T, ..., T^steps, then room for two elements */
    mp_limb_t *value_sum; /* the power sums of the values of T, up to the e-th */
    mp_limb_t *m;
    mp_limb_t *work;
} algebra;

/* Reduces `length` words modulo the monic f, in place. The quotient stays above the remainder. */
static void divide(mp_limb_t *a, slong length, const nmod_poly_t f)
{
    slong n = f->length - 1;
    slong top = n - 1;
    while (top > 0 && f->coeffs[top] == 0)
        top--;
    for (slong k = length - 2; k >= 0; k--)
    {
        slong first = FLINT_MAX(0, k + n - length + 1);
        slong last = FLINT_MIN(k, top);
        gal_wide sum = 0;
        for (slong i = first; i <= last; i++)
            sum += (gal_wide)(f->coeffs[i] * a[k + n - i]);
        if (first <= last)
            a[k] = nmod_sub(a[k], gal_modular_reduce(sum, f->mod), f->mod);
    }
}

static void algebra_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const algebra *A)
{
    slong d = A->d;
    slong e = A->e;
    slong wide = 2 * d - 1;
    slong length = e * wide - d + 1;
    mp_limb_t *product = A->work + 2 * length;
    mpn_zero(A->work, 2 * length);
    for (slong i = 0; i < e; i++)
    {
        mpn_copyi(A->work + i * wide, a + i * d, d);
        mpn_copyi(A->work + length + i * wide, b + i * d, d);
    }
    gal_words_convolve(product, A->work, A->work + length, length, A->mod);
    for (slong i = 0; i < 2 * e - 1; i++)
    {
        divide(product + i * wide, wide, A->field->modulus);
        mpn_copyi(A->work + i * d, product + i * wide, d);
    }
    gal_words_product(out, (gal_word_rows){A->high, e, e - 1},
                      (gal_word_rows){A->work + e * d, e - 1, d}, d, A->mod);
    _nmod_vec_add(out, out, A->work, e * d, A->mod);
}

static void random_conjugate_sum(mp_limb_t *out, const algebra *A, uint64_t *state)
{
    slong d = A->d;
    mp_limb_t *b = A->work;
    mp_limb_t *r = b + d * d;
    mp_limb_t *columns = r + A->e * A->e;
    for (slong j = 0; j < d; j++)
        b[j] = gal_random(state) % A->mod.n;
    for (slong j = 0; j < A->e; j++)
        r[j] = gal_random(state) % A->mod.n;
    for (slong i = 1; i < d; i++)
        gal_modular_apply(b + i * d, b + (i - 1) * d, A->field->frobenius, d, A->mod);
    for (slong i = 1; i < A->e; i++)
        gal_modular_apply(r + i * A->e, r + (i - 1) * A->e, A->frobenius, A->e, A->mod);
    for (slong j = 0; j < A->e; j++)
        for (slong i = 0; i < d; i++)
            columns[j * d + i] = r[i % A->e * A->e + j];
    gal_words_product(out, (gal_word_rows){columns, A->e, d}, (gal_word_rows){b, d, d}, d, A->mod);
}

/* The sum of the a[i stride] b[i] for i < count. */
static mp_limb_t dot(const mp_limb_t *a, slong stride, const mp_limb_t *b, slong count, nmod_t mod)
{
    gal_wide sum = 0;
    for (slong i = 0; i < count; i++)
        sum += (gal_wide)(a[i * stride] * b[i]);
    return gal_modular_reduce(sum, mod);
}

/* The sum of the values of a b is the dot product of a with the dual of b, if it lies in F_p. */
static void set_dual(mp_limb_t *out, const mp_limb_t *b, const algebra *A)
{
    gal_words_product(A->work, (gal_word_rows){A->root_sum, A->e, 1},
                      (gal_word_rows){b, A->e, A->d}, A->d, A->mod);
    gal_words_product(out, (gal_word_rows){A->work, A->e, A->d},
                      (gal_word_rows){A->constant, A->d, 1}, A->d, A->mod);
}

static void find_value_sums(const algebra *A)
{
    slong size = A->e * A->d;
    for (slong j = 1; j <= A->steps; j++)
    {
        if (j > 1)
            algebra_mul(A->power + j * size, A->power + (j - 1) * size, A->power + size, A);
        A->value_sum[j] = dot(A->power + j * size, A->d, A->root_sum, A->e, A->mod);
    }
    mp_limb_t *stride = A->power + A->steps * size;
    mp_limb_t *giant = stride + size;
    mp_limb_t *dual = giant + size;
    for (slong done = A->steps; done < A->e; done += A->steps)
    {
        if (done == A->steps)
            mpn_copyi(giant, stride, size);
        else
            algebra_mul(giant, giant, stride, A);
        set_dual(dual, giant, A);
        for (slong j = 1; j <= A->steps && done + j <= A->e; j++)
            A->value_sum[done + j] = dot(A->power + j * size, 1, dual, size, A->mod);
    }
}

/* Sets m by Newton's identities, which need p > e. */
static void find_value_polynomial(const algebra *A)
{
    slong e = A->e;
    find_value_sums(A);
    A->m[e] = 1;
    for (slong j = 1; j <= e; j++)
    {
        mp_limb_t sum = dot(A->m + e - j + 1, 1, A->value_sum + 1, j, A->mod);
        A->m[e - j] = nmod_neg(nmod_div(sum, (ulong)j, A->mod), A->mod);
    }
}

/* Whether c is a simple root of m. If so, A->work starts with m / (x - c). */
static bool is_simple_root(mp_limb_t c, const algebra *A)
{
    mp_limb_t value = 1;
    for (slong i = A->e - 1; i >= 0; i--)
    {
        A->work[i] = value;
        value = gal_modular_reduce(value * c + A->m[i], A->mod);
    }
    return value == 0 && _nmod_poly_evaluate_nmod(A->work, A->e, c, A->mod) != 0;
}

/* Below about e^2, some values nearly always agree, and then m cannot be factored. */
static bool find_simple_root(const algebra *A)
{
    bool found = false;
    if (A->mod.n < FLINT_MAX(1024, 8 * (ulong)(A->e * A->e)))
    {
        for (mp_limb_t c = 0; c < A->mod.n && !found; c++)
            found = is_simple_root(c, A);
        return found;
    }
    nmod_poly_struct m = {.coeffs = A->m, .alloc = A->e + 1, .length = A->e + 1, .mod = A->mod};
    nmod_poly_struct *linear = GAL_NEW(nmod_poly_struct, A->e);
    for (int i = gal_modular_factor(linear, &m) - 1; i >= 0; i--)
    {
        found = found || is_simple_root(nmod_neg(linear[i].coeffs[0], A->mod), A);
        nmod_poly_clear(linear + i);
    }
    flint_free(linear);
    return found;
}

/* The two top rows of w(T), for the e coefficients of w. */
static const mp_limb_t *top_rows(const mp_limb_t *w, const algebra *A)
{
    slong size = A->e * A->d;
    slong first = A->steps < A->e ? 0 : size - 2 * A->d;
    mp_limb_t *stride = A->power + A->steps * size;
    mp_limb_t *sum = stride + size;
    mp_limb_t *block = sum + size;
    mpn_zero(sum, size);
    for (slong start = (A->e - 1) / A->steps * A->steps; start >= 0; start -= A->steps)
    {
        slong count = FLINT_MIN(A->steps, A->e - start);
        for (slong j = first; j < size; j++)
            block[j] = dot(A->power + j, size, w + start, count, A->mod);
        _nmod_vec_add(sum + first, sum + first, block + first, size - first, A->mod);
        if (start > 0)
            algebra_mul(sum, sum, stride, A);
    }
    return sum + size - 2 * A->d;
}

/* g / (x - a) = x^(e-1) + (g[e-1] + a) x^(e-2) + ... */
static void read_root(mp_limb_t *root, const algebra *A)
{
    slong d = A->d;
    mpn_copyi(A->m, A->work, A->e);
    const mp_limb_t *top = top_rows(A->m, A);
    mp_limb_t *inverse = A->work;
    gal_residue_inv(inverse, top + d, A->field->modulus);
    _nmod_poly_mul(inverse + d, top, d, inverse, d, A->mod);
    divide(inverse + d, 2 * d - 1, A->field->modulus);
    mpn_copyi(root, inverse + d, d);
    root[0] = nmod_sub(root[0], A->g->coeffs[A->e - 1], A->mod);
}

/* Continues n terms to 2 n - 1 by the recurrence of the monic f of degree n. */
static void continue_sequence(mp_limb_t *term, const nmod_poly_t f)
{
    slong n = f->length - 1;
    for (slong j = 0; j < n - 1; j++)
        term[j + n] = nmod_neg(dot(term + j, 1, f->coeffs, n, f->mod), f->mod);
}

static void fill_tables(const algebra *A)
{
    slong e = A->e;
    const mp_limb_t *g = A->g->coeffs;
    gal_modular_frobenius(A->frobenius, A->g);
    for (slong i = 0; i < e - 1; i++)
    {
        mp_limb_t top = A->mod.n - (i > 0 ? A->high[(e - 1) * (e - 1) + i - 1] : 1);
        for (slong j = 0; j < e; j++)
        {
            mp_limb_t shifted = i > 0 && j > 0 ? A->high[(j - 1) * (e - 1) + i - 1] : 0;
            A->high[j * (e - 1) + i] = gal_modular_reduce(top * g[j] + shifted, A->mod);
        }
    }
    A->power[0] = A->constant[0] = 1;
    A->root_sum[0] = (ulong)e;
    for (slong j = 1; j < e; j++)
    {
        mp_limb_t sum = dot(g + e - j + 1, 1, A->root_sum + 1, j - 1, A->mod);
        A->root_sum[j] = nmod_neg(gal_modular_reduce(sum + (ulong)j * g[e - j], A->mod), A->mod);
    }
    if (A->steps == e)
        return;
    continue_sequence(A->root_sum, A->g);
    continue_sequence(A->constant, A->field->modulus);
}

static bool root_by_algebra(mp_limb_t *root, const nmod_poly_t g, const gal_residue_field *field)
{
    slong e = g->length - 1;
    slong d = field->d;
    algebra A = {.field = field, .g = g, .mod = g->mod, .e = e, .d = d};
    A.steps = e < 12 ? e : (slong)n_sqrt(2 * (ulong)e);
    A.frobenius =
        GAL_NEW(mp_limb_t, 2 * e * e + 4 * e + 2 + 2 * d + (A.steps + 11) * e * d + d * d);
    A.high = A.frobenius + e * e;
    A.root_sum = A.high + e * e;
    A.constant = A.root_sum + 2 * e;
    A.value_sum = A.constant + 2 * d;
    A.m = A.value_sum + e + 1;
    A.power = A.m + e + 1;
    A.work = A.power + (A.steps + 3) * e * d;
    fill_tables(&A);
    uint64_t state = 0;
    bool found = false;
    for (int tries = 0; tries < 30 && !found; tries++)
    {
        random_conjugate_sum(A.power + e * d, &A, &state);
        find_value_polynomial(&A);
        found = find_simple_root(&A);
    }
    if (found)
        read_root(root, &A);
    flint_free(A.frobenius);
    return found;
}

/* The least root, by FLINT's general method. */
static void root_by_splitting(mp_limb_t *root, const nmod_poly_t g, const gal_residue_field *field)
{
    fq_nmod_ctx_t fq;
    fq_nmod_ctx_init_modulus(fq, field->modulus, "y");
    fq_nmod_poly_t h;
    fq_nmod_poly_init(h, fq);
    fq_nmod_poly_set_nmod_poly(h, g, fq);
    fq_nmod_poly_factor_t linear;
    fq_nmod_poly_factor_init(linear, fq);
    fq_nmod_poly_roots(linear, h, 0, fq);
    mp_limb_t *other = GAL_NEW(mp_limb_t, field->d);
    for (slong i = 0; i < linear->num; i++)
    {
        for (slong j = 0; j < field->d; j++)
            other[j] = nmod_neg(nmod_poly_get_coeff_ui(linear->poly[i].coeffs, j), g->mod);
        if (i == 0 || mpn_cmp(other, root, field->d) < 0)
            mpn_copyi(root, other, field->d);
    }
    flint_free(other);
    fq_nmod_poly_factor_clear(linear, fq);
    fq_nmod_poly_clear(h, fq);
    fq_nmod_ctx_clear(fq);
}

void gal_residue_root(mp_limb_t *root, const nmod_poly_t g, const gal_residue_field *field)
{
    mpn_zero(root, field->d);
    if (g->length == 2)
        root[0] = nmod_neg(g->coeffs[0], g->mod);
    else if (g->mod.n < (ulong)g->length || !root_by_algebra(root, g, field))
        root_by_splitting(root, g, field);
}
