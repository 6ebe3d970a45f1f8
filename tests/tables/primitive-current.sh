#!/bin/sh
# primitive-current.sh SOURCE PROGRAM LAST_DEGREE: the committed table of primitive groups is what
# its generator makes today, up to that degree.
set -eu
if ! command -v gap >/dev/null; then
    echo "skipped: GAP is not installed"
    exit 77
fi
fresh=$(mktemp)
trap 'rm -f "$fresh"' EXIT
table=$1/groupdata/primitive.bin
"$1/tools/make-primitive.sh" "$2" "$3" >"$fresh"

# The blocks follow 9 bytes of heading and an offset for each degree from 0 on.
fresh_head=$((9 + 4 * ($3 + 1)))
table_head=$((9 + 4 * ($(od -An -tu1 -j8 -N1 "$table") + 1)))
cmp -n 8 "$fresh" "$table"
cmp -n $(($(wc -c <"$fresh") - fresh_head)) "$fresh" "$table" "$fresh_head" "$table_head"
