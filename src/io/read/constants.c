/* constants.c: i, square roots and roots of unity, and the field that they generate. Each has its
   principal complex value, so that sqrt(2) sqrt(3) is sqrt(6), and zeta8^2 is i. */
#include "io/read/grammar.h"
#include <flint/fmpq_mat.h>
#include <flint/fmpz_mat.h>

/* With square roots, a field has at most this degree. */
#define MOST_COMPOSITUM 64
#define MOST_RADICANDS 6
#define MOST_ORDER 100000

/* ---- Spellings ---- */

static bool is_word(gal_token t, const char *word)
{
    return gal_span_equal((gal_span){t.start, t.end}, gal_span_of(word));
}

static const char *after_prefix(gal_token t, const char *const *prefixes)
{
    for (; *prefixes; prefixes++)
        if (strncmp(t.start, *prefixes, strlen(*prefixes)) == 0)
            return t.start + strlen(*prefixes);
    return NULL;
}

static bool take_integer(fmpz_t value, gal_token *t, const char *end)
{
    size_t digits = (size_t)(t->end - t->start);
    if (t->kind != GAL_TOKEN_NUMBER || strspn(t->start, "0123456789") < digits || digits > 1000)
        return false;
    gal_read_digits(value, t->start, digits);
    *t = gal_token_in(t->end, end);
    return true;
}

/* Reads 2, or in brackets a fraction with a sign. Returns its end, or NULL. */
static const char *read_argument(fmpq_t value, const char *place, const char *end)
{
    gal_token t = gal_token_in(place, end);
    int closer = gal_closer_of(t.kind);
    const char *first_end = t.end;
    fmpq_one(value);
    if (!closer)
        return take_integer(fmpq_numref(value), &t, end) ? first_end : NULL;
    t = gal_token_in(t.end, end);
    bool negative = t.kind == '-';
    t = negative ? gal_token_in(t.end, end) : t;
    if (!take_integer(fmpq_numref(value), &t, end))
        return NULL;
    if (t.kind == '/')
    {
        t = gal_token_in(t.end, end);
        if (!take_integer(fmpq_denref(value), &t, end) || fmpz_is_zero(fmpq_denref(value)))
            return NULL;
    }
    fmpq_canonicalise(value);
    if (negative)
        fmpq_neg(value, value);
    return t.kind == closer ? t.end : NULL;
}

static const char *read_order(fmpq_t order, gal_token t, const char *end)
{
    static const char *const names[] = {"zeta", "\\zeta", "Zeta", "\u03b6", NULL};
    const char *rest = is_word(t, "E") && *t.end == '(' ? t.end : after_prefix(t, names);
    if (!rest || (rest == t.end && *rest != '('))
        return NULL;
    const char *last = read_argument(order, rest + (*rest == '_'), rest < t.end ? t.end : end);
    bool whole = fmpz_is_one(fmpq_denref(order)) && fmpq_sgn(order) > 0;
    return last && last >= t.end && whole ? last : NULL;
}

const char *gal_read_constant(gal_constant *constant, gal_token t, const char *end)
{
    static const char *const roots[] = {"sqrt", "Sqrt", "\\sqrt", "\u221a", NULL};
    const char *rest = after_prefix(t, roots);
    constant->is_root_of_unity = false;
    if (rest)
    {
        const char *last = read_argument(&constant->number, rest, end);
        bool has_index = *t.start == '\\' && *rest == '[';
        return last && last >= t.end && !has_index ? last : NULL;
    }
    if (t.kind != GAL_TOKEN_NAME)
        return NULL;
    if (gal_token_is_letter(t, 'i'))
    {
        fmpq_set_si(&constant->number, -1, 1);
        return t.end;
    }
    constant->is_root_of_unity = true;
    return read_order(&constant->number, t, end);
}

/* ---- The field ---- */

/* The cyclotomic field of this order, with the square roots of independent integers. */
typedef struct
{
    ulong order;
    slong cyclotomic_degree, degree;
    int radicands;
    fmpz radicand[MOST_RADICANDS];
    fmpq_poly_t modulus;
    fmpq_poly_struct root[MOST_RADICANDS + 1]; /* of each radicand; then that of unity */
} compositum;

/* sqrt(d) is the factor, times sqrt(discriminant), times the roots of a subset of the radicands. */
typedef struct
{
    slong discriminant;
    unsigned subset;
    fmpq_t factor;
} relation;

static bool is_fundamental(slong d)
{
    slong core = d % 4 == 0 ? d / 4 : d;
    return (core == d ? (d & 3) == 1 : (core & 3) > 1) && n_is_squarefree((ulong)FLINT_ABS(core));
}

static bool holds(relation *r, const compositum *c, const fmpz_t d)
{
    fmpz *product = fmpq_denref(r->factor), *root = fmpq_numref(r->factor);
    fmpz_set_si(product, r->discriminant);
    int negatives = r->discriminant < 0;
    for (int j = 0; j < c->radicands; j++)
        if (r->subset >> j & 1)
        {
            fmpz_mul(product, product, c->radicand + j);
            negatives += fmpz_sgn(c->radicand + j) < 0;
        }
    fmpz_mul(root, product, d);
    if (!fmpz_is_square(root))
        return false;
    fmpz_sqrt(root, root);
    fmpz_abs(product, product);
    if (negatives & 2) /* each negative number brings a factor i */
        fmpz_neg(root, root);
    fmpq_canonicalise(r->factor);
    return true;
}

/* The quadratic fields in a cyclotomic one are those whose discriminant divides its order. */
static bool find_relation(relation *r, const compositum *c, const fmpz_t d)
{
    for (slong q = 1; q <= (slong)c->order; q++)
        for (r->discriminant = q; r->discriminant >= -q; r->discriminant -= 2 * q)
        {
            bool inside = c->order % (ulong)q == 0 && is_fundamental(r->discriminant);
            for (r->subset = 0; inside && r->subset < 1U << c->radicands; r->subset++)
                if (holds(r, c, d))
                    return true;
        }
    return false;
}

/* Returns false if the field is above the limits. */
static bool choose_generators(compositum *c, const gal_constant *constant, int count)
{
    c->order = 1;
    for (int i = 0; i < count; i++)
        if (constant[i].is_root_of_unity)
        {
            if (fmpz_cmp_ui(fmpq_numref(&constant[i].number), MOST_ORDER) > 0)
                return false;
            ulong order = fmpz_get_ui(fmpq_numref(&constant[i].number));
            c->order *= order / n_gcd(order, c->order);
            if (c->order > MOST_ORDER)
                return false;
        }
    c->degree = c->cyclotomic_degree = (slong)n_euler_phi(c->order);
    relation r;
    fmpz_t d;
    fmpq_init(r.factor);
    fmpz_init(d);
    bool fits = c->degree <= GAL_MAX_BASE_DEGREE;
    for (int i = 0; i < count && fits; i++)
    {
        fmpz_mul(d, fmpq_numref(&constant[i].number), fmpq_denref(&constant[i].number));
        if (constant[i].is_root_of_unity || find_relation(&r, c, d))
            continue;
        c->degree *= 2;
        fits = c->degree <= MOST_COMPOSITUM;
        if (fits)
            fmpz_set(c->radicand + c->radicands++, d);
    }
    fmpz_clear(d);
    fmpq_clear(r.factor);
    return fits;
}

/* Column k holds the k-th power of the root of unity (if that is irrational) plus the sum of the
   step^j sqrt(radicand j). The basis is the powers of the first, times the products of the others.
 */
static void fill_powers(fmpz_mat_t powers, const compositum *c, const fmpz_poly_t cyclotomic,
                        ulong step)
{
    slong e = c->cyclotomic_degree;
    fmpz_t term;
    fmpz_init(term);
    fmpz_mat_zero(powers);
    fmpz_one(fmpz_mat_entry(powers, 0, 0));
    for (slong k = 0; k < c->degree; k++)
        for (slong row = 0; row < c->degree; row++)
        {
            const fmpz *from = fmpz_mat_entry(powers, row, k);
            slong subset = row / e, power = row % e;
            if (power + 1 < e)
                fmpz_addmul_ui(fmpz_mat_entry(powers, row + 1, k + 1), from, 1);
            for (slong t = 0; e > 1 && power + 1 == e && t < e; t++)
                fmpz_submul(fmpz_mat_entry(powers, subset * e + t, k + 1), from,
                            cyclotomic->coeffs + t);
            for (int j = 0; j < c->radicands; j++)
            {
                fmpz_mul_ui(term, from, n_pow(step, (ulong)j + (e > 1)));
                fmpz_addmul(fmpz_mat_entry(powers, (subset ^ 1L << j) * e + power, k + 1), term,
                            subset >> j & 1 ? c->radicand + j : &(fmpz){1});
            }
        }
    fmpz_clear(term);
}

/* Writes the generators in the first such sum that is a primitive element. */
static void find_primitive_element(compositum *c, const fmpz_poly_t cyclotomic)
{
    slong n = c->degree, e = c->cyclotomic_degree;
    int r = c->radicands;
    fmpz_mat_t powers, basis, wanted;
    fmpq_mat_t solution;
    fmpz_mat_init(powers, n, n + 1);
    fmpz_mat_init(wanted, n, r + 2);
    fmpq_mat_init(solution, n, r + 2);
    for (int j = 0; j < r; j++)
        fmpz_one(fmpz_mat_entry(wanted, e << j, j));
    fmpz_set_si(fmpz_mat_entry(wanted, e > 1, r), c->order == 2 ? -1 : 1);
    for (ulong step = 1, solved = 0; !solved; step++)
    {
        fill_powers(powers, c, cyclotomic, step);
        for (slong i = 0; i < n; i++)
            fmpz_neg(fmpz_mat_entry(wanted, i, r + 1), fmpz_mat_entry(powers, i, n));
        fmpz_mat_window_init(basis, powers, 0, 0, n, n);
        solved = fmpq_mat_solve_fmpz_mat(solution, basis, wanted) != 0;
        fmpz_mat_window_clear(basis);
    }
    fmpq_poly_zero(c->modulus);
    fmpq_poly_set_coeff_ui(c->modulus, n, 1);
    for (int j = 0; j <= r + 1; j++)
        for (slong i = 0; i < n; i++)
            fmpq_poly_set_coeff_fmpq(j > r ? c->modulus : c->root + j, i,
                                     fmpq_mat_entry(solution, i, j));
    fmpq_mat_clear(solution);
    fmpz_mat_clear(wanted);
    fmpz_mat_clear(powers);
}

/* Sets value to its value at the root of unity. */
static void at_root_of_unity(fmpq_poly_t value, const compositum *c, const fmpz_poly_t cyclotomic)
{
    fmpq_poly_t modulus;
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz_poly(modulus, cyclotomic);
    fmpq_poly_rem(value, value, modulus);
    fmpq_poly_compose(value, value, c->root + c->radicands);
    fmpq_poly_rem(value, value, c->modulus);
    fmpq_poly_clear(modulus);
}

/* The square root of a fundamental discriminant is the Gauss sum of its character. */
static void evaluate(gal_constant *constant, const compositum *c, const fmpz_poly_t cyclotomic)
{
    fmpq_poly_struct *value = constant->value;
    const fmpq *number = &constant->number;
    fmpq_poly_zero(value);
    if (constant->is_root_of_unity)
    {
        fmpq_poly_set_coeff_ui(value, (slong)(c->order / fmpz_get_ui(fmpq_numref(number))), 1);
        at_root_of_unity(value, c, cyclotomic);
        return;
    }
    relation r = {.discriminant = 1};
    fmpz_t d;
    fmpq_init(r.factor);
    fmpz_init(d);
    fmpz_mul(d, fmpq_numref(number), fmpq_denref(number));
    find_relation(&r, c, d);
    slong conductor = FLINT_ABS(r.discriminant);
    for (fmpz k = 1; k <= conductor; k++)
        fmpq_poly_set_coeff_si(value, k * ((slong)c->order / conductor),
                               fmpz_kronecker(&(fmpz){r.discriminant}, &k));
    at_root_of_unity(value, c, cyclotomic);
    for (int j = 0; j < c->radicands; j++)
        if (r.subset >> j & 1)
        {
            fmpq_poly_mul(value, value, c->root + j);
            fmpq_poly_rem(value, value, c->modulus);
        }
    fmpq_div_fmpz(r.factor, r.factor, fmpq_denref(number));
    fmpq_poly_scalar_mul_fmpq(value, value, r.factor);
    fmpz_clear(d);
    fmpq_clear(r.factor);
}

bool gal_field_of_constants(fmpz_poly_t field, gal_constant *constant, int count, gal_ctx *ctx)
{
    compositum c = {0};
    fmpz_poly_t cyclotomic;
    fmpz_poly_init(cyclotomic);
    fmpq_poly_init(c.modulus);
    for (int j = 0; j <= MOST_RADICANDS; j++)
        fmpq_poly_init(c.root + j);
    if (choose_generators(&c, constant, count))
    {
        fmpz_poly_cyclotomic(cyclotomic, c.order);
        fmpq_poly_set_fmpz_poly(c.modulus, cyclotomic);
        if (c.radicands > 0)
            find_primitive_element(&c, cyclotomic);
        else
            fmpq_poly_set_coeff_ui(c.root, 1, 1);
        for (int i = 0; i < count && !gal_stopped(ctx); i++)
            evaluate(constant + i, &c, cyclotomic);
        fmpq_poly_get_numerator(field, c.modulus);
    }
    else
        gal_fail(ctx, GAL_ELIMIT,
                 "the degree of the base is above the limit of %d, or with square roots of %d",
                 GAL_MAX_BASE_DEGREE, MOST_COMPOSITUM);
    for (int j = 0; j <= MOST_RADICANDS; j++)
        fmpq_poly_clear(c.root + j);
    _fmpz_vec_zero(c.radicand, MOST_RADICANDS);
    fmpq_poly_clear(c.modulus);
    fmpz_poly_clear(cyclotomic);
    return ctx->status == GAL_OK;
}
