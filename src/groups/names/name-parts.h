/* name-parts.h: the parts from which names of groups are made. docs/user/answers.md gives the
   notation.

   Names are texts passed by value: a function that takes one releases it. An empty name, with data
   NULL, stands for "none found". Every function that takes a table reads from it the names of the
   labelled groups that it meets. */
#ifndef GAL_TABLES_NAMES_H
#define GAL_TABLES_NAMES_H

#include "groups/names/names.h"

/* ---- Notation (name-text.c) ---- */

gal_text gal_name_format(const char *format, ...) GAL_PRINTF(1, 2);

/* The simpler of two names of one group. */
gal_text gal_name_simpler(gal_text a, gal_text b);

/* a x b^copies; a may be empty. */
gal_text gal_name_product(gal_text a, gal_text b, int copies);

/* normal:quotient if the extension is known to split, else normal.quotient. */
gal_text gal_name_extension(gal_text normal, gal_text quotient, bool split);

/* base wr top, where top acts on so many points, and may be abelian. */
gal_text gal_name_wreath(gal_text base, gal_text top, int degree, bool abelian);

/* ---- Families of groups (name-families.c) ---- */

bool gal_group_is_abelian(const gal_group *group);

/* The name of group/normal, which is abelian and not trivial; a NULL normal is trivial. */
gal_text gal_name_abelian(const gal_group *group, const gal_group *normal);

/* The name of a transitive, non-abelian group if it is dihedral or dicyclic on at least half as
   many points as it has elements, or solvable of prime degree. */
gal_text gal_name_metacyclic(const gal_group *group);

/* Whether a primitive group was found to have a regular abelian normal subgroup, and then its name.
 */
gal_text gal_name_translations(const gal_group *group);

/* For a primitive group that is not affine, and its perfect residual: the name of the residual, and
   the name of the group if it has one of its own. */
gal_text gal_name_socle(const gal_group *residual);
gal_text gal_name_almost_simple(const gal_group *group, const gal_group *residual);

/* ---- Extensions (name-split.c) ---- */

/* If true, the normal subgroup has a complement. The result is the same for conjugate pairs. */
bool gal_known_to_split(const gal_group *normal, const gal_group *group);

/* ---- Any group (name-structure.c) ---- */

/* The name of a group with the label number, or 0, without looking that group itself up. */
gal_text gal_name_by_structure(const gal_group *group, int number, const gal_blob *table);

/* ---- The table (names.c) ---- */

enum
{
    GAL_NAMES_DEGREE = 31 /* the last in the table */
};

/* The name from the table, or else by structure. */
gal_text gal_name_of(const gal_group *group, int number, const gal_blob *table);

/* Initialises a table without names, and enters the name of nTk, for k = number. */
void gal_name_table_init(gal_text *table);
void gal_name_table_add(gal_text *table, int n, int number, const char *name);

#endif
