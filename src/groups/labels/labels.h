/* labels.h: the transitive groups library, and the label nTk of a permutation group. */
#ifndef GAL_LABELS_H
#define GAL_LABELS_H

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

/* ---- Labels ---- */

/* The number of transitive groups of degree n, or 0 where the library has none. */
int gal_label_count(int n);

/* Fails with GAL_EINPUT unless the library has a group nTk, for k = number. */
gal_status gal_label_check(int n, int number, gal_ctx *ctx);

/* Sets number to the k of the label nTk, or to 0 if the group is intransitive or its degree is not
   in the library. */
gal_status gal_label(int *number, const gal_group *group, gal_ctx *ctx);

/* The number of S_n, or of A_n for n >= 3, as gal_label gives it. It needs no chain. */
int gal_giant_label(int n, bool alternating);

#endif
