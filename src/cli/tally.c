/* tally.c: the counts that validate prints. */
#include <stdlib.h>

#include "cli/cli.h"

static void count(counts *c, int status)
{
    c->passed += status <= GAL_OK;
    c->failed += status > GAL_OK;
    c->open += status == PASSED_OPEN;
}

void tally_add(tally *t, const char *input, int status)
{
    char *end = NULL;
    long degree = strtol(input, &end, 10);
    if (*end && strchr("TSI", *end) && degree > 0 && degree <= GAL_MOST_SEEDED_DEGREE)
        count(t->degree + degree, status);
    count(&t->all, status);
}

/* The degree 0 stands for the total. */
static void write_counts(gal_text *out, const counts *c, int degree, bool json)
{
    gal_write(out, json ? "{" : "");
    if (degree > 0)
        gal_text_printf(out, json ? "\"degree\": %d, " : "degree %d: ", degree);
    gal_text_printf(out, json ? "\"passed\": %ld, \"failed\": %ld" : "%ld passed, %ld failed",
                    c->passed, c->failed);
    if (json || c->open > 0)
        gal_text_printf(out, json ? ", \"not_proved\": %ld}" : "; %ld not proved", c->open);
    gal_write(out, "\n");
}

bool tally_write(gal_text *out, const tally *t, const call *c)
{
    bool json = c->context->options.format == GAL_FORMAT_JSON;
    for (int n = 1; n <= GAL_MOST_SEEDED_DEGREE; n++)
        if (t->degree[n].passed + t->degree[n].failed > 0)
            write_counts(out, t->degree + n, n, json);
    write_counts(out, &t->all, 0, json);
    if (t->all.passed + t->all.failed > 0 || c->shards > 1)
        return true;
    complain("nothing was checked; the groups have the degrees 2 to %d", GAL_MOST_SEEDED_DEGREE);
    return false;
}
