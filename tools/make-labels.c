/* make-labels.c: generates or checks the label tables, from the transitive groups library.

   Usage: make-labels write|check FOLDER FIRST LAST

   For each degree from FIRST to LAST, `write` makes FOLDER/DEGREE.bin unless it exists, so an
   interrupted run resumes; `check` compares that file with what it would write. A table is made
   only if the fingerprints separate all groups of the degree. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "groups/labels/label-table.h"
#include "tools/table-file.h"

/* The groups that no level has separated yet, and the entries of the others. */
typedef struct
{
    int n, count, settled;
    uint64_t *fingerprint; /* by number */
    bool *done;            /* by number */
    uint64_t *entries;
} progress;

static int compare_words(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

static gal_status extend_fingerprint(progress *p, gal_library *library, int number, int level,
                                     gal_ctx *ctx)
{
    gal_library_entry entry;
    gal_group group;
    if (gal_library_read(&entry, library, p->n, number, ctx) != GAL_OK)
        return ctx->status;
    gal_group_generate(&group, &entry.gens, NULL, entry.order);
    p->fingerprint[number] = gal_fingerprint(p->fingerprint[number], &group, level);
    gal_group_clear(&group);
    gal_library_entry_clear(&entry);
    return GAL_OK;
}

static bool same_key(uint64_t a, uint64_t b)
{
    return (a ^ b) >> GAL_LABEL_NUMBER_BITS == 0;
}

/* Settles the groups whose key at this level no other open group has. */
static gal_status run_level(progress *p, gal_library *library, int level, gal_ctx *ctx)
{
    uint64_t *open = GAL_NEW(uint64_t, p->count);
    int count = 0;
    for (int number = 1; number <= p->count && ctx->status == GAL_OK; number++)
        if (!p->done[number] && extend_fingerprint(p, library, number, level, ctx) == GAL_OK)
            open[count++] = gal_label_key(p->fingerprint[number], level) | (uint64_t)number;
    qsort(open, (size_t)count, sizeof *open, compare_words);
    for (int i = 0; i < count; i++)
        if ((i == 0 || !same_key(open[i - 1], open[i])) &&
            (i == count - 1 || !same_key(open[i], open[i + 1])))
        {
            p->entries[p->settled++] = open[i];
            p->done[open[i] % (1U << GAL_LABEL_NUMBER_BITS)] = true;
        }
    flint_free(open);
    return ctx->status;
}

static gal_status make_table(gal_text *table, int n, gal_ctx *ctx)
{
    progress p = {.n = n, .count = gal_label_count(n)};
    p.fingerprint = GAL_NEW(uint64_t, p.count);
    p.done = GAL_NEW(bool, p.count);
    p.entries = GAL_NEW(uint64_t, p.count);
    gal_library *library = gal_library_open();
    printf("degree %d: groups settled by level:", n);
    for (int level = 0; level < GAL_LABEL_LEVELS && ctx->status == GAL_OK; level++)
    {
        int before = p.settled;
        run_level(&p, library, level, ctx);
        printf(" %d", p.settled - before);
        (void)fflush(stdout);
    }
    printf("\n");
    for (int number = 1; number <= p.count; number++)
        if (!p.done[number])
            gal_fail(ctx, GAL_EINTERNAL, "%dT%d is not separated from all others", n, number);
    if (ctx->status == GAL_OK)
        gal_label_table_write(table, p.entries, n);
    gal_library_close(library);
    flint_free(p.fingerprint);
    flint_free(p.done);
    flint_free(p.entries);
    return ctx->status;
}

int main(int argc, char **argv)
{
    if (argc != 5 || (strcmp(argv[1], "write") != 0 && strcmp(argv[1], "check") != 0))
    {
        (void)fprintf(stderr, "usage: make-labels write|check FOLDER FIRST LAST\n");
        return 2;
    }
    bool writing = strcmp(argv[1], "write") == 0;
    long first = strtol(argv[3], NULL, 10);
    long last = strtol(argv[4], NULL, 10);
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    if (first < 4 || last < first || last > 47)
        gal_fail(&ctx, GAL_EINPUT, "the degrees must satisfy 4 <= FIRST <= LAST <= 47");
    for (int n = (int)first; n <= last && ctx.status == GAL_OK; n++)
    {
        gal_text path = {0};
        gal_text table = {0};
        gal_text_printf(&path, "%s/%d.bin", argv[2], n);
        if (gal_label_count(n) > 0 && !(writing && access(path.data, F_OK) == 0) &&
            make_table(&table, n, &ctx) == GAL_OK)
            (writing ? write_file : check_file)(path.data, &table, &ctx);
        gal_text_clear(&path);
        gal_text_clear(&table);
    }
    if (ctx.status != GAL_OK)
        (void)fprintf(stderr, "make-labels: %s\n", ctx.message);
    flint_cleanup();
    return ctx.status != GAL_OK;
}
