/* crew.c: starting workers, replacing those that die, and ending them. */
#include <errno.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/batch/supervisor.h"

static void *run_thread(void *argument)
{
    worker_run(argument);
    close(((worker *)argument)->socket);
    galois_thread_cleanup();
    return NULL;
}

static int start_thread(batch *b, member *h)
{
    h->worker.context = galois_context_new();
    h->worker.context->options = b->call->context->options;
    int error = pthread_create(&h->thread, NULL, run_thread, &h->worker);
    if (error)
    {
        galois_context_free(h->worker.context);
        close(h->worker.socket);
    }
    return error;
}

static int start_process(batch *b, member *h)
{
    pid_t parent = getpid();
    h->process = fork();
    int error = h->process < 0 ? errno : 0;
    if (h->process == 0)
    {
        for (member *other = b->crew; other < b->crew + b->call->jobs; other++)
            if (other->alive || other == h)
                close(other->socket);
        worker_process(&h->worker, parent);
    }
    close(h->worker.socket);
    return error;
}

/* If the system allows no more workers, the batch goes on with those that it has. */
static bool hire(batch *b)
{
    member *h = b->crew;
    while (h->alive)
        h++;
    int pair[2], error = socketpair(AF_UNIX, SOCK_STREAM, 0, pair) == 0 ? 0 : errno;
    if (!error)
    {
        h->socket = pair[0];
        h->worker = (worker){b->pool, b->call, b->call->context, (int)(h - b->crew), pair[1]};
        error = (b->call->in_process ? start_thread : start_process)(b, h);
        if (error)
            close(h->socket);
    }
    h->alive = !error;
    b->alive += h->alive;
    if (b->alive == 0)
    {
        complain("cannot start a worker: %s", strerror(error));
        b->broken = true;
    }
    return h->alive;
}

/* Waits for a worker to end, and returns its status as waitpid gives it. */
static int dismiss(batch *b, member *h)
{
    int status = 0;
    close(h->socket);
    if (b->call->in_process)
    {
        pthread_join(h->thread, NULL);
        galois_context_free(h->worker.context);
    }
    else
        while (waitpid(h->process, &status, 0) < 0 && errno == EINTR)
            ;
    h->alive = false;
    b->alive--;
    return status;
}

static void refuse(batch *b, long job, station *own, int ending)
{
    int signal = WIFSIGNALED(ending) ? WTERMSIG(ending) : 0;
    int code = WIFEXITED(ending) ? WEXITSTATUS(ending) : 0;
    char message[100];
    gal_status status = signal == SIGALRM                             ? GAL_ETIMEOUT
                        : signal == SIGKILL || code == EXIT_NO_MEMORY ? GAL_ELIMIT
                                                                      : GAL_EINTERNAL;
    if (status == GAL_EINTERNAL)
        (void)snprintf(message, sizeof message, "the computation broke off (%s)",
                       signal ? strsignal(signal)
                              : "a library gave up, perhaps for lack of memory");
    else
        (void)snprintf(message, sizeof message, "%s",
                       signal == SIGALRM   ? "timed out"
                       : signal == SIGKILL ? "killed by the system, probably out of memory"
                                           : "out of memory");
    const slot *s = b->pool->slot + job % WINDOW;
    galois_context *context = b->call->context;
    context->file = s->file;
    context->line = s->line;
    context->degree = &own->degree;
    context->bound = &own->bound;
    gal_refuse(context, b->call->command->run, b->pool->text + s->offset, status, message);
    gal_text row = {0};
    gal_write_row(&row, context);
    accept_row(b, job, row.data, row.length, (int)status);
    gal_text_clear(&row);
}

void bury(batch *b, member *h)
{
    int ending = dismiss(b, h), number = h->worker.number;
    station *s = b->pool->station + number;
    collect(b, h);
    h->inbox.length = 0;
    atomic_store(&s->asleep, false);
    for (long job = b->finished; job < b->published; job++)
        if (atomic_load(&b->pool->slot[job % WINDOW].ticket) == -1 - number &&
            !b->early[job % WINDOW].text)
        {
            refuse(b, job, s, ending);
            return;
        }
}

void wake_workers(batch *b)
{
    long waiting = b->published - atomic_load(&b->pool->next);
    for (member *h = b->crew; waiting > 0 && h < b->crew + b->call->jobs; h++)
        if (h->alive && atomic_exchange(&b->pool->station[h->worker.number].asleep, false))
            waiting -= send(h->socket, "", 1, MSG_DONTWAIT) == 1;
    while (waiting-- > 0 && b->alive < FLINT_MIN(b->call->jobs, b->published - b->finished) &&
           hire(b))
        ;
}

void stop_workers(batch *b)
{
    atomic_store(&b->pool->stopping, true);
    bool early = b->finished < b->published;
    for (member *h = b->crew; h < b->crew + b->call->jobs; h++)
    {
        if (h->alive && early)
            collect(b, h);
        if (h->alive && early && b->call->in_process)
            galois_cancel(h->worker.context);
        else if (h->alive && early)
            kill(h->process, SIGKILL);
    }
    meter_hide(&b->meter);
    sink_flush(&b->out);
    for (member *h = b->crew; h < b->crew + b->call->jobs; h++)
    {
        if (h->alive && dismiss(b, h) != 0 && !early)
        {
            complain("a worker did not end cleanly");
            b->broken = true;
        }
        gal_text_clear(&h->inbox);
    }
}
