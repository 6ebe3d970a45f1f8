/* queue.c: the rows that a line has given, until they are taken. */
#include "cli/input/input.h"

/* Precedes the text and the kept cells of a row, each with its terminator. */
typedef struct
{
    long number;
    const char *fault;
    size_t text_bytes, kept_bytes;
} entry;

void queue_put(row_queue *queue, const line *row, const char *ring)
{
    gal_text *bytes = &queue->bytes;
    if (queue->taken == bytes->length)
        queue->taken = bytes->length = 0;
    size_t at = bytes->length, length = strlen(row->text);
    entry e = {row->number, row->fault, 0, row->kept ? strlen(row->kept) + 1 : 0};
    if (length > GAL_MAX_TEXT)
    {
        e.fault = "the wrapped line is above the limit of 32 MB";
        length = 40;
    }
    gal_text_append(bytes, (const char *)&e, sizeof e);
    gal_text_append(bytes, row->text, length);
    if (*ring)
        gal_text_printf(bytes, " over %s", ring);
    gal_text_append(bytes, "", 1);
    e.text_bytes = bytes->length - at - sizeof e;
    gal_text_append(bytes, row->kept, e.kept_bytes);
    memcpy(bytes->data + at, &e, sizeof e);
}

bool queue_take(line *out, row_queue *queue)
{
    if (queue->taken == queue->bytes.length)
        return false;
    entry e;
    memcpy(&e, queue->bytes.data + queue->taken, sizeof e);
    char *text = queue->bytes.data + queue->taken + sizeof e;
    *out = (line){text, e.number, e.fault, e.kept_bytes > 0 ? text + e.text_bytes : NULL};
    queue->taken += sizeof e + e.text_bytes + e.kept_bytes;
    return true;
}
