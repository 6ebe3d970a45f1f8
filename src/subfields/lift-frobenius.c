/* lift-frobenius.c: from a Frobenius element to the automorphism x -> h that it is. The results are
   guesses, which gal_is_automorphism must prove.

   Let l be the leading coefficient of f. Then l f' h is the sum of the l h(r) f / (x - r) over the
   roots r, and has small integer coefficients. A central Frobenius element gives h(r) at all roots.

   Otherwise it gives h(r) only at the d roots of one p-adic factor F. In a normal field F lies over
   the decomposition field L, of degree m = n / d, and l f' h is the trace from L of the part of the
   sum that belongs to F. A lattice of rank m recognises elements of L by their value in Z_p: if b
   generates L and has the polynomial g, an integer c of L is E(b) / g'(b) for a short integer
   polynomial E, whose top coefficient is l times the trace of c.

   If several p-adic factors make up a block, the same trace gives the embedding of its subfield. */
#include <math.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>

/* A short result stands out by so many bits. */
#define SPARE_BITS 32

/* In a lattice, each of the m coordinates adds to the evidence. The allowance for LLL is for each
   coordinate and each row. */
#define SPARE_BITS_A_COORDINATE 8
#define LLL_BITS_A_ROW 0.06

/* The precision rises from the first share of the bound, by the second number at a time. */
#define FIRST_SHARE 0.5
#define GROWTH 1.3

/* Rounding is believed if each coordinate is within about 2^-NEAR_BITS of an integer. */
#define NEAR_BITS 3

#define PROBE_STEP 5
#define MOST_INVARIANTS 5

static slong numerator_bits(const gal_search *search)
{
    return gal_interpolation_bits(search,
                                  fmin(search->lead_bits + search->root_bits, search->norm_bits));
}

static void multiply_by_lead(fmpz_poly_t out, const fmpz_t modulus, const gal_search *search)
{
    fmpz_poly_scalar_mul_fmpz(out, out, fmpz_poly_lead(search->f));
    fmpz_poly_scalar_smod_fmpz(out, out, modulus);
}

/* ---- A central element ---- */

bool gal_lift_central(fmpz_poly_t out, ulong p, gal_search *search)
{
    slong bits = numerator_bits(search);
    bool here = search->site->roots->p == p;
    gal_site *site = here ? search->site : gal_site_new(&search->model, NULL, p);
    const gal_lift *lift = gal_site_lift(site, bits + SPARE_BITS, search->ctx);
    if (lift)
    {
        fmpz_mat_t row;
        fmpz_mat_init(row, 1, search->n);
        gal_interpolate_maps(row, &GAL_ONE_ROW(gal_perms, site->roots->frobenius, search->n), site,
                             lift, search->ctx);
        fmpz_poly_zero(out);
        for (int t = search->n - 1; t >= 0; t--)
            fmpz_poly_set_coeff_fmpz(out, t, fmpz_mat_entry(row, 0, t));
        multiply_by_lead(out, lift->ring.pk, search);
        fmpz_mat_clear(row);
    }
    if (!here)
        gal_site_free(site);
    return search->ctx->status == GAL_OK && FLINT_ABS(fmpz_poly_max_bits(out)) <= bits;
}

/* ---- The decomposition field ---- */

typedef struct
{
    gal_search *search;
    ulong p;
    int m;
    int order;          /* of the power sum that is invariant 0 */
    bool block;         /* the roots of F are taken for a block, and h for its invariant b */
    slong bits;         /* bounds the result */
    slong digits;       /* of the factor */
    fmpz_poly_t factor; /* F */
    fmpz_poly_t part;   /* the sum of the l h(r) f / (x - r) over its roots */
    fmpz_t modulus;     /* of the lattice */
    gal_kernel lattice; /* of the polynomials of degree below m that vanish at b */
    fmpz_mat_t dual;    /* the coordinates of the constant `modulus` in its basis */
    fmpz *power;        /* b^0, ..., b^m */
} decomposition;

/* The product of the factors whose degrees divide the exponent; for 0, a random one. */
static void choose_factor(fmpz_poly_t factor, ulong p, int exponent, gal_search *search)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, search->f);
    nmod_poly_make_monic(residue, residue);
    nmod_poly_struct *local = GAL_NEW(nmod_poly_struct, search->n);
    int count = gal_modular_factor(local, residue);
    int chosen = gal_random_below(&search->random, count);
    nmod_poly_one(residue);
    for (int i = 0; i < count; i++)
    {
        if (exponent == 0 ? i == chosen : exponent % nmod_poly_degree(local + i) == 0)
            nmod_poly_mul(residue, residue, local + i);
        nmod_poly_clear(local + i);
    }
    fmpz_poly_set_nmod_poly(factor, residue);
    flint_free(local);
    nmod_poly_clear(residue);
}

static void set_modulus(decomposition *field, slong digits)
{
    fmpz_set_ui(field->modulus, field->p);
    fmpz_pow_ui(field->modulus, field->modulus, (ulong)digits);
}

static void lift_to(decomposition *field, slong digits)
{
    if (digits > field->digits)
        gal_lift_factor(field->factor, field->part, field->search->f, field->p, digits);
    field->digits = FLINT_MAX(field->digits, digits);
    set_modulus(field, digits);
}

/* Sets the part to l f / F, as a first step. */
static void set_cofactor(decomposition *field)
{
    slong d = fmpz_poly_degree(field->factor);
    fmpz_poly_shift_right(field->part, field->search->f, d);
    fmpz *quotient = field->part->coeffs;
    for (slong t = field->part->length - 1; t >= 0; t--)
    {
        fmpz_mod(quotient + t, quotient + t, field->modulus);
        slong below = FLINT_MIN(t, d);
        _fmpz_vec_scalar_submul_fmpz(quotient + t - below, field->factor->coeffs + d - below, below,
                                     quotient + t);
    }
    multiply_by_lead(field->part, field->modulus, field->search);
}

/* Multiplies that by F' h modulo F. */
static void set_part(decomposition *field, slong digits)
{
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    if (field->block)
    {
        fmpz_poly_derivative(numerator, field->factor);
        fmpz_poly_scalar_mul_fmpz(numerator, numerator, field->power + 1);
        fmpz_poly_scalar_smod_fmpz(numerator, numerator, field->modulus);
    }
    else
        gal_frobenius_numerator(numerator, field->factor, field->p, digits, field->search->ctx);
    gal_poly_mul(field->part, field->part, numerator);
    fmpz_poly_scalar_smod_fmpz(field->part, field->part, field->modulus);
    fmpz_poly_clear(numerator);
}

/* Invariant 0 is a power sum, and the others are those of gal_block_values, up to sign. */
static void set_powers(decomposition *field, int invariant)
{
    fmpz *power = field->power;
    fmpz_one(power);
    if (invariant == 0)
    {
        fmpz_poly_t sums;
        fmpz_poly_init(sums);
        fmpz_poly_power_sums_naive(sums, field->factor, field->order + 1);
        fmpz_poly_get_coeff_fmpz(power + 1, sums, field->order);
        fmpz_poly_clear(sums);
    }
    else
    {
        const fmpz point = -gal_shift(invariant - 1);
        fmpz_poly_evaluate_fmpz(power + 1, field->factor, &point);
    }
    for (int t = 1; t <= field->m; t++)
    {
        gal_fmpz_mul(power + t, power + t - 1, power + 1);
        fmpz_mod(power + t, power + t, field->modulus);
    }
}

/* Whether a vector is so much shorter than the others that it is an exact relation: then b does not
   generate L. */
static bool has_relation(const gal_kernel *lattice)
{
    slong least = WORD_MAX, most = WORD_MIN;
    for (int i = 0; i < lattice->rank; i++)
    {
        slong bits = WORD_MIN;
        for (int t = 0; t < lattice->width; t++)
            if (!fmpz_is_zero(fmpz_mat_entry(lattice->basis, i, t)))
                bits = FLINT_MAX(bits, (slong)fmpz_bits(fmpz_mat_entry(lattice->basis, i, t)) -
                                           lattice->weight[t]);
        least = FLINT_MIN(least, bits);
        most = FLINT_MAX(most, bits);
    }
    return lattice->rank < lattice->width || most - least > SPARE_BITS + lattice->width / 4;
}

static bool set_dual(decomposition *field)
{
    int m = field->m;
    fmpz_mat_t transposed, constant;
    fmpz_mat_init(transposed, m, m);
    fmpz_mat_init(constant, m, 1);
    for (int i = 0; i < m; i++)
        for (int t = 0; t < m; t++)
            fmpz_set(fmpz_mat_entry(transposed, t, i), fmpz_mat_entry(field->lattice.basis, i, t));
    fmpz_one(fmpz_mat_entry(constant, 0, 0));
    fmpz_t denominator;
    fmpz_init(denominator);
    bool solved = fmpz_mat_solve(field->dual, denominator, transposed, constant);
    if (solved)
    {
        fmpz_mat_scalar_mul_fmpz(field->dual, field->dual, field->modulus);
        fmpz_mat_scalar_divexact_fmpz(field->dual, field->dual, denominator);
    }
    fmpz_clear(denominator);
    fmpz_mat_clear(transposed);
    fmpz_mat_clear(constant);
    return solved;
}

/* Babai's rounding: the short polynomial with this value at b. False if the value is far from the
   lattice. */
static bool round_value(fmpz *out, const fmpz_t value, const decomposition *field)
{
    int m = field->m;
    fmpz_t rest;
    fmpz_init(rest);
    bool near = true;
    for (int i = 0; i < m && near; i++)
    {
        gal_fmpz_mul(rest, value, fmpz_mat_entry(field->dual, i, 0));
        fmpz_smod(rest, rest, field->modulus);
        near = fmpz_bits(rest) + NEAR_BITS < fmpz_bits(field->modulus);
        _fmpz_vec_scalar_addmul_fmpz(out, fmpz_mat_entry(field->lattice.basis, i, 0), m, rest);
    }
    if (near)
        _fmpz_vec_scalar_divexact_fmpz(out, out, m, field->modulus);
    fmpz_clear(rest);
    return near;
}

/* Sets slope to g'(b), for the g with the leading coefficient l. */
static bool find_slope(fmpz_t slope, const decomposition *field)
{
    int m = field->m;
    const fmpz *lead = fmpz_poly_lead(field->search->f);
    fmpz *g = _fmpz_vec_init(m + 1);
    fmpz_mul(slope, field->power + m, lead);
    fmpz_neg(slope, slope);
    bool found = round_value(g, slope, field);
    fmpz_set(g + m, lead);
    fmpz_zero(slope);
    for (int t = 1; t <= m; t++)
    {
        fmpz_mul_si(g + t, g + t, t);
        fmpz_addmul(slope, g + t, field->power + t - 1);
    }
    fmpz_mod(slope, slope, field->modulus);
    _fmpz_vec_clear(g, m + 1);
    return found;
}

/* The same rounding for many values, of which only the top coefficients are wanted. It needs the
   coordinates modulo 1 to a few limbs: a narrow band of the product with a binary fraction. */
typedef struct
{
    slong length, band; /* in limbs: of a value, and of a coordinate */
    mp_limb_t
        *fraction; /* for each coordinate: that of the slope modulo 1, to length + band limbs */
    mp_limb_t *value, *sum;
} trace_form;

static void trace_form_init(trace_form *form, const fmpz_t slope, const decomposition *field)
{
    int m = field->m;
    slong band = 0;
    for (int i = 0; i < m; i++)
        band = FLINT_MAX(band, (slong)fmpz_size(fmpz_mat_entry(field->lattice.basis, i, m - 1)));
    *form = (trace_form){.length = (slong)fmpz_size(field->modulus), .band = band + 2};
    slong limbs = form->length + form->band;
    form->fraction = GAL_NEW(mp_limb_t, (m + 1) * limbs);
    form->value = form->fraction + m * limbs;
    form->sum = form->value + form->length;
    fmpz_t x;
    fmpz_init(x);
    for (int i = 0; i < m; i++)
    {
        gal_fmpz_mul(x, slope, fmpz_mat_entry(field->dual, i, 0));
        fmpz_mod(x, x, field->modulus);
        fmpz_mul_2exp(x, x, (ulong)(FLINT_BITS * limbs));
        fmpz_fdiv_q(x, x, field->modulus);
        fmpz_get_ui_array(form->fraction + i * limbs, limbs, x);
    }
    fmpz_clear(x);
}

/* Sets l times the trace of the integer of L with this value, or returns false. */
static bool round_trace(fmpz_t out, const fmpz_t value, const trace_form *form,
                        const decomposition *field)
{
    slong length = form->length, band = form->band;
    fmpz_t x;
    fmpz_init(x);
    fmpz_mod(x, value, field->modulus);
    fmpz_get_ui_array(form->value, length, x);
    fmpz_one(out);
    fmpz_mul_2exp(out, out, (ulong)(FLINT_BITS * band - 1));
    bool near = true;
    for (int i = 0; i < field->m && near; i++)
    {
        mpn_zero(form->sum, band);
        for (slong j = 0; j < length; j++)
            mpn_addmul_1(form->sum, form->fraction + i * (length + band) + length - j, band,
                         form->value[j]);
        bool negative = form->sum[band - 1] >> (FLINT_BITS - 1);
        if (negative)
            mpn_neg(form->sum, form->sum, band);
        near = form->sum[band - 1] >> (FLINT_BITS - NEAR_BITS) == 0;
        fmpz_set_ui_array(x, form->sum, band);
        (negative ? fmpz_submul
                  : fmpz_addmul)(out, x, fmpz_mat_entry(field->lattice.basis, i, field->m - 1));
    }
    fmpz_fdiv_q_2exp(out, out, (ulong)(FLINT_BITS * band));
    fmpz_clear(x);
    return near;
}

static bool find_traces(fmpz_poly_t out, decomposition *field, slong digits)
{
    gal_search *search = field->search;
    fmpz_t x;
    fmpz_init(x);
    bool found = set_dual(field) && find_slope(x, field);
    if (found)
    {
        trace_form form;
        trace_form_init(&form, x, field);
        /* The cofactor is about as long as the part, and shows a lack of precision for less. */
        set_cofactor(field);
        for (int round = 0; round < 2 && found; round++)
        {
            if (round == 1)
                set_part(field, digits);
            fmpz_poly_zero(out);
            for (slong t = 0; t < field->part->length && found; t += round == 0 ? PROBE_STEP : 1)
            {
                found = round_trace(x, field->part->coeffs + t, &form, field) &&
                        !gal_stopped(search->ctx);
                fmpz_tdiv_q(x, x, fmpz_poly_lead(search->f));
                fmpz_poly_set_coeff_fmpz(out, t, x);
            }
        }
        flint_free(form.fraction);
    }
    fmpz_clear(x);
    return found && FLINT_ABS(fmpz_poly_max_bits(out)) <= field->bits;
}

typedef enum
{
    FOUND,
    NO_GENERATOR,
    NOT_FOUND
} outcome;

static outcome try_invariant(fmpz_poly_t out, decomposition *field, int invariant)
{
    gal_search *search = field->search;
    int m = field->m;
    double g_bits = (gal_polynomial_bits(search, m, invariant) - search->lead_bits) *
                    (invariant == 0 ? field->order : 1);
    slong weight[m];
    for (int t = 0; t < m; t++)
        weight[t] = (slong)(FIRST_SHARE * g_bits * (m - 1 - t) / m);
    double b_bits = search->lead_bits + field->order * search->root_bits + log2(search->n);
    field->bits =
        field->block
            ? gal_interpolation_bits(search, invariant == 0 ? b_bits : search->lead_bits + g_bits)
            : numerator_bits(search);
    double each = (double)field->bits + search->lead_bits + g_bits + SPARE_BITS_A_COORDINATE +
                  LLL_BITS_A_ROW * m;
    double most = (m * each + SPARE_BITS) / log2((double)field->p);
    /* No vector is dropped. */
    gal_kernel_init(&field->lattice, m, weight, HUGE_VAL);
    outcome result = NOT_FOUND;
    for (slong from = 0, to = (slong)(FIRST_SHARE * most) + 1;
         result == NOT_FOUND && (double)from < most && !gal_stopped(search->ctx);
         from = to, to = (slong)(GROWTH * (double)to) + 1)
    {
        lift_to(field, to);
        set_powers(field, invariant);
        gal_kernel_impose(&field->lattice, field->power, field->p, from, to, search->ctx);
        if (has_relation(&field->lattice))
            result = NO_GENERATOR;
        else if (!gal_stopped(search->ctx) && find_traces(out, field, to))
            result = FOUND;
    }
    gal_kernel_clear(&field->lattice);
    return result;
}

static bool lift_by_lattice(fmpz_poly_t out, ulong p, int exponent, gal_search *search)
{
    decomposition field = {.search = search, .p = p, .block = exponent > 0};
    fmpz_poly_init(field.factor);
    fmpz_poly_init(field.part);
    fmpz_init(field.modulus);
    choose_factor(field.factor, p, exponent, search);
    int m = field.m = search->n / (int)fmpz_poly_degree(field.factor);
    fmpz_mat_init(field.dual, m, 1);
    field.power = _fmpz_vec_init(m + 1);
    outcome result = NO_GENERATOR;
    if (m == 1)
    {
        slong digits = (slong)((double)(numerator_bits(search) + SPARE_BITS) / log2((double)p)) + 1;
        lift_to(&field, digits);
        set_cofactor(&field);
        set_part(&field, digits);
        fmpz_poly_swap(out, field.part);
        result = FLINT_ABS(fmpz_poly_max_bits(out)) <= numerator_bits(search) ? FOUND : NOT_FOUND;
    }
    search->lll_calls += m > 1;
    /* Neither the sum nor the product tells much about roots that differ by roots of unity. A
       higher power sum would need a power of l. */
    field.order = (int)fmpz_poly_deflation(search->f);
    int first = field.order > (search->lead_bits > 0 ? 1 : 2) ? 2 : 0;
    for (int i = first, tried = 0; result == NO_GENERATOR && tried < MOST_INVARIANTS; tried++)
    {
        result = try_invariant(out, &field, i);
        i = FLINT_MAX(i + 1, 2);
    }
    _fmpz_vec_clear(field.power, m + 1);
    fmpz_mat_clear(field.dual);
    fmpz_clear(field.modulus);
    fmpz_poly_clear(field.factor);
    fmpz_poly_clear(field.part);
    return result == FOUND && search->ctx->status == GAL_OK;
}

bool gal_lift_by_lattice(fmpz_poly_t out, ulong p, gal_search *search)
{
    return lift_by_lattice(out, p, 0, search);
}

void gal_search_fixed_points(gal_search *search, ulong p, int exponent)
{
    gal_element element;
    gal_element_init(&element);
    fmpz_poly_set(element.denominator, search->derivative);
    gal_detail(search->ctx,
               "subfields: the fixed points of power %d of Frobenius at %lu as a block", exponent,
               p);
    const gal_lift *lift = gal_site_lift(search->site, 3 * (slong)SPARE_BITS, search->ctx);
    gal_pt partition[search->n];
    if (lift && lift_by_lattice(element.numerator, p, exponent, search) &&
        gal_partition_by_values(partition, &element, lift->root, search->n, &lift->ring) > 0)
        gal_search_propose(search, partition);
    gal_element_clear(&element);
}
