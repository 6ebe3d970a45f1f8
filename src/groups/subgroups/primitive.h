/* primitive.h: what the reader of groupdata/primitive.bin shares with its generator. The format is
   described in groupdata/README.md. */
#ifndef GAL_PRIMITIVE_H
#define GAL_PRIMITIVE_H

#include "groups/subgroups/subgroups.h"

#define GAL_PRIMITIVE_MAGIC "GALPRIM\1" /* the last byte is the version of the format */
#define GAL_PRIMITIVE_MAGIC_SIZE 8

enum
{
    GAL_PRIMITIVE_TOP = 1,      /* the group lies in no other of the table */
    GAL_PRIMITIVE_MAXIMALS = 2, /* a standard pair and the maximal subgroups follow */
    GAL_PRIMITIVE_EVEN_TOP = 4  /* it is even, and lies in no other even group of the table */
};

/* Random elements by product replacement. They depend on the generators alone, not on a chain. */
typedef struct
{
    gal_perms pool; /* row 0 accumulates */
    uint64_t state;
} gal_mixer;

void gal_mixer_init(gal_mixer *mixer, const gal_perms *gens, uint64_t seed);
void gal_mixer_clear(gal_mixer *mixer);

/* The result lasts until the next call. */
const gal_pt *gal_mixer_next(gal_mixer *mixer);

/* Two elements that generate a transitive subgroup and are easy to find again in a conjugate of
   the group: element i is the power exponent[i] of an element whose cycle type is shape[i]. */
typedef struct
{
    uint32_t shape[2];
    ulong exponent[2];
    gal_perms element;
} gal_standard_pair;

/* Looks for an x that conjugates gens, whose group contains the pair, into target. The mixer draws
   from target. Returns the number of draws that it took, or 0 if limit draws were too few. */
int gal_match_pair(gal_pt *x, const gal_standard_pair *pair, const gal_perms *gens,
                   const gal_group *target, gal_mixer *mixer, int limit);

/* Finds an x that conjugates each row of from to the same row of to, if there is one. */
bool gal_simultaneous_conjugator(gal_pt *x, const gal_perms *from, const gal_perms *to);

/* Whether x conjugates each of gens into target. */
bool gal_conjugates_into(const gal_pt *x, const gal_perms *gens, const gal_group *target);

#endif
