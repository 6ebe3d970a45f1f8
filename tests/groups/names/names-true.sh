#!/bin/sh
# names-true.sh PROGRAM FIRST LAST STEP: GAP confirms the names that list-names prints.
set -eu
if ! command -v gap >/dev/null; then
    echo "skipped: GAP is not installed"
    exit 77
fi
calls=$(mktemp)
trap 'rm -f "$calls"' EXIT
"$@" >"$calls"
test -s "$calls"
gap -q -b --quitonbreak "$(dirname "$0")/names.g" "$calls" </dev/null
