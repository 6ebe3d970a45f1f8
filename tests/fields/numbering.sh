#!/bin/sh
# numbering.sh PROGRAM FILE: checks the order of the complex roots in PARI/GP, for groups too large to
# list. FILE has a polynomial a line.
set -eu
if ! command -v gp >/dev/null; then
    echo "skipped: PARI/GP is not installed"
    exit 77
fi
rows=$(grep -v '^#' "$2" | paste -s -d , -)
gp -qf -s 64M -D parisizemax=2G -D debugmem=0 -D nbthreads=1 -D recover=0 <<END
program = "$1"; rows = [$rows];
read("$(dirname "$0")/numbering.gp");
END
