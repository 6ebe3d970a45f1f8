#!/bin/sh
# stored-gap.sh PROGRAM: each stored group has a step for each class of transitive maximal subgroups
# that GAP finds. PROGRAM is the built t-stored-table.
set -eu
# shellcheck source=tests/need-gap.sh
. "$(dirname "$0")/../need-gap.sh"
"$1" list >"$scratch"
gap -q -b -A --quitonbreak -c "path := \"$scratch\";;" "$(dirname "$0")/stored.g" </dev/null
