/* main.c: the command galois. */
#include <signal.h>
#include <unistd.h>

#include "cli/cli.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

static int inform(const call *c)
{
    sink out = {.fd = STDOUT_FILENO, .name = "the output"};
    if (c->version)
        gal_text_printf(&out.pending, "galois %s (FLINT %s)\n", galois_version(), flint_version);
    else if (c->words)
        write_words(&out.pending, c->command);
    else
        write_help(&out.pending, c->command);
    sink_close(&out);
    return out.failed ? EXIT_UNANSWERED : EXIT_ANSWERED;
}

/* Long products take and release megabytes in turn. By default glibc returns them to the system,
   and each page is then faulted in again. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    (void)mallopt(M_MMAP_THRESHOLD, 32 << 20);
    (void)mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
}

int main(int argc, char **argv)
{
    /* A closed pipe and an oversized file become errors of write. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    keep_freed_memory();
    call c;
    int status = EXIT_WRONG_CALL;
    if (call_init(&c, argc, argv))
        status = c.help || c.version || c.words ? inform(&c) : run_batch(&c);
    call_clear(&c);
    galois_thread_cleanup();
    return status;
}
