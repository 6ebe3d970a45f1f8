#!/bin/sh
# make-primitive.sh PROGRAM LAST_DEGREE: writes the table of primitive groups to standard output.
# PROGRAM is the built make-primitive. Needs GAP and its package PrimGrp.
set -eu
groups=$(mktemp)
trap 'rm -f "$groups"' EXIT
gap -q -b -A --quitonbreak -c "last_degree := $2;; path := \"$groups\";;" \
    "$(dirname "$0")/primitive-export.g" </dev/null >&2
"$1" "$2" <"$groups"
