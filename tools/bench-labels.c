/* bench-labels.c: times labels and names on random conjugates of the library's groups.

   Usage: bench-labels FIRST LAST SAMPLE [gap]

   Prints a table of CPU times, for a group whose stabiliser chain is known. With `gap` it prints
   instead a program for GAP, which times TransitiveIdentification on the same conjugates:

       bench-labels 8 24 20 gap | gap -q */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "groups/subgroups/subgroups.h"

static double microseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e6 * (double)time.tv_sec + 1e-3 * (double)time.tv_nsec;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void print_for_gap(const gal_group *group, int number, double time)
{
    gal_text text = {0};
    for (int i = 0; i < group->gens.count; i++)
    {
        gal_text_append(&text, ",", 1);
        gal_perm_print(&text, gal_perms_at(&group->gens, i), group->n);
    }
    printf("Try(Group(%s), %d, %.3f);\n", text.data + 1, number, time);
    gal_text_clear(&text);
}

static void measure(double *label_time, double *name_time, const gal_group *group, int number,
                    gal_ctx *ctx)
{
    int found = 0;
    gal_text name = {0};
    double start = microseconds();
    if (gal_label(&found, group, ctx) == GAL_OK && found != number)
        gal_fail(ctx, GAL_EINTERNAL, "%dT%d has the wrong label", group->n, number);
    double middle = microseconds();
    gal_name(&name, group, number);
    *name_time = microseconds() - middle;
    *label_time = middle - start;
    gal_text_clear(&name);
}

static void run_degree(gal_library *library, int n, int sample, bool gap, gal_ctx *ctx)
{
    double *label = GAL_NEW(double, 2 * sample);
    double *name = label + sample;
    uint64_t state = (uint64_t)n;
    for (int i = 0; i < sample; i++)
    {
        int number = 1 + (int)((2L * i + 1) * gal_label_count(n) / (2L * sample));
        gal_library_entry entry;
        gal_group original;
        gal_group group;
        if (gal_library_read(&entry, library, n, number, ctx) != GAL_OK)
            break;
        gal_group_generate(&original, &entry.gens, NULL, entry.order);
        gal_random_conjugate(&group, &original, NULL, &state);
        measure(&label[i], &name[i], &group, number, ctx);
        if (gap)
            print_for_gap(&group, number, label[i]);
        gal_group_clear(&group);
        gal_group_clear(&original);
        gal_library_entry_clear(&entry);
    }
    qsort(label, (size_t)sample, sizeof *label, compare_times);
    qsort(name, (size_t)sample, sizeof *name, compare_times);
    if (gap)
        printf("Report(%d);\n", n);
    else if (ctx->status == GAL_OK)
        printf("| %d | %d | %.0f | %.0f | %.0f | %.0f | %.0f |\n", n, sample, label[sample / 2],
               label[sample * 99L / 100], label[sample - 1], name[sample / 2], name[sample - 1]);
    flint_free(label);
}

/* GAP's time leaves out the chain too, and a first call, which reads its library. */
static const char gap_functions[] =
    "ours := 0.;; theirs := 0;;\n"
    "Try := function(group, number, time) local start;\n"
    "  TransitiveIdentification(Group(GeneratorsOfGroup(group))); Size(group);\n"
    "  start := Runtime(); Assert(0, TransitiveIdentification(group) = number);\n"
    "  theirs := theirs + Runtime() - start; ours := ours + time;\n"
    "end;;\n"
    "Report := function(n)\n"
    "  Print(\"degree \", n, \": \", Int(ours), \" us, GAP \", theirs, \" ms, ratio \",\n"
    "        Int(1000. * theirs / ours), \"\\n\"); ours := 0.; theirs := 0;\n"
    "end;;";

int main(int argc, char **argv)
{
    long number[3] = {0};
    for (int i = 0; i < 3 && argc > 3; i++)
        number[i] = strtol(argv[i + 1], NULL, 10);
    bool gap = argc == 5 && strcmp(argv[4], "gap") == 0;
    if (argc != 4 + gap || number[0] < 2 || number[1] > 47 || number[2] < 1)
    {
        (void)fprintf(stderr, "usage: bench-labels FIRST LAST SAMPLE [gap], in degrees 2 to 47\n");
        return 2;
    }
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_library *library = gal_library_open();
    puts(gap ? gap_functions
             : "| Degree | Groups | Label: median (us) | 99th percentile | worst | Name: median "
               "(us) | worst |\n|--:|--:|--:|--:|--:|--:|--:|");
    for (int n = (int)number[0]; n <= number[1] && ctx.status == GAL_OK; n++)
        if (gal_label_count(n) > 0)
            run_degree(library, n, (int)FLINT_MIN(number[2], gal_label_count(n)), gap, &ctx);
    gal_library_close(library);
    if (ctx.status != GAL_OK)
        (void)fprintf(stderr, "bench-labels: %s\n", ctx.message);
    return ctx.status != GAL_OK;
}
