/* supervisor.h: the state of a batch, and the parts of the process that runs it. Each part calls
   only those that stand before it here, and batch.c calls them all. */
#ifndef GAL_SUPERVISOR_H
#define GAL_SUPERVISOR_H

#include <poll.h>
#include <pthread.h>
#include <signal.h>

#include "cli/batch/pool.h"

/* The supervisor's record of a worker. */
typedef struct
{
    worker worker;
    bool alive;
    int socket;
    pid_t process;
    pthread_t thread;
    gal_text inbox; /* the start of a row that is still arriving */
} member;

/* A row that came before its turn. */
typedef struct
{
    char *text;
    size_t length;
    int status;
} early_row;

typedef struct
{
    call *call;
    pool *pool;
    size_t pool_bytes;
    member *crew;
    int alive;
    struct pollfd *watch;
    input_reader inputs;
    job job; /* read, but not yet published */
    read_state reading;
    bool holding;
    long published, finished;
    size_t put, span; /* the shared text is used as a ring of `span` bytes */
    early_row *early;
    char **kept;   /* by slot, under --keep */
    char *columns; /* the first_kept that the header was made from */
    bool misplaced;
    sink out;
    meter meter;
    tally tally;
    double share;
    bool broken;
} batch;

/* ---- Rows, in the order of the input (results.c) ---- */

/* Notes the other cells of the job that is about to be published. */
void keep_cells(batch *b, const char *kept);

/* Takes the row of a job, and writes it as soon as those before it are written. */
void accept_row(batch *b, long job, const char *text, size_t length, int status);

/* Accepts the rows that a worker has finished. */
void collect(batch *b, member *h);

/* ---- Starting and ending workers (crew.c) ---- */

/* Wakes a worker for each job that waits, or starts one. */
void wake_workers(batch *b);

/* A worker has died: its job gets an error. */
void bury(batch *b, member *h);

void stop_workers(batch *b);

/* ---- From the inputs to the pool (jobs.c) ---- */

/* The signal that has asked the batch to stop, or 0. */
extern volatile sig_atomic_t interruption;

/* Reads more of the current file. */
void fill(batch *b);

/* Publishes the jobs that have been read, and sees that they are taken. */
void feed(batch *b);

#endif
