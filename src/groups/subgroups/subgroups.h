/* subgroups.h: what the generated tables know about permutation groups. */
#ifndef GAL_TABLES_H
#define GAL_TABLES_H

#include "groups/perm/perm.h"

/* ---- Embedded files ---- */

/* A file of groupdata/, followed by a zero byte at *end. An entry NAME of `embedded` in
   groupdata/meson.build defines `const gal_blob gal_data_NAME[]`: its files, then a null entry. */
typedef struct
{
    const unsigned char *begin, *end;
} gal_blob;

/* ---- Groups as text ---- */

/* Initialises gens from permutations in cycle notation, separated by commas and optionally within
   brackets: "(1,2,3)(4,5), (1,2)". Points may also be separated by spaces. The degree is n, or if n
   is 0 the largest point named (at least 1). On failure (GAL_EINPUT, with the column in the
   message) gens is empty. */
gal_status gal_parse_cycles(gal_perms *gens, const char *text, size_t length, int n, gal_ctx *ctx);

/* Reads a label such as "12T31". Fails with GAL_EINPUT unless the library has that group. */
gal_status gal_parse_label(int *n, int *number, const char *text, gal_ctx *ctx);

/* ---- The installed transitive groups library (GAP's package TransGrp) ---- */

/* A reader, for one thread. It keeps the file that it read last, so ask in rising order. The
   environment variable GALOIS_TRANSGRP overrides the package's folder. */
typedef struct gal_library gal_library;

typedef struct
{
    gal_perms gens;
    fmpz_t order;
    bool primitive, even;
    int transitivity;
    char name[128]; /* as stored; empty where there is none, or only a placeholder */
} gal_library_entry;

/* Opening reads nothing and cannot fail. */
gal_library *gal_library_open(void);
void gal_library_close(gal_library *library);

/* Initialises entry with the group nTk, for k = number. Fails with GAL_EINPUT if there is no such
   label, and with GAL_EDATA if the library is absent or damaged; there is then nothing to clear. */
gal_status gal_library_read(gal_library_entry *entry, gal_library *library, int n, int number,
                            gal_ctx *ctx);
void gal_library_entry_clear(gal_library_entry *entry);

/* ---- Labels and names ---- */

/* The number of transitive groups of degree n, or 0 where the library has none. */
int gal_label_count(int n);

/* Fails with GAL_EINPUT unless the library has a group nTk, for k = number. */
gal_status gal_label_check(int n, int number, gal_ctx *ctx);

/* Sets number to the k of the label nTk, or to 0 if the group is intransitive or its degree is not
   in the library. */
gal_status gal_label(int *number, const gal_group *group, gal_ctx *ctx);

/* Appends a readable name of any permutation group; number is the result of gal_label. */
void gal_name(gal_text *name, const gal_group *group, int number);

/* The number of S_n, or of A_n for n >= 3, as gal_label gives it, and its name; neither needs a
   chain. */
int gal_giant_label(int n, bool alternating);
void gal_giant_name(gal_text *name, int n, bool alternating);

/* ---- Primitive groups ---- */

typedef struct
{
    int count;
    gal_group *group;
} gal_groups;

/* Appends a place, for the caller to initialise. A zeroed list is empty. */
gal_group *gal_groups_push(gal_groups *list);
void gal_groups_clear(gal_groups *list);

/* Initialises the list of the primitive groups of degree n that do not contain A_n and lie in no
   other such group, up to conjugacy in S_n. Returns false if the table lacks the degree. */
bool gal_primitive_tops(gal_groups *tops, int n, gal_ctx *ctx);

/* For a primitive group that is not solvable and does not contain A_n, initialises the list of its
   maximal subgroups that are primitive, up to conjugacy in the group. Returns false if the table
   lacks the group. */
bool gal_primitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx);

/* A hash of the cycle type with these cycle lengths, in any order and with the fixed points. */
uint32_t gal_shape(const gal_pt *length, int cycles);

/* The same for the cycle type of a permutation. */
uint32_t gal_perm_shape(const gal_pt *a, int n);

/* What is known about a group that is sought. */
typedef struct
{
    const fmpz *divisor; /* of its order; may be NULL */
    int shapes;
    const uint32_t *shape; /* cycle types that occur in it */
} gal_sieve;

/* The same two lists, without the groups whose stored order or cycle types show that they cannot
   contain the group sought. A discarded group costs no stabiliser chain. */
bool gal_primitive_tops_sieved(gal_groups *tops, int n, const gal_sieve *sieve, gal_ctx *ctx);
bool gal_primitive_maximals_sieved(gal_groups *maximals, const gal_group *group,
                                   const gal_sieve *sieve, gal_ctx *ctx);

/* Initialises the list of the maximal subgroups of A_n that are primitive, up to conjugacy in A_n,
   for n >= 5. The sieve may be NULL. Returns false if the table lacks the degree. */
bool gal_primitive_even_tops(gal_groups *tops, int n, const gal_sieve *sieve, gal_ctx *ctx);

/* ---- Maximal subgroups of any group ---- */

/* Initialises the list of the maximal subgroups of a transitive group that are transitive, up to
   conjugacy in the group. Fails with GAL_ELIMIT if a simple composition factor is in no table; that
   does not happen up to degree 47. */
gal_status gal_transitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx);

/* What is known about a label. */
typedef struct
{
    gal_library_entry entry; /* generators, order and properties */
    gal_text name;
    bool solvable;
    int maximals;
    int *maximal; /* rising: the k of nTk for each class of transitive maximal subgroups */
} gal_description;

/* Initialises the description of nTk, for k = number. After a failure there is nothing to clear. */
gal_status gal_describe(gal_description *description, gal_library *library, int n, int number,
                        gal_ctx *ctx);
void gal_description_clear(gal_description *description);

#endif
