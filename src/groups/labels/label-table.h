/* label-table.h: fingerprints and the format of the label tables, shared with their generator.
   groupdata/README.md describes the format. */
#ifndef GAL_TABLES_LABELS_H
#define GAL_TABLES_LABELS_H

#include "groups/labels/labels.h"

enum
{
    GAL_LABELS_VERSION = 1,
    GAL_LABEL_LEVELS = 5,
    GAL_LABEL_NUMBER_BITS = 20,
    GAL_LABEL_BLOCK = 64 /* entries under one checksum */
};

/* Extends the fingerprint of a transitive group by one level; before level 0 it is 0. Conjugate
   groups have the same fingerprints. */
uint64_t gal_fingerprint(uint64_t previous, const gal_group *group, int level);

/* The entry for a fingerprint, with 0 in place of the number. */
static inline uint64_t gal_label_key(uint64_t fingerprint, int level)
{
    return ((uint64_t)level << 61 | fingerprint >> 3) >> GAL_LABEL_NUMBER_BITS
                                                             << GAL_LABEL_NUMBER_BITS;
}

/* Appends the table of degree n, given its entries in rising order. */
void gal_label_table_write(gal_text *table, const uint64_t *entries, int n);

/* gal_label for a transitive group, from the given table of its degree. */
gal_status gal_label_lookup(int *number, const gal_blob *table, const gal_group *group,
                            gal_ctx *ctx);

#endif
