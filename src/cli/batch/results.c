/* results.c: collecting the rows of the workers, and writing them in the order of the input. */
#include "cli/batch/supervisor.h"

static char *copy_of(const char *text)
{
    return memcpy(flint_malloc(strlen(text) + 1), text, strlen(text) + 1);
}

void keep_cells(batch *b, const char *kept)
{
    if (kept)
        b->kept[b->published % WINDOW] = copy_of(kept);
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

void accept_row(batch *b, long job, const char *text, size_t length, int status)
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

void collect(batch *b, member *h)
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
