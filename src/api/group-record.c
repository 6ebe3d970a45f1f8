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

/* The stabiliser chain of a larger group could take longer than the time-out did. */
#define MOST_NAMED_DEGREE 300

void gal_put_upper_bound(galois_value *record, const gal_bound *bound, int n)
{
    gal_answer answer;
    gal_answer_init(&answer);
    if (!gal_bound_read(&answer.gens, answer.order, bound))
        gal_answer_giant(&answer, bound && bound->degree > 0 ? bound->degree : n, false);
    else if (answer.gens.n > MOST_NAMED_DEGREE)
    {
        answer.degree = answer.gens.n;
        gal_text_printf(&answer.name, "a group");
    }
    else
    {
        gal_ctx ctx;
        gal_group group;
        gal_ctx_init(&ctx);
        gal_group_generate(&group, &answer.gens, NULL, answer.order);
        gal_perms_clear(&answer.gens);
        gal_answer_describe(&answer, &group, &ctx);
        gal_group_clear(&group);
    }
    gal_put_group(record, &answer);
    gal_answer_clear(&answer);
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
