/* t-turns.c: threads take turns in a nauty that has no thread-local storage.

   nauty.c is compiled here as for such a nauty. Its calls go to the installed one, through
   stand-ins that hold one workspace for the whole process. */
#include <stdatomic.h>
#include <time.h>

#include "tests/check.h"

#define graph nauty_graph
#include <nausparse.h>
#undef graph

enum
{
    THREADS = 4,
    ROUNDS = 20
};

static atomic_int users, searches;

/* The pause lets other threads come in, even on one core. */
static void use_workspace(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
    CHECK(users == 1, "%d threads share nauty's workspace", users);
}

static void shared_search(sparsegraph *sparse, int *lab, int *ptn, int *orbits, optionblk *options,
                          statsblk *stats, sparsegraph *canonical)
{
    users++;
    searches++;
    use_workspace();
    sparsenauty(sparse, lab, ptn, orbits, options, stats, canonical);
}

static void shared_free(void)
{
    use_workspace();
    nausparse_freedyn();
    users--;
}

#undef HAVE_TLS
#define HAVE_TLS 0
#define sparsenauty shared_search
#define nausparse_freedyn shared_free
#include "groups/perm/nauty.c" /* NOLINT(bugprone-suspicious-include) */

/* The group of an n-gon has the order 2n. */
static void *find_groups(void *first)
{
    for (int n = *(int *)first; n < *(int *)first + ROUNDS; n++)
    {
        gal_graph polygon;
        gal_graph_init(&polygon, n);
        for (int x = 0; x < n; x++)
            gal_graph_edge(&polygon, x, (x + 1) % n);
        gal_perms gens;
        fmpz_t order;
        fmpz_init(order);
        gal_graph_automorphisms(&gens, order, &polygon, n);
        CHECK(fmpz_equal_si(order, 2 * n), "the %d-gon", n);
        fmpz_clear(order);
        gal_perms_clear(&gens);
        gal_graph_clear(&polygon);
    }
    flint_cleanup();
    return NULL;
}

int main(void)
{
    pthread_t thread[THREADS];
    int first[THREADS];
    for (int i = 0; i < THREADS; i++)
    {
        first[i] = 3 + 50 * i;
        CHECK(pthread_create(thread + i, NULL, find_groups, first + i) == 0, "thread %d", i);
    }
    for (int i = 0; i < THREADS; i++)
        pthread_join(thread[i], NULL);
    CHECK(searches == THREADS * ROUNDS, "the stand-in saw %d searches", searches);
    return 0;
}
