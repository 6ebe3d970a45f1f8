#!/bin/sh
# pari.sh PROGRAM: checks the fields over Q(t) and the decompositions in PARI/GP.
set -eu
command -v gp >/dev/null || exit 77
printf 'program = "%s";\nread("%s/pari.gp");\n' "$1" "$(dirname "$0")" |
    gp -qf -s 64M -D parisizemax=2G -D debugmem=0 -D recover=0
