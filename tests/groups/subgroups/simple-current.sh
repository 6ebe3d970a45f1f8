#!/bin/sh
# simple-current.sh SOURCE LAST_ORDER: the committed table of simple groups lists the subgroups that
# its generator finds today, up to that order. Orders are compared, as GAP's choice of generators
# varies with the packages installed.
set -eu
# shellcheck source=tests/need-gap.sh
. "$(dirname "$0")/../../need-gap.sh"
gap -q -b -A --quitonbreak -c "last_order := $2;; path := \"$scratch\";;" \
    "$1/tools/make-simple.g" </dev/null

orders() {
    awk -v last="$2" '$1 == "T" { t = $2 } $1 == "A" { a = $2 }
        $1 == "M" && t <= last { print t, a, $2 }' "$1" | sort
}
made=$(orders "$scratch" "$2")
[ -n "$made" ]
[ "$made" = "$(orders "$1/groupdata/simple.txt" "$2")" ]
