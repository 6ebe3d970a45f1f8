/* base.h: what every folder needs: memory, random numbers, text, and the context of one
   computation. */
#ifndef GAL_BASE_H
#define GAL_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/compat.h"

#define GAL_PRINTF(fmt, first) __attribute__((format(printf, fmt, first)))

/* glibc's calloc bypasses the thread's cache of small blocks. */
static inline void *gal_zeroed(size_t bytes)
{
    return bytes < 1024 ? memset(flint_malloc(bytes), 0, bytes) : flint_calloc(bytes, 1);
}

/* Arrays on FLINT's allocator; release them with flint_free. GAL_NEW fills with zeros. */
#define GAL_NEW(type, count) ((type *)gal_zeroed(((size_t)(count) + 1) * sizeof(type)))
#define GAL_RESIZE(type, array, count)                                                             \
    ((type *)flint_realloc(array, ((size_t)(count) + 1) * sizeof(type)))

/* A point of a permutation domain, counted from 0. */
typedef uint16_t gal_pt;
#define GAL_MAX_POINTS 65535

/* ---- Random numbers (SplitMix64). Any value is a valid state. ---- */

static inline uint64_t gal_mix(uint64_t z)
{
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

static inline uint64_t gal_random(uint64_t *state)
{
    return gal_mix(*state += 0x9e3779b97f4a7c15U);
}

/* A number in [0, bound). */
static inline int gal_random_below(uint64_t *state, int bound)
{
    return (int)(((gal_random(state) >> 32) * (uint64_t)bound) >> 32);
}

/* ---- Growing text. A zeroed struct is empty, with data NULL. ---- */

typedef struct
{
    char *data;
    size_t length, capacity;
} gal_text;

void gal_text_clear(gal_text *text);
void gal_text_append(gal_text *text, const char *bytes, size_t length);
void gal_text_printf(gal_text *text, const char *format, ...) GAL_PRINTF(2, 3);
void gal_text_fmpz(gal_text *text, const fmpz_t value);

/* Faster than gal_text_printf. */
void gal_write(gal_text *out, const char *text);
void gal_write_integer(gal_text *out, long value);

/* ---- The context of one computation, used by one thread at a time. ---- */

typedef enum
{
    GAL_OK,
    GAL_EINPUT,    /* the input is not valid for the call */
    GAL_ELIMIT,    /* the input is beyond a stated limit */
    GAL_ETIMEOUT,  /* the deadline passed */
    GAL_ECANCELED, /* the caller asked to stop */
    GAL_EDATA,     /* a table or the groups library is missing or damaged */
    GAL_EINTERNAL  /* a self-check failed */
} gal_status;

typedef enum
{
    GAL_PROOF_DEFAULT, /* prove what is affordable */
    GAL_PROOF_ALWAYS,
    GAL_PROOF_NEVER /* skip the proofs that cost anything */
} gal_proof_mode;

typedef struct
{
    /* Options. */
    gal_proof_mode proof;
    uint64_t seed;
    ulong least_prime; /* the p-adic roots use no smaller prime */
    slong trial_bits;  /* if not 0, values are first tested at no more than this precision */
    double deadline;   /* on the clock of gal_now; 0 for none */
    int (*canceled)(void *user);                       /* polled; may be NULL */
    void (*progress)(void *user, const char *message); /* before long phases; may be NULL */
    void *user;
    struct gal_memo *memo;   /* keeps group theory between calls (descent.h); may be NULL */
    struct gal_bound *bound; /* learns what a time-out can report (perm.h); may be NULL */
    gal_text *explain;       /* receives the account of the computation; may be NULL */
    bool detailed;           /* the account has details too */

    /* The first failure. It stays until the caller resets status. */
    gal_status status;
    char message[256];
} gal_ctx;

void gal_ctx_init(gal_ctx *ctx);

/* Seconds on a monotonic clock. */
double gal_now(void);

/* Records a failure, unless one is recorded already. Returns ctx->status. */
gal_status gal_fail(gal_ctx *ctx, gal_status status, const char *format, ...) GAL_PRINTF(3, 4);

/* Whether to give up: after a failure, the deadline or a cancellation. Every loop that can run
   long polls this, and its function then releases what it holds and returns ctx->status. */
bool gal_stopped(gal_ctx *ctx);

/* ---- The account of a computation ----

   Beside printf's %d, %ld, %lu and %s, the formats know %Z for an fmpz_t. After a failure or a stop
   nothing is added, as results then mean nothing. */

/* Appends a line to ctx->explain, if there is one: a sentence for a reader of a textbook, which
   claims only what is established. Numbers with more digits than this are abbreviated. */
#define GAL_WHOLE_DIGITS 30
void gal_explain(gal_ctx *ctx, const char *format, ...);

/* The same as a part of a sentence, to any text. */
void gal_phrase(gal_text *text, const char *format, ...);

static inline bool gal_wants_details(const gal_ctx *ctx)
{
    return ctx->explain && ctx->detailed;
}

/* Appends an indented line on the course of the work, with whole numbers, if details are wanted. */
void gal_detail(gal_ctx *ctx, const char *format, ...);

#endif
