/* nauty.c: automorphism groups of coloured graphs, and intersections of wreath products. */
#include <pthread.h>

#include "groups/perm/graph.h"

#define graph nauty_graph
#include <nausparse.h>
#undef graph

/* nauty's callbacks take no user pointer, so each thread notes where its results go. */
static _Thread_local gal_perms *found_gens;
static _Thread_local fmpz *found_order;

/* NOLINTBEGIN(readability-non-const-parameter,misc-unused-parameters): nauty fixes the types. */
static void on_generator(int count, int *perm, int *orbits, int norbits, int fixed, int n)
{
    (void)count, (void)orbits, (void)norbits, (void)fixed, (void)n;
    gal_pt *g = gal_perms_push(found_gens, NULL);
    for (int x = 0; x < found_gens->n; x++)
        g[x] = (gal_pt)perm[x];
}

/* The order is the product of the indices of nauty's own stabiliser chain. */
static void on_level(int *lab, int *ptn, int level, int *orbits, statsblk *stats, int vertex,
                     int index, int cell_size, int cells, int children, int n)
{
    (void)lab, (void)ptn, (void)level, (void)orbits, (void)stats, (void)vertex, (void)cell_size;
    (void)cells, (void)children, (void)n;
    fmpz_mul_ui(found_order, found_order, (ulong)index);
}
/* NOLINTEND(readability-non-const-parameter,misc-unused-parameters) */

void gal_graph_init(gal_graph *graph, int vertices)
{
    *graph = (gal_graph){.vertices = vertices, .colour = GAL_NEW(int, vertices)};
}

void gal_graph_clear(gal_graph *graph)
{
    flint_free(graph->colour);
    flint_free(graph->ends);
}

void gal_graph_edge(gal_graph *graph, int a, int b)
{
    if (graph->edges == graph->capacity)
    {
        graph->capacity = 2 * graph->capacity + 64;
        graph->ends = GAL_RESIZE(int, graph->ends, 2 * graph->capacity);
    }
    int *ends = graph->ends + (size_t)2 * (size_t)graph->edges++;
    ends[0] = a;
    ends[1] = b;
}

static void to_sparse(sparsegraph *sparse, const gal_graph *graph)
{
    int size = graph->vertices;
    *sparse = (sparsegraph){.nv = size, .nde = 2 * (size_t)graph->edges};
    sparse->v = GAL_NEW(size_t, size);
    sparse->d = GAL_NEW(int, size);
    sparse->e = GAL_NEW(int, sparse->nde);
    for (size_t i = 0; i < sparse->nde; i++)
        sparse->v[graph->ends[i] + 1]++;
    for (int x = 0; x < size; x++)
        sparse->v[x + 1] += sparse->v[x];
    for (size_t i = 0; i < sparse->nde; i++)
    {
        int x = graph->ends[i];
        sparse->e[sparse->v[x] + (size_t)sparse->d[x]++] = graph->ends[i ^ 1];
    }
}

static int compare_keys(const void *a, const void *b)
{
    int64_t x = *(const int64_t *)a;
    int64_t y = *(const int64_t *)b;
    return (x > y) - (x < y);
}

/* A nauty without thread-local storage has one workspace for the whole process, so threads take
   turns, from the search until that space is freed. */
static void search(sparsegraph *sparse, int *lab, int *ptn, int *orbits)
{
    DEFAULTOPTIONS_SPARSEGRAPH(options);
    options.defaultptn = FALSE;
    options.userautomproc = on_generator;
    options.userlevelproc = on_level;
    statsblk stats;
#if !HAVE_TLS
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&turn);
#endif
    sparsenauty(sparse, lab, ptn, orbits, &options, &stats, NULL);
    nauty_freedyn();
    nautil_freedyn();
    nausparse_freedyn();
#if !HAVE_TLS
    pthread_mutex_unlock(&turn);
#endif
}

void gal_graph_automorphisms(gal_perms *gens, fmpz_t order, const gal_graph *graph, int n)
{
    int size = graph->vertices;
    int64_t *key = GAL_NEW(int64_t, size);
    for (int x = 0; x < size; x++)
        key[x] = (int64_t)graph->colour[x] * ((int64_t)1 << 32) + x;
    qsort(key, (size_t)size, sizeof *key, compare_keys);
    int *lab = GAL_NEW(int, 3 * size);
    int *ptn = lab + size;
    for (int i = 0; i < size; i++)
    {
        lab[i] = (int)(key[i] & 0x7fffffff);
        ptn[i] = i + 1 < size && key[i] >> 32 == key[i + 1] >> 32;
    }

    sparsegraph sparse;
    to_sparse(&sparse, graph);
    *gens = gal_perms_empty(n);
    fmpz_one(order);
    found_gens = gens;
    found_order = order;
    search(&sparse, lab, ptn, ptn + size);

    flint_free(sparse.v);
    flint_free(sparse.d);
    flint_free(sparse.e);
    flint_free(lab);
    flint_free(key);
}

/* The graph joins each point to its blocks, and the blocks of a system share a colour. */
void gal_wreath_intersection(gal_perms *gens, fmpz_t order, const gal_partitions *systems)
{
    int n = systems->n;
    int size = n;
    for (int i = 0; i < systems->count; i++)
        size += gal_partition_classes(gal_partitions_at(systems, i), n);
    gal_graph graph;
    gal_graph_init(&graph, size);
    for (int i = 0, first = n; i < systems->count; i++)
    {
        const gal_pt *system = gal_partitions_at(systems, i);
        for (int x = 0; x < n; x++)
        {
            gal_graph_edge(&graph, x, first + system[x]);
            graph.colour[first + system[x]] = i + 1;
        }
        first += gal_partition_classes(system, n);
    }
    gal_graph_automorphisms(gens, order, &graph, n);
    gal_graph_clear(&graph);
}
