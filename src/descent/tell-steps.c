/* tell-steps.c: the account of each step down, for a reader of a textbook. */
#include "descent/driver.h"

/* Above this degree, naming each group on the way would cost more than the descent. */
#define NAMED_DEGREE 31

/* So many runs of equal cycles are shown, and a longer run than the second is counted. */
#define SHOWN_RUNS 8
#define LISTED_RUN 4

void gal_phrase_group(gal_text *text, const char *name, int n, int number)
{
    gal_phrase(text, number > 0 ? "%s (%dT%d)" : "%s", name, n, number);
}

void gal_phrase_type(gal_text *text, const gal_cycle_type *type)
{
    int i = 0;
    for (int runs = 0; i < type->cycles && runs < SHOWN_RUNS; runs++)
    {
        int run = 1;
        while (i + run < type->cycles && type->length[i + run] == type->length[i])
            run++;
        for (int j = 0; j < (run > LISTED_RUN ? 1 : run); j++)
            gal_phrase(text, "%s%d", i + j > 0 ? ", " : "", type->length[i]);
        if (run > LISTED_RUN)
            gal_phrase(text, " (%d times)", run);
        i += run;
    }
    gal_write(text, i < type->cycles ? ", ..." : "");
}

gal_text *gal_new_reason(gal_descent *descent)
{
    descent->account.reason.length = 0;
    return descent->ctx->explain ? &descent->account.reason : NULL;
}

void gal_tell_about(const gal_descent *descent, const char *text, const char *subgroup)
{
    gal_text line = {0};
    for (const char *mark; (mark = strchr(text, '@')) != NULL; text = mark + 1)
    {
        gal_text_append(&line, text, (size_t)(mark - text));
        gal_write(&line, subgroup);
    }
    gal_write(&line, text);
    gal_explain(descent->ctx, "%s", line.data);
    gal_text_clear(&line);
}

/* ---- The group that is shown ---- */

static const gal_perm *odd_generator(const gal_descent *descent)
{
    const gal_perms *gens = &descent->tower.gens;
    for (int i = 0; i < gens->count; i++)
        if (!gal_perm_is_even(gal_perms_at(gens, i), descent->n))
            return gal_perms_at(gens, i);
    return NULL;
}

/* Schreier's generators of the even elements, for the transversal of 1 and an odd element. */
static void even_generators(gal_perms *even, const gal_perms *gens, const gal_perm *odd, int n)
{
    gal_pt back[n + 1];
    gal_perm_inverse(back, odd, n);
    *even = gal_perms_empty(n);
    for (int i = 0; i < 2 * gens->count; i++)
    {
        gal_pt *g = gal_perms_push(even, gal_perms_at(gens, i / 2));
        if (i % 2 == 1)
            gal_perm_mul(g, odd, gal_perms_at(gens, i / 2), n);
        if (!gal_perm_is_even(g, n))
            gal_perm_mul(g, g, back, n);
    }
}

/* The order of the current group, or of its even elements. Appends its name, if that is cheap. */
static void shown_group(fmpz_t order, gal_text *name, const gal_descent *descent, bool even)
{
    const gal_perm *odd = even ? odd_generator(descent) : NULL;
    gal_group_order(order, &descent->tower.group);
    fmpz_fdiv_q_2exp(order, order, odd != NULL);
    if (!name || descent->n > NAMED_DEGREE)
        return;
    gal_perms gens = gal_perms_empty(descent->n);
    if (odd)
        even_generators(&gens, &descent->tower.gens, odd, descent->n);
    gal_group group;
    gal_descent_on_roots(&group, descent, odd ? &gens : &descent->tower.gens, order);
    gal_ctx lookup;
    gal_ctx_init(&lookup);
    int number = 0;
    gal_text plain = {0};
    if (gal_label(&number, &group, &lookup) == GAL_OK)
    {
        gal_name(&plain, &group, number);
        gal_phrase_group(name, plain.data, descent->n, number);
    }
    gal_text_clear(&plain);
    gal_group_clear(&group);
    gal_perms_clear(&gens);
}

void gal_descent_detail_group(const gal_descent *descent, const char *role)
{
    if (!gal_wants_details(descent->ctx))
        return;
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &descent->tower.group);
    gal_group group;
    gal_descent_on_roots(&group, descent, &descent->tower.gens, order);
    gal_ctx scratch;
    gal_ctx_init(&scratch);
    int number = 0;
    gal_text line = {0};
    if (gal_label(&number, &group, &scratch) == GAL_OK && number > 0)
        gal_text_printf(&line, "%dT%d, ", descent->n, number);
    gal_text_printf(&line, "%s%sorder ", role, *role ? ", " : "");
    gal_detail(descent->ctx, "group: %s%Z", line.data, order);
    fmpz_clear(order);
    gal_text_clear(&line);
    gal_group_clear(&group);
}

/* ---- Steps ---- */

static void tell_wreath_product(gal_descent *descent)
{
    gal_account *account = &descent->account;
    gal_text name = {0};
    shown_group(account->order, &name, descent, false);
    gal_explain(descent->ctx, "%s%s, so it %s in %s, of order %Z.",
                descent->orbits > 1
                    ? "The group permutes the roots of each factor, and the blocks of each subfield"
                    : "The group permutes the blocks of each subfield",
                account->remark && !account->assumed ? account->remark : "",
                account->assumed ? "should lie" : "lies",
                name.data ? name.data : "the largest group that does so", account->order);
    gal_text_clear(&name);
    if (!account->even || !odd_generator(descent))
        return;
    shown_group(account->order, &name, descent, true);
    gal_explain(descent->ctx, "The even elements of that group form %s, of order %Z.",
                name.data ? name.data : "a subgroup", account->order);
    gal_text_clear(&name);
}

void gal_tell_start(gal_descent *descent)
{
    if (!descent->ctx->explain)
        return;
    gal_account *account = &descent->account;
    account->assumed = descent->unsure_start;
    if (descent->normal || gal_group_is_giant(&descent->tower.group))
        shown_group(account->order, NULL, descent, account->even);
    else
        tell_wreath_product(descent);
}

static void tell_subgroup(gal_descent *descent, bool proved)
{
    gal_account *account = &descent->account;
    gal_text name = {0};
    gal_text line = {0};
    fmpz_t index;
    fmpz_init_set(index, account->order);
    shown_group(account->order, &name, descent, account->even);
    fmpz_divexact(index, index, account->order);
    const char *reason = account->reason.length > 0 ? account->reason.data
                         : proved                   ? "An invariant of @ is a polynomial in t"
                                  : "An invariant of @ appears to be a polynomial in t";
    gal_phrase(&line, "%s%s%s, so the %sgroup %s in %s, of order %Z",
               account->assumed ? "If so: " : "", reason,
               proved && account->remark ? account->remark : "",
               descent->normal ? "geometric " : "", proved ? "lies" : "should lie",
               name.data || !strchr(reason, '@') ? "@" : "that subgroup", account->order);
    gal_phrase(&line, proved ? "." : " (assumption %d).", account->assumptions + 1);
    account->assumptions += !proved;
    account->assumed |= !proved;
    if (!name.data)
        gal_phrase(&name, "a subgroup of index %Z", index);
    gal_tell_about(descent, line.data, name.data);
    fmpz_clear(index);
    gal_text_clear(&line);
    gal_text_clear(&name);
}

/* A step that only drops odd elements may be no news to the reader. */
void gal_tell_step(gal_descent *descent, bool proved)
{
    if (!descent->ctx->explain || descent->ctx->status != GAL_OK)
        return;
    gal_descent_detail_group(descent, "");
    fmpz_t order;
    fmpz_init(order);
    shown_group(order, NULL, descent, descent->account.even);
    if (!proved || !fmpz_equal(order, descent->account.order))
        tell_subgroup(descent, proved);
    descent->account.reason.length = 0;
    fmpz_clear(order);
}
