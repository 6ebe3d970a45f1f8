/* subfields.h: the subfields of a number field, and their block systems. */
#ifndef GAL_SUBFIELDS_H
#define GAL_SUBFIELDS_H

#include "padic/padic.h"
#include "perm/perm.h"

/* Initialises a list of partitions of the roots that are proved to be block systems of the Galois
   group, and are Galois-generating: the intersection of their wreath products has no block system
   that the Galois group lacks, and lacks none that it has. The list is empty for a primitive
   field. The polynomial is that of the inspection, monic and irreducible; roots are its roots. The
   call may inspect more primes. */
gal_status gal_generating_systems(gal_perms *systems, gal_inspection *inspection, gal_roots *roots,
                                  gal_ctx *ctx);

#endif
