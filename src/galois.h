/* galois.h: the public interface of libgalois. See docs/user/library.md.

   A context holds options and the result of its last computation. One thread at a time may use
   it; different contexts are independent. The library never prints. */
#ifndef GALOIS_H
#define GALOIS_H

#ifdef __cplusplus
extern "C"
{
#endif

#ifdef __GNUC__
#define GALOIS_API __attribute__((visibility("default")))
#else
#define GALOIS_API
#endif

    typedef enum
    {
        GALOIS_OK,
        GALOIS_EINPUT,    /* the input or an option is not valid */
        GALOIS_ELIMIT,    /* the input is beyond a stated limit */
        GALOIS_ETIMEOUT,  /* the time of the option "timeout" ran out */
        GALOIS_ECANCELED, /* galois_cancel was called */
        GALOIS_EDATA,     /* a table or the groups library is missing or damaged */
        GALOIS_EINTERNAL  /* a self-check failed */
    } galois_status;

    typedef struct galois_context galois_context;
    typedef struct galois_value galois_value;

    GALOIS_API const char *galois_version(void);

    /* ---- Contexts ---- */

    GALOIS_API galois_context *galois_context_new(void);
    GALOIS_API void galois_context_free(galois_context *context);

    /* Sets an option of the command, named without its dashes: ("timeout", "2.5"). A switch takes
       the value "1" or "0". */
    GALOIS_API galois_status galois_set(galois_context *context, const char *name,
                                        const char *value);

    /* Has report called before each long phase. NULL turns that off. */
    GALOIS_API void galois_on_progress(galois_context *context,
                                       void (*report)(void *user, const char *message), void *user);

    /* Stops the computation that is running, or else the next one. This alone may be called from
       another thread, or from a signal handler. */
    GALOIS_API void galois_cancel(galois_context *context);

    /* Frees the calling thread's caches in FLINT and nauty. Call it before a thread ends. */
    GALOIS_API void galois_thread_cleanup(void);

    /* ---- Computations: one for each command, on one line of its input ---- */

    GALOIS_API galois_status galois_group(galois_context *context, const char *polynomial);
    GALOIS_API galois_status galois_subfields(galois_context *context, const char *polynomial);
    GALOIS_API galois_status galois_start(galois_context *context, const char *polynomial);

    GALOIS_API galois_status galois_automorphisms(galois_context *context, const char *polynomial);

    /* The roots of g in the field of f. */
    GALOIS_API galois_status galois_embed(galois_context *context, const char *g, const char *f);

    /* Needs one of the options "subgroup" and "degree". */
    GALOIS_API galois_status galois_fixed_field(galois_context *context, const char *polynomial);
    GALOIS_API galois_status galois_splitting_field(galois_context *context,
                                                    const char *polynomial);

    /* A certificate of the Galois group over Q, for galois-verify. Fails unless it is proved. */
    GALOIS_API galois_status galois_certify(galois_context *context, const char *polynomial);

    /* The roots in radicals; or, with success too, the simple factor that forbids them. */
    GALOIS_API galois_status galois_radicals(galois_context *context, const char *polynomial);

    /* The decompositions of a rational function. */
    GALOIS_API galois_status galois_decompose(galois_context *context, const char *function);

    /* The label of a group given by cycles, as in "(1,2,3),(1,2)". */
    GALOIS_API galois_status galois_identify(galois_context *context, const char *generators);

    /* The command `galois group`: the group with a label, as in "12T31". */
    GALOIS_API galois_status galois_lookup(galois_context *context, const char *label);

    /* Checks one group of the library, "12T31", one seeded group, "32S7" or "12I3", or one labelled
       polynomial, "5T5 x^5-x-1". A mismatch fails with GALOIS_EINTERNAL. */
    GALOIS_API galois_status galois_validate(galois_context *context, const char *label);

    /* ---- Results. They last until the next call of a computation or of galois_set. ---- */

    /* Why the last call failed, or "". */
    GALOIS_API const char *galois_error(const galois_context *context);

    /* The result as the command prints it, in the format that the option "format" names. */
    GALOIS_API const char *galois_output(galois_context *context);

    /* The result as a record, with the keys of the command's JSON. */
    GALOIS_API const galois_value *galois_result(const galois_context *context);

    /* The member of a record, the first item of a list, and the item after an item. Each is NULL if
       there is none, or if the argument is NULL. */
    GALOIS_API const galois_value *galois_get(const galois_value *record, const char *key);
    GALOIS_API const galois_value *galois_first(const galois_value *list);
    GALOIS_API const galois_value *galois_next(const galois_value *item);

    /* A string, a polynomial or an order, else NULL; a small integer or a truth value, else 0. */
    GALOIS_API const char *galois_string(const galois_value *value);
    GALOIS_API long galois_integer(const galois_value *value);

#ifdef __cplusplus
}
#endif

#endif
