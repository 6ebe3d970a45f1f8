/* bench-knapsack.c: times knapsacks with planted solutions, beside the estimate of their cost.
   Usage: bench-knapsack SETS TRIALS UNKNOWNS... */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/numbers/lattice/planted.h"

static int number(const char *text)
{
    char *end;
    long value = strtol(text, &end, 10);
    return *end == '\0' && value > 0 && value <= 100000 ? (int)value : 0;
}

int main(int argc, char **argv)
{
    bool valid = argc > 3;
    for (int i = 1; i < argc; i++)
        valid &= number(argv[i]) > (i < 3 ? 0 : number(argv[1]));
    if (!valid)
    {
        (void)fputs("usage: bench-knapsack SETS TRIALS UNKNOWNS...\n"
                    "There must be more unknowns than sets.\n",
                    stderr);
        return 2;
    }
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    int trials = number(argv[2]);
    bool solved = true;
    puts("unknowns\tcolumns\tfailures\tms\testimate");
    for (int i = 3; i < argc; i++)
    {
        planted problem = {.unknowns = number(argv[i]), .sets = number(argv[1]), .state = 1};
        int failures = 0;
        clock_t start = clock();
        for (int trial = 0; trial < trials; trial++)
            failures += !solve_planted(&problem, &ctx);
        printf("%d\t%d\t%d\t%.5g\t%.5g\n", problem.unknowns, problem.columns, failures,
               1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / trials,
               gal_knapsack_cost(problem.unknowns) / 1e6);
        (void)fflush(stdout);
        solved &= failures == 0;
    }
    flint_cleanup();
    return !solved;
}
