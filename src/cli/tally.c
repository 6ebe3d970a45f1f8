/* tally.c: the counts that validate prints. */
#include <stdlib.h>

#include "cli/cli.h"

void tally_add(tally *t, const char *input, int status)
{
    char *end = NULL;
    long degree = strtol(input, &end, 10);
    degree = *end == 'T' && degree > 0 && degree <= LAST_LIBRARY_DEGREE ? degree : 0;
    t->degree[degree][status != GAL_OK]++;
    *(status == GAL_OK ? &t->passed : &t->failed) += 1;
}

bool tally_write(gal_text *out, const tally *t, const call *c)
{
    bool json = c->context->options.format == GAL_FORMAT_JSON;
    for (int n = 1; n <= LAST_LIBRARY_DEGREE; n++)
        if (t->degree[n][0] + t->degree[n][1] > 0)
            gal_text_printf(out,
                            json ? "{\"degree\": %d, \"passed\": %ld, \"failed\": %ld}\n"
                                 : "degree %2d: %6ld passed, %ld failed\n",
                            n, t->degree[n][0], t->degree[n][1]);
    gal_text_printf(out, json ? "{\"passed\": %ld, \"failed\": %ld}\n" : "%ld passed, %ld failed\n",
                    t->passed, t->failed);
    if (t->passed + t->failed > 0 || c->shards > 1)
        return true;
    complain("nothing was checked; the library has the degrees 2 to 31 and 33 to 47");
    return false;
}
