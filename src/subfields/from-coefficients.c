/* from-coefficients.c: the subfields that the coefficients of f show. If f = g(h), then h(r) is a
   root of g; and if x -> c / x permutes the roots r, then r + c / r has half their degree. */
#include "subfields/search.h"
#include <flint/fmpz_vec.h>
#include <flint/nmod.h>
#include <flint/ulong_extras.h>

/* Above so many bits, a symmetry is first sought modulo this prime. */
#define LONG_BITS 1000
#define TEST_PRIME UWORD(4294967291)

/* If f = g(h) with h monic of degree k and h(0) = 0, then reversed, h is the start of the power
   series f^(1/m). Its coefficients follow from m f h' = f' h, and must be integers. */
static bool inner_candidate(fmpz_poly_t h, const fmpz_poly_t f, int k)
{
    int n = (int)fmpz_poly_degree(f);
    slong m = n / k;
    fmpz_poly_zero(h);
    fmpz_poly_set_coeff_ui(h, k, 1);
    fmpz_t term;
    fmpz_init(term);
    bool integral = true;
    for (slong i = 1; i < k && integral; i++)
    {
        fmpz *sum = h->coeffs + k - i;
        for (slong j = 1; j <= i; j++)
        {
            fmpz_mul_si(term, f->coeffs + n - j, j - m * (i - j));
            fmpz_addmul(sum, term, h->coeffs + k - (i - j));
        }
        integral = fmpz_divisible_si(sum, m * i);
        if (integral)
            fmpz_divexact_si(sum, sum, m * i);
    }
    fmpz_clear(term);
    return integral;
}

/* Whether all digits of f to the base h are constants. */
static bool is_inner(const fmpz_poly_t h, const fmpz_poly_t f)
{
    fmpz_poly_t rest, digit;
    fmpz_poly_init(rest);
    fmpz_poly_init(digit);
    fmpz_poly_set(rest, f);
    while (rest->length > 1 && digit->length <= 1)
        fmpz_poly_divrem(rest, digit, rest, h);
    bool inner = digit->length <= 1;
    fmpz_poly_clear(rest);
    fmpz_poly_clear(digit);
    return inner;
}

/* Whether f_(m - i) = c^i f_(m + i) for all i, where f has degree 2 m. */
static bool is_reciprocal(const fmpz_poly_t f, const fmpz_t c)
{
    slong m = fmpz_poly_degree(f) / 2;
    fmpz_t power, product;
    fmpz_init_set_ui(power, 1);
    fmpz_init(product);
    bool reciprocal = true;
    for (slong i = 1; i <= m && reciprocal; i++)
    {
        fmpz_mul(power, power, c);
        fmpz_mul(product, power, f->coeffs + m + i);
        reciprocal = fmpz_equal(product, f->coeffs + m - i);
    }
    fmpz_clear(power);
    fmpz_clear(product);
    return reciprocal;
}

/* The same two steps modulo a prime above the degree. */
static bool may_decompose(const nmod_poly_t f, int k)
{
    nmod_poly_t h, rest, digit;
    nmod_poly_init_mod(h, f->mod);
    nmod_poly_init_mod(rest, f->mod);
    nmod_poly_init_mod(digit, f->mod);
    nmod_poly_reverse(rest, f, f->length);
    nmod_poly_log_series(h, rest, k);
    nmod_poly_scalar_mul_nmod(h, h, n_invmod((ulong)(f->length - 1) / (ulong)k, f->mod.n));
    nmod_poly_exp_series(rest, h, k);
    nmod_poly_reverse(h, rest, k + 1);
    nmod_poly_set(rest, f);
    while (rest->length > 1 && digit->length <= 1)
        nmod_poly_divrem(rest, digit, rest, h);
    bool inner = digit->length <= 1;
    nmod_poly_clear(h);
    nmod_poly_clear(rest);
    nmod_poly_clear(digit);
    return inner;
}

/* Eliminates c from the conditions for i = 1 and i = m. */
static bool may_be_reciprocal(const nmod_poly_t f)
{
    ulong m = (ulong)f->length / 2;
    return nmod_pow_ui(f->coeffs[m - 1], m, f->mod) ==
           nmod_mul(f->coeffs[0], nmod_pow_ui(f->coeffs[m + 1], m, f->mod), f->mod);
}

/* Writes a multiple of g(a), for a root a of the monic polynomial, in terms of the root of f. */
static void to_model(fmpz_poly_t out, const fmpz_poly_t g, const gal_model *model)
{
    fmpz_poly_set(out, g);
    if (model->f == model->monic)
        return;
    fmpq_poly_t line, value;
    fmpq_poly_init(line);
    fmpq_poly_init(value);
    fmpq_poly_set_coeff_fmpz(line, 1, model->scale);
    fmpq_poly_sub_fmpz(line, line, model->shift);
    fmpq_poly_scalar_div_fmpz(line, line, model->stretch);
    fmpq_poly_set_fmpz_poly(value, g);
    fmpq_poly_compose(value, value, line);
    fmpq_poly_get_numerator(out, value);
    fmpz_poly_primitive_part(out, out);
    fmpq_poly_clear(line);
    fmpq_poly_clear(value);
}

static void record(gal_search *search, const gal_element *monic, int size)
{
    gal_element element;
    gal_element_init(&element);
    to_model(element.numerator, monic->numerator, &search->model);
    to_model(element.denominator, monic->denominator, &search->model);
    search->symmetric = true;
    gal_pt partition[search->n];
    if (gal_partition_of(partition, &element, search->n / size, search->site, search->ctx))
        gal_search_add(search, partition, &element);
    gal_element_clear(&element);
}

static void record_reciprocals(gal_search *search, gal_element *element)
{
    fmpz_t c;
    fmpz_init(c);
    fmpz_abs(c, search->model.monic->coeffs);
    fmpz_root(c, c, search->n / 2);
    for (int sign = 0; sign < 2; sign++, fmpz_neg(c, c))
        if (is_reciprocal(search->model.monic, c))
        {
            fmpz_poly_set_fmpz(element->numerator, c);
            fmpz_poly_set_coeff_ui(element->numerator, 2, 1);
            fmpz_poly_zero(element->denominator);
            fmpz_poly_set_coeff_ui(element->denominator, 1, 1);
            record(search, element, 2);
        }
    fmpz_clear(c);
}

/* Let r^n be rational, and let L be a subfield of index k. The norm of r to L is r^k times an n-th
   root of unity of the field. If that can only be 1 or -1, then L is the field of r^k. The roots of
   unity of the field inject into each residue field. */
static bool is_plain_binomial(gal_search *search)
{
    int n = search->n;
    if (!_fmpz_vec_is_zero(search->model.monic->coeffs + 1, n - 1))
        return false;
    ulong roots = fmpz_sgn(search->model.monic->coeffs) < 0 ? 2 : (ulong)n;
    for (int i = 0; i < search->inspection->count; i++)
    {
        const gal_cycle_type *type = search->inspection->type + i;
        for (int c = 0; c < type->cycles && roots > 2; c++)
            roots = n_gcd(roots, n_powmod2(type->p % roots, type->length[c], roots) + roots - 1);
    }
    return roots <= 2;
}

void gal_search_obvious(gal_search *search)
{
    gal_element element;
    gal_element_init(&element);
    fmpz_poly_one(element.denominator);
    bool is_long = search->norm_bits > LONG_BITS;
    nmod_poly_t residue;
    nmod_poly_init(residue, TEST_PRIME);
    if (is_long)
        fmpz_poly_get_nmod_poly(residue, search->model.monic);
    /* The join of two of these systems has the least common multiple of their sizes (Engstrom). */
    bool joined[search->n + 1];
    memset(joined, 0, sizeof joined);
    for (int size = 2; 2 * size <= search->n; size++)
        if (search->open[size] && !joined[size] && (!is_long || may_decompose(residue, size)) &&
            inner_candidate(element.numerator, search->model.monic, size) &&
            is_inner(element.numerator, search->model.monic))
        {
            record(search, &element, size);
            for (int other = 2; other < size; other++)
                if (joined[other])
                    joined[size / (int)n_gcd((ulong)size, (ulong)other) * other] = true;
            joined[size] = true;
        }
    if (search->open[2] && (!is_long || may_be_reciprocal(residue)))
        record_reciprocals(search, &element);
    if (is_plain_binomial(search))
        gal_search_finish(search);
    nmod_poly_clear(residue);
    gal_element_clear(&element);
}
