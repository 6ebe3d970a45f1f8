#!/bin/sh
# maximal-gap.sh PROGRAM DEGREES SAMPLE: compares the transitive maximal subgroups with GAP's.
# PROGRAM is the built t-maximal, and DEGREES a GAP list.
set -eu
# shellcheck source=tests/need-gap.sh
. "$(dirname "$0")/../../need-gap.sh"
gap -q -b -A -T -c "degrees := $2;; sample := $3;; path := \"$scratch\";;" \
    "$(dirname "$0")/maximal-gap.g" </dev/null
"$1" "$scratch"
