/* t-compat.c: what compat.h mends in FLINT. */
#include "base/base.h"
#include "tests/check.h"

/* Large terms cancel, and leave the small number rest. */
static void check_cancellation(ulong bits, slong factor, slong rest)
{
    fmpz_t a, sum;
    fmpz_init(a);
    fmpz_init(sum);
    fmpz_setbit(a, bits);

    fmpz_mul_si(sum, a, -factor);
    fmpz_add_si(sum, sum, rest);
    fmpz_addmul_si(sum, a, factor);
    CHECK(!COEFF_IS_MPZ(*sum) && fmpz_equal_si(sum, rest), "+ %ld * 2^%lu", factor, bits);

    fmpz_mul_si(sum, a, factor);
    fmpz_add_si(sum, sum, rest);
    fmpz_submul_si(sum, a, factor);
    CHECK(!COEFF_IS_MPZ(*sum) && fmpz_equal_si(sum, rest), "- %ld * 2^%lu", factor, bits);

    fmpz_clear(a);
    fmpz_clear(sum);
}

int main(void)
{
    for (ulong bits = 0; bits <= 130; bits++)
        for (slong factor = -3; factor <= 3; factor++)
            for (slong rest = -1; rest <= 1; rest++)
                check_cancellation(bits, factor * 1001, rest);
    flint_cleanup();
    return 0;
}
