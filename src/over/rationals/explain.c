/* explain.c: the account of a Galois group over Q, for a reader of a textbook. */
#include "over/rationals/explain.h"
#include <flint/ulong_extras.h>

/* A polynomial is written out up to so many characters, and so many primes and square roots. */
#define SHOWN_POLYNOMIAL 100
#define SHOWN_PRIMES 4
#define SHOWN_ROOTS 4

/* The discriminant is computed for the account alone if the degree squared, times the bits of the
   coefficients, is below this. */
#define CHEAP_DISCRIMINANT 20000

/* ---- The polynomial and its primes ---- */

static void phrase_polynomial(gal_text *text, const fmpz_poly_t f)
{
    char *whole = FLINT_ABS(fmpz_poly_max_bits(f)) < 3 * SHOWN_POLYNOMIAL
                      ? fmpz_poly_get_str_pretty(f, "x")
                      : NULL;
    if (whole && strlen(whole) <= SHOWN_POLYNOMIAL)
        gal_phrase(text, "f = %s", whole);
    else
        gal_phrase(text, "f = x^%ld+...", fmpz_poly_degree(f));
    flint_free(whole);
}

void gal_tell_polynomial(const gal_normal *normal, const fmpz_poly_t input, bool special,
                         gal_ctx *ctx)
{
    if (!ctx->explain)
        return;
    gal_text f = {0};
    phrase_polynomial(&f, normal->product);
    bool same = fmpz_poly_equal(input, normal->product);
    if (special || !same)
        gal_explain(ctx, "%s has the same splitting field as the monic, squarefree %s.",
                    special ? "That specialisation" : "The polynomial", f.data);
    const char *subject = special || !same ? "f" : f.data;
    if (normal->count == 1)
        gal_explain(ctx, "%s is irreducible, so the group is transitive.", subject);
    else
    {
        gal_pt degree[normal->count];
        for (int i = 0; i < normal->count; i++)
            degree[i] = (gal_pt)fmpz_poly_degree(normal->factor + i);
        gal_text degrees = {0};
        gal_phrase_type(&degrees, &(gal_cycle_type){.cycles = normal->count, .length = degree});
        gal_explain(ctx, "%s has irreducible factors of degrees %s.", subject, degrees.data);
        gal_text_clear(&degrees);
    }
    gal_text_clear(&f);
}

static void detail_primes(const gal_inspection *inspection, gal_ctx *ctx)
{
    gal_detail(ctx, "%d primes inspected: %Z divides the order", inspection->count,
               inspection->divisor);
    for (int i = 0; i < inspection->count && gal_wants_details(ctx); i++)
    {
        const gal_cycle_type *type = inspection->type + i;
        if (!gal_inspection_is_new(inspection, i))
            continue;
        gal_text line = {0};
        for (int k = 0; k < type->cycles; k++)
            gal_text_printf(&line, " %d", type->length[k]);
        gal_detail(ctx, "  prime %lu: cycle type%s", type->p, line.data);
        gal_text_clear(&line);
    }
}

void gal_tell_primes(const gal_inspection *inspection, gal_ctx *ctx)
{
    if (!ctx->explain || inspection->n < 3)
        return;
    gal_text list = {0};
    for (int i = 0, shown = 0; i < inspection->count && shown <= SHOWN_PRIMES; i++)
    {
        if (!gal_inspection_is_new(inspection, i))
            continue;
        gal_write(&list, shown > 0 ? "; " : "");
        if (shown++ == SHOWN_PRIMES)
            gal_write(&list, "and so on");
        else
        {
            gal_phrase_type(&list, inspection->type + i);
            gal_phrase(&list, " modulo %lu", inspection->type[i].p);
        }
    }
    if (list.data)
        gal_explain(ctx,
                    "The degrees of the factors of f modulo a prime are a cycle type in the group "
                    "(Dedekind): %s.",
                    list.data);
    gal_text_clear(&list);
    detail_primes(inspection, ctx);
}

/* ---- The alternating group ---- */

static void phrase_alternating(gal_text *text, int n)
{
    gal_phrase(text, "A%d", n);
    if (gal_giant_label(n, true) > 0)
        gal_phrase(text, " (%dT%d)", n, gal_giant_label(n, true));
}

static bool has_cheap_discriminant(const gal_inspection *inspection)
{
    double n = inspection->n;
    return n * n * (double)FLINT_ABS(fmpz_poly_max_bits(inspection->f)) < CHEAP_DISCRIMINANT;
}

static void tell_odd_type(const gal_inspection *inspection, const char *alternating, gal_ctx *ctx)
{
    const gal_cycle_type *type = inspection->type;
    while ((inspection->n - type->cycles) % 2 == 0)
        type++;
    gal_explain(ctx, "The cycle type of the prime %lu is odd, so the group does not lie in %s.",
                type->p, alternating);
}

bool gal_tell_discriminant(const gal_inspection *inspection, bool special, gal_ctx *ctx)
{
    if (!ctx->explain || inspection->n < 3)
        return false;
    gal_text alternating = {0};
    phrase_alternating(&alternating, inspection->n);
    bool even = false;
    if (has_cheap_discriminant(inspection))
    {
        fmpz_t value;
        fmpz_init(value);
        fmpz_poly_discriminant(value, inspection->f);
        even = fmpz_is_square(value);
        if (!even)
            gal_explain(
                ctx, "The discriminant is %Z, which is no square, so the group does not lie in %s.",
                value, alternating.data);
        else if (!special)
        {
            fmpz_sqrt(value, value);
            gal_explain(ctx,
                        fmpz_sizeinbase(value, 10) < GAL_WHOLE_DIGITS
                            ? "The discriminant is %Z^2, so the group lies in %s."
                            : "The discriminant is the square of %Z, so the group lies in %s.",
                        value, alternating.data);
        }
        fmpz_clear(value);
    }
    else if (inspection->odd)
        tell_odd_type(inspection, alternating.data, ctx);
    gal_text_clear(&alternating);
    return even && !special;
}

static void tell_alternating(const gal_inspection *inspection, gal_ctx *ctx)
{
    int n = inspection->n;
    if (n == 3)
    {
        gal_explain(ctx, "A transitive group of degree 3 contains A3.");
        return;
    }
    gal_explain(ctx,
                n_is_prime((ulong)n)
                    ? "A transitive group of prime degree is primitive."
                    : "No system of blocks fits all the cycle types, so the group is primitive.");
    const gal_cycle_type *jordan = gal_inspection_jordan_type(inspection);
    if (!jordan)
    {
        gal_explain(ctx,
                    "The cycle types show that %Z divides the order. A primitive group that is so "
                    "large contains A%d (Bochert).",
                    inspection->divisor, n);
        return;
    }
    gal_text type = {0};
    gal_phrase_type(&type, jordan);
    gal_explain(ctx,
                "A primitive group with the cycle type %s, that of the prime %lu, contains A%d "
                "(Jordan and others).",
                type.data, jordan->p, n);
    gal_text_clear(&type);
}

void gal_tell_giant(const gal_answer *answer, const gal_inspection *inspection, bool special,
                    gal_ctx *ctx)
{
    if (!ctx->explain)
        return;
    int n = inspection->n;
    if (n > 2)
        tell_alternating(inspection, ctx);
    gal_tell_discriminant(inspection, special, ctx);
    if (special && answer->even && n > 2)
        return;
    if (n > 2 && !has_cheap_discriminant(inspection) && !inspection->odd)
        gal_explain(ctx,
                    answer->even
                        ? "The discriminant is a square, so the group lies in A%d."
                        : "The discriminant is no square, so the group does not lie in A%d.",
                    n);
    gal_text name = {0};
    gal_phrase_group(&name, answer->name.data, n, answer->label);
    gal_detail(ctx, "group: %s, order %Z", answer->name.data, answer->order);
    gal_explain(ctx, "So the group is %s, of order %Z.", name.data, answer->order);
    gal_text_clear(&name);
}

/* ---- Subfields ---- */

void gal_tell_subfields(const gal_partitions *systems, int factors, gal_ctx *ctx)
{
    for (int i = 0; i < factors && ctx->explain; i++)
    {
        const gal_partitions *own = systems + i;
        if (own->count == 0 && factors == 1)
            gal_explain(
                ctx, "The field of a root of f has no proper subfield, so the group is primitive.");
        if (own->count == 0)
            continue;
        gal_pt degree[own->count];
        for (int j = 0; j < own->count; j++)
        {
            int classes = gal_partition_classes(gal_partitions_at(own, j), own->n);
            int place = j;
            for (; place > 0 && degree[place - 1] > classes; place--)
                degree[place] = degree[place - 1];
            degree[place] = (gal_pt)classes;
        }
        gal_text line = {0};
        gal_phrase(&line,
                   factors == 1 ? "The field of a root of f" : "The field of a factor of degree %d",
                   own->n);
        gal_write(&line,
                  own->count == 1 ? " has a subfield of degree " : " has subfields of degrees ");
        gal_phrase_type(&line, &(gal_cycle_type){.cycles = own->count, .length = degree});
        gal_explain(ctx, "%s. A subfield of degree m divides the roots into m blocks.", line.data);
        gal_text_clear(&line);
    }
}

/* ---- Reasons ---- */

void gal_reason_value(gal_evaluation *e, const gal_perm *g, const mp_limb_t *value)
{
    gal_descent *descent = &e->z->descent;
    gal_text *reason = gal_new_reason(descent);
    if (!reason)
        return;
    gal_text formula = {0};
    if (!e->z->unscaled &&
        gal_circuit_print(&formula, e->circuit, g, &e->inputs, e->points, descent->n))
        gal_phrase(reason, "With the roots suitably numbered, the invariant %s of @", formula.data);
    else
        gal_write(reason, "An invariant of @");
    fmpz_t integer;
    fmpz_init(integer);
    gal_ring_get_integer(integer, value, &e->lift->ring);
    gal_phrase(reason,
               e->z->base ? " takes a value in K, a simple root of its resolvent"
                          : " takes the integer value %Z, a simple root of its resolvent",
               integer);
    fmpz_clear(integer);
    gal_text_clear(&formula);
}

void gal_reason_square(gal_descent *descent, const fmpz_t square, bool exact)
{
    gal_text *reason = gal_new_reason(descent);
    if (!reason)
        return;
    gal_write(reason, "An invariant of @, which the other elements negate, takes ");
    fmpz_t root;
    fmpz_init(root);
    if (exact)
        fmpz_sqrt(root, square);
    gal_phrase(reason, exact ? "the integer value %Z up to sign" : "an integer value other than 0",
               root);
    fmpz_clear(root);
}

void gal_note_irrational(gal_descent *descent, const fmpz_t square)
{
    gal_account *account = &descent->account;
    if (!descent->ctx->explain)
        return;
    if (account->squares < SHOWN_ROOTS)
        gal_phrase(&account->roots, "%ssqrt(%Z)", account->squares > 0 ? ", " : "", square);
    if (account->squares++ == SHOWN_ROOTS)
        gal_write(&account->roots, ", ...");
}
