#!/bin/sh
# primitive-gap.sh PROGRAM DEGREE: runs the built t-primitive-descent on every group of GAP's library
# of primitive groups up to that degree.
set -eu
# shellcheck source=tests/need-gap.sh
. "$(dirname "$0")/../../need-gap.sh"
gap -q -b -T >"$scratch" <<END
SetPrintFormattingStatus("*stdout*", false);
for n in [2 .. $2] do
  for k in [1 .. NrPrimitiveGroups(n)] do
    Print(n, " number-", k, " ", GeneratorsOfGroup(PrimitiveGroup(n, k)), "\n");
  od;
od;
END
"$1" <"$scratch"
