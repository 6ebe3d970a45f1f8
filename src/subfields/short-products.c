/* short-products.c: products of matrices whose entries have a few limbs. The entries are cut into
   signed digits, so short that a sum of their products fits into two words without a carry. */
#include "subfields/search.h"
#include <flint/fmpz_vec.h>

/* The transform is faster above so many products of limbs for each term. */
#define MOST_PRODUCTS 80

__extension__ typedef __int128 signed_wide;

bool gal_digits_suit(slong a_bits, slong b_bits)
{
    return (a_bits / FLINT_BITS + 1) * (b_bits / FLINT_BITS + 1) <= MOST_PRODUCTS;
}

static slong longest(const fmpz *a, slong length)
{
    slong bits = _fmpz_vec_max_bits(a, length);
    return FLINT_ABS(bits);
}

/* Writes digit k of entry t at k inner + t, over zeros. Returns the most digits of an entry. */
static int cut_vector(slong *digit, const fmpz *vector, const gal_digits *matrix)
{
    int most = 0, width = matrix->width;
    for (slong t = 0; t < matrix->inner; t++)
    {
        slong limbs = 0;
        mp_limb_t word = 0;
        const mp_limb_t *limb = gal_magnitude(&limbs, &word, vector + t);
        slong sign = COEFF_IS_MPZ(vector[t]) ? mpz_sgn(COEFF_TO_PTR(vector[t]))
                                             : (vector[t] > 0) - (vector[t] < 0);
        gal_wide rest = 0;
        int k = 0;
        for (int held = 0, next = 0; next < limbs || rest != 0; held -= width, rest >>= width)
        {
            if (held < width && next < limbs)
            {
                rest |= (gal_wide)limb[next++] << held;
                held += FLINT_BITS;
            }
            digit[k++ * matrix->inner + t] = sign * (slong)(rest & ((UWORD(1) << width) - 1));
        }
        most = FLINT_MAX(most, sign != 0 ? k : 0);
    }
    return most;
}

void gal_digits_init(gal_digits *matrix, const fmpz *vectors, slong count, slong inner)
{
    slong bits = longest(vectors, count * inner);
    ulong terms = (ulong)(inner * (bits / (FLINT_BITS / 2) + 1));
    int width = FLINT_BITS - 1 - (int)(FLINT_BIT_COUNT(terms) + 1) / 2;
    slong stride = (bits / width + 1) * inner;
    *matrix = (gal_digits){
        count, inner, stride, width, GAL_NEW(slong, count * stride), GAL_NEW(int, count)};
    for (slong j = 0; j < count; j++)
        matrix->length[j] = cut_vector(matrix->digit + j * stride, vectors + j * inner, matrix);
}

void gal_digits_clear(gal_digits *matrix)
{
    flint_free(matrix->digit);
    flint_free(matrix->length);
    *matrix = (gal_digits){0};
}

static signed_wide dot(const slong *a, const slong *b, slong length)
{
    signed_wide even = 0, odd = length % 2 ? (signed_wide)a[length - 1] * b[length - 1] : 0;
    for (slong t = 1; t < length; t += 2)
    {
        even += (signed_wide)a[t - 1] * b[t - 1];
        odd += (signed_wide)a[t] * b[t];
    }
    return even + odd;
}

/* The dot product of two cut vectors, neither of them 0. */
static void multiply(fmpz_t out, const slong *a, int a_length, const slong *b, int b_length,
                     const gal_digits *matrix)
{
    slong inner = matrix->inner;
    int width = matrix->width, limbs = 0, held = 0;
    mp_limb_t limb[a_length + b_length + 1];
    signed_wide sum = 0;
    gal_wide rest = 0;
    for (int k = 0;; k++)
    {
        for (int i = FLINT_MAX(0, k - b_length + 1); i <= k && i < a_length; i++)
            sum += dot(a + i * inner, b + (k - i) * inner, inner);
        if (k == a_length + b_length - 2)
            break;
        rest |= (gal_wide)(sum & ((WORD(1) << width) - 1)) << held;
        sum >>= width;
        if ((held += width) >= FLINT_BITS)
        {
            limb[limbs++] = (mp_limb_t)rest;
            rest >>= FLINT_BITS;
            held -= FLINT_BITS;
        }
    }
    signed_wide top = sum >> (FLINT_BITS - held);
    limb[limbs++] = (mp_limb_t)rest | (mp_limb_t)sum << held;
    limb[limbs++] = (mp_limb_t)top;
    limb[limbs++] = (mp_limb_t)(top >> FLINT_BITS);
    fmpz_set_signed_ui_array(out, limb, limbs);
}

void gal_digits_product(fmpz *out, const fmpz *vector, const gal_digits *matrix)
{
    slong inner = matrix->inner;
    slong *digit = GAL_NEW(slong, (longest(vector, inner) / matrix->width + 1) * inner);
    int length = cut_vector(digit, vector, matrix);
    for (slong j = 0; j < matrix->count; j++)
        if (length == 0 || matrix->length[j] == 0)
            fmpz_zero(out + j);
        else
            multiply(out + j, digit, length, matrix->digit + j * matrix->stride, matrix->length[j],
                     matrix);
    flint_free(digit);
}
