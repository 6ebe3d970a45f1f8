/* group-record.c: a permutation group, as the commands report it. */
#include "api/api.h"

void gal_put_group(galois_value *record, const gal_answer *answer)
{
    gal_put_integer(record, "degree", answer->degree);
    gal_put_label(record, "label", answer->degree, answer->label);
    gal_put_string(record, "name", answer->name.data);
    gal_put_number(record, "order", answer->order);
    gal_put_permutations(record, "generators", &answer->gens);
}

void gal_put_properties(galois_value *record, const gal_answer *answer)
{
    gal_put_boolean(record, "transitive", answer->transitive);
    gal_put_boolean(record, "primitive", answer->primitive);
    gal_put_boolean(record, "solvable", answer->solvable);
    gal_put_boolean(record, "even", answer->even);
}

static void put_factors(galois_value *result, const gal_answer *answer,
                        void (*put_factor)(galois_value *record, int i, const void *self),
                        const void *self)
{
    galois_value *list = gal_put(result, "factors", GAL_LIST);
    for (int i = 0; i < answer->normal.count; i++)
    {
        const gal_factor_answer *group = answer->factor + i;
        galois_value *record = gal_put(list, NULL, GAL_RECORD);
        put_factor(record, i, self);
        gal_put_integer(record, "degree", group->degree);
        gal_put_label(record, "label", group->degree, group->label);
        gal_put_string(record, "name", group->name.data);
    }
}

void gal_put_answer(galois_value *result, const gal_answer *answer,
                    void (*put_factor)(galois_value *record, int i, const void *self),
                    const void *self)
{
    gal_put_group(result, answer);
    gal_put_boolean(result, "proved", answer->proved);
    if (!answer->proved)
        gal_put_string(result, "open", answer->open.data);
    gal_put_properties(result, answer);
    if (answer->factor)
        put_factors(result, answer, put_factor, self);
    if (answer->prime > 0)
        gal_put_integer(result, "prime", (long)answer->prime);
    else
        gal_put(result, "prime", GAL_NULL);
}

void gal_put_symmetric(galois_value *record, int n)
{
    gal_answer answer = {.degree = n, .gens = gal_perms_empty(n)};
    answer.label = gal_giant_label(n, false);
    gal_giant_name(&answer.name, n, false);
    fmpz_fac_ui(answer.order, n);
    /* The cycles (1,...,n) and (1,2). */
    for (int length = n; length >= 2; length = length > 2 ? 2 : 0)
    {
        gal_pt *cycle = gal_perms_push(&answer.gens, NULL);
        for (int x = 0; x < n; x++)
            cycle[x] = (gal_pt)(x < length ? (x + 1) % length : x);
    }
    gal_put_group(record, &answer);
    gal_perms_clear(&answer.gens);
    gal_text_clear(&answer.name);
    fmpz_clear(answer.order);
}

void gal_write_group_details(gal_text *out, const galois_value *record)
{
    static const char *const words[][2] = {{"intransitive", "transitive"},
                                           {"imprimitive", "primitive"},
                                           {"not solvable", "solvable"},
                                           {"odd", "even"}};
    gal_text_printf(out, "  degree %ld", galois_integer(galois_get(record, "degree")));
    for (int i = 0; i < 4; i++)
        gal_text_printf(out, ", %s", words[i][galois_integer(galois_get(record, words[i][1]))]);
    gal_write(out, "\n");
    gal_write_detail(out, record, "generators");
    const char *label = galois_string(galois_get(record, "label"));
    if (label)
        gal_text_printf(out, "  https://www.lmfdb.org/GaloisGroup/%s\n", label);
}
