/* certificate.c: the choice between the two kinds of evidence, and the short kind for S_n and A_n.
 */
#include "certificate/witness.h"
#include <flint/ulong_extras.h>

/* From here on there is a prime r with n / 2 < r < n - 2. */
#define LEAST_GIANT_DEGREE 8

static bool is_giant(const gal_answer *answer)
{
    if (answer->degree < LEAST_GIANT_DEGREE || !answer->transitive)
        return false;
    fmpz_t order;
    fmpz_init(order);
    fmpz_fac_ui(order, (ulong)answer->degree);
    fmpz_fdiv_q_2exp(order, order, answer->even);
    bool giant = fmpz_equal(order, answer->order);
    fmpz_clear(order);
    return giant;
}

/* Finds a prime for Jordan's theorem, and for S_n an odd one. By Chebotarev's theorem they exist.
   The checker reduces the input's own factor, so they must keep its degree and its distinct roots.
 */
static void certify_giant(gal_certificate *certificate, const gal_answer *answer, gal_ctx *ctx)
{
    const gal_normal *normal = &answer->normal;
    int n = answer->degree;
    gal_inspection inspection;
    gal_inspection_init(&inspection, normal->product, false);
    ulong jordan = 0, odd = 0;
    for (int i = 0; (!jordan || (!odd && !answer->even)) && !gal_stopped(ctx); i++)
    {
        if (i == inspection.count && gal_inspect(&inspection, 1, ctx) != GAL_OK)
            break;
        const gal_cycle_type *type = inspection.type + i;
        if (fmpz_fdiv_ui(normal->scale, type->p) == 0 ||
            fmpz_fdiv_ui(normal->stretch, type->p) == 0)
            continue;
        int longest = type->length[type->cycles - 1];
        bool is_jordan =
            !jordan && 2 * longest > n && longest < n - 2 && n_is_prime((ulong)longest);
        if (is_jordan)
            jordan = type->p;
        if ((n - type->cycles) % 2 == 1 && (!odd || is_jordan))
            odd = type->p;
    }
    gal_add_type(certificate, &(gal_type_witness){.prime = jordan});
    if (odd)
        gal_add_type(certificate, &(gal_type_witness){.prime = odd});
    gal_inspection_clear(&inspection);
}

gal_status gal_certificate_init(gal_certificate *certificate, const gal_answer *answer,
                                const fmpz_poly_t f, gal_ctx *ctx)
{
    *certificate = (gal_certificate){.giant = is_giant(answer)};
    if (!answer->proved)
        return gal_fail(ctx, GAL_ELIMIT, "no certificate, as the group is not proved: %s",
                        answer->open.data ? answer->open.data : "a step is open");
    if (certificate->giant)
        certify_giant(certificate, answer, ctx);
    else if (gal_splitting_init(&certificate->splitting, answer, f, ctx) == GAL_OK)
    {
        certificate->numbered = true;
        gal_certify_upper_bound(certificate, ctx);
        if (!gal_stopped(ctx))
            gal_certify_lower_bound(certificate, ctx);
    }
    return ctx->status;
}

void gal_certificate_clear(gal_certificate *certificate)
{
    for (int i = 0; i < certificate->types; i++)
        fmpz_clear(&certificate->type[i].order);
    flint_free(certificate->type);
    for (int i = 0; i < certificate->families; i++)
        gal_family_witness_clear(certificate->family + i);
    flint_free(certificate->family);
    gal_invariant_witnesses_clear(&certificate->descents);
    gal_invariant_witnesses_clear(&certificate->squares);
    gal_invariant_witnesses_clear(&certificate->exclusions);
    gal_perms_clear(&certificate->overgroup);
    if (certificate->numbered)
        gal_splitting_clear(&certificate->splitting);
}
