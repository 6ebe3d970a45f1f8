#!/bin/sh
# primitive-current.sh SOURCE PROGRAM LAST_DEGREE: the committed table of primitive groups is what
# its generator makes today, up to that degree.
set -eu
# shellcheck source=tests/need-gap.sh
. "$(dirname "$0")/../../need-gap.sh"
table=$1/groupdata/primitive.bin
"$1/tools/make-primitive.sh" "$2" "$3" >"$scratch"

# The blocks follow 9 bytes of heading and an offset for each degree from 0 on.
fresh_head=$((9 + 4 * ($3 + 1)))
table_head=$((9 + 4 * ($(od -An -tu1 -j8 -N1 "$table") + 1)))
cmp -n 8 "$scratch" "$table"
cmp -n $(($(wc -c <"$scratch") - fresh_head)) "$scratch" "$table" "$fresh_head" "$table_head"
