/* t-public.c: the public interface, from several threads. */
#include <pthread.h>
#include <string.h>
#include <time.h>

#include "galois.h"
#include "tests/check.h"

static const char *const KNOWN[][2] = {{"x^5-x-1", "5T5"},         {"x^8-2", "8T8"},
                                       {"x^7-7*x+3", "7T5"},       {"x^12-2", "12T28"},
                                       {"x^18+9*x^9+27", "18T16"}, {"x^4+1", "4T2"}};

static void *label_all(void *unused)
{
    galois_context *context = galois_context_new();
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++)
    {
        CHECK(galois_group(context, KNOWN[i][0]) == GALOIS_OK, "%s", galois_error(context));
        const char *label = galois_string(galois_get(galois_result(context), "label"));
        CHECK(label && strcmp(label, KNOWN[i][1]) == 0, "%s", KNOWN[i][0]);
    }
    CHECK(galois_subfields(context, "x^6+108") == GALOIS_OK, "%s", galois_error(context));
    long degrees = 0;
    for (const galois_value *field = galois_first(galois_get(galois_result(context), "subfields"));
         field; field = galois_next(field))
        degrees += galois_integer(galois_get(field, "degree"));
    CHECK(degrees == 2 + 3 + 3 + 3, "%ld", degrees);
    galois_context_free(context);
    galois_thread_cleanup();
    return unused;
}

static void *cancel_soon(void *context)
{
    nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    galois_cancel(context);
    return NULL;
}

static void check_failures(galois_context *context)
{
    CHECK(!galois_result(context) && !*galois_output(context), "a new context has no result");
    CHECK(galois_set(context, "timeout", "soon") == GALOIS_EINPUT, "a bad value");
    CHECK(galois_set(context, "colour", "1") == GALOIS_EINPUT, "a bad name");
    CHECK(galois_group(context, "x^99999") == GALOIS_ELIMIT, "%s", galois_error(context));
    CHECK(!galois_string(galois_get(galois_result(context), "label")), "a failure has no label");

    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, cancel_soon, context) == 0, "no thread");
    CHECK(galois_group(context, "x^600+x^2+3") == GALOIS_ECANCELED, "%s", galois_error(context));
    pthread_join(thread, NULL);
    CHECK(galois_group(context, "x^3-2") == GALOIS_OK && !*galois_error(context), "after that");
    CHECK(strcmp(galois_output(context), "3T2  S3  order 6  proved\n") == 0, "the text");
}

int main(void)
{
    pthread_t thread[4];
    for (int i = 0; i < 4; i++)
        CHECK(pthread_create(thread + i, NULL, label_all, NULL) == 0, "no thread");
    for (int i = 0; i < 4; i++)
        pthread_join(thread[i], NULL);
    galois_context *context = galois_context_new();
    check_failures(context);
    galois_context_free(context);
    galois_thread_cleanup();
    return 0;
}
