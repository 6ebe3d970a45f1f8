/* canonical-form.h: canonical forms of transitive groups under conjugation in the symmetric group.

   A labelling is a permutation that takes each point to its label; it turns a group into a
   conjugate. Every choice made on the way to a form depends only on the group as a set of
   permutations, never on its generators or its chain, so conjugate groups have the same form. The
   tables store hashes of forms: any change to a choice needs a new GAL_LABELS_VERSION. */
#ifndef GAL_TABLES_FORM_H
#define GAL_TABLES_FORM_H

#include "groups/tower/tower.h"

enum
{
    GAL_FORM_POINTS = 47, /* the largest degree; degree 32 is excluded too */
    GAL_FORM_DIGITS = 8   /* prime factors of the solvable part of a local group */
};

typedef struct
{
    uint64_t hash;
    gal_perms gens;       /* of the canonical conjugate */
    gal_perms labellings; /* those that give it, one in each class modulo the group */
} gal_form;

static inline uint64_t gal_hash(uint64_t hash, uint64_t value)
{
    return gal_mix(hash + value + 0x9e3779b97f4a7c15U);
}

uint64_t gal_hash_fmpz(uint64_t hash, const fmpz_t value);

void gal_form_init(gal_form *form, int n);
void gal_form_clear(gal_form *form);

/* Keeps in best the form of lesser hash, with the labellings of both if they tie. Clears other. A
   form without labellings counts as absent. */
void gal_form_merge(gal_form *best, gal_form *other);

/* ---- By search (form-search.c) ---- */

/* Initialises the form by a backtrack search, which suits groups with a short base, and giants. */
void gal_form_by_search(gal_form *form, const gal_group *group);

/* Initialises generators, written in labels, that depend only on the labelled group and on the
   labels of its base. A NULL labelling is the identity. */
void gal_least_generators(gal_perms *gens, const gal_group *group, const gal_pt *label);

/* ---- The primitive group P that acts within a block (form-local.c) ---- */

/* P has a characteristic series down to its perfect residual R with elementary abelian factors,
   the layers. Each element is uniquely e_1^x_1 ... e_k^x_k r, with r in R: the x_i are its digits.
 */
typedef struct
{
    gal_form form; /* all that follows is written in its labels */
    gal_group residual;
    gal_perms basis; /* the e_i */
    int layers;
    int prime[GAL_FORM_DIGITS];
    int start[GAL_FORM_DIGITS + 1]; /* by layer: its first digit */
    gal_perms inverses;             /* of the products of the e_i, numbered by their digits */
    uint8_t (*digits)[GAL_FORM_DIGITS];
    int base;        /* the images of this many first points determine an element, if R = 1 */
    uint16_t *index; /* by those images, the element's number; NULL unless R = 1 */
} gal_local;

void gal_local_init(gal_local *local, const gal_group *group);
void gal_local_clear(gal_local *local);

/* The digits of an element of P, of which only the first local->base images are read. */
const uint8_t *gal_local_digits(const gal_local *local, const gal_perm *element);

/* ---- From the action on minimal blocks to the action on points (form-lift.c) ---- */

typedef struct
{
    int n, blocks, size;
    gal_perms top;   /* generators of the action on blocks */
    gal_group chain; /* on the points and, as n, n + 1, ..., the blocks; the blocks come first */
    fmpz_t kernel;   /* the order of the kernel on blocks */
    gal_pt frame[GAL_FORM_POINTS]; /* the point a of block j is frame[j * size + a] */
    gal_local local;
    int diagonals; /* equals blocks exactly if the kernel contains R^m, for m blocks */
} gal_block_cover;

/* Initialises the form of the group from the form of its action on the blocks. Unless the kernel
   contains R^m, it is the form of the group enlarged by R^m. If only the hash is wanted, the
   generators and labellings are incomplete. */
void gal_form_lift(gal_form *form, const gal_block_cover *cover, const gal_form *top,
                   bool hash_only);

/* ---- Any transitive group (canonical-form.c) ---- */

/* A hash that conjugate groups share. If thorough, it is that of a canonical form; otherwise it
   is so unless that needs a long search. */
uint64_t gal_form_hash(const gal_group *group, bool thorough);

#endif
