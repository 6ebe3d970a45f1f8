/* subfield-record.c: what a list of subfields reports over every base field. */
#include "api/api.h"

gal_subfield_options gal_subfield_options_of(const gal_options *options)
{
    return (gal_subfield_options){.method = (gal_subfield_method)options->method,
                                  .degree = (int)options->degree,
                                  .generating = options->generating,
                                  .reduced = options->reduced};
}

void gal_put_blocks(galois_value *record, const gal_partition *system, int n)
{
    galois_value *blocks = gal_put(record, "blocks", GAL_LIST);
    galois_value **block = GAL_NEW(galois_value *, n);
    for (int x = 0; x < n; x++)
    {
        galois_value **own = block + system[x];
        if (!*own)
            *own = gal_put(blocks, NULL, GAL_LIST);
        gal_put_integer(*own, NULL, x + 1);
    }
    flint_free(block);
}

void gal_put_search(galois_value *result, const gal_subfields *list)
{
    gal_put_integer(result, "lll_calls", list->lll_calls);
    if (list->prime > 0)
        gal_put_integer(result, "prime", (long)list->prime);
    else
        gal_put(result, "prime", GAL_NULL);
}

void gal_put_covers(galois_value *result, const gal_subfields *list)
{
    gal_subfield_cover *cover = NULL;
    int count = gal_subfield_covers(&cover, list);
    galois_value *covers = gal_put(result, "covers", GAL_LIST);
    for (int i = 0; i < count; i++)
    {
        galois_value *pair = gal_put(covers, NULL, GAL_LIST);
        gal_put_integer(pair, NULL, cover[i].lower + 1);
        gal_put_integer(pair, NULL, cover[i].upper + 1);
    }
    flint_free(cover);
}
