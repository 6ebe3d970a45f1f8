/* t-triangular.c: the triangular basis against its defining congruences and the lifted roots. */
#include <string.h>

#include "numbers/padic/padic.h"
#include "tests/check.h"
#include "tests/numbers/poly/sample.h"
#include <flint/fmpz_vec.h>

/* f_i involves no later variable, and the product of the T - x_i has the normal form f(T). */
static void check_congruences(const fmpz_poly_t f, const gal_triangular *basis)
{
    slong d = basis->size;
    slong n = basis->n;
    fmpz *x = _fmpz_vec_init((n + 3) * d);
    fmpz *term = x + d;
    fmpz *c = term + d; /* from the leading coefficient down */
    fmpz_one(c);
    for (slong i = 0, span = 1; i < n; i++)
    {
        span *= basis->degree[i];
        CHECK(_fmpz_vec_is_zero(basis->tail + i * d + span, d - span), "f_%ld", i + 1);
        gal_form_variable(x, (int)i, basis);
        for (slong j = i; j >= 0; j--)
        {
            gal_form_mul(term, c + j * d, x, basis);
            gal_form_sub(c + (j + 1) * d, c + (j + 1) * d, term, basis);
        }
    }
    for (slong j = 0; j <= n; j++)
        CHECK(gal_form_get_integer(x, c + j * d, basis) && fmpz_equal(x, f->coeffs + n - j),
              "coefficient %ld of %ld", n - j, n);
    _fmpz_vec_clear(x, (n + 3) * d);
}

/* A random straight-line program has the same value both ways. */
static void check_program(const gal_triangular *basis, const gal_lift *lift, uint64_t *state)
{
    const gal_ring *ring = &lift->ring;
    slong d = basis->size;
    slong size = ring->size;
    int count = basis->n + 1;
    fmpz *form = _fmpz_vec_init(count * d + 2);
    fmpz *integer = form + count * d;
    mp_limb_t *value = GAL_NEW(mp_limb_t, (count + 1) * size);
    for (int i = 0; i < basis->n; i++)
        gal_form_variable(form + i * d, i, basis);
    mpn_copyi(value, lift->root, basis->n * size);
    sample_integer(integer, 90, state);
    gal_form_constant(form + basis->n * d, integer, basis);
    gal_ring_set_fmpz(value + basis->n * size, integer, ring);
    for (int step = 0; step < 30; step++)
    {
        slong a = gal_random_below(state, count);
        slong b = gal_random_below(state, count);
        (step % 3 == 0   ? gal_form_mul
         : step % 3 == 1 ? gal_form_add
                         : gal_form_sub)(form + a * d, form + a * d, form + b * d, basis);
        (step % 3 == 0 ? gal_ring_mul
         : step % 3 == 1
             ? gal_ring_add
             : gal_ring_sub)(value + a * size, value + a * size, value + b * size, ring);
        gal_form_evaluate(value + count * size, form + a * d, basis, lift);
        CHECK(mpn_cmp(value + count * size, value + a * size, size) == 0, "step %d", step);
        bool constant = gal_form_get_integer(integer, form + a * d, basis);
        CHECK(constant == gal_ring_get_integer(integer + 1, value + a * size, ring) &&
                  (!constant || fmpz_equal(integer, integer + 1)),
              "step %d", step);
    }
    flint_free(value);
    _fmpz_vec_clear(form, count * d + 2);
}

/* Checks the basis of f, and appends it to the text. */
static void check_basis(gal_text *text, const fmpz_poly_t f, ulong p, slong bits, uint64_t *state)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_roots roots;
    gal_roots_init(&roots, f, 1, p);
    const gal_lift *lift = gal_roots_lift(&roots, bits, &ctx);
    gal_triangular basis;
    gal_triangular_init(&basis, &roots, lift);
    CHECK(basis.size == roots.d, "%ld monomials in degree %d", basis.size, roots.d);
    check_congruences(f, &basis);
    check_program(&basis, lift, state);
    for (int i = 0; i < basis.n; i++)
    {
        gal_triangular_print(text, i, &basis);
        gal_text_printf(text, "; ");
    }
    gal_form_print(text, basis.tail, &basis);
    gal_triangular_clear(&basis);
    gal_roots_clear(&roots);
}

int main(void)
{
    uint64_t state = 1;
    gal_text text = {0};
    fmpz_poly_t f;
    fmpz_poly_init(f);
    /* In the cyclic cubic field of conductor 7, the Frobenius element of 5 is x -> x^2 - 2. */
    fmpz_poly_set_str(f, "4  -1 -2 1 1");
    check_basis(&text, f, 5, 10, &state);
    CHECK(strcmp(text.data, "x1^3 + x1^2 - 2*x1 - 1; x2 - x1^2 + 2; x3 + x1^2 + x1 - 1; "
                            "-x1^2 + 2*x1 + 1") == 0,
          "%s", text.data);
    fmpz_poly_clear(f);
    for (int round = 0; round < 200; round++)
    {
        sample_monic(f, 1 + round % 11, 12, &state);
        ulong p = n_nextprime(2 + (ulong)gal_random_below(&state, 40), 1);
        if (sample_residue_degree(f, p) > 0)
            check_basis(&text, f, p, 20 + 2 * (slong)round, &state);
        fmpz_poly_clear(f);
    }
    gal_text_clear(&text);
    flint_cleanup_master();
    return 0;
}
