/* pool.h: the memory that the supervisor of a batch shares with its workers.

   FLINT and GMP cannot be stopped inside a call, and they abort when memory runs out. So workers
   are processes: one that dies costs the row that it was working on, and is replaced. With
   --in-process the same code runs in threads, without that protection. A lone input without a
   time limit needs no worker.

   Jobs and rows pass through shared rings, with no system call or lock. A socket to each worker
   serves only to wake either side, and to show the other's end. */
#ifndef GAL_POOL_H
#define GAL_POOL_H

#include "cli/cli.h"

/* At most so many jobs lie between reading and writing. */
#define WINDOW 8192

#define TEXT_BYTES (2 * (size_t)GAL_MAX_TEXT + 4096)
#define RING_BYTES ((size_t)1 << 18)
#define NOTE_BYTES 120

/* A worker that ignores its deadline for so many seconds is ended by SIGALRM. */
#define GRACE 0.4

#define EXIT_NO_MEMORY 71

/* Job number i lies in slot i % WINDOW. */
typedef struct
{
    atomic_long ticket; /* the job's number while it waits; -1 - w once worker w has taken it */
    size_t offset;      /* of the input in the shared text */
    size_t fault;       /* of the reason why it cannot be used, or 0 */
    const char *file;
    long line;
    double share;
} slot;

/* What precedes a row in a worker's ring. */
typedef struct
{
    long job;
    size_t length;
    long status;
} row_header;

typedef struct
{
    _Alignas(64) atomic_size_t written;
    int degree;      /* of the current polynomial; read after the worker's death */
    gal_bound bound; /* likewise */
    atomic_char note[NOTE_BYTES];
    _Alignas(64) atomic_size_t taken;
    atomic_bool asleep;
    atomic_long note_job;
    char ring[RING_BYTES];
} station;

typedef struct
{
    _Alignas(64) atomic_long published;
    _Alignas(64) atomic_long next; /* no earlier job waits */
    atomic_bool stopping;
    _Alignas(64) slot slot[WINDOW];
    char text[TEXT_BYTES];
    station station[];
} pool;

typedef struct
{
    pool *pool;
    const call *call;
    galois_context *context;
    int number, socket;
} worker;

/* Answers jobs until the socket is closed. */
void worker_run(worker *w);

/* Makes a new process a worker, and does not return. */
_Noreturn void worker_process(worker *w, pid_t parent);

/* Answers job 0 in the calling process, as a row after its header. If memory runs out, an error
   row goes to the output, and the process ends. */
void worker_alone(gal_text *record, worker *w, int output);

/* ---- heap.c ---- */

/* Returns the padding, which is never touched, for free; or NULL. A fork would split the pages, so
   only a process that starts no other calls this. */
void *offer_huge_pages(void);

/* ---- guard.c ---- */

typedef struct
{
    int fd;
    gal_text no_memory, crash;
} last_words;

/* From now on, a lack of memory ends the process with EXIT_NO_MEMORY. */
void guard_memory(void);

/* Until a call with NULL, a lack of memory or a crash writes its row and ends the process. */
void guard_alone(const last_words *words);

#endif
