#!/bin/sh
# low-index-gap.sh PROGRAM DEGREES SAMPLE: compares the numbers of classes of subgroups of each index
# up to 24 with GAP's, on a sample of the transitive groups. PROGRAM is the built t-subgroups.
set -eu
# shellcheck source=tests/need-gap.sh
. "$(dirname "$0")/../../need-gap.sh"
gap -q -b -A -T >"$scratch" <<END
LoadPackage("primgrp", false);; LoadPackage("smallgrp", false);; LoadPackage("transgrp", false);;
SetPrintFormattingStatus("*stdout*", false);
for n in $2 do
  all := Shuffle(ShallowCopy(AllTransitiveGroups(NrMovedPoints, n, Size, [1 .. 3000])));
  for g in all{[1 .. Minimum($3, Length(all))]} do
    indices := List(ConjugacyClassesSubgroups(g), c -> Index(g, Representative(c)));
    for d in Filtered([1 .. 24], d -> Size(g) mod d = 0) do
      Print(d, " ", Number(indices, i -> i = d), " ", GeneratorsOfGroup(g), "\n");
    od;
  od;
od;
END
"$1" "$scratch"
