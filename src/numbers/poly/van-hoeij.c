/* van-hoeij.c: irreducibility by a knapsack on the p-adic factors (van Hoeij, Factoring polynomials
   and the knapsack problem). The power sums of a factor over Z are small integers. If only all
   p-adic factors together pass that test, f is irreducible. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "numbers/poly/cycle-types.h"
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_poly_factor.h>

/* The number of power sums: so many, and one for so many factors. */
#define FIRST_SUMS 8
#define FACTORS_A_SUM 6

/* Initialises the factors modulo p^digits. */
static void lift_factors(fmpz_poly_factor_t lifted, const fmpz_poly_t f, ulong p, slong digits)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    nmod_poly_factor_struct local = {.p = GAL_NEW(nmod_poly_struct, f->length),
                                     .exp = GAL_NEW(slong, f->length)};
    local.alloc = local.num = gal_modular_factor(local.p, residue);
    for (slong i = 0; i < local.num; i++)
        local.exp[i] = 1;
    fmpz_poly_factor_init(lifted);
    fmpz_poly_hensel_lift_once(lifted, f, &local, digits);
    nmod_poly_factor_clear(&local);
    nmod_poly_clear(residue);
}

/* Sets sum[j - 1] from the earlier ones, by Newton's identity. */
static void next_power_sum(fmpz *sum, int j, const fmpz_poly_t g, const fmpz_t modulus)
{
    slong e = fmpz_poly_degree(g);
    if (j <= e)
        fmpz_mul_si(sum + j - 1, g->coeffs + e - j, -j);
    for (slong t = 1; t < j && t <= e; t++)
        fmpz_submul(sum + j - 1, g->coeffs + e - t, sum + j - t - 1);
    fmpz_mod(sum + j - 1, sum + j - 1, modulus);
}

bool gal_knapsack_proves_irreducible(const gal_inspection *inspection, gal_ctx *ctx)
{
    const gal_cycle_type *best = inspection->type;
    for (int i = 0; i < inspection->count; i++)
        best = inspection->type[i].cycles < best->cycles ? inspection->type + i : best;
    int count = inspection->count > 0 ? best->cycles : 0;
    if (count < 2 || count > GAL_KNAPSACK_MAX_UNKNOWNS)
        return false;
    /* Where f is a polynomial in x^k, only every k-th sum may tell anything. */
    int step = (int)fmpz_poly_deflation(inspection->f);
    int sums = FLINT_MIN((FIRST_SUMS + count / FACTORS_A_SUM) * step, inspection->n);
    double bits = sums * gal_root_bits(inspection->f) + log2(inspection->n) + 1;
    slong digits = (slong)((bits + FLINT_BITS * GAL_KNAPSACK_LIMBS) / log2((double)best->p)) + 1;
    fmpz_poly_factor_t lifted;
    lift_factors(lifted, inspection->f, best->p, digits);
    slong entries = (slong)count * sums + 2;
    fmpz *sum = _fmpz_vec_init(entries);
    fmpz *modulus = sum + entries - 2, *fraction = modulus + 1;
    fmpz_set_ui(modulus, best->p);
    fmpz_pow_ui(modulus, modulus, (ulong)digits);
    mp_limb_t *column = GAL_NEW(mp_limb_t, count * GAL_KNAPSACK_LIMBS);
    gal_knapsack knapsack;
    gal_knapsack_init(&knapsack, count);
    bool going = true;
    for (int j = 1; j <= sums && going && knapsack.rank > 1; j++)
    {
        for (slong i = 0; i < count; i++)
        {
            next_power_sum(sum + i * sums, j, lifted->p + i, modulus);
            fmpz_mul_2exp(fraction, sum + i * sums + j - 1, (ulong)FLINT_BITS * GAL_KNAPSACK_LIMBS);
            fmpz_fdiv_q(fraction, fraction, modulus);
            fmpz_get_ui_array(column + i * GAL_KNAPSACK_LIMBS, GAL_KNAPSACK_LIMBS, fraction);
        }
        going = gal_knapsack_feed(&knapsack, column, ctx) != GAL_KNAPSACK_FAILED;
    }
    bool proved = going && knapsack.rank == 1;
    gal_knapsack_clear(&knapsack);
    flint_free(column);
    _fmpz_vec_clear(sum, entries);
    fmpz_poly_factor_clear(lifted);
    return proved;
}
