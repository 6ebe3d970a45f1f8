/* batch.c: the supervisor, which reads jobs, keeps workers, and writes their rows in order. */
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/pool.h"

/* A row that is ready waits at most so many milliseconds for the supervisor to notice it. */
#define PATIENCE 25

typedef struct
{
    worker worker;
    bool alive;
    int socket;
    pid_t process;
    pthread_t thread;
    gal_text inbox; /* the start of a row that is still arriving */
} hand;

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
    hand *hand;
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

static volatile sig_atomic_t interruption;

static void interrupt(int signal)
{
    interruption = signal;
}

/* ---- Rows ---- */

static char *copy_of(const char *text)
{
    return memcpy(flint_malloc(strlen(text) + 1), text, strlen(text) + 1);
}

/* The header waits for the first row, so that the reader has seen the table's own. */
static void write_with_kept(batch *b, gal_span row, char **kept)
{
    const char *first = b->inputs.first_kept.data;
    if (!b->columns)
        b->columns = copy_of(first ? first : "");
    if (b->out.header.length > 0)
        write_kept_names(&b->out.pending, b->columns, b->call->command->run);
    gal_text_append(&b->out.pending, b->out.header.data, b->out.header.length);
    b->out.header.length = 0;
    if (!write_kept_row(&b->out.pending, row, *kept, b->columns,
                        b->call->context->options.format) &&
        !b->misplaced)
    {
        complain("some rows have columns that the first lacks; only --json keeps those");
        b->misplaced = true;
    }
    flint_free(*kept);
    *kept = NULL;
}

static void emit(batch *b, const char *text, size_t length, int status)
{
    const slot *job = b->pool->slot + b->finished++ % WINDOW;
    bool checking = b->call->command->input == INPUT_LIBRARY;
    b->share = job->share;
    b->out.rows++;
    if (checking)
        tally_add(&b->tally, b->pool->text + job->offset, status);
    status = status == PASSED_OPEN ? GAL_OK : status;
    b->out.failures += status != GAL_OK;
    if (checking && status == GAL_EDATA && b->tally.all.passed == 0)
        b->broken = true; /* the library is missing: one message is enough */
    if (b->call->keep)
        write_with_kept(b, (gal_span){text, text + length}, b->kept + (job - b->pool->slot));
    else if (!checking || status != GAL_OK)
        gal_text_append(&b->out.pending, text, length);
    /* Where rows go to a file, a person should still see why one failed. */
    if (status != GAL_OK && b->out.apart && strncmp(text, "error: ", FLINT_MIN(length, 7)) == 0)
    {
        meter_hide(&b->meter);
        complain("%.*s", (int)length - 8, text + 7);
    }
}

static void accept_row(batch *b, long job, const char *text, size_t length, int status)
{
    if (job != b->finished || b->broken)
    {
        early_row *row = b->early + job % WINDOW;
        *row = (early_row){flint_malloc(length + 1), length, status};
        memcpy(row->text, text, length);
        return;
    }
    emit(b, text, length, status);
    for (early_row *row; !b->broken && (row = b->early + b->finished % WINDOW)->text;)
    {
        emit(b, row->text, row->length, row->status);
        flint_free(row->text);
        row->text = NULL;
    }
}

static void collect(batch *b, hand *h)
{
    station *s = b->pool->station + h->worker.number;
    size_t taken = atomic_load(&s->taken), written = atomic_load(&s->written), at = 0;
    if (taken == written)
        return;
    size_t first = FLINT_MIN(written - taken, RING_BYTES - taken % RING_BYTES);
    gal_text_append(&h->inbox, s->ring + taken % RING_BYTES, first);
    gal_text_append(&h->inbox, s->ring, written - taken - first);
    atomic_store(&s->taken, written);
    for (row_header header; h->inbox.length - at >= sizeof header;
         at += sizeof header + header.length)
    {
        memcpy(&header, h->inbox.data + at, sizeof header);
        if (h->inbox.length - at - sizeof header < header.length)
            break;
        accept_row(b, header.job, h->inbox.data + at + sizeof header, header.length,
                   (int)header.status);
    }
    if (at > 0)
        memmove(h->inbox.data, h->inbox.data + at, h->inbox.length -= at);
}

/* ---- Workers ---- */

static void *run_thread(void *argument)
{
    worker_run(argument);
    close(((worker *)argument)->socket);
    galois_thread_cleanup();
    return NULL;
}

static int start_thread(batch *b, hand *h)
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

static int start_process(batch *b, hand *h)
{
    pid_t parent = getpid();
    h->process = fork();
    int error = h->process < 0 ? errno : 0;
    if (h->process == 0)
    {
        for (hand *other = b->hand; other < b->hand + b->call->jobs; other++)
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
    hand *h = b->hand;
    while (h->alive)
        h++;
    int pair[2], error = socketpair(AF_UNIX, SOCK_STREAM, 0, pair) == 0 ? 0 : errno;
    if (!error)
    {
        h->socket = pair[0];
        h->worker = (worker){b->pool, b->call, b->call->context, (int)(h - b->hand), pair[1]};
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
static int dismiss(batch *b, hand *h)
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

static void refuse(batch *b, long job, int *degree, int ending)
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
    context->degree = degree;
    gal_refuse(context, b->call->command->run, b->pool->text + s->offset, status, message);
    gal_text row = {0};
    gal_write_row(&row, context);
    accept_row(b, job, row.data, row.length, (int)status);
    gal_text_clear(&row);
}

/* A worker has died: its job gets an error. */
static void bury(batch *b, hand *h)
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
            refuse(b, job, &s->degree, ending);
            return;
        }
}

static void wake_workers(batch *b)
{
    long waiting = b->published - atomic_load(&b->pool->next);
    for (hand *h = b->hand; waiting > 0 && h < b->hand + b->call->jobs; h++)
        if (h->alive && atomic_exchange(&b->pool->station[h->worker.number].asleep, false))
            waiting -= send(h->socket, "", 1, MSG_DONTWAIT) == 1;
    while (waiting-- > 0 && b->alive < FLINT_MIN(b->call->jobs, b->published - b->finished) &&
           hire(b))
        ;
}

/* ---- Jobs ---- */

/* Finds room in the shared text, or returns false. The ring grows only for long lines, so that
   short ones touch little memory. */
static bool make_room(batch *b, size_t length)
{
    b->span = FLINT_MAX(b->span, FLINT_MIN(4 * (size_t)b->call->jobs * length, TEXT_BYTES));
    if (b->published == b->finished)
    {
        b->put = 0;
        return true;
    }
    size_t oldest = b->pool->slot[b->finished % WINDOW].offset;
    if (b->put > oldest && b->put + length > b->span && length < oldest)
        b->put = 0;
    return b->put > oldest ? b->put + length <= b->span : b->put + length < oldest;
}

static bool publish(batch *b)
{
    const line *row = &b->job.line;
    size_t length = strlen(row->text) + 1, more = row->fault ? strlen(row->fault) + 1 : 0;
    if (b->published - b->finished == WINDOW || !make_room(b, length + more))
        return false;
    slot *s = b->pool->slot + b->published % WINDOW;
    s->offset = b->put;
    s->fault = row->fault ? b->put + length : 0;
    s->file = b->job.file;
    s->line = row->number;
    s->share = b->job.share;
    memcpy(b->pool->text + s->offset, row->text, length);
    if (row->fault)
        memcpy(b->pool->text + s->fault, row->fault, more);
    if (row->kept)
        b->kept[b->published % WINDOW] = copy_of(row->kept);
    b->put += length + more;
    atomic_store_explicit(&s->ticket, b->published++, memory_order_release);
    return true;
}

static void read_jobs(batch *b)
{
    while (b->reading == READ_ONE && !interruption)
    {
        if (!b->holding)
            b->reading = inputs_next(&b->job, &b->inputs);
        b->holding = b->reading == READ_ONE && !publish(b);
        if (b->holding)
            break;
    }
}

static void fill(batch *b)
{
    lines_fill(&b->inputs.rows.lines);
    b->reading = READ_ONE;
}

/* Whether the first job is the only one, and needs no watching. Starting a worker would cost more
   than most answers do. */
static bool is_lone_job(batch *b)
{
    const call *c = b->call;
    if (b->published != 1 || b->finished > 0 || b->alive > 0 || b->meter.on || c->memory > 0 ||
        c->in_process || c->keep || c->context->options.timeout > 0 || b->pool->slot[0].fault)
        return false;
    struct pollfd input = {b->inputs.rows.lines.fd, POLLIN, 0};
    if (b->reading == READ_MORE && poll(&input, 1, 0) == 1)
    {
        fill(b);
        read_jobs(b);
    }
    return b->published == 1 && b->reading == READ_END;
}

static void answer_alone(batch *b)
{
    gal_text record = {0};
    row_header header;
    sink_flush(&b->out);
    (void)signal(SIGINT, SIG_DFL);
    (void)signal(SIGTERM, SIG_DFL);
    if (interruption || b->out.failed)
        return;
    worker_alone(&record, &(worker){b->pool, b->call, .context = b->call->context}, b->out.fd);
    memcpy(&header, record.data, sizeof header);
    emit(b, record.data + sizeof header, header.length, (int)header.status);
    gal_text_clear(&record);
}

static void feed(batch *b)
{
    read_jobs(b);
    if (is_lone_job(b))
        answer_alone(b);
    else
    {
        atomic_store(&b->pool->published, b->published);
        wake_workers(b);
    }
}

/* ---- The loop ---- */

static void show_progress(batch *b)
{
    char note[NOTE_BYTES] = "";
    for (long w = 0; w < b->call->jobs; w++)
    {
        station *s = b->pool->station + w;
        for (int i = 0;
             b->hand[w].alive && atomic_load(&s->note_job) == b->finished + 1 && i < NOTE_BYTES - 1;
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
        b->watch[w] = (struct pollfd){b->hand[w].alive ? b->hand[w].socket : -1, POLLIN, 0};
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
        hand *h = b->hand + w;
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

static void stop_workers(batch *b)
{
    atomic_store(&b->pool->stopping, true);
    bool early = b->finished < b->published;
    for (hand *h = b->hand; h < b->hand + b->call->jobs; h++)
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
    for (hand *h = b->hand; h < b->hand + b->call->jobs; h++)
    {
        if (h->alive && dismiss(b, h) != 0 && !early)
        {
            complain("a worker did not end cleanly");
            b->broken = true;
        }
        gal_text_clear(&h->inbox);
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
    b.hand = GAL_NEW(hand, c->jobs);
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
    flint_free(b.hand);
    munmap(b.pool, b.pool_bytes);
    return status;
}
