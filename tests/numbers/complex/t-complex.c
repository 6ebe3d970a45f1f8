/* t-complex.c: approximate roots and discs, for products of known factors. */
#include "numbers/complex/complex.h"
#include "tests/check.h"

#define MOST_ROOTS 24

/* Gaussian integers, closed under conjugation, and the polynomial with these roots. */
typedef struct
{
    int n;
    fmpz re[MOST_ROOTS], im[MOST_ROOTS];
    fmpz_poly_t f;
} sample;

/* Appends 2^bits + re + i im, with its conjugate. No power is added if bits is 0. */
static void append(sample *s, ulong bits, slong re, slong im)
{
    fmpz *a = s->re + s->n;
    if (bits > 0)
        fmpz_setbit(a, bits);
    fmpz_add_si(a, a, re);
    fmpz_poly_t factor;
    fmpz_poly_init(factor);
    fmpz_poly_set_coeff_si(factor, 1, 1);
    fmpz_neg(factor->coeffs, a);
    s->im[s->n++] = im;
    if (im != 0)
    {
        fmpz_set(a + 1, a);
        s->im[s->n++] = -im;
        fmpz_poly_sqr(factor, factor);
        fmpz_add_si(factor->coeffs, factor->coeffs, im * im);
    }
    fmpz_poly_mul(s->f, s->f, factor);
    fmpz_poly_clear(factor);
}

/* The number of the one disc that holds root k. */
static int disc_of(const sample *s, int k, const gal_ball *disc, slong point)
{
    gal_ball exact = {0};
    gal_ball_set_fmpz(&exact, s->re + k, point);
    fmpz_mul_2exp(&exact.im, s->im + k, (ulong)point);
    int found = -1, count = 0;
    for (int i = 0; i < s->n; i++)
        if (gal_balls_overlap(&exact, disc + i))
        {
            found = i;
            count++;
        }
    CHECK(count == 1, "root %d of %d lies in %d discs", k, s->n, count);
    gal_ball_clear(&exact);
    return found;
}

static void check_discs(const sample *s, gal_ctx *ctx)
{
    gal_discs discs = {.f = s->f, .n = s->n};
    int place[MOST_ROOTS];
    for (slong bits = 50; bits < 5000; bits *= 9)
    {
        CHECK(gal_discs_refine(&discs, bits, ctx) && discs.point >= bits, "degree %d", s->n);
        for (int k = 0; k < s->n; k++)
        {
            int i = disc_of(s, k, discs.root, discs.point);
            CHECK(bits == 50 || i == place[k], "root %d of %d has moved", k, s->n);
            place[k] = i;
        }
    }
    gal_balls_free(discs.root, s->n);
}

/* The roots are at least 1 and at most 2^400 apart, so the errors are below 2^-100. */
static void check_approximation(const sample *s, gal_ctx *ctx)
{
    gal_approximation roots;
    gal_approximation_init(&roots, s->f);
    CHECK(gal_approximation_refine(&roots, 500, ctx), "degree %d", s->n);
    gal_ball *disc = GAL_NEW(gal_ball, s->n);
    for (int i = 0; i < s->n; i++)
    {
        gal_complex_get_fixed(&disc[i].re, &disc[i].im, roots.root + i, 100);
        disc[i].radius = 2;
    }
    slong conjugate[MOST_ROOTS];
    gal_approximation_conjugates(conjugate, &roots);
    for (int k = 0; k < s->n; k++)
        CHECK(conjugate[disc_of(s, k, disc, 100)] == disc_of(s, k + fmpz_sgn(s->im + k), disc, 100),
              "root %d of %d", k, s->n);
    gal_balls_free(disc, s->n);
    gal_approximation_clear(&roots);
}

int main(void)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    /* The root 0, roots of very unequal sizes, and clusters. */
    const slong terms[][3] = {{0, 0, 0},   {0, 0, 1},   {0, -3, 0},  {20, 0, 7},
                              {390, 0, 0}, {200, 0, 0}, {200, 1, 0}, {200, -2, 1},
                              {0, 5, 2},   {90, 0, 1},  {90, 0, 2},  {390, 1, 1}};
    for (int first = 0; first < 2; first++)
    {
        sample s = {0};
        fmpz_poly_one(s.f);
        for (size_t i = (size_t)first; i < sizeof terms / sizeof *terms; i++)
        {
            append(&s, (ulong)terms[i][0], terms[i][1], terms[i][2]);
            check_approximation(&s, &ctx);
            if (s.n < 8)
                check_discs(&s, &ctx);
        }
        for (int k = 0; k < s.n; k++)
            fmpz_clear(s.re + k);
        fmpz_poly_clear(s.f);
    }
    flint_cleanup_master();
    return EXIT_SUCCESS;
}
