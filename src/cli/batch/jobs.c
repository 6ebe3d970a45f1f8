/* jobs.c: putting the jobs of the inputs into the pool, or answering a lone one. */
#include "cli/batch/supervisor.h"

volatile sig_atomic_t interruption;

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
    keep_cells(b, row->kept);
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

void fill(batch *b)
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
    accept_row(b, 0, record.data + sizeof header, header.length, (int)header.status);
    gal_text_clear(&record);
}

void feed(batch *b)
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
