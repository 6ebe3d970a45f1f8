/* guard.c: what happens when memory runs out or the computation crashes. */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/batch/pool.h"

/* In a process that computes alone: the rows to leave behind, and where. */
static const last_words *will;

static void leave(const gal_text *row)
{
    ssize_t written = write(will->fd, row->data, row->length);
    (void)written; /* the exit status tells of the failure either way */
    _exit(EXIT_UNANSWERED);
}

static void on_crash(int signal)
{
    (void)signal;
    leave(&will->crash);
}

static void *or_exit(void *memory, size_t size)
{
    if (memory || size == 0)
        return memory;
    if (will)
        leave(&will->no_memory);
    _exit(EXIT_NO_MEMORY);
}

static void *checked_malloc(size_t size)
{
    return or_exit(malloc(size), size);
}

static void *checked_calloc(size_t count, size_t size)
{
    return or_exit(calloc(count, size), count);
}

static void *checked_realloc(void *memory, size_t size)
{
    return or_exit(realloc(memory, size), size);
}

static void *checked_gmp_realloc(void *memory, size_t old_size, size_t size)
{
    (void)old_size;
    return checked_realloc(memory, size);
}

void guard_memory(void)
{
    __flint_set_memory_functions(checked_malloc, checked_calloc, checked_realloc, free);
    mp_set_memory_functions(checked_malloc, checked_gmp_realloc, NULL);
}

void guard_alone(const last_words *words)
{
#ifdef GAL_SANITIZE
    static const int crashes[] = {SIGABRT}; /* the sanitizer reports the others */
#else
    static const int crashes[] = {SIGABRT, SIGSEGV, SIGBUS, SIGFPE};
#endif
    will = words;
    guard_memory();
    for (size_t i = 0; i < LENGTH(crashes); i++)
    {
        struct sigaction action = {.sa_handler = words ? on_crash : SIG_DFL};
        sigemptyset(&action.sa_mask);
        sigaction(crashes[i], &action, NULL);
    }
}
