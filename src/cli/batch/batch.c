/* batch.c: the supervisor's loop, from the first job to the exit status. */
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/batch/supervisor.h"

/* A row that is ready waits at most so many milliseconds for the supervisor to notice it. */
#define PATIENCE 25

static void show_progress(batch *b)
{
    char note[NOTE_BYTES] = "";
    for (long w = 0; w < b->call->jobs; w++)
    {
        station *s = b->pool->station + w;
        for (int i = 0;
             b->crew[w].alive && atomic_load(&s->note_job) == b->finished + 1 && i < NOTE_BYTES - 1;
             i++)
            note[i] = atomic_load(s->note + i);
    }
    meter_show(&b->meter, b->out.rows, b->share, note);
}

/* Sleeps until the input, a worker or the output has news, and acts on it. */
static void await_news(batch *b)
{
    long jobs = b->call->jobs;
    struct pollfd *input = b->watch + jobs, *output = input + 1;
    for (long w = 0; w < jobs; w++)
        b->watch[w] = (struct pollfd){b->crew[w].alive ? b->crew[w].socket : -1, POLLIN, 0};
    *input = (struct pollfd){b->reading == READ_MORE ? b->inputs.rows.lines.fd : -1, POLLIN, 0};
    *output = (struct pollfd){b->published > b->finished ? b->out.fd : -1, 0, 0};
    poll(b->watch, (nfds_t)jobs + 2, b->published > b->finished ? PATIENCE : 250);
    if (output->revents & (POLLERR | POLLHUP))
        sink_fail(&b->out, EPIPE);
    if (input->revents)
        fill(b);
    for (long w = 0; w < jobs; w++)
    {
        char bells[256];
        member *h = b->crew + w;
        if (b->watch[w].revents && read(h->socket, bells, sizeof bells) <= 0)
            bury(b, h);
        else if (h->alive)
            collect(b, h);
    }
}

static void supervise(batch *b)
{
    for (feed(b); b->reading != READ_END || b->finished < b->published; feed(b))
    {
        if (b->out.pending.length > 0 && !b->out.apart)
            meter_hide(&b->meter);
        sink_flush(&b->out);
        if (b->out.failed || b->broken || interruption)
            return;
        if (b->finished < b->published && meter_due(&b->meter))
            show_progress(b);
        await_news(b);
    }
}

static int conclude(batch *b)
{
    const call *c = b->call;
    if (c->command->input == INPUT_LIBRARY && !b->broken)
        b->broken = !tally_write(&b->out.pending, &b->tally, c);
    else if (b->out.failures > 0 && b->out.rows > 1 && b->out.apart && !b->out.failed && !b->broken)
        complain("%ld of %ld inputs were not answered", b->out.failures, b->out.rows);
    else if (b->inputs.count == 0 && b->out.rows == 0 && !interruption && !b->broken)
        complain("the input is empty");
    sink_close(&b->out);
    if (interruption && (b->reading != READ_END || b->finished < b->published))
    {
        if (c->output && c->command->input != INPUT_LIBRARY)
            complain("interrupted after %ld rows; add --resume to go on", b->out.rows);
        else
            complain("interrupted after %ld rows; add --skip %ld to go on", b->finished,
                     c->skip + b->finished);
        return 128 + interruption;
    }
    return b->out.failed || b->broken || b->out.failures > 0 ? EXIT_UNANSWERED : EXIT_ANSWERED;
}

static void interrupt(int signal)
{
    interruption = signal;
}

static void catch_signals(void)
{
    /* A second Ctrl-C ends the program at once. */
    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESETHAND};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    (void)signal(SIGCHLD, SIG_DFL);
}

int run_batch(call *c)
{
    batch b = {.call = c, .span = (size_t)1 << 20, .share = -1};
    b.pool_bytes = sizeof(pool) + (size_t)c->jobs * sizeof(station);
    if (!sink_open(&b.out, c))
    {
        sink_close(&b.out);
        return EXIT_UNANSWERED;
    }
    b.pool = mmap(NULL, b.pool_bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (b.pool == MAP_FAILED)
    {
        complain("out of memory");
        sink_close(&b.out);
        return EXIT_UNANSWERED;
    }
    b.crew = GAL_NEW(member, c->jobs);
    b.watch = GAL_NEW(struct pollfd, c->jobs + 2);
    b.early = GAL_NEW(early_row, WINDOW);
    b.kept = GAL_NEW(char *, c->keep ? WINDOW : 0);
    catch_signals();
    inputs_init(&b.inputs, c);
    meter_init(&b.meter, c);

    supervise(&b);
    stop_workers(&b);
    int status = conclude(&b);

    for (long job = b.finished; job < b.published; job++)
        flint_free(b.early[job % WINDOW].text);
    for (long job = b.finished; c->keep && job < b.published; job++)
        flint_free(b.kept[job % WINDOW]);
    flint_free(b.kept);
    flint_free(b.columns);
    inputs_clear(&b.inputs);
    flint_free(b.early);
    flint_free(b.watch);
    flint_free(b.crew);
    munmap(b.pool, b.pool_bytes);
    return status;
}
