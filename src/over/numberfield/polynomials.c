/* polynomials.c: exact arithmetic in K[x], by Kronecker's substitution. */
#include <math.h>

#include "over/numberfield/places.h"

/* Covers the rounding errors of a bound. */
#define ROUND_UP(bits) ((bits) + fabs(bits) * 1e-9 + 1e-6)

gal_kpoly *gal_kpolys_new(int count)
{
    gal_kpoly *polys = GAL_NEW(gal_kpoly, count);
    for (int i = 0; i < count; i++)
        fmpq_poly_init(polys + i);
    return polys;
}

void gal_kpolys_free(gal_kpoly *polys, int count)
{
    while (count > 0)
        fmpq_poly_clear(polys + --count);
    flint_free(polys);
}

/* Initialises so many zero entries over this denominator. */
static void start(gal_kpoly *f, slong length, const fmpz_t den)
{
    fmpq_poly_init2(f, length);
    f->length = length;
    fmpz_set(f->den, den);
}

/* Moves the result of that into out. */
static void finish(gal_kpoly *out, gal_kpoly *f)
{
    fmpq_poly_canonicalise(f);
    fmpq_poly_swap(out, f);
    fmpq_poly_clear(f);
}

void gal_kpoly_coefficient(gal_kpoly *out, const gal_kpoly *f, slong i, const gal_number_field *K)
{
    gal_kpoly c;
    start(&c, FLINT_MAX(FLINT_MIN(f->length - i * K->m, K->m), 0), f->den);
    for (slong j = 0; j < c.length; j++)
        fmpz_set(c.coeffs + j, f->coeffs + i * K->m + j);
    finish(out, &c);
}

static void add_term(gal_kpoly *f, gal_kpoly *c, slong i, const gal_number_field *K)
{
    fmpq_poly_shift_left(c, c, i * K->m);
    fmpq_poly_add(f, f, c);
}

/* ---- Products ---- */

/* One more than the degree in r. */
static slong width_of(const gal_kpoly *f, slong m)
{
    slong width = 1;
    for (slong i = f->length - 1; i >= 0 && width < m; i--)
        if (!fmpz_is_zero(f->coeffs + i))
            width = FLINT_MAX(width, i % m + 1);
    return width;
}

/* Initialises a view of the numerator with another stride. Release its array with flint_free. */
static void spread(fmpz_poly_t view, const gal_kpoly *f, slong m, slong stride)
{
    view->length = view->alloc = (f->length - 1) / m * stride + (f->length - 1) % m + 1;
    view->coeffs = GAL_NEW(fmpz, view->length);
    for (slong i = 0, at = 0; i < f->length; i += m, at += stride)
        memcpy(view->coeffs + at, f->coeffs + i,
               (size_t)FLINT_MIN(FLINT_MIN(m, stride), f->length - i) * sizeof(fmpz));
}

void gal_kpoly_mul(gal_kpoly *out, const gal_kpoly *a, const gal_kpoly *b,
                   const gal_number_field *K)
{
    slong m = K->m;
    if (a->length < 2 || b->length < 2)
    {
        fmpq_poly_mul(out, a, b);
        return;
    }
    slong stride = width_of(a, m) + width_of(b, m) - 1;
    fmpz_poly_t left, right, product;
    spread(left, a, m, stride);
    spread(right, b, m, stride);
    fmpz_poly_init(product);
    fmpz_poly_mul(product, left, right);
    flint_free(left->coeffs);
    flint_free(right->coeffs);

    gal_kpoly result;
    start(&result, (product->length + stride - 1) / stride * m, a->den);
    fmpz_mul(result.den, result.den, b->den);
    for (slong i = 0; i * stride < product->length; i++)
    {
        fmpz *c = product->coeffs + i * stride;
        slong length = FLINT_MIN(stride, product->length - i * stride);
        for (; length > m; length--)
            _fmpz_vec_scalar_submul_fmpz(c + length - 1 - m, K->modulus->coeffs, m, c + length - 1);
        _fmpz_vec_swap(result.coeffs + i * m, c, length);
    }
    fmpz_poly_clear(product);
    finish(out, &result);
}

void gal_kpoly_invert(gal_kpoly *out, const gal_kpoly *c, const gal_number_field *K)
{
    if (c->length == 1)
    {
        fmpq_poly_inv(out, c);
        return;
    }
    gal_kpoly *part = gal_kpolys_new(3);
    fmpq_poly_xgcd(part, part + 1, part + 2, K->modulus, c);
    fmpq_poly_swap(out, part + 2);
    gal_kpolys_free(part, 3);
}

void gal_kpoly_make_monic(gal_kpoly *out, const gal_kpoly *f, const gal_number_field *K)
{
    fmpq_poly_t lead;
    fmpq_poly_init(lead);
    gal_kpoly_coefficient(lead, f, gal_kpoly_degree(f, K), K);
    gal_kpoly_invert(lead, lead, K);
    gal_kpoly_mul(out, f, lead, K);
    fmpq_poly_clear(lead);
}

void gal_kpoly_derivative(gal_kpoly *out, const gal_kpoly *f, const gal_number_field *K)
{
    fmpq_poly_shift_right(out, f, K->m);
    for (slong i = 0; i < out->length; i++)
        fmpz_mul_si(out->coeffs + i, out->coeffs + i, i / K->m + 1);
    fmpq_poly_canonicalise(out);
}

void gal_kpoly_rescale(gal_kpoly *out, const gal_kpoly *f, const gal_kpoly *c,
                       const gal_number_field *K)
{
    if (fmpq_poly_is_one(c))
    {
        fmpq_poly_set(out, f);
        return;
    }
    gal_kpoly *sum = gal_kpolys_new(3), *power = sum + 1, *term = sum + 2;
    fmpq_poly_one(power);
    for (slong i = 0; i <= gal_kpoly_degree(f, K); i++)
    {
        gal_kpoly_coefficient(term, f, i, K);
        gal_kpoly_mul(term, term, power, K);
        add_term(sum, term, i, K);
        gal_kpoly_mul(power, power, c, K);
    }
    fmpq_poly_swap(out, sum);
    gal_kpolys_free(sum, 3);
}

/* Takes the entry i `from` to the place i `to`. */
static void restride(fmpq_poly_t out, const fmpq_poly_t f, slong from, slong to)
{
    gal_kpoly result;
    start(&result, (f->length + from - 1) / from * to, f->den);
    for (slong i = 0; i * from < f->length; i++)
        fmpz_set(result.coeffs + i * to, f->coeffs + i * from);
    finish(out, &result);
}

bool gal_kpoly_is_rational(fmpq_poly_t out, const gal_kpoly *f, const gal_number_field *K)
{
    if (width_of(f, K->m) > 1)
        return false;
    restride(out, f, K->m, 1);
    return true;
}

/* ---- Division ---- */

/* The coefficients of x^top, x^(top - 1), ... become the first `count`. */
static void reverse(gal_kpoly *out, const gal_kpoly *f, slong top, slong count, slong m)
{
    gal_kpoly result;
    start(&result, count * m, f->den);
    for (slong i = 0; i < count && i <= top; i++)
        for (slong j = 0; j < m && (top - i) * m + j < f->length; j++)
            fmpz_set(result.coeffs + i * m + j, f->coeffs + (top - i) * m + j);
    finish(out, &result);
}

void gal_kdivisor_init(gal_kdivisor *divisor, const gal_kpoly *f, const gal_number_field *K)
{
    *divisor = (gal_kdivisor){.f = f, .K = K, .precision = 1};
    fmpq_poly_init(divisor->inverse);
    fmpq_poly_one(divisor->inverse);
}

void gal_kdivisor_clear(gal_kdivisor *divisor)
{
    fmpq_poly_clear(divisor->inverse);
}

/* Newton's iteration. */
static void extend_inverse(gal_kdivisor *divisor, slong precision, gal_kpoly *room)
{
    const gal_number_field *K = divisor->K;
    if (divisor->precision >= precision)
        return;
    extend_inverse(divisor, (precision + 1) / 2, room);
    reverse(room, divisor->f, gal_kpoly_degree(divisor->f, K), precision, K->m);
    for (int twice = 0; twice < 2; twice++)
    {
        gal_kpoly_mul(room, room, divisor->inverse, K);
        fmpq_poly_truncate(room, precision * K->m);
    }
    fmpq_poly_scalar_mul_ui(divisor->inverse, divisor->inverse, 2);
    fmpq_poly_sub(divisor->inverse, divisor->inverse, room);
    divisor->precision = precision;
}

void gal_kpoly_reduce(gal_kpoly *quotient, gal_kpoly *a, gal_kdivisor *divisor)
{
    const gal_number_field *K = divisor->K;
    slong top = gal_kpoly_degree(a, K), count = top - gal_kpoly_degree(divisor->f, K) + 1;
    gal_kpoly *q = gal_kpolys_new(2), *room = q + 1;
    if (count > 0)
    {
        extend_inverse(divisor, count, room);
        reverse(q, a, top, count, K->m);
        gal_kpoly_mul(q, q, divisor->inverse, K);
        reverse(q, q, count - 1, count, K->m);
        gal_kpoly_mul(room, q, divisor->f, K);
        fmpq_poly_sub(a, a, room);
    }
    if (quotient)
        fmpq_poly_swap(quotient, q);
    gal_kpolys_free(q, 2);
}

static void euclid_over_rationals(gal_euclid wanted, const fmpq_poly_t f, slong m)
{
    gal_kpoly *derivative = gal_kpolys_new(3);
    fmpq_poly_derivative(derivative, f);
    if (wanted.gcd)
    {
        fmpq_poly_gcd(wanted.gcd, f, derivative);
        restride(wanted.gcd, wanted.gcd, 1, m);
    }
    if (wanted.inverse)
    {
        fmpq_poly_xgcd(derivative + 1, derivative + 2, wanted.inverse, f, derivative);
        restride(wanted.inverse, wanted.inverse, 1, m);
    }
    if (wanted.discriminant)
    {
        fmpq_t value;
        fmpq_init(value);
        fmpq_poly_resultant(value, f, derivative);
        fmpq_poly_set_fmpq(wanted.discriminant, value);
        fmpq_clear(value);
    }
    gal_kpolys_free(derivative, 3);
}

/* The remainders are made monic. The resultant is a product of powers of the leading coefficients
   that they would have had, and each partial product is a subresultant, hence short. */
static void euclid_over_field(gal_euclid wanted, const gal_kpoly *f, const gal_number_field *K,
                              gal_ctx *ctx)
{
    gal_kpoly *a = gal_kpolys_new(7), *b = a + 1, *u = a + 2, *v = a + 3, *c = a + 4;
    gal_kpoly *lead = a + 5, *resultant = a + 6;
    fmpq_poly_set(a, f);
    gal_kpoly_derivative(b, f, K);
    fmpq_poly_one(v);
    fmpq_poly_one(lead);
    fmpq_poly_one(resultant);
    while (b->length > 0 && !gal_stopped(ctx))
    {
        slong high = gal_kpoly_degree(a, K), low = gal_kpoly_degree(b, K);
        gal_kpoly_coefficient(c, b, low, K);
        if (wanted.discriminant)
            gal_kpoly_mul(lead, lead, c, K);
        for (slong i = low; wanted.discriminant && i < high; i++)
            gal_kpoly_mul(resultant, resultant, lead, K);
        fmpq_poly_scalar_mul_si(resultant, resultant, high & low & 1 ? -1 : 1);
        gal_kpoly_invert(c, c, K);
        gal_kpoly_mul(b, b, c, K);
        if (wanted.inverse)
            gal_kpoly_mul(v, v, c, K);
        gal_kdivisor divisor;
        gal_kdivisor_init(&divisor, b, K);
        gal_kpoly_reduce(c, a, &divisor);
        gal_kdivisor_clear(&divisor);
        if (wanted.inverse && low > 0)
        {
            gal_kpoly_mul(c, c, v, K);
            fmpq_poly_sub(u, u, c);
        }
        fmpq_poly_swap(a, b);
        fmpq_poly_swap(u, v);
    }
    gal_kpoly *from[] = {a, u, resultant},
              *to[] = {wanted.gcd, wanted.inverse, wanted.discriminant};
    for (int i = 0; i < 3; i++)
        if (to[i])
            fmpq_poly_swap(to[i], from[i]);
    gal_kpolys_free(a, 7);
}

void gal_kpoly_euclid(gal_euclid wanted, const gal_kpoly *f, const gal_number_field *K,
                      gal_ctx *ctx)
{
    fmpq_poly_t rational;
    fmpq_poly_init(rational);
    if (gal_kpoly_is_rational(rational, f, K))
        euclid_over_rationals(wanted, rational, K->m);
    else
        euclid_over_field(wanted, f, K, ctx);
    if (wanted.discriminant && gal_kpoly_degree(f, K) & 2)
        fmpq_poly_neg(wanted.discriminant, wanted.discriminant);
    fmpq_poly_clear(rational);
}

/* ---- Bounds ---- */

static double log2_of(const fmpz_t value)
{
    slong exponent = 0;
    double mantissa = fabs(fmpz_get_d_2exp(&exponent, value));
    return log2(mantissa) + (double)exponent;
}

/* For the entries from `from` on and before `to`; minus infinity if all are 0. */
static double bits_between(const gal_kpoly *f, slong from, slong to, const gal_number_field *K)
{
    double bits = -INFINITY;
    for (slong i = from; i < FLINT_MIN(to, f->length); i++)
        if (!fmpz_is_zero(f->coeffs + i))
        {
            double term = log2_of(f->coeffs + i) + (double)(i % K->m) * K->root_bits;
            bits = fmax(bits, term) + log2(1 + exp2(-fabs(bits - term)));
        }
    return isinf(bits) ? bits : ROUND_UP(bits) - log2_of(f->den) * (1 - 1e-9);
}

double gal_kpoly_bits(const gal_kpoly *f, const gal_number_field *K)
{
    return fmax(bits_between(f, 0, f->length, K), 0);
}

/* Graeffe: f(x) f(-x) is a polynomial in x^2, whose roots are the squares. */
static void square_roots(gal_kpoly *f, const gal_number_field *K)
{
    slong m = K->m, n = gal_kpoly_degree(f, K);
    gal_kpoly *other = gal_kpolys_new(1), half;
    fmpq_poly_set(other, f);
    for (slong i = 0; i < other->length; i++)
        if ((n - i / m) % 2 == 1)
            fmpz_neg(other->coeffs + i, other->coeffs + i);
    gal_kpoly_mul(other, other, f, K);
    start(&half, f->length, other->den);
    for (slong i = 0; i < half.length; i++)
        fmpz_swap(half.coeffs + i, other->coeffs + i + i / m * m);
    finish(f, &half);
    gal_kpolys_free(other, 1);
}

/* By Cauchy, no root exceeds the positive root of x^n less the sum of the |c_i| x^i. Each step of
   Graeffe halves the bits that this bound loses. */
double gal_kpoly_root_bits(const gal_kpoly *f, const gal_number_field *K)
{
    slong n = gal_kpoly_degree(f, K);
    int steps = (double)f->length * gal_kpoly_bits(f, K) > 1e6 ? 0 : 3;
    fmpq_poly_t g;
    fmpq_poly_init(g);
    fmpq_poly_set(g, f);
    for (int i = 0; i < steps; i++)
        square_roots(g, K);
    double *size = GAL_NEW(double, n);
    double bits = 0;
    for (slong i = 0; i < n; i++)
    {
        size[i] = bits_between(g, i * K->m, (i + 1) * K->m, K);
        bits = fmax(bits, size[i] / (double)(n - i));
    }
    double sum = 1;
    while (sum >= 1)
    {
        sum = 0;
        bits += 0.25;
        for (slong i = 0; i < n; i++)
            sum += exp2(size[i] - (double)(n - i) * bits);
    }
    flint_free(size);
    fmpq_poly_clear(g);
    return ROUND_UP(ldexp(bits, -steps));
}

/* ---- From and to the given generator ---- */

/* a as a polynomial in r, or the other way. */
static void generator_map(fmpq_poly_t map, bool to_given, const gal_normal *normal)
{
    fmpq_poly_set_fmpz(map, normal->shift);
    if (to_given)
        fmpq_poly_neg(map, map);
    fmpq_poly_set_coeff_fmpz(map, 1, to_given ? normal->scale : normal->stretch);
    fmpq_poly_scalar_div_fmpz(map, map, to_given ? normal->stretch : normal->scale);
}

void gal_kpoly_from_rows(gal_kpoly *f, const fmpz_poly_struct *row, slong count,
                         const gal_number_field *K)
{
    gal_kpoly *map = gal_kpolys_new(3), *power = map + 1, *term = map + 2;
    generator_map(map, false, &K->normal);
    fmpq_poly_rem(map, map, K->modulus);
    fmpq_poly_one(power);
    fmpq_poly_zero(f);
    for (slong j = 0; j < count; j++)
    {
        fmpq_poly_set_fmpz_poly(term, row + j);
        restride(term, term, 1, K->m);
        gal_kpoly_mul(term, term, power, K);
        fmpq_poly_add(f, f, term);
        gal_kpoly_mul(power, power, map, K);
    }
    gal_kpolys_free(map, 3);
}

static void print_power(gal_text *text, char variable, slong exponent, bool after_factor)
{
    if (exponent > 0)
        gal_text_printf(text, "%s%c", after_factor ? "*" : "", variable);
    if (exponent > 1)
        gal_text_printf(text, "^%ld", exponent);
}

/* The term of c with a^j, times x^i. */
static void print_term(gal_text *text, const fmpq_poly_t c, slong j, slong i, bool first)
{
    fmpq_t number;
    fmpq_init(number);
    fmpq_poly_get_coeff_fmpq(number, c, j);
    gal_write(text, fmpq_sgn(number) < 0 ? "-" : first ? "" : "+");
    fmpq_abs(number, number);
    bool shown = !fmpq_is_one(number) || i + j == 0;
    if (shown)
        gal_text_fmpz(text, fmpq_numref(number));
    if (!fmpz_is_one(fmpq_denref(number)))
    {
        gal_write(text, "/");
        gal_text_fmpz(text, fmpq_denref(number));
    }
    print_power(text, 'a', j, shown);
    print_power(text, 'x', i, shown || j > 0);
    fmpq_clear(number);
}

void gal_kpoly_print(gal_text *text, const gal_kpoly *f, const gal_number_field *K)
{
    gal_kpoly *map = gal_kpolys_new(3), *c = map + 1, *top = map + 2;
    generator_map(map, true, &K->normal);
    bool common = fmpz_bits(f->den) > 64; /* a long denominator is written once */
    fmpq_poly_set(top, f);
    if (common)
        fmpz_one(top->den);
    gal_write(text, common ? "(" : f->length == 0 ? "0" : "");
    for (slong i = gal_kpoly_degree(f, K), first = i; i >= 0; i--)
    {
        gal_kpoly_coefficient(c, top, i, K);
        if (!fmpq_poly_is_gen(map))
            fmpq_poly_compose(c, c, map);
        bool sum = i > 0 && c->length > 1 && !_fmpz_vec_is_zero(c->coeffs, c->length - 1);
        gal_write(text, !sum ? "" : i == first ? "(" : "+(");
        for (slong j = c->length - 1; j >= 0; j--)
            if (!fmpz_is_zero(c->coeffs + j))
                print_term(text, c, j, sum ? 0 : i, j == c->length - 1 && (sum || i == first));
        gal_write(text, sum ? ")" : "");
        print_power(text, 'x', sum ? i : 0, true);
    }
    if (common)
    {
        gal_write(text, ")/");
        gal_text_fmpz(text, f->den);
    }
    gal_kpolys_free(map, 3);
}
