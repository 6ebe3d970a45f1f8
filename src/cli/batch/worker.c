/* worker.c: taking jobs from the pool, and passing their rows back. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "cli/batch/pool.h"

/* The supervisor is woken at most so often, in seconds, while there is work. */
#define BELL_INTERVAL 0.004

typedef struct
{
    worker *w;
    station *station;
    long job;
    double last_bell;
} shift;

/* Returns false if the supervisor is gone. */
static bool ring_bell(shift *s)
{
    s->last_bell = gal_now();
    return send(s->w->socket, "", 1, MSG_DONTWAIT) == 1 || errno == EAGAIN || errno == EINTR;
}

static bool take_job(shift *s)
{
    pool *p = s->w->pool;
    for (long i; (i = atomic_load(&p->next)) < atomic_load(&p->published);)
    {
        long ticket = s->job = i;
        bool mine =
            atomic_compare_exchange_strong(&p->slot[i % WINDOW].ticket, &ticket, -1 - s->w->number);
        atomic_compare_exchange_strong(&p->next, &i, i + 1);
        if (mine)
            return true;
    }
    return false;
}

/* Returns false when no more will come. The supervisor publishes before it looks at `asleep`, and
   a worker sets `asleep` before it looks again, so no job is overlooked. */
static bool await_job(shift *s)
{
    while (!atomic_load(&s->w->pool->stopping))
    {
        if (take_job(s))
            return true;
        atomic_store(&s->station->asleep, true);
        if (take_job(s))
        {
            atomic_store(&s->station->asleep, false);
            return true;
        }
        char bell = 0;
        ssize_t count = ring_bell(s) ? read(s->w->socket, &bell, 1) : 0;
        if (count == 0 || (count < 0 && errno != EINTR))
            break;
    }
    return false;
}

static bool deliver(shift *s, const char *bytes, size_t length)
{
    station *own = s->station;
    size_t written = atomic_load_explicit(&own->written, memory_order_relaxed);
    while (length > 0)
    {
        size_t at = written % RING_BYTES, room = RING_BYTES - (written - atomic_load(&own->taken));
        size_t count = FLINT_MIN(length, FLINT_MIN(room, RING_BYTES - at));
        if (count == 0 && !ring_bell(s))
            return false;
        if (count == 0)
            nanosleep(&(struct timespec){.tv_nsec = 300000}, NULL);
        memcpy(own->ring + at, bytes, count);
        atomic_store_explicit(&own->written, written += count, memory_order_release);
        bytes += count;
        length -= count;
    }
    return true;
}

static void note_progress(void *user, const char *message)
{
    shift *s = user;
    for (int i = 0; i < NOTE_BYTES - 1; i++, message += *message != '\0')
        atomic_store_explicit(s->station->note + i, *message, memory_order_relaxed);
    atomic_store(&s->station->note_job, s->job + 1);
}

static void set_alarm(double seconds)
{
    time_t whole = (time_t)seconds;
    struct itimerval timer = {.it_value = {whole, (suseconds_t)(1e6 * (seconds - (double)whole))}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static void answer(gal_text *row, shift *s)
{
    const worker *w = s->w;
    const slot *job = w->pool->slot + s->job % WINDOW;
    const char *input = w->pool->text + job->offset;
    galois_context *context = w->context;
    bool timed = context->options.timeout > 0 && !w->call->in_process;
    context->file = job->file;
    context->line = job->line;
    if (timed)
        set_alarm(context->options.timeout + GRACE);
    row_header header = {.job = s->job};
    header.status = job->fault ? gal_refuse(context, w->call->command->run, input, GAL_EINPUT,
                                            w->pool->text + job->fault)
                               : gal_run(context, w->call->command->run, input);
    if (timed)
        set_alarm(0);
    if (header.status == GAL_OK && w->call->command->input == INPUT_LIBRARY &&
        !galois_integer(galois_get(context->result, "proved")))
        header.status = PASSED_OPEN;
    row->length = 0;
    gal_text_append(row, (const char *)&header, sizeof header);
    gal_write_row(row, context);
    header.length = row->length - sizeof header;
    memcpy(row->data, &header, sizeof header);
}

static void write_refusal(gal_text *row, const worker *w, gal_status status, const char *message)
{
    w->context->file = w->pool->slot[0].file;
    w->context->line = w->pool->slot[0].line;
    gal_refuse(w->context, w->call->command->run, w->pool->text, status, message);
    gal_write_row(row, w->context);
}

void worker_alone(gal_text *record, worker *w, int output)
{
    last_words words = {.fd = output};
    write_refusal(&words.no_memory, w, GAL_ELIMIT, "out of memory");
    write_refusal(&words.crash, w, GAL_EINTERNAL, "the computation broke off");
    guard_alone(&words);
    void *padding = offer_huge_pages();
    answer(record, &(shift){.w = w});
    free(padding);
    guard_alone(NULL);
    gal_text_clear(&words.no_memory);
    gal_text_clear(&words.crash);
}

void worker_run(worker *w)
{
    shift s = {w, w->pool->station + w->number, .last_bell = gal_now()};
    gal_text row = {0};
    w->context->degree = &s.station->degree;
    w->context->bound = &s.station->bound;
    galois_on_progress(w->context, note_progress, &s);
    while (await_job(&s))
    {
        answer(&row, &s);
        if (!deliver(&s, row.data, row.length) ||
            (gal_now() > s.last_bell + BELL_INTERVAL && !ring_bell(&s)))
            break;
    }
    gal_text_clear(&row);
    galois_on_progress(w->context, NULL, NULL);
}

/* ---- Processes ---- */

_Noreturn void worker_process(worker *w, pid_t parent)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent)
        _exit(EXIT_FAILURE);
    (void)signal(SIGINT, SIG_IGN);
    (void)signal(SIGTERM, SIG_IGN);
    (void)signal(SIGALRM, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    dup2(STDERR_FILENO, STDOUT_FILENO); /* FLINT prints its complaints there */

    struct rlimit limit;
    if (w->call->memory > 0 && getrlimit(RLIMIT_DATA, &limit) == 0)
    {
        limit.rlim_cur = FLINT_MIN(limit.rlim_cur, (rlim_t)w->call->memory << 20);
        setrlimit(RLIMIT_DATA, &limit);
    }
    guard_memory();

    void *padding = offer_huge_pages();
    worker_run(w);
    free(padding);
#ifdef GAL_SANITIZE
    galois_context_free(w->context);
    galois_thread_cleanup();
    exit(EXIT_SUCCESS); /* which looks for leaks */
#else
    _exit(EXIT_SUCCESS);
#endif
}
